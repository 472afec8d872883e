//! What all long work shares: the means to cancel it, a count of its progress, and the solutions found so far.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use indexmap::IndexMap;

use super::solution::Solution;
use crate::data::Dataset;
use crate::engine::choices::{Analysis, AnalysisId};
use crate::fit::{Cancel, Progress};

/// With the solutions of the earlier analyses, it is all that a solution depends on.
#[derive(PartialEq)]
pub(super) struct Recipe {
    pub(super) analysis: Analysis,
    pub(super) datasets: Vec<Arc<Dataset>>,
    pub(super) apparatus: IndexMap<String, String>,
}

/// The latest solution of each analysis.
type Cache = HashMap<AnalysisId, (Recipe, Arc<Solution>)>;

/// Copies share their cache.
#[derive(Clone, Default)]
pub struct Context {
    pub cancel: Cancel,
    pub progress: Progress,
    cache: Arc<Mutex<Cache>>,
}

impl Context {
    /// For one job, with the same cache.
    pub fn for_job(&self, cancel: &Cancel, progress: &Progress) -> Self {
        Self { cancel: cancel.clone(), progress: progress.clone(), cache: self.cache.clone() }
    }

    pub(super) fn cached(
        &self,
        id: AnalysisId,
        recipe: &Recipe,
        upstream: &IndexMap<AnalysisId, Arc<Solution>>,
    ) -> Option<Arc<Solution>> {
        let cache = self.cache.lock().ok()?;
        let (known, solution) = cache.get(&id)?;
        let has_same_past = solution.upstream.values().map(Arc::as_ptr).eq(upstream.values().map(Arc::as_ptr));
        (known == recipe && has_same_past).then(|| solution.clone())
    }

    /// Keeps a solution, and drops those of analyses that `exist` no longer.
    pub(super) fn keep(&self, recipe: Recipe, solution: &Arc<Solution>, exists: impl Fn(AnalysisId) -> bool) {
        if let Ok(mut cache) = self.cache.lock() {
            cache.retain(|id, _| exists(*id));
            cache.insert(solution.id, (recipe, solution.clone()));
        }
    }
}
