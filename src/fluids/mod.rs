//! What is known of real fluids: their names, their reference equations, and the noble gases from first principles.
//!
//! Every number comes with a [`Source`], which has its citation and its range. The data are in `assets/fluids/`.

mod ab_initio;
mod catalogue;
mod composition;
mod constants;
mod equation;
mod formula;
mod helium_xenon;
mod helmholtz;
mod identity;
mod phases;
mod properties;
mod resonator_gas;
pub mod sources;

pub use catalogue::Fluid;
pub use composition::{Composition, Fraction};
pub use constants::CriticalConstants;
pub use equation::{Equation, State};
pub use helium_xenon::{helium_xenon_cross_virials, helium_xenon_virials};
pub use identity::{Identity, Substance};
pub use phases::{Phase, Saturation};
pub use properties::{Property, Sourced};
pub use resonator_gas::ResonatorGas;
pub use sources::Source;

#[cfg(test)]
mod tests;
