//! An earlier fit's parameters inside a later model, with their errors.

use super::varied::ParameterErrors;
use crate::engine::parameter::Parameter;
use crate::physics::Real;
use crate::uncertainty::Uncertain;

/// Each of the earlier fit's displacements becomes a hidden parameter of the later model, fixed at zero with its error.
#[derive(Clone, Debug)]
pub struct NuisanceParameters {
    values: Vec<f64>,
    displacements: Vec<Vec<f64>>,
    /// How far the parameters move along each.
    sizes: Vec<Uncertain>,
    /// Where the hidden parameters start among the later model's.
    first: usize,
}

impl NuisanceParameters {
    pub fn new(values: &[f64], errors: Option<&ParameterErrors>) -> Self {
        let (mut displacements, mut sizes) = (Vec::new(), Vec::new());
        if let Some(ParameterErrors { displacements: all, basis }) = errors {
            for (index, displaced) in all.displacements().enumerate() {
                displacements.push(displaced.iter().map(|value| value.eps).collect());
                let alone = (0..basis.size()).map(|other| f64::from(other == index)).collect();
                sizes.push(Uncertain::in_basis(0.0, basis, alone));
            }
        }
        Self { values: values.to_vec(), displacements, sizes, first: 0 }
    }

    /// Adds its hidden parameters to the end of `parameters`.
    pub fn join(&self, parameters: &mut Vec<Parameter>) -> Self {
        let first = parameters.len();
        parameters.extend(self.sizes.iter().zip(first..).map(|(size, index)| Parameter::carrying(size.clone(), index)));
        Self { first, ..self.clone() }
    }

    /// The earlier parameters, given the later model's.
    pub fn values<D: Real>(&self, later: &[D]) -> Vec<D> {
        let shift = |index: usize| {
            self.displacements.iter().zip(&later[self.first..]).map(move |(shifts, size)| *size * shifts[index])
        };
        self.values.iter().enumerate().map(|(index, value)| shift(index).sum::<D>() + *value).collect()
    }
}
