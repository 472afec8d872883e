//! Delimited and space-aligned text.

use std::ops::Range;

use crate::data::import::table::decimal::looks_numeric;
use crate::data::import::table::words::{comment_text, is_ditto, stands_for_a_number};
use crate::data::import::{Delimiter, Sheet};
use crate::data::limits;
use crate::error::{Error, Result, bail};

pub fn read(text: &str, delimiter: Option<Delimiter>) -> Result<Sheet> {
    let delimiter = delimiter.unwrap_or_else(|| detect(text));
    let mut sheet = Sheet::default();
    sheet.delimiter = Some(delimiter);
    let mut splitter = Splitter::new(delimiter);
    let mut lines = lines(text).enumerate();
    let mut ruler = Ruler::default();
    while let Some((index, line)) = lines.next() {
        // Excel's own hint at the delimiter.
        if index == 0 && line.len() == 5 && line.starts_with("sep=") {
            continue;
        }
        sheet.start_row(index + 1)?;
        if comment_text(line).is_some() {
            sheet.mark(line);
            // A comment may be longer than any row.
            splitter.split(
                line,
                |column, cell| if column < limits::COLUMNS { sheet.put(column, cell, false) } else { Ok(()) },
            )?;
            continue;
        }
        if let Some(cells) = (delimiter == Delimiter::Space).then(|| ruler.place(line)).flatten() {
            sheet.set_placed();
            cells.into_iter().try_for_each(|(column, cell)| sheet.put(column, cell, false))?;
            continue;
        }
        let mut record = std::borrow::Cow::Borrowed(line);
        // A quoted cell may run over a few lines.
        for joined in 0.. {
            if !splitter.ends_inside_quotes(&record) {
                break;
            }
            match lines.next() {
                Some((_, next)) if joined < 20 => record = format!("{record} {next}").into(),
                _ => bail!("line {}: a quotation mark is never closed", index + 1),
            }
        }
        splitter.split(&record, |column, cell| sheet.put(column, cell, false))?;
    }
    Ok(sheet)
}

/// The columns of aligned text, as its last full row has them.
#[derive(Default)]
struct Ruler {
    columns: Vec<Range<usize>>,
}

impl Ruler {
    /// The column of each cell of a short row of numbers, if each is flush with one.
    fn place<'a>(&mut self, line: &'a str) -> Option<Vec<(usize, &'a str)>> {
        let mut end = 0;
        let span = |word: &str| {
            let start = end + line[end..].find(word).unwrap_or(0);
            end = start + word.len();
            start..end
        };
        let spans: Vec<Range<usize>> = line.split_whitespace().map(span).collect();
        if spans.is_empty()
            || !spans.iter().map(|span| &line[span.clone()]).all(|word| stands_for_a_number(word) || is_ditto(word))
        {
            return None;
        }
        if spans.len() >= self.columns.len() {
            self.columns = spans;
            return None;
        }
        let column = |span: &Range<usize>| {
            let mut touched =
                self.columns.iter().enumerate().filter(|(_, own)| own.start < span.end && span.start < own.end);
            let (column, own) = touched.next().filter(|_| touched.next().is_none())?;
            (own.start == span.start || own.end == span.end).then(|| (column, &line[span.clone()]))
        };
        let cells: Vec<_> = spans.iter().take(limits::COLUMNS).map(column).collect::<Option<_>>()?;
        // Single spaces align nothing, and a row that is only cut short is more likely damaged.
        let is_aligned =
            line.contains("  ") && !line.contains('\t') && cells.windows(2).all(|pair| pair[0].0 < pair[1].0);
        (is_aligned && (cells[cells.len() - 1].0 >= cells.len() || cells.len() > 1)).then_some(cells)
    }
}

/// Lines ended by LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// The delimiter that cuts the first lines most cleanly into numbers. A tie goes to the rarer mark.
fn detect(text: &str) -> Delimiter {
    // A row may have a label such as #5.
    let is_remark =
        |line: &str| comment_text(line).is_some() && !line.strip_prefix('#').is_some_and(stands_for_a_number);
    let rows = || lines(text).filter(|line| !line.trim().is_empty() && line.len() < 100_000 && !is_remark(line));
    // One column under one heading has no delimiter, and any commas in it are decimal.
    let is_one_heading = |line: &str| !line.contains([',', ';', '|', '\t']) && aligned_cells(line).len() == 1;
    if rows().next().is_some_and(|line| is_one_heading(line) && line.ends_with([')', ']']))
        && rows().skip(1).take(200).all(|row| looks_numeric(row, false))
    {
        return Delimiter::Tab;
    }
    let sample: Vec<&str> = rows().filter(|line| line.contains(|c: char| c.is_ascii_digit())).take(200).collect();
    let score = |delimiter: Delimiter| -> f64 {
        let mut splitter = Splitter::new(delimiter);
        let line_score = |line: &&str| {
            let (mut filled, mut numeric, mut torn) = (0.0, 0.0, false);
            let outcome = splitter.split(line, |_, cell| {
                let cell = cell.trim();
                // Cut at its commas, "70,5 684,8" would show a grouped 5 684.
                let is_number = looks_numeric(cell, delimiter != Delimiter::Comma || !cell.contains(' '));
                filled += f64::from(!cell.is_empty());
                numeric += f64::from(is_number);
                torn |= cell.contains([';', '\t']);
                Ok(())
            });
            if outcome.is_err() || filled < 2.0 || torn { 0.0 } else { numeric / filled }
        };
        sample.iter().map(line_score).sum()
    };
    let candidates = [Delimiter::Space, Delimiter::Comma, Delimiter::Bar, Delimiter::Semicolon, Delimiter::Tab];
    // Spaces also cut text cells and swallow empty ones, so they must win by a margin.
    let scores = candidates.map(|mark| (mark, score(mark) * if mark == Delimiter::Space { 0.8 } else { 1.0 }));
    scores.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(Delimiter::Tab, |(delimiter, _)| delimiter)
}

/// Cuts one record into cells.
struct Splitter {
    /// `None` for runs of spaces.
    mark: Option<u8>,
    parser: csv_core::Reader,
    unescaped: Vec<u8>,
}

impl Splitter {
    fn new(delimiter: Delimiter) -> Self {
        let mark = match delimiter {
            Delimiter::Tab => Some(b'\t'),
            Delimiter::Semicolon => Some(b';'),
            Delimiter::Bar => Some(b'|'),
            Delimiter::Comma => Some(b','),
            Delimiter::Space => None,
        };
        let parser = csv_core::ReaderBuilder::new().delimiter(mark.unwrap_or(b' ')).build();
        Self { mark, parser, unescaped: Vec::new() }
    }

    /// A quotation mark opens a cell only at the cell's start; elsewhere it means inches.
    fn ends_inside_quotes(&self, line: &str) -> bool {
        let (mut inside, mut may_open) = (false, true);
        for byte in line.bytes() {
            if byte == b'"' && (inside || may_open) {
                (inside, may_open) = (!inside, true);
            } else if !inside {
                may_open = Some(byte) == self.mark;
            }
        }
        inside && self.mark.is_some()
    }

    fn split(&mut self, line: &str, mut put: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
        if self.mark.is_none() {
            return aligned_cells(line).into_iter().enumerate().try_for_each(|(column, cell)| put(column, cell));
        }
        self.parser.reset();
        self.unescaped.resize(line.len() + 1, 0);
        let (mut rest, mut column, mut length) = (line.as_bytes(), 0, 0);
        loop {
            let (outcome, read, written) = self.parser.read_field(rest, &mut self.unescaped[length..]);
            (rest, length) = (&rest[read..], length + written);
            match outcome {
                csv_core::ReadFieldResult::InputEmpty => {}
                csv_core::ReadFieldResult::Field { .. } => {
                    put(column, unquoted(str::from_utf8(&self.unescaped[..length]).map_err(Error::input)?))?;
                    (column, length) = (column + 1, 0);
                }
                csv_core::ReadFieldResult::End | csv_core::ReadFieldResult::OutputFull => return Ok(()),
            }
        }
    }
}

/// Strips the quotation marks that a space after the delimiter hides from the CSV parser.
fn unquoted(cell: &str) -> &str {
    cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// Splits at spaces, but keeps `P (kPa)`, `p / bar`, `Pressure, kPa`, `1.2 ± 0.1` and quoted text whole.
pub fn aligned_cells(line: &str) -> Vec<&str> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let (mut depth, mut in_quotes, mut dangling) = (0, false, false);
    let only_units = line.trim_start().starts_with(['(', '[']);
    let mut end = 0;
    for piece in line.split_inclusive([' ', '\t']) {
        let (start, word) = (end, piece.trim_end_matches([' ', '\t']));
        end += piece.len();
        if word.is_empty() || spans.len() > limits::COLUMNS {
            continue;
        }
        let leans_back =
            word.starts_with(['/', '±']) || word.starts_with("+/-") || (word.starts_with(['(', '[']) && !only_units);
        match spans.last_mut() {
            Some(last) if depth > 0 || in_quotes || dangling || leans_back => last.end = start + word.len(),
            _ => spans.push(start..start + word.len()),
        }
        depth += word.matches(['(', '[']).count() as isize - word.matches([')', ']']).count() as isize;
        in_quotes ^= word.matches('"').count() % 2 == 1 && (in_quotes || !is_ditto(word));
        let ends_a_name = word.ends_with(',') && word.starts_with(char::is_alphabetic);
        dangling = word.ends_with(['/', '±']) || word.ends_with("+/-") || ends_a_name;
    }
    let cells: Vec<&str> = spans.into_iter().map(|span| unquoted(&line[span])).collect();
    if cells.iter().any(|cell| looks_numeric(cell, false)) {
        return cells;
    }
    // Headings of several words stand apart by two spaces or more.
    let wide: Vec<&str> =
        line.split("  ").flat_map(|part| part.split('\t')).map(str::trim).filter(|part| !part.is_empty()).collect();
    let is_one_heading =
        |part: &&str| !part.contains(' ') || (part.ends_with([')', ']']) && part.matches(['(', '[']).count() == 1);
    if (2..cells.len()).contains(&wide.len()) && wide.iter().all(is_one_heading) { wide } else { cells }
}
