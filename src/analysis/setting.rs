//! How a method declares a setting, and the settings that all methods share.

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

pub const FLUID: Setting = Setting {
    name: "fluid",
    kind: Kind::Text,
    default: "none",
    help: "The gas. A known name brings its molar mass and critical point.",
};

pub const MOLAR_MASS: Setting = Setting {
    name: "M",
    kind: Kind::Quantity(Dimension::MOLAR_MASS, Bounds::new(1e-4, 2.0)),
    default: "the fluid's",
    help: "The molar mass, for converting between mass and moles.",
};

pub const COVARIANCE: Setting = Setting {
    name: "covariance",
    kind: Kind::Choice(&["scaled", "unscaled"]),
    default: "scaled",
    help: "Whether the covariance is multiplied by the reduced χ².",
};

pub const MAX_ITERATIONS: Setting = Setting {
    name: "max_iterations",
    kind: Kind::Count { least: 1, most: 10_000 },
    default: "200",
    help: "The solver's patience: evaluations of χ² allowed for each free parameter.",
};

pub const COMMON: &[&Setting] = &[&FLUID, &MOLAR_MASS, &COVARIANCE, &MAX_ITERATIONS];

pub const T_TOLERANCE: Setting = Setting {
    name: "T_tolerance",
    kind: Kind::Spread(Dimension::TEMPERATURE),
    default: "0.05 K",
    help: "Rows whose temperatures are this close belong to one isotherm.",
};
