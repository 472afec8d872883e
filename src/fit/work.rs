//! Stopping long work on another thread, and seeing how far it has come.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use num_dual::Dual64;

use super::equations::{FastPaths, Problem};
use crate::error::{Error, Result};

#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn check(&self) -> Result<()> {
        if self.is_requested() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// A problem that is undefined once this is requested, which ends any fit of it at its next step.
    pub fn watching<'a>(&'a self, problem: &'a dyn Problem) -> Watched<'a> {
        Watched { problem, cancel: self }
    }
}

pub struct Watched<'a> {
    problem: &'a dyn Problem,
    cancel: &'a Cancel,
}

impl Problem for Watched<'_> {
    fn size(&self) -> usize {
        self.problem.size()
    }

    fn prior_count(&self) -> usize {
        self.problem.prior_count()
    }

    fn evaluate(&self, values: &[f64], out: &mut [f64]) {
        if self.cancel.is_requested() { out.fill(f64::NAN) } else { self.problem.evaluate(values, out) }
    }

    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]) {
        if self.cancel.is_requested() {
            out.fill(Dual64::new(f64::NAN, f64::NAN))
        } else {
            self.problem.differentiate(values, out)
        }
    }

    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64 {
        self.problem.tie(index, values)
    }

    fn own_fast_paths(&self) -> &dyn FastPaths {
        self.problem.own_fast_paths()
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
