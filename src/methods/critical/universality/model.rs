//! What `universality` reads, and what it works out.

use crate::engine::{Calculation, Input, Model, Pilot};
use crate::error::Result;
use crate::methods::critical::constants::{OF_1976, Preset};
use crate::methods::critical::fluid::FittedFluid;
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::scaling::ScaledEquation;

pub struct Universality {
    /// Each with the name of its analysis.
    pub fluids: Vec<(String, FittedFluid)>,
    pub preset: Preset,
    /// The restricted Linear Model with the preset's exponents.
    pub universal: ScaledEquation<f64>,
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let fluids = input.products::<FittedFluid>().map(|(name, gas)| (name.to_owned(), gas.clone())).collect();
    let preset @ Preset { beta, delta, .. } = Preset::read(&input.settings)?.unwrap_or(OF_1976);
    let model = LinearModel { beta, delta, b2: restricted_b2(beta, delta), x0: 1.0 };
    Ok(Box::new(Calculation(Universality { fluids, preset, universal: ScaledEquation::Linear { model, a: 1.0 } })))
}
