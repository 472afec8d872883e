//! What `burnett-linearity` reads, and the equations that it fits.

use crate::methods::burnett::held::HeldVirials;
use crate::methods::burnett::least_squares::comparison::Comparison;
use std::sync::Arc;

use super::options::LINEAR_LIMIT;
use crate::engine::{Input, Model, Pilot};
use crate::error::Result;
use crate::fit::{Equations, FastPaths, LinearSystem};
use crate::fluids::CriticalConstants;
use crate::methods::burnett::isotherm::{Constants, Isotherm};
use crate::methods::burnett::least_squares::best_constants;
use crate::methods::burnett::reduction::Reduced;
use crate::methods::burnett::runs::Reading;
use crate::physics::kernels::burnett::{Misfit, Scan};
use crate::physics::{Real, kernels};

/// Its parameters are N0, the main run's fill constant, B and C.
pub struct LinearityModel {
    pub isotherm: Arc<Isotherm>,
    pub start: Constants,
    pub limit: Option<f64>,
    /// The reference's, for advice.
    pub critical_density: Option<f64>,
    pub held: HeldVirials,
    pub comparison: Comparison,
    /// The first expansion of the main run that lies below the limit.
    first_linear: usize,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let isotherm = Arc::new(Isotherm::read(input)?);
    let half_critical =
        input.settings.critical_constants().map(CriticalConstants::density).map(|density| density / 2.0);
    let limit = input.settings.get(&LINEAR_LIMIT)?.or(half_critical);
    // The points are chosen once, from the data alone, so that the surface has no steps.
    let first_linear = pilot.decide(|| {
        let Constants { cell, fill } = best_constants(&isotherm, pilot)?;
        let ideal = isotherm.main_run().ideal_pressures(cell, fill);
        Ok(ideal
            .iter()
            .take_while(|ideal| limit.is_some_and(|limit| *ideal / isotherm.thermal_energy() >= limit))
            .count())
    })?;
    let critical_density = input.settings.fluid().and_then(|fluid| Some(fluid.equation()?.critical.density));
    let (start, held) = (isotherm.start_constants(input)?, HeldVirials::read(input, isotherm.temperature)?);
    Ok(Box::new(LinearityModel {
        start,
        isotherm,
        limit,
        critical_density,
        held,
        comparison: Comparison::default(),
        first_linear,
    }))
}

impl LinearityModel {
    pub fn fitted_readings(&self) -> impl Iterator<Item = &Reading> {
        let readings = self.isotherm.main_run().readings.iter();
        readings.filter(|reading| reading.expansion >= self.first_linear && !reading.origin.masked)
    }

    /// The density of each fitted reading, and its distance from the line.
    pub fn deviations<D: Real>(&self, values: &[D]) -> impl Iterator<Item = [D; 2]> {
        let ideal = self.isotherm.main_run().ideal_pressures(values[0], values[1]);
        self.fitted_readings().map(move |reading| {
            let ideal = ideal[reading.expansion];
            let (z, density) =
                (ideal.recip() * self.isotherm.pressure(reading), ideal / self.isotherm.thermal_energy());
            [density, (z - 1.0) / density - values[2] - values[3] * density]
        })
    }

    pub fn states<D: Real>(&self, values: &[D]) -> Vec<[D; 2]> {
        self.isotherm.states(values[0], |run| self.isotherm.tied_fill_constant(run, values[0], values[1]))
    }

    /// The change in P that moves v(Z − 1) by one unit.
    pub fn pressure_per_deviation(&self, density: f64) -> f64 {
        density * density * self.isotherm.thermal_energy()
    }

    pub fn is_in_range(&self, point: &Reduced) -> bool {
        point.run == self.isotherm.main && point.reading.expansion >= self.first_linear
    }
}

impl Equations for LinearityModel {
    fn points(&self) -> usize {
        self.fitted_readings().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (out, [_, deviation]) in out.iter_mut().zip(self.deviations(values)) {
            *out = deviation;
        }
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for LinearityModel {
    fn linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        for (index, [density, deviation]) in self.deviations(values).enumerate() {
            system.residuals[index] = deviation;
            for (column, &parameter) in linear.iter().enumerate() {
                system.slopes[(index, column)] = if parameter == 2 { -1.0 } else { -density };
            }
        }
        true
    }

    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        if linear.len() == 2 {
            let runs = &[self.isotherm.expansions(self.isotherm.main_run(), self.first_linear)];
            let misfit = Misfit::Ordinate { thermal_energy: self.isotherm.thermal_energy() };
            kernels::run(Scan { runs, terms: 2, misfit, cells, chi2 });
        }
        linear.len() == 2
    }
}
