//! The radius of a nearly spherical cavity from its TM1n microwave triplets.
//!
//! Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999), Eqs. 10 to 17. Their Eq. 14 is printed upside down.

use std::f64::consts::PI;

const SPEED_OF_LIGHT: f64 = 299_792_458.0;
const MAGNETIC_CONSTANT: f64 = 4e-7 * PI;

/// The modes, with their eigenvalues ν.
pub const MODES: [(&str, f64); 3] = [("TM11", 2.743_707_270), ("TM12", 6.116_764_264), ("TM13", 9.316_615_629)];

#[derive(Clone, Copy, Debug)]
pub struct Triplet {
    pub eigenvalue: f64,
    pub doublet: f64,
    pub singlet: f64,
}

impl Triplet {
    /// The mean of the three, which a deformation leaves unchanged to first order.
    pub fn frequency(self) -> f64 {
        (2.0 * self.doublet + self.singlet) / 3.0
    }

    /// g = f δ/[2a (1 − 2/ν²)], with the penetration length δ = √(ρ_e/(π f μ₀)). It is also the fall in frequency.
    pub fn half_width(self, resistivity: f64) -> f64 {
        let penetration = (resistivity / (PI * self.frequency() * MAGNETIC_CONSTANT)).sqrt();
        let width = |shift: f64| {
            self.frequency() * penetration / (2.0 * self.radius(shift) * (1.0 - 2.0 / self.eigenvalue.powi(2)))
        };
        width(width(0.0))
    }

    /// a = c ν/[2π (f + g)].
    pub fn radius(self, half_width: f64) -> f64 {
        SPEED_OF_LIGHT * self.eigenvalue / (2.0 * PI * (self.frequency() + half_width))
    }

    /// εc₂₀, from (f_singlet − f_doublet)/f = εc₂₀ [−1/2 − 3/(ν² − 2)] · 3/√(20π).
    pub fn deformation(self) -> f64 {
        let sensitivity = (-0.5 - 3.0 / (self.eigenvalue.powi(2) - 2.0)) * 3.0 / (20.0 * PI).sqrt();
        (self.singlet - self.doublet) / self.frequency() / sensitivity
    }
}
