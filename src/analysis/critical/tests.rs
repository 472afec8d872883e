use crate::analysis::Treatment;
use crate::fit::{Cancel, Grid, GridAxis, Role, SurfaceKind};
use crate::testing::{assert_close, fit, project_of};

const HELIUM: &str = include_str!("../../../tests/data/levelt-sengers/helium.csv");

#[test]
fn the_kernel_agrees_with_the_plain_equations() {
    let (project, id) = project_of(HELIUM, "linear-model");
    let fitted = fit(&project, id);
    let objective = fitted.objective();
    // Fine and coarse grids, across the phase boundary and out of the stable range of b².
    for (x, y) in [
        (("Tc", 5.186, 5.191, 3), ("delta", 4.2, 4.5, 256)),
        (("delta", 3.5, 7.9, 5), ("Tc", 5.0, 5.4, 97)),
        (("Tc", 5.18, 5.21, 4), ("b2", 0.9, 3.6, 61)),
        (("a", 5.0, 7.0, 3), ("beta", 0.25, 0.45, 40)),
        (("x0", 0.2, 0.6, 4), ("rho_c", 15_000.0, 20_000.0, 50)),
    ] {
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
    let (project, id) = project_of(HELIUM, "linear-model");
    let fitted = fit(&project, id);
    let objective = fitted.objective();
    for index in objective.indices(|variable| variable.role != Role::Derived) {
        let step = 1e-7 * fitted.minimum.values[index];
        let [below, above] = [-step, step].map(|step| {
            let mut values = fitted.minimum.values.clone();
            values[index] += step;
            objective.tie(&mut values);
            objective.residuals(&values).unwrap()
        });
        let exact = objective.jacobian(&fitted.minimum.values, &[index]);
        assert!(((above - below) / (2.0 * step) - &exact).norm() < 1e-6 * exact.norm(), "parameter {index}");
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
