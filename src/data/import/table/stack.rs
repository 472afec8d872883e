//! Putting tables one below another, in the units of the first that has each column.

use indexmap::IndexMap;

use crate::data::{Cells, Column, Dataset, LostReading, limits};
use crate::error::{Result, bail};
use crate::units::format;

/// A column that only some of the tables have is empty in the others' rows.
pub fn stacked(mut tables: Vec<Dataset>) -> Result<Dataset> {
    if tables.len() == 1 {
        return Ok(tables.remove(0));
    }
    let mut whole = Dataset::default();
    let mut columns: IndexMap<String, Column> = IndexMap::new();
    for table in tables {
        let (above, rows) = (whole.rows(), whole.rows() + table.rows());
        for column in table.columns {
            let empty =
                || Column { cells: Cells::Numbers(Vec::new()), name: column.name.clone(), unit: column.unit.clone() };
            let own = columns.entry(column.name.clone()).or_insert_with(empty);
            pad(own, above);
            append(own, &column, table.lines.len()).map_err(|error| error.at(format!("line {}", table.lines[0])))?;
            if rows > limits::ROWS || columns.len() > limits::COLUMNS || rows * columns.len() > limits::CELLS {
                bail!(
                    "it comes to more than {} rows, {} columns or {} cells",
                    limits::ROWS,
                    limits::COLUMNS,
                    limits::CELLS
                );
            }
        }
        whole.lost.extend(table.lost.into_iter().map(|lost| LostReading { row: above + lost.row, ..lost }));
        whole.lines.extend(table.lines);
    }
    whole.columns = columns.into_values().collect();
    whole.columns.iter_mut().for_each(|column| pad(column, whole.lines.len()));
    Ok(whole)
}

fn pad(column: &mut Column, rows: usize) {
    match &mut column.cells {
        Cells::Numbers(numbers) => numbers.resize(rows, None),
        Cells::Text(texts) => texts.resize(rows, String::new()),
    }
}

fn append(whole: &mut Column, part: &Column, rows: usize) -> Result<()> {
    if let (Cells::Numbers(numbers), Cells::Text(_)) = (&whole.cells, &part.cells) {
        whole.cells = Cells::Text((0..numbers.len()).map(|row| whole.text(row)).collect());
        whole.unit = None;
    }
    let (to, from) = (whole.unit_or_one(), part.unit_or_one());
    match &mut whole.cells {
        Cells::Text(texts) => texts.extend((0..rows).map(|row| part.text(row))),
        Cells::Numbers(_) if to.dimension() != from.dimension() => {
            let [to, from] =
                [to, from].map(|unit| if unit.is_one() { "no unit".to_owned() } else { unit.label().to_owned() });
            bail!("{} has {from} from here on, and {to} above; read one table at a time, with --cells", part.name)
        }
        Cells::Numbers(numbers) => {
            let converted =
                |number: f64| if to == from { number } else { format::rounded(to.express(from.to_si(number)), 14) };
            numbers.extend((0..rows).map(|row| part.number(row).map(converted)));
            if numbers[numbers.len() - rows..].iter().flatten().any(|number| !number.is_finite()) {
                bail!("{} is too large for {}", part.name, to.label());
            }
        }
    }
    Ok(())
}
