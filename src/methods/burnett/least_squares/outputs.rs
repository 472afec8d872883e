//! The reduced points and the virial coefficients, with their errors.

use crate::fit::Role;
use num_dual::Dual64;

use super::model::LeastSquaresModel;
use crate::engine::{Evaluation, Outputs, Rows, Varied};
use crate::methods::burnett::reduction::Reduced;
use crate::uncertainty::Uncertain;

impl LeastSquaresModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>, points: &[Reduced]) -> Outputs {
        let isotherm = &self.isotherm;
        let leading: Vec<usize> = self.leading().collect();
        let zero = self.zero_with_errors(at, |index| index);
        // The isochores come first, so that a later analysis takes every temperature and not T0 alone.
        let mut tables =
            Vec::from_iter(self.isochores.as_ref().map(|isochores| isochores.rows(isotherm, at, zero.as_ref())));
        tables.push(self.points_rows(at, points, &at.varied(|values| self.states(values)), zero.as_ref()));
        let virials = leading[1..].iter().map(|index| at.parameter(*index));
        tables.push(isotherm.virials_rows(virials, self.orders.truncations(self.order)));
        let synonyms = [("N0_combined", "N0"), ("B_combined", "B"), ("C_combined", "C")];
        let synonyms = synonyms
            .into_iter()
            .zip(leading)
            .filter(|(_, index)| at.roles[*index] == Role::Free)
            .map(|(names, _)| names)
            .collect();
        Outputs { tables, synonyms, ..Outputs::default() }
    }

    /// `place_of` says where each of its own parameters is among those of `at`.
    pub fn zero_with_errors(&self, at: &Evaluation<'_>, place_of: impl Fn(usize) -> usize) -> Option<Uncertain> {
        self.corrections.has_zero.then(|| at.parameter(place_of(1 + self.isotherm.runs.len())))
    }

    pub fn points_rows(
        &self,
        at: &Evaluation<'_>,
        points: &[Reduced],
        states: &Varied<Vec<[Dual64; 2]>>,
        zero: Option<&Uncertain>,
    ) -> Rows {
        let pressure = |point: &Reduced| at.reading(point.reading.pressure, point.dependence(point.reading.sigma));
        self.isotherm.points_rows(points, states, pressure, zero)
    }
}
