//! The settings of `burnett-linearity`.

use crate::engine::options::{Group, Measure, OptionalNumber, Setting};
use crate::units::Dimension;

pub const LINEAR_LIMIT: Setting<OptionalNumber> = Setting {
    name: "rho_linear",
    label: "Linear below density",
    group: Group::Points,
    kind: Measure::positive(Dimension::MOLAR_DENSITY).optional("half the built-in critical density, or none"),
    help: "The density below which v(Z − 1) is taken to be linear in 1/v.",
};
