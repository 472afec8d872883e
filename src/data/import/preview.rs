//! How a table was understood, for showing and correcting it.

use super::Parts;
use crate::data::columns::ColumnSpec;

#[derive(Clone, Default)]
pub struct Preview {
    /// All of the file's, and the place of this one.
    pub parts: Parts,
    pub chosen_part: usize,
    /// Those of the main table, as they were written.
    pub headings: Vec<String>,
    /// The same after corrections.
    pub understood: Vec<UnderstoodColumn>,
}

#[derive(Clone)]
pub struct UnderstoodColumn {
    pub name: String,
    pub unit: String,
    pub recognition: Recognition,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recognition {
    Known,
    Skipped,
    /// No method will read it.
    Unknown,
    /// It has a dimension, and its heading gives no unit that is known.
    LacksUnit(&'static ColumnSpec),
    /// It has the name of this quantity, and the unit of another.
    WrongDimension(&'static ColumnSpec),
}
