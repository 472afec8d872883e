//! `burnett`: weighted least squares on the pressures of all the runs of an isotherm.
//!
//! With ρ_j = (P0/Z0) / (R T N_1 ⋯ N_j), the residual is P_j − ρ_j R T (1 + Bρ_j + Cρ_j² + …).

pub mod comparison;
mod corrections;
mod model;
mod options;
mod outputs;
mod presentation;
mod series;
mod shared;

pub use self::model::{LeastSquaresModel, best_constants};

use num_dual::Dual64;

use self::comparison::WithSeries;
use self::options::{CALIBRATION, MODE, Mode, ORDER};
use super::isochores::Isochores;
use super::isotherm::{Constants, Isotherm};
use super::reduction::gas_points;
use super::{CELL_CONSTANT, FILL_CONSTANT, VIRIALS, apparatus, held, isochores, limits, virial_parameters};
use crate::data::columns;
use crate::engine::Condition;
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::reference::Measured;
use crate::engine::series::{Lead, Yardstick, no_series};
use crate::engine::with_priors;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Input, Method, Model, Outputs, Parameter, Pilot, ReadingErrors, Weighting,
};
use crate::error::Result;
use crate::error::bail;
use crate::fit::SurfaceKind;
use crate::report::Check;
use crate::report::Warning;

pub static METHOD: Method = Method {
    name: "burnett",
    title: "Burnett reduction",
    family: Family::Burnett,
    summary: "Burnett expansions: least squares on the pressures, for N0, the fill constants and virial coefficients",
    needs: "the pressures of successive expansions",
    gives: "B, C, Z and the cell constant, by least squares",
    answers: &[AnswerSpec::B, AnswerSpec::C, AnswerSpec::Value("N0")],
    first_figures: &["surface", "beta", "virial", "residuals"],
    usually_feeds: Some("virial-summary"),
    equations: &[
        super::COMPRESSIBILITY,
        super::CELL_RATIO,
        "ρ_j = (P0/Z0)/(R T N_1 ⋯ N_j),   residual = [P_j − ρ_j R T (1 + Bρ_j + Cρ_j² + …)]/σ",
        super::SOURCE,
    ],
    columns: &[&columns::T, &columns::P],
    optional_columns: &[&columns::RUN, &columns::EXPANSION],
    settings: &[
        &[&ORDER, &MODE, &CALIBRATION, &SIGMA_P_REL, &SIGMA_P_ABS],
        corrections::SETTINGS,
        apparatus::SETTINGS,
        held::SETTINGS,
        &[&VOLUME_UNIT, &T_TOLERANCE],
        isochores::SETTINGS,
        limits::SETTINGS,
    ],
    parameters: &{
        let [b, c, d, e, f, g, h, i] = VIRIALS;
        [CELL_CONSTANT, FILL_CONSTANT, b, c, d, e, f, g, h, i, corrections::ZERO, corrections::ADSORPTION]
    },
    axes: ["N0", "P0_Z0"],
    surface_kind: SurfaceKind::Profile,
    is_per_isotherm: |settings| !matches!(settings.get(&MODE), Ok(Mode::Shared | Mode::Isochoric)),
    is_preferred: true,
    fitness: super::sequence::fitness,
    series_setting: Some(ORDER.name),
    conditions: &[
        corrections::CONDITION,
        Condition { settings: isochores::SETTINGS, holds: |now| now.settings.get(&MODE) == Ok(Mode::Isochoric) },
    ],
    ..Method::new(build)
};

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    match input.settings.get(&MODE)? {
        Mode::Shared => shared::build(input, pilot),
        Mode::Isochoric => {
            let model = LeastSquaresModel::with_order_chosen(
                &input.within(input.isotherms()?[pilot.decide(|| isochores::base_isotherm(input))?])?,
                pilot,
            )?;
            if model.corrections.half_pressure.is_some() {
                bail!("adsorption changes with temperature, so it cannot be fitted with mode = isochoric");
            }
            finished(
                LeastSquaresModel { isochores: Some(Isochores::read(input, &model.isotherm)?), ..model },
                input,
                pilot,
            )
        }
        Mode::Separate => {
            let unused = isochores::SETTINGS.iter().find(|setting| input.settings.is_set(setting.name()));
            let remark = unused
                .map(|setting| Warning::note(format!("{} has no effect unless mode = isochoric", setting.name())));
            finished(LeastSquaresModel { remark, ..LeastSquaresModel::with_order_chosen(input, pilot)? }, input, pilot)
        }
    }
}

/// The series gets its priors.
fn finished(model: LeastSquaresModel, input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    if !model.is_series() {
        return Ok(Box::new(model));
    }
    let parameters = input.chosen(model.parameters(), &mut Vec::new())?;
    let series = pilot.decide(|| model.settle(&parameters, input, pilot.cancel)?.ok_or_else(no_series))?;
    let priors = series.priors.clone();
    Ok(with_priors(LeastSquaresModel { series: Some(series), ..model }, priors))
}

impl Model for LeastSquaresModel {
    fn parameters(&self) -> Vec<Parameter> {
        let (isotherm, Constants { cell, fill }) = (&self.isotherm, self.start);
        let fills = (0..isotherm.runs.len())
            .map(|run| isotherm.fill_parameter(run, isotherm.tied_fill_constant(run, cell, fill)));
        let cell = CELL_CONSTANT.starting_at(cell).with_half_width(0.1 * (cell - 1.0));
        let virials = self.held.applied_to(virial_parameters(self.order, &isotherm.volume_unit));
        let mut parameters: Vec<Parameter> =
            [cell].into_iter().chain(fills).chain(self.corrections.parameters()).chain(virials).collect();
        for parameter in parameters.iter_mut().skip(self.first_virial() + options::SHOWN_TERMS) {
            parameter.is_hidden = self.is_series();
        }
        if let Some(series) = &self.series {
            series.start(&mut parameters);
        }
        parameters
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        let yardsticks;
        (self.comparison, yardsticks) = comparison::compare(self, self.compared(), fitted, input, pilot.cancel)?;
        Ok(yardsticks)
    }

    fn leads(&self, values: &[Dual64]) -> Vec<Lead> {
        Vec::from_iter(
            (!self.comparison.has_finding())
                .then(|| Lead { label: "B".to_owned(), value: values[self.first_virial()] }),
        )
    }

    fn checks(&self, at: &Evaluation<'_>, _: &Outputs) -> Vec<Check> {
        self.comparison.checks(vec![gas_points(&self.reduce(at.values, &[]))])
    }

    fn weighting(&self) -> Weighting {
        self.isotherm.weighting()
    }

    fn advice_on_few_points(&self) -> &'static str {
        "lower the order, or fix N0"
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let readings = self.isotherm.runs.iter().flat_map(|run| &run.readings).filter(|reading| !reading.origin.masked);
        ReadingErrors::one_each(readings.map(Isotherm::weighted_dependence))
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.isotherm.measured(at.input, outputs)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let points = self.reduce(at.values, at.outliers);
        Derived::new(self.outputs(at, &points), move |outputs| self.present(at, &points, outputs))
    }
}
