//! Writing to the terminal. Results go to standard output, and all else to standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc;
use std::time::Duration;

use super::Outcome;
use crate::data::{Remark, Weight};
use crate::engine::{Context, Fitted};
use crate::error::{Error, Result, printable};
use crate::fit::Progress;
use crate::report::{Report, Table};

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

/// A reader's remarks, down to the `lightest`.
pub fn tell_remarks(remarks: &[Remark], lightest: Weight) {
    for Remark { weight, text } in remarks.iter().filter(|remark| remark.weight <= lightest) {
        tell(format_args!("{}: {text}", if *weight == Weight::Warning { "warning" } else { "note" }));
    }
}

pub fn report_error(error: &Error) {
    tell(format_args!("error: {error}"));
}

/// Rows of cells in indented, aligned columns.
pub fn aligned<Row: AsRef<[String]>>(rows: impl IntoIterator<Item = Row>) -> String {
    let rows: Vec<Row> = rows.into_iter().collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.as_ref().get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
            .min(60)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, |row| row.as_ref().len())).map(width).collect();
    let line = |row: &Row| {
        let cells = row.as_ref().iter().zip(&widths).map(|(cell, &width)| format!("  {cell:width$}"));
        printable(cells.collect::<String>().trim_end()) + "\n"
    };
    rows.iter().map(line).collect()
}

/// A table for the eye, under its title.
pub fn aligned_table(table: &Table) -> String {
    let headings: Vec<String> = table.columns.iter().map(|column| column.unit.caption(&column.name)).collect();
    let rows = (0..table.rows()).map(|row| table.columns.iter().map(|column| column.text(row, Some(8))).collect());
    format!("{}\n{}", printable(&table.title), aligned(std::iter::once(headings).chain(rows)))
}

/// Runs a fit's studies, and shows a terminal how far they have come.
pub fn study(fitted: &Fitted, context: &Context) -> Report {
    let (progress, steps) = (Progress::default(), fitted.study_steps());
    let (finished, watched) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        if steps > 0 && io::stderr().is_terminal() {
            let progress = &progress;
            scope.spawn(move || {
                while watched.recv_timeout(Duration::from_millis(250)) == Err(mpsc::RecvTimeoutError::Timeout) {
                    write!(io::stderr(), "\r{} of {steps} refits", progress.done()).ok();
                }
                write!(io::stderr(), "\r{:40}\r", "").ok();
            });
        }
        let report = fitted.study(&context.for_job(&context.cancel, &progress)).unwrap_or_default();
        drop(finished);
        report
    })
}
