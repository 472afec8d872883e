//! The readings of an isotherm, reduced to Z and v at given constants.

use super::isotherm::Isotherm;
use super::runs::Reading;
use crate::engine::Uncertain;
use crate::engine::grouping::rows_table;
use crate::physics::Real;
use crate::report::{Point, Table, Value};
use crate::units::Unit;

/// One reading with its state.
#[derive(Clone, Copy)]
pub struct Reduced {
    pub reading: Reading,
    pub run: usize,
    pub z: f64,
    pub density: f64,
    /// In standard deviations.
    pub residual: f64,
    pub is_fitted: bool,
    pub is_outlier: bool,
}

impl Reduced {
    /// v(Z − 1), the ordinate of the virial plot.
    pub fn virial_ordinate(&self) -> f64 {
        (self.z - 1.0) / self.density
    }

    /// This reading as a point of a figure.
    pub fn point(&self, x: f64, y: f64) -> Point {
        Point { flagged: self.is_outlier, ..self.reading.origin.point(x, y) }
    }
}

impl Isotherm {
    /// Z and ρ of every reading, run by run. `fill` gives each run's fill constant.
    pub fn states<D: Real>(&self, cell_constant: D, fill: impl Fn(usize) -> D) -> Vec<[D; 2]> {
        let mut states = Vec::new();
        for (index, run) in self.runs.iter().enumerate() {
            let ideal = run.ideal_pressures(cell_constant, fill(index));
            let state = |reading: &Reading| {
                let ideal = ideal[reading.expansion];
                [ideal.recip() * self.pressure(reading), ideal / self.thermal_energy()]
            };
            states.extend(run.readings.iter().map(state));
        }
        states
    }

    /// Every reading at the given constants. `judge` sets its residual and whether it is fitted;
    /// `outliers` has an entry for each fitted one.
    pub fn reduce(&self, states: &[[f64; 2]], outliers: &[bool], judge: impl Fn(&mut Reduced)) -> Vec<Reduced> {
        let readings = self
            .runs
            .iter()
            .enumerate()
            .flat_map(|(index, run)| run.readings.iter().map(move |reading| (index, *reading)));
        let mut outliers = outliers.iter();
        let reduce = |((run, reading), &[z, density]): ((usize, Reading), &[f64; 2])| {
            let mut reduced = Reduced {
                reading,
                run,
                z,
                density,
                residual: 0.0,
                is_fitted: !reading.origin.masked,
                is_outlier: false,
            };
            judge(&mut reduced);
            reduced.is_outlier = reduced.is_fitted && outliers.next() == Some(&true);
            reduced
        };
        readings.zip(states).map(reduce).collect()
    }

    pub fn virials_table(&self, coefficients: impl Iterator<Item = Uncertain>) -> Table {
        virials_table(self.temperature, [&self.temperature_unit, &self.volume_unit], coefficients)
    }

    pub fn run_label(&self, run: usize) -> Value {
        let label = self.runs[run].label.as_str();
        label.parse::<usize>().map_or_else(|_| label.into(), Value::from)
    }

    /// `sigma_z` is what the fitted constants contribute to the error of each Z.
    pub fn points_table(&self, points: &[Reduced], sigma_z: &[f64]) -> Table {
        rows_table("points", "Points", points.iter().map(|p| p.reading.origin))
            .quantity("T", &self.temperature_unit, points.iter().map(|p| p.reading.temperature))
            .plain("run", points.iter().map(|p| self.run_label(p.run)))
            .plain("expansion", points.iter().map(|p| p.reading.expansion))
            .quantity("P", &self.pressure_unit, points.iter().map(|p| p.reading.pressure))
            .plain("Z", points.iter().map(|p| p.z))
            .plain("sigma_Z_constants", sigma_z.iter().copied())
            .quantity("rho", &self.volume_unit.pow(-1), points.iter().map(|p| p.density))
            .quantity("v", &self.volume_unit, points.iter().map(|p| p.density.recip()))
            .plain("residual", points.iter().map(|p| p.residual))
            .plain("outlier", points.iter().map(|p| p.is_outlier))
            .plain("fitted", points.iter().map(|p| p.is_fitted))
            .plain("masked", points.iter().map(|p| p.reading.origin.masked))
    }
}

/// One row with B and C, for a summary across isotherms. A coefficient that was held has no error.
pub fn virials_table(
    temperature: f64,
    [temperature_unit, volume_unit]: [&Unit; 2],
    mut coefficients: impl Iterator<Item = Uncertain>,
) -> Table {
    let table = Table::new("virials", "Virials").quantity("T", temperature_unit, [temperature]);
    [("B", 1), ("C", 2)].into_iter().fold(table, |table, (name, power)| {
        let (unit, own) = (volume_unit.pow(power), coefficients.next());
        let sigma = own.map(|own| own.sigma).filter(|sigma| *sigma > 0.0);
        table.quantity(name, &unit, [own.map(|own| own.value)]).quantity(&format!("sigma_{name}"), &unit, [sigma])
    })
}
