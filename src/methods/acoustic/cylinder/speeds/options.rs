//! The settings and parameters of `cylinder-modes`.

use crate::engine::ParameterInfo;
use crate::engine::options::{Choice, Group, Measure, OptionalNumber, Setting};
use crate::fit::Bounds;
use crate::methods::acoustic::switch::Switch;
use crate::units::Dimension;

pub const RELAXATION: Setting<Choice<Switch>> = Setting {
    name: "relaxation",
    label: "Correct for relaxation",
    group: Group::Model,
    kind: Choice { default: Switch::Auto },
    help: "Whether to fit a vibrational relaxation time to the excess half-widths. With auto, it is fitted wherever the gas vibrates and there are half-widths.",
};

pub const KNOWN_RELAXATION: Setting<OptionalNumber> = Setting {
    name: "relaxation_time",
    label: "Known relaxation time at 1 atm",
    group: Group::Gas,
    kind: Measure::new(Dimension::TIME, Bounds::new(0.0, 1.0)).optional("from the half-widths"),
    help: "τ at the density of an ideal gas at 101.325 kPa, for every isotherm. It is then not fitted.",
};

pub const PROMPT_HEAT_CAPACITY: Setting<OptionalNumber> = Setting {
    name: "cp_R_unrelaxed",
    label: "cp⁰/R without the vibrations",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::new(2.5, 1e3)).optional("4, or 3.5 if linear"),
    help: "The part of cp⁰/R that follows the temperature at once. The rest is C_vib.",
};

pub const TERMS: [ParameterInfo; 3] = [
    ParameterInfo::new("tau_rho", "τρ", Bounds::ANY, "The relaxation time times the density, on this isotherm.")
        .of(Dimension::TIME.times(Dimension::MOLAR_DENSITY)),
    ParameterInfo::linear(
        "layer_excess",
        "excess s",
        "The fraction by which the boundary layers' loss exceeds that calculated. It is not corrected for, but makes u as uncertain.",
    ),
    ParameterInfo::linear(
        "constant_excess",
        "excess c",
        "The part of g/f that nothing explains, such as that of ports and transducers.",
    ),
];
