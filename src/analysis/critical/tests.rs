use crate::analysis::Treatment;
use crate::fit::{Cancel, Grid, GridAxis, Role, SurfaceKind};
use crate::testing::{assert_close, check_derivatives, fit, project_of};

const HELIUM: &str = include_str!("../../../tests/data/levelt-sengers/helium.csv");

#[test]
fn the_linear_models_kernel_agrees_with_the_plain_equations() {
    // Fine and coarse grids, across the phase boundary and out of the stable range of b².
    check_kernel(
        "linear-model",
        &[
            (("Tc", 5.186, 5.191, 3), ("delta", 4.2, 4.5, 256)),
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
        "nbs",
        &[
            (("Tc", 5.186, 5.191, 3), ("delta", 3.5, 4.6, 12)),
            (("delta", 4.2, 4.5, 5), ("Tc", 5.17, 5.2, 97)),
            (("x0", 0.3, 0.45, 4), ("rho_c", 17_200.0, 17_400.0, 50)),
            (("delta", 4.2, 4.5, 3), ("beta", 0.34, 0.38, 40)),
        ],
    );
}

type Range = (&'static str, f64, f64, usize);

fn check_kernel(method: &str, grids: &[(Range, Range)]) {
    let (project, id) = project_of(HELIUM, method);
    let fitted = fit(&project, id);
    let objective = fitted.objective();
    for &(x, y) in grids {
        let axis = |(name, low, high, count)| GridAxis { parameter: fitted.index_of(name).unwrap(), low, high, count };
        let grid = Grid { x: axis(x), y: axis(y), slope: 0.0, pivot: 0.0 };
        let surface = objective.surface(&fitted.minimum.values, &grid, SurfaceKind::Slice, &Cancel::default()).unwrap();
        let held = objective.with_role(&[grid.x.parameter, grid.y.parameter], Role::Fixed);
        assert!(surface.chi2.iter().filter(|chi2| chi2.is_finite()).count() > surface.chi2.len() / 2);
        for (cell, fast) in surface.chi2.into_iter().enumerate() {
            let mut values = fitted.minimum.values.clone();
            values[grid.x.parameter] = grid.x.at(cell / grid.y.count);
            values[grid.y.parameter] = grid.y.at(cell % grid.y.count);
            match held.solve_linear(&mut values) {
                Some(plain) => assert_close(fast, plain, 1e-9 * plain),
                None => assert!(fast.is_nan(), "{values:?}"),
            }
        }
    }
}

#[test]
fn derivatives_agree_with_finite_differences() {
    for (text, method) in [
        (HELIUM, "linear-model"),
        (HELIUM, "nbs"),
        (include_str!("../../../tests/data/simulated/carbon-dioxide-isotherms.csv"), "linear-model-pressure"),
        (include_str!("../../../tests/data/simulated/carbon-dioxide-coexistence.csv"), "coexistence"),
        (include_str!("../../../tests/data/simulated/oxygen-profiles.csv"), "density-profile"),
    ] {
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
    assert_close(fitted.minimum.chi2, expected, 1e-12 * expected);
    assert_eq!(fitted.points(), 86);
}
