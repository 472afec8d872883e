//! The rise in the speed of sound as the gas takes up impurities.

use crate::data::columns;
use crate::engine::SelectedRows;
use crate::error::Result;
use crate::methods::acoustic::columns::labels;
use std::collections::HashMap;

/// The rate of contamination of each run, in the order in which the runs come.
pub(super) struct Rates {
    rates: Vec<f64>,
    runs: usize,
}

impl Rates {
    pub fn new(rates: Vec<f64>) -> Self {
        Self { rates, runs: 0 }
    }

    /// Σ k Δt_j/P_j for each row, where Δt_j is the time since the run's reading before (Eq. 31).
    pub fn accumulate(&mut self, part: &SelectedRows, pressures: &[f64]) -> Result<Vec<f64>> {
        if self.rates.is_empty() {
            return Ok(vec![0.0; pressures.len()]);
        }
        // For each run: its k, its last time and its sum.
        let mut runs: HashMap<String, [f64; 3]> = HashMap::new();
        let mut sums = Vec::new();
        for (index, (run, time)) in
            labels(part, &columns::RUN).into_iter().zip(part.numbers(&columns::TIME)?).enumerate()
        {
            if !runs.contains_key(&run) {
                let rate = self.rates.get(if self.rates.len() == 1 { 0 } else { self.runs });
                runs.insert(
                    run.clone(),
                    [
                        *rate
                            .ok_or_else(|| part.fault(index, "contamination lists fewer values than there are runs"))?,
                        0.0,
                        0.0,
                    ],
                );
                self.runs += 1;
            }
            let [rate, last, sum] = runs.entry(run).or_default();
            if time < *last {
                return Err(part.fault(index, "the time goes back; a new filling needs a new value in the column run"));
            }
            if (time + pressures[index]).is_finite() {
                *sum += *rate * (time - std::mem::replace(last, time)) / pressures[index];
            }
            sums.push(*sum);
        }
        Ok(sums)
    }
}
