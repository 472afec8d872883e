//! A method applied to data: what it must tell the fit and the report.

use std::any::Any;
use std::sync::Arc;

use super::{Evaluation, Parameter};
use crate::fit::{Equations, Problem};
use crate::physics::Real;
use crate::report::Report;
use crate::units::Unit;

/// What a fit hands whole to a later analysis, such as an equation with its covariance.
pub type Product = Arc<dyn Any + Send + Sync>;

/// How a model weights its points.
#[derive(Clone)]
pub struct Weighting {
    /// The weighting in force, in words.
    pub description: String,
    pub basis: WeightBasis,
}

#[derive(Clone)]
pub enum WeightBasis {
    /// The user stated the uncertainties.
    Stated,
    /// None were stated, so only a very large χ² says anything.
    Assumed,
    /// The residuals are plain differences in this unit, and χ² is a sum of squares.
    Equal(Unit),
}

impl Weighting {
    /// Equal weights on `quantity`, whose residuals are in `unit`.
    pub fn equal(quantity: &str, unit: &Unit) -> Self {
        Self { description: format!("equal weights on {quantity}"), basis: WeightBasis::Equal(unit.clone()) }
    }
}

impl WeightBasis {
    pub fn assumed_if(is_assumed: bool) -> Self {
        if is_assumed { Self::Assumed } else { Self::Stated }
    }
}

/// A method applied to data.
pub trait Model: Problem {
    fn parameters(&self) -> Vec<Parameter>;

    fn weighting(&self) -> Weighting;

    /// The model's own figures, tables, derived values and warnings.
    fn report(&self, at: &Evaluation<'_>) -> Report;

    /// What it hands to the methods that take its fit whole.
    fn product(&self, _at: &Evaluation<'_>) -> Option<Product> {
        None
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

/// A model that fits nothing, and has its report ready.
pub struct Calculation(pub Report);

impl Equations for Calculation {
    fn points(&self) -> usize {
        0
    }

    fn residuals<D: Real>(&self, _: &[D], _: &mut [D]) {}
}

impl Model for Calculation {
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    fn weighting(&self) -> Weighting {
        Weighting { description: "none, as nothing is fitted".to_owned(), basis: WeightBasis::Assumed }
    }

    fn report(&self, _: &Evaluation<'_>) -> Report {
        self.0.clone()
    }
}
