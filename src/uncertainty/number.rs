//! A value with its sensitivities, and the arithmetic that carries them.

use std::ops::{Add, Div, Mul, Sub};
use std::sync::Arc;

use nalgebra::DMatrix;

use super::basis::Basis;
use super::source::IndependentError;

#[derive(Clone, Debug)]
pub(super) enum Term {
    /// What one standard deviation of one error does to the value.
    Single { error: IndependentError, shift: f64 },
    /// The same for each combination of a basis.
    Combined { basis: Arc<Basis>, weights: Vec<f64> },
}

impl Term {
    fn covariance(&self, other: &Self) -> f64 {
        use Term::{Combined, Single};
        match (self, other) {
            (Single { error, shift }, Single { error: other, shift: theirs }) if error.id() == other.id() => {
                shift * theirs
            }
            (Single { .. }, Single { .. }) => 0.0,
            (Single { error, shift }, Combined { basis, weights })
            | (Combined { basis, weights }, Single { error, shift }) => shift * basis.shift_by(error, weights),
            (Combined { basis, weights }, Combined { basis: other, weights: theirs }) => {
                basis.covariance(weights, other, theirs)
            }
        }
    }

    fn shifts_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Single { shift, .. } => std::slice::from_mut(shift),
            Self::Combined { weights, .. } => weights,
        }
    }

    fn has_the_errors_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Single { error, .. }, Self::Single { error: other, .. }) => error.id() == other.id(),
            (Self::Combined { basis, .. }, Self::Combined { basis: other, .. }) => Arc::ptr_eq(basis, other),
            _ => false,
        }
    }
}

/// A number in SI, with what each independent error does to it, to first order.
#[derive(Clone, Debug)]
pub struct Uncertain {
    pub value: f64,
    pub(super) terms: Vec<Term>,
    /// False if it has an error of a size that nobody knows, beside any in `terms`.
    is_complete: bool,
}

impl Uncertain {
    pub const fn exact(value: f64) -> Self {
        Self { value, terms: Vec::new(), is_complete: true }
    }

    /// A value whose uncertainty is not known.
    pub const fn unknown(value: f64) -> Self {
        Self { value, terms: Vec::new(), is_complete: false }
    }

    /// A value that one standard deviation of `error` moves by `shift`.
    pub fn with_error(value: f64, error: IndependentError, shift: f64) -> Self {
        Self::exact(value).plus_error(error, shift)
    }

    /// A value that each combination of `basis` moves by its weight.
    pub fn in_basis(value: f64, basis: &Arc<Basis>, weights: Vec<f64>) -> Self {
        if !weights.iter().all(|weight| weight.is_finite()) {
            return Self::unknown(value);
        }
        if weights.iter().all(|weight| *weight == 0.0) {
            return Self::exact(value);
        }
        Self { terms: vec![Term::Combined { basis: basis.clone(), weights }], ..Self::exact(value) }
    }

    /// The `value` of a function of uncertain arguments, given its slope in each.
    pub fn from_slopes<'a>(value: f64, arguments: impl IntoIterator<Item = (f64, &'a Self)>) -> Self {
        let mut result = Self::exact(value);
        for (slope, argument) in arguments {
            result.add_errors(slope, argument);
        }
        result
    }

    /// Adds the errors of `other`, times `slope`, and leaves the value.
    pub fn add_errors(&mut self, slope: f64, other: &Self) {
        self.is_complete &= other.is_complete && (slope.is_finite() || other.terms.is_empty());
        for term in other.terms.iter().filter(|_| slope.is_finite() && slope != 0.0) {
            let mut term = term.clone();
            for shift in term.shifts_mut() {
                *shift *= slope;
            }
            self.add_term(term);
        }
    }

    /// The same value with one more error. A `shift` that is not a number leaves its uncertainty unknown.
    pub fn plus_error(mut self, error: IndependentError, shift: f64) -> Self {
        self.add_error(error, shift);
        self
    }

    pub fn add_error(&mut self, error: IndependentError, shift: f64) {
        self.is_complete &= shift.is_finite();
        if shift.is_finite() && shift != 0.0 {
            self.add_term(Term::Single { error, shift });
        }
    }

    fn add_term(&mut self, mut term: Term) {
        let Some(like) = self.terms.iter_mut().find(|own| own.has_the_errors_of(&term)) else {
            self.terms.reserve_exact(1);
            return self.terms.push(term);
        };
        for (own, added) in like.shifts_mut().iter_mut().zip(term.shifts_mut()) {
            *own += *added;
        }
    }

    /// Its errors about another value.
    pub fn at_value(self, value: f64) -> Self {
        Self { value, ..self }
    }

    /// The errors that are known, taken as all that there are.
    pub fn known_part(self) -> Self {
        Self { is_complete: true, ..self }
    }

    /// Whether all of its uncertainty is known.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn has_errors(&self) -> bool {
        !self.terms.is_empty()
    }

    /// The standard uncertainty, if it is known.
    pub fn sigma(&self) -> Option<f64> {
        let sigma = self.is_complete.then(|| self.variance().sqrt());
        sigma.filter(|sigma| sigma.is_finite() && self.value.is_finite())
    }

    /// The standard uncertainty that a later fit weights it by: without the model's error, and as its readings scatter.
    pub fn sigma_for_weights(&self) -> Option<f64> {
        let resized = |term: &Term| match term {
            Term::Single { error, shift } => {
                Term::Single { error: error.clone(), shift: shift * error.source.share_in_weights() }
            }
            Term::Combined { basis, weights } => {
                Term::Combined { basis: basis.for_weights(), weights: weights.clone() }
            }
        };
        Self { terms: self.terms.iter().map(resized).collect(), ..*self }.sigma()
    }

    /// The variance from the errors that are known.
    pub fn variance(&self) -> f64 {
        // Rounding can leave a little under zero where errors cancel.
        self.covariance(self).abs()
    }

    /// The part of the variance that does not come through a fit.
    pub fn direct_variance(&self) -> f64 {
        self.terms.iter().filter(|term| matches!(term, Term::Single { .. })).map(|term| term.covariance(term)).sum()
    }

    pub fn covariance(&self, other: &Self) -> f64 {
        self.terms.iter().flat_map(|own| other.terms.iter().map(|theirs| own.covariance(theirs))).sum()
    }

    /// The covariance of each of `numbers` with each.
    pub fn covariances(numbers: &[&Self]) -> DMatrix<f64> {
        let mut covariances = DMatrix::zeros(numbers.len(), numbers.len());
        for (number, mut column) in numbers.iter().zip(covariances.column_iter_mut()) {
            for term in &number.terms {
                // Within one basis, the costly half of the product serves the whole column.
                let half = if let Term::Combined { basis, weights } = term {
                    basis.covariances_with(weights)
                } else {
                    Vec::new()
                };
                for (other, sum) in numbers.iter().zip(column.iter_mut()) {
                    for theirs in &other.terms {
                        *sum += match theirs {
                            Term::Combined { weights, .. } if term.has_the_errors_of(theirs) => {
                                half.iter().zip(weights).map(|(half, weight)| half * weight).sum()
                            }
                            _ => term.covariance(theirs),
                        };
                    }
                }
            }
        }
        covariances
    }

    /// Whether its errors are far below the rounding of its value.
    pub fn is_only_rounding(&self) -> bool {
        let is_tiny = |shift: &f64| shift.abs() < 1e-15 * self.value.abs();
        self.is_complete
            && self.terms.iter().all(|term| match term {
                Term::Single { shift, .. } => is_tiny(shift),
                Term::Combined { basis, weights } => {
                    weights.iter().enumerate().all(|(index, weight)| is_tiny(&(weight * basis.sigma(index))))
                }
            })
    }

    pub fn powf(&self, power: f64) -> Self {
        Self::from_slopes(self.value.powf(power), [(power * self.value.powf(power - 1.0), self)])
    }

    pub fn recip(&self) -> Self {
        Self::from_slopes(self.value.recip(), [(-self.value.powi(-2), self)])
    }
}

impl Add for &Uncertain {
    type Output = Uncertain;

    fn add(self, other: Self) -> Uncertain {
        Uncertain::from_slopes(self.value + other.value, [(1.0, self), (1.0, other)])
    }
}

impl Sub for &Uncertain {
    type Output = Uncertain;

    fn sub(self, other: Self) -> Uncertain {
        Uncertain::from_slopes(self.value - other.value, [(1.0, self), (-1.0, other)])
    }
}

impl Mul for &Uncertain {
    type Output = Uncertain;

    fn mul(self, other: Self) -> Uncertain {
        Uncertain::from_slopes(self.value * other.value, [(other.value, self), (self.value, other)])
    }
}

impl Div for &Uncertain {
    type Output = Uncertain;

    fn div(self, other: Self) -> Uncertain {
        let quotient = self.value / other.value;
        Uncertain::from_slopes(quotient, [(other.value.recip(), self), (-quotient / other.value, other)])
    }
}

impl Mul<f64> for &Uncertain {
    type Output = Uncertain;

    fn mul(self, factor: f64) -> Uncertain {
        Uncertain::from_slopes(self.value * factor, [(factor, self)])
    }
}
