//! Schofield's Linear Model, the parametric scaled equation of state.
//!
//! Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976), sections 3 and 4:
//!
//! ```text
//! ΔT = r (1 − b²θ²),   Δρ = k r^β θ,   Δμ = a r^(βδ) θ (1 − θ²),   k = [(b² − 1)/x0]^β
//! ```

use super::Real;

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

/// Standard uncertainties of the reduced temperature, density and chemical potential.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReducedErrors {
    pub temperature: f64,
    pub density: f64,
    pub potential: f64,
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
        if delta_t.re() < self.coexistence(delta_rho.re()) || (delta_rho.re() == 0.0 && delta_t.re() == 0.0) {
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
        let w = ((self.delta - 1.0) * gap + theta2 * 2.0) / (self.b2 * theta2 * (self.beta * 2.0 - 1.0) + 1.0);
        let from_temperature = self.beta * w / r * errors.temperature;
        let from_density = (self.delta * gap - w * (-self.b2 * theta2 + 1.0)) / delta_rho * errors.density;
        from_temperature * from_temperature + from_density * from_density
    }
}

pub(super) const NEWTON_STEPS: usize = 100;

/// A start for Newton's method with r ≥ 2ΔT and b²θ² ≤ 1/2, which is never below the root.
/// ΔT is convex and rising in ln r there, so the steps descend to the root without passing it.
pub(super) fn ln_r_above_root(delta_t: f64, ln_m: f64, beta: f64, ln_b2: f64) -> f64 {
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
            ln_r in -14.0..0.0f64, theta in -0.9999..0.9999f64, beta in 0.3..0.4f64, b2 in 1.1..2.4f64,
        ) {
            let model = LinearModel { beta, delta: 4.4, b2, x0: 0.2 };
            let r = ln_r.exp();
            let found = model.locate(r * (1.0 - b2 * theta * theta), model.k() * r.powf(beta) * theta).unwrap();
            prop_assert!((found.r / r - 1.0).abs() < 1e-12);
            prop_assert!((found.theta - theta).abs() < 1e-12);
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
