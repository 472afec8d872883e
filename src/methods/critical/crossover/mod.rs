//! `crossover`: the crossover parametric model, with the Ising exponents, fitted to isotherms of Δμ.

mod beside;
mod model;
mod presentation;
mod scan;

use self::beside::LinearFit;
use self::model::{CrossoverModel, PARAMETERS, build};
use super::constants::{BETA, X0};
use super::fluid::FittedFluid;
use super::{gravity, potential, states};
use crate::engine::options::common::BY_MASS;
use crate::engine::reference::Measured;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, Pilot, Product, ReadingErrors,
    Weighting,
};
use crate::error::Result;

pub static METHOD: Method = Method {
    name: "crossover",
    title: "Crossover model",
    family: Family::Critical,
    summary: "Critical region: the crossover parametric model with the Ising exponents, fitted to isotherms of Δμ or of P",
    needs: "isotherms of P or Δμ near the critical point",
    gives: "Tc and an equation with the true exponents",
    answers: &[AnswerSpec::Value("Tc"), AnswerSpec::Value("g"), AnswerSpec::Value("m0")],
    first_figures: &["surface", "isotherms", "effective_beta", "beside"],
    usually_feeds: Some("critical-properties"),
    equations: &[
        "ΔT = r (1 − b²θ²),   Δμ = l₀ g^(βδ − 3/2) r^(3/2) Y^((2βδ − 3)/2Δ) θ (1 − θ²),   1 − Y = √(g/r) Y^(1/2Δ)",
        "Φ = l₀ m₀ g^−α r² [Y^(−α/Δ) w(θ) + (1 − b²θ²)²],   Δρ = −∂Φ/∂Δμ",
        "α = 0.110,   γ = 1.239,   Δ = 0.51,   b² = 1.691047",
        "After Agayan, Anisimov and Sengers, Phys. Rev. E 64, 026125 (2001).",
    ],
    columns: potential::COLUMNS,
    other_columns: &[potential::RAW_COLUMNS],
    settings: &[
        &[
            &BY_MASS,
            &BETA.as_setting("β of the Linear Model", "0.355"),
            &X0.as_setting("x₀ of the Linear Model", "the fluid's"),
        ],
        potential::SETTINGS,
        states::SETTINGS,
        gravity::SETTINGS,
    ],
    parameters: &PARAMETERS,
    axes: ["g", "Tc"],
    fitness: super::states::fitness,
    conditions: &[gravity::CONDITION],
    ..Method::new(build)
};

impl Model for CrossoverModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.data.weights.weighting()
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        self.data.reading_errors(&self.fluid(values), |_| 1.0)
    }

    fn measured(&self, _: &Evaluation<'_>, _: &Outputs) -> Measured {
        self.data.measured()
    }

    fn examine(&mut self, best: &Evaluation<'_>, pilot: &Pilot<'_>) -> Result<()> {
        self.beside = LinearFit::of(&self.data, best.values[0], pilot)?;
        Ok(())
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let rows = self.rows(at);
        let equation = at.varied(|values| self.fluid(values).equation);
        Derived::new(self.data.outputs(at, &rows, Vec::new(), &equation, |table| table), move |outputs| {
            self.present(at, &rows, outputs)
        })
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        FittedFluid { fluid: at.varied(|values| self.fluid(values)), units: self.data.units(), points: Vec::new() }
            .into_product()
    }
}
