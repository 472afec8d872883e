//! The settings and parameters of `resonance`.

use strum::{VariantArray, VariantNames};

use crate::engine::ParameterInfo;
use crate::engine::options::{Choice, CountOrAuto, Group, Setting};
use crate::fit::Bounds;
use crate::methods::acoustic::switch::Switch;
use crate::units::Dimension;

pub const COUNT: Setting<CountOrAuto> = Setting {
    name: "resonances",
    label: "Resonances in a sweep",
    group: Group::Model,
    kind: CountOrAuto { range: 1..=3, otherwise: "1" },
    help: "How many resonances to fit. With auto, one more is added while that cuts the scatter by 30 %.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Background {
    Auto,
    Constant,
    Linear,
}

pub const BACKGROUND: Setting<Choice<Background>> = Setting {
    name: "background",
    label: "Background",
    group: Group::Model,
    kind: Choice { default: Background::Auto },
    help: "Whether the background has the slope C. With auto it does if that cuts the scatter by 30 %, or is significant.",
};

pub const CABLE_DELAY: Setting<Choice<Switch>> = Setting {
    name: "cable_delay",
    label: "Fit a cable's delay",
    group: Group::Model,
    kind: Choice { default: Switch::Auto },
    help: "Whether the signal turns with frequency, as it does through a cable. With auto it does if the data show that.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Singlet {
    Upper,
    Lower,
}

pub const SINGLET: Setting<Choice<Singlet>> = Setting {
    name: "singlet",
    label: "The singlet is the",
    group: Group::Model,
    kind: Choice { default: Singlet::Upper },
    help: "Which of a microwave triplet's two lines is the singlet. It depends on the cavity's shape.",
};

pub const fn part(name: &'static str, symbol: &'static str, power: i32, help: &'static str) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, help).of(Dimension::FREQUENCY.pow(power))
}

pub const LINE: [ParameterInfo; 4] = [
    ParameterInfo::new("f", "f", Bounds::POSITIVE, "The resonance frequency.").of(Dimension::FREQUENCY),
    ParameterInfo::new("g", "g", Bounds::POSITIVE, "The half-width at half the peak's power.").of(Dimension::FREQUENCY),
    part("A_re", "Re A", 1, "The resonance's complex amplitude. The peak's height is |A|/2g."),
    part("A_im", "Im A", 1, "The resonance's complex amplitude. The peak's height is |A|/2g."),
];

pub const BASE: [ParameterInfo; 4] = [
    part("B_re", "Re B", 0, "The background at the first resonance."),
    part("B_im", "Im B", 0, "The background at the first resonance."),
    part("C_re", "Re C", -1, "The background's slope."),
    part("C_im", "Im C", -1, "The background's slope."),
];

pub const DELAY: ParameterInfo = ParameterInfo::new(
    "tau",
    "τ",
    Bounds::ANY,
    "The delay of the cables, which turns the signal by exp(−2πi (f − f₁) τ).",
)
.of(Dimension::TIME);

pub const SQUARE_LINE: [ParameterInfo; 4] = [
    LINE[0],
    LINE[1],
    part("K_re", "Re K", 1, "With no phase: the symmetric part of the resonance in the amplitude's square."),
    part("K_im", "Im K", 1, "With no phase: its skew part, which a background brings."),
];

pub const SQUARE_BASE: [ParameterInfo; 3] = [
    part("S0", "S₀", 0, "With no phase: the background of the amplitude's square, at the first resonance."),
    part("S1", "S₁", -1, "That background's slope."),
    part("S2", "S₂", -2, "Its coefficient of (f − f₁)²."),
];
