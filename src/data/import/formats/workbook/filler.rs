//! Filling a sheet from a workbook's cells, as they are shown.

use std::collections::{BTreeMap, HashMap};

use calamine::Data;

use super::damaged;
use super::looks::{Looks, NumberFormat, Position};
use crate::data::import::Sheet;
use crate::data::import::account::{Account, line_ranges};
use crate::data::import::range::column_letters;
use crate::error::{Result, listed};
use crate::units::format;

const SECONDS_IN_A_DAY: f64 = 86_400.0;

#[derive(Clone)]
struct Shown {
    text: String,
    is_number: bool,
}

/// Takes cells in reading order.
pub struct Filler<'a> {
    looks: &'a Looks,
    sheet: Sheet,
    last: Option<Position>,
    /// The last row of each merged cell, by its first cell.
    merge_ends: HashMap<Position, u32>,
    /// By column: the cells of the present row, and those that are merged down into it, with their last rows.
    row: BTreeMap<u32, (Shown, u32)>,
    hidden: Vec<u32>,
    altered: Vec<Position>,
}

impl<'a> Filler<'a> {
    pub fn new(looks: &'a Looks) -> Self {
        let merge_ends = looks.merges.iter().map(|area| (area.start, area.end.0)).collect();
        Self {
            looks,
            sheet: Sheet::default(),
            last: None,
            merge_ends,
            row: BTreeMap::new(),
            hidden: Vec::new(),
            altered: Vec::new(),
        }
    }

    pub fn put(&mut self, at: Position, data: &Data, format: Option<&NumberFormat>) -> Result<()> {
        let shown = Shown::of(data, format);
        if shown.text.is_empty() || self.looks.unsaved.contains(&at) {
            return Ok(());
        }
        if self.last.is_some_and(|last| last >= at) {
            return Err(damaged(format!("the cells of row {} are out of order", u64::from(at.0) + 1)));
        }
        if self.last.is_some_and(|(row, _)| row != at.0) {
            self.end_row()?;
            self.row.retain(|_, (_, end)| *end >= at.0);
        }
        self.last = Some(at);
        self.altered.extend((shown.is_number && format == Some(&NumberFormat::Altered)).then_some(at));
        // A merged cell hides whatever the others hold.
        self.row.entry(at.1).or_insert((shown, self.merge_ends.get(&at).copied().unwrap_or(at.0)));
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let Some((row, _)) = self.last else { return Ok(()) };
        let hidden = &self.looks.hidden_rows;
        if hidden.get(hidden.partition_point(|rows| rows.end <= row)).is_some_and(|rows| rows.contains(&row)) {
            self.hidden.push(row.saturating_add(1));
        }
        self.sheet.start_row(row as usize + 1)?;
        self.row
            .iter()
            .try_for_each(|(column, (shown, _))| self.sheet.put(*column as usize, &shown.text, shown.is_number))
    }

    pub fn finish(mut self, account: &mut Account) -> Result<Sheet> {
        self.end_row()?;
        if !self.hidden.is_empty() {
            account.warn(format!(
                "{}: hidden in the workbook, but read like any other; --mask leaves a row out",
                line_ranges(self.hidden)
            ));
        }
        if !self.altered.is_empty() {
            account.warn(format!("{}: the format shows another number, such as thousands, but the stored one was read; check the heading", cells(self.altered)));
        }
        if !self.looks.unsaved.is_empty() {
            self.sheet.has_unsaved_formulas = true;
            let cells = cells(self.looks.unsaved.iter().copied());
            account.warn(format!(
                "{cells}: a formula with no saved value was read as empty; \
                 open the workbook in a spreadsheet, recalculate it and save it"
            ));
        }
        Ok(self.sheet)
    }
}

fn cells(all: impl IntoIterator<Item = Position>) -> String {
    let name = |(row, column): Position| format!("{}{}", column_letters(column as usize), u64::from(row) + 1);
    listed(all.into_iter().map(name))
}

impl Shown {
    fn text(text: &str) -> Self {
        Self { text: text.to_owned(), is_number: false }
    }

    fn number(value: f64, unit: &str) -> Self {
        let text = if value.is_finite() { format!("{} {unit}", format::exact(value)) } else { "inf".to_owned() };
        Self { text, is_number: value.is_finite() }
    }

    fn of(data: &Data, format: Option<&NumberFormat>) -> Self {
        let number = |value: f64| match format {
            Some(NumberFormat::Percent) => Self::number(format::tidy(100.0 * value), "%"),
            Some(NumberFormat::Unit(unit)) => Self::number(value, unit),
            Some(NumberFormat::Label { before, after }) => {
                Self::text(&format!("{before}{}{after}", format::exact(value)))
            }
            Some(NumberFormat::Altered) | None => Self::number(value, ""),
        };
        match data {
            Data::Float(value) => number(*value),
            Data::Int(value) => number(*value as f64),
            Data::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
                Self::number(format::rounded(time.as_f64() * SECONDS_IN_A_DAY, 12), "s")
            }
            // A spreadsheet turns a mistyped 1.5 into a date, whose serial number must not pass for data.
            Data::DateTime(date) => Self::text(&format!("date {}", date.as_f64())),
            Data::DateTimeIso(date) => Self::text(&format!("date {date}")),
            Data::DurationIso(text) => {
                seconds(text).map_or_else(|| Self::text(text), |seconds| Self::number(seconds, "s"))
            }
            other => Self::text(&other.to_string()),
        }
    }
}

/// A duration of ISO 8601 with no years or months, such as `PT01H30M00S`.
fn seconds(text: &str) -> Option<f64> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let (days, time) = text.strip_prefix('P')?.split_once('T')?;
    let term = |term: &str| {
        let sizes = [('D', SECONDS_IN_A_DAY), ('H', 3600.0), ('M', 60.0), ('S', 1.0)];
        sizes.into_iter().find_map(|(letter, size)| Some(term.strip_suffix(letter)?.parse::<f64>().ok()? * size))
    };
    let terms = days.split_inclusive('D').chain(time.split_inclusive(['H', 'M', 'S']));
    terms.map(term).sum::<Option<f64>>().filter(|_| !days.contains('M')).map(|seconds| sign * seconds)
}
