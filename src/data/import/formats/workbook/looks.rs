//! What a sheet shows that its values do not say.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use calamine::Dimensions;

use crate::units::Unit;

/// A cell's row and column, from 0.
pub type Position = (u32, u32);

#[derive(Default)]
pub struct Looks {
    pub formats: HashMap<Position, NumberFormat>,
    pub merges: Vec<Dimensions>,
    /// In order.
    pub hidden_rows: Vec<Range<u32>>,
    /// Formulas that have no saved value.
    pub unsaved: BTreeSet<Position>,
}

/// A number format that changes what a cell says.
#[derive(Clone, Debug, PartialEq)]
pub enum NumberFormat {
    /// The cell holds the fraction, and shows a hundred times that.
    Percent,
    /// A unit is shown after the number.
    Unit(String),
    /// The text around the number makes it a label, as in `T = 300 K`.
    Label { before: String, after: String },
    /// The cell shows another number than it holds, such as its thousands or its negative.
    Altered,
}

impl NumberFormat {
    /// From a format's code, of ECMA-376 part 1, §18.8.31. Its first section is the one for positive numbers.
    pub fn of_code(code: &str) -> Option<Self> {
        let (mut signs, mut letters) = (String::new(), code.chars());
        let (mut prefix, mut suffix) = (String::new(), String::new());
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => suffix.extend(letters.by_ref().take_while(|c| *c != '"')),
                '\\' => suffix.extend(letters.next()),
                '_' | '*' => drop(letters.next()),
                // A colour or a condition, or a unit that is written as a currency: [$bar-409].
                '[' => {
                    let inside: String = letters.by_ref().take_while(|c| *c != ']').collect();
                    suffix.extend(inside.strip_prefix('$').and_then(|text| text.split('-').next()));
                }
                '0' | '#' | '?' => {
                    let text = std::mem::take(&mut suffix);
                    if signs.is_empty() {
                        prefix = text;
                    }
                    signs.push('0');
                }
                '%' | ',' | '.' => signs.push(letter),
                _ => suffix.push(letter),
            }
        }
        match signs.as_str() {
            signs if signs.contains('%') => Some(Self::Percent),
            signs if signs.ends_with(',') || signs.contains(",.") => Some(Self::Altered),
            _ if prefix.trim().ends_with(['-', '−']) || code.contains("[<") || code.contains("[>") => {
                Some(Self::Altered)
            }
            _ => match suffix.split_once("General") {
                Some((before, after)) => Self::of_text(before, after),
                None => Self::of_text(&prefix, &suffix),
            },
        }
    }

    /// From the text that is shown before the number and after it.
    pub fn of_text(prefix: &str, suffix: &str) -> Option<Self> {
        if prefix.contains(['=', ':']) {
            return Some(Self::Label { before: prefix.to_owned(), after: suffix.to_owned() });
        }
        let is_word = suffix.trim().starts_with(|c: char| c.is_alphabetic() || "%°℃".contains(c));
        let unit = is_word.then(|| Unit::parse(suffix).ok()).flatten()?;
        Some(Self::Unit(unit.label().to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_bare_percent_sign_scales() {
        let unit = |label: &str| Some(NumberFormat::Unit(label.to_owned()));
        for (code, expected) in [
            ("0.00%", Some(NumberFormat::Percent)),
            ("[Red]0.0\\ %;-0.0%", Some(NumberFormat::Percent)),
            ("0.00\"%\"", unit("%")),
            ("0.00\\%", unit("%")),
            ("0.0\" bar\"", unit("bar")),
            ("General\" °C\"", unit("°C")),
            ("#,##0.0,", Some(NumberFormat::Altered)),
            ("\\-0.0", Some(NumberFormat::Altered)),
            ("\"T = \"0\" K\"", Some(NumberFormat::Label { before: "T = ".to_owned(), after: " K".to_owned() })),
            ("#,##0.00_)", None),
            ("0.00E+00", None),
            ("General", None),
            ("@", None),
        ] {
            assert_eq!(NumberFormat::of_code(code), expected, "{code}");
        }
    }
}
