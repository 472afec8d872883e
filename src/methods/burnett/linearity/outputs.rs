//! The reduced points, the other runs' fill constants, and B and C, with their errors.

use super::model::LinearityModel;
use crate::engine::{Evaluation, NamedValue, Outputs, Parameter};
use crate::methods::burnett::FILL_CONSTANT;
use crate::methods::burnett::reduction::Reduced;

impl LinearityModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>, points: &[Reduced]) -> Outputs {
        // The scatter about the line speaks only for the readings that are on it.
        let pressure = |point: &Reduced| {
            if point.is_fitted {
                at.reading(point.reading.pressure, point.dependence(self.pressure_per_deviation(point.density)))
            } else {
                at.unfitted_reading(point.reading.pressure, point.dependence(point.reading.sigma))
            }
        };
        let tables = vec![
            self.isotherm.points_rows(points, &at.varied(|values| self.states(values)), pressure, None),
            self.isotherm.virials_rows((2..4).map(|index| at.parameter(index)), [0.0; 2]),
        ];
        Outputs { values: self.tied_fill_constants(at), tables, ..Outputs::default() }
    }

    fn tied_fill_constants(&self, at: &Evaluation<'_>) -> Vec<NamedValue> {
        let isotherm = &self.isotherm;
        let estimate = |run: usize| {
            let Parameter { name, symbol, .. } = isotherm.fill_parameter(run, 0.0);
            let tied =
                at.derive(&FILL_CONSTANT, &isotherm.pressure_unit, |v| isotherm.tied_fill_constant(run, v[0], v[1]));
            NamedValue { name, symbol, ..tied }
        };
        (0..isotherm.runs.len()).filter(|run| *run != isotherm.main).map(estimate).collect()
    }
}
