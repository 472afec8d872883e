//! Telling a sheet's rows apart by their own cells: blanks, comments, labels and cells.

use std::collections::BTreeMap;

use super::decimal::looks_numeric;
use super::heading::Heading;
use super::labels::{self, Assignment};
use super::words::{comment_text, is_error_value, starts_like_a_number};
use crate::data::import::{Delimiter, Sheet};

#[derive(Clone, PartialEq)]
pub enum RowKind {
    Blank,
    Comment,
    /// Labels or settings.
    Assignments {
        all: Box<[Assignment]>,
        is_comment: bool,
    },
    Cells {
        filled: usize,
        numeric: usize,
    },
}

/// A sheet, with the kind of each row.
pub struct Rows<'a> {
    pub sheet: &'a Sheet,
    pub kinds: Vec<RowKind>,
}

impl<'a> Rows<'a> {
    pub fn of(sheet: &'a Sheet) -> Self {
        let mut rows = Self { sheet, kinds: (0..sheet.rows()).map(|row| classify(sheet, row)).collect() };
        rows.reclaim_marked_rows();
        rows
    }

    pub fn numeric(&self, row: usize) -> usize {
        if let RowKind::Cells { numeric, .. } = self.kinds[row] { numeric } else { 0 }
    }

    /// The first row with as many numbers as is most usual, and so surely a row of data.
    pub fn typical(&self) -> Option<usize> {
        let mut tally: BTreeMap<usize, usize> = BTreeMap::new();
        for numeric in (0..self.kinds.len()).map(|row| self.numeric(row)).filter(|numeric| *numeric > 0) {
            *tally.entry(numeric).or_default() += numeric;
        }
        let (usual, _) = tally.into_iter().max_by_key(|(_, weight)| *weight)?;
        (0..self.kinds.len()).find(|row| self.numeric(*row) >= usual)
    }

    /// Whether at least half of a row's cells are numbers.
    pub fn is_mostly_numbers(&self, row: usize) -> bool {
        matches!(self.kinds[row], RowKind::Cells { filled, numeric } if 2 * numeric >= filled)
    }

    /// A row's cells without any comment's mark. A mark that is a cell of its own, in a row of `width` cells, stays.
    pub fn unmarked(&self, row: usize, width: usize) -> Vec<&'a str> {
        let mut cells: Vec<&str> = self.sheet.row(row).collect();
        let first = cells.iter().position(|cell| !cell.is_empty()).filter(|_| self.kinds[row] == RowKind::Comment);
        match first.and_then(|first| Some((first, comment_text(cells[first])?))) {
            Some((first, "")) if cells.len() != width || self.is_aligned() => drop(cells.remove(first)),
            Some((_, "")) | None => {}
            Some((first, text)) => cells[first] = text,
        }
        cells
    }

    pub fn is_aligned(&self) -> bool {
        self.sheet.delimiter == Some(Delimiter::Space)
    }

    /// The text of a row, without any comment's mark.
    pub fn text(&self, row: usize) -> String {
        let whole = self.sheet.row_text(row);
        comment_text(&whole).filter(|_| is_marked(self.sheet, row)).map_or(whole.clone(), String::from)
    }

    /// A row that begins with an error value is data. So is one with a label such as `#5`, unless the other rows' labels
    /// are plain numbers, of which it is then one that was commented out.
    fn reclaim_marked_rows(&mut self) {
        let (sheet, all) = (self.sheet, 0..self.kinds.len());
        let first = |row: usize| sheet.filled(row).next().unwrap_or_default();
        let marked = all.clone().filter(|row| self.kinds[*row] == RowKind::Comment && sheet.filled(*row).count() > 1);
        let marked: Vec<usize> = marked.filter(|row| count_numeric(sheet, *row) > 0).collect();
        if marked.is_empty() {
            return;
        }
        let plain: Vec<usize> = all.filter(|row| self.is_mostly_numbers(*row)).collect();
        let is_numbered = plain.iter().any(|row| starts_like_a_number(first(*row)));
        let column_of = |row: usize| sheet.row(row).position(|cell| !cell.is_empty());
        let fewest = plain.iter().map(|row| self.numeric(*row)).min();
        let widest = plain.iter().map(|row| sheet.row(*row).len()).max();
        // With no other rows, the labels are all that there is to go by: they must count, and not be measurements.
        let is_label = |row: usize| {
            let label = first(row).strip_prefix('#').unwrap_or_default();
            let is_count = label.starts_with(|c: char| c.is_ascii_digit()) && !label.contains(['.', ',']);
            let is_placed = plain.first().is_none_or(|other| column_of(*other) == column_of(row));
            is_count && is_placed && (!is_numbered || widest.is_some_and(|widest| sheet.row(row).len() > widest))
        };
        for row in marked {
            let numeric = count_numeric(sheet, row);
            let is_whole = |missing: usize| fewest.is_none_or(|fewest| numeric + missing >= fewest);
            let errors = sheet.filled(row).filter(|cell| is_error_value(cell)).count();
            // In aligned text, "#SERIES 2" and "#### 2 runs" are comments.
            let is_marked_as_one = !self.is_aligned() || first(row).contains(['!', '?', '/']) || first(row) == "#NV";
            let is_data = (is_error_value(first(row)) && is_marked_as_one && is_whole(errors + 1))
                || (is_label(row) && is_whole(1));
            if is_data {
                self.kinds[row] = RowKind::Cells { filled: sheet.filled(row).count(), numeric };
            }
        }
    }
}

fn is_marked(sheet: &Sheet, row: usize) -> bool {
    // In text, a cell in quotation marks is a comment only if it is alone, as a spreadsheet saves one.
    let is_cell = sheet.delimiter.is_none() || sheet.filled(row).nth(1).is_none();
    sheet.marked_line(row).is_some() || (is_cell && sheet.filled(row).next().and_then(comment_text).is_some())
}

fn count_numeric(sheet: &Sheet, row: usize) -> usize {
    let is_number = |(column, cell): &(usize, &str)| {
        !cell.is_empty() && (sheet.is_stored_number(row, *column) || looks_numeric(cell.trim_end_matches('%'), true))
    };
    sheet.row(row).enumerate().filter(is_number).count()
}

fn classify(sheet: &Sheet, row: usize) -> RowKind {
    let (filled, is_comment) = (sheet.filled(row).count(), is_marked(sheet, row));
    let numeric = count_numeric(sheet, row);
    let cells = RowKind::Cells { filled, numeric };
    if is_comment && filled > 0 && sheet.filled(row).all(|cell| is_error_value(cell) && !cell.ends_with('#')) {
        // One word in capitals may be a comment, but not with the marks of an error.
        return if filled > 1 || sheet.row_text(row).contains(['!', '?', '/']) { cells } else { RowKind::Comment };
    }
    let first = sheet.filled(row).next().unwrap_or_default();
    let is_aligned = sheet.delimiter == Some(Delimiter::Space);
    // A row of data begins with a number or is mostly numbers. In aligned text, 320 K is two cells.
    let is_data = if is_aligned { 2 * numeric > filled } else { numeric > 0 && starts_like_a_number(first) };
    let may_assign = is_comment || (filled > 0 && !is_data && (2 * numeric <= filled || may_name_a_temperature(first)));
    // A workbook may hold the temperatures over its tables as numbers that are shown with a unit.
    let is_temperature = |cell: &str| starts_like_a_number(cell) && cell.ends_with(['K', 'C', 'F']);
    if sheet.delimiter.is_none() && filled > 1 && sheet.filled(row).skip(1).all(is_temperature) {
        let has_gaps = sheet.row(row).len() > filled;
        match labels::in_cells(&Vec::from_iter(sheet.row(row))) {
            Some(all) if has_gaps || !is_temperature(first) => {
                return RowKind::Assignments { all: all.into(), is_comment };
            }
            None if filled > 2 && Heading::parse(first).is_known() => return RowKind::Cells { filled, numeric: 0 },
            _ => {}
        }
    }
    let all = if may_assign { assignments(sheet, row, is_comment, 2 * numeric <= filled) } else { Vec::new() };
    match filled {
        _ if !all.is_empty() => RowKind::Assignments { all: all.into(), is_comment },
        _ if is_comment => RowKind::Comment,
        0 => RowKind::Blank,
        _ => cells,
    }
}

fn may_name_a_temperature(cell: &str) -> bool {
    cell.starts_with(['T', 't', 'θ', 'ϑ'])
}

fn assignments(sheet: &Sheet, row: usize, is_comment: bool, is_mostly_text: bool) -> Vec<Assignment> {
    let text = sheet.row_text(row);
    if is_comment {
        return labels::in_text(comment_text(&text).unwrap_or(&text), true);
    }
    // A quick test, since every row with a name of its own comes here.
    let first = sheet.filled(row).next().unwrap_or_default();
    let is_name = first.starts_with(char::is_alphabetic) && first.chars().all(char::is_alphanumeric);
    if is_name && !text.contains(['=', ':']) && !labels::may_begin_a_label(first) {
        return Vec::new();
    }
    let has_columns = sheet.delimiter != Some(Delimiter::Space) && sheet.filled(row).nth(1).is_some();
    let placed = has_columns.then(|| labels::in_cells(&Vec::from_iter(sheet.row(row)))).flatten();
    // A row of headings may hold labels too, as "T (K), P at 1 MPa" does; an assignment has its sign early.
    let may_be_whole =
        is_mostly_text && (!has_columns || sheet.filled(row).take(3).any(|cell| cell.contains(['=', ':'])));
    let column = sheet
        .row(row)
        .position(|cell| !cell.is_empty())
        .filter(|_| !has_columns && sheet.delimiter != Some(Delimiter::Space));
    let whole = || {
        let all = labels::in_text(&text, false);
        let is_alone = all.windows(2).all(|pair| pair[0].name != pair[1].name);
        all.into_iter().map(|own| Assignment { column: column.filter(|_| is_alone), ..own }).collect()
    };
    placed.unwrap_or_else(|| if may_be_whole { whole() } else { Vec::new() })
}
