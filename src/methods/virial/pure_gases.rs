//! Where a mixture gets its pure gases: from their own fits, from built-in functions, or from its own data.

use strum::{VariantArray, VariantNames};

use super::description::Species;
use super::equation::FittedGas;
use super::layout::{Layout, Pure};
use super::readings::Reading;
use crate::engine::Input;
use crate::engine::input::grouping::group;
use crate::engine::options::{Choice, Group, Setting};
use crate::engine::reference::held;
use crate::error::{Result, bail, counted, quoted};
use crate::fluids::{helium_xenon_virials, sources};
use crate::physics::virial_functions::Gas;
use crate::report::Warning;

/// Mole fractions that are closer than this count as one composition.
const SAME_COMPOSITION: f64 = 0.01;

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum PureChoice {
    Auto,
    Reference,
    Fitted,
}

pub const PURE_GASES: Setting<Choice<PureChoice>> = Setting {
    name: "pure_gases",
    label: "A mixture's pure gases",
    group: Group::Reference,
    kind: Choice { default: PureChoice::Auto },
    help: "Where a pure gas with no analysis of its own comes from: its reference, or a fit to the mixture's own compositions. With auto it is fitted, unless it is helium or xenon and the other gas is known too.",
};

/// Finds a mixture's pure gases among the earlier fits. One that is not there is left free.
pub fn from_fits(input: &Input, species: &mut [Species]) -> Result<Vec<Pure>> {
    let fits: Vec<(&str, &FittedGas)> = input.products().collect();
    let is_of =
        |fit: &FittedGas, species: &Species| matches!(&fit.layout.species[..], [own] if own.name == species.name);
    let is_mixture = species.len() == 2;
    if let Some((name, _)) =
        fits.iter().find(|(_, fit)| !is_mixture || !species.iter().any(|species| is_of(fit, species)))
    {
        bail!("{} is not a pure gas of this mixture; its fluid must be one of the two in fluid = A + B", quoted(name));
    }
    let source = |species: &mut Species| match fits.iter().filter(|(_, fit)| is_of(fit, species)).collect::<Vec<_>>()[..]
    {
        [(_, fit)] => {
            if let Gas::Pure(own) = &fit.gas.central {
                species.molar_mass = Some(own.molar_mass.re).filter(|mass| mass.is_finite()).or(species.molar_mass);
                if let Some(heat_capacity) = &own.heat_capacity {
                    (species.heat_capacity, species.warnings) = (Some(heat_capacity.map(|term| term.re)), Vec::new());
                }
            }
            Ok(Pure::Fitted { layout: fit.layout.clone(), nuisance: fit.nuisance.clone() })
        }
        [] => Ok(Pure::Free),
        _ => bail!("two inputs describe pure {}; remove one", species.name),
    };
    species.iter_mut().filter(|_| is_mixture).map(source).collect()
}

fn is_built_in(species: &Species) -> bool {
    helium_xenon_virials::<f64>(&species.name).is_some()
}

/// Settles where the pure gases that are still free come from.
pub fn complete(input: &Input, layout: &mut Layout, readings: &[Reading], notes: &mut Vec<Warning>) -> Result<()> {
    let free = layout.free_components();

    match input.settings.get(&PURE_GASES)? {
        PureChoice::Auto if free.iter().all(|index| is_built_in(&layout.species[*index])) => {
            for index in free {
                let (name, range) = (&layout.species[index].name, sources::HURLY.range());
                notes.push(Warning::note(format!(
                    "{name}'s B and C are the built-in functions for {range}, and carry no uncertainty"
                )));
                layout.pure[index] = Pure::Known;
            }
        }
        PureChoice::Reference => {
            let temperatures: Vec<f64> = readings.iter().map(|reading| reading.temperature).collect();
            let has_sound = readings.iter().any(|reading| reading.sound().is_some());
            for index in free {
                let [second, third] = [&held::B, &held::C].map(|hold| {
                    hold.of_component(&input.settings, index, &temperatures).map_err(|error| error.at(PURE_GASES.name))
                });
                let virials = [second?, third?];
                notes.extend(virials.iter().flat_map(|own| own.warnings.clone()));
                layout.pure[index] = Pure::Reference(virials);
                if has_sound && layout.species[index].heat_capacity.is_none() {
                    layout.species[index].hold_heat_capacity(input, index)?;
                }
            }
        }
        _ if free.is_empty() => {}
        _ => free_fit(layout, readings, notes)?,
    }
    Ok(())
}

/// B is quadratic in x₁ and C is cubic, so each free gas takes one composition more than B₁₂ does, and C one more again.
fn free_fit(layout: &mut Layout, readings: &[Reading], notes: &mut Vec<Warning>) -> Result<()> {
    let free = layout.free_components();
    // A gas that is known says nothing more by being measured.
    let is_telling = |x1: &f64| {
        [1.0, 0.0].iter().enumerate().all(|(index, end)| free.contains(&index) || (x1 - end).abs() > SAME_COMPOSITION)
    };
    let fractions =
        readings.iter().filter(|reading| reading.is_fitted()).map(|reading| layout.compositions[reading.composition]);
    let spans = group(fractions.filter(is_telling), SAME_COMPOSITION);
    let count: usize = spans.iter().map(|span| 1 + (span.width() / SAME_COMPOSITION) as usize).sum();
    let names = |indices: &[usize]| {
        Vec::from_iter(indices.iter().map(|index| quoted(&layout.species[*index].name))).join(" and ")
    };
    if count <= free.len() {
        let mut lacking = free.clone();
        lacking.retain(|index| !is_built_in(&layout.species[*index]));
        bail!(
            "the mixture needs pure {}: add a virial-surface analysis of it as an input, or set pure_gases = reference, \
             or give data at {} compositions, and not {count}",
            names(if lacking.is_empty() { &free } else { &lacking }),
            free.len() + 1
        );
    }
    let names = names(&free);
    layout.has_quadratic_third = count == free.len() + 1;
    notes.push(Warning::note(format!(
        "the coefficients of pure {names} are fitted, from {}",
        counted(count, "composition")
    )));
    if layout.has_quadratic_third {
        notes.push(Warning::note("C is known only at the compositions that were measured; between them it is taken as quadratic in x₁, and its parameters are not those of the pure gases"));
    }
    Ok(())
}
