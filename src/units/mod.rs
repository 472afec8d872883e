//! Parsing, converting and printing quantities.

mod dimension;
pub mod format;
mod grammar;
mod number;
mod quantity;
mod symbols;
mod unit;
mod usual;

pub use dimension::Dimension;
pub use number::{DecimalMark, Measured, Notation};
pub use quantity::Quantity;
pub use unit::Unit;
pub use usual::usual_units;

#[cfg(test)]
mod tests;
