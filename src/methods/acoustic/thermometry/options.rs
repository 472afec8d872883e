//! The settings and parameters of `acoustic-thermometry`.

use strum::{VariantArray, VariantNames};

use crate::engine::ParameterInfo;
use crate::engine::options::{Choice, Flag, Group, Measure, Number, OptionalNumber, Setting};
use crate::fit::Bounds;
use crate::physics::WATER_TRIPLE_POINT;
use crate::units::Dimension;

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Layout {
    Isotherms,
    Surface,
}

pub const LAYOUT: Setting<Choice<Layout>> = Setting {
    name: "layout",
    label: "Fit as",
    group: Group::Model,
    kind: Choice { default: Layout::Isotherms },
    help: "Whether each isotherm has its own coefficients, or A1 and A2 are smooth functions of T.",
};

pub const ACCOMMODATION_TERM: Setting<Flag> = Setting {
    name: "accommodation_term",
    label: "Term in 1/P",
    group: Group::Model,
    kind: Flag { default: true },
    help: "With separate isotherms: whether to fit A₋₁/P, which takes up imperfect thermal accommodation.",
};

pub const QUADRATIC: Setting<Flag> = Setting {
    name: "quadratic_A1",
    label: "A₁ quadratic in T",
    group: Group::Model,
    kind: Flag { default: false },
    help: "On a surface: whether A1 − A1_base has the term b2 (T − 273.16 K)².",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum HigherTerms {
    Series,
    Reference,
    None,
}

pub const HIGHER_TERMS: Setting<Choice<HigherTerms>> = Setting {
    name: "higher_terms",
    label: "Terms beyond P²",
    group: Group::Model,
    kind: Choice { default: HigherTerms::Series },
    help: "series fits those that the data resolve, and carries the rest as an uncertainty. reference holds them at the fluid's equation, taken as good to a half. none takes them as exactly zero.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum RouteChoice {
    Auto,
    Relative,
    Absolute,
}

pub const ROUTE: Setting<Choice<RouteChoice>> = Setting {
    name: "route",
    label: "Route to T",
    group: Group::Scale,
    kind: Choice { default: RouteChoice::Auto },
    help: "relative compares each isotherm with the reference isotherm. absolute takes T from the radius and the molar mass, as auto does where it has a measured radius and nothing to compare.",
};

pub const REFERENCE: Setting<Number> = Setting {
    name: "T90_reference",
    label: "Reference isotherm",
    group: Group::Scale,
    kind: Measure::positive(Dimension::TEMPERATURE).or(WATER_TRIPLE_POINT, "K"),
    help: "The T90 of the isotherm that the others are compared with.",
};

pub const REFERENCE_DIFFERENCE: Setting<Number> = Setting {
    name: "T_minus_T90_reference",
    label: "T − T₉₀ there",
    group: Group::Scale,
    kind: Measure::difference(Dimension::TEMPERATURE, Bounds::new(-1.0, 1.0)).or(0.0, "mK"),
    help: "What is known of T − T90 at the reference isotherm, with its uncertainty.",
};

pub const DILATION: Setting<OptionalNumber> = Setting {
    name: "radius_per_pressure",
    label: "Growth of the radius with P",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::PRESSURE.pow(-1), Bounds::new(-1e-8, 1e-8)).optional("none"),
    help: "(1/a) da/dP, which is negative in a pressure vessel. A fitted A1 takes it up, so it changes only βₐ unless that is held.",
};

const fn term(
    name: &'static str,
    symbol: &'static str,
    [pressure, temperature]: [i32; 2],
    help: &'static str,
) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, help).of(Dimension::FREQUENCY
        .pow(2)
        .per(Dimension::PRESSURE.pow(pressure))
        .times(Dimension::TEMPERATURE.pow(temperature)))
}

pub const OWN: [ParameterInfo; 4] = [
    term("A0", "A₀", [0, 0], "(u/a)² at zero pressure, on the isotherm at this T90."),
    term("A1", "A₁", [1, 0], "The coefficient of P in (u/a)²."),
    term("A2", "A₂", [2, 0], "The coefficient of P² in (u/a)²."),
    term("A_minus1", "A₋₁", [-1, 0], "The coefficient of 1/P in (u/a)²."),
];

/// Those of P³ and on.
pub const HIGHER: [ParameterInfo; 4] = [
    term("A3", "A₃", [3, 0], "The coefficient of P³ in (u/a)²."),
    term("A4", "A₄", [4, 0], "The coefficient of P⁴ in (u/a)²."),
    term("A5", "A₅", [5, 0], "The coefficient of P⁵ in (u/a)²."),
    term("A6", "A₆", [6, 0], "The coefficient of P⁶ in (u/a)²."),
];

const SLOPE_HELP: &str = "A1 = A1_base + b0 + b1 (T − 273.16 K) + b2 (T − 273.16 K)².";

pub const SLOPE: [ParameterInfo; 3] = [
    term("b0", "b₀", [1, 0], SLOPE_HELP),
    term("b1", "b₁", [1, -1], SLOPE_HELP),
    term("b2", "b₂", [1, -2], SLOPE_HELP),
];

const BEND_HELP: &str = "A2 = c0 + c1/T + c2/T².";

pub const BEND: [ParameterInfo; 3] =
    [term("c0", "c₀", [2, 0], BEND_HELP), term("c1", "c₁", [2, 1], BEND_HELP), term("c2", "c₂", [2, 2], BEND_HELP)];
