//! `linear-model`: the Linear Model fitted to isotherms of Δμ.
//!
//! Each point gives its own a_i = Δμ / [r^(βδ) θ (1 − θ²)], and χ² = Σ (a_i − a)²/σ_a². Multiplied
//! through by the bracket, which can vanish, the residual is (Δμ − Δμ_calc) / √(σ_μ² + Δμ² · relative
//! variance from T and ρ).

mod model;
mod outputs;
mod presentation;

use self::model::{PotentialModel, build};
use super::effective;
use super::fluid::FittedFluid;
use super::linear_prediction::Prediction;
use super::linear_values::{self, PARAMETERS, RESTRICTED, Values};
use super::potential_outputs::scaled_points;
use super::{gravity, potential, states};
use crate::engine::options::common::BY_MASS;
use crate::engine::reference::Measured;
use crate::engine::series::Yardstick;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, Product, ReadingErrors, Weighting,
};
use crate::engine::{Input, Pilot};
use crate::error::Result;

pub static METHOD: Method = Method {
    name: "linear-model",
    title: "Linear Model",
    family: Family::Critical,
    summary: "Critical region: the Linear Model's parametric scaled equation, fitted to isotherms of Δμ or of P",
    needs: "isotherms of P or Δμ near the critical point",
    gives: "Tc, the exponents and a scaled equation",
    answers: &[AnswerSpec::Value("Tc"), AnswerSpec::Value("delta"), AnswerSpec::Value("a")],
    first_figures: &["surface", "isotherms", "scaled", "deviations"],
    usually_feeds: Some("critical-properties"),
    equations: &[
        super::LINEAR_MODEL,
        "Given pressures, Δμ = ∫ dP/ρ along each isotherm, reduced by Pc/ρc",
        super::SOURCE,
    ],
    columns: potential::COLUMNS,
    other_columns: &[potential::RAW_COLUMNS],
    settings: &[&[&BY_MASS], &[&RESTRICTED], potential::SETTINGS, states::SETTINGS, gravity::SETTINGS],
    parameters: &PARAMETERS,
    axes: ["delta", "Tc"],
    is_preferred: true,
    fitness: super::states::fitness,
    conditions: &[gravity::CONDITION],
    ..Method::new(build)
};

impl Model for PotentialModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.data.weights.weighting()
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        linear_values::domain_error(Values::of(values).model)
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        self.data.reading_errors(&Values::of(values).fluid(self.data.pressure()), |_| 1.0)
    }

    fn measured(&self, _: &Evaluation<'_>, _: &Outputs) -> Measured {
        self.data.measured()
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        effective::yardsticks(self, input, fitted, pilot)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let (values, rows) = (Values::of(at.values), self.rows(at));
        let predictions: Vec<Prediction<f64>> =
            rows.iter().map(|row| self.data.predict(&values, &row.measurement.observation)).collect();
        Derived::new(self.outputs(at, &rows, &predictions), move |outputs| {
            effective::with_note(self.present(at, &rows, &predictions, outputs), outputs)
        })
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let fluid = at.varied(|values| Values::of(values).fluid(self.data.pressure()));
        FittedFluid { fluid, units: self.data.units(), points: scaled_points(&self.rows(at)) }.into_product()
    }
}
