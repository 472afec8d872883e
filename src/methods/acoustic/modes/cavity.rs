//! The resonator and its gas as the settings describe them, and the corrections to one frequency.

use std::f64::consts::{PI, TAU};

use indexmap::{IndexMap, IndexSet};
use num_dual::Dual64;

use super::options::{
    ACCOMMODATION, BOUNDARY_LAYER, BREATHING, COMPLIANCE, CONDUCTIVITY, RADIUS, REAL_GAS, SHAPE, SHELL,
    TEMPERATURE_JUMP, TRANSPORT_AT, TRANSPORT_EXPONENT, VISCOSITY,
};
use crate::engine::Input;
use crate::error::{Error, Result, bail};
use crate::fluids::{Property, ResonatorGas, Sourced};
use crate::methods::acoustic::expansion::Expansion;
use crate::methods::virial::description::species;
use crate::methods::virial::equation::FittedGas;
use crate::physics::WATER_TRIPLE_POINT;
use crate::physics::radial_modes::{Ringing, Transport, eigenvalue};
use crate::physics::virial::{Coefficient, Isotherm};
use crate::physics::virial_functions::{Component, Function, Gas};
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::format;

/// The columns of [`Corrected::shifts`].
pub const CORRECTIONS: [&str; 4] = ["boundary_layer", "temperature_jump", "shell", "shape"];

/// One mode as it was measured.
#[derive(Clone, Copy)]
pub struct Resonance {
    pub temperature: f64,
    pub pressure: f64,
    pub frequency: f64,
    pub mode: Option<usize>,
    /// The row's own, from a column.
    pub radius: Option<f64>,
}

pub struct Corrected {
    /// With the errors of the corrections.
    pub u_over_a: Uncertain,
    pub mode: Option<usize>,
    pub radius: Option<f64>,
    /// Each Δf/f.
    pub shifts: [f64; 4],
    /// g/f from the boundary layer and from the bulk.
    pub widths: [f64; 2],
    /// How far the speed of sound lies from the one expected of this gas.
    pub mismatch: f64,
    pub is_near_shell: bool,
}

impl Corrected {
    pub fn as_given(u_over_a: f64, mode: Option<usize>, radius: Option<f64>) -> Self {
        Self {
            u_over_a: Uncertain::exact(u_over_a),
            mode,
            radius,
            shifts: [f64::NAN; 4],
            widths: [f64::NAN; 2],
            mismatch: 0.0,
            is_near_shell: false,
        }
    }
}

pub struct Cavity<'a> {
    known: Option<ResonatorGas>,
    /// As an ideal gas.
    gas: Component<f64>,
    fitted_gas: Option<&'a FittedGas>,
    expansion: Option<&'a Expansion>,
    radius: Option<f64>,
    is_real: bool,
    has_boundary_layer: bool,
    /// h, if the jump is corrected for.
    accommodation: Option<f64>,
    /// χ and f_shell, if the shell is corrected for.
    shell: Option<[f64; 2]>,
    lacks_shell: bool,
    shape: Vec<f64>,
    /// κ and η at 273.16 K, where they are given.
    transport: [Option<f64>; 2],
    transport_exponent: f64,
}

impl<'a> Cavity<'a> {
    pub fn read(input: &'a Input) -> Result<Self> {
        let settings = &input.settings;

        let fitted_gas = input.products::<FittedGas>().next().map(|(_, gas)| gas);
        let [species] = &species(input)?[..] else { bail!("the corrections are for a pure gas") };
        if fitted_gas.is_some_and(|gas| gas.layout.is_mixture())
            || input.fits.len() > usize::from(fitted_gas.is_some()) + input.products::<Expansion>().count().min(1)
        {
            bail!("it takes at most one microwave-expansion, and one virial-surface of a pure gas");
        }
        let (compliance, exponent) = (settings.get(&COMPLIANCE)?, settings.get(&TRANSPORT_EXPONENT)?);
        let to_reference = (WATER_TRIPLE_POINT / settings.get(&TRANSPORT_AT)?).powf(exponent);
        Ok(Self {
            known: settings.fluid().map(ResonatorGas),
            gas: Component {
                higher: None,
                molar_mass: species.molar_mass.unwrap_or(f64::NAN),
                heat_capacity: species.heat_capacity.clone(),
                virials: [Function::ZERO, Function::ZERO, Function::ZERO],
            },
            fitted_gas,
            expansion: input.products::<Expansion>().next().map(|(_, expansion)| expansion),
            radius: settings.get(&RADIUS)?,
            is_real: settings.get(&REAL_GAS)?,
            has_boundary_layer: settings.get(&BOUNDARY_LAYER)?,
            accommodation: settings.get(&TEMPERATURE_JUMP)?.then_some(settings.get(&ACCOMMODATION)?),
            shell: compliance
                .zip(settings.get(&SHELL)?.then_some(settings.get(&BREATHING)?.unwrap_or(f64::INFINITY)))
                .map(<[f64; 2]>::from),
            lacks_shell: settings.get(&SHELL)? && compliance.is_none(),
            shape: settings.get(&SHAPE)?,
            transport: [settings.get(&CONDUCTIVITY)?, settings.get(&VISCOSITY)?]
                .map(|given| Some(given? * to_reference)),
            transport_exponent: exponent,
        })
    }

    /// `own` is the row's, from a column.
    pub fn radius(&self, temperature: f64, own: Option<f64>) -> Option<f64> {
        self.expansion
            .map(|expansion| expansion.radius_at(temperature).value)
            .or(own)
            .or(self.radius)
            .filter(|radius| *radius > 0.0)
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

    /// With no mode, it is the one that the frequency is nearest to.
    pub fn correct(&self, resonance: Resonance) -> Result<Corrected> {
        let mut corrected = self.correct_in(self.central_isotherm(resonance.temperature), resonance)?;
        if let Some(fitted) = self.fitted_gas {
            let (central, resonance) = (corrected.u_over_a.value, Resonance { mode: corrected.mode, ..resonance });
            let displaced = |gas: &Gas<Dual64>| {
                let isotherm = self.isotherm(resonance.temperature, Some(gas), |number| number.re + number.eps);
                Dual64::new(
                    central,
                    self.correct_in(isotherm, resonance).map_or(0.0, |own| own.u_over_a.value - central),
                )
            };
            corrected.u_over_a = fitted.gas.uncertain(displaced).known_part();
        }
        Ok(corrected)
    }

    fn correct_in(&self, gas: Isotherm<f64>, resonance: Resonance) -> Result<Corrected> {
        let Resonance { temperature, pressure, frequency, mode, radius } = resonance;
        let radius = self.radius(temperature, radius).ok_or_else(|| {
            Error::input("the radius is needed: set radius, or add a column a0 or a microwave-expansion input")
        })?;

        if !gas.ideal_sound_squared().is_finite() {
            bail!("the gas is not known: set fluid to a known name, or set M and cp_R");
        }
        let density = gas
            .density(pressure)
            .ok_or_else(|| Error::input("the virial equation has no gas root at this pressure"))?;
        let known = self.known.and_then(|known| Some(known.transport(temperature, density * gas.molar_mass)?.value));
        let [conductivity, viscosity] =
            self.transport.map(|given| Some(given? * (temperature / WATER_TRIPLE_POINT).powf(self.transport_exponent)));
        let Some(conductivity) = conductivity.or(known.map(|known| known.conductivity)) else {
            bail!(
                "transport properties are built in only for the noble gases; set thermal_conductivity, and viscosity for the half-widths"
            )
        };
        let transport =
            Transport { conductivity, viscosity: viscosity.or(known.map(|known| known.viscosity)).unwrap_or(f64::NAN) };
        let ringing = Ringing { gas, pressure, density, transport, radius, frequency };

        let expected = TAU * frequency * radius / gas.properties(density).sound_speed;
        let mode = mode.unwrap_or_else(|| (expected / PI + 0.5).round().clamp(2.0, 99.0) as usize);
        let shifts = [
            if self.has_boundary_layer { ringing.boundary_layer_shift() } else { 0.0 },
            self.accommodation.map_or(0.0, |accommodation| ringing.temperature_jump_shift(accommodation)),
            self.shell.map_or(0.0, |[compliance, breathing]| ringing.shell_shift(compliance, breathing)),
            self.shape.get(mode - 2).map_or(0.0, |factor| -factor),
        ];
        Ok(Corrected {
            u_over_a: Uncertain::exact(TAU * frequency * (1.0 - shifts.iter().sum::<f64>()) / eigenvalue(mode)),
            mode: Some(mode),
            radius: Some(radius),
            shifts,
            widths: [ringing.boundary_layer_width(), ringing.bulk_width()],
            mismatch: expected / eigenvalue(mode) - 1.0,
            is_near_shell: self.shell.is_some_and(|[_, breathing]| (frequency / breathing - 1.0).abs() < 0.1),
        })
    }

    /// Where the built-in properties at these temperatures come from, and where they are extrapolated.
    fn remarks_on_sources(&self, temperatures: &[f64]) -> Vec<Warning> {
        let Some(known) = self.known else { return Vec::new() };
        let (uses_virials, uses_transport) =
            (self.is_real && self.fitted_gas.is_none(), self.transport.contains(&None));
        let (mut labels, mut warnings) = (IndexSet::new(), IndexMap::new());
        for &temperature in temperatures {
            let sources = [
                ("κ and η", known.transport(temperature, 0.0).filter(|_| uses_transport).map(|own| own.source)),
                ("B", known.virials(temperature).filter(|_| uses_virials).map(|own| own.source)),
                ("cp⁰", self.reference_heat_capacity(temperature).map(|own| own.source)),
            ];
            for (what, source) in sources.into_iter().filter_map(|(what, source)| Some((what, source?))) {
                labels.insert(format!("{what} from {}", source.label));
                if !source.covers(temperature) {
                    let subject = format!("{what} at {} K: that is", format::significant(temperature, 6));
                    warnings.entry(what).or_insert_with(|| Warning::new(source.extrapolation(&subject)));
                }
            }
        }
        let is_dilute = self.transport[0].is_none() && !known.has_density_dependence();
        let dilute = is_dilute.then(|| {
            Warning::new(format!(
                "{}'s κ is that of the dilute gas; its rise with density is left out of the boundary layer",
                known.0.name
            ))
        });
        let note = (!labels.is_empty())
            .then(|| Warning::note(format!("the corrections take {}", Vec::from_iter(labels).join("; "))));
        warnings.into_values().chain(dilute).chain(note).collect()
    }

    pub fn notes(&self, temperatures: &[f64]) -> Vec<Warning> {
        let is_ideal = self.is_real && self.central_isotherm(WATER_TRIPLE_POINT).virials[0].value == 0.0;
        let notes = [
            self.lacks_shell
                .then_some("the shell's motion is not corrected for; set shell_compliance and shell_frequency"),
            is_ideal.then_some(
                "the gas is taken as ideal in the corrections; a virial-surface input gives it its virial coefficients",
            ),
        ];
        notes.into_iter().flatten().map(Warning::note).chain(self.remarks_on_sources(temperatures)).collect()
    }
}
