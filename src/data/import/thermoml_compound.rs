//! What to call a compound of a ThermoML file, so that it is found among the known fluids if it is one.

use crate::fluids::{Fluid, Identity, Substance};

pub struct Compound {
    pub name: String,
    pub formula: Option<String>,
    /// Whether only its formula can give its molar mass.
    pub needs_formula: bool,
    pub has_critical_constants: bool,
}

impl Compound {
    /// It keeps the file's first name, unless that would hide a known fluid. A formula alone never makes a named
    /// compound a known fluid, of which it may be an isomer.
    pub fn new(names: &[&str], cas: Option<&str>, formula: Option<&str>) -> Self {
        let first = names.first().copied().or(formula).unwrap_or("unnamed");
        let by_name = |name: &str| match Substance::new(name, None).identity {
            Identity::Named(fluid) => Some(fluid),
            _ => None,
        };
        let by_first = Fluid::find(first);
        let known = by_first.or_else(|| cas.iter().chain(names).find_map(|name| by_name(name)));
        let has_critical_constants = known.is_some_and(|fluid| fluid.critical_constants().is_some());
        let name = known.filter(|_| has_critical_constants || by_first.is_none()).map_or(first, |fluid| &fluid.name);
        Self {
            name: name.split_whitespace().collect::<Vec<_>>().join(" "),
            formula: formula.map(|formula| formula.split_whitespace().collect()),
            needs_formula: known.is_none() && formula.is_some(),
            has_critical_constants,
        }
    }
}
