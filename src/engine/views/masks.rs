//! Masking the rows of a fit that is on show. A row of results is masked by its identity, so the mask follows it.

use super::fitted::Fitted;
use crate::engine::choices::{Analysis, RowId};
use crate::engine::input::Lineage;
use crate::report::RowRef;

impl Fitted {
    fn result_id(&self, at: RowRef) -> Option<RowId> {
        let lineage = &self.inputs.get(at.input)?.lineage;
        lineage.id_of(at.row).filter(|_| matches!(lineage, Lineage::Results(_)))
    }

    /// Whether `analysis` itself masks the row.
    pub fn is_masked(&self, analysis: &Analysis, at: RowRef) -> bool {
        analysis.inputs.get(at.input).is_some_and(|input| {
            input.masked.contains(&at.row) || self.result_id(at).is_some_and(|id| input.masked_results.contains(&id))
        })
    }

    pub fn set_mask(&self, analysis: &mut Analysis, at: RowRef, is_masked: bool) {
        let Some(input) = analysis.inputs.get_mut(at.input) else { return };
        input.masked.remove(&at.row);
        match (self.result_id(at), is_masked) {
            (Some(id), true) => drop(input.masked_results.insert(id)),
            (Some(id), false) => drop(input.masked_results.remove(&id)),
            (None, true) => drop(input.masked.insert(at.row)),
            (None, false) => {}
        }
    }

    pub fn toggle_mask(&self, analysis: &mut Analysis, at: RowRef) {
        self.set_mask(analysis, at, !self.is_masked(analysis, at));
    }
}
