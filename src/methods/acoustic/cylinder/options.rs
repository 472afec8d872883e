//! The settings that describe a cylinder.

use crate::engine::options::{AnySetting, Group, Measure, OptionalNumber, Setting};
use crate::fit::Bounds;
use crate::units::Dimension;

pub const LENGTH: Setting<OptionalNumber> = Setting {
    name: "length",
    label: "Length of the cavity",
    group: Group::Apparatus,
    kind: Measure::positive(Dimension::LENGTH).optional("from a calibration"),
    help: "L. A calibration needs it only to identify modes that have no label, and then within 1 %.",
};

pub const RADIUS: Setting<OptionalNumber> = Setting {
    name: "radius",
    label: "Radius of the cavity",
    group: Group::Apparatus,
    kind: Measure::positive(Dimension::LENGTH).optional("from a calibration"),
    help: "a. A calibration needs it to identify modes, and where all its modes are longitudinal.",
};

pub const MEASURED_AT: Setting<OptionalNumber> = Setting {
    name: "T_dimensions",
    label: "T of the dimensions",
    group: Group::Apparatus,
    kind: Measure::positive(Dimension::TEMPERATURE).optional("mid-range, or 20 °C for typed ones"),
    help: "The temperature at which L and a are reported by a calibration, or were measured if there is none.",
};

pub const EXPANSION: Setting<OptionalNumber> = Setting {
    name: "thermal_expansion",
    label: "Thermal expansion",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::TEMPERATURE.pow(-1), Bounds::new(-1e-4, 3e-4)).optional("from a calibration"),
    help: "α, the relative growth of L and a with temperature. It is about 16e-6 1/K for stainless steel.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&LENGTH, &RADIUS, &MEASURED_AT, &EXPANSION];
