//! `burnett-linearity`: Sullivan's method (dissertation, chapter III, section E).
//!
//! At the true N0 and P0/Z0, the low-density points of one run lie on the line v(Z − 1) = B + C/v.
//! The fit minimises their scatter about it, with equal weights.

mod outputs;
mod presentation;

use std::sync::Arc;

use super::classical::Constants;
use super::isotherm::Isotherm;
use super::least_squares::best_constants;
use super::reduction::Reduced;
use super::runs::Reading;
use super::{CELL_CONSTANT, FILL_CONSTANT, VIRIALS, apparatus, budget, virial_parameters};
use crate::data::{Fluid, columns};
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::options::{Group, Measure, OptionalNumber, Setting};
use crate::engine::{
    Dependence, Derived, Evaluation, Input, Method, Model, Parameter, Pilot, ReadingErrors, WeightBasis, Weighting,
};
use crate::error::Result;
use crate::fit::{Equations, FastPaths, LinearSystem};
use crate::physics::kernels::burnett::{Misfit, Scan};
use crate::physics::{Real, kernels};
use crate::units::Dimension;

const LINEAR_LIMIT: Setting<OptionalNumber> = Setting {
    name: "rho_linear",
    label: "Linear below density",
    group: Group::Points,
    kind: Measure::positive(Dimension::MOLAR_DENSITY).optional("half the fluid's critical density"),
    help: "The density below which v(Z − 1) is taken to be linear in 1/v.",
};

pub static METHOD: Method = Method {
    name: "burnett-linearity",
    summary: "Burnett expansions: the N0 and P0/Z0 that make the virial plot straight at low density",
    equations: &[super::COMPRESSIBILITY, super::CELL_RATIO, "v (Z − 1) = B + C/v, at low density", super::SOURCE],
    columns: &[&columns::T, &columns::P],
    optional_columns: &[&columns::RUN, &columns::EXPANSION],
    settings: &[
        &[&LINEAR_LIMIT],
        apparatus::SETTINGS,
        &[&SIGMA_P_REL, &SIGMA_P_ABS, &VOLUME_UNIT, &T_TOLERANCE],
        budget::SETTINGS,
    ],
    parameters: &[CELL_CONSTANT, FILL_CONSTANT, VIRIALS[0], VIRIALS[1]],
    axes: ["N0", "P0_Z0"],
    is_per_isotherm: |_| true,
    is_preferred: true,
    ..Method::new(build)
};

/// Its parameters are N0, the main run's fill constant, B and C.
struct Linearity {
    isotherm: Arc<Isotherm>,
    start: Constants,
    limit: Option<f64>,
    /// The first expansion of the main run that lies below the limit.
    first_linear: usize,
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let isotherm = Arc::new(Isotherm::read(input)?);
    let half_critical = input.settings.fluid().map(Fluid::critical_density).map(|density| density / 2.0);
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
    Ok(Box::new(Linearity { start: isotherm.start_constants(input)?, isotherm, limit, first_linear }))
}

impl Linearity {
    fn fitted_readings(&self) -> impl Iterator<Item = &Reading> {
        let readings = self.isotherm.main_run().readings.iter();
        readings.filter(|reading| reading.expansion >= self.first_linear && !reading.origin.masked)
    }

    /// The density of each fitted reading, and its distance from the line.
    fn deviations<D: Real>(&self, values: &[D]) -> impl Iterator<Item = [D; 2]> {
        let ideal = self.isotherm.main_run().ideal_pressures(values[0], values[1]);
        self.fitted_readings().map(move |reading| {
            let ideal = ideal[reading.expansion];
            let (z, density) =
                (ideal.recip() * self.isotherm.pressure(reading), ideal / self.isotherm.thermal_energy());
            [density, (z - 1.0) / density - values[2] - values[3] * density]
        })
    }

    fn states<D: Real>(&self, values: &[D]) -> Vec<[D; 2]> {
        self.isotherm.states(values[0], |run| self.isotherm.tied_fill_constant(run, values[0], values[1]))
    }

    /// The change in P that moves v(Z − 1) by one unit.
    fn pressure_per_deviation(&self, density: f64) -> f64 {
        density * density * self.isotherm.thermal_energy()
    }

    fn is_in_range(&self, point: &Reduced) -> bool {
        point.run == self.isotherm.main && point.reading.expansion >= self.first_linear
    }
}

impl Equations for Linearity {
    fn points(&self) -> usize {
        self.fitted_readings().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        out.iter_mut().zip(self.deviations(values)).for_each(|(out, [_, deviation])| *out = deviation);
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for Linearity {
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

impl Model for Linearity {
    fn parameters(&self) -> Vec<Parameter> {
        let Constants { cell, fill } = self.start;
        let constants = [
            CELL_CONSTANT.starting_at(cell).with_half_width(0.1 * (cell - 1.0)),
            self.isotherm.fill_parameter(self.isotherm.main, fill),
        ];
        constants.into_iter().chain(virial_parameters(2, &self.isotherm.volume_unit)).collect()
    }

    fn weighting(&self) -> Weighting {
        let below = self
            .limit
            .map(|limit| format!(" below {}", self.isotherm.volume_unit.pow(-1).show(limit, 4)))
            .unwrap_or_default();
        Weighting {
            description: format!("equal weights on v(Z − 1), for run {}{below}", self.isotherm.main_run().label),
            basis: WeightBasis::Equal(self.isotherm.volume_unit.clone()),
        }
    }

    fn advice_on_few_points(&self) -> &'static str {
        "only the lowest run's points below rho_linear count, so raise rho_linear or fix N0"
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let dependence = |(reading, [density, _]): (&Reading, [f64; 2])| {
            let sigma = self.pressure_per_deviation(density);
            Dependence::on(reading.origin, &columns::P, sigma.recip(), sigma)
        };
        ReadingErrors::one_each(self.fitted_readings().zip(self.deviations(values)).map(dependence))
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let (isotherm, values) = (&self.isotherm, at.values);
        let points = isotherm.reduce(&self.states(values), at.outliers, |point| {
            point.residual = (point.virial_ordinate() - values[2] - values[3] * point.density) / at.scatter;
            point.is_fitted &= self.is_in_range(point);
        });
        Derived::new(self.outputs(at, &points), move |_| self.present(at, &points))
    }
}
