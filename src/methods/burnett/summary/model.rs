//! What `virial-summary` reads, and what it works out.

use crate::data::columns;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::{Calculation, Dependence, Input, Model, Pilot};
use crate::error::Result;
use crate::methods::burnett::virial_entries::{VirialEntry, entries};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// An entry with the errors of its B and C.
pub struct Row {
    pub entry: VirialEntry,
    pub coefficients: [Uncertain; 2],
}

/// The results of analyses are one series, and each dataset is a series of its own.
pub struct Group {
    pub name: String,
    pub rows: Vec<Row>,
}

pub struct Summary {
    pub groups: Vec<Group>,
    /// How many of the first groups are passed on. The rest are the literature.
    pub own: usize,
    pub temperature_unit: Unit,
    /// Of B and C.
    pub units: [Unit; 2],
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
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
