//! Virial equations of state from the speed of sound and from densities.
//!
//! The source is Hurly, Schmidt, Boyes and Moldover, *Virial equation of state of helium, xenon, and helium–xenon
//! mixtures from speed-of-sound and Burnett PρT measurements* (NIST, 1996).

mod choices;
mod coverage;
pub mod description;
mod figures;
pub mod isotherms;
mod layout;
pub mod properties;
mod readings;
mod starts;
pub mod surface;

#[cfg(test)]
mod tests;
