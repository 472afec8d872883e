use super::*;
use crate::physics::scaling::ScaledEquation;
use crate::testing::assert_close;

fn equation(g: f64) -> ScaledEquation<f64> {
    ScaledEquation::Crossover(Crossover { l0: 7.0, m0: 0.4, g })
}

#[test]
fn the_amplitudes_are_those_of_the_ising_class() {
    let own = equation(0.7).amplitudes();
    let ([above, below], [plus, _, minus]) = (own.compressibility, own.heat_capacity);
    assert_close(above * 7.0 / 0.4, 3.383_172, 2e-6);
    assert_close(own.coexistence / 0.4, 3.286_14, 1e-5);
    // The heat capacity goes as (A/α) |ΔT|^−α here, and as A |ΔT|^−α in the source.
    assert_close(plus / ALPHA / (7.0 * 0.4), 1.682_100, 2e-6);
    assert_close(plus / minus, 0.5237, 5e-5);
    assert_close(above / below, 4.944, 5e-4);
    assert_close(plus * above / own.coexistence.powi(2), 0.057_97, 5e-6);
    assert_close(above * own.isotherm * own.coexistence.powf(BETA_DELTA / BETA - 1.0), 1.707, 5e-4);
}

#[test]
fn the_first_corrections_have_their_sizes() {
    let (own, distance) = (equation(1.0), 1e-9f64);
    let (amplitudes, size) = (own.amplitudes(), distance.powf(CORRECTION));
    let compressibility = own.one_phase_potential(distance, 0.0).unwrap().by_density.recip();
    assert_close((compressibility * distance.powf(GAMMA) / amplitudes.compressibility[0] - 1.0) / size, 0.590, 1e-3);
    assert_close((own.boundary(-distance) / distance.powf(BETA) / amplitudes.coexistence - 1.0) / size, 0.529, 1e-3);
    let singular = own.thermal(distance, 0.0).heat_capacity + 2.0 * 7.0 * 0.4;
    assert_close((singular * ALPHA * distance.powf(ALPHA) / amplitudes.heat_capacity[0] - 1.0) / size, 0.44, 1e-2);
}

#[test]
fn far_from_the_critical_point_the_exponents_are_classical() {
    let [beta, gamma] = equation(1e-12).effective_exponents(1.0);
    assert_close(beta, 0.5, 5e-5);
    assert_close(gamma, 1.0, 5e-5);
    let [beta, gamma] = equation(1.0).effective_exponents(1e-12);
    assert_close(beta, BETA, 5e-5);
    assert_close(gamma, GAMMA, 5e-5);
}

#[test]
fn its_functions_are_derivatives_of_one_another() {
    for own in [equation(1.0), equation(0.01)] {
        for [delta_t, delta_rho] in [[0.01, 0.1], [0.0, -0.2], [1e-4, 1e-3], [-1e-3, 0.45], [-0.01, 0.05], [0.2, 0.6]] {
            let slope = |function: &dyn Fn(f64, f64) -> f64, [along, across]: [f64; 2]| {
                (function(delta_t + along, delta_rho + across) - function(delta_t - along, delta_rho - across))
                    / (2.0 * (along + across))
            };
            let check = |found: f64, expected: f64| assert_close(found, expected, 1e-5 * expected.abs() + 1e-11);
            let (thermal, by_t, by_rho) = (own.thermal(delta_t, delta_rho), [1e-7, 0.0], [0.0, 1e-5]);
            check(slope(&|t, rho| own.thermal(t, rho).free_energy, by_rho), own.potential(delta_t, delta_rho));
            check(-slope(&|t, rho| own.thermal(t, rho).free_energy, by_t), thermal.entropy);
            check(slope(&|t, rho| own.thermal(t, rho).entropy, by_t), thermal.heat_capacity);
            if let Some(local) = own.one_phase_potential(delta_t, delta_rho) {
                check(slope(&|t, rho| own.potential(t, rho), by_rho), local.by_density);
                check(slope(&|t, rho| own.potential(t, rho), by_t), local.by_temperature);
            }
        }
    }
}

#[test]
fn every_state_is_found_again() {
    for (t, step) in (-12..=8).flat_map(|t| (-20..=20).map(move |step| (f64::from(t), f64::from(step)))) {
        let theta = 0.999_999 * step / 20.0;
        let Variables { temperature, density, .. } = State { t, theta }.variables();
        let found = State::locate_plainly(temperature, density).unwrap();
        assert!((found.t - t).abs() < 1e-7 && (found.theta - theta).abs() < 1e-7, "{t} {theta}: {found:?}");
    }
}
