//! From the settings and the data to the shape of a virial equation: its gases, its forms and its ideal-gas part.

use strum::{VariantArray, VariantNames};

use super::description::Species;
use super::equation::FittedGas;
use super::layout::{FRACTION, Form, Layout, Pure};
use super::readings::{Measured, Reading, Readings};
use super::starts::Survey;
use crate::data::columns;
use crate::engine::options::{AnySetting, Choice, Group, OptionalCount, Setting};
use crate::engine::{Input, Parameter, SelectedRows};
use crate::error::{Error, Result, bail, quoted};
use crate::fit::{Role, Sample, fit_polynomial};
use crate::physics::polynomial;
use crate::physics::virial_functions::{Gas, known_cross_virials, known_virials};
use crate::report::Warning;
use crate::units::Unit;

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum FormChoice {
    Auto,
    SquareWell,
    Polynomial,
    Known,
}

pub const FORM: Setting<Choice<FormChoice>> = Setting {
    name: "form",
    label: "Form",
    group: Group::Model,
    kind: Choice { default: FormChoice::Auto },
    help: "The form of B(T) and C(T). With known, nothing is fitted, and the data are compared with the built-in functions.",
};

const B_DEGREE: Setting<OptionalCount> = Setting {
    name: "B_degree",
    label: "Degree of B(T)",
    group: Group::Model,
    kind: OptionalCount { range: 0..=8, otherwise: "3, or 5" },
    help: "The degree in 1/T of a polynomial B or B₁₂. A pure gas with ten isotherms over a wide range gets 5.",
};

const C_DEGREE: Setting<OptionalCount> = Setting {
    name: "C_degree",
    label: "Degree of C(T)",
    group: Group::Model,
    kind: OptionalCount { range: 0..=8, otherwise: "2, or 4; 1 in a mixture" },
    help: "The degree in 1/T of a polynomial C, or of C₁₁₂ and C₁₂₂.",
};

const D_DEGREE: Setting<OptionalCount> = Setting {
    name: "D_degree",
    label: "Degree of D(T)",
    group: Group::Model,
    kind: OptionalCount { range: 0..=8, otherwise: "no D" },
    help: "Adds a fourth virial coefficient of this degree in 1/T, in either form.",
};

const CP_DEGREE: Setting<OptionalCount> = Setting {
    name: "cp_degree",
    label: "Degree of cp⁰(T)",
    group: Group::Model,
    kind: OptionalCount { range: 0..=8, otherwise: "2 if cp_R is not known" },
    help: "Fits the ideal gas's heat capacity as a polynomial of this degree in T.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&FORM, &B_DEGREE, &C_DEGREE, &D_DEGREE, &CP_DEGREE];
const MOST_COMPOSITIONS: usize = 100;

/// Finds a mixture's pure gases among the earlier fits, or else among the known functions.
pub fn pure_gases(input: &Input, species: &mut [Species], notes: &mut Vec<Warning>) -> Result<Vec<Pure>> {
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
                if !own.heat_capacity.is_empty() {
                    species.heat_capacity = own.heat_capacity.iter().map(|term| term.re).collect();
                }
            }
            Ok(Pure::Fitted { layout: fit.layout.clone(), nuisance: fit.nuisance.clone() })
        }
        [] if known_virials::<f64>(&species.name).is_some() => {
            notes.push(Warning::note(format!(
                "{}'s B and C are the built-in functions for 210 to 400 K, and carry no uncertainty",
                species.name
            )));
            Ok(Pure::Known)
        }
        [] => {
            bail!("the mixture needs pure {}: add a virial-surface analysis of it as an input", quoted(&species.name))
        }
        _ => bail!("two inputs describe pure {}; remove one", species.name),
    };
    species.iter_mut().filter(|_| is_mixture).map(source).collect()
}

/// The readings, and the different mole fractions among them.
pub fn read(input: &Input, species: &[Species]) -> Result<(Readings, Vec<f64>)> {
    let (mut readings, mut compositions) = (Readings::default(), Vec::new());
    let [first, second] = [0, species.len() - 1].map(|index| species[index].molar_mass.unwrap_or(f64::NAN));
    for part in &input.parts {
        let mut place = |x1: f64| {
            let known = compositions.iter().position(|known| *known == x1).unwrap_or(compositions.len());
            compositions.extend((known == compositions.len()).then_some(x1));
            (known < MOST_COMPOSITIONS)
                .then_some(known)
                .ok_or_else(|| Error::input(format!("there are more than {MOST_COMPOSITIONS} values of x1")))
        };
        let own: Vec<usize> =
            fractions(part, species.len() == 2)?.into_iter().map(&mut place).collect::<Result<_>>()?;
        if part.has(&columns::U) {
            readings.add_sound(part, &own)?;
        }
        readings.add_densities(part, &own, |composition| second + compositions[composition] * (first - second))?;
    }
    let needs_mass = |reading: &Reading| {
        matches!(reading.measured, Measured::MassDensity(_)) || (species.len() == 2 && reading.sound().is_some())
    };
    if (first + second).is_nan() && readings.all.iter().any(needs_mass) {
        bail!("these data need the molar mass: set fluid to a known name, or set M, and M_2 for a mixture");
    }
    Ok((readings, compositions))
}

/// Each row's x1: its column's, or else the setting's.
pub fn fractions(part: &SelectedRows, is_mixture: bool) -> Result<Vec<f64>> {
    let (set, own) = (
        part.settings.value(FRACTION.name, FRACTION.dimension, FRACTION.variable.bounds)?,
        part.sparse_numbers(&columns::X1)?,
    );
    let fraction = |(index, own): (usize, Option<f64>)| match own.or(set) {
        Some(x1) if !(0.0..=1.0).contains(&x1) => {
            Err(part.fault(index, "the mole fraction x1 must lie between 0 and 1"))
        }
        Some(x1) if !is_mixture && x1 < 1.0 => {
            Err(part.fault(index, "x1 is given, so name both components: fluid = helium + xenon"))
        }
        None if is_mixture => Err(part.fault(
            index,
            "a mixture needs its mole fraction x1, as a column or a setting; sound-isotherms can find it",
        )),
        x1 => Ok(x1.unwrap_or(1.0)),
    };
    own.into_iter().enumerate().map(fraction).collect()
}

/// Decides what is fitted of c_p⁰ and M, and returns the parameters that follow the functions'. `ratios` are γ⁰/M against T.
pub fn ideal_gas(input: &Input, layout: &mut Layout, ratios: &[Sample], mass_unit: &Unit) -> Result<Vec<Parameter>> {
    let (degree, is_known) =
        (input.settings.get(&CP_DEGREE)?, layout.species.iter().all(|species| !species.heat_capacity.is_empty()));
    if layout.is_mixture() && (degree.is_some() || (!is_known && !ratios.is_empty())) {
        bail!(
            "a mixture takes its heat capacity from its pure gases: fit their speeds of sound, or set cp_R and cp_R_2"
        );
    }
    let is_fitted = !ratios.is_empty() && (degree.is_some() || !is_known);
    layout.heat_capacity_terms = if is_fitted { degree.unwrap_or(2.min(ratios.len() - 1)) + 1 } else { 0 };
    let is_mass_sought = layout.species[0].molar_mass.is_none() && !ratios.is_empty();
    if is_mass_sought {
        if is_fitted {
            bail!("the speed of sound gives only γ⁰/M: set fluid to a known name, or set M or cp_R");
        }
        let heat_capacity = polynomial(&layout.species[0].heat_capacity, ratios[0].x);
        layout.species[0].molar_mass = Some(heat_capacity / (heat_capacity - 1.0) / ratios[0].y);
    }
    let mut tail = layout.parameters(&Unit::one(), mass_unit);
    if is_mass_sought {
        for molar_mass in &mut tail {
            molar_mass.variable.role = Role::Free;
        }
    } else if is_fitted {
        // 1/c_p = 1 − 1/γ, which a real gas's pressure can push below zero.
        let mass = layout.species[0].molar_mass.unwrap_or(f64::NAN);
        let samples: Vec<Sample> =
            ratios.iter().map(|ratio| Sample { y: 1.0 - 1.0 / (ratio.y * mass), ..*ratio }).collect();
        tail[0].start = fit_polynomial(&samples, 0)[0].clamp(0.03, 0.4).recip();
    }
    Ok(tail)
}

pub fn forms(
    input: &Input,
    form: FormChoice,
    layout: &Layout,
    isotherms: &[f64],
    survey: Option<&Survey>,
) -> Result<[Form; 3]> {
    let settings = &input.settings;
    let terms = |setting: &Setting<OptionalCount>, default: usize| -> Result<Form> {
        Ok(Form::Terms(settings.get(setting)?.map_or(default.min(isotherms.len()), |degree| degree + 1)))
    };
    // Ten isotherms over a wide range both need and bear two terms more.
    let is_wide = isotherms.len() >= 10 && isotherms[isotherms.len() - 1] > 1.5 * isotherms[0];
    let more = if is_wide && !layout.is_mixture() { 2 } else { 0 };
    let (second, fourth) = (terms(&B_DEGREE, 4 + more)?, terms(&D_DEGREE, 0)?);
    let has_degree = [&B_DEGREE, &C_DEGREE].iter().any(|setting| settings.is_set(setting.name));
    let is_well = form == FormChoice::SquareWell
        || (form == FormChoice::Auto
            && !has_degree
            && !layout.is_mixture()
            && survey.is_some_and(Survey::suits_square_well));
    let names: Vec<&str> = layout.species.iter().map(|species| species.name.as_str()).collect();
    Ok(match names[..] {
        [name] if form == FormChoice::Known && known_virials::<f64>(name).is_some() => [Form::Known; 3],
        [first, second] if form == FormChoice::Known && known_cross_virials::<f64>([first, second]).is_some() => {
            [Form::Known; 3]
        }
        _ if form == FormChoice::Known => bail!("functions are built in only for helium, xenon, and helium + xenon"),
        [_] if is_well => [Form::SquareWell, Form::SquareWell, fourth],
        [_] => [second, terms(&C_DEGREE, 3 + more)?, fourth],
        _ if fourth != Form::Terms(0) => bail!("D_degree applies only to a pure gas"),
        _ => [if is_well { Form::SquareWell } else { second }, terms(&C_DEGREE, 2)?, terms(&C_DEGREE, 2)?],
    })
}
