//! A rectangle of cells, as a spreadsheet names it.

use std::fmt;
use std::ops::RangeInclusive;

use crate::error::{Result, bail, quoted};

#[derive(Clone, Debug, PartialEq)]
pub struct CellRange {
    /// From 0.
    pub columns: RangeInclusive<usize>,
    pub lines: RangeInclusive<u32>,
}

impl CellRange {
    pub const ALL_LINES: RangeInclusive<u32> = 0..=u32::MAX;

    /// Reads `C1:G23` or `C:G`.
    pub fn parse(text: &str) -> Result<Self> {
        let corners = text.split_once(':').and_then(|(from, to)| corner(from, 0).zip(corner(to, u32::MAX)));
        let Some(((left, top), (right, bottom))) = corners.filter(|(from, to)| from.0 <= to.0 && from.1 <= to.1) else {
            bail!("{} is not a range of cells such as C1:G23", quoted(text));
        };
        Ok(Self { columns: left..=right, lines: top..=bottom })
    }
}

impl fmt::Display for CellRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = [self.columns.start(), self.columns.end()].map(|column| column_letters(*column));
        if self.lines == Self::ALL_LINES {
            write!(f, "{left}:{right}")
        } else {
            write!(f, "{left}{}:{right}{}", self.lines.start(), self.lines.end())
        }
    }
}

/// A column's letters, as in a spreadsheet.
pub fn column_letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// The column index and the line of `G23`.
fn corner(text: &str, default_line: u32) -> Option<(usize, u32)> {
    let text = text.trim().to_ascii_uppercase();
    let digits = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let letters = Some(&text[..text.len() - digits.len()]).filter(|letters| (1..=3).contains(&letters.len()))?;
    let column = letters.bytes().fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1);
    Some((column - 1, if digits.is_empty() { default_line } else { digits.parse().ok()? }))
}
