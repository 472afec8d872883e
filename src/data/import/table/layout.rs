//! Finding the tables in a sheet, and accounting for every row that is not one of theirs.

use super::decimal::looks_numeric;
use super::header::Header;
use super::labels::Assignment;
use super::remarks::Remarks;
use super::rows::{RowKind, Rows};
use super::words::{is_ditto, is_rule, names_a_summary, stands_for_a_number, starts_like_a_number};
use crate::data::import::account::{Account, Reason};
use crate::data::import::{Delimiter, Sheet};
use crate::data::limits;
use crate::error::{Result, bail, counted, quoted};

/// Rows of data under one set of headings.
#[derive(Default)]
pub struct Block {
    pub header: Option<Header>,
    /// One for each column; empty where the file has none.
    pub headings: Vec<String>,
    pub rows: Vec<usize>,
    /// The rows of means and totals among them.
    pub summaries: Vec<usize>,
}

/// An assignment, and the sheet's row that it stands in.
#[derive(Clone)]
pub struct Placed {
    pub row: usize,
    pub assignment: Assignment,
}

#[derive(Default)]
pub struct Layout {
    pub notes: Vec<String>,
    pub settings: Vec<Placed>,
    /// Each holds for the rows below it, up to the next of its name.
    pub labels: Vec<Placed>,
    /// None is without rows.
    pub blocks: Vec<Block>,
}

/// A walk down a sheet.
struct Walk<'a> {
    rows: &'a Rows<'a>,
    account: &'a mut Account,
    layout: Layout,
    /// The rows that belong to a header.
    is_header: Vec<bool>,
    /// A row of the present block that surely holds data.
    typical: usize,
    /// The last row with a number.
    last: usize,
}

impl Layout {
    /// `constants` are the names of the columns that the user gives.
    pub fn find(sheet: &Sheet, constants: &[String], account: &mut Account) -> Result<Self> {
        let rows = Rows::of(sheet);
        let Some(typical) = rows.typical() else { bail!("it holds no rows of numbers") };
        let last = (0..sheet.rows()).rfind(|row| rows.numeric(*row) > 0).unwrap_or(typical);
        let is_header = vec![false; sheet.rows()];
        let mut walk = Walk { rows: &rows, account, layout: Self::default(), is_header, typical, last };
        let texts = walk.find_blocks();
        let Walk { mut layout, is_header, .. } = walk;
        layout.blocks.retain(|block| !block.rows.is_empty());
        if layout.blocks.is_empty() {
            bail!("it holds no rows of numbers");
        }
        let mut remarks = Remarks::new(&rows, &layout.blocks, account);
        layout.labels.drain(..).for_each(|label| remarks.add_label(label));
        texts.into_iter().filter(|row| !is_header[*row]).try_for_each(|row| remarks.add(row))?;
        (layout.notes, layout.settings, layout.labels) = remarks.finish(constants)?;

        let mut count = 0;
        for block in &mut layout.blocks {
            let width = block.rows.iter().map(|&row| sheet.row(row).len()).max().unwrap_or(0);
            count += block.rows.len();
            if count > limits::ROWS || count * width.max(block.headings.len()) > limits::CELLS {
                bail!("it has more than {} rows or {} cells", limits::ROWS, limits::CELLS);
            }
            block.check_widths(sheet)?;
            block.headings.resize(width.max(block.headings.len()), String::new());
        }
        Ok(layout)
    }
}

impl Walk<'_> {
    /// Sorts the rows into blocks, and returns those that are text.
    fn find_blocks(&mut self) -> Vec<usize> {
        let (rows, typical) = (self.rows, self.typical);
        let (names, mut texts) = (rows.names_above(typical), Vec::new());
        if names.is_none() {
            self.layout.blocks.push(Block::default());
        }
        // The next row that is mostly numbers.
        let mut data = 0;
        for row in 0..rows.kinds.len() {
            let is_cells = matches!(rows.kinds[row], RowKind::Cells { .. });
            if rows.kinds[row] == RowKind::Blank || self.is_header[row] {
                continue;
            }
            if data <= row {
                data = (row + 1..rows.kinds.len()).find(|row| rows.is_mostly_numbers(*row)).unwrap_or(usize::MAX);
            }
            let may_be_headings = is_cells && !rows.is_mostly_numbers(row) || rows.kinds[row] == RowKind::Comment;
            // Above the main table's names, another table must have rows of its own.
            let is_followed = data < names.filter(|names| row < *names).unwrap_or(usize::MAX);
            if Some(row) == names {
                self.start_block(rows.header(row, typical), typical);
            } else if self.is_commented_out(row) {
                let is_labelled = !rows.sheet.filled(self.typical).next().is_some_and(stands_for_a_number);
                let is_glued = !rows.sheet.row_text(row).trim_start_matches('#').starts_with(' ');
                self.pass_over(
                    if is_labelled && is_glued { Reason::CommentOrLabel } else { Reason::CommentedOut },
                    row,
                );
            } else if let Some(header) = (may_be_headings && is_followed).then(|| self.new_header(row, data)).flatten()
            {
                self.start_block(header, data);
            } else if is_cells && self.is_decoration(row) {
                self.pass_over(if rows.numeric(row) > 0 { Reason::Caption } else { Reason::Text }, row);
            } else if is_cells && self.is_summary(row) {
                self.pass_over(Reason::Summary, row);
                if let Some(block) = self.layout.blocks.last_mut() {
                    block.summaries.push(row);
                }
            } else if is_cells && self.is_data(row) {
                if let Some(block) = self.layout.blocks.last_mut() {
                    block.rows.push(row);
                }
            } else {
                texts.push(row);
            }
        }
        texts
    }

    fn pass_over(&mut self, reason: Reason, row: usize) {
        self.account.pass_over(reason, self.rows.sheet.line(row), &self.rows.text(row));
    }

    /// The header that starts at `row`, if that names columns or gives them new units.
    fn new_header(&self, row: usize, data: usize) -> Option<Header> {
        let (rows, width) = (self.rows, self.rows.sheet.row(data).len());
        let present = self.layout.blocks.last().and_then(|block| block.header.as_ref());
        let repeats = |own: usize| rows.sheet.row(own).eq(rows.sheet.row(row));
        let is_repeated = present.is_some_and(|present| repeats(present.row));
        let mut header = match present {
            _ if is_repeated || rows.starts_a_table(row, data) => rows.header(row, data),
            Some(present) if present.has_units_row && rows.is_units(row, width) => {
                let names = present.names.clone();
                let mut header = Header { row: present.row, headings: names.clone(), names, ..Header::default() };
                rows.add_units(&mut header, row, width);
                header
            }
            _ => return None,
        };
        // Names that come again without their units keep them.
        if let Some(present) = present.filter(|present| is_repeated && header.rows.len() < present.rows.len().min(2)) {
            header.headings.clone_from(&present.headings);
        }
        Some(header)
    }

    fn start_block(&mut self, header: Header, typical: usize) {
        for row in &header.rows {
            self.is_header[*row] = true;
        }
        let placed = |label: &Assignment| Placed { row: header.row, assignment: label.clone() };
        self.layout.labels.extend(header.labels.iter().map(placed));
        if let Some(present) = self.layout.blocks.last().filter(|present| present.headings == header.headings) {
            let known = present.header.iter().flat_map(|own| &own.captions).map(|caption| &caption.text);
            let new: Vec<usize> = header
                .captions
                .iter()
                .filter(|own| known.clone().all(|text| *text != own.text))
                .map(|own| own.row)
                .collect();
            for row in &header.rows {
                self.pass_over(if new.contains(row) { Reason::NotUnderstood } else { Reason::RepeatedHeadings }, *row);
            }
            return;
        }
        // Headings with no rows under them are only text.
        if let Some(Block { header: Some(empty), .. }) = self.layout.blocks.pop_if(|block| block.rows.is_empty()) {
            empty.rows.iter().for_each(|row| self.pass_over(Reason::NotUnderstood, *row));
        }
        self.typical = typical;
        self.layout.blocks.push(Block { headings: header.headings.clone(), header: Some(header), ..Block::default() });
    }

    fn is_commented_out(&self, row: usize) -> bool {
        let (rows, wanted) = (self.rows, self.rows.numeric(self.typical));
        if rows.kinds[row] != RowKind::Comment || self.layout.blocks.is_empty() {
            return false;
        }
        let cells = rows.unmarked(row, usize::MAX);
        // Its last number may have a remark after it.
        let is_number = |cell: &&&str| if wanted > 1 { stands_for_a_number(cell) } else { looks_numeric(cell, true) };
        let found = cells.iter().filter(is_number).count();
        let leads = |cell: Option<&str>| cell.is_some_and(stands_for_a_number);
        let starts_alike = leads(cells.iter().copied().find(|cell| !cell.is_empty()))
            || !leads(rows.sheet.filled(self.typical).next());
        let words =
            cells.iter().filter(|cell| !cell.is_empty()).rev().skip_while(|cell| wanted > 1 && !is_number(cell));
        let is_prose = words.filter(|cell| !is_number(cell)).count() + wanted > rows.sheet.filled(self.typical).count();
        starts_alike && !is_prose && (found >= wanted || (found + 1 == wanted && found > 1))
    }

    /// A row is a summary by a word in its lead or in place of a number, unless the table's first row has such a word too.
    fn is_summary(&self, row: usize) -> bool {
        let (sheet, numeric) = (self.rows.sheet, self.rows.numeric(row));
        let Some((block, &first)) = self.layout.blocks.last().and_then(|block| Some((block, block.rows.first()?)))
        else {
            return false;
        };
        let cells = |row: usize| sheet.row(row).enumerate().filter(|(_, cell)| !cell.is_empty()).enumerate();
        let is_short = sheet.filled(row).filter(|cell| stands_for_a_number(cell)).count() < self.rows.numeric(first);
        let is_word = |(place, (column, cell)): (usize, (usize, &str))| {
            let (is_leading, above) = (place == 0, sheet.cell(first, column));
            let is_named = !starts_like_a_number(cell) && names_a_summary(cell, is_leading);
            let follows_one = block.summaries.last().is_some_and(|last| last + 1 == row);
            if starts_like_a_number(above) || (is_leading && above.is_empty()) {
                // Below a mean, even an s or a "range" is one.
                is_named || (is_leading && follows_one && !stands_for_a_number(cell))
            } else {
                // In a column of words, these may be a grade or someone's name.
                let may_be_a_label = ["media", "max", "min", "mw", "av", "sem"].contains(&cell.to_lowercase().as_str());
                is_named && (is_short || (is_leading && (follows_one || !may_be_a_label)))
            }
        };
        let is_usual = || cells(first).take(1).any(|(_, (_, cell))| names_a_summary(cell, true));
        (1..sheet.filled(row).count()).contains(&numeric) && cells(row).any(is_word) && !is_usual()
    }

    /// A ruled line, or dashes or the columns' numbers right below the headings.
    fn is_decoration(&self, row: usize) -> bool {
        let (sheet, block) = (self.rows.sheet, self.layout.blocks.last());
        let is_at_top = block.is_some_and(|block| block.rows.is_empty() && block.header.is_some());
        let is_numbering = || {
            // A format with headings of its own has no such row.
            (sheet.delimiter.is_some() || !sheet.name.is_empty())
                && sheet.row(row).len() > 2
                && row < self.last
                && sheet.row(row).zip(1..).all(|(cell, number)| cell.parse() == Ok(number))
        };
        (sheet.filled(row).all(is_rule) && (is_at_top || sheet.filled(row).any(|cell| cell.chars().count() > 2)))
            || (is_at_top && is_numbering())
    }

    fn is_data(&self, row: usize) -> bool {
        let (sheet, numeric) = (self.rows.sheet, self.rows.numeric(row));
        let Some(block) = self.layout.blocks.last() else { return false };
        let (filled, width) = (sheet.filled(row).count(), sheet.filled(self.typical).count());
        if numeric == 0 {
            let is_damaged = sheet.filled(row).filter(|cell| stands_for_a_number(cell)).count();
            let is_text_too = self.rows.numeric(self.typical) < width && row < self.last;
            let is_whole = filled >= width.min(2) && (block.header.is_some() || !block.rows.is_empty());
            return is_whole
                && (is_damaged == filled || (is_text_too && is_damaged >= self.rows.numeric(self.typical)));
        }
        let leads = |row: usize| sheet.filled(row).next().is_some_and(stands_for_a_number);
        let is_prose = if self.rows.is_aligned() {
            (filled != width && (leads(self.typical) || 2 * numeric <= filled))
                || (leads(self.typical) && 2 * numeric < filled)
        } else {
            leads(self.typical) && filled < width && !may_be_label_column(sheet, row, self.typical)
        };
        leads(row) || !is_prose || sheet.filled(row).next().is_some_and(is_ditto)
    }
}

/// Whether a row's first text stands in a column that is empty in the row `typical`, as a remark may.
fn may_be_label_column(sheet: &Sheet, row: usize, typical: usize) -> bool {
    sheet.row(row).position(|cell| !cell.is_empty()).is_some_and(|column| sheet.cell(typical, column).is_empty())
        && sheet.filled(row).count() > 2
}

impl Block {
    /// In text, a stray delimiter or a missing cell would shift numbers into the wrong column.
    fn check_widths(&self, sheet: &Sheet) -> Result<()> {
        let Some(delimiter) = sheet.delimiter else { return Ok(()) };
        let expected = if self.headings.is_empty() { sheet.row(self.rows[0]).len() } else { self.headings.len() };
        for &row in &self.rows {
            let found = sheet.row(row).len();
            if found > expected || (found < expected && delimiter == Delimiter::Space && !sheet.is_placed(row)) {
                let (line, text) = (sheet.line(row), quoted(&sheet.row_text(row)));
                let (found, expected) = (counted(found, "cell"), counted(expected, "column"));
                bail!("line {line}: {text} has {found}, but the table has {expected}");
            }
        }
        Ok(())
    }
}
