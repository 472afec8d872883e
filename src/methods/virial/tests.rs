use crate::fit::{Cancel, Grid, GridAxis, Role, SurfaceKind};
use crate::testing::{assert_close, check_derivatives, fit, project_of};

const XENON: &str = include_str!("../../../tests/data/hurly/xenon-sound.csv");

#[test]
fn derivatives_agree_with_finite_differences() {
    let polynomial = format!("# form = polynomial\n# D_degree = 0\n# cp_degree = 1\n{XENON}");
    let series = format!("# form = series\n# cp_degree = 1\n{XENON}");
    for text in [XENON, &polynomial, &series, include_str!("../../../tests/data/hurly/he47-xe53-sound.csv")] {
        let (project, id) = project_of(text, "virial-surface");
        check_derivatives(&fit(&project, id));
    }
}

#[test]
fn a_surface_over_linear_parameters_agrees_with_solving_each_cell() {
    let (project, id) = project_of(XENON, "sound-isotherms");
    let fitted = fit(&project, id);
    let (objective, best) = (fitted.objective(), &fitted.minimum().values);
    let axis = |parameter: usize| GridAxis {
        parameter,
        low: 0.999 * best[parameter],
        high: 1.002 * best[parameter],
        count: 4,
    };
    let grid = Grid { x: axis(0), y: axis(1), slope: 0.0, pivot: 0.0 };
    let surface = objective.surface(best, &grid, SurfaceKind::Slice, &Cancel::default()).unwrap();
    for (cell, fast) in surface.chi2.into_iter().enumerate() {
        let mut values = best.clone();
        (values[0], values[1]) = (grid.x.at(cell / 4), grid.y.at(cell % 4));
        assert_close(fast, objective.with_role(&[0, 1], Role::Fixed).solve_linear(&mut values).unwrap(), 1e-9 * fast);
    }
}
