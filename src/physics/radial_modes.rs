//! The radial acoustic modes of a gas in a nearly spherical cavity, and what shifts and widens them.
//!
//! The first three corrections are those of Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999). The lengths
//! are in [`super::ringing`].
//!
//! ```text
//! boundary layer     Δf/f = −(γ − 1) δ_t/2a       g/f = (γ − 1) δ_t/2a − (γ − 1)(2γ − 1) δ_t²/2a²
//! temperature jump   Δf/f = (γ − 1) l_t/a
//! shell              Δf/f = −(γ⁰ χ P/3)/[1 − (f/f_shell)²]
//! ```

use std::f64::consts::PI;

use super::ringing::GasState;

/// ν of the mode (0,n), for n ≥ 2: the root of tan ν = ν just under (n − 1/2) π.
pub fn eigenvalue(n: usize) -> f64 {
    let pole = (n as f64 - 0.5) * PI;
    (0..30).fold(pole, |root, _| pole - root.recip().atan())
}

/// The gas in a sphere, ringing at one frequency.
pub struct RadialMode {
    pub gas: GasState,
    pub radius: f64,
    pub frequency: f64,
}

impl RadialMode {
    /// Δf/f, as are the next two.
    pub fn boundary_layer_shift(&self) -> f64 {
        -self.gas.excess_ratio() * self.gas.thermal_length(self.frequency) / (2.0 * self.radius)
    }

    pub fn temperature_jump_shift(&self, accommodation: f64) -> f64 {
        self.gas.excess_ratio() * self.gas.jump_length(accommodation) / self.radius
    }

    /// `compliance` is the shell's relative change of volume with pressure, and `breathing` its own radial resonance.
    pub fn shell_shift(&self, compliance: f64, breathing: f64) -> f64 {
        -(1.0 + self.gas.ideal_isochoric.recip()) * compliance * self.gas.pressure
            / 3.0
            / (1.0 - (self.frequency / breathing).powi(2))
    }

    /// g/f.
    pub fn boundary_layer_width(&self) -> f64 {
        let (excess, depth) = (self.gas.excess_ratio(), self.gas.thermal_length(self.frequency) / self.radius);
        excess * depth / 2.0 * (1.0 - (2.0 * excess + 1.0) * depth)
    }
}
