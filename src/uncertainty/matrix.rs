//! The sensitivities of many numbers at once, as a matrix L with a row for each number and a column for each error.
//!
//! Their covariance is L Lᵀ. Neither is ever written out, so time and memory grow only with the number of rows.

use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;
use nalgebra::{DMatrix, DVector};

use super::basis::Basis;
use super::number::{Term, Uncertain};
use super::source::{ErrorSource, IndependentError};

struct Entry {
    row: usize,
    column: usize,
    shift: f64,
}

/// The rows that depend on one basis.
struct Block {
    basis: Arc<Basis>,
    /// The column of each of its errors.
    columns: Vec<usize>,
    rows: Vec<usize>,
    /// Each row's weights, end to end.
    weights: Vec<f64>,
}

impl Block {
    fn rows(&self) -> impl Iterator<Item = (usize, &[f64])> {
        self.rows.iter().copied().zip(self.weights.chunks(self.basis.size()))
    }
}

pub struct ErrorMatrix {
    rows: usize,
    /// One for each column, in the order of their identities.
    errors: Vec<IndependentError>,
    entries: Vec<Entry>,
    blocks: Vec<Block>,
}

impl ErrorMatrix {
    /// Numbers in the same row are added. An error that comes more than once keeps the cause that it has first.
    pub fn new<N: std::borrow::Borrow<Uncertain>>(rows: usize, numbers: impl IntoIterator<Item = (usize, N)>) -> Self {
        // Until the errors are sorted, a column is a place in `met`.
        let numbers = numbers.into_iter();
        let expected = numbers.size_hint().0;
        let (mut met, mut entries) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        let mut blocks: IndexMap<*const Basis, Block> = IndexMap::new();
        for (row, number) in numbers {
            for term in &number.borrow().terms {
                match term {
                    Term::Single { error, shift } => {
                        entries.push(Entry { row, column: met.len(), shift: *shift });
                        met.push(error.clone());
                    }
                    Term::Combined { basis, weights } => {
                        let block = blocks.entry(Arc::as_ptr(basis)).or_insert_with(|| {
                            let columns = (met.len()..met.len() + basis.errors.len()).collect();
                            met.extend_from_slice(&basis.errors);
                            Block { basis: basis.clone(), columns, rows: Vec::new(), weights: Vec::new() }
                        });
                        block.rows.push(row);
                        block.weights.extend(weights);
                    }
                }
            }
        }

        let mut order: Vec<usize> = (0..met.len()).collect();
        order.sort_by_key(|place| met[*place].id());
        let (mut errors, mut columns) = (Vec::with_capacity(met.len()), vec![0; met.len()]);
        for twins in order.chunk_by(|a, b| met[*a].id() == met[*b].id()) {
            for place in twins {
                columns[*place] = errors.len();
            }
            errors.push(met[twins[0]].clone());
        }
        let mut blocks: Vec<Block> = blocks.into_values().collect();
        let in_blocks = blocks.iter_mut().flat_map(|block| &mut block.columns);
        for column in entries.iter_mut().map(|entry| &mut entry.column).chain(in_blocks) {
            *column = columns[*column];
        }
        Self { rows, errors, entries, blocks }
    }

    /// A row for each of `numbers`.
    pub fn of(numbers: &[&Uncertain]) -> Self {
        Self::new(numbers.len(), numbers.iter().copied().enumerate())
    }

    /// One for each column.
    pub fn errors(&self) -> &[IndependentError] {
        &self.errors
    }

    /// Whether any error is in more than one of the first `rows` rows, or comes through a fit.
    pub fn shares_errors_among(&self, rows: usize) -> bool {
        let mut is_met = vec![false; self.errors.len()];
        let mut entries = self.entries.iter().filter(|entry| entry.row < rows);
        entries.any(|entry| std::mem::replace(&mut is_met[entry.column], true))
            || self.blocks.iter().flat_map(|block| &block.rows).any(|row| *row < rows)
    }

    /// Lᵀ w: what each error does to the sum of the rows with these `weights`.
    pub fn shifts_of_sum(&self, weights: &[f64]) -> Vec<f64> {
        let mut shifts = vec![0.0; self.errors.len()];
        for entry in &self.entries {
            shifts[entry.column] += entry.shift * weights[entry.row];
        }
        for block in &self.blocks {
            let mut sum = DVector::zeros(block.basis.size());
            for (row, own) in block.rows().filter(|(row, _)| weights[*row] != 0.0) {
                for (sum, own) in sum.iter_mut().zip(own) {
                    *sum += weights[row] * own;
                }
            }
            if sum.iter().any(|weight| *weight != 0.0) {
                for (column, shift) in block.columns.iter().zip(&(&block.basis.loadings * sum)) {
                    shifts[*column] += shift;
                }
            }
        }
        shifts
    }

    /// L e: how far each row moves when the errors have these `sizes`, in standard deviations.
    pub fn shifts_of_rows(&self, sizes: &[f64]) -> Vec<f64> {
        let mut shifts = vec![0.0; self.rows];
        for entry in &self.entries {
            shifts[entry.row] += entry.shift * sizes[entry.column];
        }
        for block in &self.blocks {
            let own = DVector::from_iterator(block.columns.len(), block.columns.iter().map(|column| sizes[*column]));
            let combinations = block.basis.loadings.tr_mul(&own);
            for (row, weights) in block.rows() {
                shifts[row] += weights.iter().zip(&combinations).map(|(weight, size)| weight * size).sum::<f64>();
            }
        }
        shifts
    }

    /// A basis of `count` sums of the rows, whose weights `weights_of` gives.
    pub fn basis(&self, count: usize, weights_of: impl Fn(usize) -> Vec<f64>) -> Arc<Basis> {
        let mut loadings = DMatrix::zeros(self.errors.len(), count);
        for (index, mut column) in loadings.column_iter_mut().enumerate() {
            column.copy_from_slice(&self.shifts_of_sum(&weights_of(index)));
        }
        Basis::new(self.errors.clone(), loadings)
    }

    /// The standard uncertainty that each line of a budget gives to each row. `line_of` says which line a source is on.
    pub fn budget<Line: Hash + Eq>(&self, line_of: impl Fn(&ErrorSource) -> Line) -> IndexMap<Line, Vec<f64>> {
        let (mut lines, mut places) = (IndexMap::new(), Vec::new());
        for alike in self.errors.chunk_by(|a, b| Arc::ptr_eq(&a.source, &b.source)) {
            let line = lines.entry(line_of(&alike[0].source));
            places.extend(std::iter::repeat_n(line.index(), alike.len()));
            line.or_insert_with(|| vec![0.0; self.rows]);
        }
        let mut weights = vec![0.0; self.rows];
        for row in 0..self.rows {
            weights[row] = 1.0;
            let mut variances = vec![0.0; lines.len()];
            for (shift, place) in self.shifts_of_sum(&weights).into_iter().zip(&places) {
                variances[*place] += shift * shift;
            }
            for (sigmas, variance) in lines.values_mut().zip(variances) {
                sigmas[row] = f64::sqrt(variance);
            }
            weights[row] = 0.0;
        }
        lines
    }
}

impl Uncertain {
    /// A sum of any number of terms, in a form that is cheap to copy.
    pub fn sum(terms: &[Self]) -> Self {
        let basis = ErrorMatrix::new(1, terms.iter().map(|term| (0, term))).basis(1, |_| vec![1.0]);
        let value = terms.iter().map(|term| term.value).sum();
        let mut sum = if terms.iter().all(Self::is_complete) { Self::exact(value) } else { Self::unknown(value) };
        if !basis.errors.is_empty() {
            sum.add_errors(1.0, &Self::in_basis(0.0, &basis, vec![1.0]));
        }
        sum
    }
}
