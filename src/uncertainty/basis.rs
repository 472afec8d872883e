//! A few combinations of many errors, which many numbers share.
//!
//! Each parameter of a fit depends on every reading, and each reduced row depends on the parameters. Writing that out
//! would take rows × rows of memory. A basis holds the fit's part once, and a row holds only its weights.

use std::sync::{Arc, OnceLock};

use nalgebra::{DMatrix, DVectorView};

use super::source::IndependentError;

#[derive(Debug)]
pub struct Basis {
    /// In the order of their identities.
    pub(super) errors: Vec<IndependentError>,
    /// A row for each error, and a column for each combination.
    pub(super) loadings: DMatrix<f64>,
    /// The covariances of the combinations.
    covariances: DMatrix<f64>,
    /// The same basis with its errors as they count in weights, unless that changes nothing.
    for_weights: OnceLock<Option<Arc<Basis>>>,
}

impl Basis {
    pub(super) fn new(errors: Vec<IndependentError>, loadings: DMatrix<f64>) -> Arc<Self> {
        Arc::new(Self { errors, covariances: loadings.tr_mul(&loadings), loadings, for_weights: OnceLock::new() })
    }

    /// The same with one more combination for each of `added`, which is that error alone.
    pub fn extended(&self, added: &[IndependentError]) -> Arc<Self> {
        let mut errors = [&self.errors, added].concat();
        errors.sort_by_key(IndependentError::id);
        errors.dedup_by_key(|error| error.id());
        let row_of = |error: &IndependentError| errors.partition_point(|other| other.id() < error.id());
        let mut loadings = DMatrix::zeros(errors.len(), self.size() + added.len());
        for (error, own) in self.errors.iter().zip(self.loadings.row_iter()) {
            loadings.view_mut((row_of(error), 0), (1, self.size())).copy_from(&own);
        }
        for (error, column) in added.iter().zip(self.size()..) {
            loadings[(row_of(error), column)] = 1.0;
        }
        Self::new(errors, loadings)
    }

    pub(super) fn for_weights(self: &Arc<Self>) -> Arc<Self> {
        let resized = || {
            let shares: Vec<f64> = self.errors.iter().map(|error| error.source.share_in_weights()).collect();
            let loadings = || self.loadings.map_with_location(|row, _, loading| loading * shares[row]);
            shares.iter().any(|share| *share != 1.0).then(|| Self::new(self.errors.clone(), loadings()))
        };
        self.for_weights.get_or_init(resized).as_ref().unwrap_or(self).clone()
    }

    /// How many combinations it has.
    pub fn size(&self) -> usize {
        self.loadings.ncols()
    }

    pub(super) fn sigma(&self, combination: usize) -> f64 {
        self.covariances[(combination, combination)].sqrt()
    }

    /// The covariance of each combination with the sum of them that has these `weights`.
    pub(super) fn covariances_with(&self, weights: &[f64]) -> Vec<f64> {
        (&self.covariances * DVectorView::from_slice(weights, self.size())).data.into()
    }

    /// What `error` does to the sum of the combinations with these `weights`.
    pub(super) fn shift_by(&self, error: &IndependentError, weights: &[f64]) -> f64 {
        let row = self.errors.binary_search_by_key(&error.id(), IndependentError::id);
        row.map_or(0.0, |row| self.shift_at(row, weights))
    }

    fn shift_at(&self, row: usize, weights: &[f64]) -> f64 {
        self.loadings.row(row).iter().zip(weights).map(|(loading, weight)| loading * weight).sum()
    }

    /// The covariance of a sum of its combinations with a sum of `other`'s.
    pub(super) fn covariance(&self, weights: &[f64], other: &Self, other_weights: &[f64]) -> f64 {
        if std::ptr::eq(self, other) {
            let other_weights = DVectorView::from_slice(other_weights, self.size());
            let used = weights.iter().zip(self.covariances.column_iter()).filter(|(weight, _)| **weight != 0.0);
            return used.map(|(weight, column)| weight * column.dot(&other_weights)).sum();
        }
        if self.errors.len() > other.errors.len() {
            return other.covariance(other_weights, self, weights);
        }
        let shared = self.errors.iter().enumerate().map(|(row, error)| (row, other.shift_by(error, other_weights)));
        shared.filter(|(_, shift)| *shift != 0.0).map(|(row, shift)| shift * self.shift_at(row, weights)).sum()
    }
}
