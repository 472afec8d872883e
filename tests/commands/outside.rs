//! Other people's files, exactly as they saved them. They cannot be part of this repository, so these
//! tests take their folder from `ISOTHERM_OUTSIDE` and run only with `--ignored`.

use std::path::PathBuf;

use crate::support::*;

pub fn run_outside(line: &str) -> Run {
    let folder = PathBuf::from(std::env::var_os("ISOTHERM_OUTSIDE").unwrap_or_default());
    assert!(folder.is_dir(), "ISOTHERM_OUTSIDE must name the folder of outside files");
    run_in(&folder, line)
}

/// Checks the number of rows, and cells of the first row against values worked out from the file's text.
#[track_caller]
fn check(arguments: &str, count: usize, first: &[(&str, f64)]) {
    let rows = run_outside(&format!("table {arguments}")).rows();
    assert_eq!(rows.len(), count, "{arguments}");
    first
        .iter()
        .for_each(|(heading, expected)| assert_close(cell(&rows[0], heading), *expected, 1e-6 * expected.abs()));
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn webbook_tables() {
    check(
        "webbook/He.txt",
        341,
        &[("T (K)", 10.0), ("P (Pa)", 1e5), ("rho (kg/m3)", 4.9487), ("Cp (J/(kg K))", 5425.7), ("u (m/s)", 185.05)],
    );
    check(
        "webbook/hexane_nist.csv",
        103,
        &[("v (m3/mol)", 0.3735), ("Enthalpy (J/mol)", 48_964.0), ("Joule-Thomson (K/Pa)", 11.204e-6)],
    );
    check(
        "webbook/water_vle_nist.csv",
        38,
        &[("rho_liquid (mol/m3)", 55_502.0), ("rho_vapor (mol/m3)", 0.30567), ("Viscosity_liquid (Pa s)", 1682.1e-6)],
    );
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn laboratory_files() {
    run_outside("table lab/allArvirialData.txt").failed(1, "no headings");
    let argon = "lab/allArvirialData.txt --column '1=T (K)' --column '2=B (cm3/mol)' --column '3=sigma_B (cm3/mol)'";
    check(argon, 269, &[("T (K)", 151.94), ("B (m3/mol)", -82.53e-6), ("sigma_B (m3/mol)", 1.6506e-6)]);

    run_outside("table lab/lvyuan_CF3I.csv").failed(1, "\"T\" has no unit");
    let iodide =
        "lab/lvyuan_CF3I.csv --column 'T=T (K)' --column 'P=P (kPa)' --column 'RHO=rho (mol/L)' --column 'B=B (L/mol)'";
    check(iodide, 143, &[("P (Pa)", 649_700.0), ("rho (mol/m3)", 288.872_35), ("B (m3/mol)", -475.203_86e-6)]);

    check(
        "lab/sf6_tum_zus.csv --column 1=T --column 3=P",
        77,
        &[("T (K)", 303.15), ("P (Pa)", 14e5), ("V (m3)", 4e-6)],
    );
    for (cells, celsius, count, bar) in
        [("C1:F23", 35.2, 22, 14.5), ("K1:N23", 42.9, 22, 14.75), ("R1:U23", 49.6, 21, 15.5)]
    {
        let arguments = format!(
            "lab/sf6_tum_ZUS.xlsx --cells {cells} --constant 'T={celsius} °C' --column 2=P --column 3=skip --column '4=v (L/mol)'"
        );
        check(&arguments, count, &[("T (K)", celsius + 273.15), ("P (Pa)", bar * 1e5), ("v (m3/mol)", 1.506_591e-3)]);
    }
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn thermoml_files() {
    check(
        "thermoml/s10765-011-1120-x.xml",
        77,
        &[("T (K)", 353.238), ("P (Pa)", 97_567e3), ("rho (mol/m3)", 18_264.0), ("sigma_rho (mol/m3)", 7.3056)],
    );
    check("thermoml/s10765-011-1120-x.xml --sheet 2", 13, &[("P (Pa)", 99_349e3)]);
    check("thermoml/s10765-006-0082-x.xml", 142, &[("Z", 0.7838), ("x2", 0.3152)]);
    check("thermoml/s10765-006-0082-x.xml --sheet 2", 15, &[("B (m3/mol)", -156.2e-6), ("sigma_B (m3/mol)", 1e-6)]);
    check("thermoml/s10765-006-0082-x.xml --sheet 3", 15, &[("C (m6/mol2)", 9.44e-9)]);
    check("thermoml/s10765-010-0885-7.xml", 41, &[("u (m/s)", 148.085), ("P (Pa)", 25_443.0)]);
    check("thermoml/s10765-006-0092-8.xml", 18, &[("rho_liquid (kg/m3)", 1605.4)]);
    check("thermoml/s10765-006-0092-8.xml --sheet 2", 15, &[("rho_vapor (kg/m3)", 2.3)]);
    // An expanded uncertainty at 95 %.
    check("thermoml/acs.jced.8b00050.xml", 14, &[("x1", 2.36e-6), ("sigma_x1", 2.02e-6 / 1.959_964)]);
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn burnett_densities_of_nitrogen_agree_with_their_authors() {
    let analyses = run_outside("fit thermoml/s10765-011-1120-x.xml --method burnett --json").succeeded().analyses();
    let mut theirs = run_outside("table thermoml/s10765-011-1120-x.xml").rows().into_iter();
    assert_eq!(analyses.len(), 5);
    // The file has no constants for the cell's growth with pressure, so compare below 10 MPa, within 0.5 %.
    for (ours, theirs) in analyses
        .iter()
        .flat_map(|analysis| table(analysis, "points"))
        .zip(&mut theirs)
        .filter(|(ours, _)| number(&ours["P"]) < 1e7)
    {
        assert_close(number(&ours["rho"]) / cell(&theirs, "rho (mol/m3)"), 1.0, 0.005);
    }
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn burnett_pressures_of_r23_and_nitrous_oxide_give_their_authors_b() {
    let file = "thermoml/s10765-006-0082-x.xml";
    let published = run_outside(&format!("table {file} --sheet 2")).rows();
    let fractions: Vec<f64> = run_outside(&format!("table {file}")).rows().iter().map(|row| cell(row, "x2")).collect();
    // The file's two tables disagree on one run's composition and on another's temperature, so runs are matched by the nearest x2.
    let difference = |row: &Row| {
        let distance = |x2: &f64| (x2 - cell(row, "x2")).abs();
        let x2 = fractions.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        let ours = run_outside(&format!("fit {file} --method burnett --where x2={x2} --set order=2 --json")).analysis();
        println!(
            "{} {x2} {:.2} {:.2} {:.2} {:.2} {:.5}",
            row["T (K)"],
            1e6 * value(&ours, "B"),
            1e6 * sigma(&ours, "B"),
            1e6 * sigma(&ours, "B_combined"),
            1e6 * cell(row, "B (m3/mol)"),
            value(&ours, "N0")
        );
        (value(&ours, "B") - cell(row, "B (m3/mol)")) / sigma(&ours, "B_combined").hypot(cell(row, "sigma_B (m3/mol)"))
    };
    let differences: Vec<f64> = published.iter().map(difference).collect();
    assert!(differences.len() == 15 && differences.iter().all(|difference| difference.abs() < 3.0), "{differences:?}");
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn argon_has_its_usual_lennard_jones_constants() {
    let columns = "--column '1=T (K)' --column '2=B (cm3/mol)' --column '3=sigma_B (cm3/mol)'";
    let argon =
        run_outside(&format!("fit lab/allArvirialData.txt {columns} --method lennard-jones --set fluid=argon --json"))
            .analysis();
    // The textbook constants from B are 3.405 Å and 119.8 K. The 12-6 form is only good to a few per cent.
    assert_close(value(&argon, "sigma") / 3.405e-10, 1.0, 0.03);
    assert_close(value(&argon, "epsilon_k") / 119.8, 1.0, 0.03);
}

/// The authors print 516.66(5) K, 550.5(2.0) kg/m³ and 0.343(5).
#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn the_coexistence_curve_of_hexafluorobenzene_agrees_with_its_authors() {
    let line = "fit thermoml/s10765-006-0092-8.xml --method coexistence --where T=490.. --set weights=equal --json";
    check_values(&run_outside(line).analysis(), &[("Tc", 516.66, 5e-3), ("rho_c", 550.8, 0.05), ("beta", 0.344, 5e-4)]);
}

/// Its reference equation of state has 11.68 and 13.60.
#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn the_heat_capacity_of_r1234yf_follows_from_its_speed_of_sound() {
    let line = "fit thermoml/s10765-010-0885-7.xml --set 'M=114.042 g/mol' --json";
    let analysis = run_outside(&format!("{line} --method sound-isotherms")).analysis();
    let [cold, .., warm] = table(&analysis, "isotherms") else { panic!("there are six isotherms") };
    assert_close(number(&cold["cp_R"]), 11.69, 5e-3);
    assert_close(number(&warm["cp_R"]), 13.54, 5e-3);
    let surface = run_outside(&format!("{line} --method virial-surface")).analysis();
    assert_close(number(&table(&surface, "virials")[0]["cp_R"]), 11.68, 0.05);
}

/// NPL Report MAT 58 has Q = 7454 and 708.
#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn measured_sweeps_give_their_resonances() {
    for (file, frequency, half_digit, quality) in
        [("Figure6b", 3.987_848_5e9, 50.0, 7454.0), ("Table6c27", 3.652_956e9, 500.0, 710.0)]
    {
        let analysis = run_outside(&format!("fit lab/npl_mat58_{file}.txt --set background=linear --json")).analysis();
        check_values(&analysis, &[("f", frequency, half_digit), ("Q", quality, 0.5)]);
    }
    check("lab/resonator_36mm.s2p", 401, &[("f (1/s)", 1e9), ("re", 6.450_890e-5), ("im", -1.488_302e-5)]);
    // The two peaks of |S21| are at the readings of 1.96 and 3.93 GHz, which are 10 MHz apart.
    let ring = run_outside("fit lab/resonator_36mm.s2p --set resonances=2 --json").analysis();
    check_values(&ring, &[("f[1]", 1.96e9, 5e6), ("f[2]", 3.93e9, 5e6)]);
}
