//! Running an analysis again with some of its errors given a size. Its rows, its choices and the weights that came from
//! earlier steps all stay as they were, so only the numbers change.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::hand_on::{Taken, numbers_in};
use super::snapshot::Snapshot;
use super::solution::{BestFit, Solution, derive};
use crate::data::Dataset;
use crate::engine::choices::AnalysisId;
use crate::engine::input::{EarlierFit, Input};
use crate::engine::method::{Evaluation, Pilot};
use crate::engine::options::Entry;
use crate::engine::parameter::{objective_of, start_of};
use crate::error::{Error, Result, bail};
use crate::fit::{Cancel, Role, Stop};
use crate::uncertainty::{Draws, ErrorSource, SourceKey, Uncertain};

/// What is added to each row of some columns of one input, in SI.
pub type Noise = HashMap<&'static str, Vec<f64>>;

/// One Monte Carlo trial of one step.
pub struct Trial {
    pub draws: Draws,
    /// One for each input.
    pub noise: Vec<Arc<Noise>>,
    /// What the errors that are in no cell do to each parameter, and then to each of the outputs' numbers.
    pub parameter_shifts: Vec<f64>,
    pub output_shifts: Vec<f64>,
}

pub enum Change {
    Setting {
        source: SourceKey,
        sigmas: f64,
    },
    /// A fixed parameter is moved by `step`, in SI.
    Parameter {
        index: usize,
        step: f64,
    },
    Trial(Trial),
}

impl Change {
    fn size_of(&self, setting: &Arc<ErrorSource>) -> f64 {
        match self {
            Self::Setting { source, sigmas } if *source == setting.key => *sigmas,
            Self::Setting { .. } | Self::Parameter { .. } => 0.0,
            Self::Trial(trial) => trial.draws.size_of(&setting.error(0)),
        }
    }

    fn trial(&self) -> Option<&Trial> {
        if let Self::Trial(trial) = self { Some(trial) } else { None }
    }
}

fn reshaped() -> Error {
    Error::input("it changes which results there are")
}

impl Solution {
    /// `earlier` has what the same change made of the steps before. One that is not there is unchanged.
    pub fn replay(
        &self,
        earlier: &IndexMap<AnalysisId, Arc<Snapshot>>,
        change: &Change,
        cancel: &Cancel,
    ) -> Result<Snapshot> {
        let input = self.changed_input(earlier, change)?;
        let model = (self.method.build)(&input, &Pilot::new(cancel, &self.decisions))?;
        let mut parameters = input.chosen(model.parameters(), &mut Vec::new())?;
        let shown = self.shown_parameters().len();
        if parameters.iter().filter(|parameter| !parameter.is_hidden).count() != shown {
            return Err(reshaped());
        }
        for (parameter, best) in parameters.iter_mut().zip(&self.best.minimum.values) {
            match (
                parameter.variable.role,
                parameter.given.as_ref().zip(change.trial()).filter(|_| !parameter.is_hidden),
            ) {
                (Role::Free, _) => parameter.start = *best,
                (Role::Fixed, Some((given, trial))) => parameter.start += trial.draws.shift_of(given),
                _ => {}
            }
        }

        let watched = cancel.watching(model.as_ref());
        let objective = objective_of(&watched, &parameters);
        let found = objective.minimize(&start_of(&parameters), self.max_iterations);
        cancel.check()?;
        let Some(mut minimum) = found.filter(|minimum| minimum.stop == Stop::Converged) else {
            return Err(Error::not_converged("the fit does not converge there"));
        };
        let residuals = objective.residuals(&minimum.values).map_or(Vec::new(), |residuals| residuals.data.into());
        if let Some(trial) = change.trial() {
            for (value, shift) in minimum.values.iter_mut().zip(&trial.parameter_shifts) {
                *value += shift;
            }
            objective.tie(&mut minimum.values);
        }

        let best = BestFit::new(minimum, self.best.dof, &parameters, self.noise_size);
        let at = Evaluation { draws: change.trial().map(|trial| trial.draws), ..best.evaluation(&input) };
        let mut outputs = derive(model.as_ref(), &parameters, &at).outputs;
        if let Some(trial) = change.trial() {
            if outputs.numbers().count() != trial.output_shifts.len() {
                return Err(reshaped());
            }
            for (number, shift) in outputs.numbers_mut().zip(&trial.output_shifts) {
                number.value += shift;
            }
        }
        Ok(Snapshot::new(&outputs, model.product(&at), residuals))
    }

    fn changed_input(&self, earlier: &IndexMap<AnalysisId, Arc<Snapshot>>, change: &Change) -> Result<Input> {
        let mut input = self.input.clone();
        for settings in input.all_settings_mut() {
            for setting in self.method.physical_settings() {
                settings.shift(setting, |source| change.size_of(source));
            }
        }
        for taken in &self.taken {
            let value = match earlier.get(&taken.from) {
                Some(snapshot) => *snapshot.numbers.get(taken.place).ok_or_else(reshaped)?,
                None => taken.number.value,
            };
            input.starts.set(&taken.name, Entry::taken(Uncertain::exact(value), taken.dimension));
        }
        for (index, given) in self.fixed_with_errors() {
            let parameter = &self.parameters[index];
            let is_taken = self.taken.iter().any(|taken| parameter.names().any(|name| name == taken.name));
            let step = match change {
                Change::Parameter { index: moved, step } if *moved == index => *step,
                Change::Trial(trial) if parameter.shapes_data && !is_taken => trial.draws.shift_of(given),
                _ => continue,
            };
            input.move_start(parameter, given.value + step);
        }
        for part in &mut input.parts {
            if let Some((id, Taken::Rows(table))) = &self.inputs[part.index].from
                && let Some(snapshot) = earlier.get(id)
            {
                part.dataset =
                    Arc::new(with_numbers(&part.dataset, snapshot.tables.get(*table).ok_or_else(reshaped)?)?);
            }
            if let Some(trial) = change.trial() {
                part.noise = trial.noise[part.index].clone();
            }
        }
        let fits = self.inputs.iter().filter(|resolved| resolved.product().is_some());
        for (EarlierFit { product, .. }, resolved) in input.fits.iter_mut().zip(fits) {
            if let Some(snapshot) = resolved.from.as_ref().and_then(|(id, _)| earlier.get(id)) {
                *product = snapshot.product.clone().ok_or_else(reshaped)?;
            }
        }
        Ok(input)
    }
}

/// Rows that were handed on, with other numbers in them.
fn with_numbers(dataset: &Dataset, columns: &HashMap<String, Vec<f64>>) -> Result<Dataset> {
    let mut changed = dataset.clone();
    for column in &mut changed.columns {
        let Some(numbers) = columns.get(&column.name) else { continue };
        if numbers.len() != dataset.rows() {
            bail!("it changes which rows {} has", dataset.name);
        }
        let numbers = numbers.iter().map(|number| Some(*number).filter(|number| number.is_finite()));
        *column = numbers_in(column.name.clone(), &column.unit_or_one(), numbers);
    }
    Ok(changed)
}
