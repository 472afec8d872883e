//! The Burnett expansion with dead spaces and elastic cells.
//!
//! J. A. Sullivan, *P-v-T data for neon and helium*, dissertation, University of Michigan, 1966,
//! chapter III. Equation numbers are his.

use super::{GAS_CONSTANT, Real};

/// Gas outside the thermostat, in valves and lines.
#[derive(Clone, Debug, PartialEq)]
pub struct DeadSpace {
    /// Its volume before an expansion, as a fraction of both cells' volume.
    pub before: f64,
    /// The same after an expansion.
    pub after: f64,
    pub temperature: f64,
    /// The gas's second virial coefficient at that temperature.
    pub second_virial: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Apparatus {
    pub dead_spaces: Vec<DeadSpace>,
    /// L = ΔV/(V P) = `dilation` + `dilation_slope` · T (Eq. 83).
    pub dilation: f64,
    pub dilation_slope: f64,
}

/// L for a thick-walled cylinder whose radii are in the ratio k (Eq. 6):
/// L = [2 ((k² + 1)/(k² − 1) + μ) + (1 − 2μ)/(k² − 1)] / E.
pub fn lame_dilation(modulus: f64, poisson_ratio: f64, radius_ratio: f64) -> f64 {
    let k2 = radius_ratio * radius_ratio;
    (2.0 * ((k2 + 1.0) / (k2 - 1.0) + poisson_ratio) + (1.0 - 2.0 * poisson_ratio) / (k2 - 1.0)) / modulus
}

/// What the corrections need to know of one equilibrium state. None of it depends on the fit.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    /// 1 + L P.
    swelling: f64,
    /// The gas in the dead spaces before an expansion, as ρ R T · V_dead/V_total, a pressure.
    dead_before: f64,
    dead_after: f64,
}

impl Stage {
    /// The balance of [`ideal_pressures`] as a line: the next ideal pressure is this one's times gain/N0, plus the offset.
    pub fn step_to(self, next: Self) -> [f64; 2] {
        [self.swelling / next.swelling, (self.dead_before - next.dead_after) / next.swelling]
    }
}

impl Apparatus {
    pub fn stage(&self, pressure: f64, temperature: f64) -> Stage {
        let swelling = 1.0 + (self.dilation + self.dilation_slope * temperature) * pressure;
        let mut stage = Stage { swelling, dead_before: 0.0, dead_after: 0.0 };
        for space in &self.dead_spaces {
            let z = 1.0 + space.second_virial * pressure / (GAS_CONSTANT * space.temperature);
            let load = pressure * temperature / (z * space.temperature);
            stage.dead_before += space.before * load;
            stage.dead_after += space.after * load;
        }
        stage
    }

    /// N0 from M, the limit of P_{j−1}/P_j at zero pressure (Eq. 14):
    /// N0 = M / (1 + T Σ (V_after − M V_before) / (V_total T_dead)).
    pub fn cell_constant(&self, limit: f64, temperature: f64) -> f64 {
        let dead = |space: &DeadSpace| (space.after - limit * space.before) * temperature / space.temperature;
        limit / (1.0 + self.dead_spaces.iter().map(dead).sum::<f64>())
    }
}

/// The ideal pressure ρ_j R T = (P0/Z0) / (N_1 ⋯ N_j) of each stage of a run, so that Z_j is the
/// measured pressure over it (Eq. 17).
///
/// Eq. 15 gives N_j = N0 (1 + L P_j + V_after c_j/V) / (1 + L P_{j−1} + N0 V_before c_{j−1}/V), where
/// c_j = Z_j T / (Z_dead T_dead) holds the unknown Z_j. Multiplied out, it is a balance of moles
/// that is linear in ρ_j, so it is solved exactly where the source iterates:
///
/// ```text
/// ρ_j (1 + L P_j) + ρ_dead,j V_after/V = ρ_{j−1} (1 + L P_{j−1}) / N0 + ρ_dead,j−1 V_before/V
/// ```
pub fn ideal_pressures<D: Real>(stages: &[Stage], cell_constant: D, fill_constant: D) -> impl Iterator<Item = D> {
    let dilution = cell_constant.recip();
    let later = stages.windows(2).scan(fill_constant, move |ideal, pair| {
        let (before, after) = (pair[0], pair[1]);
        *ideal = (*ideal * dilution * before.swelling + (before.dead_before - after.dead_after)) / after.swelling;
        Some(*ideal)
    });
    std::iter::once(fill_constant).chain(later)
}

/// The largest relative errors of N0, of a dead-space correction and of the total volume.
#[derive(Clone, Copy)]
pub struct StepLimits {
    pub cell: f64,
    pub dead: f64,
    pub volume: f64,
}

/// The worst-case ΔN_j/N_j of each expansion (Eq. 105). The errors of dilation cancel between steps (Eq. 110).
pub fn step_errors(stages: &[Stage], cell_constant: f64, fill_constant: f64, limits: StepLimits) -> Vec<f64> {
    let ideal: Vec<f64> = ideal_pressures(stages, cell_constant, fill_constant).collect();
    let step = |j: usize| {
        // The dead spaces' shares of N_j's denominator and numerator.
        let share = |dead: f64, stage: Stage| dead / (stage.swelling + dead);
        let before = share(cell_constant * stages[j - 1].dead_before / ideal[j - 1], stages[j - 1]);
        let after = share(stages[j].dead_after / ideal[j], stages[j]);
        (1.0 - before) * limits.cell + (before + after) * limits.dead + (before - after).abs() * limits.volume
    };
    (1..stages.len()).map(step).collect()
}

/// The ρRT of gas sealed in the first cell and its dead space, after it goes from the state `from`, with
/// ρRT = `ideal`, to the state `to`, whose temperature is `warming` times as high. The moles are conserved.
pub fn sealed_ideal_pressure<D: Real>(cell_constant: D, ideal: D, from: Stage, to: Stage, warming: f64) -> D {
    ((ideal * from.swelling + cell_constant * from.dead_before) * warming - cell_constant * to.dead_before)
        / to.swelling
}

/// The first-order change in v(Z − 1) at expansion `j` for relative errors in N0 and in P0/Z0
/// (Eqs. 24 and 28): β = K v (2Z − 1), with K = (j ΔN0/N0 − e) / (1 + e).
pub fn first_order_beta(j: f64, volume: f64, z: f64, cell_error: f64, fill_error: f64) -> f64 {
    (j * cell_error - fill_error) / (1.0 + fill_error) * volume * (2.0 * z - 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_error_of_a_step_is_the_dissertations() {
        // His typical step of helium at 80 K, with the mean of his two errors of the dead spaces (Eqs. 113 to 116).
        let stages = [
            Stage { swelling: 1.000_332, dead_before: 0.423 / 252.6, dead_after: 0.0 },
            Stage { swelling: 1.000_253, dead_before: 0.0, dead_after: 0.321 / 252.6 / 1.193_908 },
        ];
        let limits = StepLimits { cell: 5e-5, dead: 0.025, volume: 0.024 };
        assert_close(step_errors(&stages, 1.194_875, 1.0, limits)[0], 1.5e-4, 0.05e-4);
    }

    #[test]
    fn the_balance_of_moles_equals_the_iterated_equation_15() {
        let (t, n0, fill) = (100.0, 1.1945, 3.54e7);
        let pressures = [6.95e7, 5.10e7, 3.84e7, 2.96e7];
        let dead_spaces = vec![
            DeadSpace { before: 0.004, after: 0.005, temperature: 295.0, second_virial: 11.8e-6 },
            DeadSpace { before: 0.001, after: 0.003, temperature: 200.0, second_virial: 12.2e-6 },
        ];
        let apparatus = Apparatus { dead_spaces, dilation: 1.8e-11, dilation_slope: 7.6e-15 };
        let l = 1.8e-11 + 7.6e-15 * t;
        let corrected = |z: f64, p: f64, volume: fn(&DeadSpace) -> f64| -> f64 {
            let z_dead = |s: &DeadSpace| 1.0 + s.second_virial * p / (GAS_CONSTANT * s.temperature);
            apparatus.dead_spaces.iter().map(|s| volume(s) * z * t / (z_dead(s) * s.temperature)).sum()
        };
        let mut z = pressures.map(|p| p / fill);
        for _ in 0..30 {
            let mut product = 1.0;
            for j in 1..pressures.len() {
                let (p, earlier) = (pressures[j], pressures[j - 1]);
                product *= n0 * (1.0 + l * p + corrected(z[j], p, |s| s.after))
                    / (1.0 + l * earlier + n0 * corrected(z[j - 1], earlier, |s| s.before));
                z[j] = p * product / fill;
            }
        }
        let stages = pressures.map(|p| apparatus.stage(p, t));
        for (j, ideal) in ideal_pressures(&stages, n0, fill).enumerate() {
            assert_close(pressures[j] / ideal, z[j], 1e-14);
        }
    }
}
