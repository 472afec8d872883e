//! `isotherm fit`.

use std::path::Path;

use super::Outcome;
use super::arguments::FitArguments;
use super::output::{aligned, aligned_table, print, print_with};
use super::selection::Selection;
use crate::error::{Error, Result, counted, printable};
use crate::export::{analysis_json, table_csv};
use crate::project::{EXTENSION, Finished, Project, is_project_path};
use crate::report::{Table, TableColumn, Value};

pub(super) fn run(arguments: &FitArguments) -> Result<Outcome> {
    arguments.save.as_deref().map_or(Ok(()), check_destination)?;
    let selection = Selection::new(&arguments.choices)?;
    let (finished, outcome) = selection.fit();
    if finished.is_empty() {
        return Ok(outcome);
    }
    if arguments.json {
        let analyses: Vec<_> = finished.iter().map(|one| analysis_json(&one.fitted, &one.report)).collect();
        print_with(|out| {
            serde_json::to_writer_pretty(
                &mut *out,
                &serde_json::json!({ "version": crate::VERSION, "analyses": analyses }),
            )?;
            writeln!(out)
        })?;
    } else {
        print(&finished.iter().map(summary).collect::<Vec<_>>().join("\n"))?;
    }
    if let Some(path) = &arguments.save {
        selection.project.save(path)?;
    }
    Ok(outcome)
}

/// Only a project that this version can read is ever replaced.
fn check_destination(path: &Path) -> Result<()> {
    if !is_project_path(path) {
        return Err(Error::usage(format!("a project's name must end in .{EXTENSION}")).at(path.display()));
    }
    if path.metadata().is_ok_and(|file| file.len() > 0) {
        Project::open(path).map_err(|error| error.at("--save leaves this file untouched"))?;
    }
    Ok(())
}

fn summary(Finished { fitted, report, .. }: &Finished) -> String {
    let rows =
        report.estimates.iter().map(|e| [e.name.clone(), e.concise(), e.unit.to_string(), e.role.name().to_owned()]);
    let budget = report.tables.iter().find(|table| table.id == "uncertainties").and_then(budget_by_source);
    let shown = |ids: &[&str]| -> String {
        report.tables.iter().filter(|table| ids.contains(&table.id)).map(aligned_table).collect()
    };
    let budget = budget.unwrap_or_default();
    if fitted.is_calculation() {
        const NOT_AS_CSV: [&str; 6] =
            ["results", "reference", "uncertainties", "table_uncertainties", "correlations", "resampling"];
        let lines = |table: &Table| table_csv(table).lines().map(|line| printable(line) + "\n").collect();
        let tables: Vec<String> =
            report.tables.iter().filter(|table| !NOT_AS_CSV.contains(&table.id)).map(lines).collect();
        let (name, method) = (printable(&fitted.name), fitted.method.name);
        return format!("{name} ({method})\n{}{}{budget}{}", aligned(rows), tables.join("\n"), shown(&["resampling"]));
    }
    format!(
        "{} ({}): {}\n{}, {} degrees of freedom, {}\nweighting: {}\nin brackets: {}\n{}{}{}{budget}{}",
        printable(&fitted.name),
        fitted.method.name,
        if fitted.converged() { "converged" } else { "NOT CONVERGED" },
        counted(fitted.points(), "point"),
        fitted.best.dof,
        fitted.best_goodness(),
        printable(&fitted.weighting.description),
        fitted.uncertainty_basis(),
        aligned(rows),
        shown(&["isotherms", "speeds", "saturation"]),
        report.table("reference").map(reference_summary).unwrap_or_default(),
        shown(&["pinned", "intervals", "resampling"]),
    )
}

/// A long table is left to the exports.
fn reference_summary(table: &Table) -> String {
    const MOST_ROWS: usize = 24;
    if table.rows() > MOST_ROWS {
        return format!(
            "{}\n  {} results are compared: see the table reference, in --json or an export\n",
            table.title,
            table.rows()
        );
    }
    let digits = |column: &TableColumn| {
        if ["sigma", "difference", "difference_in_sigmas"].contains(&column.name.as_str()) { 2 } else { 7 }
    };
    let columns = || table.columns.iter().filter(|column| column.name != "in_range");
    let headings: Vec<String> = columns().map(|column| column.unit.caption(&column.name)).collect();
    let rows = (0..table.rows()).map(|row| columns().map(|column| column.text(row, Some(digits(column)))).collect());
    format!("{}\n{}", table.title, aligned(std::iter::once(headings).chain(rows)))
}

/// A budget with a line for each source and a column for each result. `None` if it would only repeat the brackets.
fn budget_by_source(budget: &Table) -> Option<String> {
    const IN_EVERY_BUDGET: [&str; 9] =
        ["name", "value", "unit", "statistical", "other", "combined", "k", "expanded", "dof_effective"];
    /// Results side by side.
    const WIDTH: usize = 8;
    const MOST_BLOCKS: usize = 3;
    budget.columns.iter().find(|column| !IN_EVERY_BUDGET.contains(&column.name.as_str()))?;
    let is_shown =
        |column: &&TableColumn| column.name != "value" && column.values.iter().any(|size| *size != Value::from(0.0));
    let block = |first: usize| {
        aligned(budget.columns.iter().filter(is_shown).map(|column| {
            let cells = (first..budget.rows().min(first + WIDTH)).map(|row| column.text(row, Some(3)));
            std::iter::once(column.name.clone()).chain(cells).collect::<Vec<_>>()
        }))
    };
    let mut blocks: Vec<String> = (0..budget.rows()).step_by(WIDTH).take(MOST_BLOCKS).map(block).collect();
    if budget.rows() > MOST_BLOCKS * WIDTH {
        blocks.push("  the rest is in the table uncertainties, in --json or an export\n".to_owned());
    }
    Some(format!("{}\n{}", budget.title, blocks.join("\n")))
}
