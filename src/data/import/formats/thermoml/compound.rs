//! What to call a compound of a ThermoML file, so that it is found among the known fluids if it is one.

use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::Node;

use super::xml::{children, text};
use crate::fluids::{Fluid, Identity, Substance};

/// ThermoML's ways of numbering a compound.
const NUMBERS: [&str; 3] = ["nOrgNum", "nCASRNum", "nCompIndex"];

/// A file's compounds, by each of their numbers.
pub struct Compounds<'a>(HashMap<(&'static str, &'a str), Rc<Compound>>);

impl<'a> Compounds<'a> {
    pub fn of(report: Node<'a, '_>) -> Self {
        let mut all = HashMap::new();
        for node in children(report, "Compound") {
            let names = |tag: &'static str| children(node, tag).filter_map(|name| name.text()).map(str::trim);
            let names: Vec<&str> = names("sCommonName").chain(names("sIUPACName")).take(50).collect();
            let compound = Rc::new(Compound::new(&names, text(node, "nCASRNum"), text(node, "sFormulaMolec")));
            for number in numbers(node) {
                all.entry(number).or_insert_with(|| compound.clone());
            }
        }
        Self(all)
    }

    /// The compound that an element refers to.
    pub fn find(&self, node: Node<'a, '_>) -> Option<Rc<Compound>> {
        numbers(node).find_map(|number| self.0.get(&number)).cloned()
    }
}

fn numbers<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'static str, &'a str)> {
    NUMBERS.into_iter().filter_map(move |tag| Some((tag, text(node, tag)?)))
}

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
