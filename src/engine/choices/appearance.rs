//! What the user has chosen for an exported figure: its title, and its axes' labels, units and ranges.

use serde::{Deserialize, Serialize};

use super::is_default;

/// All as typed. Empty text leaves a choice to the method.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Appearance {
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub x: AxisChoice,
    #[serde(skip_serializing_if = "is_default")]
    pub y: AxisChoice,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AxisChoice {
    #[serde(skip_serializing_if = "is_default")]
    pub label: String,
    #[serde(skip_serializing_if = "is_default")]
    pub unit: String,
    /// `LOW..HIGH`, where either end may be left out. A bare number is in the axis's unit.
    #[serde(skip_serializing_if = "is_default")]
    pub range: String,
}
