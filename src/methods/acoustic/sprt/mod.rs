//! `sprt`: a platinum thermometer's calibration, and its resistances as T90. Nothing is fitted.

mod calibration;
mod model;
mod options;
mod outputs;
mod presentation;
mod readings;
mod review;

use self::model::{Thermometer, build};
use self::options::{ABOVE, BELOW, CONDITIONS, OF_CELLS, RANGE_ABOVE, RANGE_BELOW};
use crate::data::columns;
use crate::engine::{AnswerSpec, Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "sprt",
    title: "Platinum thermometer",
    family: Family::Acoustic,
    summary: "A platinum thermometer's ITS-90 calibration, and its resistances as T90, at zero current",
    needs: "resistances, and those at fixed points",
    gives: "the ITS-90 calibration, and T₉₀",
    answers: &[
        AnswerSpec::Value("a_above"),
        AnswerSpec::Value("b_above"),
        AnswerSpec::Value("a_below"),
        AnswerSpec::Value("b_below"),
    ],
    equations: &[
        "W = R(T90)/R(273.16 K), at zero current",
        "W − W_r(T90) = a (W − 1) + …, in the form that the scale gives for each subrange",
        "After the ITS-90: Preston-Thomas, Metrologia 27, 3 (1990).",
    ],
    columns: &[&columns::R],
    optional_columns: &[&columns::CURRENT, &columns::POINT],
    works_alone: true,
    settings: &[
        &OF_CELLS,
        &[&RANGE_ABOVE, &ABOVE[0], &ABOVE[1], &ABOVE[2], &ABOVE[3]],
        &[&RANGE_BELOW, &BELOW[0], &BELOW[1], &BELOW[2], &BELOW[3], &BELOW[4], &BELOW[5], &BELOW[6]],
    ],
    conditions: CONDITIONS,
    passes_settings_on: true,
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
