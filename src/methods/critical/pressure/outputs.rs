//! The points beside the equation, and its amplitudes.

use super::model::{PressureModel, fluid, pressure_at};
use crate::engine::{Evaluation, Outputs, Rows};
use crate::methods::critical::power_laws;
use crate::methods::critical::states::State;

impl PressureModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (raw, values, own, states) = (&self.raw, at.values, fluid(at.values), || self.raw.states.iter());
        let (outliers, unit) = (at.outliers_among(states().map(|state| !state.origin.masked)), &raw.pressure.unit);
        let reduced = |state: &State| own.reduce(state.temperature, state.density);
        let points = Rows::with_lines("points", "Points", states().map(|state| state.origin))
            .quantity("T", &raw.isotherms.unit, states().map(|state| state.temperature))
            .quantity("rho", &raw.density.unit, states().map(|state| state.density))
            .quantity("P", unit, states().map(|state| state.pressure))
            .quantity("P_calc", unit, states().map(|state| pressure_at(values, state)))
            .plain("residual", self.readings.iter().map(|reading| reading.residual(values)))
            .plain("outlier", outliers.iter().copied())
            .plain(
                "two_phase",
                states().map(reduced).map(|[delta_t, delta_rho]| delta_rho.abs() < own.equation.boundary(delta_t)),
            )
            .plain("masked", states().map(|state| state.origin.masked));
        let mut results = power_laws::results(&at.varied(|values| fluid(values).equation));
        results.extend(raw.centre(at.input).filter(|_| raw.is_density_found));
        Outputs { values: results, tables: vec![points], ..Outputs::default() }
    }
}
