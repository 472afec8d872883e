//! The settings of `burnett`.

use strum::{VariantArray, VariantNames};

use crate::engine::options::{Choice, CountOrAuto, Flag, Group, Setting};
use crate::methods::burnett::VIRIALS;

pub const ORDER: Setting<CountOrAuto> = Setting {
    name: "order",
    label: "Virial coefficients fitted",
    group: Group::Model,
    kind: CountOrAuto { range: 1..=VIRIALS.len(), otherwise: "4, or fewer for few points" },
    help: "How many virial coefficients are fitted: 2 means B and C. With auto, more are taken while they improve χ² significantly.",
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
