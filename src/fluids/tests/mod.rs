//! Against CoolProp's values, published tables, and the tables that the series were fitted to.

mod equations;
mod names;
mod noble_gases;

use super::{Equation, Fluid};

fn fluid(name: &str) -> &'static Fluid {
    Fluid::find(name).unwrap_or_else(|| panic!("{name} is not found"))
}

fn equation(name: &str) -> &'static Equation {
    fluid(name).equation().unwrap()
}

/// The rows of a file in `tests/data/reference`.
fn rows<T: serde::de::DeserializeOwned>(name: &str) -> Vec<T> {
    let path = format!("{}/tests/data/reference/{name}.csv", env!("CARGO_MANIFEST_DIR"));
    let mut reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_path(path).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

#[track_caller]
fn assert_relative(found: f64, expected: f64, tolerance: f64, place: &str) {
    assert!((found / expected - 1.0).abs() <= tolerance, "{place}: {found} is not within {tolerance} of {expected}");
}
