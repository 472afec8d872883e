//! Results beside the reference, which reaches a fit only where the user asks.
#![expect(clippy::unwrap_used, reason = "a failure here should fail the test")]

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::*;

const GAS_CONSTANT: f64 = 8.314_462_618;

#[track_caller]
fn compared<'a>(analysis: &'a Value, quantity: &str) -> &'a Value {
    table(analysis, "reference")
        .iter()
        .find(|row| row["quantity"] == quantity)
        .unwrap_or_else(|| panic!("no {quantity}"))
}

/// Files of `tests/data`, with their gas described by `gas` in place of their own name.
fn run_as(files: &str, gas: &str, flags: &str) -> Vec<Value> {
    let (folder, mut names) = (tempfile::tempdir().unwrap(), String::new());
    for (index, file) in files.split_whitespace().enumerate() {
        let own = text_of(file);
        let lines: Vec<&str> = own.lines().filter(|line| !line.starts_with("# fluid")).collect();
        std::fs::write(folder.path().join(format!("{index}.csv")), format!("{gas}\n{}\n", lines.join("\n"))).unwrap();
        names += &format!("{index}.csv ");
    }
    run_in(folder.path(), &format!("fit {names} {flags} --name gas --json")).succeeded().analyses()
}

/// The critical cases go under the names of fluids that have no 1976 constants, and a noble gas states its c_p⁰.
#[test]
fn naming_the_fluid_changes_no_value_and_no_uncertainty() {
    let (neon, xenon, nitrous) = (("neon", "20.1797"), ("xenon", "131.293"), ("N2O", "44.0128"));
    let critical = "--set 'Pc=7.3773 MPa' --set Tc=304.13";
    let cases = [
        (neon, "sullivan/neon-pressures.csv", "--set order=auto --then virial-summary --then lennard-jones".to_owned()),
        (neon, "sullivan/neon-pressures.csv", "--set mode=shared --then expansion".to_owned()),
        (("CO", "28.0101"), "simulated/nitrogen-burnett.csv", "--method burnett-linearity".to_owned()),
        (("ethane", "30.06904"), "simulated/ethane.csv", "--method virial-surface".to_owned()),
        (xenon, "hurly/xenon-sound.csv hurly/xenon-burnett.csv", "--set cp_R=2.5 --then virial-properties".to_owned()),
        (("R13I1", "195.9104"), "hurly/xenon-sound.csv", "--method sound-isotherms".to_owned()),
        (("R12", "120.913"), "hurly/xenon-sound.csv", "--set form=polynomial".to_owned()),
        (nitrous, "simulated/carbon-dioxide-coexistence.csv", String::new()),
        (nitrous, "simulated/carbon-dioxide-isotherms.csv", "--then critical-properties".to_owned()),
        (nitrous, "simulated/carbon-dioxide-isotherms.csv", format!("--method nbs {critical} --then universality")),
        (nitrous, "simulated/carbon-dioxide-isotherms.csv", format!("--method linear-model-pressure {critical}")),
        (nitrous, "simulated/teaching-cell.csv", String::new()),
        (nitrous, "simulated/carbon-dioxide-isotherms.csv", format!("--method crossover {critical}")),
        (("fluorine", "37.99681"), "simulated/oxygen-profiles.csv", "--set 'Pc=5.043 MPa' --set Tc=154.58".to_owned()),
        (("argon", "39.948"), "moldover/argon.csv", "--then thermometry-comparison".to_owned()),
    ];
    let mut methods = BTreeSet::new();
    for ((fluid, grams), files, flags) in cases {
        let [named, unnamed] =
            [format!("# fluid = {fluid}"), format!("# M = {grams} g/mol")].map(|gas| run_as(files, &gas, &flags));
        assert_eq!(named.len(), unnamed.len());
        assert!(named.iter().any(|analysis| analysis["tables"]["reference"].is_array()), "{files} {flags}");
        for (mut named, unnamed) in named.into_iter().zip(unnamed) {
            named["tables"].as_object_mut().unwrap().shift_remove("reference");
            for key in ["values", "tables", "reduced_chi2"] {
                assert_eq!(named[key], unnamed[key], "{key} of {files} {flags}");
            }
            methods.insert(named["method"].as_str().unwrap().to_owned());
        }
    }
    // These take nothing from the gas's name, but for a resonator's corrections and the reference's own calculator.
    let others = [
        "dead-weight-gauge",
        "resonance",
        "microwave-expansion",
        "sprt",
        "thermometry-budget",
        "resonator-modes",
        "cylinder-calibration",
        "cylinder-modes",
        "fluid-properties",
    ];
    methods.extend(others.map(String::from));
    let listed = run("methods").succeeded().out;
    assert_eq!(methods, listed.lines().map(|line| line.split_whitespace().next().unwrap().to_owned()).collect());
}

#[test]
fn each_main_result_has_its_row() {
    let burnett = fit("sullivan/helium-pressures.csv --where T=100");
    let row = compared(&burnett, "B");
    assert_close(number(&row["reference"]), 11.675_05e-6, 1e-11);
    assert_close(number(&row["value"]), value(&burnett, "B"), 1e-18);
    assert_close(
        number(&row["difference_in_sigmas"]),
        (value(&burnett, "B") - 11.675_05e-6) / sigma(&burnett, "B_combined"),
        1e-3,
    );
    assert!(row["source"].as_str().unwrap().starts_with("ab initio"));
    assert_close(number(&compared(&burnett, "C")["reference"]), 165.286e-12, 1e-15);
    assert!(!burnett["notes"].to_string().contains("finding"));

    let curve = fit("simulated/carbon-dioxide-coexistence.csv");
    assert_eq!(compared(&curve, "Tc")["reference"], 304.1282);
    assert_close(number(&compared(&curve, "rho_c")["reference"]), 10_624.906_3, 1e-6);

    for form in ["leiden", "berlin"] {
        let ethane = fit(&format!("simulated/ethane.csv --method expansion --set fluid=ethane --set form={form}"));
        assert_close(number(&compared(&ethane, "B")["difference"]), 0.0, 0.05e-6);
        assert_close(number(&compared(&ethane, "C")["difference"]), 0.0, 300e-12);
    }
}

#[test]
fn a_disagreement_is_a_finding_and_no_fault() {
    let mislabelled = fit("simulated/nitrogen-burnett.csv --set fluid=argon --set order=3");
    assert!(
        mislabelled["notes"].to_string().contains("a finding: B at 300 K lies 11 cm³/mol above the reference"),
        "{}",
        mislabelled["notes"]
    );
    assert_eq!(mislabelled["warnings"], fit("simulated/nitrogen-burnett.csv --set order=3")["warnings"]);
}

/// The rows of a figure's numbers that belong to one entry of its legend.
fn plotted(arguments: &str, figure: &str, legend: &str) -> Vec<Row> {
    let folder = tempfile::tempdir().unwrap();
    let out =
        run(&format!("export {arguments} --out {} --figure {figure} --format svg --numbers", folder.path().display()))
            .succeeded()
            .out;
    let path = out.lines().find(|path| path.ends_with("numbers.csv")).unwrap();
    let mut rows = rows(&std::fs::read_to_string(path).unwrap());
    rows.retain(|row| row["legend"].contains(legend));
    assert!(!rows.is_empty(), "{arguments}: {figure} has no {legend}");
    rows
}

#[test]
fn data_from_the_reference_equation_do_not_deviate_from_it() {
    for (arguments, figure, legend, column, most) in [
        ("simulated/carbon-dioxide-isotherms.csv", "P_reference", " K", "(P − P ref)/P ref (%)", 2e-5),
        ("simulated/carbon-dioxide-coexistence.csv", "saturation_reference", "vapour", "(ρ − ρ ref)/ρ ref (%)", 1e-3),
        (
            "simulated/ethane.csv --method virial-surface --set fluid=ethane",
            "rho_reference",
            " K",
            "(ρ − ρ ref)/ρ ref (%)",
            1e-3,
        ),
        ("simulated/nitrogen-burnett.csv --set order=3", "Z_reference", " K", "(Z − Z ref)/Z ref (%)", 2e-2),
    ] {
        for row in plotted(arguments, figure, legend) {
            assert_close(cell(&row, column), 0.0, most);
        }
    }
}

#[test]
fn plots_against_temperature_draw_the_reference() {
    let curve = plotted("sullivan/helium-virials.csv --method virial-summary", "second", "ab initio");
    assert_close(cell(&curve[curve.len() - 1], "T (K)"), 120.0, 1e-9);
    assert!(curve.iter().all(|row| (10.0..12.1).contains(&cell(row, "B (cm3/mol)"))));
    plotted("hurly/xenon-sound.csv --method sound-isotherms", "beta_a", "ab initio");
    plotted("hurly/xenon-sound.csv --method sound-isotherms --set unknown=cp", "intercepts", "monatomic");
    plotted("hurly/xenon-burnett.csv", "C_reference", "Lemmon and Span");
}

#[test]
fn helium_calibrates_the_cell_at_any_temperature() {
    // B is from the ab initio table at 500 K; C and D are made up.
    let pressure = |density: f64| {
        density * GAS_CONSTANT * 500.0 * (1.0 + density * (11.007_289_9e-6 + density * (80e-12 + density * 500e-18)))
    };
    let noise = |j: i32| 1.0 + 3e-6 * f64::from(j * 7 % 5 - 2);
    let rows: String = (0..12).map(|j| format!("500,{}\n", pressure(4000.0 / 1.5f64.powi(j)) * noise(j))).collect();
    let [free, calibrated] = ["false", "true"].map(|switch| {
        run_on(
            &format!("# fluid = helium\nT (K),P (Pa)\n{rows}"),
            &format!("fit lab.csv --method burnett --set order=3 --set calibration={switch} --json"),
        )
        .analysis()
    });
    assert_close(value(&calibrated, "N0"), 1.5, 2.0 * sigma(&calibrated, "N0"));
    assert!(sigma(&calibrated, "N0") < 0.6 * sigma(&free, "N0"));
    assert_eq!(calibrated["values"]["B"]["role"], "fixed");

    let cold = fit("sullivan/helium-pressures.csv --where T=100 --set calibration=true");
    assert_close(value(&cold, "B"), 11.675_05e-6, 1e-11);
    assert_close(value(&cold, "N0"), value(&fit("sullivan/helium-pressures.csv --where T=100"), "N0"), 5e-5);
}

#[test]
fn a_held_coefficient_acts_as_one_that_is_typed_with_its_uncertainty() {
    let nitrogen = "simulated/nitrogen-burnett.csv --set order=3";
    let bare = fit(&format!("{nitrogen} --set hold_B=true"));
    assert_close(value(&bare, "B"), -4.554e-6, 1e-9);
    assert!(bare["warnings"].to_string().contains("Its uncertainty is left out"));
    assert!(table(&bare, "reference").iter().all(|row| row["quantity"] != "B"));

    let held = fit(&format!("{nitrogen} --set hold_B=true --set 'B_ref_offset=0 ± 0.05 cm3/mol'"));
    let typed = fit(&format!("{nitrogen} --fix 'B={} ± 5e-8'", value(&bare, "B")));
    assert_close(sigma(&held, "N0") / sigma(&typed, "N0"), 1.0, 1e-3);
    assert!(share(&held, "N0", "B_ref_offset") > 0.5 * sigma(&held, "N0"));
    assert!(!held["warnings"].to_string().contains("left out"));

    for method in ["burnett-linearity", "burnett --set mode=shared"] {
        let both =
            fit(&format!("simulated/nitrogen-burnett.csv --method {method} --set hold_B=true --set hold_C=true"));
        assert_close(number(&table(&both, "virials")[0]["B"]), value(&bare, "B"), 1e-15);
        assert_close(value(&both, "N0"), 1.5, 2e-4);
    }
    for form in ["leiden", "berlin"] {
        let ethane = fit(&format!(
            "simulated/ethane.csv --method expansion --set fluid=ethane --set form={form} --set hold_B=true --set hold_C=true"
        ));
        assert_eq!(ethane["values"]["a2"]["role"], "fixed");
        assert!(value(&ethane, "mean_deviation") < 1e-5);
    }
    run(&format!("fit {nitrogen} --set hold_B=true --set fluid=C6F6")).failed(1, "has no reference equation here");
}

/// Speeds of sound from the reference equation, which no virial model made.
fn simulated_sound(fluid: &str) -> String {
    let states = fit(&format!(
        "--method fluid-properties --set fluid={fluid} --set at_T=280:360:5 --set 'at_P=50 kPa:400 kPa:8'"
    ));
    let row = |row: &Value| format!("{},{},{}\n", row["T"], row["P"], row["u"]);
    format!(
        "# fluid = {fluid}\nT (K),P (Pa),u (m/s)\n{}",
        table(&states, "properties").iter().map(row).collect::<String>()
    )
}

#[test]
fn sound_gives_the_heat_capacity_unless_that_is_held() {
    let text = simulated_sound("ethane");
    let run = |flags: &str| run_on(&text, &format!("fit lab.csv --json {flags}")).analysis();
    let free = run("--method sound-isotherms --set degree=3");
    for (quantity, most) in [("cp_R", 1e-3), ("beta_a", 0.2e-6)] {
        assert_close(number(&compared(&free, quantity)["difference"]), 0.0, most);
    }
    assert_close(value(&run("--method sound-isotherms --set degree=3 --set hold_cp_R=true"), "M"), 0.030_069_04, 3e-7);

    let held = run("--method sound-isotherms --set degree=3 --set hold_beta_a=true --set covariance=unscaled");
    let [free_row, held_row] = [&run("--method sound-isotherms --set degree=3 --set covariance=unscaled"), &held]
        .map(|own| table(own, "isotherms")[0].clone());
    assert_close(number(&held_row["beta_a"]), number(&compared(&free, "beta_a")["reference"]), 1e-15);
    assert_close(number(&compared(&held, "cp_R")["difference"]), 0.0, 1e-3);
    assert!(number(&held_row["sigma_cp_R"]) < 0.5 * number(&free_row["sigma_cp_R"]));

    // With all three held nothing is fitted, and what is left is the fourth virial coefficient's.
    let surface = run("--method virial-surface --set hold_B=true --set hold_C=true --set hold_cp_R=true");
    assert!(value(&surface, "rms_u") < 1e-5, "{}", surface["values"]);
    let with_second = run("--method virial-surface --set hold_C=true --set hold_cp_R=true");
    assert_close(number(&compared(&with_second, "B")["difference"]), 0.0, 0.5e-6);
}

#[test]
fn thermometry_can_hold_the_acoustic_virial_coefficient() {
    let [free, held] = ["false", "true"].map(|switch| {
        fit(&format!("moldover/argon.csv --set hold_beta_a={switch} --set 'beta_a_ref_offset=0 ± 0.05 cm3/mol'"))
    });
    let at_triple_point = table(&free, "reference").iter().find(|row| row["T"] == 273.16).unwrap();
    assert_close(number(&at_triple_point["reference"]), 5.442_74e-6, 5e-10);
    assert_eq!(number(&held["dof"]) - number(&free["dof"]), 6.0);
    for (free, held) in table(&free, "temperatures").iter().zip(table(&held, "temperatures")) {
        let spread = number(&free["sigma_T_minus_T90"]).hypot(number(&held["sigma_T_minus_T90"]));
        assert_close(number(&held["T_minus_T90"]), number(&free["T_minus_T90"]), 3.0 * spread);
    }
}

#[test]
fn a_mixture_takes_its_pure_gases_from_the_reference_only_when_asked() {
    let files = "hurly/he74-xe26-sound.csv hurly/he47-xe53-sound.csv hurly/he20-xe80-sound.csv --set 'P_min_sound=0.4 MPa' --set at_T=300 --free x1";
    let cross = |analysis: &Value| number(&table(analysis, "virials")[0]["B12"]);
    let (built_in, reference) = (fit(files), fit(&format!("{files} --set pure_gases=reference")));
    assert_warns(&built_in, "built-in functions");
    assert_warns(&reference, "xenon's B is held at the reference: ab initio");
    assert_close(cross(&reference), cross(&built_in), 1e-6);
    assert_ne!(cross(&reference), cross(&built_in));

    let uncertain = fit(&format!("{files} --set pure_gases=reference --set 'B_ref_offset=0 cm3/mol, 0 ± 1 cm3/mol'"));
    let [before, after] = [&reference, &uncertain].map(|own| number(&table(own, "virials")[0]["sigma_B12"]));
    assert!(after > before);
}

#[test]
fn three_compositions_give_the_pure_gases_too() {
    let line = "simulated/three-compositions.xml --method virial-surface --set at_T=400 --set covariance=unscaled";
    let [unnamed, named] = [fit(line), fit(&format!("{line} --set 'fluid=helium + R22'"))];
    let row = &table(&unnamed, "virials")[0];
    for (name, planted) in [("B11", -175e-6), ("B12", -250e-6), ("B22", -350e-6)] {
        assert_close(number(&row[name]), planted, 2.0 * number(&row[format!("sigma_{name}")]));
        assert!(statistical(&unnamed, &format!("{name}(400 K)")) < 5e-6);
    }
    assert!(row["C112"].is_null());
    assert_eq!(named["tables"]["virials"], unnamed["tables"]["virials"]);
    assert!(compared(&named, "B22")["source"].as_str().unwrap().starts_with("Kamei"));
    run(&format!("fit {line} --where x1=0..0.6")).failed(1, "give data at 3 compositions, and not 2");
}

#[test]
fn a_resonators_conductivity_is_the_ab_initio_one_beyond_moldovers_range() {
    let shift = |temperature: f64, flags: &str| {
        let text = format!("# fluid = argon\nT90 (K),P (kPa),mode,f (Hz)\n{temperature},1,2,3500\n");
        run_on(&text, &format!("fit lab.csv --method resonator-modes --set radius=0.0889 --json {flags}")).analysis()
    };
    let layer = |analysis: &Value| number(&table(analysis, "speeds")[0]["boundary_layer"]);
    // The table's value for argon-40, at the natural molar mass.
    let typed = format!(
        "--set 'thermal_conductivity={} mW/(m K)' --set T_transport=555",
        28.680_111_3 * (39.962_38f64 / 39.948).sqrt()
    );
    assert_close(layer(&shift(555.0, "")) / layer(&shift(555.0, &typed)), 1.0, 2e-5);
    assert_warns(&shift(555.0, ""), "κ and η from ab initio potential of Lang");
    assert!(shift(1600.0, "")["warnings"].to_string().contains("outside the reference's range of 80 to 1500 K"));
}
