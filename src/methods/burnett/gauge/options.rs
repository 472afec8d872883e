//! The settings of `dead-weight-gauge`.

use crate::engine::options::{DisplayUnit, Group, List, Measure, Number, OptionalNumber, Setting, Text};
use crate::fit::Bounds;
use crate::units::Dimension as D;

pub const PISTONS: Setting<Text> = Setting {
    name: "pistons",
    label: "Names of the pistons",
    group: Group::Apparatus,
    kind: Text { otherwise: "1, 2, …" },
    help: "The names in the column piston, in the order of the lists below: high, low.",
};

pub const AREA: Setting<List> = Setting {
    name: "piston_area",
    label: "Piston area",
    group: Group::Apparatus,
    kind: Measure::new(D::LENGTH.pow(2), Bounds::new(1e-9, 0.1)).list("none"),
    help: "Each piston's effective area at zero pressure and T_reference.",
};

pub const DISTORTION: Setting<List> = Setting {
    name: "piston_distortion",
    label: "Piston distortion",
    group: Group::Apparatus,
    kind: Measure::new(D::PRESSURE.pow(-1), Bounds::new(-1e-9, 1e-9)).list("0"),
    help: "b, each piston's relative change of area with pressure.",
};

pub const OIL_HEAD: Setting<List> = Setting {
    name: "oil_head",
    label: "Head of oil",
    group: Group::Apparatus,
    kind: Measure::new(D::LENGTH, Bounds::new(-10.0, 10.0)).list("0"),
    help: "The height of each piston's reference mark above the null indicator.",
};

pub const GRAVITY: Setting<OptionalNumber> = Setting {
    name: "gravity",
    label: "Local gravity",
    group: Group::Apparatus,
    kind: Measure::new(D::SPEED.per(D::TIME), Bounds::new(9.7, 9.9)).optional("none"),
    help: "The local acceleration of free fall.",
};

pub const EXPANSION: Setting<Number> = Setting {
    name: "piston_expansion",
    label: "Thermal expansion of the area",
    group: Group::Apparatus,
    kind: Measure::new(D::TEMPERATURE.pow(-1), Bounds::new(0.0, 1e-3)).or(0.0, "1/K"),
    help: "C, the relative change of area with temperature.",
};

pub const REFERENCE: Setting<Number> = Setting {
    name: "T_reference",
    label: "Temperature of the areas",
    group: Group::Apparatus,
    kind: Measure::new(D::TEMPERATURE, Bounds::new(200.0, 400.0)).or(25.0, "°C"),
    help: "The temperature at which the areas hold.",
};

pub const AIR: Setting<Number> = Setting {
    name: "rho_air",
    label: "Density of air",
    group: Group::Apparatus,
    kind: Measure::new(D::MASS_DENSITY, Bounds::new(0.0, 2.0)).or(1.2, "kg/m3"),
    help: "The density of the air.",
};

pub const WEIGHTS: Setting<Number> = Setting {
    name: "rho_weights",
    label: "Density of the weights",
    group: Group::Apparatus,
    kind: Measure::new(D::MASS_DENSITY, Bounds::new(1e3, 3e4)).or(8400.0, "kg/m3"),
    help: "The density to which the masses refer: brass for apparent masses.",
};

pub const OIL: Setting<Number> = Setting {
    name: "rho_oil",
    label: "Density of the oil",
    group: Group::Apparatus,
    kind: Measure::new(D::MASS_DENSITY, Bounds::new(0.0, 2e4)).or(850.0, "kg/m3"),
    help: "The density of the oil.",
};

pub const NULL: Setting<Number> = Setting {
    name: "null_offset",
    label: "Offset of the null indicator",
    group: Group::Apparatus,
    kind: Measure::new(D::NONE, Bounds::new(-0.01, 0.01)).or(0.0, ""),
    help: "The fraction by which the gas's pressure exceeds the oil's at null.",
};

pub const PRESSURE_UNIT: Setting<DisplayUnit> = Setting {
    name: "pressure_unit",
    label: "Unit of pressure",
    group: Group::Tables,
    kind: DisplayUnit { dimension: D::PRESSURE, default: "kPa" },
    help: "The unit in which pressures are shown.",
};
