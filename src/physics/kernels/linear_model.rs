//! The Linear Model's χ². Each lane holds one point.
//!
//! Each root in ln r is extrapolated from the four cells before, so that one Newton step almost always settles it, and the
//! powers of r are carried on from the cell before by short series. The points are taken in batches that stay in the
//! processor's nearest cache for a whole line.

mod block;

use pulp::{Simd, WithSimd};

use self::block::{Block, Constants};
use super::pack::{Pack, SMALL};
use crate::physics::EXTRAPOLATION;
use crate::physics::linear_model::{LinearModel, NEWTON_STEPS};
use crate::physics::observation::Observation;

/// After a Newton step this small, the error left is about its square.
const SETTLED: f64 = 1e-7;
const BATCH: usize = 128;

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

/// Fills `chi2` for each of `cells`, which should be evenly spaced; with NaN where the model is unstable.
pub struct Scan<'a> {
    pub points: &'a [Observation],
    pub cells: &'a [Cell],
    pub chi2: &'a mut [f64],
}

impl WithSimd for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let constants: Vec<Constants> = self.cells.iter().map(Constants::of).collect();
        let mut parabolas = vec![Parabola::default(); self.cells.len()];
        for points in self.points.chunks(BATCH) {
            let mut batch = Batch { blocks: Vec::new(), solved: 0, next_creep: 0, zero: Pack::splat(simd, 0.0) };
            let mut loaded_for = None;
            for (index, (cell, parabola)) in self.cells.iter().zip(&mut parabolas).enumerate() {
                if !cell.model.is_stable() {
                    (parabola.least, batch.solved) = (f64::NAN, 0);
                    continue;
                }
                let geometry = [cell.model.beta, cell.model.x0, cell.density_ratio];
                if loaded_for.replace(geometry) != Some(geometry) {
                    batch.load(simd, points, cell);
                }
                batch.solve(&constants[index], &constants[index.saturating_sub(1)]);
                parabola.add(batch.weigh(&constants[index]));
            }
        }
        for ((cell, parabola), chi2) in self.cells.iter().zip(parabolas).zip(self.chi2) {
            *chi2 = cell.amplitude.map_or(parabola.least, |a| parabola.at(a / cell.model.k()));
        }
    }
}

/// χ² against a/k.
#[derive(Clone, Copy, Default)]
struct Parabola {
    least: f64,
    vertex: f64,
    curvature: f64,
}

impl Parabola {
    fn at(self, amplitude: f64) -> f64 {
        self.least + self.curvature * (amplitude - self.vertex).powi(2)
    }

    #[inline(always)]
    fn add(&mut self, other: Self) {
        let curvature = self.curvature + other.curvature;
        let (share, gap) = (other.curvature / curvature.max(f64::MIN_POSITIVE), other.vertex - self.vertex);
        let least = self.least + other.least + self.curvature * share * gap * gap;
        *self = Self { least, vertex: self.vertex + share * gap, curvature };
    }
}

struct Batch<S: Simd> {
    blocks: Vec<Block<S>>,
    /// How many cells in a row have been solved.
    solved: usize,
    /// The first of them in which the powers may be carried on again.
    next_creep: usize,
    zero: Pack<S>,
}

impl<S: Simd> Batch<S> {
    /// The roots so far are kept, since they still serve as guesses.
    #[inline(always)]
    fn load(&mut self, simd: S, points: &[Observation], cell: &Cell) {
        for (index, points) in points.chunks(Pack::<S>::LANES).enumerate() {
            let loaded = Block::load(simd, points, cell);
            match self.blocks.get_mut(index) {
                Some(block) => block.roots = std::mem::replace(block, loaded).roots,
                None => self.blocks.push(loaded),
            }
        }
        self.next_creep = self.solved + 1;
    }

    /// Brings every block to the extrapolated root, and returns the place in `roots` for this cell's.
    #[inline(always)]
    fn extrapolate(&mut self, c: &Constants, before: &Constants) -> usize {
        let (place, mut weights) = (self.solved % 4, [0.0; 4]);
        for (back, weight) in EXTRAPOLATION[self.solved.min(4)].iter().enumerate() {
            weights[(place + 3 - back) % 4] = *weight;
        }
        // Rounding builds up in powers that are carried on, so now and then they start afresh.
        let is_near = (c.edge_offset - before.edge_offset).abs() < SMALL / 3.0;
        if is_near && self.solved >= self.next_creep && !self.solved.is_multiple_of(32) {
            let mut squares = self.zero;
            for block in &mut self.blocks {
                squares = squares.max(block.creep_to(block.guess(weights), c, before));
            }
            if squares.largest() < SMALL * SMALL {
                return place;
            }
            self.next_creep = self.solved + 8;
        }
        for block in &mut self.blocks {
            block.jump_to(block.guess(weights), c);
        }
        place
    }

    #[inline(always)]
    fn solve(&mut self, c: &Constants, before: &Constants) {
        let (place, mut squares) = (self.extrapolate(c, before), self.zero);
        for block in &mut self.blocks {
            let step = block.step(c, place);
            squares = step.mul_add(step, squares);
        }
        let mut is_settled = squares.sum() < SETTLED * SETTLED;
        for round in 0..NEWTON_STEPS {
            if std::mem::replace(&mut is_settled, true) {
                break;
            }
            let starts_afresh = round == if self.solved == 0 { 0 } else { 3 };
            for block in &mut self.blocks {
                if !block.has_settled(SETTLED) {
                    block.jump_to(if starts_afresh { block.above_root(c) } else { block.roots[place] }, c);
                    block.step(c, place);
                    is_settled = false;
                }
            }
        }
        self.solved += 1;
    }

    /// Σ weight (Δμ − a · shape)², in two passes so that nothing cancels.
    #[inline(always)]
    fn weigh(&mut self, c: &Constants) -> Parabola {
        let [mut overlap, mut norm, mut squares] = [self.zero; 3];
        for block in &mut self.blocks {
            block.weigh(c);
            let weighted = block.weight * block.shape;
            (overlap, norm) = (weighted.mul_add(block.potential, overlap), weighted.mul_add(block.shape, norm));
        }
        let curvature = norm.sum();
        let vertex = overlap.sum() / curvature.max(f64::MIN_POSITIVE);
        for block in &self.blocks {
            let deviation = block.potential.less_product(block.shape, vertex);
            squares = (block.weight * deviation).mul_add(deviation, squares);
        }
        Parabola { least: squares.sum(), vertex, curvature }
    }
}
