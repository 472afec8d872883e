//! The terms beyond P² as parameters, and in words.

use super::higher_terms::{Estimate, Term};
use super::options::{HIGHER, HIGHER_TERMS};
use super::readings::Isotherm;
use crate::engine::{Input, Parameter};
use crate::error::listed;
use crate::report::{Remedy, Warning};
use crate::uncertainty::Uncertain;
use crate::units::format;

/// Returns where each isotherm's A3 to A6 are. Those that are held are hidden, and come last.
pub fn add_higher_terms(
    input: &Input,
    isotherms: &[Isotherm],
    terms: &[Vec<Term>],
    parameters: &mut Vec<Parameter>,
) -> Vec<[Option<usize>; 4]> {
    let (source, mut added) = (input.model_source("terms beyond P²"), Vec::new());
    for (index, (isotherm, own)) in isotherms.iter().zip(terms).enumerate() {
        for term in own {
            let parameter = match term.held {
                None => HIGHER[term.place()].starting_at(0.0).indexed(format::significant(isotherm.temperature, 7)),
                Some(Estimate { value, sigma }) => {
                    let item = index * HIGHER.len() + term.place();
                    Parameter::carrying(Uncertain::with_error(value, source.error(item), sigma), item)
                }
            };
            added.push((index, term.place(), parameter));
        }
    }
    added.sort_by_key(|(.., parameter)| parameter.is_hidden);
    let mut places = vec![[None; 4]; isotherms.len()];
    for (index, place, parameter) in added {
        places[index][place] = Some(parameters.len());
        parameters.push(parameter);
    }
    places
}

pub fn remarks_on_terms(isotherms: &[Isotherm], terms: &[Vec<Term>], has_reference: bool) -> Vec<Warning> {
    let at = |is_meant: &dyn Fn(&[Term]) -> bool| {
        let meant = isotherms.iter().zip(terms).filter(|(_, own)| is_meant(own));
        let temperatures: Vec<String> =
            meant.map(|(isotherm, _)| format::significant(isotherm.temperature, 7)).collect();
        (!temperatures.is_empty()).then(|| format!("at {} K", listed(temperatures)))
    };
    let is_applied = |term: &Term| term.held.is_some_and(|own| own.value != 0.0);
    let is_left_out =
        |own: &[Term]| own.first().is_some_and(|first| first.place() == 0 && !first.is_fitted() && !is_applied(first));
    let left_out = at(&is_left_out).map(|place| {
        let note = Warning::note(format!(
            "{place} the data do not resolve A3, so it is held at zero, with its likely size as an uncertainty"
        ));
        let remedy = Remedy { label: "Take A₃ from the reference", setting: HIGHER_TERMS.name, value: "reference" };
        if has_reference { note.with_remedy(remedy) } else { note }
    });
    let remarks = [
        at(&|own| own.last().is_some_and(|last| last.is_fitted() && last.place() == HIGHER.len() - 1)).map(|place| {
            Warning::new(format!(
                "{place} even the term in P⁶ is resolved, and the series may be cut short; mask the highest pressures"
            ))
        }),
        at(&|own| own.iter().any(Term::is_fitted))
            .map(|place| Warning::note(format!("{place} the data resolve terms beyond P², which are fitted"))),
        at(&|own| own.iter().any(is_applied)).map(|place| {
            Warning::note(format!("{place} the terms beyond P² are the reference equation's, taken as good to a half"))
        }),
        left_out,
    ];
    remarks.into_iter().flatten().collect()
}
