//! Random sizes for errors, for Monte Carlo.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::matrix::ErrorMatrix;
use super::number::Uncertain;
use super::source::IndependentError;

/// A standard normal deviate, by the Box–Muller transform.
pub fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

/// One trial. An error's size follows from its identity, so every step that meets it sees the same one.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Draws {
    pub seed: u64,
    pub trial: usize,
}

impl Draws {
    /// In standard deviations.
    pub fn size_of(self, error: &IndependentError) -> f64 {
        let mut hasher = DefaultHasher::new();
        (self, error.id()).hash(&mut hasher);
        normal(&mut fastrand::Rng::with_seed(hasher.finish()))
    }

    /// How far they move a number.
    pub fn shift_of(self, number: &Uncertain) -> f64 {
        let matrix = ErrorMatrix::of(&[number]);
        matrix.shifts_of_rows(&Vec::from_iter(matrix.errors().iter().map(|error| self.size_of(error))))[0]
    }
}
