//! Virial equations of state from the speed of sound and from densities.
//!
//! The source is Hurly, Schmidt, Boyes and Moldover, *Virial equation of state of helium, xenon, and helium–xenon
//! mixtures from speed-of-sound and Burnett PρT measurements* (NIST, 1996).

mod choices;
mod coverage;
pub mod description;
pub mod equation;
pub mod isotherms;
mod layout;
pub mod properties;
mod pure_gases;
mod readings;

mod series_terms;
mod starts;
pub mod surface;

#[cfg(test)]
mod tests;

// Lines that the methods' descriptions share.
const SOURCE: &str = "After Hurly, Schmidt, Boyes and Moldover (1996).";
const PRESSURE: &str = "P = ρRT (1 + Bρ + Cρ² + Dρ³)";
const SOUND: &str =
    "u² M/RT = 1 + 2Bρ + 3Cρ² + 4Dρ³ + [1 + (B + B_t)ρ + (C + C_t)ρ² + (D + D_t)ρ³]²/c_v,   B_t = T dB/dT";
const HEAT_CAPACITY: &str =
    "c_v = c_p⁰/R − 1 − (2B_t + B_tt)ρ − (2C_t + C_tt)ρ²/2 − (2D_t + D_tt)ρ³/3,   B_tt = T² d²B/dT²";
const MIXING: &str = "B = x₁²B₁₁ + 2x₁x₂B₁₂ + x₂²B₂₂,   C = x₁³C₁₁₁ + 3x₁²x₂C₁₁₂ + 3x₁x₂²C₁₂₂ + x₂³C₂₂₂";
