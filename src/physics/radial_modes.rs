//! The radial acoustic modes of a gas in a spherical cavity, and what shifts and widens them.
//!
//! These are the corrections that Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999), apply. With the
//! penetration lengths δ_t = √(κ/(π f ρ c_p)) and δ_v = √(η/(π f ρ)):
//!
//! ```text
//! boundary layer     Δf/f = −(γ − 1) δ_t/2a       g/f = (γ − 1) δ_t/2a − (γ − 1)(2γ − 1) δ_t²/2a²
//! bulk dissipation                                g/f = (π f/u)² [4δ_v²/3 + (γ − 1) δ_t²]
//! temperature jump   Δf/f = (γ − 1) l/a,          l = (κ/P) √(π M T/2R) · (2 − h)/h / (c_v/R + 1/2)
//! shell              Δf/f = −(γ⁰ χ P/3)/[1 − (f/f_shell)²]
//! ```

use std::f64::consts::PI;

use super::GAS_CONSTANT;
use super::virial::Isotherm;

/// ν of the mode (0,n), for n ≥ 2: the root of tan ν = ν just under (n − 1/2) π.
pub fn eigenvalue(n: usize) -> f64 {
    let pole = (n as f64 - 0.5) * PI;
    (0..30).fold(pole, |root, _| pole - root.recip().atan())
}

#[derive(Clone, Copy, Debug)]
pub struct Transport {
    pub conductivity: f64,
    pub viscosity: f64,
}

/// The gas in the cavity, ringing at one frequency.
pub struct Ringing {
    pub gas: Isotherm<f64>,
    pub pressure: f64,
    /// Molar.
    pub density: f64,
    pub transport: Transport,
    pub radius: f64,
    pub frequency: f64,
}

impl Ringing {
    /// γ − 1.
    fn excess_ratio(&self) -> f64 {
        let properties = self.gas.properties(self.density);
        properties.isobaric / properties.isochoric - 1.0
    }

    fn thermal_length(&self) -> f64 {
        let heat_capacity = self.density * GAS_CONSTANT * self.gas.properties(self.density).isobaric;
        (self.transport.conductivity / (PI * self.frequency * heat_capacity)).sqrt()
    }

    /// Δf/f, as are the next two.
    pub fn boundary_layer_shift(&self) -> f64 {
        -self.excess_ratio() * self.thermal_length() / (2.0 * self.radius)
    }

    pub fn temperature_jump_shift(&self, accommodation: f64) -> f64 {
        let speed = (PI * self.gas.molar_mass * self.gas.temperature / (2.0 * GAS_CONSTANT)).sqrt();
        let length = self.transport.conductivity / self.pressure * speed * (2.0 - accommodation)
            / accommodation
            / (self.gas.ideal_heat_capacity + 0.5);
        self.excess_ratio() * length / self.radius
    }

    /// `compliance` is the shell's relative change of volume with pressure, and `breathing` its own radial resonance.
    pub fn shell_shift(&self, compliance: f64, breathing: f64) -> f64 {
        -(1.0 + self.gas.ideal_heat_capacity.recip()) * compliance * self.pressure
            / 3.0
            / (1.0 - (self.frequency / breathing).powi(2))
    }

    /// g/f, as is the next.
    pub fn boundary_layer_width(&self) -> f64 {
        let (excess, depth) = (self.excess_ratio(), self.thermal_length() / self.radius);
        excess * depth / 2.0 * (1.0 - (2.0 * excess + 1.0) * depth)
    }

    pub fn bulk_width(&self) -> f64 {
        let viscous = self.transport.viscosity / (PI * self.frequency * self.density * self.gas.molar_mass);
        (PI * self.frequency / self.gas.properties(self.density).sound_speed).powi(2)
            * (4.0 / 3.0 * viscous + self.excess_ratio() * self.thermal_length().powi(2))
    }
}
