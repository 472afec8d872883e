//! The steps before and after a Burnett reduction, against Sullivan (1966) and Hurly and co-workers (1996).

use std::fs;

use crate::support::*;

const PSI: f64 = 6_894.757_293_168;

/// His g/g₀ is 32.1618/32.1740, with g₀ rounded; this is that ratio times the exact g₀.
const GAUGE: &str = "# gravity = 9.8029314 m/s2\n# pistons = high, low\n# piston_area = 0.0260417 in2, 0.130220 in2\n";

fn gauge_psi(settings: &str, table_text: &str) -> Vec<f64> {
    let readings =
        run_on(&format!("{GAUGE}{settings}{table_text}"), "fit lab.csv --method dead-weight-gauge --json").analysis();
    table(&readings, "points").iter().map(|point| number(&point["P"]) / PSI).collect()
}

#[test]
fn the_gauge_has_the_dissertations_factors() {
    let rows = "T (K),piston,mass (lb),barometer (mm)\n80,low,13.022,0\n80,low,13.022,1000\n";
    let (plain, with_oil) = (gauge_psi("", rows), gauge_psi("# oil_head = 0 in, 100 in\n", rows));
    assert_close(plain[0] / 100.0, 0.999478, 1e-6);
    assert_close((plain[1] - plain[0]) / 1000.0, 0.0193295, 1e-7);
    assert_close((with_oil[0] - plain[0]) / 100.0, 0.030696, 1e-6);

    // His Eqs. 72 to 80, worked through for each piston.
    let settings = "# piston_distortion = -3.6e-8 1/psi, -5.4e-8 1/psi\n# piston_expansion = 1.6e-5 1/K\n\
                    # oil_head = 4.922 in, 4.882 in\n# null_offset = 3.56e-6\n";
    let rows =
        "T (K),piston,mass (lb),T_gauge (°C),barometer (mm),trim (psi)\n80,high,250,27,740,0.3\n80,Low,65,23,740,0\n";
    let worked = |mass: f64, area: f64, b: f64, warming: f64, oil: f64, trim: f64| {
        let estimate = 0.999478 * mass / area + trim + 0.0193295 * 740.0;
        (0.999478 * mass / (area * (1.0 + b * estimate) * (1.0 + 1.6e-5 * warming))
            + 0.030696 * oil
            + trim
            + 0.0193295 * 740.0)
            * (1.0 + 3.56e-6)
    };
    let expected =
        [worked(250.0, 0.0260417, -3.6e-8, 2.0, 4.922, 0.3), worked(65.0, 0.130220, -5.4e-8, -2.0, 4.882, 0.0)];
    gauge_psi(settings, rows).into_iter().zip(expected).for_each(|(ours, his)| assert_close(ours / his, 1.0, 1e-6));

    run_on(&format!("{GAUGE}T (K),piston,mass (lb),barometer (kPa)\n80,hihg,1,100\n"), "fit lab.csv")
        .failed(1, "line 5: there is no piston \"hihg\"");
    run_on(&format!("{GAUGE}T (K),piston,mass (lb)\n80,high,1\n"), "fit lab.csv").failed(1, "barometer");
}

#[test]
fn simulated_weights_pass_on_to_a_reduction_with_a_shared_apparatus() {
    let folder = tempfile::tempdir().unwrap();
    let mass = |row: &Row| format!("300,{},{},100\n", row["run"], (cell(row, "P (kPa)") - 100.0) * 1e3 * 1e-5 / 9.8);
    let masses: String = rows(&text_of("simulated/nitrogen-burnett.csv")).iter().map(mass).collect();
    fs::write(folder.path().join("weights.csv"), format!("T (K),run,mass (kg),barometer (kPa)\n{masses}")).unwrap();
    let apparatus =
        "# Our bench\ngravity = 9.8 m/s2\npiston_area = 10 mm2\nrho_air = 0\nsigma_P_rel = 1e-5\nsigma_P_abs = 5 Pa\n";
    fs::write(folder.path().join("bench.txt"), apparatus).unwrap();
    let chain = run_in(folder.path(), "fit weights.csv --apparatus bench.txt --then burnett --set order=3 --json")
        .succeeded()
        .analyses();
    assert_close(value(&chain[1], "B") / value(&fit("simulated/nitrogen-burnett.csv --set order=3"), "B"), 1.0, 1e-6);
}

#[test]
fn helium_calibrates_the_cell_and_gives_its_first_isochore() {
    let cell_growth = "--set thermal_expansion=26.626e-6 --set thermal_slope=0.038e-6";
    let helium = fit(&format!(
        "hurly/helium-burnett.csv --method burnett --set mode=isochoric --set calibration=true {cell_growth}"
    ));
    assert_close(value(&helium, "N0"), 1.78134, 2e-5);
    assert_eq!((&helium["points"], &helium["values"]["B"]["role"]), (&25.into(), &"fixed".into()));
    let published = rows(&text_of("hurly/helium-burnett.csv"));
    assert_eq!(table(&helium, "isochores").len(), published.len());
    for (ours, theirs) in table(&helium, "isochores").iter().zip(&published).filter(|(ours, _)| ours["expansion"] == 0)
    {
        assert_close(number(&ours["rho"]) / 1e3, cell(theirs, "rho (mol/L)"), 0.00015);
    }
    run("fit sullivan/neon-pressures.csv --set calibration=true").failed(1, "needs fluid = helium");
}

#[test]
fn the_uncertainty_of_a_held_n0_is_carried_along() {
    let at = |n0: &str| {
        fit(&format!("simulated/nitrogen-burnett.csv --set order=3 --set covariance=unscaled --fix N0={n0}"))
    };
    let (exact, moved, uncertain) = (at("1.5"), at("1.50002"), at("1.50000(2)"));
    assert_eq!(sigma(&uncertain, "N0"), 2e-5);
    let expected = sigma(&exact, "B").hypot(value(&moved, "B") - value(&exact, "B"));
    assert_close(sigma(&uncertain, "B"), expected, 1e-3 * expected);

    let origin = fit("example:burnett-helium --analysis 'helium 120 K'");
    let taken = fit("example:burnett-helium --analysis 'helium 70 K' --take 'N0=helium 120 K'");
    assert_eq!((value(&taken, "N0"), sigma(&taken, "N0")), (value(&origin, "N0"), sigma(&origin, "N0_combined")));
}

#[test]
fn a_shared_n0_matches_an_independent_joint_fit() {
    // From SciPy's least_squares on the same equations.
    let shared = fit(
        "sullivan/helium-pressures.csv --where T=100..120 --set order=4 --set covariance=unscaled --set mode=shared",
    );
    assert_close(value(&shared, "N0"), 1.194_427_70, 1e-8);
    assert_close(statistical(&shared, "N0"), 9.710e-6, 1e-9);
    assert_close(value(&shared, "B[100 K]"), 11.9175e-6, 1e-10);
    assert_close(value(&shared, "B[120 K]"), 12.0908e-6, 1e-10);
    assert_eq!((&shared["dof"], number(&table(&shared, "virials")[1]["B"])), (&37.into(), value(&shared, "B[120 K]")));
}

#[test]
fn the_error_budget_has_the_dissertations_worst_case() {
    let limits = "--set limit_P_rel=1.26e-4 --set 'limit_P0_Z0=0.02 atm' --set limit_T=0.015 --set dZ_dT=-0.00174 --set 'P_residual=30 mTorr'";
    let budget = |steps: &str| {
        fit(&format!("sullivan/helium-pressures.csv --method burnett-linearity --where T=80 {limits} {steps}"))
    };
    // His figures are rounded to 0.1e-4 at the coarsest.
    let whole = budget("--set limit_N_rel=1.5e-4");
    for row in table(&whole, "budget") {
        assert_close(number(&row["worst_case"]) * 1e4, 2.16 + 1.5 * number(&row["expansion"]), 0.1);
    }
}

#[test]
fn berlin_expansions_give_the_printed_round_values() {
    for (choices, printed) in [
        ("helium-published.csv --where T=120", [1.02526, 1.06293, 1.12519]),
        ("neon-published.csv --where T=100", [0.99296, 0.98857, 1.00001]),
    ] {
        let form = "--method expansion --set form=berlin --set degree=5 --set constant=free --set 'pressures=20 atm, 50 atm, 100 atm'";
        let found = fit(&format!("sullivan/{choices} {form}"));
        assert_eq!(table(&found, "round").len(), 3);
        table(&found, "round").iter().zip(printed).for_each(|(row, z)| assert_close(number(&row["Z"]), z, 2e-5));
    }
    let sixth = fit(
        "sullivan/helium-published.csv --where T=70 --method expansion --set form=berlin --set degree=6 --set constant=free",
    );
    assert_close(value(&sixth, "mean_deviation") * 100.0, 0.0023, 0.00005);
}

#[test]
fn a_leiden_expansion_recovers_a_simulated_gas_from_its_densities() {
    let pressure = |rho: f64| rho * 8.314_462_618_153_24 * 300.0 * (1.0 - 5e-5 * rho + 2e-9 * rho * rho);
    let states: String =
        (1..=9).map(|step| f64::from(step) * 500.0).map(|rho| format!("300,{},{rho}\n", pressure(rho))).collect();
    let line = format!("fit lab.csv --method expansion --set degree=2 --set pressures={} --json", pressure(1234.0));
    let found = run_on(&format!("T (K),P (Pa),rho (mol/m3)\n{states}"), &line).analysis();
    assert_close(value(&found, "a1"), -5e-5, 1e-14);
    assert_close(number(&table(&found, "round")[0]["v"]) * 1234.0, 1.0, 1e-10);
}

#[test]
fn lennard_jones_matches_the_recomputed_fits() {
    for (gas, [sigma_value, sigma_error], [depth, depth_error]) in
        [("helium", [2.643, 0.030], [10.78, 0.71]), ("neon", [2.825, 0.009], [34.28, 0.10])]
    {
        let found = fit(&format!("sullivan/{gas}-virials.csv"));
        assert_close(value(&found, "sigma") * 1e10, sigma_value, 0.0005);
        assert_close(sigma(&found, "sigma") * 1e10, sigma_error, 0.0005);
        assert_close(value(&found, "epsilon_k"), depth, 0.005);
        assert_close(sigma(&found, "epsilon_k"), depth_error, 0.005);
    }
    let cold = run_on(
        &(text_of("sullivan/helium-virials.csv") + "15,-2,0\n"),
        "fit lab.csv --fix 'sigma=2.6 Å' --fix epsilon_k=9.78",
    );
    assert!(cold.err.contains("Λ is too large for the quantum series at 15 K:"), "{}", cold.err);
    assert_eq!(fit("sullivan/neon-virials.csv --set quantum=false")["tables"]["points"][0]["B_quantum"], 0.0);
}

#[test]
fn a_summary_passes_on_its_own_results_and_not_the_literature() {
    let chain = run("fit example:burnett-neon --json").succeeded().analyses();
    let named = |name: &str| chain.iter().find(|analysis| analysis["name"] == name).unwrap();
    let (summary, potential) = (named("neon, B(T) and C(T)"), named("neon, Lennard-Jones"));
    assert_eq!((table(summary, "literature").len(), &potential["points"]), (4, &4.into()));
    let (first, used) = (named("neon 70 K"), &table(summary, "virials")[0]);
    assert_close(number(&used["B"]) / value(first, "B"), 1.0, 1e-12);
    assert_close(number(&used["sigma_B"]) / sigma(first, "B_combined"), 1.0, 1e-12);

    let piped = run("fit sullivan/neon-pressures.csv --set order=5 --then virial-summary --then lennard-jones --json")
        .succeeded()
        .analyses();
    assert_close(value(&piped[5], "sigma") / value(potential, "sigma"), 1.0, 1e-9);
}

#[test]
fn an_analysis_that_depends_on_itself_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("loop.ron"), include_str!("../projects/version-1.ron").replace("from: 2", "from: 3"))
        .unwrap();
    run_in(folder.path(), "fit loop.ron").failed(1, "depends on itself");
}

#[test]
fn isochores_reach_the_summary_and_rows_keep_their_lines() {
    let isochoric = "hurly/helium-burnett.csv --method burnett --set mode=isochoric --set calibration=true";
    let growth = "--set thermal_expansion=26.626e-6 --set thermal_slope=0.038e-6";
    let later = "--then expansion --set degree=1 --then virial-summary --beside sullivan/helium-virials.csv";
    let chain = run(&format!("fit {isochoric} {growth} {later} --json")).succeeded().analyses();
    let summary = &chain[chain.len() - 1];
    assert_eq!((table(summary, "virials").len(), table(summary, "literature").len()), (6, 4));
    // The slope of Z − 1 against the published densities. Their 0.00015 mol/L is worth 0.07 cm³/mol.
    let mut published = rows(&text_of("hurly/helium-burnett.csv"));
    published.retain(|row| row["T (K)"] == "273.15");
    let state = |row: &Row| (1e3 * cell(row, "rho (mol/L)"), 1e3 * cell(row, "P (kPa)") / (8.314_462_618 * 273.15));
    let moments = published.iter().map(state).fold([0.0; 2], |[a, b], (rho, ideal)| [a + ideal - rho, b + rho * rho]);
    assert_close(number(&table(summary, "virials")[0]["B"]), moments[0] / moments[1], 0.07e-6);

    let lines = |analysis| table(analysis, "points").iter().map(|point| number(&point["line"])).collect::<Vec<_>>();
    let twice = run("fit sullivan/neon-pressures.csv --where T=100 --then burnett --json").succeeded().analyses();
    assert_eq!(lines(&twice[1]), (58..78).map(f64::from).collect::<Vec<_>>());
}
