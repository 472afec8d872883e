//! χ² with the full covariance V of the residuals, and the scales of error that it calls for.
//!
//! ```text
//! χ² = rᵀ (M V M)⁺ r,   M = 1 − U Uᵀ
//! ```
//!
//! U spans what the parameters can take up, so this is the χ² that generalised least squares would reach. It is found by
//! conjugate gradients (Hestenes and Stiefel, J. Res. NBS 49, 409 (1952)), which need only products with V.

use nalgebra::{DMatrix, DVector};

use super::residual_errors::{ResidualErrors, Scales, Variances};
use crate::fit::Cancel;

/// Rows that were reduced with fitted constants have fewer independent errors than there are rows. This share of each
/// one's own variance is added to keep V regular.
const REGULARISER: f64 = 0.01;
/// Two fits of one reading each size its error from their own scatter, and those sizes may differ by a fifth. V is then
/// nearly singular in directions where their results do differ, so this share of each row's inherited variance is added.
const OVERLAP_REGULARISER: f64 = 0.04;
/// Each step can only raise χ², so stopping here errs on the side of passing the fit.
const MOST_STEPS: usize = 400;

pub(super) struct Judge<'a> {
    pub(super) errors: &'a ResidualErrors,
    pub(super) residuals: &'a DVector<f64>,
    /// U.
    pub(super) directions: &'a DMatrix<f64>,
    /// The residuals' slopes in the fixed parameters that have errors.
    pub(super) fixed_slopes: &'a DMatrix<f64>,
    /// What each uncertain setting does to the residuals.
    pub(super) patterns: &'a [DVector<f64>],
    pub(super) has_overlapping_steps: bool,
    pub(super) cancel: &'a Cancel,
}

impl Judge<'_> {
    fn project(&self, x: DVector<f64>) -> DVector<f64> {
        let taken_up = self.directions * self.directions.tr_mul(&x);
        x - taken_up
    }

    pub(super) fn chi2(&self, scales: Scales) -> f64 {
        let each = |size: &dyn Fn(&Variances) -> f64| {
            DVector::from_iterator(self.residuals.len(), self.errors.variances.iter().map(size))
        };
        let widening = 1.0 + scales.excess.powi(2);
        let share = if self.has_overlapping_steps { OVERLAP_REGULARISER } else { 1e-10 };
        let added = each(&|own| widening * (REGULARISER * own.inherited_directly + share * own.inherited));
        let diagonal = each(&|own| {
            let inherited = if own.inherited_directly > 0.0 { own.inherited_directly } else { own.inherited };

            (scales.own.powi(2) * own.own + widening * inherited).max(f64::MIN_POSITIVE)
        });
        let times = |x: &DVector<f64>| {
            let mut product = self.errors.covariance_times(x, self.fixed_slopes, scales) + added.component_mul(x);
            for pattern in self.patterns {
                product.axpy(pattern.dot(x), pattern, 1.0);
            }
            self.project(product)
        };

        let mut left = self.project(self.residuals.clone());
        let mut direction = self.project(left.component_div(&diagonal));
        let (mut size, mut chi2) = (left.dot(&direction), 0.0);
        for _ in 0..MOST_STEPS {
            if size.is_nan() || size <= 1e-14 * chi2 || self.cancel.is_requested() {
                break;
            }
            let image = times(&direction);
            let step = size / direction.dot(&image);
            if !(step > 0.0 && step.is_finite()) {
                break;
            }
            chi2 += step * size;
            left.axpy(-step, &image, 1.0);
            let eased = self.project(left.component_div(&diagonal));
            let next = left.dot(&eased);
            direction = eased + direction * (next / size);
            size = next;
        }
        chi2
    }

    /// The scales at which χ² equals its degrees of freedom: Birge's ratio, Phys. Rev. 40, 207 (1932), found by iteration
    /// because constants and calibrations keep their size.
    ///
    /// Inherited errors never shrink. Beside them, the fit's own errors do not fall below what its plain χ² gives.
    pub(super) fn scales(&self, dof: usize, has_weights: bool) -> Scales {
        let plain = self.residuals.norm_squared() / dof as f64;
        // With equal weights, the scatter stands in for a stated uncertainty.
        let (stated, plain) = if has_weights { (1.0, plain) } else { (plain, 1.0) };
        let inherits = self.errors.inherits();
        let start = if inherits { plain.min(1.0) } else { 1e-4 * plain };
        let at = |ratio: f64| Scales {
            own: (stated * ratio).sqrt(),
            excess: if inherits { (ratio - 1.0).max(0.0).sqrt() } else { 0.0 },
        };
        let surplus = |ratio: f64| dof as f64 / self.chi2(at(ratio)) - 1.0;

        let mut low = (start, surplus(start));
        if low.1.is_nan() || low.1 >= 0.0 {
            return at(start);
        }
        let mut high = (start + plain.max(1.0), surplus(start + plain.max(1.0)));
        for _ in 0..20 {
            if high.1 >= 0.0 {
                break;
            }
            let further = start + 4.0 * (high.0 - start);
            (low, high) = (high, (further, surplus(further)));
        }
        at(false_position(low, high, surplus))
    }
}

/// The root of a rising function between two of its points, by the Illinois method.
fn false_position(mut low: (f64, f64), mut high: (f64, f64), function: impl Fn(f64) -> f64) -> f64 {
    let mut was_high = None;
    for _ in 0..40 {
        let x = low.0 - low.1 * (high.0 - low.0) / (high.1 - low.1);
        let y = if x > low.0 && x < high.0 { function(x) } else { break };
        if y.abs() < 1e-5 {
            return x;
        }
        let (moved, kept) = if y > 0.0 { (&mut high, &mut low) } else { (&mut low, &mut high) };
        *moved = (x, y);
        if was_high.replace(y > 0.0) == Some(y > 0.0) {
            kept.1 /= 2.0;
        }
    }
    high.0
}
