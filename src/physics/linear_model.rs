//! Schofield's Linear Model, the parametric scaled equation of state.
//!
//! Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976), sections 3 and 4:
//!
//! ```text
//! ΔT = r (1 − b²θ²),   Δρ = k r^β θ,   Δμ = a r^(βδ) θ (1 − θ²),   k = [(b² − 1)/x0]^β
//! ```

use super::Real;
use super::observation::ReducedErrors;
use super::scaling::{Potential, Thermal};

/// The constants that place a state in (r, θ). The amplitude `a` only scales Δμ.
#[derive(Clone, Copy, Debug)]
pub struct LinearModel<D> {
    pub beta: D,
    pub delta: D,
    pub b2: D,
    pub x0: D,
}

/// A one-phase state: the distance from the critical point, and the angle, ±1 at coexistence.
#[derive(Clone, Copy, Debug)]
pub struct Polar<D> {
    pub r: D,
    pub theta: D,
}

/// The restricted model's b² = (δ − 3) / [(δ − 1)(1 − 2β)].
pub fn restricted_b2<D: Real>(beta: D, delta: D) -> D {
    (delta - 3.0) / ((delta - 1.0) * (-beta * 2.0 + 1.0))
}

impl<D: Real> LinearModel<D> {
    /// The largest b² for which (r, θ) maps one to one: 1/(1 − 2β).
    pub fn b2_limit(&self) -> f64 {
        1.0 / (1.0 - 2.0 * self.beta.re())
    }

    pub fn is_stable(&self) -> bool {
        self.beta.re() > 0.0 && self.x0.re() > 0.0 && self.b2.re() > 1.0 && self.b2.re() < self.b2_limit()
    }

    pub fn k(&self) -> D {
        ((self.b2 - 1.0) / self.x0).powd(self.beta)
    }

    /// ΔT on the coexistence curve: −x0 |Δρ|^(1/β).
    pub fn coexistence(&self, delta_rho: f64) -> f64 {
        -self.x0.re() * delta_rho.abs().powf(1.0 / self.beta.re())
    }

    /// Solves for (r, θ). There is none in the two-phase region or at the critical point.
    pub fn locate(&self, delta_t: D, delta_rho: D) -> Option<Polar<D>> {
        // Rounding must not push a state on the coexistence curve under it.
        if delta_t.re() < self.coexistence(delta_rho.re()) * (1.0 + 1e-13)
            || (delta_rho.re() == 0.0 && delta_t.re() == 0.0)
        {
            return None;
        }
        let m = delta_rho / self.k();
        let (beta, b2) = (self.beta.re(), self.b2.re());
        let mut ln_r = ln_r_above_root(delta_t.re(), m.re().abs().ln(), beta, b2.ln());
        for _ in 0..NEWTON_STEPS {
            let step = newton_step(ln_r, delta_t.re(), m.re(), beta, b2);
            ln_r -= step;
            if step.abs() < 1e-9 {
                break;
            }
        }
        // One more step from the root, now in D, carries the exact first derivatives.
        let ln_r = -newton_step(D::from(ln_r), delta_t, m, self.beta, self.b2) + ln_r;
        Some(Polar { r: ln_r.exp(), theta: m * (-self.beta * ln_r).exp() })
    }

    /// Δμ/a = r^(βδ) θ (1 − θ²).
    pub fn potential_shape(&self, Polar { r, theta }: Polar<D>) -> D {
        r.powd(self.beta * self.delta) * theta * (-theta * theta + 1.0)
    }

    /// The liquid side of the coexistence curve at ΔT < 0.
    pub fn saturated(&self, delta_t: D) -> Polar<D> {
        Polar { r: -delta_t / (self.b2 - 1.0), theta: D::from(1.0) }
    }

    /// q = 1 − b²θ²(1 − 2β), the Jacobian's factor that stability keeps positive.
    fn q(&self, theta2: D) -> D {
        self.b2 * theta2 * (self.beta * 2.0 - 1.0) + 1.0
    }

    /// Δμ and its slopes (Eqs. 3.16 and 3.17):
    ///
    /// ```text
    /// ∂Δμ/∂Δρ = (a/k) r^γ [1 − 3θ² + b²θ² (2βδ (1 − θ²) + 3θ² − 1)] / q
    /// ∂Δμ/∂ΔT = a β r^(βδ − 1) θ [δ (1 − θ²) − 1 + 3θ²] / q
    /// ```
    pub fn potential(&self, a: D, Polar { r, theta }: Polar<D>) -> Potential<D> {
        let Self { beta, delta, b2, .. } = *self;
        let theta2 = theta * theta;
        let (gap, bend, scale) = (-theta2 + 1.0, -theta2 * 3.0 + 1.0, a * r.powd(beta * delta));
        let slope = scale / self.q(theta2);
        Potential {
            value: scale * theta * gap,
            by_density: slope / (self.k() * r.powd(beta)) * (bend + b2 * theta2 * (beta * delta * gap * 2.0 - bend)),
            by_temperature: slope / r * beta * theta * (delta * gap - bend),
        }
    }

    /// The singular free energy r^(2−α) (f₀ + f₂θ² + f₄θ⁴) and its derivatives (Eqs. 3.14 and 3.18 to 3.22).
    pub fn thermal(&self, a: D, Polar { r, theta }: Polar<D>) -> Thermal<D> {
        let Self { beta, delta, b2, .. } = *self;
        let (alpha, narrow) = (-beta * (delta + 1.0) + 2.0, -beta * 2.0 + 1.0);
        let (half, rest) = (a * self.k() / (alpha * 2.0), -alpha + 1.0);
        let f0 = -half * (delta - 3.0 - b2 * alpha * (delta - 1.0)) / (b2 * b2 * rest * (delta + 1.0));
        let f2 = half * (beta * (delta - 3.0) - b2 * alpha * narrow) / (b2 * rest);
        let f4 = -half * narrow;

        let theta2 = theta * theta;
        let q = self.q(theta2);
        let a1 = rest * q - beta * b2 * theta2 * narrow * 2.0;
        let a2 = (delta + 1.0) * f0 + ((delta - 1.0) * f2 + (delta - 3.0) * f4 * theta2) * theta2;
        let a3 = beta * theta2 * q * 2.0 * ((delta - 1.0) * f2 + (delta - 3.0) * f4 * theta2 * 2.0);
        let power = r.powd(-alpha);
        Thermal {
            free_energy: power * r * r * (f0 + (f2 + f4 * theta2) * theta2),
            entropy: -power * r * beta * a2 / q,
            heat_capacity: -power * beta * (a1 * a2 - a3) / (q * q * q),
        }
    }

    /// The relative variance that errors in T and ρ give to Δμ/a (Eq. 4.36, kept finite at Tc):
    ///
    /// ```text
    /// (σ_T β w / r)² + (σ_ρ (δ − w (1 − b²θ²)) / Δρ)²
    /// w = [(δ − 1)(1 − θ²) + 2θ²] / {[1 − b²θ²(1 − 2β)] (1 − θ²)}
    /// ```
    ///
    /// It is returned times (1 − θ²)², which keeps it finite on the coexistence curve too.
    pub fn damped_relative_variance(&self, Polar { r, theta }: Polar<D>, delta_rho: D, errors: ReducedErrors) -> D {
        let theta2 = theta * theta;
        let gap = -theta2 + 1.0;
        let w = ((self.delta - 1.0) * gap + theta2 * 2.0) / self.q(theta2);
        let from_temperature = self.beta * w / r * errors.temperature;
        let from_density = (self.delta * gap - w * (-self.b2 * theta2 + 1.0)) / delta_rho * errors.density;
        from_temperature * from_temperature + from_density * from_density
    }
}

pub(super) const NEWTON_STEPS: usize = 100;

/// A start for Newton's method with r ≥ 2ΔT and b²θ² ≤ 1/2, which is never below the root.
/// ΔT is convex and rising in ln r there, so the steps descend to the root without passing it.
fn ln_r_above_root(delta_t: f64, ln_m: f64, beta: f64, ln_b2: f64) -> f64 {
    ((std::f64::consts::LN_2 + ln_b2 + 2.0 * ln_m) / (2.0 * beta)).max((2.0 * delta_t.max(0.0)).ln())
}

/// Newton's step in ln r for r (1 − b²θ²) = ΔT, where θ = m r^(−β) and m = Δρ/k.
fn newton_step<D: Real>(ln_r: D, delta_t: D, m: D, beta: D, b2: D) -> D {
    let bent = b2 * m * m * (-beta * ln_r * 2.0).exp();
    (-bent + 1.0 - delta_t * (-ln_r).exp()) / (bent * (beta * 2.0 - 1.0) + 1.0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn locating_inverts_the_parametric_equations(
            ln_r in -14.0..0.0f64, any_theta in -1.0..1.0f64, beta in 0.3..0.4f64, b2 in 1.1..2.4f64,
        ) {
            let model = LinearModel { beta, delta: 4.4, b2, x0: 0.2 };
            let r = ln_r.exp();
            let on_isotherm = b2.sqrt().recip();
            // Anywhere, on the critical isochore, on the critical isotherm, and at the phase boundary.
            for theta in [any_theta, 0.0, on_isotherm, -on_isotherm, 1.0, -1.0] {
                let delta_t = if theta.abs() == on_isotherm { 0.0 } else { r * (1.0 - b2 * theta * theta) };
                let found = model.locate(delta_t, model.k() * r.powf(beta) * theta).unwrap();
                prop_assert!((found.r / r - 1.0).abs() < 1e-12);
                prop_assert!((found.theta - theta).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn there_is_no_state_under_the_coexistence_curve() {
        let model = LinearModel { beta: 0.35, delta: 4.46, b2: 1.4, x0: 0.186 };
        let edge = -0.186 * 0.2f64.powf(1.0 / 0.35);
        assert!(model.locate(edge * 1.0001, 0.2).is_none());
        assert!(model.locate(edge * 0.9999, 0.2).unwrap().theta > 0.999);
        assert!((model.locate(0.01, 0.0).unwrap().r - 0.01).abs() < 1e-16);
    }
}
