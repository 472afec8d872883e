//! A dataset as one method sees it: with densities for its volumes, and without the readings that were lost.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::data::columns::{self, ColumnSpec};
use crate::data::{Cells, Column, Dataset};
use crate::engine::method::Method;

/// The dataset, and the rows that the method must set aside.
pub(super) fn adapted(mut dataset: Arc<Dataset>, method: &Method) -> (Arc<Dataset>, BTreeSet<usize>) {
    let reads = |spec: &ColumnSpec| method.needed_columns().any(|own| own == spec);
    // The two phases have columns of their own, and either may be missing from a row.
    let is_needed = |name: &str| match ColumnSpec::named(name) {
        Some(spec) if [&columns::RHO_LIQUID, &columns::RHO_VAPOR].contains(&spec) => false,
        Some(spec) => {
            reads(spec) || (*spec == columns::V && reads(&columns::RHO) && dataset.column(columns::RHO.name).is_none())
        }
        None => false,
    };
    let set_aside = dataset.lost.iter().filter(|lost| is_needed(&lost.column)).map(|lost| lost.row).collect();
    for (density, volume) in columns::RECIPROCALS {
        if reads(density) && !reads(volume) && dataset.column(density.name).is_none() {
            let added = densities(&dataset, density, volume);
            if !added.is_empty() {
                Arc::make_mut(&mut dataset).columns.extend(added);
            }
        }
    }
    if dataset.lost.iter().any(|lost| is_temperature(&lost.column)) {
        lend_temperatures(Arc::make_mut(&mut dataset));
    }
    (dataset, set_aside)
}

fn is_temperature(name: &str) -> bool {
    [columns::T.name, columns::T90.name].contains(&name)
}

/// ρ = 1/v, and σ(ρ) = σ(v)/v². A volume that is not positive gives a density that the method will refuse.
fn densities(dataset: &Dataset, density: &ColumnSpec, volume: &ColumnSpec) -> Vec<Column> {
    let Some(volumes) = dataset.column(volume.name) else { return Vec::new() };
    let unit = volumes.unit_or_one();
    let column = |name: String, of_row: &dyn Fn(usize) -> Option<f64>| {
        let cells = (0..dataset.rows()).map(|row| of_row(row).map(|value| if value.is_finite() { value } else { 0.0 }));
        Column { name, unit: volumes.unit.as_ref().map(|unit| unit.pow(-1)), cells: Cells::Numbers(cells.collect()) }
    };
    let sigmas = dataset.column(&columns::sigma_name(volume.name)).map(|sigmas| {
        let scale = unit.express(sigmas.unit_or_one().to_si(1.0));
        let is_alike = sigmas.unit_or_one().dimension() == unit.dimension();
        let own = column(columns::sigma_name(density.name), &|row| {
            Some(sigmas.number(row)? * scale / volumes.number(row)?.powi(2))
        });
        // An uncertainty of another kind is left for the method to refuse.
        if is_alike { own } else { Column { unit: sigmas.unit.clone(), ..own } }
    });
    [column(density.name.to_owned(), &|row| volumes.number(row).map(f64::recip))].into_iter().chain(sigmas).collect()
}

/// A row that is set aside keeps its place in its run, so it takes the temperature of the row before it, or else after.
fn lend_temperatures(dataset: &mut Dataset) {
    for column in dataset.columns.iter_mut().filter(|column| is_temperature(&column.name)) {
        let Cells::Numbers(numbers) = &mut column.cells else { continue };
        let lost: BTreeSet<usize> =
            dataset.lost.iter().filter(|lost| lost.column == column.name).map(|lost| lost.row).collect();
        let mut last = numbers.iter().flatten().next().copied();
        for (row, number) in numbers.iter_mut().enumerate() {
            last = number.or(last);
            if lost.contains(&row) {
                *number = last;
            }
        }
    }
}
