//! The covariance (JᵀJ)⁻¹, from the SVD of the Jacobian with its columns scaled to unit length.

use num_dual::Dual64;

use super::{LinearSystem, Minimum, Objective};

/// Why a fit has no covariance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Degeneracy {
    AtBound(usize),
    NoEffect(usize),
    Inseparable(usize, usize),
}

/// A covariance, kept as its square root: independent displacements of one standard deviation.
/// Errors then propagate as sums of squares, which cannot cancel however strong the correlations.
#[derive(Clone, Debug)]
pub struct Covariance {
    displacements: Vec<Vec<Dual64>>,
}

impl Objective<'_> {
    /// The covariance of the free parameters at `values`, times `scale`.
    pub fn covariance(&self, values: &[f64], scale: f64) -> Result<Covariance, Degeneracy> {
        self.decompose(values, scale, false)
    }

    /// The same at a minimum, which may know already that it has none.
    pub fn covariance_at(&self, minimum: &Minimum, scale: f64) -> Result<Covariance, Degeneracy> {
        match minimum.at_bound.first() {
            Some(&index) => Err(Degeneracy::AtBound(index)),
            None => self.decompose(&minimum.values, scale, minimum.is_degenerate),
        }
    }

    /// Adds to `covariance` what an error `sigma` in the fixed parameter `index` does to it and, through the fit, to the rest.
    pub fn carry(&self, covariance: &mut Covariance, values: &[f64], index: usize, sigma: f64) {
        let free = self.free();
        let mut system =
            LinearSystem::of(self.jacobian(values, &[index]).column(0) * sigma, self.jacobian(values, &free));
        let response = system.solve();
        let rate = |i: usize| {
            free.iter()
                .position(|&other| other == i)
                .map_or(if i == index { sigma } else { 0.0 }, |column| response[column])
        };
        covariance.displacements.push(self.displaced(values, rate));
    }

    fn decompose(&self, values: &[f64], scale: f64, is_degenerate: bool) -> Result<Covariance, Degeneracy> {
        let free = self.free();
        let Some(&first) = free.first() else {
            return Ok(Covariance { displacements: Vec::new() });
        };
        let mut jacobian = self.jacobian(values, &free);
        let mut lengths = Vec::new();
        for (mut column, &index) in jacobian.column_iter_mut().zip(&free) {
            let length = column.normalize_mut();
            if !length.is_normal() || free.len() > self.problem.size() {
                return Err(Degeneracy::NoEffect(index));
            }
            lengths.push(length);
        }
        let svd = jacobian.qr().r().try_svd(false, true, f64::EPSILON, 10_000);
        let Some((singular, Some(directions))) = svd.map(|svd| (svd.singular_values, svd.v_t)) else {
            return Err(Degeneracy::NoEffect(first));
        };
        let (weakest, smallest) = singular.argmin();
        if free.len() > 1 && (is_degenerate || smallest < 1e-13 * singular.max()) {
            let mut order: Vec<usize> = (0..free.len()).collect();
            order.sort_by(|&a, &b| directions[(weakest, b)].abs().total_cmp(&directions[(weakest, a)].abs()));
            return Err(Degeneracy::Inseparable(free[order[0].min(order[1])], free[order[0].max(order[1])]));
        }
        let displacement = |k: usize| {
            let rate = |column: usize| scale.sqrt() * directions[(k, column)] / (singular[k] * lengths[column]);
            self.displaced(values, |index| free.iter().position(|&i| i == index).map_or(0.0, rate))
        };
        Ok(Covariance { displacements: (0..free.len()).map(displacement).collect() })
    }
}

impl Covariance {
    pub fn between(&self, a: usize, b: usize) -> f64 {
        self.displacements.iter().map(|values| values[a].eps * values[b].eps).sum()
    }

    pub fn sigma(&self, index: usize) -> f64 {
        self.propagate(|values| values[index])
    }

    pub fn correlation(&self, a: usize, b: usize) -> f64 {
        (self.between(a, b) / (self.sigma(a) * self.sigma(b))).clamp(-1.0, 1.0)
    }

    /// The standard error of a function of the parameters.
    pub fn propagate(&self, function: impl Fn(&[Dual64]) -> Dual64) -> f64 {
        self.displacements.iter().map(|values| function(values).eps).fold(0.0, f64::hypot)
    }

    /// The standard errors of `count` functions that are computed together.
    pub fn propagate_all(&self, count: usize, functions: impl Fn(&[Dual64]) -> Vec<Dual64>) -> Vec<f64> {
        let mut sigmas = vec![0.0f64; count];
        for values in &self.displacements {
            sigmas.iter_mut().zip(functions(values)).for_each(|(sigma, result)| *sigma = sigma.hypot(result.eps));
        }
        sigmas
    }
}
