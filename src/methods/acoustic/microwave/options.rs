//! The settings and parameters of `microwave-expansion`.

use crate::engine::ParameterInfo;
use crate::engine::options::{Choice, Count, Group, Measure, Number, Setting};
use crate::fit::Bounds;
use crate::methods::acoustic::switch::Switch;
use crate::units::Dimension;

pub const DEGREE: Setting<Count> = Setting {
    name: "degree",
    label: "Degree",
    group: Group::Model,
    kind: Count { range: 0..=5, default: 3 },
    help: "The degree of (a/a_w)² in t = 273.16 K − T. Unless it is set, it is lowered to suit few temperatures. With 0, it gives the radius at one temperature.",
};

pub const SECOND_ORDER: Setting<Choice<Switch>> = Setting {
    name: "second_order",
    label: "Correct for the shape",
    group: Group::Model,
    kind: Choice { default: Switch::Auto },
    help: "Whether the radius gets the second order in the shape. With auto, three lines get it, and two if it is over 1 ppm.",
};

pub const MEASURED_WIDTHS: Setting<Choice<Switch>> = Setting {
    name: "measured_widths",
    label: "Skin effect from the half-widths",
    group: Group::Model,
    kind: Choice { default: Switch::Auto },
    help: "Whether g is the column g_measured, and not calculated. With auto, it is for three lines unless resistivity is set.",
};

pub const RESISTIVITY: Setting<Number> = Setting {
    name: "resistivity",
    label: "Resistivity of the wall",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::RESISTANCE.times(Dimension::LENGTH), Bounds::new(0.0, 1e-3)).or(7.522e-7, "ohm m"),
    help: "The wall's electrical resistivity at 273.15 K. The default is that of 316 stainless steel.",
};

pub const RESISTIVITY_SLOPE: Setting<Number> = Setting {
    name: "resistivity_slope",
    label: "Relative change of the resistivity with T",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::TEMPERATURE.pow(-1), Bounds::new(-0.1, 0.1)).or(1.26e-3, "1/K"),
    help: "The resistivity's relative change with temperature.",
};

pub const VOLUME_AT: Setting<Number> = Setting {
    name: "T_volume",
    label: "Report ΔV/V up to",
    group: Group::Tables,
    kind: Measure::positive(Dimension::TEMPERATURE).or(302.9166, "K"),
    help: "The temperature up to which the volume's growth from 273.16 K is reported.",
};

const fn term(name: &'static str, symbol: &'static str, power: i32) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, "A coefficient of (a/a_w)² − 1 in powers of t = 273.16 K − T.")
        .of(Dimension::TEMPERATURE.pow(-power))
}

pub const TERMS: [ParameterInfo; 5] =
    [term("c1", "c₁", 1), term("c2", "c₂", 2), term("c3", "c₃", 3), term("c4", "c₄", 4), term("c5", "c₅", 5)];
