//! The settings that describe the gas in a cavity.

use crate::engine::Condition;
use crate::engine::options::{AnySetting, Flag, Group, List, Measure, Number, OptionalNumber, Setting};
use crate::fit::Bounds;
use crate::methods::virial::description::HEAT_CAPACITY;
use crate::units::Dimension;

pub const REAL_GAS: Setting<Flag> = Setting {
    name: "real_gas",
    label: "Real gas in the corrections",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether ρ, c_p and γ in the corrections follow a virial equation, or the ideal gas.",
};

pub const CONDUCTIVITY: Setting<OptionalNumber> = Setting {
    name: "thermal_conductivity",
    label: "Thermal conductivity",
    group: Group::Gas,
    kind: Measure::positive(Dimension::POWER.per(Dimension::LENGTH).per(Dimension::TEMPERATURE))
        .optional("built in for noble gases"),
    help: "κ at T_transport. A column gas_conductivity overrides it.",
};

pub const VISCOSITY: Setting<OptionalNumber> = Setting {
    name: "viscosity",
    label: "Viscosity",
    group: Group::Gas,
    kind: Measure::positive(Dimension::PRESSURE.times(Dimension::TIME)).optional("built in for noble gases"),
    help: "η at T_transport. A column gas_viscosity overrides it.",
};

pub const TRANSPORT_AT: Setting<Number> = Setting {
    name: "T_transport",
    label: "T of κ and η",
    group: Group::Gas,
    kind: Measure::positive(Dimension::TEMPERATURE).or(273.16, "K"),
    help: "The temperature at which κ and η are given.",
};

pub const TRANSPORT_EXPONENT: Setting<Number> = Setting {
    name: "transport_exponent",
    label: "Power of T in κ and η",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.0, 3.0)).or(0.7, ""),
    help: "The power of T with which a given κ and η rise. It is 0.68 for helium.",
};

pub const VISCOSITY_EXPONENT: Setting<OptionalNumber> = Setting {
    name: "viscosity_exponent",
    label: "Power of T in η alone",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.0, 3.0)).optional("that of κ"),
    help: "Large molecules need their own: κ then rises about as T², and η as T.",
};

pub const HEAT_CAPACITY_ESTIMATE: Setting<List> = Setting {
    name: "cp_R_estimate",
    label: "Estimate of cp⁰/R",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::ANY).list("the fluid's"),
    help: "As cp_R, but for the corrections alone, so that a later step still fits the heat capacity.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[
    &REAL_GAS,
    &CONDUCTIVITY,
    &VISCOSITY,
    &TRANSPORT_AT,
    &TRANSPORT_EXPONENT,
    &VISCOSITY_EXPONENT,
    &HEAT_CAPACITY,
    &HEAT_CAPACITY_ESTIMATE,
];

pub const CONDITION: Condition = Condition {
    settings: &[&TRANSPORT_AT, &TRANSPORT_EXPONENT, &VISCOSITY_EXPONENT],
    holds: |now| now.settings.is_set(CONDUCTIVITY.name) || now.settings.is_set(VISCOSITY.name),
};
