//! `resonance`: one to three complex resonances fitted to a sweep (Eq. 9),
//!
//! ```text
//! signal = Σ i f A_m/(f² − F_m²) + B + C (f − f₁),   F_m = f_m + i g_m
//! ```
//!
//! One sweep is a fit with sliders. Several are each fitted alone, and give one table.

mod batch;
mod model;
mod options;
mod outputs;
mod presentation;
mod resonances;
mod search;
mod shape;
mod starts;
mod sweep;

use self::model::{ResonanceModel, build};
use self::options::{BACKGROUND, BASE, CABLE_DELAY, COUNT, DELAY, LINE, SINGLET, SQUARE_BASE, SQUARE_LINE};
use crate::data::columns;
use crate::engine::{AnswerSpec, Derived, Evaluation, Family, Method, Model, Parameter, ReadingErrors, Weighting};
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "resonance",
    title: "Resonance fit",
    family: Family::Acoustic,
    summary: "Frequencies and half-widths of one to three resonances, from one sweep or a batch",
    needs: "sweeps of a signal against frequency",
    gives: "frequencies, half-widths and Q",
    answers: &[AnswerSpec::Value("f"), AnswerSpec::Value("g"), AnswerSpec::Value("Q")],
    usually_feeds: Some("resonator-modes"),
    equations: &[
        "signal = Σ i f A_m/(f² − F_m²) + B + C (f − f₁),   F_m = f_m + i g_m,   Q = f/2g",
        "A cable multiplies it by exp(−2πi (f − f₁) τ)",
        "With no phase: |signal|² = Σ Re[i f K_m/(f² − F_m²)] + S₀ + S₁ (f − f₁) + S₂ (f − f₁)²",
        super::SOURCE,
    ],
    columns: &[&columns::F, &columns::RE, &columns::IM],
    other_columns: &[&[&columns::F, &columns::AMPLITUDE], &[&columns::F, &columns::AMPLITUDE_DB]],
    optional_columns: &[&columns::PHASE_DEG, &columns::PHASE_RAD, &columns::RUN, &columns::MODE],
    settings: &[&[&COUNT, &BACKGROUND, &CABLE_DELAY, &SINGLET]],
    parameters: &[
        LINE[0],
        LINE[1],
        LINE[2],
        LINE[3],
        BASE[0],
        BASE[1],
        BASE[2],
        BASE[3],
        DELAY,
        SQUARE_LINE[2],
        SQUARE_LINE[3],
        SQUARE_BASE[0],
        SQUARE_BASE[1],
        SQUARE_BASE[2],
    ],
    axes: ["f", "g"],
    ..Method::new(build)
};

impl Model for ResonanceModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        Weighting::equal(
            if self.shape.parts() == 1 { "the amplitude" } else { "the in-phase and quadrature signals" },
            &Unit::one(),
        )
    }

    fn residuals_per_point(&self) -> usize {
        self.shape.parts()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        self.sweep.reading_errors()
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
