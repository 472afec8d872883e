//! Whether a gas's vibrations relax fast or slowly.
//!
//! Their loss peaks near ωτ = 1 and vanishes on both sides. But on the slow side the vibrations are frozen, and the speed of
//! sound is higher by up to some parts in a thousand. So the half-widths decide only where they show a loss.

use std::f64::consts::TAU;

use super::row::Row;
use crate::fit::{Sample, fit_polynomial};
use crate::physics::polynomial;

/// The rise in χ², over the variance, that dismisses a branch.
const DECISIVE: f64 = 16.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Branch {
    /// A start for τρ, and whether the half-widths ruled out the other side.
    Fitted {
        start: f64,
        is_shown: bool,
    },
    Frozen,
}

/// With the boundary layers' excess and a constant one taken out.
fn misfit(rows: &[&Row], product: f64) -> f64 {
    let sample = |row: &&Row| Sample {
        x: row.layers.total(),
        y: row.reading.width - row.classical_width() - row.relaxation(product).width,
        sigma: row.width_sigma(),
    };
    let samples: Vec<Sample> = rows.iter().map(sample).collect();
    let line = fit_polynomial(&samples, 1);
    samples.iter().map(|own| ((own.y - polynomial(&line, own.x)) / own.sigma).powi(2)).sum()
}

/// The best τρ within four decades of `middle`, and its misfit.
fn best_near(rows: &[&Row], middle: f64) -> [f64; 2] {
    let narrow = |[centre, _]: [f64; 2], (step, count): (f64, i32)| {
        let trials = (-count..=count).map(|place| centre * 10f64.powf(step * f64::from(place)));
        trials
            .map(|product| [product, misfit(rows, product)])
            .min_by(|a, b| a[1].total_cmp(&b[1]))
            .unwrap_or([centre, f64::NAN])
    };
    [(0.125, 32), (0.02, 6), (3e-3, 6), (5e-4, 6)].into_iter().fold([middle, f64::NAN], narrow)
}

impl Branch {
    /// `is_slow` is what is expected of this gas.
    pub fn of(rows: &[&Row], is_slow: bool) -> Self {
        let logarithms = rows.iter().map(|row| (row.reading.gas.density / (TAU * row.reading.frequency)).ln());
        let peak = (logarithms.sum::<f64>() / rows.len() as f64).exp();
        let [fast, slow] = [1e-4, 1e4].map(|side| best_near(rows, side * peak));
        let margin = DECISIVE * fast[1].min(slow[1]) / (rows.len() - 3) as f64;
        let is_shown = (fast[1] - slow[1]).abs() > margin || (fast[0] / slow[0]).ln().abs() < 1.0;
        let is_slow = if is_shown { slow[1] < fast[1] } else { is_slow };
        if is_slow && misfit(rows, 0.0) - slow[1] < margin {
            return Self::Frozen;
        }
        Self::Fitted { start: if is_slow { slow[0] } else { fast[0] }, is_shown }
    }
}
