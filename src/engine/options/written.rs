//! A quantity as a form shows it, in three fields, and as the one text that a project keeps.
//!
//! In the form a bare number is in the unit beside it. In the text it would be SI, so every number there gets its unit.

use super::entry::Measure;
use crate::units::{Dimension, Notation, Quantity, Unit, format, usual_units};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Written {
    /// One number or a list. A number in another unit has that with it.
    pub numbers: String,
    /// With any `@ instrument`.
    pub uncertainty: String,
    /// Empty for a pure number.
    pub unit: String,
}

/// Changes each number of a list, both ends of a `FROM:TO:COUNT` among them, and leaves an `@ instrument` alone.
fn each_number(text: &str, change: impl Fn(&str) -> String) -> String {
    let item = |item: &str| match (item.split_once('@'), &item.split(':').collect::<Vec<_>>()[..]) {
        (Some((number, instrument)), _) => format!("{} @ {}", change(number.trim()), instrument.trim()),
        (_, [from, to, count]) => format!("{}:{}:{}", change(from.trim()), change(to.trim()), count.trim()),
        _ => change(item.trim()),
    };
    text.split(';').flat_map(|part| part.split(", ")).map(item).collect::<Vec<_>>().join(", ")
}

/// A number's digits, with any uncertainty, and its unit as it was written.
fn digits_and_unit(number: &str) -> Option<(&str, &str)> {
    let (_, unit) = Quantity::split(number, Notation::PLAIN).filter(|_| Quantity::parse(number).is_ok())?;
    Some((number[..number.len() - unit.len()].trim_end(), unit))
}

fn with_unit_if_bare(number: &str, unit: &str) -> String {
    match digits_and_unit(number) {
        Some((digits, "")) if !unit.is_empty() => format!("{digits} {unit}"),
        _ => number.to_owned(),
    }
}

impl Measure {
    /// The unit of a bare number in a text. That of a density depends on the method, which may work by mass.
    fn bare_unit(self) -> String {
        let is_open = [Dimension::NONE, Dimension::MOLAR_DENSITY].contains(&self.dimension);
        if is_open { String::new() } else { self.dimension.si_label() }
    }

    /// What a form offers beside its field. Pressures and densities are offered in the data's own unit first.
    pub fn units<'a>(self, of_data: impl IntoIterator<Item = &'a Unit>) -> Vec<String> {
        if self.dimension == Dimension::NONE {
            return Vec::new();
        }
        let follows_data = [Dimension::PRESSURE, Dimension::MOLAR_DENSITY].contains(&self.dimension);
        let suits = |unit: &&Unit| follows_data && unit.dimension().molar_mass_power_to(self.dimension).is_some();
        let own = of_data.into_iter().find(suits).map(Unit::label);
        let mut units: Vec<String> = own.into_iter().map(String::from).collect();
        let usual = usual_units(self.dimension).iter().filter(|unit| Some(**unit) != own);
        units.extend(usual.filter(|unit| !self.is_difference || **unit != "°C").map(|unit| (*unit).to_owned()));
        if units.is_empty() {
            units.push(self.dimension.si_label());
        }
        // No modulus is a few kPa.
        let is_large_enough = |unit: &String| Unit::parse(unit).is_ok_and(|unit| unit.to_si(1.0) >= self.bounds.low);
        let first = units.iter().position(is_large_enough).filter(|_| self.dimension == Dimension::PRESSURE);
        units[..=first.unwrap_or(0)].rotate_right(1);
        units
    }
}

impl Written {
    /// `None` if the text does not begin with a number.
    pub fn of(text: &str, measure: Measure) -> Option<Self> {
        let bare = measure.bare_unit();
        let text = each_number(text, |number| with_unit_if_bare(number, &bare));
        let first = text.split([',', '@', ':']).next().unwrap_or_default().trim();
        let (digits, own_unit) = digits_and_unit(first)?;
        // 20 ppm stays whole, since a pure number has no unit beside it.
        let unit = if measure.dimension == Dimension::NONE { "" } else { own_unit };
        let without_unit = |number: &str| match digits_and_unit(number) {
            Some((digits, own)) if own == unit => digits.to_owned(),
            _ => number.to_owned(),
        };
        let whole =
            Self { numbers: each_number(&text, without_unit), uncertainty: String::new(), unit: unit.to_owned() };
        let (number, instrument) = text.split_at(text.find(" @").unwrap_or(text.len()));
        let is_one = number == first && !instrument.contains(',') && own_unit == unit;
        let Some(measured) = Notation::PLAIN.parse(digits).filter(|_| is_one) else { return Some(whole) };
        let Some(sigma) = measured.sigma else { return Some(whole) };
        let uncertainty = format::exact(format::tidy(sigma)) + instrument;
        Some(Self { numbers: format::exact(measured.value), uncertainty, ..whole })
    }

    /// The uncertainty as a number of `unit`. It may have a unit of its own, or be a share of `value`.
    fn sigma_text(&self, typed: &str, value: f64, unit: &str) -> Option<String> {
        let sigma = Quantity::parse(&with_unit_if_bare(typed, &self.unit)).ok()?.difference();
        let (Some(own), unit) = (sigma.unit.clone(), Unit::parse(unit).ok()?.difference()) else {
            return Some(format::exact(format::tidy(Unit::parse(unit).ok()?.difference().express(sigma.value))));
        };
        let is_share = own.dimension() == Dimension::NONE && (value != 0.0 || unit.dimension() != Dimension::NONE);
        let size = if is_share {
            own.to_si(sigma.value) * value.abs()
        } else {
            unit.express(sigma.to_si(unit.dimension(), None).ok()?)
        };
        Some(format::exact(format::tidy(size)))
    }

    /// What is not understood stays in it, so that reading it gives the error.
    pub fn text(&self) -> String {
        let (sigma, instrument) =
            self.uncertainty.split_at(self.uncertainty.find('@').unwrap_or(self.uncertainty.len()));
        let sigma = sigma.trim().trim_start_matches('±').trim();
        each_number(&self.numbers, |number| {
            let number = with_unit_if_bare(number, &self.unit);
            let Some((digits, unit)) = digits_and_unit(&number).filter(|_| !self.uncertainty.is_empty()) else {
                return number;
            };
            // An uncertainty that was typed with the number outranks the other.
            let Some(plain) = Notation::PLAIN.parse(digits).filter(|own| own.sigma.is_none()) else { return number };
            let sigma = self.sigma_text(sigma, plain.value, unit).unwrap_or_else(|| sigma.to_owned());
            [digits, "±", &sigma, unit, instrument]
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect::<Vec<_>>()
                .join(" ")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::options::Entry;
    use crate::fit::Bounds;

    fn written([numbers, uncertainty, unit]: [&str; 3]) -> Written {
        Written { numbers: numbers.to_owned(), uncertainty: uncertainty.to_owned(), unit: unit.to_owned() }
    }

    #[test]
    fn a_bare_number_is_in_the_unit_beside_it() {
        for (fields, text) in [
            (["100", "", "cm3"], "100 cm3"),
            (["0.1 L", "", "cm3"], "0.1 L"),
            (["0.1 L", "2", "cm3"], "0.1 ± 0.002 L"),
            (["1.3; 0.2", "", "cm3"], "1.3 cm3, 0.2 cm3"),
            (["250:300:6", "", "K"], "250 K:300 K:6"),
            (["22", "10 mK", "°C"], "22 ± 0.01 °C"),
            (["22", "0.5", "°C"], "22 ± 0.5 °C"),
            (["100", "2 %", "cm3"], "100 ± 2 cm3"),
            (["1", "20 ppm @ gauge A", ""], "1 ± 2e-5 @ gauge A"),
            (["0", "5 ppm", ""], "0 ± 5e-6"),
            (["5 ± 1", "3", "Pa"], "5 ± 1 Pa"),
            (["1,5", "", "Pa"], "1,5"),
        ] {
            assert_eq!(written(fields).text(), text);
        }
        let volume = Measure::positive(Dimension::VOLUME);
        for sigma in ["some", "2 K", "-1", "@ gauge"] {
            let text = written(["100", sigma, "cm3"]).text();
            assert!(Entry::typed(&text).number(volume, None).is_err(), "{text}");
        }
    }

    #[test]
    fn a_text_means_the_same_after_passing_through_the_fields() {
        let volume = Measure::new(Dimension::VOLUME, Bounds::ANY);
        assert_eq!(Written::of("1e-4", volume), Some(written(["1e-4", "", "m3"])));
        assert_eq!(Written::of("1.23(5) cm3 @ burette", volume), Some(written(["1.23", "0.05 @ burette", "cm3"])));
        assert_eq!(Written::of("none", volume), None);
        for text in
            ["1e-4", "2 cm3, 1e-6", "1e-6, 2 cm3", "1 ± 0.1 cm3 @ a, 2 ± 0.2 L @ b", "1 L:3e-3:3", "1.23(5) cm3"]
        {
            let again = Written::of(text, volume).unwrap().text();
            let [before, after] = [text, &again].map(Entry::typed);
            assert_eq!(before.list(volume, None), after.list(volume, None), "{again}");
            let uncertain = |entry: &Entry| Vec::from_iter(entry.sources("", volume, true).iter().map(Option::is_some));
            assert_eq!(uncertain(&before), uncertain(&after), "{again}");
        }
    }
}
