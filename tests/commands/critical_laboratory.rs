//! The critical region from what a lab measures: isotherms of P, saturated densities and density profiles.

use std::fmt::Write;

use crate::support::*;

const ISOTHERMS: &str = "simulated/carbon-dioxide-isotherms.csv";
const CO2_MASS: f64 = 0.044_009_5;

#[test]
fn isotherms_of_pressure_give_the_reference_equations_potential() {
    let exact = rows(&text_of("simulated/carbon-dioxide-potential.csv"));
    // Six points lie on the critical isochore. The NBS fit also sets aside those whose Δμ is under ten times its error.
    for (method, fitted) in [("linear-model", 144), ("nbs", 128)] {
        let analysis = fit(&format!("{ISOTHERMS} --method {method}"));
        assert_eq!((table(&analysis, "points").len(), &analysis["points"]), (exact.len(), &fitted.into()));
        for ((point, step), exact) in table(&analysis, "points").iter().zip(table(&analysis, "integration")).zip(&exact)
        {
            assert_close(number(&point["delta_mu"]), cell(exact, "delta_mu"), 1e-6);
            assert!(number(&step["integration_error"]) < 1e-6);
        }
    }
}

#[test]
fn the_critical_point_is_found_from_bare_isotherms() {
    let bare: String =
        text_of(ISOTHERMS).lines().filter(|line| !line.starts_with('#')).flat_map(|line| [line, "\n"]).collect();
    for method in ["linear-model", "nbs", "linear-model-pressure"] {
        // The reference equation has 304.128 K, 7.3773 MPa and 467.6 kg/m³; with no fluid, densities stay by mass.
        let analysis = run_on(&bare, &format!("fit lab.csv --method {method} --json")).analysis();
        check_values(&analysis, &[("Tc", 304.128, 0.15), ("Pc", 7.3773e6, 2e4), ("x0", 0.142, 0.005)]);
        check_values(&analysis, &[("rho_c", 467.6, sigma(&analysis, "rho_antisymmetry"))]);
    }
    let found = fit(&format!("{ISOTHERMS} --set 'rho_c=450 kg/m3' --set find_rho_c=true"));
    assert_close(value(&found, "rho_c") * CO2_MASS, 467.6, 1.5);
}

#[test]
fn an_isotherm_that_cannot_be_integrated_is_refused_by_name() {
    let with = |rows: &str| run_on(&(text_of(ISOTHERMS) + rows), "fit lab.csv --json").analysis();
    assert_warns(&with("310,400,8.1\n310,470,8.4\n310,540,8.7\n"), "310 K: it has 3 distinct points, and needs 5");
    assert_warns(
        &with("310,500,8.5\n310,520,8.6\n310,540,8.7\n310,560,8.8\n310,580,9\n"),
        "310 K: it stops 0.069 short",
    );
    run(&format!("fit {ISOTHERMS} --where 'rho=500..700 kg/m3'")).failed(1, "no isotherm can be integrated");
}

/// Noise-free pressures of the Linear Model with Table 34's xenon, made here from (r, θ) by Eqs. 3.14 to 3.19.
/// Each row comes with its exact Δμ.
fn xenon_isotherms(with_two_phases: bool) -> (String, Vec<f64>) {
    let (beta, delta, x0, a) = (0.355f64, 4.352f64, 0.183f64, 16.1f64);
    let (b2, alpha) = ((delta - 3.0) / ((delta - 1.0) * (1.0 - 2.0 * beta)), 2.0 - beta * (delta + 1.0));
    let k = ((b2 - 1.0) / x0).powf(beta);
    let f0 =
        -a * k * (delta - 3.0 - b2 * alpha * (delta - 1.0)) / (2.0 * b2 * b2 * (1.0 - alpha) * alpha * (delta + 1.0));
    let f2 = a * k * (beta * (delta - 3.0) - b2 * alpha * (1.0 - 2.0 * beta)) / (2.0 * b2 * (1.0 - alpha) * alpha);
    let f4 = -a * k * (1.0 - 2.0 * beta) / (2.0 * alpha);
    let (mut text, mut exact) = ("# fluid = xenon\nT (K),rho (kg/m3),P (MPa)\n".to_owned(), Vec::new());
    for t in [-8e-4, -2e-4, 1e-3, 4e-3, 1e-2] {
        let mut row = |theta: f64, density: Option<f64>| {
            let r: f64 = t / (1.0 - b2 * theta * theta);
            let (rho, mu) = (k * r.powf(beta) * theta, a * r.powf(beta * delta) * theta * (1.0 - theta * theta));
            let pressure =
                1.0 + 6.0 * t + (1.0 + rho) * mu - r.powf(2.0 - alpha) * (f0 + f2 * theta.powi(2) + f4 * theta.powi(4));
            writeln!(text, "{},{},{}", 289.734 * (1.0 + t), 1110.0 * (1.0 + density.unwrap_or(rho)), 5.84 * pressure)
                .ok();
            exact.push(mu);
        };
        for (side, step) in [-1.0, 1.0].into_iter().flat_map(|side| (1..=10).map(move |step| (side, f64::from(step)))) {
            row(side * if t > 0.0 { 0.07 * (step - 0.5) } else { 1.0 - 0.0105 * step }, None);
        }
        if t < 0.0 && with_two_phases {
            row(1.0, Some(0.01));
        }
    }
    (text, exact)
}

#[test]
fn below_tc_the_integral_starts_from_each_phase_boundary() {
    for (with_two_phases, tolerance) in [(true, 1e-7), (false, 1e-5)] {
        let (text, exact) = xenon_isotherms(with_two_phases);
        let analysis = run_on(&text, "fit lab.csv --method linear-model --json").analysis();
        assert_eq!(analysis["points"], 100);
        table(&analysis, "points")
            .iter()
            .zip(exact)
            .for_each(|(point, exact)| assert_close(number(&point["delta_mu"]), exact, tolerance));
        check_values(&analysis, &[("Tc", 289.734, 1e-3), ("delta", 4.352, 2e-3)]);
    }
}

#[test]
fn the_direct_fit_recovers_the_model_from_pressures_in_one_phase_and_two() {
    let analysis = run_on(
        &xenon_isotherms(true).0,
        "fit lab.csv --method linear-model-pressure --set Tc=289.6 --set delta=4.6 --json",
    )
    .analysis();
    check_values(
        &analysis,
        &[("Tc", 289.734, 1e-7), ("delta", 4.352, 1e-7), ("a", 16.1, 1e-5), ("Pc", 5.84e6, 0.1), ("c1", 6.0, 1e-6)],
    );
    assert_eq!(table(&analysis, "points").iter().filter(|point| point["two_phase"] == true).count(), 2);
}

#[test]
fn the_coexistence_curve_is_reproduced_however_its_phases_are_laid_out() {
    let paired = text_of("simulated/carbon-dioxide-coexistence.csv");
    let [mut apart, mut mixed] = ["rho_liquid (kg/m3),rho_vapor (kg/m3)", "rho (kg/m3)"]
        .map(|heading| format!("# fluid = CO2\nT (K),{heading}\n"));
    for row in rows(&paired) {
        let [t, liquid, vapour] = ["T (K)", "rho_liquid (kg/m3)", "rho_vapor (kg/m3)"].map(|heading| &row[heading]);
        apart += &format!("{t},{liquid},\n{t},,{vapour}\n");
        mixed += &format!("{t},{vapour}\n{t},{liquid}\n");
    }
    for text in [paired, apart, mixed] {
        let analysis = run_on(&text, "fit lab.csv --method coexistence --json").analysis();
        check_values(
            &analysis,
            &[
                ("Tc", 304.137, 5e-4),
                ("rho_c", 467.89 / CO2_MASS, 5e-3 / CO2_MASS),
                ("B", 1.990, 5e-4),
                ("beta", 0.3517, 5e-5),
            ],
        );
        assert_close(value(&analysis, "x0"), value(&analysis, "B").powf(-1.0 / value(&analysis, "beta")), 1e-15);
    }
}

#[test]
fn a_correction_to_scaling_is_recovered_and_beta_drifts_without_it() {
    let mut text = "T (K),rho_liquid (kg/m3),rho_vapor (kg/m3)\n".to_owned();
    for t in (0..14).map(|step| 1e-5 * 1.9f64.powi(step)) {
        let (middle, half) = (1.0 + 0.8 * t, 1.45 * t.powf(0.326419) * (1.0 + 1.1 * t.powf(0.5227)));
        text += &format!("{},{},{}\n", 300.0 * (1.0 - t), 500.0 * (middle + half), 500.0 * (middle - half));
    }
    let corrected = run_on(&text, "fit lab.csv --set exponents=ising --set correction=true --json").analysis();
    check_values(&corrected, &[("Tc", 300.0, 1e-8), ("B", 1.45, 1e-8), ("B1", 1.1, 1e-7), ("c", 0.8, 1e-8)]);
    let plain = run_on(&text, "fit lab.csv --json").analysis();
    let betas: Vec<f64> = table(&plain, "ranges").iter().map(|row| number(&row["beta"])).collect();
    // The narrowest fit lies between the true β and the local slope at its far end, β + 0.5227 B1 t^0.5227.
    let reach = number(&table(&plain, "ranges")[betas.len() - 1]["largest_delta_T"]);
    assert!(betas.is_sorted_by(|wide, narrow| wide > narrow) && betas[0] > 0.35, "{betas:?}");
    assert!((0.326419..0.326419 + 0.5227 * 1.1 * reach.powf(0.5227)).contains(&betas[betas.len() - 1]));
}

#[test]
fn values_taken_from_the_coexistence_curve_keep_their_correlation() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line);
    let curve =
        run(&format!("fit {} --name curve --save co2.ron --json", data("simulated/carbon-dioxide-coexistence.csv")))
            .analysis();
    let taken = "--take beta=curve --take x0=curve --take rho_c=curve";
    let fitted =
        run(&format!("fit {} --with co2.ron {taken} --json", data("levelt-sengers/carbon-dioxide.csv"))).analysis();
    // B = x0^−β is rebuilt from two results that are correlated to 0.99, and must get its own error back.
    assert_close(value(&fitted, "B"), value(&curve, "B"), 1e-12);
    assert_close(sigma(&fitted, "B"), sigma(&curve, "B"), 1e-12);
}

#[test]
fn a_simulated_oxygen_cell_gives_back_its_parameters() {
    let unstarted = text_of("simulated/oxygen-profiles.csv").replace("# fluid = oxygen\n", "");
    let analysis = run_on(&unstarted, "fit lab.csv --json").analysis();
    for (name, planted) in [("Tc", 154.576), ("delta", 4.37), ("a", 15.485), ("h0[1]", 0.064), ("h0[7]", 0.015)] {
        assert_close(value(&analysis, name), planted, 2.0 * sigma(&analysis, name));
    }
    assert!(sigma(&analysis, "delta") < 0.03 && (0.6..1.4).contains(&number(&analysis["reduced_chi2"])));
}

#[test]
fn gravity_spoils_the_points_nearest_the_critical_point() {
    let spoilt = |line: &str| {
        let analysis = fit(line);
        let rows = table(&analysis, "gravity").iter().filter(|row| row["spoilt"] == true);
        (rows.map(|row| number(&row["delta_T"]).abs()).collect::<Vec<_>>(), analysis["warnings"].to_string())
    };
    let (tall, warnings) = spoilt("levelt-sengers/xenon.csv --set 'cell_height=30 cm'");
    assert!(!tall.is_empty() && warnings.contains("spoilt by gravity"));
    assert!(spoilt("levelt-sengers/xenon.csv --set 'cell_height=1 mm'").0.is_empty());
    let (saturated, _) = spoilt("simulated/carbon-dioxide-coexistence.csv --set 'cell_height=5 cm'");
    assert!(!saturated.is_empty() && saturated.iter().all(|distance| *distance < 5e-3));
}
