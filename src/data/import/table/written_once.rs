//! Values that a table writes once for a block of rows, or repeats by a ditto mark.

use super::corrections::TableColumn;
use super::panels::Panel;
use super::words::{comment_text, is_ditto};
use crate::data::columns::{self, ColumnSpec};
use crate::data::import::account::Account;
use crate::data::import::{Delimiter, Sheet};

const WRITTEN_ONCE: [&ColumnSpec; 5] = [&columns::T, &columns::T90, &columns::RUN, &columns::MODE, &columns::X1];

fn may_be_written_once(column: &TableColumn) -> bool {
    column.heading.meaning().is_some_and(|meaning| WRITTEN_ONCE.contains(&meaning))
}

/// Finds the rows that hold nothing but such a value, which the next row lacks.
pub fn set_heads_apart(sheet: &Sheet, panel: &mut Panel) {
    let once: Vec<bool> = panel.columns.iter().map(may_be_written_once).collect();
    let is_head = |pair: &&[usize]| {
        let is_filled = |row: usize, column: &TableColumn| !sheet.cell(row, column.index).is_empty();
        let filled = || panel.columns.iter().zip(&once).filter(|(column, _)| is_filled(pair[0], column));
        filled().next().is_some() && filled().all(|(column, once)| *once && !is_filled(pair[1], column))
    };
    panel.heads = panel.rows.windows(2).filter(is_head).map(|pair| pair[0]).collect();
    panel.rows.retain(|row| panel.heads.binary_search(row).is_err());
}

/// For each row of a panel, the row whose cell counts: its own, or one above.
pub fn source_rows(sheet: &Sheet, panel: &Panel, column: &TableColumn, account: &mut Account) -> Vec<usize> {
    let mut all = [&panel.heads[..], &panel.rows].concat();
    all.sort_unstable();
    let is_empty = |row: &usize| sheet.cell(*row, column.index).is_empty();
    // A few empty cells among many full ones are readings that are missing.
    let is_written_once = may_be_written_once(column)
        && !sheet.has_unsaved_formulas
        && all.iter().take_while(|row| **row <= panel.rows[0]).any(|row| !is_empty(row))
        && 2 * all.iter().filter(|row| is_empty(row)).count() >= all.len();
    // A block whose value was forgotten must not take that of the one before.
    let is_parted = |pair: &[usize]| (sheet.line(pair[1]) - sheet.line(pair[0])) as usize > pair[1] - pair[0];
    let is_double_spaced = is_written_once && all.windows(2).all(is_parted);
    let mut sources = all.clone();
    for place in 1..all.len() {
        let between = || all[place - 1] + 1..all[place];
        let goes_on = || {
            let is_near = is_double_spaced
                || panel.heads.binary_search(&all[place - 1]).is_ok()
                || !is_parted(&all[place - 1..=place]);
            is_near && between().all(|row| is_harmless(sheet, row, column.index))
        };
        if is_ditto(sheet.cell(all[place], column.index)) || (is_written_once && is_empty(&all[place]) && goes_on()) {
            sources[place] = sources[place - 1];
        }
    }
    if sources != all {
        let (number, name) = (column.index + 1, &column.heading.name);
        account.note(format!("column {number} ({name}): a value that is written once holds for the rows below it"));
    }
    all.iter()
        .zip(sources)
        .filter(|(row, _)| panel.heads.binary_search(row).is_err())
        .map(|(_, source)| source)
        .collect()
}

/// Whether a row that is not data surely starts no block: it is a comment, with no number where the block's value would be.
fn is_harmless(sheet: &Sheet, row: usize, column: usize) -> bool {
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let has_columns = sheet.delimiter != Some(Delimiter::Space) && sheet.row(row).len() > 1;
    let text = sheet.row_text(row);
    text.is_empty()
        || (comment_text(&text).is_some() && !has_digit(if has_columns { sheet.cell(row, column) } else { &text }))
}
