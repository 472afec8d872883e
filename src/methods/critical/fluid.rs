//! A fluid near its critical point, as a fit describes it and hands it on.

use std::sync::Arc;

use num_dual::Dual64;

use crate::engine::{Product, Varied};
use crate::physics::Real;
use crate::physics::observation::Observation;
use crate::physics::scaling::ScaledEquation;
use crate::units::Unit;

/// The methods that hand on a [`FittedFluid`] of pure power laws.
pub const FITS: &[&str] = &["linear-model", "nbs", "linear-model-pressure", "density-profile"];

#[derive(Clone, Copy)]
pub struct CriticalFluid<D> {
    pub equation: ScaledEquation<D>,
    pub temperature: D,
    pub density: D,
    /// NaN if it is not known.
    pub pressure: D,
}

impl<D: Real> CriticalFluid<D> {
    /// ΔT and Δρ.
    pub fn reduce(&self, temperature: f64, density: f64) -> [D; 2] {
        [(-self.temperature + temperature) / self.temperature, (-self.density + density) / self.density]
    }

    /// The same for an observation whose Δρ was reduced with the density `reducing`.
    pub fn place(&self, point: &Observation, reducing: f64) -> [D; 2] {
        [(-self.temperature + point.temperature) / self.temperature, point.recentred(self.density.recip() * reducing)]
    }
}

#[derive(Clone)]
pub struct Units {
    pub temperature: Unit,
    /// That of a pure number where ρc is not known.
    pub density: Unit,
}

/// A measured h = |Δμ|/|Δρ|^δ, with its standard uncertainty.
#[derive(Clone, Copy)]
pub struct ScaledPoint {
    /// (x + x0)/x0.
    pub scaled_temperature: f64,
    pub value: f64,
    pub sigma: f64,
}

#[derive(Clone)]
pub struct FittedFluid {
    pub fluid: Varied<CriticalFluid<Dual64>>,
    pub units: Units,
    /// Empty unless the fit was to Δμ.
    pub points: Vec<ScaledPoint>,
}

impl FittedFluid {
    pub fn into_product(self) -> Option<Product> {
        Some(Arc::new(self))
    }
}

pub const OUT_OF_RANGE: &str = "outside |ΔT| < 0.03 and |Δρ| < 0.25, where the scaled equations hold";

pub fn is_in_range([delta_t, delta_rho]: [f64; 2]) -> bool {
    delta_t.abs() < 0.03 && delta_rho.abs() < 0.25
}
