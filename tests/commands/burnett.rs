//! Sullivan's dissertation (University of Michigan, 1966). "Printed" figures are his; the others were
//! recomputed from his pressures by an independent program.

use crate::support::*;

/// From m³/mol to cm³/g.
fn per_gram(gas: &str) -> f64 {
    1e6 / if gas == "helium" { 4.002_602 } else { 20.1797 }
}

#[test]
fn the_published_constants_give_the_published_z_and_b() {
    for (gas, t, n0, fill, printed_b) in [
        ("helium", 70.0, 1.194342, 286.8912, 2.608),
        ("helium", 100.0, 1.194529, 349.3878, 2.883),
        ("neon", 70.0, 1.193656, 237.1446, -0.789),
        ("neon", 80.0, 1.193810, 241.2487, -0.531),
        ("neon", 100.0, 1.193944, 244.9385, -0.179),
        ("neon", 120.0, 1.193965, 246.0773, 0.049),
    ] {
        let held = fit(&format!(
            "sullivan/{gas}-pressures.csv --method burnett-linearity --where T={t} --fix N0={n0} --fix 'P0_Z0={fill} atm'"
        ));
        assert_close(value(&held, "B") * per_gram(gas), printed_b, 0.002);
        let mut published = rows(&text_of(&format!("sullivan/{gas}-published.csv")));
        published.retain(|row| cell(row, "T (K)") == t);
        assert_eq!(published.len(), table(&held, "points").len());
        for (ours, his) in table(&held, "points").iter().zip(&published).filter(|(ours, _)| ours["run"] == 1) {
            assert_close(number(&ours["Z"]), cell(his, "Z"), 2e-5);
        }
    }
}

#[test]
fn the_linearity_method_finds_the_exact_minima() {
    for (gas, t, n0, fill, b) in [
        ("helium", 70, 1.194186, 286.057, 2.695),
        ("helium", 100, 1.194483, 349.073, 2.917),
        ("neon", 70, 1.193560, 236.684, -0.773),
        ("neon", 80, 1.193701, 240.720, -0.512),
        ("neon", 100, 1.193863, 244.560, -0.164),
        ("neon", 120, 1.193829, 245.462, 0.075),
    ] {
        let free = fit(&format!("sullivan/{gas}-pressures.csv --method burnett-linearity --where T={t}"));
        assert_close(value(&free, "N0"), n0, 3e-6);
        assert_close(value(&free, "P0_Z0") / ATM, fill, 0.02);
        assert_close(value(&free, "B") * per_gram(gas), b, 0.002);
    }
}

#[test]
fn a_partial_run_is_tied_to_the_complete_one() {
    // His first Z of run 2 is 2.17780 at 575.2362 atm. He does not say how he interpolated the tie.
    let held = fit(
        "sullivan/helium-pressures.csv --method burnett-linearity --where T=70 --fix N0=1.194342 --fix 'P0_Z0=286.8912 atm'",
    );
    assert_close(575.2362 * ATM / value(&held, "P0_Z0[2]"), 2.17780, 2e-4);
    assert_eq!(held["values"]["P0_Z0[2]"]["role"], "derived");
}

#[test]
fn least_squares_matches_the_recomputed_fits() {
    for (gas, t, order, [n0, n0_error], [b, b_error], chi2) in [
        ("helium", 70, 4, [1.194313, 63e-6], [10.761, 0.094], 7.27),
        ("helium", 100, 4, [1.194531, 48e-6], [11.732, 0.088], 7.77),
        ("helium", 120, 4, [1.194381, 20e-6], [12.196, 0.046], 2.95),
        ("neon", 100, 5, [1.193812, 59e-6], [-2.76, 0.20], 6.39),
    ] {
        let found = fit(&format!("sullivan/{gas}-pressures.csv --where T={t} --set order={order}"));
        assert_close(value(&found, "N0"), n0, 0.1 * n0_error);
        assert_close(statistical(&found, "N0"), n0_error, 0.03 * n0_error);
        assert_close(value(&found, "B") * 1e6, b, 0.1 * b_error);
        assert_close(statistical(&found, "B") * 1e6, b_error, 0.03 * b_error);
        assert_close(number(&found["reduced_chi2"]), chi2, 0.03 * chi2);
    }
    let simulated = fit("simulated/nitrogen-burnett.csv --set order=3");
    assert_close(value(&simulated, "N0"), 1.500005, 0.1 * sigma(&simulated, "N0"));
    assert_close(value(&simulated, "B"), -4.602e-6, 0.1 * sigma(&simulated, "B"));
    assert_close(number(&simulated["reduced_chi2"]), 0.74, 0.03 * 0.74);
}

#[test]
fn helium_at_80_k_raises_a_warning() {
    let found = fit("sullivan/helium-pressures.csv --where T=80 --set order=4");
    assert_close(number(&found["reduced_chi2"]), 720.0, 0.03 * 720.0);
    assert!(found["warnings"][0].as_str().unwrap().contains("reduced χ²"));
}

#[test]
fn runs_and_expansions_may_be_implied_or_numbered() {
    let clean = text_of("simulated/nitrogen-burnett.csv");
    let expected = value(&fit("simulated/nitrogen-burnett.csv"), "B");
    let unlabelled = ["run,", ",1,", ",2,", ",3,"]
        .iter()
        .fold(clean.clone(), |text, cut| text.replace(cut, &cut[..usize::from(cut.len() == 3)]));
    assert_eq!(value(&run_on(&unlabelled, "fit lab.csv --json").analysis(), "B"), expected);

    // Numbering the expansions allows a gap, which is the same as a mask.
    let (head, body) = clean.split_once("P (kPa)\n").unwrap();
    let numbered = body
        .lines()
        .enumerate()
        .filter(|(index, _)| *index != 3)
        .map(|(index, line)| format!("{line},{}\n", index % 11));
    let gapped =
        run_on(&format!("{head}P (kPa),expansion\n{}", numbered.collect::<String>()), "fit lab.csv --json").analysis();
    assert_eq!(value(&gapped, "B"), value(&fit("simulated/nitrogen-burnett.csv --mask 11"), "B"));

    let unread = run_on(&clean.replace("2362.3744", ""), "fit lab.csv --mask 11 --json").analysis();
    assert_eq!(value(&unread, "B"), value(&gapped, "B"));
    run("fit simulated/nitrogen-burnett.csv simulated/nitrogen-burnett.csv").failed(1, "counted twice");
    let mixed = run_on(&clean.replace(",run,", ",x1,").replace("300,", "300,0."), "fit lab.csv");
    assert!(mixed.err.contains("x1 runs from 0.1 to 0.3"), "{}", mixed.err);

    let skipped = run_on(&clean.replace("300,1,2362.3744\n", ""), "fit lab.csv");
    assert!(skipped.err.contains("line 11: the pressure falls out of step"), "{}", skipped.err);
}

#[test]
fn bad_input_gets_a_clear_message() {
    for (contents, message) in [
        ("T (K),P (kPa)\n300,800\n300,400\n300,200\n", "too few points: 3 points for 3 free parameters"),
        ("T (K),P (kPa)\n300,800\n", "too few points"),
        ("T (K),P (kPa)\n300,800\n300,0\n300,200\n", "lab.csv, line 3: the absolute pressure P must be positive"),
        ("T (K),P (kPa)\n300,800\n300,\n300,200\n", "lab.csv, line 3, column P: the cell is empty"),
        ("T (K),x\n300,800\n", "lab.csv: the column P (absolute pressure) is missing"),
        ("T (K),run,P (kPa)\n300,1,1\n300,1,2\n300,1,4\n300,1,8\n300,1,16\n", "do not fall"),
        ("# dead_after = 1 cm3\nT (K),P (kPa)\n300,8\n300,4\n", "needs both V_total and T_dead"),
        ("# V_total = 3 K\nT (K),P (kPa)\n300,8\n300,4\n", "lab.csv: V_total: K cannot be converted to m3"),
    ] {
        run_on(contents, "fit lab.csv --method burnett").failed(1, message);
    }
}

#[test]
fn b_moves_with_the_order_and_its_uncertainty_says_so() {
    let neon = fit("sullivan/neon-pressures.csv --where T=100 --set order=4");
    let orders = table(&neon, "orders");
    assert_close(number(&orders[3]["B"]) * 1e6, -4.08, 0.005);
    assert_close(number(&orders[4]["B"]) * 1e6, -2.76, 0.005);
    assert!(number(&orders[3]["truncation_B"]) >= 1.31e-6);
    assert!(share(&neon, "B", "model") >= 1.31e-6);
    assert_eq!(sigma(&neon, "B_combined"), sigma(&neon, "B"));
    assert!(!neon["tables"].to_string().contains("_combined"));
    assert!(neon["notes"].to_string().contains("order 5 fits significantly better"));

    let simulated = fit("simulated/nitrogen-burnett.csv --set order=auto");
    assert_close(value(&simulated, "B"), -4.554e-6, 2.0 * sigma(&simulated, "B"));
}

#[test]
fn dead_spaces_add_and_the_lame_formula_gives_the_dilation() {
    let helium = |choices: &str| value(&fit(&format!("sullivan/helium-pressures.csv --where T=100 {choices}")), "N0");
    // The gas in a dead space goes as V/T, and its Z as B/T.
    let split =
        "--set 'dead_before=0.459 cm3, 0.25 cm3' --set 'dead_after=0.243 cm3; 0.5 cm3' --set 'T_dead=295 K, 147.5 K'";
    assert_close(helium(&format!("{split} --set 'B_dead=11.8 cm3/mol, 5.9 cm3/mol'")), helium(""), 1e-9);
    run(&format!("fit sullivan/helium-pressures.csv {split}")).failed(1, "one value for every dead space");

    // For k = 2 and μ = 0.3, the bracket of Eq. 6 is 2 (5/3 + 0.3) + 0.4/3 = 61/15.
    let lame = "--set 'elastic_modulus=200 GPa' --set poisson_ratio=0.3 --set radius_ratio=2";
    assert_close(
        helium(&format!("{lame} --set dilation=0")),
        helium(&format!("--set dilation={}", 61.0 / 15.0 / 200e9)),
        1e-9,
    );
    run(&format!("fit sullivan/helium-pressures.csv {lame}")).failed(1, "both directly and by the Lamé formula");
}

#[test]
fn the_weighting_of_several_files_is_told_in_their_order() {
    let folder = tempfile::tempdir().unwrap();
    for (name, fill, sigma) in [("a", 8e6, 10), ("b", 7e6, 20), ("c", 6e6, 10)] {
        let ideals = (0..8).map(|step| fill / 1.5f64.powi(step));
        let rows: String = ideals.map(|ideal| format!("300,{:.0}\n", ideal * (1.0 + 1e-9 * ideal))).collect();
        std::fs::write(
            folder.path().join(format!("{name}.csv")),
            format!("# sigma_P_abs = {sigma} Pa\nT (K),P (Pa)\n{rows}"),
        )
        .unwrap();
    }
    let analysis = run_in(folder.path(), "fit a.csv b.csv c.csv --method burnett --set order=1 --json").analysis();
    assert_eq!(analysis["weighting"], "σ(P) = 10 Pa; then σ(P) = 20 Pa; then σ(P) = 10 Pa");
}
