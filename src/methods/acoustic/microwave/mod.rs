//! `microwave-expansion`: a cavity's radius and thermal expansion from its TM1n and TE1n triplets (Eqs. 10 to 18),
//!
//! ```text
//! (a/a_w)² − 1 = c1 t + c2 t² + c3 t³,   t = 273.16 K − T
//! ```
//!
//! Each triplet's radii are taken over its own at the temperature nearest 273.16 K, so that its constant errors cancel.

mod model;
mod options;
mod outputs;
mod presentation;
mod readings;

use std::sync::Arc;

use self::model::{MicrowaveModel, build};
use self::options::{DEGREE, MEASURED_WIDTHS, RESISTIVITY, RESISTIVITY_SLOPE, SECOND_ORDER, TERMS, VOLUME_AT};
use crate::data::columns;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Fitness, Method, Model, Parameter, Product, ReadingErrors, Weighting,
};
use crate::units::{Dimension, Unit};

pub static METHOD: Method = Method {
    name: "microwave-expansion",
    title: "Microwave radius",
    family: Family::Acoustic,
    summary: "A spherical cavity's radius, shape and thermal expansion, from its microwave triplets",
    needs: "the frequencies of microwave triplets",
    gives: "a sphere's radius, shape and thermal expansion",
    answers: &[
        AnswerSpec::Value("a"),
        AnswerSpec::Value("volume_growth"),
        AnswerSpec::Value("a_w"),
        AnswerSpec::Value("epsilon_1"),
        AnswerSpec::Value("epsilon_2"),
    ],
    equations: &[
        "a = c ν/[2π (f + g)], where f is the mean of the three components",
        "g = f δ/2a for TE, and that over 1 − 2/ν² for TM,   δ = √(ρ_e/(π f μ₀))",
        "To second order, ⟨k²⟩ a²/ν² = 1 + K (ε₁² − ε₁ε₂ + ε₂²), after Mehl, Metrologia 46, 554 (2009)",
        "(a/a_w)² − 1 = c1 t + c2 t² + c3 t³,   t = 273.16 K − T",
        super::SOURCE,
    ],
    columns: &[&columns::MODE, &columns::F_DOUBLET, &columns::F_SINGLET],
    one_of_columns: &[&columns::T, &columns::T90],
    other_columns: &[
        &[&columns::T, &columns::MODE, &columns::F_LOW, &columns::F_MIDDLE, &columns::F_HIGH],
        &[&columns::T90, &columns::MODE, &columns::F_LOW, &columns::F_MIDDLE, &columns::F_HIGH],
    ],
    optional_columns: &[&columns::G_MEASURED],
    fitness: |_| Ok(Fitness::Plain("it holds microwave triplets")),
    settings: &[&[&DEGREE, &SECOND_ORDER, &MEASURED_WIDTHS, &RESISTIVITY, &RESISTIVITY_SLOPE, &VOLUME_AT]],
    parameters: &TERMS,
    axes: ["c1", "c2"],
    ..Method::new(build)
};

impl Model for MicrowaveModel {
    fn parameters(&self) -> Vec<Parameter> {
        let unit = |power: i32| Unit::ppm().times(&Unit::si(Dimension::TEMPERATURE), -power);
        TERMS
            .iter()
            .zip(1..)
            .take(self.degree)
            .map(|(info, power)| info.starting_at(0.0).shown_in(&unit(power)))
            .collect()
    }

    fn weighting(&self) -> Weighting {
        Weighting::equal("(a/a_w)²", &Unit::ppm())
    }

    fn advice_on_few_points(&self) -> &'static str {
        "each triplet's reading nearest 273.16 K is only its reference; lower the degree"
    }

    /// Every reading of a triplet is taken over its reference, and so shares that one's error.
    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, reading) in self.fitted().enumerate() {
            for cell in reading.dependences() {
                errors.add(index, cell);
            }
        }
        for reference in self.references.values().filter(|_| self.degree > 0).map(|index| &self.readings[*index]) {
            let users = self.fitted().enumerate().filter(|(_, reading)| reading.triplet.mode == reference.triplet.mode);
            errors.add_shared(reference.dependences(), users.map(|(index, _)| (index, -1.0)).collect());
        }
        errors
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        Some(Arc::new(self.expansion(at, |number| at.for_product(number))))
    }
}
