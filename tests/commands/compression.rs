//! A sealed sample in a teaching cell. The simulated one is 2.6 mmol of SF₆, whose reference equation is the truth.

use serde_json::Value;

use crate::outside::run_outside;
use crate::support::*;

const CELL: &str = "simulated/teaching-cell.csv";

#[track_caller]
fn check(analysis: &Value, name: &str, truth: f64) {
    assert_close(value(analysis, name), truth, 2.0 * sigma(analysis, name));
}

/// The simulated cell, with each row of °C, mL and bar replaced by what `change` writes for it.
fn changed(headings: &str, change: impl Fn([f64; 3]) -> String) -> String {
    let row = |row: &Row| change(["T (°C)", "V (mL)", "P (bar)"].map(|heading| cell(row, heading))) + "\n";
    format!("# fluid = SF6\n{headings}\n{}", String::from_iter(rows(&text_of(CELL)).iter().map(row)))
}

fn with_pressures(pressure: impl Fn([f64; 3]) -> f64) -> String {
    changed("T (°C),V (mL),P (bar)", |row| format!("{},{},{}", row[0], row[1], pressure(row)))
}

fn fitted(text: &str, flags: &str) -> Value {
    run_on(text, &format!("fit lab.csv --json {flags}")).analysis()
}

#[test]
fn the_example_recovers_the_fluid() {
    let analysis = fit("example:critical-teaching-cell");
    for (name, truth) in [("n", 2.6e-3), ("Tc", 318.723), ("Pc", 3.755e6), ("rho_c", 5082.0)] {
        check(&analysis, name, truth);
    }
    assert!(table(&analysis, "reference").iter().all(|row| number(&row["difference_in_sigmas"]).abs() < 3.0));
    assert_eq!(analysis["warnings"], serde_json::json!([]));
    let saturation = table(&analysis, "saturation");
    assert!(saturation.len() == 6 && saturation[0]["rho_liquid"].is_null() && saturation[1]["rho_liquid"].is_f64());
    // CoolProp has 8.05 kJ/mol at 30 °C.
    assert_close(
        number(&saturation[2]["heat_of_vaporisation"]),
        8050.0,
        2.0 * number(&saturation[2]["sigma_heat_of_vaporisation"]),
    );
    assert_close(value(&analysis, "b"), 8.314_462_618 * value(&analysis, "Tc") / (8.0 * value(&analysis, "Pc")), 1e-12);
}

#[test]
fn one_isotherm_gives_the_amount_and_b_and_says_what_it_cannot() {
    let analysis = fit("awkward/total-volume.csv");
    check(&analysis, "n", 2.4e-3);
    assert_close(column(&analysis, "virials", "B")[0], -229e-6, 2.0 * column(&analysis, "virials", "sigma_B")[0]);
    assert!(
        analysis["values"]["Tc"].is_null() && analysis["notes"].to_string().contains("needs plateaus on two isotherms")
    );
    run("fit awkward/total-volume.csv --method expansion").failed(1, "the method compression finds it");
    let given = fit("awkward/total-volume.csv --set 'n=2.4 ± 0.024 mmol'");
    assert_eq!(given["values"]["n"]["role"], "fixed");
    assert!(column(&given, "virials", "sigma_B")[0] > 2.0 * column(&analysis, "virials", "sigma_B")[0]);
    run("fit awkward/total-volume.csv --method compression --where 'V=3.7 mL..'").failed(1, "three volumes or more");
}

#[test]
fn the_zeros_of_the_scale_and_of_the_gauge_can_be_freed() {
    let low = with_pressures(|[.., pressure]| pressure - 1.0);
    assert_warns(&fitted(&low, ""), "the gauge may read the pressure above the atmosphere");
    check(&fitted(&low, "--free P_zero"), "P_zero", 1e5);
    assert_close(value(&fitted(&low, "--set 'P_offset=1 bar'"), "Tc"), value(&fit(CELL), "Tc"), 1e-6);
    let shifted = changed("T (°C),V (mL),P (bar)", |[celsius, volume, pressure]| {
        format!("{celsius},{},{pressure}", volume - 0.05)
    });
    let analysis = fitted(&shifted, "--free V_zero");
    check(&analysis, "V_zero", 0.05e-6);
    check(&analysis, "Tc", 318.723);
}

#[test]
fn air_haste_and_a_leak_are_each_named() {
    let air = fitted(&with_pressures(|[_, volume, pressure]| pressure + 0.4 / volume), "");
    assert_warns(&air, "The likely cause is air");
    assert_warns(&fitted(&with_pressures(|[_, volume, pressure]| pressure + 3.3 / volume), ""), "air in the sample");
    let hasty = changed("T (°C),V (mL),P up (bar),P down (bar)", |[celsius, volume, pressure]| {
        format!("{celsius},{volume},{},{}", pressure + 0.2, pressure - 0.2)
    });
    let hasty = fitted(&hasty, "");
    assert_warns(&hasty, "The likely cause is haste");
    // Half the strokes' difference, with a little from the scatter.
    for sigma in column(&hasty, "saturation", "sigma_P") {
        assert_close(sigma, 0.2e5, 0.01e5);
    }
    let leak = changed("T (°C),V (mL),P (bar)", |[celsius, volume, pressure]| {
        format!("{celsius},{},{pressure}", volume * (1.0 - 0.003 * (celsius - 20.0)))
    });
    let leak = fitted(&leak, "");
    assert_warns(&leak, "The likely cause is a leak");
    assert!(sigma(&leak, "n") > 2.0 * sigma(&fit(CELL), "n"));
}

#[test]
fn the_order_of_the_rows_changes_nothing() {
    let text = with_pressures(|[.., pressure]| pressure);
    let (head, mut lines): (Vec<&str>, Vec<&str>) = text.lines().partition(|line| line.starts_with(['#', 'T']));
    lines.reverse();
    assert_close(value(&fitted(&[head, lines].concat().join("\n"), ""), "Tc"), value(&fit(CELL), "Tc"), 1e-5);
}

#[test]
fn a_plateaus_ends_can_be_set_or_dismissed() {
    let analysis =
        fit(&format!("{CELL} --set 'vapor_ends=30 °C: 1.3 mL; 41 °C: none' --set 'liquid_ends=25 °C: none'"));
    let saturation = table(&analysis, "saturation");
    assert!(saturation.len() == 5 && saturation[1]["rho_liquid"].is_null());
    assert_close(number(&saturation[2]["rho_vapor"]), value(&analysis, "n") / 1.3e-6, 1e-6);
    for (ends, message) in [
        ("99 °C: 1 mL", "no isotherm at 99 °C"),
        ("30 °C: 1", "a unit such as mL"),
        ("1.3 mL", "not of the form"),
        ("30 °C: 0.1 mL", "fewer than two volumes"),
    ] {
        run(&format!("fit {CELL} --set 'vapor_ends={ends}'")).failed(1, message);
    }
}

#[test]
fn later_steps_get_the_densities_with_the_error_of_the_amount() {
    let given = format!("{CELL} --set 'n=2.6 ± 0.052 mmol'");
    let curve = chain(&format!("{CELL} --then coexistence"));
    check(&curve, "Tc", 318.723);
    check(&curve, "rho_c", 5082.0);
    assert!(sigma(&chain(&format!("{given} --then coexistence")), "rho_c") > 0.02 * 5082.0);
    let surface = chain(&format!("{CELL} --then virial-surface"));
    assert_close(column(&surface, "virials", "B")[2], -264.7e-6, 2.0 * column(&surface, "virials", "sigma_B")[2]);
    check(&chain(&format!("{CELL} --then linear-model-pressure --set exponents=1976")), "Tc", 318.723);
    let unnamed = text_of(CELL).replace("# fluid = SF6", "");
    let steps = run_on(&unnamed, "fit lab.csv --then crossover --json").analyses();
    assert_close(value(&steps[1], "Pc"), value(&steps[0], "Pc"), 1e-3);
    assert_close(value(&steps[1], "rho_c"), value(&steps[0], "rho_c"), 1e-6);
}

/// Its authors found 2.655(78) mmol in the workbook.
#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn students_files_are_analysed_as_they_are() {
    let analysis = run_outside("fit lab/sf6_tum_zus.csv --set fluid=SF6 --json").analysis();
    check_column(&column(&analysis, "saturation", "P"), 1e-5, &[24.8, 31.6], 0.2);
    assert_warns(&analysis, "the gauge may read the pressure above the atmosphere");
    assert_warns(&analysis, "the two strokes differ");
    check(&analysis, "Tc", 318.723);
    assert_close(value(&run_outside("fit lab/sf6_tum_ZUS.xlsx --json").analysis(), "n"), 2.655e-3, 0.078e-3);
}

#[test]
fn a_coarse_gauge_a_slip_and_a_wrong_amount_do_not_pass_unseen() {
    let coarse = fitted(&with_pressures(|[.., pressure]| (pressure + 0.2).round() - 0.2), "");
    let rows = table(&coarse, "reference").iter().filter(|row| row["quantity"] == "P");
    assert!(rows.clone().count() >= 4 && rows.into_iter().all(|row| number(&row["difference_in_sigmas"]).abs() < 3.0));
    let slip = with_pressures(
        |[celsius, volume, pressure]| if [celsius, volume] == [30.0, 1.0] { 10.0 * pressure } else { pressure },
    );
    assert_warns(&fitted(&slip, ""), "check for a slip");
    assert_warns(&fit(&format!("{CELL} --set 'n=2.8 mmol'")), "at odds with the n that is set");
    run(&format!("fit {CELL} --set n=2.6")).failed(1, "a bare number is in mol");
}
