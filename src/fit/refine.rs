//! Refitting from a start that is near the minimum already, as profiles and resampling do thousands of times.

use super::{LinearSystem, Objective, Stop};

/// A Gauss–Newton step that promises less than this share of χ² is the last. What it leaves is far smaller still.
const SETTLED: f64 = 1e-7;

/// The buffers of one thread's refits.
pub struct Refiner<'a> {
    objective: &'a Objective<'a>,
    free: Vec<usize>,
    system: LinearSystem,
    /// Whether the residuals are linear in all that is free, so that one step is enough.
    is_linear: bool,
}

impl<'a> Refiner<'a> {
    pub fn new(objective: &'a Objective<'a>) -> Self {
        let free = objective.free();
        Self {
            objective,
            system: LinearSystem::new(objective.problem.size(), free.len()),
            is_linear: objective.is_linear(),
            free,
        }
    }

    /// Moves the free `values` to the minimum, and returns χ². The full solver takes over if plain steps do not get there.
    pub fn refit(&mut self, values: &mut [f64]) -> Option<f64> {
        if self.is_linear {
            return self.objective.solve_linear_in(values, &self.free, &mut self.system);
        }
        let start = values.to_vec();
        self.gauss_newton(values).or_else(|| {
            let minimum =
                self.objective.minimize(&start, 200).filter(|minimum| minimum.stop != Stop::IterationLimit)?;
            values.copy_from_slice(&minimum.values);
            Some(minimum.chi2)
        })
    }

    fn gauss_newton(&mut self, values: &mut [f64]) -> Option<f64> {
        let mut highest = f64::INFINITY;
        for round in 0..12 {
            self.objective.tie(values);
            self.objective.linearize_into(values, &self.free, &mut self.system);
            let chi2 = self.system.residuals.norm_squared();
            // In a curved valley the first step may overshoot, and the second return.
            if chi2.is_nan() || chi2 > highest {
                return None;
            }
            highest = if round == 0 { f64::MAX } else { chi2 };
            self.free.iter().zip(self.system.solve()).for_each(|(&index, step)| values[index] += step);
            if !self.free.iter().all(|&index| self.objective.variables[index].bounds.contains(values[index])) {
                return None;
            }
            let promised = self.system.residuals.norm_squared();
            if chi2 - promised <= SETTLED * chi2 {
                self.objective.tie(values);
                return Some(promised);
            }
        }
        None
    }
}
