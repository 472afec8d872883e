//! `coexistence`: the power law of the saturated densities (Eq. 2.1, with a diameter and a correction to scaling),
//!
//! ```text
//! ρ = ρc [1 + c t ± B t^β (1 + B1 t^0.5227)],   t = 1 − T/Tc,   x0 = B^(−1/β)
//! ```

mod corrections;
mod model;
mod options;
mod outputs;
mod presentation;
mod readings;
mod series;

use num_dual::Dual64;

use self::model::CoexistenceModel;
use self::options::{CORRECTION, DENSITY_COLUMNS, PARAMETERS, WEIGHTS};
use self::readings::Phase;
use super::constants::{EXPONENTS, PRESSURE_SETTING};
use super::effective;
use super::gravity;
use crate::data::columns;
use crate::engine::Input;
use crate::engine::options::common::{BY_MASS, SIGMA_RHO, SIGMA_T};
use crate::engine::reference::{Measured, MeasuredState, Observed};
use crate::engine::series::{Lead, Yardstick};
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, Pilot, ReadingErrors, WeightBasis,
    Weighting,
};
use crate::error::Result;
use crate::fluids;

pub static METHOD: Method = Method {
    name: "coexistence",
    title: "Coexistence curve",
    family: Family::Critical,
    summary: "Critical region: Tc, ρc, β and x0 from the densities of the saturated liquid and vapour",
    needs: "densities of the saturated liquid and vapour",
    gives: "Tc, ρc, β and x₀",
    answers: &[AnswerSpec::Value("Tc"), AnswerSpec::Value("rho_c"), AnswerSpec::Value("beta")],
    equations: &["ρ = ρc [1 + c t ± B t^β (1 + B1 t^0.5227)],   t = 1 − T/Tc,   x0 = B^(−1/β)", super::SOURCE],
    columns: &[&columns::T],
    one_of_columns: DENSITY_COLUMNS,
    joins_sheets: true,
    fitness: readings::fitness,
    settings: &[
        &[&BY_MASS],
        &[&options::FORM, &EXPONENTS, &CORRECTION, &WEIGHTS, &SIGMA_RHO, &SIGMA_T, &PRESSURE_SETTING],
        gravity::SETTINGS,
    ],
    parameters: &PARAMETERS,
    results: &["x0"],
    series_setting: Some(options::FORM.name),
    axes: ["beta", "Tc"],
    conditions: &[gravity::CONDITION],
    ..Method::new(series::build)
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
        Derived::new(self.outputs(at), |outputs| effective::with_note(self.present(at), outputs))
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        if self.is_series() {
            return Ok(Some(Vec::new()));
        }
        self.series = self.fit_series(series::parameters(fitted, &self.fitted), input, pilot.cancel)?;
        Ok(self.series.as_ref().map(|own| vec![series::yardstick(own, fitted)]))
    }

    fn leads(&self, values: &[Dual64]) -> Vec<Lead> {
        vec![Lead { label: "Tc".to_owned(), value: values[0] }]
    }

    fn examine(&mut self, best: &Evaluation<'_>, pilot: &Pilot<'_>) -> Result<()> {
        self.ranges = self.narrowed_fits(best, pilot.cancel);
        pilot.cancel.check()
    }
}
