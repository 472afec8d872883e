//! What an analysis's settings and rows say of its gas, where that is in doubt.

use crate::data::Dataset;
use crate::data::columns;
use crate::engine::method::Method;
use crate::engine::options::Settings;
use crate::engine::options::common::FORMULA;
use crate::engine::options::common::{FLUID, MASS_FRACTION, MOLE_FRACTION};
use crate::engine::reference::held;
use crate::error::{Error, Result, bail};
use crate::fluids::Fraction;
use crate::fluids::{Identity, Substance};
use crate::report::{Span, Warning};
use crate::units::Unit;

pub(super) fn check_composition(settings: &Settings) -> Result<()> {
    if settings.is_set(MOLE_FRACTION.name) && settings.is_set(MASS_FRACTION.name) {
        bail!("x1 and w1 are both set; keep one of them");
    }
    settings.composition().check().map_err(|error| error.at(FLUID.name))
}

/// How each name that is not plainly a known fluid's was taken. With M set, any name will do.
pub(super) fn doubts(settings: &Settings) -> Vec<Warning> {
    let has_mass = settings.given_molar_mass().is_some();
    let doubt = |substance: &Substance| match substance.identity {
        Identity::Formula(_) if has_mass => None,
        Identity::Unknown if !has_mass => substance.doubt().map(Warning::new),
        _ => substance.doubt().map(Warning::note),
    };
    settings.composition().components.iter().filter_map(doubt).collect()
}

/// Settings that say different things of the gas, or that nothing uses.
pub(super) fn contradictions(settings: &Settings, method: &Method) -> Vec<Warning> {
    let (composition, takes) = (settings.composition(), |name: &str| method.spelling_of(name).is_some());
    let masses: Vec<Option<f64>> = composition.components.iter().map(Substance::molar_mass).collect();
    let differ = |a: f64, b: f64| (a / b - 1.0).abs() > 0.01;
    let show = |mass: f64| Unit::grams_per_mole().show(mass, 6);
    let mut texts = Vec::new();
    // A method that has M_2 describes a mixture gas by gas.
    let (meaning, own) = if takes("M_2") {
        ("the first gas's", masses.first().copied().flatten())
    } else {
        ("the whole mixture's", composition.molar_mass(settings.first_fraction()))
    };
    if let Some((given, own)) =
        settings.given_molar_mass().zip(own).filter(|(given, own)| masses.len() > 1 && differ(*given, *own))
    {
        texts.push(format!(
            "M = {} is taken as {meaning} molar mass, which the names put at {}; leave M out to use that",
            show(given),
            show(own)
        ));
    }
    let set = [&MOLE_FRACTION, &MASS_FRACTION].into_iter().map(|own| own.name).find(|name| settings.is_set(name));
    let x1 = |fraction: Option<Fraction>| fraction?.by_moles(masses[..].try_into().ok()?);
    match (set, x1(settings.first_fraction()).zip(x1(composition.first_fraction()))) {
        (Some(name), Some((used, named))) if (used - named).abs() > 1e-3 => {
            texts.push(format!("{name} contradicts the shares in the fluid's name, and is used in their place"));
        }
        (Some(name), _)
            if composition.fluid().is_some()
                && !matches!(settings.first_fraction(), Some(Fraction::Mole(1.0) | Fraction::Mass(1.0))) =>
        {
            texts.push(format!(
                "{name} has no effect, as fluid names one gas; a mixture is two names with + between them"
            ));
        }
        _ => {}
    }
    let of_formula = settings.get(&FORMULA).ok().flatten().and_then(|text| Substance::new(&text, None).molar_mass());
    if let Some((fluid, _)) =
        composition.fluid().zip(of_formula).filter(|(fluid, mass)| differ(*mass, fluid.molar_mass()))
    {
        texts.push(format!("formula has no effect, as {} is known; for other isotopes set M", fluid.name));
    }
    // A calibration and a mixture's pure gases take offsets without the switches.
    let may_be_idle = masses.len() < 2 && !settings.is_set("calibration");
    let idle = held::ALL.into_iter().filter(|_| may_be_idle).filter_map(|hold| hold.idle_offset(settings));
    texts.into_iter().map(Warning::new).chain(idle).collect()
}

/// A method that fails may have done so for want of a misspelt fluid.
pub(super) fn with_suggestion(error: Error, settings: &Settings) -> Error {
    let unknown = settings.composition().components.iter().filter(|own| own.molar_mass().is_none());
    match unknown.filter_map(Substance::doubt).next() {
        Some(doubt) if matches!(error, Error::Input(_)) && !error.to_string().contains(&doubt) => {
            Error::input(format!("{error} ({doubt})"))
        }
        _ => error,
    }
}

/// To a method that describes one gas, rows with different fractions `x1`, `x2`, `w1`, … do not belong together.
pub(super) fn mixed_compositions(
    dataset: &Dataset,
    rows: &[usize],
    settings: &Settings,
    method: &Method,
) -> Option<Warning> {
    if method.optional_columns.contains(&&columns::X1) && settings.fluid().is_none() {
        return None;
    }
    let is_fraction = |name: &str| {
        name.strip_prefix(['x', 'w']).is_some_and(|number| number.parse::<u8>().is_ok_and(|number| number > 0))
    };
    dataset.columns.iter().filter(|column| is_fraction(&column.name)).find_map(|column| {
        let Span { low, high } =
            Span::of(rows.iter().filter_map(|row| column.number(*row))).filter(|span| span.width() > 1e-3)?;
        let kind = if column.name.starts_with('x') { "mole" } else { "mass" };
        let range = format!("the {kind} fraction {} runs from {low} to {high}", column.name);
        Some(Warning::new(format!("{range}, yet the rows are fitted as one gas; choose one composition")))
    })
}
