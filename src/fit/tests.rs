use super::*;
use crate::physics::Real;
use crate::testing::assert_close;
use crate::uncertainty::normal;

/// y = p₀ + p₁ x + p₂ x, or y = p₀ exp(p₁ x), with unit errors.
struct Curve {
    points: Vec<[f64; 2]>,
    exponential: bool,
}

impl Equations for Curve {
    fn points(&self) -> usize {
        self.points.len()
    }

    fn residuals<D: Real>(&self, p: &[D], out: &mut [D]) {
        for (&[x, y], out) in self.points.iter().zip(out) {
            *out = if self.exponential { p[0] * (p[1] * x).exp() } else { p[0] + (p[1] + p[2]) * x } - y;
        }
    }
}

/// The first set of Anscombe, Am. Stat. 27, 17 (1973).
fn anscombe() -> Curve {
    let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
    let y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
    Curve { points: x.into_iter().zip(y).map(<[f64; 2]>::from).collect(), exponential: false }
}

fn two_free(curve: &Curve) -> Objective<'_> {
    let variable = |role| Variable { role, bounds: Bounds::ANY, linear: false };
    Objective { problem: curve, variables: [Role::Free, Role::Free, Role::Fixed].map(variable).to_vec() }
}

#[test]
fn a_line_has_its_textbook_values_and_errors() {
    let curve = anscombe();
    let objective = two_free(&curve);
    let minimum = objective.minimize(&[0.0; 3], 100).unwrap();
    assert_eq!(minimum.stop, Stop::Converged);
    assert_close(minimum.values[0], 3.0001, 5e-5);
    assert_close(minimum.values[1], 0.5001, 5e-5);
    let covariance = objective.covariance(&minimum.values, minimum.chi2 / 9.0).unwrap();
    assert_close(covariance.sigma(0), 1.1247, 5e-5);
    assert_close(covariance.sigma(1), 0.1179, 5e-5);
    // At the mean of x, the line's error is that of a mean.
    assert_close(covariance.propagate(|p| p[0] + p[1] * 9.0), (minimum.chi2 / 99.0).sqrt(), 1e-12);
    assert!(!find_outliers(&objective, &minimum.values).contains(&true));
}

#[test]
fn a_minimum_on_a_bound_is_found_and_named() {
    let curve = anscombe();
    let mut objective = two_free(&curve);
    objective.variables[1].bounds = Bounds::new(0.0, 0.25);
    let minimum = objective.minimize(&[0.0, 0.1, 0.0], 100).unwrap();
    assert_eq!((minimum.stop, minimum.at_bound, minimum.values[1]), (Stop::Converged, vec![1], 0.25));
    assert_close(minimum.values[0], 82.51 / 11.0 - 0.25 * 9.0, 1e-9);
}

#[test]
fn an_inseparable_pair_is_named() {
    let curve = anscombe();
    let objective = two_free(&curve).with_role(&[2], Role::Free);
    assert_eq!(objective.covariance(&[3.0, 0.2, 0.3], 1.0).unwrap_err(), Degeneracy::Inseparable(1, 2));
}

#[test]
fn noiseless_data_converge_at_any_scale_unless_cut_short() {
    let points = (0..12).map(|i| f64::from(i) * 1e17).map(|x| [x, 2e8 * (-3e-18 * x).exp()]).collect();
    let curve = Curve { points, exponential: true };
    let minimum = two_free(&curve).minimize(&[1e7, -1e-17, 0.0], 100).unwrap();
    assert_eq!(minimum.stop, Stop::Converged);
    assert_close(minimum.values[1], -3e-18, 1e-30);
    assert_eq!(two_free(&curve).minimize(&[1e7, -1e-17, 0.0], 1).unwrap().stop, Stop::IterationLimit);
}

#[test]
fn two_gross_errors_do_not_hide_each_other() {
    let mut points: Vec<[f64; 2]> = (0..30).map(f64::from).map(|x| [x, 2.0 * x + (x * 2.4).sin()]).collect();
    points[28][1] += 40.0;
    points[29][1] += 40.0;
    let curve = Curve { points, exponential: false };
    let objective = two_free(&curve);
    let flags = find_outliers(&objective, &objective.minimize(&[0.0; 3], 100).unwrap().values);
    assert_eq!((0..30).filter(|&i| flags[i]).collect::<Vec<_>>(), [28, 29]);
}

#[test]
fn a_profile_refits_what_a_slice_holds() {
    let curve = anscombe();
    let objective = two_free(&curve);
    let axis = |parameter| GridAxis { parameter, low: 0.0, high: 0.4, count: 3 };
    let grid = Grid { x: axis(1), y: axis(2), slope: 0.0, pivot: 0.0 };
    let surface = |kind| objective.surface(&[3.0, 0.0, 0.0], &grid, kind, &Cancel::default()).unwrap();
    let (slice, profile) = (surface(SurfaceKind::Slice), surface(SurfaceKind::Profile));
    assert_eq!((slice.dof, profile.dof), (11, 10));
    let about = |level: f64| curve.points.iter().map(|[_, y]| (y - level).powi(2)).sum::<f64>();
    assert_close(slice.chi2[0], about(3.0), 1e-9);
    assert_close(profile.chi2[0], about(82.51 / 11.0), 1e-9);

    let cancel = Cancel::default();
    cancel.request();
    assert!(objective.surface(&[3.0, 0.0, 0.0], &grid, SurfaceKind::Slice, &cancel).is_none());
}

#[test]
fn a_linear_models_profile_interval_is_its_standard_error() {
    let curve = anscombe();
    let objective = two_free(&curve);
    let minimum = objective.minimize(&[0.0; 3], 100).unwrap();
    let [below, above] = objective.profile_interval(&minimum, 1, minimum.chi2 / 9.0, 0.01, &Cancel::default());
    assert_close(below.limits[0].unwrap(), 0.5001 - 0.1179, 1e-4);
    assert_close(above.limits[1].unwrap(), 0.5001 + 2.0 * 0.1179, 1e-4);
}

#[test]
fn an_interval_is_lopsided_where_the_model_bends_and_one_sided_at_a_bound() {
    // Two readings of e^p, 2 and 4, each ± 1: χ² rises by 2 (e^p − 3)².
    let curve = Curve { points: vec![[1.0, 2.0], [1.0, 4.0]], exponential: true };
    let mut objective = two_free(&curve).with_role(&[0], Role::Fixed);
    let interval = |objective: &Objective<'_>| {
        objective.profile_interval(&objective.minimize(&[1.0, 2.0, 0.0], 100).unwrap(), 1, 1.0, 0.2, &Cancel::default())
    };
    let [below, above] = interval(&objective);
    assert_close(below.limits[1].unwrap(), (3.0 - 2f64.sqrt()).ln(), 1e-4);
    assert_close(above.limits[1].unwrap(), (3.0 + 2f64.sqrt()).ln(), 1e-4);

    objective.variables[1].bounds = Bounds::new(3.5f64.ln(), 9.0);
    let [below, above] = interval(&objective);
    assert_eq!(below.limits, [None; 2]);
    assert_close(above.limits[0].unwrap(), (3.0 + 0.75f64.sqrt()).ln(), 1e-4);
}

#[test]
fn resampling_gives_the_textbook_error_whatever_the_threads_and_can_be_cancelled() {
    let curve = anscombe();
    let objective = two_free(&curve);
    let minimum = objective.minimize(&[0.0; 3], 100).unwrap();
    for noise in [Noise::Normal((minimum.chi2 / 9.0).sqrt()), Noise::Residuals] {
        let (plan, progress) = (Resampling { noise, copies: 4000, seed: 7 }, Progress::default());
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| objective.resample(&minimum.values, plan, &progress, &Cancel::default()).unwrap())
        });
        assert!(one == three && progress.done() == 8000);
        // 4000 copies know a standard deviation to 1.1 %.
        assert_close(
            (one.iter().map(|values| (values[1] - 0.5001).powi(2)).sum::<f64>() / 4000.0).sqrt(),
            0.1179,
            0.004,
        );

        let cancel = Cancel::default();
        cancel.request();
        assert!(objective.resample(&minimum.values, plan, &progress, &cancel).is_none());
    }
}

#[test]
fn clean_data_are_seldom_flagged_and_seldom_found_to_trend() {
    let mut random = fastrand::Rng::with_seed(1983);
    let mut alarms = [0; 2];
    for count in (0..2000).map(|copy| 6 + copy % 40) {
        let curve =
            Curve { points: (0..count).map(|x| [f64::from(x), normal(&mut random)]).collect(), exponential: false };
        let objective = two_free(&curve);
        let values = objective.minimize(&[0.0; 3], 100).unwrap().values;
        alarms[0] += usize::from(find_outliers(&objective, &values).contains(&true));
        alarms[1] += usize::from(serial_correlation(objective.residuals(&values).unwrap().as_slice(), 1).is_some());
    }
    assert!(alarms.iter().all(|alarms| *alarms <= 20), "{alarms:?}");
}

#[test]
fn a_sketch_is_the_surface_to_first_order() {
    let curve = Curve { points: anscombe().points, exponential: true };
    let objective = two_free(&curve);
    let best = objective.minimize(&[3.0, 0.1, 0.0], 100).unwrap();
    let axis = |parameter: usize, reach: f64| GridAxis {
        parameter,
        low: best.values[parameter],
        high: best.values[parameter] + reach,
        count: 2,
    };
    let (grid, cancel) = (Grid { x: axis(0, 0.01), y: axis(1, 1e-4), slope: 0.0, pivot: 0.0 }, Cancel::default());
    let sketch = objective.sketch(&best.values, &grid, SurfaceKind::Slice, &cancel).unwrap();
    // The derivatives of p₀ exp(p₁ x), by hand.
    let moved =
        |[x, y]: &[f64; 2]| ((best.values[1] * x).exp() * (best.values[0] * (1.0 + 1e-4 * x) + 0.01) - y).powi(2);
    assert_close(sketch.chi2[0], best.chi2, 1e-9);
    assert_close(sketch.chi2[3], curve.points.iter().map(moved).sum(), 1e-9);
}
