//! Burnett reduction: compressibility factors and virial coefficients from pressures alone, and
//! the steps before and after it.

mod apparatus;
mod budget;
mod classical;
pub mod expansion;
mod figures;
pub mod gauge;
mod held;
mod isochores;
mod isotherm;

pub mod least_squares;
pub mod lennard_jones;
mod limits;
pub mod linearity;
mod orders;
mod reduction;
mod runs;
mod sequence;
pub mod summary;
mod virial_entries;

use crate::engine::{Parameter, ParameterInfo};
use crate::fit::Bounds;
use crate::units::{Dimension, Unit};

const CELL_CONSTANT: ParameterInfo = ParameterInfo::new(
    "N0",
    "N₀",
    Bounds::new(1.001, 100.0),
    "The cell constant: both cells' volume over the first's, at zero pressure.",
);

const FILL_CONSTANT: ParameterInfo = ParameterInfo::new(
    "P0_Z0",
    "P₀/Z₀",
    Bounds::POSITIVE,
    "The fill constant: ρRT of a run before its first expansion.",
)
.of(Dimension::PRESSURE);

const fn virial(name: &'static str, power: i32, help: &'static str) -> ParameterInfo {
    ParameterInfo::linear(name, name, help).of(Dimension::MOLAR_VOLUME.pow(power))
}

/// The coefficients of Z = 1 + Bρ + Cρ² + …
const VIRIALS: [ParameterInfo; 8] = [
    virial("B", 1, "The second virial coefficient."),
    virial("C", 2, "The third virial coefficient."),
    virial("D", 3, "The fourth virial coefficient."),
    virial("E", 4, "The fifth virial coefficient."),
    virial("F", 5, "The sixth virial coefficient."),
    virial("G", 6, "The seventh virial coefficient."),
    virial("H", 7, "The eighth virial coefficient."),
    virial("I", 8, "The ninth virial coefficient."),
];

/// The first `order` virial coefficients, shown in powers of `volume_unit`.
fn virial_parameters(order: usize, volume_unit: &Unit) -> impl Iterator<Item = Parameter> {
    let named = VIRIALS.iter().zip(1..).map(|(info, power)| info.starting_at(0.0).shown_in(&volume_unit.pow(power)));
    let rest = (VIRIALS.len() + 2..)
        .map(|number| ParameterInfo::linear("virial", "virial", "").starting_at(0.0).indexed(number));
    named.chain(rest).take(order)
}

#[cfg(test)]
mod tests;

// Lines that the methods' descriptions share.
const SOURCE: &str = "After Sullivan's dissertation (1966).";
const COMPRESSIBILITY: &str = "Z_j = P_j N_1 ⋯ N_j / (P0/Z0)";
const CELL_RATIO: &str = "N_j = N0 (1 + L P_j + V_after c_j/V_total) / (1 + L P_(j−1) \
     + N0 V_before c_(j−1)/V_total),   c_j = Z_j T/(Z_dead T_dead)";
