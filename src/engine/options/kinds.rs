//! The kinds of option. Each holds its default, and says what type it is read as.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use strum::{VariantArray, VariantNames};

use super::entry::{Entry, Measure};
use crate::error::{Error, Result, bail, quoted, unknown_name};
use crate::units::{Dimension, Unit, format};

/// What may be typed, for the faces.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Quantity(Measure),
    /// Quantities with commas or semicolons between them.
    List(Measure),
    Count {
        least: usize,
        most: usize,
        /// What it takes in place of a number.
        words: &'static [&'static str],
    },
    Flag,
    Choice(&'static [&'static str]),
    /// A unit in which to show results.
    Unit(Dimension),
    Text,
}

impl Kind {
    /// The same in words, with its unit.
    pub fn describe(self) -> String {
        match self {
            Self::Quantity(measure) => measure.dimension.si_label(),
            Self::List(measure) => format!("{}, …", measure.dimension.si_label()),
            Self::Count { least, most, words } => {
                words.iter().fold(format!("{least} to {most}"), |text, word| format!("{text}, {word}"))
            }
            Self::Flag => "true, false".to_owned(),
            Self::Choice(choices) => choices.join(", "),
            Self::Unit(dimension) => format!("a unit like {}", dimension.si_label()),
            Self::Text => "text".to_owned(),
        }
    }

    fn count(range: &RangeInclusive<usize>, words: &'static [&'static str]) -> Self {
        Self::Count { least: *range.start(), most: *range.end(), words }
    }
}

pub trait ValueType: Sync {
    type Value;

    fn kind(&self) -> Kind;

    /// What holds when it is not set: as it would be typed, or else in words.
    fn default_text(&self) -> String;

    /// Its value, or its default if there is no entry.
    fn read(&self, entry: Option<&Entry>, molar_mass: Option<f64>) -> Result<Self::Value>;
}

/// A quantity with a default. It is read in SI.
pub struct Number {
    measure: Measure,
    default: f64,
    unit: &'static str,
}

/// A quantity that may be left out.
pub struct OptionalNumber {
    measure: Measure,
    otherwise: &'static str,
}

/// Any number of quantities.
pub struct List {
    measure: Measure,
    otherwise: &'static str,
}

impl Measure {
    /// With a default in `unit`, which is empty for SI.
    pub const fn or(self, default: f64, unit: &'static str) -> Number {
        Number { measure: self, default, unit }
    }

    /// `otherwise` says in words what holds when it is not set.
    pub const fn optional(self, otherwise: &'static str) -> OptionalNumber {
        OptionalNumber { measure: self, otherwise }
    }

    pub const fn list(self, otherwise: &'static str) -> List {
        List { measure: self, otherwise }
    }
}

impl ValueType for Number {
    type Value = f64;

    fn kind(&self) -> Kind {
        Kind::Quantity(self.measure)
    }

    fn default_text(&self) -> String {
        format!("{} {}", format::exact(self.default), self.unit).trim_end().to_owned()
    }

    fn read(&self, entry: Option<&Entry>, molar_mass: Option<f64>) -> Result<f64> {
        match entry {
            Some(entry) => entry.number(self.measure, molar_mass),
            None if self.unit.is_empty() => Ok(self.default),
            None => Ok(Unit::parse(self.unit)?.to_si(self.default)),
        }
    }
}

impl ValueType for OptionalNumber {
    type Value = Option<f64>;

    fn kind(&self) -> Kind {
        Kind::Quantity(self.measure)
    }

    fn default_text(&self) -> String {
        self.otherwise.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, molar_mass: Option<f64>) -> Result<Option<f64>> {
        entry.map(|entry| entry.number(self.measure, molar_mass)).transpose()
    }
}

impl ValueType for List {
    type Value = Vec<f64>;

    fn kind(&self) -> Kind {
        Kind::List(self.measure)
    }

    fn default_text(&self) -> String {
        self.otherwise.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, molar_mass: Option<f64>) -> Result<Vec<f64>> {
        entry.map_or(Ok(Vec::new()), |entry| entry.list(self.measure, molar_mass))
    }
}

fn read_count(entry: &Entry, range: &RangeInclusive<usize>, kind: Kind) -> Result<usize> {
    match entry.text().parse() {
        Ok(count) if range.contains(&count) => Ok(count),
        _ => bail!("it takes {}, not {}", kind.describe(), quoted(entry.text())),
    }
}

pub struct Count {
    pub range: RangeInclusive<usize>,
    pub default: usize,
}

impl ValueType for Count {
    type Value = usize;

    fn kind(&self) -> Kind {
        Kind::count(&self.range, &[])
    }

    fn default_text(&self) -> String {
        self.default.to_string()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<usize> {
        entry.map_or(Ok(self.default), |entry| read_count(entry, &self.range, self.kind()))
    }
}

pub struct OptionalCount {
    pub range: RangeInclusive<usize>,
    pub otherwise: &'static str,
}

impl ValueType for OptionalCount {
    type Value = Option<usize>;

    fn kind(&self) -> Kind {
        Kind::count(&self.range, &[])
    }

    fn default_text(&self) -> String {
        self.otherwise.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<Option<usize>> {
        entry.map(|entry| read_count(entry, &self.range, self.kind())).transpose()
    }
}

/// A count that the user may leave to the data, with `auto`.
pub struct CountOrAuto {
    pub range: RangeInclusive<usize>,
    pub otherwise: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CountChoice {
    NotSet,
    Auto,
    Exactly(usize),
}

impl ValueType for CountOrAuto {
    type Value = CountChoice;

    fn kind(&self) -> Kind {
        Kind::count(&self.range, &["auto"])
    }

    fn default_text(&self) -> String {
        self.otherwise.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<CountChoice> {
        match entry {
            None => Ok(CountChoice::NotSet),
            Some(entry) if entry.text().eq_ignore_ascii_case("auto") => Ok(CountChoice::Auto),
            Some(entry) => read_count(entry, &self.range, self.kind()).map(CountChoice::Exactly),
        }
    }
}

/// How many terms of a series are kept: so many, or with `series` all of them.
pub struct Terms {
    pub range: RangeInclusive<usize>,
    pub otherwise: &'static str,
    pub may_be_auto: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TermsChoice {
    Classical(CountChoice),
    Series,
}

impl TermsChoice {
    /// `None` for the series.
    pub fn count_or(self, default: usize) -> Option<usize> {
        match self {
            Self::Classical(CountChoice::Exactly(count)) => Some(count),
            Self::Classical(_) => Some(default),
            Self::Series => None,
        }
    }
}

impl ValueType for Terms {
    type Value = TermsChoice;

    fn kind(&self) -> Kind {
        Kind::count(&self.range, if self.may_be_auto { &["auto", "series"] } else { &["series"] })
    }

    fn default_text(&self) -> String {
        self.otherwise.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<TermsChoice> {
        Ok(TermsChoice::Classical(match entry {
            None => CountChoice::NotSet,
            Some(entry) if entry.text().eq_ignore_ascii_case("series") => return Ok(TermsChoice::Series),
            Some(entry) if self.may_be_auto && entry.text().eq_ignore_ascii_case("auto") => CountChoice::Auto,
            Some(entry) => CountChoice::Exactly(read_count(entry, &self.range, self.kind())?),
        }))
    }
}

pub struct Flag {
    pub default: bool,
}

impl ValueType for Flag {
    type Value = bool;

    fn kind(&self) -> Kind {
        Kind::Flag
    }

    fn default_text(&self) -> String {
        self.default.to_string()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<bool> {
        let Some(text) = entry.map(Entry::text) else { return Ok(self.default) };
        match text.to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Ok(true),
            "false" | "no" | "off" | "0" => Ok(false),
            _ => bail!("{} is neither true nor false", quoted(text)),
        }
    }
}

/// An enum whose variants a user picks by name. Derive `VariantArray` and `VariantNames` to get it.
pub trait Variants: VariantArray + VariantNames + Copy + PartialEq + Sync {
    fn name(self) -> &'static str {
        let mut names = <Self as VariantArray>::VARIANTS.iter().zip(<Self as VariantNames>::VARIANTS);
        names.find(|(variant, _)| **variant == self).map_or("", |(_, name)| name)
    }

    fn named(text: &str) -> Result<Self> {
        let names = <Self as VariantNames>::VARIANTS;
        let place = names.iter().position(|name| name.eq_ignore_ascii_case(text));
        let place = place.ok_or_else(|| Error::input(unknown_name("choice", text, names)))?;
        Ok(<Self as VariantArray>::VARIANTS[place])
    }
}

impl<E: VariantArray + VariantNames + Copy + PartialEq + Sync> Variants for E {}

pub struct Choice<E> {
    pub default: E,
}

impl<E: Variants> ValueType for Choice<E> {
    type Value = E;

    fn kind(&self) -> Kind {
        Kind::Choice(<E as VariantNames>::VARIANTS)
    }

    fn default_text(&self) -> String {
        self.default.name().to_owned()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<E> {
        entry.map_or(Ok(self.default), |entry| E::named(entry.text()))
    }
}

pub struct OptionalChoice<E> {
    otherwise: &'static str,
    variants: PhantomData<E>,
}

impl<E> OptionalChoice<E> {
    pub const fn otherwise(otherwise: &'static str) -> Self {
        Self { otherwise, variants: PhantomData }
    }
}

impl<E: Variants> ValueType for OptionalChoice<E> {
    type Value = Option<E>;

    fn kind(&self) -> Kind {
        Kind::Choice(<E as VariantNames>::VARIANTS)
    }

    fn default_text(&self) -> String {
        self.otherwise.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<Option<E>> {
        entry.map(|entry| E::named(entry.text())).transpose()
    }
}

/// A unit in which to show results.
pub struct DisplayUnit {
    pub dimension: Dimension,
    pub default: &'static str,
}

impl ValueType for DisplayUnit {
    type Value = Unit;

    fn kind(&self) -> Kind {
        Kind::Unit(self.dimension)
    }

    fn default_text(&self) -> String {
        self.default.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, molar_mass: Option<f64>) -> Result<Unit> {
        match entry {
            Some(entry) => Unit::parse(entry.text())?.measuring(self.dimension, molar_mass),
            None => Unit::parse(self.default),
        }
    }
}

pub struct Text {
    pub otherwise: &'static str,
}

impl ValueType for Text {
    type Value = Option<String>;

    fn kind(&self) -> Kind {
        Kind::Text
    }

    fn default_text(&self) -> String {
        self.otherwise.to_owned()
    }

    fn read(&self, entry: Option<&Entry>, _: Option<f64>) -> Result<Option<String>> {
        Ok(entry.map(|entry| entry.text().to_owned()))
    }
}
