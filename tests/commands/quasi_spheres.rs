//! Helium in a quasi-sphere, simulated by `tests/data/simulated/generators/quasi_sphere.py` from the wave equations.

use serde_json::Value;

use crate::support::*;

const PLANTED: [f64; 4] = [-7.9e-3, -4.5e-3, 0.0, 8.2e-3];

fn of_example(name: &str) -> Value {
    chain(&format!("example:acoustic-quasi-sphere --analysis '{name}'"))
}

/// The triplets at one temperature.
fn triplets_at(temperature: &str) -> String {
    let text = text_of("simulated/quasi-sphere-triplets.csv");
    let is_kept = |line: &&str| line.starts_with(temperature) || line.starts_with("T90");
    text.lines().filter(is_kept).map(|line| format!("{line}\n")).collect()
}

#[test]
fn the_example_recovers_what_was_planted_by_either_route() {
    for name in ["T − T90", "T, absolutely"] {
        for (row, planted) in table(&of_example(name), "temperatures").iter().zip(PLANTED) {
            let sigma = row["sigma_T_minus_T90"].as_f64().unwrap_or(0.0);
            assert_close(number(&row["T_minus_T90"]), planted, 2.0 * sigma + 1e-12);
            assert!(sigma < 1e-3);
        }
    }
    let cavity = of_example("radius and shape");
    for (name, planted) in [("a_w", 0.05), ("epsilon_1", 1e-3), ("epsilon_2", 5e-4)] {
        assert_close(value(&cavity, name), planted, 2.0 * sigma(&cavity, name));
    }
    // The second order is 0.1 to 1.3 ppm, and the triplets agree only with it.
    check_column(&column(&cavity, "triplets", "a_w"), 20.0, &[1.0; 4], 5e-8);
    let first_order = fit("simulated/quasi-sphere-triplets.csv --set second_order=false");
    assert!(sigma(&first_order, "a_w") > 2e-7 * 0.05);
}

/// The shifts are those of the generator's numerical solution. The ducts are set in the file, three steps before.
#[test]
fn the_shape_and_the_duct_reach_the_corrections() {
    let corrections = of_example("corrections");
    check_column(&column(&corrections, "speeds", "shape")[..4], 1e6, &[0.4482, 1.3249, 2.6395, 4.3920], 0.01);
    let [ducts, excess] = ["g_ducts", "excess_half_width"].map(|name| column(&corrections, "speeds", name));
    assert_close(ducts[0], 3.56e-6, 0.01e-6);
    assert!(excess.iter().all(|own| own.abs() < 6e-7), "{excess:?}");
}

#[test]
fn one_temperature_gives_a_radius_there_and_one_isotherm_then_gives_t() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cold.csv"), triplets_at("215,")).unwrap();
    let radius = run_in(folder.path(), "fit cold.csv --name radius --save cold.ron --json").analysis();
    assert_close(
        value(&radius, "a") / 0.05,
        1.0 + 17.5e-6 * 240.0 * (1.0 / (240.0f64 / 215.0).exp_m1() - 1.0 / (240.0f64 / 273.16).exp_m1()),
        1e-7,
    );
    let steps = "--with cold.ron --then sprt --then resonator-modes --then acoustic-thermometry --input resonator-modes:radius --json";
    let sweeps = data("simulated/quasi-sphere-sweeps.csv");
    let analysis = run_in(folder.path(), &format!("fit '{sweeps}' --where run=29..56 {steps}")).last();
    assert_close(value(&analysis, "T_minus_T90[215]"), PLANTED[1], 2.0 * sigma(&analysis, "T_minus_T90[215]"));
    assert_warns(&analysis, "M is the usual");
    run_in(folder.path(), &format!("fit '{sweeps}' {steps}"))
        .failed(1, "the microwaves give the radius at 215.000 K alone");
}

#[test]
fn what_would_spoil_a_radius_is_warned_of() {
    let (text, line) = (triplets_at("273.16,"), "fit lab.csv --json");
    assert_warns(
        &run_on(&text, &format!("{line} --column g_measured=skip")).analysis(),
        "the wall is taken for stainless steel",
    );
    assert_warns(&run_on(&text, &format!("{line} --constant 'P=100 kPa'")).analysis(), "with gas in the cavity");
    run_on(&text.replacen("TE11", "TM12", 1), line).failed(1, "line 3: its radius is more than 5 %");
}

#[test]
fn a_short_duct_near_its_resonance_is_warned_of() {
    let text = "# fluid = argon\n# radius = 50 mm\n# duct_radius = 0.5 mm\nT90 (K),P (kPa),f (Hz)\n273.16,100,4402\n";
    let [long, short] = ["2 m", "50 mm"]
        .map(|length| run_on(text, &format!("fit lab.csv --set 'duct_length={length}' --json")).analysis());
    assert_eq!(long["method"], "resonator-modes");
    assert!(!long["warnings"].to_string().contains("duct"));
    assert_warns(&short, "near a resonance of a duct");
    run_on(text, "fit lab.csv --set 'duct_length=1 m; 2 m'").failed(1, "a value for every duct");
}

#[test]
fn triplets_far_from_the_triple_point_give_the_radius_in_their_own_range() {
    let text = text_of("simulated/quasi-sphere-triplets.csv").replace("# degree = 5\n", "");
    let analysis = run_on(&text, "fit lab.csv --where T90=..200 --json").analysis();
    let at_middle = run_on(&text, "fit lab.csv --where T90=170 --json").analysis();
    assert_close(value(&analysis, "a") / value(&at_middle, "a"), 1.0, 5e-8);
    assert_warns(&analysis, "extrapolated to 273.16 K");
    assert_warns(&analysis, "with 3 temperatures the degree is 2");
}
