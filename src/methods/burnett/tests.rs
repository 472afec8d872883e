use std::fmt::Write;

use crate::engine::Sliders;
use crate::fit::Cancel;
use crate::physics::GAS_CONSTANT;
use crate::testing::{assert_close, check_kernel, check_linear_system, fit, normal, project_of};

const HELIUM: &str = include_str!("../../../tests/data/sullivan/helium-pressures.csv");

/// Simulated pressures of a gas with these B and C at 300 K, in a rigid cell, with noise of 1e-5 P.
fn simulated(cell: f64, [b, c]: [f64; 2], fills: &[f64], expansions: i32, random: &mut fastrand::Rng) -> String {
    let mut text = "# sigma_P_rel = 1e-5\n# order = 2\n# covariance = unscaled\nT (K),P (Pa)\n".to_owned();
    for density in fills.iter().flat_map(|fill| (0..=expansions).map(move |j| fill / cell.powi(j))) {
        let pressure = density * GAS_CONSTANT * 300.0 * (1.0 + b * density + c * density * density);
        writeln!(text, "300,{}", pressure * (1.0 + 1e-5 * normal(random))).unwrap();
    }
    text
}

#[test]
fn start_values_are_found_for_any_cell_constant_from_1_05_to_3() {
    let mut random = fastrand::Rng::with_seed(7);
    for (cell, expansions) in
        [(1.05, 20), (1.05, 70), (1.1, 25), (1.2, 16), (1.5, 10), (1.78, 8), (2.0, 7), (2.5, 6), (3.0, 5)]
    {
        // A helium-like gas, a nitrogen-like one, and one near its critical temperature.
        for (virials, fill) in
            [([12e-6, 110e-12], 20_000.0), ([-4.5e-6, 1400e-12], 6000.0), ([-120e-6, 4800e-12], 5000.0)]
        {
            let text = simulated(cell, virials, &[fill, 0.9 * fill], expansions, &mut random);
            for method in ["burnett", "burnett-linearity"] {
                let (project, id) = project_of(&text, method);
                let fitted = fit(&project, id);
                assert!(fitted.converged(), "{method} {cell} {virials:?}");
                let report = fitted.best_view().report;
                let (n0, b) = (report.estimate("N0").unwrap(), report.estimate("B").unwrap());
                if method == "burnett" {
                    assert_close(n0.value, cell, 4.0 * n0.sigma.unwrap());
                    assert_close(b.value, virials[0], 4.0 * b.sigma.unwrap());
                } else {
                    // Equal weights give the noisiest points the most say, so this method is the rougher.
                    assert_close(n0.value, cell, 2e-3 * cell);
                }
            }
        }
    }
}

#[test]
fn the_fast_linear_systems_agree_with_the_plain_equations() {
    for method in ["burnett", "burnett-linearity"] {
        let (project, id) = project_of(HELIUM, method);
        check_linear_system(&fit(&project, id));
    }
}

#[test]
fn the_kernel_agrees_with_the_plain_equations() {
    let near = (("N0", 1.1942, 1.1948, 5), ("P0_Z0", 2.2e7, 3.6e7, 19));
    let far = (("P0_Z0", 1e7, 9e7, 3), ("N0", 1.01, 1.5, 13));
    for order in [1, 4, 6] {
        check_kernel(&format!("# order = {order}\n{HELIUM}"), "burnett", &[near, far]);
    }
    // Order 8 has no kernel. Near N0 = 1 its eight powers are so alike that rounding limits the plain side to 1e-8.
    check_kernel(&format!("# order = 8\n{HELIUM}"), "burnett", &[near]);
    check_kernel(HELIUM, "burnett-linearity", &[near, far]);
    // Large expansions crowd most of the points near zero density.
    let sparse = simulated(3.0, [-4.5e-6, 1400e-12], &[6000.0, 4000.0], 6, &mut fastrand::Rng::with_seed(3));
    for order in 2..=6 {
        let grid = (("N0", 2.999, 3.001, 3), ("P0_Z0", 9.97e6, 9.99e6, 9));
        check_kernel(&sparse.replace("order = 2", &format!("order = {order}")), "burnett", &[grid]);
        println!("order {order}");
    }
}

#[test]
fn masking_a_reading_keeps_the_later_ones_numbered_and_removes_its_influence() {
    let results = ["199.1316", "919.1316"].map(|reading| {
        let (mut project, id) = project_of(&HELIUM.replace("199.1316", reading), "burnett");
        project.analyses[&id].inputs[0].masked.insert(4);
        fit(&project, id)
    });
    assert_eq!(results[0].points(), 24);
    assert_eq!(results[0].minimum().values, results[1].minimum().values);
    // Within an error of the unmasked 1.194313(63); renumbering would move it by hundreds.
    assert_close(results[0].minimum().values[0], 1.194313, 6.3e-5);
}

#[test]
fn the_exact_beta_plot_follows_the_first_order_theory() {
    let (project, id) = project_of(HELIUM, "burnett-linearity");
    let fitted = fit(&project, id);
    let best = &fitted.minimum().values;
    let moved = [("N0".to_owned(), best[0] + 1e-4), ("P0_Z0".to_owned(), best[1] * 0.9995)].into();
    let report = fitted.view_at(&Sliders { moved, follow_valley: false }, &Cancel::default()).unwrap().report;
    let beta = report.figures.iter().find(|figure| figure.id == "beta").unwrap();
    let series = |name: &str| &beta.series.iter().find(|series| series.name == name).unwrap().points;
    assert_eq!(series("the points").len(), 17);
    for (exact, theory) in series("the points").iter().zip(series("N₀ and P₀/Z₀")) {
        assert_close(exact.y, theory.y, 0.01 * theory.y.abs());
    }
}

#[test]
fn with_the_order_chosen_by_the_data_twice_the_uncertainty_covers_the_true_b() {
    let mut random = fastrand::Rng::with_seed(11);
    // Carnahan–Starling–van der Waals fluids, whose virial series never end: Z = (1 + y + y² − y³)/(1 − y)³ − aρ
    // with y = bρ/4, so that B = b − a. They are like helium, nitrogen, and a gas near its critical temperature.
    for (b, a, fill, cell, expansions) in
        [(16e-6, 4e-6, 40_000.0, 1.2f64, 16), (50e-6, 55e-6, 12_000.0, 1.5, 10), (90e-6, 230e-6, 6000.0, 1.8, 7)]
    {
        let covers = |_: &usize| {
            let mut text = "# sigma_P_rel = 2e-5\n# order = auto\nT (K),P (Pa)\n".to_owned();
            for density in
                [fill, 0.87 * fill].iter().flat_map(|fill| (0..=expansions).map(move |j| fill / cell.powi(j)))
            {
                let y: f64 = b * density / 4.0;
                let z = (1.0 + y + y * y - y.powi(3)) / (1.0 - y).powi(3) - a * density;
                writeln!(text, "300,{}", density * GAS_CONSTANT * 300.0 * z * (1.0 + 2e-5 * normal(&mut random)))
                    .unwrap();
            }
            let (project, id) = project_of(&text, "burnett");
            let report = fit(&project, id).best_view().report;
            let found = report.estimate("B").unwrap();
            (found.value - (b - a)).abs() <= 2.0 * found.sigma.unwrap()
        };
        let covered = (0..200).filter(covers).count();
        println!("{covered} of 200");
        assert!(covered >= 180, "{covered} of 200 for b = {b}");
    }
}
