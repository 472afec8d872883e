//! What holds as a chain is edited: its masks, its cache and its bands.

use std::sync::Arc;

use crate::engine::{Analysis, AnalysisId, Context, DatasetId, Source};
use crate::error::Error;
use crate::project::Project;
use crate::report::{Mark, RowRef};
use crate::testing::{assert_close, fit, project_of};

const NEON: &str = include_str!("../../../tests/data/sullivan/neon-pressures.csv");
const DATA: DatasetId = DatasetId(1);

fn pass_on(project: &mut Project, earlier: &[AnalysisId], method: &str) -> AnalysisId {
    let inputs = earlier.iter().map(|id| Source::Analysis(*id).into()).collect();
    let draft = Analysis { method: method.to_owned(), inputs, ..Analysis::default() };
    project.add_analyses(&draft, &Context::default()).unwrap()[0]
}

/// Reductions of neon, their summary, and a potential.
fn neon_chain() -> (Project, [AnalysisId; 2]) {
    // A fifth isotherm, so that a potential can still be fitted when two are left out.
    let warmest: Vec<&str> = NEON.lines().filter_map(|line| line.strip_prefix("120,")).collect();
    let (mut project, _) = project_of(&format!("{NEON}121,{}\n", warmest.join("\n121,")), "burnett");
    let reductions: Vec<AnalysisId> = project.analyses.keys().copied().collect();
    let summary = pass_on(&mut project, &reductions, "virial-summary");
    let potential = pass_on(&mut project, &[summary], "lennard-jones");
    (project, [summary, potential])
}

fn mask(project: &mut Project, id: AnalysisId, row: usize) {
    fit(project, id).set_mask(&mut project.analyses[&id], RowRef { input: 0, row }, true);
}

/// The masked rows' cells in one column, in its own unit.
fn masked(project: &Project, id: AnalysisId, column: &str) -> Vec<f64> {
    let reopened = Project::from_bytes(project.to_text().unwrap().as_bytes()).unwrap();
    let fitted = fit(&reopened, id);
    let input = &fitted.inputs[0];
    let crate::data::Cells::Numbers(cells) = &input.dataset.column(column).unwrap().cells else { panic!() };
    input.masked.iter().map(|row| cells[*row].unwrap()).collect()
}

#[test]
fn a_mask_on_a_result_stays_with_it_when_its_table_loses_a_row() {
    let (mut project, [_, potential]) = neon_chain();
    mask(&mut project, potential, 2);
    assert_eq!(masked(&project, potential, "T"), [100.0]);
    project.remove(Source::Analysis(AnalysisId(1)));
    assert_eq!(masked(&project, potential, "T"), [100.0]);
    project.remove(Source::Analysis(AnalysisId(3)));
    assert!(project.analyses[&potential].inputs[0].masked_results.is_empty());
}

#[test]
fn a_mask_on_a_reduced_reading_stays_with_it_when_the_data_are_edited() {
    let (mut project, first) = project_of(NEON, "burnett");
    let polynomial = pass_on(&mut project, &[first], "expansion");
    mask(&mut project, polynomial, 5);
    let before = masked(&project, polynomial, "P");
    project.remove_row(DATA, 0);
    assert_eq!((masked(&project, polynomial, "P"), before.len()), (before, 1));
}

#[test]
fn a_mask_by_place_in_an_older_project_becomes_one_on_that_row() {
    let (mut project, [_, potential]) = neon_chain();
    project.analyses[&potential].inputs[0].masked.insert(2);
    let text = project.to_text().unwrap().replace("version: 5", "version: 2");
    let mut opened = Project::from_bytes(text.as_bytes()).unwrap();
    assert_eq!(fit(&opened, potential).minimum().values, fit(&project, potential).minimum().values);
    opened.remove(Source::Analysis(AnalysisId(1)));
    assert_eq!(masked(&opened, potential, "T"), [100.0]);
}

#[test]
fn only_the_steps_after_a_change_are_solved_again() {
    let (mut project, _) = neon_chain();
    let context = Context::default();
    let solve = |project: &Project| -> Vec<_> {
        project.analyses.keys().map(|id| project.graph().solve(*id, &context).unwrap()).collect()
    };
    let before = solve(&project);
    project.analyses[1].settings.insert("order".to_owned(), "3".to_owned());
    let kept: Vec<bool> = before.iter().zip(solve(&project)).map(|(old, new)| Arc::ptr_eq(old, &new)).collect();
    assert_eq!(kept, [true, false, true, true, true, false, false]);
}

#[test]
fn every_fit_of_every_example_can_be_cancelled() {
    let context = Context::default();
    context.cancel.request();
    for example in crate::project::examples::EXAMPLES {
        let project = example.open().unwrap();
        for id in project.analyses.keys() {
            assert_eq!(project.graph().fit(*id, &context).err(), Some(Error::Cancelled), "{} {id:?}", example.name);
        }
    }
}

#[test]
fn a_band_includes_a_settings_error() {
    let (mut project, id) = project_of(
        &format!("# fluid = ethane\n{}", include_str!("../../../tests/data/simulated/ethane.csv")),
        "virial-surface",
    );
    let mut first_of_band = |offset: &str| {
        project.analyses[&id].settings.insert("T_offset".to_owned(), offset.to_owned());
        let report = fit(&project, id).best_view().report;
        let band = report.figures.iter().flat_map(|figure| &figure.series).find(|series| series.mark == Mark::Band);
        band.unwrap().points[0]
    };
    let (plain, wide) = (first_of_band("0 K"), first_of_band("0 ± 2 K"));
    assert!(wide.sigma > 1.5 * plain.sigma, "{} {}", wide.sigma, plain.sigma);
    assert_close(wide.y, plain.y, 0.0);
}
