//! Scaled equations of state near the critical point.
//!
//! Equation numbers are those of Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976).

mod all_free;
pub mod coexistence;
pub mod compression;
mod constants;
mod critical_point;
pub mod crossover;
mod effective;
mod figures;
mod fluid;
mod gravity;
mod integration;
pub mod linear_model;
mod linear_prediction;
mod linear_values;
pub mod nbs;
mod potential;
mod potential_errors;
mod potential_outputs;
mod power_laws;
pub mod pressure;
pub mod profile;
pub mod properties;
mod proportional;
mod states;
pub mod universality;

#[cfg(test)]
mod tests;

// Lines that the methods' descriptions share.
const SOURCE: &str = "After Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976).";
const LINEAR_MODEL: &str = "ΔT = r (1 − b²θ²),   Δρ = k r^β θ,   Δμ = a r^(βδ) θ (1 − θ²),   k = [(b² − 1)/x0]^β";
const NBS: &str = "Δμ = Δρ |Δρ|^(δ−1) E1 y (1 + E2 y^(2β))^((γ−1)/2β),   y = (x + x0)/x0,   x = ΔT/|Δρ|^(1/β)";
