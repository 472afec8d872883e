//! One measured state near the critical point.

use super::Real;

/// Standard uncertainties of the reduced temperature, density and chemical potential.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReducedErrors {
    pub temperature: f64,
    pub density: f64,
    pub potential: f64,
}

/// The density is relative to the critical density that reduced the data.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub temperature: f64,
    pub delta_rho: f64,
    pub delta_mu: f64,
    pub errors: ReducedErrors,
}

impl Observation {
    /// Δρ about a critical density that is 1/`ratio` of the one that reduced the data.
    pub fn recentred<D: Real>(&self, ratio: D) -> D {
        ratio * self.delta_rho + (ratio - 1.0)
    }
}
