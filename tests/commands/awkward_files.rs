//! Files as laboratories keep them. All are simulated, and each was once misread or refused.

use serde_json::Value;

use crate::support::*;

/// Argon's B in cm³/mol by its reference equation, at 300, 320 and 340 K. A quadratic's a1 comes within 0.3 of it.
const ARGON: [f64; 3] = [-15.18, -11.46, -8.26];
const QUADRATIC: &str = "--method expansion --set degree=2 --json";
const ONE_B: &str = "--method virial-surface --set form=polynomial --set B_degree=0 --set C_degree=0 --set covariance=unscaled --set fluid=argon";

pub fn run_here(line: &str) -> Run {
    run_in(std::path::Path::new(&data("awkward")), line)
}

fn fit_here(arguments: &str) -> Value {
    run_here(&format!("fit {arguments} --json")).analysis()
}

#[track_caller]
fn assert_column(arguments: &str, heading: &str, expected: &[f64]) {
    let rows = run_here(&format!("table {arguments}")).rows();
    assert!(rows.len() >= expected.len());
    rows.iter().zip(expected).for_each(|(row, own)| assert_close(cell(row, heading), *own, 1e-9 * own.abs()));
}

#[track_caller]
fn assert_says(line: &str, text: &str) {
    let said = run_here(line).succeeded().err;
    assert!(said.contains(text), "{said}");
}

#[test]
fn every_layout_gives_argons_second_virial_coefficient() {
    for (files, isotherms, points) in [
        ("labels-side-by-side.csv", 3, 8),
        ("comment-heading-changes-unit.csv", 2, 8),
        ("block-label-not-understood.csv", 2, 8),
        ("isotherm-a.csv --constant 'T=300 K' isotherm-b.csv --constant 'T=320 K' --separately", 2, 8),
        ("isotherm-a.csv --constant 'T=300 K' isotherm-b.csv --constant 'temp=320 K'", 2, 8),
        ("hash-label.csv", 1, 8),
        ("summary-row.csv", 1, 8),
        ("hidden-sheet.xlsx", 1, 8),
        ("labview.lvm", 1, 8),
        ("third-heading-row.dat", 1, 8),
        ("old-workbook.xls", 1, 8),
        ("T-written-once.xlsx", 3, 8),
        ("wide-table.csv", 3, 8),
        ("wide-table.csv --mask 4", 3, 7),
        ("lost-reading.csv", 1, 7),
        ("lost-reading.csv --mask 4", 1, 7),
        ("hash-heading.txt", 1, 8),
        ("nul-padding.csv", 1, 8),
    ] {
        let analyses = run_here(&format!("fit {files} {QUADRATIC}")).succeeded().analyses();
        assert_eq!(analyses.len(), isotherms, "{files}");
        for (analysis, expected) in analyses.iter().zip(ARGON) {
            assert_close(1e6 * value(analysis, "a1"), expected, 0.3);
            assert_eq!(analysis["points"], points, "{files}");
        }
    }
    let one_masked = run_here(&format!("fit wide-table.csv --mask 4.2 {QUADRATIC}")).succeeded().analyses();
    assert_eq!(Vec::from_iter(one_masked.iter().map(|analysis| &analysis["points"])), [8, 7, 8]);
    run_here("fit --constant 'T=300 K' isotherm-a.csv --constant 'T=320 K' isotherm-b.csv")
        .failed(2, "each must follow its own file");
}

#[test]
fn units_and_headings_are_read_whole() {
    assert_column("unit-celsius-dot.csv", "T (K)", &[298.15]);
    assert_column("unit-celsius-dot-block.csv", "T (K)", &[298.15]);
    for file in ["unit-celsius-dot.csv", "unit-celsius-control.csv"] {
        assert_close(1e6 * value(&run_here(&format!("fit {file} {QUADRATIC}")).analysis(), "a1"), -15.158, 5e-4);
    }
    assert_column("unit-MN.csv", "P (Pa)", &[1e6]);
    assert_column("unit-mHz.csv", "g (1/s)", &[0.452]);
    assert_column("unit-Mg.csv", "rho (kg/m3)", &[16.111]);
    assert_column("minus-B.csv", "B (m3/mol)", &[-130.88e-6, -86.3e-6]);
    let potential =
        |file: &str| fit_here(&format!("{file} --method lennard-jones --set fluid=argon"))["values"].clone();
    assert_eq!(potential("B2-heading.csv"), potential("minus-B.csv"));
    assert_close(value(&fit_here("saturated-headings.txt --method coexistence"), "Tc"), 304.1, 0.1);
}

#[test]
fn a_volume_does_for_a_density() {
    let options = "--method linear-model-pressure --set fluid=CO2";
    let by_volume = fit_here(&format!("molar-volume-critical.csv {options}"));
    assert_close(value(&by_volume, "Tc"), 304.1, 0.1);
    let densities = run_here("table molar-volume-critical.csv").rows();
    let line = |row: &Row| format!("{},{},{}\n", row["T (K)"], row["P (Pa)"], cell(row, "v (m3/mol)").recip());
    let text = format!("T (K),P (Pa),rho (mol/m3)\n{}", densities.iter().map(line).collect::<String>());
    let by_density = run_on(&text, &format!("fit lab.csv {options} --json")).analysis();
    assert_close(value(&by_volume, "Tc"), value(&by_density, "Tc"), 1e-5);

    let scaled = "fit lab.csv --method expansion --set degree=2 --set rho_scale=1.001 --where T=304.63 --json";
    let [first, second] =
        [text_of("awkward/molar-volume-critical.csv"), text].map(|text| value(&run_on(&text, scaled).analysis(), "a1"));
    assert_close(first / second, 1.0, 1e-9);
}

#[test]
fn a_burnett_run_keeps_its_count_across_a_lost_or_commented_out_reading() {
    let (whole, line) = (text_of("simulated/nitrogen-burnett.csv"), "300,1,2362.3744");
    let b = |replacement: &str, flags: &str| {
        value(&run_on(&whole.replace(line, replacement), &format!("fit lab.csv --json {flags}")).analysis(), "B")
    };
    for replacement in ["300,1,NaN", "inf,1,2362.3744", "# 300,1,2362.3744"] {
        assert_close(b(replacement, ""), b(line, "--mask 11"), 1e-13);
    }
    // A repeated reading was no expansion.
    assert_close(b("# 300,1,2362.9\n300,1,2362.3744", ""), b(line, ""), 1e-13);
}

#[test]
fn workbooks_are_read_as_they_are_shown() {
    assert_column("percent-cells.xlsx", "sigma_P (Pa)", &[500.0, 1000.0]);
    assert_column("ods-percent.ods", "sigma_P (Pa)", &[500.0, 1000.0]);
    let [formatted, plain] =
        ["xlsx-percent.xlsx", "xlsx-percent-control.xlsx"].map(|file| fit_here(&format!("{file} {ONE_B}")));
    assert_eq!(formatted["values"], plain["values"]);
    assert_close(number(&formatted["reduced_chi2"]), 0.77, 0.005);
    run_here("table xlsx-error-first-column.xlsx")
        .failed(1, "line 3, column 1 (T): \"#SPILL!\" is not a number, nor is that in line 5");
    run_here("table ods-localised-errors.ods").failed(1, "line 3, column 1 (T): \"#WERT!\"");
    assert_column("xlsx-hidden-sheet.xlsx", "P (Pa)", &[1e5, 2e5]);
    assert_says("table xlsx-hidden-sheet.xlsx", "\"old\" (hidden)");
    assert_column("xlsx-merged-T.xlsx", "T (K)", &[300.0; 16]);
    assert_eq!(fit_here("xlsx-merged-run.xlsx --method burnett")["points"], 16);
    assert_column("xlsx-duration.xlsx", "time (s)", &[0.0, 5400.0, 10_800.0, 16_200.0]);
    assert_says("table xlsx-unsaved-formula.xlsx", "warning: xlsx-unsaved-formula.xlsx: D2, D3");
}

/// One workbook, as LibreOffice 7.4 saved it in three formats.
#[test]
fn libreoffice_s_formats_read_alike() {
    for file in ["libreoffice.xlsx", "libreoffice.ods", "libreoffice.xls"] {
        assert_column(file, "T (K)", &[298.15, 298.15, 298.15, 323.15, 323.15, 323.15]);
        assert_column(file, "P (Pa)", &[1e6, 2e6, 3e6]);
        assert_column(file, "sigma_rho (mol/m3)", &[0.2, 0.4, 0.6]);
        assert_column(file, "time (s)", &[0.0, 34_200.0, 68_400.0, 102_600.0]);
        assert_column(file, "x1", &[0.2]);
        assert_says(&format!("table {file}"), "line 7: hidden in the workbook");
        assert_says(&format!("table {file}"), "line 9: \"Mean");
        run_here(&format!("table {file} --sheet errors")).failed(1, "line 3, column 1 (T): \"#DIV/0!\"");
        assert_column(&format!("{file} --sheet 4"), "T (K)", &[300.0, 300.0, 300.0, 320.0, 320.0]);
        assert_column(&format!("{file} --sheet '340 K'"), "T (K)", &[340.0, 340.0]);
        assert!(!run_here(&format!("table {file} --sheet 5")).err.contains("warning"));
    }
}

#[test]
fn a_touchstone_comment_is_only_a_comment() {
    for file in ["comment-power", "comment-temp", "comment-method", "comment-variables", "per-port-R"] {
        assert!(run_here(&format!("table ts-{file}.s2p")).succeeded().out.starts_with("f (1/s),re,im\n"));
        assert_close(value(&fit_here(&format!("ts-{file}.s2p")), "f"), 1.5e9, 1e3);
    }
    check_values(&fit_here("version-2.ts"), &[("f", 7500.3, 0.01), ("g", 2.0, 0.01)]);
}

#[test]
fn thermoml_follows_its_schema() {
    let [combined, control] =
        ["tml-combined.xml", "tml-combined-control.xml"].map(|file| fit_here(&format!("{file} {ONE_B}")));
    assert_eq!(combined["values"], control["values"]);
    assert_close(number(&combined["reduced_chi2"]), 1.13, 0.005);
    assert_column("tml-second-assessment.xml", "sigma_rho (kg/m3)", &[0.01]);
    assert_column("tml-asymmetric.xml", "sigma_rho (kg/m3)", &[0.02]);
    assert_says("table tml-asymmetric.xml", "is asymmetric");
    assert_says("table tml-limit.xml", "warning: tml-limit.xml: line 4, column Z: 1 limit");
    assert_column("tml-ratio.xml", "Vapor or sublimation pressure as ratio with the reference state", &[1.0, 1.01]);
    for file in ["tml-x1-control.xml", "tml-x2.xml", "tml-mass-fraction.xml"] {
        let analysis = fit_here(&format!("{file} --method virial-surface --set form=known"));
        assert_close(number(&table(&analysis, "points")[0]["x1"]), 0.2, 1e-4);
    }
    assert!(run_here("table two-phase-fractions.xml").out.starts_with("x1_gas,x1_liquid,sigma_x1_liquid\n"));
    assert!(run_here("table two-phase-fractions.xml --column 2=skip").out.starts_with("x1_gas\n"));
}

#[test]
fn thermoml_sets_are_chosen_by_what_the_method_needs() {
    let gas = fit_here("coexistence-plus-gas-pvt.xml --method coexistence");
    check_values(&gas, &[("Tc", 400.003, 5e-4), ("beta", 0.3400, 5e-5)]);
    check_values(
        &fit_here("coexistence-plus-heat-capacity.xml --method coexistence"),
        &[("Tc", 399.990, 5e-4), ("beta", 0.3396, 5e-5)],
    );
    for sheets in ["", "--sheet all"] {
        let both = run_here(&format!("fit coexistence-two-compounds.xml --method coexistence {sheets} --json"))
            .succeeded()
            .analyses();
        assert_eq!(both.len(), 2);
        both.iter().zip([400.0, 390.0]).for_each(|(analysis, own)| assert_close(value(analysis, "Tc"), own, 0.02));
    }
    for sheets in ["--sheet 3,4", "--sheet 3 --sheet 4"] {
        assert_eq!(fit_here(&format!("coexistence-two-compounds.xml {sheets}"))["name"], "isotestane");
    }
    assert_eq!(fit_here("coexistence-plus-gas-pvt.xml --method coexistence --sheet all")["values"], gas["values"]);
    run_here("fit tml-combined.xml --method coexistence")
        .failed(1, "none of its data sets holds what coexistence needs");
    let sets = run_here("table coexistence-plus-gas-pvt.xml --sets").succeeded().out;
    assert_eq!(sets.lines().count(), 3);
    assert!(sets.contains(
        "2 \"Mass density of testane, liquid\" (C3H2F6; liquid and gas in equilibrium): 8 rows of T (K), rho_liquid"
    ));
}

#[test]
fn a_message_names_the_real_cause_once() {
    run_here("fit total-volume.csv --method expansion")
        .failed(1, "V is a total volume, and the amount of gas is missing; the method compression finds it");
    run_here("fit freq-without-unit.csv --method resonance").failed(1, "\"freq\" has no unit");
    run_here("fit freq-without-unit.csv").failed(2, "not resonance: \"freq\" has no unit");
    run_on("f (Hz),A (V),Y (V)\n1,2,3\n2,3,4\n", "fit lab.csv --method resonance").failed(1, "--column \"A=re\"");
    run_here("fit isotherm-a.csv --method expansion").failed(1, "--constant");
    let drifting = text_of("simulated/nitrogen-burnett.csv").replace("300,1,2362", "300.1,1,2362");
    run_on(&drifting, "fit lab.csv")
        .failed(1, "(line 11) is just too far off for this isotherm; if they belong to it, raise T_tolerance");
    let isobar = run("fit simulated/oxygen-isobar.csv --method expansion --set fluid=oxygen");
    isobar.failed(1, "each of its 26 isotherms has one point");
    let too_high = run_here("fit wide-table.csv --method expansion --set degree=8 --mask 3");
    too_high.failed(1, "wide-table 300 K, 320 K, 340 K: ");
    assert_eq!([isobar, too_high].map(|own| own.err.matches("error:").count()), [1, 1]);
}
