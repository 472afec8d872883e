//! Data that could give a wrong answer in silence.

use crate::support::*;

#[test]
fn one_isotherm_gives_no_temperature_derivatives() {
    run("fit hurly/xenon-sound.csv --method virial-surface --where T=299..301").failed(1, "three isotherms");
    let chain =
        run("fit hurly/xenon-burnett.csv --method virial-surface --where T=303.15 --then virial-properties --json");
    let state = table(&chain.analyses()[1], "properties")[0].clone();
    assert!(state["Z"].is_f64() && state["cp"].is_null(), "{state}");
}

/// ρ = 1000 (1 ± 2 t^0.35) kg/m³ below 300 K, with the warmest temperature misread by `slip`.
fn coexistence_rows(slip: f64, row: impl Fn(f64, f64, f64) -> String) -> String {
    let state = |step: i32| {
        let below = 0.005 * 1.6f64.powi(step);
        let width = 2000.0 * (below / 300.0).powf(0.35);
        row(300.0 - below + if step == 0 { slip } else { 0.0 }, 1000.0 + width, 1000.0 - width) + "\n"
    };
    (0..16).map(state).collect()
}

#[test]
fn a_temperature_misread_as_above_tc_does_not_pin_it() {
    let rows = coexistence_rows(0.015, |t, liquid, vapour| format!("{t},{liquid},{vapour}"));
    let file =
        format!("# sigma_T = 0.01 K\n# sigma_rho = 0.5 kg/m3\nT (K),rho_liquid (kg/m3),rho_vapor (kg/m3)\n{rows}");
    let analysis = run_on(&file, "fit lab.csv --set covariance=unscaled --json").analysis();
    assert_close(value(&analysis, "Tc"), 300.0, 0.008);
    assert_warns(&analysis, "within 3 σ(T) of Tc");
}

#[test]
fn one_phase_in_a_bare_column_is_not_split_in_two() {
    let rows = coexistence_rows(0.0, |t, liquid, _| format!("{t},{liquid}"));
    run_on(&format!("T (K),rho (kg/m3)\n{rows}"), "fit lab.csv --method coexistence").failed(1, "one phase only");
}

#[test]
fn a_reading_may_close_at_its_first_current() {
    // R = R0 + 1e-4 Ω (I/mA)².
    let rows = "R (ohm),current (mA)\n26.0001,1\n26.0004,2\n26.0001,1\n27.0001,1\n27.0004,2\n27.0001,1\n";
    let analysis = run_on(rows, "fit lab.csv --method sprt --set R_water=25.5 --set a_above=0 --json").analysis();
    let found: Vec<f64> = table(&analysis, "temperatures").iter().map(|row| number(&row["R_zero_current"])).collect();
    assert_eq!(found.len(), 2);
    found.iter().zip([26.0, 27.0]).for_each(|(found, expected)| assert_close(*found, expected, 1e-9));
}

#[test]
fn lists_that_are_badly_separated_are_refused() {
    run("fit moldover/budget.csv --set 'terms=a: 1 mK, b: 2 mK'").failed(1, "put ; between them");
    run("fit --method virial-properties --set fluid=xenon --set at_T=250,300").failed(1, "a space after each comma");
}

#[test]
fn a_touchstone_file_may_have_late_comments_and_silent_ports() {
    let file = "! R = 50\n# Hz S DB R 50\n! P = 100 kPa\n1 -inf 0 -20 0 0 0 0 0\n2 -inf 0 0 0 0 0 0 0\n\u{1a}";
    assert!(run_on(file, "table lab.csv").err.contains("line 3: a Touchstone comment is only a comment; --constant"));
    let rows = run_on(file, "table lab.csv --constant 'P=100 kPa'").rows();
    assert_eq!([cell(&rows[0], "re"), cell(&rows[1], "P (Pa)")], [0.1, 1e5]);
}
