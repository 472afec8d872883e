//! What the settings say of the gas: its components, their molar masses and their ideal-gas heat capacities.

use crate::data::columns;
use crate::engine::Condition;
use crate::engine::options::common::FLUID;
use crate::engine::options::{AnySetting, Group, List, Measure, OptionalNumber, Setting, Settings};
use crate::engine::reference::held;
use crate::engine::{Input, SelectedRows};
use crate::error::{Error, Result, bail, quoted};
use crate::fit::Bounds;
use crate::fluids::{Fluid, Substance};
use crate::physics::virial_functions::Function;
use crate::report::Warning;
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

pub const SETTINGS: &[&dyn AnySetting] = &[
    &HEAT_CAPACITY,
    &SECOND_HEAT_CAPACITY,
    &SECOND_MOLAR_MASS,
    &held::HEAT_CAPACITY.switch,
    &held::HEAT_CAPACITY.offset,
];

pub const CONDITION: Condition = Condition {
    settings: &[&SECOND_HEAT_CAPACITY, &SECOND_MOLAR_MASS],
    holds: |now| now.is_mixture() || now.settings.fluid_name().is_none(),
};

#[derive(Clone, Debug)]
pub struct Species {
    /// The fluid table's name if it has one. It is empty for a gas that is not named.
    pub name: String,
    pub molar_mass: Option<f64>,
    /// c_p⁰/R.
    pub heat_capacity: Option<Function<f64>>,
    /// What taking that from the reference calls for.
    pub warnings: Vec<Warning>,
}

impl Species {
    /// Takes c_p⁰ from the reference, for the gas in place `component`.
    pub fn hold_heat_capacity(&mut self, input: &Input, component: usize) -> Result<()> {
        let temperatures = input.gather(|part| part.positive_numbers(&columns::T))?;
        let held = held::HEAT_CAPACITY.of_component(&input.settings, component, &temperatures)?;
        self.warnings.clone_from(&held.warnings);
        self.heat_capacity = Some(Function::Known(held));
        Ok(())
    }

    /// NaN if it is not known.
    pub fn heat_capacity_at(&self, temperature: f64) -> f64 {
        self.heat_capacity.as_ref().map_or(f64::NAN, |own| own.value(temperature))
    }
}

/// Those of a mixture's two gases.
pub fn molar_masses(species: &[Species]) -> Option<[Option<f64>; 2]> {
    if let [first, second] = species { Some([first.molar_mass, second.molar_mass]) } else { None }
}

/// The mole fraction x₁ that a part's settings state.
pub fn stated_fraction(part: &SelectedRows, species: &[Species]) -> Result<Option<f64>> {
    let lack = || {
        Error::input("a mass fraction needs two gases with their molar masses: name them, or set M and M_2")
            .at(&part.dataset.name)
    };
    let masses = molar_masses(species).unwrap_or_default();
    part.settings.first_fraction().map(|fraction| fraction.by_moles(masses).ok_or_else(lack)).transpose()
}

/// The names in `fluid = helium + xenon`.
fn names(settings: &Settings) -> Vec<String> {
    let name = |own: &Substance| own.fluid().map_or_else(|| own.name.to_lowercase(), |fluid| fluid.name.clone());
    let names: Vec<String> = settings.composition().components.iter().map(name).collect();
    if names.is_empty() { vec![String::new()] } else { names }
}

/// One species, or the two of a mixture.
pub fn species(input: &Input) -> Result<Vec<Species>> {
    let (settings, all) = (&input.settings, names(&input.settings));
    if all.len() > 2 || (all.len() == 2 && all.contains(&String::new())) {
        bail!(
            "fluid: here a mixture is two names with + between them, not {}",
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
    let given =
        [(settings.given_molar_mass(), &HEAT_CAPACITY), (settings.get(&SECOND_MOLAR_MASS)?, &SECOND_HEAT_CAPACITY)];
    let mut species = Vec::new();
    for (index, (name, (molar_mass, setting))) in all.into_iter().zip(given).enumerate() {
        let (substance, mut terms) = (settings.composition().components.get(index), settings.get(setting)?);
        if terms.is_empty() && substance.and_then(Substance::fluid).is_some_and(Fluid::is_monatomic) {
            terms.push(2.5);
        }
        if matches!(terms[..], [constant] if constant <= 1.0) {
            bail!("{}: c_p/R is at least 2.5 for any gas, not {}", setting.name, terms[0]);
        }
        let mut own = Species {
            name,
            molar_mass: molar_mass.or(substance.and_then(Substance::molar_mass)),
            heat_capacity: (!terms.is_empty()).then_some(Function::Power(terms)),
            warnings: Vec::new(),
        };
        if held::HEAT_CAPACITY.is_on(settings)? {
            own.hold_heat_capacity(input, index).map_err(|error| error.at(held::HEAT_CAPACITY.switch.name))?;
        }
        species.push(own);
    }
    Ok(species)
}
