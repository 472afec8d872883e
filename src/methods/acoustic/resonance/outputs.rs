//! One sweep's resonances, and its readings beside the curve.

use super::model::ResonanceModel;
use super::options::LINE;
use super::resonances::{Outcome, resonance_rows};
use super::sweep::Reading;
use crate::engine::{Evaluation, NamedValue, Outputs, Rows, derived};
use crate::units::Unit;

impl ResonanceModel {
    /// A signal as the file has it, and not as its square.
    pub(super) fn shown(&self, signal: [f64; 2]) -> [f64; 2] {
        match self.shape.parts() {
            1 if signal[0] < 0.0 => [0.0; 2],
            1 => signal.map(f64::sqrt),
            _ => signal,
        }
    }

    /// For each reading, whether either of its parts is suspect.
    pub(super) fn outliers(&self, at: &Evaluation<'_>) -> Vec<bool> {
        let parts = self.shape.parts();
        let is_fitted = self.sweep.all.iter().flat_map(|reading| std::iter::repeat_n(!reading.origin.masked, parts));
        at.outliers_among(is_fitted).chunks(parts).map(|flags| flags.contains(&true)).collect()
    }

    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (values, all) = (at.values, || self.sweep.all.iter());
        let larger = |reading: &Reading| {
            self.shape.deviations(values, reading).into_iter().max_by(|a, b| a.abs().total_cmp(&b.abs()))
        };
        let mut points = Rows::with_lines("points", "Points", all().map(|reading| reading.origin)).quantity(
            "frequency",
            &self.unit,
            all().map(|reading| reading.frequency),
        );
        let names = if self.shape.parts() == 1 { &["amplitude"][..] } else { &["re", "im"] };
        for (part, name) in names.iter().enumerate() {
            points = points.plain(name, all().map(|reading| self.shown(reading.signal)[part]));
        }
        for (part, name) in names.iter().enumerate() {
            let fitted = all().map(|reading| self.shown(self.shape.signal(values, reading.frequency))[part]);
            points = points.plain(&format!("{name}_calc"), fitted);
        }
        let points = points
            .plain("residual", all().map(|reading| Some(larger(reading)? / at.scatter)))
            .plain("outlier", self.outliers(at))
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
        let outcome = Outcome::of(0, self.shape, &at.varied(<[_]>::to_vec), at.scatter);
        let mut tables = resonance_rows(&self.labels, &[outcome], &self.unit, self.singlet);
        tables.push(points);
        Outputs { values: (0..self.shape.count).map(quality).collect(), tables, ..Outputs::default() }
    }
}
