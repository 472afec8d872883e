//! Thermometry far from room temperature: the terms beyond P², and the routes to T. The true T − T90 is zero.

use serde_json::Value;

use crate::support::*;

const COLD: &str = "T_minus_T90[100]";

fn argon(flags: &str) -> Value {
    fit(&format!("simulated/argon-thermometry.csv {flags}"))
}

#[track_caller]
fn check(analysis: &Value, name: &str, expected: f64, widest: f64) {
    assert_close(value(analysis, name), expected, 2.0 * sigma(analysis, name));
    assert!(sigma(analysis, name) < widest, "{}", sigma(analysis, name));
}

#[test]
fn the_cubic_term_is_fitted_or_held_and_is_zero_only_if_asked() {
    let (series, reference, none) =
        (argon(""), argon("--set higher_terms=reference"), argon("--set higher_terms=none"));
    check(&series, COLD, 0.0, 0.6e-3);
    check(&series, "T_minus_T90[550]", 0.0, 2e-3);
    assert!(series["values"]["A3[100]"].is_object() && series["values"]["A3[550]"].is_null());
    assert_close(value(&reference, COLD), 0.0, 2.0 * statistical(&reference, COLD));
    assert!(value(&none, COLD).abs() > 3e-3);
    check(&argon("--set layout=surface"), COLD, 0.0, 0.6e-3);
    // Too few pressures to fit it leave it as an uncertainty.
    let few: String = text_of("simulated/argon-thermometry.csv")
        .lines()
        .enumerate()
        .filter(|(line, _)| *line < 4 || line % 4 == 2)
        .map(|(_, own)| format!("{own}\n"))
        .collect();
    check(&run_on(&few, "fit lab.csv --json").analysis(), COLD, 0.0, 30e-3);
}

#[test]
fn the_reference_isotherm_may_be_anywhere_and_its_uncertainty_goes_to_the_others() {
    let flags = "--where T90=..200";
    run(&format!("fit simulated/argon-thermometry.csv {flags}")).failed(1, "Set T90_reference");
    assert_warns(&argon("--set T90_reference=550"), "taken as exactly 0 at 550 K");
    let [exact, stated] = ["0 mK", "11 ± 5.5 mK"]
        .map(|own| argon(&format!("--set T90_reference=550 --set 'T_minus_T90_reference={own}'")));
    check(&exact, COLD, 0.0, 0.6e-3);
    assert_close(value(&stated, COLD) - value(&exact, COLD), 2e-3, 1e-7);
    assert_close(share(&stated, COLD, "T_minus_T90_reference"), 1e-3, 1e-7);
}

#[test]
fn an_absolute_temperature_carries_the_radius_and_the_molar_mass() {
    let analysis = argon("--where T90=550 --constant 'sigma_a0=0.0001 mm' --set 'M=39.948 ± 0.00012 g/mol'");
    let name = "T_minus_T90[550]";
    check(&analysis, name, 0.0, 4e-3);
    assert_close(share(&analysis, name, "M"), 550.0 * 0.000_12 / 39.948, 1e-7);
    assert!(sigma(&analysis, name) > 550.0 * 4e-6f64.hypot(3e-6));
    assert_warns(&argon("--set route=absolute"), "the radius has no uncertainty");
}

#[test]
fn a_thermometers_uncertainty_reaches_the_difference_and_the_budget() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "fit example:acoustic-quasi-sphere --save helium.ron").succeeded();
    let name = "T_minus_T90[350]";
    let line = "fit helium.ron --analysis thermometer --set 'T_indium=429.7485 ± 0.002 K' --save helium.ron";
    run_in(folder.path(), line).succeeded();
    let analysis = run_in(folder.path(), "fit helium.ron --analysis 'T − T90' --json").last();
    // The deviation function is a (W − 1), so the error is the indium point's, scaled by W − 1 and by dT90/dW.
    // The radius is read from the microwaves at the same wrong T90, which takes back 2αT of it.
    assert_close(
        share(&analysis, name, "T_indium"),
        2e-3 * (0.3029 / 0.6098) * (3.801 / 3.896) * (1.0 - 2.0 * 17e-6 * 350.0),
        5e-6,
    );
    let line = "fit --with helium.ron --method thermometry-budget --input 'T − T90' --json";
    let budget = run_in(folder.path(), line).last();
    assert_close(
        column(&budget, "temperatures", "sigma_T_minus_T90")[2],
        sigma(&analysis, name),
        1e-4 * sigma(&analysis, name),
    );
}

#[test]
fn the_radius_may_change_with_pressure() {
    let [stiff, soft] = ["0", "1e-11"]
        .map(|slope| column(&argon(&format!("--set radius_per_pressure={slope}")), "temperatures", "beta_a")[1]);
    assert_close(soft - stiff, 2e-11 * 8.314_463 * 273.16, 1e-10);
}
