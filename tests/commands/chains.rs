//! Errors that rows share reach every later result, once.
#![expect(clippy::unwrap_used, reason = "a failure here should fail the test")]

use nalgebra::{DMatrix, DVector};
use serde_json::Value;

use crate::support::*;

const NEON: &str = "sullivan/neon-pressures.csv --set order=5";
const NEON_B: [&str; 4] = ["B[70 K]", "B[80 K]", "B[100 K]", "B[120 K]"];

fn column(analysis: &Value, id: &str, name: &str) -> DVector<f64> {
    DVector::from_vec(table(analysis, id).iter().map(|row| number(&row[name])).collect())
}

#[test]
fn a_shared_cell_constant_reaches_the_potential_as_matrix_algebra_says() {
    let line = format!("{NEON} --set mode=shared --then lennard-jones");
    let [burnett, potential] = &run(&format!("fit {line} --json")).succeeded().analyses()[..] else { panic!() };
    let row_of = |name: &str| table(burnett, "covariances").iter().find(|row| row["parameter"] == name).unwrap();
    let covariance = DMatrix::from_fn(4, 4, |row, column| number(&row_of(NEON_B[row])[NEON_B[column]]));
    assert!((1..4).all(|row| covariance[(row, 0)].abs() > 0.1 * (covariance[(row, row)] * covariance[(0, 0)]).sqrt()));

    // The slopes of B in σ and ε/k, from the potential held beside its best fit.
    let best = ["sigma", "epsilon_k"].map(|name| value(potential, name));
    let curve = |moved: usize, step: f64| {
        let mut held = best;
        held[moved] *= 1.0 + step;
        column(&chain(&format!("{line} --fix sigma={:e} --fix epsilon_k={}", held[0], held[1])), "points", "B_calc")
    };
    let slopes = DMatrix::from_columns(&[0, 1].map(|moved| (curve(moved, 1e-4) - curve(moved, -1e-4)) / 2e-4));
    let estimator = |weights: &DMatrix<f64>| {
        (slopes.transpose() * weights * &slopes).try_inverse().unwrap() * slopes.transpose() * weights
    };
    let weights = DVector::from_iterator(4, NEON_B.map(|name| statistical(burnett, name).powi(-2)));
    let diagonal = estimator(&DMatrix::from_diagonal(&weights));
    let inherited = (&diagonal * &covariance * diagonal.transpose())[(1, 1)].sqrt() * best[1];
    let [of_readings, of_model] = ["the results of neon", "model"].map(|source| share(potential, "epsilon_k", source));
    assert_close(of_readings.hypot(of_model), inherited, 1e-4 * inherited);

    let weights = covariance.try_inverse().unwrap();
    let residuals = column(potential, "points", "B") - column(potential, "points", "B_calc");
    let left = &residuals - &slopes * estimator(&weights) * &residuals;
    let reduced_chi2 = left.dot(&(&weights * &left)) / 2.0;
    assert_close(number(&potential["full_reduced_chi2"]), reduced_chi2, 1e-4);
    assert!(reduced_chi2 < 1.0);
    assert_close(sigma(potential, "epsilon_k"), inherited, 1e-4 * inherited);
    assert!(sigma(potential, "epsilon_k") >= 0.3);
}

#[test]
fn a_typed_constant_moves_the_last_result_by_its_line_of_the_budget() {
    let with = |constant: &str| {
        chain(&format!("{NEON} --fix N0={constant} --then virial-summary --then lennard-jones --set weights=equal"))
    };
    let moved = (value(&with("1.19385"), "epsilon_k") - value(&with("1.19375"), "epsilon_k")).abs() / 2.0;
    assert_close(share(&with("1.19380(5)"), "epsilon_k", "N0"), moved, 0.01 * moved);
}

#[test]
fn a_good_fit_never_shrinks_what_it_inherits() {
    let [scaled, unscaled] =
        ["scaled", "unscaled"].map(|word| chain(&format!("{NEON} --then lennard-jones --set 2:covariance={word}")));
    assert!(number(&scaled["reduced_chi2"]) < 0.5);
    assert_close(sigma(&scaled, "epsilon_k"), sigma(&unscaled, "epsilon_k"), 1e-12);
}

#[test]
fn readings_that_are_used_twice_count_once() {
    let (folder, file) = (tempfile::tempdir().unwrap(), data("sullivan/neon-pressures.csv"));
    let fit = |line: &str| run_in(folder.path(), &format!("fit {line} --json")).last();
    let once = fit(&format!("'{file}' --set order=5 --then lennard-jones --set covariance=unscaled --save once.ron"));
    // The same reductions again, but for a scale that keeps their rows from being refused as copies.
    let earlier = ["70", "80", "100", "120"].map(|kelvins| format!("--input '2:neon {kelvins} K'")).join(" ");
    let again = format!("'{file}' --name again --set order=5 --set P_scale=1.000000001 --with once.ron");
    let twice = fit(&format!("{again} --then lennard-jones {earlier} --set covariance=unscaled"));
    assert_eq!((&once["points"], &twice["points"]), (&4.into(), &8.into()));
    assert_close(sigma(&twice, "epsilon_k"), sigma(&once, "epsilon_k"), 1e-5);
}

/// The budget of ε/k from neon's isotherms in two files, each with its own line for the gauge.
fn with_gauges(gauges: [&str; 2]) -> Value {
    let (folder, text) = (tempfile::tempdir().unwrap(), text_of("sullivan/neon-pressures.csv"));
    for (name, gauge, others) in [("a.csv", gauges[0], ["100,", "120,"]), ("b.csv", gauges[1], ["70,", "80,"])] {
        let lines: Vec<_> = text.lines().filter(|line| !others.iter().any(|other| line.starts_with(other))).collect();
        assert!(lines.len() < text.lines().count());
        std::fs::write(folder.path().join(name), format!("# P_scale = {gauge}\n{}", lines.join("\n"))).unwrap();
    }
    let potential =
        run_in(folder.path(), "fit a.csv b.csv --separately --set order=5 --then lennard-jones --json").last();
    named(&potential, "uncertainties", "epsilon_k").clone()
}

#[test]
fn an_instrument_is_shared_by_its_value_or_its_name_and_not_by_its_spelling() {
    let terms = |gauges| -> Vec<f64> {
        let budget = with_gauges(gauges);
        let own = budget.as_object().unwrap().iter().filter(|(source, _)| source.starts_with("P_scale"));
        own.map(|(_, size)| number(size)).collect()
    };
    let shared = terms(["1 ± 1e-3", "1 ± 1e-3"]);
    assert_eq!(shared.len(), 1);
    assert_eq!(terms(["1 ± 1e-3", "1 ± 0.001"]), shared);
    assert_eq!(terms(["1.000(1)", "1 +- 0.001"]), shared);

    // One gauge's two effects add or cancel, where two gauges' stand apart.
    let [first, second] = terms(["1 ± 1e-3 @ low", "1 ± 1e-3 @ high"])[..] else { panic!() };
    let sum = [first + second, (first - second).abs()];
    assert!(sum.iter().any(|sum| (sum / shared[0] - 1.0).abs() < 1e-3), "{sum:?} {shared:?}");
    assert_eq!(terms(["1 ± 1e-3", "1 ± 2e-3"]).len(), 1, "unnamed instruments share a line of the budget");
    let joined = terms(["1 ± 1e-3 @ ours", "1.0000001 ± 1e-3 @ ours"]);
    assert_close(joined[0], shared[0], 1e-3 * shared[0]);
    assert_close(terms(["1 ± 1e-3", "1.0000001 ± 1e-3"])[0], first.hypot(second), 1e-3 * shared[0]);
}

#[test]
fn a_thermometers_error_keeps_rows_in_their_isotherms() {
    for (line, name) in [
        (format!("{NEON} --then lennard-jones"), "epsilon_k"),
        (format!("{NEON} --then expansion --then lennard-jones"), "epsilon_k"),
        (format!("{NEON} --set mode=shared --then lennard-jones"), "epsilon_k"),
        ("hurly/xenon-sound.csv --method sound-isotherms".to_owned(), "M"),
    ] {
        let with = |offset: &str| run(&format!("fit {line} --set 'T_offset={offset} mK' --json"));
        let uncertain = with("0 ± 30");
        assert!(!uncertain.err.contains("left out"), "{}", uncertain.err);
        let moved = (value(&with("30").last(), name) - value(&with("-30").last(), name)).abs() / 2.0;
        assert_close(share(&uncertain.last(), name, "T_offset"), moved, 0.02 * moved);
    }
}

#[test]
fn a_polynomial_through_reduced_z_has_the_errors_of_the_reductions_constants() {
    let line = "fit simulated/nitrogen-burnett.csv --set order=3 --then expansion --set degree=3 --json";
    let [burnett, polynomial] = &run(line).succeeded().analyses()[..] else { panic!() };
    // Its equal weights are not the best ones, so it cannot know B better than the reduction does.
    let of_readings = (sigma(polynomial, "a1").powi(2) - share(polynomial, "a1", "model").powi(2)).sqrt();
    let ratio = of_readings / statistical(burnett, "B");
    assert!((0.95..2.0).contains(&ratio), "{ratio}");
}

#[test]
fn shared_mode_has_a_beta_plot_and_a_worst_case_budget() {
    let (folder, file) = (tempfile::tempdir().unwrap(), data("sullivan/neon-pressures.csv"));
    let flags = "--set order=5 --fix N0=1.1938 --set limit_P_rel=1e-4 --set limit_N_rel=1e-4";
    let written = run_in(folder.path(), &format!("export '{file}' {flags} --set mode=shared --out . --figure beta"));
    assert!(written.succeeded().out.contains("beta.svg"));
    let shared = chain(&format!("'{file}' {flags} --set mode=shared"));
    let last = chain(&format!("'{file}' {flags}"));
    let (all, own) = (table(&shared, "budget"), table(&last, "budget"));
    assert_eq!(all.len(), table(&shared, "points").len());
    for (shared, own) in all[all.len() - own.len()..].iter().zip(own) {
        assert_close(number(&shared["worst_case"]), number(&own["worst_case"]), 1e-9);
    }
}

#[test]
fn the_error_of_rho_c_moves_the_start_of_each_integral() {
    for method in ["linear-model", "nbs"] {
        let with = |density: &str| {
            fit(&format!("simulated/carbon-dioxide-isotherms.csv --method {method} --fix 'rho_c={density} kg/m3'"))
        };
        let moved = (value(&with("468.65"), "Tc") - value(&with("468.55"), "Tc")).abs() / 2.0;
        assert_close(share(&with("468.60(5)"), "Tc", "rho_c"), moved, 0.1 * moved);
    }
    let found = fit("simulated/carbon-dioxide-isotherms.csv --set find_rho_c=true");
    assert_eq!(sigma(&found, "rho_c"), sigma(&found, "rho_antisymmetry"));
    assert!(share(&found, "Tc", "rho_c") > 0.0);
}

#[test]
fn two_reductions_of_nearly_the_same_readings_do_not_conflict() {
    let (folder, file) = (tempfile::tempdir().unwrap(), data("sullivan/neon-pressures.csv"));
    let fit = |line: &str| run_in(folder.path(), &format!("fit {line} --json")).last();
    let shared = format!("'{file}' --set order=5 --set mode=shared --save both.ron");
    fit(&format!("{shared} --name all"));
    fit(&format!("{shared} --name most --with both.ron --mask 50"));
    let [one, both] =
        ["", "--input most"].map(|more| fit(&format!("--method lennard-jones --with both.ron --input all {more}")));
    assert_close(sigma(&both, "epsilon_k") / sigma(&one, "epsilon_k"), 1.0, 0.2);
}

#[test]
fn a_file_that_repeats_most_of_another_is_warned_of() {
    let text = text_of("simulated/nitrogen-burnett.csv");
    let (most, _) = text.trim_end().rsplit_once('\n').unwrap();
    let line = format!("fit '{}' lab.csv --json", data("simulated/nitrogen-burnett.csv"));
    assert_warns(&run_on(most, &line).analysis(), "lab.csv repeats 32 rows of nitrogen-burnett.csv");
}

#[test]
fn a_correction_that_reaches_no_reading_is_warned_of() {
    let said = |setting: &str| run(&format!("fit {NEON} --then lennard-jones --set '{setting}=1 K'")).succeeded().err;
    assert!(said("2:T_offset").contains("T_offset has no effect here"));
    assert!(!said("T_offset").contains("no effect"));
}
