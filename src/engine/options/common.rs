//! The options that many methods share.

use strum::{VariantArray, VariantNames};

use super::entry::Measure;
use super::kinds::{Choice, Count, DisplayUnit, Flag, List, Number, OptionalNumber, Text};
use super::setting::{AnySetting, Group, Setting};
use crate::data::columns::{self, ColumnSpec};
use crate::fit::Bounds;
use crate::units::Dimension;

/// In a data file, the name of the method to use.
pub const METHOD: &str = "method";

pub const FLUID: Setting<Text> = Setting {
    name: "fluid",
    label: "Gas",
    group: Group::Gas,
    kind: Text { otherwise: "none" },
    help: "A name, R-number, CAS number or formula, which brings the molar mass and a reference to compare with. A mixture is A + B, or 0.3 A + 0.7 B.",
};

pub const FORMULA: Setting<Text> = Setting {
    name: "formula",
    label: "Formula",
    group: Group::Gas,
    kind: Text { otherwise: "none" },
    help: "Gives a gas whose name is not known its molar mass. In a mixture there is one for each gas, with + between them.",
};

pub const MOLE_FRACTION: Setting<OptionalNumber> = Setting {
    name: "x1",
    label: "Mole fraction x₁",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.0, 1.0)).optional("none"),
    help: "The mole fraction of the first of a mixture's two gases.",
};

pub const MASS_FRACTION: Setting<OptionalNumber> = Setting {
    name: "w1",
    label: "Mass fraction w₁",
    group: Group::Gas,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.0, 1.0)).optional("none"),
    help: "The mass fraction of the first of a mixture's two gases, in place of x1.",
};

pub const MOLAR_MASS: Setting<OptionalNumber> = Setting {
    name: "M",
    label: "Molar mass",
    group: Group::Gas,
    kind: Measure::new(Dimension::MOLAR_MASS, Bounds::new(1e-4, 2.0)).optional("the fluid's"),
    help: "The molar mass, for converting between mass and moles.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Scaling {
    Auto,
    Scaled,
    Unscaled,
}

pub const COVARIANCE: Setting<Choice<Scaling>> = Setting {
    name: "covariance",
    label: "Covariance",
    group: Group::Fitting,
    kind: Choice { default: Scaling::Auto },
    help: "Whether the covariance is multiplied by the reduced χ². With auto it is, unless that would shrink stated uncertainties.",
};

pub const MAX_ITERATIONS: Setting<Count> = Setting {
    name: "max_iterations",
    label: "Most iterations",
    group: Group::Fitting,
    kind: Count { range: 1..=10_000, default: 200 },
    help: "The solver's patience: evaluations of χ² allowed for each free parameter.",
};

/// The settings that every method has.
pub const GAS: &[&dyn AnySetting] = &[&FLUID, &FORMULA, &MOLAR_MASS, &MOLE_FRACTION, &MASS_FRACTION];
pub const FITTING: &[&dyn AnySetting] = &[&COVARIANCE, &MAX_ITERATIONS, &COVERAGE];

/// A correction to the columns of one instrument: reading × scale + offset.
pub struct Calibration {
    pub columns: &'static [&'static ColumnSpec],
    pub scale: Option<&'static Setting<Number>>,
    pub offset: Option<&'static Setting<Number>>,
}

const P_SCALE: Setting<Number> = Setting {
    name: "P_scale",
    label: "Pressure scale",
    group: Group::Calibration,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.5, 2.0)).or(1.0, ""),
    help: "Multiplies every pressure. Give it an uncertainty for the gauge's calibration, and a name if there are several gauges: 1 ± 2e-5 @ gauge A.",
};

const RHO_SCALE: Setting<Number> = Setting {
    name: "rho_scale",
    label: "Density scale",
    group: Group::Calibration,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.5, 2.0)).or(1.0, ""),
    help: "Multiplies every density. It may carry an uncertainty.",
};

const U_SCALE: Setting<Number> = Setting {
    name: "u_scale",
    label: "Sound-speed scale",
    group: Group::Calibration,
    kind: Measure::new(Dimension::NONE, Bounds::new(0.5, 2.0)).or(1.0, ""),
    help: "Multiplies every speed of sound. It may carry an uncertainty.",
};

pub const P_OFFSET: Setting<Number> = Setting {
    name: "P_offset",
    label: "Pressure offset",
    group: Group::Calibration,
    kind: Measure::new(Dimension::PRESSURE, Bounds::ANY).or(0.0, "Pa"),
    help: "Is added to every pressure. Give it an uncertainty, as in 0 ± 5 Pa, for the gauge's zero.",
};

const T_OFFSET: Setting<Number> = Setting {
    name: "T_offset",
    label: "Temperature offset",
    group: Group::Calibration,
    kind: Measure::difference(Dimension::TEMPERATURE, Bounds::new(-20.0, 20.0)).or(0.0, "K"),
    help: "Is added to every temperature, in K or mK. It may carry an uncertainty.",
};

pub const CALIBRATIONS: [Calibration; 4] = [
    Calibration { columns: &[&columns::P, &columns::P_RETURN], scale: Some(&P_SCALE), offset: Some(&P_OFFSET) },
    Calibration { columns: &[&columns::T, &columns::T90], scale: None, offset: Some(&T_OFFSET) },
    Calibration {
        columns: &[&columns::RHO, &columns::RHO_LIQUID, &columns::RHO_VAPOR],
        scale: Some(&RHO_SCALE),
        offset: None,
    },
    Calibration { columns: &[&columns::U], scale: Some(&U_SCALE), offset: None },
];

pub const T_TOLERANCE: Setting<Number> = Setting {
    name: "T_tolerance",
    label: "Width of an isotherm",
    group: Group::Points,
    kind: Measure::spread(Dimension::TEMPERATURE).or(0.05, "K"),
    help: "Rows whose temperatures are this close belong to one isotherm.",
};

pub const SIGMA_T: Setting<OptionalNumber> = Setting {
    name: "sigma_T",
    label: "σ(T)",
    group: Group::Weights,
    kind: Measure::spread(Dimension::TEMPERATURE).optional("0 K"),
    help: "The standard uncertainty of a temperature. A column sigma_T overrides it.",
};

pub const SIGMA_RHO: Setting<OptionalNumber> = Setting {
    name: "sigma_rho",
    label: "σ(ρ)",
    group: Group::Weights,
    kind: Measure::spread(Dimension::MOLAR_DENSITY).optional("none"),
    help: "The standard uncertainty of a density. A column of uncertainties overrides it.",
};

pub const BY_MASS: Setting<Flag> = Setting {
    name: "by_mass",
    label: "Keep densities by mass",
    group: Group::Tables,
    kind: Flag { default: false },
    help: "Whether densities that are given by mass stay so in JSON and in bare numbers. It has no effect if M is set, or for the 17 fluids with built-in critical constants.",
};

pub const AT_T: Setting<List> = Setting {
    name: "at_T",
    label: "Tabulate at T",
    group: Group::Tables,
    kind: Measure::positive(Dimension::TEMPERATURE).list("chosen to suit"),
    help: "The temperatures of the table: 250 K, 300 K. A range is FROM:TO:COUNT.",
};

pub const AT_P: Setting<List> = Setting {
    name: "at_P",
    label: "Tabulate at P",
    group: Group::Tables,
    kind: Measure::positive(Dimension::PRESSURE).list("0.1 to 1 MPa"),
    help: "The pressures of the table: 1 bar, 1 MPa. A range is FROM:TO:COUNT.",
};

pub const SIGMA_P_REL: Setting<OptionalNumber> = Setting {
    name: "sigma_P_rel",
    label: "σ(P), relative part",
    group: Group::Weights,
    kind: Measure::spread(Dimension::NONE).optional("0, or assumed if no uncertainty is given"),
    help: "The part of a pressure's standard uncertainty that is proportional to it.",
};

pub const SIGMA_P_ABS: Setting<OptionalNumber> = Setting {
    name: "sigma_P_abs",
    label: "σ(P), constant part",
    group: Group::Weights,
    kind: Measure::spread(Dimension::PRESSURE).optional("0"),
    help: "The part of a pressure's standard uncertainty that is constant.",
};

pub const VOLUME_UNIT: Setting<DisplayUnit> = Setting {
    name: "volume_unit",
    label: "Unit of volume",
    group: Group::Tables,
    kind: DisplayUnit { dimension: Dimension::MOLAR_VOLUME, default: "cm3/mol" },
    help: "The unit in which volumes and virial coefficients are shown, such as cm3/g.",
};

pub const COVERAGE: Setting<Number> = Setting {
    name: "coverage_factor",
    label: "Coverage factor k",
    group: Group::Tables,
    kind: Measure::new(Dimension::NONE, Bounds::new(1.0, 10.0)).or(2.0, ""),
    help: "k, which turns a combined standard uncertainty into an expanded one.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum WeightChoice {
    Stated,
    Equal,
}
