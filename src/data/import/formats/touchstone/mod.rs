//! Touchstone, the format of network analysers, in versions 1 and 2 of the IBIS Open Forum's specification.
//!
//! `!` starts a comment. The first line with `#` gives the frequency unit, the kind of parameter, the form of its
//! pairs and the reference resistance, in any order and any case; what it leaves out is GHz, S, MA and 50 Ω.
//! Version 2 adds keywords in square brackets.

mod preamble;

use self::preamble::{MOST_PORTS, Matrix, Options, Preamble, Statement, keyword, number};
use super::delimited::lines;
use crate::data::import::Sheet;
use crate::data::import::account::{Account, Reason};
use crate::data::import::parts::{Container, Part, PartKind, Parts};
use crate::data::import::table::labels::{self, Wording};
use crate::data::{columns, limits};
use crate::error::{Error, Result, bail, counted, quoted};
use crate::units::{Quantity, format};

/// Each line's number, and what stands before any comment, where that is not blank.
fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let code = lines(text).map(|line| line.split('!').next().unwrap_or_default().trim().trim_matches('\u{1a}'));
    (1..).zip(code).filter(|(_, code)| !code.is_empty())
}

/// The n of a name that ends in `.snp`.
fn ports_in(name: &str) -> Option<usize> {
    name.rsplit_once('.')?.1.to_ascii_lowercase().strip_prefix('s')?.strip_suffix('p')?.parse().ok()
}

pub fn is_touchstone(name: &str, text: &str) -> bool {
    let first = statements(text).next().map(|(_, code)| code).unwrap_or_default();
    let is_options =
        first.strip_prefix('#').is_some_and(|line| line.split_whitespace().count() > 1 && Options::parse(line).is_ok());
    ports_in(name).is_some() || is_options || first.to_ascii_lowercase().starts_with("[version]")
}

/// The numbers of a file. Each of its parameters is a part.
pub struct Network {
    options: Options,
    /// Each parameter's name, and the place of its pair.
    parameters: Vec<(String, usize)>,
    /// For each frequency: its line, and its numbers.
    lines: Vec<usize>,
    numbers: Vec<f64>,
    width: usize,
    comments: Vec<String>,
}

impl Network {
    pub fn read(name: &str, text: &str, account: &mut Account) -> Result<Self> {
        let mut statements = statements(text).peekable();
        let mut preamble = Preamble::read(&mut statements)?;
        let Some(options) = preamble.options.take() else {
            bail!("a Touchstone file needs an option line, such as \"# GHz S RI R 50\", before its data")
        };
        let by_width =
            statements.peek().map_or(1, |(_, code)| if code.split_whitespace().count() == 3 { 1 } else { 2 });
        let ports = match preamble.ports {
            None if preamble.is_version_2 => bail!("a file of Touchstone version 2 needs [Number of Ports]"),
            stated => stated.or(ports_in(name)).unwrap_or(by_width),
        };
        if !(1..=MOST_PORTS).contains(&ports) {
            bail!("it has {ports} ports, and files of 1 to {MOST_PORTS} are read");
        }
        if ![0, ports].contains(&preamble.mixed_modes.len()) {
            bail!("[Mixed-Mode Order] must have one entry for each of the {ports} ports");
        }
        let entries = preamble.entries(ports)?;
        let name = |[row, column]: [usize; 2]| match &preamble.mixed_modes[..] {
            [] if ports < 10 => format!("{}{}{}", options.parameter, row + 1, column + 1),
            [] => format!("{}{}_{}", options.parameter, row + 1, column + 1),
            modes => format!("{} {} {}", options.parameter, modes[row], modes[column]),
        };
        let mut parameters: Vec<(String, usize)> = entries.iter().map(|entry| name(*entry)).zip(0..).collect();
        // Half a matrix is symmetric.
        let mirrored =
            entries.iter().zip(0..).filter(|([row, column], _)| preamble.matrix != Matrix::Full && row != column);
        parameters.extend(mirrored.map(|([row, column], place)| (name([*column, *row]), place)));

        let (width, comments) = (1 + 2 * entries.len(), comments(text, account));
        let mut network = Self { options, parameters, lines: Vec::new(), numbers: Vec::new(), width, comments };
        network.read_numbers(statements, preamble.is_version_2 || ports > 2, account)?;
        match preamble.frequencies {
            Some(stated) if stated != network.lines.len() => {
                bail!("[Number of Frequencies] is {stated}, but there are {}; it may be cut short", network.lines.len())
            }
            _ => Ok(network),
        }
    }

    /// `may_wrap` says whether a frequency's numbers may take several lines.
    fn read_numbers<'a>(
        &mut self,
        mut statements: impl Iterator<Item = Statement<'a>>,
        may_wrap: bool,
        account: &mut Account,
    ) -> Result<()> {
        let mut last = f64::NEG_INFINITY;
        while let Some((line, code)) = statements.find(|(_, code)| !code.starts_with('#')) {
            let noise = || format!("the noise data from line {line} on were left out");
            if let Some((name, _)) = keyword(code) {
                match (name.as_str(), statements.next()) {
                    ("noise data", _) => account.warn(noise()),
                    ("end", Some((line, _))) => account.warn(format!("line {line}: what follows [End] was left out")),
                    ("end", None) => {}
                    _ => bail!("line {line}: {} stands among the numbers", quoted(code)),
                }
                break;
            }
            // Analysers write a magnitude of zero as −inf dB.
            let silence = |word: &str| word.eq_ignore_ascii_case("-inf").then_some(f64::NEG_INFINITY);
            let read = |word| number(word).or_else(|| silence(word)).ok_or(word);
            let numbers = code.split_whitespace().take(limits::CELLS).map(read).collect::<Result<Vec<f64>, &str>>();
            let numbers =
                numbers.map_err(|word| Error::input(format!("line {line}: {} is not a number", quoted(word))))?;
            // In version 1 the noise data of two ports have five numbers to a line, and begin by stepping back in frequency.
            if !may_wrap && self.width == 9 && numbers.len() == 5 && numbers[0] <= last {
                account.warn(noise());
                break;
            }
            let begun = self.numbers.len() % self.width;
            if begun + numbers.len() > self.width || (!may_wrap && numbers.len() < self.width) {
                let (found, width) = (counted(begun + numbers.len(), "number"), self.width);
                bail!("line {line}: it has {found} for one frequency, but this file needs {width}");
            }
            if begun == 0 {
                if numbers[0] <= last {
                    bail!("line {line}: the frequencies of a Touchstone file must rise");
                }
                last = numbers[0];
                self.lines.push(line);
            }
            self.numbers.extend(numbers);
            if self.lines.len() > limits::ROWS || self.numbers.len() > limits::CELLS {
                bail!("it has more than {} rows or {} cells", limits::ROWS, limits::CELLS);
            }
        }
        match self.lines.last().filter(|_| !self.numbers.len().is_multiple_of(self.width)) {
            Some(line) => bail!("line {line}: the numbers of the last frequency are cut short"),
            None => Ok(()),
        }
    }
}

/// The comments that have lines of their own. They are only notes, whatever they look like.
fn comments(text: &str, account: &mut Account) -> Vec<String> {
    let mut notes = Vec::new();
    for (line, comment) in
        (1..).zip(lines(text)).filter_map(|(line, text)| Some((line, text.trim().strip_prefix('!')?.trim())))
    {
        account.pass_over(Reason::Text, line, "");
        if notes.len() >= 1000 || comment.is_empty() {
            continue;
        }
        notes.push(comment.to_owned());
        for label in labels::in_text(comment, true).iter().filter(|label| label.wording == Wording::Stated) {
            let unit = Quantity::parse(&label.value).ok().and_then(|quantity| quantity.unit);
            let is_state =
                |spec: &columns::ColumnSpec| spec.is_state() && unit.as_ref().is_some_and(|unit| spec.suits(unit));
            if label.meaning().is_some_and(is_state) {
                account.note(format!(
                    "line {line}: a Touchstone comment is only a comment; --constant {} makes a column of it",
                    quoted(&label.text())
                ));
            }
        }
    }
    notes
}

impl Container for Network {
    fn parts(&self) -> Parts {
        let part = |(name, _): &(String, usize)| Part { name: name.clone(), ..Part::default() };
        Parts { kind: PartKind::Parameter, all: self.parameters.iter().map(part).collect() }
    }

    /// The transmission from the first port to the second.
    fn usual(&mut self) -> usize {
        self.parameters.iter().position(|(name, _)| ["21", "2_1"].contains(&&name[1..])).unwrap_or(0)
    }

    /// One parameter, as the columns f, re and im.
    fn sheet(&mut self, index: usize, _: &mut Account) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        sheet.notes.clone_from(&self.comments);
        sheet.push_row(
            self.lines.first().map_or(0, |first| first - 1),
            [&format!("f ({})", self.options.unit), "re", "im"],
        )?;
        let pair = 1 + 2 * self.parameters[index].1;
        for (&line, numbers) in self.lines.iter().zip(self.numbers.chunks(self.width)) {
            let [re, im] = self.options.rectangular(numbers[pair], numbers[pair + 1]);
            if !re.hypot(im).is_finite() {
                bail!("line {line}: the magnitude is too large");
            }
            sheet.start_row(line)?;
            for (column, value) in [numbers[0], re, im].into_iter().enumerate() {
                sheet.put(column, &format::exact(value), true)?;
            }
        }
        Ok(sheet)
    }
}
