//! Scaled equations of state near the critical point.

mod figures;
pub mod linear_model;
mod potential;

#[cfg(test)]
mod tests;
