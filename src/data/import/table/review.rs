//! A last look at a table that has been read, for what would go wrong in silence.

use indexmap::IndexSet;

use crate::data::columns::{self, ColumnSpec};
use crate::data::import::account::{Account, Weight, line_ranges};
use crate::data::{Cells, Column, Dataset, names};
use crate::error::{listed, listed_in_full, quoted};

/// Names the columns that no method reads. One that looks like a quantity which is read gets more weight.
pub fn list_unused_columns(dataset: &Dataset, account: &mut Account) {
    let is_read = |column: &&Column| {
        let name = column.name.strip_prefix("sigma_").unwrap_or(&column.name);
        ColumnSpec::named(name).is_some() || ["x2", "w2"].contains(&name)
    };
    let is_numbered_twin = |column: &&Column| {
        let stem = column.name.trim_end_matches(|c: char| c.is_ascii_digit() || " _.".contains(c));
        ColumnSpec::of(stem, column.unit.as_ref())
            .is_some_and(|spec| spec.is_state() && dataset.column(spec.name).is_some())
    };
    let (twins, others): (Vec<_>, Vec<_>) =
        dataset.columns.iter().filter(|column| !is_read(column)).partition(is_numbered_twin);
    for (weight, columns) in [(Weight::Note, twins), (Weight::Detail, others)] {
        if !columns.is_empty() {
            let names = listed_in_full(columns.iter().map(|column| quoted(&column.name)));
            account.say(weight, format!("no method reads {names}; --column gives a column another meaning"));
        }
    }
}

/// A column that names several gases does not keep them apart by itself.
pub fn warn_of_several_gases(dataset: &Dataset, account: &mut Account) {
    const NAMES: [&str; 8] = ["fluid", "gas", "compound", "substance", "stoff", "gaz", "fluide", "fluido"];
    for column in dataset.columns.iter().filter(|column| NAMES.contains(&names::key(&column.name).as_str())) {
        let Cells::Text(texts) = &column.cells else { continue };
        let gases: IndexSet<&String> = texts.iter().filter(|text| !text.is_empty()).collect();
        if gases.len() > 1 {
            let (name, gases) = (&column.name, listed(gases.iter().map(|gas| quoted(gas))));
            account.warn(format!("the column {name} has {gases}, which are fitted together unless one is chosen; --where {name}=… does so"));
        }
    }
}

/// Finds rows with no label whose measurements are the means or the sums of the rows above them. `ends` are the last rows
/// of the table's runs of rows.
pub fn warn_of_summaries(table: &Dataset, ends: &[usize], account: &mut Account) {
    let is_measured = |column: &&Column| {
        ColumnSpec::named(&column.name)
            .is_some_and(|spec| spec.is_state() || [&columns::Z, &columns::B].contains(&spec))
    };
    let measured: Vec<&Column> = table.columns.iter().filter(is_measured).collect();
    let (mut start, mut lines) = (0, Vec::new());
    for &end in ends {
        // A mean may stand apart from its rows, or have a standard deviation below it.
        let is_alone = end - start < 2 && start > 0;
        let first =
            if is_alone { ends.iter().rfind(|other| **other + 1 < start).map_or(0, |other| other + 1) } else { start };
        let candidates = (end.saturating_sub(1).max(start)..=end).filter(|row| *row >= first + 2);
        lines.extend(candidates.filter(|row| sums_up(&measured, first, *row)).map(|row| table.lines[row]));
        start = end + 1;
    }
    if let Some(first) = lines.first().copied() {
        let place = line_ranges(lines);
        account.warn(format!(
            "{place}: it is the mean or the sum of the rows above, \
             yet is read as data; if it is none, --mask {first} leaves it out"
        ));
    }
}

/// Whether `row` is the mean or the sum of those from `first` on, more closely than chance would have it.
fn sums_up(columns: &[&Column], first: usize, row: usize) -> bool {
    [true, false].into_iter().any(|is_mean| {
        let mut evidence = 0;
        for column in columns {
            let Some(own) = column.number(row) else { continue };
            let above: Vec<f64> = (first..row).filter_map(|row| column.number(row)).collect();
            let spread = above.iter().map(|other| (other - own).abs()).fold(0.0, f64::max);
            let expected = above.iter().sum::<f64>() / if is_mean { above.len() as f64 } else { 1.0 };
            let text = column.text(row);
            let decimals = text.split_once('.').map_or(0, |(_, digits)| digits.len().min(12));
            let rounding = (0.51 * 10f64.powi(-(decimals as i32))).min(0.02 * spread) + 1e-12 * own.abs();
            match (own - expected).abs() <= rounding {
                _ if spread == 0.0 => {}
                // Whole numbers add up by chance.
                true => {
                    evidence += if text.len() > 4 && rounding < 0.002 * spread {
                        2
                    } else {
                        usize::from(text.contains('.') || row > first + 2)
                    }
                }
                false => return false,
            }
        }
        evidence > 1
    })
}
