//! Refits to many simulated copies of the data, on all cores.
//!
//! A copy is the best fit's own curve with fresh residuals. Each has a generator of its own, so the answer does not
//! depend on how the copies are shared among threads.

use crate::uncertainty::normal;
use rayon::prelude::*;

use super::altered::{Altered, Change};
use super::refine::Refiner;
use super::{Cancel, Objective, Progress};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Noise {
    /// Monte Carlo: normal, with this standard deviation.
    Normal(f64),
    /// The bootstrap: drawn with replacement from the fit's own residuals, each over √(1 − leverage).
    Residuals,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resampling {
    pub noise: Noise,
    pub copies: usize,
    pub seed: u64,
}

impl Objective<'_> {
    /// The parameters of each copy that could be fitted, in order. `None` if cancelled.
    pub fn resample(
        &self,
        best: &[f64],
        plan: Resampling,
        progress: &Progress,
        cancel: &Cancel,
    ) -> Option<Vec<Vec<f64>>> {
        let mut system = self.linearize(best, &self.free());
        let own = system.residuals.clone();
        system.solve();
        let leverages = system.leverages();
        let freed = own
            .iter()
            .zip(&leverages)
            .take(self.points())
            .filter(|(_, leverage)| **leverage < 0.999)
            .map(|(residual, leverage)| residual / (1.0 - leverage).sqrt());
        let pool: Vec<f64> = freed.collect();
        let centre = pool.iter().sum::<f64>() / pool.len() as f64;

        let mut seeder = fastrand::Rng::with_seed(plan.seed);
        let seeds: Vec<u64> = (0..plan.copies).map(|_| seeder.u64(..)).collect();
        let refit = |seed: u64| {
            if cancel.is_requested() {
                return None;
            }
            let mut random = fastrand::Rng::with_seed(seed);
            let mut draw = || match plan.noise {
                Noise::Normal(sigma) => sigma * normal(&mut random),
                Noise::Residuals => random.choice(&pool).map_or(0.0, |residual| residual - centre),
            };
            let shifts: Vec<f64> = own.iter().map(|residual| draw() - residual).collect();
            let (copy, mut values) = (Altered { problem: self.problem, change: Change::Shift(&shifts) }, best.to_vec());
            let chi2 = Refiner::new(&copy.objective(self)).refit(&mut values);
            progress.advance(1);
            chi2.map(|_| values)
        };
        let fits: Vec<Vec<f64>> = seeds.into_par_iter().filter_map(refit).collect();
        (!cancel.is_requested()).then_some(fits)
    }
}
