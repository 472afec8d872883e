//! Helpers for the unit tests.

use proptest::test_runner::{Config, RngSeed};

use crate::analysis::{Analysis, AnalysisId, Fitted};
use crate::data::{ImportOptions, import_bytes};
pub use crate::fit::normal;
use crate::project::Project;

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

/// Property tests that try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1966), failure_persistence: None, ..Config::default() }
}

/// A project with the data in `text`, and the first analysis that `method` makes of it.
pub fn project_of(text: &str, method: &str) -> (Project, AnalysisId) {
    let mut project = Project::default();
    let dataset = import_bytes("test.csv", text.as_bytes(), &ImportOptions::default()).dataset.unwrap();
    let draft = Analysis {
        method: method.to_owned(),
        inputs: vec![project.add_dataset(dataset).into()],
        ..Analysis::default()
    };
    let id = project.add_analyses(&draft).unwrap()[0];
    (project, id)
}

pub fn fit(project: &Project, id: AnalysisId) -> Fitted {
    project.catalog().fit(&project.analyses[&id]).unwrap()
}

/// Holds the exact Jacobian at the best fit to central differences.
#[track_caller]
pub fn check_derivatives(fitted: &Fitted) {
    let (objective, best) = (fitted.objective(), &fitted.minimum.values);
    for index in objective.indices(|variable| variable.role != crate::fit::Role::Derived) {
        let exact = objective.jacobian(best, &[index]);
        // A step that moves the residuals by a thousandth of their own size.
        let step = 1e-3 * fitted.minimum.chi2.sqrt() / exact.norm();
        let [below, above] = [best[index] - step, best[index] + step].map(|value| {
            let mut values = best.clone();
            values[index] = value;
            objective.tie(&mut values);
            objective.residuals(&values).unwrap()
        });
        let slope = (above - below) / ((best[index] + step) - (best[index] - step));
        assert!(
            (slope - &exact).norm() < 1e-5 * exact.norm(),
            "{} of {}",
            fitted.parameters[index].name,
            fitted.method.name
        );
    }
}
