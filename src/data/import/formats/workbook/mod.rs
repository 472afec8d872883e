//! Workbooks: xlsx, ods and xls.
//!
//! calamine reads their values. How the cells look matters too, since 0.0005 that is shown as 0.05 % is not 0.0005 %, and
//! what calamine does not report of that is found by a second pass over the file.

mod filler;
mod looks;
mod ods;
mod xls;
mod xlsx;

use std::io::{BufReader, Cursor, Read};

use calamine::{Data, Ods, Range, Reader as _, SheetVisible, Xls, Xlsx};
use quick_xml::events::{BytesStart, Event};

use self::filler::Filler;
use self::looks::Looks;
use crate::data::import::Sheet;
use crate::data::import::account::Account;
use crate::data::import::parts::{Container, Part, PartKind, Parts};
use crate::data::import::table::rows::Rows;
use crate::data::limits;
use crate::error::{Error, Result, bail};

type Bytes<'a> = Cursor<&'a [u8]>;
type Archive<'a> = zip::ZipArchive<Bytes<'a>>;

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::input(format!("it is not a readable workbook: {error}"))
}

enum Format<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>, Archive<'a>),
    Ods(Box<Ods<Bytes<'a>>>, Vec<Looks>),
    Xls(Box<Xls<Bytes<'a>>>, xls::Records),
}

pub struct Workbook<'a> {
    format: Format<'a>,
    parts: Parts,
    /// The sheet that was read to find the usual one.
    kept: Option<(usize, Sheet, Account)>,
}

/// `None` if the bytes are no workbook.
pub fn open(bytes: &[u8]) -> Option<Result<Workbook<'_>>> {
    let format = match bytes.get(..4)? {
        b"PK\x03\x04" => open_archive(bytes),
        b"\xD0\xCF\x11\xE0" => xls::open(bytes).map(|(book, records)| Format::Xls(Box::new(book), records)),
        _ => return None,
    };
    Some(format.and_then(|format| {
        let sheets = match &format {
            Format::Xlsx(book, _) => book.sheets_metadata(),
            Format::Ods(book, _) => book.sheets_metadata(),
            Format::Xls(book, _) => book.sheets_metadata(),
        };
        if sheets.len() > limits::PARTS {
            bail!("it has more than {} sheets", limits::PARTS);
        }
        let part = |sheet: &calamine::Sheet| Part {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
            ..Part::default()
        };
        let parts = Parts { kind: PartKind::Sheet, all: sheets.iter().map(part).collect() };
        Ok(Workbook { format, parts, kept: None })
    }))
}

fn open_archive(bytes: &[u8]) -> Result<Format<'_>> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    if archive.index_for_name("xl/workbook.bin").is_some() {
        bail!("it is a binary workbook, xlsb; save it as xlsx");
    } else if archive.index_for_name("content.xml").is_some() {
        // This pass comes first, as it refuses a table that would fill the memory.
        let looks = ods::looks(&mut archive)?;
        Ok(Format::Ods(Box::new(Ods::new(Cursor::new(bytes)).map_err(damaged)?), looks))
    } else {
        Ok(Format::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?), archive))
    }
}

impl Container for Workbook<'_> {
    fn parts(&self) -> Parts {
        self.parts.clone()
    }

    /// The first visible sheet that holds numbers, or else the first hidden one that does.
    fn usual(&mut self) -> usize {
        let mut order = Vec::from_iter(0..self.parts.all.len());
        order.sort_by_key(|index| self.parts.all[*index].is_hidden);
        for &index in order.iter().filter(|_| order.len() > 1) {
            let mut account = Account::default();
            // A sheet that is past the limits may well be the one that is meant.
            match self.sheet(index, &mut account) {
                Ok(sheet) if Rows::of(&sheet).typical().is_none() => {}
                outcome => {
                    self.kept = outcome.ok().map(|sheet| (index, sheet, account));
                    return index;
                }
            }
        }
        order[0]
    }

    fn sheet(&mut self, index: usize, account: &mut Account) -> Result<Sheet> {
        if let Some((_, sheet, own)) = self.kept.take_if(|(kept, ..)| *kept == index) {
            *account = own;
            return Ok(sheet);
        }
        let name = &self.parts.all[index].name;
        let mut sheet = match &mut self.format {
            Format::Xlsx(book, archive) => xlsx::sheet(book, archive, index, name, account)?,
            Format::Ods(book, looks) => {
                let own = looks.get(index).ok_or_else(|| damaged("its tables are nested"))?;
                of_range(&book.worksheet_range(name).map_err(damaged)?, own, account)?
            }
            Format::Xls(book, records) => {
                let looks =
                    Looks { merges: book.merge_cells_by_sheet_name(name).map_err(damaged)?, ..records.looks(index) };
                of_range(&book.worksheet_range(name).map_err(damaged)?, &looks, account)?
            }
        };
        sheet.name.clone_from(name);
        Ok(sheet)
    }
}

fn of_range(range: &Range<Data>, looks: &Looks, account: &mut Account) -> Result<Sheet> {
    let (top, left) = range.start().unwrap_or_default();
    let mut filler = Filler::new(looks);
    for (row, column, data) in range.used_cells() {
        let at = (top + row as u32, left + column as u32);
        filler.put(at, data, looks.formats.get(&at))?;
    }
    filler.finish(account)
}

/// Calls `visit` on each event of an entry's XML.
fn scan(archive: &mut Archive<'_>, entry: &str, mut visit: impl FnMut(Event<'_>) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(entry).map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => visit(event)?,
        }
    }
}

/// The first attribute of this name in any namespace.
fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut all = element.attributes();
    let own = all.with_checks(false).map_while(Result::ok).find(|own| own.key.local_name().as_ref() == name)?;
    Some(own.value.into_owned())
}

/// An archive's stated sizes refuse most at once. They can be false, so the bytes are counted too.
fn check_unpacked_size(archive: &mut Archive<'_>) -> Result<()> {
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
