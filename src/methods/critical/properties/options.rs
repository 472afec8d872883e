//! The settings of `critical-properties`.

use crate::engine::options::{Group, List, Measure, Setting};
use crate::units::Dimension;

pub const AT_RHO: Setting<List> = Setting {
    name: "at_rho",
    label: "Tabulate at ρ",
    group: Group::Tables,
    kind: Measure::positive(Dimension::MOLAR_DENSITY).list("Δρ from −0.24 to 0.24"),
    help: "The densities of the table: 900 kg/m3, 1100 kg/m3. A range is FROM:TO:COUNT.",
};
