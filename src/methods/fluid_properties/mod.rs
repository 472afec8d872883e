//! `fluid-properties`: a calculator on the reference equations and the ab initio noble gases. Nothing is fitted.

mod model;
mod outputs;
mod presentation;

use self::model::{FluidProperties, build};
use crate::data::columns;
use crate::engine::options::common::{AT_P, AT_T, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::reference::Measured;
use crate::engine::{Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "fluid-properties",
    title: "Reference properties",
    family: Family::Reference,
    summary: "ρ, Z, u, c_p, c_v, B, C and saturation of 137 fluids from their reference equations, beside any data",
    needs: "a fluid's name",
    gives: "ρ, Z, u, B and saturation of 137 fluids",
    equations: &[
        "αʳ(τ, δ) is the fluid's residual Helmholtz energy, and A_ij = τⁱ δʲ ∂^(i+j) αʳ/∂τⁱ∂δʲ",
        "Z = 1 + A01,   c_v/R = c_v⁰/R − A20,   M u²/RT = 1 + 2A01 + A02 + (1 + A01 − A11)²/(c_v/R)",
        "A noble gas's B, β_a, η and κ were calculated from published potentials. The table sources cites each.",
    ],
    columns: &[&columns::T, &columns::P],
    optional_columns: &[&columns::RHO, &columns::V, &columns::Z, &columns::U],
    works_alone: true,
    settings: &[&[&AT_T, &AT_P, &VOLUME_UNIT, &T_TOLERANCE]],
    ..Method::new(build)
};

impl Calculator for FluidProperties {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }

    fn measured(&self, _: &Outputs) -> Measured {
        self.measured.clone()
    }
}
