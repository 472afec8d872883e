//! Each set of instructions that the processor has, against the plain equations. The methods' own tests do the same on real data.

use pulp::{Arch, Simd, WithSimd};

use super::pack::{Pack, SMALL};
use super::{burnett, linear_model, nbs};
use crate::fit::{Sample, fit_polynomial};
use crate::physics::burnett::{Apparatus, ideal_pressures};
use crate::physics::linear_model::LinearModel;
use crate::physics::nbs::Nbs;
use crate::physics::observation::{Observation, ReducedErrors};
use crate::physics::polynomial;
use crate::testing::assert_close;

const ERRORS: ReducedErrors = ReducedErrors { temperature: 5e-5, density: 3e-4, potential: 1e-4 };
const MODEL: LinearModel<f64> = LinearModel { beta: 0.355, delta: 4.3, b2: 1.4, x0: 0.37 };

/// The portable path, the best that the processor has, and AVX2 where that is not the best.
fn instruction_sets() -> Vec<Arch> {
    #[cfg(target_arch = "x86_64")]
    let between = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let between = None;
    [Arch::Scalar, Arch::new()].into_iter().chain(between).collect()
}

/// Holds what `scan` fills on each path to `plain`, where `None` is a cell that must be left undefined.
fn check(plain: &[Option<f64>], scan: impl Fn(Arch, &mut [f64])) {
    assert!(plain.iter().flatten().count() > plain.len() / 2);
    for instructions in instruction_sets() {
        let mut chi2 = vec![0.0; plain.len()];
        scan(instructions, &mut chi2);
        for (fast, plain) in chi2.into_iter().zip(plain) {
            plain.map_or_else(|| assert!(fast.is_nan()), |plain| assert_close(fast, plain, 1e-9 * plain));
        }
    }
}

fn misfit(samples: &[Sample], degree: usize) -> f64 {
    let best = fit_polynomial(samples, degree);
    samples.iter().map(|sample| ((sample.y - polynomial(&best, sample.x)) / sample.sigma).powi(2)).sum()
}

/// Simulated states from 5.19 K up, with Tc = 5.18 K. There are enough for several batches, and some lanes are left over.
fn observations(potential: impl Fn(f64, f64) -> f64) -> Vec<Observation> {
    let point = |step: f64| {
        let (temperature, delta_rho) = (5.19 + 5e-4 * step, (0.05 + 0.2 * step.sin().abs()).copysign(step.cos()));
        Observation { temperature, delta_rho, delta_mu: potential(temperature / 5.18 - 1.0, delta_rho), errors: ERRORS }
    };
    (0..301).map(f64::from).map(point).collect()
}

#[test]
fn the_elementary_functions_agree_with_the_standard_librarys() {
    struct Check;
    impl WithSimd for Check {
        type Output = ();

        fn with_simd<S: Simd>(self, simd: S) {
            for x in (-9000..9000).map(|step| f64::from(step) * 0.100_07) {
                let (of, small) = (|value| Pack::splat(simd, value), x * SMALL / 901.0);
                assert_close(of(x).exp2().lanes()[1] / x.exp2(), 1.0, 5e-14);
                assert_close(of(x.exp2()).log2().lanes()[1], x, 1e-15 * x.abs().max(1.0));
                assert_close(of(small).exp_of_small().lanes()[1], small.exp(), 5e-15);
            }
        }
    }
    instruction_sets().into_iter().for_each(|instructions| instructions.dispatch(Check));
}

#[test]
fn the_linear_model_is_followed_across_the_phase_boundary_and_the_limits_of_stability() {
    let points = observations(|t, rho| 6.0 * MODEL.potential_shape(MODEL.locate(t, rho).unwrap()));
    let cell = |b2, critical_temperature, amplitude| linear_model::Cell {
        model: LinearModel { b2, ..MODEL },
        critical_temperature,
        density_ratio: 1.0,
        amplitude,
    };
    let coarse = (0..60).map(f64::from).map(|step| cell(0.91 + 0.05 * step, 5.15 + 0.002 * step, None));
    let fine = (0..100).map(f64::from).map(|step| cell(1.4 + 3e-4 * step, 5.2 + 2e-5 * step, Some(6.1)));
    let cells: Vec<_> = coarse.chain(fine).collect();
    let plain = |&linear_model::Cell { model, critical_temperature, amplitude, .. }: &linear_model::Cell| {
        let terms =
            |point: &Observation| match model.locate(point.temperature / critical_temperature - 1.0, point.delta_rho) {
                None => [0.0, point.delta_mu / ERRORS.potential],
                Some(state) => {
                    let relative = model.damped_relative_variance(state, point.delta_rho, ERRORS)
                        / (1.0 - state.theta.powi(2)).powi(2);
                    [model.potential_shape(state), point.delta_mu]
                        .map(|term| term / ERRORS.potential.hypot(point.delta_mu * relative.sqrt()))
                }
            };
        let terms: Vec<[f64; 2]> = model.is_stable().then(|| points.iter().map(terms).collect())?;
        let sum =
            |term: &dyn Fn(f64, f64) -> f64| terms.iter().map(|&[shape, measured]| term(shape, measured)).sum::<f64>();
        let a = amplitude.unwrap_or(sum(&|shape, measured| shape * measured) / sum(&|shape, _| shape * shape));
        Some(sum(&|shape, measured| (measured - a * shape).powi(2)))
    };
    let plain: Vec<_> = cells.iter().map(plain).collect();
    assert!(plain[0].is_none() && plain[59].is_none());
    check(&plain, |instructions, chi2| {
        instructions.dispatch(linear_model::Scan { points: &points, cells: &cells, chi2 })
    });
}

#[test]
fn the_nbs_equation_is_followed_across_the_phase_boundary_and_through_a_nearly_exact_fit() {
    let truth = Nbs { beta: 0.355, delta: 4.3, x0: 0.37, e1: 2.7, e2: 0.29 };
    let points = observations(|t, rho| truth.potential(truth.locate(t, rho).unwrap()).value);
    let cell = |delta, critical_temperature| nbs::Cell {
        beta: truth.beta,
        delta,
        x0: truth.x0,
        critical_temperature,
        density_ratio: 1.0,
    };
    let across = (0..30).map(f64::from).map(|step| cell(4.3, 5.171 + 0.002 * step));
    let along = (0..100).map(f64::from).map(|step| cell(4.280_2 + 4e-4 * step, 5.18));
    let cells: Vec<_> = across.chain([cell(3.5, 5.18)]).chain(along).collect();
    let plain = |cell: &nbs::Cell| {
        let (equation, mut samples, mut penalty) = (Nbs { delta: cell.delta, ..truth }, Vec::new(), 0.0);
        for point in &points {
            match equation.locate(point.temperature / cell.critical_temperature - 1.0, point.delta_rho) {
                None => penalty += (point.delta_mu / ERRORS.potential).powi(2),
                Some(state) => {
                    let [y, sigma] = equation.measured_ordinate(state, point.delta_mu, ERRORS);
                    samples.push(Sample { x: state.y.powf(2.0 * truth.beta), y, sigma });
                }
            }
        }
        (equation.gamma() > 1.0 && fit_polynomial(&samples, 1)[0] > 0.0).then(|| penalty + misfit(&samples, 1))
    };
    let plain: Vec<_> = cells.iter().map(plain).collect();
    check(&plain, |instructions, chi2| instructions.dispatch(nbs::Scan { points: &points, cells: &cells, chi2 }));
}

#[test]
fn a_burnett_run_loses_its_best_series() {
    let pressures: Vec<f64> =
        (0..9).map(|step| 8e6 / 1.5f64.powi(step)).map(|ideal| ideal * (1.0 + 1e-8 * ideal)).collect();
    let apparatus = Apparatus { dilation: 2e-11, ..Apparatus::default() };
    let stages: Vec<_> = pressures.iter().map(|pressure| apparatus.stage(*pressure, 300.0)).collect();
    let observation = |(expansion, &pressure)| burnett::Observation { expansion, pressure, sigma: 30.0 };
    let runs = &[burnett::Expansions {
        stages: &stages,
        observations: pressures.iter().enumerate().map(observation).collect(),
    }];
    let cells: Vec<f64> = (1..20).flat_map(|step| [1.5 + 1e-3 * f64::from(step), 8e6, 0.0, 0.0]).collect();
    for kind in [burnett::Misfit::Pressure, burnett::Misfit::Ordinate { thermal_energy: 2494.0 }] {
        let sample = |(ideal, pressure): (f64, &f64)| {
            let sigma = if let burnett::Misfit::Pressure = kind { 30.0 / (ideal * ideal) } else { 1.0 / 2494.0 };
            Sample { x: ideal, y: (pressure - ideal) / (ideal * ideal), sigma }
        };
        let samples =
            |cell: &[f64]| ideal_pressures(&stages, cell[0], cell[1]).zip(&pressures).map(sample).collect::<Vec<_>>();
        let plain: Vec<_> = cells.chunks(4).map(|cell| Some(misfit(&samples(cell), 1))).collect();
        check(&plain, |instructions, chi2| {
            instructions.dispatch(burnett::Scan { runs, terms: 2, misfit: kind, cells: &cells, chi2 })
        });
    }
}
