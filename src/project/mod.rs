//! The project: the only state there is. Every result is derived from it.

mod edit;
pub mod examples;
mod file;

use std::sync::Arc;

pub use file::{EXTENSION, is_project_path};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, AnalysisId, Catalog, DatasetId};
use crate::data::Dataset;

/// The format version that is written. `docs/project-format.md` says what a change of it involves.
pub const VERSION: u32 = 1;

/// Datasets are shared between copies, so a snapshot for a worker or for undo is cheap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Project {
    version: u32,
    #[serde(default)]
    pub title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub description: String,
    #[serde(deserialize_with = "file::map_without_twins")]
    pub analyses: IndexMap<AnalysisId, Analysis>,
    #[serde(deserialize_with = "file::map_without_twins")]
    pub datasets: IndexMap<DatasetId, Arc<Dataset>>,
}

impl Default for Project {
    fn default() -> Self {
        Self {
            version: VERSION,
            title: String::new(),
            description: String::new(),
            analyses: IndexMap::new(),
            datasets: IndexMap::new(),
        }
    }
}

impl Project {
    pub fn catalog(&self) -> Catalog<'_> {
        Catalog { datasets: &self.datasets }
    }

    /// The datasets that an analysis reads.
    pub fn sources_of(&self, id: AnalysisId) -> Vec<Arc<Dataset>> {
        self.analyses.get(&id).and_then(|analysis| self.catalog().sources(analysis).ok()).unwrap_or_default()
    }

    /// Only what bears on one analysis's best fit. While this stays equal, so does the fit.
    pub fn needed_for(&self, id: AnalysisId) -> Self {
        let mut needed = Self::default();
        if let Some(analysis) = self.analyses.get(&id) {
            needed.datasets.extend(
                analysis
                    .inputs
                    .iter()
                    .filter_map(|input| Some((input.dataset, self.datasets.get(&input.dataset)?.clone()))),
            );
            needed.analyses.insert(id, analysis.without_views());
        }
        needed
    }
}

#[cfg(test)]
mod tests;
