//! All that one analysis finds.

use super::rows::{RowIdentity, Rows};
use super::value::NamedValue;
use crate::fit::Role;
use crate::report::{Mark, Point, RowRef, Series};
use crate::uncertainty::Uncertain;

/// A function, with its errors, for a band in a figure.
#[derive(Clone)]
pub struct Curve {
    pub figure: &'static str,
    /// Its entry in the legend.
    pub name: String,
    pub style: Option<usize>,
    pub points: Vec<(f64, Uncertain)>,
}

/// A point of a figure, with its error bar.
pub fn point_with_bar(x: f64, y: &Uncertain) -> Point {
    Point { sigma: y.sigma().unwrap_or(0.0), ..Point::at(x, y.value) }
}

#[derive(Clone, Default)]
pub struct Outputs {
    /// The engine puts the parameters first.
    pub values: Vec<NamedValue>,
    pub tables: Vec<Rows>,
    pub curves: Vec<Curve>,
    /// Whether its numbers rest on the settings alone, so that the settings' errors are all that can be known of theirs.
    pub rests_on_settings: bool,
    /// The cells that are shown as its first results.
    pub headlines: Vec<Headline>,
    /// Pairs of a further name for JSON, and the name of the value that it repeats.
    pub synonyms: Vec<(&'static str, &'static str)>,
}

/// A cell of a table, as a named result.
#[derive(Clone)]
pub struct Headline {
    pub name: String,
    pub symbol: String,
    pub help: &'static str,
    pub table: &'static str,
    pub column: &'static str,
    pub row: usize,
}

impl Outputs {
    pub fn value(&self, name: &str) -> Option<&NamedValue> {
        self.values.iter().find(|value| value.is_called(name))
    }

    pub fn headline_values(&self) -> Vec<NamedValue> {
        let value = |Headline { name, symbol, help, table, column, row }: &Headline| {
            let column = self.rows(table)?.column(column)?;
            let (number, unit) = (column.uncertain().get(*row)?.clone(), column.unit.clone());
            Some(NamedValue {
                name: name.clone(),
                alias: None,
                symbol: symbol.clone(),
                help,
                number,
                unit,
                role: Role::Derived,
            })
        };
        self.headlines.iter().filter_map(value).collect()
    }

    pub fn synonym_values(&self) -> Vec<NamedValue> {
        let value = |&(name, of): &(&str, &str)| {
            Some(NamedValue { name: name.to_owned(), role: Role::Derived, ..self.value(of)?.clone() })
        };
        self.synonyms.iter().filter_map(value).collect()
    }

    pub fn rows(&self, id: &str) -> Option<&Rows> {
        self.tables.iter().find(|rows| rows.id == id)
    }

    /// A column with errors; empty if there is none.
    pub fn column(&self, id: &str, name: &str) -> &[Uncertain] {
        self.rows(id).and_then(|rows| rows.column(name)).map_or(&[], |column| column.uncertain())
    }

    /// The curves of one figure, each over its band of one standard uncertainty.
    pub fn banded_curves(&self, figure: &str) -> Vec<Series> {
        let mut series = Vec::new();
        for Curve { name, style, points, .. } in self.curves.iter().filter(|curve| curve.figure == figure) {
            series.push(Series::band(*style, points.iter().map(|(x, y)| point_with_bar(*x, y))));
            series.push(Series::curve(name, Mark::Line, *style, points.iter().map(|(x, y)| [*x, y.value])));
        }
        series
    }

    /// The rows of data that are flagged in the column `outlier` of `points`.
    pub fn suspects(&self) -> Vec<RowRef> {
        let Some(points) = self.rows("points") else { return Vec::new() };
        let RowIdentity::Inputs(sources) = &points.identity else { return Vec::new() };
        let mut suspects: Vec<RowRef> = points.flagged("outlier").into_iter().map(|row| sources[row]).collect();
        suspects.sort_by_key(|at| (at.input, at.row));
        suspects.dedup();
        suspects
    }

    /// Every number that has errors: the values, the tables column by column, and then the curves.
    pub fn numbers(&self) -> impl Iterator<Item = &Uncertain> {
        let cells = self.tables.iter().flat_map(|rows| &rows.columns).flat_map(|column| column.uncertain());
        let points = self.curves.iter().flat_map(|curve| &curve.points).map(|(_, y)| y);
        self.values.iter().map(|value| &value.number).chain(cells).chain(points)
    }

    /// In the same order.
    pub fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Uncertain> {
        let cells = self.tables.iter_mut().flat_map(Rows::numbers_mut);
        let points = self.curves.iter_mut().flat_map(|curve| &mut curve.points).map(|(_, y)| y);
        self.values.iter_mut().map(|value| &mut value.number).chain(cells).chain(points)
    }

    /// The values, and then the cells whose uncertainties are shown, each with its place among [`Self::numbers`].
    /// A cell that repeats a value is left out.
    pub fn quoted(&self) -> impl Iterator<Item = QuotedNumber<'_>> {
        let values = self.values.iter().enumerate().map(|(place, value)| QuotedNumber {
            place,
            name: value.name.clone(),
            number: &value.number,
            unit: &value.unit,
        });
        let columns = self.tables.iter().flat_map(|rows| rows.columns.iter().map(move |column| (rows, column)));
        let cells = columns.flat_map(|(rows, column)| {
            column.uncertain().iter().enumerate().map(move |(row, number)| (rows, column, row, number))
        });
        let is_new = |number: &Uncertain| self.values.iter().all(|value| value.number.value != number.value);
        let shown = cells
            .zip(self.values.len()..)
            .filter(move |((_, column, _, number), _)| column.shows_sigmas() && is_new(number));
        values.chain(shown.map(|((rows, column, row, number), place)| QuotedNumber {
            place,
            name: format!("{}.{}[{}]", rows.id, column.name, rows.label(row)),
            number,
            unit: &column.unit,
        }))
    }
}

/// A number that a report gives with its uncertainty.
pub struct QuotedNumber<'a> {
    pub place: usize,
    pub name: String,
    pub number: &'a Uncertain,
    pub unit: &'a crate::units::Unit,
}
