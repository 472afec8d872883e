//! Keeping each mask on its row, through edits of the data and down a chain.

use super::Project;
use crate::engine::{AnalysisId, Context, DatasetId, RowId, Source};

impl Project {
    /// Moves the masks on a dataset's rows, in every step that those reach. It returns how many lost their rows.
    pub(super) fn move_masks(&mut self, id: DatasetId, place_of: impl Fn(usize) -> Option<usize>) -> usize {
        let moved = |masked: &RowId| match *masked {
            RowId::Reading { dataset, row, item } if dataset == id => {
                Some(RowId::Reading { dataset, row: place_of(row)?, item })
            }
            _ => Some(masked.clone()),
        };
        let mut lost = 0;
        for input in self.analyses.values_mut().flat_map(|analysis| &mut analysis.inputs) {
            lost += input.masked.len() + input.masked_results.len();
            if input.source == Source::Dataset(id) {
                input.masked = input.masked.iter().filter_map(|row| place_of(*row)).collect();
            }
            input.masked_results = input.masked_results.iter().filter_map(moved).collect();
            lost -= input.masked.len() + input.masked_results.len();
        }
        lost
    }

    /// Lifts the masks on rows that began in `source`.
    pub(super) fn lift_masks_from(&mut self, source: Source) {
        for input in self.analyses.values_mut().flat_map(|analysis| &mut analysis.inputs) {
            input.masked_results.retain(|masked| match masked {
                RowId::Reading { dataset, .. } => Source::Dataset(*dataset) != source,
                RowId::Result { analysis, .. } => Source::Analysis(*analysis) != source,
            });
        }
    }

    /// Lifts an analysis's masks that lie past the end of their dataset, with which a project would not reopen.
    pub fn drop_stray_masks(&mut self, id: AnalysisId) {
        for input in self.analyses.get_mut(&id).into_iter().flat_map(|analysis| &mut analysis.inputs) {
            if let Some(dataset) = input.source.dataset().and_then(|dataset| self.datasets.get(&dataset)) {
                input.masked.split_off(&dataset.rows());
            }
        }
    }

    /// Before format version 3, a row of results was masked by its place. This finds those rows, by running the earlier
    /// analyses. Where one cannot be run, the masks stay by place, and still hold.
    pub(super) fn identify_masked_results(&mut self, context: &Context) {
        for index in 0..self.analyses.len() {
            let analysis = &self.analyses[index];
            if !analysis.inputs.iter().any(|input| input.source.analysis().is_some() && !input.masked.is_empty()) {
                continue;
            }
            let Ok(resolved) = self.graph().inputs(analysis, context) else { continue };
            let inputs = self.analyses[index].inputs.iter_mut().zip(resolved);
            for (input, resolved) in inputs.filter(|(input, _)| input.source.analysis().is_some()) {
                for row in input.masked.clone() {
                    if let Some(id) = resolved.lineage.id_of(row) {
                        input.masked.remove(&row);
                        input.masked_results.insert(id);
                    }
                }
            }
        }
    }
}
