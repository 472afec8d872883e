//! Text that gives a value to many rows at once, such as `T = 300 K`, `isotherm 320 K` or `P at 300 K`.

use std::ops::Range;

use super::decimal::looks_numeric;
use super::heading::{Heading, WrittenUnit};
use super::words::starts_like_a_number;
use crate::data::columns::{self, ColumnSpec};
use crate::data::names;
use crate::units::Dimension;

/// How surely a label is meant as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wording {
    /// `320 K`, or `Temperature: 320 K` in a comment.
    Bare,
    /// `isotherm 320 K`, or `run 2`.
    Worded,
    /// `T = 320 K`.
    Stated,
}

/// A name and its value: a label if the name is a column's, and otherwise a setting.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub name: String,
    pub value: String,
    pub wording: Wording,
    /// Where it has a cell of its own.
    pub column: Option<usize>,
}

impl Assignment {
    pub fn stated(name: &str, value: &str) -> Self {
        Self { name: name.to_owned(), value: value.to_owned(), wording: Wording::Stated, column: None }
    }

    /// The name of the column that it stands for.
    pub fn column_name(&self) -> String {
        if ColumnSpec::named(&self.name).is_some() {
            return self.name.clone();
        }
        self.meaning().map_or_else(|| Heading::parse(&self.name).canonical_name(), |spec| spec.name.to_owned())
    }

    pub fn meaning(&self) -> Option<&'static ColumnSpec> {
        let heading = Heading::parse(&self.name);
        // In "Druck = 5 bar" only the value has the unit.
        let unit = || WrittenUnit::parse(self.value.trim_start_matches(|c: char| !c.is_alphabetic() && c != '°'));
        let of_state = || {
            let is_label = |spec: &&ColumnSpec| [&columns::T, &columns::P].contains(spec);
            ColumnSpec::of(&heading.name, unit().unit()).filter(|spec| is_label(spec) && heading.name.len() > 5)
        };
        heading.meaning().or_else(of_state)
    }

    pub fn text(&self) -> String {
        format!("{} = {}", self.name, self.value)
    }
}

pub fn split_assignment(text: &str) -> Option<(&str, &str)> {
    let (name, value) = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()))?;
    let is_word =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || "_[]".contains(c));
    let is_heading = || {
        let heading = Heading::parse(name);
        heading.unit.unit().is_some() && heading.meaning().is_some()
    };
    (!value.is_empty() && (is_word || is_heading())).then_some((name, value))
}

/// The column that a constant such as `temp=300 K` is for.
pub fn constant_column(text: &str) -> Option<String> {
    split_assignment(text).map(|(name, value)| Assignment::stated(name, value).column_name())
}

/// What the whole of a text says, if it is understood: one assignment, or several, as in `T = 300 K, run = 1`.
pub fn in_text(text: &str, is_comment: bool) -> Vec<Assignment> {
    // In a comment, "Temperature: 20 °C in the room" is prose.
    let is_prose = is_comment && !text.contains('=');
    let stated = || {
        let is_label = |own: &Assignment| own.meaning().is_some() && starts_like_a_number(&own.value);
        let is_named = |own: &Assignment| split_assignment(&own.text()).is_some();
        let labels = chained(text, &['=', ':']).filter(|all| all.iter().all(is_label));
        let mixed = || chained(text, &['=']).filter(|all| all.iter().any(is_label) && all.iter().all(is_named));
        labels
            .or_else(mixed)
            .or_else(|| split_assignment(text).map(|(name, value)| vec![Assignment::stated(name, value)]))
    };
    let stated = if is_prose { None } else { stated() };
    stated.or_else(|| loosely(text)).unwrap_or_default()
}

/// Each value ends before the word that names the next.
fn chained(text: &str, signs: &[char]) -> Option<Vec<Assignment>> {
    const BETWEEN: [char; 5] = [' ', ',', ';', '\t', '|'];
    let mut pieces = text.split(signs).peekable();
    let (mut name, mut found) = (pieces.next()?.trim_matches(BETWEEN), Vec::new());
    while let Some(piece) = pieces.next() {
        let (value, next) = if pieces.peek().is_some() { piece.trim().rsplit_once(BETWEEN)? } else { (piece, "") };
        found.push(Assignment::stated(std::mem::replace(&mut name, next), value.trim_matches(BETWEEN)));
    }
    Some(found).filter(|found| !found.is_empty())
}

const ISOLINES: [&str; 6] = ["isotherm", "isotherme", "isoterma", "isobar", "isobare", "isobara"];
const PREPOSITIONS: [&str; 8] = ["at", "@", "for", "bei", "fur", "a", "pour", "para"];
const RUNS: [&str; 6] = ["run", "filling", "messreihe", "fullung", "remplissage", "llenado"];

/// Whether labels can begin with this word.
pub fn may_begin_a_label(word: &str) -> bool {
    let key = names::key(word);
    [&ISOLINES[..], &PREPOSITIONS, &RUNS].iter().any(|words| words.contains(&key.as_str()))
        || !names::candidates(word).is_empty()
}

/// A text that is nothing but labels in other words: `isotherm 320 K`, `300 K  320 K` or `Run 2, 320 K`.
fn loosely(text: &str) -> Option<Vec<Assignment>> {
    let (mut found, mut rest, mut others) = (Vec::new(), text, Vec::new());
    if text.len() > 2000 || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    while let Some((span, spec)) = state_in(rest) {
        found.push(Assignment { wording: Wording::Bare, ..Assignment::stated(spec.name, &rest[span.clone()]) });
        others.push(&rest[..span.start]);
        rest = &rest[span.end..];
    }
    let is_gap = |c: char| c.is_whitespace() || ",;:=|()[]#*_-.".contains(c);
    let pieces = others.into_iter().chain([rest]).flat_map(|part| part.split(is_gap));
    let mut words = pieces.filter(|word| !word.is_empty()).map(names::key).peekable();
    let is_count = |word: &String| word.bytes().all(|byte| byte.is_ascii_digit());
    let (mut runs, mut wording) = (Vec::new(), Wording::Bare);
    while let Some(word) = words.next() {
        let names_it = |own: &Assignment| names::candidates(&word).iter().any(|spec| spec.name == own.name);
        if RUNS.contains(&word.as_str()) {
            words.next_if(|next| next == "no" || next == "nr");
            runs.push(Assignment::stated(columns::RUN.name, &words.next_if(is_count)?));
            wording = Wording::Worded;
        } else if ISOLINES.contains(&word.as_str()) {
            words.next_if(is_count);
            wording = Wording::Worded;
        } else if !PREPOSITIONS.contains(&word.as_str()) && !found.iter().any(names_it) {
            return None;
        }
    }
    // A temperature and a pressure alone are more likely a row of data.
    let is_of_one_kind = wording > Wording::Bare || found.iter().all(|own| own.name == found[0].name);
    let all: Vec<_> = found.into_iter().chain(runs).map(|own| Assignment { wording, ..own }).collect();
    (is_of_one_kind && !all.is_empty()).then_some(all)
}

/// The first temperature or pressure in a text, with its unit.
fn state_in(text: &str) -> Option<(Range<usize>, &'static ColumnSpec)> {
    let at = |start: usize| {
        let is_apart = text[..start].chars().next_back().is_none_or(|c| c.is_whitespace() || "_([=@:,;|".contains(c));
        let digits = Some(&text[start..]).filter(|rest| is_apart && starts_like_a_number(rest))?;
        let after =
            digits.trim_start_matches(['-', '−']).trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
        let number = &digits[..digits.len() - after.len()];
        let unit = after.trim_start_matches(' ');
        let sign = ["° ", "deg ", "deg. "].into_iter().find(|sign| unit.starts_with(sign)).unwrap_or_default();
        let tail = unit[sign.len()..].trim_start_matches(|c: char| c.is_alphabetic() || "°℃℉˚".contains(c));
        let written = WrittenUnit::parse(&unit[..unit.len() - tail.len()]);
        let spec = match written.unit()?.dimension() {
            Dimension::TEMPERATURE => &columns::T,
            Dimension::PRESSURE => &columns::P,
            _ => return None,
        };
        let is_whole = looks_numeric(number, false) && !tail.starts_with(|c: char| c.is_ascii_digit() || c == '^');
        is_whole.then_some((start..text.len() - tail.len(), spec))
    };
    text.char_indices().find_map(|(start, _)| at(start))
}

/// The labels of a row that has nothing else, each with its column. A name may have its values in the next cells.
pub fn in_cells(cells: &[&str]) -> Option<Vec<Assignment>> {
    let mut cells = cells.iter().copied().enumerate().filter(|(_, cell)| !cell.is_empty()).peekable();
    let mut found = Vec::new();
    while let Some((column, cell)) = cells.next() {
        let own = in_text(cell, false);
        if !own.is_empty() {
            own.iter().all(|own| own.meaning().is_some()).then_some(())?;
            found.extend(own.into_iter().map(|own| Assignment { column: Some(column), ..own }));
            continue;
        }
        let name = cell.trim_end_matches([' ', '=', ':']);
        let heading = Heading::parse(name);
        let is_temperature = heading.could_mean(&columns::T);
        (is_temperature || heading.could_mean(&columns::P) || heading.could_mean(&columns::RUN)).then_some(())?;
        let wording = if name.len() < cell.len() { Wording::Stated } else { Wording::Worded };
        let before = found.len();
        let is_value = |(_, next): &(usize, &str)| {
            looks_numeric(next, true)
                || state_in(next).is_some_and(|(span, spec)| span.len() == next.len() && heading.could_mean(spec))
        };
        while let Some((column, value)) = cells.next_if(is_value) {
            let is_unit = |(_, next): &(usize, &str)| {
                heading.unit.unit().is_none() && WrittenUnit::parse(next).unit().is_some_and(|unit| !unit.is_one())
            };
            let value = cells.next_if(is_unit).map_or(value.to_owned(), |(_, unit)| format!("{value} {unit}"));
            found.push(Assignment { name: name.to_owned(), value, wording, column: Some(column) });
        }
        (found.len() == before + 1 || (is_temperature && found.len() > before)).then_some(())?;
    }
    let is_of_one_kind = found.iter().all(|own| own.wording > Wording::Bare || own.name == found[0].name);
    (is_of_one_kind && !found.is_empty()).then_some(found)
}

/// A heading such as `P (MPa) at 300 K` without its label, and the label.
pub fn in_heading(text: &str) -> Option<(String, Assignment)> {
    let (span, spec) = Some(text).filter(|text| text.len() <= 200).and_then(state_in)?;
    let gaps = [' ', '_', ',', ';', '@'];
    let mut before = text[..span.start].trim_end_matches(gaps);
    let last_word = |text: &str| text.rfind(|c: char| gaps.contains(&c) || "([".contains(c)).map_or(0, |at| at + 1);
    if let Some(named) = before.strip_suffix(['=', ':']).map(str::trim_end) {
        Heading::parse(&named[last_word(named)..]).could_mean(spec).then_some(())?;
        before = named[..last_word(named)].trim_end_matches(gaps);
    }
    if PREPOSITIONS.contains(&names::key(&before[last_word(before)..]).as_str()) {
        before = before[..last_word(before)].trim_end_matches(gaps);
    }
    let after = text[span.end..].trim_start();
    let (before, after) = match (before.strip_suffix(['(', '[']), after.strip_prefix([')', ']'])) {
        (Some(before), Some(after)) => (before.trim_end(), after),
        (Some(_), None) => (before, after.trim_start_matches(gaps)),
        _ => (before, after),
    };
    let space = if after.starts_with([')', ']', '_', ',']) { "" } else { " " };
    let rest = format!("{before}{space}{after}").trim().to_owned();
    // In "P (100 kPa)" it is the unit.
    let heading = Heading::parse(&rest);
    let own = Heading::parse(columns::uncertain_name(&heading.name).unwrap_or(&heading.name));
    let is_unit = own.could_mean(spec)
        || (*spec == columns::P && Heading::parse(text).unit.unit().is_some() && heading.unit.unit().is_none());
    (!is_unit).then(|| (rest, Assignment::stated(spec.name, &text[span])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_gives_up_its_label() {
        for text in [
            "P (MPa) at 300 K",
            "P at 300 K (MPa)",
            "P(300 K)/MPa",
            "P_300K (MPa)",
            "P (MPa), T = 300 K",
            "P (MPa, 300 K)",
            "Druck bei 300 K [MPa]",
            "P (MPa) @ 300 K",
            "300 K P (MPa)",
        ] {
            let (rest, label) = in_heading(text).unwrap();
            let heading = Heading::parse(&rest);
            assert_eq!([heading.canonical_name(), heading.unit.text()], ["P", "MPa"], "{text}");
            assert_eq!(label.text().replace(' ', ""), "T=300K", "{text}");
        }
        for text in ["P (100 kPa)", "P (10^5 Pa)", "sigma_P (100 Pa)", "T (10 mK)", "rho2 (mol/L)"] {
            assert_eq!(in_heading(text), None, "{text}");
        }
    }
}
