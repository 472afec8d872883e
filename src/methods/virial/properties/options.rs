//! The settings of `virial-properties`.

use crate::engine::options::{Group, List, Measure, Setting};
use crate::methods::virial::layout::FRACTION;
use crate::units::Dimension;

pub const AT_X1: Setting<List> = Setting {
    name: "at_x1",
    label: "Tabulate at x₁",
    group: Group::Tables,
    kind: Measure::new(Dimension::NONE, FRACTION.variable.bounds).list("those of the data"),
    help: "The mole fractions of a mixture's first component in the table.",
};
