//! Finding the rows that name a table's columns.

use super::decimal::looks_numeric;
use super::delimited::aligned_cells;
use super::heading::{Heading, WrittenUnit};
use super::layout::{RowKind, comment_text};
use super::{Delimiter, Sheet};
use crate::data::columns::{self, ColumnSpec};

/// The row of names, and the row of units if they have their own.
pub struct Header {
    pub names: usize,
    units: Option<usize>,
}

impl Header {
    /// Looks above `typical`, a row that surely holds data.
    pub fn find(sheet: &Sheet, kinds: &[RowKind], typical: usize) -> Option<Self> {
        let width = sheet.filled(typical).count();
        let is_wordy = |row: &usize| match kinds[*row] {
            RowKind::Cells { filled, numeric } => 2 * numeric < filled && 2 * filled >= width && filled >= width.min(2),
            _ => false,
        };
        let is_units = |row: &usize| {
            let known = sheet.filled(*row).filter(|cell| WrittenUnit::parse(cell).unit().is_some()).count();
            let has_number = sheet.filled(*row).any(|cell| cell != "1" && looks_numeric(cell, true));
            matches!(kinds[*row], RowKind::Cells { filled, .. } if 2 * known >= filled) && !has_number
        };
        let telling = |row: &usize| sheet.filled(*row).filter(|cell| names_a_column(cell)).count();
        let above = || (0..typical).rev().take(10_000);
        // The row that names the most columns; of equals, the lowest.
        let candidates = above().filter(is_wordy).filter(|row| kinds[*row].numeric() == 0 || telling(row) > 1);
        let names = candidates.take(50).min_by_key(|row| (std::cmp::Reverse(telling(row)), is_units(row)));
        let Some(names) = names else {
            // NumPy and gnuplot put the headings in a comment.
            let mut comments =
                above().filter(|&row| kinds[row] == RowKind::Comment).map(|names| Self { names, units: None });
            return comments.find(|header| {
                let headings = header.headings(sheet, width);
                headings.len() == width
                    && headings.iter().any(|cell| names_a_column(cell))
                    && !headings.concat().contains('=')
            });
        };
        let units = (names + 1..typical).find(|&row| kinds[row] != RowKind::Blank).filter(is_units);
        Some(Self { names, units })
    }

    pub fn last_row(&self) -> usize {
        self.units.unwrap_or(self.names)
    }

    pub fn is_repeated_in(&self, sheet: &Sheet, row: usize) -> bool {
        [self.names, self.last_row()].into_iter().any(|own| sheet.row(own).eq(sheet.row(row)))
    }

    /// One heading for each column of a table that is `width` cells wide.
    pub fn headings(&self, sheet: &Sheet, width: usize) -> Vec<String> {
        let mut headings: Vec<String> = match comment_text(sheet.cell(self.names, 0)) {
            Some(text) if sheet.delimiter == Some(Delimiter::Space) => {
                aligned_cells(text).into_iter().map(From::from).collect()
            }
            Some(text) => text.split([',', ';', '\t']).take(2 * width).map(|cell| cell.trim().to_owned()).collect(),
            None => sheet.row(self.names).map(From::from).collect(),
        };
        // Rejoin "Pressure, kPa" or "P kPa" that the delimiter tore apart.
        let may_be_torn = matches!(sheet.delimiter, Some(Delimiter::Comma | Delimiter::Space));
        while let Some(at) = (1..headings.len())
            .find(|&at| may_be_torn && headings.len() > width && is_stray_unit(&headings[at - 1], &headings[at]))
        {
            let unit = headings.remove(at);
            headings[at - 1] = format!("{}, {unit}", headings[at - 1]);
        }
        let mut units: Vec<&str> = self.units.iter().flat_map(|&row| sheet.row(row)).collect();
        if sheet.delimiter == Some(Delimiter::Space) && units.len() < headings.len() {
            // In aligned text, a pure number leaves no mark in the row of units.
            let is_pure =
                |heading: &String| ColumnSpec::of(heading, None).is_some_and(|m| m.dimension() == Default::default());
            let mut written = units.into_iter();
            units = headings
                .iter()
                .map(|heading| if is_pure(heading) { "" } else { written.next().unwrap_or("") })
                .collect();
        }
        for (heading, unit) in headings.iter_mut().zip(units) {
            match unit {
                "" => {}
                _ if adds_nothing(heading, unit) => {}
                _ if unit.starts_with(['(', '[']) && unit.ends_with([')', ']']) => {
                    *heading = format!("{heading} {unit}")
                }
                _ => *heading = format!("{heading} ({unit})"),
            }
        }
        headings
    }
}

fn names_a_column(cell: &str) -> bool {
    let heading = Heading::parse(cell);
    let is_only_a_unit = WrittenUnit::parse(cell)
        .unit()
        .is_some_and(|unit| cell.contains('/') || unit.dimension() == columns::F.dimension());
    !is_only_a_unit && (heading.unit.unit().is_some() || ColumnSpec::of(&heading.name, None).is_some())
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
