//! `thermometry-budget`: the uncertainty of each T − T90, from the fit's terms and the user's, as in the source's Table 2.

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{Budget, build};
use self::options::TERMS;
use crate::data::columns;
use crate::engine::options::common::COVERAGE;
use crate::engine::{AnswerSpec, Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "thermometry-budget",
    title: "Thermometry budget",
    family: Family::Acoustic,
    summary: "The uncertainty budget of each T − T90: the fit's terms, and yours in ppm or mK",
    needs: "a fit of acoustic thermometry",
    gives: "the uncertainty of each T − T₉₀, term by term",
    answers: &[AnswerSpec::Column { table: "temperatures", column: "T_minus_T90", symbol: "T − T₉₀" }],
    equations: &["u(T)/T = √(Σ uᵢ²), over the relative uncertainties uᵢ of independent sources", super::SOURCE],
    columns: &[&columns::T90],
    takes_fits: &["acoustic-thermometry"],

    settings: &[&[&TERMS, &COVERAGE]],
    ..Method::new(build)
};

impl Calculator for Budget {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
