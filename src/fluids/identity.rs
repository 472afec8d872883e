//! From what the user calls a gas to what is known of it.

use super::catalogue::{Fluid, as_refrigerant, key};
use super::formula::Formula;
use crate::error::{listed_in_full, quoted};
use crate::units::format::significant;

/// A longer text is not searched for a slip of the pen.
const LONGEST_NAME: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub enum Identity {
    Named(&'static Fluid),
    /// The only known fluid with this formula, which others may share.
    Presumed(&'static Fluid),
    /// The known fluids that share this formula.
    Isomers(Vec<&'static Fluid>),
    /// Only its molar mass, in kg/mol.
    Formula(f64),
    Unknown,
}

/// One pure substance.
#[derive(Clone, Debug, PartialEq)]
pub struct Substance {
    /// As it was written.
    pub name: String,
    pub identity: Identity,
}

impl Identity {
    fn of(name: &str) -> Self {
        if let Some(fluid) = Fluid::named(name) {
            return Self::Named(fluid);
        }
        let wanted = key(name);
        if wanted.is_empty() || as_refrigerant(&wanted).is_some() {
            return Self::Unknown;
        }
        let with = |is_meant: &dyn Fn(&Fluid) -> bool| Vec::from_iter(Fluid::all().iter().filter(|own| is_meant(own)));
        let (mut found, written) = (with(&|fluid| fluid.formula.eq_ignore_ascii_case(&wanted)), Formula::parse(name));
        if let Some(written) = written.as_ref().filter(|_| found.is_empty()) {
            let is_near = |fluid: &Fluid| (fluid.molar_mass() / written.molar_mass - 1.0).abs() < 1e-3;
            found = with(&|own| is_near(own) && Formula::parse(&own.formula).is_some_and(|own| written.may_mean(&own)));
        }
        match found[..] {
            [] => written.map_or(Self::Unknown, |formula| Self::Formula(formula.molar_mass)),
            [only] if Formula::parse(&only.formula).is_some_and(|own| own.may_have_isomers()) => Self::Presumed(only),
            [only] => Self::Named(only),
            _ => Self::Isomers(found),
        }
    }
}

impl Substance {
    /// `formula` gives a name that is not known its molar mass, and no more: the name may be that of an isomer.
    pub fn new(name: &str, formula: Option<&str>) -> Self {
        let identity = match (Identity::of(name.trim()), formula.and_then(Formula::parse)) {
            (Identity::Unknown, Some(formula)) => Identity::Formula(formula.molar_mass),
            (identity, _) => identity,
        };
        Self { name: name.trim().to_owned(), identity }
    }

    pub fn fluid(&self) -> Option<&'static Fluid> {
        if let Identity::Named(fluid) | Identity::Presumed(fluid) = self.identity { Some(fluid) } else { None }
    }

    pub fn molar_mass(&self) -> Option<f64> {
        match &self.identity {
            Identity::Named(fluid) | Identity::Presumed(fluid) => Some(fluid.molar_mass()),
            Identity::Isomers(fluids) => fluids.first().map(|fluid| fluid.molar_mass()),
            Identity::Formula(molar_mass) => Some(*molar_mass),
            Identity::Unknown => None,
        }
    }

    /// What the user should know of how its name was taken. An unknown name gets a word only if it is near a known one.
    pub fn doubt(&self) -> Option<String> {
        let name = quoted(&self.name);
        match &self.identity {
            Identity::Named(_) => None,
            Identity::Presumed(fluid) => {
                Some(format!("{name} is taken to be {}; if yours is an isomer of that, give its name", fluid.name))
            }
            Identity::Isomers(fluids) => {
                let names = listed_in_full(fluids.iter().map(|fluid| &fluid.name));
                Some(format!("{name} has isomers: which of {names} is it? Name it to get its reference"))
            }
            Identity::Formula(molar_mass) => Some(format!(
                "{name} has no reference equation here; its formula gives {} g/mol",
                significant(molar_mass * 1e3, 6)
            )),
            Identity::Unknown => {
                let suggestion = |near: &str| format!("there is no fluid {name}; did you mean {}?", quoted(near));
                self.look_alike().map(|near| suggestion(&near)).or_else(|| self.nearest_name().map(suggestion))
            }
        }
    }

    /// The formula that it would be with O for a zero, and Cl for CI.
    fn look_alike(&self) -> Option<String> {
        let mended = self.name.replace('0', "O").replace("CI", "Cl");
        let is_meant = match Identity::of(&mended) {
            Identity::Formula(_) => self.name.contains("CI"),
            other => other != Identity::Unknown,
        };
        is_meant.then_some(mended)
    }

    /// The known name that one slip of the pen, or two in a long name, would turn into this.
    fn nearest_name(&self) -> Option<&'static str> {
        let wanted = Some(key(&self.name)).filter(|wanted| (3..LONGEST_NAME).contains(&wanted.len()))?;
        let wanted = as_refrigerant(&wanted).unwrap_or(wanted);
        let slips = |name: &str| strsim::damerau_levenshtein(&key(name), &wanted);
        let is_number = |name: &str| as_refrigerant(&key(name)).is_some();
        let names = Fluid::all().iter().flat_map(|fluid| fluid.names().filter(|name| *name != fluid.cas));
        let names = names.filter(|name| is_number(&wanted) || !is_number(name));
        // Among equals, a name that merely goes on is the likeliest: R134a for R134.
        let nearest = names.min_by_key(|name| (slips(name), !key(name).starts_with(&wanted)))?;
        (slips(nearest) <= if wanted.len() < 8 { 1 } else { 2 }).then_some(nearest)
    }
}

impl Fluid {
    /// The one fluid that a name, an R-number, a CAS number or a formula stands for.
    pub fn find(name: &str) -> Option<&'static Self> {
        Substance::new(name, None).fluid()
    }
}
