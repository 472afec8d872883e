//! Where errors come from, and what makes two of them the same.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

/// The identity of a source. Equal keys are one source, whichever analysis met it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceKey(u64);

impl SourceKey {
    pub fn of(identity: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        identity.hash(&mut hasher);
        Self(hasher.finish())
    }
}

/// The step of a chain at which an error entered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub id: u32,
    pub name: Arc<str>,
}

/// What a budget says of a source.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// The readings of a fit. Their size has `dof` degrees of freedom if it was found from their scatter. `scatter` is
    /// that scatter over their size, which is under 1 where stated uncertainties were kept though χ² is low.
    Scatter { step: Step, dof: Option<usize>, scatter: f64 },
    /// What the form of a model leaves uncertain.
    Model,
    /// Readings whose errors a step takes as they come, and passes on.
    Stated { step: Step },
    /// An error that a method adds to its results, such as a drift that it finds.
    Method { step: Step, what: String },
    /// A typed constant, or the calibration of an instrument.
    Constant { label: String },
}

/// One or many independent errors with a common cause: a constant has one, and a column has one for each row.
#[derive(Debug, PartialEq)]
pub struct ErrorSource {
    pub key: SourceKey,
    pub cause: Cause,
}

impl ErrorSource {
    pub fn new(key: SourceKey, cause: Cause) -> Arc<Self> {
        Arc::new(Self { key, cause })
    }

    /// The share of its size that counts in the weights of a later fit. Those follow the scatter, and a bias is no part of that.
    pub(super) fn share_in_weights(&self) -> f64 {
        match self.cause {
            Cause::Scatter { scatter, .. } => scatter,
            Cause::Model => 0.0,
            _ => 1.0,
        }
    }

    pub fn error(self: &Arc<Self>, index: usize) -> IndependentError {
        IndependentError { source: self.clone(), index }
    }
}

/// A standard normal error, independent of all that have another [`Self::id`].
#[derive(Clone, Debug)]
pub struct IndependentError {
    pub source: Arc<ErrorSource>,
    index: usize,
}

impl IndependentError {
    pub fn id(&self) -> (SourceKey, usize) {
        (self.source.key, self.index)
    }
}
