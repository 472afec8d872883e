//! `burnett-linearity`: Sullivan's method (dissertation, chapter III, section E).
//!
//! At the true N0 and P0/Z0, the low-density points of one run lie on the line v(Z − 1) = B + C/v.
//! The fit minimises their scatter about it, with equal weights.

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{LinearityModel, build};
use self::options::LINEAR_LIMIT;
use super::isotherm::Constants;
use super::least_squares::LeastSquaresModel;
use super::least_squares::comparison::{Compared, compare};
use super::reduction::gas_points;
use super::runs::Reading;
use super::{CELL_CONSTANT, FILL_CONSTANT, VIRIALS, apparatus, held, limits, virial_parameters};
use crate::data::columns;
use crate::engine::Fitness;
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::reference::Measured;
use crate::engine::series::Yardstick;
use crate::engine::{
    AnswerSpec, Dependence, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, ReadingErrors, WeightBasis,
    Weighting,
};
use crate::engine::{Input, Pilot};
use crate::error::Result;
use crate::report::Check;

pub static METHOD: Method = Method {
    name: "burnett-linearity",
    title: "Burnett, by linearity",
    family: Family::Burnett,
    summary: "Burnett expansions: the N0 and P0/Z0 that make the virial plot straight at low density",
    needs: "the pressures of successive expansions",
    gives: "the constants that straighten the virial plot",
    answers: &[AnswerSpec::B, AnswerSpec::C, AnswerSpec::Value("N0")],
    usually_feeds: Some("virial-summary"),
    equations: &[super::COMPRESSIBILITY, super::CELL_RATIO, "v (Z − 1) = B + C/v, at low density", super::SOURCE],
    columns: &[&columns::T, &columns::P],
    optional_columns: &[&columns::RUN, &columns::EXPANSION],
    settings: &[
        &[&LINEAR_LIMIT],
        held::SETTINGS,
        apparatus::SETTINGS,
        &[&SIGMA_P_REL, &SIGMA_P_ABS, &VOLUME_UNIT, &T_TOLERANCE],
        limits::SETTINGS,
    ],
    parameters: &[CELL_CONSTANT, FILL_CONSTANT, VIRIALS[0], VIRIALS[1]],
    axes: ["N0", "P0_Z0"],
    is_per_isotherm: |_| true,
    is_preferred: true,
    fitness: |input| Ok(super::sequence::fitness(input)?.min(Fitness::Possible)),
    ..Method::new(build)
};

impl Model for LinearityModel {
    fn parameters(&self) -> Vec<Parameter> {
        let Constants { cell, fill } = self.start;
        let constants = [
            CELL_CONSTANT.starting_at(cell).with_half_width(0.1 * (cell - 1.0)),
            self.isotherm.fill_parameter(self.isotherm.main, fill),
        ];
        constants.into_iter().chain(self.held.applied_to(virial_parameters(2, &self.isotherm.volume_unit))).collect()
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

    /// The series is fitted to every run, with the pressures' own weights.
    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        let start = Constants { cell: fitted[0].start, fill: fitted[1].start };
        let whole = LeastSquaresModel::new(&self.isotherm, 2, start);
        let yardsticks;
        (self.comparison, yardsticks) = compare(&whole, Compared::Line, fitted, input, pilot.cancel)?;
        Ok(yardsticks)
    }

    fn checks(&self, at: &Evaluation<'_>, _: &Outputs) -> Vec<Check> {
        self.comparison.checks(vec![gas_points(&self.isotherm.reduce(&self.states(at.values), &[], |_| ()))])
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.isotherm.measured(at.input, outputs)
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
