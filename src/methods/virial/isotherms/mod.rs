//! `sound-isotherms`: u² as a polynomial in P on each isotherm,
//!
//! ```text
//! u² = A0 + A1 P + A2 P² + … = (γ⁰RT/M) [1 + (β_a P + γ_a P² + …)/RT]
//! ```
//!
//! The intercept gives whichever is unknown: the molar mass, the composition or the ideal-gas heat capacity.

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{SoundIsothermsModel, build};
use self::options::{DEGREE, TERMS, UNKNOWN};
use super::description;
use super::readings::SOUND_SETTINGS;
use crate::data::columns;
use crate::engine::options::common::{T_TOLERANCE, VOLUME_UNIT};
use crate::engine::reference::{Measured, held};
use crate::engine::{Derived, Evaluation, Method, Model, Outputs, Parameter, ReadingErrors, Weighting};
use crate::fluids::Property;

pub static METHOD: Method = Method {
    name: "sound-isotherms",
    summary: "Acoustic virial coefficients on each isotherm, and the molar mass, composition or heat capacity",
    equations: &["u² = A0 + A1 P + A2 P² + … = (γ⁰RT/M) [1 + (β_a P + γ_a P² + …)/RT]", super::SOURCE],
    columns: &[&columns::T, &columns::P, &columns::U],
    optional_columns: &[&columns::X1],
    settings: &[
        &[&DEGREE, &UNKNOWN],
        SOUND_SETTINGS,
        &[&held::ACOUSTIC_VIRIAL.switch, &held::ACOUSTIC_VIRIAL.offset, &VOLUME_UNIT, &T_TOLERANCE],
        description::SETTINGS,
    ],
    parameters: &TERMS,
    ..Method::new(build)
};

impl Model for SoundIsothermsModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.readings.weighting()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let fitted =
            self.all().enumerate().filter(|(_, (reading, line))| reading.is_fitted() && !line.terms.is_empty());
        self.readings.reading_errors(fitted.map(|(place, _)| place), |_| 1.0)
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.readings
            .for_reference(at.input)
            .shown_in([&self.isotherms.unit, &self.pressure_unit])
            .column(outputs, "isotherms", Property::AcousticVirial, "beta_a")
            .column(outputs, "isotherms", Property::IdealHeatCapacity, "intercepts")
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }
}
