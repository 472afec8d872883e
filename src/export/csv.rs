//! Tables as CSV, with every digit.

use crate::data::{Cells, Column, Dataset};
use crate::report::Table;
use crate::units::{Notation, Unit};

/// A table in the units in which it is shown.
pub fn table_csv(table: &Table) -> String {
    delimited(table, b',')
}

/// The same with tabs, as spreadsheets take it from the clipboard.
pub fn table_tsv(table: &Table) -> String {
    delimited(table, b'\t')
}

fn delimited(table: &Table, delimiter: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    let headings: Vec<String> = table.columns.iter().map(|column| column.unit.heading(&column.name)).collect();
    let rows = (0..table.rows()).map(|row| table.columns.iter().map(|column| column.text(row, None)).collect());
    for cells in std::iter::once(headings).chain(rows) {
        // Writing to memory cannot fail.
        writer.write_record(cells.into_iter().map(inert)).ok();
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// A dataset in SI.
pub fn dataset_csv(dataset: &Dataset) -> String {
    table_csv(&dataset_table(dataset, |unit| Unit::si(unit.dimension())))
}

/// A dataset with each column in the unit that `shown` makes of its own.
pub fn dataset_table(dataset: &Dataset, shown: fn(&Unit) -> Unit) -> Table {
    let add = |table: Table, column: &Column| match &column.cells {
        Cells::Text(texts) => table.plain(&column.name, texts.iter().map(String::as_str)),
        Cells::Numbers(numbers) => {
            let unit = column.unit_or_one();
            table.quantity(
                &column.name,
                &shown(&unit),
                numbers.iter().map(|cell| cell.map(|number| unit.to_si(number))),
            )
        }
    };
    dataset.columns.iter().fold(Table::new("data", ""), add)
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
fn inert(cell: String) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && Notation::PLAIN.parse(&cell).is_none();
    if is_formula { format!("'{cell}") } else { cell }
}
