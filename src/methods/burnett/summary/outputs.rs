//! The coefficients in one table, with the errors that they came with.

use super::model::{Group, Summary};
use crate::engine::{Outputs, Rows};

pub fn outputs(summary: &Summary) -> Outputs {
    // A later analysis takes the first table, so the literature stays out of it.
    let (own, literature) = summary.groups.split_at(summary.own);
    let mut tables = vec![rows_of(summary, "virials", "Virial coefficients", own)];
    tables.extend((!literature.is_empty()).then(|| rows_of(summary, "literature", "Literature", literature)));
    Outputs { tables, ..Outputs::default() }
}

fn rows_of(summary: &Summary, id: &'static str, title: &'static str, groups: &[Group]) -> Rows {
    let all = || groups.iter().flat_map(|group| &group.rows);
    let mut rows = Rows::of_inputs(id, title, all().map(|row| row.entry.origin))
        .plain("source", groups.iter().flat_map(|group| group.rows.iter().map(|_| group.name.as_str())))
        .quantity("T", &summary.temperature_unit, all().map(|row| row.entry.temperature));
    for (index, name) in ["B", "C"].into_iter().enumerate() {
        rows = rows
            .measured(name, &summary.units[index], all().map(|row| row.coefficients[index].clone()))
            .always_with_sigmas()
            .weighted_by(all().map(|row| Some(row.entry.sigmas[index]).filter(|sigma| sigma.is_finite())));
    }
    rows.plain("masked", all().map(|row| row.entry.origin.masked))
}
