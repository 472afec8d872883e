//! The crossover model on the isotherms of Levelt Sengers, Greer and Sengers (1976).

use crate::support::*;

/// The first figures of each are an independent fit's, which stopped short along the valley in g. With its g held, it is
/// reproduced. The last are the minimum that a second independent fit found, with the effective variances following it.
#[test]
fn three_fluids_agree_with_independent_fits() {
    for (fluid, [chi2, tc, l0, m0, g], within, [least, best_tc]) in [
        ("xenon", [1.53, 289.7171, 25.88, 0.4796, 1.28], 10e-3, [1.5007, 289.7429]),
        ("carbon-dioxide", [0.95, 304.1399, 33.41, 0.5099, 0.84], 5e-3, [0.9378, 304.1464]),
        ("helium", [2.64, 5.187_79, 9.941, 0.3621, 1.05], 0.5e-3, [2.6370, 5.187_50]),
    ] {
        let line = format!("levelt-sengers/{fluid}.csv --method crossover");
        let (held, free) = (fit(&format!("{line} --fix g={g}")), fit(&line));
        check_values(&held, &[("Tc", tc, within), ("l0", l0, 1e-3 * l0), ("m0", m0, 1e-3 * m0)]);
        assert_close(number(&held["reduced_chi2"]), chi2, 0.1 * chi2);
        assert_close(number(&free["reduced_chi2"]), least, 2e-3 * least);
        assert_close(value(&free, "Tc"), best_tc, within / 5.0);
    }
}

#[test]
fn the_linear_model_stands_beside_it() {
    let (own, linear) = (fit("levelt-sengers/helium.csv --method crossover"), fit("levelt-sengers/helium.csv"));
    assert_close(number(&named(&own, "beside", "Tc (K)")["linear_model"]), value(&linear, "Tc"), 1e-6);
    assert_close(number(&named(&own, "beside", "reduced_chi2")["linear_model"]), number(&linear["reduced_chi2"]), 1e-6);
    assert_close(number(&named(&own, "beside", "reduced_chi2")["crossover"]), number(&own["reduced_chi2"]), 1e-9);
}

#[test]
fn the_calculator_gives_back_the_fitted_potential() {
    let analyses = run("fit levelt-sengers/carbon-dioxide.csv --method crossover --json").succeeded().analyses();
    let point = &table(&analyses[0], "points")[20];
    let (temperature, density) = (number(&point["T"]), 467.8 * (1.0 + number(&point["delta_rho"])));
    let line = format!(
        "levelt-sengers/carbon-dioxide.csv --method crossover --then critical-properties --set at_T={temperature} --set 'at_rho={density} kg/m3'"
    );
    let properties = chain(&line);
    assert_close(column(&properties, "properties", "delta_mu")[0], number(&point["delta_mu_calc"]), 1e-9);
    assert!(column(&properties, "properties", "sigma_heat_capacity")[0] > 0.0);
    assert_close(sigma(&properties, "g"), sigma(&analyses[0], "g"), 1e-9);
    run(&format!("fit {line} --set equation=nbs")).failed(1, "no scaled equation is equivalent");
}
