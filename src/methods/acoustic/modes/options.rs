//! The settings of `resonator-modes`.

use crate::engine::options::{Flag, Group, List, Measure, Setting};
use crate::fit::Bounds;
use crate::units::Dimension;

pub const TO_ISOTHERM: Setting<Flag> = Setting {
    name: "scale_to_isotherm",
    label: "Bring readings to their isotherm",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to bring each reading to its isotherm's temperature, by √(T_isotherm/T).",
};

pub const NOMINAL: Setting<List> = Setting {
    name: "T_isotherms",
    label: "Nominal temperatures",
    group: Group::Points,
    kind: Measure::positive(Dimension::TEMPERATURE).list("273.16 K, or else mid-range"),
    help: "The isotherms' nominal temperatures. Each takes the readings within T_tolerance of it.",
};

pub const CONTAMINATION: Setting<List> = Setting {
    name: "contamination",
    label: "Rate of contamination",
    group: Group::Gas,
    kind: Measure::new(Dimension::PRESSURE.per(Dimension::TIME), Bounds::ANY).list("none"),
    help: "k in u₀ = u (1 − Σ k Δt/P), such as 2.39e-6 kPa/h: one value, or one for each run. It needs the column time.",
};
