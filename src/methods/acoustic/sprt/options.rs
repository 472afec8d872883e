//! The settings of `sprt`.

use crate::engine::options::{Group, Measure, Number, OptionalNumber, Setting};
use crate::fit::Bounds;
use crate::units::Dimension;

/// A fixed point, with the settings for its resistance and its cell's temperature.
pub struct Cell {
    pub name: &'static str,
    pub resistance: Setting<OptionalNumber>,
    pub temperature: Setting<Number>,
}

pub const fn resistance(name: &'static str, label: &'static str) -> Setting<OptionalNumber> {
    let kind = Measure::positive(Dimension::RESISTANCE).optional("from the column point");
    Setting {
        name,
        label,
        group: Group::Calibration,
        kind,
        help: "The resistance at this fixed point, at zero current.",
    }
}

pub const fn temperature(name: &'static str, label: &'static str, defined: f64) -> Setting<Number> {
    let kind = Measure::new(Dimension::TEMPERATURE, Bounds::new(defined - 1.05, defined + 1.05)).or(defined, "K");
    Setting { name, label, group: Group::Calibration, kind, help: "The T90 of the cell that was used." }
}

pub const CELLS: [Cell; 4] = [
    Cell {
        name: "water",
        resistance: resistance("R_water", "R at the water point"),
        temperature: temperature("T_water", "T₉₀ of the water cell", 273.16),
    },
    Cell {
        name: "gallium",
        resistance: resistance("R_gallium", "R at the gallium point"),
        temperature: temperature("T_gallium", "T₉₀ of the gallium cell", 302.9146),
    },
    Cell {
        name: "mercury",
        resistance: resistance("R_mercury", "R at the mercury point"),
        temperature: temperature("T_mercury", "T₉₀ of the mercury cell", 234.3156),
    },
    Cell {
        name: "argon",
        resistance: resistance("R_argon", "R at the argon point"),
        temperature: temperature("T_argon", "T₉₀ of the argon cell", 83.8058),
    },
];

const fn coefficient(name: &'static str, label: &'static str, help: &'static str) -> Setting<OptionalNumber> {
    let kind = Measure::new(Dimension::NONE, Bounds::new(-0.01, 0.01)).optional("from the fixed points");
    Setting { name, label, group: Group::Calibration, kind, help }
}

pub const COEFFICIENTS: [Setting<OptionalNumber>; 3] = [
    coefficient("a_above", "a above 273.16 K", "a in W − W_r = a (W − 1), from 273.16 K to the gallium point."),
    coefficient(
        "a_below",
        "a below 273.16 K",
        "a in W − W_r = a (W − 1) + b (W − 1) ln W, from the argon point to 273.16 K.",
    ),
    coefficient("b_below", "b below 273.16 K", "b in W − W_r = a (W − 1) + b (W − 1) ln W."),
];
