//! The one type for an uncertain number: a value, and its sensitivities to independent errors.
//!
//! Each error has an identity across the whole project. A variance, a covariance or a budget is then a sum over errors
//! (JCGM 100:2008, 5.1.2), and no step can lose a correlation or count a reading twice.

mod basis;
mod draws;
mod matrix;
mod number;
mod source;

pub use basis::Basis;
pub use draws::{Draws, normal};
pub use matrix::ErrorMatrix;
pub use number::Uncertain;
pub use source::{Cause, ErrorSource, IndependentError, SourceKey, Step};

#[cfg(test)]
mod tests;
