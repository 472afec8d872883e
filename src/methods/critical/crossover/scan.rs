//! χ² along a line of a surface.
//!
//! Each point's Δμ is smooth along the line, except where it meets the coexistence curve. So it is worked out at a few
//! Chebyshev nodes and interpolated. A stretch whose series does not die away is halved.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::physics::crossover::{Crossover, State};
use crate::physics::observation::Observation;

const DEGREE: usize = 8;
/// The error that a residual may have, in standard deviations.
const TOLERANCE: f64 = 1e-3;

/// cos(π j k/n), which is both T_j at node k and, for j = 1, the node itself.
static COSINES: LazyLock<[[f64; DEGREE + 1]; DEGREE + 1]> =
    LazyLock::new(|| std::array::from_fn(|j| std::array::from_fn(|k| (PI * (j * k) as f64 / DEGREE as f64).cos())));

#[derive(Clone, Copy)]
pub struct Cell {
    pub model: Crossover<f64>,
    pub temperature: f64,
    /// The ρc that reduced the data, over this cell's.
    pub density_ratio: f64,
}

impl Cell {
    /// Δμ/l₀.
    fn shape(self, point: &Observation) -> f64 {
        let [density, potential] = Crossover { l0: 1.0, ..self.model }.scales();
        let state = State::locate_plainly(
            (point.temperature / self.temperature - 1.0) / self.model.g,
            point.recentred(self.density_ratio) / density,
        );
        state.map_or(0.0, |state| potential * state.potential())
    }

    fn toward(self, other: Self, fraction: f64) -> Self {
        let blend = |from: f64, to: f64| from + fraction * (to - from);
        let model =
            Crossover { m0: blend(self.model.m0, other.model.m0), g: blend(self.model.g, other.model.g), ..self.model };
        // It is ρc that is evenly spaced, and not its inverse.
        let density_ratio = blend(self.density_ratio.recip(), other.density_ratio.recip()).recip();
        Self { model, temperature: blend(self.temperature, other.temperature), density_ratio }
    }
}

fn fill(point: &Observation, tolerance: f64, cells: &[Cell], shapes: &mut [f64]) {
    if cells.len() <= 2 * DEGREE {
        return cells.iter().zip(shapes).for_each(|(cell, shape)| *shape = cell.shape(point));
    }
    let at_nodes = COSINES[1].map(|node| cells[0].toward(cells[cells.len() - 1], (1.0 + node) / 2.0).shape(point));
    let halved_at_ends = |place: usize| if place.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    let series: [f64; DEGREE + 1] = std::array::from_fn(|j| {
        2.0 / DEGREE as f64
            * halved_at_ends(j)
            * (0..=DEGREE).map(|k| halved_at_ends(k) * at_nodes[k] * COSINES[j][k]).sum::<f64>()
    });
    if series[DEGREE].abs() + series[DEGREE - 1].abs() < tolerance {
        let step = 2.0 / (cells.len() - 1) as f64;
        for (place, shape) in shapes.iter_mut().enumerate() {
            let x = step * place as f64 - 1.0;
            let [first, second] =
                series.iter().rev().fold([0.0; 2], |[next, after], term| [2.0 * x * next - after + term, next]);
            *shape = first - x * second;
        }
    } else {
        let (first, second) = shapes.split_at_mut(cells.len() / 2);
        fill(point, tolerance, &cells[..first.len()], first);
        fill(point, tolerance, &cells[first.len()..], second);
    }
}

/// `cells` are evenly spaced. With `is_solved`, each has its own best l₀.
pub fn scan(points: &[Observation], sigmas: &[f64], cells: &[Cell], is_solved: bool, chi2: &mut [f64]) {
    let largest = cells.iter().map(|cell| cell.model.l0.abs()).fold(1.0, f64::max);
    let (mut shapes, mut sums, mut total) = (vec![0.0; cells.len()], vec![[0.0; 2]; cells.len()], 0.0);
    for (point, sigma) in points.iter().zip(sigmas) {
        fill(point, TOLERANCE * sigma / largest, cells, &mut shapes);
        let (weight, measured) = (sigma.recip(), point.delta_mu / sigma);
        for ([product, square], shape) in sums.iter_mut().zip(&shapes) {
            *product += weight * shape * measured;
            *square += (weight * shape).powi(2);
        }
        total += measured * measured;
    }
    for ((cell, [product, square]), chi2) in cells.iter().zip(sums).zip(chi2) {
        let l0 = if is_solved && square > 0.0 { product / square } else { cell.model.l0 };
        *chi2 = total - l0 * (2.0 * product - l0 * square);
    }
}
