//! B and C of one isotherm, where the user holds them at known values.

use crate::engine::options::AnySetting;
use crate::engine::reference::held::{self, Hold};
use crate::engine::{Input, Parameter};
use crate::error::{Result, bail};
use crate::fit::Role;
use crate::fluids::{helium_xenon_virials, sources};
use crate::physics::virial_functions::KnownFunction;
use crate::report::Warning;

pub const SETTINGS: &[&dyn AnySetting] = &[&held::B.switch, &held::B.offset, &held::C.switch, &held::C.offset];

#[derive(Clone, Default)]
pub struct HeldVirials {
    /// B and C.
    pub values: [Option<f64>; 2],
    /// Whether the series ends with them.
    pub is_whole_series: bool,
    pub warnings: Vec<Warning>,
}

impl HeldVirials {
    pub fn read(input: &Input, temperature: f64) -> Result<Self> {
        let mut virials = Self::default();
        for (place, hold) in [&held::B, &held::C].into_iter().enumerate() {
            if let Some(held) = hold.read(&input.settings, &[temperature])? {
                virials.values[place] = Some(held.at(temperature).value);
                virials.warnings.extend(hold.overruled(input).map_or_else(|| held.warnings.clone(), |own| vec![own]));
            }
        }
        Ok(virials)
    }

    /// For a calibration of N0. From 210 to 400 K it is that of Hurly et al. (1996), with their B and C and no higher
    /// terms. Elsewhere, or if the user holds either, B is the ab initio one and the higher terms are fitted.
    pub fn of_helium(input: &Input, temperature: f64) -> Result<Self> {
        if input.settings.fluid().is_none_or(|fluid| fluid.name != "helium") {
            bail!("a calibration needs fluid = helium; hold_B holds another gas's B at its reference");
        }
        let mut virials = Self::read(input, temperature)?;
        let is_plain = virials.values == [None; 2] && sources::HURLY.covers(temperature);
        if let Some([second, third, _]) = helium_xenon_virials::<f64>("helium").filter(|_| is_plain) {
            let note = format!(
                "B and C are held at those of {}; hold_B takes the ab initio B, and fits the higher terms",
                sources::HURLY.label
            );
            let offset =
                |hold: &Hold| input.settings.get(&hold.offset).map(|list| list.first().copied().unwrap_or(0.0));
            let values = [
                Some(second.value(temperature) + offset(&held::B)?),
                Some(third.value(temperature) + offset(&held::C)?),
            ];
            return Ok(Self { values, is_whole_series: true, warnings: vec![Warning::note(note)] });
        }
        if virials.values[0].is_none() {
            let second = held::B.of_component(&input.settings, 0, &[temperature])?;
            virials.values[0] = Some(second.at(temperature).value);
            virials.warnings.extend_from_slice(&second.warnings);
        }
        virials.warnings.extend(held::C.idle_offset(&input.settings));
        Ok(virials)
    }

    /// How many coefficients the series needs, to have all that are held.
    pub fn least_order(&self) -> usize {
        self.values.iter().rposition(Option::is_some).map_or(1, |place| place + 1)
    }

    /// `virials` start with B.
    pub fn applied_to(&self, virials: impl Iterator<Item = Parameter>) -> Vec<Parameter> {
        let held = self.values.into_iter().chain(std::iter::repeat(None));
        let apply = |(parameter, held): (Parameter, Option<f64>)| match held {
            Some(start) => Parameter { start, is_preset: true, ..parameter.with_role(Role::Fixed) },
            None => parameter,
        };
        virials.zip(held).map(apply).collect()
    }
}
