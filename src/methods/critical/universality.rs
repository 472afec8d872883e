//! `universality`: several fitted fluids on one curve, h(x) = D h*(x/x0) (Eq. 6.1 and Fig. 20). Nothing is fitted.

mod outputs;
mod presentation;

use super::constants::{EXPONENTS, OF_1976, Preset};
use super::fluid::{FITS, FittedFluid};
use crate::engine::{Calculation, Calculator, Input, Method, Model, Outputs, Pilot, Presentation};
use crate::error::Result;
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::scaling::ScaledEquation;

pub static METHOD: Method = Method {
    name: "universality",
    summary: "Critical region: the collapse of several fitted fluids on one curve, and the hyperscaling exponents",
    equations: &["Δμ = Δρ |Δρ|^(δ−1) h(x),   h(x) = D h*(x/x0)", super::SOURCE],
    takes_fits: FITS,
    settings: &[&[&EXPONENTS]],
    ..Method::new(build)
};

struct Universality {
    /// Each with the name of its analysis.
    fluids: Vec<(String, FittedFluid)>,
    preset: Preset,
    /// The restricted Linear Model with the preset's exponents.
    universal: ScaledEquation<f64>,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let fluids = input.products::<FittedFluid>().map(|(name, gas)| (name.to_owned(), gas.clone())).collect();
    let preset @ Preset { beta, delta, .. } = Preset::read(&input.settings)?.unwrap_or(OF_1976);
    let model = LinearModel { beta, delta, b2: restricted_b2(beta, delta), x0: 1.0 };
    Ok(Box::new(Calculation(Universality { fluids, preset, universal: ScaledEquation::Linear { model, a: 1.0 } })))
}

impl Calculator for Universality {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
}
