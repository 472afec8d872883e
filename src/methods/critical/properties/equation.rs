//! The equation that the calculator works on: an earlier fit's, or the settings' over the fluid table's.

use strum::{VariantArray, VariantNames};

use crate::engine::Condition;
use crate::engine::options::{AnySetting, Choice, Group, Measure, OptionalNumber, Setting};
use crate::engine::{Input, ParameterInfo, Varied};
use crate::error::{Error, Result, bail};
use crate::fluids::CriticalConstants;
use crate::methods::critical::constants::{
    self, BETA, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, DELTA, E1, E2, OF_1976, PRESSURE_SETTING, Shown, X0,
};
use crate::methods::critical::fluid::{CriticalFluid, FittedFluid, Units};
use crate::methods::critical::linear_values::{self, AMPLITUDE, B2};
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::nbs::Nbs;
use crate::physics::scaling::ScaledEquation;
use crate::report::Warning;
use crate::units::{Dimension, Unit};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum EquationForm {
    AsGiven,
    LinearModel,
    Nbs,
}

const FORM: Setting<Choice<EquationForm>> = Setting {
    name: "equation",
    label: "Equation",
    group: Group::Model,
    kind: Choice { default: EquationForm::AsGiven },
    help: "The form of the equation. One that is given in the other form is converted.",
};

const fn positive(info: &ParameterInfo, label: &'static str, otherwise: &'static str) -> Setting<OptionalNumber> {
    Setting { kind: Measure::positive(Dimension::NONE).optional(otherwise), ..info.as_setting(label, otherwise) }
}

pub const SETTINGS: &[&dyn AnySetting] = &[
    &FORM,
    &CRITICAL_TEMPERATURE.as_setting("Critical temperature", "the fluid's"),
    &CRITICAL_DENSITY.as_setting("Critical density", "the fluid's"),
    &PRESSURE_SETTING,
    &BETA.as_setting("Exponent β", "0.355"),
    &DELTA.as_setting("Exponent δ", "4.352"),
    &X0.as_setting("Amplitude x₀", "the fluid's"),
    &positive(&AMPLITUDE, "Amplitude a", "the fluid's"),
    &B2.as_setting("Shape constant b²", "the restricted value"),
    &positive(&E1, "Amplitude E₁", "none"),
    &positive(&E2, "Shape constant E₂", "0.287"),
];

/// A fit that is passed on has its own constants. It comes as a dataset with no columns.
pub const CONDITION: Condition =
    Condition { settings: SETTINGS.split_at(1).1, holds: |now| now.datasets.iter().all(|own| !own.columns.is_empty()) };

pub fn read(input: &Input, warnings: &mut Vec<Warning>) -> Result<FittedFluid> {
    let mut gas = match input.products::<FittedFluid>().collect::<Vec<_>>()[..] {
        [] => given(input, warnings)?,
        [(_, fitted)] => fitted.clone(),
        _ => bail!("the calculator takes one fit; universality compares several"),
    };
    let form = input.settings.get(&FORM)?;
    if form != EquationForm::AsGiven && matches!(gas.fluid.central.equation, ScaledEquation::Crossover(_)) {
        bail!("equation: no scaled equation is equivalent to the crossover model; leave it as-given");
    }
    gas.fluid = gas.fluid.map(|fluid| {
        let equation = match (form, fluid.equation.as_linear_model()) {
            (EquationForm::Nbs, _) => ScaledEquation::Nbs(fluid.equation.as_nbs()),
            (EquationForm::LinearModel, (model, a)) => ScaledEquation::Linear { model, a },
            _ => fluid.equation,
        };
        CriticalFluid { equation, ..*fluid }
    });
    let fluid = &gas.fluid;
    if fluid.central.equation.gamma().re <= 1.0 && matches!(fluid.central.equation, ScaledEquation::Nbs(_)) {
        bail!("the NBS equation needs γ = β(δ − 1) > 1");
    }

    Ok(gas)
}

fn given(input: &Input, warnings: &mut Vec<Warning>) -> Result<FittedFluid> {
    let (settings, fluid) = (&input.settings, input.settings.critical_constants());
    let needed = |name: &str| {
        let built_in: Vec<&str> = CriticalConstants::all()
            .iter()
            .filter(|fluid| fluid.a.is_some())
            .map(|fluid| fluid.name.as_str())
            .collect();
        Error::input(format!(
            "{name} is needed: set it, or pass a fit on to this calculator, or set fluid to one of {}",
            built_in.join(", ")
        ))
    };
    let temperature =
        input.start(&CRITICAL_TEMPERATURE)?.or(fluid.map(|fluid| fluid.tc)).ok_or_else(|| needed("Tc"))?;
    let (beta, delta) = (input.start(&BETA)?.unwrap_or(OF_1976.beta), input.start(&DELTA)?.unwrap_or(OF_1976.delta));
    let x0 = input.start(&X0)?.or(fluid.and_then(|fluid| fluid.x0)).ok_or_else(|| needed("x0"))?;
    let (a, e1) = (input.start(&AMPLITUDE)?, input.start(&E1)?);
    let equation = match (a, e1) {
        (Some(_), Some(_)) => bail!("a belongs to the Linear Model and E1 to the NBS equation; set only one of them"),
        (None, Some(e1)) => ScaledEquation::Nbs(Nbs { beta, delta, x0, e1, e2: input.start(&E2)?.unwrap_or(0.287) }),
        _ => {
            let model = LinearModel { beta, delta, x0, b2: input.start(&B2)?.unwrap_or(restricted_b2(beta, delta)) };
            linear_values::domain_error(model).map_or(Ok(()), |domain_error| Err(Error::input(domain_error)))?;
            ScaledEquation::Linear { model, a: a.or(fluid.and_then(|fluid| fluid.a)).ok_or_else(|| needed("a or E1"))? }
        }
    };
    if a.or(e1).is_none() || input.start(&X0)?.is_none() {
        if (beta, delta) != (OF_1976.beta, OF_1976.delta) || settings.is_set(B2.name) {
            warnings.push(Warning::new(
                "the built-in x0 and a belong to the restricted model with β = 0.355 and δ = 4.352; set both to suit",
            ));
        }
        let note = "the built-in constants are those of 1976, with temperatures on T68 (T58 for helium), and carry no uncertainties";
        warnings.push(Warning::note(note));
        if fluid.is_some_and(|fluid| fluid.is_rough) {
            warnings.push(Warning::new("the source calls this fluid's constants estimates of limited reliability"));
        }
    }
    let density = constants::critical_density(settings)?.unwrap_or(Shown { value: 1.0, unit: Unit::one() });
    let pressure = constants::critical_pressure(settings)?.map_or(f64::NAN, |pressure| pressure.value);
    let fluid = CriticalFluid {
        equation: equation.dual(),
        temperature: temperature.into(),
        density: density.value.into(),
        pressure: pressure.into(),
    };
    let temperature = settings.written_unit(CRITICAL_TEMPERATURE.name).unwrap_or(Unit::si(Dimension::TEMPERATURE));
    Ok(FittedFluid {
        fluid: Varied::without_errors(fluid),
        units: Units { temperature, density: density.unit },
        points: Vec::new(),
    })
}
