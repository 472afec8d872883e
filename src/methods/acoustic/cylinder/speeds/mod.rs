//! `cylinder-modes`: a gas's speed of sound from the modes of a cylinder. What is fitted is the excess half-widths.

mod agreement;
mod branch;
mod model;
mod options;
mod outputs;
mod presentation;
mod row;
mod widths;

use self::model::{SpeedsModel, build};
use self::options::{KNOWN_RELAXATION, PROMPT_HEAT_CAPACITY, RELAXATION, TERMS};
use super::is_described;
use crate::data::columns;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::reference::{Measured, MeasuredState, Observed};
use crate::engine::{
    AnswerSpec, Condition, Derived, Evaluation, Family, Fitness, Method, Model, Outputs, Parameter, ReadingErrors,
    Weighting,
};
use crate::methods::acoustic::gas;
use crate::methods::acoustic::switch::Switch;

pub static METHOD: Method = Method {
    name: "cylinder-modes",
    title: "Corrections for a cylinder",
    family: Family::Acoustic,
    summary: "Speeds of sound from a cylindrical resonator's modes, corrected for both boundary layers and for relaxation",
    needs: "the frequencies of a cylinder's modes",
    gives: "u at each state, and a relaxation time",
    answers: &[AnswerSpec::Column { table: "relaxation", column: "tau_1atm", symbol: "τ(1 atm)" }],
    first_figures: &["speeds", "agreement", "half_widths", "widths"],
    usually_feeds: Some("sound-isotherms"),
    equations: &[
        super::FREQUENCIES,
        super::LAYERS,
        "Relaxation: the heat capacities are C − C_vib iωτ/(1 + iωτ), with τρ constant on an isotherm",
        "g/f = (1 + s) (g_t + g_v)/f + bulk + relaxation + c",
        super::SOURCE,
    ],
    columns: &[&columns::P, &columns::F],
    one_of_columns: &[&columns::T, &columns::T90],
    optional_columns: super::OPTIONAL_COLUMNS,
    takes_fits: &["cylinder-calibration", "virial-surface"],
    fitness: |input| {
        Ok(if is_described(input) { Fitness::Plain("it holds a cylinder's modes") } else { Fitness::Possible })
    },
    settings: &[
        super::options::SETTINGS,
        gas::options::SETTINGS,
        &[&RELAXATION, &KNOWN_RELAXATION, &PROMPT_HEAT_CAPACITY, &T_TOLERANCE],
    ],
    conditions: &[
        gas::options::CONDITION,
        Condition {
            settings: &[&KNOWN_RELAXATION, &PROMPT_HEAT_CAPACITY],
            holds: |now| now.settings.get(&RELAXATION) != Ok(Switch::False),
        },
    ],
    parameters: &TERMS,
    telling_axes: &[["tau_rho", "layer_excess"]],
    passes_settings_on: true,
    ..Method::new(build)
};

impl Model for SpeedsModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.widths.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.widths.weighting()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        self.widths.reading_errors(&self.rows)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }

    fn measured(&self, at: &Evaluation<'_>, _: &Outputs) -> Measured {
        let speeds: Vec<f64> = self.rows.iter().map(|row| self.speed(at.values, row)).collect();
        let state = |index: usize| {
            let (reading, value) = (&self.rows[index].reading, speeds[index]);
            Some(MeasuredState {
                temperature: reading.gas.temperature,
                observed: Observed::SoundSpeed { pressure: reading.gas.pressure },
                value,
                sigma: value * reading.frequency_sigma.unwrap_or(0.0) / reading.frequency,
                origin: Some(reading.origin),
            })
        };
        Measured::default().states(self.rows.len(), state).shown_in([&self.isotherms.unit, &self.pressure_unit])
    }
}
