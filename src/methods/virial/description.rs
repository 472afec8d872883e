//! What the settings say of the gas: its components, their molar masses and their ideal-gas heat capacities.

use crate::data::Fluid;
use crate::engine::Input;
use crate::engine::options::common::FLUID;
use crate::engine::options::{AnySetting, Group, List, Measure, OptionalNumber, Setting, Settings};
use crate::error::{Result, bail, quoted};
use crate::fit::Bounds;
use crate::units::Dimension;

pub const HEAT_CAPACITY: Setting<List> = Setting {
    name: "cp_R",
    label: "Ideal-gas cp⁰/R",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::ANY).list("2.5 for a monatomic gas"),
    help: "The ideal gas's c_p/R, or its coefficients of 1, T, T², … in kelvins. In a mixture, the first component's.",
};

const SECOND_HEAT_CAPACITY: Setting<List> = Setting {
    name: "cp_R_2",
    label: "cp⁰/R of the second gas",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::ANY).list("2.5 for a monatomic gas"),
    help: "The same for a mixture's second component.",
};

const SECOND_MOLAR_MASS: Setting<OptionalNumber> = Setting {
    name: "M_2",
    label: "Molar mass of the second gas",
    group: Group::Gas,
    kind: Measure::new(Dimension::MOLAR_MASS, Bounds::new(1e-4, 2.0)).optional("the fluid's"),
    help: "The molar mass of a mixture's second component. M is then the first's.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&HEAT_CAPACITY, &SECOND_HEAT_CAPACITY, &SECOND_MOLAR_MASS];

#[derive(Clone, Debug)]
pub struct Species {
    /// The fluid table's name if it has one. It is empty for a gas that is not named.
    pub name: String,
    pub molar_mass: Option<f64>,
    /// c_p⁰/R as a polynomial in T; empty if it is not known.
    pub heat_capacity: Vec<f64>,
}

/// The names in `fluid = helium + xenon`.
fn names(settings: &Settings) -> Vec<String> {
    let name =
        |text: &str| Fluid::find(text.trim()).map_or_else(|| text.trim().to_lowercase(), |fluid| fluid.name.clone());
    settings.fluid_name().unwrap_or_default().split('+').map(name).collect()
}

/// One species, or the two of a mixture.
pub fn species(input: &Input) -> Result<Vec<Species>> {
    let (settings, all) = (&input.settings, names(&input.settings));
    if all.len() > 2 || (all.len() == 2 && all.contains(&String::new())) {
        bail!(
            "fluid: a mixture is two names with + between them, not {}",
            quoted(settings.fluid_name().unwrap_or_default())
        );
    }
    if let Some(other) =
        input.parts.iter().find(|part| part.settings.is_set(FLUID.name) && names(&part.settings) != all)
    {
        bail!(
            "{} holds {}, and cannot be fitted together with {}; a mixture takes its pure gases from analyses of their own",
            other.dataset.name,
            names(&other.settings).join(" + "),
            all.join(" + ")
        );
    }
    let given = [(settings.molar_mass(), &HEAT_CAPACITY), (settings.get(&SECOND_MOLAR_MASS)?, &SECOND_HEAT_CAPACITY)];
    let species = |(name, (molar_mass, setting)): (String, (Option<f64>, &Setting<List>))| {
        let (fluid, mut heat_capacity) = (Fluid::find(&name), settings.get(setting)?);
        if heat_capacity.is_empty() && fluid.is_some_and(|fluid| fluid.is_monatomic) {
            heat_capacity.push(2.5);
        }
        if matches!(heat_capacity[..], [constant] if constant <= 1.0) {
            bail!("{}: c_p/R is at least 2.5 for any gas, not {}", setting.name, heat_capacity[0]);
        }
        Ok(Species { name, molar_mass: molar_mass.or(fluid.map(Fluid::molar_mass)), heat_capacity })
    };
    all.into_iter().zip(given).map(species).collect()
}
