//! Touchstone version 1, the format of network analysers, for one or two ports.
//!
//! `!` starts a comment. The first line with `#` gives the frequency unit, the kind of parameter, the form of its
//! pairs and the reference resistance, in any order and any case; what it leaves out is GHz, S, MA and 50 Ω.

use super::delimited::lines;
use super::{Reader, Sheet};
use crate::error::{Error, Result, bail, quoted};
use crate::units::format;

#[derive(Clone, Copy)]
enum Form {
    RealImaginary,
    MagnitudeAngle,
    DecibelAngle,
}

struct Options {
    unit: &'static str,
    parameter: char,
    form: Form,
}

impl Options {
    /// From what follows the `#`. The error is the word that is not known.
    fn parse(line: &str) -> Result<Self, &str> {
        let mut options = Self { unit: "GHz", parameter: 'S', form: Form::MagnitudeAngle };
        let mut words = line.split_whitespace();
        while let Some(word) = words.next() {
            match word.to_ascii_uppercase().as_str() {
                "RI" => options.form = Form::RealImaginary,
                "MA" => options.form = Form::MagnitudeAngle,
                "DB" => options.form = Form::DecibelAngle,
                "R" if words.next().and_then(number).is_some() => {}
                kind @ ("S" | "Y" | "Z" | "H" | "G") => options.parameter = kind.chars().next().unwrap_or('S'),
                _ => {
                    options.unit = ["Hz", "kHz", "MHz", "GHz"]
                        .into_iter()
                        .find(|unit| unit.eq_ignore_ascii_case(word))
                        .ok_or(word)?
                }
            }
        }
        Ok(options)
    }

    /// The real and imaginary parts. Angles are in degrees, and decibels are 20 log₁₀ of the magnitude.
    fn rectangular(&self, first: f64, second: f64) -> [f64; 2] {
        let magnitude = match self.form {
            Form::RealImaginary => return [first, second],
            Form::MagnitudeAngle => first,
            Form::DecibelAngle => 10f64.powf(first / 20.0),
        };
        [magnitude * second.to_radians().cos(), magnitude * second.to_radians().sin()]
    }
}

fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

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

impl Reader<'_> {
    /// One of the file's parameters, as the columns f, re and im.
    pub(super) fn touchstone(&mut self, text: &str) -> Result<Sheet> {
        if let Some((line, keyword)) = statements(text).find(|(_, code)| code.starts_with('[')) {
            bail!("line {line}: {} belongs to Touchstone version 2; save the sweep as version 1", quoted(keyword));
        }
        let Some((option_line, written)) =
            statements(text).next().and_then(|(line, code)| Some((line, code.strip_prefix('#')?)))
        else {
            bail!("a Touchstone file needs an option line, such as \"# GHz S RI R 50\", before its data")
        };
        let options = Options::parse(written)
            .map_err(|word| Error::input(format!("line {option_line}: {} is not a Touchstone option", quoted(word))))?;
        // Option lines after the first are ignored.
        let rows = || statements(text).filter(|(_, code)| !code.starts_with('#'));
        let by_width = rows().next().map(|(_, code)| if code.split_whitespace().count() == 3 { 1 } else { 2 });
        // Two ports are the one case whose order is by column.
        let order: &[&str] = match ports_in(self.name).or(by_width) {
            Some(1) | None => &["11"],
            Some(2) => &["11", "21", "12", "22"],
            Some(ports) => bail!("it has {ports} ports, and only files of one or two are read"),
        };
        let names = order.iter().map(|indices| format!("{}{indices}", options.parameter)).collect();
        let chosen = self.choose_part("parameter", names, usize::from(order.len() > 1))?;

        let mut sheet = Sheet::default();
        // A comment of the form `! P = 100 kPa` labels the sweep, as in any text file.
        let heading_line = rows().next().map_or(option_line, |(line, _)| line - 1);
        let is_label = |text: &str| {
            text.trim_start().starts_with('!') && text.trim_matches(['!', ' ']).split(['=', ' ']).next() != Some("R")
        };
        for (line, comment) in (1..=heading_line).zip(lines(text)).filter(|(_, text)| is_label(text)) {
            sheet.push_row(line, [comment])?;
        }
        sheet.push_row(heading_line, [&format!("f ({})", options.unit), "re", "im"])?;
        let mut last = f64::NEG_INFINITY;
        for (line, code) in rows() {
            // Analysers write a magnitude of zero as −inf dB.
            let silence = |word: &str| word.eq_ignore_ascii_case("-inf").then_some(f64::NEG_INFINITY);
            let numbers = code
                .split_whitespace()
                .map(|word| number(word).or_else(|| silence(word)).ok_or(word))
                .collect::<Result<Vec<f64>, &str>>();
            let numbers =
                numbers.map_err(|word| Error::input(format!("line {line}: {} is not a number", quoted(word))))?;
            // Two-port noise data follow, five numbers to a line, and begin by stepping back in frequency.
            if order.len() > 1 && numbers.len() == 5 && numbers[0] <= last {
                self.warnings.push(format!("the noise data from line {line} on were left out"));
                break;
            }
            if numbers.len() != 1 + 2 * order.len() {
                bail!(
                    "line {line}: it has {} numbers, but a line of this file needs {}",
                    numbers.len(),
                    1 + 2 * order.len()
                );
            }
            if numbers[0] <= last {
                bail!("line {line}: the frequencies of a Touchstone file must rise");
            }
            last = numbers[0];
            let [re, im] = options.rectangular(numbers[1 + 2 * chosen], numbers[2 + 2 * chosen]);
            if !re.hypot(im).is_finite() {
                bail!("line {line}: the magnitude is too large");
            }
            sheet.start_row(line)?;
            [last, re, im]
                .into_iter()
                .enumerate()
                .try_for_each(|(column, value)| sheet.put(column, &format::exact(value), true))?;
        }
        Ok(sheet)
    }
}
