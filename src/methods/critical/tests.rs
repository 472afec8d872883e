use crate::engine::Treatment;
use crate::fit::{Cancel, Grid, GridAxis, SurfaceKind};
use crate::testing::{
    assert_close, check_derivatives, check_direct_solution, check_kernel, check_scan, fit, project_of,
};

const HELIUM: &str = include_str!("../../../tests/data/levelt-sengers/helium.csv");
const FITS: [(&str, &str); 6] = [
    (HELIUM, "crossover"),
    (HELIUM, "linear-model"),
    (HELIUM, "nbs"),
    (include_str!("../../../tests/data/simulated/carbon-dioxide-isotherms.csv"), "linear-model-pressure"),
    (include_str!("../../../tests/data/simulated/carbon-dioxide-coexistence.csv"), "coexistence"),
    (include_str!("../../../tests/data/simulated/oxygen-profiles.csv"), "density-profile"),
];

#[test]
fn the_linear_models_kernel_agrees_with_the_plain_equations() {
    // Fine and coarse grids, across the phase boundary and out of the stable range of b².
    check_kernel(
        HELIUM,
        "linear-model",
        &[
            (("Tc", 5.186, 5.191, 3), ("delta", 4.2, 4.5, 256)),
            (("delta", 4.2, 4.5, 300), ("Tc", 5.186, 5.21, 3)),
            (("delta", 4.2, 4.5, 2), ("Tc", 5.186, 5.191, 1000)),
            (("delta", 3.5, 7.9, 5), ("Tc", 5.0, 5.4, 97)),
            (("Tc", 5.18, 5.21, 4), ("b2", 0.9, 3.6, 61)),
            (("a", 5.0, 7.0, 3), ("beta", 0.25, 0.45, 40)),
            (("x0", 0.2, 0.6, 4), ("rho_c", 15_000.0, 20_000.0, 50)),
        ],
    );
}

#[test]
fn the_nbs_kernel_agrees_with_the_plain_equations() {
    // Across the phase boundary, and down to where γ < 1.
    check_kernel(
        HELIUM,
        "nbs",
        &[
            (("Tc", 5.186, 5.191, 3), ("delta", 3.5, 4.6, 12)),
            (("delta", 4.2, 4.5, 400), ("Tc", 5.186, 5.2, 3)),
            (("delta", 4.2, 4.5, 5), ("Tc", 5.17, 5.2, 97)),
            (("x0", 0.3, 0.45, 4), ("rho_c", 17_200.0, 17_400.0, 50)),
            (("delta", 4.2, 4.5, 3), ("beta", 0.34, 0.38, 40)),
        ],
    );
}

#[test]
fn the_nbs_kernel_agrees_with_the_plain_equations_where_one_point_outweighs_the_rest() {
    let carbon_dioxide = include_str!("../../../tests/data/levelt-sengers/carbon-dioxide.csv");
    // From γ just under 1, and then up to a Tc that leaves no point in one phase.
    check_kernel(carbon_dioxide, "nbs", &[(("Tc", 304.1, 304.17, 3), ("delta", 3.86, 4.44, 120))]);
    check_kernel(HELIUM, "nbs", &[(("delta", 4.2, 4.5, 2), ("Tc", 5.18, 5.8, 60))]);
}

#[test]
fn a_profile_keeps_a_cell_whose_minimum_lies_at_the_limit_of_stability() {
    let (project, id) = project_of(HELIUM, "linear-model");
    let fitted = fit(&project, id);
    let axis = |name, low, high| GridAxis { parameter: fitted.index_of(name).unwrap(), low, high, count: 2 };
    let grid = Grid { x: axis("beta", 0.36, 0.37), y: axis("x0", 0.42, 0.45), slope: 0.0, pivot: 0.0 };
    let surface = fitted.objective().surface(&fitted.minimum().values, &grid, SurfaceKind::Profile, &Cancel::default());

    let mut held = project.clone();
    for (name, value) in [("beta", "0.36"), ("x0", "0.45")] {
        held.analyses[&id].choose(&[name], Some(Treatment::Fixed), Some(value.to_owned()));
    }
    assert_close(surface.unwrap().chi2[1] / fit(&held, id).minimum().chi2, 1.0, 1e-5);
}

#[test]
fn a_density_profiles_scan_agrees_with_the_plain_equations() {
    let text = include_str!("../../../tests/data/simulated/oxygen-profiles.csv");
    check_kernel(text, "density-profile", &[(("delta", 3.7, 4.6, 9), ("Tc", 154.57, 154.59, 5))]);
}

#[test]
fn direct_solutions_agree_with_a_search_on_the_plain_residuals() {
    for (text, method) in FITS.into_iter().filter(|(_, method)| !["linear-model", "crossover"].contains(method)) {
        let (project, id) = project_of(text, method);
        check_direct_solution(&fit(&project, id));
    }
}

#[test]
fn derivatives_agree_with_finite_differences() {
    for (text, method) in FITS {
        let (project, id) = project_of(text, method);
        check_derivatives(&fit(&project, id));
    }
}

#[test]
fn a_point_in_the_two_phase_region_counts_its_distance_from_zero() {
    let (mut project, id) = project_of(HELIUM, "linear-model");
    // So high a Tc puts every point under the coexistence curve.
    for (name, value) in [("Tc", "5.6"), ("delta", "4.34"), ("a", "6.4")] {
        project.analyses[&id].choose(&[name], Some(Treatment::Fixed), Some(value.to_owned()));
    }
    let potentials = HELIUM.lines().filter_map(|line| line.rsplit(',').next()?.parse::<f64>().ok());
    let expected: f64 = potentials.map(|potential| (potential / 1.2e-4).powi(2)).sum();
    let fitted = fit(&project, id);
    assert_close(fitted.minimum().chi2, expected, 1e-12 * expected);
    assert_eq!(fitted.points(), 86);
}

/// Each of the 86 residuals may be off by 0.001, and so χ² by twice that times the sum of their sizes.
#[test]
fn the_crossover_models_scan_agrees_with_the_plain_equations() {
    let grids = [
        (("g", 0.2, 3.0, 2), ("Tc", 5.17, 5.21, 256)),
        (("Tc", 5.186, 5.19, 2), ("g", 0.01, 5.0, 200)),
        (("l0", 9.0, 11.0, 2), ("m0", 0.3, 0.45, 90)),
        (("m0", 0.35, 0.37, 2), ("rho_c", 16_000.0, 19_000.0, 120)),
    ];
    check_scan(HELIUM, "crossover", &grids, |chi2| 2e-3 * (86.0 * chi2).sqrt());
}
