//! Budgets, intervals, resampling, verdicts and pinned fits.

use serde_json::Value;

use crate::support::*;

const NITROGEN: &str = "simulated/nitrogen-burnett.csv --set order=2";

fn row<'a>(analysis: &'a Value, id: &str, name: &str) -> &'a Value {
    table(analysis, id).iter().find(|row| row["name"] == name).unwrap_or(&Value::Null)
}

#[test]
fn a_budget_has_each_sources_known_effect() {
    // Only with purely relative weights does a change of scale leave the weighting alone.
    let relative = format!("{NITROGEN} --set sigma_P_abs=0 --set covariance=scaled");
    let plain = fit(&relative);
    let analysis =
        fit(&format!("{relative} --set 'P_scale=1 ± 1e-3' --set 'T_offset=0 ± 0.3 K' --set coverage_factor=3"));
    // Z depends on Bρ = B P/ZRT, so B goes as T/P, and C as its square. N0 depends on neither.
    let (b, budget) = (value(&plain, "B").abs(), row(&analysis, "uncertainties", "B"));
    assert_close(number(&budget["P_scale"]), 1e-3 * b, 1e-6 * b);
    assert_close(number(&budget["T_offset"]), 1e-3 * b, 1e-8 * b);
    assert_close(number(&budget["statistical"]), statistical(&plain, "B"), 1e-9 * b);
    let combined = sigma(&plain, "B").hypot(1e-3 * b).hypot(1e-3 * b);
    assert_close(sigma(&analysis, "B"), combined, 1e-6 * b);
    assert_close(number(&budget["expanded"]), 3.0 * combined, 3e-6 * b);
    assert_close(
        number(&budget["dof_effective"]) / number(&plain["dof"]),
        (combined / statistical(&plain, "B")).powi(4),
        0.01 * (combined / statistical(&plain, "B")).powi(4),
    );
    assert_close(
        number(&row(&analysis, "uncertainties", "C")["T_offset"]),
        2e-3 * value(&plain, "C"),
        1e-8 * value(&plain, "C"),
    );
    assert!(number(&row(&analysis, "uncertainties", "N0")["T_offset"]) < 1e-9);
}

#[test]
fn a_fixed_parameters_uncertainty_is_what_refitting_gives() {
    let at = |beta: &str| fit(&format!("levelt-sengers/helium.csv --fix beta={beta}"));
    let by_refits = (value(&at("0.35566"), "delta") - value(&at("0.35546"), "delta")).abs() / 2.0;
    assert_close(number(&row(&at("0.35556(10)"), "uncertainties", "delta")["beta"]), by_refits, 0.05 * by_refits);
}

#[test]
fn a_settings_uncertainty_goes_down_the_chain_as_one_error() {
    let summary = |scale: &str| {
        let chain =
            run(&format!("fit {NITROGEN} --set sigma_P_abs=0 --set 'P_scale={scale}' --then virial-summary --json"))
                .succeeded()
                .analyses();
        [&table(&chain[1], "virials")[0]["B"], &table(&chain[1], "virials")[0]["sigma_B"]].map(number)
    };
    let ([b, plain], [_, widened]) = (summary("1"), summary("1.00(1)"));
    assert_close(widened, plain.hypot(0.01 * b), 2e-6 * b.abs());
    assert_close(summary("1.01")[0], b / 1.01, 1e-4 * b.abs());
}

#[test]
fn intervals_and_resampling_agree_with_the_covariance_of_a_nearly_linear_fit() {
    let analysis = fit(&format!("{NITROGEN} --intervals --monte-carlo 3000 --seed 5"));
    for name in ["N0", "B", "C"] {
        let (error, interval) = (statistical(&analysis, name), row(&analysis, "intervals", name));
        assert_close(number(&interval["plus"]), error, 2e-3 * error);
        assert_close(number(&interval["low_95"]), value(&analysis, name) - 2.0 * error, 4e-3 * error);
        // 3000 copies know a standard deviation to 1.3 %.
        assert_close(
            number(&row(&analysis, "resampling", name)["deviation"]),
            sigma(&analysis, name),
            0.04 * sigma(&analysis, name),
        );
    }
    let bootstrap =
        |seed: u8| fit(&format!("{NITROGEN} --bootstrap 200 --seed {seed}"))["tables"]["resampling"].clone();
    assert!(bootstrap(1) == bootstrap(1) && bootstrap(1) != bootstrap(2));
}

#[test]
fn a_fit_with_no_covariance_still_gets_intervals() {
    let analysis = fit("levelt-sengers/helium.csv --free b2 --intervals");
    assert!(analysis["values"]["b2"]["sigma"].is_null());
    // The profile is flat to fourth order, and ends where the model does on one side at most.
    let interval = row(&analysis, "intervals", "b2");
    assert!(number(&interval["plus"]) > 0.05, "{interval}");
}

#[test]
fn the_verdict_names_what_is_wrong_and_what_to_try() {
    let failed = |choices: &str| -> Vec<Value> {
        let verdict =
            run(&format!("fit {choices} --json")).analyses()[0]["verdict"].as_array().cloned().unwrap_or_default();
        verdict
            .into_iter()
            .filter(|check| check["passed"] == false)
            .inspect(|check| assert!(check["finding"].to_string().contains(';')))
            .map(|check| check["check"].clone())
            .collect()
    };
    assert!(failed(NITROGEN).is_empty());
    assert_eq!(failed("simulated/nitrogen-burnett.csv --set order=1"), ["chi2"]);
    assert!(failed("hurly/xenon-sound.csv hurly/xenon-burnett.csv --set form=square-well").contains(&"trend".into()));
    assert!(failed("levelt-sengers/helium.csv --free b2").contains(&"separable".into()));
    assert_eq!(failed(&format!("{NITROGEN} --set sigma_P_rel=1e-3")), ["chi2"]);
    assert_eq!(failed("levelt-sengers/helium.csv --set Tc=5.1 --set delta=6 --set max_iterations=1")[0], "converged");
}

#[test]
fn a_pinned_fit_stands_beside_the_new_one() {
    let [before, after] =
        ["", "--pin --fix delta=4.4"].map(|choices| fit(&format!("example:critical-helium {choices}")));
    let beside = row(&after, "pinned", "Tc");
    assert_close(number(&beside["pinned"]), value(&before, "Tc"), 1e-12);
    assert_close(number(&beside["difference"]), value(&after, "Tc") - value(&before, "Tc"), 1e-12);
    let other = fit("example:critical-raw-isotherms --analysis 'NBS equation' --compare 'Linear Model'");
    assert!(row(&other, "pinned", "k")["value"].is_null() && row(&other, "pinned", "delta")["difference"].is_f64());
}

#[test]
fn later_flags_leave_a_saved_pin_alone() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "fit example:critical-helium --pin --save pinned.ron").succeeded();
    let analysis = run_in(folder.path(), "fit pinned.ron --fix delta=4.4 --json").analysis();
    assert_close(
        number(&row(&analysis, "pinned", "delta")["pinned"]),
        value(&fit("example:critical-helium"), "delta"),
        1e-12,
    );
}

#[test]
fn an_offset_in_celsius_is_a_difference() {
    let analysis = fit(&format!("{NITROGEN} --set 'T_offset=0 ± 0.3 °C'"));
    let plain = row(&analysis, "uncertainties", "B");
    let in_kelvins = fit(&format!("{NITROGEN} --set 'T_offset=0 ± 0.3 K'"));
    assert!(number(&plain["T_offset"]) > 0.0 && *plain == *row(&in_kelvins, "uncertainties", "B"));
}
