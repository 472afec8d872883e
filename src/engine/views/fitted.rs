//! The best fit as it is shown, and views of the model at other values.

use crate::engine::reference::Reference;
use std::ops::Deref;
use std::sync::Arc;

use super::comparison::{FitSummary, Pinned};
use crate::engine::choices::{AnalysisId, Sliders};
use crate::engine::graph::{AnalysisGraph, Context, Solution};
use crate::engine::method::{Evaluation, Method};
use crate::engine::outputs::ParameterErrors;
use crate::engine::parameter::objective_of;
use crate::error::{Error, Result, quoted};
use crate::fit::{Cancel, Minimum, Role, find_outliers};
use crate::report::{Report, Warning};

pub struct Fitted {
    solution: Arc<Solution>,
    pub(super) outliers: Vec<bool>,
    /// `None` unless the fluid is known.
    pub(super) reference: Option<Reference>,
    /// The fit that this one is compared with, or why it cannot be.
    pub(super) pinned: Option<std::result::Result<Pinned, Warning>>,
}

impl Deref for Fitted {
    type Target = Solution;

    fn deref(&self) -> &Solution {
        &self.solution
    }
}

/// The model at one set of values.
#[derive(Clone, Debug)]
pub struct View {
    pub values: Vec<f64>,
    pub chi2: f64,
    pub report: Report,
    /// The columns of each table that can be passed on.
    pub(super) offered: Vec<Vec<String>>,
}

impl AnalysisGraph<'_> {
    /// The best fit, with its suspect points, beside any fit that is pinned to it.
    pub fn fit(self, id: AnalysisId, context: &Context) -> Result<Fitted> {
        let mut fitted = self.fit_alone(id, context)?;
        let Some((other, analysis)) = self.analyses[&id].pinned.and_then(|id| self.analyses.get_key_value(&id)) else {
            return Ok(fitted);
        };
        fitted.pinned = Some(match self.fit_alone(*other, context) {
            Ok(own) => Ok(Pinned::new(&own.name, own.best_view().report, own.summary())),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) => {
                Err(Warning::new(format!("{} cannot be compared with this: {error}", quoted(&analysis.name))))
            }
        });
        Ok(fitted)
    }

    fn fit_alone(self, id: AnalysisId, context: &Context) -> Result<Fitted> {
        let solution = self.solve(id, context)?;
        let watched = context.cancel.watching(solution.model.as_ref());
        let outliers = if solution.best.dof > 2 {
            find_outliers(&objective_of(&watched, &solution.parameters), &solution.best.minimum.values)
        } else {
            vec![false; solution.points()]
        };
        context.cancel.check()?;
        Ok(Fitted {
            solution: solution.clone(),
            outliers: outliers[..solution.points()].to_vec(),
            reference: Reference::of(&solution.input.settings),
            pinned: None,
        })
    }
}

impl Fitted {
    pub fn minimum(&self) -> &Minimum {
        &self.best.minimum
    }

    pub fn converged(&self) -> bool {
        self.best.converged()
    }

    /// What a rise in χ² is divided by, so that 1 marks one standard error if the points are independent.
    pub fn chi2_unit(&self) -> f64 {
        let plain = if self.scaled { self.best.reduced_chi2().max(f64::MIN_POSITIVE) } else { 1.0 };
        self.model.noise().map_or(plain, |noise| noise * noise)
    }

    pub(super) fn summary(&self) -> FitSummary {
        FitSummary { points: self.points(), reduced_chi2: self.best.reduced_chi2() }
    }

    fn parameter_errors(&self) -> Option<&ParameterErrors> {
        self.best.errors().map(|propagated| &propagated.errors)
    }

    /// A parameter's standard uncertainty, without the settings' part, or a model error that χ² cannot show.
    pub fn sigma(&self, index: usize) -> Option<f64> {
        let number = self.parameter_errors()?.parameter(index, self.minimum().values[index]);
        if self.model.prior_count() > 0 {
            number.sigma()
        } else {
            Some(number.sigma_for_weights()? / self.best.shrinkage)
        }
    }

    /// Whether `method` can take its results.
    pub fn can_feed(&self, method: &Method, best: &View) -> bool {
        let suits = |columns: &Vec<String>| method.finds_columns(|name| columns.iter().any(|own| own == name));
        method.takes_fits.contains(&self.method.name) || best.offered.iter().any(suits)
    }

    pub fn best_view(&self) -> View {
        self.view(&Evaluation { outliers: &self.outliers, ..self.evaluation() }, self.minimum().chi2)
    }

    /// The model where the sliders stand. Free linear parameters that have not been moved are solved
    /// for, as on a surface, and so are all the other free ones when following the valley.
    pub fn view_at(&self, sliders: &Sliders, cancel: &Cancel) -> Result<View> {
        let moved = self.moved(sliders);
        if moved.is_empty() {
            return Ok(self.best_view());
        }
        let mut values = self.minimum().values.clone();
        for &(index, value) in &moved {
            values[index] = value;
        }
        let held: Vec<usize> = moved.iter().map(|(index, _)| *index).collect();
        let watched = cancel.watching(self.model.as_ref());
        let objective = objective_of(&watched, &self.parameters).with_role(&held, Role::Fixed);
        let reached = if sliders.follow_valley {
            objective.minimize(&values, self.max_iterations).map(|minimum| (minimum.values, minimum.chi2))
        } else {
            let mut solved = values.clone();
            objective.solve_linear(&mut solved).map(|chi2| (solved, chi2))
        };
        cancel.check()?;
        let (values, chi2) = reached.ok_or_else(|| self.undefined_at(&objective, &values))?;
        Ok(self
            .view(&Evaluation { values: &values, is_best: false, outliers: &self.outliers, ..self.evaluation() }, chi2))
    }
}
