//! Linear least squares by QR, in buffers that a surface reuses from cell to cell.

use nalgebra::{DMatrix, DVector};

/// The problem of minimising |residuals + slopes · step|.
pub struct LinearSystem {
    pub residuals: DVector<f64>,
    /// One column for each unknown.
    pub slopes: DMatrix<f64>,
    triangle: DMatrix<f64>,
    step: Vec<f64>,
}

impl LinearSystem {
    pub fn new(points: usize, unknowns: usize) -> Self {
        Self::of(DVector::zeros(points), DMatrix::zeros(points, unknowns))
    }

    pub fn of(residuals: DVector<f64>, slopes: DMatrix<f64>) -> Self {
        let unknowns = slopes.ncols();
        Self { residuals, slopes, triangle: DMatrix::zeros(unknowns, unknowns), step: vec![0.0; unknowns] }
    }

    /// Returns the best step. It leaves the residuals after that step in `residuals`, and an
    /// orthogonal basis in `slopes`. An unknown that adds nothing to those before it does not move.
    ///
    /// Modified Gram–Schmidt, with the residuals as a last column, is backward stable and blind to
    /// the columns' scales (Björck, BIT 7, 1 (1967)). Unlike nalgebra's QR it does not allocate.
    pub fn solve(&mut self) -> &[f64] {
        let unknowns = self.step.len();
        for k in 0..unknowns {
            // The diagonal keeps each column's squared length, to tell when little of it is left.
            self.triangle[(k, k)] = self.slopes.column(k).norm_squared();
        }
        for k in 0..unknowns {
            let (mut pivot, mut later) = self.slopes.columns_range_pair_mut(k, k + 1..);
            let length2 = pivot.norm_squared();
            let is_dependent = length2 <= 1e-28 * self.triangle[(k, k)];
            let inverse = if is_dependent { 0.0 } else { length2.recip() };
            if is_dependent {
                pivot.fill(0.0);
            }
            for (offset, mut column) in later.column_iter_mut().enumerate() {
                let share = pivot.dot(&column) * inverse;
                column.axpy(-share, &pivot, 1.0);
                self.triangle[(k, k + 1 + offset)] = share;
            }
            self.step[k] = -pivot.dot(&self.residuals) * inverse;
            self.residuals.axpy(self.step[k], &pivot, 1.0);
        }
        for k in (0..unknowns).rev() {
            self.step[k] -= (k + 1..unknowns).map(|j| self.triangle[(k, j)] * self.step[j]).sum::<f64>();
        }
        &self.step
    }

    /// How far rounding the parameters `columns` of `values` can move the residuals. Call it before [`Self::solve`].
    pub fn rounding(&self, values: &[f64], columns: &[usize]) -> f64 {
        self.slopes.column_iter().zip(columns).map(|(column, &index)| column.norm() * values[index].abs()).sum::<f64>()
            * 64.0
            * f64::EPSILON
    }

    /// xᵀ(JᵀJ)⁻¹x for each row x of `rows`, which need not be among those solved. Call it after [`Self::solve`].
    pub fn leverages_of(&self, rows: &DMatrix<f64>) -> DVector<f64> {
        let (mut rows, mut leverages) = (rows.clone(), DVector::zeros(rows.nrows()));
        for k in 0..self.step.len() {
            let (pivot, mut later) = rows.columns_range_pair_mut(k, k + 1..);
            later
                .column_iter_mut()
                .enumerate()
                .for_each(|(offset, mut column)| column.axpy(-self.triangle[(k, k + 1 + offset)], &pivot, 1.0));
            // Only the rows that were not solved can determine an unknown that has no length left.
            leverages += pivot.component_mul(&pivot)
                / self.slopes.column(k).norm_squared().max(1e-28 * pivot.norm_squared()).max(f64::MIN_POSITIVE);
        }
        leverages
    }

    /// The leverage of each point, the diagonal of the hat matrix. Call it after [`Self::solve`].
    pub fn leverages(&self) -> DVector<f64> {
        let mut leverages = DVector::zeros(self.residuals.len());
        for column in self.slopes.column_iter().filter(|column| column.norm_squared() > 0.0) {
            leverages += column.component_mul(&column) / column.norm_squared();
        }
        leverages
    }
}

/// A point with the standard uncertainty of its ordinate.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub x: f64,
    pub y: f64,
    pub sigma: f64,
}

/// The coefficients, from the constant up, of the weighted least-squares polynomial.
/// The degree is lowered if there are too few samples for it.
pub fn fit_polynomial(samples: &[Sample], degree: usize) -> Vec<f64> {
    let terms = (degree + 1).min(samples.len()).max(1);
    let residuals = DVector::from_iterator(samples.len(), samples.iter().map(|s| -s.y / s.sigma));
    let slopes =
        DMatrix::from_fn(samples.len(), terms, |row, power| samples[row].x.powi(power as i32) / samples[row].sigma);
    LinearSystem::of(residuals, slopes).solve().to_vec()
}

/// The slope of the weighted straight line, and its standard error from the scatter. It needs three samples.
pub fn fit_line(samples: &[Sample]) -> Option<[f64; 2]> {
    let [intercept, slope] = fit_polynomial(samples, 1)[..] else { return None };
    let sum =
        |term: &dyn Fn(&Sample) -> f64| samples.iter().map(|sample| term(sample) / sample.sigma.powi(2)).sum::<f64>();
    let middle = sum(&|sample| sample.x) / sum(&|_| 1.0);
    let variance = sum(&|sample| (sample.y - intercept - slope * sample.x).powi(2)) / (samples.len() as f64 - 2.0);
    let sigma = (variance / sum(&|sample| (sample.x - middle).powi(2))).sqrt();
    (samples.len() > 2 && sigma.is_finite()).then_some([slope, sigma])
}
