//! The names by which datasets, analyses and rows are known across a project.

use serde::{Deserialize, Serialize};

use super::is_default;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DatasetId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct AnalysisId(pub u32);

/// A row of results, wherever it stands in its table and however far it is passed on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum RowId {
    /// It stands for a row of a dataset. `item` tells apart several that stand for one, such as its two phases.
    Reading {
        dataset: DatasetId,
        row: usize,
        #[serde(default, skip_serializing_if = "is_default")]
        item: usize,
    },
    /// An analysis made it, and calls it `key`.
    Result { analysis: AnalysisId, key: String },
}
