//! The settings and parameters of `coexistence`.

use crate::data::columns;
use crate::data::columns::ColumnSpec;
use crate::engine::ParameterInfo;
use crate::engine::options::common::WeightChoice;
use crate::engine::options::{Choice, Flag, Group, Setting};
use crate::fit::{Bounds, Role};
use crate::methods::critical::constants::{BETA, CRITICAL_DENSITY, CRITICAL_TEMPERATURE};
use crate::units::Dimension;
use strum::{VariantArray, VariantNames};

pub const WEIGHTS: Setting<Choice<WeightChoice>> = Setting {
    name: "weights",
    label: "Weights",
    group: Group::Weights,
    kind: Choice { default: WeightChoice::Stated },
    help: "Whether to weight each density by its uncertainty. With none stated the weights are equal.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum CurveForm {
    PowerLaw,
    Series,
}

pub const FORM: Setting<Choice<CurveForm>> = Setting {
    name: "form",
    label: "Form",
    group: Group::Model,
    kind: Choice { default: CurveForm::PowerLaw },
    help: "One power law, or with series the Ising exponents and all their corrections, under priors.",
};

pub const CORRECTION: Setting<Flag> = Setting {
    name: "correction",
    label: "Correction to scaling",
    group: Group::Model,
    kind: Flag { default: false },
    help: "Whether to fit B1, the first correction to scaling. It suits exponents = ising.",
};

pub const PARAMETERS: [ParameterInfo; 6] = [
    CRITICAL_TEMPERATURE,
    ParameterInfo::new("beta", "β", Bounds::new(0.1, 0.8), BETA.help),
    ParameterInfo::linear("rho_c", "ρc", CRITICAL_DENSITY.help).of(Dimension::MOLAR_DENSITY),
    ParameterInfo::linear("B", "B", "The amplitude of the coexistence curve, Δρ = ±B |ΔT|^β."),
    ParameterInfo::linear("c", "c", "The slope of the diameter, (ρ liquid + ρ vapour)/2 = ρc (1 + c |ΔT|)."),
    ParameterInfo::new("B1", "B₁", Bounds::ANY, "The first correction to scaling, a factor 1 + B₁ |ΔT|^0.5227.")
        .by_default(Role::Fixed),
];

pub const DENSITY_COLUMNS: &[&ColumnSpec] = &[&columns::RHO_LIQUID, &columns::RHO_VAPOR, &columns::RHO];

pub const BETA_INDEX: usize = 1;

pub const DENSITY_INDEX: usize = 2;
pub const SLOPE_INDEX: usize = 4;
