//! The settings of `virial-properties`.

use crate::engine::options::{Group, List, Measure, Setting};
use crate::methods::virial::layout::FRACTION;
use crate::units::Dimension;

pub const AT_P: Setting<List> = Setting {
    name: "at_P",
    label: "Tabulate at P",
    group: Group::Tables,
    kind: Measure::positive(Dimension::PRESSURE).list("0.1 to 1 MPa"),
    help: "The pressures of the table: 1 bar, 1 MPa. A range is FROM:TO:COUNT.",
};

pub const AT_X1: Setting<List> = Setting {
    name: "at_x1",
    label: "Tabulate at x₁",
    group: Group::Tables,
    kind: Measure::new(Dimension::NONE, FRACTION.variable.bounds).list("those of the data"),
    help: "The mole fractions of a mixture's first component in the table.",
};
