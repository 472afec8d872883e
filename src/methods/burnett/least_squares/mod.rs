//! `burnett`: weighted least squares on the pressures of all the runs of an isotherm.
//!
//! With ρ_j = (P0/Z0) / (R T N_1 ⋯ N_j), the residual is P_j − ρ_j R T (1 + Bρ_j + Cρ_j² + …).

mod model;
mod options;
mod outputs;
mod presentation;
mod shared;

pub use self::model::best_constants;

use self::model::LeastSquaresModel;
use self::options::{CALIBRATION, MODE, Mode, ORDER};
use super::isochores::Isochores;
use super::isotherm::{Constants, Isotherm};
use super::{CELL_CONSTANT, FILL_CONSTANT, VIRIALS, apparatus, held, isochores, limits, virial_parameters};
use crate::data::columns;
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::reference::Measured;
use crate::engine::{Derived, Evaluation, Input, Method, Model, Outputs, Parameter, Pilot, ReadingErrors, Weighting};
use crate::error::Result;
use crate::fit::SurfaceKind;
use crate::report::Warning;

pub static METHOD: Method = Method {
    name: "burnett",
    summary: "Burnett expansions: least squares on the pressures, for N0, the fill constants and virial coefficients",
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
        apparatus::SETTINGS,
        held::SETTINGS,
        &[&VOLUME_UNIT, &T_TOLERANCE],
        isochores::SETTINGS,
        limits::SETTINGS,
    ],
    parameters: &{
        let [b, c, d, e, f, g, h, i] = VIRIALS;
        [CELL_CONSTANT, FILL_CONSTANT, b, c, d, e, f, g, h, i]
    },
    axes: ["N0", "P0_Z0"],
    surface_kind: SurfaceKind::Profile,
    is_per_isotherm: |settings| !matches!(settings.get(&MODE), Ok(Mode::Shared | Mode::Isochoric)),
    is_preferred: true,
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
            Ok(Box::new(LeastSquaresModel { isochores: Some(Isochores::read(input, &model.isotherm)?), ..model }))
        }
        Mode::Separate => {
            let unused = isochores::SETTINGS.iter().find(|setting| input.settings.is_set(setting.name()));
            let remark = unused
                .map(|setting| Warning::note(format!("{} has no effect unless mode = isochoric", setting.name())));
            Ok(Box::new(LeastSquaresModel { remark, ..LeastSquaresModel::with_order_chosen(input, pilot)? }))
        }
    }
}

impl Model for LeastSquaresModel {
    fn parameters(&self) -> Vec<Parameter> {
        let (isotherm, Constants { cell, fill }) = (&self.isotherm, self.start);
        let fills = (0..isotherm.runs.len())
            .map(|run| isotherm.fill_parameter(run, isotherm.tied_fill_constant(run, cell, fill)));
        let cell = CELL_CONSTANT.starting_at(cell).with_half_width(0.1 * (cell - 1.0));
        let virials = self.held.applied_to(virial_parameters(self.order, &isotherm.volume_unit));
        [cell].into_iter().chain(fills).chain(virials).collect()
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
