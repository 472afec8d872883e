//! A unit: converting with it, combining it, and printing it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::grammar::{Factor, evaluate, plain_spelling};
use super::{Dimension, format, symbols};
use crate::error::{Error, Result, bail, quoted};

/// A unit under the user's own spelling: SI value = (value + zero) × scale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Unit {
    label: String,
    scale: f64,
    zero: f64,
    dimension: Dimension,
}

impl Unit {
    pub fn si(dimension: Dimension) -> Self {
        Self { label: dimension.si_label(), scale: 1.0, zero: 0.0, dimension }
    }

    /// The unit of a pure number.
    pub fn one() -> Self {
        Self::si(Dimension::NONE)
    }

    fn scaled(label: &str, scale: f64, dimension: Dimension) -> Self {
        Self { label: label.to_owned(), scale, zero: 0.0, dimension }
    }

    pub fn percent() -> Self {
        Self::scaled("%", 1e-2, Dimension::NONE)
    }

    pub fn ppm() -> Self {
        Self::scaled("ppm", 1e-6, Dimension::NONE)
    }

    pub fn millikelvin() -> Self {
        Self::scaled("mK", 1e-3, Dimension::TEMPERATURE)
    }

    pub fn nanosecond() -> Self {
        Self::scaled("ns", 1e-9, Dimension::TIME)
    }

    pub fn millimole() -> Self {
        Self::scaled("mmol", 1e-3, Dimension::AMOUNT)
    }

    pub fn millimetre() -> Self {
        Self::scaled("mm", 1e-3, Dimension::LENGTH)
    }

    pub fn grams_per_mole() -> Self {
        Self::scaled("g/mol", 1e-3, Dimension::MOLAR_MASS)
    }

    pub fn cubic_centimetres_per_mole() -> Self {
        Self::scaled("cm3/mol", 1e-6, Dimension::MOLAR_VOLUME)
    }

    /// Reads `kPa`, `cm³ mol⁻¹`, `1/(atm K)` or `10^5 Pa`. All that follows a slash divides,
    /// so `J/mol*K` is J/(mol K), as in the NIST WebBook.
    pub fn parse(text: &str) -> Result<Self> {
        let label = text.trim();
        if matches!(label, "" | "-" | "–" | "—") {
            return Ok(Self::one());
        }
        let plain = plain_spelling(label);
        let Some(Factor { scale, dimension, zero }) = (label.len() <= 64).then(|| evaluate(&plain)).flatten() else {
            bail!("{}", Self::why_unknown(label))
        };
        let label = symbols::find(&plain).map_or(label, |symbol| symbol.spelling(label));
        Ok(Self { label: label.to_owned(), scale: format::tidy(scale), zero, dimension })
    }

    /// The message for a text that is no unit, with the right case where that is all that is wrong.
    pub fn why_unknown(text: &str) -> String {
        let respelt = with_known_case(text);
        let is_case = text.len() <= 64 && evaluate(&respelt).is_some();
        let words = || text.split(|c: char| !c.is_alphabetic()).filter(|word| symbols::find(word).is_none());
        let advice = match is_case {
            // A normal cubic metre is no slip for a nanometre.
            true if words().any(|word| word.starts_with('N')) => String::new(),
            true if words().any(|word| symbols::in_any_case(word).count() > 1) => {
                " (the case of a prefix matters: m is milli, and M mega)".to_owned()
            }
            true => format!(" (the case of a prefix matters, as in {respelt})"),
            false => String::new(),
        };
        format!("{} is not a known unit{advice}", quoted(text))
    }

    pub fn label(&self) -> &str {
        &self.label
    }

    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    pub fn is_one(&self) -> bool {
        self.dimension == Dimension::NONE && self.scale == 1.0
    }

    pub fn to_si(&self, value: f64) -> f64 {
        (value + self.zero) * self.scale
    }

    /// An SI value as a number of this unit.
    pub fn express(&self, si: f64) -> f64 {
        si / self.scale - self.zero
    }

    /// The same unit for differences and uncertainties, which have no offset.
    pub fn difference(&self) -> Self {
        Self { zero: 0.0, ..self.clone() }
    }

    /// This unit as a measure of `wanted`, converting between mass and moles if need be.
    pub fn measuring(&self, wanted: Dimension, molar_mass: Option<f64>) -> Result<Self> {
        let factor = match (self.dimension.molar_mass_power_to(wanted), molar_mass) {
            (Some(0), _) => 1.0,
            (Some(power), Some(molar_mass)) => molar_mass.powi(power),
            (Some(_), None) => bail!(
                "converting {} to {} needs a molar mass: set fluid to a known name, or set M",
                self.label,
                wanted.si_label()
            ),
            (None, _) if wanted == Dimension::NONE => bail!("a pure number is needed, not {}", self.label),
            (None, _) => bail!("{} cannot be converted to {}", self.label, wanted.si_label()),
        };
        Ok(Self { scale: self.scale * factor, dimension: wanted, ..self.clone() })
    }

    /// A power of this unit, spelt the usual way where it is a simple ratio: `cm6/mol2`.
    pub fn pow(&self, n: i32) -> Self {
        if n == 0 {
            return Self::one();
        }
        let raise = |side: &str| {
            let name = side.trim_end_matches(|c: char| c.is_ascii_digit());
            let power = side[name.len()..].parse().unwrap_or(1) * n.abs();
            symbols::find(name).map(|_| if power == 1 { name.to_owned() } else { format!("{name}{power}") })
        };
        let plain = plain_spelling(&self.label).replace('^', "");
        let sides: Option<Vec<String>> = plain.split('/').map(raise).collect();
        let label = match sides.as_deref() {
            _ if n == 1 || self.is_one() => self.label.clone(),
            Some([above]) if n > 0 => above.clone(),
            Some([below]) => format!("1/{below}"),
            Some([above, below]) if n > 0 => format!("{above}/{below}"),
            Some([below, above]) => format!("{above}/{below}"),
            _ => format!("({})^{n}", self.label),
        };
        Self { label, scale: self.scale.powi(n), zero: 0.0, dimension: self.dimension.pow(n) }
    }

    /// This unit times a power of a simple one: `K2 cm3/mol`, or `cm3/(mol Pa)`.
    pub fn times(&self, other: &Self, power: i32) -> Self {
        let factor = other.pow(power);
        let label = match power {
            0 => return self.clone(),
            1.. => format!("{} {}", factor.label, self.label),
            _ => match (self.label.split_once('/'), other.pow(-power).label) {
                (Some((above, below)), divisor) => format!("{above}/({} {divisor})", below.trim_matches(['(', ')'])),
                (None, divisor) => format!("{}/{divisor}", self.label),
            },
        };
        Self { label, scale: self.scale * factor.scale, zero: 0.0, dimension: self.dimension.times(factor.dimension) }
    }

    /// `name (unit)` in the unit's own spelling, for files.
    pub fn heading(&self, name: &str) -> String {
        if self.is_one() { name.to_owned() } else { format!("{name} ({})", self.label) }
    }

    /// `symbol (unit)` with raised exponents, for the eye.
    pub fn caption(&self, symbol: &str) -> String {
        if self.is_one() { symbol.to_owned() } else { format!("{symbol} ({self})") }
    }

    /// `number unit`, for sentences.
    pub fn after(&self, number: impl fmt::Display) -> String {
        if self.is_one() { number.to_string() } else { format!("{number} {self}") }
    }

    /// An SI value in this unit, to `digits` significant digits.
    pub fn show(&self, si: f64, digits: usize) -> String {
        self.after(format::significant(self.express(si), digits))
    }
}

/// The label with its exponents raised, `cm³/mol`, and nothing for a pure number.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_one() {
            return Ok(());
        }
        let mut text = String::new();
        let (mut in_number, mut raising) = (false, false);
        for c in self.label.chars() {
            match c {
                '^' => raising = true,
                '0'..='9' | '-' if raising => text.push(format::superscript(c)),
                _ => {
                    in_number = c.is_ascii_digit() || (in_number && matches!(c, 'e' | 'E' | '.' | '-'));
                    raising = !in_number && (c.is_alphabetic() || c == ')');
                    text.push(c);
                }
            }
        }
        f.pad(&text)
    }
}

/// A plain spelling, with each unknown word replaced by the first symbol that differs from it only in case.
fn with_known_case(text: &str) -> String {
    let letters: Vec<char> = plain_spelling(text).chars().collect();
    let respelt = |letters: &[char]| {
        let word = String::from_iter(letters);
        let known = symbols::in_any_case(&word).next().filter(|_| symbols::find(&word).is_none());
        known.map_or(word.clone(), String::from)
    };
    letters.chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic()).map(respelt).collect()
}

/// A project up to version 4 may hold a unit in any case, such as G/ML, or with a stray sign.
impl TryFrom<String> for Unit {
    type Error = Error;

    fn try_from(label: String) -> Result<Self> {
        Self::parse(&label).or_else(|error| {
            let respelt = with_known_case(&label.replace('Μ', "u"));
            let respelt = respelt.trim_end_matches(['*', ' ']);
            // A multiple of a degree had no zero.
            let as_difference = || respelt.replace("°F", "°R").replace("°C", "K").replace('C', "K");
            Self::parse(respelt).or_else(|_| Self::parse(&as_difference())).map_err(|_| error)
        })
    }
}

impl From<Unit> for String {
    fn from(unit: Unit) -> Self {
        unit.label
    }
}
