//! What the uncertainty of a setting does to the outputs.
//!
//! Each step that a setting bears on is run again with it one standard uncertainty up and one down, and with what the
//! earlier steps then gave. Half the difference is its effect (JCGM 100:2008, 5.1.3, note 2).

use std::sync::Arc;

use nalgebra::DVector;

use super::snapshot::Snapshot;
use crate::engine::outputs::Outputs;
use crate::error::Result;
use crate::report::Warning;
use crate::uncertainty::{Cause, ErrorSource};

/// The sizes of the two runs, in standard uncertainties.
pub(super) const SIDES: [f64; 2] = [1.0, -1.0];

pub(super) struct Effect {
    pub(super) source: Arc<ErrorSource>,
    /// One for each of [`SIDES`].
    pub(super) runs: [Result<Arc<Snapshot>>; 2],
}

impl Effect {
    /// What it does to each of `central`, which `numbers` finds in a run. `None` if neither run has them.
    fn shifts(&self, central: &[f64], numbers: impl Fn(&Snapshot) -> &[f64]) -> Option<Vec<f64>> {
        let [up, down] = self
            .runs
            .each_ref()
            .map(|run| run.as_deref().ok().map(&numbers).filter(|numbers| numbers.len() == central.len()));
        up.or(down)?;
        let shift = |(index, central): (usize, &f64)| {
            let [up, down] = [up, down].map(|run| run.map(|run| run[index]).filter(|number| number.is_finite()));
            match (up, down) {
                (Some(up), Some(down)) => (up - down) / 2.0,
                // At the end of its range a setting can move only one way.
                (Some(up), None) => up - central,
                (None, Some(down)) => central - down,
                (None, None) => f64::NAN,
            }
        };
        Some(central.iter().enumerate().map(shift).collect())
    }

    pub(super) fn on_residuals(&self, central: &DVector<f64>) -> Option<DVector<f64>> {
        let shifts = DVector::from_vec(self.shifts(central.as_slice(), |run| &run.residuals)?);
        (shifts.norm() > 1e-6 * central.norm()).then_some(shifts)
    }

    /// Adds its error to every number. It returns a warning if it cannot.
    pub(super) fn add_to(&self, outputs: &mut Outputs) -> Option<Warning> {
        let central: Vec<f64> = outputs.numbers().map(|number| number.value).collect();
        let Some(shifts) = self.shifts(&central, |run| &run.numbers) else {
            let Cause::Constant { label } = &self.source.cause else { return None };
            let cause = self.runs[0]
                .as_ref()
                .err()
                .map_or("it changes which results there are".to_owned(), ToString::to_string);
            return Some(Warning::new(format!("the uncertainty of {label} is left out of the results: {cause}")));
        };
        let rests_on_settings = outputs.rests_on_settings;
        for (number, shift) in outputs.numbers_mut().zip(shifts).filter(|(_, shift)| *shift != 0.0) {
            if rests_on_settings {
                *number = number.clone().known_part();
            }
            number.add_error(self.source.error(0), shift);
        }
        None
    }
}
