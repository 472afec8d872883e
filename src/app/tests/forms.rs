//! The form of an analysis's settings.

use super::*;

/// A Burnett run with nothing but its two columns.
pub(super) fn plain_burnett() -> (Window, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let pressures = include_str!("../../../tests/data/simulated/nitrogen-burnett.csv")
        .lines()
        .filter_map(|line| line.strip_prefix("300,1,"));
    let rows = String::from_iter(pressures.map(|pressure| format!("300,{pressure}\n")));
    std::fs::write(folder.path().join("run.csv"), format!("T (K),P (kPa)\n{rows}")).unwrap();
    (Window::opening(folder.path().join("run.csv")), folder)
}

#[test]
fn a_dead_space_is_typed_as_four_bare_numbers_in_the_units_beside_them() {
    let (mut window, _folder) = plain_burnett();
    let before = window.value("B");
    window.click("Enter the dead space…");
    for text in ["100", "250", "1.2", "1.5"] {
        window.0.event(Event::Text(text.to_owned()));
        window.0.step();
        window.shortcut(Modifiers::NONE, Key::Enter);
    }
    let typed = ["V_total", "T_dead", "dead_before", "dead_after"].map(|name| window.setting(name).unwrap());
    assert_eq!(typed, ["100 cm3", "250 K", "1.2 cm3", "1.5 cm3"]);
    assert!((window.value("B") - before).abs() > 1e-9);

    window.click("Correct for dead space");
    assert_eq!((window.setting("V_total"), window.value("B")), (None, before));
    window.click("Correct for dead space");
    assert_eq!(window.setting("dead_after"), Some("1.5 cm3"));

    // Typing replaces what a field holds when the keyboard comes to it.
    for text in ["120", "25"] {
        window.0.event(Event::Text(text.to_owned()));
        window.0.step();
        window.shortcut(Modifiers::NONE, Key::Enter);
    }
    assert_eq!([window.setting("V_total"), window.setting("T_dead")], [Some("120 cm3"), Some("25 K")]);
    assert!(window.shows("is 25 K, far from both"));
}

#[test]
fn an_uncertainty_alone_goes_with_the_value_in_force_and_shows_in_the_header() {
    let (mut window, _folder) = plain_burnett();
    window.reveal("P_scale");
    window.enter("Uncertainty of Pressure scale", "5 %");
    assert_eq!(window.setting("P_scale"), Some("1 ± 0.05"));
    assert!(window.shows("Pressure scale 0.2"));
    window.enter("Uncertainty of Temperature offset", "10 mK");
    assert_eq!(window.setting("T_offset"), Some("0 ± 0.01 K"));
    window.click("Reset Pressure scale");
    assert_eq!(window.setting("P_scale"), None);
}

#[test]
fn a_wrong_value_is_named_at_its_field_while_the_plots_and_the_form_stay() {
    let mut window = Window::opening("example:burnett-helium");
    window.reveal("V_total");
    assert!(window.0.query_all_by_label("apparatus").count() >= 5);
    let place = |window: &Window| window.0.get_by_role_and_label(Role::TextInput, "Volume of both cells").rect();
    let (before, plot) = (place(&window), window.0.get_by_label("Plot: β-plot").rect());
    window.enter("Volume of both cells", "100 K");
    assert!(window.0.query_by_label("K cannot be converted to m3").is_some() && window.shows("Cannot be fitted"));
    assert!(!window.shows("B = "));
    assert_eq!((place(&window), window.0.get_by_label("Plot: β-plot").rect()), (before, plot));
    assert!(matches!(
        window.app().statuses.of(crate::engine::AnalysisId(1)),
        Some(crate::app::statuses::Status::Failed(_))
    ));
    window.click("Undo the last change");
    assert!(window.shows("B = "));
}

#[test]
fn settings_appear_when_they_apply() {
    let (mut window, _folder) = plain_burnett();
    window.click("Set-up");
    for (hidden, cause, value) in [("Mole fraction x₁", "fluid", "N2 + Ar"), ("Held at the reference", "fluid", "N2")]
    {
        window.set("fluid", "testane");
        window.click("Set-up");
        assert!(!window.shows(hidden));
        window.set(cause, value);
        window.click("Set-up");
        assert!(window.shows(hidden));
    }
    assert!(!window.shows("P at half cover"));
    window.click("Fit adsorption");
    assert!(window.shows("P at half cover"));
}

#[test]
fn the_form_shows_the_settings_of_the_files_that_are_in_the_fit() {
    let (mut window, folder) = plain_burnett();
    let text = std::fs::read_to_string(folder.path().join("run.csv")).unwrap();
    let other = folder.path().join("other.csv");
    std::fs::write(&other, format!("# order = 2\n# P_scale = 1.01\n{}", text.replace("\n300,", "\n280,"))).unwrap();
    window.open(other);
    for label in ["+ Analysis", "All data", "Start the analysis"] {
        window.click(label);
    }
    let order = |window: &mut Window| {
        let label = window.reveal("order").label;
        window.0.get_by_role_and_label(Role::ComboBox, label).value().unwrap()
    };
    assert_eq!(order(&mut window), "2");
    window.select("run 300 K (2)");
    assert_eq!(order(&mut window), "4, or fewer for few points");

    window.0.state_mut().document.project.analyses.last_mut().unwrap().1.filters.clear();
    window.set("mode", "shared");
    assert_eq!(order(&mut window), "differs by file");
}

#[test]
fn a_value_that_is_being_typed_is_kept_when_another_page_is_clicked() {
    let (mut window, _folder) = plain_burnett();
    let field = window.reveal("fluid").label;
    window.type_without_entering(field, "N2");
    window.drag(&[window.0.get_by_label("run.csv").rect().center()]);
    assert_eq!(window.app().document.project.analyses[0].settings["fluid"], "N2");
}

#[test]
fn a_unit_outlives_a_slip_and_another_converts_unless_the_number_is_just_typed() {
    let (mut window, _folder) = plain_burnett();
    let field = window.reveal("T_dead").label;
    let list = format!("Unit of {field}");
    window.type_without_entering(field, "22");
    window.drag(&[window.0.get_by_label(&list).rect().center()]);
    window.click("°C");
    assert_eq!(window.setting("T_dead"), Some("22 °C"));

    window.enter(field, "21,85");
    window.enter(field, "21.85");
    window.enter(&format!("Uncertainty of {field}"), "-1");
    assert!(window.shows("the uncertainty must be a positive number"));
    window.enter(&format!("Uncertainty of {field}"), "0.5");
    assert_eq!(window.setting("T_dead"), Some("21.85 ± 0.5 °C"));

    window.click(&list);
    window.click("K");
    assert_eq!(window.setting("T_dead"), Some("295 ± 0.5 K"));
}

#[test]
fn a_row_that_has_left_its_isotherm_is_warned_of_until_it_is_back() {
    let (mut window, _folder) = plain_burnett();
    window.select("run.csv");
    window.enter("T, line 5", "300.1");
    window.select("run 300 K");
    window.click("Checks");
    assert!(window.shows("(line 5) is just too far off"));
    window.set("T_tolerance", "0.5");
    assert!(window.shows("(line 5) is outside this analysis's condition on T"));
}
