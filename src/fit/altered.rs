//! A problem with its residuals shifted or weighted, for resampling and for robust fits.

use num_dual::Dual64;

use super::equations::NoFastPaths;
use super::{FastPaths, Objective, Problem, Variable};
use crate::physics::Real;

pub enum Change<'a> {
    Shift(&'a [f64]),
    /// The points that are marked take no part.
    Omit(&'a [bool]),
}

pub struct Altered<'a> {
    pub problem: &'a dyn Problem,
    pub change: Change<'a>,
}

impl Altered<'_> {
    /// The original's direct solutions do not hold for it, so none of its parameters is linear.
    pub fn objective(&self, original: &Objective<'_>) -> Objective<'_> {
        Objective {
            problem: self,
            variables: original.variables.iter().map(|variable| Variable { linear: false, ..*variable }).collect(),
        }
    }

    fn apply<D: Real>(&self, residuals: &mut [D]) {
        match self.change {
            Change::Shift(shifts) => residuals.iter_mut().zip(shifts).for_each(|(residual, shift)| *residual += *shift),
            Change::Omit(omitted) => residuals
                .iter_mut()
                .zip(omitted)
                .filter(|(_, omitted)| **omitted)
                .for_each(|(residual, _)| *residual = D::from(0.0)),
        }
    }
}

impl Problem for Altered<'_> {
    fn size(&self) -> usize {
        self.problem.size()
    }

    fn prior_count(&self) -> usize {
        self.problem.prior_count()
    }

    fn evaluate(&self, values: &[f64], out: &mut [f64]) {
        self.problem.evaluate(values, out);
        self.apply(out);
    }

    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]) {
        self.problem.differentiate(values, out);
        self.apply(out);
    }

    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64 {
        self.problem.tie(index, values)
    }

    fn own_fast_paths(&self) -> &dyn FastPaths {
        &NoFastPaths
    }
}
