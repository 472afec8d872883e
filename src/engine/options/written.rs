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

fn without_uncertainty(number: &str) -> String {
    let plain = digits_and_unit(number).and_then(|(digits, unit)| Some((Notation::PLAIN.parse(digits)?.value, unit)));
    plain.map_or(number.to_owned(), |(value, unit)| joined([&format::exact(value), unit]))
}

fn joined<const N: usize>(words: [&str; N]) -> String {
    Vec::from_iter(words.into_iter().filter(|word| !word.is_empty())).join(" ")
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
    /// `None` unless the text is made of numbers.
    pub fn of(text: &str, measure: Measure) -> Option<Self> {
        if each_number(text, |number| if digits_and_unit(number).is_some() { "" } else { "?" }.to_owned()).contains('?')
        {
            return None;
        }
        let bare = measure.bare_unit();
        let text = each_number(text, |number| with_unit_if_bare(number, &bare));
        let first = text.split([',', '@', ':']).next().unwrap_or_default().trim();
        let (_, own_unit) = digits_and_unit(first)?;
        // 20 ppm stays whole, since a pure number has no unit beside it.
        let unit = if measure.dimension == Dimension::NONE { "" } else { own_unit };
        let without_unit = |number: &str| match digits_and_unit(number) {
            Some((digits, own)) if own == unit => digits.to_owned(),
            _ => number.to_owned(),
        };
        // The uncertainty gets its own field if all the numbers have the same one.
        let uncertainty_of = |item: &str| {
            let (number, instrument) = item.split_at(item.find(" @").unwrap_or(item.len()));
            let (digits, own) = digits_and_unit(number)?;
            let sigma = format::exact(format::tidy(Notation::PLAIN.parse(digits)?.sigma?));
            Some(without_unit(&joined([&sigma, own])) + instrument)
        };
        let all: Vec<Option<String>> = text.split(", ").map(uncertainty_of).collect();
        let common = all[0].clone().filter(|_| all.iter().all(|own| *own == all[0]));
        let plain = |item: &str| without_uncertainty(item.split(" @").next().unwrap_or(item));
        let numbers =
            if common.is_some() { Vec::from_iter(text.split(", ").map(plain)).join(", ") } else { text.clone() };
        Some(Self {
            numbers: each_number(&numbers, without_unit),
            uncertainty: common.unwrap_or_default(),
            unit: unit.to_owned(),
        })
    }

    /// The same quantities in another unit. Any that cannot be converted keep their own.
    pub fn in_unit(&self, label: &str, measure: Measure) -> Self {
        let plain = |unit: Unit| if measure.is_difference { unit.difference() } else { unit };
        let converted = |number: &str| {
            let (digits, own) = digits_and_unit(number)?;
            let (from, to, number) =
                (plain(Unit::parse(own).ok()?), plain(Unit::parse(label).ok()?), Notation::PLAIN.parse(digits)?);
            let in_new =
                |value: f64, from: &Unit, to: &Unit| format::exact(format::rounded(to.express(from.to_si(value)), 12));
            let sigma = number.sigma.map(|sigma| format!("± {}", in_new(sigma, &from.difference(), &to.difference())));
            (from.dimension() == to.dimension())
                .then(|| joined([&in_new(number.value, &from, &to), &sigma.unwrap_or_default(), label]))
        };
        let text = each_number(&self.text(), |number| converted(number).unwrap_or_else(|| number.to_owned()));
        let same = Self::of(&text, measure).filter(|own| own.unit == label);
        same.unwrap_or(Self { numbers: text, uncertainty: String::new(), unit: label.to_owned() })
    }

    /// It takes the place of any that stand among the numbers.
    pub fn set_uncertainty(&mut self, uncertainty: String) {
        (self.numbers, self.uncertainty) = (each_number(&self.numbers, without_uncertainty), uncertainty);
    }

    /// The uncertainty as a number of `unit`, which is that of `value`. It may have a unit of its own, or be a share.
    fn sigma_text(&self, typed: &str, value: f64, unit: &str) -> Option<String> {
        let sigma = Quantity::parse(&with_unit_if_bare(typed, &self.unit)).ok()?.difference();
        let unit = Unit::parse(unit).ok()?.difference();
        // In 30 % ± 1 %, and in 0 ± 5 ppm, it is no share.
        let takes_share = unit.dimension() != Dimension::NONE || (unit.is_one() && value != 0.0);
        let size = match &sigma.unit {
            None => sigma.value,
            Some(own) if own.dimension() == Dimension::NONE && takes_share => own.to_si(sigma.value) * value.abs(),
            Some(_) => unit.express(sigma.to_si(unit.dimension(), None).ok()?),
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
            joined([digits, "±", &sigma, unit, instrument])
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
            (["0.7 ppm", "0.1 ppm", ""], "0.7 ± 0.1 ppm"),
            (["30 %", "1", ""], "30 ± 1 %"),
            (["1.3, 0.2", "0.1", "cm3"], "1.3 ± 0.1 cm3, 0.2 ± 0.1 cm3"),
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
    fn another_unit_leaves_the_quantity_as_it_was() {
        let (absolute, offset) = (Measure::positive(Dimension::TEMPERATURE), Measure::spread(Dimension::TEMPERATURE));
        assert_eq!(written(["295", "0.5", "K"]).in_unit("°C", absolute), written(["21.85", "0.5", "°C"]));
        assert_eq!(written(["0.05", "", "°C"]).in_unit("mK", offset), written(["50", "", "mK"]));
        let by_moles = written(["12", "", "cm3/mol"]).in_unit("cm3/g", Measure::positive(Dimension::MOLAR_VOLUME));
        assert_eq!(by_moles.text(), "12 cm3/mol");
    }

    #[test]
    fn a_text_means_the_same_after_passing_through_the_fields() {
        let volume = Measure::new(Dimension::VOLUME, Bounds::ANY);
        assert_eq!(Written::of("1e-4", volume), Some(written(["1e-4", "", "m3"])));
        assert_eq!(Written::of("1.23(5) cm3 @ burette", volume), Some(written(["1.23", "0.05 @ burette", "cm3"])));
        assert_eq!([Written::of("none", volume), Written::of("0,9", volume)], [None, None]);
        assert_eq!(Written::of("1 ± 0.1 L, 2 ± 0.1 L", volume), Some(written(["1, 2", "0.1", "L"])));
        assert_eq!(Written::of("7(1) ppm", Measure::positive(Dimension::NONE)), Some(written(["7 ppm", "1 ppm", ""])));
        let mut unlike = Written::of("1 ± 0.1 L, 2 ± 0.3 L", volume).unwrap();
        unlike.set_uncertainty("0.5".to_owned());
        assert_eq!(unlike.text(), "1 ± 0.5 L, 2 ± 0.5 L");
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
