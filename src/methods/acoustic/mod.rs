//! Acoustic gas thermometry: from sweeps to resonance frequencies, to speeds of sound, to T − T90.
//!
//! Equation numbers are those of Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999).

mod expansion;
mod switch;
mod temperatures;

pub mod budget;
mod columns;
pub mod comparison;
pub mod microwave;
pub mod modes;
pub mod resonance;
pub mod sprt;
pub mod thermometry;

// Lines that the methods' descriptions share.
const SOURCE: &str = "After Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999).";
const TEMPERATURE: &str = "T = 273.16 K · A0(T)/A0(273.16 K) · [a(T)/a(273.16 K)]²";

#[cfg(test)]
mod tests;
