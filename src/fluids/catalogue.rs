//! The fluids that are known by name. An equation's coefficients are read only when it is first used.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use serde::Deserialize;

use super::constants::CriticalConstants;
use super::equation::Equation;

#[derive(Debug, Deserialize)]
pub struct Fluid {
    pub name: String,
    /// Empty for a blend, a lone isotope or a spin isomer, none of which a formula finds.
    pub formula: String,
    pub cas: String,
    grams_per_mole: f64,
    /// With | between them.
    aliases: String,
    #[serde(skip)]
    equation: OnceLock<Option<Equation>>,
}

static FLUIDS: LazyLock<Vec<Fluid>> = LazyLock::new(|| {
    let text = include_str!("../../assets/fluids/names.csv");
    csv::ReaderBuilder::new().delimiter(b';').from_reader(text.as_bytes()).deserialize().flatten().collect()
});

static BY_NAME: LazyLock<HashMap<String, &'static Fluid>> = LazyLock::new(|| {
    let keys = |fluid: &'static Fluid| fluid.names().map(move |name| (key(name), fluid));
    FLUIDS.iter().flat_map(keys).collect()
});

/// What stands before a refrigerant's number in place of R.
const REFRIGERANT_PREFIXES: [&str; 10] =
    ["hcfo", "hcfc", "hfo", "hfc", "cfc", "pfc", "fc", "hc", "freon", "refrigerant"];

/// Subscripts as plain digits.
pub(super) fn with_plain_digits(text: &str) -> String {
    let plain = |c: char| ('₀'..='₉').position(|low| low == c).and_then(|digit| char::from_digit(digit as u32, 10));
    text.chars().map(|c| plain(c).unwrap_or(c)).collect()
}

/// A name without its case and punctuation, and in one spelling.
pub(super) fn key(name: &str) -> String {
    let letters: String = with_plain_digits(name).to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    letters.replace("sulph", "sulf")
}

/// `r134a` for the key of HFC-134a, and `r` for a bare prefix.
pub(super) fn as_refrigerant(key: &str) -> Option<String> {
    let number = REFRIGERANT_PREFIXES.iter().find_map(|prefix| key.strip_prefix(prefix))?;
    let digits = number.trim_start_matches('c').chars().take_while(char::is_ascii_digit).count();
    (digits >= 2 || number.is_empty()).then(|| format!("r{number}"))
}

impl Fluid {
    pub fn all() -> &'static [Self] {
        &FLUIDS
    }

    /// Finds a fluid by name, alias, R-number or CAS number, whatever its case, spaces and hyphens.
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim_end_matches(", diatomic");
        // An index writes "ethane, 1,1-difluoro-".
        let upright = name.split_once(", ").map(|(parent, prefix)| key(&format!("{prefix}{parent}")));
        let wanted = key(name);
        [as_refrigerant(&wanted), upright, Some(wanted)]
            .into_iter()
            .flatten()
            .find_map(|key| BY_NAME.get(&key).copied())
    }

    /// Its name, its other names and its CAS number.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let others = self.aliases.split('|').chain([self.cas.as_str()]);
        std::iter::once(self.name.as_str()).chain(others).filter(|name| !name.is_empty())
    }

    /// In kg/mol. It is the reference equation's, unless the table of critical constants has one.
    pub fn molar_mass(&self) -> f64 {
        self.critical_constants().map_or(self.grams_per_mole * 1e-3, CriticalConstants::molar_mass)
    }

    pub fn critical_constants(&self) -> Option<&'static CriticalConstants> {
        CriticalConstants::all().iter().find(|own| own.name == self.name)
    }

    /// Only helium-3 has none.
    pub fn equation(&self) -> Option<&Equation> {
        let read = || {
            let start = format!("{{\"name\":\"{}\",", self.name);
            let line =
                include_str!("../../assets/fluids/equations.jsonl").lines().find(|line| line.starts_with(&start));
            serde_json::from_str(line?).ok()
        };
        self.equation.get_or_init(read).as_ref()
    }
}

impl PartialEq for Fluid {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
