//! From the errors of the readings to those of a fit's parameters.
//!
//! A fit keeps the weights that its method gives it. Its parameters then move by −J⁺ δr when its residuals move by δr,
//! whatever correlations δr has, so their errors follow from the residuals' own.

mod judgement;
mod reading_errors;
mod residual_errors;
mod whole;

pub use reading_errors::ReadingErrors;
pub use residual_errors::Scales;
pub use whole::{FixedError, Propagated, Propagation, SideFit};
