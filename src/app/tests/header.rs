//! The answer at the top of the page, and the next step.

use super::*;
use crate::units::format;

#[test]
fn the_header_has_the_answer_its_parts_and_the_reference() {
    let mut window = Window::opening("example:burnett-helium");
    window.select("helium 100 K");
    let report = &window.scene().solved.best.report;
    let (answer, estimate) = (&report.answers[0], report.estimate("B").unwrap());
    assert_eq!((answer.estimate.value, answer.estimate.sigma), (estimate.value, estimate.sigma));
    assert!(
        window.shows(&format!("B = {}", format::plus_minus(estimate.shown_value(), estimate.shown_sigma().unwrap())))
    );
    assert!(
        window.shows("Burnett reduction  ·  helium  ·  100 K")
            && window.shows("± from model")
            && window.shows("the reference, ")
    );

    let cell = window.value("N0");
    window.slide("N0", cell + 1e-4);
    assert!(window.shows("at the sliders: "));
}

#[test]
fn every_answer_of_every_example_agrees_with_its_tables() {
    let mut count = 0;
    for example in crate::project::examples::EXAMPLES {
        let (project, context) = (example.open().unwrap(), crate::engine::Context::default());
        for id in project.analyses.keys() {
            let fitted = project.graph().fit(*id, &context).unwrap();
            let report = fitted.best_view().report;
            let is_found = !fitted.shown_free().is_empty() && !fitted.method.answers.is_empty();
            assert!(!is_found || !report.answers.is_empty(), "{}", fitted.name);
            for answer in &report.answers {
                let (sigma, parts) = (answer.estimate.sigma.unwrap_or(0.0), answer.parts.iter().map(|part| part.size));
                assert!((parts.fold(0.0, f64::hypot) - sigma).abs() <= 1e-9 * sigma, "{}", fitted.name);
                let Some(reference) = &answer.reference else { continue };
                let distance = (answer.estimate.value - reference.value) / sigma;
                assert!((reference.distance.unwrap() / distance - 1.0).abs() < 1e-9, "{}", fitted.name);
                count += 1;
            }
        }
    }
    assert!(count > 20);
}

#[test]
fn repeated_parameters_are_folded_away() {
    let mut window = Window::opening("example:critical-density-profiles");
    assert_eq!(window.0.query_all_by_role(Role::Slider).count(), 4);
    window.click("12 of h₀");
    assert_eq!(window.0.query_all_by_role(Role::Slider).count(), 16);
}
