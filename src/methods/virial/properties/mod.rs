//! `virial-properties`: a calculator on a fitted virial equation, or on the built-in one of helium and xenon.

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{VirialProperties, build};
use self::options::{AT_P, AT_X1};
use super::layout::FRACTION;
use crate::data::columns;
use crate::engine::options::common::AT_T;
use crate::engine::{Calculator, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "virial-properties",
    summary: "ρ, Z, u, c_p and c_v at any T, P and composition, from a virial-surface or for helium + xenon",
    equations: &[super::PRESSURE, super::SOUND, super::HEAT_CAPACITY, super::MIXING, super::SOURCE],
    columns: &[&columns::T, &columns::P],
    optional_columns: &[&columns::X1],
    takes_fits: &["virial-surface"],
    works_alone: true,
    settings: &[&[&AT_T, &AT_P, &AT_X1, &FRACTION.as_setting("Mole fraction x₁", "none")]],
    ..Method::new(build)
};

impl Calculator for VirialProperties {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
