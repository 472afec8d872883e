//! Workbooks: xlsx and ods.

use std::io::{Cursor, Read};

use calamine::{Data, Ods, Reader as _, Xlsx};

use super::decimal::looks_numeric;
use super::{Reader, Sheet};
use crate::data::limits;
use crate::error::{Error, Result, bail};
use crate::units::format;

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::input(format!("it is not a readable xlsx or ods workbook: {error}"))
}

impl Reader<'_> {
    pub(super) fn workbook(&mut self, bytes: &[u8]) -> Result<Sheet> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        check_unpacked_size(&mut archive)?;
        if archive.index_for_name("content.xml").is_some() {
            let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
            self.chosen_sheet(book.sheet_names(), |name| ods_sheet(&mut book, name))
        } else {
            let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
            self.chosen_sheet(book.sheet_names(), |name| xlsx_sheet(&mut book, name))
        }
    }

    /// The sheet that the user chose, or else the first that holds numbers.
    fn chosen_sheet(&mut self, names: Vec<String>, mut read: impl FnMut(&str) -> Result<Sheet>) -> Result<Sheet> {
        let has_numbers =
            |sheet: &Sheet| (0..sheet.rows()).any(|row| sheet.filled(row).any(|cell| looks_numeric(cell, true)));
        let mut candidates = names.iter().enumerate().take_while(|_| self.options.sheet.is_none() && names.len() > 1);
        let first = candidates.find_map(|(index, name)| Some((index, read(name).ok().filter(has_numbers)?)));
        let chosen = self.choose_part("sheet", names.clone(), first.as_ref().map_or(0, |(index, _)| *index))?;
        first.map_or_else(|| read(&names[chosen]), |(_, sheet)| Ok(sheet))
    }
}

/// An archive's stated sizes refuse most at once. They can be false, so the bytes are counted too.
fn check_unpacked_size(archive: &mut zip::ZipArchive<Cursor<&[u8]>>) -> Result<()> {
    let mut total = 0u64;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let room = limits::BYTES - total;
        let size = match entry.size() {
            stated if stated > room => stated,
            _ => std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).map_err(damaged)?,
        };
        if size > room {
            bail!("it unpacks to more than {} MB", limits::BYTES >> 20);
        }
        total += size;
    }
    Ok(())
}

/// Reads cell by cell: one stray cell far away would make a whole range enormous.
fn xlsx_sheet(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Sheet> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let mut filler = Filler::default();
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        filler.put(row as usize, column as usize, &cell.get_value().clone().into())?;
    }
    Ok(filler.sheet)
}

fn ods_sheet(book: &mut Ods<Cursor<&[u8]>>, name: &str) -> Result<Sheet> {
    let range = book.worksheet_range(name).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    let mut filler = Filler::default();
    for (row, column, data) in range.used_cells() {
        filler.put(top as usize + row, left as usize + column, data)?;
    }
    Ok(filler.sheet)
}

/// Fills a sheet from cells that come in reading order.
#[derive(Default)]
struct Filler {
    sheet: Sheet,
    last: Option<(usize, usize)>,
}

impl Filler {
    fn put(&mut self, row: usize, column: usize, data: &Data) -> Result<()> {
        if self.last.is_some_and(|last| last >= (row, column)) {
            return Err(damaged(format!("the cells of row {} are out of order", row + 1)));
        }
        if self.last.replace((row, column)).is_none_or(|(last_row, _)| last_row != row) {
            self.sheet.start_row(row + 1)?;
        }
        match data {
            Data::Float(number) if number.is_finite() => self.sheet.put(column, &format::exact(*number), true),
            Data::Int(number) => self.sheet.put(column, &number.to_string(), true),
            // A spreadsheet turns a mistyped 1.5 into a date, whose serial number must not pass for data.
            Data::DateTime(date) => self.sheet.put(column, &format!("date {}", date.as_f64()), false),
            other => self.sheet.put(column, &other.to_string(), false),
        }
    }
}
