//! `nbs`: the NBS equation fitted to isotherms of Δμ.
//!
//! G = [|Δμ|/(|Δρ|^δ y)]^p is a straight line in y^(2β), whose intercept and slope give E1 and E2 (section 4.7).

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{NbsModel, build, equation};
use self::options::PARAMETERS;
use super::constants::{E1, E2, Exponents};
use super::effective;
use super::fluid::FittedFluid;
use super::potential_outputs::{Row, scaled_points};
use super::{gravity, potential, states};
use crate::engine::options::common::BY_MASS;
use crate::engine::reference::Measured;
use crate::engine::series::Yardstick;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, Product, ReadingErrors, Weighting,
};
use crate::engine::{Input, Pilot};
use crate::error::Result;
use crate::units::format;

pub static METHOD: Method = Method {
    name: "nbs",
    title: "NBS scaled equation",
    family: Family::Critical,
    summary: "Critical region: the NBS scaled equation, fitted to isotherms of Δμ or of P, beside the Linear Model",
    needs: "isotherms of P or Δμ near the critical point",
    gives: "Tc, δ, E₁ and E₂, beside the Linear Model",
    answers: &[AnswerSpec::Value("Tc"), AnswerSpec::Value("delta"), AnswerSpec::Value("E1"), AnswerSpec::Value("E2")],
    first_figures: &["surface", "line", "scaled", "deviations"],
    usually_feeds: Some("critical-properties"),
    equations: &[super::NBS, super::SOURCE],
    columns: potential::COLUMNS,
    other_columns: &[potential::RAW_COLUMNS],
    settings: &[&[&BY_MASS], potential::SETTINGS, states::SETTINGS, gravity::SETTINGS],
    parameters: &PARAMETERS,
    axes: ["delta", "Tc"],
    fitness: super::states::fitness,
    conditions: &[gravity::CONDITION],
    ..Method::new(build)
};

impl Model for NbsModel {
    fn parameters(&self) -> Vec<Parameter> {
        let (data, Exponents { beta, delta, x0, .. }) = (&self.data, self.data.exponents.clone());
        vec![
            data.critical_temperature.clone(),
            delta,
            E1.starting_at(2.3),
            E2.starting_at(0.287),
            beta,
            x0,
            data.critical_density.clone(),
        ]
    }

    fn weighting(&self) -> Weighting {
        self.data.weights.weighting()
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        let gamma = equation(values).gamma();
        Some(if gamma <= 1.0 {
            format!(
                "γ = β(δ − 1) is {}, but the NBS equation needs γ > 1; raise delta or beta",
                format::significant(gamma, 5)
            )
        } else {
            "G has no line with a positive intercept E1^p here; change Tc, \
                 delta or x0, or mask the points whose Δμ is lost in its error"
                .to_owned()
        })
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        self.data.reading_errors(&self.fluid(values), |point| point.delta_rho.signum())
    }

    fn measured(&self, _: &Evaluation<'_>, _: &Outputs) -> Measured {
        self.data.measured()
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        effective::yardsticks(self, input, fitted, pilot)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let rows = self.rows(at);
        let on_line = |row: &Row<'_>| self.on_line(at.values, &row.measurement.observation).unwrap_or([f64::NAN; 3]);
        let line: Vec<[f64; 3]> = rows.iter().map(on_line).collect();
        Derived::new(self.outputs(at, &rows, &line), move |outputs| {
            effective::with_note(self.present(at, &rows, &line, outputs), outputs)
        })
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let fluid = at.varied(|values| self.fluid(values));
        FittedFluid { fluid, units: self.data.units(), points: scaled_points(&self.rows(at)) }.into_product()
    }
}
