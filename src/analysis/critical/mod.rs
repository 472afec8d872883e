//! Scaled equations of state near the critical point.
//!
//! Equation numbers are those of Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976).

mod all_free;
pub mod coexistence;
mod constants;
mod critical_point;
mod figures;
mod fluid;
mod gravity;
mod integration;
pub mod linear_model;
mod linear_values;
pub mod nbs;
mod potential;
mod power_laws;
pub mod pressure;
pub mod profile;
pub mod properties;
mod proportional;
mod states;
pub mod universality;

#[cfg(test)]
mod tests;
