//! `acoustic-thermometry`: thermodynamic temperatures from the zero-pressure speed of sound (Eqs. 25 to 30),
//!
//! ```text
//! (u/a)² = A₋₁/P + A0 + A1 P + A2 P² + A3 P³ + …
//! T = T_r · A0(T)/A0(T_r) · [a(T)/a(T_r)]²,   or absolutely T = M A0 a²/(γ⁰R)
//! ```

mod higher_parameters;
mod higher_terms;
mod model;
mod options;
mod outputs;
mod presentation;
mod readings;
mod route;

use std::sync::Arc;

use self::model::{ThermometryModel, build};
use self::options::{
    ACCOMMODATION_TERM, BEND, DILATION, HIGHER, HIGHER_TERMS, LAYOUT, OWN, QUADRATIC, REFERENCE, REFERENCE_DIFFERENCE,
    ROUTE, RouteChoice, SLOPE,
};
use self::readings::SETTINGS;
use crate::data::columns;
use crate::engine::Condition;
use crate::engine::reference::{Measured, held};
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, Product, ReadingErrors, Weighting,
};
use crate::fluids::Property;

pub static METHOD: Method = Method {
    name: "acoustic-thermometry",
    title: "Acoustic thermometry",
    family: Family::Acoustic,
    summary: "T − T90 from isotherms of u/a, fitted one by one or as a surface",
    needs: "isotherms of u/a",
    gives: "T − T₉₀",
    answers: &[AnswerSpec::Column { table: "temperatures", column: "T_minus_T90", symbol: "T − T₉₀" }],
    first_figures: &["temperatures", "surface"],
    usually_feeds: Some("thermometry-budget"),
    equations: &[
        "(u/a)² = A₋₁/P + A0 + A1 P + A2 P² + A3 P³ + …",
        "As a surface: A1 = A1_base + b0 + b1 (T − 273.16 K),   A2 = c0 + c1/T + c2/T²",
        super::TEMPERATURE,
        super::SOURCE,
    ],
    columns: &[&columns::P, &columns::U_OVER_A],
    one_of_columns: &[&columns::T90, &columns::T],
    optional_columns: &[&columns::MODE, &columns::RADIUS, &columns::A3, &columns::A1_BASE],
    takes_fits: &["microwave-expansion"],
    settings: &[
        &[
            &LAYOUT,
            &ACCOMMODATION_TERM,
            &QUADRATIC,
            &HIGHER_TERMS,
            &ROUTE,
            &REFERENCE,
            &REFERENCE_DIFFERENCE,
            &DILATION,
        ],
        &[&held::ACOUSTIC_VIRIAL.switch, &held::ACOUSTIC_VIRIAL.offset],
        SETTINGS,
    ],
    parameters: &[
        OWN[0], OWN[1], OWN[2], OWN[3], SLOPE[0], SLOPE[1], SLOPE[2], BEND[0], BEND[1], BEND[2], HIGHER[0], HIGHER[1],
        HIGHER[2], HIGHER[3],
    ],
    conditions: &[
        Condition { settings: &[&QUADRATIC], holds: |now| now.settings.get(&LAYOUT) == Ok(options::Layout::Surface) },
        Condition {
            settings: &[&REFERENCE, &REFERENCE_DIFFERENCE],
            holds: |now| now.settings.get(&ROUTE) != Ok(RouteChoice::Absolute),
        },
    ],
    telling_axes: &[["A0", "A1"], ["A0", "b0"]],
    ..Method::new(build)
};

impl Model for ThermometryModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.weighting.clone()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, reading) in self.fitted().enumerate() {
            for mut cell in [reading.on_speed, reading.on_temperature] {
                cell.slope /= reading.sigma;
                errors.add(index, cell);
            }
            if reading.floor > 0.0 {
                errors.add_unexplained(vec![(index, reading.floor / reading.sigma)]);
            }
        }
        errors
    }

    fn measured(&self, _: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        let measured = Measured::default();
        // A β_a that was held is no result.
        if self.held_slopes.is_some() {
            measured
        } else {
            measured.column(outputs, "temperatures", Property::AcousticVirial, "beta_a")
        }
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        Some(Arc::new(self.temperatures(at)))
    }
}
