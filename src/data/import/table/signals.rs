//! The headings under which lock-in amplifiers and network analysers write a sweep's signal.
//!
//! Names such as `X`, `R` and `Theta` could be anything, so they count only beside a column of frequencies, and only if
//! every word of the heading is known.

use super::heading::{Heading, WrittenUnit};
use crate::data::columns::{self, ColumnSpec};
use crate::error::{Result, bail, quoted};
use crate::units::Dimension;

/// What a word of a heading says of its column.
#[derive(Clone, Copy, PartialEq)]
enum Word {
    Real,
    Imaginary,
    Magnitude,
    Phase,
    Decibels,
    Degrees,
    Radians,
    /// It may stand with decibels, and says nothing alone.
    Level,
    /// It names the trace or its unit.
    Neutral,
}

#[rustfmt::skip]
const WORDS: &[(Word, &[&str])] = &[
    (Word::Real, &["re", "real", "x", "i", "inphase"]),
    (Word::Imaginary, &["im", "imag", "imaginary", "y", "q", "quadrature", "outofphase"]),
    (Word::Magnitude, &[
        "r", "amp", "ampl", "amplitude", "amplitud", "mag", "magn", "magnitude", "magnitud", "abs", "modulus", "module",
        "betrag", "lin", "linmag", "mlin",
    ]),
    (Word::Phase, &["phase", "fase", "theta", "θ", "ϑ", "phi", "φ", "ϕ", "ang", "angle", "arg"]),
    (Word::Decibels, &["db", "dbm", "dbv", "dbuv", "dbµv", "dbfs", "logmag", "mlog"]),
    (Word::Degrees, &["deg", "degs", "degree", "degrees", "grad"]),
    (Word::Radians, &["rad", "radian", "radians"]),
    (Word::Level, &["gain", "power", "level", "log"]),
    (Word::Neutral, &[
        "s", "trc", "tr", "trace", "ch", "channel", "demod", "sample", "signal", "lockin", "lia", "part", "of", "in", "z", "linear",
        "transmission", "reflection", "unwrapped", "u", "au", "arb", "unit", "units", "rms", "v", "mv", "uv", "µv", "μv", "nv",
        "volt", "volts", "vrms", "mvrms", "uvrms", "µvrms", "vpk", "vpp",
    ]),
];

/// `None` stands for a word that is not known.
fn words(text: &str) -> Vec<Option<Word>> {
    let mut text = text.to_lowercase().replace(['°', 'º'], " deg ").replace('|', " abs ").replace("a.u", "au");
    for phrase in ["out of phase", "in phase", "lock in"] {
        for gap in [" ", "-", "_"] {
            text = text.replace(&phrase.replace(' ', gap), &phrase.replace(' ', ""));
        }
    }
    let stems = text.split(|c: char| c.is_numeric() || " _-:.,/()[]".contains(c)).filter(|stem| !stem.is_empty());
    stems.map(|stem| WORDS.iter().find(|(_, known)| known.contains(&stem)).map(|(word, _)| *word)).collect()
}

/// The form of signal that a heading names.
fn signal(heading: &Heading) -> Option<&'static ColumnSpec> {
    let unit = match &heading.unit {
        WrittenUnit::Unknown(text) => text.as_str(),
        WrittenUnit::Known(unit) if [Dimension::NONE, Dimension::CURRENT].contains(&unit.dimension()) => "",
        // The S21 of arg(S21) reads as a power of seconds.
        WrittenUnit::Known(unit) if (11..=44).any(|power| unit.dimension() == Dimension::TIME.pow(power)) => "",
        // A microphone's.
        WrittenUnit::Known(unit) if unit.dimension() == Dimension::PRESSURE => "",
        WrittenUnit::Absent => "",
        _ => return None,
    };
    let words: Vec<Word> = words(&format!("{} {unit}", heading.name)).into_iter().collect::<Option<_>>()?;
    let says = |needed: Word, allowed: &[Word]| {
        words.contains(&needed)
            && words.iter().all(|word| [needed, Word::Neutral].contains(word) || allowed.contains(word))
    };
    let forms = [
        (says(Word::Real, &[]), &columns::RE),
        (says(Word::Imaginary, &[]), &columns::IM),
        (says(Word::Magnitude, &[]), &columns::AMPLITUDE),
        (says(Word::Decibels, &[Word::Magnitude, Word::Level]), &columns::AMPLITUDE_DB),
        (says(Word::Degrees, &[Word::Phase]), &columns::PHASE_DEG),
        (says(Word::Radians, &[Word::Phase]), &columns::PHASE_RAD),
    ];
    forms.into_iter().find(|(is_said, _)| *is_said && heading.factor == 1.0).map(|(_, spec)| spec)
}

/// Gives the columns that hold a sweep's signal their own names. Where two traces could be meant, none is taken.
pub fn name_signals(mut headings: Vec<&mut Heading>) {
    let sweeps = headings.iter().filter(|heading| heading.meaning() == Some(&columns::F)).count();
    let form = |heading: &Heading| match heading.meaning() {
        Some(own) if columns::SIGNALS.contains(&own) => signal(heading).or(Some(own)),
        Some(own) if *own != columns::R => None,
        _ => signal(heading),
    };
    let mut forms: Vec<Option<&ColumnSpec>> = headings.iter().map(|heading| form(heading)).collect();
    let has_phase = headings.iter().any(|heading| words(&heading.name).contains(&Some(Word::Phase)));
    for (form, heading) in forms.iter_mut().zip(&headings) {
        // With no unit and no phase beside it, R is the thermometer's.
        *form = form.filter(|_| heading.meaning() != Some(&columns::R) || has_phase);
    }
    let is_whole = |spec: &ColumnSpec| forms.iter().filter(|form| **form == Some(spec)).count() == sweeps;
    let units = Vec::from_iter(headings.iter().map(|heading| heading.unit.clone()));
    let of_pair = || units.iter().zip(&forms).filter(|(_, form)| matches!(form, Some(own) if is_cartesian(own)));
    // A lone Q is a quality factor, and a lone I a current.
    let has_pair = is_whole(&columns::RE) && is_whole(&columns::IM);
    let is_one_unit = of_pair().all(|(unit, _)| of_pair().all(|(other, _)| other.text() == unit.text()));
    for (heading, form) in headings.iter_mut().zip(&forms) {
        let Some(form) = form.filter(|form| is_whole(form) && (has_pair || !is_cartesian(form))) else { continue };
        if heading.meaning() == Some(form) {
            continue;
        }
        let volts = WrittenUnit::parse(heading.unit.text().trim_end_matches("rms").trim_end_matches([' ', '_']));
        let unit = match volts.unit() {
            Some(unit) if unit.dimension() == Dimension::NONE => volts,
            // The scale of a signal does not matter, so long as its two parts have the same.
            Some(_) if is_cartesian(form) && !is_one_unit => continue,
            _ => WrittenUnit::Absent,
        };
        **heading = Heading::new(form.name, unit);
    }
}

fn is_cartesian(spec: &ColumnSpec) -> bool {
    [&columns::RE, &columns::IM].contains(&spec)
}

/// Whether `text` is decibels, degrees or radians.
pub fn is_signal_unit(text: &str) -> bool {
    let words = words(text);
    matches!(words[..], [Some(Word::Decibels | Word::Degrees | Word::Radians)])
}

/// Whether a heading is a signal's, and its unit only says so again. It refuses a unit of another form of signal.
pub fn repeats_its_form(heading: &Heading) -> Result<bool> {
    let (Some(form), WrittenUnit::Unknown(unit)) = (heading.meaning(), &heading.unit) else { return Ok(false) };
    match signal(&Heading::new("", heading.unit.clone())) {
        _ if !columns::SIGNALS.contains(&form) => Ok(false),
        Some(said) if said != form && is_signal_unit(unit) => bail!(
            "it is in {}, so it cannot be {}, the {}; call it {}. A sweep may be an amplitude, with or without a phase",
            quoted(unit),
            form.name,
            form.help.trim_start_matches("the ").split(',').next().unwrap_or_default(),
            said.name
        ),
        said => Ok(said == Some(form)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(line: &str) -> String {
        let mut headings: Vec<Heading> = line.split(';').map(Heading::parse).collect();
        name_signals(headings.iter_mut().collect());
        Vec::from_iter(headings.iter().skip(1).map(Heading::canonical_name)).join(" ")
    }

    #[test]
    fn instruments_headings_are_known_beside_a_frequency() {
        for (line, expected) in [
            ("f (Hz);X (V);Y (mV);R (V);θ (°)", "re im amplitude phase_deg"),
            ("f (Hz);X;Y;R;Theta (rad)", "re im amplitude phase_rad"),
            ("f (Hz);X [nA];Y [nA]", "re im"),
            ("f (Hz);In-phase (Vrms);Out-of-phase (Vrms)", "re im"),
            ("f (Hz);I;Q", "re im"),
            ("Freq(Hz);S21(REAL);S21(IMAG)", "re im"),
            ("Freq(Hz);S11(DB);S11(DEG)", "amplitude_dB phase_deg"),
            ("freq[Hz];re:Trc1_S21;im:Trc1_S21", "re im"),
            ("f (GHz);|S21| (dB);arg(S21) (rad)", "amplitude_dB phase_rad"),
            ("f (Hz);Amplitude (dB);Phase, deg", "amplitude_dB phase_deg"),
            ("f (Hz);Re(S11);Im(S11)", "re im"),
        ] {
            assert_eq!(named(line), expected, "{line}");
        }
    }

    #[test]
    fn what_could_be_something_else_keeps_its_name() {
        for (line, expected) in [
            ("T (K);X (V);Y (V)", "X Y"),
            ("f (Hz);Q;R (ohm);R", "Q R R"),
            ("f (Hz);x (mm);y (mm)", "x y"),
            ("f (Hz);X (nA);Y (uA)", "X Y"),
            ("f (Hz);Drive level (dB);Theta", "Drive level (dB) Theta"),
            ("f (Hz);S11 (dB);S21 (dB)", "S11 (dB) S21 (dB)"),
        ] {
            assert_eq!(named(line), expected, "{line}");
        }
    }
}
