//! The settings and parameters of `acoustic-thermometry`.

use strum::{VariantArray, VariantNames};

use crate::engine::ParameterInfo;
use crate::engine::options::{Choice, Flag, Group, Setting};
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

const SLOPE_HELP: &str = "A1 = A1_base + b0 + b1 (T − 273.16 K) + b2 (T − 273.16 K)².";

pub const SLOPE: [ParameterInfo; 3] = [
    term("b0", "b₀", [1, 0], SLOPE_HELP),
    term("b1", "b₁", [1, -1], SLOPE_HELP),
    term("b2", "b₂", [1, -2], SLOPE_HELP),
];

const BEND_HELP: &str = "A2 = c0 + c1/T + c2/T².";

pub const BEND: [ParameterInfo; 3] =
    [term("c0", "c₀", [2, 0], BEND_HELP), term("c1", "c₁", [2, 1], BEND_HELP), term("c2", "c₂", [2, 2], BEND_HELP)];
