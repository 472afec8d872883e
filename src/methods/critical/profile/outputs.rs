//! The levels beside the equation, and its amplitudes.

use super::model::ProfileModel;
use crate::engine::{Evaluation, Outputs, Rows};
use crate::methods::critical::linear_values::{PARAMETERS, Values};
use crate::methods::critical::power_laws;

impl ProfileModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (values, centres, levels) = (at.values, &at.values[PARAMETERS.len()..], || self.levels.iter());
        let outliers = at.outliers_among(levels().map(|level| !level.origin.masked));
        let points = Rows::with_lines("points", "Points", levels().map(|level| level.origin))
            .plain("profile", levels().map(|level| level.profile + 1))
            .quantity("T", &self.isotherms.unit, levels().map(|level| level.temperature))
            .quantity("height", &self.height_unit, levels().map(|level| level.height))
            .quantity("rho", &self.density_unit, levels().map(|level| level.density))
            .quantity(
                "rho_calc",
                &self.density_unit,
                levels().map(|level| self.density(values, level.temperature, level.height - centres[level.profile])),
            )
            .plain("residual", levels().map(|level| self.residual(values, level)))
            .plain("outlier", outliers.iter().copied())
            .plain("masked", levels().map(|level| level.origin.masked));
        let laws = power_laws::results(&at.varied(|values| Values::of(values).fluid(0.0).equation));
        Outputs { values: laws, tables: vec![points], ..Outputs::default() }
    }
}
