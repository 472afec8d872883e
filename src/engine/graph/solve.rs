//! From a prepared model to its solution: the best fit, the effects of the settings, and the errors of the parameters.

use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use nalgebra::DVector;
use rayon::prelude::*;

use super::effects::{Effect, SIDES};
use super::prepare::Prepared;
use super::replay::Change;
use super::solution::{BestFit, Solution};
use crate::engine::choices::AnalysisId;
use crate::engine::input::WeightBasis;
use crate::engine::method::Pilot;
use crate::engine::parameter::objective_of;
use crate::engine::propagation::{FixedError, Propagated, Propagation, ReadingErrors, Scales};
use crate::error::{Result, bail, counted};
use crate::fit::{Cancel, Degeneracy, Minimum, Stop};
use crate::uncertainty::{ErrorSource, Uncertain};

pub(super) fn solve(
    prepared: Prepared,
    upstream: IndexMap<AnalysisId, Arc<Solution>>,
    cancel: &Cancel,
) -> Result<Solution> {
    let (points, free) = (prepared.points(), prepared.objective().free().len());
    if points <= free && !prepared.is_calculation() {
        let (points, free) = (counted(points, "point"), counted(free, "free parameter"));
        bail!("too few points: {points} for {free}; {}", prepared.model.advice_on_few_points());
    }
    let mut minima = minima(&prepared, cancel)?.into_iter();
    let Some(minimum) = minima.next() else {
        return Err(prepared.undefined_at(&prepared.objective(), &prepared.start()));
    };
    let roles = prepared.parameters.iter().map(|parameter| parameter.variable.role).collect();
    let best = BestFit { minimum, dof: points - free, roles, is_scaled: prepared.scaled, propagated: None };
    let scale = if prepared.scaled { best.reduced_chi2() } else { 1.0 };
    let rival = minima.find(|other| other.stop == Stop::Converged && other.chi2 - best.minimum.chi2 > 1e-4 * scale);

    let mut solution = Solution { prepared, best, rival, upstream, effects: Vec::new(), outputs: OnceLock::new() };
    let cautions = solution.idle_corrections().into_iter().chain(solution.copied_rows()).chain(solution.held_earlier());
    solution.prepared.warnings.extend(cautions);
    if solution.best.converged() {
        solution.effects = solution.find_effects(cancel);
        let readings = solution.model.reading_errors(&solution.best.minimum.values);
        let scales = (!solution.scaled).then_some(Scales::AS_STATED);
        solution.best.propagated = Some(solution.propagate(&readings, &solution.fixed_errors(cancel), scales, cancel));
    }
    let Prepared { model, input, .. } = &mut solution.prepared;
    model.examine(&solution.best.evaluation(input), &Pilot::new(cancel, &[]))?;
    cancel.check()?;
    Ok(solution)
}

/// Where the fit ends from each of its starts: the converged ones first, and the lowest first.
fn minima(prepared: &Prepared, cancel: &Cancel) -> Result<Vec<Minimum>> {
    let watched = cancel.watching(prepared.model.as_ref());
    let objective = objective_of(&watched, &prepared.parameters);
    let mut starts = vec![prepared.start()];
    for index in objective.free() {
        for &other in &prepared.parameters[index].other_starts {
            let mut start = prepared.start();
            start[index] = other;
            starts.push(start);
        }
    }
    let mut minima: Vec<Minimum> =
        starts.iter().filter_map(|start| objective.minimize(start, prepared.max_iterations)).collect();
    cancel.check()?;
    let failed = |minimum: &Minimum| minimum.stop != Stop::Converged;
    minima.sort_by(|a, b| failed(a).cmp(&failed(b)).then(a.chi2.total_cmp(&b.chi2)));
    Ok(minima)
}

impl Solution {
    fn find_effects(&self, cancel: &Cancel) -> Vec<Effect> {
        let inherited = self.upstream.values().flat_map(|earlier| &earlier.effects).map(|effect| effect.source.clone());
        let mut sources = IndexMap::new();
        for source in self.uncertain_settings().into_iter().chain(inherited) {
            sources.entry(source.key).or_insert(source);
        }
        let effect = |source: Arc<ErrorSource>| {
            let run = |side: usize| {
                let mut earlier = IndexMap::new();
                for (id, solution) in &self.upstream {
                    if let Some(effect) = solution.effects.iter().find(|effect| effect.source.key == source.key) {
                        earlier.insert(*id, effect.runs[side].clone()?);
                    }
                }
                self.replay(&earlier, &Change::Setting { source: source.key, sigmas: SIDES[side] }, cancel)
                    .map(Arc::new)
            };
            Effect { runs: [run(0), run(1)], source }
        };
        Vec::from_iter(sources.into_values()).into_par_iter().map(effect).collect()
    }

    fn fixed_errors(&self, cancel: &Cancel) -> Vec<FixedError<'_>> {
        let (objective, values) = (self.objective(), &self.best.minimum.values);
        let error = |(index, number): (usize, _)| {
            // A wide step may move a point across a boundary, and so change which are fitted.
            let steps = [0.1, 0.01].into_iter().filter(|_| self.parameters[index].shapes_data);
            let sigma = Uncertain::variance(number).sqrt();
            steps.filter_map(|share| self.refitted_error(index, number, share * sigma, cancel)).next().unwrap_or_else(
                || {
                    let slopes: DVector<f64> = objective.jacobian(values, &[index]).column(0).into();
                    FixedError { index, number, rates: objective.rates(values, slopes.clone()), slopes }
                },
            )
        };
        self.fixed_with_errors().into_iter().map(error).collect()
    }

    /// By reducing the data and fitting again, at a `step` to each side.
    fn refitted_error<'a>(
        &self,
        index: usize,
        number: &'a Uncertain,
        step: f64,
        cancel: &Cancel,
    ) -> Option<FixedError<'a>> {
        let run = |step: f64| {
            let run = self.replay(&IndexMap::new(), &Change::Parameter { index, step }, cancel).ok();
            run.filter(|run| run.residuals.len() == self.points())
        };
        let (up, down) = (run(step)?, run(-step)?);
        let slope = |up: f64, down: f64| (up - down) / (2.0 * step);
        let rates = self.objective().free().iter().map(|free| slope(up.numbers[*free], down.numbers[*free])).collect();
        let slopes = DVector::from_fn(self.points(), |row, _| slope(up.residuals[row], down.residuals[row]));
        Some(FixedError { index, number, slopes, rates })
    }

    /// The errors of the parameters, from those of `readings` and of the `fixed` parameters.
    pub fn propagate(
        &self,
        readings: &ReadingErrors,
        fixed: &[FixedError<'_>],
        scales: Option<Scales>,
        cancel: &Cancel,
    ) -> std::result::Result<Propagated, Degeneracy> {
        let (objective, minimum) = (self.objective(), &self.best.minimum);
        let residuals = (!self.effects.is_empty()).then(|| objective.residuals(&minimum.values)).flatten();
        let patterns: Vec<_> =
            self.effects.iter().filter_map(|effect| effect.on_residuals(residuals.as_ref()?)).collect();
        let propagation = Propagation {
            objective: &objective,
            minimum,
            readings,
            sources: &self.best.sources(&self.input),
            fixed,
            patterns: &patterns,
            has_overlapping_steps: self.has_overlapping_steps(),
            has_weights: !matches!(self.weighting.basis, WeightBasis::Equal(_)),
            scales,
            cancel,
        };
        propagation.run()
    }
}
