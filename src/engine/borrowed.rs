//! An earlier fit's parameters inside a later model, with their errors.

use super::{Evaluation, Parameter, derived};
use crate::fit::Role;
use crate::physics::Real;

/// Each of the earlier covariance's displacements becomes a hidden parameter of the later model, fixed at 0 ± 1.
#[derive(Clone, Debug)]
pub struct NuisanceParameters {
    values: Vec<f64>,
    displacements: Vec<Vec<f64>>,
    /// Where the hidden parameters start among the later model's.
    first: usize,
}

impl NuisanceParameters {
    pub fn of(at: &Evaluation<'_>) -> Self {
        let displacements = at.covariance.iter().flat_map(|covariance| covariance.displacements());
        let displacements = displacements.map(|values| values.iter().map(|value| value.eps).collect()).collect();
        Self { values: at.values.to_vec(), displacements, first: 0 }
    }

    /// Adds its hidden parameters to the end of `parameters`.
    pub fn join(&self, parameters: &mut Vec<Parameter>, source: &str) -> Self {
        let first = parameters.len();
        parameters.extend((first..first + self.displacements.len()).map(|index| Parameter {
            carried_sigma: Some(1.0),
            hidden_source: Some(format!("the results of {source}")),
            ..derived("", "", "").by_default(Role::Fixed).starting_at(0.0).indexed(index)
        }));
        Self { first, ..self.clone() }
    }

    pub fn central(&self) -> &[f64] {
        &self.values
    }

    /// The earlier parameters, given the later model's.
    pub fn values<D: Real>(&self, later: &[D]) -> Vec<D> {
        let shift = |index: usize| {
            self.displacements.iter().zip(&later[self.first..]).map(move |(shifts, size)| *size * shifts[index])
        };
        self.values.iter().enumerate().map(|(index, value)| shift(index).sum::<D>() + *value).collect()
    }
}
