//! The settings of `resonator-modes`.

use crate::engine::Condition;
use crate::engine::options::{AnySetting, Flag, Group, List, Measure, Number, OptionalNumber, Setting};
use crate::fit::Bounds;
use crate::methods::acoustic::gas;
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

pub const RADIUS: Setting<OptionalNumber> = Setting {
    name: "radius",
    label: "Radius of the cavity",
    group: Group::Apparatus,
    kind: Measure::positive(Dimension::LENGTH).optional("none"),
    help: "The cavity's radius, for the corrections. A microwave-expansion input or a column a0 overrides it.",
};

pub const BOUNDARY_LAYER: Setting<Flag> = Setting {
    name: "boundary_layer",
    label: "Correct for the boundary layer",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to correct for the thermal boundary layer.",
};

pub const TEMPERATURE_JUMP: Setting<Flag> = Setting {
    name: "temperature_jump",
    label: "Correct for the temperature jump",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to correct for the jump in temperature at the wall.",
};

pub const ACCOMMODATION: Setting<Number> = Setting {
    name: "accommodation",
    label: "Thermal accommodation",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.01, 2.0)).or(1.0, ""),
    help: "h, the thermal accommodation coefficient.",
};

pub const SHELL: Setting<Flag> = Setting {
    name: "shell",
    label: "Correct for the shell's motion",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to correct for the shell's motion, where shell_compliance is set.",
};

pub const COMPLIANCE: Setting<OptionalNumber> = Setting {
    name: "shell_compliance",
    label: "Compliance of the shell",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::PRESSURE.pow(-1), Bounds::new(0.0, 1e-7)).optional("none"),
    help: "χ, the shell's relative change of volume with the pressure inside. The source's is 3.03e-11 1/Pa.",
};

pub const BREATHING: Setting<OptionalNumber> = Setting {
    name: "shell_frequency",
    label: "Resonance of the shell",
    group: Group::Apparatus,
    kind: Measure::positive(Dimension::FREQUENCY).optional("none"),
    help: "The shell's own radial resonance. The source's is 13.58 kHz.",
};

pub const SHAPE: Setting<List> = Setting {
    name: "shape_factors",
    label: "Shape factors",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::NONE, Bounds::new(-0.01, 0.01)).list("0"),
    help: "For the modes (0,2), (0,3), …: what each frequency is raised by, such as 0.7 ppm, for the cavity's shape.",
};

const fn eccentricity(name: &'static str, label: &'static str) -> Setting<OptionalNumber> {
    let kind = Measure::new(Dimension::NONE, Bounds::new(-0.02, 0.02)).optional("from the microwaves");
    let help = "A quasi-sphere's semi-axes are a, a (1 + ε₁) and a (1 + ε₂). Its radius is that of the sphere of equal volume.";
    Setting { name, label, group: Group::Apparatus, kind, help }
}

pub const ECCENTRICITIES: [Setting<OptionalNumber>; 2] =
    [eccentricity("epsilon_1", "Shape, ε₁"), eccentricity("epsilon_2", "Shape, ε₂")];

pub const DUCT_RADII: Setting<List> = Setting {
    name: "duct_radius",
    label: "Inner radii of the ducts",
    group: Group::Ducts,
    kind: Measure::positive(Dimension::LENGTH).list("no ducts"),
    help: "One for each duct that opens into the cavity.",
};

pub const DUCT_LENGTHS: Setting<List> = Setting {
    name: "duct_length",
    label: "Lengths of the ducts",
    group: Group::Ducts,
    kind: Measure::positive(Dimension::LENGTH).list("very long"),
    help: "One for each duct, up to its closed end.",
};

pub const CAVITY: &[&dyn AnySetting] = &[
    &RADIUS,
    &BOUNDARY_LAYER,
    &TEMPERATURE_JUMP,
    &ACCOMMODATION,
    &SHELL,
    &COMPLIANCE,
    &BREATHING,
    &SHAPE,
    &ECCENTRICITIES[0],
    &ECCENTRICITIES[1],
    &DUCT_RADII,
    &DUCT_LENGTHS,
];

pub const CONDITIONS: &[Condition] = &[
    Condition { settings: &[&ACCOMMODATION], holds: |now| now.is_on(&TEMPERATURE_JUMP) },
    Condition { settings: &[&COMPLIANCE, &BREATHING], holds: |now| now.is_on(&SHELL) },
    gas::options::CONDITION,
];
