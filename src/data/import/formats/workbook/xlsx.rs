//! One sheet of an xlsx workbook.

use std::collections::BTreeSet;
use std::ops::Range;

use calamine::{DataRef, Xlsx, XlsxError};
use quick_xml::events::Event;

use super::filler::Filler;
use super::looks::{Looks, NumberFormat, Position};
use super::{Archive, Bytes, attribute, damaged, scan};
use crate::data::import::Sheet;
use crate::data::import::account::Account;
use crate::error::Result;

/// Reads cell by cell: one stray cell far away would make a whole range enormous.
pub fn sheet(
    book: &mut Xlsx<Bytes<'_>>,
    archive: &mut Archive<'_>,
    index: usize,
    name: &str,
    account: &mut Account,
) -> Result<Sheet> {
    // A chart may have a sheet to itself.
    if matches!(book.worksheet_cells_reader(name), Err(XlsxError::NotAWorksheet(_))) {
        return Ok(Sheet::default());
    }
    let outline = Outline::of(archive, index)?;
    let looks = Looks {
        merges: if outline.has_merges { book.merge_cells_by_sheet_name(name).map_err(damaged)? } else { Vec::new() },
        unsaved: if outline.has_formulas { unsaved_formulas(book, name)? } else { BTreeSet::new() },
        hidden_rows: outline.hidden_rows,
        ..Looks::default()
    };
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let format = |style: &calamine::Style| NumberFormat::of_code(&style.number_format.as_ref()?.format_code);
    let formats: Vec<Option<NumberFormat>> = cells.styles().iter().map(format).collect();
    let mut filler = Filler::new(&looks);
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        filler.put(
            cell.get_position(),
            &cell.get_value().clone().into(),
            formats.get(style).and_then(Option::as_ref),
        )?;
    }
    filler.finish(account)
}

/// A program that writes formulas and cannot work them out saves no value, or 0 for them all.
fn unsaved_formulas(book: &mut Xlsx<Bytes<'_>>, name: &str) -> Result<BTreeSet<Position>> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut unsaved, mut zeros, mut has_results) = (BTreeSet::new(), Vec::new(), false);
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => drop(unsaved.insert(cell.pos)),
            DataRef::Float(0.0) => zeros.push(cell.pos),
            _ => has_results = true,
        }
    }
    if zeros.len() > 1 && !has_results {
        unsaved.extend(zeros);
    }
    Ok(unsaved)
}

/// What a first pass over a sheet's XML finds.
#[derive(Default)]
struct Outline {
    hidden_rows: Vec<Range<u32>>,
    has_merges: bool,
    has_formulas: bool,
}

impl Outline {
    fn of(archive: &mut Archive<'_>, index: usize) -> Result<Self> {
        // In a workbook that is laid out unusually, calamine is left to look.
        let Some(entry) = entry_of(archive, index) else {
            return Ok(Self { has_merges: true, has_formulas: true, ..Self::default() });
        };
        let (mut outline, mut line) = (Self::default(), 0u32);
        scan(archive, &entry, |event| {
            let Event::Start(element) = event else { return Ok(()) };
            match element.local_name().as_ref() {
                "row" => {
                    line =
                        attribute(&element, "r").and_then(|line| line.parse().ok()).unwrap_or(line.saturating_add(1));
                    let is_hidden = attribute(&element, "hidden").is_some_and(|flag| flag == "1" || flag == "true");
                    outline.hidden_rows.extend(is_hidden.then(|| line.saturating_sub(1)..line));
                }
                "mergeCell" => outline.has_merges = true,
                "f" => outline.has_formulas = true,
                _ => {}
            }
            Ok(())
        })?;
        Ok(outline)
    }
}

/// The entry of the archive that holds a sheet.
fn entry_of(archive: &mut Archive<'_>, index: usize) -> Option<String> {
    let mut attributes = |entry: &str, tag: &str, names: [&str; 2]| {
        let mut found = Vec::new();
        let visit = |event: Event<'_>| {
            if let Event::Start(element) = event
                && element.local_name().as_ref() == tag
            {
                found.push(names.map(|name| attribute(&element, name).unwrap_or_default()));
            }
            Ok(())
        };
        scan(archive, entry, visit).ok().map(|()| found)
    };
    let [_, id] = attributes("xl/workbook.xml", "sheet", ["name", "id"])?.into_iter().nth(index)?;
    let links = attributes("xl/_rels/workbook.xml.rels", "Relationship", ["Id", "Target"])?;
    let [_, target] = links.into_iter().find(|[own, _]| *own == id)?;
    let entry = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from);
    archive.index_for_name(&entry).map(|_| entry)
}
