//! How probable the data are under a set of priors, with the parameters integrated out.
//!
//! For residuals r + J Δ with noise s, and normal priors of widths w about zero (MacKay, Neural Comput. 4, 415 (1992)):
//!
//! ```text
//! ln p = −χ²/2 − Σ ln|Rᵢᵢ| + terms in s alone,   Q R = [J W/s; 1],   W = diag(w)
//! ```
//!
//! χ² is the least that the stacked system reaches. Parameters that have no prior are projected out first.

use nalgebra::{DMatrix, DVector};

use super::linear::LinearSystem;
use super::objective::Objective;

/// A linearised problem, brought down to one row for each term that has a prior.
pub(super) struct Evidence {
    slopes: DMatrix<f64>,
    /// With all those terms at zero.
    residuals: DVector<f64>,
    /// The part of χ² that no term can take up.
    rest: f64,
    /// The points, less the parameters that have no prior.
    spare_points: f64,
}

/// What is left of the data after a fit with priors.
#[derive(Clone, Copy, Default)]
pub(super) struct Misfit {
    pub chi2: f64,
    /// The points, less as many parameters as the data have determined.
    pub dof: f64,
}

impl Evidence {
    /// `terms` are free parameters. `None` where the model is undefined.
    pub fn new(objective: &Objective<'_>, values: &[f64], terms: &[usize]) -> Option<Self> {
        let mut columns = objective.free();
        columns.retain(|index| !terms.contains(index));
        let (flat, count) = (columns.len(), terms.len());
        columns.extend(terms);
        let LinearSystem { mut residuals, slopes, .. } = objective.linearize(values, &columns);
        for (column, index) in terms.iter().enumerate() {
            residuals.axpy(-values[*index], &slopes.column(flat + column), 1.0);
        }
        let (points, last) = (residuals.len(), flat + count);
        let mut whole = slopes.resize(points.max(last + 1), last + 1, 0.0);
        whole.view_mut((0, last), (points, 1)).copy_from(&residuals);
        let triangle = whole.qr().r();
        triangle.iter().all(|entry| entry.is_finite()).then(|| Self {
            slopes: triangle.view((flat, flat), (count, count)).into(),
            residuals: triangle.view((flat, last), (count, 1)).column(0).into(),
            rest: triangle[(last, last)].powi(2),
            spare_points: points.saturating_sub(flat) as f64,
        })
    }

    fn solved(&self, widths: &[f64], noise: f64) -> LinearSystem {
        let count = widths.len();
        let entry = |row: usize, column: usize| match row.checked_sub(count) {
            None => self.slopes[(row, column)] * widths[column] / noise,
            Some(prior) => f64::from(prior == column),
        };
        let residuals = (&self.residuals / noise).resize_vertically(2 * count, 0.0);
        let mut system = LinearSystem::of(residuals, DMatrix::from_fn(2 * count, count, entry));
        system.solve();
        system
    }

    /// −ln p, without the terms that do not depend on the widths.
    pub fn cost(&self, widths: &[f64], noise: f64) -> f64 {
        let system = self.solved(widths, noise);
        // No column can be shorter than its own prior's row, unless rounding has emptied it.
        let volume: f64 = system.slopes.column_iter().map(|column| column.norm().max(1.0).ln()).sum();
        system.residuals.norm_squared() / 2.0 + volume
    }

    pub fn misfit(&self, widths: &[f64], noise: f64) -> Misfit {
        let (system, count) = (self.solved(widths, noise), widths.len());
        Misfit {
            chi2: self.rest + system.residuals.rows(0, count).norm_squared() * noise * noise,
            dof: self.spare_points - system.leverages().rows(0, count).sum(),
        }
    }

    /// With every term at zero.
    pub fn bare_misfit(&self) -> Misfit {
        Misfit { chi2: self.rest + self.residuals.norm_squared(), dof: self.spare_points }
    }

    /// A wider prior than this on `term` would be lost in the rounding of the data's rows.
    pub fn widest(&self, term: usize, noise: f64) -> f64 {
        1e10 * noise / self.slopes.column(term).norm()
    }
}
