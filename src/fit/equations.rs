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

    /// For a model whose `linear` parameters are not quite that, but have a solution of their own: puts
    /// it in `values`, and returns true.
    fn solve_directly(&self, _values: &mut [f64], _linear: &[usize]) -> bool {
        false
    }

    /// An optional fast path: fills `system` with the residuals at `values` and their slopes in the
    /// parameters `linear`, and returns true.
    fn linear_system(&self, _values: &[f64], _linear: &[usize], _system: &mut LinearSystem) -> bool {
        false
    }

    /// An optional fast path: fills `chi2` for evenly spaced `cells`, the parameter values of each
    /// laid end to end, with the parameters `linear` solved for, and returns true.
    fn scan(&self, _cells: &[f64], _linear: &[usize], _chi2: &mut [f64]) -> bool {
        false
    }
}

/// [`Equations`] as a trait object.
pub trait Problem: Send + Sync {
    fn size(&self) -> usize;
    fn evaluate(&self, values: &[f64], out: &mut [f64]);
    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]);
    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64;
    fn direct_solution(&self, values: &mut [f64], linear: &[usize]) -> bool;
    fn fast_linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool;
    fn fast_scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool;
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

    fn direct_solution(&self, values: &mut [f64], linear: &[usize]) -> bool {
        self.solve_directly(values, linear)
    }

    fn fast_linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        self.linear_system(values, linear, system)
    }

    fn fast_scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        self.scan(cells, linear, chi2)
    }
}
