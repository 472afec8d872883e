//! Splitting a column's heading into a name and a unit.

use crate::data::columns::{self, Meaning};
use crate::units::{Dimension, Unit};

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
        let unbracketed = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let pressure_before = |suffixes: &[&str]| {
            suffixes.iter().find_map(|suffix| {
                let (rest, end) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
                let unit = Unit::parse(rest.trim_end_matches([' ', ',', '-', '_'])).ok()?;
                (end.eq_ignore_ascii_case(suffix) && unit.dimension() == Dimension::PRESSURE).then_some(unit)
            })
        };
        if let Some(unit) = pressure_before(&["g", "(g)", "gauge", "gage", "(gauge)"]) {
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
}

impl Heading {
    /// Reads `P (kPa)`, `P [psia]`, `p / bar`, `Pressure, kPa`, `P in kPa` or `P_kPa`.
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        let heading = Self::split(text).unwrap_or_else(|| Self { name: text.to_owned(), unit: WrittenUnit::Absent });
        // "Gauge pressure (kPa)" is no more absolute than "P (kPag)".
        let says_gauge = ["gaugepressure", "pressuregauge", "pgauge"].contains(&columns::key(&heading.name).as_str());
        match heading.unit.unit() {
            Some(unit) if says_gauge => {
                Self { name: columns::P.name.to_owned(), unit: WrittenUnit::Gauge(unit.clone()) }
            }
            _ => heading,
        }
    }

    fn split(text: &str) -> Option<Self> {
        if text.len() > 200 || columns::uncertain_name(text).is_some_and(|of| Meaning::of(of, None).is_some()) {
            return None;
        }
        let named = |name: &str, unit| Self { name: name.trim_end_matches([' ', ',', ':', '/']).to_owned(), unit };
        let bracketed = last_bracket(text).map(|(name, inside)| match inside.split_once(", ") {
            // The NIST WebBook writes "Density (l, mol/l)" for the saturated liquid.
            Some(("l" | "L", unit)) => named(&format!("{}_liquid", name.trim()), WrittenUnit::parse(unit)),
            Some(("v" | "V", unit)) => named(&format!("{}_vapor", name.trim()), WrittenUnit::parse(unit)),
            _ => named(name, WrittenUnit::parse(inside)),
        });
        let cut = |separator: &str| {
            // A space or an underscore is too common to trust after a name that we do not know.
            let is_weak = matches!(separator, "_" | " ");
            text.match_indices(separator).find_map(|(at, _)| {
                let heading = named(&text[..at], WrittenUnit::parse(&text[at + separator.len()..]));
                let is_outside_brackets = at > 0 && !heading.name.contains(['(', '[']);
                let is_plausible = is_outside_brackets && heading.unit.unit().is_some_and(|unit| !unit.is_one());
                (is_plausible && (!is_weak || heading.meaning().is_some())).then_some(heading)
            })
        };
        let unknown_unit = || {
            let (name, unit) = text.split_once([',', '/'])?;
            let is_state = matches!(Meaning::of(name, None)?.content, columns::Content::State(_));
            let is_ratio = Meaning::of(unit, None).is_some() || unit.to_lowercase().starts_with(&name.to_lowercase());
            (is_state && !is_ratio).then(|| named(name, WrittenUnit::parse(unit)))
        };
        let is_plain = |heading: &Self| heading.unit.unit().is_some() && !heading.name.contains(['/', ',']);
        let separated = || [",", "/", " in ", "_", " "].into_iter().find_map(cut);
        // In "P in bar (rising)" the bracket is a remark, and part of the name.
        let remarked = || {
            let (before, remark) = last_bracket(text)?;
            let heading = Self::split(before.trim()).filter(|heading| heading.unit.unit().is_some())?;
            Some(Self { name: format!("{} ({remark})", heading.name), ..heading })
        };
        bracketed.clone().filter(is_plain).or_else(separated).or_else(remarked).or(bracketed).or_else(unknown_unit)
    }

    pub fn meaning(&self) -> Option<&'static Meaning> {
        Meaning::of(&self.name, self.unit.unit())
    }

    /// The name under which methods find the column.
    pub fn canonical_name(&self) -> String {
        let of_known = columns::uncertain_name(&self.name).and_then(|of| Meaning::of(of, self.unit.unit()));
        match (self.meaning(), of_known, &self.unit) {
            (Some(meaning), ..) => meaning.name.to_owned(),
            (_, Some(meaning), _) => columns::sigma_name(meaning.name),
            (.., WrittenUnit::Unknown(unit)) => format!("{} ({unit})", self.name),
            _ => self.name.clone(),
        }
    }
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
