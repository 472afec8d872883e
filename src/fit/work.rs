//! Stopping long work on another thread, and seeing how far it has come.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A count of the steps that are done.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicUsize>);

impl Progress {
    pub fn advance(&self, steps: usize) {
        self.0.fetch_add(steps, Ordering::Relaxed);
    }

    pub fn done(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }
}
