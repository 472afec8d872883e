//! Datasets, and the readers that make them from people's files.

pub mod columns;
mod dataset;

mod import;
pub mod limits;

pub use dataset::{Cells, Column, Dataset, Source};

pub use import::{ColumnFix, Import, ImportOptions, Preview, import_bytes, import_file, read_file, read_settings};
