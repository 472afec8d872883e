//! The bare numbers of an analysis that was run again with some of its errors changed.

use std::collections::HashMap;

use crate::engine::input::Product;
use crate::engine::outputs::{Outputs, Rows};

pub struct Snapshot {
    /// In the order of [`Outputs::numbers`].
    pub numbers: Vec<f64>,
    /// For each table, its columns in SI. An empty cell is NaN.
    pub(super) tables: Vec<HashMap<String, Vec<f64>>>,
    pub(super) product: Option<Product>,
    pub(super) residuals: Vec<f64>,
}

impl Snapshot {
    pub(super) fn new(outputs: &Outputs, product: Option<Product>, residuals: Vec<f64>) -> Self {
        let columns = |rows: &Rows| {
            let numeric = rows.columns.iter().filter(|column| !column.has_labels());
            numeric
                .map(|column| {
                    let numbers = (0..column.len()).map(|row| column.number(row).unwrap_or(f64::NAN));
                    (column.name.clone(), numbers.collect())
                })
                .collect()
        };
        Self {
            numbers: outputs.numbers().map(|number| number.value).collect(),
            tables: outputs.tables.iter().map(columns).collect(),
            product,
            residuals,
        }
    }
}
