//! A table as a reader wants it: each value joined to its uncertainty, and symbols in place of names.

use super::headings;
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

    fn typeset(symbol: &str) -> Self {
        Self::Text(runs(&typeset(symbol)))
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
    pub fn of(table: &Table, estimates: &[Estimate]) -> Self {
        let printer = Printer::new(table, estimates);
        let printed = |column: &&TableColumn| PrintedColumn {
            heading: printer.heading(column),
            cells: (0..column.values.len()).map(|row| printer.cell(column, row)).collect(),
        };
        let stated =
            table.column("sigma_is").and_then(|column| (0..table.rows()).map(|row| column.text(row, None)).max());
        let has_brackets = table.columns.iter().any(|column| printer.sigmas_of(column).is_some());
        let basis = stated.or(has_brackets.then(|| "one standard uncertainty".to_owned()));
        Self {
            title: printable(&table.title),
            columns: printer.columns().iter().map(printed).collect(),
            note: basis.filter(|basis| !basis.is_empty()).map(|basis| format!("In brackets: {basis}.")),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = &Cell>> {
        let count = self.columns.first().map_or(0, |column| column.cells.len());
        (0..count).map(move |row| self.columns.iter().filter_map(move |column| column.cells.get(row)))
    }
}

/// Prints a table one cell at a time, so that the window need print only those in view.
pub struct Printer<'a> {
    table: &'a Table,
    /// They supply the symbols of results that the table names.
    estimates: &'a [Estimate],
}

impl<'a> Printer<'a> {
    pub fn new(table: &'a Table, estimates: &'a [Estimate]) -> Self {
        Self { table, estimates }
    }

    /// All but those that are joined to another.
    pub fn columns(&self) -> Vec<&'a TableColumn> {
        let all = || self.table.columns.iter();
        let joined: Vec<&str> = all().filter_map(|own| Some(self.sigmas_of(own)?.name.as_str())).collect();
        let is_repeat = |name: &str| self.table.id == "results" && ["rounded", "sigma_is"].contains(&name);
        all().filter(|own| !joined.contains(&own.name.as_str()) && !is_repeat(&own.name)).collect()
    }

    fn sigmas_of(&self, column: &TableColumn) -> Option<&'a TableColumn> {
        let own = self.table.column(&format!("sigma_{}", column.name));
        own.or(self.table.column("sigma").filter(|_| column.name == "value"))
    }

    fn symbol_of_result(&self, name: &str) -> Option<Cell> {
        self.estimates.iter().find(|estimate| estimate.name == name).map(|estimate| Cell::typeset(&estimate.symbol))
    }

    /// Whether a column is named after one of the rows, as those of correlations are.
    fn is_of_matrix(&self, column: &TableColumn) -> bool {
        self.table.column("parameter").is_some_and(|names| names.values.contains(&column.name.as_str().into()))
    }

    pub fn heading(&self, column: &TableColumn) -> Cell {
        let (key, table) = (column.name.as_str(), self.table);

        let mut heading = match (self.symbol_of_result(key), headings::symbol_of(key)) {
            _ if table.id == "data" => Cell::plain(key),
            (Some(symbol), _) if self.is_of_matrix(column) => symbol,
            (_, Some(symbol)) => Cell::Text(runs(&symbol)),
            _ => Cell::plain(&headings::in_words(key, table)),
        };
        if let Cell::Text(runs) = &mut heading {
            runs.push((Level::Plain, printable(&column.unit.caption(""))));
        }
        heading
    }

    pub fn cell(&self, column: &TableColumn, row: usize) -> Cell {
        match (column.shown(row), column.values.get(row)) {
            (Some(number), _) => Cell::Number(self.rounded(number, column, row)),
            (_, Some(Value::Count(count))) => Cell::Number(count.to_string()),
            (_, Some(Value::Flag(flag))) => Cell::plain(if *flag { "yes" } else { "no" }),
            (_, Some(Value::Unit(unit))) => Cell::plain(&unit.to_string()),
            (_, Some(Value::Text(unit))) if column.name == "unit" => {
                Cell::plain(&Unit::parse(unit).map_or(unit.clone(), |unit| unit.to_string()))
            }
            (_, Some(Value::Text(name))) if ["name", "parameter", "quantity"].contains(&column.name.as_str()) => {
                self.name(name)
            }
            _ => Cell::plain(&column.text(row, None)),
        }
    }

    /// A result's name, or that of a table's cell, as in `virials.beta_a[300 K]`.
    fn name(&self, name: &str) -> Cell {
        let of_cell = || {
            let (key, row) = name.split_once('[')?;
            let key = key.split_once('.')?.1;
            let mut runs = runs(&headings::symbol_of(key).unwrap_or_else(|| key.replace('_', " ")));
            runs.push((Level::Plain, printable(&format!(" [{row}"))));
            Some(Cell::Text(runs))
        };
        let of_key = || headings::symbol_of(name).filter(|_| self.table.id != "data").map(|own| Cell::Text(runs(&own)));
        self.symbol_of_result(name).or_else(of_key).or_else(of_cell).unwrap_or_else(|| Cell::plain(name))
    }

    fn rounded(&self, number: f64, column: &TableColumn, row: usize) -> String {
        let (table, key) = (self.table, column.name.as_str());
        if let Some(rounded) = table.column("rounded").filter(|_| table.id == "results") {
            return rounded.text(row, None);
        }
        if let Some(sigma) = self.sigmas_of(column).and_then(|sigmas| sigmas.shown(row)) {
            return format::with_uncertainty(number, sigma);
        }
        // Where each row has its own unit, as in a budget, one uncertainty tells how far to round all of it.
        let of_row = ["combined", "statistical", "sigma"].iter().find_map(|name| table.column(name));
        let of_row = of_row.filter(|_| matches!(column.values[row], Value::Quantity(..)));
        let sigmas = table.column(&format!("sigma_{key}_constants")).or(of_row);
        match (sigmas.and_then(|own| own.shown(row)).filter(|sigma| *sigma > 0.0), key) {
            _ if table.id == "data" => format::significant(number, 15),
            _ if self.is_of_matrix(column) && table.id != "covariances" => format::fixed(number, 4),
            (Some(sigma), _) => {
                let digits = format::magnitude(number) - format::magnitude(sigma) + 2;
                format::significant(number, digits.clamp(2, 15) as usize)
            }
            (_, "residual" | "difference_in_sigmas" | "shift_over_sigma") if number.abs() < 1e4 => {
                format::fixed(number, 2)
            }
            _ if key.starts_with("sigma_") && table.column("parameter").is_none() => format::significant(number, 2),
            _ if key.ends_with("deviation")
                || (table.id == "budget" && key != "Z")
                || ["reduced_chi2", "range"].contains(&key) =>
            {
                format::significant(number, 3)
            }
            _ => format::significant(number, DIGITS),
        }
    }
}
