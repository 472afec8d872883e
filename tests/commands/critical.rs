//! Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976), as recomputed from their
//! data by an independent program.

use crate::support::*;

#[test]
fn the_chi_squared_grids_are_reproduced() {
    let published = rows(&text_of("levelt-sengers/chi2-grids.csv"));
    let mut checked = 0;
    for (fluid, choices) in [
        ("xenon", "--x Tc=289.74:289.74:1 --y delta=4.4:4.5:6"),
        ("helium", "--x Tc=5.1875:5.189:4 --y delta=4.3:4.42:7"),
        ("carbon-dioxide", "--fix b2=1.8 --x Tc=304.14:304.17:4 --y delta=4.4:4.48:5"),
    ] {
        let ours = run(&format!("surface levelt-sengers/{fluid}.csv {choices}")).rows();
        for theirs in published.iter().filter(|row| row["fluid"] == fluid && row["method"] == "linear-model") {
            let found =
                ours.iter().find(|row| row["Tc"] == theirs["Tc (K)"] && row["delta"] == theirs["delta"]).unwrap();
            assert_close(cell(found, "reduced_chi2") / cell(theirs, "recomputed"), 1.0, 1e-3);
            checked += 1;
        }
    }
    assert_eq!(checked, 54);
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
    run_on("T (K),delta_rho,delta_mu\n300,0.1,0.001\n", "fit lab.csv --method linear-model").failed(1, "x0 is needed");

    let cut_short = run("fit levelt-sengers/helium.csv --set Tc=5.1 --set delta=6 --set max_iterations=1 --json");
    cut_short.failed(1, "did not converge");
    assert_eq!(cut_short.analyses()[0]["converged"], false);
}
