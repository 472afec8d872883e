//! Chemical formulas. Many a label is one by accident, as S1, HFC or CO-2 are, so only a plausible molecule counts.

use elements_rs::RelativeAtomicMass;
use std::collections::BTreeMap;

use molecular_formulas::prelude::{ChargedMolecularFormula, ChemicalFormula, MolecularFormula};

use super::catalogue::with_plain_digits;

const LONGEST: usize = 40;
/// Elements that are a gas as single atoms, and as pairs.
const AS_ATOMS: [&str; 7] = ["He", "Ne", "Ar", "Kr", "Xe", "Rn", "Hg"];
const AS_PAIRS: [&str; 7] = ["H", "N", "O", "F", "Cl", "Br", "I"];
/// The two-letter symbols that are looked for in a formula that was typed in one case.
const COMMON_PAIRS: [&str; 9] = ["Cl", "Br", "Si", "He", "Ne", "Ar", "Kr", "Xe", "Rn"];

#[derive(Clone, Debug)]
pub struct Formula {
    /// In kg/mol.
    pub molar_mass: f64,
    /// How many there are of each element.
    atoms: BTreeMap<String, usize>,
    has_isotopes: bool,
    /// Whether it writes an element more than once, as CH₃CHF₂ does, and so tells of a structure.
    is_structural: bool,
}

impl Formula {
    pub fn parse(text: &str) -> Option<Self> {
        let text = with_plain_digits(text.trim());
        let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "()[]=".contains(c));
        if !is_plain || text.len() > LONGEST || text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let text = text.replace('=', "");
        let has_one_case = text == text.to_lowercase() || text == text.to_uppercase();
        // Without a digit, a word such as "shop" would pass once it had capitals.
        let may_be_recased = has_one_case && text.contains(|c: char| c.is_ascii_digit());
        // CI beside another carbon atom is most often Cl, copied from a PDF. In capitals, SI is silicon.
        if text.contains("CI") && text.matches('C').count() > 1 {
            return None;
        }
        let as_written = Self::as_written(&text).filter(|_| !(may_be_recased && text.contains("SI")));
        as_written.or_else(|| may_be_recased.then(|| Self::as_written(&recased(&text))).flatten())
    }

    fn as_written(text: &str) -> Option<Self> {
        let formula: ChemicalFormula = text.parse().ok()?;
        if !(1.0..2000.0).contains(&formula.molar_mass()) {
            return None;
        }
        let molar_mass = (formula.molar_mass() + excess_of_isotopes(&formula)?) * 1e-3;
        let mut atoms = BTreeMap::new();
        for element in formula.elements() {
            *atoms.entry(element.to_string()).or_insert(0) += 1;
        }
        // A short word in capitals, or one with a 1, is far more often a label.
        let counts = || text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
        let is_word = counts().next().is_none()
            && text == text.to_uppercase()
            && match atoms.values().sum::<usize>() {
                ..3 => false,
                3 => !(text.contains('C') && text.chars().all(|c| "CHNOSF".contains(c))),
                _ => true,
            };
        if is_word || counts().any(|count| count == "1") {
            return None;
        }
        let is_structural = text.chars().filter(char::is_ascii_uppercase).count() > atoms.len();
        Some(Self { molar_mass, atoms, has_isotopes: formula.contains_isotopes(), is_structural })
            .filter(Self::is_plausible)
    }

    fn count(&self, elements: &[&str]) -> usize {
        elements.iter().filter_map(|element| self.atoms.get(*element)).sum()
    }

    fn is_plausible(&self) -> bool {
        let (total, carbons): (usize, usize) = (self.atoms.values().sum(), self.count(&["C"]));
        let ends = self.count(&["H", "F", "Cl", "Br", "I"]);
        // A sample's number after a formula, as in CO21, gives an atom more neighbours than any can have.
        let oxygens = self.count(&["O"]);
        let is_crowded = ends + oxygens > 7 * (total - ends - oxygens).max(1) + 1;
        match self.atoms.len() {
            2.. if is_crowded => false,
            1 => [(&AS_ATOMS[..], 1), (&AS_PAIRS, 2), (&["O"], 3)]
                .iter()
                .any(|(own, size)| total == *size && self.count(own) == total),
            // Carbon has four bonds: a chain has at most 2n + 2 ends, and an even number of them.
            _ if carbons > 0 && carbons + ends + self.count(&["O", "S"]) == total => {
                ends.is_multiple_of(2)
                    && ends <= 2 * carbons + 2
                    && (carbons > 1 || ends == 0 || ends + 2 * (total - ends - 1) >= 4)
            }
            _ if total == 2 => ends == 2 || self.count(&["N", "O"]) == 2,
            _ => ends + self.count(&["O", "S", "N"]) > 0 && self.count(&["He", "Ne", "Ar"]) == 0,
        }
    }

    /// With fewer than two carbon atoms, a stable gas's formula leaves no choice of structure.
    pub fn may_have_isomers(&self) -> bool {
        self.count(&["C"]) >= 2
    }

    /// Whether it can be a way of writing `known`. A structure that is spelt out may be that of an isomer.
    pub fn may_mean(&self, known: &Self) -> bool {
        let is_ambiguous = self.is_structural && self.may_have_isomers();
        self.atoms == known.atoms && !self.has_isotopes && !known.has_isotopes && !is_ambiguous
    }
}

/// In g/mol. `molar_mass` gives every atom its element's standard weight, even one that is written as an isotope.
fn excess_of_isotopes(formula: &ChemicalFormula) -> Option<f64> {
    let mut excess = 0.0;
    for element in formula.present_elements().into_iter().filter(|_| formula.contains_isotopes()) {
        for isotope in element.isotopes() {
            let count: u32 = formula.count_of_isotope(*isotope).ok()?;
            excess += f64::from(count) * (isotope.relative_atomic_mass() - element.standard_atomic_weight());
        }
    }
    Some(excess)
}

/// `CCl4` for `ccl4` and for `CCL4`.
fn recased(text: &str) -> String {
    COMMON_PAIRS.iter().fold(text.to_uppercase(), |text, symbol| text.replace(&symbol.to_uppercase(), symbol))
}
