//! Opening, saving and adding analyses, off the window's thread. Other commands wait until a task is done.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::command::{Contents, Departure};
use super::document::{Document, Saved};
use super::worker::Worker;
use crate::engine::Analysis;
use crate::error::Result;
use crate::fit::Cancel;

/// A task that ends sooner than this shows no dialog.
const UNNOTICED: Duration = Duration::from_millis(200);

pub enum Done {
    Opened(Box<Document>),
    Saved {
        saved: Box<Saved>,
        next: Option<Departure>,
    },
    Wrote(PathBuf),
    /// Nothing was written, and the user must be asked first.
    WouldReplace {
        path: PathBuf,
        contents: Contents,
        reason: &'static str,
    },
    Drafted(Vec<Analysis>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Opening,
    Writing,
    Analysing,
}

impl Activity {
    pub fn title(self) -> &'static str {
        match self {
            Self::Opening => "Opening",
            Self::Writing => "Saving",
            Self::Analysing => "Setting up the analysis",
        }
    }
}

/// Dropping it cancels the work.
pub struct Task {
    pub activity: Activity,
    started: Instant,
    worker: Worker<(), Result<Done>>,
}

impl Task {
    pub fn start(
        ctx: &Context,
        activity: Activity,
        work: impl FnOnce(&Cancel) -> Result<Done> + Send + 'static,
    ) -> Self {
        let mut worker = Worker::new(ctx);
        worker.request((), move |(), job| job.deliver(work(job.cancel)));
        ctx.request_repaint_after(UNNOTICED);
        Self { activity, started: Instant::now(), worker }
    }

    pub fn is_slow(&self) -> bool {
        self.started.elapsed() >= UNNOTICED
    }

    pub fn outcome(&mut self) -> Option<Result<Done>> {
        Some(self.worker.results().pop()?.outcome.flatten())
    }
}
