//! The dilute noble gases from first principles.
//!
//! B, η and λ were calculated for Isotherm from published potentials, and are not published tables. Each is a Chebyshev
//! series Σ c_k T_k(x), with x = (2 ln T − ln T_min − ln T_max)/(ln T_max − ln T_min).

use std::collections::HashMap;
use std::sync::LazyLock;

use num_dual::{Dual2_64, Dual64, DualNum};
use serde::Deserialize;

use super::sources::{self, Source};
use crate::physics::Real;
use crate::physics::ringing::Transport;
use crate::physics::virial::Coefficient;

#[derive(Deserialize)]
struct Series {
    #[serde(rename = "T_min")]
    lowest: f64,
    #[serde(rename = "T_max")]
    highest: f64,
    /// In cm³/mol.
    #[serde(rename = "B")]
    second_virial: Vec<f64>,
    /// In µPa s.
    ln_viscosity: Vec<f64>,
    /// In mW/(m K).
    ln_conductivity: Vec<f64>,
}

static SERIES: LazyLock<HashMap<&str, Series>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../assets/fluids/ab-initio.json")).unwrap_or_default());

/// For each of B₂ to B₇, pairs of a coefficient and a power.
static ARGON_VIRIALS: LazyLock<Vec<Vec<[f64; 2]>>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../assets/fluids/argon-virials.json")).unwrap_or_default());

impl Series {
    /// By Clenshaw's recurrence.
    fn sum<D: Real>(&self, coefficients: &[f64], temperature: D) -> D {
        let x = (temperature.ln() * 2.0 - (self.lowest * self.highest).ln()) / (self.highest / self.lowest).ln();
        let recur = |[next, after]: [D; 2], c: &f64| [x * next * 2.0 - after + *c, next];
        let [first, second] = coefficients.iter().rev().fold([D::from(0.0); 2], recur);
        first - x * second
    }

    /// A series runs wild beyond its ends, so there it goes on as a power of T.
    fn exponential(&self, logarithms: &[f64], temperature: f64) -> f64 {
        let inside = temperature.clamp(self.lowest, self.highest);
        let logarithm = self.sum(logarithms, Dual64::new(inside, inside));
        logarithm.re.exp() * (temperature / inside).powf(logarithm.eps)
    }
}

pub struct NobleGas {
    virial_series: &'static str,
    pub virial_source: Source,
    transport_series: &'static str,
    pub transport_source: Source,
    /// Its molar mass over that for which its transport was calculated.
    mass_ratio: f64,
}

impl NobleGas {
    pub fn named(name: &str) -> Option<Self> {
        let plain = |series, source| Self {
            virial_series: series,
            virial_source: source,
            transport_series: series,
            transport_source: source,
            mass_ratio: 1.0,
        };
        Some(match name {
            "helium" => plain("helium-4", sources::HELIUM),
            "helium-3" => plain("helium-3", sources::HELIUM),
            "neon" => plain("neon", sources::NEON),
            // Jäger's potential is nearer to the measured β_a, and Lang's to the measured transport.
            "argon" => Self {
                transport_series: "argon-40-lang",
                transport_source: sources::ARGON_TRANSPORT,
                mass_ratio: 39.948 / 39.962_38,
                ..plain("argon", sources::ARGON)
            },
            "krypton" => plain("krypton", sources::KRYPTON),
            "xenon" => plain("xenon", sources::XENON),
            _ => return None,
        })
    }

    /// `None` outside its range.
    pub fn second_virial(&self, temperature: f64) -> Option<Coefficient<f64>> {
        let series = SERIES.get(self.virial_series).filter(|_| self.virial_source.covers(temperature))?;
        Some((series.sum(&series.second_virial, Dual2_64::new(temperature, temperature, 0.0)) * 1e-6).into())
    }

    /// At zero density. η goes as √M, and λ as 1/√M.
    pub fn transport(&self, temperature: f64) -> Option<Transport> {
        let series = SERIES.get(self.transport_series)?;
        Some(Transport {
            conductivity: 1e-3 * series.exponential(&series.ln_conductivity, temperature) / self.mass_ratio.sqrt(),
            viscosity: 1e-6 * series.exponential(&series.ln_viscosity, temperature) * self.mass_ratio.sqrt(),
        })
    }
}

/// Argon's Bₙ = Σ c (T/1000 K)^k, for `n` from 2 to 7. B₇ lacks the three-body forces. `None` outside its range.
pub fn argon_virial(n: usize, temperature: f64) -> Option<Coefficient<f64>> {
    let terms = ARGON_VIRIALS.get(n.checked_sub(2)?).filter(|_| sources::ARGON_VIRIALS.covers(temperature))?;
    let reduced = Dual2_64::new(temperature, temperature, 0.0) / 1e3;
    let sum: Dual2_64 = terms.iter().map(|[c, k]| reduced.powf(*k) * *c).sum();
    Some((sum * 1e-6f64.powi(n as i32 - 1)).into())
}
