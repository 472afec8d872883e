//! The methods, in four families, and the calculator of reference properties. The engine runs any of them from its description.

mod acoustic;
mod burnett;
mod critical;
mod fluid_properties;
mod virial;

use crate::engine::{Method, Methods};
use crate::error::Result;

/// Every method. A new one needs its module and a line here.
pub static METHODS: Methods = Methods(&[
    &burnett::least_squares::METHOD,
    &burnett::linearity::METHOD,
    &burnett::gauge::METHOD,
    &burnett::expansion::METHOD,
    &burnett::summary::METHOD,
    &burnett::lennard_jones::METHOD,
    &critical::compression::METHOD,
    &critical::linear_model::METHOD,
    &critical::nbs::METHOD,
    &critical::crossover::METHOD,
    &critical::pressure::METHOD,
    &critical::coexistence::METHOD,
    &critical::profile::METHOD,
    &critical::properties::METHOD,
    &critical::universality::METHOD,
    &virial::surface::METHOD,
    &virial::isotherms::METHOD,
    &virial::properties::METHOD,
    &acoustic::resonance::METHOD,
    &acoustic::microwave::METHOD,
    &acoustic::sprt::METHOD,
    &acoustic::cylinder::calibration::METHOD,
    &acoustic::cylinder::speeds::METHOD,
    &acoustic::modes::METHOD,
    &acoustic::thermometry::METHOD,
    &acoustic::comparison::METHOD,
    &acoustic::budget::METHOD,
    &fluid_properties::METHOD,
]);

pub fn find_method(name: &str) -> Result<&'static Method> {
    METHODS.find(name)
}

#[cfg(test)]
mod example;
#[cfg(test)]
mod real_gas_tests;
#[cfg(test)]
mod tests;
