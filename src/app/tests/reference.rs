//! The reference, on a dataset's page and beside a fit.

use super::*;

#[test]
fn naming_a_datasets_gas_shows_it_beside_the_reference() {
    let mut window = Window::opening("example:virial-helium-xenon");
    window.select("he20-xe80-sound.csv");
    assert!(window.shows("Name a pure fluid") && !window.shows("Phase diagram"));

    window.select("xenon-sound.csv");
    assert!(window.shows("Phase diagram") && window.shows("Speed of sound less the reference"));
    window.enter("Gas", "kripton");
    assert!(window.shows("did you mean \"krypton\"") && !window.shows("Phase diagram"));
    window.enter("Gas", "Kr");
    assert!(window.shows("Known as krypton"));

    window.click("Export Speed of sound less the reference");
    window.click("SVG");
    window.enter("Printed x unit", "bar");
    window.click("Export…");
    let folder = tempfile::tempdir().unwrap();
    window.enter("Path", folder.path().join("sound.svg").to_str().unwrap());
    let svg = std::fs::read_to_string(folder.path().join("sound.svg")).unwrap();
    assert!(svg.contains("Lemmon and Span (2006)") && svg.contains("P (bar)"));
}

#[test]
fn the_deviations_follow_a_slider() {
    let mut window = Window::opening("example:burnett-helium");
    let lowest = |window: &Window| window.figure("Z_reference").series[0].points.last().unwrap().y;
    let (best, cell) = (lowest(&window), window.value("N0"));
    window.slide("N0", cell + 1e-4);
    assert!((lowest(&window) - best).abs() > 1e-6);
}
