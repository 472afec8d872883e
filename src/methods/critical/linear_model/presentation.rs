//! The Linear Model's figures, and its errors with all six parameters free.

use super::model::PotentialModel;
use crate::engine::{Evaluation, Outputs, Presentation};
use crate::methods::critical::linear_prediction::Prediction;
use crate::methods::critical::linear_values::Values;
use crate::methods::critical::potential_outputs::Row;
use crate::methods::critical::{all_free, power_laws};
use crate::report::{Axis, Figure};

impl PotentialModel {
    pub(super) fn present(
        &self,
        at: &Evaluation<'_>,
        rows: &[Row<'_>],
        predictions: &[Prediction<f64>],
        outputs: &Outputs,
    ) -> Presentation {
        let (data, fluid) = (&self.data, Values::of(at.values).fluid(self.data.pressure()));
        // A two-phase point lies beyond the end of the θ axis, and is drawn at that end.
        let points = rows
            .iter()
            .zip(predictions)
            .map(|(row, own)| row.point(own.theta.unwrap_or(row.delta_rho.signum()), row.residual));
        let figure = Figure::deviations(
            "amplitude",
            "Deviations of a(θ)",
            Axis::plain("θ").including([-1.0, 1.0]),
            "(aᵢ − a)/σ",
        );
        let mut presentation = data.present(&fluid, rows, figure.with(data.isotherms.markers(points)));
        if at.is_best {
            all_free::present(data, &self.parameters, at, power_laws::table(outputs), &mut presentation);
        }
        data.present_laboratory(&mut presentation, &fluid.equation, rows, at);
        presentation
    }
}
