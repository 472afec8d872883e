//! What stands before a Touchstone file's numbers: the option line and, in version 2, the keywords.

use crate::error::{Error, Result, bail, quoted};

pub const MOST_PORTS: usize = 32;

#[derive(Clone, Copy)]
enum Form {
    RealImaginary,
    MagnitudeAngle,
    DecibelAngle,
}

pub struct Options {
    pub unit: &'static str,
    pub parameter: char,
    form: Form,
}

impl Options {
    /// From what follows the `#`. The error is the word that is not known.
    pub fn parse(line: &str) -> Result<Self, &str> {
        let mut options = Self { unit: "GHz", parameter: 'S', form: Form::MagnitudeAngle };
        let mut words = line.split_whitespace().peekable();
        while let Some(word) = words.next() {
            match word.to_ascii_uppercase().as_str() {
                "RI" => options.form = Form::RealImaginary,
                "MA" => options.form = Form::MagnitudeAngle,
                "DB" => options.form = Form::DecibelAngle,
                // Each port may have a resistance of its own.
                "R" if words.peek().copied().and_then(number).is_some() => {
                    while words.next_if(|word| number(word).is_some()).is_some() {}
                }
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
    pub fn rectangular(&self, first: f64, second: f64) -> [f64; 2] {
        let magnitude = match self.form {
            Form::RealImaginary => return [first, second],
            Form::MagnitudeAngle => first,
            Form::DecibelAngle => 10f64.powf(first / 20.0),
        };
        [magnitude * second.to_radians().cos(), magnitude * second.to_radians().sin()]
    }
}

pub fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Which entries of the matrix each frequency has.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Matrix {
    #[default]
    Full,
    Lower,
    Upper,
}

/// All that stands before the numbers.
#[derive(Default)]
pub struct Preamble {
    pub is_version_2: bool,
    pub options: Option<Options>,
    pub ports: Option<usize>,
    /// Whether two ports have 12 before 21.
    is_by_rows: Option<bool>,
    pub frequencies: Option<usize>,
    pub matrix: Matrix,
    /// Such as D1,2 and C1,2, in place of the ports' numbers.
    pub mixed_modes: Vec<String>,
}

pub type Statement<'a> = (usize, &'a str);

/// `[Number of Ports] 2` as `number of ports` and `2`.
pub fn keyword(code: &str) -> Option<(String, &str)> {
    let (name, value) = code.strip_prefix('[')?.split_once(']')?;
    Some((name.trim().to_ascii_lowercase().replace('_', " "), value.trim()))
}

impl Preamble {
    pub fn read<'a>(statements: &mut std::iter::Peekable<impl Iterator<Item = Statement<'a>>>) -> Result<Self> {
        let (mut own, mut last) = (Self::default(), String::new());
        // Only in version 2 does a keyword say where the numbers begin.
        while let Some((line, code)) = statements.next_if(|(_, code)| own.is_version_2 || code.starts_with(['#', '[']))
        {
            let fault = |cause: &str| Error::input(format!("line {line}: {} {cause}", quoted(code)));
            if last == "begin information" && keyword(code).is_none_or(|(name, _)| name != "end information") {
                continue;
            }
            if let Some(written) = code.strip_prefix('#') {
                // Option lines after the first are ignored.
                let unknown = |word| Error::input(format!("line {line}: {} is not a Touchstone option", quoted(word)));
                own.options = Some(own.options.map_or_else(|| Options::parse(written).map_err(unknown), Ok)?);
                continue;
            }
            let Some((name, value)) = keyword(code) else {
                // These two may run on.
                match last.as_str() {
                    "reference" => {}
                    "mixed-mode order" => {
                        own.mixed_modes.extend(code.split_whitespace().take(MOST_PORTS).map(String::from))
                    }
                    _ => return Err(fault("stands before [Network Data]")),
                }
                continue;
            };
            let count =
                || value.parse().ok().filter(|count| *count > 0).ok_or_else(|| fault("needs a whole number above 0"));
            match (name.as_str(), value.to_ascii_lowercase().as_str()) {
                ("version", "2.0" | "2.1") => own.is_version_2 = true,
                ("version", _) => return Err(fault("is not known; versions 1, 2.0 and 2.1 are read")),
                _ if !own.is_version_2 => return Err(fault("needs [Version] 2.0 above it")),
                ("number of ports", _) => own.ports = Some(count()?),
                ("number of frequencies", _) => own.frequencies = Some(count()?),
                ("two-port data order", order @ ("12_21" | "21_12")) => own.is_by_rows = Some(order == "12_21"),
                ("matrix format", "full") => own.matrix = Matrix::Full,
                ("matrix format", "lower") => own.matrix = Matrix::Lower,
                ("matrix format", "upper") => own.matrix = Matrix::Upper,
                ("mixed-mode order", _) => own.mixed_modes = value.split_whitespace().map(String::from).collect(),
                ("reference" | "number of noise frequencies" | "begin information" | "end information", _) => {}
                ("network data", "") => return Ok(own),
                _ => return Err(fault("is not a Touchstone keyword that is known here")),
            }
            last = name;
        }
        if own.is_version_2 {
            bail!("a file of Touchstone version 2 needs [Network Data] before its numbers");
        }
        Ok(own)
    }

    /// The row and the column of each pair of numbers.
    pub fn entries(&self, ports: usize) -> Result<Vec<[usize; 2]>> {
        let is_written = |[row, column]: &[usize; 2]| match self.matrix {
            Matrix::Full => true,
            Matrix::Lower => column <= row,
            Matrix::Upper => column >= row,
        };
        let by_rows = (0..ports).flat_map(|row| (0..ports).map(move |column| [row, column]));
        let mut entries: Vec<[usize; 2]> = by_rows.filter(is_written).collect();
        // Two ports are the one case whose order may be by column.
        match self.is_by_rows {
            _ if entries.len() != 4 => {}
            None if self.is_version_2 => bail!("two ports need [Two-Port Data Order], to tell 21 from 12"),
            None | Some(false) => entries.swap(1, 2),
            Some(true) => {}
        }
        Ok(entries)
    }
}
