//! How a method declares a setting, and the settings that all methods share.

use std::ops::RangeInclusive;

use crate::data::columns::{self, ColumnSpec};
use crate::fit::Bounds;
use crate::units::Dimension;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Quantity(Dimension, Bounds),
    /// An uncertainty or a tolerance: never negative, and with no offset in °C.
    Spread(Dimension),
    Count {
        least: usize,
        most: usize,
    },
    /// A count, or `auto`.
    CountOrAuto {
        least: usize,
        most: usize,
    },
    /// Quantities with commas or semicolons between them.
    List(Dimension, Bounds),
    Flag,
    Choice(&'static [&'static str]),
    /// A unit in which to show results.
    Unit(Dimension),
    Text,
}

#[derive(Debug)]
pub struct Setting {
    pub name: &'static str,
    pub kind: Kind,
    /// What holds when it is not set, in words.
    pub default: &'static str,
    pub help: &'static str,
}

type Text = &'static str;

impl Setting {
    pub const fn new(name: Text, kind: Kind, default: Text, help: Text) -> Self {
        Self { name, kind, default, help }
    }

    pub const fn flag(name: Text, default: Text, help: Text) -> Self {
        Self::new(name, Kind::Flag, default, help)
    }

    pub const fn spread(name: Text, of: Dimension, default: Text, help: Text) -> Self {
        Self::new(name, Kind::Spread(of), default, help)
    }

    pub const fn positive(name: Text, of: Dimension, default: Text, help: Text) -> Self {
        Self::quantity(name, of, Bounds::POSITIVE, default, help)
    }

    pub const fn quantity(name: Text, of: Dimension, bounds: Bounds, default: Text, help: Text) -> Self {
        Self::new(name, Kind::Quantity(of, bounds), default, help)
    }

    pub const fn list(name: Text, of: Dimension, bounds: Bounds, default: Text, help: Text) -> Self {
        Self::new(name, Kind::List(of, bounds), default, help)
    }

    pub const fn choice(name: Text, choices: &'static [Text], default: Text, help: Text) -> Self {
        Self::new(name, Kind::Choice(choices), default, help)
    }

    pub const fn count(name: Text, range: RangeInclusive<usize>, default: Text, help: Text) -> Self {
        Self::new(name, Kind::Count { least: *range.start(), most: *range.end() }, default, help)
    }
}

impl Kind {
    /// What may be typed, in words.
    pub fn describe(self) -> String {
        match self {
            Self::Quantity(dimension, _) | Self::Spread(dimension) => dimension.si_label(),
            Self::Count { least, most } => format!("{least} to {most}"),
            Self::CountOrAuto { least, most } => format!("{least} to {most}, auto"),
            Self::List(dimension, _) => format!("{}, …", dimension.si_label()),
            Self::Flag => "true, false".to_owned(),
            Self::Choice(choices) => choices.join(", "),
            Self::Unit(dimension) => format!("a unit like {}", dimension.si_label()),
            Self::Text => "text".to_owned(),
        }
    }
}

/// In a data file, the name of the method to use.
pub const METHOD: &str = "method";

pub const FLUID: Setting =
    Setting::new("fluid", Kind::Text, "none", "The gas. A known name brings its molar mass and critical point.");

pub const MOLAR_MASS: Setting = Setting::quantity(
    "M",
    Dimension::MOLAR_MASS,
    Bounds::new(1e-4, 2.0),
    "the fluid's",
    "The molar mass, for converting between mass and moles.",
);

pub const COVARIANCE: Setting = Setting::choice(
    "covariance",
    &["scaled", "unscaled"],
    "scaled",
    "Whether the covariance is multiplied by the reduced χ².",
);

pub const MAX_ITERATIONS: Setting = Setting::count(
    "max_iterations",
    1..=10_000,
    "200",
    "The solver's patience: evaluations of χ² allowed for each free parameter.",
);

/// The settings that every method has.
pub const GAS: &[&Setting] = &[&FLUID, &MOLAR_MASS];
pub const FITTING: &[&Setting] = &[&COVARIANCE, &MAX_ITERATIONS, &COVERAGE];

/// A correction to the columns of one instrument: reading × scale + offset.
pub struct Calibration {
    pub columns: &'static [&'static ColumnSpec],
    pub scale: Option<&'static Setting>,
    pub offset: Option<&'static Setting>,
}

const fn scale(name: &'static str, help: &'static str) -> Setting {
    Setting::quantity(name, Dimension::NONE, Bounds::new(0.5, 2.0), "1", help)
}

const P_SCALE: Setting =
    scale("P_scale", "Multiplies every pressure. Give it an uncertainty, as in 1 ± 2e-5, for the gauge's calibration.");
const RHO_SCALE: Setting = scale("rho_scale", "Multiplies every density. It may carry an uncertainty.");
const U_SCALE: Setting = scale("u_scale", "Multiplies every speed of sound. It may carry an uncertainty.");
const P_OFFSET: Setting = Setting::quantity(
    "P_offset",
    Dimension::PRESSURE,
    Bounds::ANY,
    "0 Pa",
    "Is added to every pressure. Give it an uncertainty, as in 0 ± 5 Pa, for the gauge's zero.",
);
const T_OFFSET: Setting = Setting::quantity(
    "T_offset",
    Dimension::TEMPERATURE,
    Bounds::new(-20.0, 20.0),
    "0 K",
    "Is added to every temperature, in K or mK. It may carry an uncertainty.",
);

pub const CALIBRATIONS: [Calibration; 4] = [
    Calibration { columns: &[&columns::P], scale: Some(&P_SCALE), offset: Some(&P_OFFSET) },
    Calibration { columns: &[&columns::T, &columns::T90], scale: None, offset: Some(&T_OFFSET) },
    Calibration {
        columns: &[&columns::RHO, &columns::RHO_LIQUID, &columns::RHO_VAPOR],
        scale: Some(&RHO_SCALE),
        offset: None,
    },
    Calibration { columns: &[&columns::U], scale: Some(&U_SCALE), offset: None },
];

pub const T_TOLERANCE: Setting = Setting::spread(
    "T_tolerance",
    Dimension::TEMPERATURE,
    "0.05 K",
    "Rows whose temperatures are this close belong to one isotherm.",
);

pub const SIGMA_T: Setting = Setting::spread(
    "sigma_T",
    Dimension::TEMPERATURE,
    "0 K",
    "The standard uncertainty of a temperature. A column sigma_T overrides it.",
);

pub const SIGMA_RHO: Setting = Setting::spread(
    "sigma_rho",
    Dimension::MOLAR_DENSITY,
    "none",
    "The standard uncertainty of a density. A column of uncertainties overrides it.",
);

pub const AT_T: Setting = Setting::list(
    "at_T",
    Dimension::TEMPERATURE,
    Bounds::POSITIVE,
    "chosen to suit",
    "The temperatures of the table: 250 K, 300 K. A range is FROM:TO:COUNT.",
);

pub const SIGMA_P_REL: Setting = Setting::spread(
    "sigma_P_rel",
    Dimension::NONE,
    "0, or assumed if no uncertainty is given",
    "The part of a pressure's standard uncertainty that is proportional to it.",
);

pub const SIGMA_P_ABS: Setting = Setting::spread(
    "sigma_P_abs",
    Dimension::PRESSURE,
    "0",
    "The part of a pressure's standard uncertainty that is constant.",
);

pub const VOLUME_UNIT: Setting = Setting::new(
    "volume_unit",
    Kind::Unit(Dimension::MOLAR_VOLUME),
    "cm3/mol",
    "The unit in which volumes and virial coefficients are shown, such as cm3/g.",
);

pub const COVERAGE: Setting = Setting::quantity(
    "coverage_factor",
    Dimension::NONE,
    Bounds::new(1.0, 10.0),
    "2",
    "k, which turns a combined standard uncertainty into an expanded one.",
);
