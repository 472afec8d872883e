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
    /// The cell shows thousands or millions.
    Scaled,
}

impl NumberFormat {
    /// From a format's code, of ECMA-376 part 1, §18.8.31. Its first section is the one for positive numbers.
    pub fn of_code(code: &str) -> Option<Self> {
        let (mut signs, mut suffix, mut letters) = (String::new(), String::new(), code.chars());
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
                    signs.push('0');
                    suffix.clear();
                }
                '%' | ',' | '.' => signs.push(letter),
                _ => suffix.push(letter),
            }
        }
        match signs.as_str() {
            signs if signs.contains('%') => Some(Self::Percent),
            signs if signs.ends_with(',') || signs.contains(",.") => Some(Self::Scaled),
            _ => Self::of_suffix(suffix.trim_start_matches("General")),
        }
    }

    pub fn of_suffix(suffix: &str) -> Option<Self> {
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
            ("#,##0.0,", Some(NumberFormat::Scaled)),
            ("#,##0.00_)", None),
            ("0.00E+00", None),
            ("General", None),
            ("@", None),
        ] {
            assert_eq!(NumberFormat::of_code(code), expected, "{code}");
        }
    }
}
