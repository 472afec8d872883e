//! The classical extrapolations to zero pressure, which give the start values.

use super::CELL_CONSTANT;
use super::isotherm::{Constants, Isotherm, Level, Run};
use crate::engine::Input;
use crate::error::{Result, bail};
use crate::fit::{Sample, fit_polynomial};

/// Points against pressure, and the polynomial that carries them to zero pressure.
pub struct Extrapolation {
    /// From the highest pressure down.
    pub samples: Vec<Sample>,
    /// How many samples, from the lowest pressure up, the polynomial is fitted to.
    pub used: usize,
    pub coefficients: Vec<f64>,
}

impl Extrapolation {
    /// A parabola through the lower half of the samples, or a line if they are few.
    fn through(samples: Vec<Sample>) -> Self {
        let used = samples.len().div_ceil(2).max(3).min(samples.len());
        let coefficients = fit_polynomial(&samples[samples.len() - used..], if used >= 5 { 2 } else { 1 });
        Self { samples, used, coefficients }
    }

    /// P_{j−1}/P_j, whose limit M gives N0 (Eqs. 13 and 14).
    pub fn of_ratios(run: &Run) -> Self {
        let ratio = |pair: &[Level]| {
            let (before, after) = (pair[0], pair[1]);
            let y = (before.pressure / after.pressure).powf(((after.expansion - before.expansion) as f64).recip());
            Sample {
                x: after.pressure,
                y,
                sigma: y * (before.sigma / before.pressure).hypot(after.sigma / after.pressure),
            }
        };
        Self::through(run.levels.windows(2).map(ratio).collect())
    }

    /// P_j N_1 ⋯ N_j, whose limit is P0/Z0 (Eq. 18). The N_j depend a little on that limit.
    pub fn of_products(run: &Run, cell_constant: f64) -> Self {
        let with_fill = |fill: f64| {
            let ideal = run.ideal_pressures(cell_constant, fill);
            let product = |at: &Level| fill / ideal[at.expansion];
            Self::through(
                run.levels
                    .iter()
                    .map(|at| Sample { x: at.pressure, y: at.pressure * product(at), sigma: at.sigma * product(at) })
                    .collect(),
            )
        };
        let first = with_fill(run.last().pressure * cell_constant.powi(run.last().expansion as i32));
        (0..3).fold(first, |earlier, _| with_fill(earlier.intercept()))
    }

    pub fn intercept(&self) -> f64 {
        self.coefficients[0]
    }
}

impl Isotherm {
    /// The constants from the data alone.
    pub fn classical_constants(&self) -> Result<Constants> {
        let run = self.main_run();
        let ratios = Extrapolation::of_ratios(run);
        let mut lowest: Vec<f64> = ratios.samples.iter().rev().take(ratios.used).map(|sample| sample.y).collect();
        lowest.sort_by(f64::total_cmp);
        let median = lowest[lowest.len() / 2];
        // One bad reading can throw the polynomial far off, but not the median.
        let is_sane = (0.5..2.0).contains(&(ratios.intercept().ln() / median.ln()));
        let cell = run.apparatus.cell_constant(if is_sane { ratios.intercept() } else { median }, self.temperature);
        if !CELL_CONSTANT.variable.bounds.contains(cell) {
            bail!(
                "the pressures of run {} do not fall as Burnett expansions do; rows must be in the order of expansion",
                run.label
            );
        }
        Ok(self.constants_for(cell))
    }

    /// The constants to start a fit from: the user's N0 if there is one, and the P0/Z0 that goes with it.
    pub fn start_constants(&self, input: &Input) -> Result<Constants> {
        input.start(&CELL_CONSTANT)?.map_or_else(|| self.classical_constants(), |cell| Ok(self.constants_for(cell)))
    }

    fn constants_for(&self, cell: f64) -> Constants {
        let products = Extrapolation::of_products(self.main_run(), cell);
        let lowest = self.main_run().last().pressure * cell.powi(self.main_run().last().expansion as i32);
        let is_sane = (0.3..3.0).contains(&(products.intercept() / lowest));
        Constants { cell, fill: if is_sane { products.intercept() } else { lowest } }
    }
}
