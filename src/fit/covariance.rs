//! The covariance (JᵀJ)⁻¹, from the SVD of the Jacobian with its columns scaled to unit length.

use nalgebra::DMatrix;
use num_dual::Dual64;

use super::{Minimum, Objective};

/// Why a fit has no covariance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Degeneracy {
    AtBound(usize),
    NoEffect(usize),
    Inseparable(usize, usize),
}

/// A covariance, kept as its square root: independent displacements of one standard deviation.
/// Errors then propagate as sums of squares, which cannot cancel however strong the correlations.
#[derive(Clone, Debug, Default)]
pub struct Covariance {
    displacements: Vec<Vec<Dual64>>,
}

impl Objective<'_> {
    /// The covariance of the free parameters at `values`, times `scale`.
    pub fn covariance(&self, values: &[f64], scale: f64) -> Result<Covariance, Degeneracy> {
        Ok(self.decompose(values, scale, false, false)?.0)
    }

    /// The same at a minimum, which may know already that it has none.
    #[cfg(test)]
    pub fn covariance_at(&self, minimum: &Minimum, scale: f64) -> Result<Covariance, Degeneracy> {
        Ok(self.decompose_at(minimum, scale, false)?.0)
    }

    /// The unscaled covariance at a minimum, and a unit vector for each of its displacements. A change of the residuals by
    /// that vector moves the minimum back by that displacement.
    pub fn response_at(&self, minimum: &Minimum) -> Result<(Covariance, DMatrix<f64>), Degeneracy> {
        self.decompose_at(minimum, 1.0, true)
    }

    /// Adds the displacement that moving the fixed parameter `index` by `shift` causes. The free ones follow at `rates`.
    pub fn carry(&self, covariance: &mut Covariance, values: &[f64], index: usize, shift: f64, rates: &[f64]) {
        let free = self.free();
        let rate = |other: usize| match free.iter().position(|own| *own == other) {
            Some(column) => rates[column] * shift,
            None if other == index => shift,
            None => 0.0,
        };
        covariance.displacements.push(self.displaced(values, rate));
    }

    fn decompose_at(
        &self,
        minimum: &Minimum,
        scale: f64,
        wants_vectors: bool,
    ) -> Result<(Covariance, DMatrix<f64>), Degeneracy> {
        match minimum.at_bound.first() {
            Some(&index) => Err(Degeneracy::AtBound(index)),
            None => self.decompose(&minimum.values, scale, minimum.is_degenerate, wants_vectors),
        }
    }

    fn decompose(
        &self,
        values: &[f64],
        scale: f64,
        is_degenerate: bool,
        wants_vectors: bool,
    ) -> Result<(Covariance, DMatrix<f64>), Degeneracy> {
        let free = self.free();
        let Some(&first) = free.first() else {
            return Ok((Covariance::default(), DMatrix::zeros(self.problem.size(), 0)));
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
        let factors = jacobian.qr();
        let svd = factors.r().try_svd(wants_vectors, true, f64::EPSILON, 10_000);
        let Some((vectors, singular, Some(directions))) = svd.map(|svd| (svd.u, svd.singular_values, svd.v_t)) else {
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
        let vectors = vectors.map_or(DMatrix::zeros(0, 0), |vectors| factors.q() * vectors);
        Ok((Covariance { displacements: (0..free.len()).map(displacement).collect() }, vectors))
    }
}

impl Covariance {
    /// The parameters, with each displacement as their derivatives.
    pub fn displacements(&self) -> impl Iterator<Item = &[Dual64]> {
        self.displacements.iter().map(Vec::as_slice)
    }

    pub fn extend(&mut self, displacements: impl IntoIterator<Item = Vec<Dual64>>) {
        self.displacements.extend(displacements);
    }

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
}
