//! The likely cause of a missing column, and its correction.

use crate::data::columns::{self, ColumnSpec};
use crate::data::{Column, Dataset, names};
use crate::error::{listed_in_full, quoted};
use crate::units::{Dimension, Unit};

/// Why a dataset has none of the columns `wanted`.
pub fn why_missing(dataset: &Dataset, wanted: &[&ColumnSpec]) -> String {
    if let Some(cause) = near_miss(dataset, wanted) {
        return cause;
    }
    if wanted.iter().any(|spec| [&columns::RHO, &columns::V].contains(spec))
        && dataset.column(columns::TOTAL_VOLUME.name).is_some()
    {
        return "V is a total volume, and the amount of gas is missing; the method compression finds it, and passes the densities on".to_owned();
    }
    let present = listed_in_full(dataset.columns.iter().map(|column| quoted(&column.name)));
    let is_alike = |spec: &ColumnSpec, column: &Column| {
        column.unit.as_ref().map_or(spec.dimension() == Dimension::NONE, |unit| spec.suits(unit))
    };
    let alike = wanted.iter().find_map(|spec| Some((spec, spare(dataset).find(|column| is_alike(spec, column))?)));
    let advice = match (alike, wanted.first()) {
        (Some((spec, column)), _) => {
            format!("if {} is {}, --column \"{}={}\" says so", quoted(&column.name), spec.name, column.name, spec.name)
        }
        (None, Some(spec)) if **spec == columns::T => {
            "--constant \"T=300 K\" gives all the rows one temperature".to_owned()
        }
        (None, spec) => format!("--column \"2={}\" gives a column that meaning", spec.map_or("T", |spec| spec.name)),
    };
    format!("the columns are {present}; {advice}")
}

/// The columns that have no meaning.
fn spare(dataset: &Dataset) -> impl Iterator<Item = &Column> {
    // A column keeps a known name though its unit is of another kind.
    let has_meaning = |column: &Column| {
        ColumnSpec::named(&column.name).is_some_and(|spec| column.unit.as_ref().is_none_or(|unit| spec.suits(unit)))
    };
    dataset.columns.iter().filter(move |column| !has_meaning(column))
}

/// What keeps a column that has a name of one of those `wanted` from being taken for it.
pub fn near_miss(dataset: &Dataset, wanted: &[&ColumnSpec]) -> Option<String> {
    wanted.iter().find_map(|spec| spare(dataset).find_map(|column| fault_of(dataset, column, spec)))
}

fn fault_of(dataset: &Dataset, column: &Column, spec: &ColumnSpec) -> Option<String> {
    // A unit that is not known stays in the name.
    let (name, unknown_unit) = match column.name.strip_suffix(')').and_then(|name| name.rsplit_once(" (")) {
        Some((name, unit)) if column.unit.is_none() => (name, Some(unit)),
        _ => (column.name.as_str(), None),
    };
    names::candidates(name).contains(&spec).then_some(())?;
    let (own, example) = (
        quoted(name),
        if spec.dimension() == Dimension::FREQUENCY {
            "f (Hz)".to_owned()
        } else {
            Unit::si(spec.dimension()).heading(spec.name)
        },
    );
    let with_unit = format!("write one into the heading, or give it as in --column \"{name}={example}\"");
    Some(match (&column.unit, unknown_unit) {
        (None, Some(unit)) => format!("in {own}, {}; {with_unit}", Unit::why_unknown(unit)),
        (None, None) => format!("{own} has no unit; {with_unit}"),

        (Some(unit), _) if !spec.suits(unit) && name.len() > 1 || name == spec.name => {
            format!(
                "{own} is in {}, which is no unit of {}; if that is a slip, --column \"{name}={example}\" mends it",
                unit.label(),
                spec.help
            )
        }
        (Some(unit), _) if !spec.suits(unit) => return None,
        (Some(_), _) => {
            let rivals = dataset.columns.iter().filter(|other| names::candidates(&other.name).contains(&spec));
            format!(
                "{} could each be it; choose one, as in --column \"{name}={}\"",
                listed_in_full(rivals.map(|other| quoted(&other.name))),
                spec.name
            )
        }
    })
}
