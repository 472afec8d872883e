//! The columns that methods know.

use super::names::{further_meaning, own_meaning};
use crate::units::{Dimension, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// A state variable. A file that gives it no unit is refused.
    State(Dimension),
    Quantity(Dimension),
    /// Numbers or text that tell groups of rows apart.
    Label,
}

#[derive(Debug, PartialEq, Eq)]
pub struct ColumnSpec {
    pub name: &'static str,
    pub help: &'static str,
    pub content: Content,
    /// Other names, in the form that [`super::names::key`] gives.
    pub(super) aliases: &'static [&'static str],
}

const fn meaning(
    name: &'static str,
    help: &'static str,
    content: Content,
    aliases: &'static [&'static str],
) -> ColumnSpec {
    ColumnSpec { name, help, content, aliases }
}

const NUMBER: Content = Content::Quantity(Dimension::NONE);
const DENSITY: Content = Content::State(Dimension::MOLAR_DENSITY);
const VOLUME: Content = Content::State(Dimension::MOLAR_VOLUME);

pub const T: ColumnSpec = meaning("T", "temperature", Content::State(Dimension::TEMPERATURE), &["temp", "temperature"]);
pub const P: ColumnSpec =
    meaning("P", "absolute pressure", Content::State(Dimension::PRESSURE), &["press", "pressure"]);
pub const RHO: ColumnSpec =
    meaning("rho", "density", DENSITY, &["density", "massdensity", "molardensity", "amountdensity"]);
pub const V: ColumnSpec =
    meaning("v", "molar or specific volume", VOLUME, &["vm", "volume", "molarvolume", "specificvolume"]);
pub const TOTAL_VOLUME: ColumnSpec =
    meaning("V", "volume of the whole sample", Content::Quantity(Dimension::VOLUME), &["totalvolume"]);
pub const P_RETURN: ColumnSpec =
    meaning("P_return", "pressure at the same volume on the way back", Content::Quantity(Dimension::PRESSURE), &[]);
pub const Z: ColumnSpec = meaning("Z", "compressibility factor", NUMBER, &["compressibilityfactor"]);
pub const U: ColumnSpec =
    meaning("u", "speed of sound", Content::State(Dimension::SPEED), &["soundspd", "soundspeed", "speedofsound"]);
pub const RUN: ColumnSpec =
    meaning("run", "the filling that a reading belongs to", Content::Label, &["runno", "runnumber"]);
pub const EXPANSION: ColumnSpec =
    meaning("expansion", "expansions since the filling, from 0", NUMBER, &["expansionnumber"]);
pub const DELTA_RHO: ColumnSpec = meaning("delta_rho", "reduced density, ρ/ρc − 1", NUMBER, &[]);
pub const DELTA_MU: ColumnSpec =
    meaning("delta_mu", "reduced chemical potential, [μ(ρ,T) − μ(ρc,T)] ρc/Pc", NUMBER, &[]);
pub const B: ColumnSpec = meaning(
    "B",
    "second virial coefficient",
    Content::Quantity(Dimension::MOLAR_VOLUME),
    &["2ndvirialcoefficient", "secondvirialcoefficient"],
);
pub const C: ColumnSpec = meaning(
    "C",
    "third virial coefficient",
    Content::Quantity(Dimension::MOLAR_VOLUME.pow(2)),
    &["3rdvirialcoefficient", "thirdvirialcoefficient"],
);
pub const RHO_LIQUID: ColumnSpec =
    meaning("rho_liquid", "density of the saturated liquid", DENSITY, &["densityliquid"]);
pub const RHO_VAPOR: ColumnSpec =
    meaning("rho_vapor", "density of the saturated vapour", DENSITY, &["densityvapor", "densityvapour", "rhovapour"]);

pub const V_LIQUID: ColumnSpec = meaning("v_liquid", "volume of the saturated liquid", VOLUME, &[]);
pub const V_VAPOR: ColumnSpec = meaning("v_vapor", "volume of the saturated vapour", VOLUME, &[]);

/// Each density, and the volume that may stand for it.
pub const RECIPROCALS: [(&ColumnSpec, &ColumnSpec); 3] = [(&RHO, &V), (&RHO_LIQUID, &V_LIQUID), (&RHO_VAPOR, &V_VAPOR)];

pub const X1: ColumnSpec = meaning("x1", "mole fraction of the first component", NUMBER, &[]);
pub const W1: ColumnSpec = meaning("w1", "mass fraction of the first component", NUMBER, &["massfraction"]);
pub const HEIGHT: ColumnSpec =
    meaning("height", "height in the cell, upward", Content::Quantity(Dimension::LENGTH), &[]);

pub const MASS: ColumnSpec = meaning("mass", "mass on the piston", Content::Quantity(Dimension::MASS), &[]);
pub const PISTON: ColumnSpec = meaning("piston", "the piston that was used", Content::Label, &[]);
pub const T_GAUGE: ColumnSpec =
    meaning("T_gauge", "temperature of the gauge", Content::Quantity(Dimension::TEMPERATURE), &[]);
pub const BAROMETER: ColumnSpec =
    meaning("barometer", "barometric pressure", Content::Quantity(Dimension::PRESSURE), &[]);
pub const BAROMETER_HEIGHT: ColumnSpec = meaning(
    "barometer_height",
    "height of the barometer's mercury at 0 °C",
    Content::Quantity(Dimension::LENGTH),
    &["barometer"],
);
pub const TRIM: ColumnSpec =
    meaning("trim", "pressure of the trim weights", Content::Quantity(Dimension::PRESSURE), &[]);

const FREQUENCY: Content = Content::Quantity(Dimension::FREQUENCY);
const SQUARED_RATE: Dimension = Dimension::FREQUENCY.pow(2);

pub const F: ColumnSpec = meaning("f", "frequency", FREQUENCY, &["freq", "frequency"]);
pub const G: ColumnSpec = meaning("g", "half-width of a resonance", FREQUENCY, &["halfwidth"]);
pub const RE: ColumnSpec = meaning("re", "in-phase signal, in any unit", NUMBER, &["real", "inphase"]);
pub const IM: ColumnSpec =
    meaning("im", "quadrature signal, in the same unit", NUMBER, &["imag", "imaginary", "quadrature"]);
pub const AMPLITUDE: ColumnSpec = meaning("amplitude", "the signal's magnitude, in any unit", NUMBER, &[]);
pub const AMPLITUDE_DB: ColumnSpec = meaning("amplitude_dB", "the signal's magnitude in decibels", NUMBER, &[]);
pub const PHASE_DEG: ColumnSpec = meaning("phase_deg", "the signal's phase in degrees", NUMBER, &[]);
pub const PHASE_RAD: ColumnSpec = meaning("phase_rad", "the signal's phase in radians", NUMBER, &[]);
/// The forms in which a sweep may have its signal.
pub const SIGNALS: [&ColumnSpec; 6] = [&RE, &IM, &AMPLITUDE, &AMPLITUDE_DB, &PHASE_DEG, &PHASE_RAD];
pub const MODE: ColumnSpec = meaning("mode", "the resonator's mode, such as (0,2) or TM11", Content::Label, &[]);
pub const F_DOUBLET: ColumnSpec = meaning("f_doublet", "frequency of a triplet's unresolved pair", FREQUENCY, &[]);
pub const F_SINGLET: ColumnSpec = meaning("f_singlet", "frequency of a triplet's single component", FREQUENCY, &[]);
pub const F_LOW: ColumnSpec = meaning("f_low", "frequency of a resolved triplet's lowest component", FREQUENCY, &[]);
pub const F_MIDDLE: ColumnSpec = meaning("f_middle", "frequency of its middle component", FREQUENCY, &[]);
pub const F_HIGH: ColumnSpec = meaning("f_high", "frequency of its highest component", FREQUENCY, &[]);
pub const G_MEASURED: ColumnSpec = meaning("g_measured", "measured half-width of a triplet", FREQUENCY, &[]);
pub const T90: ColumnSpec = meaning("T90", "temperature on ITS-90", Content::Quantity(Dimension::TEMPERATURE), &[]);
pub const U_OVER_A: ColumnSpec =
    meaning("u_over_a", "speed of sound over the radius", FREQUENCY, &["ua", "ua0", "u/a", "u/a0"]);
pub const RADIUS: ColumnSpec = meaning("a0", "radius at zero pressure", Content::Quantity(Dimension::LENGTH), &[]);
pub const A3: ColumnSpec = meaning(
    "A3",
    "known coefficient of P³ in (u/a)²",
    Content::Quantity(SQUARED_RATE.per(Dimension::PRESSURE.pow(3))),
    &[],
);
pub const A1_BASE: ColumnSpec = meaning(
    "A1_base",
    "predicted coefficient of P in (u/a)²",
    Content::Quantity(SQUARED_RATE.per(Dimension::PRESSURE)),
    &[],
);
pub const GAS_CONDUCTIVITY: ColumnSpec = meaning(
    "gas_conductivity",
    "thermal conductivity of the gas in a resonator",
    Content::Quantity(Dimension::POWER.per(Dimension::LENGTH).per(Dimension::TEMPERATURE)),
    &[],
);
pub const GAS_VISCOSITY: ColumnSpec = meaning(
    "gas_viscosity",
    "viscosity of the gas in a resonator",
    Content::Quantity(Dimension::PRESSURE.times(Dimension::TIME)),
    &[],
);
pub const TIME: ColumnSpec = meaning("time", "time since the filling", Content::Quantity(Dimension::TIME), &[]);
pub const R: ColumnSpec =
    meaning("R", "resistance of the thermometer", Content::Quantity(Dimension::RESISTANCE), &["resistance"]);
pub const CURRENT: ColumnSpec =
    meaning("current", "the thermometer's current", Content::Quantity(Dimension::CURRENT), &[]);
pub const POINT: ColumnSpec =
    meaning("point", "a calibration's fixed point, such as water or zinc", Content::Label, &["fixedpoint"]);

pub const ALL: &[&ColumnSpec] = &[
    &T,
    &P,
    &RHO,
    &V,
    &TOTAL_VOLUME,
    &P_RETURN,
    &Z,
    &U,
    &RUN,
    &EXPANSION,
    &DELTA_RHO,
    &DELTA_MU,
    &B,
    &C,
    &RHO_LIQUID,
    &RHO_VAPOR,
    &V_LIQUID,
    &V_VAPOR,
    &X1,
    &W1,
    &HEIGHT,
    &MASS,
    &PISTON,
    &T_GAUGE,
    &BAROMETER,
    &BAROMETER_HEIGHT,
    &TRIM,
    &F,
    &G,
    &RE,
    &IM,
    &AMPLITUDE,
    &AMPLITUDE_DB,
    &PHASE_DEG,
    &PHASE_RAD,
    &MODE,
    &F_DOUBLET,
    &F_SINGLET,
    &F_LOW,
    &F_MIDDLE,
    &F_HIGH,
    &G_MEASURED,
    &T90,
    &U_OVER_A,
    &RADIUS,
    &A3,
    &A1_BASE,
    &GAS_CONDUCTIVITY,
    &GAS_VISCOSITY,
    &TIME,
    &R,
    &CURRENT,
    &POINT,
];

impl ColumnSpec {
    pub fn dimension(&self) -> Dimension {
        match self.content {
            Content::State(dimension) | Content::Quantity(dimension) => dimension,
            Content::Label => Dimension::NONE,
        }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().copied().find(|spec| spec.name == name)
    }

    pub fn is_state(&self) -> bool {
        matches!(self.content, Content::State(_))
    }

    /// Whether it can be measured in `unit`, by moles or by mass.
    pub fn suits(&self, unit: &Unit) -> bool {
        unit.dimension().molar_mass_power_to(self.dimension()).is_some()
    }

    /// What a heading means. The unit settles doubts: `t (s)` is not a temperature.
    pub fn of(name: &str, unit: Option<&Unit>) -> Option<&'static Self> {
        own_meaning(name, unit).or_else(|| further_meaning(name, unit))
    }
}

/// The name of the column that holds the standard uncertainty of column `name`.
pub fn sigma_name(name: &str) -> String {
    format!("sigma_{name}")
}

/// For `sigma_P`, `σ(P)`, `u(P)` or `u_P`, the name `P`. A capital U is an expanded uncertainty, and is not taken.
pub fn uncertain_name(name: &str) -> Option<&str> {
    let after = |prefix: &str| {
        name.split_at_checked(prefix.len())
            .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
            .map(|(_, rest)| rest)
    };
    let standard = || name.strip_prefix('u').filter(|rest| rest.starts_with(['(', '_']));
    let of = ["sigma", "σ"].into_iter().find_map(after).or_else(standard)?.trim_matches(['_', ' ', '(', ')']);
    (!of.is_empty() && !of.contains(['(', ')', '[', '/', '%'])).then_some(of)
}
