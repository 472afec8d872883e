//! Results as JSON, in SI. These keys are a contract: add to them, and never change one.

use serde_json::{Map, Value as Json, json};

use crate::engine::Fitted;
use crate::report::{Report, Severity, Table, Value};
use crate::units::format;

pub fn analysis_json(fitted: &Fitted, report: &Report) -> Json {
    let mut values = Map::new();
    for estimate in report.estimates.iter().chain(&report.synonyms) {
        let entry = json!({
            "value": estimate.value,
            "sigma": estimate.sigma,
            "unit": estimate.unit.dimension().si_label(),
            "role": estimate.role.name(),
        });
        values.extend(std::iter::once(&estimate.name).chain(&estimate.alias).map(|name| (name.clone(), entry.clone())));
    }
    // The table of results is `values` again, in the units shown.
    let tables = || report.tables.iter().filter(|table| table.id != "results");
    json!({
        "name": fitted.name,
        "method": fitted.method.name,
        "converged": fitted.converged(),
        "points": fitted.points(),
        "dof": fitted.best.dof,
        "reduced_chi2": fitted.best.reduced_chi2(),
        "full_reduced_chi2": fitted.full_reduced_chi2(),
    "weighting": fitted.weighting.description,
        "covariance": if fitted.scaled { "scaled" } else { "unscaled" },
        "values": values,
        "tables": tables().map(|table| (table.id.to_owned(), rows(table))).collect::<Map<_, _>>(),
        "units": tables().map(|table| (table.id.to_owned(), units(table))).collect::<Map<_, _>>(),
        "verdict": report.verdict.iter().map(|check| json!({ "check": check.name, "passed": check.finding.is_none(), "finding": check.finding.as_ref().map(|finding| &finding.text) })).collect::<Json>(),
        "warnings": report.messages(Severity::Warning).collect::<Vec<_>>(),
        "notes": report.messages(Severity::Note).collect::<Vec<_>>(),
    })
}

fn rows(table: &Table) -> Json {
    let cell = |value: &Value| match value {
        Value::Missing => Json::Null,
        Value::Number(number) | Value::Quantity(number, _) => format::tidy(*number).into(),
        Value::Unit(unit) => unit.dimension().si_label().into(),
        Value::Count(count) => (*count).into(),
        Value::Flag(flag) => (*flag).into(),
        Value::Text(text) => text.as_str().into(),
    };
    let row = |row: usize| {
        table.columns.iter().map(|column| (column.name.clone(), cell(&column.values[row]))).collect::<Json>()
    };
    let mut rows: Json = (0..table.rows()).map(row).collect();
    // Scripts may read this line of a budget, which a table leaves out where it is empty.
    for row in rows
        .as_array_mut()
        .into_iter()
        .flatten()
        .filter_map(Json::as_object_mut)
        .filter(|row| row.contains_key("dof_effective"))
    {
        row.entry("other").or_insert(0.0.into());
    }
    rows
}

fn units(table: &Table) -> Json {
    let dimensional = table.columns.iter().filter(|column| !column.unit.is_one());
    dimensional.map(|column| (column.name.clone(), column.unit.dimension().si_label())).collect()
}
