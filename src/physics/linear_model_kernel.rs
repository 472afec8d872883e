//! The Linear Model's χ² along a line of a surface, tuned for speed.
//!
//! It computes what [`super::linear_model`] does. The points lie in blocks that fill vector
//! registers, and each root in ln r is extrapolated from the cells before, so that one Newton
//! step almost always settles it. The three powers of r are carried on from the cell before by a short series.

use super::linear_model::{LinearModel, NEWTON_STEPS, ReducedErrors, ln_r_above_root};
use super::vector_math::{Kernel, LANES, Lanes, SMALL, dispatch, exp, exp_of_small, mul_add};

/// After a Newton step this small, the error left is about its square.
const SETTLED: f64 = 1e-7;

/// One measured state. The density is relative to the critical density that reduced the data.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub temperature: f64,
    pub delta_rho: f64,
    pub delta_mu: f64,
    pub errors: ReducedErrors,
}

/// The parameters in one cell of a surface.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub model: LinearModel<f64>,
    pub critical_temperature: f64,
    /// The critical density that reduced the data, over this cell's.
    pub density_ratio: f64,
    /// `None` to use the weighted mean of the a_i.
    pub amplitude: Option<f64>,
}

impl Observation {
    /// Δρ about a critical density that is 1/`ratio` of the one that reduced the data.
    pub fn recentred<D: super::Real>(&self, ratio: D) -> D {
        ratio * self.delta_rho + (ratio - 1.0)
    }
}

/// χ² in each of `cells`, which should be evenly spaced; NaN where the model is unstable.
pub fn scan(instructions: pulp::Arch, points: &[Observation], cells: &[Cell], chi2: &mut [f64]) {
    dispatch(instructions, Scan { points, cells, chi2 });
}

struct Scan<'a> {
    points: &'a [Observation],
    cells: &'a [Cell],
    chi2: &'a mut [f64],
}

impl Kernel for Scan<'_> {
    #[inline(always)]
    fn run<const FUSED: bool>(self) {
        let mut blocks = vec![Block::default(); self.points.len().div_ceil(LANES)];
        let mut loaded_for = None;
        let mut known_roots = 0;
        for (cell, chi2) in self.cells.iter().zip(self.chi2) {
            if !cell.model.is_stable() {
                (*chi2, known_roots) = (f64::NAN, 0);
                continue;
            }
            let geometry = Some([cell.model.beta, cell.model.x0, cell.density_ratio]);
            if loaded_for != geometry {
                for (block, points) in blocks.iter_mut().zip(self.points.chunks(LANES)) {
                    block.load(points, cell);
                }
                loaded_for = geometry;
            }
            let constants = Constants::of(cell);
            for block in &mut blocks {
                block.solve::<FUSED>(&constants, known_roots);
            }
            known_roots += 1;
            *chi2 = sum_of_squares::<FUSED>(&blocks, cell.amplitude);
        }
    }
}

/// What all points share in one cell.
struct Constants {
    beta: f64,
    delta: f64,
    b2: f64,
    inverse_tc: f64,
    inverse_k: f64,
    /// ln r on the coexistence curve, less (ln |Δρ|)/β.
    edge_offset: f64,
    /// Those of a block's `powers`.
    exponents: [f64; 3],
}

impl Constants {
    #[inline(always)]
    fn of(cell: &Cell) -> Self {
        let LinearModel { beta, delta, b2, x0 } = cell.model;
        let edge_offset = (x0 / (b2 - 1.0)).ln();
        let inverse_k = (beta * edge_offset).exp();
        Self {
            beta,
            delta,
            b2,
            inverse_tc: 1.0 / cell.critical_temperature,
            inverse_k,
            edge_offset,
            exponents: [-1.0, -2.0 * beta, beta * (delta - 1.0)],
        }
    }
}

/// `LANES` points, each folded onto Δρ > 0. Spare lanes repeat a point with no weight.
#[derive(Clone, Default)]
#[repr(align(64))]
struct Block {
    temperature: Lanes,
    density: Lanes,
    potential: Lanes,
    /// (ln |Δρ|)/β.
    ln_scale: Lanes,
    /// ΔT on the coexistence curve.
    edge: Lanes,
    sigma_temperature: Lanes,
    relative_sigma_density: Lanes,
    potential_variance: Lanes,
    /// 1 for a point, 0 for a spare lane.
    presence: Lanes,
    /// ln r in the last four cells, the latest first.
    roots: [Lanes; 4],
    /// 1/r, r^(−2β) and r^(β(δ − 1)) where they were last evaluated, and their logarithms.
    powers: [Lanes; 3],
    ln_powers: [Lanes; 3],
    /// Δμ/a in this cell.
    shape: Lanes,
    weight: Lanes,
}

impl Block {
    fn load(&mut self, points: &[Observation], cell: &Cell) {
        for lane in 0..LANES {
            let point = points[lane.min(points.len() - 1)];
            let delta_rho = point.recentred(cell.density_ratio);
            // Keeps the logarithm finite when ρc lands exactly on a point.
            let density = delta_rho.abs().max(1e-30);
            self.temperature[lane] = point.temperature;
            self.density[lane] = density;
            self.potential[lane] = point.delta_mu * delta_rho.signum();
            self.ln_scale[lane] = density.ln() / cell.model.beta;
            self.edge[lane] = cell.model.coexistence(density);
            self.sigma_temperature[lane] = point.errors.temperature;
            self.relative_sigma_density[lane] = point.errors.density / density;
            self.potential_variance[lane] = point.errors.potential.powi(2);
            self.presence[lane] = f64::from(lane < points.len());
        }
    }

    #[inline(always)]
    fn solve<const FUSED: bool>(&mut self, c: &Constants, known_roots: usize) {
        let mut ln_r = self.extrapolated_roots(known_roots);
        // Rounding builds up in powers that are carried on, so now and then they start afresh.
        let may_carry = !known_roots.is_multiple_of(32);
        let settled = known_roots > 0
            && (0..3).any(
                #[inline(always)]
                |round| self.refine::<FUSED>(c, &mut ln_r, may_carry && round == 0),
            );
        if !settled {
            ln_r = self.safe_roots(c);
            for _ in 0..NEWTON_STEPS {
                if self.refine::<FUSED>(c, &mut ln_r, false) {
                    break;
                }
            }
        }
        self.roots = [ln_r, self.roots[0], self.roots[1], self.roots[2]];
    }

    /// The polynomial through the known roots, one cell further on.
    #[inline(always)]
    fn extrapolated_roots(&self, known_roots: usize) -> Lanes {
        let weights = match known_roots {
            0 | 1 => [1.0, 0.0, 0.0, 0.0],
            2 => [2.0, -1.0, 0.0, 0.0],
            3 => [3.0, -3.0, 1.0, 0.0],
            _ => [4.0, -6.0, 4.0, -1.0],
        };
        let mut guess = [0.0; LANES];
        for (weight, roots) in weights.iter().zip(&self.roots) {
            for lane in 0..LANES {
                guess[lane] += weight * roots[lane];
            }
        }
        guess
    }

    #[cold]
    fn safe_roots(&self, c: &Constants) -> Lanes {
        let ln_b2 = c.b2.ln();
        std::array::from_fn(|lane| {
            let ln_m = c.beta * (self.ln_scale[lane] + c.edge_offset);
            ln_r_above_root(self.temperature[lane] * c.inverse_tc - 1.0, ln_m, c.beta, ln_b2)
        })
    }

    /// Moves `powers` to `ln_r`, which is first raised to the coexistence curve's if it lies below.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "one index over many arrays is the form that vectorises")]
    fn raise<const FUSED: bool>(&mut self, c: &Constants, ln_r: &mut Lanes, may_carry: bool) {
        let (mut changes, mut is_far) = ([[0.0; LANES]; 3], !may_carry);
        for lane in 0..LANES {
            let lowest = self.ln_scale[lane] + c.edge_offset;
            ln_r[lane] = if ln_r[lane] > lowest { ln_r[lane] } else { lowest };
            for power in 0..3 {
                let ln_power = c.exponents[power] * ln_r[lane];
                changes[power][lane] = ln_power - std::mem::replace(&mut self.ln_powers[power][lane], ln_power);
                is_far |= changes[power][lane].abs() > SMALL;
            }
        }
        if is_far {
            for (power, ln_power) in self.powers.as_flattened_mut().iter_mut().zip(self.ln_powers.as_flattened()) {
                *power = exp::<FUSED>(*ln_power);
            }
        } else {
            for (power, change) in self.powers.as_flattened_mut().iter_mut().zip(changes.as_flattened()) {
                *power *= exp_of_small::<FUSED>(*change);
            }
        }
    }

    /// Takes one Newton step and fills `shape` and `weight`. Returns whether all roots have settled.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "one index over many arrays is the form that vectorises")]
    fn refine<const FUSED: bool>(&mut self, c: &Constants, ln_r: &mut Lanes, may_carry: bool) -> bool {
        self.raise::<FUSED>(c, ln_r, may_carry);
        let fma = mul_add::<FUSED>;
        let bend = c.b2 * (2.0 * c.beta - 1.0);
        let mut unsettled = false;
        for lane in 0..LANES {
            // A point in the two-phase region is solved on the coexistence curve, then overruled.
            let delta_t = fma(self.temperature[lane], c.inverse_tc, -1.0);
            let two_phase = delta_t < self.edge[lane];
            let delta_t = if two_phase { self.edge[lane] } else { delta_t };

            let m = self.density[lane] * c.inverse_k;
            let (inverse_r, theta2, power) = (self.powers[0][lane], m * m * self.powers[1][lane], self.powers[2][lane]);
            let step = fma(-delta_t, inverse_r, fma(-c.b2, theta2, 1.0)) / fma(bend, theta2, 1.0);
            ln_r[lane] -= step;
            let is_small = step.abs() < SETTLED;
            unsettled |= !is_small;

            // The step is tiny by now, so the three exponentials follow it to first order.
            let inverse_r = fma(inverse_r, step, inverse_r);
            let theta2 = fma(theta2, 2.0 * c.beta * step, theta2);
            let power = fma(power, -c.beta * (c.delta - 1.0) * step, power);

            // Eq. 4.36 with both of w's denominators multiplied out, which leaves one division.
            let gap = 1.0 - theta2;
            let numerator = fma(c.delta - 1.0, gap, 2.0 * theta2);
            let denominator = fma(bend, theta2, 1.0) * gap;
            let from_temperature = self.sigma_temperature[lane] * c.beta * numerator * inverse_r;
            let from_density =
                self.relative_sigma_density[lane] * fma(c.delta, denominator, -numerator * fma(-c.b2, theta2, 1.0));
            let propagated = fma(from_temperature, from_temperature, from_density * from_density)
                * (self.potential[lane] * self.potential[lane]);
            let (scale, propagated) = if two_phase { (1.0, 0.0) } else { (denominator * denominator, propagated) };
            self.weight[lane] = self.presence[lane] * scale / fma(self.potential_variance[lane], scale, propagated);
            self.shape[lane] = if two_phase { 0.0 } else { m * power * gap };
        }
        !unsettled
    }
}

/// Σ weight (Δμ − a · shape)², in two passes so that nothing cancels.
#[inline(always)]
fn sum_of_squares<const FUSED: bool>(blocks: &[Block], amplitude: Option<f64>) -> f64 {
    let (mut overlap, mut norm) = ([0.0; LANES], [0.0; LANES]);
    for block in blocks {
        for lane in 0..LANES {
            let weighted = block.weight[lane] * block.shape[lane];
            overlap[lane] = mul_add::<FUSED>(weighted, block.potential[lane], overlap[lane]);
            norm[lane] = mul_add::<FUSED>(weighted, block.shape[lane], norm[lane]);
        }
    }
    let norm: f64 = norm.iter().sum();
    let a = amplitude.unwrap_or(if norm > 0.0 { overlap.iter().sum::<f64>() / norm } else { 0.0 });
    let mut sums = [0.0; LANES];
    for block in blocks {
        for (lane, sum) in sums.iter_mut().enumerate() {
            let deviation = mul_add::<FUSED>(-a, block.shape[lane], block.potential[lane]);
            *sum = mul_add::<FUSED>(block.weight[lane] * deviation, deviation, *sum);
        }
    }
    sums.iter().sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The analysis's tests hold the dispatched path to the plain equations; this holds the portable one to it.
    #[test]
    fn the_portable_path_agrees_with_the_dispatched_one() {
        let errors = ReducedErrors { temperature: 5e-5, density: 3e-4, potential: 1e-4 };
        let point = |i: f64| Observation {
            temperature: 5.1 + 0.01 * i,
            delta_rho: 0.3 * (i + 1.0).sin(),
            delta_mu: 0.01 * (i + 1.0).sin(),
            errors,
        };
        let points: Vec<Observation> = (0..21).map(f64::from).map(point).collect();
        let cell = |i: f64| Cell {
            model: LinearModel { beta: 0.355, delta: 4.3, b2: 0.9 + 0.015 * i, x0: 0.37 },
            critical_temperature: 5.0 + 0.002 * i,
            density_ratio: 1.0,
            amplitude: None,
        };
        let cells: Vec<Cell> = (0..200).map(f64::from).map(cell).collect();
        let [portable, dispatched] = [pulp::Arch::Scalar, pulp::Arch::new()].map(|instructions| {
            let mut chi2 = vec![0.0; cells.len()];
            scan(instructions, &points, &cells, &mut chi2);
            chi2
        });
        assert!(portable[0].is_nan() && portable[100] > 0.0 && portable[199].is_nan());
        for (a, b) in portable.into_iter().zip(dispatched) {
            assert!((a / b - 1.0).abs() < 1e-10 || (a.is_nan() && b.is_nan()), "{a} {b}");
        }
    }
}
