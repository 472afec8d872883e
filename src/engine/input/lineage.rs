//! Which rows an input's rows are, and the errors that they bring from earlier steps.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use crate::data::{Cells, Dataset};
use crate::engine::choices::{DatasetId, RowId};
use crate::uncertainty::{SourceKey, Uncertain};

/// With a column's name, it identifies the error of a reading.
#[derive(Clone, Copy)]
pub struct ReadingId {
    pub table: SourceKey,
    pub row: usize,
}

/// What goes with the numbers that an analysis hands on. Each list has an entry for each row.
#[derive(Default)]
pub struct HandedRows {
    pub ids: Vec<RowId>,
    pub readings: Vec<ReadingId>,
    /// By column, in SI.
    pub errors: HashMap<String, Vec<Uncertain>>,
    /// The columns that no instrument's correction has been applied to yet.
    pub as_read: HashSet<String>,
}

#[derive(Clone)]
pub enum Lineage {
    Dataset { id: DatasetId, contents: SourceKey },
    Results(Arc<HandedRows>),
}

impl Lineage {
    /// Readings are known by their numbers, so a file that was loaded twice is still counted once.
    pub fn of_dataset(id: DatasetId, dataset: &Dataset) -> Self {
        let mut hasher = DefaultHasher::new();
        for column in &dataset.columns {
            if let Cells::Numbers(numbers) = &column.cells {
                Vec::from_iter(numbers.iter().map(|number| number.map_or(0, f64::to_bits))).hash(&mut hasher);
            }
        }
        Self::Dataset { id, contents: SourceKey::of(hasher.finish()) }
    }

    pub fn id_of(&self, row: usize) -> Option<RowId> {
        match self {
            Self::Dataset { id, .. } => Some(RowId::Reading { dataset: *id, row, item: 0 }),
            Self::Results(handed) => handed.ids.get(row).cloned(),
        }
    }

    pub fn reading(&self, row: usize) -> ReadingId {
        match self {
            Self::Dataset { contents, .. } => ReadingId { table: *contents, row },
            Self::Results(handed) => handed.readings[row],
        }
    }

    /// A column with the errors that it brings, if it brings any.
    pub fn inherited(&self, column: &str) -> Option<&[Uncertain]> {
        let Self::Results(handed) = self else { return None };
        handed.errors.get(column).map(Vec::as_slice)
    }

    pub fn is_as_read(&self, column: &str) -> bool {
        match self {
            Self::Dataset { .. } => true,
            Self::Results(handed) => handed.as_read.contains(column),
        }
    }
}
