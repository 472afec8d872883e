//! The one declaration of an option, from which the window, the help and the reading of it all follow.

use super::entry::Entry;
use super::kinds::{Kind, ValueType};
use crate::error::Result;

/// The sections in which options are shown, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Group {
    Gas,
    Model,
    Scale,
    FixedPoints,
    Certificate,
    Cells,
    DeadSpace,
    Ducts,
    Dilation,
    Apparatus,
    Calibration,
    Points,
    Weights,
    Reference,
    WorstCase,
    Tables,
    Fitting,
    Studies,
}

impl Group {
    pub fn title(self) -> &'static str {
        match self {
            Self::Model => "Model",
            Self::Scale => "Where T comes from",
            Self::FixedPoints => "Resistances at the fixed points",
            Self::Certificate => "Coefficients of a certificate",
            Self::Cells => "Temperatures of the cells",
            Self::Ducts => "Correct for ducts",
            Self::Points => "Points",
            Self::Weights => "Weights",
            Self::Gas => "Gas",
            Self::Reference => "Held at the reference",
            Self::DeadSpace => "Correct for dead space",
            Self::Dilation => "Correct for the cells' dilation",
            Self::Apparatus => "Apparatus",
            Self::Calibration => "Calibration of the instruments",
            Self::WorstCase => "Find the worst-case error of Z",
            Self::Tables => "Tables and units",
            Self::Fitting => "Fitting",
            Self::Studies => "Studies",
        }
    }

    /// Whether it is a correction or a calculation that is off until its settings are given.
    pub fn is_optional(self) -> bool {
        matches!(self, Self::DeadSpace | Self::Dilation | Self::Ducts | Self::WorstCase)
    }

    /// Whether its numbers are measured ones, which may have uncertainties.
    pub fn is_measured(self) -> bool {
        matches!(
            self,
            Self::Gas
                | Self::Scale
                | Self::FixedPoints
                | Self::Certificate
                | Self::Cells
                | Self::Ducts
                | Self::DeadSpace
                | Self::Dilation
                | Self::Apparatus
                | Self::Calibration
                | Self::Reference
        )
    }
}

pub struct Setting<K> {
    /// Its key in files and on the command line.
    pub name: &'static str,
    /// What a physicist would call it.
    pub label: &'static str,
    pub group: Group,
    /// Its type, its unit and its default.
    pub kind: K,
    pub help: &'static str,
}

/// A declaration without its type, for the faces.
pub struct SettingSpec {
    pub name: &'static str,
    pub label: &'static str,
    pub group: Group,
    pub kind: Kind,
    pub default: String,
    pub help: &'static str,
}

impl SettingSpec {
    pub fn takes_uncertainty(&self) -> bool {
        matches!(self.kind, Kind::Quantity(measure) | Kind::List(measure) if !measure.is_spread())
            && self.group.is_measured()
    }
}

/// A setting of any type, as a method lists it.
pub trait AnySetting: Sync {
    fn name(&self) -> &'static str;

    fn label(&self) -> &'static str;

    fn group(&self) -> Group;

    fn kind(&self) -> Kind;

    fn spec(&self) -> SettingSpec;

    /// Reads an entry, or the default, only to find any fault in it.
    fn check(&self, entry: Option<&Entry>, molar_mass: Option<f64>) -> Result<()>;
}

impl<K: ValueType> AnySetting for Setting<K> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn label(&self) -> &'static str {
        self.label
    }

    fn group(&self) -> Group {
        self.group
    }

    fn kind(&self) -> Kind {
        self.kind.kind()
    }

    fn spec(&self) -> SettingSpec {
        let Self { name, label, group, help, .. } = *self;
        SettingSpec { name, label, group, kind: self.kind.kind(), default: self.kind.default_text(), help }
    }

    fn check(&self, entry: Option<&Entry>, molar_mass: Option<f64>) -> Result<()> {
        self.kind.read(entry, molar_mass).map(drop)
    }
}
