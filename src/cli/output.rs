//! Writing to the terminal. Results go to standard output, and all else to standard error.

use std::fmt::Display;
use std::io::{self, Write};

use super::Outcome;
use crate::error::{Error, Result};

pub(super) fn print(text: &str) -> Result<Outcome> {
    print_with(|out| out.write_all(text.as_bytes()))
}

/// A reader that stops early, as `head` does, is no error.
pub(super) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Outcome> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::input(error).at("standard output")),
        _ => Ok(Outcome::Success),
    }
}

pub fn tell(text: impl Display) {
    writeln!(io::stderr(), "{}", printable(&text.to_string())).ok();
}

pub fn warn(text: impl Display) {
    tell(format_args!("warning: {text}"));
}

pub fn report_error(error: &Error) {
    tell(format_args!("error: {error}"));
}

/// A file's text must not drive the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Rows of cells in indented, aligned columns.
pub fn aligned<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<[String; N]> = rows.into_iter().collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}", width = width.min(60)));
        printable(cells.collect::<String>().trim_end()) + "\n"
    };
    rows.iter().map(line).collect()
}
