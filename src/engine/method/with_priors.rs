//! A model whose series has priors, as the engine fits it.

use num_dual::Dual64;

use super::{Derived, Evaluation, Model, Pilot};
use crate::engine::input::{Input, Product, Weighting};
use crate::engine::outputs::Outputs;
use crate::engine::parameter::Parameter;
use crate::engine::propagation::ReadingErrors;
use crate::engine::reference::Measured;
use crate::engine::series::{Lead, Yardstick};
use crate::error::Result;
use crate::fit::{FastPaths, NoFastPaths, Prior, Problem, WithPriors};
use crate::report::Check;

struct SeriesModel<M> {
    model: M,
    priors: Vec<Prior>,
}

/// `model`, with a residual for each of `priors` after its own.
pub fn with_priors(model: impl Model + 'static, priors: Vec<Prior>) -> Box<dyn Model> {
    if priors.is_empty() { Box::new(model) } else { Box::new(SeriesModel { model, priors }) }
}

impl<M: Model> SeriesModel<M> {
    fn problem(&self) -> WithPriors<'_> {
        WithPriors { data: &self.model, priors: &self.priors }
    }
}

impl<M: Model> Problem for SeriesModel<M> {
    fn size(&self) -> usize {
        self.problem().size()
    }

    fn prior_count(&self) -> usize {
        self.priors.len()
    }

    fn evaluate(&self, values: &[f64], out: &mut [f64]) {
        self.problem().evaluate(values, out);
    }

    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]) {
        self.problem().differentiate(values, out);
    }

    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64 {
        self.model.tie(index, values)
    }

    fn own_fast_paths(&self) -> &dyn FastPaths {
        &NoFastPaths
    }
}

impl<M: Model> Model for SeriesModel<M> {
    fn parameters(&self) -> Vec<Parameter> {
        self.model.parameters()
    }

    fn weighting(&self) -> Weighting {
        self.model.weighting()
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        self.model.reading_errors(values)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        self.model.derive(at)
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.model.measured(at, outputs)
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        self.model.product(at)
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        self.model.yardsticks(input, fitted, pilot)
    }

    fn noise(&self) -> Option<f64> {
        self.priors.first().map(|prior| prior.noise)
    }

    fn leads(&self, values: &[Dual64]) -> Vec<Lead> {
        self.model.leads(values)
    }

    fn checks(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Vec<Check> {
        self.model.checks(at, outputs)
    }

    fn examine(&mut self, best: &Evaluation<'_>, pilot: &Pilot<'_>) -> Result<()> {
        self.model.examine(best, pilot)
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        self.model.domain_error(values)
    }

    fn advice_on_few_points(&self) -> &'static str {
        "add points or fix a parameter"
    }
}
