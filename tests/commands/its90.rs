//! Platinum thermometers over the whole of ITS-90.

use serde_json::Value;

use crate::support::*;

/// Each fixed point's name, T90 and W_r, from the scale's Table 1. Those near 17 and 20 K are from its reference function.
const POINTS: [(&str, f64, f64); 13] = [
    ("hydrogen", 13.8033, 0.001_190_07),
    ("17K", 17.035, 0.002_296_46),
    ("20K", 20.27, 0.004_235_36),
    ("neon", 24.5561, 0.008_449_74),
    ("oxygen", 54.3584, 0.091_718_04),
    ("argon", 83.8058, 0.215_859_75),
    ("mercury", 234.3156, 0.844_142_11),
    ("gallium", 302.9146, 1.118_138_89),
    ("indium", 429.7485, 1.609_801_85),
    ("tin", 505.078, 1.892_797_68),
    ("zinc", 692.677, 2.568_917_30),
    ("aluminium", 933.473, 3.376_008_60),
    ("silver", 1234.93, 4.286_420_53),
];

fn read(header: &str, resistances: &[f64]) -> Run {
    let rows = String::from_iter(resistances.iter().map(|own| format!("{own}\n")));
    run_on(&format!("{header}R (ohm)\n{rows}"), "fit lab.csv --method sprt --json")
}

fn celsius(analysis: &Value) -> Vec<f64> {
    column(analysis, "temperatures", "T90").iter().map(|own| own - 273.15).collect()
}

/// A thermometer with a little residual resistance, which no subrange's formula describes exactly.
fn resistance(name: &str) -> f64 {
    let Some((_, _, ratio)) = POINTS.iter().find(|(own, ..)| *own == name) else { panic!("{name} is no fixed point") };
    25.5 * (ratio + 1.5e-4) / (1.0 + 1.5e-4) * (1.0 - 2e-6 * (ratio - 1.0).powi(2))
}

fn calibration(points: &str) -> String {
    points
        .split(' ')
        .fold("# R_water = 25.5\n".to_owned(), |text, name| format!("{text}# R_{name} = {}\n", resistance(name)))
}

#[test]
fn certificates_and_tables_are_reproduced() {
    for (header, resistances, expected, tolerance) in [
        (
            "25.319871\n# a_above = -1.2134e-4\n# b_above = -9.9190e-6",
            [47.922_451, 65.039_218],
            [231.928, 419.527],
            2e-5,
        ),
        // The last digit of these resistances is 0.13 mK.
        ("99.9968\n# a_below = -1.951465e-2\n# b_below = -1.742478e-4", [23.213_58, 60.2248], [-189.0, -100.0], 2e-4),
        ("99.9968\n# a_above = -1.949075e-2\n# b_above = -2.148739e-4", [138.5188, 212.0659], [100.0, 300.0], 2e-4),
    ] {
        let analysis = read(&format!("# R_water = {header}\n"), &resistances).analysis();
        check_column(&celsius(&analysis), 1.0, &expected, tolerance);
        assert_eq!(analysis["warnings"].to_string().contains("not pure"), header.starts_with("99"));
    }
}

/// A point that the subrange does not use shows how well its formula interpolates.
#[test]
fn every_subrange_reads_the_fixed_points_within_it_and_its_certificate_does_the_same() {
    for (points, range, within) in [
        ("hydrogen 17K 20K neon oxygen argon mercury", "below=hydrogen", "hydrogen 17K neon mercury"),
        ("hydrogen neon oxygen argon mercury", "below=neon", "neon oxygen argon"),
        ("oxygen argon mercury", "below=oxygen", "oxygen mercury"),
        ("argon mercury", "below=argon", "argon mercury"),
        ("mercury gallium", "below=mercury-gallium", "mercury gallium"),
        ("gallium", "above=gallium", "gallium"),
        ("indium", "above=indium", "gallium indium"),
        ("indium tin", "above=tin", "gallium tin"),
        ("tin zinc", "above=zinc", "gallium indium zinc"),
        ("tin zinc aluminium", "above=aluminium", "indium aluminium"),
        ("tin zinc aluminium silver", "above=silver", "indium aluminium silver"),
    ] {
        let resistances = Vec::from_iter(within.split(' ').map(resistance));
        let analysis = read(&calibration(points), &resistances).analysis();
        for (name, found) in within.split(' ').zip(column(&analysis, "temperatures", "T90")) {
            let (_, defined, _) = POINTS.iter().find(|(own, ..)| *own == name).expect("a fixed point");
            assert_close(found, *defined, if points.contains(name) { 1e-7 } else { 1e-4 });
        }
        let coefficients = analysis["values"]
            .as_object()
            .unwrap()
            .keys()
            .filter(|name| name.ends_with("_above") || name.ends_with("_below"));
        let certificate =
            String::from_iter(coefficients.map(|name| format!("# {name} = {}\n", value(&analysis, name))));
        let again = read(&format!("# R_water = 25.5\n# range_{range}\n{certificate}"), &resistances).analysis();
        check_column(&celsius(&again), 1.0, &celsius(&analysis), 1e-7);
    }
}

#[test]
fn a_fixed_points_uncertainty_reaches_t90_there_and_not_at_the_others() {
    let resistances = ["tin", "zinc"].map(resistance);
    let certificate = read(&calibration("tin zinc"), &resistances).analysis();
    let certificate = format!(
        "# R_water = 25.5\n# a_above = {}\n# b_above = {}\n",
        value(&certificate, "a_above"),
        value(&certificate, "b_above")
    );
    for header in [calibration("tin zinc"), certificate] {
        let analysis = read(&format!("{header}# T_tin = 505.078 ± 0.0007 K\n"), &resistances).analysis();
        let sigmas =
            table(&analysis, "temperatures").iter().map(|row| row["sigma_T90_calibration"].as_f64().unwrap_or(0.0));
        check_column(&Vec::from_iter(sigmas), 1e3, &[0.7, 0.0], 1e-3);
    }
    // dW_r/dT90 is 3.713e-3/K at the tin point.
    let rows = format!(
        "R (ohm),sigma_R (ohm),point\n25.5,,water\n{0},1e-4,Sn\n{1},,Zn\n{0},,\n",
        resistances[0], resistances[1]
    );
    let analysis = run_on(&rows, "fit lab.csv --method sprt --json").analysis();
    check_column(&column(&analysis, "temperatures", "sigma_T90_calibration"), 1.0, &[1e-4 / (25.5 * 3.713e-3)], 1e-6);
}

#[test]
fn a_calibration_that_falls_short_says_what_it_lacks() {
    read(&calibration("zinc"), &[30.0]).failed(1, "also needs R_tin");
    read(&calibration("tin zinc"), &[70.0]).failed(1, "outside the calibrated range");
    read("# R_water = 25.5\n# range_above = silver\n# a_above = -1e-4\n", &[30.0])
        .failed(1, "so it needs a_above, b_above");
    let mistyped = format!("{}# R_indium = {}\n", calibration("tin zinc"), resistance("indium") + 0.01);
    assert_warns(&read(&mistyped, &[30.0]).analysis(), "at the indium point, which its subrange does not use");
}
