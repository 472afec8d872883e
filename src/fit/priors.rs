//! Normal priors about zero, as further residuals after the data's.

use num_dual::Dual64;

use super::equations::{FastPaths, NoFastPaths, Problem};
use super::objective::Objective;
use crate::physics::Real;

#[derive(Clone, Copy, Debug)]
pub struct Prior {
    pub parameter: usize,
    pub width: f64,
    /// The size of the data's residuals, which its own is given too.
    pub noise: f64,
}

/// Fills `out`, which has a place for each of `priors`.
fn prior_residuals<D: Real>(priors: &[Prior], values: &[D], out: &mut [D]) {
    for (prior, out) in priors.iter().zip(out) {
        *out = values[prior.parameter] * (prior.noise / prior.width);
    }
}

pub struct WithPriors<'a> {
    pub data: &'a dyn Problem,
    pub priors: &'a [Prior],
}

impl Problem for WithPriors<'_> {
    fn size(&self) -> usize {
        self.data.size() + self.priors.len()
    }

    fn prior_count(&self) -> usize {
        self.priors.len()
    }

    fn evaluate(&self, values: &[f64], out: &mut [f64]) {
        let (data, priors) = out.split_at_mut(out.len() - self.priors.len());
        self.data.evaluate(values, data);
        prior_residuals(self.priors, values, priors);
    }

    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]) {
        let (data, priors) = out.split_at_mut(out.len() - self.priors.len());
        self.data.differentiate(values, data);
        prior_residuals(self.priors, values, priors);
    }

    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64 {
        self.data.tie(index, values)
    }

    fn own_fast_paths(&self) -> &dyn FastPaths {
        &NoFastPaths
    }
}

impl Objective<'_> {
    /// The residuals that are not priors.
    pub fn points(&self) -> usize {
        self.problem.size() - self.problem.prior_count()
    }

    /// Gauss–Newton steps, each halved until it lowers χ², down to a minimum where the residuals have the size `noise`.
    /// Priors keep it well conditioned, and it takes a bounded time. `None` if the model is undefined at the start.
    pub fn descend(&self, values: &mut Vec<f64>, noise: f64) -> Option<()> {
        const MOST_STEPS: usize = 50;
        /// A hundredth of a standard error, as a fall of χ².
        const SETTLED: f64 = 1e-4;
        let (free, mut chi2) = (self.free(), self.solve_linear(values)?);
        if self.is_linear() {
            return Some(());
        }
        for _ in 0..MOST_STEPS {
            let mut system = self.linearize(values, &free);
            let step = system.solve().to_vec();
            let is_last = chi2 - system.residuals.norm_squared() < SETTLED * noise * noise;
            let trial = |halvings: i32| {
                let mut moved = values.clone();
                for (index, change) in free.iter().zip(&step) {
                    moved[*index] = self.variables[*index].bounds.clamp(moved[*index] + change * 0.5f64.powi(halvings));
                }
                // The linear terms are solved for, so that a step follows the floor of a curved valley.
                let lower = self.solve_linear(&mut moved)?;
                (lower < chi2).then_some((moved, lower))
            };
            let Some(lower) = (0..20).find_map(trial) else { break };
            (*values, chi2) = lower;
            if is_last {
                break;
            }
        }
        Some(())
    }

    /// Whether the residuals are linear in all that is free.
    pub(super) fn is_linear(&self) -> bool {
        self.free() == self.free_linear()
    }

    /// How many parameters the data determine at `values`: the free ones, less the share that priors take.
    pub fn determined(&self, values: &[f64]) -> f64 {
        if self.problem.prior_count() == 0 {
            return self.free().len() as f64;
        }
        let mut system = self.linearize(values, &self.free());
        system.solve();
        system.leverages().rows(0, self.points()).sum()
    }
}
