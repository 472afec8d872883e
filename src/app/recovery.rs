//! Autosave, and recovery after a crash.
//!
//! Each window keeps its unsaved project in a file of its own, and holds a lock on a second file
//! that names the project's path. The system frees the lock when the process dies, so a recovery
//! file whose lock is free has been orphaned.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use eframe::egui::Context;

use super::document::Document;
use super::worker::Worker;
use crate::atomic::{self, Readers};
use crate::error::{Error, Result};
use crate::project::{EXTENSION, Project, is_project_path};

/// The most work, in seconds, that a crash can cost.
const INTERVAL: f64 = 2.0;

/// A recovery file and its lock.
struct Slot {
    path: PathBuf,
    lock: File,
}

impl Slot {
    /// `None` if another window holds it.
    fn claim(path: PathBuf) -> Option<Self> {
        let lock = Readers::OwnerOnly.options().create(true).truncate(false).open(path.with_extension("lock")).ok()?;
        // Where the file system has no locks, every slot counts as free.
        (!matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock))).then_some(Self { path, lock })
    }

    fn create(folder: &Path) -> Result<Self> {
        let now = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let path = folder.join(format!("{}-{}.{EXTENSION}", now.as_nanos(), std::process::id()));
        fs::create_dir_all(folder)
            .ok()
            .and_then(|()| Self::claim(path))
            .ok_or_else(|| Error::input("cannot write there").at(folder.display()))
    }

    fn write(&mut self, project: &Project, own_path: Option<&Path>) -> Result<()> {
        let note = own_path.and_then(Path::to_str).unwrap_or_default();
        self.lock
            .set_len(0)
            .and_then(|()| self.lock.rewind())
            .and_then(|()| self.lock.write_all(note.as_bytes()))
            .map_err(Error::input)?;
        atomic::write_for(Readers::OwnerOnly, &self.path, project.to_text()?.as_bytes())
    }

    fn remove(self) {
        fs::remove_file(&self.path).ok();
        drop(self.lock);
        fs::remove_file(self.path.with_extension("lock")).ok();
    }
}

/// Work left behind by a window that did not close properly.
pub struct Orphan {
    slot: Slot,
    pub document: Box<Document>,
    pub age: Duration,
}

impl Orphan {
    pub fn discard(self) {
        self.slot.remove();
    }
}

pub struct Recovery {
    folder: Option<PathBuf>,
    slot: Arc<Mutex<Option<Slot>>>,
    /// Keyed by the project to keep, or by `None` when there is nothing unsaved.
    writer: Worker<Option<Project>, Result<()>>,
    last_write: f64,
}

impl Recovery {
    pub fn new(ctx: &Context, folder: Option<PathBuf>) -> Self {
        Self { folder, slot: Arc::default(), writer: Worker::new(ctx), last_write: f64::NEG_INFINITY }
    }

    /// The newest first. A file that cannot be read is left where it is.
    pub fn orphans(&self) -> Vec<Orphan> {
        let entries = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
        let orphan = |path: PathBuf| {
            let mut slot = Slot::claim(path)?;
            let mut own_path = String::new();
            slot.lock.read_to_string(&mut own_path).ok()?;
            let document =
                Document::recovered(Project::open(&slot.path).ok()?, (!own_path.is_empty()).then(|| own_path.into()));
            let age = slot.path.metadata().and_then(|file| file.modified()).ok()?.elapsed().unwrap_or_default();
            Some(Orphan { slot, document: Box::new(document), age })
        };
        let mut orphans: Vec<Orphan> =
            entries.map(|entry| entry.path()).filter(|path| is_project_path(path)).filter_map(orphan).collect();
        orphans.sort_by_key(|orphan| orphan.age);
        orphans
    }

    /// Takes over an orphan's file, so that there is no moment without a copy of the work.
    pub fn adopt(&mut self, orphan: Orphan) -> Document {
        self.discard();
        if let Ok(mut slot) = self.slot.lock() {
            *slot = Some(orphan.slot);
        }
        *orphan.document
    }

    /// Brings the recovery file up to date, on another thread. Returns an earlier write's error.
    pub fn keep_up(&mut self, ctx: &Context, document: &Document) -> Option<Error> {
        let folder = self.folder.clone()?;
        let unsaved = document.is_dirty().then(|| document.project.clone());
        let now = ctx.input(|input| input.time);
        let wait = self.last_write + INTERVAL - now;
        if self.writer.is_for(&unsaved) {
        } else if unsaved.is_some() && wait > 0.0 {
            ctx.request_repaint_after_secs(wait as f32);
        } else {
            self.last_write = if unsaved.is_some() { now } else { self.last_write };
            let (slot, own_path) = (self.slot.clone(), document.path.clone());
            self.writer.request(unsaved, move |unsaved, job| {
                let Some(mut slot) = slot.lock().ok().filter(|_| !job.cancel.is_requested()) else { return };
                let Some(project) = unsaved else {
                    if let Some(slot) = slot.take() {
                        slot.remove();
                    }
                    return;
                };
                let own = slot.take().map_or_else(|| Slot::create(&folder), Ok);
                job.deliver(own.and_then(|own| slot.insert(own).write(project, own_path.as_deref())));
            });
        }
        self.writer.results().into_iter().find_map(|result| result.outcome.flatten().err())
    }

    /// Removes this window's recovery file, once any write in progress has ended.
    pub fn discard(&mut self) {
        self.writer.forget();
        if let Some(slot) = self.slot.lock().ok().and_then(|mut slot| slot.take()) {
            slot.remove();
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.writer.is_busy()
    }
}
