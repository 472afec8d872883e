//! `isotherm fluids`.

use super::Outcome;
use super::output::{aligned, print, tell};
use crate::error::{Error, Result, quoted};
use crate::fluids::{Fluid, Identity, Substance};
use crate::units::Unit;

pub(super) fn run(name: Option<&str>) -> Result<Outcome> {
    let Some(name) = name else { return print(&listing(Fluid::all().iter())) };
    let substance = Substance::new(name, None);
    let found = match &substance.identity {
        Identity::Named(fluid) | Identity::Presumed(fluid) => describe(fluid),
        Identity::Isomers(fluids) => listing(fluids.iter().copied()),
        Identity::Formula(molar_mass) => format!("M  {}\n", Unit::grams_per_mole().show(*molar_mass, 7)),
        Identity::Unknown => {
            let unknown = || format!("there is no fluid {}; `isotherm fluids` lists them", quoted(name));
            return Err(Error::input(substance.doubt().unwrap_or_else(unknown)));
        }
    };
    if let Some(doubt) = substance.doubt() {
        tell(format_args!("note: {doubt}"));
    }
    print(&found)
}

fn listing(fluids: impl Iterator<Item = &'static Fluid>) -> String {
    let row = |fluid: &'static Fluid| {
        let source = fluid.equation().map(|equation| equation.source());
        let [label, range] =
            source.map_or(["ab initio only".to_owned(), String::new()], |own| [own.label.to_owned(), own.range()]);
        [fluid.name.clone(), fluid.formula.clone(), fluid.cas.clone(), label, range]
    };
    aligned(std::iter::once(["name", "formula", "CAS", "equation", "range"].map(String::from)).chain(fluids.map(row)))
}

fn describe(fluid: &'static Fluid) -> String {
    let mut lines = vec![
        ["names".to_owned(), Vec::from_iter(fluid.names()).join("; ")],
        ["formula".to_owned(), fluid.formula.clone()],
        ["M".to_owned(), Unit::grams_per_mole().show(fluid.molar_mass(), 8)],
    ];
    for (what, source) in fluid.sources() {
        lines.push([what.to_owned(), format!("{}: {}", source.range(), source.citation)]);
    }
    lines.retain(|[_, text]| !text.is_empty());
    aligned(lines)
}
