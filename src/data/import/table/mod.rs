//! From a sheet to a dataset, in these steps:
//!
//! 1. `rows` tells comments, labels and cells apart, and `layout` sorts the rows into blocks, each under one `header`.
//! 2. `corrections` gives a block's columns their meanings, and `panels` parts the tables that stand side by side.
//! 3. `cells` and `label_columns` read each table's numbers, and `stack` puts the tables one below another.

mod assemble;
mod cells;
mod corrections;
pub mod decimal;
mod header;
mod header_rows;
pub mod heading;
mod label_columns;
pub mod labels;
mod layout;
mod panels;
mod remarks;
mod review;
pub mod rows;
mod signals;
mod stack;
mod strokes;
pub mod words;
mod written_once;

pub use assemble::Assembly;
