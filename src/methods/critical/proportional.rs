//! Least squares for y = S (1 + Σ c_k t_k), which is linear in S and in the products S c_k.

use nalgebra::{DMatrix, DVector};

use crate::fit::LinearSystem;

pub struct Term<const N: usize> {
    pub measured: f64,
    pub sigma: f64,
    /// The t_k.
    pub shapes: [f64; N],
}

/// Solves for those of S and the c_k that are in `free`. `scale` and `factors` are their places in `values`.
pub fn solve_proportional<const N: usize>(
    terms: &[Term<N>],
    values: &mut [f64],
    free: &[usize],
    scale: usize,
    factors: [usize; N],
) {
    let (solved, held): (Vec<usize>, Vec<usize>) = (0..N).partition(|k| free.contains(&factors[*k]));
    let base = |term: &Term<N>| 1.0 + held.iter().map(|k| values[factors[*k]] * term.shapes[*k]).sum::<f64>();
    let is_scale_free = free.contains(&scale);
    let known = if is_scale_free { 0.0 } else { values[scale] };
    let residuals =
        DVector::from_iterator(terms.len(), terms.iter().map(|term| (known * base(term) - term.measured) / term.sigma));
    let slopes = DMatrix::from_fn(terms.len(), solved.len() + usize::from(is_scale_free), |row, column| {
        solved.get(column).map_or_else(|| base(&terms[row]), |k| terms[row].shapes[*k]) / terms[row].sigma
    });
    let products = LinearSystem::of(residuals, slopes).solve().to_vec();
    values[scale] = products.get(solved.len()).copied().unwrap_or(known);
    for (k, product) in solved.iter().zip(products) {
        values[factors[*k]] = product / values[scale];
    }
}
