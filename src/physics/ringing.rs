//! A gas that rings in a cavity of any shape: the lengths over which heat and momentum diffuse, and its own losses.
//!
//! ```text
//! δ_t = √(κ/(π f ρ c_p)),   δ_v = √(η/(π f ρ))
//! bulk dissipation   g/f = (π f/u)² [4δ_v²/3 + (γ − 1) δ_t²]
//! temperature jump   l_t = (κ/P) √(π M T/2R) · (2 − h)/h / (c_v/R + 1/2)
//! velocity slip      l_v = (η/P) √(π R T/2M)
//! ```

use std::f64::consts::PI;

use super::GAS_CONSTANT;
use super::virial::Properties;

#[derive(Clone, Copy, Debug)]
pub struct Transport {
    pub conductivity: f64,
    pub viscosity: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct GasState {
    pub temperature: f64,
    pub pressure: f64,
    /// Molar.
    pub density: f64,
    pub molar_mass: f64,
    /// c_v⁰/R.
    pub ideal_isochoric: f64,
    pub properties: Properties<f64>,
    pub transport: Transport,
}

impl GasState {
    /// γ − 1.
    pub fn excess_ratio(&self) -> f64 {
        self.properties.isobaric / self.properties.isochoric - 1.0
    }

    /// δ_t.
    pub fn thermal_length(&self, frequency: f64) -> f64 {
        let heat_capacity = self.density * GAS_CONSTANT * self.properties.isobaric;
        (self.transport.conductivity / (PI * frequency * heat_capacity)).sqrt()
    }

    /// δ_v.
    pub fn viscous_length(&self, frequency: f64) -> f64 {
        (self.transport.viscosity / (PI * frequency * self.density * self.molar_mass)).sqrt()
    }

    /// l_t, where `accommodation` is h.
    pub fn jump_length(&self, accommodation: f64) -> f64 {
        let slowness = (PI * self.molar_mass * self.temperature / (2.0 * GAS_CONSTANT)).sqrt();
        self.transport.conductivity / self.pressure * slowness * (2.0 - accommodation)
            / accommodation
            / (self.ideal_isochoric + 0.5)
    }

    /// l_v.
    pub fn slip_length(&self) -> f64 {
        self.transport.viscosity / self.pressure
            * (PI * GAS_CONSTANT * self.temperature / (2.0 * self.molar_mass)).sqrt()
    }

    /// g/f.
    pub fn bulk_width(&self, frequency: f64) -> f64 {
        let squares = 4.0 / 3.0 * self.viscous_length(frequency).powi(2)
            + self.excess_ratio() * self.thermal_length(frequency).powi(2);
        (PI * frequency / self.properties.sound_speed).powi(2) * squares
    }
}

/// At 273.16 K and 100 kPa, as an ideal gas.
#[cfg(test)]
pub fn argon() -> GasState {
    let (temperature, pressure, molar_mass) = (273.16, 1e5, 0.039_948);
    let energy = GAS_CONSTANT * temperature;
    GasState {
        temperature,
        pressure,
        density: pressure / energy,
        molar_mass,
        ideal_isochoric: 1.5,
        properties: Properties { sound_speed: (5.0 / 3.0 * energy / molar_mass).sqrt(), isochoric: 1.5, isobaric: 2.5 },
        transport: Transport { conductivity: 0.016_42, viscosity: 20.98e-6 },
    }
}
