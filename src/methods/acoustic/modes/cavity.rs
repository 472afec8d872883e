//! The resonator and its gas as the settings describe them, and the corrections to one frequency.

use std::f64::consts::{PI, TAU};

use num_dual::Dual64;

use crate::engine::Input;
use crate::engine::options::{AnySetting, Flag, Group, List, Measure, Number, OptionalNumber, Setting};
use crate::error::{Error, Result, bail};
use crate::fit::Bounds;
use crate::methods::acoustic::expansion::Expansion;
use crate::methods::virial::description::species;
use crate::methods::virial::equation::FittedGas;
use crate::physics::WATER_TRIPLE_POINT;
use crate::physics::radial_modes::{Ringing, Transport, eigenvalue, known_second_virial, known_transport};
use crate::physics::virial::{Coefficient, Isotherm};
use crate::physics::virial_functions::{Component, Function, Gas, known_virials};
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::Dimension as D;

const RADIUS: Setting<OptionalNumber> = Setting {
    name: "radius",
    label: "Radius of the cavity",
    group: Group::Apparatus,
    kind: Measure::positive(D::LENGTH).optional("none"),
    help: "The cavity's radius, for the corrections. A microwave-expansion input or a column a0 overrides it.",
};

const BOUNDARY_LAYER: Setting<Flag> = Setting {
    name: "boundary_layer",
    label: "Correct for the boundary layer",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to correct for the thermal boundary layer.",
};

const TEMPERATURE_JUMP: Setting<Flag> = Setting {
    name: "temperature_jump",
    label: "Correct for the temperature jump",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to correct for the jump in temperature at the wall.",
};

const ACCOMMODATION: Setting<Number> = Setting {
    name: "accommodation",
    label: "Thermal accommodation",
    group: Group::Apparatus,
    kind: Measure::new(D::NONE, Bounds::new(0.01, 2.0)).or(1.0, ""),
    help: "h, the thermal accommodation coefficient.",
};

const SHELL: Setting<Flag> = Setting {
    name: "shell",
    label: "Correct for the shell's motion",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to correct for the shell's motion, where shell_compliance is set.",
};

const COMPLIANCE: Setting<OptionalNumber> = Setting {
    name: "shell_compliance",
    label: "Compliance of the shell",
    group: Group::Apparatus,
    kind: Measure::new(D::PRESSURE.pow(-1), Bounds::new(0.0, 1e-7)).optional("none"),
    help: "χ, the shell's relative change of volume with the pressure inside. The source's is 3.03e-11 1/Pa.",
};

const BREATHING: Setting<OptionalNumber> = Setting {
    name: "shell_frequency",
    label: "Resonance of the shell",
    group: Group::Apparatus,
    kind: Measure::positive(D::FREQUENCY).optional("none"),
    help: "The shell's own radial resonance. The source's is 13.58 kHz.",
};

const SHAPE: Setting<List> = Setting {
    name: "shape_factors",
    label: "Shape factors",
    group: Group::Apparatus,
    kind: Measure::new(D::NONE, Bounds::new(-0.01, 0.01)).list("0"),
    help: "For the modes (0,2), (0,3), …: what each frequency is raised by, such as 0.7 ppm, for the cavity's shape.",
};

const REAL_GAS: Setting<Flag> = Setting {
    name: "real_gas",
    label: "Real gas in the corrections",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether ρ, c_p and γ in the corrections follow a virial equation, or the ideal gas.",
};

const CONDUCTIVITY: Setting<OptionalNumber> = Setting {
    name: "thermal_conductivity",
    label: "Thermal conductivity",
    group: Group::Gas,
    kind: Measure::positive(D::POWER.per(D::LENGTH).per(D::TEMPERATURE)).optional("built in for Ar and Xe"),
    help: "κ at T_transport.",
};

const VISCOSITY: Setting<OptionalNumber> = Setting {
    name: "viscosity",
    label: "Viscosity",
    group: Group::Gas,
    kind: Measure::positive(D::PRESSURE.times(D::TIME)).optional("built in for Ar and Xe"),
    help: "η at T_transport. It enters only the half-widths.",
};

const TRANSPORT_AT: Setting<Number> = Setting {
    name: "T_transport",
    label: "T of κ and η",
    group: Group::Gas,
    kind: Measure::positive(D::TEMPERATURE).or(273.16, "K"),
    help: "The temperature at which κ and η are given.",
};

const TRANSPORT_EXPONENT: Setting<Number> = Setting {
    name: "transport_exponent",
    label: "Power of T in κ and η",
    group: Group::Gas,
    kind: Measure::new(D::NONE, Bounds::new(0.0, 3.0)).or(0.7, ""),
    help: "The power of T with which a given κ and η rise. It is 0.68 for helium.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[
    &RADIUS,
    &BOUNDARY_LAYER,
    &TEMPERATURE_JUMP,
    &ACCOMMODATION,
    &SHELL,
    &COMPLIANCE,
    &BREATHING,
    &SHAPE,
    &REAL_GAS,
    &CONDUCTIVITY,
    &VISCOSITY,
    &TRANSPORT_AT,
    &TRANSPORT_EXPONENT,
];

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
    fluid: String,
    /// Its virial coefficients are zero where none are known.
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
        let known = known_second_virial(&species.name)
            .map(|second| [second, Function::ZERO, Function::ZERO])
            .or_else(|| known_virials(&species.name));
        let virials = known.unwrap_or([Function::ZERO, Function::ZERO, Function::ZERO]);
        let (compliance, exponent) = (settings.get(&COMPLIANCE)?, settings.get(&TRANSPORT_EXPONENT)?);
        let to_reference = (WATER_TRIPLE_POINT / settings.get(&TRANSPORT_AT)?).powf(exponent);
        Ok(Self {
            fluid: species.name.clone(),
            gas: Component {
                molar_mass: species.molar_mass.unwrap_or(f64::NAN),
                heat_capacity: species.heat_capacity.clone(),
                virials,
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
            bail!("the gas is not known: set fluid to a noble gas, or set M and cp_R");
        }
        let density = gas
            .density(pressure)
            .ok_or_else(|| Error::input("the virial equation has no gas root at this pressure"))?;
        let known = known_transport(&self.fluid, temperature, density * gas.molar_mass);
        let [conductivity, viscosity] =
            self.transport.map(|given| Some(given? * (temperature / WATER_TRIPLE_POINT).powf(self.transport_exponent)));
        let Some(conductivity) = conductivity.or(known.map(|known| known.conductivity)) else {
            bail!(
                "transport properties are built in only for argon and xenon; set thermal_conductivity, and viscosity for the half-widths"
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

    pub fn notes(&self) -> Vec<Warning> {
        let is_ideal = self.is_real && self.central_isotherm(WATER_TRIPLE_POINT).virials[0].value == 0.0;
        let notes = [
            self.lacks_shell
                .then_some("the shell's motion is not corrected for; set shell_compliance and shell_frequency"),
            is_ideal.then_some(
                "the gas is taken as ideal in the corrections; a virial-surface input gives it its virial coefficients",
            ),
        ];
        notes.into_iter().flatten().map(Warning::note).collect()
    }
}
