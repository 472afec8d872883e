//! The covariance (JᵀJ)⁻¹, from the SVD of the Jacobian with its columns scaled to unit length.

use nalgebra::DVector;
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
#[derive(Clone, Debug, Default)]
pub struct Covariance {
    displacements: Vec<Vec<Dual64>>,
    /// What causes each of the last displacements. The first ones come from the scatter of the points.
    sources: Vec<String>,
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

    /// Adds to `covariance` what one error, which shifts some fixed parameters, does to them and, through
    /// the fit, to the rest. `source` names it.
    pub fn carry(&self, covariance: &mut Covariance, values: &[f64], source: &str, shifts: &[(usize, f64)]) {
        let free = self.free();
        let (shifted, sizes): (Vec<usize>, Vec<f64>) = shifts.iter().copied().unzip();
        let change = self.jacobian(values, &shifted) * DVector::from_vec(sizes);
        let mut system = LinearSystem::of(change, self.jacobian(values, &free));
        let moves: Vec<(usize, f64)> =
            free.iter().copied().zip(system.solve().to_vec()).chain(shifts.to_vec()).collect();
        let rate = |index: usize| moves.iter().find(|(moved, _)| *moved == index).map_or(0.0, |(_, rate)| *rate);
        covariance.displacements.push(self.displaced(values, rate));
        covariance.sources.push(source.to_owned());
    }

    fn decompose(&self, values: &[f64], scale: f64, is_degenerate: bool) -> Result<Covariance, Degeneracy> {
        let free = self.free();
        let Some(&first) = free.first() else {
            return Ok(Covariance::default());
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
        Ok(Covariance { displacements: (0..free.len()).map(displacement).collect(), sources: Vec::new() })
    }
}

impl Covariance {
    /// What causes each displacement; `None` for the scatter of the points.
    pub fn sources(&self) -> impl Iterator<Item = Option<&str>> {
        std::iter::repeat_n(None, self.displacements.len() - self.sources.len())
            .chain(self.sources.iter().map(|source| Some(source.as_str())))
    }

    /// The parameters, with each displacement as their derivatives.
    pub fn displacements(&self) -> impl Iterator<Item = &[Dual64]> {
        self.displacements.iter().map(Vec::as_slice)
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

    /// The standard errors of `count` functions that are computed together.
    pub fn propagate_all(&self, count: usize, functions: impl Fn(&[Dual64]) -> Vec<Dual64>) -> Vec<f64> {
        let mut sigmas = vec![0.0f64; count];
        for values in &self.displacements {
            sigmas.iter_mut().zip(functions(values)).for_each(|(sigma, result)| *sigma = sigma.hypot(result.eps));
        }
        sigmas
    }
}
