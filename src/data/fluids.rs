//! The table of fluids in `assets/fluids.ron`.

use std::sync::LazyLock;

use serde::Deserialize;

#[derive(Debug, Deserialize)]
pub struct Fluid {
    pub name: String,
    aliases: Vec<String>,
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
    #[serde(default)]
    pub is_monatomic: bool,
}

static FLUIDS: LazyLock<Vec<Fluid>> =
    LazyLock::new(|| ron::from_str(include_str!("../../assets/fluids.ron")).unwrap_or_default());

impl Fluid {
    pub fn all() -> &'static [Self] {
        &FLUIDS
    }

    /// Finds a fluid by name or formula, whatever its case, spaces and hyphens.
    pub fn find(name: &str) -> Option<&'static Self> {
        let key = |text: &str| text.to_lowercase().replace([' ', '-', '_'], "").replace('₂', "2");
        let wanted = key(name);
        FLUIDS.iter().find(|fluid| fluid.aliases.iter().chain([&fluid.name]).any(|known| key(known) == wanted))
    }

    /// In kg/mol.
    pub fn molar_mass(&self) -> f64 {
        self.molar_mass * 1e-3
    }

    pub fn critical_pressure(&self) -> f64 {
        self.pc * 1e6
    }

    /// In mol/m³.
    pub fn critical_density(&self) -> f64 {
        self.rho_c / self.molar_mass()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_fluid_has_a_plausible_critical_compressibility_factor() {
        assert_eq!(Fluid::all().len(), 17);
        for fluid in Fluid::all() {
            let ideal = fluid.critical_density() * crate::physics::GAS_CONSTANT * fluid.tc;
            assert!((0.22..0.32).contains(&(fluid.critical_pressure() / ideal)), "{}", fluid.name);
        }
        assert_eq!(Fluid::find("Carbon Dioxide").unwrap().name, Fluid::find("CO₂").unwrap().name);
    }
}
