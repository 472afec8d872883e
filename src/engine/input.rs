//! The rows and settings that a method builds its model from.

use indexmap::IndexMap;

use super::choices::ParameterChoice;
use super::options::Settings;
use super::options::common::{COVARIANCE, MAX_ITERATIONS, Scaling};
use super::parameter::trial_fit;
use super::part::SelectedRows;
use super::{Model, Parameter, ParameterInfo, Product, Treatment};
use crate::data::columns::ColumnSpec;
use crate::error::Result;
use crate::fit::{Minimum, Role};
use crate::report::Warning;
use crate::units::{Quantity, Unit};

#[derive(Clone)]
pub struct Input {
    /// None is without rows. It is empty only for a method that works alone or takes fits.
    pub parts: Vec<SelectedRows>,
    pub fits: Vec<EarlierFit>,
    /// For what all parts must share: the analysis's settings, then the first file's that has one.
    pub settings: Settings,
    /// The same, with the values given to `--fix` on top.
    pub starts: Settings,
    pub choices: IndexMap<String, ParameterChoice>,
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

    /// Where a fit of `model` with the user's choices ends, for a model that sets its weights from that.
    pub fn trial_fit(&self, model: &dyn Model) -> Result<Option<Minimum>> {
        Ok(trial_fit(model, &self.chosen(model.parameters(), &mut Vec::new())?, 100))
    }

    /// What `read` finds in each part, in one list.
    pub fn gather<'a, T>(&'a self, read: impl FnMut(&'a SelectedRows) -> Result<Vec<T>>) -> Result<Vec<T>> {
        Ok(self.parts.iter().map(read).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// Whether the user has fixed or freed a parameter, or given it a value of its own.
    pub fn is_chosen(&self, parameter: &ParameterInfo) -> bool {
        self.choices.get(parameter.name).is_some_and(|choice| *choice != ParameterChoice::default())
    }

    /// The value that the user or a file gave to a parameter.
    pub fn start(&self, parameter: &ParameterInfo) -> Result<Option<f64>> {
        self.starts.value(parameter.name, parameter.dimension, parameter.variable.bounds)
    }

    /// A model's parameters with the user's start values, and fixed or freed as the user chose.
    pub fn chosen(&self, mut parameters: Vec<Parameter>, warnings: &mut Vec<Warning>) -> Result<Vec<Parameter>> {
        for parameter in parameters.iter_mut().filter(|parameter| parameter.hidden_source.is_none()) {
            let (dimension, bounds) = (parameter.unit.dimension(), parameter.variable.bounds);
            let choice = parameter.names().find_map(|name| self.choices.get_key_value(name));
            let chosen_name = choice.filter(|(_, choice)| choice.value.is_some()).map(|(name, _)| name.as_str());
            let set_name = parameter.names().find(|name| !parameter.is_preset && self.starts.is_set(name));
            let given_name = chosen_name.or(set_name);
            let given = given_name.map(|name| self.starts.value(name, dimension, bounds)).transpose()?.flatten();
            let given_number =
                given_name.map(|name| self.starts.uncertain(name, dimension, bounds)).transpose()?.flatten();
            parameter.carried_sigma = given_number.and_then(|number| number.sigma()).filter(|sigma| *sigma > 0.0);
            parameter.start = given.unwrap_or_else(|| bounds.clamp(parameter.start));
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
        }
        Ok(parameters)
    }

    /// Whether the covariance is to be multiplied by the reduced χ².
    pub fn is_scaled(&self) -> Result<bool> {
        Ok(self.settings.get(&COVARIANCE)? == Scaling::Scaled)
    }

    pub fn max_iterations(&self) -> Result<usize> {
        self.settings.get(&MAX_ITERATIONS)
    }

    /// The unit that the first file uses for a column.
    pub fn unit(&self, spec: &ColumnSpec) -> Result<Unit> {
        self.parts[0].unit(spec.name, spec.dimension())
    }
}
