//! A table as a reader wants it: each value joined to its uncertainty, and symbols in place of names.

use super::markup::{Level, runs, typeset};
use crate::error::printable;
use crate::report::{Estimate, Table, TableColumn, Value};
use crate::units::{Unit, format};

/// The digits of a number that has no uncertainty to round it by.
const DIGITS: usize = 7;

#[derive(Clone)]
pub enum Cell {
    /// As `-1.1945(48)e-5`.
    Number(String),
    /// A user's text is always one plain run.
    Text(Vec<(Level, String)>),
}

impl Cell {
    fn plain(text: &str) -> Self {
        Self::Text(vec![(Level::Plain, printable(text))])
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(runs) if runs.iter().all(|(_, run)| run.is_empty()))
    }

    /// In a format that has HTML's tags for levels.
    pub fn tagged(&self, escape: fn(&str) -> String) -> String {
        let run = |(level, text): &(Level, String)| match level {
            Level::Plain => escape(text),
            Level::Lowered => format!("<sub>{}</sub>", escape(text)),
            Level::Raised => format!("<sup>{}</sup>", escape(text)),
        };
        match self {
            Self::Number(number) => number.clone(),
            Self::Text(runs) => runs.iter().map(run).collect(),
        }
    }
}

pub struct PrintedColumn {
    pub heading: Cell,
    pub cells: Vec<Cell>,
}

impl PrintedColumn {
    pub fn is_numeric(&self) -> bool {
        let is_number = |cell: &Cell| matches!(cell, Cell::Number(_));
        self.cells.iter().any(is_number) && self.cells.iter().all(|cell| is_number(cell) || cell.is_empty())
    }
}

pub struct Printed {
    pub title: String,
    pub columns: Vec<PrintedColumn>,
    /// What the brackets hold.
    pub note: Option<String>,
}

impl Printed {
    /// `estimates` supply the symbols of results that the table names.
    pub fn of(table: &Table, estimates: &[Estimate]) -> Self {
        let symbol = |name: &str| {
            let own = estimates.iter().find(|estimate| estimate.name == name);
            own.map_or_else(|| Cell::plain(name), |estimate| Cell::Text(runs(&typeset(&estimate.symbol))))
        };
        let sigmas_of = |column: &TableColumn| {
            let own = table.column(&format!("sigma_{}", column.name));
            own.or(table.column("sigma").filter(|_| column.name == "value"))
        };
        let joined: Vec<&str> = table.columns.iter().filter_map(sigmas_of).map(|sigmas| sigmas.name.as_str()).collect();
        let is_shown = |column: &&TableColumn| {
            !joined.contains(&column.name.as_str())
                && (table.id != "results" || !["rounded", "sigma_is"].contains(&column.name.as_str()))
        };
        // In a budget or a study, one uncertainty tells how far to round a whole row.
        let scale = table.column("statistical").map(|statistical| table.column("combined").unwrap_or(statistical));
        let printed = |column: &TableColumn| {
            let cell = |(row, value): (usize, &Value)| match (column.shown(row), value) {
                (Some(_), _) if let Some(rounded) = table.column("rounded").filter(|_| table.id == "results") => {
                    Cell::Number(rounded.text(row, None))
                }
                (Some(number), _) => Cell::Number(match sigmas_of(column).and_then(|sigmas| sigmas.shown(row)) {
                    Some(sigma) => format::with_uncertainty(number, sigma),
                    None if let Some(sigma) =
                        scale.and_then(|own| own.shown(row)).filter(|_| matches!(value, Value::Quantity(..))) =>
                    {
                        format::significant(
                            number,
                            (format::magnitude(number) - format::magnitude(sigma) + 2).clamp(2, 15) as usize,
                        )
                    }
                    None if table.id == "correlations" => format::fixed(number, 4),
                    None => format::significant(number, if table.id == "data" { 15 } else { DIGITS }),
                }),
                (_, Value::Count(count)) => Cell::Number(count.to_string()),
                (_, Value::Flag(flag)) => Cell::plain(if *flag { "yes" } else { "no" }),
                (_, Value::Unit(unit)) => Cell::plain(&unit.to_string()),
                (_, Value::Text(unit)) if column.name == "unit" => {
                    Cell::plain(&Unit::parse(unit).map_or(unit.clone(), |unit| unit.to_string()))
                }
                (_, Value::Text(name)) if ["name", "parameter"].contains(&column.name.as_str()) => symbol(name),
                _ => Cell::plain(&column.text(row, None)),
            };
            let mut heading = symbol(&column.name);
            if let Cell::Text(runs) = &mut heading {
                runs.push((Level::Plain, printable(&column.unit.caption(""))));
            }
            PrintedColumn { heading, cells: column.values.iter().enumerate().map(cell).collect() }
        };
        let stated =
            table.column("sigma_is").and_then(|column| (0..table.rows()).map(|row| column.text(row, None)).max());
        let basis = stated.or((!joined.is_empty()).then(|| "one standard uncertainty".to_owned()));
        Self {
            title: printable(&table.title),
            columns: table.columns.iter().filter(is_shown).map(printed).collect(),
            note: basis.filter(|basis| !basis.is_empty()).map(|basis| format!("In brackets: {basis}.")),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = &Cell>> {
        let count = self.columns.first().map_or(0, |column| column.cells.len());
        (0..count).map(move |row| self.columns.iter().filter_map(move |column| column.cells.get(row)))
    }
}
