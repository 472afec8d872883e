//! The settings and parameters of `lennard-jones`.

use strum::{VariantArray, VariantNames};

use crate::engine::ParameterInfo;
use crate::engine::options::common::WeightChoice;
use crate::engine::options::{Choice, Flag, Group, OptionalChoice, Setting};
use crate::fit::Bounds;
use crate::units::Dimension;

pub const QUANTUM: Setting<Flag> = Setting {
    name: "quantum",
    label: "Quantum corrections",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to add the quantum corrections, which need the molar mass.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Statistics {
    Bose,
    Fermi,
}

pub const STATISTICS: Setting<OptionalChoice<Statistics>> = Setting {
    name: "statistics",
    label: "Quantum statistics",
    group: Group::Model,
    kind: OptionalChoice::otherwise("the fluid's"),
    help: "The sign of the ideal quantum gas's term: fermi for helium-3, and bose otherwise.",
};

pub const WEIGHTS: Setting<Choice<WeightChoice>> = Setting {
    name: "weights",
    label: "Weights",
    group: Group::Weights,
    kind: Choice { default: WeightChoice::Stated },
    help: "Whether to weight each B by its uncertainty. With no column sigma_B the weights are equal.",
};

pub const SIGMA: ParameterInfo =
    ParameterInfo::new("sigma", "σ", Bounds::new(0.5e-10, 30e-10), "The distance at which the potential is zero.")
        .of(Dimension::LENGTH);

pub const DEPTH: ParameterInfo =
    ParameterInfo::new("epsilon_k", "ε/k", Bounds::new(0.1, 1e4), "The depth of the well, as a temperature.")
        .of(Dimension::TEMPERATURE);
