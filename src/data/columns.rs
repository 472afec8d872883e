//! The columns that methods know, and the names under which files carry them.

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
pub struct Meaning {
    pub name: &'static str,
    pub help: &'static str,
    pub content: Content,
    /// Other names, in the form that [`key`] gives.
    aliases: &'static [&'static str],
}

const fn meaning(
    name: &'static str,
    help: &'static str,
    content: Content,
    aliases: &'static [&'static str],
) -> Meaning {
    Meaning { name, help, content, aliases }
}

const NUMBER: Content = Content::Quantity(Dimension::NONE);
const DENSITY: Content = Content::State(Dimension::MOLAR_DENSITY);

pub const T: Meaning = meaning("T", "temperature", Content::State(Dimension::TEMPERATURE), &["temp", "temperature"]);
pub const P: Meaning = meaning("P", "absolute pressure", Content::State(Dimension::PRESSURE), &["press", "pressure"]);
pub const RHO: Meaning =
    meaning("rho", "density", DENSITY, &["density", "massdensity", "molardensity", "amountdensity"]);
pub const V: Meaning = meaning(
    "v",
    "molar or specific volume",
    Content::State(Dimension::MOLAR_VOLUME),
    &["vm", "volume", "molarvolume", "specificvolume"],
);
pub const Z: Meaning = meaning("Z", "compressibility factor", NUMBER, &["compressibilityfactor"]);
pub const U: Meaning =
    meaning("u", "speed of sound", Content::State(Dimension::SPEED), &["soundspd", "soundspeed", "speedofsound"]);
pub const RUN: Meaning =
    meaning("run", "the filling that a reading belongs to", Content::Label, &["runno", "runnumber"]);
pub const EXPANSION: Meaning =
    meaning("expansion", "expansions since the filling, from 0", NUMBER, &["expansionnumber"]);
pub const DELTA_RHO: Meaning = meaning("delta_rho", "reduced density, ρ/ρc − 1", NUMBER, &[]);
pub const DELTA_MU: Meaning = meaning("delta_mu", "reduced chemical potential, [μ(ρ,T) − μ(ρc,T)] ρc/Pc", NUMBER, &[]);
pub const B: Meaning = meaning(
    "B",
    "second virial coefficient",
    Content::Quantity(Dimension::MOLAR_VOLUME),
    &["2ndvirialcoefficient", "secondvirialcoefficient"],
);
pub const C: Meaning = meaning(
    "C",
    "third virial coefficient",
    Content::Quantity(Dimension::MOLAR_VOLUME.pow(2)),
    &["3rdvirialcoefficient", "thirdvirialcoefficient"],
);
pub const RHO_LIQUID: Meaning = meaning("rho_liquid", "density of the saturated liquid", DENSITY, &["densityliquid"]);
pub const RHO_VAPOR: Meaning =
    meaning("rho_vapor", "density of the saturated vapour", DENSITY, &["densityvapor", "densityvapour", "rhovapour"]);

pub const X1: Meaning = meaning("x1", "mole fraction of the first component", NUMBER, &[]);
pub const HEIGHT: Meaning = meaning("height", "height in the cell, upward", Content::Quantity(Dimension::LENGTH), &[]);

pub const MASS: Meaning = meaning("mass", "mass on the piston", Content::Quantity(Dimension::MASS), &[]);
pub const PISTON: Meaning = meaning("piston", "the piston that was used", Content::Label, &[]);
pub const T_GAUGE: Meaning =
    meaning("T_gauge", "temperature of the gauge", Content::Quantity(Dimension::TEMPERATURE), &[]);
pub const BAROMETER: Meaning = meaning("barometer", "barometric pressure", Content::Quantity(Dimension::PRESSURE), &[]);
pub const BAROMETER_HEIGHT: Meaning = meaning(
    "barometer_height",
    "height of the barometer's mercury at 0 °C",
    Content::Quantity(Dimension::LENGTH),
    &["barometer"],
);
pub const TRIM: Meaning = meaning("trim", "pressure of the trim weights", Content::Quantity(Dimension::PRESSURE), &[]);

const FREQUENCY: Content = Content::Quantity(Dimension::FREQUENCY);
const SQUARED_RATE: Dimension = Dimension::FREQUENCY.pow(2);

pub const F: Meaning = meaning("f", "frequency", FREQUENCY, &["freq", "frequency"]);
pub const G: Meaning = meaning("g", "half-width of a resonance", FREQUENCY, &["halfwidth"]);
pub const RE: Meaning = meaning("re", "in-phase signal, in any unit", NUMBER, &["real", "inphase"]);
pub const IM: Meaning =
    meaning("im", "quadrature signal, in the same unit", NUMBER, &["imag", "imaginary", "quadrature"]);
pub const MODE: Meaning = meaning("mode", "the resonator's mode, such as (0,2) or TM11", Content::Label, &[]);
pub const F_DOUBLET: Meaning = meaning("f_doublet", "frequency of a triplet's unresolved pair", FREQUENCY, &[]);
pub const F_SINGLET: Meaning = meaning("f_singlet", "frequency of a triplet's single component", FREQUENCY, &[]);
pub const G_MEASURED: Meaning = meaning("g_measured", "measured half-width of a triplet", FREQUENCY, &[]);
pub const T90: Meaning = meaning("T90", "temperature on ITS-90", Content::Quantity(Dimension::TEMPERATURE), &[]);
pub const U_OVER_A: Meaning = meaning("u_over_a", "speed of sound over the radius", FREQUENCY, &["ua", "ua0"]);
pub const RADIUS: Meaning = meaning("a0", "radius at zero pressure", Content::Quantity(Dimension::LENGTH), &[]);
pub const A3: Meaning = meaning(
    "A3",
    "known coefficient of P³ in (u/a)²",
    Content::Quantity(SQUARED_RATE.per(Dimension::PRESSURE.pow(3))),
    &[],
);
pub const A1_BASE: Meaning = meaning(
    "A1_base",
    "predicted coefficient of P in (u/a)²",
    Content::Quantity(SQUARED_RATE.per(Dimension::PRESSURE)),
    &[],
);
pub const TIME: Meaning = meaning("time", "time since the filling", Content::Quantity(Dimension::TIME), &[]);
pub const R: Meaning =
    meaning("R", "resistance of the thermometer", Content::Quantity(Dimension::RESISTANCE), &["resistance"]);
pub const CURRENT: Meaning =
    meaning("current", "the thermometer's current", Content::Quantity(Dimension::CURRENT), &[]);
pub const POINT: Meaning =
    meaning("point", "a calibration's fixed point: water, gallium, mercury or argon", Content::Label, &["fixedpoint"]);

pub const ALL: &[&Meaning] = &[
    &T,
    &P,
    &RHO,
    &V,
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
    &X1,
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
    &MODE,
    &F_DOUBLET,
    &F_SINGLET,
    &G_MEASURED,
    &T90,
    &U_OVER_A,
    &RADIUS,
    &A3,
    &A1_BASE,
    &TIME,
    &R,
    &CURRENT,
    &POINT,
];

impl Meaning {
    pub fn dimension(&self) -> Dimension {
        match self.content {
            Content::State(dimension) | Content::Quantity(dimension) => dimension,
            Content::Label => Dimension::NONE,
        }
    }

    /// What a heading means. The unit settles doubts: `t (s)` is not a temperature.
    pub fn of(name: &str, unit: Option<&Unit>) -> Option<&'static Self> {
        let wanted = key(name);
        ALL.iter().copied().find(|meaning| {
            let fits = unit.is_none_or(|unit| unit.dimension().molar_mass_power_to(meaning.dimension()).is_some());
            // With no unit, only the exact name of one of these is taken: a bare "F" or "Time" may be anything.
            let is_plain_word =
                [&F, &G, &R, &RADIUS, &A3, &TIME, &CURRENT].contains(meaning) && unit.is_none() && name != meaning.name;
            fits && !is_plain_word && (wanted == key(meaning.name) || meaning.aliases.contains(&wanted.as_str()))
        })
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

/// A name without its case and punctuation, and with Greek letters spelt out.
pub fn key(name: &str) -> String {
    let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphanumeric() || *c == '∆').collect();
    letters.replace('ρ', "rho").replace(['δ', '∆'], "delta").replace(['μ', 'µ'], "mu")
}
