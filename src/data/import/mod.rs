//! From a file's bytes to datasets.
//!
//! A file has one or more parts, each of which is first read into a [`Sheet`] of text cells. One path then finds the tables
//! in the sheet and reads their headings and numbers, so that all formats behave alike. What is not used goes into an
//! [`Account`].

mod account;
mod formats;
mod options;
mod parts;
mod preview;
mod range;
mod sheet;
mod table;

use std::io::Read;
use std::path::{Path, PathBuf};

pub use account::{Remark, Weight};
pub use options::{ColumnFix, Delimiter, ImportOptions};
pub use parts::{PartKind, Parts};
pub use preview::{Preview, Recognition, UnderstoodColumn};
pub use range::{CellRange, column_letters};
pub use sheet::Sheet;
pub use table::labels::constant_column;

use self::account::Account;
use self::formats::{decode, delimited, lvm, thermoml, touchstone, workbook};
use self::parts::{Container, Wanted};

use self::table::{Assembly, labels, words};
use super::{Dataset, Source, limits};
use crate::error::{Error, Result, bail, quoted};

/// The outcome of reading one part of a file, with enough to show and correct it even if it failed.
#[derive(Clone)]
pub struct Import {
    pub preview: Preview,
    pub dataset: Result<Dataset>,
    /// Each begins with the file's name.
    pub remarks: Vec<Remark>,
}

impl Import {
    pub fn failed(error: Error) -> Self {
        Self { preview: Preview::default(), dataset: Err(error), remarks: Vec::new() }
    }

    /// Tells it apart from the file's other parts, as `file.xml #2`.
    pub fn number(&mut self) {
        let Ok(dataset) = &mut self.dataset else { return };
        let numbered = format!("{} #{}", dataset.name, self.preview.chosen_part + 1);
        for remark in &mut self.remarks {
            remark.text = remark.text.replacen(&dataset.name, &numbered, 1);
        }
        dataset.name = numbered;
    }
}

/// A file's bytes, if there are not too many.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = std::fs::File::open(path)?;
        let mut bytes = Vec::new();
        // A pipe or a device has no length, so count as well.
        let fits = file.metadata()?.len() <= limits::BYTES
            && file.take(limits::BYTES + 1).read_to_end(&mut bytes)? as u64 <= limits::BYTES;
        if fits {
            Ok(bytes)
        } else {
            Err(std::io::Error::other(format!("it is larger than {} MB", limits::BYTES >> 20)))
        }
    };
    read().map_err(|error| Error::input(format!("cannot read it: {error}")).at(path.display()))
}

/// The `name = value` lines of a text file, with or without a `#`. Other lines must be comments.
pub fn read_settings(path: &Path) -> Result<indexmap::IndexMap<String, String>> {
    let bytes = read_file(path)?;
    let text = decode::decode(&bytes, None, &mut Account::default()).map_err(|error| error.at(path.display()))?;
    let setting = |(index, line): (usize, &str)| {
        let comment = words::comment_text(line);
        match labels::split_assignment(comment.unwrap_or(line)) {
            Some((name, value)) => Some(Ok((name.to_owned(), value.to_owned()))),
            None if comment.is_some() || line.trim().is_empty() => None,
            None => {
                Some(Err(Error::input(format!("line {}: {} is not of the form name = value", index + 1, quoted(line)))
                    .at(path.display())))
            }
        }
    };
    delimited::lines(&text).enumerate().filter_map(setting).collect()
}

/// A file's contents, or pasted cells. The format is told by the bytes, and by the name only for Touchstone's ports.
pub struct DataFile {
    pub name: String,
    path: Option<PathBuf>,
    bytes: Vec<u8>,
}

impl DataFile {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        // A path that is not Unicode cannot be written into a project.
        let whole = std::path::absolute(path).ok().filter(|path| path.to_str().is_some());
        Ok(Self { name, path: whole, bytes: read_file(path)? })
    }

    pub fn in_memory(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), path: None, bytes: bytes.to_vec() }
    }

    /// The part that the options name, or else the usual one.
    pub fn import(&self, options: &ImportOptions) -> Import {
        let wanted = options.sheet.as_ref().map_or(Wanted::Usual, |name| Wanted::Named(std::slice::from_ref(name)));
        self.import_parts(options, wanted).swap_remove(0)
    }

    /// The parts of these names or numbers. There is always one outcome at least.
    pub fn import_named(&self, options: &ImportOptions, names: &[String]) -> Vec<Import> {
        self.import_parts(options, Wanted::Named(names))
    }

    /// Every part, hidden or not.
    pub fn import_all(&self, options: &ImportOptions) -> Vec<Import> {
        self.import_parts(options, Wanted::All)
    }

    /// The cells of one part as the file has them, whatever range the options name.
    pub fn sheet(&self, options: &ImportOptions, part: usize) -> Result<Sheet> {
        self.with_container(options, &mut Account::default(), |container, _| {
            if part >= container.parts().all.len().max(1) {
                bail!("it has no such part");
            }
            container.sheet(part, &mut Account::default())
        })
    }

    fn import_parts(&self, options: &ImportOptions, wanted: Wanted<'_>) -> Vec<Import> {
        let mut of_file = Account::default();
        let read = |container: &mut dyn Container, of_file: &Account| {
            let (parts, mut imports, mut cells) = (container.parts(), Vec::new(), 0);
            for index in parts.chosen(wanted, container)? {
                let mut preview = Preview { parts: parts.clone(), chosen_part: index, ..Preview::default() };
                let mut account = of_file.clone();
                let dataset = self.dataset(container, options, &mut preview, &mut account);
                cells += dataset.as_ref().map_or(0, |dataset| dataset.rows() * dataset.columns.len());
                if cells > limits::CELLS {
                    bail!("it has more than {} cells; --sheet chooses a part of it", limits::CELLS);
                }
                let named = |remark: Remark| Remark { text: format!("{}: {}", self.name, remark.text), ..remark };
                let remarks = account.into_remarks().into_iter().map(named).collect();
                imports.push(Import { preview, dataset: dataset.map_err(|error| error.at(&self.name)), remarks });
            }
            Ok(imports)
        };
        self.with_container(options, &mut of_file, read)
            .unwrap_or_else(|error| vec![Import::failed(error.at(&self.name))])
    }

    fn with_container<T>(
        &self,
        options: &ImportOptions,
        account: &mut Account,
        work: impl FnOnce(&mut dyn Container, &Account) -> Result<T>,
    ) -> Result<T> {
        if let Some(book) = workbook::open(&self.bytes) {
            return work(&mut book?, account);
        }
        let text = decode::decode(&self.bytes, options.encoding.as_deref(), account)?;
        let start = text.trim_start();
        if ["<?xml", "<DataReport", "<!", "<html"].iter().any(|opening| start.starts_with(opening)) {
            work(&mut thermoml::Report::of(&thermoml::parse(start)?)?, account)
        } else if lvm::is_lvm(start) {
            work(&mut Some(lvm::read(&text, account)?), account)
        } else if touchstone::is_touchstone(&self.name, &text) {
            work(&mut touchstone::Network::read(&self.name, &text, account)?, account)
        } else {
            work(&mut Some(delimited::read(&text, options.delimiter)?), account)
        }
    }

    fn dataset(
        &self,
        container: &mut dyn Container,
        options: &ImportOptions,
        preview: &mut Preview,
        account: &mut Account,
    ) -> Result<Dataset> {
        let mut sheet = container.sheet(preview.chosen_part, account)?;
        if let Some(range) = &options.cells {
            sheet = sheet.cropped(&CellRange::parse(range)?)?;
        }
        let mut dataset = Assembly { sheet: &sheet, options, preview, account }.dataset()?;
        // The project remembers which rows were left out, and why.
        let of_rows = account.of_lines().into_iter().filter(|remark| remark.weight < Weight::Detail);
        dataset.notes.extend(of_rows.map(|remark| remark.text));
        dataset.gaps = account.gaps();
        let options = ImportOptions { sheet: preview.parts.lasting_name(preview.chosen_part), ..options.clone() };
        Ok(Dataset {
            name: self.name.clone(),
            source: self.path.clone().map(|path| Source { path, options }),
            ..dataset
        })
    }
}

#[cfg(test)]
pub fn import_bytes(name: &str, bytes: &[u8], options: &ImportOptions) -> Import {
    DataFile::in_memory(name, bytes).import(options)
}

#[cfg(test)]
mod tests;
