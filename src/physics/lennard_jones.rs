//! The second virial coefficient of the Lennard-Jones 12-6 gas, with quantum corrections.
//!
//! Sullivan, dissertation, University of Michigan, 1966, chapter VII. With T* = kT/ε,
//! Λ = h/(σ √(mε)) and b₀ = 2π N_A σ³/3:
//!
//! ```text
//! B/b₀ = B_cl + Λ² B_I + Λ⁴ B_II ∓ Λ³ B_0                       (minus for bosons)
//! B_cl = −Σ 2^(j+1/2)/(4 j!) · Γ((2j−1)/4) · T*^(−(2j+1)/4)
//! B_I  =  Σ (36j − 11)/(768π²) · 2^(j+13/6)/j! · Γ((6j−1)/12) · T*^(−(6j+13)/12)
//! B_II = −Σ (3024j² + 4728j + 767)/(491520π⁴) · 2^(j+23/6)/j! · Γ((6j+1)/12) · T*^(−(6j+23)/12)
//! B_0  =  3/(32 π^(5/2)) · T*^(−3/2)
//! ```

use std::f64::consts::PI;
use std::sync::LazyLock;

use statrs::function::factorial::factorial;
use statrs::function::gamma::gamma;

use super::{AVOGADRO, GAS_CONSTANT, PLANCK, Real, polynomial};

/// Down to this T*, the terms kept sum the series to double precision.
pub const LOWEST_REDUCED_TEMPERATURE: f64 = 0.2;
const TERMS: u64 = 90;

/// The coefficients of B_cl, B_I and B_II, as polynomials in T*^(−1/2).
static SERIES: LazyLock<[Vec<f64>; 3]> = LazyLock::new(|| {
    let series = |term: fn(f64) -> f64| (0..TERMS).map(|j| term(j as f64) / factorial(j)).collect();
    [
        series(|j| -(j + 0.5).exp2() / 4.0 * gamma((2.0 * j - 1.0) / 4.0)),
        series(|j| (36.0 * j - 11.0) / (768.0 * PI.powi(2)) * (j + 13.0 / 6.0).exp2() * gamma((6.0 * j - 1.0) / 12.0)),
        series(|j| {
            -(3024.0 * j * j + 4728.0 * j + 767.0) / (491_520.0 * PI.powi(4))
                * (j + 23.0 / 6.0).exp2()
                * gamma((6.0 * j + 1.0) / 12.0)
        }),
    ]
});

/// B_cl, B_I, B_II and B_0 at T*.
fn reduced_terms<D: Real>(reduced_temperature: D) -> [D; 4] {
    let root = reduced_temperature.sqrt().recip();
    let sum = |index: usize, power: f64| polynomial(&SERIES[index], root) * reduced_temperature.powf(-power);
    [sum(0, 0.25), sum(1, 13.0 / 12.0), sum(2, 23.0 / 12.0), root.powi(3) * (3.0 / (32.0 * PI.powf(2.5)))]
}

#[derive(Clone, Copy)]
pub struct Quantum {
    pub molar_mass: f64,
    pub is_fermion: bool,
}

#[derive(Clone, Copy)]
pub struct LennardJones<D> {
    pub sigma: D,
    /// ε/k.
    pub depth: D,
    /// `None` for the classical gas.
    pub quantum: Option<Quantum>,
}

impl<D: Real> LennardJones<D> {
    /// b₀.
    pub fn covolume(&self) -> D {
        self.sigma.powi(3) * (2.0 * PI * AVOGADRO / 3.0)
    }

    /// Λ, or zero for the classical gas.
    pub fn de_boer(&self) -> D {
        let lambda = |quantum: Quantum| {
            (self.sigma * (self.depth * (quantum.molar_mass * GAS_CONSTANT)).sqrt()).recip() * (PLANCK * AVOGADRO)
        };
        self.quantum.map_or(D::from(0.0), lambda)
    }

    /// The classical part of B, its two corrections, and the ideal quantum gas's part.
    pub fn contributions(&self, temperature: f64) -> [D; 4] {
        let [classical, first, second, ideal] = reduced_terms(self.depth.recip() * temperature);
        let (lambda, sign) =
            (self.de_boer(), if self.quantum.is_some_and(|quantum| quantum.is_fermion) { 1.0 } else { -1.0 });
        [classical, first * lambda.powi(2), second * lambda.powi(4), ideal * lambda.powi(3) * sign]
            .map(|term| term * self.covolume())
    }

    /// NaN below the reach of the series.
    pub fn second_virial(&self, temperature: f64) -> D {
        let is_summable = temperature >= LOWEST_REDUCED_TEMPERATURE * self.depth.re();
        if is_summable { self.contributions(temperature).into_iter().sum() } else { D::from(f64::NAN) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_terms_match_the_dissertation() {
        // Its Tables 8 and 9, each to one unit in the last digit.
        for (reduced, printed) in [
            (7.1576, ["0.3828", "0.01442", "-0.0001947", "0.0002799"]),
            (8.1801, ["0.4190", "0.01208", "-0.0001392", "0.0002291"]),
            (10.2252, ["0.4647", "0.009055", "-0.0000804", "0.0001639"]),
            (12.2702, ["0.4910", "0.007191", "-0.0000519", "0.0001247"]),
            (2.0103, ["-0.6193", "0.09907", "-0.007025", "0.001880"]),
            (2.2975, ["-0.4211", "0.07845", "-0.004612", "0.001539"]),
            (2.8719, ["-0.1583", "0.05422", "-0.002347", "0.001101"]),
            (3.4463, ["0.0067", "0.04076", "-0.001382", "0.0008377"]),
        ] {
            for (term, printed) in reduced_terms(reduced).into_iter().zip(printed) {
                let decimals = printed.split_once('.').unwrap().1.len() as i32;
                assert_close(term, printed.parse().unwrap(), 10f64.powi(-decimals));
            }
        }
    }

    #[test]
    fn the_classical_series_is_the_mayer_integral() {
        for reduced in [LOWEST_REDUCED_TEMPERATURE, 1.0, 3.4179, 50.0] {
            // −3 ∫ (e^(−u/kT) − 1) r² dr by the midpoint rule, and the r⁻⁶ tail beyond 40 σ.
            let mayer = |r: f64| (-4.0 * (r.powi(-12) - r.powi(-6)) / reduced).exp_m1() * r * r;
            let integral: f64 = (0..400_000).map(|step| mayer((f64::from(step) + 0.5) * 1e-4) * 1e-4).sum();
            let expected = -3.0 * integral - 4.0 / (reduced * 40f64.powi(3));
            assert_close(reduced_terms(reduced)[0], expected, 1e-7 * expected.abs().max(1.0));
        }
    }
}
