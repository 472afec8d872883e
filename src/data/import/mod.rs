//! From a file's bytes to a dataset.
//!
//! Each format is first read into a [`Sheet`] of text cells. One path then finds the table in
//! the sheet and reads its headings and numbers, so that all formats behave alike.

mod assemble;
mod cells;
mod decimal;
mod decode;
mod delimited;
mod header;
mod heading;
mod layout;
mod options;
mod sheet;
mod thermoml;
mod thermoml_compound;
mod touchstone;
mod workbook;

use std::io::Read;
use std::path::Path;

pub use options::{ColumnFix, Delimiter, ImportOptions};

use self::layout::Layout;
use self::sheet::Sheet;
use super::{Dataset, Source, limits};
use crate::error::{Error, Result, bail, listed, quoted, unknown_name};

/// The outcome of reading a file, with enough to show and correct it even if it failed.
pub struct Import {
    pub preview: Preview,
    pub dataset: Result<Dataset>,
    pub warnings: Vec<String>,
}

/// The table before its headings and numbers are interpreted.
#[derive(Default)]
pub struct Preview {
    /// The sheets of a workbook, the data sets of a ThermoML file, or the parameters of a Touchstone file.
    pub parts: Vec<String>,
    pub chosen_part: usize,
    pub headings: Vec<String>,
    /// Each heading's name and unit, as understood after corrections.
    pub understood: Vec<[String; 2]>,
    /// Each begins with its line number.
    pub first_rows: Vec<Vec<String>>,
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
    let text = decode::decode(&bytes, None, &mut Vec::new()).map_err(|error| error.at(path.display()))?;
    let setting = |(index, line): (usize, &str)| {
        let comment = layout::comment_text(line);
        match layout::split_assignment(comment.unwrap_or(line)) {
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

pub fn import_file(path: &Path, options: &ImportOptions) -> Import {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    let mut import = match read_file(path) {
        Ok(bytes) => import_bytes(&name, &bytes, options),
        Err(error) => Import { preview: Preview::default(), dataset: Err(error), warnings: Vec::new() },
    };
    if let Ok(dataset) = &mut import.dataset {
        // A path that is not Unicode cannot be written into a project.
        let path = std::path::absolute(path).ok().filter(|path| path.to_str().is_some());
        dataset.source = path.map(|path| Source { path, options: options.clone() });
    }
    import
}

/// Reads a file's contents or pasted cells. The format is told by the bytes, and by `name` only for Touchstone's ports.
pub fn import_bytes(name: &str, bytes: &[u8], options: &ImportOptions) -> Import {
    let mut reader = Reader { name, options, preview: Preview::default(), warnings: Vec::new() };
    let dataset = reader.read(bytes).map(|dataset| Dataset { name: name.to_owned(), ..dataset });
    Import {
        preview: reader.preview,
        dataset: dataset.map_err(|error| error.at(name)),
        warnings: reader.warnings.iter().take(50).map(|warning| format!("{name}: {warning}")).collect(),
    }
}

/// One reading of one file.
struct Reader<'a> {
    name: &'a str,
    options: &'a ImportOptions,
    preview: Preview,
    warnings: Vec<String>,
}

impl Reader<'_> {
    fn read(&mut self, bytes: &[u8]) -> Result<Dataset> {
        let mut sheet = self.sheet(bytes)?;
        if let Some(range) = &self.options.cells {
            sheet = sheet.cropped(range)?;
        }
        let layout = Layout::find(&sheet, &mut self.warnings)?;
        self.preview.headings.clone_from(&layout.headings);
        let cells = |&row: &usize| {
            let cells = (0..layout.headings.len()).map(|column| sheet.cell(row, column).to_owned());
            std::iter::once(format!("line {}", sheet.line(row))).chain(cells).collect()
        };
        self.preview.first_rows = layout.rows.iter().take(6).map(cells).collect();
        self.assemble(&sheet, layout)
    }

    fn sheet(&mut self, bytes: &[u8]) -> Result<Sheet> {
        if bytes.starts_with(b"PK\x03\x04") {
            return self.workbook(bytes);
        }
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            bail!("this is an old or encrypted Excel file; save it as xlsx or CSV");
        }
        let text = decode::decode(bytes, self.options.encoding.as_deref(), &mut self.warnings)?;
        let start = text.trim_start();
        if ["<?xml", "<DataReport", "<!"].iter().any(|opening| start.starts_with(opening)) {
            self.thermoml(start)
        } else if touchstone::is_touchstone(self.name, &text) {
            self.touchstone(&text)
        } else {
            delimited::read(&text, self.options.delimiter)
        }
    }

    /// Picks a sheet or data set by name or number, and says so if the user has not chosen.
    fn choose_part(&mut self, what: &str, parts: Vec<String>, default: usize) -> Result<usize> {
        self.preview.parts = parts;
        let parts = &self.preview.parts;
        let numbered = || parts.iter().enumerate().map(|(index, name)| format!("{} {}", index + 1, quoted(name)));
        let chosen = match &self.options.sheet {
            _ if parts.is_empty() => bail!("the file has no {what}"),
            Some(wanted) => {
                let by_number = wanted.parse::<usize>().ok().filter(|n| (1..=parts.len()).contains(n)).map(|n| n - 1);
                let by_name = parts.iter().position(|name| name.eq_ignore_ascii_case(wanted));
                by_name.or(by_number).ok_or_else(|| Error::input(unknown_name(what, wanted, parts)))?
            }
            None => default,
        };
        if self.options.sheet.is_none() && parts.len() > 1 {
            let choices = listed(numbered());
            self.warnings.push(format!("{what} {} was read; --sheet chooses among {choices}", chosen + 1));
        }
        self.preview.chosen_part = chosen;
        Ok(chosen)
    }
}

#[cfg(test)]
mod tests;
