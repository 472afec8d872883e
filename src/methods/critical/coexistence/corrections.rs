//! The terms that the series has beyond the power law, whose β is then the Ising class's.
//!
//! ```text
//! ρ/ρc = 1 + c t + d₁ t^(1−α) + d₂ t^(1−α+Δ) + d₃ t² + d₄ t^2β ± (B t^β + Σ wⱼ t^(β+jΔ)),   j = 1 to 4
//! ```
//!
//! The wⱼ are Wegner's corrections (Phys. Rev. B 5, 4529 (1972)), and d₄ is that of complete scaling (Kim, Fisher and
//! Orkoulas, Phys. Rev. E 67, 061506 (2003)).

use crate::methods::critical::constants::{CORRECTION_EXPONENT, ISING};
use crate::physics::{Real, polynomial};

/// Tc, β, ρc, B and c. Then come the wⱼ, and the dⱼ.
pub const SHOWN: usize = 5;
pub const COUNT: usize = SHOWN + 8;

/// The terms beyond the power law's.
#[derive(Clone, Copy)]
pub struct Corrections<D> {
    width: [D; 4],
    diameter: [D; 4],
}

impl<D: Real> Corrections<D> {
    /// `None` unless `values` are the series'.
    pub fn of(values: &[D]) -> Option<Self> {
        let (width, diameter) = values.get(SHOWN..COUNT)?.split_first_chunk()?;
        Some(Self { width: *width, diameter: *diameter.first_chunk()? })
    }

    /// Σ wⱼ t^jΔ.
    pub fn of_width(&self, t: D) -> D {
        let step = t.powf(CORRECTION_EXPONENT);
        step * polynomial(&self.width, step)
    }

    pub fn of_diameter(&self, t: D) -> D {
        let energy = ISING.beta * (ISING.delta + 1.0) - 1.0;
        let powers = [energy, energy + CORRECTION_EXPONENT, 2.0, 2.0 * ISING.beta];
        self.diameter.iter().zip(powers).map(|(term, power)| *term * t.powf(power)).sum()
    }
}
