//! `sprt`: a platinum thermometer's calibration, and its resistances as T90. Nothing is fitted.

mod calibration;
mod model;
mod options;
mod outputs;
mod presentation;
mod readings;

use self::model::{Thermometer, build};
use self::options::{CELLS, COEFFICIENTS};
use crate::data::columns;
use crate::engine::{AnswerSpec, Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "sprt",
    title: "Platinum thermometer",
    family: Family::Acoustic,
    summary: "A platinum thermometer's ITS-90 calibration, and its resistances as T90, at zero current",
    needs: "resistances, and those at fixed points",
    gives: "the ITS-90 calibration, and T₉₀",
    answers: &[AnswerSpec::Value("a_above"), AnswerSpec::Value("a_below"), AnswerSpec::Value("b_below")],
    equations: &[
        "W = R(T90)/R(273.16 K), at zero current",
        "W − W_r(T90) = a (W − 1) + b (W − 1) ln W, with b = 0 above 273.16 K",
        "After the ITS-90: Preston-Thomas, Metrologia 27, 3 (1990).",
    ],
    columns: &[&columns::R],
    optional_columns: &[&columns::CURRENT, &columns::POINT],
    works_alone: true,
    settings: &[&[
        &CELLS[0].resistance,
        &CELLS[1].resistance,
        &CELLS[2].resistance,
        &CELLS[3].resistance,
        &CELLS[0].temperature,
        &CELLS[1].temperature,
        &CELLS[2].temperature,
        &CELLS[3].temperature,
        &COEFFICIENTS[0],
        &COEFFICIENTS[1],
        &COEFFICIENTS[2],
    ]],
    ..Method::new(build)
};

impl Calculator for Thermometer {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
}
