//! Deciding whether a file's numbers have decimal points or decimal commas.

use crate::data::import::account::Account;
use crate::data::import::{Delimiter, Sheet};
use crate::error::{Result, bail, quoted};
use crate::units::DecimalMark::{self, Comma, Point};
use crate::units::Notation;

/// Whether `text` is a number in either notation.
pub fn looks_numeric(text: &str, grouped: bool) -> bool {
    [Point, Comma].into_iter().any(|decimal| Notation { decimal, grouped }.parse(text).is_some())
}

/// Finds the notation of `cells`, each a row and a column. `1,234` alone could be either, so it takes a
/// cell such as `1,5` to settle it, and one such as `1,234.5` to show that digits are grouped.
pub fn find_notation(
    sheet: &Sheet,
    cells: impl Iterator<Item = (usize, usize)>,
    chosen: Option<DecimalMark>,
    account: &mut Account,
) -> Result<Notation> {
    if let Some(decimal) = chosen {
        return Ok(Notation { decimal, grouped: true });
    }
    let (mut points, mut commas, mut grouped) = (0usize, 0usize, false);
    let mut doubtful = None;
    for (row, column) in cells.filter(|&(row, column)| !sheet.is_stored_number(row, column)) {
        let text = sheet.cell(row, column).trim_end_matches(['%', ' ']);
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        if is_digits(text) {
            continue;
        }
        // The commonest case needs no parsing: more than three digits after a point are no group of thousands.
        if text
            .split_once('.')
            .is_some_and(|(whole, fraction)| fraction.len() > 3 && is_digits(whole) && is_digits(fraction))
        {
            points += 1;
            continue;
        }
        let read = |decimal, grouped| Notation { decimal, grouped }.parse(text).map(|number| number.value);
        let decimal = match (read(Point, true), read(Comma, true)) {
            (Some(_), None) => Point,
            (None, Some(_)) => Comma,
            (Some(as_point), Some(as_comma)) if as_point != as_comma => {
                if doubtful.is_none_or(|(_, _, mark)| mark == Point && text.contains(',')) {
                    doubtful = Some((row, column, if text.contains(',') { Comma } else { Point }));
                }
                continue;
            }
            (Some(_), Some(_)) => {
                grouped |= read(Point, false).is_none();
                continue;
            }
            (None, None) => continue,
        };
        *(if decimal == Point { &mut points } else { &mut commas }) += 1;
        grouped |= read(decimal, false).is_none();
    }
    let decimal = match doubtful {
        _ if commas > points => Comma,
        Some((row, column, mark)) if points == 0 => {
            let doubt = format!(
                "line {}, column {}: in {} the mark could be decimal or could group thousands",
                sheet.line(row),
                column + 1,
                quoted(sheet.cell(row, column))
            );
            // Semicolons go with decimal commas, and every other delimiter with decimal points.
            match (mark, sheet.delimiter) {
                (Comma, Some(Delimiter::Semicolon)) => account.warn(format!("{doubt}; it was read as decimal")),
                (Comma, _) | (Point, Some(Delimiter::Semicolon)) => {
                    bail!("{doubt}; choose --decimal point or --decimal comma")
                }
                (Point, _) => {}
            }
            mark
        }
        _ => Point,
    };
    Ok(Notation { decimal, grouped })
}
