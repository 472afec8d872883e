//! The settings and parameters of `density-profile`.

use crate::engine::ParameterInfo;
use crate::engine::options::{Group, Measure, Number, Setting};
use crate::units::Dimension;

pub const SIGMA_HEIGHT: Setting<Number> = Setting {
    name: "sigma_height",
    label: "σ(height)",
    group: Group::Weights,
    kind: Measure::positive(Dimension::LENGTH).or(0.2, "mm"),
    help: "The standard uncertainty of a height.",
};

pub const CENTRE: ParameterInfo =
    ParameterInfo::linear("h0", "h₀", "The height of a profile's meniscus, or above Tc of the critical density.")
        .of(Dimension::LENGTH);
