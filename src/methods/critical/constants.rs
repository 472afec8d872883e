//! The constants that all scaled equations share: their declarations, start values and presets.

use strum::{VariantArray, VariantNames};

use crate::engine::options::{Choice, Group, OptionalNumber, Setting, Settings};
use crate::engine::{Input, Parameter, ParameterInfo};
use crate::error::Result;
use crate::fit::{Bounds, Role};
use crate::fluids::CriticalConstants;
use crate::report::Warning;
use crate::units::{Dimension, Unit, format};

pub const CRITICAL_TEMPERATURE: ParameterInfo =
    ParameterInfo::new("Tc", "Tc", Bounds::POSITIVE, "The critical temperature.").of(Dimension::TEMPERATURE);
pub const DELTA: ParameterInfo =
    ParameterInfo::new("delta", "δ", Bounds::new(2.0, 8.0), "The exponent of the critical isotherm, Δμ ∝ |Δρ|^δ.");
pub const BETA: ParameterInfo =
    ParameterInfo::new("beta", "β", Bounds::new(0.2, 0.499), "The exponent of the coexistence curve, |Δρ| ∝ |ΔT|^β.")
        .by_default(Role::Fixed);
pub const X0: ParameterInfo =
    ParameterInfo::new("x0", "x₀", Bounds::new(1e-3, 100.0), "The coexistence curve is ΔT = −x₀ |Δρ|^(1/β).")
        .by_default(Role::Fixed);
pub const CRITICAL_DENSITY: ParameterInfo =
    ParameterInfo::new("rho_c", "ρc", Bounds::POSITIVE, "The critical density.")
        .of(Dimension::MOLAR_DENSITY)
        .by_default(Role::Fixed);
pub const CRITICAL_PRESSURE: ParameterInfo =
    ParameterInfo::new("Pc", "Pc", Bounds::POSITIVE, "The critical pressure, with which Δμ is reduced.")
        .of(Dimension::PRESSURE);

pub const E1: ParameterInfo =
    ParameterInfo::linear("E1", "E₁", "The NBS equation's amplitude: h = E₁ y (1 + E₂ y^2β)^((γ − 1)/2β).");
pub const E2: ParameterInfo =
    ParameterInfo::linear("E2", "E₂", "The NBS equation's shape constant, which is nearly universal.");

/// l₀, m₀ and g.
pub const CROSSOVER: [ParameterInfo; 3] = [
    ParameterInfo::linear("l0", "l₀", "The amplitude of Δμ in the crossover model."),
    ParameterInfo::new(
        "m0",
        "m₀",
        Bounds::new(0.01, 10.0),
        "The amplitude of Δρ. At the critical point, B = 3.286 m₀.",
    ),
    ParameterInfo::new(
        "g",
        "g",
        Bounds::new(1e-4, 1e4),
        "The scale of ΔT on which the exponents turn from Ising to classical.",
    ),
];

pub const PRESSURE_SETTING: Setting<OptionalNumber> = CRITICAL_PRESSURE.as_setting("Critical pressure", "the fluid's");

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum ExponentChoice {
    Own,
    #[strum(serialize = "1976")]
    Of1976,
    Ising,
}

pub const EXPONENTS: Setting<Choice<ExponentChoice>> = Setting {
    name: "exponents",
    label: "Exponents",
    group: Group::Model,
    kind: Choice { default: ExponentChoice::Own },
    help: "Holds β and δ at the effective values of 1976 (0.355, 4.352) or at those of the 3D Ising class.",
};

#[derive(Clone, Copy)]
pub struct Preset {
    pub name: &'static str,
    pub beta: f64,
    pub delta: f64,
}

/// The source's "universal" values (Eq. 6.2), to which the fluid table's x0 and a belong.
pub const OF_1976: Preset = Preset { name: "1976", beta: 0.355, delta: 4.352 };
pub const ISING: Preset = Preset { name: "Ising", beta: 0.326_419, delta: 4.789_84 };
/// The Ising class's exponent of the first correction to scaling.
pub const CORRECTION_EXPONENT: f64 = 0.5227;

impl Preset {
    /// The x0 whose coexistence curve crosses that of `x0` and `beta` at |ΔT| = 0.01.
    pub fn x0_like(self, x0: f64, beta: f64) -> f64 {
        0.01 / (0.01 / x0).powf(beta / self.beta)
    }

    pub fn read(settings: &Settings) -> Result<Option<Self>> {
        Ok(match settings.get(&EXPONENTS)? {
            ExponentChoice::Of1976 => Some(OF_1976),
            ExponentChoice::Ising => Some(ISING),
            ExponentChoice::Own => None,
        })
    }
}

/// An exponent as a parameter. A preset holds it, unless it has been given a value of its own.
pub fn exponent(input: &Input, info: &ParameterInfo, preset: Option<f64>, default: f64) -> Result<Parameter> {
    let has_own_value = input.choices.get(info.name).is_some_and(|choice| choice.has_value());
    Ok(match preset.filter(|_| !has_own_value) {
        Some(value) => Parameter { is_preset: true, ..info.starting_at(value).with_role(Role::Fixed) },
        None => info.starting_at(input.start(info)?.unwrap_or(default)),
    })
}

/// β, δ and x0, as they start.
#[derive(Clone)]
pub struct Exponents {
    pub beta: Parameter,
    pub delta: Parameter,
    pub x0: Parameter,
    pub note: Option<Warning>,
}

impl Exponents {
    pub fn read(input: &Input) -> Result<Self> {
        let preset = Preset::read(&input.settings)?;
        let beta = exponent(input, &BETA, preset.map(|preset| preset.beta), OF_1976.beta)?.with_half_width(0.03);
        let delta = exponent(input, &DELTA, preset.map(|preset| preset.delta), OF_1976.delta)?.with_half_width(0.5);
        // Each known x0 comes with the β that it belongs to.
        let given = input.start(&X0)?.zip(Some(input.start(&BETA)?.unwrap_or(beta.start)));
        let known = given.or(input.settings.critical_constants().and_then(|fluid| fluid.x0).zip(Some(OF_1976.beta)));
        let (x0, note) = match known {
            Some((x0, its_beta))
                if let Some(preset) = preset
                    && beta.is_preset
                    && its_beta != beta.start
                    && !input.is_chosen(&X0) =>
            {
                let start = preset.x0_like(x0, its_beta);
                let note = format!(
                    "x0 is fitted, because {} belongs to β = {}",
                    format::significant(x0, 6),
                    format::significant(its_beta, 6)
                );
                (Parameter { is_preset: true, ..X0.starting_at(start).with_role(Role::Free) }, Some(note))
            }
            Some((x0, _)) => {
                let note = "x0 is held at the fluid table's value, as are ρc and Pc unless they are set; a coexistence analysis gives your sample's own";
                (X0.starting_at(x0), (given.is_none() && !input.is_chosen(&X0)).then(|| note.to_owned()))
            }
            None => {
                let free = Parameter { other_starts: vec![0.1, 0.4], ..X0.starting_at(0.18).with_role(Role::Free) };
                (free, Some("x0 is fitted, as none is known; a coexistence analysis gives a better one".to_owned()))
            }
        };
        let reach = 0.3 * x0.start;
        Ok(Self { beta, delta, x0: x0.with_half_width(reach), note: note.map(Warning::note) })
    }

    /// The saturated liquid's Δρ.
    pub fn boundary(&self, delta_t: f64) -> f64 {
        ((-delta_t).max(0.0) / self.x0.start).powf(self.beta.start)
    }
}

/// A value in SI, with the unit in which to show it.
#[derive(Clone)]
pub struct Shown {
    pub value: f64,
    pub unit: Unit,
}

/// Pc, if it is set or the fluid is known.
pub fn critical_pressure(settings: &Settings) -> Result<Option<Shown>> {
    let value = settings.get(&PRESSURE_SETTING)?.or(settings.critical_constants().map(CriticalConstants::pressure));
    let unit = settings.written_unit(PRESSURE_SETTING.name).map_or_else(|| Unit::parse("MPa"), Ok)?;
    Ok(value.map(|value| Shown { value, unit }))
}

/// ρc, if it is set or the fluid is known: in moles if the molar mass allows, or else as it was given.
pub fn critical_density(settings: &Settings) -> Result<Option<Shown>> {
    let (name, dimension) = (CRITICAL_DENSITY.name, CRITICAL_DENSITY.dimension);
    let known = settings.critical_constants().map(CriticalConstants::density);
    let written = settings
        .written_unit(name)
        .map_or_else(|| Unit::parse(if known.is_some() { "kg/m3" } else { "mol/m3" }), Ok)?;
    let unit = match written.dimension() {
        Dimension::MASS_DENSITY if settings.molar_mass_for_densities().is_none() => written,
        _ => written.measuring(dimension, settings.molar_mass()).map_err(|error| error.at(name))?,
    };
    Ok(settings.value(name, unit.dimension(), Bounds::POSITIVE)?.or(known).map(|value| Shown { value, unit }))
}

pub fn density_parameter(Shown { value, unit }: &Shown) -> Parameter {
    CRITICAL_DENSITY.starting_at(*value).shown_in(unit).with_half_width(0.02 * value)
}

pub fn temperature_parameter(start: f64, unit: &Unit) -> Parameter {
    CRITICAL_TEMPERATURE.starting_at(start).shown_in(unit).with_half_width(0.01 * start)
}
