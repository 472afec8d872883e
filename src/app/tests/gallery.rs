//! Choosing a method, and the tree of what results.

use super::*;
use crate::app::statuses::Status;
use crate::app::tree;

#[test]
fn a_plain_file_gets_the_series_unless_the_file_or_the_user_says_otherwise() {
    let (mut window, folder) = super::forms::plain_burnett();
    assert_eq!(window.setting("order"), Some("series"));

    window.click("+ Analysis");
    assert_eq!(window.app().gallery.as_ref().unwrap().chosen().unwrap().name, "burnett");
    assert!(window.shows("The data lack: speed of sound"));
    window.click("Keep all terms of the series");
    window.click("Start the analysis");
    assert_eq!((window.app().document.project.analyses.len(), window.setting("order")), (2, None));

    let path = folder.path().join("run.csv");
    std::fs::write(&path, format!("# order = 3\n{}", std::fs::read_to_string(&path).unwrap())).unwrap();
    assert_eq!(Window::opening(path).scene().fitted().model.prior_count(), 0);
}

#[test]
fn the_next_step_takes_all_the_isotherms_on_together() {
    let mut window = Window::opening(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/sullivan/helium-pressures.csv"));
    window.click("Other next steps");
    window.click("Next: B(T) and C(T)…");
    window.click("Start the analysis");
    assert_eq!(window.scene().view.report.table("virials").unwrap().rows(), 4);

    let project = &window.app().document.project;
    let names = Vec::from_iter(tree::entries(project).iter().map(|entry| project.name_of(entry.source)));
    assert_eq!(names[..4], ["helium-pressures.csv", "helium 70 K", "helium", "helium 80 K"]);
    assert!(project.analyses.keys().all(|id| !matches!(window.app().statuses.of(*id), None | Some(Status::Failed(_)))));

    window.click("Inputs");
    window.click("helium 80 K");
    assert_eq!(window.scene().fitted().name, "helium 80 K");
}

#[test]
fn a_calculator_is_started_with_no_data() {
    let mut window = Window::new();
    for label in ["Methods and calculators…", "Reference properties", "Start the analysis"] {
        window.click(label);
    }
    window.set("fluid", "ethane");
    assert!(window.shows("Reference properties  ·  ethane"));
}

#[test]
fn isotherms_are_taken_together_only_if_they_share_no_rows_and_with_those_set_up_alike() {
    let mut window = Window::opening("example:burnett-helium");
    for label in ["+ Analysis", "Start the analysis"] {
        window.click(label);
    }
    let project = &window.app().document.project;
    let siblings = project.siblings_of(*project.analyses.last().unwrap().0);
    let orders = siblings.iter().map(|own| project.analyses[&own.analysis().unwrap()].settings["order"].as_str());
    assert_eq!(Vec::from_iter(orders), ["series"; 4]);
}
