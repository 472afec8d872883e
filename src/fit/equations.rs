//! What a model gives to be fitted.

use num_dual::Dual64;

use super::LinearSystem;
use crate::physics::Real;

/// A model's residuals, written once for plain and for dual numbers.
pub trait Equations: Send + Sync {
    /// The number of residuals.
    fn points(&self) -> usize;

    /// Fills `out` with residuals in standard deviations, or with NaN where the model is undefined.
    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]);

    /// The value of parameter `index` when it is tied to the others.
    fn tied_value<D: Real>(&self, index: usize, values: &[D]) -> D {
        values[index]
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        &NoFastPaths
    }
}

/// A model's own, quicker ways to its linear parameters and its surfaces. Each needs a test against the plain residuals.
pub trait FastPaths {
    /// For a model whose `linear` parameters are not quite that, but have a solution of their own: puts
    /// it in `values`, and returns true.
    fn solve_directly(&self, _values: &mut [f64], _linear: &[usize]) -> bool {
        false
    }

    /// Fills `system` with the residuals at `values` and their slopes in the
    /// parameters `linear`, and returns true.
    fn linear_system(&self, _values: &[f64], _linear: &[usize], _system: &mut LinearSystem) -> bool {
        false
    }

    /// Fills `chi2` for evenly spaced `cells`, the parameter values of each
    /// laid end to end, with the parameters `linear` solved for, and returns true.
    /// A cell that it marks `UNDECIDED` is solved by the plain equations.
    fn scan(&self, _cells: &[f64], _linear: &[usize], _chi2: &mut [f64]) -> bool {
        false
    }

    /// The parameter along which `scan` is quickest, if there is one.
    fn quickest_axis(&self) -> Option<usize> {
        None
    }
}

pub struct NoFastPaths;

impl FastPaths for NoFastPaths {}

/// [`Equations`] as a trait object.
pub trait Problem: Send + Sync {
    fn size(&self) -> usize;

    /// How many of the residuals, at their end, are priors and not points.
    fn prior_count(&self) -> usize {
        0
    }

    fn evaluate(&self, values: &[f64], out: &mut [f64]);
    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]);
    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64;
    fn own_fast_paths(&self) -> &dyn FastPaths;
}

impl<E: Equations> Problem for E {
    fn size(&self) -> usize {
        self.points()
    }

    fn evaluate(&self, values: &[f64], out: &mut [f64]) {
        self.residuals(values, out);
    }

    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]) {
        self.residuals(values, out);
    }

    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64 {
        self.tied_value(index, values)
    }

    fn own_fast_paths(&self) -> &dyn FastPaths {
        self.fast_paths()
    }
}
