//! `expansion`: Z along one isotherm as a polynomial in density (Leiden) or in pressure (Berlin).

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{ExpansionModel, build};
use self::options::{CONSTANT, DEGREE, FORM, PRESSURES, STATE_COLUMNS, TERMS};
use super::held;
use crate::data::columns;
use crate::engine::options::common::{T_TOLERANCE, VOLUME_UNIT};
use crate::engine::reference::Measured;
use crate::engine::{Derived, Evaluation, Method, Model, Outputs, Parameter, ReadingErrors, Weighting};
use crate::fluids::Property;
use crate::physics::GAS_CONSTANT;
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "expansion",
    summary: "Z along an isotherm as a polynomial in density or pressure, with a table at round pressures",
    equations: &["Z = a₀ + a₁x + a₂x² + …, where x is the density (Leiden) or the pressure (Berlin)"],
    columns: &[&columns::T, &columns::P],
    one_of_columns: STATE_COLUMNS,
    settings: &[&[&FORM, &DEGREE, &CONSTANT, &PRESSURES, &VOLUME_UNIT, &T_TOLERANCE], held::SETTINGS],
    parameters: &TERMS,
    axes: ["a1", "a2"],
    is_per_isotherm: |_| true,
    is_preferred: true,
    ..Method::new(build)
};

impl Model for ExpansionModel {
    fn parameters(&self) -> Vec<Parameter> {
        let unit = |power: i32| if self.in_pressure { self.units[1].pow(-power) } else { self.units[2].pow(power) };
        let higher =
            TERMS[1..=self.degree].iter().zip(1..).map(|(term, power)| term.starting_at(0.0).shown_in(&unit(power)));
        std::iter::once(TERMS[0].by_default(self.constant).starting_at(1.0))
            .chain(self.held.applied_to(higher))
            .collect()
    }

    fn weighting(&self) -> Weighting {
        Weighting::equal("Z", &Unit::one())
    }

    fn advice_on_few_points(&self) -> &'static str {
        "lower the degree"
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, state) in self.fitted().enumerate() {
            let [given, pressure] = self.dependences(values, state);
            errors.add(index, given);
            if self.has_reduced_input {
                errors.add(index, pressure);
            }
        }
        errors
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        let measured = Measured::default().virials(outputs, ["", ""]).compressibilities(at.input, outputs, "points");
        if !self.in_pressure || at.values[0] != 1.0 {
            return measured;
        }
        // B = a₁RT and C = (a₂ + a₁²)(RT)².
        let (energy, term) = (GAS_CONSTANT * self.temperature, |index: usize| &outputs.values[index].number);
        let at_isotherm = |number| vec![(self.temperature, number)];
        let measured = measured.function(Property::B, "", &self.units[2], at_isotherm(term(1) * energy));
        if self.degree < 2 {
            return measured;
        }
        let third = &(term(2) + &(term(1) * term(1))) * (energy * energy);
        measured.function(Property::C, "", &self.units[2].pow(2), at_isotherm(third))
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
