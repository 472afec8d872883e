//! The settings and parameters of `sound-isotherms`.

use strum::{VariantArray, VariantNames};

use crate::engine::ParameterInfo;
use crate::engine::options::{Choice, Group, Setting, Terms};
use crate::units::Dimension;

pub const DEGREE: Setting<Terms> = Setting {
    name: "degree",
    label: "Degree",
    group: Group::Model,
    kind: Terms { range: 1..=4, otherwise: "2", may_be_auto: false },
    help: "The degree of u² in P. It is lowered on an isotherm with too few points. With series, all the powers are kept under priors.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum UnknownChoice {
    Auto,
    #[strum(serialize = "M")]
    MolarMass,
    #[strum(serialize = "x1")]
    Fraction,
    #[strum(serialize = "cp")]
    HeatCapacity,
}

pub const UNKNOWN: Setting<Choice<UnknownChoice>> = Setting {
    name: "unknown",
    label: "Find from the intercepts",
    group: Group::Model,
    kind: Choice { default: UnknownChoice::Auto },
    help: "What the intercepts give. With auto it is a mixture's x1, or else M if the heat capacity is known, or else that.",
};

pub const fn term(name: &'static str, symbol: &'static str, power: i32) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, "A coefficient of u² in powers of P, on one isotherm.")
        .of(Dimension::SPEED.pow(2).per(Dimension::PRESSURE.pow(power)))
}

pub const TERMS: [ParameterInfo; 5] =
    [term("A0", "A₀", 0), term("A1", "A₁", 1), term("A2", "A₂", 2), term("A3", "A₃", 3), term("A4", "A₄", 4)];

pub const SERIES_DEGREE: usize = 8;
/// The series' later coefficients are little more than their priors.
pub const SHOWN_DEGREE: usize = 2;
