//! The Linear Model's amplitudes, and each point's θ and own a.

use super::model::PotentialModel;
use crate::engine::{Evaluation, Outputs, derived};
use crate::methods::critical::all_free;
use crate::methods::critical::linear_prediction::Prediction;
use crate::methods::critical::linear_values::Values;
use crate::methods::critical::potential_outputs::Row;
use crate::units::Unit;

impl PotentialModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>, rows: &[Row<'_>], predictions: &[Prediction<f64>]) -> Outputs {
        let k = derived("k", "k", "The amplitude of Δρ: k = [(b² − 1)/x₀]^β.");
        let k = at.derive(&k, &Unit::one(), |values| Values::of(values).model.k());
        let equation = at.varied(|values| Values::of(values).fluid(0.0).equation);
        let mut outputs = self.data.outputs(at, rows, vec![k], &equation, |table| {
            let amplitudes =
                rows.iter().zip(predictions).map(|(row, own)| row.measurement.observation.delta_mu / own.shape);
            table.plain("theta", predictions.iter().map(|own| own.theta)).plain("a", amplitudes)
        });
        outputs.values.extend(at.is_best.then(|| all_free::scatter_of_amplitudes(&self.data, &Values::of(at.values))));
        outputs
    }
}
