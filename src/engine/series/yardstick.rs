//! A classical fit's model error, from a fit of the same data that has none.
//!
//! With x and Σ the classical fit's values and covariance, and x_s and Σ_s the other's, it adds two things:
//!
//! ```text
//! the shift x_s − x, as one error;   the spread (Σ_s − Σ)₊
//! ```
//!
//! ( )₊ keeps the directions in which the other fit is the less certain. For one parameter the whole uncertainty is
//! then √[(x − x_s)² + max(u², u_s²)].

use nalgebra::{DMatrix, DVector};
use num_dual::Dual64;

use crate::engine::input::Input;
use crate::engine::outputs::ParameterErrors;
use crate::fit::{Covariance, Objective};
use crate::uncertainty::{Cause, Draws, ErrorSource, IndependentError, SourceKey};

/// A direction whose excess is under this share of its two variances together is left out.
const NEGLIGIBLE: f64 = 1e-3;

type Mapping = Box<dyn Fn(&[Dual64]) -> Vec<Dual64> + Send + Sync>;

/// Some coefficients, as a fit with no model error gives them.
pub struct Yardstick {
    /// The classical parameter that carries each one's error. It may be a hidden one that is held at zero.
    places: Vec<usize>,
    values: DVector<f64>,
    /// A square root of their covariance, with a row for each independent error.
    root: DMatrix<f64>,
    /// The same coefficients, from the classical fit's parameters.
    classical: Mapping,
}

/// A main result, to set beside the series' own.
pub struct Lead {
    /// As in "β_a at 300 K".
    pub label: String,
    pub value: Dual64,
}

impl Yardstick {
    /// Each of `pairs` is the place of one parameter in the classical fit, and in the one with these `values`.
    pub fn new(pairs: &[(usize, usize)], values: &[f64], covariance: &Covariance) -> Self {
        let (places, all): (Vec<usize>, Vec<&[Dual64]>) =
            (pairs.iter().map(|(own, _)| *own).collect(), covariance.displacements().collect());
        let own_places = places.clone();
        Self {
            values: DVector::from_iterator(pairs.len(), pairs.iter().map(|(_, other)| values[*other])),
            root: DMatrix::from_fn(all.len(), pairs.len(), |row, column| all[row][pairs[column].1].eps),
            classical: Box::new(move |values| own_places.iter().map(|place| values[*place]).collect()),
            places,
        }
    }

    /// For a classical fit in another form, whose parameters are not those coefficients themselves.
    pub fn of_form(self, classical: impl Fn(&[Dual64]) -> Vec<Dual64> + Send + Sync + 'static) -> Self {
        Self { classical: Box::new(classical), ..self }
    }

    /// A square root of (Σ_s − Σ)₊. In the basis in which Σ_s + Σ is the unit matrix, no scale of a coefficient matters.
    fn excess_over(&self, classical: &DMatrix<f64>) -> Vec<Vec<f64>> {
        let (own, other) = (self.root.nrows(), classical.nrows());
        if own == 0 || self.places.is_empty() {
            return Vec::new();
        }
        let mut both = self.root.clone().resize_vertically(own + other, 0.0);
        both.rows_mut(own, other).copy_from(classical);
        let factors = both.qr();
        let (basis, triangle) = (factors.q(), factors.r());
        let (wider, narrower) = (basis.rows(0, own), basis.rows(own, other));
        let difference = wider.tr_mul(&wider) - narrower.tr_mul(&narrower);
        let Some(eigen) = difference.try_symmetric_eigen(f64::EPSILON, 100_000) else { return Vec::new() };
        let directions = eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter());
        let kept = directions.filter(|(excess, _)| **excess > NEGLIGIBLE);
        let rows: Vec<_> = kept.map(|(excess, direction)| direction.transpose() * &triangle * excess.sqrt()).collect();
        if rows.is_empty() {
            return Vec::new();
        }
        // The triangular root is the same for two fits of nearly the same data, so that they share these errors.
        DMatrix::from_rows(&rows).qr().r().row_iter().map(|row| row.iter().copied().collect()).collect()
    }
}

/// What some yardsticks add to a fit's errors.
pub struct ModelError {
    /// Each independent error, with the parameters as it displaces them. The first is the shift.
    displacements: Vec<(IndependentError, Vec<Dual64>)>,
    /// The yardsticks' own errors, and then those of the classical fit that they take the place of.
    of_series: Vec<Vec<Dual64>>,
    of_classical: Vec<Vec<Dual64>>,
}

/// One result as the series gives it, less what the classical fit does.
pub struct Difference {
    pub value: f64,
    pub variance: f64,
}

impl ModelError {
    /// `covariance` is the classical fit's own. `None` if there is no yardstick.
    pub fn of(
        yardsticks: &[Yardstick],
        objective: &Objective<'_>,
        values: &[f64],
        covariance: &Covariance,
        input: &Input,
    ) -> Option<Self> {
        yardsticks.first()?;
        let (central, own): (Vec<Dual64>, Vec<&[Dual64]>) =
            (values.iter().copied().map(Dual64::from).collect(), covariance.displacements().collect());
        let (mut shift, mut spreads, mut of_series) = (vec![0.0; values.len()], Vec::new(), Vec::new());
        for (block, yardstick) in yardsticks.iter().enumerate() {
            let displaced = |changes: &[f64]| {
                let mut rates = vec![0.0; values.len()];
                for (place, change) in yardstick.places.iter().zip(changes) {
                    rates[*place] = *change;
                }
                objective.displaced(values, |index| rates[index])
            };
            for ((place, other), own) in
                yardstick.places.iter().zip(&yardstick.values).zip((yardstick.classical)(&central))
            {
                shift[*place] = other - own.re;
            }
            let moved: Vec<Vec<Dual64>> = own.iter().map(|displacement| (yardstick.classical)(displacement)).collect();
            let root = DMatrix::from_fn(moved.len(), yardstick.places.len(), |row, column| moved[row][column].eps);
            let source = input.model_source(("spread", block));
            spreads.extend(
                yardstick
                    .excess_over(&root)
                    .iter()
                    .zip(0..)
                    .map(|(changes, index)| (source.error(index), displaced(changes))),
            );
            of_series.extend(yardstick.root.row_iter().map(|row| displaced(&Vec::from_iter(row.iter().copied()))));
        }
        // Every shift says which way the truth lies, so those of all analyses are one error, and none averages away.
        let shared = ErrorSource::new(SourceKey::of("model shift"), Cause::Model);

        let first = (shared.error(0), objective.displaced(values, |index| shift[index]));

        let displacements: Vec<_> = std::iter::once(first).chain(spreads).collect();
        let is_finite = displacements.iter().flat_map(|(_, values)| values).all(|value| value.eps.is_finite());
        is_finite.then(|| Self { displacements, of_series, of_classical: own.iter().map(|own| own.to_vec()).collect() })
    }

    pub fn add_to(&self, errors: &mut ParameterErrors) {
        errors.basis =
            errors.basis.extended(&Vec::from_iter(self.displacements.iter().map(|(error, _)| error.clone())));
        errors.displacements.extend(self.displacements.iter().map(|(_, values)| values.clone()));
    }

    /// What it does to each parameter in one Monte Carlo trial.
    pub fn drawn(&self, draws: Draws) -> Vec<f64> {
        let mut shifts = vec![0.0; self.displacements[0].1.len()];
        for (error, values) in &self.displacements {
            let size = draws.size_of(error);
            for (shift, value) in shifts.iter_mut().zip(values) {
                *shift += size * value.eps;
            }
        }
        shifts
    }

    /// For each of the results that `leads` finds from the parameters.
    pub fn differences(&self, leads: impl Fn(&[Dual64]) -> Vec<Lead>) -> Vec<Difference> {
        let shifts = leads(&self.displacements[0].1).into_iter().map(|lead| lead.value.eps);
        let mut differences: Vec<Difference> = shifts.map(|value| Difference { value, variance: 0.0 }).collect();
        let replaced = self.displacements.iter().map(|(_, values)| values).chain(&self.of_classical);
        for (sign, values) in self.of_series.iter().map(|own| (1.0, own)).chain(replaced.map(|own| (-1.0, own))) {
            for (difference, lead) in differences.iter_mut().zip(leads(values)) {
                difference.variance += sign * lead.value.eps.powi(2);
            }
        }
        differences
    }
}
