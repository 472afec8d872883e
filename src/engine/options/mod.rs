//! Options: how each is declared, and how its text becomes a typed value.

pub mod common;
mod entry;
mod kinds;
mod setting;
mod settings;
mod studies;
mod written;

pub use entry::{Entry, Measure};
pub use kinds::{
    Choice, Count, CountChoice, CountOrAuto, DisplayUnit, Flag, Kind, List, Number, OptionalChoice, OptionalCount,
    OptionalNumber, Terms, TermsChoice, Text, ValueType,
};
pub use setting::{AnySetting, Group, Setting, SettingSpec};
pub use settings::Settings;
pub use studies::{COPIES, SEED, STUDIES, Studies, Study};
pub use written::Written;
