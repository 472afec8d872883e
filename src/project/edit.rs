//! Changes that touch more than one part of a project.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Project;
use crate::data::Dataset;
use crate::engine::{Analysis, AnalysisId, Context, DatasetId, Source};
use crate::error::{Result, quoted};

/// A number that none of `taken` has.
fn unused(taken: impl Iterator<Item = u32>) -> u32 {
    let taken: BTreeSet<u32> = taken.collect();
    let next = taken.last().map_or(Some(1), |last| last.checked_add(1));
    next.or_else(|| (1..).find(|number| !taken.contains(number))).unwrap_or_default()
}

impl Project {
    pub fn add_dataset(&mut self, dataset: Dataset) -> DatasetId {
        let id = DatasetId(unused(self.datasets.keys().map(|id| id.0)));
        self.datasets.insert(id, Arc::new(dataset));
        id
    }

    /// Adds an analysis under a name that no other has.
    pub fn add_analysis(&mut self, mut analysis: Analysis) -> AnalysisId {
        let rival = |name: &str| self.analyses.values().find(|other| other.name == name);
        if rival(&analysis.name).is_some_and(|other| other.method != analysis.method) {
            analysis.name = format!("{}, {}", analysis.name, analysis.method);
        }
        let numbered = (2..).map(|number| format!("{} ({number})", analysis.name));
        analysis.name = std::iter::once(analysis.name.clone())
            .chain(numbered)
            .find(|name| rival(name).is_none())
            .unwrap_or_default();
        let id = AnalysisId(unused(self.analyses.keys().map(|id| id.0)));
        self.analyses.insert(id, analysis);
        id
    }

    /// Keeps a copy of an analysis as it is now, and shows that beside it from here on.
    pub fn pin(&mut self, id: AnalysisId) {
        let Some(analysis) = self.analyses.get(&id) else { return };
        let copy = Analysis { name: format!("{}, pinned", analysis.name), pinned: None, ..analysis.without_views() };
        let pinned = self.add_analysis(copy);
        self.analyses[&id].pinned = Some(pinned);
    }

    /// Adds what `draft` comes to: one analysis, or one for each isotherm.
    pub fn add_analyses(&mut self, draft: &Analysis, context: &Context) -> Result<Vec<AnalysisId>> {
        Ok(self.graph().new_analyses(draft, context)?.into_iter().map(|analysis| self.add_analysis(analysis)).collect())
    }

    /// Removes an analysis or a dataset, and in turn the analyses that are left with no input. A
    /// parameter that took its value from one of them goes back to its own choices.
    pub fn remove(&mut self, source: Source) {
        let mut doomed = vec![source];
        while let Some(source) = doomed.pop() {
            match source {
                Source::Dataset(id) => drop(self.datasets.shift_remove(&id)),
                Source::Analysis(id) => drop(self.analyses.shift_remove(&id)),
            }
            self.lift_masks_from(source);
            for (id, analysis) in &mut self.analyses {
                analysis.pinned.take_if(|pinned| Source::Analysis(*pinned) == source);
                let had_inputs = !analysis.inputs.is_empty();
                analysis.inputs.retain(|input| input.source != source);
                for choice in analysis.parameters.values_mut() {
                    choice.from.take_if(|from| Source::Analysis(*from) == source);
                }
                doomed.extend((had_inputs && analysis.inputs.is_empty()).then_some(Source::Analysis(*id)));
            }
        }
    }

    /// What removing `source` would do to each other analysis, as sentences.
    pub fn effects_of_removing(&self, source: Source) -> Vec<String> {
        let mut after = self.clone();
        after.remove(source);
        let changed: Vec<AnalysisId> = after
            .analyses
            .iter()
            .filter(|(id, own)| {
                own.inputs != self.analyses[*id].inputs || own.parameters != self.analyses[*id].parameters
            })
            .map(|(id, _)| *id)
            .collect();
        let effect = |(id, before): (&AnalysisId, &Analysis)| {
            let what = match after.analyses.get(id) {
                None => "is removed too, as it has no other input",
                Some(own) if own.inputs.len() < before.inputs.len() => "loses an input, and its results change",
                Some(own) if own.parameters != before.parameters => {
                    "loses a value that it takes, and its results change"
                }
                Some(_) if changed.iter().any(|other| after.graph().lineage(*id).contains(other)) => "changes in turn",
                Some(own) if own.pinned != before.pinned => "loses the fit that it is compared with",
                Some(_) => return None,
            };
            Some(format!("{} {what}.", quoted(&before.name)))
        };
        self.analyses.iter().filter(|(id, _)| Source::Analysis(**id) != source).filter_map(effect).collect()
    }

    pub fn dataset_mut(&mut self, id: DatasetId) -> Option<&mut Dataset> {
        self.datasets.get_mut(&id).map(Arc::make_mut)
    }

    /// Puts a new reading of a dataset's file in its place. Masks follow their rows; the number of
    /// masks whose rows are gone or changed is returned.
    pub fn replace_dataset(&mut self, id: DatasetId, newer: Dataset) -> usize {
        let Some(older) = self.datasets.get(&id).cloned() else { return 0 };
        let places = older.rows_in(&newer);
        let lost = self.move_masks(id, |row| places.get(row).copied().flatten());
        self.datasets.insert(id, Arc::new(Dataset { name: older.name.clone(), ..newer }));
        lost
    }

    pub fn duplicate_row(&mut self, id: DatasetId, row: usize) {
        if let Some(dataset) = self.dataset_mut(id) {
            dataset.duplicate_row(row);
        }
        self.move_masks(id, |other| Some(other + usize::from(other > row)));
    }

    pub fn remove_row(&mut self, id: DatasetId, row: usize) {
        if let Some(dataset) = self.dataset_mut(id) {
            dataset.remove_row(row);
        }
        self.move_masks(id, |other| (other != row).then(|| other - usize::from(other > row)));
    }
}
