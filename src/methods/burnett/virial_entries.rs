//! B and C at one temperature, as a row of a table gives them.

use crate::data::columns;
use crate::engine::{Origin, SelectedRows};
use crate::error::Result;

/// The virial coefficients at one temperature. What is not known is NaN.
pub struct VirialEntry {
    pub origin: Origin,
    pub temperature: f64,
    /// B and C.
    pub values: [f64; 2],
    pub sigmas: [f64; 2],
}

/// The entries of a part; C only if `with_third`.
pub fn entries(part: &SelectedRows, with_third: bool) -> Result<Vec<VirialEntry>> {
    let (temperatures, second, second_sigmas) =
        (part.positive_numbers(&columns::T)?, part.numbers(&columns::B)?, part.sigmas(&columns::B)?);
    let (third, third_sigmas) =
        if with_third { (part.sparse_numbers(&columns::C)?, part.sigmas(&columns::C)?) } else { Default::default() };
    let known = |list: &[Option<f64>], index: usize| list.get(index).copied().flatten().unwrap_or(f64::NAN);
    let entry = |index: usize| VirialEntry {
        origin: part.origin(index),
        temperature: temperatures[index],
        values: [second[index], known(&third, index)],
        sigmas: [known(&second_sigmas, index), known(&third_sigmas, index)],
    };
    Ok((0..part.rows.len()).map(entry).collect())
}
