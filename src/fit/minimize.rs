//! Levenberg–Marquardt with bounds, and an independent check of where it ended.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt, TerminationReason};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use super::{Objective, Role};

/// Why a fit stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Converged,
    IterationLimit,
    /// χ² still slopes down, but no step lowers it: there is a jump in it, or the model ends.
    Stalled,
}

#[derive(Clone, Debug)]
pub struct Minimum {
    pub values: Vec<f64>,
    pub chi2: f64,
    pub stop: Stop,
    /// The free parameters that a bound holds back.
    pub at_bound: Vec<usize>,
    /// Whether it lies where two parameters act alike to first order, so that JᵀJ says nothing of its width.
    pub is_degenerate: bool,
}

impl Minimum {
    /// Whether it converged to a point that the data determine, inside the bounds.
    pub fn is_sound(&self) -> bool {
        self.stop == Stop::Converged && self.at_bound.is_empty() && !self.is_degenerate
    }
}

impl Objective<'_> {
    /// Minimises χ² over the free parameters. `None` if the model is undefined at `start`.
    pub fn minimize(&self, start: &[f64], max_iterations: usize) -> Option<Minimum> {
        let mut values = start.to_vec();
        let mut chi2 = self.solve_linear(&mut values)?;
        let mut at_bound = self.held_by_bounds(&values);
        let mut stop = Stop::Stalled;
        // Each round pins the parameters that press on a bound and frees those that pull away.
        for _ in 0..6 {
            let adjusted = self.with_role(&at_bound, Role::Fixed).free();
            let solver = LevenbergMarquardt::new().with_tol(1e-14).with_patience(max_iterations.max(1));
            let (search, report) = solver.minimize(Search::new(self, &values, &adjusted));
            let before = chi2;
            if let Some(residuals) = self.residuals(&search.values) {
                (values, chi2) = (search.values, residuals.norm_squared());
            }
            at_bound = self.held_by_bounds(&values);
            if self.is_stationary(&values, &self.with_role(&at_bound, Role::Fixed).free()) {
                stop = Stop::Converged;
            } else if report.termination == TerminationReason::LostPatience {
                stop = Stop::IterationLimit;
            } else if chi2 < before {
                continue;
            }
            break;
        }
        // There, Gauss–Newton promises a gain from an endless step, though χ² is level in every parameter.
        let is_level = |index: &usize| at_bound.contains(index) || self.is_stationary(&values, &[*index]);
        let is_degenerate = stop == Stop::Stalled && self.free().iter().all(is_level);
        Some(Minimum {
            stop: if is_degenerate { Stop::Converged } else { stop },
            values,
            chi2,
            at_bound,
            is_degenerate,
        })
    }

    fn held_by_bounds(&self, values: &[f64]) -> Vec<usize> {
        let bounds = |index: usize| self.variables[index].bounds;
        let mut held = self.free();
        held.retain(|&i| values[i] <= bounds(i).low || values[i] >= bounds(i).high);
        held.retain(|&i| {
            let system = self.linearize(values, &[i]);
            (system.slopes.column(0).dot(&system.residuals) > 0.0) == (values[i] <= bounds(i).low)
        });
        held
    }

    /// Whether a Gauss–Newton step in `adjusted` would move them by under a thousandth of a standard
    /// error, or, for data with no noise, move the residuals by no more than rounding does.
    fn is_stationary(&self, values: &[f64], adjusted: &[usize]) -> bool {
        let mut system = self.linearize(values, adjusted);
        let rounding = system.rounding(values, adjusted);
        let before = system.residuals.clone();
        system.solve();
        let scatter = before.norm() / (before.len().saturating_sub(adjusted.len()).max(1) as f64).sqrt();
        (before - system.residuals).norm() <= 1e-3 * scatter + rounding
    }
}

/// The solver's view. It roams freely, and its position is projected into the bounds.
struct Search<'a> {
    objective: &'a Objective<'a>,
    adjusted: &'a [usize],
    position: DVector<f64>,
    values: Vec<f64>,
}

impl<'a> Search<'a> {
    fn new(objective: &'a Objective<'a>, start: &[f64], adjusted: &'a [usize]) -> Self {
        let position = DVector::from_iterator(adjusted.len(), adjusted.iter().map(|&i| start[i]));
        Self { objective, adjusted, position, values: start.to_vec() }
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Search<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, position: &DVector<f64>) {
        self.position.copy_from(position);
        for (&index, value) in self.adjusted.iter().zip(position) {
            self.values[index] = self.objective.variables[index].bounds.clamp(*value);
        }
        self.objective.tie(&mut self.values);
    }

    fn params(&self) -> DVector<f64> {
        self.position.clone()
    }

    /// Where the model is undefined, huge residuals make the solver take a shorter step.
    fn residuals(&self) -> Option<DVector<f64>> {
        let wall = || DVector::from_element(self.objective.problem.size(), 1e140);
        Some(self.objective.residuals(&self.values).unwrap_or_else(wall))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let mut jacobian = self.objective.jacobian(&self.values, self.adjusted);
        for (column, &index) in self.adjusted.iter().enumerate() {
            if self.position[column] != self.values[index] {
                jacobian.column_mut(column).fill(0.0);
            }
        }
        jacobian.iter().all(|slope| slope.is_finite()).then_some(jacobian)
    }
}
