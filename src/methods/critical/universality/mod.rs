//! `universality`: several fitted fluids on one curve, h(x) = D h*(x/x0) (Eq. 6.1 and Fig. 20). Nothing is fitted.

mod model;
mod outputs;
mod presentation;

use self::model::{Universality, build};
use super::constants::EXPONENTS;
use super::fluid::FITS;
use crate::engine::{AnswerSpec, Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "universality",
    title: "Universality",
    family: Family::Critical,
    summary: "Critical region: the collapse of several fitted fluids on one curve, and the hyperscaling exponents",
    needs: "the scaled equations of several fluids",
    gives: "their collapse on one curve, and ν and η",
    answers: &[
        AnswerSpec::Value("beta"),
        AnswerSpec::Value("delta"),
        AnswerSpec::Value("nu"),
        AnswerSpec::Value("eta"),
    ],
    equations: &["Δμ = Δρ |Δρ|^(δ−1) h(x),   h(x) = D h*(x/x0)", super::SOURCE],
    takes_fits: FITS,
    settings: &[&[&EXPONENTS]],
    ..Method::new(build)
};

impl Calculator for Universality {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
}
