//! Helpers for the unit tests.

use num_dual::Dual64;
use proptest::test_runner::{Config, RngSeed};

use crate::data::{ImportOptions, import_bytes};
use crate::engine::{Analysis, AnalysisId, Context, Fitted};
use crate::fit::{
    Cancel, FastPaths, Grid, GridAxis, LinearSystem, NoFastPaths, Objective, Problem, Role, SurfaceKind, Variable,
};
use crate::project::Project;

pub use crate::uncertainty::normal;

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

/// Property tests that try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1966), failure_persistence: None, ..Config::default() }
}

/// A project with the data in `text`, and the first analysis that `method` makes of it.
pub fn project_of(text: &str, method: &str) -> (Project, AnalysisId) {
    let mut project = Project::default();
    let dataset = import_bytes("test.csv", text.as_bytes(), &ImportOptions::default()).dataset.unwrap();
    let draft = Analysis {
        method: method.to_owned(),
        inputs: vec![project.add_dataset(dataset).into()],
        ..Analysis::default()
    };
    let id = project.add_analyses(&draft, &Context::default()).unwrap()[0];
    (project, id)
}

pub fn fit(project: &Project, id: AnalysisId) -> Fitted {
    project.graph().fit(id, &Context::default()).unwrap()
}

/// Holds the exact Jacobian at the best fit to central differences.
#[track_caller]
pub fn check_derivatives(fitted: &Fitted) {
    let (objective, best) = (fitted.objective(), &fitted.minimum().values);
    for index in objective.indices(|variable| variable.role != crate::fit::Role::Derived) {
        let exact = objective.jacobian(best, &[index]);
        if fitted.parameters[index].is_hidden && exact.norm() == 0.0 {
            continue;
        }
        // A step that moves the residuals by a thousandth of their own size.
        let step = 1e-3 * fitted.minimum().chi2.sqrt() / exact.norm();
        let [below, above] = [best[index] - step, best[index] + step].map(|value| {
            let mut values = best.clone();
            values[index] = value;
            objective.tie(&mut values);
            objective.residuals(&values).unwrap()
        });
        let slope = (above - below) / ((best[index] + step) - (best[index] - step));
        assert!(
            (slope - &exact).norm() < 1e-5 * exact.norm(),
            "{} of {}",
            fitted.parameters[index].name,
            fitted.method.name
        );
    }
}

/// Holds a model's own linear system to its plain residuals, off the best fit and with one linear parameter held.
#[track_caller]
pub fn check_linear_system(fitted: &Fitted) {
    let (objective, mut values) = (fitted.objective(), fitted.minimum().values.clone());
    values[0] += 1e-3;
    let linear = &objective.free_linear()[1..];
    let (plain, mut fast) = (objective.linearize(&values, linear), LinearSystem::new(fitted.points(), linear.len()));
    assert!(objective.problem.own_fast_paths().linear_system(&values, linear, &mut fast));
    assert!((fast.residuals - &plain.residuals).norm() <= 1e-12 * plain.residuals.norm());
    for (fast, plain) in fast.slopes.column_iter().zip(plain.slopes.column_iter()) {
        assert!((fast - plain).norm() <= 1e-12 * plain.norm());
    }
}

/// A problem's residuals, with none of its fast paths.
struct Plain<'a>(&'a dyn Problem);

impl Problem for Plain<'_> {
    fn size(&self) -> usize {
        self.0.size()
    }

    fn evaluate(&self, values: &[f64], out: &mut [f64]) {
        self.0.evaluate(values, out);
    }

    fn differentiate(&self, values: &[Dual64], out: &mut [Dual64]) {
        self.0.differentiate(values, out);
    }

    fn tie(&self, index: usize, values: &[Dual64]) -> Dual64 {
        self.0.tie(index, values)
    }

    fn own_fast_paths(&self) -> &dyn FastPaths {
        &NoFastPaths
    }
}

/// The least χ² over the free linear parameters, from the plain residuals alone.
fn plain_chi2(objective: &Objective<'_>, values: &[f64]) -> Option<f64> {
    let (plain, linear) = (Plain(objective.problem), objective.free_linear());
    let mut search = Objective { problem: &plain, ..objective.with_role(&objective.free(), Role::Fixed) };
    let mut start = values.to_vec();
    objective.tie(&mut start);
    if !objective.problem.own_fast_paths().solve_directly(&mut start, &linear) {
        return search.with_role(&linear, Role::Free).solve_linear(&mut start);
    }
    // Parameters that are not quite linear need a search. The direct solution only tells it roughly where to start.
    for &index in &linear {
        start[index] *= 1.01;
        search.variables[index] = Variable { role: Role::Free, linear: false, ..search.variables[index] };
    }
    search.minimize(&start, 1000).map(|minimum| minimum.chi2)
}

/// Holds a model's direct solution to a search on its plain residuals, off the best fit and with each linear parameter held in turn.
#[track_caller]
pub fn check_direct_solution(fitted: &Fitted) {
    let whole = fitted.objective();
    for held in std::iter::once(None).chain(whole.free_linear().into_iter().map(Some)) {
        let (objective, mut values) = (whole.with_role(held.as_slice(), Role::Fixed), fitted.minimum().values.clone());
        values[0] *= 1.0 + 1e-5;
        for index in whole.free_linear() {
            values[index] *= 1.001;
        }
        assert!(whole.problem.own_fast_paths().solve_directly(&mut values.clone(), &objective.free_linear()));
        let plain = plain_chi2(&objective, &values).unwrap();
        assert_close(objective.solve_linear(&mut values).unwrap(), plain, 1e-9 * plain);
    }
}

type Range = (&'static str, f64, f64, usize);

/// Holds slices over `grids` to the plain equations, cell by cell.
pub fn check_kernel(text: &str, method: &str, grids: &[(Range, Range)]) {
    check_scan(text, method, grids, |chi2| 1e-9 * chi2);
}

/// The same for a fast path that approximates, to within a `tolerance` that depends on χ².
pub fn check_scan(text: &str, method: &str, grids: &[(Range, Range)], tolerance: fn(f64) -> f64) {
    let (project, id) = project_of(text, method);
    let fitted = fit(&project, id);
    let objective = fitted.objective();
    for &(x, y) in grids {
        let axis = |(name, low, high, count)| GridAxis { parameter: fitted.index_of(name).unwrap(), low, high, count };
        let grid = Grid { x: axis(x), y: axis(y), slope: 0.0, pivot: 0.0 };
        let surface =
            objective.surface(&fitted.minimum().values, &grid, SurfaceKind::Slice, &Cancel::default()).unwrap();
        let held = objective.with_role(&[grid.x.parameter, grid.y.parameter], Role::Fixed);
        assert!(surface.chi2.iter().filter(|chi2| chi2.is_finite()).count() > surface.chi2.len() / 2);
        for (cell, fast) in surface.chi2.into_iter().enumerate() {
            let mut values = fitted.minimum().values.clone();
            values[grid.x.parameter] = grid.x.at(cell / grid.y.count);
            values[grid.y.parameter] = grid.y.at(cell % grid.y.count);
            match plain_chi2(&held, &values) {
                Some(plain) => assert_close(fast, plain, tolerance(plain)),
                None => assert!(fast.is_nan(), "{values:?}"),
            }
        }
    }
}
