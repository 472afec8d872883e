//! Finding the rows that name a table's columns.

use std::cmp::Reverse;

use super::decimal::looks_numeric;
use super::header::{Caption, Header, names_a_column, unlabelled};
use super::heading::{Heading, WrittenUnit};
use super::labels::{self, Assignment, Wording};
use super::rows::{RowKind, Rows};
use super::signals::is_signal_unit;
use super::words::{stands_for_a_number, starts_like_a_number};
use crate::data::columns::ColumnSpec;
use crate::data::import::Delimiter;
use crate::data::import::formats::delimited::aligned_cells;
use crate::units::Dimension;

/// More rows than this, below the names, are no part of the headings.
const MOST_ROWS_BELOW: usize = 4;

impl Rows<'_> {
    /// The row of names above `typical`, a row that surely holds data.
    pub fn names_above(&self, typical: usize) -> Option<usize> {
        let (sheet, width) = (self.sheet, self.sheet.filled(typical).count());
        let telling = |row: usize| sheet.filled(row).filter(|cell| names_a_column(cell)).count();
        let is_wordy = |row: &usize| match self.kinds[*row] {
            RowKind::Cells { filled, numeric: 0 } if 2 * filled >= width && filled >= width.min(2) => true,
            RowKind::Cells { filled, numeric } => 2 * numeric < filled && telling(*row) > 1,
            _ => false,
        };
        let above = || (0..typical).rev().take(10_000);
        // The row that names the most columns; of equals, the lowest.
        let rank = |row: &usize| (Reverse(telling(*row)), self.is_units(*row, width));
        let plain = above().filter(is_wordy).take(50).min_by_key(rank);
        // NumPy and gnuplot put the headings in a comment.
        let is_heading = |row: &usize| {
            let names = self.names_in(*row, typical);
            names.len() == sheet.row(typical).len()
                && names.iter().any(|cell| names_a_column(cell))
                && !names.concat().contains('=')
        };
        let comments = || above().filter(|row| self.kinds[*row] == RowKind::Comment).take(200).filter(is_heading);
        let commented = || comments().min_by_key(|row| self.is_units(*row, width));
        plain.filter(|row| telling(*row) > 0).or_else(commented).or(plain)
    }

    /// Whether a row names columns, so that a new table starts with it. `data` is the next row of numbers.
    pub fn starts_a_table(&self, row: usize, data: usize) -> bool {
        let is_comment = self.kinds[row] == RowKind::Comment;
        if !is_comment && self.is_mostly_numbers(row) {
            return false;
        }
        let (names, width) = (self.names_in(row, data), self.sheet.row(data).len());
        if is_comment && names.len() != width {
            return false;
        }
        let filled = names.iter().filter(|name| !name.is_empty());
        let known: Vec<Heading> = filled.clone().map(|name| unlabelled(name)).filter(Heading::is_known).collect();
        let (filled, has_unit) = (filled.count(), known.iter().any(|heading| heading.unit.unit().is_some()));
        let is_whole = filled >= self.sheet.filled(data).count();
        let is_plain = known.len() == filled || (known.len() > 1 && !is_comment && !self.is_aligned());
        !known.is_empty()
            && if is_whole { has_unit || is_plain } else { known.len() > 1 && has_unit && !self.is_aligned() }
    }

    pub fn is_units(&self, row: usize, width: usize) -> bool {
        let cells: Vec<&str> = self.unmarked(row, width).into_iter().filter(|cell| !cell.is_empty()).collect();
        let known =
            cells.iter().filter(|cell| WrittenUnit::parse(cell).unit().is_some() || is_signal_unit(cell)).count();
        let has_number = cells.iter().any(|cell| *cell != "1" && looks_numeric(cell, true));
        let has_letters = cells.iter().any(|cell| !stands_for_a_number(cell));
        let is_enough = match self.kinds[row] {
            RowKind::Cells { .. } => 2 * known >= cells.len(),
            RowKind::Comment => known == cells.len() && 2 * known >= width,
            _ => false,
        };
        is_enough && has_letters && !has_number
    }

    /// The cells of a row of names, for a table that has the row `data`.
    fn names_in(&self, row: usize, data: usize) -> Vec<String> {
        let (sheet, width) = (self.sheet, self.sheet.row(data).len());
        let mut names: Vec<String> = self.unmarked(row, width).into_iter().map(From::from).collect();
        if self.kinds[row] == RowKind::Comment && self.is_aligned() {
            names = aligned_cells(&self.text(row)).into_iter().map(From::from).collect();
        } else if self.kinds[row] == RowKind::Comment && names.len() == 1 {
            names = names[0].split([',', ';', '\t']).take(2 * width).map(|cell| cell.trim().to_owned()).collect();
        }
        // Wide gaps may part whole tables, and not headings of several words.
        let words = || Vec::from_iter(names.iter().flat_map(|name| aligned_cells(name)).map(String::from));
        if self.is_aligned() && names.len() < width && words().len() == width {
            names = words();
        }
        // Rejoin "Pressure, kPa" or "P kPa" that the delimiter tore apart.
        let may_be_torn = matches!(sheet.delimiter, Some(Delimiter::Comma | Delimiter::Space));
        let mut at = 1;
        while may_be_torn && at < names.len() && names.len() > width {
            if is_stray_unit(&names[at - 1], &names[at]) {
                let unit = names.remove(at);
                names[at - 1] = format!("{}, {unit}", names[at - 1]);
            }
            at += 1;
        }
        // In aligned text, a # heads a column only if that one counts the rows.
        let count = |row: usize| (row < sheet.rows()).then(|| sheet.cell(row, 0).parse::<u32>().ok()).flatten();
        let is_counting = count(data).zip(count(data + 1)).is_some_and(|(a, b)| a <= 1 && b == a + 1);
        if self.is_aligned() && names.len() + 1 == width && is_counting && sheet.row_text(row).starts_with('#') {
            names.insert(0, "#".to_owned());
        }
        names
    }

    /// The header whose names are in `row`, with the rows of units and of further words around them.
    pub fn header(&self, row: usize, data: usize) -> Header {
        let (names, width) = (self.names_in(row, data), self.sheet.row(data).len());
        let mut header = Header { row, rows: vec![row], headings: names.clone(), names, ..Header::default() };
        let is_words = |row: usize, fewest: usize| match self.kinds[row] {
            RowKind::Cells { filled, numeric } => {
                let is_placed = !self.is_aligned() || self.sheet.row(row).len() == width;
                let unsure = self.sheet.filled(row).filter(|cell| stands_for_a_number(cell)).count();
                numeric == 0 && 2 * unsure < filled && filled >= fewest && is_placed
            }
            _ => false,
        };
        for column in 0..header.names.len().saturating_sub(1) {
            let is_bare = [column, column + 1].iter().all(|own| self.sheet.cell(data, *own).is_empty());
            let pair = [header.names[column].as_str(), header.names[column + 1].as_str()];
            if let Some([label]) =
                (is_bare && starts_like_a_number(pair[1])).then(|| labels::in_cells(&pair)).flatten().as_deref()
            {
                header.labels.push(Assignment { column: Some(column), wording: Wording::Stated, ..label.clone() });
                header.headings[column..=column + 1].fill(String::new());
            }
        }
        let mut wordy = Vec::new();
        for below in (row + 1..data).take(MOST_ROWS_BELOW) {
            if !header.has_units_row && self.is_units(below, width) {
                self.add_units(&mut header, below, width);
            } else if let RowKind::Assignments { all, .. } = &self.kinds[below] {
                // A name that spans several labels is written once.
                for column in all.iter().filter_map(|label| label.column).filter(|column| *column > 0) {
                    header.span(column);
                }
            } else if self.starts_a_table(below, data) && self.kinds[below] == RowKind::Comment {
                break;
            } else if is_words(below, if self.sheet.cell(below, 0).is_empty() { 1 } else { width.min(2) }) {
                wordy.push(below);
            }
        }
        for below in wordy {
            header.add_words(below, &Vec::from_iter(self.sheet.row(below)));
        }
        let is_next_to = |above: &usize| self.sheet.line(*above) + 1 == self.sheet.line(row);
        if let Some(above) = row.checked_sub(1).filter(|above| is_next_to(above) && is_words(*above, 1)) {
            header.add_spanning_words(above, &Vec::from_iter(self.sheet.row(above)));
        }
        header
    }

    pub fn add_units(&self, header: &mut Header, row: usize, width: usize) {
        let mut units = self.unmarked(row, width);
        if self.is_aligned() && units.len() < header.headings.len() {
            // In aligned text, a pure number leaves no mark in the row of units.
            let is_pure = |name: &String| {
                name == "#" || ColumnSpec::of(name, None).is_some_and(|spec| spec.dimension() == Dimension::NONE)
            };
            let mut written = units.into_iter();
            units =
                header.names.iter().map(|name| if is_pure(name) { "" } else { written.next().unwrap_or("") }).collect();
        }
        for (column, unit) in units.into_iter().enumerate().filter(|(_, unit)| !unit.is_empty()) {
            match header.headings.get_mut(column) {
                Some(heading) if heading == unit || adds_nothing(heading, unit) => {}
                Some(heading) if unit.starts_with(['(', '[']) && unit.ends_with([')', ']']) => {
                    *heading = format!("{heading} {unit}");
                }
                Some(heading) => *heading = format!("{heading} ({unit})"),
                None => header.captions.push(Caption { row, text: unit.to_owned() }),
            }
        }
        header.rows.push(row);
        header.has_units_row = true;
    }
}

/// Whether a cell in the row of units only repeats the heading's own unit, or is a dash below one.
fn adds_nothing(heading: &str, unit: &str) -> bool {
    let (own, below) = (Heading::parse(heading).unit, WrittenUnit::parse(unit));
    own == below || (own.unit().is_some() && below.unit().is_some_and(|unit| unit.is_one()))
}

fn is_stray_unit(before: &str, cell: &str) -> bool {
    let is_unit = WrittenUnit::parse(cell).unit().is_some_and(|unit| !unit.is_one());
    is_unit && ColumnSpec::of(cell, None).is_none() && Heading::parse(before).unit == WrittenUnit::Absent
}
