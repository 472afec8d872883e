//! What a duct in the wall of a sphere does to a radial mode.
//!
//! Gillis, Lin and Moldover, J. Res. NIST 114, 263 (2009). For a duct of radius b and length ℓ, with time as e^(iωt):
//!
//! ```text
//! (Δf + i g)/f = (i/z) (b²/4a²) y,   y = y₀ tanh(Γℓ) if it is closed, or y₀ if it is very long
//! Γ = ik √([1 + (γ − 1) F_t]/(1 − F_v)),   y₀ = √([1 + (γ − 1) F_t] (1 − F_v))
//! F = 2 J₁(q)/(q J₀(q)),   q = (1 − i) b/δ
//! ```
//!
//! The gas that moves in front of its mouth adds ik 8b/3π to 1/y.

use std::f64::consts::{PI, TAU};

use nalgebra::Complex;

use super::radial_modes::RadialMode;
use super::ringing::GasState;

const I: Complex<f64> = Complex::new(0.0, 1.0);

/// Closed at its far end.
#[derive(Clone, Copy, Debug)]
pub struct Duct {
    pub radius: f64,
    /// `None` if no sound comes back from it.
    pub length: Option<f64>,
}

/// Each is (Δf + i g)/f.
pub struct Perturbation {
    pub first_order: Complex<f64>,
    pub with_end_correction: Complex<f64>,
}

/// F, for a duct whose radius is `ratio` times the penetration length.
fn mean_profile(ratio: f64) -> Complex<f64> {
    let q = Complex::new(ratio, -ratio);
    // J₁/J₀ by Hankel's expansion, or else by its continued fraction.
    let quotient = if ratio > 100.0 {
        -I + 0.5 / q - I / (8.0 * q * q)
    } else {
        (1..=200).rev().fold(Complex::from(0.0), |next, order| (2.0 * f64::from(order) / q - next).inv())
    };
    2.0 * quotient / q
}

/// 1 + (γ − 1) F_t and 1 − F_v.
fn wall_effects(gas: &GasState, radius: f64, frequency: f64) -> [Complex<f64>; 2] {
    let [thermal, viscous] =
        [gas.thermal_length(frequency), gas.viscous_length(frequency)].map(|own| mean_profile(radius / own));
    [1.0 + gas.excess_ratio() * thermal, 1.0 - viscous]
}

/// Γ.
pub fn propagation_constant(gas: &GasState, radius: f64, frequency: f64) -> Complex<f64> {
    let [thermal, viscous] = wall_effects(gas, radius, frequency);
    I * TAU * frequency / gas.properties.sound_speed * (thermal / viscous).sqrt()
}

impl Duct {
    pub fn perturbation(self, mode: &RadialMode, eigenvalue: f64) -> Perturbation {
        let RadialMode { gas, radius, frequency } = *mode;
        let wavenumber = TAU * frequency / gas.properties.sound_speed;
        let [thermal, viscous] = wall_effects(&gas, self.radius, frequency);
        let echo = self.length.map_or(Complex::from(0.0), |length| {
            (-2.0 * length * propagation_constant(&gas, self.radius, frequency)).exp()
        });
        let admittance = (thermal * viscous).sqrt() * (1.0 - echo) / (1.0 + echo);
        let coupling = I * (self.radius / (2.0 * radius)).powi(2) / eigenvalue;
        let mouth = I * wavenumber * 8.0 * self.radius / (3.0 * PI);
        Perturbation {
            first_order: coupling * admittance,
            with_end_correction: coupling * admittance / (1.0 + mouth * admittance),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::physics::radial_modes::eigenvalue;
    use crate::physics::ringing::argon;

    /// The last figure of each line is that of a piston coupled to the sphere's whole multipole series.
    #[test]
    fn long_and_short_ducts_agree_with_a_numerical_solution() {
        let (gas, root) = (argon(), eigenvalue(2));
        let mode = RadialMode { gas, radius: 0.05, frequency: root * gas.properties.sound_speed / (TAU * 0.05) };
        for (length, tolerance, expected) in [
            (2.0, 0.015, [(-0.05, 5.53), (0.16, 5.53), (0.28, 5.52)]),
            (0.05, 0.25, [(1.5, 22.8), (4.9, 21.8), (6.5, 20.9)]),
        ] {
            let [first, corrected, numerical] = expected.map(|(shift, width)| Complex::new(shift, width));
            let found = Duct { radius: 5e-4, length: Some(length) }.perturbation(&mode, root);
            let [found_first, found] = [found.first_order, found.with_end_correction].map(|own| 1e6 * own);
            assert!((found_first - first).norm() < tolerance, "{found_first}");
            assert!((found - corrected).norm() < tolerance, "{found}");
            assert!((found - numerical).norm() < (found - found_first).norm(), "{found}");
        }
    }

    #[test]
    fn the_two_forms_of_the_profile_meet() {
        assert!((mean_profile(100.0) / mean_profile(100.0 + 1e-9) - 1.0).norm() < 1e-7);
        assert!((mean_profile(1e-3) - 1.0).norm() < 1e-6);
    }
}
