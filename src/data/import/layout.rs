//! Finding the table in a sheet: its title, comments, headings, blocks and rows of data.

use std::collections::BTreeMap;

use super::decimal::looks_numeric;
use super::header::Header;
use super::heading::Heading;
use super::{Delimiter, Sheet};
use crate::data::{columns, limits};
use crate::error::{Result, bail, counted, quoted};

/// A `name = value` line.
#[derive(Clone)]
pub struct Assignment {
    pub name: String,
    pub value: String,
    pub line: u32,
    /// How many rows of data stand above it.
    pub rows_above: usize,
}

#[derive(Default)]
pub struct Layout {
    pub notes: Vec<String>,
    pub settings: Vec<Assignment>,
    /// Lines such as `T = 300.01 K`, which hold for the rows below them.
    pub blocks: Vec<Assignment>,
    /// One for each column; empty where the file has none.
    pub headings: Vec<String>,
    pub heading_line: Option<u32>,
    /// The sheet's rows that hold data.
    pub rows: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RowKind {
    Blank,
    Comment,
    Assignment,
    Cells { filled: usize, numeric: usize },
}

impl RowKind {
    pub fn numeric(self) -> usize {
        if let Self::Cells { numeric, .. } = self { numeric } else { 0 }
    }
}

pub fn comment_text(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let is_marked = ["#", "%", "//", "!"].iter().any(|mark| line.starts_with(mark));
    // A spreadsheet's "#N/A" is a cell, not a comment.
    let is_error = || {
        ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"].iter().any(|error| line.starts_with(error))
    };
    (is_marked && !is_error()).then(|| line.trim_start_matches(['#', '%', '/', '!']).trim())
}

pub fn split_assignment(text: &str) -> Option<(&str, &str)> {
    let (name, value) = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()))?;
    let is_word =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || "_[]".contains(c));
    let is_heading = || {
        let heading = Heading::parse(name);
        heading.unit.unit().is_some() && heading.meaning().is_some()
    };
    (!value.is_empty() && (is_word || is_heading())).then_some((name, value))
}

impl Layout {
    pub fn find(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<Self> {
        let kinds: Vec<RowKind> = (0..sheet.rows()).map(|row| classify(sheet, row)).collect();
        let Some(typical) = typical_row(&kinds) else { bail!("it holds no rows of numbers") };
        let last = kinds.iter().rposition(|kind| kind.numeric() > 0).unwrap_or(typical);
        let header = Header::find(sheet, &kinds, typical);
        let first_numeric = kinds.iter().position(|kind| kind.numeric() > 0).unwrap_or(typical);
        let first = header.as_ref().map_or(first_numeric, |header| header.last_row() + 1);

        let mut layout = Self::default();
        for (row, kind) in kinds.iter().enumerate() {
            match *kind {
                _ if header.as_ref().is_some_and(|header| header.is_repeated_in(sheet, row)) => {}
                RowKind::Blank => {}
                RowKind::Comment | RowKind::Assignment => layout.add_remark(sheet, row),
                RowKind::Cells { .. } if row < first => layout.notes.push(sheet.row_text(row)),
                RowKind::Cells { .. } if row > last && !sheet.filled(row).all(starts_like_a_number) => {
                    let text = sheet.row_text(row);
                    warnings.push(format!("line {}: {} was taken for a footnote", sheet.line(row), quoted(&text)));
                    layout.notes.push(text);
                }
                RowKind::Cells { .. } => layout.rows.push(row),
            }
        }
        let width = layout.rows.iter().map(|&row| sheet.row(row).len()).max().unwrap_or(0);
        if layout.rows.len() > limits::ROWS || layout.rows.len() * width > limits::CELLS {
            bail!("it has more than {} rows or {} cells", limits::ROWS, limits::CELLS);
        }
        if layout.rows.is_empty() {
            bail!("it holds no rows of numbers");
        }
        if let Some(header) = header {
            layout.heading_line = Some(sheet.line(header.names));
            layout.headings = header.headings(sheet, sheet.row(typical).len());
        }
        layout.check_widths(sheet, sheet.row(typical).len())?;
        layout.headings.resize(width.max(layout.headings.len()), String::new());
        Ok(layout)
    }

    fn add_remark(&mut self, sheet: &Sheet, row: usize) {
        let whole = sheet.row_text(row);
        let comment = comment_text(&whole);
        let text = comment.unwrap_or(&whole);
        // In a comment, "Temperature: 20 °C in the room" is prose.
        let found = if comment.is_some() && !text.contains('=') { Vec::new() } else { assignments(text) };
        if found.is_empty() && !text.is_empty() {
            self.notes.push(text.to_owned());
        }
        for (name, value) in found {
            let (line, rows_above) = (sheet.line(row), self.rows.len());
            let assignment = Assignment { name: name.to_owned(), value: value.to_owned(), line, rows_above };
            let is_block = Heading::parse(name).meaning().is_some_and(|meaning| {
                // In a comment, `B = …` is the start value of a parameter.
                let labels_rows = [&columns::T, &columns::T90, &columns::P, &columns::RUN, &columns::TIME, &columns::R]
                    .contains(&meaning);
                // `mode = shared` is a setting, and `mode = (0,2)` a resonator's mode.
                if *meaning == columns::MODE {
                    value.contains(|c: char| c.is_ascii_digit())
                } else {
                    comment.is_none() || labels_rows
                }
            });
            if is_block { &mut self.blocks } else { &mut self.settings }.push(assignment);
        }
    }

    /// In text, a stray delimiter or a missing cell would shift numbers into the wrong column.
    fn check_widths(&self, sheet: &Sheet, typical: usize) -> Result<()> {
        let Some(delimiter) = sheet.delimiter else { return Ok(()) };
        let expected = if self.headings.is_empty() { typical } else { self.headings.len() };
        for &row in &self.rows {
            let found = sheet.row(row).len();
            if found > expected || (found < expected && delimiter == Delimiter::Space) {
                let (line, text) = (sheet.line(row), quoted(&sheet.row_text(row)));
                bail!(
                    "line {line}: {text} has {}, but the table has {}",
                    counted(found, "cell"),
                    counted(expected, "column")
                );
            }
        }
        Ok(())
    }
}

/// A last row such as `300*, 3541*` is damaged data, not a footnote.
fn starts_like_a_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '−', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

/// The assignments in a line: one, or several of known columns, as in `T = 300 K, run = 1` or `T: 300 K`.
fn assignments(text: &str) -> Vec<(&str, &str)> {
    let of_columns = || {
        let mut pieces = text.split(['=', ':']);
        let (mut name, mut found) = (pieces.next()?.trim(), Vec::new());
        let mut pieces = pieces.peekable();
        while let Some(piece) = pieces.next() {
            let (value, next) =
                if pieces.peek().is_some() { piece.trim().rsplit_once([' ', ',', ';'])? } else { (piece, "") };
            let value = value.trim_matches([' ', ',', ';']);
            Heading::parse(name).meaning().filter(|_| starts_like_a_number(value))?;
            found.push((std::mem::replace(&mut name, next), value));
        }
        Some(found).filter(|found| !found.is_empty())
    };
    of_columns().unwrap_or_else(|| split_assignment(text).into_iter().collect())
}

fn classify(sheet: &Sheet, row: usize) -> RowKind {
    let Some(first) = sheet.filled(row).next() else { return RowKind::Blank };
    if comment_text(first).is_some() {
        return RowKind::Comment;
    }
    let filled = sheet.filled(row).count();
    let numeric = sheet.filled(row).filter(|cell| looks_numeric(cell, true)).count();
    let may_assign = !starts_like_a_number(first) && sheet.filled(row).take(3).any(|cell| cell.contains(['=', ':']));
    if may_assign && filled <= 12 && 2 * numeric <= filled && !assignments(&sheet.row_text(row)).is_empty() {
        return RowKind::Assignment;
    }
    RowKind::Cells { filled, numeric }
}

/// The first row with as many numbers as is most usual, and so surely a row of data.
fn typical_row(kinds: &[RowKind]) -> Option<usize> {
    let mut tally: BTreeMap<usize, usize> = BTreeMap::new();
    for numeric in kinds.iter().map(|kind| kind.numeric()).filter(|numeric| *numeric > 0) {
        *tally.entry(numeric).or_default() += numeric;
    }
    let (usual, _) = tally.into_iter().max_by_key(|(_, weight)| *weight)?;
    kinds.iter().position(|kind| kind.numeric() >= usual)
}
