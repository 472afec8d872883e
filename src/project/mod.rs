//! The project: the only state there is. Every result is derived from it.

mod candidates;
mod change;
mod edit;
pub mod examples;
mod file;
pub mod intake;
mod masks;
mod migration;
mod report;

use std::sync::Arc;

use crate::methods::METHODS;

pub use candidates::Candidate;
pub use file::{EXTENSION, is_project_path};
use indexmap::IndexMap;
pub use report::Finished;
use serde::{Deserialize, Serialize};

use crate::data::Dataset;
use crate::engine::{Analysis, AnalysisGraph, AnalysisId, DatasetId, Source};
use crate::error::{Error, Result, unknown_name};

/// The format version that is written. `docs/project-format.md` says what a change of it involves.
pub const VERSION: u32 = 5;

/// Datasets are shared between copies, so a snapshot for a worker or for undo is cheap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Project {
    version: u32,
    #[serde(default)]
    pub title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// Settings that all analyses share.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub apparatus: IndexMap<String, String>,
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
            apparatus: IndexMap::new(),
            analyses: IndexMap::new(),
            datasets: IndexMap::new(),
        }
    }
}

impl Project {
    pub fn graph(&self) -> AnalysisGraph<'_> {
        AnalysisGraph {
            methods: METHODS,
            datasets: &self.datasets,
            analyses: &self.analyses,
            apparatus: &self.apparatus,
        }
    }

    pub fn analysis_named(&self, name: &str) -> Result<AnalysisId> {
        let found = self.analyses.iter().find(|(_, analysis)| analysis.name == name).map(|(id, _)| *id);
        found.ok_or_else(|| Error::usage(unknown_name("analysis", name, self.analyses.values().map(|own| &own.name))))
    }

    /// Empty if it is not in the project.
    pub fn name_of(&self, source: Source) -> &str {
        match source {
            Source::Dataset(id) => self.datasets.get(&id).map_or("", |dataset| &dataset.name),
            Source::Analysis(id) => self.analyses.get(&id).map_or("", |analysis| &analysis.name),
        }
    }

    /// The analyses that take rows or values from this one.
    pub fn users_of(&self, id: AnalysisId) -> impl Iterator<Item = (AnalysisId, &Analysis)> {
        self.analyses
            .iter()
            .filter(move |(_, own)| own.upstream().any(|used| used == id))
            .map(|(user, own)| (*user, own))
    }

    /// The datasets that an analysis reads directly.
    pub fn sources_of(&self, id: AnalysisId) -> Vec<Arc<Dataset>> {
        self.analyses.get(&id).map(|analysis| self.graph().datasets_of(analysis)).unwrap_or_default()
    }

    /// Only what bears on one analysis's best fit. While this stays equal, so does the fit.
    pub fn needed_for(&self, id: AnalysisId) -> Self {
        let mut needed = Self { apparatus: self.apparatus.clone(), ..Self::default() };
        let pinned = self.analyses.get(&id).and_then(|analysis| analysis.pinned);
        for id in std::iter::once(id).chain(pinned).flat_map(|id| self.graph().lineage(id)) {
            let analysis = &self.analyses[&id];
            let datasets = analysis.inputs.iter().filter_map(|input| input.source.dataset());
            needed
                .datasets
                .extend(datasets.filter_map(|dataset| Some((dataset, self.datasets.get(&dataset)?.clone()))));
            needed.analyses.insert(id, analysis.without_views());
        }
        needed
    }
}

#[cfg(test)]
mod tests;
