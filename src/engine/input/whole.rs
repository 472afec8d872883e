//! The rows and settings that a method builds its model from.

use super::weights::{WeightBasis, Weighting};
use crate::fit::NoiseSize;
use std::any::Any;
use std::sync::Arc;

use indexmap::IndexMap;

use super::selected_rows::SelectedRows;
use crate::data::columns::ColumnSpec;
use crate::engine::choices::{ParameterChoice, Treatment};
use crate::engine::options::common::{COVARIANCE, MAX_ITERATIONS, Scaling};
use crate::engine::options::{Entry, Settings};
use crate::engine::parameter::{Parameter, ParameterInfo};
use crate::error::Result;
use crate::fit::Role;
use crate::report::{RowRef, Warning};
use crate::uncertainty::{Step, Uncertain};
use crate::units::Unit;

/// What a fit hands whole to a later analysis, such as an equation with its errors.
pub type Product = Arc<dyn Any + Send + Sync>;

#[derive(Clone)]
pub struct Input {
    /// The analysis that reads it.
    pub step: Step,
    /// The name of its method.
    pub method: &'static str,
    /// None is without rows. It is empty only for a method that works alone or takes fits.
    pub parts: Vec<SelectedRows>,
    pub fits: Vec<EarlierFit>,
    /// For what all parts must share: the analysis's settings, then the first file's that has one.
    pub settings: Settings,
    /// The same, with the values given to `--fix` and `--take` on top.
    pub starts: Settings,
    pub choices: IndexMap<String, ParameterChoice>,
    /// The parameters that a replay holds beside their values.
    pub moved: Vec<String>,
}

/// An analysis that is taken whole.
#[derive(Clone)]
pub struct EarlierFit {
    pub name: String,
    pub product: Product,
}

impl Input {
    /// The earlier fits' products of one kind, each with the name of its analysis.
    pub fn products<T: 'static>(&self) -> impl Iterator<Item = (&str, &T)> {
        self.fits.iter().filter_map(|fit| Some((fit.name.as_str(), fit.product.downcast_ref()?)))
    }

    pub fn all_settings(&self) -> impl Iterator<Item = &Settings> {
        self.parts.iter().map(|part| &part.settings).chain([&self.settings])
    }

    pub fn all_settings_mut(&mut self) -> impl Iterator<Item = &mut Settings> {
        self.parts.iter_mut().map(|part| &mut part.settings).chain([&mut self.settings, &mut self.starts])
    }

    /// What `read` finds in each part, in one list.
    pub fn gather<'a, T>(&'a self, read: impl FnMut(&'a SelectedRows) -> Result<Vec<T>>) -> Result<Vec<T>> {
        Ok(self.parts.iter().map(read).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The line of the file that a row came from.
    pub fn line_of(&self, at: RowRef) -> u32 {
        self.parts.iter().find(|part| part.index == at.input).map_or(0, |part| part.dataset.lines[at.row])
    }

    /// Whether the user has fixed or freed a parameter, or given it a value of its own.
    pub fn is_chosen(&self, parameter: &ParameterInfo) -> bool {
        self.choices.get(parameter.name).is_some_and(|choice| *choice != ParameterChoice::default())
    }

    /// For a replay: gives a parameter an exact value, which outranks any that the method would find itself.
    pub fn move_start(&mut self, parameter: &Parameter, value: f64) {
        self.starts.set(&parameter.name, Entry::taken(Uncertain::exact(value), parameter.unit.dimension()));
        self.moved.push(parameter.name.clone());
    }

    pub fn is_moved(&self, parameter: &ParameterInfo) -> bool {
        self.moved.iter().any(|name| name == parameter.name)
    }

    /// The value that the user or a file gave to a parameter.
    pub fn start(&self, parameter: &ParameterInfo) -> Result<Option<f64>> {
        self.starts.value(parameter.name, parameter.dimension, parameter.variable.bounds)
    }

    /// A model's parameters with the user's start values, and fixed or freed as the user chose.
    pub fn chosen(&self, mut parameters: Vec<Parameter>, warnings: &mut Vec<Warning>) -> Result<Vec<Parameter>> {
        for parameter in parameters.iter_mut().filter(|parameter| !parameter.is_hidden) {
            let (dimension, bounds) = (parameter.unit.dimension(), parameter.variable.bounds);
            let choice = parameter.names().find_map(|name| self.choices.get_key_value(name));
            let chosen_name = choice.filter(|(_, choice)| choice.has_value()).map(|(name, _)| name.as_str());
            let set_name = parameter.names().find(|name| !parameter.is_preset && self.starts.is_set(name));
            let given_name = chosen_name.or(set_name);
            let given = given_name.map(|name| self.starts.uncertain(name, dimension, bounds)).transpose()?.flatten();
            let start = given.as_ref().map_or(bounds.clamp(parameter.start), |given| given.value);
            parameter.shapes_data &= (start - parameter.start).abs() <= 1e-12 * start.abs();
            parameter.start = start;
            if given.is_some() {
                parameter.other_starts.clear();
            }
            match choice.and_then(|(_, choice)| choice.treatment) {
                Some(Treatment::Free) => parameter.variable.role = Role::Free,
                Some(Treatment::Fixed) => parameter.variable.role = Role::Fixed,
                None if given.is_some() && parameter.variable.role == Role::Derived => {
                    let name = &parameter.name;
                    warnings.push(Warning::new(format!(
                        "{name} follows the other parameters, so its value is not used; fix it to hold it"
                    )));
                }
                None => {}
            }
            if parameter.variable.role == Role::Free && given.as_ref().is_some_and(Uncertain::has_errors) {
                let name = &parameter.name;
                warnings.push(Warning::note(format!(
                    "{name} is fitted, so the uncertainty of its start is not used; fix it to carry that"
                )));
            }
            parameter.given = given.or(parameter.given.take());
        }
        Ok(parameters)
    }

    /// Whether the size of the residuals is taken from their weights or from their scatter.
    pub fn noise_size(&self, weighting: &Weighting) -> Result<NoiseSize> {
        Ok(match (self.settings.get(&COVARIANCE)?, &weighting.basis) {
            (_, WeightBasis::Equal(_)) | (Scaling::Scaled, _) | (Scaling::Auto, WeightBasis::Assumed) => {
                NoiseSize::Unknown
            }
            (Scaling::Auto, WeightBasis::Stated | WeightBasis::PartlyStated) => NoiseSize::AtLeastOne,
            (Scaling::Unscaled, _) => NoiseSize::One,
        })
    }

    pub fn max_iterations(&self) -> Result<usize> {
        self.settings.get(&MAX_ITERATIONS)
    }

    /// The unit that the first file uses for a column.
    pub fn unit(&self, spec: &ColumnSpec) -> Result<Unit> {
        self.parts[0].unit(spec.name, spec.dimension())
    }
}
