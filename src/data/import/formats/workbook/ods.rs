//! How the cells of an OpenDocument spreadsheet look, after ODF 1.3 part 3, §9.1.

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::looks::{Looks, NumberFormat};
use super::{Archive, attribute, scan};
use crate::data::limits;
use crate::error::{Result, bail};
use crate::units::{DecimalMark, Notation, Quantity};

/// A walk through the tables. An element may stand for many equal rows or cells.
#[derive(Default)]
struct Walk {
    tables: Vec<Looks>,
    row: u32,
    rows: u32,
    column: u32,
    columns: u32,
    /// The cell that is open: the plain number that it holds, whether it is a formula with no value, and its text.
    number: Option<f64>,
    is_unsaved: bool,
    text: String,
    is_in_annotation: bool,
    /// The cells of the rectangles that the tables so far fill, and the present table's extent.
    cells_before: usize,
    extent: (usize, usize),
}

/// Those of each table.
pub fn looks(archive: &mut Archive<'_>) -> Result<Vec<Looks>> {
    let mut walk = Walk::default();
    scan(archive, "content.xml", |event| {
        match event {
            Event::Start(element) => walk.start(&element)?,
            Event::Text(text) if !walk.is_in_annotation && walk.text.len() < 100 => {
                walk.text.push_str(&text.xml10_content())
            }

            Event::End(element) => walk.end(element.local_name().as_ref()),
            _ => {}
        }
        Ok(())
    })?;
    Ok(walk.tables)
}

/// What a cell's format must be, for its `value` to be `shown` so.
fn format_of(value: f64, shown: &str) -> Option<NumberFormat> {
    let (prefix, rest) = shown.split_at(shown.find(|c: char| c.is_ascii_digit() || "-−".contains(c))?);
    if rest.parse() == Ok(value) && prefix.is_empty() {
        return None;
    }
    let readings = [DecimalMark::Point, DecimalMark::Comma]
        .map(|decimal| Quantity::split(rest, Notation { decimal, grouped: true }));
    let suffix = readings.iter().flatten().map(|(_, suffix)| *suffix).min_by_key(|suffix| suffix.len())?;
    // What is shown may be rounded to a whole number or to one digit, and an accountant's negative has brackets.
    let value = if prefix.ends_with('(') { -value } else { value };
    let is_same = |(own, _): &(f64, &str)| (own - value).abs() <= 0.5 * value.abs().max(1.0) && own * value >= 0.0;
    if prefix.ends_with(['.', ',']) || readings.iter().flatten().any(is_same) {
        NumberFormat::of_text(prefix, suffix)
    } else {
        Some(NumberFormat::Altered)
    }
}

impl Walk {
    fn start(&mut self, element: &BytesStart<'_>) -> Result<()> {
        let count = |name: &str| attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1u32).max(1);
        match element.local_name().as_ref() {
            "table" => {
                self.tables.push(Looks::default());
                self.cells_before += self.extent.0 * self.extent.1;
                (self.row, self.extent) = (0, (0, 0));
                if self.tables.len() > limits::PARTS {
                    bail!("it has more than {} sheets", limits::PARTS);
                }
            }
            "table-row" => {
                (self.rows, self.column) = (count("number-rows-repeated"), 0);
                let is_hidden = attribute(element, "visibility").is_some_and(|own| own != "visible");
                if let Some(table) = self.tables.last_mut().filter(|_| is_hidden) {
                    table.hidden_rows.push(self.row..self.row.saturating_add(self.rows));
                }
            }
            "table-cell" | "covered-table-cell" => {
                self.columns = count("number-columns-repeated");
                let (kind, has_formula) = (attribute(element, "value-type"), attribute(element, "formula").is_some());
                let is_number = matches!(kind.as_deref(), Some("float" | "currency"));
                self.number = attribute(element, "value").filter(|_| is_number).and_then(|value| value.parse().ok());
                self.is_unsaved = has_formula && kind.is_none();
                self.text.clear();
                if kind.is_some()
                    || has_formula
                    || ["value", "string-value"].iter().any(|name| attribute(element, name).is_some())
                {
                    self.check_extent()?;
                }
                if kind.as_deref() == Some("percentage") {
                    self.set_format(&NumberFormat::Percent);
                }
                let below = count("number-rows-spanned") - 1;
                if let Some(table) = self.tables.last_mut().filter(|_| below > 0) {
                    table
                        .merges
                        .push(Dimensions::new((self.row, self.column), (self.row.saturating_add(below), self.column)));
                }
            }
            "annotation" => self.is_in_annotation = true,
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str) {
        match name {
            "table-row" => self.row = self.row.saturating_add(self.rows),
            "table-cell" | "covered-table-cell" => {
                if let Some(format) = self.number.and_then(|value| format_of(value, self.text.trim())) {
                    self.set_format(&format);
                }
                // A formula that gives empty text has no type either, but it has a paragraph.
                let positions = self.is_unsaved.then(|| self.positions());
                if let Some((table, positions)) = self.tables.last_mut().zip(positions) {
                    table.unsaved.extend(positions);
                }
                (self.number, self.is_unsaved) = (None, false);
                self.column = self.column.saturating_add(self.columns);
            }
            "p" => self.is_unsaved &= self.is_in_annotation || !self.text.trim().is_empty(),
            "annotation" => self.is_in_annotation = false,
            _ => {}
        }
    }

    /// calamine keeps each table as one rectangle.
    fn check_extent(&mut self) -> Result<()> {
        let (rows, columns) = (self.row as usize + self.rows as usize, self.column as usize + self.columns as usize);
        self.extent = (self.extent.0.max(rows), self.extent.1.max(columns));
        if self.extent.0.saturating_mul(self.extent.1) > limits::CELLS - self.cells_before {
            bail!("its sheets reach over more than {} cells", limits::CELLS);
        }
        Ok(())
    }

    fn positions(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let columns = self.column..self.column.saturating_add(self.columns);
        (self.row..self.row.saturating_add(self.rows))
            .flat_map(move |row| columns.clone().map(move |column| (row, column)))
    }

    fn set_format(&mut self, format: &NumberFormat) {
        let positions = self.positions();
        if let Some(table) = self.tables.last_mut() {
            table.formats.extend(positions.map(|at| (at, format.clone())));
        }
    }
}
