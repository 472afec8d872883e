//! The constants that the scaled equations start from, for 17 fluids.

use std::sync::LazyLock;

use serde::Deserialize;

#[derive(Debug, Deserialize)]
pub struct CriticalConstants {
    pub name: String,
    molar_mass: f64,
    pc: f64,
    rho_c: f64,
    pub tc: f64,
    #[serde(default)]
    pub x0: Option<f64>,
    /// The Linear Model's amplitude.
    #[serde(default)]
    pub a: Option<f64>,
    #[serde(default)]
    pub is_rough: bool,
}

static TABLE: LazyLock<Vec<CriticalConstants>> =
    LazyLock::new(|| ron::from_str(include_str!("../../assets/fluids/critical-constants.ron")).unwrap_or_default());

impl CriticalConstants {
    pub fn all() -> &'static [Self] {
        &TABLE
    }

    /// In kg/mol.
    pub(super) fn molar_mass(&self) -> f64 {
        self.molar_mass * 1e-3
    }

    pub fn pressure(&self) -> f64 {
        self.pc * 1e6
    }

    /// In mol/m³.
    pub fn density(&self) -> f64 {
        self.rho_c / self.molar_mass()
    }
}
