//! How well the modes agree on u: each mode's lasting offset, and the scatter that is left.

use std::collections::BTreeMap;

use super::model::SpeedsModel;
use super::row::Row;
use crate::engine::input::statistics::mean;
use crate::physics::cylinder::Mode;

/// All are relative to u.
pub struct Agreement {
    /// Their mean is zero.
    pub offsets: BTreeMap<Mode, f64>,
    /// For each row, its departure from its state. It is NaN for one that is masked.
    pub departures: Vec<f64>,
    /// The standard deviation of one reading. `None` if none is to spare.
    pub scatter: Option<f64>,
}

impl Agreement {
    /// ln u = state + mode + noise, solved by taking the two means in turn.
    pub fn of(model: &SpeedsModel, values: &[f64]) -> Self {
        // Over the expected u, so that a drift of T or P within a state does not count.
        let logarithm = |row: &Row| (model.speed(values, row) / row.reading.gas.properties.sound_speed).ln();
        let logarithms: Vec<f64> = model.rows.iter().map(logarithm).collect();
        let mut of_modes: BTreeMap<Mode, Vec<usize>> = BTreeMap::new();
        for &index in model.states.iter().flatten() {
            of_modes.entry(model.rows[index].mode).or_default().push(index);
        }
        let mean_of = |rows: &[usize], quantity: &dyn Fn(usize) -> f64| {
            rows.iter().map(|index| quantity(*index)).sum::<f64>() / rows.len() as f64
        };
        let mut offsets: BTreeMap<Mode, f64> = of_modes.keys().map(|mode| (*mode, 0.0)).collect();
        let mut departures = vec![f64::NAN; logarithms.len()];
        for _ in 0..30 {
            let centre = mean(&Vec::from_iter(offsets.values().copied())).unwrap_or(0.0);
            for state in &model.states {
                let level = mean_of(state, &|index| logarithms[index] - offsets[&model.rows[index].mode] + centre);
                state.iter().for_each(|&index| departures[index] = logarithms[index] - level);
            }
            offsets = of_modes.iter().map(|(mode, rows)| (*mode, mean_of(rows, &|index| departures[index]))).collect();
        }
        let left = || model.states.iter().flatten().map(|&index| departures[index] - offsets[&model.rows[index].mode]);
        let spare = (left().count() + 1).saturating_sub(model.states.len() + offsets.len());
        let scatter = (spare > 0).then(|| (left().map(|own| own * own).sum::<f64>() / spare as f64).sqrt());
        Self { offsets, departures, scatter }
    }

    /// The standard uncertainty of the mean of the modes, which every state shares.
    pub fn common_error(&self) -> f64 {
        let count = self.offsets.len() as f64;
        (self.offsets.values().map(|own| own * own).sum::<f64>() / (count * (count - 1.0)).max(1.0)).sqrt()
    }
}
