//! `virial-summary`: B(T) and C(T) from several analyses, beside tables from the literature. Nothing is fitted.

mod model;
mod outputs;
mod presentation;

use self::model::{Summary, build};
use crate::data::columns;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::reference::Measured;
use crate::engine::{AnswerSpec, Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "virial-summary",
    title: "B(T) and C(T)",
    family: Family::Burnett,
    summary: "B(T) and C(T) across isotherms, with error bars, beside tables from the literature",
    needs: "B at several temperatures",
    gives: "one table and plot, beside the literature",
    answers: &[AnswerSpec::B, AnswerSpec::C],
    usually_feeds: Some("lennard-jones"),
    equations: &["Z = 1 + B(T) ρ + C(T) ρ² + …"],
    columns: &[&columns::T, &columns::B],
    optional_columns: &[&columns::C],
    settings: &[&[&VOLUME_UNIT]],
    is_preferred: true,
    ..Method::new(build)
};

impl Calculator for Summary {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn measured(&self, outputs: &Outputs) -> Measured {
        Measured::default().virials(outputs, ["second", "third"])
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
