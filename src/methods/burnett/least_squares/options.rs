//! The settings of `burnett`.

use strum::{VariantArray, VariantNames};

use crate::engine::options::{Choice, Flag, Group, Setting, Terms};
use crate::methods::burnett::VIRIALS;

pub const ORDER: Setting<Terms> = Setting {
    name: "order",
    label: "Virial coefficients fitted",
    group: Group::Model,
    kind: Terms { range: 1..=VIRIALS.len(), otherwise: "4, or fewer for few points", may_be_auto: true },
    help: "How many virial coefficients are fitted: 2 means B and C. With auto, more are taken while they improve χ² significantly. With series, all are kept under priors.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Mode {
    Separate,
    Shared,
    Isochoric,
}

pub const MODE: Setting<Choice<Mode>> = Setting {
    name: "mode",
    label: "Isotherms are",
    group: Group::Model,
    kind: Choice { default: Mode::Separate },
    help: "Fit each isotherm alone, or all with one N0, or only the expansions at T0, whose fillings were then read at other temperatures.",
};

pub const CALIBRATION: Setting<Flag> = Setting {
    name: "calibration",
    label: "Calibrate N₀ with helium",
    group: Group::Model,
    kind: Flag { default: false },
    help: "Calibrates N0 with helium's known B, at any temperature. From 210 to 400 K, C is held too and the series ends there.",
};

pub const SERIES_TERMS: usize = 16;
/// The series' later coefficients are little more than their priors.
pub const SHOWN_TERMS: usize = 4;
