//! The verdict of every analysis in the project, worked out in the background for the tree.

use std::collections::HashMap;
use std::sync::Arc;

use eframe::egui::Context;

use super::document::Document;
use super::worker::Worker;
use crate::engine::{self, AnalysisId};
use crate::error::{Error, catching_panics};
use crate::fit::Progress;
use crate::project::Project;
use crate::report::Severity;

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Good,
    /// With the first of them.
    Warnings(String),
    Failed(String),
}

#[derive(Clone)]
struct Finding {
    /// All that the status rests on.
    needed: Arc<Project>,
    status: Status,
}

enum News {
    Outdated(Vec<AnalysisId>),
    Found(AnalysisId, Finding),
}

pub struct Statuses {
    /// Its key is the document's revision.
    worker: Worker<u64, News>,
    findings: HashMap<AnalysisId, Finding>,
}

/// `None` if cancelled.
fn status_of(project: &Project, id: AnalysisId, context: &engine::Context) -> Option<Status> {
    let judged = || {
        let fitted = project.graph().fit(id, context)?;
        let first = fitted.best_view().report.messages(Severity::Warning).next().map(String::from);
        Ok(match first {
            first if !fitted.converged() => Status::Failed(first.unwrap_or_default()),
            Some(first) => Status::Warnings(first),
            None => Status::Good,
        })
    };
    let status = catching_panics(judged).flatten().unwrap_or_else(|error: Error| Status::Failed(error.to_string()));
    (!context.cancel.is_requested()).then_some(status)
}

impl Statuses {
    pub fn new(ctx: &Context) -> Self {
        Self { worker: Worker::new(ctx), findings: HashMap::new() }
    }

    /// `None` while it is being worked out.
    pub fn of(&self, id: AnalysisId) -> Option<&Status> {
        self.findings.get(&id).map(|finding| &finding.status)
    }

    pub fn forget(&mut self) {
        self.worker.forget();
        self.findings.clear();
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// It waits while `is_fitting` the analysis on show, so as to share that fit and not to slow it.
    pub fn follow(&mut self, document: &Document, context: &engine::Context, is_fitting: bool) {
        if !is_fitting && !self.worker.is_for(&document.revision) {
            let (project, context, known) = (document.project.clone(), context.clone(), self.findings.clone());
            self.worker.request(document.revision, move |_, job| {
                let context = context.for_job(job.cancel, &Progress::default());
                let mut wanted: Vec<_> = project.analyses.keys().map(|id| (*id, project.needed_for(*id))).collect();
                wanted.retain(|(id, needed)| known.get(id).is_none_or(|finding| *finding.needed != *needed));
                job.deliver(News::Outdated(wanted.iter().map(|(id, _)| *id).collect()));
                // One thread of its own leaves the common pool to the surfaces.
                let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(1).build() else { return };
                for (id, needed) in wanted {
                    let Some(status) = pool.install(|| status_of(&project, id, &context)) else { return };
                    job.deliver(News::Found(id, Finding { needed: Arc::new(needed), status }));
                }
            });
        }
        for news in self.worker.results().into_iter().filter(|result| result.is_current).flat_map(|own| own.outcome) {
            match news {
                News::Outdated(ids) => self.findings.retain(|id, _| !ids.contains(id)),
                News::Found(id, finding) => drop(self.findings.insert(id, finding)),
            }
        }
    }
}
