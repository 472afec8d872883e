//! The Helmholtz energy of a reference equation: its residual part αʳ(τ, δ), and the ideal gas's heat capacity.
//!
//! τ = T_r/T and δ = ρ/ρ_r. The forms are reviewed in Span, *Multiparameter Equations of State* (Springer, 2000).

use serde::Deserialize;

use crate::physics::Real;

/// Each term is a row of numbers, in the order in which [`Self::residual`] names them.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Helmholtz {
    power: Vec<[f64; 4]>,
    gaussian: Vec<[f64; 7]>,
    exponential: Vec<[f64; 7]>,
    nonanalytic: Vec<[f64; 8]>,
    gao: Vec<[f64; 8]>,
    cv0_power: Vec<[f64; 2]>,
    cv0_einstein: Vec<[f64; 3]>,
}

impl Helmholtz {
    /// Every power of δ is whole, so this can be differentiated at δ = 0.
    pub fn residual<D: Real>(&self, tau: D, delta: D) -> D {
        let (log_tau, mut sum) = (tau.ln(), D::from(0.0));
        // n δ^d τ^t exp(exponent)
        let mut add =
            |n: f64, d: f64, t: f64, exponent: D| sum += delta.powi(d as i32) * (log_tau * t + exponent).exp() * n;
        for &[n, d, t, l] in &self.power {
            add(n, d, t, if l == 0.0 { D::from(0.0) } else { -delta.powi(l as i32) });
        }
        for &[n, d, t, eta, epsilon, beta, gamma] in &self.gaussian {
            add(n, d, t, -(delta - epsilon).powi(2) * eta - (tau - gamma).powi(2) * beta);
        }
        for &[n, d, t, g, l, h, m] in &self.exponential {
            add(n, d, t, -delta.powi(l as i32) * g - (log_tau * m).exp() * h);
        }
        for &[n, d, t, eta, epsilon, beta, gamma, b] in &self.gao {
            add(n, d, t, (delta - epsilon).powi(2) * eta + ((tau - gamma).powi(2) * beta + b).recip());
        }
        // n Δ^b δ exp(−Cq − D(τ − 1)²), with q = (δ − 1)² and Δ = (1 − τ + A q^(1/2β))² + B q^a.
        for &[n, a, b, beta, big_a, big_b, big_c, big_d] in &self.nonanalytic {
            // Its derivatives have limits at δ = 1, but cannot be evaluated there.
            let q = (delta - 1.0 + if delta.re() == 1.0 { 1e-12 } else { 0.0 }).powi(2);
            let distance = (q.powf(0.5 / beta) * big_a - tau + 1.0).powi(2) + q.powf(a) * big_b;
            sum += distance.powf(b) * delta * (-q * big_c - (tau - 1.0).powi(2) * big_d).exp() * n;
        }
        sum
    }

    /// c_v⁰/R = Σ c (T/K)^t + Σ n x² e^(−x)/(1 + s e^(−x))², with x = θ/T.
    pub fn ideal_isochoric(&self, temperature: f64) -> f64 {
        let powers = self.cv0_power.iter().map(|[c, t]| c * temperature.powf(*t));
        let oscillators = self.cv0_einstein.iter().map(|[n, theta, s]| {
            let x = theta / temperature;
            n * x * x * (-x).exp() / (1.0 + s * (-x).exp()).powi(2)
        });
        powers.chain(oscillators).sum()
    }
}
