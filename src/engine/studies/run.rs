//! Running the studies that the settings ask for.

use crate::engine::graph::Context;
use crate::engine::options::Study;
use crate::engine::views::Fitted;
use crate::report::{Report, Warning};
use crate::uncertainty::{Cause, ErrorMatrix, Uncertain};

/// About how many refits the two sides of one interval take.
pub(super) const REFITS_PER_INTERVAL: usize = 40;

impl Fitted {
    /// A calculation has no points to refit, but it may have errors to draw.
    pub fn allows(&self, study: Study) -> bool {
        !self.is_calculation() || (matches!(study, Study::MonteCarlo) && self.has_shared_errors())
    }

    /// The refits that its studies will take; none if there are none to do.
    pub fn study_steps(&self) -> usize {
        let free = self.shown_free().len();
        let intervals = usize::from(self.studies.has_intervals) * free * REFITS_PER_INTERVAL;
        let plan = self.studies.resampling.filter(|plan| free > 0 || self.resamples_chain(*plan));
        if self.converged() { intervals + plan.map_or(0, |plan| plan.copies) } else { 0 }
    }

    /// The figures, tables and warnings of its studies. `None` if cancelled.
    pub fn study(&self, context: &Context) -> Option<Report> {
        let mut report = Report::default();
        if self.study_steps() > 0 {
            if self.studies.has_intervals && !self.objective().free().is_empty() {
                self.add_intervals(&mut report, context);
                report.warnings.extend(self.independence_warning("a profile interval"));
            }
            if let Some(plan) = self.studies.resampling {
                self.add_resampling(&mut report, plan, context);
            }
        }
        context.cancel.check().ok().map(|()| report)
    }

    /// The part of each number's uncertainty that comes from the scatter of this fit's own points.
    pub(super) fn statistical_parts(&self, numbers: &[&Uncertain]) -> Vec<Option<f64>> {
        let is_own = |cause: &Cause| matches!(cause, Cause::Scatter { step, .. } if step.id == self.id.0);
        let budget = ErrorMatrix::of(numbers).budget(|source| is_own(&source.cause));
        let size =
            |(row, number): (usize, &&Uncertain)| number.sigma().map(|_| budget.get(&true).map_or(0.0, |own| own[row]));
        numbers.iter().enumerate().map(size).collect()
    }

    /// The same for one parameter.
    pub fn statistical_sigma(&self, index: usize) -> Option<f64> {
        let number = self.best.errors()?.errors.parameter(index, self.minimum().values[index]);
        self.statistical_parts(&[&number])[0].filter(|sigma| *sigma > 0.0)
    }

    pub(super) fn independence_warning(&self, study: &str) -> Option<Warning> {
        let text = format!("{study} takes the points as independent, and they are not; Monte Carlo allows for that");
        self.has_correlated_rows().then(|| Warning::new(text))
    }
}
