//! Properties that the user asks to hold at the reference. Nothing else lets the reference into a fit.

use crate::engine::Input;
use crate::engine::choices::Treatment;
use std::sync::Arc;

use crate::engine::input::statistics::distinct;
use crate::engine::options::{Flag, Group, List, Measure, Setting, Settings};
use crate::error::{Error, Result, bail, listed, quoted};
use crate::fit::Bounds;
use crate::fluids::{Fluid, Property, Source, Sourced};
use crate::physics::virial::Coefficient;
use crate::physics::virial_functions::KnownFunction;
use crate::report::Warning;
use crate::units::Dimension;

/// The two settings by which one property is held.
pub struct Hold {
    property: Property,
    pub switch: Setting<Flag>,
    pub offset: Setting<List>,
    /// An offset as it might be typed.
    example: &'static str,
}

const fn switch(name: &'static str, label: &'static str) -> Setting<Flag> {
    let help =
        "Whether to take it from the fluid's reference, and not from the data. The results then rest on the reference.";
    Setting { name, label, group: Group::Reference, kind: Flag { default: false }, help }
}

const fn offset(name: &'static str, label: &'static str, dimension: Dimension) -> Setting<List> {
    let help = "Is added to the reference's value where that is used. Give it as 0 ± σ to carry the reference's uncertainty into the results. A mixture takes one for each gas.";
    Setting { name, label, group: Group::Reference, kind: Measure::new(dimension, Bounds::ANY).list("none"), help }
}

pub const B: Hold = Hold {
    property: Property::B,
    switch: switch("hold_B", "Hold B at the reference"),
    offset: offset("B_ref_offset", "Error of the reference's B", Dimension::MOLAR_VOLUME),
    example: "0 ± 0.2 cm3/mol",
};

pub const C: Hold = Hold {
    property: Property::C,
    switch: switch("hold_C", "Hold C at the reference"),
    offset: offset("C_ref_offset", "Error of the reference's C", Dimension::MOLAR_VOLUME.pow(2)),
    example: "0 ± 50 cm6/mol2",
};

pub const ACOUSTIC_VIRIAL: Hold = Hold {
    property: Property::AcousticVirial,
    switch: switch("hold_beta_a", "Hold βₐ at the reference"),
    offset: offset("beta_a_ref_offset", "Error of the reference's βₐ", Dimension::MOLAR_VOLUME),
    example: "0 ± 0.1 cm3/mol",
};

pub const HEAT_CAPACITY: Hold = Hold {
    property: Property::IdealHeatCapacity,
    switch: switch("hold_cp_R", "Hold cp⁰ at the reference"),
    offset: offset("cp_R_ref_offset", "Error of the reference's cp⁰/R", Dimension::NONE),
    example: "0 ± 0.005",
};

pub const ALL: [&Hold; 4] = [&B, &C, &ACOUSTIC_VIRIAL, &HEAT_CAPACITY];

/// One fluid's property, with the user's offset.
#[derive(Debug)]
pub struct Held {
    fluid: &'static Fluid,
    property: Property,
    offset: f64,
    /// At the data's temperatures, from the lowest up, since a fit asks for those many times.
    tabulated: Vec<(f64, Coefficient<f64>)>,
    /// Where it comes from, and what that leaves out.
    pub warnings: Vec<Warning>,
}

/// The fluid in place `component`, or why there is none.
pub fn known_fluid(settings: &Settings, component: usize) -> Result<&'static Fluid> {
    let Some(substance) = settings.composition().components.get(component) else {
        bail!("the reference needs the gas's name: set fluid")
    };
    let unknown =
        || format!("{} has no reference here; `isotherm fluids` lists those that have", quoted(&substance.name));
    substance.fluid().ok_or_else(|| Error::input(substance.doubt().unwrap_or_else(unknown)))
}

impl Hold {
    pub fn is_on(&self, settings: &Settings) -> Result<bool> {
        settings.get(&self.switch)
    }

    pub fn symbol(&self) -> &'static str {
        self.property.symbol()
    }

    /// A warning if the offset is set and the switch is off.
    pub fn idle_offset(&self, settings: &Settings) -> Option<Warning> {
        (settings.is_set(self.offset.name) && self.is_on(settings) == Ok(false))
            .then(|| Warning::new(format!("{} has no effect without {}", self.offset.name, self.switch.name)))
    }

    /// A warning if the user has freed the parameter of the property's name, or given it another value.
    pub fn overruled(&self, input: &Input) -> Option<Warning> {
        let name = self.property.name();
        let choice = input.choices.get(name)?;
        let is_freed = choice.treatment.is_some_and(|own| own != Treatment::Fixed);
        (is_freed || choice.value.is_some() || choice.from.is_some())
            .then(|| Warning::new(format!("{} has no effect, as {name} is freed or given a value", self.switch.name)))
    }

    /// A pure gas's property at these temperatures, if it is to be held.
    pub fn read(&self, settings: &Settings, temperatures: &[f64]) -> Result<Option<Arc<Held>>> {
        if !self.is_on(settings)? {
            return Ok(None);
        }
        if settings.composition().components.len() > 1 {
            bail!(
                "{}: a mixture has no reference of its own; virial-surface can take its pure gases from theirs",
                self.switch.name
            );
        }
        self.of_component(settings, 0, temperatures).map(Some).map_err(|error| error.at(self.switch.name))
    }

    /// The property of one gas, whatever the switch says.
    pub fn of_component(&self, settings: &Settings, component: usize, temperatures: &[f64]) -> Result<Arc<Held>> {
        let (fluid, offsets) = (known_fluid(settings, component)?, settings.get(&self.offset)?);
        let count = settings.composition().components.len();
        if !offsets.is_empty() && offsets.len() != count {
            bail!("{} takes one value for each gas, and there are {count}", self.offset.name);
        }
        let offset = offsets.get(component).copied().unwrap_or(0.0);
        let mut held = Held { fluid, property: self.property, offset, tabulated: Vec::new(), warnings: Vec::new() };
        let (subject, mut sources, mut outside) =
            (format!("{}'s {}", fluid.name, self.property.symbol()), Vec::<Source>::new(), None);
        for temperature in distinct(temperatures.iter().copied()) {
            let Some(Sourced { value, source }) = held.calculate(temperature) else {
                bail!("{subject} is not known at {temperature} K")
            };
            held.tabulated.push((temperature, value));
            outside = outside.or((!source.covers(temperature))
                .then(|| source.extrapolation(&format!("{subject} at {temperature} K is"))));
            sources.extend((!sources.contains(&source)).then_some(source));
        }
        let text = format!("{subject} is held at the reference: {}", listed(sources.iter().map(|source| source.label)));
        held.warnings.push(if offsets.is_empty() && !sources.iter().all(|source| source.is_nearly_exact) {
            let example = vec![self.example; count].join(", ");
            Warning::new(format!(
                "{text}. Its uncertainty is left out of the results; state it, as in {} = {example}",
                self.offset.name
            ))
        } else {
            Warning::note(text)
        });
        held.warnings.extend(outside.map(Warning::new));
        Ok(Arc::new(held))
    }
}

impl Held {
    /// Only a virial coefficient has its derivatives.
    fn calculate(&self, temperature: f64) -> Option<Sourced<Coefficient<f64>>> {
        let mut found = match self.property {
            Property::Virial(n) => self.fluid.virial(n, temperature)?,
            other => {
                self.fluid.property(other, temperature)?.map(|value| Coefficient { value, first: 0.0, second: 0.0 })
            }
        };
        found.value.value += self.offset;
        found.value.value.is_finite().then_some(found)
    }
}

impl KnownFunction for Held {
    fn at(&self, temperature: f64) -> Coefficient<f64> {
        let unknown = Coefficient { value: f64::NAN, first: f64::NAN, second: f64::NAN };
        match self.tabulated.binary_search_by(|(own, _)| own.total_cmp(&temperature)) {
            Ok(place) => self.tabulated[place].1,
            Err(_) => self.calculate(temperature).map_or(unknown, |found| found.value),
        }
    }
}
