//! Acoustic gas thermometry: from sweeps to resonance frequencies, to speeds of sound, to T − T90.
//!
//! Equation numbers are those of Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999).

mod by_mode;
mod expansion;
mod gas;
mod switch;
mod temperatures;

pub mod budget;
mod columns;
pub mod comparison;
pub mod cylinder;
pub mod microwave;
pub mod modes;
pub mod resonance;
pub mod sprt;
pub mod thermometry;

// Lines that the methods' descriptions share.
const SOURCE: &str = "After Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999).";
const TEMPERATURE: &str =
    "T = T_r · A0(T)/A0(T_r) · [a(T)/a(T_r)]², with T_r = 273.16 K unless it is set; or absolutely T = M A0 a²/(γ⁰R)";

#[cfg(test)]
mod tests;
