//! A number with an optional unit, as typed into a setting.

use super::{Dimension, Notation, Unit};
use crate::error::{Error, Result, bail, quoted};

#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub value: f64,
    /// A bare number is SI.
    pub unit: Option<Unit>,
}

impl Quantity {
    /// Reads `349.39 atm`, `1.818e-6 1/atm`, `300K` or `1.5`.
    pub fn parse(text: &str) -> Result<Self> {
        let Some((value, rest)) = Self::split(text, Notation::PLAIN) else {
            bail!("{} is not a number", quoted(text.trim()));
        };
        if rest.starts_with(',') {
            bail!("{} is not a number: write it with a decimal point", quoted(text.trim()));
        }
        if rest.starts_with('±') {
            bail!("in {}, the uncertainty must be a positive number with a decimal point", quoted(text.trim()));
        }
        let unit = if rest.is_empty() { None } else { Some(Unit::parse(rest)?) };
        Ok(Self { value, unit })
    }

    /// The standard uncertainty in `1.781327(35)` or `349.39 ± 0.02 atm`, in the same unit.
    pub fn uncertainty(text: &str) -> Option<Self> {
        let (quantity, text) = (Self::parse(text).ok()?, text.trim());
        let (_, unit) = Self::split(text, Notation::PLAIN)?;
        let value = Notation::PLAIN.parse(&text[..text.len() - unit.len()])?.sigma?;
        Some(Self { value, ..quantity }.difference())
    }

    /// The longest number that `text` starts with, and what follows it.
    pub fn split(text: &str, notation: Notation) -> Option<(f64, &str)> {
        let text = text.trim();
        let ends: Vec<usize> = text.char_indices().take(80).map(|(at, c)| at + c.len_utf8()).collect();
        ends.into_iter().rev().find_map(|end| Some((notation.parse(&text[..end])?.value, text[end..].trim())))
    }

    pub fn to_si(&self, wanted: Dimension, molar_mass: Option<f64>) -> Result<f64> {
        let si = match &self.unit {
            Some(unit) => unit.measuring(wanted, molar_mass)?.to_si(self.value),
            None => self.value,
        };
        Some(si).filter(|si| si.is_finite()).ok_or_else(|| Error::input("the value is too large"))
    }

    /// The same quantity taken as a difference, so that 0.1 °C is 0.1 K.
    pub fn difference(self) -> Self {
        Self { unit: self.unit.map(|unit| unit.difference()), ..self }
    }
}
