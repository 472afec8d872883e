//! The open project, with its file and its history.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use crate::data::read_file;
use crate::engine::Context;
use crate::error::Result;
use crate::project::{Project, examples};

const UNDO_STEPS: usize = 500;

#[derive(Default)]
pub struct Document {
    pub project: Project,
    pub path: Option<PathBuf>,
    /// The project as it was opened or last saved.
    saved: Project,
    /// A hash of the file as it was opened or last saved.
    pub fingerprint: Option<u64>,
    /// The project after the last finished change.
    committed: Project,
    undos: Vec<Step>,
    redos: Vec<Step>,
    /// It counts the finished changes, undone ones too.
    pub revision: u64,
    /// What to try, if it is an example.
    pub tips: Vec<&'static str>,
}

/// The project to go to, and the change that lies between.
struct Step {
    project: Project,
    change: String,
}

fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish()
}

/// Whether a file is other than the one that had this fingerprint.
pub fn has_changed_on_disk(path: &Path, known: Option<u64>) -> bool {
    known.is_none() || read_file(path).ok().map(|bytes| fingerprint(&bytes)) != known
}

/// A project as it was written.
pub struct Saved {
    project: Project,
    pub path: PathBuf,
    fingerprint: u64,
}

impl Saved {
    pub fn write(project: Project, path: PathBuf) -> Result<Self> {
        let fingerprint = fingerprint(project.save(&path)?.as_bytes());
        Ok(Self { project, path: std::path::absolute(&path).unwrap_or(path), fingerprint })
    }
}

impl Document {
    fn holding(project: Project) -> Self {
        Self { saved: project.clone(), committed: project.clone(), project, ..Self::default() }
    }

    /// Opens a project's file, or an example.
    pub fn open(path: &Path, context: &Context) -> Result<Self> {
        if let Some(example) = examples::named_by(path) {
            let example = example?;
            return Ok(Self { tips: example.tips(), ..Self::holding(example.open()?) });
        }
        let bytes = read_file(path)?;
        let project = Project::read(&bytes, context).map_err(|error| error.at(path.display()))?;
        Ok(Self {
            path: std::path::absolute(path).ok(),
            fingerprint: Some(fingerprint(&bytes)),
            ..Self::holding(project)
        })
    }

    /// Work that was never saved. Saving it over `path` will ask first.
    pub fn recovered(project: Project, path: Option<PathBuf>) -> Self {
        Self { path, saved: Project::default(), ..Self::holding(project) }
    }

    pub fn mark_saved(&mut self, saved: Saved) {
        (self.saved, self.path, self.fingerprint) = (saved.project, Some(saved.path), Some(saved.fingerprint));
    }

    pub fn is_dirty(&self) -> bool {
        self.project != self.saved
    }

    pub fn name(&self) -> String {
        let stem = self.path.as_deref().and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
        stem.or(Some(self.project.title.clone()).filter(|title| !title.is_empty()))
            .unwrap_or_else(|| "Untitled".to_owned())
    }

    /// Makes all changes since the last call one step to undo. Returns whether there were any.
    pub fn commit(&mut self) -> bool {
        let has_changed = self.project != self.committed;
        if has_changed {
            let change = self.committed.describe_change(&self.project);
            self.undos.push(Step { project: std::mem::replace(&mut self.committed, self.project.clone()), change });
            self.revision += 1;
            self.undos.drain(..self.undos.len().saturating_sub(UNDO_STEPS));
            self.redos.clear();
        }
        has_changed
    }

    /// The change that Undo would take back.
    pub fn next_undo(&self) -> Option<&str> {
        self.undos.last().map(|step| step.change.as_str())
    }

    pub fn next_redo(&self) -> Option<&str> {
        self.redos.last().map(|step| step.change.as_str())
    }

    pub fn undo(&mut self) {
        self.commit();
        if let Some(earlier) = self.undos.pop() {
            let later = self.restore(earlier);
            self.redos.push(later);
        }
    }

    pub fn redo(&mut self) {
        self.commit();
        if let Some(later) = self.redos.pop() {
            let earlier = self.restore(later);
            self.undos.push(earlier);
        }
    }

    fn restore(&mut self, Step { project, change }: Step) -> Step {
        (self.project, self.revision) = (project.clone(), self.revision + 1);
        Step { project: std::mem::replace(&mut self.committed, project), change }
    }
}
