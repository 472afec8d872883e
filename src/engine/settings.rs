//! The settings in force, gathered from files and from the user, and read as typed values.

use indexmap::IndexMap;

use super::setting::{FLUID, Kind, METHOD, MOLAR_MASS, Setting};
use super::{Method, Methods};
use crate::data::Fluid;
use crate::error::{Error, Result, bail, quoted, unknown_name};
use crate::fit::Bounds;
use crate::report::{Span, Warning};
use crate::units::{Dimension, Quantity, Unit, format};

#[derive(Clone, Debug)]
struct Entry {
    text: String,
    /// The dataset that it came from; `None` if it is the analysis's own.
    origin: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    entries: IndexMap<String, Entry>,
}

impl Settings {
    /// Adds a dataset's settings. Other methods' names are passed over, and unknown ones warned of.
    pub fn add_from_file(
        &mut self,
        method: &Method,
        all: Methods,
        origin: &str,
        texts: &IndexMap<String, String>,
        warnings: &mut Vec<Warning>,
    ) {
        for (name, text) in texts {
            if let Some(name) = method.spelling_of(name) {
                self.entries.insert(name, Entry { text: text.clone(), origin: Some(origin.to_owned()) });
            } else if !name.eq_ignore_ascii_case(METHOD) && all.iter().all(|other| other.spelling_of(name).is_none()) {
                warnings.push(Warning::new(format!("{origin}: {}", unknown_name("setting", name, method.names()))));
            }
        }
    }

    /// Adds one of the analysis's own settings, which overrides the files'.
    pub fn set(&mut self, name: String, text: &str) {
        self.entries.insert(name, Entry { text: text.to_owned(), origin: None });
    }

    /// Adds what `other` has and this lacks.
    pub fn fill_from(&mut self, other: &Self) {
        for (name, entry) in &other.entries {
            self.entries.entry(name.clone()).or_insert_with(|| entry.clone());
        }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.entries.get(name).map(|entry| entry.text.trim())
    }

    /// Reads the entry `name`, and names its place in any error.
    pub fn read<T>(&self, name: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        let Some(Entry { text, origin }) = self.entries.get(name) else { return Ok(None) };
        parse(text.trim()).map(Some).map_err(|error| match origin {
            Some(origin) => error.at(name).at(origin),
            None => error.at(name),
        })
    }

    /// Reads a setting only to find any fault in it.
    pub fn check(&self, setting: &Setting) -> Result<()> {
        match setting.kind {
            // A method that works in reduced variables takes densities by mass, with no molar mass.
            Kind::Quantity(Dimension::MOLAR_DENSITY, _)
            | Kind::Spread(Dimension::MOLAR_DENSITY)
            | Kind::List(Dimension::MOLAR_DENSITY, _)
                if self.molar_mass().is_none() =>
            {
                Ok(())
            }
            Kind::Quantity(..) | Kind::Spread(_) => self.number(setting).map(drop),
            Kind::Count { .. } | Kind::CountOrAuto { .. } => self.count(setting).map(drop),
            Kind::List(..) => self.list(setting).map(drop),
            Kind::Flag => self.flag(setting).map(drop),
            Kind::Choice(_) => self.choice(setting).map(drop),
            Kind::Unit(_) => self.unit(setting).map(drop),
            Kind::Text => Ok(()),
        }
    }

    pub fn fluid(&self) -> Option<&'static Fluid> {
        Fluid::find(self.text(FLUID.name)?)
    }

    pub fn molar_mass(&self) -> Option<f64> {
        let given = self.text(MOLAR_MASS.name).and_then(|text| Quantity::parse(text).ok());
        let given = given.and_then(|quantity| quantity.to_si(Dimension::MOLAR_MASS, None).ok());
        given.or_else(|| self.fluid().map(Fluid::molar_mass))
    }

    /// A quantity in SI.
    pub fn number(&self, setting: &Setting) -> Result<Option<f64>> {
        match setting.kind {
            // Only a difference can be negative in kelvins.
            Kind::Quantity(Dimension::TEMPERATURE, bounds) if bounds.low < 0.0 => self.read(setting.name, |text| {
                self.to_si(Quantity::parse(text)?.difference(), Dimension::TEMPERATURE, bounds)
            }),
            Kind::Quantity(dimension, bounds) => self.value(setting.name, dimension, bounds),
            Kind::Spread(dimension) => self.read(setting.name, |text| {
                self.to_si(Quantity::parse(text)?.difference(), dimension, Bounds::NOT_NEGATIVE)
            }),
            _ => Ok(None),
        }
    }

    /// The same, for a setting whose default is a quantity too.
    pub fn number_or_default(&self, setting: &Setting) -> Result<f64> {
        let mut default = Self::default();
        default.set(setting.name.to_owned(), setting.default);
        self.number(setting)?.map_or_else(|| Ok(default.number(setting)?.unwrap_or_default()), Ok)
    }

    /// The entry `name` as a quantity in SI.
    pub fn value(&self, name: &str, dimension: Dimension, bounds: Bounds) -> Result<Option<f64>> {
        self.read(name, |text| self.to_si(Quantity::parse(text)?, dimension, bounds))
    }

    pub fn to_si(&self, quantity: Quantity, dimension: Dimension, bounds: Bounds) -> Result<f64> {
        let si = quantity.to_si(dimension, self.molar_mass())?;
        let unit = Unit::si(dimension);
        let rule = match bounds {
            _ if bounds.contains(si) => return Ok(si),
            Bounds::POSITIVE => "be positive".to_owned(),
            Bounds::NOT_NEGATIVE => "not be negative".to_owned(),
            Bounds { low, high } => format!("lie between {} and {}", format::significant(low, 6), unit.show(high, 6)),
        };
        bail!("it must {rule}, but is {}", unit.show(si, 9))
    }

    /// The unit in which the entry `name` was written.
    pub fn written_unit(&self, name: &str) -> Option<Unit> {
        Quantity::parse(self.text(name)?).ok()?.unit
    }

    /// Quantities in SI; none if the setting is absent.
    pub fn list(&self, setting: &Setting) -> Result<Vec<f64>> {
        let Kind::List(dimension, bounds) = setting.kind else { return Ok(Vec::new()) };
        self.list_of(setting.name, dimension, bounds)
    }

    pub fn list_of(&self, name: &str, dimension: Dimension, bounds: Bounds) -> Result<Vec<f64>> {
        let number = |text: &str| self.to_si(Quantity::parse(text)?, dimension, bounds);
        let item = |item: &str| match item.split(':').collect::<Vec<_>>()[..] {
            [from, to, count] => match count.trim().parse() {
                Ok(count @ 2..=1000) => Ok(Span { low: number(from)?, high: number(to)? }.steps(count).collect()),
                _ => bail!("in FROM:TO:COUNT, the count must be from 2 to 1000, not {}", quoted(count)),
            },
            _ if item.contains(',') => {
                bail!("in {}, put a space after each comma, and use a point for decimals", quoted(item))
            }
            _ => Ok(vec![number(item)?]),
        };
        let read = |text: &str| {
            // A comma between digits is a decimal comma, and is refused as one.
            let items = text.split(';').flat_map(|part| part.split(", "));
            Ok(items.map(item).collect::<Result<Vec<Vec<f64>>>>()?.concat())
        };
        Ok(self.read(name, read)?.unwrap_or_default())
    }

    pub fn is_auto(&self, setting: &Setting) -> bool {
        matches!(setting.kind, Kind::CountOrAuto { .. })
            && self.text(setting.name).is_some_and(|text| text.eq_ignore_ascii_case("auto"))
    }

    /// `None` for `auto`, as when the setting is absent.
    pub fn count(&self, setting: &Setting) -> Result<Option<usize>> {
        let (Kind::Count { least, most } | Kind::CountOrAuto { least, most }) = setting.kind else { return Ok(None) };
        if self.is_auto(setting) {
            return Ok(None);
        }
        self.read(setting.name, |text| match text.parse() {
            Ok(count) if (least..=most).contains(&count) => Ok(count),
            _ => bail!("it takes {}, not {}", setting.kind.describe(), quoted(text)),
        })
    }

    pub fn flag(&self, setting: &Setting) -> Result<Option<bool>> {
        self.read(setting.name, |text| match text.to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Ok(true),
            "false" | "no" | "off" | "0" => Ok(false),
            _ => bail!("{} is neither true nor false", quoted(text)),
        })
    }

    pub fn choice(&self, setting: &Setting) -> Result<Option<&'static str>> {
        let Kind::Choice(choices) = setting.kind else { return Ok(None) };
        self.read(setting.name, |text| {
            let found = choices.iter().copied().find(|choice| choice.eq_ignore_ascii_case(text));
            found.ok_or_else(|| Error::input(unknown_name("choice", text, choices)))
        })
    }

    /// A unit in which to show results, or else the setting's default.
    pub fn unit(&self, setting: &Setting) -> Result<Unit> {
        let Kind::Unit(dimension) = setting.kind else { return Ok(Unit::one()) };
        let given = self.read(setting.name, |text| Unit::parse(text)?.measuring(dimension, self.molar_mass()))?;
        given.map_or_else(|| Unit::parse(setting.default), Ok)
    }
}
