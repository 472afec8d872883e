//! Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999).

use crate::support::*;

/// The recomputation takes the radius from Eq. 18, and not from the tables' seven digits.
fn with_radii_of_equation_18(file: &str) -> String {
    let line = |line: &str| {
        let mut cells: Vec<String> = line.split(',').map(From::from).collect();
        if let Ok(t) = cells[0].parse().map(|t90: f64| 273.16 - t90) {
            cells[3] = (88.90141 * (1.0 + 1e-6 * t * (-31.314437 + t * (0.017041 + t * 0.000041))).sqrt()).to_string();
        }
        cells.join(",") + "\n"
    };
    text_of(&format!("moldover/{file}")).lines().map(line).collect()
}

#[test]
fn the_temperatures_and_intercepts_are_reproduced() {
    for (choices, printed, recomputed, intercepts) in [
        (
            "argon.csv",
            &[-4.03, -3.73, -2.84, 0.0, 2.60, 3.95][..],
            &[-4.02, -3.75, -2.87, 0.0, 2.62, 3.96][..],
            &[9_544_464.0, 10_296_361.0, 11_117_708.0, 11_989_200.0, 12_857_689.0, 13_282_850.0][..],
        ),
        (
            "argon.csv --set layout=surface",
            &[-3.55, -2.92, -2.29, 0.0, 3.23, 4.61],
            &[-3.55, -2.92, -2.31, 0.0, 3.23, 4.62],
            &[9_544_478.0, 10_296_389.0, 11_117_724.0, 11_989_191.0, 12_857_707.0, 13_282_869.0],
        ),
        ("xenon.csv", &[0.0, 4.38], &[0.0, 4.40], &[3_648_625.6, 4_042_322.7]),
    ] {
        let analysis = fit(&format!("moldover/{choices}"));
        check_column(&column(&analysis, "temperatures", "T_minus_T90"), 1e3, printed, 0.1);
        let (file, more) = choices.split_once(' ').unwrap_or((choices, ""));
        let with_formula = run_on(&with_radii_of_equation_18(file), &format!("fit lab.csv {more} --json")).analysis();
        check_column(&column(&with_formula, "temperatures", "T_minus_T90"), 1e3, recomputed, 0.005);
        check_column(&column(&analysis, "isotherms", "A0"), 1.0, intercepts, 2.0);
    }
    let quadratic = fit("moldover/argon.csv --set layout=surface --set quadratic_A1=true");
    check_column(&column(&quadratic, "temperatures", "T_minus_T90"), 1e3, &[-3.92, -3.12, -2.34, 0.0, 3.06, 4.25], 0.1);
    assert_close(value(&fit("moldover/xenon.csv"), "M") / value(&fit("moldover/argon.csv"), "M"), 3.28595, 5e-6);
}

#[test]
fn the_microwave_results_are_reproduced() {
    let analysis = fit("moldover/microwave.csv");
    let published: Vec<f64> =
        rows(&text_of("moldover/microwave.csv")).iter().map(|row| cell(row, "g_published (MHz)")).collect();
    check_column(&column(&analysis, "points", "g_calc"), 1e-6, &published, 1e-4);
    check_column(&column(&analysis, "triplets", "deformation"), 1e6, &[-560.7, -557.6, -552.3], 0.05);
    for t in (-30..=62).map(f64::from) {
        let ours = t * (value(&analysis, "c1") + t * (value(&analysis, "c2") + t * value(&analysis, "c3")));
        assert_close(1e6 * ours, t * (-31.314437 + t * (0.017041 + t * 0.000041)), 0.1);
    }
    assert_close(1e6 * value(&analysis, "volume_growth"), 1419.0, 0.7);
    assert!(column(&analysis, "points", "excess_half_width").iter().all(|excess| (3e-6..12e-6).contains(excess)));
}

#[test]
fn the_radius_may_come_from_the_microwaves_and_the_budget_adds_up() {
    let folder = tempfile::tempdir().unwrap();
    let step = |file: &str, more: &str| {
        let file = if file.is_empty() { String::new() } else { data(&format!("moldover/{file}.csv")) };
        run_in(folder.path(), &format!("fit {file} {more} --save study.ron --json")).analysis()
    };
    step("microwave", "--name radius");
    let surface = step("argon", "--with study.ron --input radius --column a0=skip --set layout=surface --name surface");
    check_column(&column(&surface, "temperatures", "T_minus_T90"), 1e3, &[-3.55, -2.92, -2.29, 0.0, 3.23, 4.61], 0.1);
    step("xenon", "--with study.ron --name xenon");
    let both = step("", "--with study.ron --method thermometry-comparison --input surface --input xenon");
    check_column(&column(&both, "comparison", "xenon"), 1e3, &[4.38], 0.1);

    let budget = step("budget", "--with study.ron --input surface --set 'terms=extra: 0.2171 mK'");
    let coldest = column(&budget, "budget", "217.095 K");
    assert_close(
        coldest[0].hypot(coldest[1]) * 217.09145,
        column(&surface, "temperatures", "sigma_T_minus_T90")[0],
        1e-9,
    );
    // The nine rows of Table 2 come to 1.2953 ppm, and the typed term is 1 ppm.
    assert_close(coldest[12], coldest[0].hypot(coldest[1]).hypot(1.2953e-6).hypot(1e-6), 1e-10);
    for (terms, expected) in [("water: 1.67 ppm; own: 2.31 ppm", 3.13), ("water: 0.25 ppm; own: 0.52 ppm", 1.42)] {
        assert_close(
            1e6 * column(&fit(&format!("moldover/budget.csv --set 'terms={terms}'")), "temperatures", "relative")[0],
            expected,
            5e-3,
        );
    }
}

/// The recomputed figures are those of the exact eigenvalue of a rigid, isothermal sphere.
#[test]
fn the_boundary_layer_matches_the_exact_solution() {
    let sound = (5.0f64 / 3.0 * 8.314_462_618 * 273.16 / 0.039_948).sqrt();
    let [second, sixth] = [(4.493_409_5, 179.79e-6), (17.220_755_3, 91.84e-6)]
        .map(|(root, shift)| sound * root / (std::f64::consts::TAU * 0.0889) * (1.0 - shift));
    let text = format!("# fluid = argon\nT90 (K),P (kPa),f (Hz)\n273.16,100,{second}\n273.16,100,{sixth}\n");
    let line = "fit lab.csv --method resonator-modes --json --set 'radius=88.9 mm' --set real_gas=false --set temperature_jump=false \
                --set 'thermal_conductivity=16.37 mW/(m K)' --set 'viscosity=20.96 uPa s'";
    let analysis = run_on(&text, line).analysis();
    check_column(&column(&analysis, "speeds", "boundary_layer"), 1e6, &[-179.79, -91.84], 0.05);
    let widths = column(&analysis, "speeds", "g_boundary_layer").into_iter().zip(column(&analysis, "speeds", "g_bulk"));
    check_column(&widths.map(|(layer, bulk)| layer + bulk).collect::<Vec<_>>(), 1e6, &[181.88, 100.54], 0.05);
    check_column(&column(&analysis, "speeds", "u_over_a"), 0.0889 / sound, &[1.0, 1.0], 1e-7);
    assert_eq!(table(&analysis, "speeds")[1]["mode"], "(0,6)");
}

#[test]
fn the_contamination_of_table_10_is_taken_out() {
    let runs = [
        (2, 302.569, 16.0, 1998.9358, 1998.9355),
        (2, 269.851, 19.0, 2000.1993, 2000.1990),
        (2, 239.836, 22.0, 2001.3573, 2001.3569),
        (2, 199.948, 25.0, 2002.8936, 2002.8931),
        (2, 150.100, 28.5, 2004.8097, 2004.8092),
        (3, 133.515, 13.5, 2005.4467, 2005.4456),
        (3, 105.227, 17.0, 2006.5318, 2006.5302),
        (3, 79.949, 20.5, 2007.5001, 2007.4980),
        (3, 54.958, 23.8, 2008.4570, 2008.4542),
        (3, 44.964, 40.8, 2008.8429, 2008.8364),
    ];
    let mut lines: Vec<String> = runs
        .iter()
        .map(|(run, pressure, time, speed, _)| format!("302.9166,{run},{pressure},{time},{speed}\n"))
        .collect();
    // The reading that timed the drift.
    lines.insert(9, "302.9166,3,54.941,36.5,2008.4600\n".to_owned());
    let text = format!("T90 (K),run,P (kPa),time (h),u_over_a (1/s)\n{}", lines.concat());
    let analysis =
        run_on(&text, "fit lab.csv --method resonator-modes --set 'contamination=2.39e-6 kPa/h; 5.75e-6 kPa/h' --json")
            .analysis();
    let mut corrected = column(&analysis, "speeds", "u_over_a");
    corrected.remove(9);
    check_column(&corrected, 1.0, &runs.map(|row| row.4), 1e-4);
}

const LN1888002: &str = "--method sprt --set R_water=25.541497 --set R_gallium=28.558768 --set T_gallium=302.9166 --set R_mercury=21.560995 --set R_argon=5.515220";

#[test]
fn a_thermometer_is_calibrated_and_read_at_zero_current() {
    // The recomputation takes W_r at the mercury point to eight places, where we evaluate the function.
    // That 5e-9, over 1 − W = 0.156, leaves a and b open by 3.2e-8 beyond their last digit.
    check_values(
        &fit(LN1888002),
        &[("a_above", -1.243e-4, 5e-8), ("a_below", -8.514e-5, 3.7e-8), ("b_below", 4.36e-6, 3.7e-8)],
    );
    // At 1 mA and √2 mA, the fixed points' resistances with 30 µΩ and 60 µΩ of self-heating.
    let pairs = [28.558768, 21.560995, 5.515220, 25.541497]
        .map(|zero: f64| format!("{},1\n{},{}\n", zero + 3e-5, zero + 6e-5, 2f64.sqrt()));
    let analysis =
        run_on(&format!("R (ohm),current (mA)\n{}", pairs.concat()), &format!("fit lab.csv {LN1888002} --json"))
            .analysis();
    check_column(&column(&analysis, "temperatures", "T90"), 1.0, &[302.9166, 234.3156, 83.8058, 273.16], 3e-6);
    assert_close(column(&analysis, "temperatures", "self_heating")[0], 3e-5 / (25.5415 * 3.9524e-3), 1e-7);
}

#[test]
fn what_cannot_be_done_gets_a_clear_message() {
    run("fit moldover/argon.csv --where T90=280..").failed(1, "there is no isotherm at 273.16 K");
    run("fit moldover/argon.csv --column a0=skip").failed(1, "T needs the cavity's thermal expansion");
    run("fit moldover/argon.csv --set omit_modes=6").failed(1, "omit_modes needs single-mode data");
    run_on("R (Ω)\n26\n31.5\n", &format!("fit lab.csv {LN1888002}"))
        .failed(1, "line 3: 31.5 Ω is outside the calibrated range");
    run("fit --method sprt --set R_water=25.541497 --set R_gallium=21.56")
        .failed(1, "at the gallium point, where platinum has");
    run_on(
        "T (K),P (kPa),f (Hz)\n300,100,2500\n",
        "fit lab.csv --method resonator-modes --set fluid=nitrogen --set radius=0.1",
    )
    .failed(1, "set thermal_conductivity");
}

#[test]
fn a_reference_isotherm_off_the_triple_point_is_carried_there_with_its_radius() {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("fit '{}' --name radius --save radius.ron --json", data("moldover/microwave.csv"));
    let radius = run_in(folder.path(), &line).analysis();
    // A simulated ideal gas at T = T90, in that cavity.
    let mut text = "T90 (K),P (kPa),u_over_a (1/s)\n".to_owned();
    for (temperature, step) in [217.0, 273.19, 303.0].into_iter().flat_map(|t| (1..=8).map(move |step| (t, step))) {
        let term = |power: i32| value(&radius, &format!("c{power}")) * f64::powi(273.16 - temperature, power);
        let square = 4.4e4 * temperature / (1.0 + term(1) + term(2) + term(3)) * (1.0 + 1e-10 * f64::from(step % 2));
        text += &format!("{temperature},{},{}\n", 100 * step, square.sqrt());
    }
    std::fs::write(folder.path().join("gas.csv"), text).unwrap();
    let line = "fit gas.csv --method acoustic-thermometry --with radius.ron --input radius --json";
    for row in table(&run_in(folder.path(), line).analysis(), "temperatures") {
        assert_close(number(&row["T_minus_T90"]), 0.0, 1e-6);
    }
}
