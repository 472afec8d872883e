//! `isotherm fit`.

use std::path::Path;

use super::Outcome;
use super::arguments::FitArguments;
use super::output::{aligned, aligned_table, print, print_with};
use super::selection::Selection;
use crate::error::{Error, Result, counted, printable};
use crate::export::{analysis_json, table_csv};
use crate::project::{EXTENSION, Finished, Project, is_project_path};
use crate::report::Table;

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
    if fitted.is_calculation() {
        let lines = |table: &Table| table_csv(table).lines().map(|line| printable(line) + "\n").collect();
        let tables: Vec<String> = report
            .tables
            .iter()
            .filter(|table| !["results", "table_uncertainties", "correlations"].contains(&table.id))
            .map(lines)
            .collect();
        return format!("{} ({})\n{}{}", printable(&fitted.name), fitted.method.name, aligned(rows), tables.join("\n"));
    }
    // A budget with one source would only repeat the brackets.
    let has_sources = |table: &Table| {
        table.id == "uncertainties"
            && table.columns.iter().filter(|column| !["statistical", "other"].contains(&column.name.as_str())).count()
                > 7
    };
    let asked_for = report
        .tables
        .iter()
        .filter(|table| ["isotherms", "pinned", "intervals", "resampling"].contains(&table.id) || has_sources(table));
    format!(
        "{} ({}): {}\n{}, {} degrees of freedom, {}\nweighting: {}\nin brackets: {}\n{}{}",
        printable(&fitted.name),
        fitted.method.name,
        if fitted.converged() { "converged" } else { "NOT CONVERGED" },
        counted(fitted.points(), "point"),
        fitted.best.dof,
        fitted.best_goodness(),
        printable(&fitted.weighting.description),
        fitted.uncertainty_basis(),
        aligned(rows),
        asked_for.map(aligned_table).collect::<String>(),
    )
}
