//! Argon and R23 in a cylinder, simulated by `tests/data/simulated/generators/cylinder.py` from the walls' admittances.

use serde_json::Value;

use crate::support::*;

/// In the order in which the generator measures them.
const MODES: [&str; 6] = ["(2,0,0)", "(3,0,0)", "(4,0,0)", "(1,1,0)", "(0,0,1)", "(2,0,1)"];
const NOMINAL: &str = "--set 'length=140.4 mm' --set 'radius=32.4 mm'";
const MEASURED: &str =
    "--set 'length=140.12 ± 0.01 mm' --set 'radius=32.47 ± 0.005 mm' --set 'thermal_expansion=15.9e-6 1/K'";

fn of_example(name: &str) -> Value {
    chain(&format!("example:acoustic-cylinder --analysis '{name}'"))
}

fn check_modes(analysis: &Value) {
    let found = Vec::from_iter(table(analysis, "points").iter().map(|row| row["mode"].as_str().unwrap_or("no label")));
    assert!(found.chunks(MODES.len()).all(|state| state == MODES), "{found:?}");
}

/// The equation that made the data is also the reference that results are compared with.
fn check_against_reference(analysis: &Value, quantity: &str, widest: f64) {
    let rows = Vec::from_iter(table(analysis, "reference").iter().filter(|row| row["quantity"] == quantity));
    assert_eq!(rows.len(), 5);
    for row in rows {
        assert!(number(&row["difference_in_sigmas"]).abs() < 2.0 && number(&row["sigma"]) < widest, "{row}");
    }
}

#[test]
fn argon_gives_the_planted_dimensions_with_or_without_labels() {
    for flags in [String::new(), format!("--column mode=skip {NOMINAL}")] {
        let analysis = fit(&format!("simulated/cylinder-argon.csv {flags}"));
        check_modes(&analysis);
        for (name, planted, widest) in [("L", 0.140_12, 5e-6), ("a", 0.032_47, 1e-6), ("alpha", 15.9e-6, 2e-8)] {
            assert_close(value(&analysis, name), planted, 2.0 * sigma(&analysis, name));
            assert!(sigma(&analysis, name) < widest);
        }
    }
    let once =
        fit("simulated/cylinder-argon.csv --where T=300 --where 'P=400 kPa' --set 'thermal_expansion=15.9e-6 1/K'");
    assert_close(value(&once, "L"), 0.140_12, 2.0 * sigma(&once, "L"));
}

#[test]
fn the_example_recovers_the_relaxation_time_the_heat_capacity_and_b() {
    let speeds = of_example("R23");
    check_modes(&speeds);
    for row in table(&speeds, "relaxation") {
        assert_close(
            number(&row["tau_1atm"]),
            400e-9 * 300.0 / number(&row["T"]),
            2.0 * number(&row["sigma_tau_1atm"]),
        );
        assert!(number(&row["sigma_tau_1atm"]) < 1e-8);
    }
    let surface = of_example("cp⁰ and B");
    check_against_reference(&surface, "cp_R", 1e-3);
    check_against_reference(&surface, "B", 60e-6);
    check_against_reference(&of_example("isotherms"), "beta_a", 0.5e-6);
}

/// The speeds at 50 kPa are CoolProp's, with today's R. Relaxation raises them by about 10 ppm.
#[test]
fn the_speeds_are_those_of_the_gas() {
    let speeds = of_example("R23");
    let lowest = table(&speeds, "speeds").iter().filter(|row| row["P"] == 5e4);
    for (row, expected) in lowest.zip([192.846_15, 199.421_11, 205.722_48, 211.793_81, 217.667_52]) {
        assert_close(number(&row["u"]), expected, 2.0 * number(&row["sigma_u"]));
        assert!(number(&row["sigma_u"]) < 2e-5 * expected);
    }
}

/// CoolProp's speeds at 200 kPa.
#[test]
fn slow_and_frozen_vibrations_are_corrected_for() {
    for (gas, time, expected) in
        [("co2", Some(6e-6), 268.637_92), ("oxygen", Some(20e-3), 329.739_74), ("nitrogen", None, 353.312_08)]
    {
        let run = |flags: &str| fit(&format!("simulated/cylinder-{gas}.csv {MEASURED} {flags}"));
        let error = |analysis: &Value| column(analysis, "speeds", "u")[0] / expected - 1.0;
        let analysis = run("");
        assert_close(error(&analysis), 0.0, 2e-5);
        assert!(error(&run("--set relaxation=false")) > 1e-4);
        assert_close(error(&run(&format!("--column g=skip --set relaxation_time={}", time.unwrap_or(1.0)))), 0.0, 2e-5);
        match time {
            Some(time) => check_column(
                &column(&analysis, "relaxation", "tau_1atm"),
                1.0,
                &[time],
                2.0 * column(&analysis, "relaxation", "sigma_tau_1atm")[0],
            ),
            None => assert!(analysis["notes"].to_string().contains("taken as frozen")),
        }
    }
}

#[test]
fn a_gas_with_no_reference_is_identified_and_its_heat_capacity_is_still_fitted() {
    let text =
        text_of("simulated/cylinder-r23.csv").replace("# fluid = R23", "# M = 70.01385 g/mol\n# cp_R_estimate = 6");
    let analyses = run_on(&text, &format!("fit lab.csv {MEASURED} --then sound-isotherms --set degree=series --json"))
        .succeeded()
        .analyses();
    check_modes(&analyses[0]);
    assert_warns(&analyses[0], "rest on an ideal gas");
    let middle = &table(&analyses[1], "isotherms")[2];
    assert_close(number(&middle["cp_R"]), 6.161_74, 2.0 * number(&middle["sigma_cp_R"]));
}

#[test]
fn a_bare_file_gets_the_method_that_suits_it() {
    let unnamed = |name: &str| text_of(name).replace("# method = ", "# once ");
    assert_eq!(
        run_on(&unnamed("simulated/cylinder-argon.csv"), "fit lab.csv --json").analysis()["method"],
        "cylinder-calibration"
    );
    let refrigerant =
        run_on(&unnamed("simulated/cylinder-r23.csv"), &format!("fit lab.csv {MEASURED} --json")).analysis();
    assert_eq!(refrigerant["method"], "cylinder-modes");
}

#[test]
fn what_is_missing_or_amiss_is_named() {
    let (argon, refrigerant) = (text_of("simulated/cylinder-argon.csv"), text_of("simulated/cylinder-r23.csv"));
    let line = format!("fit lab.csv {MEASURED} --json");
    run("fit simulated/cylinder-r23.csv").failed(1, "the cavity's size is needed");
    run("fit simulated/cylinder-argon.csv --column mode=skip").failed(1, "set length and radius");
    run("fit simulated/cylinder-argon.csv --set fluid=nitrogen").failed(1, "needs a noble gas");
    run("fit simulated/cylinder-r23.csv --set 'length=14 mm' --set 'radius=3 mm'")
        .failed(1, "could be no mode or several");
    run_on(&argon.replacen("(2,0,0)", "(0,2)", 1), "fit lab.csv")
        .failed(1, "line 6: \"(0,2)\" is not a cylinder's mode");
    run_on(&refrigerant.replace("# viscosity =", "# once"), &line).failed(1, "needs the viscosity");
    assert_warns(&run_on(&argon.replace("(1,1,0)", "(2,1,0)"), "fit lab.csv --json").analysis(), "check their labels");
    assert_warns(
        &run_on(&format!("{refrigerant}300,450,1777.7,0.5\n"), &line).analysis(),
        "1 point (line 250) could be no mode",
    );
    assert_warns(
        &run_on(&refrigerant, &format!("{line} --column g=skip")).analysis(),
        "relaxation is not corrected for",
    );
    let doubled = argon.replace("(2,0,0)", "(1,0,0)").replace("(4,0,0)", "(2,0,0)");
    assert_warns(&run_on(&doubled, &format!("fit lab.csv {NOMINAL} --json")).analysis(), "and it is set to 140.4 mm");
    let nominal = fit("simulated/cylinder-r23.csv --set 'length=140.12 mm' --set 'radius=32.47 mm'");
    assert_warns(&nominal, "typed with no uncertainty");
    assert_warns(&nominal, "set thermal_expansion");
}
