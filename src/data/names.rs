//! The names under which files carry the columns that methods know.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::columns::{self as c, ColumnSpec};
use crate::units::{Dimension, Unit};

/// Names in the form that [`key`] gives, in English, German, French and Spanish. Unlike a column's own aliases, these
/// count only with a unit that suits them, and yield to another column of the same meaning.
#[rustfmt::skip]
const FURTHER_NAMES: &[(&ColumnSpec, &[&str])] = &[
    (&c::T, &["temperatur", "temperatura", "θ", "ϑ", "theta", "isotherm", "isotherme", "isoterma"]),
    (&c::P, &["pres", "druck", "absolutdruck", "pression", "presion"]),
    (&c::RHO, &[
        "d", "dens", "ro", "rhom", "rhon", "dichte", "massendichte", "molaredichte", "stoffmengendichte", "densite",
        "densitemolaire", "massevolumique", "densidad", "densidadmolar", "densidadmasica",
    ]),
    (&c::V, &[
        "vol", "vmol", "volumen", "molvolumen", "molaresvolumen", "spezifischesvolumen", "spezvolumen", "volumemolaire",
        "volumemassique", "volumespecifique", "volumenmolar", "volumenespecifico",
    ]),
    (&c::TOTAL_VOLUME, &["vol", "volume", "volumen", "gasvolume", "gasvolumen", "samplevolume", "cellvolume"]),
    (&c::Z, &[
        "zfactor", "compressionfactor", "pv/rt", "pv/nrt", "pvm/rt", "p/rhort", "z=pv/rt", "realgasfaktor",
        "kompressibilitatsfaktor", "kompressibilitaetsfaktor", "kompressionsfaktor", "facteurcompressibilite",
        "factorcompresibilidad",
    ]),
    (&c::U, &[
        "c", "w", "v", "sos", "speedsound", "soundvelocity", "velocitysound", "schallgeschwindigkeit", "vitesseson",
        "celerite", "celeriteson", "velocidadsonido",
    ]),
    (&c::B, &[
        "b2", "bt", "b2t", "b11", "b11t", "secondvirial", "2ndvirial", "secondvirialcoeff", "2ndvirialcoeff",
        "virialcoefficient", "secondpressurevirialcoefficient", "zweitervirialkoeffizient", "2virialkoeffizient",
        "virialkoeffizient", "secondcoefficientviriel", "deuxiemecoefficientviriel", "segundocoeficientevirial",
    ]),
    (&c::C, &[
        "b3", "c3", "ct", "b3t", "c3t", "c111", "thirdvirial", "3rdvirial", "thirdvirialcoeff", "3rdvirialcoeff",
        "virialcoefficient", "drittervirialkoeffizient", "3virialkoeffizient", "virialkoeffizient",
        "troisiemecoefficientviriel", "tercercoeficientevirial",
    ]),
    (&c::RUN, &["filling", "messreihe", "fullung", "remplissage", "llenado"]),
    (&c::X1, &["molefraction1", "molenbruch1", "fractionmolaire1", "fraccionmolar1"]),
    (&c::HEIGHT, &["hohe", "hoehe", "hauteur", "altura"]),
    (&c::MASS, &["masse", "masa"]),
    (&c::F, &["frequenz", "frequence", "frecuencia"]),
    (&c::G, &["halbwertsbreite", "demilargeur", "semianchura"]),
    (&c::RE, &["realteil", "realpart", "partiereelle", "partereal"]),
    (&c::IM, &["imaginarteil", "imaginarypart", "partieimaginaire", "parteimaginaria"]),
    (&c::TIME, &["zeit", "temps", "tiempo"]),
    (&c::R, &["widerstand", "resistencia"]),
];

/// Words that do not change what a name means.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "of", "the", "der", "des", "de", "du", "del", "la", "le", "phase", "fase", "exp", "expt", "experimental", "meas",
    "measured", "obs", "gemessen", "abs", "absolute", "absolut", "absolue", "absoluta",
];

#[rustfmt::skip]
const SATURATED: &[&str] = &[
    "sat", "satd", "saturated", "saturation", "orthobaric", "coexisting", "gesattigt", "gesattigte", "gesattigten",
    "siedenden", "sature", "saturee", "saturante", "saturado", "saturada",
];

#[rustfmt::skip]
const LIQUID: &[&str] = &[
    "'", "l", "f", "sl", "liq", "liquid", "fl", "flussig", "flussige", "flussigen", "fluessig", "flussigkeit",
    "flussigkeits", "fluessigkeit", "fluessigkeits", "flussigphase", "siede", "liquide", "liquido", "liquida",
];

#[rustfmt::skip]
const VAPOUR: &[&str] = &[
    "''", "v", "g", "sv", "vap", "vapor", "vapour", "gas", "gasphase", "gasformig", "dampf", "dampfes", "dampfphase",
    "sattdampf", "tau", "vapeur", "gaz", "gazeuse", "gaseosa",
];

/// Pressures above the ambient one.
#[rustfmt::skip]
const GAUGE: &[&str] = &[
    "gaugepressure", "pressuregauge", "pgauge", "gagepressure", "uberdruck", "ueberdruck", "relativdruck",
    "pressionrelative", "presionmanometrica", "presionrelativa",
];

/// A name without its case, accents and spacing, and with Greek letters spelt out. A sign, a power, a prime or any other
/// mark that could change its meaning stays.
pub fn key(name: &str) -> String {
    words(name).concat()
}

pub fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.to_lowercase().chars().collect();
    let mut plain = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let joins_words =
            || at > 0 && letters[at - 1].is_alphanumeric() && letters.get(at + 1).is_some_and(|c| c.is_alphanumeric());
        match letter {
            '_' | '.' | ',' | ':' | '(' | ')' | '[' | ']' | '{' | '}' | '#' | '$' | '\\' => plain.push(' '),
            '-' if joins_words() => plain.push(' '),
            'ρ' | 'ϱ' => plain.push_str("rho"),
            'δ' | '∆' => plain.push_str("delta"),
            'μ' | 'µ' => plain.push_str("mu"),
            '′' | '’' | '´' => plain.push('\''),
            '″' | '”' | '"' => plain.push_str("''"),
            'ä' | 'á' | 'à' => plain.push('a'),
            'é' | 'è' => plain.push('e'),
            'í' => plain.push('i'),
            'ö' | 'ó' => plain.push('o'),
            'ü' | 'ú' => plain.push('u'),
            'ₗ' => plain.push('l'),
            'ᵥ' => plain.push('v'),
            'ₘ' => plain.push('m'),
            '₀'..='₉' => plain.extend(char::from_digit(letter as u32 - '₀' as u32, 10)),
            // An accent that is a character of its own.
            '\u{300}'..='\u{308}' => {}
            _ => plain.push(letter),
        }
    }
    plain.split_whitespace().map(String::from).collect()
}

fn key_without(words: &[String], left_out: &[&[&str]]) -> String {
    let is_kept = |word: &&str| !left_out.iter().any(|list| list.contains(word));
    words.iter().map(String::as_str).filter(is_kept).collect()
}

/// What a name means if it is none of the columns' own. It may be followed by its symbol, as in `Druck p`.
pub fn further_meaning(name: &str, unit: Option<&Unit>) -> Option<&'static ColumnSpec> {
    let suits = |spec: &&ColumnSpec| unit.map_or(spec.dimension() == Dimension::NONE, |unit| spec.suits(unit));
    candidates(name).into_iter().find(suits)
}

/// All that a name could mean, whatever its unit.
pub fn candidates(name: &str) -> Vec<&'static ColumnSpec> {
    let words = words(name);
    let mut found = called(&words);
    if let [name @ .., symbol] = &words[..]
        && name.iter().any(|word| word.len() > 3)
    {
        let of_symbol = called(std::slice::from_ref(symbol));
        found.extend(called(name).into_iter().filter(|spec| of_symbol.contains(spec)));
    }
    found
}

fn called(words: &[String]) -> Vec<&'static ColumnSpec> {
    let wanted = key_without(words, &[FILLERS]);
    let mut found = BY_KEY.get(wanted.as_str()).cloned().unwrap_or_default();
    let wanted = key_without(words, &[FILLERS, SATURATED]);
    let phases = [(LIQUID, [&c::RHO_LIQUID, &c::V_LIQUID]), (VAPOUR, [&c::RHO_VAPOR, &c::V_VAPOR])];
    for (phase, specs) in phases {
        let stems = || phase.iter().flat_map(|word| [wanted.strip_prefix(word), wanted.strip_suffix(word)]).flatten();
        for (quantity, spec) in [&c::RHO, &c::V].into_iter().zip(specs) {
            found.extend(stems().any(|stem| is_called(quantity, stem)).then_some(spec));
        }
    }
    found
}

/// The columns that each key may name, in the order of [`c::ALL`].
static BY_KEY: LazyLock<HashMap<String, Vec<&'static ColumnSpec>>> = LazyLock::new(|| {
    let mut all: HashMap<String, Vec<&ColumnSpec>> = HashMap::new();
    for spec in c::ALL {
        let further = FURTHER_NAMES.iter().filter(|(own, _)| own == spec).flat_map(|(_, names)| *names);
        for name in [&spec.name].into_iter().chain(spec.aliases).chain(further) {
            all.entry(key(name)).or_default().push(spec);
        }
    }
    all
});

fn is_called(spec: &ColumnSpec, key: &str) -> bool {
    BY_KEY.get(key).is_some_and(|specs| specs.contains(&spec))
}

/// What a heading means by the columns' own names and aliases alone.
pub fn own_meaning(name: &str, unit: Option<&Unit>) -> Option<&'static ColumnSpec> {
    let wanted = key(name);
    BY_KEY.get(&wanted)?.iter().copied().find(|spec| {
        // With no unit, only the exact name of one of these is taken: a bare "F" or "Time" may be anything.
        let plain_words = [&c::F, &c::G, &c::R, &c::RADIUS, &c::A3, &c::TIME, &c::CURRENT];
        let is_own = key(spec.name) == wanted || spec.aliases.contains(&wanted.as_str());
        is_own && unit.map_or_else(|| name == spec.name || !plain_words.contains(spec), |unit| spec.suits(unit))
    })
}

pub fn says_gauge(name: &str) -> bool {
    GAUGE.contains(&key(name).as_str())
}

pub fn says_saturated(name: &str) -> bool {
    words(name).iter().any(|word| SATURATED.contains(&word.as_str()) || word.contains('\'') || word.contains("sat"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_are_known_in_four_languages() {
        for (names, unit, expected) in [
            ("Temperatur|Température|Temperatura|θ|T_exp|Temperature T", "°C", "T"),
            ("Druck|Pression|Presión|Absolute pressure|Druck p", "bar", "P"),
            ("Dichte|Masse volumique|Densidad|Densité", "kg/m3", "rho"),
            ("B2|B(T)|B₂(T)|Zweiter Virialkoeffizient|Deuxième coefficient du viriel", "cm3/mol", "B"),
            ("B3|Tercer coeficiente del virial", "cm6/mol2", "C"),
            ("c|w|Schallgeschwindigkeit|Vitesse du son|Velocidad del sonido", "m/s", "u"),
            ("ρ′|rho_l|rhoL|Liquid Phase Density|Sat. liquid density|Flüssigkeitsdichte", "kg/m3", "rho_liquid"),
            (
                "ρ″|rho''|rho_g|Dampfdichte|Masse volumique de la vapeur|Densidad del vapor saturado",
                "mol/L",
                "rho_vapor",
            ),
            ("v'|Molvolumen flüssig", "cm3/mol", "v_liquid"),
        ] {
            let unit = Unit::parse(unit).unwrap();
            for name in names.split('|') {
                assert_eq!(ColumnSpec::of(name, Some(&unit)).map(|spec| spec.name), Some(expected), "{name}");
            }
        }
    }

    #[test]
    fn a_mark_that_could_change_the_meaning_is_not_passed_over() {
        let unit = Unit::parse("cm3/mol").unwrap();
        for name in ["-B", "B-", "B*", "|B|", "B^2", "B²", "B12", "√B", "B'", "ΔB", "B_calc"] {
            assert_eq!(ColumnSpec::of(name, Some(&unit)), None, "{name}");
        }
    }
}
