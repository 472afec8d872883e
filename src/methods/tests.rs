//! How often the intervals cover the truth, in simulated experiments.

use rayon::prelude::*;

use super::METHODS;
use crate::engine::{AnalysisGraph, Context, Method, Methods};
use crate::physics::{GAS_CONSTANT, polynomial};
use crate::testing::{assert_close, fit, normal, project_of};

/// Checks that the statistical 68.3 % interval of each named result holds its truth in 64 to 73 % of 1000 seeded copies.
fn check_coverage(method: &str, truths: &[(&str, f64)], simulate: impl Fn(&mut fastrand::Rng) -> String + Sync) {
    let covered = |seed: u64| -> Vec<bool> {
        let (project, id) =
            project_of(&format!("# covariance = scaled\n{}", simulate(&mut fastrand::Rng::with_seed(seed))), method);
        let fitted = fit(&project, id);
        let covers = |(name, truth): &(&str, f64)| {
            let index = fitted.index_of(name).unwrap();
            (fitted.minimum().values[index] - truth).abs() <= fitted.statistical_sigma(index).unwrap()
        };
        truths.iter().map(covers).collect()
    };
    let copies: Vec<Vec<bool>> = (0..1000).into_par_iter().map(covered).collect();
    for (index, (name, _)) in truths.iter().enumerate() {
        let count = copies.iter().filter(|copy| copy[index]).count();
        println!("{method}, {name}: {count}");
        assert!((640..=730).contains(&count), "{name} was covered {count} times in 1000");
    }
}

#[test]
fn a_burnett_isotherms_intervals_cover_the_truth() {
    let (second, third, fills) = (-4.5e-6, 1.4e-9, [8e6, 7e6, 6e6]);
    let truths = [
        ("N0", 1.5),
        ("B", second),
        ("C", third),
        ("P0_Z0[1]", fills[0]),
        ("P0_Z0[2]", fills[1]),
        ("P0_Z0[3]", fills[2]),
    ];
    check_coverage("burnett", &truths, |random| {
        let mut text = "# order = 2\n# sigma_P_rel = 1e-5\n# sigma_P_abs = 5 Pa\nT (K),run,P (Pa)\n".to_owned();
        for ((run, fill), step) in (1..).zip(fills).flat_map(|run| (0..11).map(move |step| (run, step))) {
            let ideal = fill / 1.5f64.powi(step);
            let density = ideal / (GAS_CONSTANT * 300.0);
            let pressure = ideal * (1.0 + density * (second + density * third));
            text += &format!("300,{run},{}\n", pressure + (1e-5 * pressure).hypot(5.0) * normal(random));
        }
        text
    });
}

#[test]
fn a_linear_model_sets_intervals_cover_the_truth() {
    let (critical, beta, delta, x0, a) = (289.74, 0.35f64, 4.46, 0.186, 17.7);
    let b2 = (delta - 3.0) / ((delta - 1.0) * (1.0 - 2.0 * beta));
    check_coverage("linear-model", &[("Tc", critical), ("delta", delta), ("a", a)], |random| {
        let mut text = "# beta = 0.35\n# x0 = 0.186\n# sigma_T_reduced = 3e-6\n# sigma_rho_reduced = 2e-4\n# sigma_mu_reduced = 1e-5\nT (K),delta_rho,delta_mu\n".to_owned();
        for (delta_t, step) in
            [3e-4, 1e-3, 3e-3, 8e-3].into_iter().flat_map(|t| (-6..6).map(move |step| (t, f64::from(step) + 0.5)))
        {
            let theta = 0.13 * step;
            let r: f64 = delta_t / (1.0 - b2 * theta * theta);
            let (density, potential) =
                (((b2 - 1.0) / x0 * r).powf(beta) * theta, a * r.powf(beta * delta) * theta * (1.0 - theta * theta));
            let [t, rho, mu] = [3e-6, 2e-4, 1e-5].map(|sigma| sigma * normal(random));
            text += &format!("{},{},{}\n", critical * (1.0 + delta_t + t), density + rho, potential + mu);
        }
        text
    });
}

#[test]
fn a_coexistence_curves_intervals_cover_the_truth_when_two_phases_share_a_temperature() {
    check_coverage("coexistence", &[("Tc", 304.13), ("beta", 0.35)], |random| {
        let mut text =
            "# sigma_T = 10 mK\n# sigma_rho = 0.05 kg/m3\nT (K),rho_liquid (kg/m3),rho_vapor (kg/m3)\n".to_owned();
        for below in (0..20).map(|step| 1e-3 * 1.2f64.powi(step)) {
            let [liquid, vapour] =
                [2.0, -2.0].map(|side| 467.6 * (1.0 + 0.9 * below + side * below.powf(0.35)) + 0.05 * normal(random));
            text += &format!("{},{liquid},{vapour}\n", 304.13 * (1.0 - below) + 0.01 * normal(random));
        }
        text
    });
}

#[test]
fn a_cavitys_intervals_cover_the_truth_when_its_readings_share_a_reference() {
    let (first, second) = (-3.1e-5, 1.6e-8);
    check_coverage("microwave-expansion", &[("c1", first), ("c2", second)], |random| {
        // The wall conducts so well that the lines have no width to speak of.
        let mut text =
            "# resistivity = 1e-14\n# resistivity_slope = 0\nT (K),mode,f_doublet (MHz),f_singlet (MHz)\n".to_owned();
        for below in (-4..8).map(|step| 9.0 * f64::from(step)) {
            for (mode, cold) in [("TM11", 1472.5), ("TM12", 3282.9), ("TM13", 5000.3)] {
                let mean = cold / (1.0 + below * (first + below * second)).sqrt() * (1.0 + 2e-7 * normal(random));
                text += &format!("{},{mode},{},{}\n", 273.16 - below, mean - 0.1, mean + 0.2);
            }
        }
        text
    });
}

#[test]
fn intervals_cover_the_truth_when_an_isotherms_potentials_share_a_constant_of_integration() {
    // Table 34's xenon, by Eqs. 3.14 to 3.19.
    let (critical, beta, delta, x0, a) = (289.734, 0.355f64, 4.352f64, 0.183, 16.1);
    let (b2, alpha) = ((delta - 3.0) / ((delta - 1.0) * (1.0 - 2.0 * beta)), 2.0 - beta * (delta + 1.0));
    let k = ((b2 - 1.0) / x0).powf(beta);
    let free_energy = [
        -(delta - 3.0 - b2 * alpha * (delta - 1.0)) / (b2 * b2 * (1.0 - alpha) * (delta + 1.0)),
        (beta * (delta - 3.0) - b2 * alpha * (1.0 - 2.0 * beta)) / (b2 * (1.0 - alpha)),
        2.0 * beta - 1.0,
    ];
    check_coverage("linear-model", &[("Tc", critical), ("delta", delta), ("a", a)], |random| {
        let mut text = "# fluid = xenon\n# sigma_T_reduced = 1e-7\n# sigma_rho_reduced = 2e-4\n".to_owned();
        text += "T (K),rho (kg/m3),P (MPa),sigma_P (Pa)\n";
        for (t, step) in [1e-3, 2e-3, 4e-3, 1e-2].into_iter().flat_map(|t| (-10..10).map(move |step| (t, step))) {
            let theta = 0.07 * (f64::from(step) + 0.5);
            let r: f64 = t / (1.0 - b2 * theta * theta);
            let (rho, mu) = (k * r.powf(beta) * theta, a * r.powf(beta * delta) * theta * (1.0 - theta * theta));
            let singular = a * k / (2.0 * alpha) * r.powf(2.0 - alpha) * polynomial(&free_energy, theta * theta);
            let pressure = 5.84 * (1.0 + 6.0 * t + (1.0 + rho) * mu - singular) + 3e-5 * normal(random);
            text +=
                &format!("{},{},{pressure},30\n", critical * (1.0 + t), 1110.0 * (1.0 + rho + 2e-4 * normal(random)));
        }
        text
    });
}

#[test]
fn every_option_has_a_label_help_and_a_default_that_can_be_read() {
    for setting in METHODS.iter().flat_map(Method::all_settings) {
        let spec = setting.spec();
        assert!(!spec.label.is_empty() && !spec.label.contains('_') && spec.help.ends_with('.'), "{}", spec.name);
        setting.check(None, None).unwrap();
    }
}

#[test]
fn the_manuals_example_is_a_method_that_works() {
    assert!(include_str!("../../docs/architecture.md").contains(include_str!("example.rs")));
    // B = 40 − 12000/T, in cm³/mol.
    let text = "# quantum = false\n# covariance = unscaled\nT (K),B (cm3/mol)\n100,-80\n200,-20\n400,10\n600,20\n";
    let (mut project, id) = project_of(text, "lennard-jones");
    project.analyses[&id].method = super::example::METHOD.name.to_owned();
    static ONLY: [&Method; 1] = [&super::example::METHOD];
    let graph = AnalysisGraph { methods: Methods(&ONLY), ..project.graph() };
    let report = graph.fit(id, &Context::default()).unwrap().best_view().report;
    assert_close(report.estimate("T_Boyle").unwrap().value, 300.0, 1e-9);
    // The intercept of a straight line in x = 1/T has σ² Σx²/(n Σx² − (Σx)²).
    let sum = |power: i32| [100.0f64, 200.0, 400.0, 600.0].iter().map(|t| t.powi(-power)).sum::<f64>();
    let expected = 1e-7 * (sum(2) / (4.0 * sum(2) - sum(1).powi(2))).sqrt();
    assert_close(report.estimate("b").unwrap().sigma.unwrap(), expected, 1e-15);
}
