//! `linear-model-pressure`: the Linear Model fitted directly to pressures (Eq. 3.19),
//!
//! ```text
//! P/Pc = 1 + c1 ΔT + c2 ΔT² + c3 ΔT³ + (1 + Δρ) Δμ − r^(2−α) (f0 + f2 θ² + f4 θ⁴)
//! ```
//!
//! It needs no isotherms, and a point in the two-phase region is a vapour pressure.

mod model;
mod options;
mod outputs;
mod presentation;

use num_dual::Dual64;

use self::model::{PressureModel, build, fluid};
use self::options::OWN;
use super::constants::EXPONENTS;
use super::critical_point::{FIND_DENSITY, GROUPING};
use super::effective;
use super::fluid::{FittedFluid, Units};
use super::linear_values::{self, RESTRICTED, Values, followed_by};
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
    name: "linear-model-pressure",
    title: "Linear Model, fitted to P",
    family: Family::Critical,
    summary: "Critical region: the Linear Model fitted directly to pressures, in one phase and two",
    needs: "P, ρ and T near the critical point",
    gives: "Tc, Pc and a scaled equation, in one phase and two",
    answers: &[AnswerSpec::Value("Tc"), AnswerSpec::Value("Pc"), AnswerSpec::Value("delta")],
    usually_feeds: Some("critical-properties"),
    equations: &[
        super::LINEAR_MODEL,
        "P/Pc = 1 + c1 ΔT + c2 ΔT² + c3 ΔT³ + (1 + Δρ) Δμ − r^(2−α) (f0 + f2 θ² + f4 θ⁴)",
        super::SOURCE,
    ],
    columns: potential::RAW_COLUMNS,
    settings: &[&[&BY_MASS], &[&RESTRICTED, &EXPONENTS, &FIND_DENSITY, &GROUPING], states::SETTINGS, gravity::SETTINGS],
    parameters: &followed_by::<11>(&OWN),
    axes: ["delta", "Tc"],
    fitness: super::states::fitness,
    conditions: &[gravity::CONDITION],
    ..Method::new(build)
};

impl Model for PressureModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.weights.weighting()
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        linear_values::domain_error(Values::of(values).model)
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let (mut errors, duals) = (ReadingErrors::default(), Vec::from_iter(values.iter().copied().map(Dual64::from)));
        for (index, reading) in self.fitted().enumerate() {
            errors.add_effective(index, self.dependences(&duals, reading));
        }
        errors
    }

    fn measured(&self, _: &Evaluation<'_>, _: &Outputs) -> Measured {
        self.raw.measured()
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        effective::yardsticks(self, input, fitted, pilot)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| effective::with_note(self.present(at, outputs), outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let units = Units { temperature: self.raw.isotherms.unit.clone(), density: self.raw.density.unit.clone() };
        FittedFluid { fluid: at.varied(fluid), units, points: Vec::new() }.into_product()
    }
}
