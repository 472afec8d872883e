//! From the errors of a fit's parameters to those of anything computed from them, by dual numbers.

use std::sync::Arc;

use num_dual::Dual64;

use super::value::NamedValue;
use crate::engine::parameter::ParameterInfo;
use crate::fit::Covariance;
use crate::uncertainty::{Basis, Cause, ErrorMatrix, ErrorSource, SourceKey, Uncertain};
use crate::units::Unit;

/// The parameters move along each displacement by as much as the matching combination of the basis.
#[derive(Clone)]
pub struct ParameterErrors {
    pub displacements: Covariance,
    pub basis: Arc<Basis>,
}

impl ParameterErrors {
    /// Those of a trial fit, which are tied to no reading and must not reach a result.
    pub fn untraced(displacements: Covariance) -> Self {
        let source = ErrorSource::new(SourceKey::of("untraced"), Cause::Constant { label: String::new() });
        let count = displacements.displacements().count();
        let errors = (0..count).map(|index| (index, Uncertain::with_error(0.0, source.error(index), 1.0)));
        let alone = |index: usize| (0..count).map(|row| f64::from(row == index)).collect();
        Self { displacements, basis: ErrorMatrix::new(count, errors).basis(count, alone) }
    }

    pub fn parameter(&self, index: usize, value: f64) -> Uncertain {
        let weights = self.displacements.displacements().map(|values| values[index].eps).collect();
        Uncertain::in_basis(value, &self.basis, weights)
    }
}

/// Something built of dual numbers: once at the parameters' values, and once more for each displacement.
#[derive(Clone)]
pub struct Varied<T> {
    pub central: T,
    displaced: Vec<T>,
    /// `None` where the errors are not known.
    basis: Option<Arc<Basis>>,
}

impl<T> Varied<T> {
    pub fn new(values: &[f64], errors: Option<&ParameterErrors>, build: impl Fn(&[Dual64]) -> T) -> Self {
        let values: Vec<Dual64> = values.iter().copied().map(Dual64::from).collect();
        Self {
            central: build(&values),
            displaced: errors.iter().flat_map(|errors| errors.displacements.displacements()).map(&build).collect(),
            basis: errors.map(|errors| errors.basis.clone()),
        }
    }

    /// Something whose errors are not known.
    pub fn without_errors(central: T) -> Self {
        Self { central, displaced: Vec::new(), basis: None }
    }

    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Varied<U> {
        Varied {
            central: change(&self.central),
            displaced: self.displaced.iter().map(&change).collect(),
            basis: self.basis.clone(),
        }
    }

    pub fn uncertain(&self, function: impl Fn(&T) -> Dual64) -> Uncertain {
        let value = function(&self.central).re;
        let Some(basis) = &self.basis else { return Uncertain::unknown(value) };
        let weights: Vec<f64> = self.displaced.iter().map(|displaced| function(displaced).eps).collect();
        let number = Uncertain::in_basis(value, basis, weights);
        // Where the parameters cancel out of a result, rounding is all that is left of its error.
        if number.is_only_rounding() { Uncertain::exact(value) } else { number }
    }

    pub fn result(&self, info: &ParameterInfo, unit: &Unit, function: impl Fn(&T) -> Dual64) -> NamedValue {
        info.result(self.uncertain(function), unit)
    }
}

impl Varied<Vec<Dual64>> {
    pub fn each(&self) -> Vec<Uncertain> {
        (0..self.central.len()).map(|index| self.uncertain(|values| values[index])).collect()
    }
}
