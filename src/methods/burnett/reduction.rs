//! The readings of an isotherm, reduced to Z and v at given constants.

use crate::engine::plausibility::GasPoint;
use crate::physics::GAS_CONSTANT;
use num_dual::Dual64;

use super::isotherm::Isotherm;
use super::runs::Reading;
use crate::data::columns;
use crate::engine::input::grouping::temperature_key;
use crate::engine::reference::Measured;
use crate::engine::{Dependence, Input, Outputs, Rows, Varied};
use crate::physics::Real;
use crate::report::{Point, Value};
use crate::uncertainty::Uncertain;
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
    /// How its pressure rests on its reading, which has the uncertainty `sigma`.
    pub fn dependence(&self, sigma: f64) -> Dependence {
        Dependence::on(self.reading.origin, &columns::P, 1.0, sigma)
    }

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

    /// `added` is what a later fit adds in quadrature to the uncertainty of each, for its weight.
    pub fn virials_rows(&self, coefficients: impl Iterator<Item = Uncertain>, added: [f64; 2]) -> Rows {
        virials_rows(self.temperature, [&self.temperature_unit, &self.volume_unit], coefficients, Some(added))
    }

    /// B, C and every Z, at all the temperatures if there are isochores.
    pub fn measured(&self, input: &Input, outputs: &Outputs) -> Measured {
        let table = if outputs.rows("isochores").is_some() { "isochores" } else { "points" };
        Measured::default().virials(outputs, ["", ""]).compressibilities(input, outputs, table)
    }

    /// How a residual (P − P calc)/σ rests on its reading.
    pub fn weighted_dependence(reading: &Reading) -> Dependence {
        Dependence::on(reading.origin, &columns::P, reading.sigma.recip(), reading.sigma)
    }

    pub fn run_label(&self, run: usize) -> Value {
        let label = self.runs[run].label.as_str();
        label.parse::<usize>().map_or_else(|_| label.into(), Value::from)
    }

    /// `states` gives each point's Z and ρ, and `pressure` its P with the error of its reading. Z is
    /// already corrected for the gauge's `zero`, and P is corrected here.
    pub fn points_rows(
        &self,
        points: &[Reduced],
        states: &Varied<Vec<[Dual64; 2]>>,
        pressure: impl Fn(&Reduced) -> Uncertain,
        zero: Option<&Uncertain>,
    ) -> Rows {
        let from_constants =
            |place: usize| (0..points.len()).map(move |index| states.uncertain(|states| states[index][place]));
        let (mut z, densities): (Vec<Uncertain>, Vec<Uncertain>) = from_constants(0).zip(from_constants(1)).unzip();
        let (sigma_z, pressures): (Vec<_>, Vec<_>) =
            z.iter().zip(points).map(|(z, point)| (z.sigma(), pressure(point))).unzip();
        for (z, pressure) in z.iter_mut().zip(&pressures) {
            z.add_errors(z.value / pressure.value, pressure);
        }
        let pressures = pressures.into_iter().map(|read| zero.map(|zero| &read - zero).unwrap_or(read));
        let volumes: Vec<Uncertain> = densities.iter().map(Uncertain::recip).collect();
        Rows::with_lines("points", "Points", points.iter().map(|p| p.reading.origin))
            .quantity("T", &self.temperature_unit, points.iter().map(|p| p.reading.temperature))
            .plain("run", points.iter().map(|p| self.run_label(p.run)))
            .plain("expansion", points.iter().map(|p| p.reading.expansion))
            .carried("P", &self.pressure_unit, pressures)
            .carried("Z", &Unit::one(), z)
            .plain("sigma_Z_constants", sigma_z)
            .carried("rho", &self.volume_unit.pow(-1), densities)
            .carried("v", &self.volume_unit, volumes)
            .plain("residual", points.iter().map(|p| p.residual))
            .plain("outlier", points.iter().map(|p| p.is_outlier))
            .plain("fitted", points.iter().map(|p| p.is_fitted))
            .plain("masked", points.iter().map(|p| p.reading.origin.masked))
    }
}

/// One row with B and C, for a summary across isotherms. A coefficient that was held has no error. With no
/// `added_to_weights` they give a later fit no weights.
pub fn virials_rows(
    temperature: f64,
    [temperature_unit, volume_unit]: [&Unit; 2],
    mut coefficients: impl Iterator<Item = Uncertain>,
    added_to_weights: Option<[f64; 2]>,
) -> Rows {
    let mut rows = Rows::new("virials", "Virials").keyed([temperature_key(temperature)]).quantity(
        "T",
        temperature_unit,
        [temperature],
    );
    for (place, name) in ["B", "C"].into_iter().enumerate() {
        let coefficient = coefficients.next().unwrap_or(Uncertain::unknown(f64::NAN));
        let weight = added_to_weights.zip(coefficient.sigma_for_weights()).map(|(added, own)| own.hypot(added[place]));
        rows = rows
            .measured(name, &volume_unit.pow(place as i32 + 1), [coefficient])
            .always_with_sigmas()
            .weighted_by([weight.filter(|sigma| *sigma > 0.0)]);
    }
    rows
}

/// Those that are not masked.
pub fn gas_points(points: &[Reduced]) -> Vec<GasPoint> {
    let point = |&Reduced { reading: Reading { origin, temperature, .. }, z, density, .. }: &Reduced| GasPoint {
        origin,
        temperature,
        pressure: z * density * GAS_CONSTANT * temperature,
        density,
    };
    points.iter().filter(|point| !point.reading.origin.masked).map(point).collect()
}
