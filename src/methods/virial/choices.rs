//! From the settings and the data to the shape of a virial equation: its gases, its forms and its ideal-gas part.

use strum::{VariantArray, VariantNames};

use super::description::{Species, molar_masses, stated_fraction};
use super::layout::{Form, Layout};
use super::pure_gases::PURE_GASES;
use super::readings::{Measured, Reading, Readings};
use super::starts::Survey;
use crate::data::columns;
use crate::engine::Condition;
use crate::engine::options::{AnySetting, Choice, Group, OptionalCount, Setting};
use crate::engine::reference::held;
use crate::engine::{Input, Parameter, SelectedRows};
use crate::error::{Error, Result, bail};
use crate::fit::{Role, Sample, fit_polynomial};
use crate::fluids::{helium_xenon_cross_virials, helium_xenon_virials};
use crate::report::Span;
use crate::units::Unit;

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum FormChoice {
    Auto,
    SquareWell,
    Polynomial,
    Series,
    Known,
}

pub const FORM: Setting<Choice<FormChoice>> = Setting {
    name: "form",
    label: "Form",
    group: Group::Model,
    kind: Choice { default: FormChoice::Auto },
    help: "The form of B(T) and C(T). With series, B to F are kept under priors. With known, nothing is fitted, and the data are compared with the built-in functions.",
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

pub const SETTINGS: &[&dyn AnySetting] = &[
    &FORM,
    &B_DEGREE,
    &C_DEGREE,
    &D_DEGREE,
    &CP_DEGREE,
    &held::B.switch,
    &held::B.offset,
    &held::C.switch,
    &held::C.offset,
    &PURE_GASES,
];

pub const CONDITIONS: [Condition; 2] = [
    Condition {
        settings: &[&B_DEGREE, &C_DEGREE, &D_DEGREE],
        holds: |now| !matches!(now.settings.get(&FORM), Ok(FormChoice::Series | FormChoice::Known)),
    },
    Condition { settings: &[&PURE_GASES], holds: |now| now.is_mixture() },
];
/// Whether all the pressures lie within a tenth of one another.
pub fn is_one_isobar(readings: &[Reading]) -> bool {
    Span::of(readings.iter().map(|reading| reading.pressure)).is_some_and(|all| all.high < 1.1 * all.low)
}

const MOST_COMPOSITIONS: usize = 100;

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
        let own: Vec<usize> = fractions(part, species)?.into_iter().map(&mut place).collect::<Result<_>>()?;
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
pub fn fractions(part: &SelectedRows, species: &[Species]) -> Result<Vec<f64>> {
    let (set, own) = (stated_fraction(part, species)?, part.own_fractions(molar_masses(species))?);
    let is_mixture = species.len() == 2;
    let fraction = |(index, own): (usize, Option<f64>)| {
        match own.or(set) {
        Some(x1) if !(0.0..=1.0).contains(&x1) => {
            Err(part.fault(index, "the mole fraction x1 must lie between 0 and 1"))
        }
        Some(x1) if !is_mixture && x1 < 1.0 => {
            Err(part.fault(index, "x1 is given, so name both components: fluid = helium + xenon"))
        }
        None if is_mixture => Err(part.fault(
            index,
            "a mixture needs its mole fraction x1 or its mass fraction w1, as a column or a setting; sound-isotherms can find it",
        )),
        x1 => Ok(x1.unwrap_or(1.0)),
    }
    };
    own.into_iter().enumerate().map(fraction).collect()
}

/// Decides what is fitted of c_p⁰ and M, and returns the parameters that follow the functions'. `ratios` are γ⁰/M against T.
pub fn ideal_gas(
    input: &Input,
    layout: &mut Layout,
    ratios: &[Sample],
    is_one_isobar: bool,
    mass_unit: &Unit,
) -> Result<Vec<Parameter>> {
    let (degree, is_known) =
        (input.settings.get(&CP_DEGREE)?, layout.species.iter().all(|species| species.heat_capacity.is_some()));
    if degree.is_some() && held::HEAT_CAPACITY.is_on(&input.settings)? {
        bail!("cp_degree fits the heat capacity and hold_cp_R holds it; set only one of them");
    }
    if layout.is_mixture() && (degree.is_some() || (!is_known && !ratios.is_empty())) {
        bail!(
            "a mixture takes its heat capacity from its pure gases: fit their speeds of sound, or set cp_R and cp_R_2, or set hold_cp_R"
        );
    }
    let is_fitted = !ratios.is_empty() && (degree.is_some() || !is_known);
    // Along one isobar nothing tells c_p⁰ from β_a, so whatever a stiff c_p⁰(T) misses would go into B.
    let usual = if is_one_isobar && ratios.len() >= 10 { 4 } else { 2 };
    layout.heat_capacity_terms = if is_fitted { degree.unwrap_or(usual.min(ratios.len() - 1)) + 1 } else { 0 };
    let is_mass_sought = layout.species[0].molar_mass.is_none() && !ratios.is_empty();
    if is_mass_sought {
        if is_fitted {
            bail!("the speed of sound gives only γ⁰/M: set fluid to a known name, or set M or cp_R");
        }
        let heat_capacity = layout.species[0].heat_capacity_at(ratios[0].x);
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
    is_one_isobar: bool,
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
            && !is_one_isobar
            && !layout.is_mixture()
            && layout.held.iter().all(Option::is_none)
            && survey.is_some_and(Survey::suits_square_well));
    let names: Vec<&str> = layout.species.iter().map(|species| species.name.as_str()).collect();
    // Pure gases bend C(T) as much in a mixture as alone.
    let cross = terms(&C_DEGREE, if layout.free_components().is_empty() { 2 } else { 3 })?;
    let mut forms = match names[..] {
        _ if form == FormChoice::Known && layout.held.iter().any(Option::is_some) => {
            bail!("form = known leaves nothing to hold at the reference")
        }
        _ if form == FormChoice::Known && !layout.free_components().is_empty() => {
            bail!("form = known fits no pure gas")
        }
        [name] if form == FormChoice::Known && helium_xenon_virials::<f64>(name).is_some() => [Form::Known; 3],
        [first, second]
            if form == FormChoice::Known && helium_xenon_cross_virials::<f64>([first, second]).is_some() =>
        {
            [Form::Known; 3]
        }
        _ if form == FormChoice::Known => bail!("functions are built in only for helium, xenon, and helium + xenon"),
        [_] if is_well => [Form::SquareWell, Form::SquareWell, fourth],
        [_] => [second, terms(&C_DEGREE, 3 + more)?, fourth],
        _ if fourth != Form::Terms(0) => bail!("D_degree applies only to a pure gas"),
        _ if is_well && !layout.free_components().is_empty() => {
            bail!("a mixture whose pure gases are fitted too takes only polynomials")
        }
        _ => [if is_well { Form::SquareWell } else { second }, cross, cross],
    };
    // At one pressure, whatever C(T) does B(T) can do too.
    if is_one_isobar
        && matches!(forms[1], Form::Terms(_))
        && !settings.is_set(C_DEGREE.name)
        && layout.held[0].is_none()
    {
        forms[1] = Form::Terms(0);
        if layout.is_mixture() {
            forms[2] = Form::Terms(0);
        }
    }
    layout.leave_out_given(&mut forms);
    Ok(forms)
}
