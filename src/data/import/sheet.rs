//! Rows of text cells, the form into which every format is first read.

use super::table::words::is_error_value;
use super::{CellRange, Delimiter};
use crate::data::limits;
use crate::error::{Result, bail};
use crate::units::DecimalMark;

/// All text is kept in one buffer, so that memory stays close to the file's size.
#[derive(Default)]
pub struct Sheet {
    text: String,
    cells: Vec<Cell>,
    rows: Vec<Row>,
    /// `None` for a workbook or ThermoML.
    pub delimiter: Option<Delimiter>,
    /// Where the format states it.
    pub decimal: Option<DecimalMark>,
    /// If so, an empty cell may not be one.
    pub has_unsaved_formulas: bool,
    /// A workbook's name for it.
    pub name: String,
    /// What the format says outside its cells. These are never searched for labels or settings.
    pub notes: Vec<String>,
    pub settings: Vec<(&'static str, String)>,
}

#[derive(Clone, Copy)]
struct Cell {
    start: u32,
    end: u32,
    /// The file stored a number, so no decimal mark is in doubt.
    stored_number: bool,
}

struct Row {
    line: u32,
    first_cell: usize,
    /// The whole of a line of text that begins with a comment's mark. Its cells are there too, as it may be no comment.
    marked: Option<Box<str>>,
    /// In aligned text: the line is short, and its cells were put in their columns by where they stand.
    is_placed: bool,
}

impl Sheet {
    /// Room for titles, comments and repeated headings beside the rows of data.
    const MOST_ROWS: usize = limits::ROWS + limits::ROWS / 10;

    pub fn start_row(&mut self, line: usize) -> Result<()> {
        self.rows.pop_if(|row| row.first_cell == self.cells.len() && row.marked.is_none());
        if self.rows.len() >= Self::MOST_ROWS {
            bail!("it has more than {} rows", limits::ROWS);
        }
        let line = line.try_into().unwrap_or(u32::MAX);
        self.rows.push(Row { line, first_cell: self.cells.len(), marked: None, is_placed: false });
        Ok(())
    }

    /// Records that the last row's `line` begins with a comment's mark.
    pub fn mark(&mut self, line: &str) {
        if let Some(row) = self.rows.last_mut() {
            row.marked = Some(line.trim_end_matches([',', ';', '\t', '|', ' ']).trim().chars().map(narrowed).collect());
        }
    }

    pub fn marked_line(&self, row: usize) -> Option<&str> {
        self.rows[row].marked.as_deref()
    }

    pub fn set_placed(&mut self) {
        if let Some(row) = self.rows.last_mut() {
            row.is_placed = true;
        }
    }

    pub fn is_placed(&self, row: usize) -> bool {
        self.rows[row].is_placed
    }

    /// Sets a cell of the last row. Columns must come in order; empty cells need not be set.
    pub fn put(&mut self, column: usize, text: &str, stored_number: bool) -> Result<()> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'));
        let Some(row) = self.rows.last().filter(|_| !text.is_empty()) else { return Ok(()) };
        if column >= limits::COLUMNS {
            bail!("line {}: it has more than {} columns", row.line, limits::COLUMNS);
        }
        if self.cells.len() >= limits::CELLS || (self.text.len() + text.len()) as u64 > 2 * limits::BYTES {
            bail!("it has more than {} cells, or too much text in them", limits::CELLS);
        }
        let start = self.text.len() as u32;
        if text.is_ascii() {
            self.text.push_str(text);
        } else {
            self.text.extend(text.chars().map(narrowed));
        }
        self.cells.resize(row.first_cell + column, Cell { start, end: start, stored_number: false });
        self.cells.push(Cell { start, end: self.text.len() as u32, stored_number });
        Ok(())
    }

    pub fn push_row<S: AsRef<str>>(&mut self, line: usize, cells: impl IntoIterator<Item = S>) -> Result<()> {
        self.start_row(line)?;
        cells.into_iter().enumerate().try_for_each(|(column, text)| self.put(column, text.as_ref(), false))
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].line
    }

    fn row_cells(&self, row: usize) -> &[Cell] {
        let end = self.rows.get(row + 1).map_or(self.cells.len(), |next| next.first_cell);
        &self.cells[self.rows[row].first_cell..end]
    }

    fn text_of(&self, cell: &Cell) -> &str {
        &self.text[cell.start as usize..cell.end as usize]
    }

    /// The cells of a row, up to its last filled one.
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = &str> {
        self.row_cells(row).iter().map(|cell| self.text_of(cell))
    }

    pub fn filled(&self, row: usize) -> impl Iterator<Item = &str> {
        self.row(row).filter(|cell| !cell.is_empty())
    }

    /// The filled cells of a row as one text.
    pub fn row_text(&self, row: usize) -> String {
        self.marked_line(row).map_or_else(|| self.filled(row).collect::<Vec<_>>().join(" "), String::from)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.row_cells(row).get(column).map_or("", |cell| self.text_of(cell))
    }

    pub fn is_stored_number(&self, row: usize, column: usize) -> bool {
        self.row_cells(row).get(column).is_some_and(|cell| cell.stored_number)
    }

    /// The part inside `range`.
    pub fn cropped(mut self, range: &CellRange) -> Result<Self> {
        let (left, right) = (*range.columns.start(), *range.columns.end());
        let mut part = Self {
            delimiter: self.delimiter,
            decimal: self.decimal,
            has_unsaved_formulas: self.has_unsaved_formulas,
            name: std::mem::take(&mut self.name),
            notes: std::mem::take(&mut self.notes),
            settings: std::mem::take(&mut self.settings),
            ..Self::default()
        };
        for row in (0..self.rows()).filter(|&row| range.lines.contains(&self.line(row))) {
            part.start_row(self.line(row) as usize)?;
            let cells = || self.row(row).enumerate().take(right + 1).skip(left);
            for (column, text) in cells() {
                part.put(column - left, text, self.is_stored_number(row, column))?;
            }
            if self.is_placed(row) {
                part.set_placed();
            }
            // A comment stays one, though its mark lies outside the range.
            match self.marked_line(row) {
                Some(line) if left == 0 && self.row(row).len() <= right + 1 => part.mark(line),
                Some(line) if !is_error_value(self.cell(row, 0)) => {
                    let own = Vec::from_iter(cells().map(|(_, text)| text)).join(" ");
                    part.mark(&if self.row(row).len() == 1 { line.to_owned() } else { format!("# {own}") });
                }
                _ => {}
            }
        }
        Ok(part)
    }
}

/// The plain form of a full-width digit, letter or sign, as East Asian keyboards type them.
fn narrowed(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from_u32(c as u32 - 0xFEE0).unwrap_or(c) } else { c }
}
