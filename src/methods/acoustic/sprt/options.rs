//! The settings of `sprt`.

use strum::{VariantArray, VariantNames};

use crate::engine::Condition;
use crate::engine::options::{AnySetting, Group, Measure, Number, OptionalChoice, OptionalNumber, Setting};
use crate::fit::Bounds;
use crate::physics::its90::{FixedPoint, Subrange};
use crate::units::Dimension;

/// A fixed point, with the settings for its resistance and its cell's temperature.
pub struct Cell {
    pub point: FixedPoint,
    pub name: &'static str,
    /// Its other names in the column `point`, in the form that `names::key` gives.
    pub aliases: &'static [&'static str],
    pub resistance: Setting<OptionalNumber>,
    pub temperature: Setting<Number>,
}

const fn resistance(name: &'static str, label: &'static str) -> Setting<OptionalNumber> {
    let kind = Measure::positive(Dimension::RESISTANCE).optional("from the column point");
    Setting {
        name,
        label,
        group: Group::FixedPoints,
        kind,
        help: "The resistance at this fixed point, at zero current.",
    }
}

const fn temperature(name: &'static str, label: &'static str, defined: f64) -> Setting<Number> {
    let kind = Measure::new(Dimension::TEMPERATURE, Bounds::new(defined - 1.05, defined + 1.05)).or(defined, "K");
    let help = "The T90 of the cell that was used. Give it the uncertainty of the calibration at this point, with a certificate too.";
    Setting { name, label, group: Group::Cells, kind, help }
}

macro_rules! cell {
    ($point:ident, $name:literal, $words:literal, $aliases:expr) => {
        Cell {
            point: FixedPoint::$point,
            name: $name,
            aliases: &$aliases,
            resistance: resistance(concat!("R_", $name), concat!("R at the ", $words, " point")),
            temperature: temperature(
                concat!("T_", $name),
                concat!("T₉₀ of the ", $words, " point"),
                FixedPoint::$point.temperature(),
            ),
        }
    };
}

/// From water upward, and then downward.
pub static CELLS: [Cell; 14] = [
    cell!(Water, "water", "water", ["tpw", "wtp", "h2o", "watertriplepoint"]),
    cell!(Gallium, "gallium", "gallium", ["ga"]),
    cell!(Indium, "indium", "indium", ["in"]),
    cell!(Tin, "tin", "tin", ["sn"]),
    cell!(Zinc, "zinc", "zinc", ["zn"]),
    cell!(Aluminium, "aluminium", "aluminium", ["al", "aluminum"]),
    cell!(Silver, "silver", "silver", ["ag"]),
    cell!(Mercury, "mercury", "mercury", ["hg"]),
    cell!(Argon, "argon", "argon", ["ar"]),
    cell!(Oxygen, "oxygen", "oxygen", ["o2"]),
    cell!(Neon, "neon", "neon", ["ne"]),
    cell!(Near20, "20K", "20.3 K", ["203k", "2027k"]),
    cell!(Near17, "17K", "17 K", ["170k", "17035k"]),
    cell!(Hydrogen, "hydrogen", "hydrogen", ["h2", "eh2"]),
];

pub fn cell_of(point: FixedPoint) -> &'static Cell {
    CELLS.iter().find(|cell| cell.point == point).unwrap_or(&CELLS[0])
}

/// Every cell's resistance, and then every cell's temperature.
pub static OF_CELLS: [&dyn AnySetting; 28] = {
    let mut settings: [&dyn AnySetting; 28] = [&CELLS[0].resistance; 28];
    let mut place = 0;
    while place < CELLS.len() {
        (settings[place], settings[CELLS.len() + place]) = (&CELLS[place].resistance, &CELLS[place].temperature);
        place += 1;
    }
    settings
};

const fn coefficient(name: &'static str, label: &'static str) -> Setting<OptionalNumber> {
    let kind = Measure::new(Dimension::NONE, Bounds::new(-0.1, 0.1)).optional("from the fixed points");
    Setting {
        name,
        label,
        group: Group::Certificate,
        kind,
        help: "A coefficient of W − W_r, in the form that its subrange has.",
    }
}

pub static ABOVE: [Setting<OptionalNumber>; 4] = [
    coefficient("a_above", "a above 273.16 K"),
    coefficient("b_above", "b above 273.16 K"),
    coefficient("c_above", "c above 273.16 K"),
    coefficient("d_above", "d above 273.16 K"),
];

pub static BELOW: [Setting<OptionalNumber>; 7] = [
    coefficient("a_below", "a below 273.16 K"),
    coefficient("b_below", "b below 273.16 K"),
    coefficient("c1_below", "c₁ below 273.16 K"),
    coefficient("c2_below", "c₂ below 273.16 K"),
    coefficient("c3_below", "c₃ below 273.16 K"),
    coefficient("c4_below", "c₄ below 273.16 K"),
    coefficient("c5_below", "c₅ below 273.16 K"),
];

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum RangeAbove {
    MercuryGallium,
    Gallium,
    Indium,
    Tin,
    Zinc,
    Aluminium,
    Silver,
}

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum RangeBelow {
    MercuryGallium,
    Argon,
    Oxygen,
    Neon,
    Hydrogen,
}

/// In the order of [`RangeAbove`], as the next is in that of [`RangeBelow`].
pub const SUBRANGES_ABOVE: [Subrange; 7] = [
    Subrange::MercuryToGallium,
    Subrange::Gallium,
    Subrange::Indium,
    Subrange::Tin,
    Subrange::Zinc,
    Subrange::Aluminium,
    Subrange::Silver,
];
pub const SUBRANGES_BELOW: [Subrange; 5] =
    [Subrange::MercuryToGallium, Subrange::Argon, Subrange::Oxygen, Subrange::Neon, Subrange::Hydrogen];

pub const RANGE_ABOVE: Setting<OptionalChoice<RangeAbove>> = Setting {
    name: "range_above",
    label: "Subrange above 273.16 K",
    group: Group::Model,
    kind: OptionalChoice::otherwise("by what is given"),
    help: "It is otherwise the widest that the fixed points allow. A certificate's a alone is taken for gallium, and a with b for zinc.",
};

pub const RANGE_BELOW: Setting<OptionalChoice<RangeBelow>> = Setting {
    name: "range_below",
    label: "Subrange below 273.16 K",
    group: Group::Model,
    kind: OptionalChoice::otherwise("by what is given"),
    help: "It is otherwise the widest that the fixed points allow. A certificate's a with b is taken for argon.",
};

/// A further coefficient is offered once the one before it is there.
pub static CONDITIONS: &[Condition] = &[
    Condition { settings: &[&ABOVE[1], &ABOVE[2], &ABOVE[3]], holds: |now| now.settings.is_set(ABOVE[0].name) },
    Condition { settings: &[&BELOW[1], &BELOW[2]], holds: |now| now.settings.is_set(BELOW[0].name) },
    Condition {
        settings: &[&BELOW[3], &BELOW[4], &BELOW[5], &BELOW[6]],
        holds: |now| now.settings.is_set(BELOW[2].name),
    },
];
