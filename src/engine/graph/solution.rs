//! One analysis, solved: its best fit with every error that reaches it, and the outputs that follow.

use crate::engine::series::ModelError;
use crate::fit::NoiseSize;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;

use super::effects::Effect;
use super::prepare::Prepared;
use crate::engine::choices::AnalysisId;
use crate::engine::input::{Input, Product, ReadingSources};
use crate::engine::method::{Derived, Evaluation, Model};
use crate::engine::outputs::{NamedValue, Outputs};
use crate::engine::parameter::Parameter;
use crate::engine::propagation::Propagated;
use crate::fit::{Degeneracy, Minimum, Role, Stop};
use crate::report::Warning;
use crate::uncertainty::{Cause, Uncertain};

/// The numbers of a best fit.
pub struct BestFit {
    pub minimum: Minimum,
    /// The points, less as many parameters as they determine.
    pub dof: usize,
    pub(super) roles: Vec<Role>,
    pub(super) is_scaled: bool,
    pub(super) noise_size: NoiseSize,
    /// What scaling to the scatter would have multiplied stated uncertainties by, where they were kept. It is 1 otherwise.
    pub shrinkage: f64,
    /// Its errors are among the propagated ones.
    pub model_error: Option<ModelError>,
    /// `None` if it did not converge, or if only its values were wanted.
    pub propagated: Option<Result<Propagated, Degeneracy>>,
}

impl BestFit {
    /// Without its errors.
    pub(super) fn new(minimum: Minimum, dof: usize, parameters: &[Parameter], noise_size: NoiseSize) -> Self {
        let roles = parameters.iter().map(|parameter| parameter.variable.role).collect();
        let is_scaled = noise_size != NoiseSize::One;
        Self { minimum, dof, roles, is_scaled, noise_size, shrinkage: 1.0, model_error: None, propagated: None }
    }

    pub fn converged(&self) -> bool {
        self.minimum.stop == Stop::Converged
    }

    pub fn reduced_chi2(&self) -> f64 {
        self.minimum.chi2 / self.dof.max(1) as f64
    }

    pub fn errors(&self) -> Option<&Propagated> {
        self.propagated.as_ref()?.as_ref().ok()
    }

    /// The sources of the errors that enter at this fit.
    pub fn sources<'a>(&self, input: &'a Input) -> ReadingSources<'a> {
        ReadingSources::new(
            input,
            Cause::Scatter {
                step: input.step.clone(),
                dof: self.is_scaled.then_some(self.dof),
                scatter: self.shrinkage,
            },
        )
    }

    /// At the best fit, with no point marked as suspect.
    pub fn evaluation<'a>(&'a self, input: &'a Input) -> Evaluation<'a> {
        Evaluation {
            input,
            values: &self.minimum.values,
            best: &self.minimum.values,
            roles: &self.roles,
            is_best: true,
            outliers: &[],
            scatter: self.reduced_chi2().sqrt(),
            dof: self.dof,
            full_chi2: self.errors().and_then(|errors| errors.full_chi2),
            is_scaled: self.is_scaled,
            noise_size: self.noise_size,
            reading_scale: self.errors().map_or(1.0, |errors| errors.scales.own),
            errors: self.errors().map(|propagated| &propagated.errors),
            sources: self.sources(input),
            stated: input.stated_errors(),
            draws: None,
        }
    }
}

/// A model's outputs, after its parameters.
pub(super) fn derive<'a>(model: &'a dyn Model, parameters: &[Parameter], at: &'a Evaluation<'a>) -> Derived<'a> {
    let value = |(index, parameter): (usize, &Parameter)| {
        let number = match (parameter.variable.role, &parameter.given) {
            (Role::Fixed, Some(given)) => given.clone().at_value(at.values[index]),
            (Role::Fixed, None) => Uncertain::exact(at.values[index]),
            _ => at.parameter(index),
        };
        NamedValue::of_parameter(parameter, number)
    };
    let mut derived = model.derive(at);
    derived.outputs.values.splice(0..0, parameters.iter().take_while(|own| !own.is_hidden).enumerate().map(value));
    derived
}

pub struct Solution {
    pub(super) prepared: Prepared,
    pub best: BestFit,
    /// The next lowest minimum, if another start found one.
    pub rival: Option<Minimum>,
    /// The analyses that it takes rows or values from.
    pub upstream: IndexMap<AnalysisId, Arc<Solution>>,
    /// One for each uncertain setting, here or in an earlier step.
    pub(super) effects: Vec<Effect>,
    pub(super) outputs: OnceLock<Outputs>,
}

impl Deref for Solution {
    type Target = Prepared;

    fn deref(&self) -> &Prepared {
        &self.prepared
    }
}

impl Solution {
    pub fn evaluation(&self) -> Evaluation<'_> {
        self.best.evaluation(&self.input)
    }

    pub fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        derive(self.model.as_ref(), &self.parameters, at)
    }

    /// What later analyses take. It lacks the settings' errors, which each of them finds for the whole of its chain.
    pub fn handed_outputs(&self) -> &Outputs {
        self.outputs.get_or_init(|| self.derive(&self.evaluation()).outputs)
    }

    pub(super) fn product(&self) -> Option<Product> {
        self.model.product(&self.evaluation())
    }

    /// Adds the settings' errors to the best fit's outputs, and warns of any that it cannot add.
    pub fn add_settings_errors(&self, outputs: &mut Outputs) -> Vec<Warning> {
        self.effects.iter().filter_map(|effect| effect.add_to(outputs)).collect()
    }

    /// Whether it has errors other than those of its own independent readings.
    pub fn has_shared_errors(&self) -> bool {
        self.has_uncertain_settings()
            || !self.upstream.is_empty()
            || !self.fixed_with_errors().is_empty()
            || self.has_correlated_rows()
    }

    /// Here or in an earlier step.
    pub fn has_uncertain_settings(&self) -> bool {
        !self.effects.is_empty()
    }

    /// Whether its own model's error is among its errors.
    pub fn has_model_error(&self) -> bool {
        self.best.model_error.is_some() || self.model.prior_count() > 0
    }

    pub fn has_correlated_rows(&self) -> bool {
        self.best.errors().is_some_and(|errors| errors.has_correlated_rows)
    }

    /// Each step of its chain once, and each after those that it draws on. It is the last itself.
    pub fn chain(&self) -> Vec<&Self> {
        let mut steps = Vec::new();
        self.add_to_chain(&mut steps);
        steps
    }

    fn add_to_chain<'a>(&'a self, steps: &mut Vec<&'a Self>) {
        if steps.iter().all(|step| step.id != self.id) {
            for earlier in self.upstream.values() {
                earlier.add_to_chain(steps);
            }
            steps.push(self);
        }
    }
}
