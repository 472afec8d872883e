//! From a prepared model to its solution: the best fit, the effects of the settings, and the errors of the parameters.

use crate::engine::parameter::Parameter;
use crate::engine::series::ModelError;
use crate::fit::LinearSystem;
use crate::fit::NoiseSize;
use crate::report::Warning;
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

const NO_YARDSTICK: &str = "a fuller model cannot be fitted to these data, so the uncertainties leave out the error of \
                            this one, and may be far too small";

pub(super) fn solve(
    prepared: Prepared,
    upstream: IndexMap<AnalysisId, Arc<Solution>>,
    cancel: &Cancel,
) -> Result<Solution> {
    // A term that has a prior needs no point.
    let (points, free) =
        (prepared.points(), prepared.objective().free().len().saturating_sub(prepared.model.prior_count()));
    if points <= free && !prepared.is_calculation() {
        let (points, free) = (counted(points, "point"), counted(free, "free parameter"));
        bail!("too few points: {points} for {free}; {}", prepared.model.advice_on_few_points());
    }
    let mut minima = minima(&prepared, cancel)?.into_iter();
    let Some(minimum) = minima.next() else {
        return Err(prepared.undefined_at(&prepared.objective(), &prepared.start()));
    };
    let dof =
        (points as f64 - prepared.objective().determined(&minimum.values)).round().max(f64::from(points > 0)) as usize;
    let best = BestFit::new(minimum, dof, &prepared.parameters, prepared.noise_size);
    let scale = prepared.noise_size.variance(best.reduced_chi2());
    let rival = minima.find(|other| other.stop == Stop::Converged && other.chi2 - best.minimum.chi2 > 1e-4 * scale);

    let mut solution = Solution { prepared, best, rival, upstream, effects: Vec::new(), outputs: OnceLock::new() };
    let cautions = solution.idle_corrections().into_iter().chain(solution.copied_rows()).chain(solution.held_earlier());
    solution.prepared.warnings.extend(cautions);
    if solution.best.converged() {
        solution.effects = solution.find_effects(cancel);
        solution.find_errors(cancel);
        solution.add_model_error(cancel)?;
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
    fn find_errors(&mut self, cancel: &Cancel) {
        let (readings, fixed) = (self.model.reading_errors(&self.best.minimum.values), self.fixed_errors(cancel));
        let propagate =
            |own: &Self| own.propagate(&readings, &fixed, (!own.scaled).then_some(Scales::AS_STATED), cancel);
        let mut propagated = propagate(self);
        if let Ok(Propagated { scales, has_own_errors: true, .. }) = &propagated
            && self.noise_size == NoiseSize::AtLeastOne
            && scales.own <= 1.0
        {
            (self.best.shrinkage, self.best.is_scaled, self.prepared.scaled) = (scales.own, false, false);
            propagated = propagate(self);
        }
        self.best.propagated = Some(propagated);
    }

    fn add_model_error(&mut self, cancel: &Cancel) -> Result<()> {
        let Self { prepared, best, .. } = self;
        let (Some(Ok(propagated)), values) = (&mut best.propagated, &best.minimum.values) else { return Ok(()) };
        if prepared.objective().free().is_empty() {
            return Ok(());
        }
        let fitted: Vec<Parameter> = prepared
            .parameters
            .iter()
            .zip(values)
            .map(|(own, value)| Parameter { start: *value, ..own.clone() })
            .collect();
        let yardsticks = prepared.model.yardsticks(&prepared.input, &fitted, &Pilot::new(cancel, &[]))?;
        if yardsticks.as_ref().is_some_and(Vec::is_empty) {
            return Ok(());
        }
        let objective = prepared.objective();
        let covariance = objective.covariance(values, propagated.scales.own.powi(2)).ok();
        best.model_error = yardsticks
            .zip(covariance)
            .and_then(|(all, own)| ModelError::of(&all, &objective, values, &own, &prepared.input));
        match &best.model_error {
            Some(error) => error.add_to(&mut propagated.errors),
            None => prepared.warnings.push(Warning::new(NO_YARDSTICK)),
        }
        Ok(())
    }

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

    fn fixed_errors(&self, cancel: &Cancel) -> Vec<FixedError> {
        let (objective, values) = (self.objective(), &self.best.minimum.values);
        let jacobian = OnceLock::new();
        let error = |(index, number): (usize, &Uncertain)| {
            // A wide step may move a point across a boundary, and so change which are fitted.
            let steps = [0.1, 0.01].into_iter().filter(|_| self.parameters[index].shapes_data);
            let sigma = Uncertain::variance(number).sqrt();
            steps.filter_map(|share| self.refitted_error(index, number, share * sigma, cancel)).next().unwrap_or_else(
                || {
                    let slopes: DVector<f64> = objective.jacobian(values, &[index]).column(0).into();
                    // How far the free parameters move as the fit takes that change up.
                    let jacobian = jacobian.get_or_init(|| objective.jacobian(values, &objective.free()));
                    let rates = LinearSystem::of(slopes.clone(), jacobian.clone()).solve().to_vec();
                    FixedError { index, number: number.clone(), rates, slopes }
                },
            )
        };
        self.fixed_with_errors().into_iter().map(error).collect()
    }

    /// By reducing the data and fitting again, at a `step` to each side.
    fn refitted_error(&self, index: usize, number: &Uncertain, step: f64, cancel: &Cancel) -> Option<FixedError> {
        let run = |step: f64| {
            let run = self.replay(&IndexMap::new(), &Change::Parameter { index, step }, cancel).ok();
            run.filter(|run| run.residuals.len() == self.model.size())
        };
        let (up, down) = (run(step)?, run(-step)?);
        let slope = |up: f64, down: f64| (up - down) / (2.0 * step);
        let rates = self.objective().free().iter().map(|free| slope(up.numbers[*free], down.numbers[*free])).collect();
        let slopes = DVector::from_fn(self.model.size(), |row, _| slope(up.residuals[row], down.residuals[row]));
        Some(FixedError { index, number: number.clone(), slopes, rates })
    }

    /// The errors of the parameters, from those of `readings` and of the `fixed` parameters.
    pub fn propagate(
        &self,
        readings: &ReadingErrors,
        fixed: &[FixedError],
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
            dof: self.best.dof.max(1),
            has_overlapping_steps: self.has_overlapping_steps(),
            has_weights: !matches!(self.weighting.basis, WeightBasis::Equal(_)),
            scales,
            noise: self.model.noise(),
            cancel,
        };
        propagation.run()
    }
}
