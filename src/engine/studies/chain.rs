//! Monte Carlo through a whole chain of analyses, as in JCGM 101:2008.
//!
//! Each trial draws every independent error once. It changes the readings, the typed constants and the settings by
//! those, and runs each step again on what the steps before it gave. An error that is in no cell, or in a temperature
//! that sorts rows into isotherms, is added to the step's results by its linear effect. So are the errors of all the
//! models, at the last step.

use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::engine::graph::{Change, Context, Noise, Snapshot, Solution, Trial};
use crate::engine::input::Dependence;
use crate::engine::propagation::Scales;
use crate::error::Result;
use crate::fit::Cancel;
use crate::uncertainty::{Cause, Draws, ErrorMatrix, IndependentError, Uncertain};

/// The errors that enter at one step.
struct StepErrors<'a> {
    solution: &'a Solution,
    /// Each with its cell, and its standard uncertainty in SI.
    cells: Vec<(Dependence, IndependentError, f64)>,
    of_parameters: ErrorMatrix,
    of_outputs: ErrorMatrix,
}

impl<'a> StepErrors<'a> {
    fn of(solution: &'a Solution, cancel: &Cancel) -> Self {
        let values = &solution.best.minimum.values;
        let (readings, sources) = (solution.model.reading_errors(values), solution.best.sources(&solution.input));
        let scales = solution.best.errors().map_or(Scales::AS_STATED, |errors| errors.scales);
        let redrawn = readings.cells().filter(|cell| cell.may_be_redrawn);
        let cells =
            redrawn.filter_map(|cell| Some((*cell, sources.resolve(cell).own?.0, scales.own * cell.sigma))).collect();

        let rest = solution.propagate(&readings.without_redrawn(), &[], Some(scales), cancel).ok();
        let parameter = |index: usize| Some(rest.as_ref()?.errors.parameter(index, 0.0));
        let parameters = (0..solution.shown_parameters().len()).filter_map(|index| Some((index, parameter(index)?)));
        let outputs: Vec<&Uncertain> = solution.handed_outputs().numbers().collect();
        Self {
            solution,
            cells,
            of_parameters: ErrorMatrix::new(solution.shown_parameters().len(), parameters),
            of_outputs: ErrorMatrix::of(&outputs),
        }
    }

    fn trial(&self, draws: Draws, is_last: bool) -> Trial {
        let mut noise = vec![Noise::new(); self.solution.inputs.len()];
        for (Dependence { cell, column, .. }, error, sigma) in &self.cells {
            let rows = self.solution.inputs[cell.input].dataset.rows();
            noise[cell.input].entry(column.name).or_insert_with(|| vec![0.0; rows])[cell.row] =
                sigma * draws.size_of(error);
        }
        let own_id = self.solution.id.0;
        let shifts = |matrix: &ErrorMatrix, is_drawn: &dyn Fn(&Cause) -> bool| {
            let size = |error: &IndependentError| {
                if is_drawn(&error.source.cause) { draws.size_of(error) } else { 0.0 }
            };
            matrix.shifts_of_rows(&Vec::from_iter(matrix.errors().iter().map(size)))
        };
        let of_outputs = |cause: &Cause| match cause {
            Cause::Stated { step } | Cause::Method { step, .. } => step.id == own_id,
            Cause::Model => is_last,
            _ => false,
        };
        Trial {
            draws,
            noise: noise.into_iter().map(Arc::new).collect(),
            parameter_shifts: shifts(
                &self.of_parameters,
                &|cause| matches!(cause, Cause::Scatter { step, .. } if step.id == own_id),
            ),
            output_shifts: shifts(&self.of_outputs, &of_outputs),
        }
    }
}

fn run_trial(steps: &[StepErrors<'_>], draws: Draws, cancel: &Cancel) -> Result<Option<Arc<Snapshot>>> {
    let mut snapshots = IndexMap::new();
    for (place, step) in steps.iter().enumerate() {
        let snapshot =
            step.solution.replay(&snapshots, &Change::Trial(step.trial(draws, place + 1 == steps.len())), cancel)?;
        snapshots.insert(step.solution.id, Arc::new(snapshot));
    }
    Ok(snapshots.pop().map(|(_, last)| last))
}

/// For each trial, the last step's numbers in `places`.
pub fn run_trials(
    last: &Solution,
    places: &[usize],
    copies: usize,
    seed: u64,
    context: &Context,
) -> Vec<Result<Vec<f64>>> {
    let steps: Vec<StepErrors<'_>> =
        last.chain().into_iter().map(|step| StepErrors::of(step, &context.cancel)).collect();
    let trial = |trial: usize| {
        context.cancel.check()?;
        let snapshot = run_trial(&steps, Draws { seed, trial }, &context.cancel);
        context.progress.advance(1);
        Ok(snapshot?.map_or(Vec::new(), |last| places.iter().map(|place| last.numbers[*place]).collect()))
    };
    (0..copies).into_par_iter().map(trial).collect()
}
