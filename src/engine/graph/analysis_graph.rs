//! A project's analyses, with what they draw on: its datasets, and one another's outputs.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use indexmap::IndexMap;

use super::context::{Context, Recipe};
use super::hand_on::ResolvedInput;
use super::prepare::{Prepared, Resolved};
use super::resolve::resolve;
use super::solution::Solution;
use super::solve::solve;
use crate::data::Dataset;
use crate::engine::choices::{Analysis, AnalysisId, DatasetId};
use crate::engine::method::Methods;
use crate::error::{Error, Result, bail, listed, quoted};

const LONGEST_CHAIN: usize = 16;
/// That of an analysis that is not in the project yet.
pub(super) const DRAFT: AnalysisId = AnalysisId(u32::MAX);

#[derive(Clone, Copy)]
pub struct AnalysisGraph<'a> {
    pub methods: Methods,
    pub datasets: &'a IndexMap<DatasetId, Arc<Dataset>>,
    pub analyses: &'a IndexMap<AnalysisId, Analysis>,
    /// Settings for every analysis, which a dataset's or its own override.
    pub apparatus: &'a IndexMap<String, String>,
}

/// Solves each earlier analysis once, however many later ones use it.
struct Walk<'a> {
    graph: AnalysisGraph<'a>,
    context: &'a Context,
    finished: HashMap<AnalysisId, Arc<Solution>>,
    pending: Vec<AnalysisId>,
}

impl<'a> AnalysisGraph<'a> {
    fn walk(self, context: &'a Context) -> Walk<'a> {
        Walk { graph: self, context, finished: HashMap::new(), pending: Vec::new() }
    }

    pub fn solve(self, id: AnalysisId, context: &'a Context) -> Result<Arc<Solution>> {
        self.walk(context).solve(id)
    }

    /// It solves any earlier analyses.
    pub(super) fn resolve(self, draft: &Analysis, context: &'a Context) -> Result<Resolved> {
        let upstream = self.walk(context).upstream(draft)?;
        resolve(draft, self.methods, self.datasets, self.apparatus, &upstream)
    }

    /// The model of an analysis that need not be in the project.
    pub fn prepare(self, draft: &Analysis, context: &'a Context) -> Result<Prepared> {
        self.resolve(draft, context)?.prepare(DRAFT, draft, &context.cancel)
    }

    /// The rows behind each input.
    pub fn inputs(self, draft: &Analysis, context: &'a Context) -> Result<Vec<ResolvedInput>> {
        Ok(self.resolve(draft, context)?.inputs)
    }

    /// The inputs that are datasets. It fits nothing.
    pub fn datasets_of(self, analysis: &Analysis) -> Vec<Arc<Dataset>> {
        analysis.inputs.iter().filter_map(|input| self.datasets.get(&input.source.dataset()?).cloned()).collect()
    }

    /// An analysis, and all that it depends on.
    pub fn lineage(self, id: AnalysisId) -> BTreeSet<AnalysisId> {
        let (mut found, mut queue) = (BTreeSet::new(), vec![id]);
        while let Some(id) = queue.pop() {
            if let Some(analysis) = self.analyses.get(&id).filter(|_| found.insert(id)) {
                queue.extend(analysis.upstream());
            }
        }
        found
    }

    /// Adds an analysis's files to an error, unless it names one already.
    pub fn with_files(self, error: Error, analysis: &Analysis) -> Error {
        let files = self.datasets_of(analysis);
        let is_placed = files.is_empty() || files.iter().any(|dataset| error.to_string().contains(&dataset.name));
        if is_placed { error } else { error.at(listed(files.iter().map(|dataset| &dataset.name))) }
    }
}

impl<'a> Walk<'a> {
    fn analysis(&self, id: AnalysisId) -> Result<&'a Analysis> {
        self.graph.analyses.get(&id).ok_or_else(|| Error::input(format!("analysis {} is not in the project", id.0)))
    }

    fn solve(&mut self, id: AnalysisId) -> Result<Arc<Solution>> {
        if let Some(finished) = self.finished.get(&id) {
            return Ok(finished.clone());
        }
        let (graph, analysis) = (self.graph, self.analysis(id)?);
        if self.pending.contains(&id) || self.pending.len() > LONGEST_CHAIN {
            bail!("{} depends on itself, or on a chain of more than {LONGEST_CHAIN} analyses", quoted(&analysis.name));
        }
        self.pending.push(id);
        let upstream = self.upstream(analysis);
        self.pending.pop();
        let upstream = upstream?;

        let recipe = Recipe {
            analysis: Analysis { pinned: None, ..analysis.without_views() },
            datasets: graph.datasets_of(analysis),
            apparatus: graph.apparatus.clone(),
        };
        let solution = match self.context.cached(id, &recipe, &upstream) {
            Some(solution) => solution,
            None => {
                let resolved = resolve(analysis, graph.methods, graph.datasets, graph.apparatus, &upstream)?;
                let cancel = &self.context.cancel;
                let solution = Arc::new(solve(resolved.prepare(id, analysis, cancel)?, upstream, cancel)?);
                self.context.keep(recipe, &solution, |id| graph.analyses.contains_key(&id));
                solution
            }
        };
        self.finished.insert(id, solution.clone());
        Ok(solution)
    }

    fn upstream(&mut self, analysis: &Analysis) -> Result<IndexMap<AnalysisId, Arc<Solution>>> {
        let mut upstream = IndexMap::new();
        for id in analysis.upstream() {
            let place = format!("its input {}", quoted(&self.analysis(id)?.name));
            let solution = self.solve(id).map_err(|error| error.at(&place))?;
            if !solution.best.converged() {
                return Err(Error::not_converged(format!("{place} did not converge")));
            }
            upstream.insert(id, solution);
        }
        Ok(upstream)
    }
}
