use proptest::prelude::*;

use super::*;
use crate::testing::{assert_close, seeded};

fn both_forms(beta: f64, delta: f64, b2: f64) -> [ScaledEquation<f64>; 2] {
    let linear = ScaledEquation::Linear { model: LinearModel { beta, delta, b2, x0: 0.186 }, a: 17.7 };
    [linear, ScaledEquation::Nbs(linear.as_nbs())]
}

/// A central difference, extrapolated to no step.
fn slope(function: impl Fn(f64) -> f64, at: f64, step: f64) -> f64 {
    let across = |step: f64| (function(at + step) - function(at - step)) / (2.0 * step);
    (4.0 * across(step / 2.0) - across(step)) / 3.0
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_functions_are_derivatives_of_one_another(
        t in -0.03..0.03f64, rho in -0.6..0.6f64, beta in 0.33..0.36f64, delta in 4.2..4.45f64, b2 in 1.2..2.0f64,
    ) {
        for equation in both_forms(beta, delta, b2) {
            prop_assume!(t.abs() > 1e-4 && (rho.abs() - equation.boundary(t)).abs() > 0.01);
            let close = |a: f64, b: f64| assert_close(a, b, 1e-6 * b.abs() + 1e-9);
            let by_t = |function: &dyn Fn(f64) -> f64| slope(function, t, 1e-3 * t.abs());
            let by_rho = |function: &dyn Fn(f64) -> f64| slope(function, rho, 2e-4);
            let thermal = equation.thermal(t, rho);
            close(by_rho(&|rho| equation.thermal(t, rho).free_energy), equation.potential(t, rho));
            close(-by_t(&|t| equation.thermal(t, rho).free_energy), thermal.entropy);
            close(by_t(&|t| equation.thermal(t, rho).entropy), thermal.heat_capacity);
            if let Some(potential) = equation.one_phase_potential(t, rho) {
                close(by_rho(&|rho| equation.potential(t, rho)), potential.by_density);
                close(by_t(&|t| equation.potential(t, rho)), potential.by_temperature);
                // The Gibbs–Duhem relation.
                close(by_rho(&|rho| equation.pressure(t, rho)), (1.0 + rho) * potential.by_density);
                close(equation.density(t, potential.value), rho);
            }
        }
    }

    #[test]
    fn converting_there_and_back_keeps_the_equation(beta in 0.33..0.36f64, delta in 4.3..4.45f64, b2 in 1.5..2.4f64) {
        let (model, a) = both_forms(beta, delta, b2)[1].as_linear_model();
        assert_close(model.b2, b2, 1e-10);
        assert_close(a, 17.7, 1e-8);
    }
}

/// The source's tables give 0.0727 and 0.0220, which are too small by [1 − b²(1 − 2β)]⁶.
#[test]
fn the_one_phase_heat_capacity_at_the_boundary_is_the_free_energys_curvature() {
    for ([beta, delta, x0, a], expected, printed) in
        [([0.35, 4.46, 0.186, 17.682], 1.949, 0.0727), ([0.35556, 4.34, 0.3687, 6.413], 0.476, 0.0220)]
    {
        let b2 = restricted_b2(beta, delta);
        let equation = ScaledEquation::Linear { model: LinearModel { beta, delta, b2, x0 }, a };
        let amplitude = equation.amplitudes().heat_capacity[1];
        assert_close(amplitude, expected, 5e-4);
        assert_close(amplitude * (1.0 - b2 * (1.0 - 2.0 * beta)).powi(6), printed, 5e-5);

        // A one-sided difference, into the one-phase region.
        let (step, density) = (1e-4, equation.boundary(-1.0));
        let free = |steps: f64| equation.thermal(-1.0 + steps * step, density).free_energy;
        let curvature = (2.0 * free(0.0) - 5.0 * free(1.0) + 4.0 * free(2.0) - free(3.0)) / (step * step);
        assert_close(-curvature * equation.alpha(), amplitude, 1e-4);
    }
}

/// Eq. 2.32d: the heat capacity jumps by β x0^(α−1) h′(−x0), where the NBS equation has h′ = E1/x0.
#[test]
fn the_nbs_heat_capacity_jumps_as_it_should() {
    let equation = both_forms(0.35, 4.46, 1.4066)[1];
    let [_, one_phase, two_phase] = equation.amplitudes().heat_capacity;
    let jump = 0.35 * 0.186f64.powf(equation.alpha() - 2.0) * equation.as_nbs().e1;
    assert_close((two_phase - one_phase) / equation.alpha(), jump, 1e-9 * jump);
}
