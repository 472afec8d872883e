//! A gas whose vibrations follow the temperature with one delay τ.
//!
//! Its heat capacities are C − C_vib iωτ/(1 + iωτ) (Trusler, Physical Acoustics and Metrology of Fluids, 1991), and a
//! resonance F = f + ig lies at f₀ √(γ(F)/γ(0)). That is solved as it stands. For ωτ ≪ 1, with Δ = C_vib/C_p:
//!
//! ```text
//! g/f = ½ (γ − 1) Δ ωτ,   Δf/f = ½ (γ − 1) Δ (ωτ)² [1 − Δ (5γ − 1)/4]
//! ```

use super::Real;

/// Heat capacities over R, at zero frequency.
#[derive(Clone, Copy, Debug)]
pub struct RelaxingGas {
    pub isobaric: f64,
    pub isochoric: f64,
    pub vibrational: f64,
}

/// Δf/f and g/f.
pub struct Relaxation<D> {
    pub shift: D,
    pub width: D,
}

impl RelaxingGas {
    /// The real and imaginary parts of γ(F)/γ(0), where `delay` is 2πfτ and `width` is g/f.
    fn stiffening<D: Real>(self, delay: D, width: D) -> [D; 2] {
        // With s = iωτ, each heat capacity over its static value is [1 + s (1 − C_vib/C)]/(1 + s).
        let factor = |whole: f64| {
            let prompt = delay * (1.0 - self.vibrational / whole);
            [-prompt * width + 1.0, prompt]
        };
        let ([a, b], [c, d]) = (factor(self.isobaric), factor(self.isochoric));
        [a * c + b * d, b * c - a * d].map(|part| part / (c * c + d * d))
    }

    /// `delay` is 2πfτ, at the frequency that is measured.
    pub fn relaxation<D: Real>(self, delay: D) -> Relaxation<D> {
        let (mut width, mut modulus) = (D::from(0.0), D::from(1.0));
        for _ in 0..8 {
            let [real, imaginary] = self.stiffening(delay, width);
            modulus = (real * real + imaginary * imaginary).sqrt();
            width = imaginary / (modulus + real);
        }
        Relaxation { shift: -((width * width + 1.0) / modulus).sqrt() + 1.0, width }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    const GAS: RelaxingGas = RelaxingGas { isobaric: 4.46, isochoric: 3.46, vibrational: 0.96 };

    #[test]
    fn a_short_delay_gives_the_usual_formulas() {
        let (ratio, share, delay) = (GAS.isobaric / GAS.isochoric, GAS.vibrational / GAS.isobaric, 0.01);
        let width = 0.5 * (ratio - 1.0) * share * delay;
        let found = GAS.relaxation(delay);
        assert_close(found.width / width, 1.0, 1e-4);
        assert_close(found.shift / (width * delay * (1.0 - share * (5.0 * ratio - 1.0) / 4.0)), 1.0, 1e-4);
        // A travelling wave has a real frequency, and the real part of its speed has another bracket.
        let [real, imaginary] = GAS.stiffening(delay, 0.0);
        let rise = ((real.hypot(imaginary) + real) / 2.0).sqrt() - 1.0;
        assert_close(rise / (width * delay * (1.0 - share * (1.0 + 3.0 * ratio) / 4.0)), 1.0, 1e-4);
    }

    #[test]
    fn a_long_delay_freezes_the_vibrations() {
        let frozen: f64 = (3.5 / 2.5) / (GAS.isobaric / GAS.isochoric);
        assert_close(GAS.relaxation(1e5).shift, 1.0 - frozen.sqrt().recip(), 1e-9);
    }
}
