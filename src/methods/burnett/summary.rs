//! `virial-summary`: B(T) and C(T) from several analyses, beside tables from the literature. Nothing is fitted.

mod outputs;
mod presentation;

use super::virial_entries::{VirialEntry, entries};
use crate::data::columns;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::{Calculation, Calculator, Dependence, Input, Method, Model, Outputs, Pilot, Presentation};
use crate::error::Result;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "virial-summary",
    summary: "B(T) and C(T) across isotherms, with error bars, beside tables from the literature",
    equations: &["Z = 1 + B(T) ρ + C(T) ρ² + …"],
    columns: &[&columns::T, &columns::B],
    optional_columns: &[&columns::C],
    settings: &[&[&VOLUME_UNIT]],
    is_preferred: true,
    ..Method::new(build)
};

/// An entry with the errors of its B and C.
struct Row {
    entry: VirialEntry,
    coefficients: [Uncertain; 2],
}

/// The results of analyses are one series, and each dataset is a series of its own.
struct Group {
    name: String,
    rows: Vec<Row>,
}

struct Summary {
    groups: Vec<Group>,
    /// How many of the first groups are passed on. The rest are the literature.
    own: usize,
    temperature_unit: Unit,
    /// Of B and C.
    units: [Unit; 2],
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let (mut groups, sources) = (vec![Group { name: "this work".to_owned(), rows: Vec::new() }], input.stated_errors());
    let row = |entry: VirialEntry| {
        let coefficient = |(index, column)| {
            sources.number(entry.values[index], &Dependence::on(entry.origin, column, 1.0, entry.sigmas[index]), 1.0)
        };
        Row { coefficients: [(0, &columns::B), (1, &columns::C)].map(coefficient), entry }
    };
    for part in &input.parts {
        let rows = entries(part, true)?.into_iter().map(row);
        if part.is_result() {
            groups[0].rows.extend(rows);
        } else {
            groups.push(Group { name: part.dataset.name.clone(), rows: rows.collect() });
        }
    }
    let own = if groups[0].rows.is_empty() { groups.len() } else { 1 };
    let (temperature_unit, volume_unit) = (input.unit(&columns::T)?, input.settings.get(&VOLUME_UNIT)?);
    Ok(Box::new(Calculation(Summary {
        groups,
        own,
        temperature_unit,
        units: [volume_unit.clone(), volume_unit.pow(2)],
    })))
}

impl Calculator for Summary {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
