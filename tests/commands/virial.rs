//! Hurly, Schmidt, Boyes and Moldover (NIST, 1996), as recomputed from their data by an independent program.

use serde_json::Value;

use crate::support::*;

const XENON: &str = "hurly/xenon-sound.csv hurly/xenon-burnett.csv --set 'P_max_density=2 MPa' --free M";
/// The recomputation gives xenon the molar mass that the source measured for its sample.
const AS_RECOMPUTED: &str = "--set 'P_min_sound=0.4 MPa' --set 'M_2=131.26 g/mol'";

fn mixtures(kinds: &[&str]) -> String {
    ["he74-xe26", "he47-xe53", "he20-xe80"]
        .iter()
        .flat_map(|gas| kinds.iter().map(move |kind| format!("hurly/{gas}-{kind}.csv ")))
        .collect()
}

/// A column of the table `virials` in cm³/mol, to 0.3 or at 210 K to `first_tolerance`, and the RMS in u and P in %, to a tenth.
#[track_caller]
fn check_surface(analysis: &Value, column: &str, expected: &[f64], first_tolerance: f64, rms: [f64; 2]) {
    for (index, expected) in expected.iter().enumerate() {
        assert_close(
            1e6 * number(&table(analysis, "virials")[index][column]),
            *expected,
            if index == 0 { first_tolerance } else { 0.3 },
        );
    }
    check_values(analysis, &[("rms_u", rms[0] / 100.0, rms[0] / 1000.0), ("rms_P", rms[1] / 100.0, rms[1] / 1000.0)]);
}

#[test]
fn the_xenon_surfaces_are_reproduced() {
    for (form, expected, rms) in [
        ("known", [-250.06, -181.28, -153.61, -128.43, -94.42, -70.78], [0.0071, 0.020]),
        ("square-well", [-249.8, -181.35, -153.78, -128.67, -94.72, -71.10], [0.0064, 0.020]),
        ("auto", [-249.8, -181.35, -153.78, -128.67, -94.72, -71.10], [0.0064, 0.020]),
        (
            "polynomial --set B_degree=5 --set C_degree=4",
            [-251.5, -181.96, -154.02, -128.61, -94.30, -70.53],
            [0.0022, 0.019],
        ),
    ] {
        let xenon = fit(&format!("{XENON} --set form={form} --set 'at_T=210; 250; 273.15; 300; 350; 400'"));
        check_surface(&xenon, "B", &expected, 0.6, rms);
        check_values(&xenon, &[("M", 0.13126, 5e-6)]);
    }
}

#[test]
fn the_mixtures_are_reproduced() {
    let all = mixtures(&["sound", "burnett"]);
    let analysis = fit(&format!("{all} {AS_RECOMPUTED} --set 'at_T=210; 250; 300; 350; 400'"));
    check_surface(&analysis, "B12", &[24.45, 27.19, 29.09, 30.08, 30.60], 0.3, [0.0064, 0.022]);
    let printed = fit(&format!("{all} --set form=known --set 'at_T=210; 250; 300; 350; 400'"));
    for (row, expected) in table(&printed, "virials").iter().zip([24.80, 26.91, 28.67, 29.73, 30.36]) {
        assert_close(1e6 * number(&row["B12"]), expected, 5e-3);
    }
    let freed = fit(&format!("{all} --set 'P_min_sound=0.4 MPa' --free x1"));
    check_values(&freed, &[("x1[1]", 0.74128, 3e-4), ("x1[2]", 0.47304, 3e-4), ("x1[3]", 0.20120, 3e-4)]);
    assert!(sigma(&freed, "x1[3]") > 0.0);
}

#[test]
fn the_intercepts_give_the_compositions_and_the_molar_mass() {
    let analysis = fit(&format!("{} --method sound-isotherms --set degree=1 {AS_RECOMPUTED}", mixtures(&["sound"])));
    check_values(&analysis, &[("x1[1]", 0.74116, 3e-5), ("x1[2]", 0.47293, 3e-5), ("x1[3]", 0.20104, 3e-5)]);
    check_values(&analysis, &[("x1[1]", 0.74128, 3e-4), ("x1[2]", 0.47304, 3e-4), ("x1[3]", 0.20120, 3e-4)]);
    // The source has 131.26 g/mol, with a standard deviation of 0.014 among its isotherms.
    check_values(&fit("hurly/xenon-sound.csv --method sound-isotherms --set degree=3"), &[("M", 0.13126, 1.4e-5)]);
}

#[test]
fn helium_is_compared_with_its_known_functions_with_nothing_fitted() {
    let helium = fit("hurly/helium-sound.csv --set form=known");
    assert_eq!(helium["points"], helium["dof"]);
    let means = || table(&helium, "isotherms").iter().map(|row| 100.0 * number(&row["mean_deviation"]));
    // The recomputation takes the deviation over the calculated speed, and rounds to 0.001 %.
    assert_close(means().fold(1.0, f64::min), -0.009, 6e-4);
    assert_close(means().fold(-1.0, f64::max), 0.018, 6e-4);
}

#[test]
fn the_acoustic_series_departs_from_the_exact_form_as_stated() {
    for (gas, expected, half_digit) in [("xenon", 2.5e-4, 5e-6), ("helium", 2e-8, 5e-9)] {
        let analysis = fit(&format!("hurly/{gas}-sound.csv --set form=known"));
        let departures = table(&analysis, "points")
            .iter()
            .map(|point| (number(&point["u_series"]) / number(&point["u_calc"]) - 1.0).abs());
        assert_close(departures.fold(0.0, f64::max), expected, half_digit);
    }
}

/// Noise-free sound speeds of a gas with B = 60 − 5e4/T cm³/mol, no C, M = 44 g/mol and c_p⁰/R = 3 + 0.005 T.
fn polyatomic_gas() -> String {
    let mut text = "# M = 44 g/mol\nT (K),P (Pa),u (m/s)\n".to_owned();
    for (t, rho) in [260.0, 290.0, 320.0, 350.0, 380.0]
        .into_iter()
        .flat_map(|t: f64| (1..=8).map(move |step| (t, 50.0 * f64::from(step))))
    {
        // For this B, B + B_t is constant and 2B_t + B_tt is zero.
        let (b, energy) = (60e-6 - 0.05 / t, 8.314_462_618_153_24 * t);
        let square = 1.0 + 2.0 * b * rho + (1.0 + 60e-6 * rho).powi(2) / (2.0 + 0.005 * t);
        text += &format!("{t},{},{}\n", rho * energy * (1.0 + b * rho), (square * energy / 0.044).sqrt());
    }
    text
}

#[test]
fn a_polyatomic_gas_has_its_heat_capacity_fitted_or_given() {
    let line = "fit lab.csv --method virial-surface --set B_degree=1 --set C_degree=0 --json";
    let fitted = run_on(&polyatomic_gas(), &format!("{line} --set cp_degree=1")).analysis();
    check_values(
        &fitted,
        &[("cp[0]", 3.0, 1e-7), ("cp[1]", 0.005, 1e-9), ("B[0]", 60e-6, 1e-11), ("B[1]", -0.05, 1e-8)],
    );
    let weighed = run_on(&polyatomic_gas().replace("# M = 44 g/mol", "# cp_R = 3; 0.005"), line).analysis();
    check_values(&weighed, &[("M", 0.044, 1e-11), ("B[0]", 60e-6, 1e-11)]);
    let each = run_on(&polyatomic_gas(), "fit lab.csv --method sound-isotherms --set degree=4 --json").analysis();
    table(&each, "isotherms")
        .iter()
        .for_each(|row| assert_close(number(&row["cp_R"]), 3.0 + 0.005 * number(&row["T"]), 1e-5));
}

#[test]
fn a_study_chains_burnett_densities_pure_gases_mixtures_and_the_calculator() {
    let folder = tempfile::tempdir().unwrap();
    let step = |files: &str, more: &str| {
        let files: Vec<String> = files.split_whitespace().map(|file| format!("'{}'", data(file))).collect();
        run_in(folder.path(), &format!("fit {} {more} --save study.ron --json", files.join(" "))).analysis()
    };
    step("hurly/helium-burnett.csv", "--method burnett --set mode=isochoric --set order=2 --name reduction");
    let helium = step(
        "hurly/helium-sound.csv",
        "--with study.ron --input reduction --set B_degree=2 --set C_degree=0 --name He",
    );
    assert_eq!(helium["points"], 162 + 52);
    step(
        "hurly/xenon-sound.csv hurly/xenon-burnett.csv",
        "--with study.ron --set 'P_max_density=2 MPa' --free M --name Xe",
    );
    let all = mixtures(&["sound", "burnett"]);
    let mixture = step(&all, "--with study.ron --input Xe --set 'P_min_sound=0.4 MPa' --set at_T=300 --name mixture");
    // The errors of the fitted xenon reach B12, which built-in functions cannot give.
    let alone = fit(&format!("{all} --set 'P_min_sound=0.4 MPa' --set at_T=300"));
    assert!(
        number(&table(&mixture, "virials")[0]["sigma_B12"]) > 1.05 * number(&table(&alone, "virials")[0]["sigma_B12"])
    );

    let states = "--set 'at_T=399.97; 500' --set 'at_P=1527.25 kPa' --set at_x1=0.74128";
    let calculator = step("", &format!("--with study.ron --method virial-properties --input mixture {states}"));
    let [measured, beyond] = table(&calculator, "properties") else { panic!("two states were asked for") };
    // The first row of Table AIII.
    assert_close(number(&measured["u"]), 390.326, 390.326 * 1.2e-4);
    assert!(number(&measured["sigma_u"]) > 0.0 && measured["in_range"] == true && beyond["in_range"] == false);
    assert_warns(&calculator, "1 state beyond the data's");
}

#[test]
fn what_cannot_be_done_gets_a_clear_message() {
    let cold = "fit --method virial-properties --set fluid=xenon --set at_T=210";
    run(&format!("{cold} --set 'at_P=5 MPa'")).failed(1, "no gas root at 210 K and 5 MPa");
    assert_warns(&run(&format!("{cold} --set 'at_P=0.1 MPa; 5 MPa' --json")).analysis(), "1 row left empty");
    run(&format!("fit {XENON} --set form=polynomial --fix 'B[0]=-5000 cm3/mol'"))
        .failed(1, "this equation has no gas root");
    run("fit hurly/xenon-sound.csv hurly/he20-xe80-sound.csv")
        .failed(1, "takes its pure gases from analyses of their own");
    run("fit hurly/he20-xe80-sound.csv --set 'fluid=helium + argon'").failed(1, "the mixture needs pure \"argon\"");
    let text = text_of("hurly/he20-xe80-sound.csv");
    run_on(&text.replace("# x1 = 0.20120\n", ""), "fit lab.csv").failed(1, "a mixture needs its mole fraction x1");
    run_on(&polyatomic_gas().replace("# M = 44 g/mol\n", ""), "fit lab.csv --method virial-surface")
        .failed(1, "gives only γ⁰/M");
}
