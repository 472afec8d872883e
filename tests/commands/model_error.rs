//! The error of the model is in every uncertainty, and impossible data are noticed.
#![expect(clippy::unwrap_used, reason = "a failure here should fail the test")]

use serde_json::Value;

use crate::support::*;

#[track_caller]
fn assert_holds(analysis: &Value, name: &str, truth: f64) {
    assert_close(value(analysis, name), truth, 2.0 * sigma(analysis, name));
}

fn has_passed(analysis: &Value, check: &str) -> bool {
    analysis["verdict"].as_array().unwrap().iter().find(|own| own["check"] == check).unwrap()["passed"] == true
}

#[test]
fn a_series_that_is_cut_short_says_so_and_offers_the_whole_one() {
    let line = "simulated/hydrogen-dense.csv --method virial-surface";
    let [classical, series] = [fit(line), fit(&format!("{line} --set form=series"))];
    for analysis in [&classical, &series] {
        assert_holds(analysis, "B(350 K)", 15.286e-6);
        assert_holds(analysis, "C(350 K)", 280e-12);
        assert_close(number(&table(analysis, "virials")[0]["sigma_B"]), sigma(analysis, "B(350 K)"), 1e-18);
    }
    assert_close(value(&classical, "B(350 K)"), 14.62e-6, 0.01e-6);
    assert!(share(&classical, "B(350 K)", "model") > 3.0 * statistical(&classical, "B(350 K)"));
    // The series is offered where it is twice as tight.
    assert!(sigma(&series, "B(350 K)") < 0.5 * sigma(&classical, "B(350 K)"));
    assert_warns(&classical, "form = series gives about");
    let text = run(&format!("fit {line}")).succeeded().out;
    assert!(text.find("B(350 K)").unwrap() < text.find("B[0]").unwrap());
}

#[test]
fn the_models_error_reaches_a_calculator_and_a_summary() {
    let line = "simulated/hydrogen-dense.csv --method virial-surface --then virial-properties --set at_T=350 --set 'at_P=5 MPa'";
    let row = named(&chain(line), "table_uncertainties", "properties.Z[350 K, 5 MPa]").clone();
    assert!(number(&row["model"]) > 0.5 * number(&row["combined"]), "{row}");

    let line = "sullivan/neon-pressures.csv --where T=100";
    let summary = chain(&format!("{line} --then virial-summary"));
    assert_close(number(&table(&summary, "virials")[0]["sigma_B"]), sigma(&fit(line), "B"), 1e-15);
}

#[test]
fn a_low_chi_squared_shrinks_stated_uncertainties_only_on_request() {
    let line = "simulated/coexistence-wide.csv";
    let [default, unscaled, scaled] =
        ["auto", "unscaled", "scaled"].map(|own| fit(&format!("{line} --set covariance={own}")));
    assert_eq!(fit(line)["values"], default["values"]);
    assert_eq!(statistical(&default, "Tc"), statistical(&unscaled, "Tc"));
    assert_close(statistical(&scaled, "Tc"), 0.037, 0.001);
    assert_close(value(&default, "Tc"), 500.571, 0.001);
    assert_holds(&default, "Tc", 500.0);
    assert_holds(&fit(&format!("{line} --set form=series")), "Tc", 500.0);
    assert_warns(&default, "β is an effective exponent");
}

#[test]
fn effective_exponents_widen_tc_by_its_distance_from_an_ising_fit() {
    for method in ["linear-model", "nbs"] {
        let line = format!("levelt-sengers/xenon.csv --method {method}");
        let [own, ising] = [fit(&line), fit(&format!("{line} --set exponents=ising"))];
        let shift = (value(&own, "Tc") - value(&ising, "Tc")).abs();
        assert_close(sigma(&own, "Tc"), shift.hypot(sigma(&ising, "Tc").max(statistical(&own, "Tc"))), 1e-3 * shift);
        assert_warns(&own, "β and δ are effective exponents");
        assert!(!ising["notes"].to_string().contains("effective exponents"));
    }
}

#[test]
fn impossible_data_get_their_likely_cause() {
    let cases = [
        ("liquid-sound.csv --method sound-isotherms", "no gas has less than 2.5"),
        ("carbon-dioxide-dense.csv --method expansion", "no point is near zero density"),
        ("celsius-as-kelvin.csv --method expansion --set degree=2", "Z does not tend to 1"),
        ("celsius-as-kelvin.csv --method virial-surface", "Z does not tend to 1"),
        ("mass-fractions.xml --method expansion --set degree=2", "yet the rows are fitted as one gas"),
        ("nitrogen-burnett.csv --set V_total=100 --set 'dead_after=1 cm3' --set T_dead=295", "no Burnett cell's size"),
        ("nitrogen-burnett.csv --set 'V_total=100 cm3' --set 'dead_after=30 cm3' --set T_dead=300", "of V_total"),
        ("carbon-dioxide-coexistence.csv --set cell_height=2", "the cell is 2 m high"),
    ];
    for (line, cause) in cases {
        let analysis = fit(&format!("simulated/{line}"));
        assert!(analysis["warnings"].to_string().contains(cause), "{line}: {}", analysis["warnings"]);
    }
}

/// Carbon dioxide at 280 K, from CoolProp 8.1.0. Its vapour pressure is 4.16 MPa.
#[test]
fn a_liquid_and_two_phases_are_noticed_with_no_name_and_no_label() {
    let vapour = "T (K),P (MPa),rho (mol/L)\n280,1,0.4594\n280,2,0.9972\n280,3,1.6603\n280,3.5,2.0714\n280,4,2.5699\n";
    let fit = |more: &str| {
        run_on(&format!("{vapour}{more}"), "fit lab.csv --method expansion --set degree=2 --json").analysis()
    };
    assert!(has_passed(&fit(""), "gas"));
    assert_warns(&fit("280,4.16,3.5\n280,4.16,5\n"), "as in two phases");
    assert_warns(&fit("280,6,20.6\n280,10,21.3\n"), "seems to be a liquid");
}

#[test]
fn good_data_pass_as_a_gas() {
    let lines = [
        "example:burnett-helium",
        "example:burnett-neon",
        "example:virial-helium-xenon",
        "simulated/hydrogen-dense.csv --method virial-surface",
    ];
    for analysis in lines.iter().flat_map(|line| run(&format!("fit {line} --json")).succeeded().analyses()) {
        let is_checked = analysis["verdict"].to_string().contains("\"gas\"");
        assert!(!is_checked || has_passed(&analysis, "gas"), "{}", analysis["warnings"]);
    }
}

#[test]
fn one_isobar_converges_with_fewer_terms() {
    let analysis = fit("simulated/oxygen-isobar.csv --method virial-surface --set fluid=oxygen --set at_T=300");
    assert_close(value(&analysis, "B(300 K)"), -15.5e-6, 0.7e-6);
    assert_holds(&analysis, "cp_R(300 K)", 3.534);
    assert!(analysis["values"]["C[0]"].is_null() && has_passed(&analysis, "gas"));
}

/// Argon's B from its ab initio potential, which is no 12-6 one.
#[test]
fn lennard_jones_says_when_its_form_does_not_fit() {
    let temperatures =
        "--set 'at_T=90 K, 110 K, 130 K, 160 K, 200 K, 250 K, 300 K, 400 K, 500 K, 700 K, 1000 K' --set 'at_P=1 kPa'";
    let argon = fit(&format!("--method fluid-properties --set fluid=argon {temperatures}"));
    let passes = |sigma: &str| {
        let row = |row: &Value| format!("{},{},{sigma}\n", row["T"], row["B"]);
        let rows: String = table(&argon, "properties").iter().map(row).collect();
        let file = format!("# fluid = argon\nT (K),B (m3/mol),sigma_B (cm3/mol)\n{rows}");
        has_passed(&run_on(&file, "fit lab.csv --method lennard-jones --json").analysis(), "form")
    };
    assert_eq!(["0.1", "", "10"].map(passes), [false, false, true]);
}

#[test]
fn the_series_shares_a_cell_constant_and_a_zero_and_survives_the_studies() {
    let shared = fit("sullivan/neon-pressures.csv --set mode=shared --set order=series --free P_zero");
    assert!(sigma(&shared, "P_zero") > 0.0 && table(&shared, "virials").len() == 4);
    for name in ["B[70 K]", "B[120 K]"] {
        assert!(share(&shared, name, "model") > 0.0);
    }
    let line = "simulated/nitrogen-burnett.csv --set order=series --intervals --monte-carlo 1000";
    for line in [line, &format!("{line} --set 'P_scale=1 ± 1e-5'")] {
        let analysis = fit(line);
        assert_holds(&analysis, "B", -4.554e-6);
        assert_eq!(named(&analysis, "resampling", "B")["agrees"], true);
        assert_close(
            number(&named(&analysis, "intervals", "B")["plus"]),
            sigma(&analysis, "B"),
            0.02 * sigma(&analysis, "B"),
        );
        assert!(!analysis["warnings"].to_string().contains("quote"), "{}", analysis["warnings"]);
    }
}

#[test]
fn a_series_cannot_hide_a_wrong_held_value() {
    let line = "simulated/nitrogen-burnett.csv --set order=series";
    assert!(has_passed(&fit(&format!("{line} --fix 'B=-4.554 cm3/mol'")), "held"));
    let wrong = fit(&format!("{line} --fix 'B=-10 cm3/mol'"));
    assert_warns(&wrong, "but the data alone give");
    assert_holds(&wrong, "N0", 1.5);
    let wrong = fit(&format!("{line} --fix N0=1.5005"));
    assert!(has_passed(&wrong, "gauge_zero") && !has_passed(&wrong, "held"));
}

#[test]
fn a_wrong_unit_a_zero_taken_for_adsorption_and_a_jump_in_sound_are_named() {
    let line = "simulated/nitrogen-burnett.csv --set order=series";
    assert_warns(&fit(&format!("{line} --set 'P_offset=300 Pa' --free adsorption")), "adsorption is negative");
    let text = text_of("simulated/nitrogen-burnett.csv").replace("P (kPa)", "P (MPa)").replace("P (Pa)", "P (kPa)");
    assert_warns(&run_on(&text, "fit lab.csv --json").analysis(), "which no fluid has");
    let sound = "# M = 44 g/mol\nT (K),P (MPa),u (m/s)\n280,1,251\n280,2,241\n280,3,229\n280,5,490\n280,7,530\n";
    assert_warns(&run_on(sound, "fit lab.csv --method sound-isotherms --json").analysis(), "from a gas to a liquid");
}
