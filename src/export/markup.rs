//! Subscripts and superscripts in labels, and text made safe for XML.

use crate::error::printable;
use crate::units::format;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Plain,
    Lowered,
    Raised,
}

pub fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Cuts text at `_{…}` and `^{…}`. All else is plain, a bare `_` or `^` included.
pub fn runs(mut text: &str) -> Vec<(Level, String)> {
    let mut runs = Vec::new();
    while let Some(start) = ["_{", "^{"].iter().filter_map(|mark| text.find(mark)).min()
        && let Some((inside, rest)) = text[start + 2..].split_once('}')
    {
        let level = if text[start..].starts_with('_') { Level::Lowered } else { Level::Raised };
        runs.extend([(Level::Plain, printable(&text[..start])), (level, printable(inside))]);
        text = rest;
    }
    runs.push((Level::Plain, printable(text)));
    runs.retain(|(_, run)| !run.is_empty());
    runs
}

/// Marks up the subscripts that Unicode lacks, which the program's own symbols write on the line.
pub fn typeset(symbol: &str) -> String {
    [
        ("Tc", "T_{c}"),
        ("Pc", "P_{c}"),
        ("ρc", "ρ_{c}"),
        ("a_w", "a_{w}"),
        (" calc", "_{calc}"),
        ("ₐ ref", "_{a,ref}"),
        (" ref", "_{ref}"),
        ("cp⁰", "cₚ⁰"),
        (" diameter|", "_{d}|"),
    ]
    .iter()
    .fold(symbol.to_owned(), |symbol, (plain, marked)| symbol.replace(plain, marked))
}

/// The level and the plain form of a character that may be one of Unicode's small ones.
pub fn unfolded(character: char) -> (Level, char) {
    let among = |small: &str, plain: &str| small.chars().zip(plain.chars()).find(|(small, _)| *small == character);
    let lowered = among("₀₁₂₃₄₅₆₇₈₉₊₋ₐᵢⱼₚᵣᵥ", "0123456789+−aijprv").map(|(_, plain)| (Level::Lowered, plain));
    let raised = among("⁻ᵝᵟ", "−βδ").map(|(_, plain)| plain).or(format::lowered(character));
    lowered.or(raised.map(|plain| (Level::Raised, plain))).unwrap_or((Level::Plain, character))
}
