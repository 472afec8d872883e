//! A problem together with the part that each parameter plays in it.

use nalgebra::{DMatrix, DVector};
use num_dual::Dual64;

use super::{LinearSystem, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Free,
    Fixed,
    /// Computed from the other parameters.
    Derived,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Free => "free",
            Self::Fixed => "fixed",
            Self::Derived => "derived",
        }
    }
}

/// A closed interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub const ANY: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const POSITIVE: Self = Self::new(f64::MIN_POSITIVE, f64::INFINITY);
    pub const NOT_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn clamp(self, value: f64) -> f64 {
        value.clamp(self.low, self.high)
    }
}

/// What the solver knows of a parameter.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub role: Role,
    pub bounds: Bounds,
    /// The residuals are linear in it, or the model can solve for it directly. It has no bounds.
    pub linear: bool,
}

#[derive(Clone)]
pub struct Objective<'a> {
    pub problem: &'a dyn Problem,
    pub variables: Vec<Variable>,
}

impl Objective<'_> {
    /// The same problem with the parameters `indices` in another role.
    pub fn with_role(&self, indices: &[usize], role: Role) -> Self {
        let mut changed = self.clone();
        for &index in indices {
            changed.variables[index].role = role;
        }
        changed
    }

    pub fn free(&self) -> Vec<usize> {
        self.indices(|variable| variable.role == Role::Free)
    }

    pub fn free_linear(&self) -> Vec<usize> {
        self.indices(|variable| variable.role == Role::Free && variable.linear)
    }

    pub fn indices(&self, wanted: impl Fn(&Variable) -> bool) -> Vec<usize> {
        (0..self.variables.len()).filter(|&index| wanted(&self.variables[index])).collect()
    }

    /// Brings the derived parameters up to date.
    pub fn tie(&self, values: &mut [f64]) {
        if self.variables.iter().any(|variable| variable.role == Role::Derived) {
            self.tie_each(values);
        }
    }

    /// The same for many sets of values laid end to end.
    pub(super) fn tie_each(&self, cells: &mut [f64]) {
        let (derived, mut duals) = (self.indices(|variable| variable.role == Role::Derived), Vec::new());
        for values in cells.chunks_mut(self.variables.len()).take_while(|_| !derived.is_empty()) {
            duals.clear();
            duals.extend(values.iter().copied().map(Dual64::from));
            for &index in &derived {
                duals[index] = self.problem.tie(index, &duals);
                values[index] = duals[index].re;
            }
        }
    }

    /// `values` as dual numbers that move at `rate`, with the derived parameters following.
    pub fn displaced(&self, values: &[f64], rate: impl Fn(usize) -> f64) -> Vec<Dual64> {
        let mut duals: Vec<Dual64> = values.iter().enumerate().map(|(i, value)| Dual64::new(*value, rate(i))).collect();
        for (index, variable) in self.variables.iter().enumerate() {
            if variable.role == Role::Derived {
                duals[index] = self.problem.tie(index, &duals);
            }
        }
        duals
    }

    /// The residuals at tied `values`, unless the model is undefined there.
    pub fn residuals(&self, values: &[f64]) -> Option<DVector<f64>> {
        let mut residuals = DVector::zeros(self.problem.size());
        self.problem.evaluate(values, residuals.as_mut_slice());
        residuals.norm_squared().is_finite().then_some(residuals)
    }

    /// The residuals and their exact derivatives in the parameters `columns`.
    pub fn linearize(&self, values: &[f64], columns: &[usize]) -> LinearSystem {
        let mut system = LinearSystem::new(self.problem.size(), columns.len());
        self.linearize_into(values, columns, &mut system);
        system
    }

    pub fn jacobian(&self, values: &[f64], columns: &[usize]) -> DMatrix<f64> {
        self.linearize(values, columns).slopes
    }

    pub(super) fn linearize_into(&self, values: &[f64], columns: &[usize], system: &mut LinearSystem) {
        let mut duals = vec![Dual64::from(0.0); self.problem.size()];
        for (&index, mut column) in columns.iter().zip(system.slopes.column_iter_mut()) {
            self.problem.differentiate(&self.displaced(values, |i| f64::from(i == index)), &mut duals);
            column.as_mut_slice().iter_mut().zip(&duals).for_each(|(slope, dual)| *slope = dual.eps);
        }
        if columns.is_empty() {
            self.problem.evaluate(values, system.residuals.as_mut_slice());
        } else {
            system.residuals.as_mut_slice().iter_mut().zip(&duals).for_each(|(residual, dual)| *residual = dual.re);
        }
    }

    /// Ties `values`, solves for the free linear parameters, and returns χ².
    pub fn solve_linear(&self, values: &mut [f64]) -> Option<f64> {
        let linear = self.free_linear();
        self.solve_linear_in(values, &linear, &mut LinearSystem::new(self.problem.size(), linear.len()))
    }

    pub(super) fn solve_linear_in(
        &self,
        values: &mut [f64],
        linear: &[usize],
        system: &mut LinearSystem,
    ) -> Option<f64> {
        self.tie(values);
        if self.problem.own_fast_paths().solve_directly(values, linear) {
            self.problem.evaluate(values, system.residuals.as_mut_slice());
            return Some(system.residuals.norm_squared()).filter(|chi2| chi2.is_finite());
        }
        if !self.problem.own_fast_paths().linear_system(values, linear, system) {
            self.linearize_into(values, linear, system);
        }
        let step = system.solve();
        if !step.iter().all(|change| change.is_finite()) {
            return None;
        }
        linear.iter().zip(step).for_each(|(&index, change)| values[index] += change);
        Some(system.residuals.norm_squared()).filter(|chi2| chi2.is_finite())
    }
}
