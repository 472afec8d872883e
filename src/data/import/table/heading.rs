//! Splitting a column's heading into a name and a unit.

use crate::data::columns::{self, ColumnSpec};
use crate::data::names;
use crate::units::{Dimension, Unit, format};

#[derive(Clone, Debug, PartialEq)]
pub enum WrittenUnit {
    Absent,
    Known(Unit),
    /// A pressure above the ambient one, such as psig.
    Gauge(Unit),
    Unknown(String),
}

impl WrittenUnit {
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        if let Some(power) = text.strip_prefix(['x', 'X']).filter(|rest| rest.trim_start().starts_with("10")) {
            return Self::parse(&format!("×{power}"));
        }
        let unbracketed = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let pressure_before = |suffixes: &[&str]| {
            suffixes.iter().find_map(|suffix| {
                let (rest, end) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
                let unit = Unit::parse(rest.trim_end_matches([' ', ',', '-', '_'])).ok()?;
                (end.eq_ignore_ascii_case(suffix) && unit.dimension() == Dimension::PRESSURE).then_some(unit)
            })
        };
        if let Some(unit) = pressure_before(&["g", "(g)", "gauge", "gage", "(gauge)", "rel", "rel."]) {
            return Self::Gauge(unit);
        }
        let absolute = || pressure_before(&["a", "(a)", "abs", "(abs)", "absolute"]);
        let known = Unit::parse(unbracketed.unwrap_or(text)).or_else(|_| Unit::parse(text)).ok().or_else(absolute);
        known.map_or_else(|| Self::Unknown(text.to_owned()), Self::Known)
    }

    pub fn unit(&self) -> Option<&Unit> {
        match self {
            Self::Known(unit) | Self::Gauge(unit) => Some(unit),
            Self::Absent | Self::Unknown(_) => None,
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Absent => String::new(),
            Self::Known(unit) => unit.label().to_owned(),
            Self::Gauge(unit) => format!("{} gauge", unit.label()),
            Self::Unknown(text) => text.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Heading {
    pub name: String,
    pub unit: WrittenUnit,
    /// What the quantity was multiplied by to give the cells: −1 for `-B`, and 1000 for `10³ B`.
    pub factor: f64,
    /// Whether it goes by its name as written, because another column has its meaning.
    pub has_yielded: bool,
}

impl Heading {
    pub fn new(name: &str, unit: WrittenUnit) -> Self {
        Self { name: name.to_owned(), unit, factor: 1.0, has_yielded: false }
    }

    /// Reads `P (kPa)`, `P [psia]`, `p / bar`, `Pressure, kPa`, `P in kPa`, `P_kPa` or `-10³ B/(m3/mol)`.
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        // A network analyser heads its first column with the unit alone.
        if ["Hz", "kHz", "MHz", "GHz"].iter().any(|unit| unit.eq_ignore_ascii_case(text)) {
            return Self::new(columns::F.name, WrittenUnit::parse(text));
        }
        let whole = |text: &str| Self::split(text).unwrap_or_else(|| Self::new(text, WrittenUnit::Absent));
        let scaled = || {
            let (leading, rest) = leading_factor(text);
            let heading = whole(rest);
            let (name, trailing) = trailing_factor(&heading.name);
            let heading = Self { factor: leading * trailing, ..Self::new(name, heading.unit.clone()) };
            heading.is_known().then_some(heading)
        };
        let heading = scaled().unwrap_or_else(|| whole(text)).with_usual_unit();
        // "Gauge pressure (kPa)" is no more absolute than "P (kPag)".
        match heading.unit.unit().filter(|_| names::says_gauge(&heading.name)) {
            Some(unit) => Self::new(columns::P.name, WrittenUnit::Gauge(unit.clone())),
            None => heading,
        }
    }

    /// Units that are not what they say: a pressure's kg/cm2 and lb/in2 are weights, and a fraction's mol % is a percentage.
    fn with_usual_unit(self) -> Self {
        let is = |spec: &ColumnSpec| {
            names::candidates(columns::uncertain_name(&self.name).unwrap_or(&self.name)).contains(&spec)
        };
        let text = self.unit.text();
        let is_by_area =
            self.unit.unit().is_some_and(|unit| unit.dimension() == Dimension::MASS.per(Dimension::LENGTH.pow(2)));
        let basis = text.strip_suffix('%').map(|basis| basis.trim_end_matches([' ', '.', '-']).to_lowercase());
        let usual = match basis.as_deref() {
            _ if is_by_area && is(&columns::P) => text.to_lowercase().replacen("kg", "kgf", 1).replacen("lb", "lbf", 1),
            Some("mol" | "mole") if is(&columns::X1) => "%".to_owned(),
            Some("wt" | "mass" | "gew") if is(&columns::W1) => "%".to_owned(),
            _ => return self,
        };
        Self { unit: WrittenUnit::parse(&usual), ..self }
    }

    fn split(text: &str) -> Option<Self> {
        if text.len() > 200 || columns::uncertain_name(text).is_some_and(|of| ColumnSpec::of(of, None).is_some()) {
            return None;
        }
        let named = |name: &str, unit| Self::new(name.trim_end_matches([' ', ',', ':', '/']), unit);
        let bracketed = last_bracket(text).map(|(name, inside)| match inside.split_once(", ") {
            // The NIST WebBook writes "Density (l, mol/l)" for the saturated liquid.
            Some(("l" | "L", unit)) => named(&format!("{}_liquid", name.trim()), WrittenUnit::parse(unit)),
            Some(("v" | "V", unit)) => named(&format!("{}_vapor", name.trim()), WrittenUnit::parse(unit)),
            _ => named(name, WrittenUnit::parse(inside)),
        });
        // The unit starts at the first separator that leaves one: in "V in l/mol" it is not the slash.
        let cut = |(at, separator): (usize, &str)| {
            let written = &text[at + separator.len()..];
            let heading = named(&text[..at], WrittenUnit::parse(written));
            let is_outside_brackets =
                at > 0 && heading.name.matches(['(', '[']).count() == heading.name.matches([')', ']']).count();
            let is_plausible = is_outside_brackets && heading.unit.unit().is_some_and(|unit| !unit.is_one());
            // A space or an underscore is too common to trust on its own.
            let is_known = || heading.meaning().is_some() || columns::uncertain_name(&heading.name).is_some();
            // In "B × 10^6 m3/mol" the power goes with the name.
            let splits_a_product = written.trim_start().starts_with(&TIMES[..4])
                || (written.starts_with('1') && (heading.name.ends_with(&TIMES[..4]) || heading.name.ends_with(" x")));
            let is_trusted = !matches!(separator, "_" | " ") || written.contains('/') || is_known();
            (is_plausible && is_trusted && !written.trim_start().starts_with('/') && !splits_a_product)
                .then_some((at, heading))
        };
        let unknown_unit = || {
            let (name, unit) = text.split_once([',', '/'])?;
            let is_state = ColumnSpec::of(name, None)?.is_state();
            let is_ratio =
                ColumnSpec::of(unit, None).is_some() || unit.to_lowercase().starts_with(&name.to_lowercase());
            (is_state && !is_ratio).then(|| named(name, WrittenUnit::parse(unit)))
        };
        let is_plain = |heading: &Self| heading.unit.unit().is_some() && !heading.name.contains(['/', ',']);
        let separated = || {
            let cuts =
                [",", "/", " in ", " en ", "_", " "].into_iter().flat_map(|separator| text.match_indices(separator));
            cuts.filter_map(cut).min_by_key(|(at, _)| *at).map(|(_, heading)| heading)
        };
        // In "P in bar (rising)" the bracket is a remark, and part of the name.
        let remarked = || {
            let (before, remark) = last_bracket(text)?;
            let heading = Self::split(before.trim()).filter(|heading| heading.unit.unit().is_some())?;
            Some(Self { name: format!("{} ({remark})", heading.name), ..heading })
        };
        bracketed.clone().filter(is_plain).or_else(separated).or_else(remarked).or(bracketed).or_else(unknown_unit)
    }

    pub fn meaning(&self) -> Option<&'static ColumnSpec> {
        ColumnSpec::of(&self.name, self.unit.unit()).filter(|_| !self.has_yielded)
    }

    /// The known column whose uncertainty it is.
    pub fn uncertain_meaning(&self) -> Option<&'static ColumnSpec> {
        let of = columns::uncertain_name(&self.name)?;
        // An uncertainty in % suits any quantity.
        let unit = self.unit.unit().filter(|unit| unit.dimension() != Dimension::NONE);
        let if_relative = || names::candidates(of).first().copied().filter(|_| unit.is_none() && of.len() > 1);
        ColumnSpec::of(of, unit).or_else(if_relative).filter(|_| !self.has_yielded)
    }

    pub fn is_known(&self) -> bool {
        self.meaning().is_some() || self.uncertain_meaning().is_some()
    }

    /// Whether it has one of the further names of a column, which count only where no other column has that meaning.
    pub fn may_yield(&self) -> bool {
        match columns::uncertain_name(&self.name) {
            Some(of) => self.is_known() && names::own_meaning(of, None).is_none(),
            None => self.is_known() && names::own_meaning(&self.name, self.unit.unit()).is_none(),
        }
    }

    /// Whether it means `spec`, or would with a unit.
    pub fn could_mean(&self, spec: &ColumnSpec) -> bool {
        self.meaning() == Some(spec)
            || (self.unit == WrittenUnit::Absent && names::candidates(&self.name).contains(&spec))
    }

    /// The name under which methods find the column.
    pub fn canonical_name(&self) -> String {
        match (self.meaning(), self.uncertain_meaning(), &self.unit) {
            (Some(meaning), ..) => meaning.name.to_owned(),
            (_, Some(meaning), _) => columns::sigma_name(meaning.name),
            (.., WrittenUnit::Unknown(unit)) => format!("{} ({unit})", self.name),
            _ => self.with_factor(&self.name),
        }
    }

    /// `name` after its factor, in a form that reads back.
    pub fn with_factor(&self, name: &str) -> String {
        let sign = if self.factor < 0.0 { "-" } else { "" };
        match format::magnitude(self.factor.abs()) {
            0 => format!("{sign}{name}"),
            power => format!("{sign}10^{power} {name}"),
        }
    }
}

const TIMES: [char; 5] = ['*', '×', '·', '⋅', 'x'];

/// `10^3`, `10⁻³`, `1e3` or `1000`.
fn power_of_ten(text: &str) -> Option<f64> {
    let is_number = text.starts_with('1') && !text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
    let unit = is_number.then(|| Unit::parse(text).ok()).flatten()?;
    Some(unit.to_si(1.0)).filter(|factor| *factor != 1.0 && (1e-30..1e30).contains(factor))
}

/// The sign and the power of ten that stand before a name, and the rest.
fn leading_factor(text: &str) -> (f64, &str) {
    let unsigned = text.strip_prefix(['-', '−', '–']).map(str::trim_start);
    let (sign, text) = unsigned.map_or((1.0, text), |rest| (-1.0, rest));
    let is_exponent = |at: usize| text[at..].starts_with(['e', 'E']) && text[..at] == *"1";
    let end =
        text.char_indices().find(|&(at, c)| (c.is_alphabetic() && !is_exponent(at)) || c == ' ' || TIMES.contains(&c));
    let (number, rest) = text.split_at(end.map_or(0, |(at, _)| at));
    let rest = rest.trim_start();
    // An x multiplies only if it stands alone.
    let rest = rest.strip_prefix(&TIMES[..4]).or(rest.strip_prefix("x ")).unwrap_or(rest).trim_start();
    power_of_ten(number).map_or((sign, text), |power| (sign * power, rest))
}

/// A name without the power of ten that it is multiplied by, and that power.
fn trailing_factor(name: &str) -> (&str, f64) {
    let split = name.rsplit_once(TIMES).and_then(|(name, power)| Some((name.trim_end(), power_of_ten(power.trim())?)));
    split.unwrap_or((name, 1.0))
}

/// What stands before and inside the bracket that ends `text`.
fn last_bracket(text: &str) -> Option<(&str, &str)> {
    let body = text.strip_suffix([')', ']'])?;
    let mut depth = 1;
    let (open, _) = body.char_indices().rev().find(|(_, c)| {
        depth += i32::from(matches!(c, ')' | ']')) - i32::from(matches!(c, '(' | '['));
        depth == 0
    })?;
    (open > 0).then(|| (&body[..open], &body[open + 1..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_split_into_a_name_and_a_whole_unit() {
        for (text, name, unit) in [
            ("Molares Volumen in l/mol", "v", "l/mol"),
            ("rho kg/m3", "rho", "kg/m3"),
            ("Dichte_kg/m3", "rho", "kg/m3"),
            ("ρ/(kg/m3)", "rho", "kg/m3"),
            ("B/cm3 mol-1", "B", "cm3 mol-1"),
            ("Mass density, kg/m3", "rho", "kg/m3"),
            ("p / bar", "P", "bar"),
            ("P in kPa", "P", "kPa"),
            ("u(P)/kPa", "sigma_P", "kPa"),
            ("sigma_P_kPa", "sigma_P", "kPa"),
            ("Druck in bar (steigend)", "Druck (steigend)", "bar"),
            ("t (s)", "t", "s"),
            ("T/Tc", "T/Tc", ""),
            ("delta_mu", "delta_mu", ""),
        ] {
            let heading = Heading::parse(text);
            assert_eq!([heading.canonical_name(), heading.unit.text()], [name, unit], "{text}");
        }
    }

    #[test]
    fn a_sign_and_a_power_of_ten_are_part_of_the_heading() {
        for (text, factor) in [
            ("-B (cm3/mol)", -1.0),
            ("− B / (cm³ mol⁻¹)", -1.0),
            ("10^6 B (m3/mol)", 1e6),
            ("-10⁶B/(m³/mol)", -1e6),
            ("1e3*B [L/mol]", 1e3),
            ("B × 10^6 m3/mol", 1e6),
            ("-B x 1000 (L/mol)", -1e3),
        ] {
            let heading = Heading::parse(text);
            assert_eq!((heading.canonical_name().as_str(), heading.factor), ("B", factor), "{text}");
            assert_eq!(Heading::parse(&heading.with_factor("B")).factor, factor);
        }
        assert!(!Heading::parse("1000/T (1/K)").is_known() && !Heading::parse("2 B (cm3/mol)").is_known());
    }
}
