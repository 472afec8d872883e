//! The text around a table's rows: which of it labels them, which is settings, and which is only notes.

use indexmap::IndexMap;

use super::labels::{self, Wording};
use super::layout::{Block, Placed};
use super::rows::{RowKind, Rows};
use super::words::{names_a_gas, names_a_unit};
use crate::data::columns::{self, ColumnSpec};
use crate::data::import::account::{Account, Reason};
use crate::error::{Result, bail, quoted};

/// In a comment only these label rows, since there `B = …` is the start value of a parameter.
const LABELS_IN_COMMENTS: [&ColumnSpec; 6] =
    [&columns::T, &columns::T90, &columns::P, &columns::RUN, &columns::TIME, &columns::R];

pub struct Remarks<'a> {
    rows: &'a Rows<'a>,
    account: &'a mut Account,
    /// All the rows of data, in order.
    data: Vec<usize>,
    /// The row of the first table's names, or else its first row.
    top: usize,
    notes: Vec<String>,
    /// By the name of the setting, and of the column.
    settings: IndexMap<String, Vec<Placed>>,
    labels: IndexMap<String, Vec<Placed>>,
}

impl<'a> Remarks<'a> {
    pub fn new(rows: &'a Rows<'a>, blocks: &[Block], account: &'a mut Account) -> Self {
        let data: Vec<usize> = blocks.iter().flat_map(|block| block.rows.iter().copied()).collect();
        let top = blocks[0].header.as_ref().map_or(data[0], |header| header.row);
        Self { rows, account, data, top, notes: Vec::new(), settings: IndexMap::new(), labels: IndexMap::new() }
    }

    pub fn add(&mut self, row: usize) -> Result<()> {
        let RowKind::Assignments { all, is_comment } = &self.rows.kinds[row] else {
            let is_label = |cell: &&str| {
                cell.contains('=') && labels::in_text(cell, false).iter().any(|own| own.meaning().is_some())
            };
            let is_among_data =
                (self.data[0]..self.data[self.data.len() - 1]).contains(&row) && self.rows.numeric(row) > 0;
            if let Some(label) = self.rows.sheet.filled(row).filter(|_| is_among_data).find(is_label) {
                bail!(
                    "line {}: {} shares its line with numbers; give it a line of its own",
                    self.rows.sheet.line(row),
                    quoted(label)
                );
            }
            self.add_text(row);
            return Ok(());
        };
        for assignment in all {
            let is_label = assignment.meaning().is_some_and(|meaning| {
                // `mode = shared` is a setting, and `mode = (0,2)` a resonator's mode.
                if *meaning == columns::MODE {
                    assignment.value.contains(|c: char| c.is_ascii_digit())
                } else {
                    !is_comment || LABELS_IN_COMMENTS.contains(&meaning)
                }
            });
            let placed = Placed { row, assignment: assignment.clone() };
            if is_label {
                self.add_label(placed);
            } else {
                self.settings.entry(assignment.name.clone()).or_default().push(placed);
            }
        }
        Ok(())
    }

    pub fn add_label(&mut self, label: Placed) {
        self.labels.entry(label.assignment.column_name()).or_default().push(label);
    }

    fn add_text(&mut self, row: usize) {
        let (text, is_comment) = (self.rows.text(row), self.rows.kinds[row] == RowKind::Comment);
        let filled = self.rows.sheet.filled(row).count();
        let is_below = self.data.last().is_some_and(|last| row > *last);
        let is_between = row > self.data[0] || (row > self.top && !is_comment);
        let reason = match self.rows.numeric(row) {
            _ if is_below && !is_comment => Reason::Footnote,
            _ if is_below => Reason::Text,
            _ if is_between && (may_matter(&text) || (!is_comment && filled > 1 && !self.rows.is_aligned())) => {
                Reason::NotUnderstood
            }
            _ if !is_comment && ["10^", "×10", "× 10"].iter().any(|power| text.contains(power)) => {
                Reason::DoubtfulCaption
            }
            numeric if numeric > 1 && numeric == filled => Reason::OtherTable,
            _ => Reason::Text,
        };
        self.account.pass_over(reason, self.rows.sheet.line(row), &text);
        self.notes.extend(Some(text).filter(|text| !text.is_empty()));
    }

    /// The notes, the settings, and the labels in the order of their rows.
    pub fn finish(mut self, constants: &[String]) -> Result<(Vec<String>, Vec<Placed>, Vec<Placed>)> {
        let mut settings = Vec::new();
        for (name, own) in std::mem::take(&mut self.settings) {
            let first = &own[0];
            let changed = own.iter().find(|other| other.assignment.value != first.assignment.value);
            let is_parted = changed.is_some_and(|other| self.rows_above(other) > self.rows_above(first));
            let line = self.rows.sheet.line(changed.unwrap_or(first).row);
            if is_parted && [columns::X1.name, columns::W1.name].contains(&name.as_str()) {
                self.labels.entry(name).or_default().extend(own);
                continue;
            } else if let Some(other) = changed.filter(|_| is_parted && name.eq_ignore_ascii_case("fluid")) {
                let [first, other] = [first, other].map(|own| quoted(&own.assignment.value));
                bail!("line {line}: the fluid changes from {first} to {other}; read one at a time, with --cells");
            } else if changed.is_some() {
                self.account
                    .warn(format!("line {line}: {name} is set again, and its last value holds for the whole file"));
            } else if (1..self.data.len()).contains(&self.rows_above(first)) {
                self.account
                    .warn(format!("line {line}: {name} holds for the whole file, and so for the rows above it too"));
            }
            settings.extend(own);
        }
        let (mut labels, mut unused) = (Vec::new(), Vec::new());
        for (name, own) in std::mem::take(&mut self.labels) {
            let (trusted, others) = self.trusted(&name, own, constants.contains(&name));
            unused.extend(others.iter().map(|label| label.row));
            labels.extend(self.with_rows(trusted));
        }
        unused.sort_unstable();
        unused.dedup();
        unused.into_iter().for_each(|row| self.add_text(row));
        labels.sort_by_key(|label| label.row);
        Ok((self.notes, settings, labels))
    }

    fn rows_above(&self, placed: &Placed) -> usize {
        self.data.partition_point(|row| *row < placed.row)
    }

    /// Parts the labels of one column into those that are believed, and those that may be mere remarks. One in loose
    /// words is believed where such labels account for all the rows.
    fn trusted(&self, name: &str, all: Vec<Placed>, is_given: bool) -> (Vec<Placed>, Vec<Placed>) {
        let is_stated = |label: &Placed| label.assignment.wording == Wording::Stated;
        let has_stated = is_given || all.iter().any(is_stated);
        let covers_all = is_given || all.iter().any(|label| self.rows_above(label) == 0);
        let is_one_of_several = all.len() > 1;
        all.into_iter().partition(|label| {
            let is_comment = matches!(self.rows.kinds[label.row], RowKind::Assignments { is_comment: true, .. });
            let is_sure = !is_comment || label.assignment.wording == Wording::Worded;
            let is_plausible =
                if is_sure { is_one_of_several || name == columns::T.name } else { is_one_of_several && !has_stated };
            is_stated(label) || (covers_all && is_plausible)
        })
    }

    /// Leaves out the labels that another overrides at once, or that stand below the last row.
    fn with_rows(&mut self, mut labels: Vec<Placed>) -> Vec<Placed> {
        labels.sort_by_key(|label| label.row);
        let rows: Vec<&[Placed]> = labels.chunk_by(|a, b| a.row == b.row).collect();
        let mut kept = Vec::new();
        for rivals in rows.chunk_by(|a, b| self.rows_above(&a[0]) == self.rows_above(&b[0])).collect::<Vec<_>>() {
            // Of labels for the same rows the last counts, unless it was commented out.
            let is_live = |own: &&&[Placed]| {
                !matches!(self.rows.kinds[own[0].row], RowKind::Assignments { is_comment: true, .. })
            };
            let winner =
                rivals.iter().rfind(is_live).or(rivals.last()).filter(|own| self.rows_above(&own[0]) < self.data.len());
            let values = |labels: &[Placed]| Vec::from_iter(labels.iter().map(|label| label.assignment.value.clone()));
            for own in rivals {
                let reason = match winner {
                    Some(winner) if winner[0].row == own[0].row => {
                        kept.extend_from_slice(own);
                        continue;
                    }
                    Some(winner) if values(winner) == values(own) => Reason::Text,
                    _ => Reason::LabelWithoutRows,
                };
                self.account.pass_over(reason, self.rows.sheet.line(own[0].row), &self.rows.text(own[0].row));
            }
        }
        kept
    }
}

/// Whether a text could change the meaning of the rows below it: it has a number or a unit, or names a gas.
fn may_matter(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) || names_a_unit(text) || names_a_gas(text)
}
