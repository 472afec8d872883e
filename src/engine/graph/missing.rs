//! Why a dataset does not have the columns that a method needs.

use crate::data::Dataset;
use crate::data::columns::ColumnSpec;
use crate::engine::input::why_missing;
use crate::engine::method::Method;
use crate::error::{Result, bail, listed_in_full};

pub(super) fn check_columns(method: &Method, dataset: &Dataset) -> Result<()> {
    if method.suits(dataset) {
        return Ok(());
    }
    let (file, names) = (&dataset.name, |set: &[&ColumnSpec]| listed_in_full(set.iter().map(|spec| spec.name)));
    if method.columns.is_empty() {
        bail!("{file}: {} takes no data, but the results of {}", method.name, method.takes_fits.join(" or "));
    }
    let missing: Vec<&ColumnSpec> =
        method.columns.iter().copied().filter(|spec| dataset.column(spec.name).is_none()).collect();
    let described = listed_in_full(missing.iter().map(|spec| format!("{} ({})", spec.name, spec.help)));
    let (lack, wanted) = match missing.len() {
        0 => (format!("one of the columns {} is needed", names(method.one_of_columns)), method.one_of_columns),
        1 => (format!("the column {described} is missing"), &missing[..]),
        _ => (format!("the columns {described} are missing"), &missing[..]),
    };
    let sets: Vec<String> = method.other_columns.iter().map(|set| names(set)).collect();
    let otherwise = if sets.is_empty() {
        String::new()
    } else {
        format!(". {} can also work from {}", method.name, sets.join(", or from "))
    };
    bail!("{file}: {lack}; {}{otherwise}", why_missing(dataset, wanted))
}
