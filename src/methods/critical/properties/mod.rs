//! `critical-properties`: a calculator on a fitted scaled equation, a built-in one, or one that is typed in.

mod equation;
mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{CriticalProperties, build};
use self::options::AT_RHO;

use super::fluid::FITS;
use super::gravity;
use crate::data::columns;
use crate::engine::options::common::AT_T;
use crate::engine::options::common::BY_MASS;
use crate::engine::{AnswerSpec, Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "critical-properties",
    title: "Critical-region properties",
    family: Family::Critical,
    summary: "Critical region: tables and plots of properties, for a fitted fluid or one of 15 that are built in",
    needs: "a scaled equation, or one of 15 fluids by name",
    gives: "tables of compressibility, heat capacity and more",
    answers: &[AnswerSpec::Value("gamma"), AnswerSpec::Value("alpha"), AnswerSpec::Value("Gamma_ratio")],
    equations: &[super::LINEAR_MODEL, super::NBS, super::SOURCE],
    columns: &[&columns::T, &columns::RHO],
    takes_fits: &[FITS[0], FITS[1], FITS[2], FITS[3], "crossover"],
    works_alone: true,
    settings: &[&[&BY_MASS], &[&AT_T, &AT_RHO], equation::SETTINGS, gravity::SETTINGS],
    fitness: super::states::fitness,
    conditions: &[equation::CONDITION, gravity::CONDITION],
    ..Method::new(build)
};

impl Calculator for CriticalProperties {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
