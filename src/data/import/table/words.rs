//! What a cell's text says where it is no number: a comment, a lost reading, an error, a ditto or a summary.

use crate::data::{columns, names};
use crate::fluids::Fluid;
use crate::units::Unit;

/// What follows the mark of a comment.
pub fn comment_text(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let is_marked = ["#", "%", "//", "!"].iter().any(|mark| line.starts_with(mark));
    is_marked.then(|| line.trim_start_matches(['#', '%', '/', '!']).trim())
}

/// A spreadsheet's error value in any language, such as `#N/A`, `#SPILL!`, `#¡VALOR!`, `#NV` or `Err:502`.
pub fn is_error_value(cell: &str) -> bool {
    let Some(rest) = cell.strip_prefix('#') else { return cell.starts_with("Err:") };
    let name = rest.trim_start_matches(['¡', '¿']).trim_end_matches(['!', '?']);
    let is_capitals = name.starts_with(char::is_uppercase)
        && name.chars().count() > 1
        && name.chars().all(|c| c.is_uppercase() || "/._".contains(c) || (c == '0' && name.contains('/')));
    // Hashes alone fill a column that is too narrow for its number.
    is_capitals || (rest.len() > 1 && rest.bytes().all(|byte| byte == b'#'))
}

/// What programs and printed tables put where there is no reading. The last two words are the NIST WebBook's.
pub fn is_lost(cell: &str) -> bool {
    const WORDS: [&str; 15] = [
        "nan",
        "nan(ind)",
        "inf",
        "infinity",
        "∞",
        "1.#inf",
        "1.#ind",
        "1.#qnan",
        "n/a",
        "na",
        "n.a.",
        "n.d.",
        "null",
        "undefined",
        "infinite",
    ];
    let word = cell.trim_start_matches(['+', '-', '−']).trim_end_matches('0');
    let is_dash = !cell.is_empty() && cell.chars().all(|c| "-–—−…".contains(c));
    is_dash || cell == "..." || WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// An instrument that follows SCPI sends 9.9e37 for infinity, and 9.91e37 for no number.
pub fn is_overload(value: f64) -> bool {
    [9.9e37, 9.91e37].contains(&value.abs())
}

pub fn is_ditto(cell: &str) -> bool {
    ["\"", "''", "〃", "″", "”", "ditto", "do.", "idem", "dito"].iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

pub fn starts_like_a_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '−', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a cell stands where a number should, even if it is damaged, as `3541*` is.
pub fn stands_for_a_number(cell: &str) -> bool {
    starts_like_a_number(cell) || is_lost(cell) || is_error_value(cell)
}

/// Whether a cell heads a row of means, totals or the like. Only a `leading` cell may say more than the word.
pub fn names_a_summary(cell: &str, is_leading: bool) -> bool {
    #[rustfmt::skip]
    const PLAIN: &[&str] = &[
        "mean", "means", "average", "averages", "avg", "median", "total", "totals", "subtotal", "stdev", "stddev", "std",
        "standarddeviation", "standarderror", "variance", "mittel", "mittelwert", "mittelwerte", "durchschnitt", "summe",
        "gesamt", "standardabweichung", "stabw", "moyenne", "mediane", "somme", "ecarttype", "media", "promedio", "suma",
        "desviacion",
    ];
    #[rustfmt::skip]
    const SHORT: &[&str] = &[
        "sum", "min", "max", "minimum", "maximum", "sd", "sem", "rms", "rsd", "aad", "count", "av", "ave", "mw", "moy",
        "σ", "∑", "ø", "x\u{304}",
    ];
    if cell.len() > 60 || (cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains(' ')) {
        return false;
    }
    let whole = names::key(cell);
    let word = |word: &str| PLAIN.contains(&names::key(word).as_str());
    let mut words = cell.split_whitespace();
    let says_more = words.next().is_some_and(word) || words.next_back().is_some_and(word);
    PLAIN.contains(&whole.as_str()) || (is_leading && (says_more || SHORT.contains(&whole.as_str())))
}

/// Whether any word is a unit of temperature, pressure, density or speed.
pub fn names_a_unit(text: &str) -> bool {
    let is_of_a_state = |unit: &Unit| columns::ALL.iter().any(|spec| spec.is_state() && spec.suits(unit));
    let words = text
        .split(|c: char| !c.is_alphabetic() && !"°/".contains(c))
        .filter(|word| word.chars().count() > 1 && *word != "at");
    words.take(100).filter_map(|word| Unit::parse(word.trim_end_matches('g')).ok()).any(|unit| is_of_a_state(&unit))
}

pub fn names_a_gas(text: &str) -> bool {
    #[rustfmt::skip]
    const FOREIGN: &[&str] = &[
        "stickstoff", "sauerstoff", "wasserstoff", "kohlendioxid", "methan", "ethan", "propan", "luft", "azote", "oxygene",
        "hydrogene", "methane", "ethane", "helium", "neon", "xenon", "argon", "nitrogeno", "oxigeno", "hidrogeno", "metano",
        "etano", "propano", "helio", "aire",
    ];
    let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() > 2).take(20);
    text.len() < 200
        && (Fluid::find(text).is_some()
            || words.any(|word| Fluid::find(word).is_some() || FOREIGN.contains(&names::key(word).as_str())))
}

pub fn speaks_of_gauge_pressure(text: &str) -> bool {
    let text = text.to_lowercase();
    ["gauge pressure", "are gauge", "überdruck", "pression relative", "manométrica"]
        .iter()
        .any(|words| text.contains(words))
}

/// Whether a cell is a stretch of a line that is ruled across a table.
pub fn is_rule(cell: &str) -> bool {
    cell.chars().all(|c| "-–—=_+:".contains(c))
}
