//! `density-profile`: the Linear Model fitted to density against height under gravity (section 5.7.c).
//!
//! In each profile Δμ = −(ρc g/Pc)(h − h0), where h0 is the height of the meniscus or of ρc. The residual
//! is the misfit in height, over its effective uncertainty.

mod model;
mod options;
mod outputs;
mod presentation;
mod readings;

use self::model::{ProfileModel, build};
use self::options::{CENTRE, SIGMA_HEIGHT};
use super::constants::{EXPONENTS, PRESSURE_SETTING};
use super::effective;
use super::fluid::{FittedFluid, Units};
use super::gravity::ACCELERATION;
use super::linear_values::{self, RESTRICTED, Values, followed_by};
use super::states::{SIGMA_RHO_REDUCED, SIGMA_T_REDUCED};
use crate::data::columns;
use crate::engine::options::common::BY_MASS;
use crate::engine::options::common::{SIGMA_RHO, SIGMA_T};
use crate::engine::series::Yardstick;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Parameter, Product, ReadingErrors, Weighting,
};
use crate::engine::{Input, Pilot};
use crate::error::Result;

pub static METHOD: Method = Method {
    name: "density-profile",
    title: "Density profiles",
    family: Family::Critical,
    summary: "Critical region: the Linear Model fitted to density against height under gravity",
    needs: "density against height under gravity",
    gives: "Tc, δ and a scaled equation",
    answers: &[AnswerSpec::Value("Tc"), AnswerSpec::Value("delta"), AnswerSpec::Value("a")],
    usually_feeds: Some("critical-properties"),
    equations: &[super::LINEAR_MODEL, "Δμ = −(ρc g/Pc)(h − h0)", super::SOURCE],
    columns: &[&columns::T, &columns::HEIGHT, &columns::RHO],
    optional_columns: &[&columns::RUN],
    settings: &[
        &[&BY_MASS],
        &[
            &RESTRICTED,
            &EXPONENTS,
            &PRESSURE_SETTING,
            &ACCELERATION,
            &SIGMA_HEIGHT,
            &SIGMA_T_REDUCED,
            &SIGMA_RHO_REDUCED,
            &SIGMA_T,
            &SIGMA_RHO,
        ],
    ],
    parameters: &followed_by::<8>(&[CENTRE]),
    axes: ["delta", "Tc"],
    ..Method::new(build)
};

impl Model for ProfileModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.weights.weighting()
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        linear_values::domain_error(Values::of(values).model)
    }

    fn advice_on_few_points(&self) -> &'static str {
        "each profile has its own h0, and the rows of one must share their T and their run"
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, level) in self.fitted().enumerate() {
            errors.add_effective(index, self.dependences(&Values::of(values), level));
        }
        errors
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        effective::yardsticks(self, input, fitted, pilot)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| effective::with_note(self.present(at, outputs), outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let units = Units { temperature: self.isotherms.unit.clone(), density: self.density_unit.clone() };
        FittedFluid {
            fluid: at.varied(|values| Values::of(values).fluid(self.critical_pressure)),
            units,
            points: Vec::new(),
        }
        .into_product()
    }
}
