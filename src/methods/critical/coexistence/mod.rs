//! `coexistence`: the power law of the saturated densities (Eq. 2.1, with a diameter and a correction to scaling),
//!
//! ```text
//! ρ = ρc [1 + c t ± B t^β (1 + B1 t^0.5227)],   t = 1 − T/Tc,   x0 = B^(−1/β)
//! ```

mod model;
mod options;
mod outputs;
mod presentation;
mod readings;

use self::model::{CoexistenceModel, build};
use self::options::{CORRECTION, DENSITY_COLUMNS, PARAMETERS, WEIGHTS};
use self::readings::Phase;
use super::constants::{EXPONENTS, PRESSURE_SETTING};
use super::gravity;
use crate::data::columns;
use crate::engine::options::common::{BY_MASS, SIGMA_RHO, SIGMA_T};
use crate::engine::reference::{Measured, MeasuredState, Observed};
use crate::engine::{
    Derived, Evaluation, Method, Model, Outputs, Parameter, Pilot, ReadingErrors, WeightBasis, Weighting,
};
use crate::error::Result;
use crate::fluids;

pub static METHOD: Method = Method {
    name: "coexistence",
    summary: "Critical region: Tc, ρc, β and x0 from the densities of the saturated liquid and vapour",
    equations: &["ρ = ρc [1 + c t ± B t^β (1 + B1 t^0.5227)],   t = 1 − T/Tc,   x0 = B^(−1/β)", super::SOURCE],
    columns: &[&columns::T],
    one_of_columns: DENSITY_COLUMNS,
    joins_sheets: true,
    settings: &[
        &[&BY_MASS],
        &[&EXPONENTS, &CORRECTION, &WEIGHTS, &SIGMA_RHO, &SIGMA_T, &PRESSURE_SETTING],
        gravity::SETTINGS,
    ],
    parameters: &PARAMETERS,
    results: &["x0"],
    axes: ["beta", "Tc"],
    ..Method::new(build)
};

impl Model for CoexistenceModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        let (description, basis) = match self.is_weighted {
            true if self.all.iter().any(|point| point.sigma_temperature > 0.0) => {
                ("effective variance from σ(ρ) and σ(T)", WeightBasis::Stated)
            }
            true => ("σ(ρ) as stated", WeightBasis::Stated),
            false => ("equal weights on ρ", WeightBasis::Equal(self.density_unit.clone())),
        };
        Weighting { description: description.to_owned(), basis }
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        self.fitted.reading_errors(self.density_unit.dimension())
    }

    fn measured(&self, _: &Evaluation<'_>, _: &Outputs) -> Measured {
        let state = |index: usize| {
            let point = &self.all[index];
            let phase = if point.phase == Phase::Liquid { fluids::Phase::Liquid } else { fluids::Phase::Gas };
            Some(MeasuredState {
                temperature: point.temperature,
                observed: Observed::SaturatedDensity(phase),
                value: point.density,
                sigma: if self.is_weighted { point.sigma } else { 0.0 },
                origin: Some(point.origin),
            })
        };
        Measured::default().states(self.all.len(), state).shown_in([&self.temperature_unit, &self.density_unit])
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }

    fn examine(&mut self, best: &Evaluation<'_>, pilot: &Pilot<'_>) -> Result<()> {
        self.ranges = self.narrowed_fits(best, pilot.cancel);
        pilot.cancel.check()
    }
}
