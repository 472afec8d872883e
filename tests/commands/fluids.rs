//! The calculator of reference properties, and fluids that are known by name or by formula.

use serde_json::Value;

use crate::support::*;

fn properties(settings: &str) -> Value {
    fit(&format!("--method fluid-properties {settings}"))
}

/// The state at 305 K is CoolProp 8.1.0's.
#[test]
fn the_calculator_gives_the_stable_phase_and_its_properties() {
    let analysis = properties("--set fluid=R744 --set at_T=305;280 --set at_P=7519689.3135");
    let [dense, liquid] = table(&analysis, "properties") else { panic!() };
    for (name, expected, tolerance) in
        [("rho", 1e4, 1e-3), ("u", 156.337_194, 1e-5), ("B", -116.739_521e-6, 1e-12), ("C", 4622.786e-12, 1e-15)]
    {
        assert_close(number(&dense[name]), expected, tolerance);
    }
    assert_close(number(&dense["Z"]), 7_519_689.313_5 / (1e4 * 8.31451 * 305.0), 1e-7);
    assert!(number(&dense["cp"]) > 10.0 * number(&dense["cv"]));
    assert_eq!((&dense["phase"], &liquid["phase"]), (&"supercritical".into(), &"liquid".into()));
    // As in the table of Span and Wagner (1996).
    let [saturated] = table(&analysis, "saturation") else { panic!() };
    assert_close(number(&saturated["P"]), 4.1607e6, 50.0);
    assert_close(number(&saturated["rho_liquid"]) * 0.044_009_8, 883.58, 0.005);
    assert_eq!(analysis["warnings"], Value::Array(Vec::new()));
}

#[test]
fn a_noble_gas_takes_what_it_can_from_first_principles_and_says_so() {
    let helium = properties("--set fluid=He --set at_T=273.16 --set at_P=1e5");
    let row = &table(&helium, "properties")[0];
    for (name, expected, tolerance) in [
        ("B", 11.928_09e-6, 1e-11),
        ("beta_a", 22.220_47e-6, 5e-10),
        ("viscosity_dilute", 18.6774e-6, 1e-9),
        ("conductivity_dilute", 0.146_033_8, 6e-6),
    ] {
        assert_close(number(&row[name]), expected, tolerance);
    }
    let source =
        table(&helium, "sources").iter().find(|row| row["properties"].as_str().unwrap().starts_with("B,")).unwrap();
    assert!(source["source"].as_str().unwrap().starts_with("calculated for Isotherm from the potential of"));

    let light = properties("--set fluid=helium-3 --set at_T=273.16");
    assert_close(number(&table(&light, "properties")[0]["B"]), 12.028_84e-6, 1e-11);
    assert_warns(&light, "no equation of state");
}

#[test]
fn a_state_outside_a_range_is_warned_of() {
    for (settings, warning) in [
        ("--set fluid=R134a --set at_T=500", "outside the reference's range of 169.85 to 455 K, up to 70 MPa"),
        ("--set fluid=R134a --set at_T=300 --set 'at_P=100 MPa'", "up to 70 MPa"),
        ("--set fluid=CO2 --set at_T=200 --set at_P=1e5", "216.592 to 2000 K"),
        ("--set fluid=R114 --set at_T=250", "273.15 to"),
        ("--set fluid=argon --set at_T=1700", "80 to 1500 K"),
        ("--set fluid=water --set at_T=10", "left empty"),
    ] {
        let analysis = properties(settings);
        assert!(analysis["warnings"].to_string().contains(warning), "{settings}: {}", analysis["warnings"]);
        assert_eq!(table(&analysis, "properties")[0]["in_range"], false);
    }
    assert_warns(&properties("--set fluid=R407C --set at_T=280 --set 'at_P=0.64 MPa'"), "part liquid and part vapour");
}

#[test]
fn the_calculator_sets_a_dataset_beside_the_equation() {
    let analysis = fit("simulated/carbon-dioxide-isotherms.csv --method fluid-properties --where T=313");
    assert!(table(&analysis, "properties").len() > 20);
    for row in table(&analysis, "properties") {
        assert_close(number(&row["rho_deviation"]), 0.0, 1e-6);
    }
}

#[test]
fn a_name_in_doubt_gets_a_question() {
    run("fit --method fluid-properties --set fluid=C4H10").failed(1, "which of butane, isobutane is it?");
    run("fit --method fluid-properties --set fluid=propan").failed(1, "did you mean \"propane\"?");
    run("fit --method fluid-properties").failed(1, "set fluid");
    run("fit simulated/ethane.csv --method expansion --set fluid=ehtane").failed(1, "did you mean \"ethane\"?");
    run("fluids nitorgen").failed(1, "did you mean \"nitrogen\"?");
    assert!(run("fluids 811-97-2").succeeded().out.contains("Tillner-Roth and Baehr"));
    assert_eq!(run("fluids").succeeded().out.lines().count(), 1 + 138);
}

#[test]
fn a_name_or_a_formula_gives_the_molar_mass() {
    for fluid in ["ethane", "R170", "74-84-0", "c2h6", "CH3CH3"] {
        assert_close(
            value(&fit(&format!("simulated/ethane.csv --method expansion --set degree=2 --set fluid={fluid}")), "a1"),
            -131.2e-6,
            0.05e-6,
        );
    }
    let unnamed = fit("simulated/formula-only.xml --method virial-surface --set at_T=400");
    assert_close(value(&unnamed, "M"), 0.152_04, 5e-6);
    let row = &table(&unnamed, "virials")[0];
    assert_close(number(&row["B"]), -350e-6, 2.0 * number(&row["sigma_B"]));
    assert!(unnamed["tables"]["reference"].is_null());
}

#[test]
fn a_mixtures_molar_mass_follows_from_its_fractions_however_they_are_given() {
    // M = 0.25 · 16.0425 + 0.75 · 44.09562 g/mol.
    let (molar_mass, w1) = (37.082_34, 0.25 * 16.0425 / 37.082_34);
    let rows = |extra: &str| -> String {
        let row = |density: f64| {
            format!(
                "400,{},{}{extra}\n",
                density * 8.314_462_618 * 400.0 * (1.0 - 150e-6 * density),
                density * molar_mass / 1e3
            )
        };
        [50.0, 100.0, 200.0, 300.0].map(row).concat()
    };
    for (head, column, cell) in [
        ("# fluid = methane + propane\n# x1 = 0.25".to_owned(), "", String::new()),
        (format!("# fluid = CH4 + R290\n# w1 = {w1}"), "", String::new()),
        ("# fluid = 25 % methane + 75 % propane".to_owned(), "", String::new()),
        (format!("# fluid = {w1} methane + {} propane by mass", 1.0 - w1), "", String::new()),
        ("# fluid = methane + propane".to_owned(), ",x1", ",0.25".to_owned()),
        ("# fluid = methane + propane".to_owned(), ",w1", format!(",{w1}")),
    ] {
        let text = format!("{head}\nT (K),P (Pa),rho (kg/m3){column}\n{}", rows(&cell));
        assert_close(
            value(&run_on(&text, "fit lab.csv --method expansion --set degree=1 --json").analysis(), "a1"),
            -150e-6,
            1e-10,
        );
    }
    let text = format!("T (K),P (Pa),rho (kg/m3)\n{}", rows(""));
    run_on(&text, "fit lab.csv --method expansion --set 'fluid=0.25 methane + 0.7 propane'")
        .failed(1, "add up to 0.95");
    assert_warns(
        &fit("simulated/mass-fractions.xml --method expansion --set degree=2"),
        "the mass fraction w1 runs from 0.25 to 0.75",
    );
}

#[test]
fn an_older_project_and_a_file_that_asks_keep_their_densities_by_mass() {
    let text = text_of("simulated/carbon-dioxide-coexistence.csv").replace("carbon-dioxide", "nitrous-oxide");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lab.csv"), text).unwrap();
    let unit = |line: &str| run_in(folder.path(), line).analysis()["values"]["rho_c"]["unit"].clone();
    assert_eq!(unit("fit lab.csv --json --set by_mass=true"), "kg/m3");
    assert_eq!(unit("fit lab.csv --json --fix rho_c=467.6 --set fluid=unheard-of --save new.ron"), "kg/m3");
    assert_eq!(unit("fit lab.csv --json"), "mol/m3");

    let saved = std::fs::read_to_string(folder.path().join("new.ron")).unwrap();
    std::fs::write(
        folder.path().join("old.ron"),
        saved.replace("version: 5", "version: 3").replace("unheard-of", "N2O"),
    )
    .unwrap();
    let old = run_in(folder.path(), "fit old.ron --json").analysis();
    assert_eq!((value(&old, "rho_c"), &old["values"]["rho_c"]["unit"]), (467.6, &"kg/m3".into()));
    assert_close(value(&old, "Tc"), 304.13, 0.02);
}

#[test]
fn the_manual_cites_every_equation() {
    let manual = include_str!("../../docs/fluids.md");
    for line in include_str!("../../assets/fluids/equations.jsonl").lines() {
        let equation: Value = serde_json::from_str(line).unwrap();
        let [name, citation] = ["name", "citation"].map(|key| equation[key].as_str().unwrap());
        assert!(manual.lines().any(|line| line.contains(name) && line.contains(citation)), "{name}");
    }
}

/// CoolProp 8.1.0 has these densities for the saturated phases, and a vapour pressure of 4.160739 MPa.
#[test]
fn a_reading_near_saturation_is_set_beside_its_own_phase() {
    let file = "# fluid = CO2\nT (K),P (MPa),rho (kg/m3)\n280,4.158,883.58\n280,4.163,121.74\n";
    let analysis = run_on(file, "fit lab.csv --method fluid-properties --json").analysis();
    for (row, phase) in table(&analysis, "properties").iter().zip(["liquid", "gas"]) {
        assert_eq!(row["phase"], phase);
        assert_close(number(&row["rho_deviation"]), 0.0, 2e-3);
    }
}

#[test]
fn settings_that_contradict_each_other_are_warned_of() {
    let cases = [
        ("--set 'fluid=0.2 CH4 + 0.8 N2' --set 'M=16.04 g/mol'", "is taken as the whole mixture's molar mass"),
        ("--set 'fluid=20 mol% CH4 + 80 mol% N2' --set x1=0.5", "x1 contradicts the shares"),
        ("--set x1=0.2", "x1 has no effect"),
        ("--set formula=C2D6", "formula has no effect"),
        ("--set 'B_ref_offset=0 ± 1 cm3/mol'", "B_ref_offset has no effect without hold_B"),
    ];
    for (flags, warning) in cases {
        assert_warns(&fit(&format!("simulated/ethane.csv --method expansion --set fluid=ethane {flags}")), warning);
    }
    let held = "simulated/nitrogen-burnett.csv --method burnett --set hold_B=true";
    assert_warns(&fit(&format!("{held} --free B")), "hold_B has no effect");
    assert_warns(&chain(&format!("{held} --then expansion")), "an earlier step holds B");
}

#[test]
fn an_uncertain_offset_widens_a_calibration_and_does_not_move_it() {
    let calibration = "hurly/helium-burnett.csv --method burnett --set mode=isochoric --set calibration=true";
    let plain = fit(calibration);
    for offset in ["B_ref_offset=0 ± 0.05 cm3/mol", "C_ref_offset=0 ± 50 cm6/mol2"] {
        let widened = fit(&format!("{calibration} --set '{offset}'"));
        assert_close(value(&widened, "N0"), value(&plain, "N0"), 1e-12);
        assert!(sigma(&widened, "N0") > 1.01 * sigma(&plain, "N0"), "{offset}");
    }
}
