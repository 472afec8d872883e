//! What only the whole of a chain shows: readings that enter it twice, and corrections that reach no reading.

use crate::engine::reference::held::{self, Hold};
use std::collections::{HashMap, HashSet};

use super::solution::Solution;
use crate::engine::input::SelectedRows;
use crate::engine::options::common::CALIBRATIONS;
use crate::error::counted;
use crate::report::Warning;

/// Files with fewer rows than this in common may agree by chance.
const FEWEST_COPIED: usize = 5;

impl Solution {
    /// The rows that it reads from datasets.
    fn raw_parts(&self) -> impl Iterator<Item = &SelectedRows> {
        self.input.parts.iter().filter(|part| !part.is_result())
    }

    /// Whether two earlier steps read one reading.
    pub(super) fn has_overlapping_steps(&self) -> bool {
        let mut earlier = self.chain();
        earlier.retain(|step| step.id != self.id && step.raw_parts().next().is_some());
        if earlier.len() < 2 {
            return false;
        }
        let mut readers = HashMap::new();
        let mut parts = earlier.into_iter().flat_map(|step| step.raw_parts().map(|part| (step.id, part)));
        parts.any(|(id, part)| {
            let mut readings = part.rows.iter().map(|row| part.lineage.reading(*row));
            readings.any(|reading| *readers.entry((reading.table, reading.row)).or_insert(id) != id)
        })
    }

    /// A reading is known by its dataset, so a file that repeats much of another would count as new data.
    pub(super) fn copied_rows(&self) -> Option<Warning> {
        let mut parts: Vec<&SelectedRows> = self.chain().into_iter().flat_map(Self::raw_parts).collect();
        let mut tables = HashSet::new();
        parts.retain(|part| tables.insert(part.lineage.reading(0).table));
        if parts.len() < 2 {
            return None;
        }
        let mut first_holders: HashMap<u64, usize> = HashMap::new();
        for (index, part) in parts.iter().enumerate() {
            let mut shared = vec![0; index + 1];
            for row in &part.rows {
                shared[*first_holders.entry(part.dataset.fingerprint_of(*row)).or_insert(index)] += 1;
            }
            let is_copy = |other: &usize| {
                shared[*other] >= FEWEST_COPIED && 2 * shared[*other] >= part.rows.len().min(parts[*other].rows.len())
            };
            if let Some(other) = (0..index).find(is_copy) {
                return Some(Warning::new(format!(
                    "{} repeats {} of {}, which count twice and make the errors too small; use one of the two",
                    part.dataset.name,
                    counted(shared[other], "row"),
                    parts[other].dataset.name
                )));
            }
        }
        None
    }

    /// What an earlier step held at the reference is no measurement here either.
    pub(super) fn held_earlier(&self) -> Vec<Warning> {
        let earlier = self.chain().into_iter().filter(|step| step.id != self.id);
        let is_held = |hold: &&Hold| earlier.clone().any(|step| hold.is_on(&step.input.settings) == Ok(true));
        let note = |hold: &Hold| {
            Warning::note(format!(
                "an earlier step holds {} at the reference, so agreement with the reference is no test here",
                hold.symbol()
            ))
        };
        held::ALL.into_iter().filter(is_held).map(note).collect()
    }

    /// An instrument's correction acts on readings, and not on what an earlier step has made of them.
    pub(super) fn idle_corrections(&self) -> Vec<Warning> {
        let (mut warnings, has_results) = (Vec::new(), self.input.parts.iter().any(SelectedRows::is_result));
        for calibration in CALIBRATIONS {
            let is_as_read = |part: &SelectedRows| {
                calibration.columns.iter().any(|spec| part.has(spec) && part.lineage.is_as_read(spec.name))
            };
            for setting in calibration.scale.into_iter().chain(calibration.offset) {
                let Some(own) = self.own_settings.get(setting.name).filter(|_| has_results) else { continue };
                let applies_it = |step: &&Self| {
                    step.own_settings.get(setting.name) == Some(own) && step.input.parts.iter().any(is_as_read)
                };
                if !self.chain().iter().any(applies_it) {
                    warnings.push(Warning::new(format!(
                        "{} has no effect here, as it corrects readings; set it on the step that reads them",
                        setting.name
                    )));
                }
            }
        }
        warnings
    }
}
