//! One sweep's resonances, and its readings beside the curve.

use super::model::ResonanceModel;
use super::options::LINE;
use super::resonances::{Outcome, resonance_rows};
use super::sweep::Reading;
use crate::engine::{Evaluation, NamedValue, Outputs, Rows, derived};
use crate::units::Unit;

impl ResonanceModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (values, all) = (at.values, || self.sweep.all.iter());
        let flags = at.outliers_among(all().flat_map(|reading| [!reading.origin.masked; 2]));
        let outliers: Vec<bool> = flags.chunks(2).map(|pair| pair.contains(&true)).collect();
        let deviation =
            |reading: &Reading, part: usize| reading.signal[part] - self.shape.signal(values, reading.frequency)[part];
        let larger = |reading: &Reading| {
            [0, 1].map(|part| deviation(reading, part)).into_iter().max_by(|a, b| a.abs().total_cmp(&b.abs()))
        };
        let points = Rows::with_lines("points", "Points", all().map(|reading| reading.origin))
            .quantity("frequency", &self.unit, all().map(|reading| reading.frequency))
            .plain("re", all().map(|reading| reading.signal[0]))
            .plain("im", all().map(|reading| reading.signal[1]))
            .plain("re_calc", all().map(|reading| self.shape.signal(values, reading.frequency)[0]))
            .plain("im_calc", all().map(|reading| self.shape.signal(values, reading.frequency)[1]))
            .plain("residual", all().map(|reading| Some(larger(reading)? / at.scatter)))
            .plain("outlier", outliers.iter().copied())
            .plain("masked", all().map(|reading| reading.origin.masked));
        let quality = |line: usize| {
            let start = line * LINE.len();
            let own = at.derive(&derived("Q", "Q", "The quality factor, f/2g."), &Unit::one(), |values| {
                values[start] / (values[start + 1] * 2.0)
            });
            let [name, symbol] = [format!("Q[{}]", line + 1), format!("Q [{}]", line + 1)];
            if self.shape.count == 1 {
                own
            } else {
                NamedValue { name, symbol, alias: (line == 0).then(|| own.name.clone()), ..own }
            }
        };
        let outcome = Outcome::of(0, self.shape.count, &at.varied(<[_]>::to_vec), at.scatter);
        let mut tables = resonance_rows(&self.labels, &[outcome], &self.unit, self.singlet);
        tables.push(points);
        Outputs { values: (0..self.shape.count).map(quality).collect(), tables, ..Outputs::default() }
    }
}
