//! Datasets, and the readers that make them from people's files.

pub mod columns;
mod dataset;
mod import;
pub mod limits;
pub mod names;

pub use dataset::{Cells, Column, Dataset, LostReading, Source};
#[cfg(test)]
pub use import::import_bytes;
pub use import::{
    CellRange, ColumnFix, DataFile, Import, ImportOptions, PartKind, Parts, Recognition, Remark, Sheet,
    UnderstoodColumn, Weight, column_letters, constant_column, read_file, read_settings,
};
