//! Excel's workbooks of 1995 to 2003, and how their cells look, after Microsoft's [MS-XLS].

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Xls, XlsError, XlsOptions};

use super::looks::{Looks, NumberFormat};
use super::{Bytes, damaged};
use crate::data::limits;
use crate::error::{Error, Result, bail, quietly_catching};

// The kinds of record, of section 2.3.
const BEGIN: u16 = 0x0809;
const END: u16 = 0x000A;
const FORMAT: u16 = 0x041E;
const CELL_STYLE: u16 = 0x00E0;
const SHEET: u16 = 0x0085;
const ROW: u16 = 0x0208;
/// A number, a short number and a formula, each of which begins with its row, its column and its style.
const NUMBERS: [u16; 3] = [0x0203, 0x027E, 0x0006];
const SHORT_NUMBERS: u16 = 0x00BD;

const BIFF_8: u16 = 0x0600;
/// The two formats that are built in as 0% and 0.00%.
const PERCENT_FORMATS: [u16; 2] = [9, 10];
const ROW_IS_HIDDEN: u16 = 0x20;

/// The workbook's stream, with the format of each style and the start of each sheet.
pub struct Records {
    stream: Vec<u8>,
    styles: Vec<Option<NumberFormat>>,
    starts: Vec<usize>,
}

pub fn open(bytes: &[u8]) -> Result<(Xls<Bytes<'_>>, Records)> {
    const LOCKED: &str = "it is protected by a password; save a copy without one";
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        bail!("{}", if file.exists("EncryptedPackage") { LOCKED } else { "it is an Office document, but no workbook" });
    };
    let mut stream = Vec::new();
    file.open_stream(name).map_err(damaged)?.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    let records = Records::of(stream);
    if records.starts.len() > limits::PARTS {
        bail!("it has more than {} sheets", limits::PARTS);
    }
    let mut options = XlsOptions::default();
    options.max_cells = limits::CELLS;
    // calamine panics on some records that are cut short.
    let book = quietly_catching(|| Xls::new_with_options(Cursor::new(bytes), options));
    let book = book.ok_or_else(|| damaged("a record is cut short"))?.map_err(|error| match error {
        XlsError::Password => Error::input(LOCKED),
        XlsError::CellLimitExceeded { .. } => {
            Error::input(format!("its sheets reach over more than {} cells", limits::CELLS))
        }
        other => damaged(other),
    })?;
    Ok((book, records))
}

/// The number of two bytes at `offset`.
fn word(data: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(offset..)?.first_chunk()?))
}

/// The kind and the data of each record from a beginning to its end. A chart's own records are left out.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0usize;
    std::iter::from_fn(move || {
        loop {
            let (kind, data) = (word(stream, 0)?, stream.get(4..4 + usize::from(word(stream, 2)?))?);
            stream = &stream[4 + data.len()..];
            depth = if kind == END {
                depth.checked_sub(1).filter(|depth| *depth > 0)?
            } else {
                depth + usize::from(kind == BEGIN)
            };
            if depth <= 1 {
                return Some((kind, data));
            }
        }
    })
}

/// A format's code. Before BIFF 8 its length takes one byte, and its letters one each.
fn format_code(data: &[u8], is_biff_8: bool) -> Option<String> {
    let is_wide = is_biff_8 && data.get(4)? & 1 == 1;
    let letters = data.get(if is_biff_8 { 5 } else { 3 }..)?;
    Some(
        if is_wide { encoding_rs::UTF_16LE } else { encoding_rs::WINDOWS_1252 }
            .decode_without_bom_handling(letters)
            .0
            .into_owned(),
    )
}

impl Records {
    fn of(stream: Vec<u8>) -> Self {
        let (mut formats, mut styles, mut starts) = (HashMap::new(), Vec::new(), Vec::new());
        formats.extend(PERCENT_FORMATS.map(|number| (number, Some(NumberFormat::Percent))));
        let is_biff_8 = word(&stream, 4) == Some(BIFF_8);
        for (kind, data) in records(&stream) {
            match kind {
                FORMAT => formats
                    .extend(word(data, 0).zip(format_code(data, is_biff_8).map(|code| NumberFormat::of_code(&code)))),
                CELL_STYLE => styles.push(word(data, 2)),
                SHEET => starts.extend(data.first_chunk().map(|start| u32::from_le_bytes(*start) as usize)),
                _ => {}
            }
        }
        let styles = styles.into_iter().map(|number| formats.get(&number?)?.clone()).collect();
        Self { stream, styles, starts }
    }

    pub fn looks(&self, sheet: usize) -> Looks {
        let mut looks = Looks::default();
        let stream = self.starts.get(sheet).and_then(|start| self.stream.get(*start..)).unwrap_or_default();
        for (kind, data) in records(stream) {
            let Some((row, column)) =
                word(data, 0).zip(word(data, 2)).map(|(row, column)| (u32::from(row), u32::from(column)))
            else {
                continue;
            };
            // Each of several short numbers has a style and four bytes.
            let count = if kind == SHORT_NUMBERS {
                data.len().saturating_sub(6) / 6
            } else {
                usize::from(NUMBERS.contains(&kind))
            };
            for place in 0..count {
                let format = word(data, 4 + 6 * place).and_then(|style| self.styles.get(usize::from(style))?.clone());
                looks.formats.extend(format.map(|format| ((row, column + place as u32), format)));
            }
            if kind == ROW && word(data, 12).is_some_and(|flags| flags & ROW_IS_HIDDEN != 0) {
                looks.hidden_rows.push(row..row + 1);
            }
        }
        looks
    }
}
