//! Splitting a column's heading into a name and a unit.

use crate::data::columns::{self, ColumnSpec};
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
        // A network analyser heads its first column with the unit alone.
        if ["Hz", "kHz", "MHz", "GHz"].iter().any(|unit| unit.eq_ignore_ascii_case(text)) {
            return Self { name: columns::F.name.to_owned(), unit: WrittenUnit::parse(text) };
        }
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
        if text.len() > 200 || columns::uncertain_name(text).is_some_and(|of| ColumnSpec::of(of, None).is_some()) {
            return None;
        }
        let named = |name: &str, unit| Self { name: name.trim_end_matches([' ', ',', ':', '/']).to_owned(), unit };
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
            let is_trusted = !matches!(separator, "_" | " ") || written.contains('/') || is_known();
            (is_plausible && is_trusted && !written.trim_start().starts_with('/')).then_some((at, heading))
        };
        let unknown_unit = || {
            let (name, unit) = text.split_once([',', '/'])?;
            let is_state = matches!(ColumnSpec::of(name, None)?.content, columns::Content::State(_));
            let is_ratio =
                ColumnSpec::of(unit, None).is_some() || unit.to_lowercase().starts_with(&name.to_lowercase());
            (is_state && !is_ratio).then(|| named(name, WrittenUnit::parse(unit)))
        };
        let is_plain = |heading: &Self| heading.unit.unit().is_some() && !heading.name.contains(['/', ',']);
        let separated = || {
            let cuts = [",", "/", " in ", "_", " "].into_iter().flat_map(|separator| text.match_indices(separator));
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
        ColumnSpec::of(&self.name, self.unit.unit())
    }

    /// The name under which methods find the column.
    pub fn canonical_name(&self) -> String {
        let of_known = columns::uncertain_name(&self.name).and_then(|of| {
            // An uncertainty in % suits any quantity.
            ColumnSpec::of(of, self.unit.unit().filter(|unit| unit.dimension() != Dimension::NONE))
        });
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_split_into_a_name_and_a_whole_unit() {
        for (text, name, unit) in [
            ("Molares Volumen in l/mol", "Molares Volumen", "l/mol"),
            ("rho kg/m3", "rho", "kg/m3"),
            ("Dichte_kg/m3", "Dichte", "kg/m3"),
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
}
