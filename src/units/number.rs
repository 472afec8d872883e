//! Numbers as laboratories write them: `−1,5`, `1.0D-3`, `1.234(5)`, `1.234 ± 0.005`.

use serde::{Deserialize, Serialize};

use super::format;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub fn char(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// A finite number, with its standard uncertainty if one was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measured {
    pub value: f64,
    pub sigma: Option<f64>,
}

/// How a file writes its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    pub decimal: DecimalMark,
    /// Whether digits may be grouped in threes, by a space, an apostrophe or the other mark.
    pub grouped: bool,
}

impl Notation {
    pub const PLAIN: Self = Self { decimal: DecimalMark::Point, grouped: false };

    pub fn parse(self, text: &str) -> Option<Measured> {
        let text = text.trim();
        let digit_first = text.trim_start_matches(['+', '-', '−', '–', '.', ',', '(']);
        if !digit_first.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        if let Some(value) = self.bare(text) {
            return Some(Measured { value, sigma: None });
        }
        let (value, sigma) = self.plus_minus(text).or_else(|| self.concise(text))?;
        (sigma >= 0.0).then_some(Measured { value, sigma: Some(sigma) })
    }

    /// `1.234 ± 0.005`, or `(1.234 ± 0.005)e-3`.
    fn plus_minus(self, text: &str) -> Option<(f64, f64)> {
        let bracketed = text.strip_prefix('(').and_then(|inner| inner.split_once(')'));
        let (pair, exponent) = bracketed.unwrap_or((text, ""));
        let (value, sigma) = ["±", "+/-", "+-"].iter().find_map(|sign| pair.split_once(sign))?;
        let read = |part: &str| self.bare(&format!("{}{}", part.trim(), exponent.trim()));
        read(value).zip(read(sigma))
    }

    /// `1.234(5)e-3`: the bracket counts in the last digit, unless it has a decimal mark itself.
    fn concise(self, text: &str) -> Option<(f64, f64)> {
        let (mantissa, rest) = text.split_once('(')?;
        let (digits, exponent) = rest.split_once(')')?;
        let (mantissa, exponent) = (mantissa.trim_end(), exponent.trim());
        if exponent.starts_with(|c: char| c.is_ascii_digit()) || mantissa.contains(char::is_alphabetic) {
            return None;
        }
        let value = self.bare(&format!("{mantissa}{exponent}"))?;
        let decimals = match mantissa.split_once(self.decimal.char()) {
            Some((_, fraction)) if !digits.contains(self.decimal.char()) => fraction.len(),
            _ => 0,
        };
        let sigma = self.bare(&format!("{digits}{exponent}"))? / 10f64.powi(decimals.try_into().ok()?);
        Some((value, format::tidy(sigma)))
    }

    fn bare(self, text: &str) -> Option<f64> {
        let finite = |text: &str| text.parse::<f64>().ok().filter(|value| value.is_finite());
        if self.decimal == DecimalMark::Point
            && let Some(value) = finite(text)
        {
            return Some(value);
        }
        let (mantissa, exponent) = split_exponent(text)?;
        let mantissa = mantissa.trim_end().replace(['−', '–'], "-");
        let (whole, fraction) = mantissa.split_once(self.decimal.char()).unwrap_or((&mantissa, ""));
        let is_separator = |c: char| c == self.decimal.other().char() || matches!(c, '\'' | '’') || c.is_whitespace();
        if whole.contains(is_separator) && !(self.grouped && in_threes(whole, is_separator)) {
            return None;
        }
        finite(&format!("{}.{fraction}e{exponent}", whole.replace(is_separator, "")))
    }
}

/// Splits off `e-3`, `D-3`, `×10^-3` or `×10⁻³`.
fn split_exponent(text: &str) -> Option<(&str, i32)> {
    let Some((at, mark)) = text.char_indices().find(|(_, c)| "eEdD×xX*·".contains(*c)) else {
        return Some((text, 0));
    };
    let mut exponent = &text[at + mark.len_utf8()..];
    if !"eEdD".contains(mark) {
        let power = exponent.trim_start().strip_prefix("10")?;
        let is_raised = power.starts_with(|c| format::lowered(c).is_some());
        exponent = if is_raised { power } else { power.strip_prefix('^')? };
    }
    let plain: String = exponent.chars().map(|c| format::lowered(c).unwrap_or(c)).collect();
    Some((&text[..at], plain.replace(['−', '–'], "-").parse().ok()?))
}

fn in_threes(whole: &str, is_separator: impl Fn(char) -> bool) -> bool {
    let mut groups = whole.trim_start_matches(['+', '-']).split(is_separator);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3)
}
