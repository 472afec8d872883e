//! The NBS equation's χ² along a line of a surface, with E1 and E2 solved for, tuned for speed.
//!
//! It computes what [`super::nbs`] does, in loops over plain arrays that fill vector registers.

use super::linear_model_kernel::Observation;
use super::vector_math::{Kernel, LANES, Lanes, dispatch, exp, ln, mul_add};

/// The parameters in one cell of a surface.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub beta: f64,
    pub delta: f64,
    pub x0: f64,
    pub critical_temperature: f64,
    /// The critical density that reduced the data, over this cell's.
    pub density_ratio: f64,
}

/// χ² in each of `cells`; NaN where γ ≤ 1 or the line's intercept is not positive.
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
        let (mut loaded_for, mut placed_for) = (None, None);
        for (cell, chi2) in self.cells.iter().zip(self.chi2) {
            let geometry = Some([cell.beta, cell.x0, cell.density_ratio]);
            if loaded_for != geometry {
                blocks.iter_mut().zip(self.points.chunks(LANES)).for_each(|(block, points)| block.load(points, cell));
                (loaded_for, placed_for) = (geometry, None);
            }
            let is_placed = placed_for.replace(cell.critical_temperature) == Some(cell.critical_temperature);
            let power = 2.0 * cell.beta / (cell.beta * (cell.delta - 1.0) - 1.0);
            for block in &mut blocks {
                if !is_placed {
                    block.place::<FUSED>(cell);
                }
                block.weigh::<FUSED>(cell.delta, power);
            }
            *chi2 = if power > 0.0 { line_misfit::<FUSED>(&blocks) } else { f64::NAN };
        }
    }
}

/// `LANES` points. Spare lanes repeat a point with no weight.
#[derive(Clone, Default)]
#[repr(align(64))]
struct Block {
    temperature: Lanes,
    ln_density: Lanes,
    ln_potential: Lanes,
    /// 1/(x0 |Δρ|^(1/β)).
    inverse_width: Lanes,
    sigma_temperature: Lanes,
    relative_sigma_density: Lanes,
    /// (σ_μ/Δμ)².
    potential_variance: Lanes,
    presence: Lanes,
    /// `presence` in one phase, and 0 in two.
    share: Lanes,
    /// (Δμ/σ_μ)² in two phases, and 0 in one.
    penalty: Lanes,
    /// ln (|Δμ|/y).
    ln_ratio: Lanes,
    /// (y − 1)/(βy).
    steepness: Lanes,
    /// The relative variance from T and μ.
    variance: Lanes,
    /// y^(2β), G and 1/σ_G².
    abscissa: Lanes,
    ordinate: Lanes,
    weight: Lanes,
}

impl Block {
    fn load(&mut self, points: &[Observation], cell: &Cell) {
        for lane in 0..LANES {
            let point = points[lane.min(points.len() - 1)];
            let density = point.recentred(cell.density_ratio).abs().max(1e-12);
            self.temperature[lane] = point.temperature;
            self.ln_density[lane] = density.ln();
            self.ln_potential[lane] = point.delta_mu.abs().ln();
            self.inverse_width[lane] = density.powf(-1.0 / cell.beta) / cell.x0;
            self.sigma_temperature[lane] = point.errors.temperature;
            self.relative_sigma_density[lane] = point.errors.density / density;
            self.potential_variance[lane] = (point.errors.potential / point.delta_mu).powi(2);
            self.presence[lane] = f64::from(lane < points.len());
        }
    }

    /// What depends on Tc but not on δ.
    #[inline(always)]
    fn place<const FUSED: bool>(&mut self, cell: &Cell) {
        let (inverse_tc, inverse_beta) = (1.0 / cell.critical_temperature, 1.0 / cell.beta);
        for lane in 0..LANES {
            let delta_t = (self.temperature[lane] - cell.critical_temperature) * inverse_tc;
            let y = mul_add::<FUSED>(delta_t, self.inverse_width[lane], 1.0);
            let is_one_phase = y > 0.0;
            self.share[lane] = if is_one_phase { self.presence[lane] } else { 0.0 };
            self.penalty[lane] = (self.presence[lane] - self.share[lane]) / self.potential_variance[lane];
            let y = if is_one_phase { y } else { 1.0 };
            let (ln_y, inverse_y) = (ln::<FUSED>(y), 1.0 / y);
            let from_temperature = self.sigma_temperature[lane] * self.inverse_width[lane] * inverse_y;
            self.ln_ratio[lane] = self.ln_potential[lane] - ln_y;
            self.steepness[lane] = (1.0 - inverse_y) * inverse_beta;
            self.variance[lane] = mul_add::<FUSED>(from_temperature, from_temperature, self.potential_variance[lane]);
            self.abscissa[lane] = exp::<FUSED>(2.0 * cell.beta * ln_y);
        }
    }

    #[inline(always)]
    fn weigh<const FUSED: bool>(&mut self, delta: f64, power: f64) {
        for lane in 0..LANES {
            let ln_ordinate = power * mul_add::<FUSED>(-delta, self.ln_density[lane], self.ln_ratio[lane]);
            let ordinate = if ln_ordinate.abs() < 300.0 { exp::<FUSED>(ln_ordinate) } else { f64::NAN };
            let from_density = self.relative_sigma_density[lane] * (delta - self.steepness[lane]);
            let relative = mul_add::<FUSED>(from_density, from_density, self.variance[lane]);
            self.ordinate[lane] = ordinate;
            self.weight[lane] = self.share[lane] / (ordinate * ordinate * power * power * relative);
        }
    }
}

/// χ² about the weighted straight line, in three passes so that nothing cancels.
#[inline(always)]
fn line_misfit<const FUSED: bool>(blocks: &[Block]) -> f64 {
    let fma = mul_add::<FUSED>;
    let [total, x, y] = sums(
        blocks,
        #[inline(always)]
        |block, lane| {
            let weight = block.weight[lane];
            [weight, weight * block.abscissa[lane], weight * block.ordinate[lane]]
        },
    );
    let (x, y) = (x / total, y / total);
    let [spread, overlap] = sums(
        blocks,
        #[inline(always)]
        |block, lane| {
            let (offset, weight) = (block.abscissa[lane] - x, block.weight[lane]);
            [weight * offset * offset, weight * offset * (block.ordinate[lane] - y)]
        },
    );
    let slope = overlap / spread;
    let [chi2] = sums(
        blocks,
        #[inline(always)]
        |block, lane| {
            let deviation = fma(-slope, block.abscissa[lane] - x, block.ordinate[lane] - y);
            [fma(block.weight[lane] * deviation, deviation, block.penalty[lane])]
        },
    );
    if y > slope * x { chi2 } else { f64::NAN }
}

#[inline(always)]
fn sums<const N: usize>(blocks: &[Block], terms: impl Fn(&Block, usize) -> [f64; N]) -> [f64; N] {
    let mut sums = [[0.0; LANES]; N];
    for block in blocks {
        for lane in 0..LANES {
            for (sum, term) in sums.iter_mut().zip(terms(block, lane)) {
                sum[lane] += term;
            }
        }
    }
    sums.map(|lanes| lanes.iter().sum())
}
