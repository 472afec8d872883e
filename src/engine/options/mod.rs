//! Options: how each is declared, and how its text becomes a typed value.

pub mod common;
mod entry;
mod kinds;
mod setting;
mod settings;

pub use entry::{Entry, Measure};
pub use kinds::{
    Choice, Count, CountChoice, CountOrAuto, DisplayUnit, Flag, Kind, List, Number, OptionalChoice, OptionalCount,
    OptionalNumber, Text, Variants,
};
pub use setting::{AnySetting, Group, Setting, SettingSpec};
pub use settings::Settings;
