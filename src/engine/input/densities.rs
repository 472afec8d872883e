//! Columns of densities, which may be by moles or by mass. `unit` says which.

use super::SelectedRows;
use crate::data::columns::{self, ColumnSpec};
use crate::engine::options::common::SIGMA_RHO;
use crate::error::Result;
use crate::units::Unit;

/// The standard uncertainties of a column of densities: from its own column, or `sigma_rho`'s, or the setting.
pub fn density_sigmas(part: &SelectedRows, spec: &ColumnSpec, unit: &Unit) -> Result<Vec<Option<f64>>> {
    let set = part.settings.get_in(&SIGMA_RHO, unit.dimension())?;
    let [own, common] = [spec, &columns::RHO].map(|spec| part.sigmas_in(spec, unit.dimension()));
    Ok(own?.into_iter().zip(common?).map(|(own, common)| own.or(common).or(set)).collect())
}

/// A column of densities in the SI form of `unit`, in the rows that have one.
pub fn sparse_densities(part: &SelectedRows, spec: &ColumnSpec, unit: &Unit) -> Result<Vec<Option<f64>>> {
    let densities = part.sparse(spec.name, unit.dimension())?;
    match densities.iter().position(|density| density.is_some_and(|density| density <= 0.0)) {
        Some(index) => Err(part.fault(index, format!("the {} {} must be positive", spec.help, spec.name))),
        None => Ok(densities),
    }
}

/// The column `rho`. Only a masked row may be empty; it gives NaN.
pub fn densities(part: &SelectedRows, unit: &Unit) -> Result<Vec<f64>> {
    let filled = |(index, density): (usize, Option<f64>)| {
        let density = density.or(part.origin(index).masked.then_some(f64::NAN));
        density.ok_or_else(|| part.fault(index, "the density is missing; fill it in, or mask or delete the row"))
    };
    sparse_densities(part, &columns::RHO, unit)?.into_iter().enumerate().map(filled).collect()
}
