//! The command line's contract.

use std::fs;

use crate::support::*;

#[test]
fn json_has_an_entry_for_each_isotherm_in_si() {
    let analyses = run("fit sullivan/helium-pressures.csv --set order=4 --json").succeeded().analyses();
    let names: Vec<_> = analyses.iter().map(|analysis| analysis["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["helium 70 K", "helium 80 K", "helium 100 K", "helium 120 K"]);
    let helium = &analyses[2];
    assert_eq!(
        (&helium["method"], &helium["converged"], &helium["points"], &helium["dof"]),
        (&"burnett".into(), &true.into(), &26.into(), &19.into())
    );
    assert_eq!(
        (&helium["values"]["B"]["unit"], &helium["values"]["N0"]["unit"], &helium["values"]["B"]["role"]),
        (&"m3/mol".into(), &"1".into(), &"free".into())
    );
    assert_eq!(helium["warnings"], serde_json::json!([]));
    let points = table(helium, "points");
    assert_close(number(&points[0]["P"]), 685.9706 * ATM, 1e-6);
    assert_eq!((&points[0]["T"], &points[0]["outlier"]), (&100.0.into(), &false.into()));
    assert_close(
        points.iter().map(|point| number(&point["residual"]).powi(2)).sum::<f64>() / 19.0,
        number(&helium["reduced_chi2"]),
        1e-8,
    );
    // At 120 K it is run 2 that reaches the lowest pressure.
    assert_eq!(analyses[3]["values"]["P0_Z0"], analyses[3]["values"]["P0_Z0[2]"]);
}

#[test]
fn unscaled_errors_differ_by_the_root_of_the_reduced_chi_squared() {
    let [scaled, unscaled] =
        ["scaled", "unscaled"].map(|kind| fit(&format!("levelt-sengers/xenon.csv --set covariance={kind}")));
    assert_close(
        statistical(&scaled, "Tc") / statistical(&unscaled, "Tc"),
        number(&scaled["reduced_chi2"]).sqrt(),
        1e-9,
    );
}

#[test]
fn files_are_analysed_together_each_with_its_own_settings() {
    let folder = tempfile::tempdir().unwrap();
    let text = text_of("simulated/nitrogen-burnett.csv");
    let only = |keep: fn(&str) -> bool| {
        text.lines().filter(|line| !line.starts_with("300") || keep(line)).collect::<Vec<_>>().join("\n")
    };
    fs::write(folder.path().join("a.csv"), only(|line| !line.starts_with("300,3"))).unwrap();
    let third = only(|line| line.starts_with("300,3")).replace("5 Pa", "50 Pa\n# rho_linear = 1\n# sigma_P_rl = 1");
    fs::write(folder.path().join("b.csv"), third).unwrap();

    let own = run_in(folder.path(), "fit a.csv b.csv --json").analysis();
    assert!(own["weighting"].as_str().unwrap().contains("(5 Pa)²; then σ(P)² = (1e-5 P)² + (50 Pa)²"));
    assert_eq!(
        own["warnings"],
        serde_json::json!(["b.csv: there is no setting \"sigma_P_rl\"; did you mean \"sigma_P_rel\"?"])
    );
    let overridden = run_in(folder.path(), "fit a.csv b.csv --json --set sigma_P_abs=5").analysis();
    let whole = fit("simulated/nitrogen-burnett.csv");
    for name in whole["values"].as_object().unwrap().keys() {
        assert_eq!(value(&overridden, name), value(&whole, name));
        assert_close(sigma(&overridden, name), sigma(&whole, name), 1e-12 * sigma(&whole, name));
    }
}

#[test]
fn misspelt_names_get_suggestions_and_status_2() {
    for (line, suggestion) in [
        ("fit levelt-sengers/xenon.csv --method linear-modle", "\"linear-model\""),
        ("fit levelt-sengers/xenon.csv --fix detla=4", "\"delta\""),
        ("fit levelt-sengers/xenon.csv --set restrcted=false", "\"restricted\""),
        ("fit levelt-sengers/xenon.csv --where delta_ro=1", "\"delta_rho\""),
        ("fit example:burnett-neon --analysis 'neon 70K'", "\"neon 70 K\""),
        ("methods burnet", "\"burnett\""),
        ("fitt", "\"fit\""),
        ("fit", "INPUT"),
        ("surface sullivan/neon-pressures.csv --x N0=1:2:2 --y B=0:1:2", "choose with --where or --analysis"),
    ] {
        run(line).failed(2, suggestion);
    }
    run("fit nowhere.csv").failed(1, "nowhere.csv: cannot read it");
}

#[test]
fn a_profile_lies_below_the_slice_and_touches_the_best_fit() {
    let best = fit("example:burnett-helium --analysis 'helium 100 K'");
    let (n0, fill, error) = (value(&best, "N0"), value(&best, "P0_Z0"), sigma(&best, "P0_Z0"));
    let grid = format!(
        "surface sullivan/helium-pressures.csv --set order=4 --where T=100 --x N0={n0}:{n0}:1 --y P0_Z0={fill}:{}:2",
        fill + error
    );
    let timed = run(&format!("{grid} --time"));
    assert!(
        timed
            .err
            .lines()
            .any(|line| line.strip_prefix("seconds: ").is_some_and(|seconds| seconds.parse::<f64>().is_ok()))
    );
    // 26 points, less the four virial coefficients, and in the profile the other run's fill constant.
    let chi2 = |run: Run, dof: f64| run.rows().iter().map(|row| cell(row, "reduced_chi2") * dof).collect::<Vec<_>>();
    let (slice, profile) = (chi2(timed, 22.0), chi2(run(&format!("{grid} --profile")), 21.0));
    assert_close(profile[0], number(&best["reduced_chi2"]) * 19.0, 1e-6);
    assert_close(slice[0], profile[0], 1e-6);
    assert!(profile[0] < profile[1] && profile[1] < slice[1]);
}

#[test]
fn undefined_cells_are_left_empty() {
    let surface = run("surface levelt-sengers/xenon.csv --x b2=1.4:9:2 --y 'Tc=16.59 °C:289.74:1'").succeeded();
    assert!(
        surface.out.starts_with("b2,Tc,reduced_chi2\n1.4,289.74,1.") && surface.out.ends_with("\n9,289.74,\n"),
        "{}",
        surface.out
    );
    assert!(surface.err.contains("1 cell left empty"));
}

#[test]
fn table_prints_si_and_reads_back_unchanged() {
    let printed = run_on("Temperature [°C];p / bar;note\n26,85;1,1;=A1\n", "table lab.csv").succeeded().out;
    assert_eq!(printed, "T (K),P (Pa),note\n300,110000,'=A1\n");
    assert_eq!(run_on(&printed, "table lab.csv").out, printed);
}

#[test]
fn methods_describe_themselves() {
    assert!(["burnett ", "burnett-linearity ", "linear-model "].iter().all(|name| run("methods").out.contains(name)));
    let described = run("methods linear-model").succeeded().out;
    assert!(["delta_mu", "restricted", "b2"].iter().all(|name| described.contains(name)));
}

#[test]
fn the_commands_in_the_manual_run() {
    let (root, folder) = (std::path::Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    let pages =
        fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let manual: String = pages.map(|page| fs::read_to_string(page).unwrap()).collect();
    let blocks = manual.split("```sh").skip(1).filter_map(|rest| rest.split("```").next());
    let commands: Vec<&str> = blocks.flat_map(str::lines).filter_map(|line| line.strip_prefix("isotherm ")).collect();
    assert!(commands.len() >= 8);
    for command in commands {
        let located =
            |word: &str| word.strip_prefix("tests/data/").map_or(word.to_owned(), |name| format!("'{}'", data(name)));
        run_in(folder.path(), &command.split(' ').map(located).collect::<Vec<_>>().join(" ")).succeeded();
    }
}
