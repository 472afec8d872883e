//! The crossover parametric model, which has the Ising exponents at the critical point and classical ones far from it.
//!
//! Agayan, Anisimov and Sengers, Phys. Rev. E 64, 026125 (2001), in the limit Λ → ∞ with ū → 0. For a symmetric fluid the
//! fields are h₁ = Δμ and h₂ = ΔT, and φ₁ = −∂Φ/∂h₁ is Δρ. With q = r/g:
//!
//! ```text
//! ΔT = g q (1 − b²θ²),   Δμ = l₀ g^βδ q^(3/2) Y^((2βδ − 3)/2Δ) θ (1 − θ²),   q = Y^(1/Δ)/(1 − Y)²
//! Φ = l₀ m₀ g^(2−α) q² [Y^(−α/Δ) w(θ) + (1 − b²θ²)²]
//! ```
//!
//! So l₀, m₀ and g only scale one universal equation. A state is placed in that by θ and by t = ln[Y/(1 − Y)].

use num_dual::{Dual, Dual64, DualNum};

use super::{Real, polynomial};

pub const ALPHA: f64 = 0.110;
pub const GAMMA: f64 = 1.239;
pub const BETA: f64 = (2.0 - ALPHA - GAMMA) / 2.0;
pub const BETA_DELTA: f64 = BETA + GAMMA;
/// Δ.
const CORRECTION: f64 = 0.51;
const B2: f64 = 1.691_047;
/// The coefficients of w in θ², which belong with these exponents and with no others.
const W: [f64; 5] = [-1.0, 1.504_493, -1.321_901, -0.189_833_6, 0.057_533_47];
/// Those of w′/θ.
const W_SLOPE: [f64; 4] = [2.0 * W[1], 4.0 * W[2], 6.0 * W[3], 8.0 * W[4]];
/// The power of Y in Δμ.
const FIELD_POWER: f64 = (2.0 * BETA_DELTA - 3.0) / (2.0 * CORRECTION);

/// What depends on t alone.
#[derive(Clone, Copy)]
struct Distance<D> {
    ln_q: D,
    ln_y: D,
    /// d ln Y/d ln q.
    rate: D,
}

impl<D: Real> Distance<D> {
    fn at(t: D) -> Self {
        let odds = t.exp();
        let ln_rest = -odds.ln_1p();
        let ln_y = t + ln_rest;
        Self {
            ln_q: ln_y / CORRECTION - ln_rest * 2.0,
            ln_y,
            rate: (odds * (2.0 * CORRECTION) + 1.0).recip() * CORRECTION,
        }
    }

    /// q^`of_q` Y^`of_y`.
    fn power(self, of_q: f64, of_y: f64) -> D {
        (self.ln_q * of_q + self.ln_y * of_y).exp()
    }

    /// Δρ/θ and the singular entropy, each over its power of q and Y. They solve dΦ = −φ₁ dh₁ − φ₂ dh₂.
    fn densities(self, square: D) -> [D; 2] {
        let (of_energy, of_field) = (-self.rate * (ALPHA / CORRECTION) + 2.0, self.rate * FIELD_POWER + 1.5);
        let (w, w_slope) = (polynomial(&W, square), polynomial(&W_SLOPE, square));
        let (thermal, field, field_slope) = (-square * B2 + 1.0, (-square + 1.0) * square, -square * 3.0 + 1.0);
        let jacobian = of_field * field * (2.0 * B2) + field_slope * thermal;
        [
            -(of_energy * w * (2.0 * B2) + w_slope * thermal) / jacobian,
            (of_field * field * w_slope - of_energy * w * field_slope) / jacobian,
        ]
    }

    /// Δρ/θ.
    fn width(self, square: D) -> D {
        self.power(0.5, -ALPHA / CORRECTION - FIELD_POWER) * self.densities(square)[0]
    }
}

/// A state of the universal equation, which has l₀ = m₀ = g = 1.
#[derive(Clone, Copy, Debug)]
pub struct State<D> {
    t: D,
    pub theta: D,
}

/// Of the universal equation.
#[derive(Clone, Copy, Debug)]
pub struct Variables<D> {
    pub temperature: D,
    pub density: D,
    pub potential: D,
    /// The Helmholtz energy Φ + Δμ Δρ, and φ₂. Both lack the term in ΔT².
    pub free_energy: D,
    pub entropy: D,
}

/// The root of a smooth, rising function of t that is nearly straight, by Newton's method. It is not below `least`.
fn solve(start: f64, least: f64, function: impl Fn(Dual64) -> Dual64) -> f64 {
    let mut t = start.max(least);
    for _ in 0..60 {
        let at = function(Dual64::new(t, 1.0));
        let step = if at.eps > 0.0 { (at.re / at.eps).clamp(-5.0, 5.0) } else { -0.5 };
        t = (t - step).max((t + least) / 2.0);
        if step.abs() < 1e-7 || step.is_nan() {
            break;
        }
    }
    t
}

/// The t at which `function` is `wanted`, with the derivatives that this carries.
fn lifted<D: Real>(wanted: D, start: f64, function: impl Fn(Dual64) -> Dual64) -> D {
    let t = solve(start, f64::NEG_INFINITY, |t| function(t) - wanted.re());
    let at = function(Dual64::new(t, 1.0));
    (wanted - at.re) / at.eps + t
}

impl<D: Real> State<D> {
    pub fn variables(self) -> Variables<D> {
        let (distance, square) = (Distance::at(self.t), self.theta * self.theta);
        let (density, potential) = (distance.width(square) * self.theta, self.potential());
        Variables {
            temperature: distance.power(1.0, 0.0) * (-square * B2 + 1.0),
            density,
            potential,
            free_energy: distance.power(2.0, -ALPHA / CORRECTION) * polynomial(&W, square) + potential * density,
            entropy: distance.power(1.0, -ALPHA / CORRECTION) * distance.densities(square)[1],
        }
    }

    pub fn potential(self) -> D {
        Distance::at(self.t).power(1.5, FIELD_POWER) * self.theta * (-self.theta * self.theta + 1.0)
    }

    /// The variables with their slopes in t, and with those in θ.
    pub fn with_slopes(self) -> [Variables<Dual<D, f64>>; 2] {
        let dual = |value: D, slope: f64| Dual::new(value, D::from(slope));
        [[1.0, 0.0], [0.0, 1.0]]
            .map(|[along, across]| State { t: dual(self.t, along), theta: dual(self.theta, across) }.variables())
    }

    /// The saturated liquid at a temperature below zero.
    pub fn saturated(temperature: D) -> Self {
        let ln_q = (-temperature / (B2 - 1.0)).ln();
        Self { t: lifted(ln_q, CORRECTION * ln_q.re(), |t| Distance::at(t).ln_q), theta: D::from(1.0) }
    }

    /// The saturated liquid that has a density above zero.
    pub fn saturated_at_density(density: D) -> Self {
        let width = |t: Dual64| Distance::at(t).width(1.0.into()).ln();
        Self { t: lifted(density.ln(), density.re().ln(), width), theta: D::from(1.0) }
    }

    /// `None` in the two-phase region and at the critical point.
    pub fn locate(temperature: D, density: D) -> Option<Self> {
        let plain = State::locate_plainly(temperature.re(), density.re())?;
        // One Newton step from the root carries the derivatives.
        let [along, across] = plain.with_slopes();
        let (heat, mass) = (temperature - along.temperature.re, density - along.density.re);
        let jacobian = along.temperature.eps * across.density.eps - across.temperature.eps * along.density.eps;
        Some(Self {
            t: (heat * across.density.eps - mass * across.temperature.eps) / jacobian + plain.t,
            theta: (mass * along.temperature.eps - heat * along.density.eps) / jacobian + plain.theta,
        })
    }
}

impl State<f64> {
    /// As [`Self::locate`], with no derivatives.
    pub fn locate_plainly(temperature: f64, density: f64) -> Option<Self> {
        let mut least = f64::NEG_INFINITY;
        if temperature < 0.0 {
            least = Self::saturated(temperature).t;
            (density.abs() >= Distance::at(least).width(1.0)).then_some(())?;
        }
        // The q of the critical isotherm at this density is about this.
        let reduced = density.abs() / 2.2;
        let of_density = if reduced < 1.0 { reduced.powf(BETA.recip()) } else { reduced * reduced };
        let start = Some(CORRECTION * (temperature.abs() + of_density).ln()).filter(|start| start.is_finite())?;
        // θ by the density, where the temperature says what θ² is in Δρ/θ.
        fn angle<D: Real>(distance: Distance<D>, q: D, temperature: f64, density: f64) -> D {
            let square = (-q.recip() * temperature + 1.0) / B2;
            distance
                .width(if (0.0..=1.0).contains(&square.re()) { square } else { D::from(square.re().clamp(0.0, 1.0)) })
                .recip()
                * density
        }
        let t = solve(start, least, |t| {
            let distance = Distance::at(t);
            let q = distance.ln_q.exp();
            ((q + (-temperature).max(0.0))
                / (q * angle(distance, q, temperature, density).powi(2) * B2 + temperature.max(0.0)))
            .ln()
        });
        let distance = Distance::at(t);
        Some(Self { t, theta: angle(distance, distance.ln_q.exp(), temperature, density) })
    }
}

/// One fluid's constants.
#[derive(Clone, Copy, Debug)]
pub struct Crossover<D> {
    pub l0: D,
    pub m0: D,
    pub g: D,
}

impl<D: Real> Crossover<D> {
    /// What Δρ and Δμ are in units of. For ΔT that is g.
    pub fn scales(self) -> [D; 2] {
        [self.m0 * self.g.powf(BETA), self.l0 * self.g.powf(BETA_DELTA)]
    }

    pub fn locate(self, delta_t: D, delta_rho: D) -> Option<State<D>> {
        State::locate(delta_t / self.g, delta_rho / self.scales()[0])
    }

    pub fn saturated(self, delta_t: D) -> State<D> {
        State::saturated(delta_t / self.g)
    }
}

#[cfg(test)]
mod tests;
