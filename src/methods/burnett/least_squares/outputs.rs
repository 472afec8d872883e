//! The reduced points and the virial coefficients, with their errors.

use num_dual::Dual64;

use super::model::LeastSquaresModel;
use crate::engine::{Evaluation, Outputs, Rows, Varied};
use crate::methods::burnett::reduction::Reduced;
use crate::uncertainty::Uncertain;

impl LeastSquaresModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>, points: &[Reduced]) -> Outputs {
        let isotherm = &self.isotherm;
        let combined = |(place, index)| self.orders.combined(self.order, place, at.parameter(index), at.input);
        let leading: Vec<Uncertain> = self.leading().enumerate().map(combined).collect();
        // The isochores come first, so that a later analysis takes every temperature and not T0 alone.
        let mut tables = Vec::from_iter(self.isochores.as_ref().map(|isochores| isochores.rows(isotherm, at)));
        tables.push(self.points_rows(at, points, &at.varied(|values| self.states(values))));
        tables.push(isotherm.virials_rows(leading[1..].iter().cloned()));
        let values = self.orders.combined_results(self.order, &isotherm.volume_unit, &leading);
        Outputs { values, tables, ..Outputs::default() }
    }

    pub fn points_rows(&self, at: &Evaluation<'_>, points: &[Reduced], states: &Varied<Vec<[Dual64; 2]>>) -> Rows {
        let pressure = |point: &Reduced| at.reading(point.reading.pressure, point.dependence(point.reading.sigma));
        self.isotherm.points_rows(points, states, pressure)
    }
}
