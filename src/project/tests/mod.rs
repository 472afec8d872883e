mod chains;

use proptest::prelude::*;

use super::examples::EXAMPLES;
use super::*;
use crate::data::{Cells, Column, ImportOptions, import_bytes};
use crate::engine::{Context, Filter, Treatment};
use crate::testing::{fit, project_of, seeded};
use crate::units::Unit;

const SAMPLE: &str = "T (K),P (kPa)\n300,800\n300,400\n300,200\n300,100\n";

#[test]
fn every_example_opens_and_every_analysis_in_it_converges() {
    assert!(EXAMPLES.len() >= 5);
    for example in EXAMPLES {
        let project = example.open().unwrap();
        assert!(!project.title.is_empty() && project.datasets.values().all(|dataset| dataset.source.is_none()));
        assert!(project.analyses.keys().all(|id| fit(&project, *id).converged()), "{}", example.name);
    }
}

#[test]
fn damage_is_named_with_its_place() {
    let text = project_of(SAMPLE, "burnett").0.to_text().unwrap();
    for (from, to, expected) in [
        ("version: 5", "version: 6, future: [[", "newer Isotherm, in format version 6"),
        ("method: \"burnett\"", "method: burnett", "line 9, column"),
        ("method:", "metod:", "metod"),
        ("800.0, ", "", "column \"P\" has 3 cells for 4 rows"),
        ("800.0", "NaN", "cell 1 of column \"P\" is not a finite number"),
        ("\"kPa\"", "\"kPs\"", "\"kPs\" is not a known unit"),
        ("(source: Dataset(1))", "(source: Dataset(7))", "there is no dataset 7"),
        ("(source: Dataset(1))", "(source: Dataset(1), masked: [4])", "row 4 is masked"),
        ("analyses: {", "analyses: { 1: (name: \"\", method: \"\", inputs: []),", "two entries have the same number"),
    ] {
        assert!(text.contains(from), "{from}");
        let message = Project::from_bytes(text.replace(from, to).as_bytes()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert!(Project::from_bytes("(".repeat(1_000_000).as_bytes()).is_err());
}

#[test]
fn masks_follow_their_rows_through_edits_and_reloads() {
    let (mut project, id) = project_of(SAMPLE, "burnett");
    let dataset = DatasetId(1);
    let masked = |project: &Project| project.analyses[&id].inputs[0].masked.iter().copied().collect::<Vec<_>>();
    project.analyses[&id].inputs[0].masked.extend([1, 3]);
    project.duplicate_row(dataset, 1);
    assert_eq!(masked(&project), [1, 4]);
    project.remove_row(dataset, 2);
    assert_eq!(masked(&project), [1, 3]);

    project.analyses[&id].inputs[0].masked.insert(4);
    project.drop_stray_masks(id);
    assert_eq!(masked(&project), [1, 3]);

    let newer = "T (K),P (kPa)\n300,1600\n300,800\n300,400\n300,200\n300,101\n";
    let lost = project
        .replace_dataset(dataset, import_bytes("", newer.as_bytes(), &ImportOptions::default()).dataset.unwrap());
    assert_eq!((masked(&project), lost), (vec![2], 1));
}

fn any_project() -> impl Strategy<Value = Project> {
    let finite = || {
        prop::num::f64::NORMAL
            | prop::num::f64::SUBNORMAL
            | prop::num::f64::ZERO
            | prop::num::f64::NEGATIVE
            | prop::num::f64::POSITIVE
    };
    let text = || "(?s).{0,12}|[0-9,\n \"\\\\]{0,12}";
    let rows = prop::collection::vec((prop::option::of(finite()), text(), any::<bool>()), 1..12);
    (rows, [text(), text(), text()], finite()).prop_map(|(rows, [a, b, c], number)| {
        let columns = vec![
            Column {
                name: a.clone(),
                unit: Unit::parse("°C").ok(),
                cells: Cells::Numbers(rows.iter().map(|row| row.0).collect()),
            },
            Column { name: b.clone(), unit: None, cells: Cells::Text(rows.iter().map(|row| row.1.clone()).collect()) },
        ];
        let mut project = Project { title: c.clone(), description: a.clone(), ..Project::default() };
        let (notes, settings) = (vec![b.clone(), c.clone()], [(a.clone(), b.clone())].into());
        let dataset = project.add_dataset(Dataset {
            name: c.clone(),
            source: None,
            lost: Vec::new(),
            gaps: Vec::new(),
            notes,
            settings,
            lines: (1..=rows.len() as u32).collect(),
            columns,
        });
        let mut analysis =
            Analysis { name: b.clone(), method: c.clone(), inputs: vec![dataset.into()], ..Analysis::default() };
        analysis.inputs[0].masked = (0..rows.len()).filter(|row| rows[*row].2).collect();
        analysis.filters = vec![
            Filter::Range { column: a.clone(), low: number, high: f64::MAX },
            Filter::Text { column: b.clone(), equals: c.clone() },
        ];
        analysis.choose(&[&a], Some(Treatment::Fixed), Some(b.clone()));
        analysis.sliders.moved.insert(c, number);
        analysis.surface.axes = Some([a, b]);
        project.add_analysis(analysis);
        project
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_project_reads_back_as_it_was_written(project in any_project()) {
        prop_assert_eq!(Project::from_bytes(project.to_text().unwrap().as_bytes()).unwrap(), project);
    }

    #[test]
    fn a_damaged_project_is_refused_or_usable(at in any::<prop::sample::Index>(), cut in 0..6usize, noise in "[0-9(),.e\"-]{0,2}") {
        let mut bytes = project_of(SAMPLE, "burnett").0.to_text().unwrap().into_bytes();
        let start = at.index(bytes.len() - cut);
        bytes.splice(start..start + cut, noise.bytes());
        let Ok(project) = Project::from_bytes(&bytes) else { return Ok(()) };
        for fitted in project.analyses.keys().flat_map(|id| project.graph().fit(*id, &Context::default())) {
            prop_assert!(fitted.best_view().report.estimates.iter().all(|estimate| estimate.value.is_finite()));
        }
    }
}
