//! A method applied to data: what it must tell the fit, the next analysis and the report.

use super::evaluation::Evaluation;
use super::pilot::Pilot;
use crate::engine::input::Input;
use crate::engine::input::{Product, WeightBasis, Weighting};
use crate::engine::outputs::Outputs;
use crate::engine::parameter::Parameter;
use crate::engine::propagation::ReadingErrors;
use crate::engine::reference::Measured;
use crate::engine::series::{Lead, Yardstick};
use crate::error::Result;
use crate::fit::{Equations, Problem};
use crate::physics::Real;
use crate::report::Check;
use crate::report::{Figure, Table, Warning};
use num_dual::Dual64;

/// What a method shows beside its outputs. It is for people, and no later analysis reads it.
#[derive(Default)]
pub struct Presentation {
    pub figures: Vec<Figure>,
    /// One with the id of some output rows is shown in their place.
    pub tables: Vec<Table>,
    pub warnings: Vec<Warning>,
}

type Presenter<'a> = Box<dyn FnOnce(&Outputs) -> Presentation + 'a>;

/// A model's outputs, and the way to present them once the engine has completed their errors.
pub struct Derived<'a> {
    pub outputs: Outputs,
    pub present: Presenter<'a>,
}

impl<'a> Derived<'a> {
    pub fn new(outputs: Outputs, present: impl FnOnce(&Outputs) -> Presentation + 'a) -> Self {
        Self { outputs, present: Box::new(present) }
    }
}

pub trait Model: Problem {
    fn parameters(&self) -> Vec<Parameter>;

    fn weighting(&self) -> Weighting;

    /// The cells that each residual rests on, at the best fit's `values`.
    fn reading_errors(&self, values: &[f64]) -> ReadingErrors;

    /// What follows from the parameters. It must fit nothing.
    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a>;

    /// What it has found that a reference also knows. It is asked only if the fluid is known, and after the outputs are complete.
    fn measured(&self, _at: &Evaluation<'_>, _outputs: &Outputs) -> Measured {
        Measured::default()
    }

    /// What it hands to the methods that take its fit whole.
    fn product(&self, _at: &Evaluation<'_>) -> Option<Product> {
        None
    }

    /// Fits of the same data that have no model error, which give this one its own. `fitted` are the parameters, starting
    /// from the best fit. It is empty where the model needs none, and `None` where it needs one that cannot be fitted.
    fn yardsticks(
        &mut self,
        _input: &Input,
        _fitted: &[Parameter],
        _pilot: &Pilot<'_>,
    ) -> Result<Option<Vec<Yardstick>>> {
        Ok(Some(Vec::new()))
    }

    /// The size of its residuals, if it has found that together with its priors.
    fn noise(&self) -> Option<f64> {
        None
    }

    /// Its main results, which are compared with the series'. Each must be among its outputs too.
    fn leads(&self, _values: &[Dual64]) -> Vec<Lead> {
        Vec::new()
    }

    /// What it checks of the best fit itself, for the verdict.
    fn checks(&self, _at: &Evaluation<'_>, _outputs: &Outputs) -> Vec<Check> {
        Vec::new()
    }

    /// Any further fits that its presentation needs, made once from the best fit.
    fn examine(&mut self, _best: &Evaluation<'_>, _pilot: &Pilot<'_>) -> Result<()> {
        Ok(())
    }

    /// Why the model is undefined at `values`, if it knows.
    fn domain_error(&self, _values: &[f64]) -> Option<String> {
        None
    }

    /// How many places apart the residuals of neighbouring points are.
    fn residuals_per_point(&self) -> usize {
        1
    }

    /// What to try when there are no more points than free parameters.
    fn advice_on_few_points(&self) -> &'static str {
        "add points or fix a parameter"
    }
}

/// A method that fits nothing.
pub trait Calculator: Send + Sync {
    fn outputs(&self) -> Outputs;

    fn present(&self, outputs: &Outputs) -> Presentation;

    /// As [`Model::measured`].
    fn measured(&self, _outputs: &Outputs) -> Measured {
        Measured::default()
    }
}

/// A calculator as a model with no parameters.
pub struct Calculation<C>(pub C);

impl<C: Calculator> Equations for Calculation<C> {
    fn points(&self) -> usize {
        0
    }

    fn residuals<D: Real>(&self, _: &[D], _: &mut [D]) {}
}

impl<C: Calculator> Model for Calculation<C> {
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    fn weighting(&self) -> Weighting {
        Weighting { description: "none, as nothing is fitted".to_owned(), basis: WeightBasis::Assumed }
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        ReadingErrors::default()
    }

    fn derive<'a>(&'a self, _: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.0.outputs(), |outputs| self.0.present(outputs))
    }

    fn measured(&self, _: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.0.measured(outputs)
    }
}
