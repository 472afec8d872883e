//! One option as it was given, and the numbers in it.
//!
//! A number may have an uncertainty and an instrument: `1 ± 2e-5 @ gauge A`. Two numbers share their error if they have
//! the same name and instrument or, with no instrument, the same name, value and uncertainty, however those are spelt.

use std::sync::Arc;

use crate::error::{Error, Result, bail, quoted};
use crate::fit::Bounds;
use crate::report::Span;
use crate::uncertainty::{Cause, ErrorSource, SourceKey, Uncertain};
use crate::units::{Dimension, Quantity, Unit, format};

/// What a number must be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub dimension: Dimension,
    pub bounds: Bounds,
    /// Whether 0.1 °C is 0.1 K.
    pub is_difference: bool,
}

impl Measure {
    pub const fn new(dimension: Dimension, bounds: Bounds) -> Self {
        Self { dimension, bounds, is_difference: false }
    }

    pub const fn positive(dimension: Dimension) -> Self {
        Self::new(dimension, Bounds::POSITIVE)
    }

    pub const fn difference(dimension: Dimension, bounds: Bounds) -> Self {
        Self { dimension, bounds, is_difference: true }
    }

    /// An uncertainty or a tolerance.
    pub const fn spread(dimension: Dimension) -> Self {
        Self::difference(dimension, Bounds::NOT_NEGATIVE)
    }

    pub(super) fn is_spread(self) -> bool {
        self == Self::spread(self.dimension)
    }

    fn to_si(self, quantity: Quantity, molar_mass: Option<f64>) -> Result<f64> {
        let quantity = if self.is_difference { quantity.difference() } else { quantity };
        let (si, unit) = (quantity.to_si(self.dimension, molar_mass)?, Unit::si(self.dimension));
        let rule = match self.bounds {
            bounds if bounds.contains(si) => return Ok(si),
            Bounds::POSITIVE => "be positive".to_owned(),
            Bounds::NOT_NEGATIVE => "not be negative".to_owned(),
            Bounds { low, high } => format!("lie between {} and {}", format::significant(low, 6), unit.show(high, 6)),
        };
        bail!("it must {rule}, but is {}", quantity.unit.unwrap_or(unit).after(format::significant(quantity.value, 9)))
    }
}

/// One number as it was typed.
struct Item<'a> {
    quantity: Quantity,
    /// In the same unit.
    sigma: Option<Quantity>,
    instrument: Option<&'a str>,
}

impl<'a> Item<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let (number, instrument) =
            text.split_once('@').map_or((text, None), |(number, name)| (number, Some(name.trim())));
        let (quantity, sigma) = (Quantity::parse(number)?, Quantity::uncertainty(number));
        if instrument.is_some() && (sigma.is_none() || instrument == Some("")) {
            bail!("in {}, an instrument's name follows an uncertainty, as in 1 ± 2e-5 @ gauge A", quoted(text.trim()));
        }
        Ok(Self { quantity, sigma: sigma.filter(|sigma| sigma.value > 0.0), instrument })
    }

    /// The source of its error. `label` is the setting's name, with its place if it is in a list.
    fn source(&self, label: &str, measure: Measure) -> Option<Arc<ErrorSource>> {
        let sigma = self.sigma.clone()?;
        let Some(instrument) = self.instrument else {
            let value = if measure.is_difference { self.quantity.clone().difference() } else { self.quantity.clone() };
            let digits = [value, sigma].map(|Quantity { value, unit }| {
                // Adding zero turns −0 into 0.
                format!("{:.11e}", unit.map_or(value, |unit| unit.to_si(value)) + 0.0)
            });
            return Some(ErrorSource::new(SourceKey::of((label, digits)), Cause::Constant { label: label.to_owned() }));
        };
        let key = SourceKey::of((label, instrument.to_lowercase().split_whitespace().collect::<Vec<_>>()));
        Some(ErrorSource::new(key, Cause::Constant { label: format!("{label} @ {instrument}") }))
    }
}

#[derive(Clone, Debug)]
enum Given {
    Text(String),
    /// Another analysis's result.
    Taken(Uncertain, Dimension),
}

#[derive(Clone, Debug)]
pub struct Entry {
    given: Given,
    /// The dataset that it came from; `None` if it is the analysis's own.
    pub(super) origin: Option<String>,
    /// How many standard uncertainties each of its numbers is moved by, to see what that does.
    pub(super) moves: Vec<f64>,
}

impl Entry {
    pub fn typed(text: &str) -> Self {
        Self { given: Given::Text(text.trim().to_owned()), origin: None, moves: Vec::new() }
    }

    pub fn from_file(text: &str, origin: &str) -> Self {
        Self { origin: Some(origin.to_owned()), ..Self::typed(text) }
    }

    pub fn taken(number: Uncertain, dimension: Dimension) -> Self {
        Self { given: Given::Taken(number, dimension), origin: None, moves: Vec::new() }
    }

    /// Empty for a value that was taken.
    pub(super) fn text(&self) -> &str {
        if let Given::Text(text) = &self.given { text } else { "" }
    }

    /// A comma between digits is a decimal comma, and is refused as one.
    fn list_items(&self) -> impl Iterator<Item = &str> {
        self.text().split(';').flat_map(|part| part.split(", "))
    }

    fn item(&self) -> Result<Item<'_>> {
        match &self.given {
            Given::Text(text) => Item::parse(text),
            Given::Taken(number, dimension) => {
                let unit = Some(Unit::si(*dimension)).filter(|unit| !unit.is_one());
                Ok(Item { quantity: Quantity { value: number.value, unit }, sigma: None, instrument: None })
            }
        }
    }

    fn moved(&self, item: Item<'_>, place: usize) -> Quantity {
        let shift = item.sigma.zip(self.moves.get(place)).map_or(0.0, |(sigma, moves)| sigma.value * moves);
        Quantity { value: item.quantity.value + shift, ..item.quantity }
    }

    pub(super) fn unit(&self) -> Option<Unit> {
        self.item().ok()?.quantity.unit
    }

    pub(super) fn number(&self, measure: Measure, molar_mass: Option<f64>) -> Result<f64> {
        measure.to_si(self.moved(self.item()?, 0), molar_mass)
    }

    /// Its number as it was given, with its error.
    pub(super) fn uncertain(&self, name: &str, measure: Measure, molar_mass: Option<f64>) -> Result<Uncertain> {
        let item = self.item()?;
        let value = measure.to_si(item.quantity.clone(), molar_mass)?;
        let in_si = |size: Quantity| size.difference().to_si(measure.dimension, molar_mass);
        Ok(match (&self.given, item.source(name, measure).zip(item.sigma)) {
            (Given::Taken(number, _), _) => {
                Uncertain::from_slopes(value, [(in_si(Quantity { value: 1.0, ..item.quantity })?, number)])
            }
            (_, Some((source, sigma))) => Uncertain::with_error(value, source.error(0), in_si(sigma)?),
            (_, None) => Uncertain::exact(value),
        })
    }

    pub(super) fn list(&self, measure: Measure, molar_mass: Option<f64>) -> Result<Vec<f64>> {
        let number = |text: &str, place: usize| measure.to_si(self.moved(Item::parse(text)?, place), molar_mass);
        let mut numbers = Vec::new();
        for (place, item) in self.list_items().enumerate() {
            match item.split(':').collect::<Vec<_>>()[..] {
                [from, to, count] => {
                    let Ok(count @ 2..=1000) = count.trim().parse() else {
                        bail!("in FROM:TO:COUNT, the count must be from 2 to 1000, not {}", quoted(count))
                    };
                    numbers.extend(Span { low: number(from, place)?, high: number(to, place)? }.steps(count));
                }
                _ if item.contains(',') => {
                    bail!("in {}, put a space after each comma, and use a point for decimals", quoted(item))
                }
                _ => numbers.push(number(item, place)?),
            }
        }
        Ok(numbers)
    }

    /// The source of each of its numbers' errors, where it has one.
    pub(super) fn sources(&self, name: &str, measure: Measure, is_list: bool) -> Vec<Option<Arc<ErrorSource>>> {
        let items: Vec<&str> = if is_list { self.list_items().collect() } else { vec![self.text()] };
        let label = |place: usize| if items.len() > 1 { format!("{name}[{}]", place + 1) } else { name.to_owned() };
        items.iter().enumerate().map(|(place, text)| Item::parse(text).ok()?.source(&label(place), measure)).collect()
    }

    /// Names the option, and its file, in an error.
    pub(super) fn locate(&self, name: &str, error: Error) -> Error {
        match &self.origin {
            Some(origin) => error.at(name).at(origin),
            None => error.at(name),
        }
    }
}
