//! Studies, verdicts and pinned fits.

use super::*;

#[test]
fn studies_bring_their_tables_and_can_be_cancelled() {
    let mut window = Window::opening("example:critical-helium");
    window.click("Intervals");
    window.0.state_mut().document.project.analyses[0].settings.insert("copies".to_owned(), "40".to_owned());
    window.click("Bootstrap");
    let ids: Vec<_> = window.scene().study.tables.iter().map(|table| table.id).collect();
    assert_eq!(ids, ["intervals", "resampling"]);
    assert!(window.shows("Profile intervals") && window.app().analysis_view.panes.drawn.contains_key("corner"));

    let field = window.reveal("copies").label;
    window.type_without_entering(field, "1000000");
    window.0.key_press(Key::Enter);
    window.0.step();
    window.0.get_by_label("Parameters").click_accesskit();
    let started = Instant::now();
    while !window.shows("Cancel") {
        assert!(started.elapsed() < Duration::from_secs(120), "the study never began");
        window.0.step();
    }
    window.click("Cancel");
    assert!(window.scene().study.tables.is_empty() && !window.shows("Cancel"));
}

#[test]
fn suspects_are_masked_in_one_click_beside_the_pinned_fit() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) =
        (folder.path().join("slip.csv"), include_str!("../../../tests/data/simulated/nitrogen-burnett.csv"));
    let slipped = text.lines().nth(11).unwrap();
    let pressure: f64 = slipped.rsplit(',').next().unwrap().parse().unwrap();
    std::fs::write(&path, text.replace(slipped, &format!("300,1,{}", pressure + 1.0))).unwrap();
    let mut window = Window::opening(path);
    window.click("Pin a copy");
    window.click("Mask 1 suspect");
    let counts = window.scene().view.report.table("pinned").unwrap();
    assert_eq!(["value", "pinned"].map(|name| counts.column(name).unwrap().text(0, None)), ["32", "33"]);
    window.click("Checks");
    assert!(window.shows("No point is suspect"));
}

#[test]
fn a_calculation_can_be_checked_by_monte_carlo_of_its_chain() {
    let mut window = Window::opening(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/simulated/nitrogen-burnett.csv"));
    window.pass_on("B(T) and C(T)");
    assert!(window.scene().fitted().is_calculation() && !window.shows("Bootstrap"));
    window.click("Show settings that do not apply");
    window.set("copies", "100");
    window.click("Monte Carlo");
    let study = &window.scene().study;
    assert_eq!(study.table("resampling").unwrap().rows(), 2);
    assert!(study.warnings.iter().any(|warning| warning.text.contains("the whole chain agrees")));
}

#[test]
fn one_click_takes_the_series_and_its_sliders_are_live() {
    let mut window = Window::opening("example:burnett-neon");
    window.select("neon 100 K");
    window.set("order", "2");
    let classical = window.value("B");
    window.click("Checks");
    window.click("Use the series");
    assert!(!window.shows("Use the series") && (window.value("B") - classical).abs() > 1e-7);
    let cell = window.value("N0");
    window.slide("N0", cell + 1e-4);
    let exact = window.figure("beta").series.iter().find(|series| series.name == "the points").unwrap().points.clone();
    assert!(exact.iter().any(|point| point.y.abs() > 1e-7));
}
