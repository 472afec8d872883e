//! The settings and parameters of `expansion`.

use strum::{VariantArray, VariantNames};

use crate::data::columns;
use crate::data::columns::ColumnSpec;
use crate::engine::ParameterInfo;
use crate::engine::options::{Choice, Group, List, Measure, Setting, Terms};
use crate::units::Dimension;

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum SeriesForm {
    Leiden,
    Berlin,
}

pub const FORM: Setting<Choice<SeriesForm>> = Setting {
    name: "form",
    label: "Form",
    group: Group::Model,
    kind: Choice { default: SeriesForm::Leiden },
    help: "A polynomial in density (leiden) or in pressure (berlin).",
};

pub const DEGREE: Setting<Terms> = Setting {
    name: "degree",
    label: "Degree",
    group: Group::Model,
    kind: Terms { range: 1..=8, otherwise: "4", may_be_auto: false },
    help: "The polynomial's highest power. With series, all the powers are kept under priors.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum ConstantTerm {
    One,
    Free,
}

pub const CONSTANT: Setting<Choice<ConstantTerm>> = Setting {
    name: "constant",
    label: "Constant term",
    group: Group::Model,
    kind: Choice { default: ConstantTerm::One },
    help: "Whether the constant term is held at 1 or fitted.",
};

pub const PRESSURES: Setting<List> = Setting {
    name: "pressures",
    label: "Tabulate at P",
    group: Group::Tables,
    kind: Measure::positive(Dimension::PRESSURE).list("round ones"),
    help: "The pressures at which Z and v are tabulated, each with its unit.",
};

pub const fn term(name: &'static str, symbol: &'static str) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, "A coefficient of Z = a₀ + a₁x + a₂x² + …, where x is ρ or P.")
}

/// The columns that can give Z, the most direct first.
pub const STATE_COLUMNS: &[&ColumnSpec] = &[&columns::Z, &columns::RHO, &columns::V];

pub const TERMS: [ParameterInfo; 9] = [
    term("a0", "a₀"),
    term("a1", "a₁"),
    term("a2", "a₂"),
    term("a3", "a₃"),
    term("a4", "a₄"),
    term("a5", "a₅"),
    term("a6", "a₆"),
    term("a7", "a₇"),
    term("a8", "a₈"),
];

pub const SERIES_DEGREE: usize = 16;
/// The series' later coefficients are little more than their priors.
pub const SHOWN_DEGREE: usize = 4;
