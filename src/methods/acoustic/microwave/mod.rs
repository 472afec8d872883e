//! `microwave-expansion`: a cavity's radius and thermal expansion from its TM1n triplets (Eqs. 10 to 18),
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

use std::sync::Arc;

use self::model::{MicrowaveModel, build};
use self::options::{DEGREE, RESISTIVITY, RESISTIVITY_SLOPE, TERMS, VOLUME_AT};
use super::expansion::Expansion;
use crate::data::columns;
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Parameter, Product, ReadingErrors, Weighting,
};
use crate::units::{Dimension, Unit};

pub static METHOD: Method = Method {
    name: "microwave-expansion",
    title: "Microwave radius",
    family: Family::Acoustic,
    summary: "A spherical cavity's radius, deformation and thermal expansion, from its microwave triplets",
    needs: "the frequencies of microwave triplets",
    gives: "a sphere's radius and thermal expansion",
    answers: &[AnswerSpec::Value("volume_growth"), AnswerSpec::Value("a_w")],
    equations: &[
        "f = (2 f_doublet + f_singlet)/3,   g = f δ/[2a (1 − 2/ν²)],   δ = √(ρ_e/(π f μ₀)),   a = c ν/[2π (f + g)]",
        "(a/a_w)² − 1 = c1 t + c2 t² + c3 t³,   t = 273.16 K − T",
        super::SOURCE,
    ],
    columns: &[&columns::MODE, &columns::F_DOUBLET, &columns::F_SINGLET],
    one_of_columns: &[&columns::T, &columns::T90],
    optional_columns: &[&columns::G_MEASURED],
    settings: &[&[&DEGREE, &RESISTIVITY, &RESISTIVITY_SLOPE, &VOLUME_AT]],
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
        for reference in self.references.iter().flatten().map(|index| &self.readings[*index]) {
            let users = self.fitted().enumerate().filter(|(_, reading)| reading.mode == reference.mode);
            errors.add_shared(reference.dependences().to_vec(), users.map(|(index, _)| (index, -1.0)).collect());
        }
        errors
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let expansion = self.expansion(at);
        Some(Arc::new(Expansion { radius: at.for_product(expansion.radius), ..expansion }))
    }
}
