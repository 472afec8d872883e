//! One reference equation of state, and the properties at a given temperature and density.
//!
//! With A_ij = τ^i δ^j ∂^(i+j) αʳ/∂τ^i ∂δ^j, and each equation's own R and M:
//!
//! ```text
//! Z = 1 + A01        c_v/R = c_v⁰/R − A20        B = ∂αʳ/∂δ /ρ_r  and  C = ∂²αʳ/∂δ² /ρ_r², at δ = 0
//! M u²/RT = 1 + 2A01 + A02 + (1 + A01 − A11)²/(c_v/R)
//! ```

use std::sync::OnceLock;

use num_dual::{Dual2, Dual2_64, HyperDual64};
use serde::Deserialize;

use super::helmholtz::Helmholtz;
use super::phases::Ancillaries;
use super::sources::Source;
use crate::physics::virial::Coefficient;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct CriticalPoint {
    pub temperature: f64,
    pub pressure: f64,
    pub density: f64,
}

#[derive(Debug, Deserialize)]
pub struct Equation {
    authors: String,
    citation: String,
    /// Whether it treats a blend as one fluid.
    #[serde(rename = "pseudo_pure")]
    pub is_blend: bool,
    #[serde(rename = "R")]
    pub(super) gas_constant: f64,
    #[serde(rename = "M")]
    pub molar_mass: f64,
    #[serde(rename = "T_r")]
    reducing_temperature: f64,
    #[serde(rename = "rho_r")]
    reducing_density: f64,
    /// As published. The equation's own phases may merge a little off it.
    pub critical: CriticalPoint,
    /// The triple point, where that is known.
    #[serde(rename = "T_min")]
    pub lowest_temperature: f64,
    /// Where its range begins, if that is above the triple point.
    #[serde(rename = "T_low")]
    later_start: Option<f64>,
    #[serde(rename = "T_max")]
    highest_temperature: f64,
    #[serde(rename = "p_max")]
    highest_pressure: f64,
    #[serde(rename = "saturation")]
    pub(super) ancillaries: Ancillaries,
    #[serde(flatten)]
    helmholtz: Helmholtz,
    #[serde(skip)]
    pub(super) top_of_dome: OnceLock<CriticalPoint>,
}

/// In SI, and per mole.
#[derive(Clone, Copy, Debug)]
pub struct State {
    pub density: f64,
    pub pressure: f64,
    pub compressibility: f64,
    pub sound_speed: f64,
    pub isobaric: f64,
    pub isochoric: f64,
}

/// What finding a density or a phase boundary needs.
#[derive(Clone, Copy)]
pub(super) struct Mechanics {
    pub pressure: f64,
    /// ∂P/∂ρ.
    pub stiffness: f64,
    /// The Gibbs energy, less a function of T alone: RT (αʳ + A01 + ln δ).
    pub gibbs: f64,
}

impl Equation {
    pub fn source(&'static self) -> Source {
        Source {
            label: &self.authors,
            citation: &self.citation,
            temperatures: [self.start_of_range(), self.highest_temperature],
            highest_pressure: Some(self.highest_pressure),
            is_nearly_exact: false,
        }
    }

    pub(super) fn start_of_range(&self) -> f64 {
        self.later_start.unwrap_or(self.lowest_temperature)
    }

    /// αʳ with A01 and A02.
    fn along_density(&self, temperature: f64, density: f64) -> Dual2_64 {
        let delta = density / self.reducing_density;
        self.helmholtz.residual((self.reducing_temperature / temperature).into(), Dual2_64::new(delta, delta, 0.0))
    }

    pub(super) fn mechanics(&self, temperature: f64, density: f64) -> Mechanics {
        let (alpha, energy) = (self.along_density(temperature, density), self.gas_constant * temperature);
        Mechanics {
            pressure: density * energy * (1.0 + alpha.v1),
            stiffness: energy * (1.0 + 2.0 * alpha.v1 + alpha.v2),
            gibbs: energy * (alpha.re + alpha.v1 + (density / self.reducing_density).ln()),
        }
    }

    /// As one phase, whether or not that is stable. What does not exist there is NaN.
    pub fn state(&self, temperature: f64, density: f64) -> State {
        let (tau, delta) = (self.reducing_temperature / temperature, density / self.reducing_density);
        let Dual2_64 { v1: a01, v2: a02, .. } = self.along_density(temperature, density);
        let a20 = self.helmholtz.residual(Dual2_64::new(tau, tau, 0.0), delta.into()).v2;
        let crossed = [HyperDual64::new(tau, tau, 0.0, 0.0), HyperDual64::new(delta, 0.0, delta, 0.0)];
        let a11 = self.helmholtz.residual(crossed[0], crossed[1]).eps1eps2;
        let isochoric = self.helmholtz.ideal_isochoric(temperature) - a20;
        let (stiffness, thermal) = (1.0 + 2.0 * a01 + a02, (1.0 + a01 - a11).powi(2));
        let energy = self.gas_constant * temperature;
        State {
            density,
            pressure: density * energy * (1.0 + a01),
            compressibility: 1.0 + a01,
            sound_speed: ((stiffness + thermal / isochoric) * energy / self.molar_mass).sqrt(),
            isobaric: self.gas_constant * (isochoric + thermal / stiffness),
            isochoric: self.gas_constant * isochoric,
        }
    }

    /// c_p⁰/R.
    pub fn ideal_heat_capacity(&self, temperature: f64) -> f64 {
        self.helmholtz.ideal_isochoric(temperature) + 1.0
    }

    /// B and C.
    pub fn virials(&self, temperature: f64) -> [Coefficient<f64>; 2] {
        let tau = Dual2_64::from(self.reducing_temperature) / Dual2_64::new(temperature, temperature, 0.0);
        let density = Dual2::<Dual2_64, f64>::new(0.0.into(), self.reducing_density.recip().into(), 0.0.into());
        let alpha = self.helmholtz.residual(Dual2::from_re(tau), density);
        [alpha.v1, alpha.v2].map(Coefficient::from)
    }
}
