//! The columns that the steps of the chain share, and hand on to one another.

use crate::data::Cells;
use crate::data::columns::{self, ColumnSpec};
use crate::engine::{Input, Rows, SelectedRows};
use crate::error::{Result, quoted};
use crate::report::Value;

/// `T90`, or else `T`.
pub fn temperature_column(part: &SelectedRows) -> &'static ColumnSpec {
    if part.has(&columns::T90) { &columns::T90 } else { &columns::T }
}

pub fn temperatures(part: &SelectedRows) -> Result<Vec<f64>> {
    let temperatures = part.positive_numbers(temperature_column(part))?;
    match temperatures.iter().position(|temperature| temperature.is_nan()) {
        Some(index) => Err(part.fault(index, "the temperature is missing; fill it in, or delete the row")),
        None => Ok(temperatures),
    }
}

/// Each row's text in a column of labels; empty if there is no such column.
pub fn labels(part: &SelectedRows, spec: &ColumnSpec) -> Vec<String> {
    let column = part.dataset.column(spec.name);
    part.rows.iter().map(|row| column.map(|column| column.text(*row)).unwrap_or_default()).collect()
}

/// Each row's n, from a `mode` such as (0,3), 0-3 or 3. `None` where it has no mode.
pub fn radial_modes(part: &SelectedRows) -> Result<Vec<Option<usize>>> {
    let mode = |(index, label): (usize, String)| {
        let numbers: Vec<usize> =
            label.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect();
        match numbers[..] {
            _ if label.is_empty() => Ok(None),
            [n @ 2..=99] | [0, n @ 2..=99] if !label.contains(char::is_alphabetic) => Ok(Some(n)),
            _ => Err(part.fault(index, format!("{} is not a radial mode such as (0,2)", quoted(&label)))),
        }
    };
    labels(part, &columns::MODE).into_iter().enumerate().map(mode).collect()
}

pub fn mode_name(n: usize) -> String {
    format!("(0,{n})")
}

/// Some of a part's chosen rows, which become one row of results.
#[derive(Clone)]
pub struct RowGroup<'a> {
    pub part: &'a SelectedRows,
    pub indices: Vec<usize>,
}

/// The data's other columns, with a row for each group: a number's mean, or a text's first. A column that is `used` up
/// is left out, with its uncertainty.
pub fn carry(groups: &[RowGroup<'_>], used: &[&ColumnSpec]) -> Rows {
    let mut table = Rows::new("", "");
    let all = groups.iter().flat_map(|group| &group.part.dataset.columns);
    for column in all {
        let name = columns::uncertain_name(&column.name).unwrap_or(&column.name);
        let is_used = used.iter().any(|spec| spec.name == name) || ["line", "masked"].contains(&name);
        if is_used || table.column(&column.name).is_some() {
            continue;
        }
        let cell = |RowGroup { part, indices }: &RowGroup<'_>| -> Option<Value> {
            let own = part
                .dataset
                .column(&column.name)
                .filter(|own| own.unit_or_one().dimension() == column.unit_or_one().dimension())?;
            let first = part.rows[*indices.first()?];
            if matches!(own.cells, Cells::Text(_)) {
                return Some(own.text(first).into());
            }
            // Measured from the first, so that a constant keeps its every digit.
            let base = own.number(first)?;
            let offset =
                indices.iter().map(|index| Some(own.number(part.rows[*index])? - base)).sum::<Option<f64>>()?;
            Some(own.unit_or_one().to_si(base + offset / indices.len() as f64).into())
        };
        table = table.quantity(&column.name, &column.unit_or_one(), groups.iter().map(cell));
        if groups.iter().all(|group| group.part.lineage.is_as_read(&column.name)) {
            table = table.still_as_read();
        }
    }
    table
}

/// Whether the frequencies are the points of sweeps, and not those of resonances.
pub fn holds_sweeps(input: &Input) -> bool {
    input.parts.iter().any(|part| columns::SIGNALS.iter().any(|spec| part.has(spec)))
}
