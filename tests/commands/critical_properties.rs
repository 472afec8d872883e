//! The calculator, against the tables of Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976).

use serde_json::Value;

use crate::support::*;

fn calculate(settings: &str) -> Value {
    let settings: String = words(settings).iter().map(|setting| format!(" --set '{setting}'")).collect();
    fit(&format!("--method critical-properties{settings}"))
}

#[test]
fn the_tables_of_amplitudes_follow_from_the_printed_parameters() {
    let names = ["alpha", "gamma", "B", "D", "Gamma", "Gamma_prime", "A_plus", "A_II_minus"];
    // Tables 8, 16, 17, 18, 25, 26 and 32, then the NBS columns of 8, 16 and 25. Table 16's Γ′ is misprinted as 0.03905.
    for (parameters, printed) in [
        ("x0=0.186 beta=0.35 delta=4.46 a=17.682", "0.089 1.211 1.802 2.721 0.07436 0.01777 2.11 3.94"),
        ("x0=0.3687 beta=0.35556 delta=4.34 a=6.413", "0.101 1.188 1.426 2.863 0.1589 0.03985 0.524 1.13"),
        ("x0=0.392 beta=0.3554 delta=4.304164 a=6.053", "0.115 1.174 1.395 3.019 0.1611 0.04089 0.442 1.08"),
        ("x0=0.48043 beta=0.35831 delta=4.26 a=4.1559", "0.115 1.168 1.300 2.810 0.2178 0.05638 0.271 0.685"),
        ("x0=0.14185 beta=0.3486 delta=4.44 a=28.021 b2=1.8", "0.104 1.199 1.975 2.353 0.06522 0.01419 2.20 5.13"),
        ("x0=0.14185 beta=0.3486 delta=4.44 a=21.835", "0.104 1.199 1.975 2.271 0.06472 0.01553 2.67 5.58"),
        ("x0=0.183624 beta=0.353 delta=4.37 a=15.485", "0.104 1.190 1.819 2.383 0.08369 0.02070 1.64 3.56"),
        ("x0=0.186 beta=0.35 delta=4.53 E1=2.7276 E2=0.35069", "0.065 1.236 1.802 3.018 0.06528 0.01606"),
        ("x0=0.3687 beta=0.35556 delta=4.34 E1=2.6522 E2=0.31763", "0.101 1.188 1.426 2.852 0.1560 0.04099"),
        ("x0=0.14185 beta=0.3486 delta=4.44 E1=2.1779 E2=0.25344", "0.104 1.199 1.975 2.323 0.06533 0.01539"),
    ] {
        let analysis = calculate(&format!("Tc=100 {parameters}"));
        names
            .iter()
            .zip(printed.split(' '))
            .for_each(|(name, printed)| assert_printed(value(&analysis, name), printed, 1.0));
    }
    assert_close(value(&calculate("Tc=100 x0=0.186 beta=0.35 delta=4.46 a=17.682"), "A_I_minus"), 1.949, 5e-4);
}

#[test]
fn the_equivalent_nbs_constants_are_reproduced() {
    let helium = calculate("Tc=5.19 x0=0.392 beta=0.3554 delta=4.304164 a=6.053");
    // E1 is proportional to a, whose rounding to 6.053 leaves it open by 2.4e-4.
    check_values(&helium, &[("E1", 2.8461, 2.4e-4 + 5e-5), ("E2", 0.27156, 1e-5)]);
    let fluids = rows(&text_of("levelt-sengers/universal-parameters.csv"));
    assert_eq!(fluids.len(), 15);
    for row in fluids {
        let ours = calculate(&format!("fluid={}", row["fluid"]));
        let constants = [
            ("Tc", cell(&row, "Tc (K)"), 1e-9),
            ("Pc", 1e6 * cell(&row, "Pc (MPa)"), 1e-3),
            ("a", cell(&row, "a"), 0.0),
        ];
        check_values(&ours, &constants);
        check_values(
            &ours,
            &[("E1", cell(&row, "E1"), 0.012), ("E2", 0.287, 5e-4), ("nu", 0.63, 5e-3), ("eta", 0.12, 5e-3)],
        );
        assert_eq!(ours["warnings"].to_string().contains("limited reliability"), row["rough estimate"] == "yes");
    }
}

#[test]
fn the_gravity_table_is_reproduced() {
    let xenon = calculate(
        "fluid=xenon Tc=289.74 beta=0.35 delta=4.53 x0=0.186 E1=2.7276 E2=0.35069 'cell_height=1.2 cm' \
         cell_shape=horizontal-cylinder 'at_T=289.739; 289.734; 289.72; 289.695; 289.645; 289.486; 289.244'",
    );
    let shifts: Vec<f64> = table(&xenon, "coexistence").iter().rev().map(|row| number(&row["gravity_shift"])).collect();
    assert_eq!(shifts.len(), 7);
    for (shift, expected) in shifts.into_iter().zip([0.0401, 0.0248, 0.0131, 0.0069, 0.0032, 0.0010, 0.0005]) {
        assert_close(shift, expected, 5e-5);
    }
}

#[test]
fn a_state_follows_the_power_laws_and_one_out_of_range_is_warned_of() {
    let xenon = calculate("fluid=xenon 'at_T=290 K, 310 K' 'at_rho=1110 kg/m3'");
    let [near, far] = table(&xenon, "properties") else { panic!("two states were asked for") };
    let delta_t = 290.0 / 289.734 - 1.0f64;
    assert_close(number(&near["K_T"]) * 5.84e6 / delta_t.powf(-value(&xenon, "gamma")), value(&xenon, "Gamma"), 1e-12);
    let reduced = value(&xenon, "A_plus") / value(&xenon, "alpha") * delta_t.powf(-value(&xenon, "alpha"));
    assert_close(number(&near["cv_singular"]), reduced * 290.0 * 5.84e6 / 289.734f64.powi(2) * 0.131293 / 1110.0, 1e-8);
    assert_eq!((&near["in_range"], &far["in_range"]), (&true.into(), &false.into()));
    assert_warns(&xenon, "1 state outside |ΔT| < 0.03");
    run("fit --method critical-properties --set fluid=neon").failed(1, "x0 is needed");
    // The critical point itself, where the compressibility and the heat capacity are infinite.
    let critical = calculate("fluid=xenon at_T=289.734 'at_rho=1110 kg/m3'");
    assert!(table(&critical, "properties")[0]["K_T"].is_null());
}

#[test]
fn a_fit_hands_on_its_covariance() {
    let chain = run("fit levelt-sengers/helium.csv --then critical-properties --json").succeeded().analyses();
    assert_close(sigma(&chain[1], "Gamma"), sigma(&chain[0], "Gamma"), 1e-15);
    assert!(table(&chain[1], "properties").iter().any(|row| row["sigma_delta_mu"].as_f64() > Some(0.0)));
}

#[test]
fn three_fluids_collapse_with_either_preset() {
    for (preset, beta, delta) in [("1976", 0.355, 4.352), ("ising", 0.326419, 4.78984)] {
        let files = ["xenon", "helium", "carbon-dioxide"].map(|fluid| format!("levelt-sengers/{fluid}.csv")).join(" ");
        let chain = run(&format!("fit {files} --separately --set exponents={preset} --then universality --json"))
            .succeeded()
            .analyses();
        chain.iter().for_each(|analysis| check_values(analysis, &[("beta", beta, 0.0), ("delta", delta, 0.0)]));
        assert_eq!(table(&chain[3], "fluids").len(), 3);
        assert_warns(&chain[0], "x0 is fitted, because 0.186 belongs to β = 0.35");
        if preset == "1976" {
            // Table 34's x0 for helium and carbon dioxide.
            check_values(&chain[1], &[("x0", 0.369, 2e-3)]);
            check_values(&chain[2], &[("x0", 0.141, 2e-3)]);
        } else {
            // The Ising class's own ν and η.
            check_values(&chain[3], &[("nu", 0.62997, 1e-5), ("eta", 0.03630, 1e-5)]);
        }
    }
}
