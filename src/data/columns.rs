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
            fits && (wanted == key(meaning.name) || meaning.aliases.contains(&wanted.as_str()))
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
