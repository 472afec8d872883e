//! The gas in a cavity, as far as the corrections need it: from the settings, an earlier fit or the reference.

pub mod options;
mod remarks;

use num_dual::Dual64;

use self::options::{
    CONDUCTIVITY, HEAT_CAPACITY_ESTIMATE, REAL_GAS, TRANSPORT_AT, TRANSPORT_EXPONENT, VISCOSITY, VISCOSITY_EXPONENT,
};
use super::columns::temperatures;
use crate::data::columns;
use crate::engine::{Input, Origin, SelectedRows};
use crate::error::{Error, Result, bail};
use crate::fluids::{Phase, Property, ResonatorGas, Sourced};
use crate::methods::virial::description::species;
use crate::methods::virial::equation::FittedGas;
use crate::physics::GAS_CONSTANT;
use crate::physics::ringing::{GasState, Transport};
use crate::physics::virial::{Coefficient, Isotherm, Properties};
use crate::physics::virial_functions::{Component, Function, Gas};
use crate::uncertainty::{IndependentError, Uncertain};
use crate::units::Unit;

/// What one row says of the gas.
#[derive(Clone, Copy)]
pub struct Conditions {
    pub origin: Origin,
    pub temperature: f64,
    pub pressure: f64,
    /// κ and η, from columns.
    transport: [Option<f64>; 2],
}

impl Conditions {
    pub fn of_rows(part: &SelectedRows) -> Result<Vec<Self>> {
        let (temperatures, pressures) = (temperatures(part)?, part.positive_numbers(&columns::P)?);
        let transport =
            [part.sparse_numbers(&columns::GAS_CONDUCTIVITY)?, part.sparse_numbers(&columns::GAS_VISCOSITY)?];
        let row = |index: usize| {
            let transport = transport.each_ref().map(|column| column[index]);
            if transport.iter().flatten().any(|own| *own <= 0.0) {
                return Err(part.fault(index, "gas_conductivity and gas_viscosity must be positive"));
            }
            Ok(Self {
                origin: part.origin(index),
                temperature: temperatures[index],
                pressure: pressures[index],
                transport,
            })
        };
        (0..part.rows.len()).map(row).collect()
    }
}

/// A κ or an η that was typed for one temperature.
#[derive(Clone, Copy)]
struct PowerLaw {
    value: f64,
    temperature: f64,
    exponent: f64,
    is_exponent_assumed: bool,
}

pub struct CavityGas<'a> {
    known: Option<ResonatorGas>,
    /// As an ideal gas.
    gas: Component<f64>,
    fitted_gas: Option<&'a FittedGas>,
    is_real: bool,
    /// Whether the reference's whole equation is used, and not only its B and C.
    uses_equation: bool,
    /// κ and η.
    typed: [Option<PowerLaw>; 2],
    /// That of their rise with density.
    pub transport_error: IndependentError,
}

impl<'a> CavityGas<'a> {
    pub fn read(input: &'a Input) -> Result<Self> {
        let settings = &input.settings;
        let fitted_gas = input.products::<FittedGas>().next().map(|(_, gas)| gas);
        let [species] = &species(input)?[..] else { bail!("the corrections are for a pure gas") };
        if fitted_gas.is_some_and(|gas| gas.layout.is_mixture()) || input.products::<FittedGas>().count() > 1 {
            bail!("it takes at most one virial-surface, of a pure gas");
        }
        let (temperature, exponent) = (settings.get(&TRANSPORT_AT)?, settings.get(&TRANSPORT_EXPONENT)?);
        let estimate = settings.get(&HEAT_CAPACITY_ESTIMATE)?;
        let law = |value: Option<f64>, own: Option<f64>| {
            let is_exponent_assumed = own.is_none() && !settings.is_set(TRANSPORT_EXPONENT.name);
            Some(PowerLaw { value: value?, temperature, exponent: own.unwrap_or(exponent), is_exponent_assumed })
        };
        Ok(Self {
            known: settings.fluid().map(ResonatorGas),
            gas: Component {
                higher: None,
                molar_mass: species.molar_mass.unwrap_or(f64::NAN),
                heat_capacity: species
                    .heat_capacity
                    .clone()
                    .or((!estimate.is_empty()).then_some(Function::Power(estimate))),
                virials: [Function::ZERO, Function::ZERO, Function::ZERO],
            },
            fitted_gas,
            is_real: settings.get(&REAL_GAS)?,
            uses_equation: false,
            typed: [
                law(settings.get(&CONDUCTIVITY)?, None),
                law(settings.get(&VISCOSITY)?, settings.get(&VISCOSITY_EXPONENT)?),
            ],
            transport_error: input.model_source("rise of κ and η with density").error(0),
        })
    }

    /// For a dense gas: the reference's whole equation, unless the settings or a fit describe the gas otherwise.
    pub fn with_whole_equation(self) -> Self {
        let has_own_heat_capacity =
            self.gas.heat_capacity.is_some() && self.known.is_some_and(|own| !own.0.is_monatomic());
        let has_equation = self.known.is_some_and(|known| known.0.equation().is_some());
        Self {
            uses_equation: has_equation && self.is_real && self.fitted_gas.is_none() && !has_own_heat_capacity,
            ..self
        }
    }

    /// Whether its speed of sound is that of an ideal gas, and so only roughly known.
    pub fn is_ideal(&self, temperature: f64) -> bool {
        self.central_isotherm(temperature).virials[0].value == 0.0
    }

    /// `fitted` is an earlier fit's gas, and `plain` says what to make of its dual numbers.
    fn isotherm(&self, temperature: f64, fitted: Option<&Gas<Dual64>>, plain: fn(Dual64) -> f64) -> Isotherm<f64> {
        let mut isotherm = Gas::Pure(self.gas.clone()).at(temperature, 1.0);
        if let Some(known) = self.known {
            if let Some(virials) = known.virials(temperature) {
                isotherm.virials[..2].copy_from_slice(&virials.value);
            }
            if let Some(own) = self.reference_heat_capacity(temperature) {
                isotherm.ideal_heat_capacity = own.value - 1.0;
            }
        }
        if let Some(fitted) = fitted.map(|fitted| fitted.at(temperature, 1.0.into())) {
            isotherm.virials = fitted.virials.map(|own| Coefficient {
                value: plain(own.value),
                first: plain(own.first),
                second: plain(own.second),
            });
            isotherm.ideal_heat_capacity = Some(plain(fitted.ideal_heat_capacity))
                .filter(|own| own.is_finite())
                .unwrap_or(isotherm.ideal_heat_capacity);
        }
        if !self.is_real {
            isotherm.virials = [Coefficient::blend([]); 3];
        }
        isotherm
    }

    /// c_p⁰/R, unless it is given.
    fn reference_heat_capacity(&self, temperature: f64) -> Option<Sourced<f64>> {
        self.known.filter(|_| self.gas.heat_capacity.is_none())?.0.property(Property::IdealHeatCapacity, temperature)
    }

    fn central_isotherm(&self, temperature: f64) -> Isotherm<f64> {
        self.isotherm(temperature, self.fitted_gas.map(|fitted| &fitted.gas.central), |number| number.re)
    }

    /// η is NaN if it is not known.
    pub fn state(&self, conditions: Conditions) -> Result<GasState> {
        self.state_on(self.central_isotherm(conditions.temperature), conditions)
    }

    /// A function of the state, with the errors of an earlier fit's gas and of the transport properties.
    pub fn uncertain(&self, conditions: Conditions, function: impl Fn(&GasState) -> f64) -> Result<Uncertain> {
        let state = self.state(conditions)?;
        let central = function(&state);
        let displaced = |gas: &Gas<Dual64>| {
            let isotherm = self.isotherm(conditions.temperature, Some(gas), |number| number.re + number.eps);
            Dual64::new(central, self.state_on(isotherm, conditions).map_or(0.0, |own| function(&own) - central))
        };
        let number =
            self.fitted_gas.map_or(Uncertain::exact(central), |fitted| fitted.gas.uncertain(displaced).known_part());
        Ok(number.plus_error(
            self.transport_error.clone(),
            function(&self.with_doubted_transport(conditions, state)) - central,
        ))
    }

    /// The state with κ and η as [`Self::transport_error`] moves them. A column is taken to follow the density already.
    pub fn with_doubted_transport(&self, conditions: Conditions, state: GasState) -> GasState {
        let GasState { temperature, density, transport: Transport { conductivity, viscosity }, .. } = state;
        let built_in = [self.known.map_or(0.0, |known| known.conductivity_doubt(temperature, density)), 0.0];
        let doubts = [0, 1].map(|place| match (conditions.transport[place], self.typed[place]) {
            (Some(_), _) => 0.0,
            (_, Some(_)) => ResonatorGas::estimated_rise(self.known, temperature, density),
            _ => built_in[place],
        });
        GasState {
            transport: Transport {
                conductivity: conductivity * (1.0 + doubts[0]),
                viscosity: viscosity * (1.0 + doubts[1]),
            },
            ..state
        }
    }

    /// κ and η, from the row or from the settings.
    fn given_transport(&self, conditions: Conditions) -> [Option<f64>; 2] {
        let typed = |law: PowerLaw| law.value * (conditions.temperature / law.temperature).powf(law.exponent);
        [0, 1].map(|place| conditions.transport[place].or(self.typed[place].map(typed)))
    }

    /// The density and the properties that the reference's equation has for a gas, with this gas's M.
    fn on_equation(&self, conditions: Conditions) -> Option<(f64, Properties<f64>)> {
        let equation = self.known.filter(|_| self.uses_equation)?.0.equation()?;
        let (phase, state) = equation.state_at_pressure(conditions.temperature, conditions.pressure)?;
        let properties = Properties {
            sound_speed: state.sound_speed * (equation.molar_mass / self.gas.molar_mass).sqrt(),
            isochoric: state.isochoric / GAS_CONSTANT,
            isobaric: state.isobaric / GAS_CONSTANT,
        };
        (phase != Phase::Liquid && properties.sound_speed.is_finite()).then_some((state.density, properties))
    }

    fn state_on(&self, gas: Isotherm<f64>, conditions: Conditions) -> Result<GasState> {
        let Conditions { temperature, pressure, .. } = conditions;
        if gas.ideal_heat_capacity < 1.49 {
            bail!("cp⁰/R is at least 2.5 for any gas; check cp_R or cp_R_estimate");
        }
        if !gas.ideal_sound_squared().is_finite() {
            bail!("the gas is not known: set fluid to a known name, or set M and cp_R_estimate");
        }
        let on_virials = || gas.density(pressure).map(|density| (density, gas.properties(density)));
        let (density, properties) = (self.on_equation(conditions).or_else(on_virials))
            .filter(|(_, properties)| properties.sound_speed.is_finite())
            .ok_or_else(|| Error::input("the virial equation has no gas root at this pressure"))?;
        let known = self.known.and_then(|known| Some(known.transport(temperature, density * gas.molar_mass)?.value));
        let [conductivity, viscosity] = self.given_transport(conditions);
        let Some(conductivity) = conductivity.or(known.map(|known| known.conductivity)) else {
            bail!(
                "transport properties are built in only for the noble gases; set thermal_conductivity, and viscosity for the half-widths, or add the columns gas_conductivity and gas_viscosity"
            )
        };
        let transport =
            Transport { conductivity, viscosity: viscosity.or(known.map(|known| known.viscosity)).unwrap_or(f64::NAN) };
        let (molar_mass, ideal_isochoric) = (gas.molar_mass, gas.ideal_heat_capacity);
        Ok(GasState { temperature, pressure, density, molar_mass, ideal_isochoric, properties, transport })
    }
}

/// M, for a result that is proportional to it. One that is not typed gets an error, and words that say so.
///
/// That is for the isotopes alone, which differ between cylinders: little in helium, by some ppm in argon, and by more in the others.
pub fn uncertain_molar_mass(input: &Input) -> Result<(Uncertain, Option<String>)> {
    if let Some(typed) = input.settings.given_molar_mass() {
        return Ok((Uncertain::exact(typed), None));
    }
    let Some(usual) = input.settings.molar_mass() else { bail!("the molar mass is needed: set M, or name the fluid") };
    let relative = match input.settings.fluid().map(|fluid| fluid.name.as_str()) {
        Some("helium") => 5e-7,
        Some("argon") => 5e-6,
        _ => 5e-5,
    };
    let text = format!(
        "M is the usual {}, taken as good to {}, and the gas as pure; set M, with its uncertainty, for your own gas",
        Unit::grams_per_mole().show(usual, 7),
        Unit::ppm().show(relative, 1)
    );
    Ok((Uncertain::with_error(usual, input.method_error("the usual molar mass", 0), relative * usual), Some(text)))
}
