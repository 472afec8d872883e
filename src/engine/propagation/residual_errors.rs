//! The errors of a fit's residuals and of its fixed parameters, in one matrix.

use std::ops::Range;
use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::reading_errors::ReadingErrors;
use crate::engine::input::{CellErrors, ReadingSources};
use crate::uncertainty::{Basis, Cause, ErrorMatrix, Uncertain};

/// What a fit makes of its errors once it has seen its χ². Inherited ones stay as they are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scales {
    /// The factor on the stated uncertainties of its own readings.
    pub own: f64,
    /// The size of a further error, for scatter that nothing explains, over that of the inherited errors. It has their
    /// correlations. Constants, calibrations and models are no part of it.
    pub excess: f64,
}

impl Scales {
    pub const AS_STATED: Self = Self { own: 1.0, excess: 0.0 };
}

/// One residual's variances.
#[derive(Clone, Copy, Default)]
pub(super) struct Variances {
    pub(super) own: f64,
    pub(super) inherited: f64,
    /// The part of that which comes straight from its row's reading.
    pub(super) inherited_directly: f64,
    /// Whether it rests on a cell that brings the whole of its error.
    pub(super) is_inherited: bool,
}

/// The matrix has a row for each residual's own errors, then one for its inherited errors, then one for each free
/// parameter's excess, and last one for each fixed parameter.
pub(super) struct ResidualErrors {
    matrix: ErrorMatrix,
    pub(super) variances: Vec<Variances>,
    free: usize,
    fixed: usize,
}

impl ResidualErrors {
    pub(super) fn new(
        (points, free): (usize, usize),
        priors: Range<usize>,
        readings: &ReadingErrors,
        sources: &ReadingSources<'_>,
        fixed: &[Uncertain],
    ) -> Self {
        let mut variances = vec![Variances::default(); points];
        let (mut own, mut inherited) = (Vec::with_capacity(readings.cells.len()), Vec::new());

        let as_numbers = |errors: CellErrors| {
            let own = errors.own.map(|(error, shift)| Uncertain::with_error(0.0, error, shift));
            [own, errors.inherited]
        };
        for (residual, cell) in &readings.cells {
            let errors = sources.resolve(cell);
            variances[*residual].is_inherited |= errors.is_wholly_inherited();

            let [stated, brought] = as_numbers(errors);
            own.extend(stated.map(|number| (*residual, number)));
            inherited.extend(brought.map(|number| (*residual, number)));
        }
        for shared in &readings.shared {
            let cells: Vec<_> = shared.cells.iter().map(|cell| as_numbers(sources.resolve(cell))).collect();
            for (kind, list) in [&mut own, &mut inherited].into_iter().enumerate() {
                let sum = Uncertain::sum(&Vec::from_iter(cells.iter().filter_map(|cell| cell[kind].clone())));
                let users = shared.users.iter().filter(|_| sum.has_errors());
                list.extend(users.map(|(residual, slope)| (*residual, &sum * *slope)));
            }
        }
        let unexplained = sources.private("unexplained");
        for (index, shifts) in readings.unexplained.iter().enumerate() {
            own.extend(
                shifts
                    .iter()
                    .map(|&(residual, shift)| (residual, Uncertain::with_error(0.0, unexplained.error(index), shift))),
            );
        }

        let of_priors = sources.of_priors();
        own.extend(
            priors.zip(0..).map(|(residual, term)| (residual, Uncertain::with_error(0.0, of_priors.error(term), 1.0))),
        );
        for (residual, number) in &own {
            variances[*residual].own += number.variance();
        }
        for (residual, number) in &inherited {
            variances[*residual].inherited += number.variance();
            variances[*residual].inherited_directly += number.direct_variance();
        }

        let excess = sources.private("excess");
        let excess = (0..free).map(|index| (2 * points + index, Uncertain::with_error(0.0, excess.error(index), 1.0)));
        let rows = own
            .into_iter()
            .chain(inherited.into_iter().map(|(residual, number)| (points + residual, number)))
            .chain(excess)
            .chain((2 * points + free..).zip(fixed.iter().cloned()));
        Self { matrix: ErrorMatrix::new(2 * points + free + fixed.len(), rows), variances, free, fixed: fixed.len() }
    }

    fn points(&self) -> usize {
        self.variances.len()
    }

    /// Whether errors of any weight come in with the rows.
    pub(super) fn inherits(&self) -> bool {
        self.variances.iter().any(|variances| variances.inherited > 1e-4 * variances.own)
    }

    /// Whether the weights alone misdescribe the residuals' errors.
    pub(super) fn are_correlated(&self) -> bool {
        self.inherits() || self.matrix.shares_errors_among(self.points())
    }

    /// The weights of the matrix's rows in a sum of the residuals, of the excesses and of the fixed parameters.
    fn weights(&self, residuals: &[f64], own_scale: f64, excesses: &[f64], fixed: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; 2 * self.points() + self.free + self.fixed];
        let (own, rest) = weights.split_at_mut(self.points());
        let (inherited, rest) = rest.split_at_mut(self.points());
        for ((own, inherited), weight) in own.iter_mut().zip(inherited).zip(residuals) {
            (*own, *inherited) = (own_scale * weight, *weight);
        }
        rest[..excesses.len()].copy_from_slice(excesses);
        rest[self.free..][..fixed.len()].copy_from_slice(fixed);
        weights
    }

    /// What each inherited error, other than a constant's or a model's, does to a sum of the residuals.
    fn inherited_scatter(&self, residuals: &[f64]) -> Vec<f64> {
        let mut shifts = self.matrix.shifts_of_sum(&self.weights(residuals, 0.0, &[], &[]));
        for (shift, error) in shifts.iter_mut().zip(self.matrix.errors()) {
            if matches!(error.source.cause, Cause::Constant { .. } | Cause::Model) {
                *shift = 0.0;
            }
        }
        shifts
    }

    /// V x, where V is the residuals' covariance. `slopes` are theirs in the fixed parameters.
    pub(super) fn covariance_times(&self, x: &DVector<f64>, slopes: &DMatrix<f64>, scales: Scales) -> DVector<f64> {
        let (points, weights) =
            (self.points(), self.weights(x.as_slice(), scales.own, &[], slopes.tr_mul(x).as_slice()));
        let rows = self.matrix.shifts_of_rows(&self.matrix.shifts_of_sum(&weights));
        let mut product = DVector::from_fn(points, |row, _| scales.own * rows[row] + rows[points + row]);
        if scales.excess > 0.0 {
            let rows = self.matrix.shifts_of_rows(&self.inherited_scatter(x.as_slice()));
            product += scales.excess.powi(2) * DVector::from_column_slice(&rows[points..][..points]);
        }
        product + slopes * DVector::from_column_slice(&rows[2 * points + self.free..])
    }

    /// A square root of the covariance that the inherited scatter gives to the sums of the residuals along `directions`.
    fn inherited_root(&self, directions: &DMatrix<f64>) -> DMatrix<f64> {
        let shifts = directions.column_iter().flat_map(|direction| self.inherited_scatter(direction.as_slice()));
        let root = DMatrix::from_iterator(self.matrix.errors().len(), self.free, shifts).qr().r();
        root.resize_vertically(self.free, 0.0)
    }

    /// How far the parameters move along each of the fit's displacements, and then along each fixed parameter's.
    pub(super) fn into_basis(self, directions: &DMatrix<f64>, scales: Scales) -> Arc<Basis> {
        let excesses = (scales.excess > 0.0).then(|| scales.excess * self.inherited_root(directions));
        let weights_of = |index: usize| match index.checked_sub(self.free) {
            Some(fixed) => {
                self.weights(&[], 0.0, &[], &Vec::from_iter((0..self.fixed).map(|other| f64::from(other == fixed))))
            }
            None => {
                let excess = excesses.as_ref().map_or(Vec::new(), |all| all.column(index).as_slice().to_vec());
                self.weights((-directions.column(index)).as_slice(), scales.own, &excess, &[])
            }
        };
        self.matrix.basis(self.free + self.fixed, weights_of)
    }
}
