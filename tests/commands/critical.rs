//! Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976), as recomputed from their
//! data by an independent program.

use crate::support::*;

#[test]
fn the_chi_squared_grids_are_reproduced() {
    let published = rows(&text_of("levelt-sengers/chi2-grids.csv"));
    let mut checked = 0;
    for theirs in published.chunk_by(|a, b| (&a["fluid"], &a["method"]) == (&b["fluid"], &b["method"])) {
        let (fluid, method) = (&theirs[0]["fluid"], &theirs[0]["method"]);
        let grid = match (fluid.as_str(), method.as_str()) {
            ("xenon", "linear-model") => "--x Tc=289.74:289.74:1 --y delta=4.4:4.5:6",
            ("helium", "linear-model") => "--x Tc=5.1875:5.189:4 --y delta=4.3:4.42:7",
            (_, "linear-model") => "--fix b2=1.8 --x Tc=304.14:304.17:4 --y delta=4.4:4.48:5",
            ("xenon", _) => "--x Tc=289.739:289.741:3 --y delta=4.47:4.56:4",
            ("helium", _) => "--x Tc=5.1875:5.189:4 --y delta=4.32:4.44:7",
            _ => "--x Tc=304.13:304.17:5 --y delta=4.41:4.5:4",
        };
        let ours = run(&format!("surface levelt-sengers/{fluid}.csv --method {method} {grid}")).rows();
        for theirs in theirs {
            let found =
                ours.iter().find(|row| row["Tc"] == theirs["Tc (K)"] && row["delta"] == theirs["delta"]).unwrap();
            assert_close(cell(found, "reduced_chi2") / cell(theirs, "recomputed"), 1.0, 1e-3);
            checked += 1;
        }
    }
    assert_eq!(checked, 112);
}

#[test]
fn the_nbs_constants_are_reproduced() {
    for (choices, e1, e2) in [
        ("xenon.csv --fix Tc=289.740 --fix delta=4.53", 2.7313, 0.3490),
        ("helium.csv --fix Tc=5.1885 --fix delta=4.34", 2.6515, 0.3181),
        ("carbon-dioxide.csv --fix Tc=304.16 --fix delta=4.44", 2.1782, 0.2531),
    ] {
        check_values(&fit(&format!("levelt-sengers/{choices} --method nbs")), &[("E1", e1, 5e-5), ("E2", e2, 5e-5)]);
    }
    // The Linear Model beside it has the χ² of its own grid.
    let helium = fit("levelt-sengers/helium.csv --method nbs --fix Tc=5.1885 --fix delta=4.34");
    assert_close(number(&table(&helium, "beside")[0]["linear_model"]), 2.51409, 1e-4);
}

/// The lower triangle in the order Tc, ρc, x0, β, δ, b.
#[track_caller]
fn check_correlations(analysis: &serde_json::Value, printed: [f64; 15]) {
    let rows = table(analysis, "all_free");
    let pairs = (1..6).flat_map(|row| (0..row).map(move |column| (row, column)));
    for ((row, column), printed) in pairs.zip(printed) {
        assert_close(number(&rows[row][rows[column]["parameter"].as_str().unwrap_or_default()]), printed, 0.015);
    }
}

#[test]
fn the_errors_as_if_all_were_free_are_reproduced() {
    let helium = fit("levelt-sengers/helium.csv --fix Tc=5.1885 --fix delta=4.34");
    for (row, expected, half_digit) in [(0, 0.0010, 5e-5), (2, 0.016, 5e-4), (3, 0.0060, 5e-5), (4, 0.063, 5e-4)] {
        assert_close(number(&table(&helium, "all_free")[row]["sigma"]), expected, half_digit);
    }
    check_correlations(
        &helium,
        [0.11, -0.58, -0.15, 0.73, 0.16, -0.98, -0.95, -0.17, 0.66, -0.79, 0.09, -0.03, 0.70, -0.55, -0.07],
    );
    // Table 7 prints −0.39 for ρc with β.
    let xenon = fit("levelt-sengers/xenon.csv --fix Tc=289.74 --fix delta=4.46");
    check_correlations(
        &xenon,
        [-0.005, -0.44, 0.34, 0.53, -0.30, -0.99, -0.71, 0.27, 0.94, -0.97, 0.02, 0.34, 0.87, -0.82, 0.66],
    );
    let co2 = fit("levelt-sengers/carbon-dioxide.csv --fix Tc=304.16 --fix delta=4.44 --fix b2=1.8");
    for (analysis, scatter) in [(&xenon, 0.46), (&helium, 0.14), (&co2, 0.31)] {
        assert_close(value(analysis, "a_scatter"), scatter, 5e-3);
    }
    // η depends on δ alone, with a slope of −6/(δ + 1)².
    let eta = table(&helium, "amplitudes").iter().find(|row| row["name"] == "eta").unwrap();
    assert_close(number(&eta["sigma_all_free"]), 0.063 * 6.0 / 5.34f64.powi(2), 1e-4);
}

#[test]
fn the_amplitudes_are_reproduced() {
    for (choices, a) in [
        ("xenon.csv --fix Tc=289.740 --fix delta=4.46", 17.687),
        ("helium.csv --fix Tc=5.1885 --fix delta=4.34", 6.412),
        ("carbon-dioxide.csv --fix Tc=304.16 --fix delta=4.44 --fix b2=1.80", 28.022),
    ] {
        assert_close(value(&fit(&format!("levelt-sengers/{choices}")), "a"), a, 5e-4);
    }
}

#[test]
fn the_free_minima_are_found_with_or_without_a_start_for_tc() {
    for keeps_start in [true, false] {
        let fit = |fluid: &str, choices: &str| {
            let text = text_of(&format!("levelt-sengers/{fluid}.csv"));
            run_on(
                &if keeps_start { text } else { text.replace("# Tc =", "# their Tc is") },
                &format!("fit lab.csv --json {choices}"),
            )
            .analysis()
        };
        let helium = fit("helium", "");
        for (name, expected, half_digit) in [("Tc", 5.18858, 5e-6), ("delta", 4.3271, 5e-5), ("a", 6.287, 5e-4)] {
            assert_close(value(&helium, name), expected, half_digit);
        }
        assert_eq!(helium["values"]["b2"]["role"], "derived");
        for choices in ["--free b2", "--set restricted=false"] {
            let co2 = fit("carbon-dioxide", choices);
            for (name, expected, half_digit) in
                [("Tc", 304.1600, 5e-5), ("delta", 4.4288, 5e-5), ("b2", 1.772, 5e-4), ("a", 27.30, 5e-3)]
            {
                assert_close(value(&co2, name), expected, half_digit);
            }
            assert!(co2["warnings"][0].as_str().unwrap().contains("second minimum at b2 = 1.18"));
        }
    }
}

#[test]
fn a_free_b2_that_ends_at_the_restricted_value_cannot_be_told_from_a() {
    for fluid in ["xenon", "helium"] {
        let [restricted, free] = ["", "--free b2"].map(|choice| fit(&format!("levelt-sengers/{fluid}.csv {choice}")));
        assert_close(value(&free, "b2"), value(&restricted, "b2"), 0.02);
        assert!(free["warnings"].to_string().contains("cannot separate b2 from a"), "{}", free["warnings"]);
        assert!(free["values"]["a"]["sigma"].is_null());
    }
}

#[test]
fn points_in_two_phases_or_on_the_critical_isochore_are_named() {
    let high = fit("levelt-sengers/helium.csv --fix Tc=5.21 --fix delta=4.34");
    assert_eq!(high["points"], 86);
    assert!(table(&high, "points").iter().any(|point| point["two_phase"] == true));
    assert!(high["warnings"].to_string().contains("two-phase region"));

    let with_isochore =
        run_on(&(text_of("levelt-sengers/xenon.csv") + "290.14,0,0\n"), "fit lab.csv --json").analysis();
    assert_eq!(with_isochore["points"], 44);
    assert!(with_isochore["warnings"].to_string().contains("(line 58) set aside"));
}

#[test]
fn what_cannot_be_fitted_gets_a_clear_message() {
    run("fit levelt-sengers/helium.csv --fix b2=3.9").failed(1, "stability needs 1 < b² < 1/(1 − 2β) = 3.4616");
    run("fit levelt-sengers/helium.csv --fix beta=0.6").failed(1, "beta: it must lie between 0.2 and 0.499");
    run("fit levelt-sengers/helium.csv --method nbs --fix delta=3.5").failed(1, "the NBS equation needs γ > 1");
    run_on("T (K),delta_rho,delta_mu\n300,0.1,0.001\n", "fit lab.csv").failed(1, "too few points");

    let cut_short = run("fit levelt-sengers/helium.csv --set Tc=5.1 --set delta=6 --set max_iterations=1 --json");
    cut_short.failed(1, "did not converge");
    assert_eq!(cut_short.analyses()[0]["converged"], false);
}
