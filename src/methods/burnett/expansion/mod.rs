//! `expansion`: Z along one isotherm as a polynomial in density (Leiden) or in pressure (Berlin).

mod model;
mod options;
mod outputs;
mod presentation;

use self::model::{ExpansionModel, build};
use self::options::{CONSTANT, DEGREE, FORM, PRESSURES, STATE_COLUMNS, TERMS};
use crate::data::columns;
use crate::engine::options::common::{T_TOLERANCE, VOLUME_UNIT};
use crate::engine::{Derived, Evaluation, Method, Model, Parameter, ReadingErrors, Weighting};
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "expansion",
    summary: "Z along an isotherm as a polynomial in density or pressure, with a table at round pressures",
    equations: &["Z = a₀ + a₁x + a₂x² + …, where x is the density (Leiden) or the pressure (Berlin)"],
    columns: &[&columns::T, &columns::P],
    one_of_columns: STATE_COLUMNS,
    settings: &[&[&FORM, &DEGREE, &CONSTANT, &PRESSURES, &VOLUME_UNIT, &T_TOLERANCE]],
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
        std::iter::once(TERMS[0].by_default(self.constant).starting_at(1.0)).chain(higher).collect()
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

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |_| self.present(at))
    }
}
