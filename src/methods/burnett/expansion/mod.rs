//! `expansion`: Z along one isotherm as a polynomial in density (Leiden) or in pressure (Berlin).

mod model;
mod options;
mod outputs;
mod presentation;
mod series;

use num_dual::Dual64;

use self::model::ExpansionModel;
use self::model::State;
use self::options::term;
use self::options::{CONSTANT, DEGREE, FORM, PRESSURES, STATE_COLUMNS, TERMS};
use self::options::{SERIES_DEGREE, SHOWN_DEGREE};
use super::held;
use crate::data::columns;
use crate::engine::Fitness;
use crate::engine::input::survey::DataSurvey;
use crate::engine::options::common::{T_TOLERANCE, VOLUME_UNIT};
use crate::engine::plausibility::{DiluteLimit, GasPoint, doubt_densities, gas_check};
use crate::engine::reference::Measured;
use crate::engine::series::{Lead, Yardstick};
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, ReadingErrors, Weighting,
};
use crate::engine::{Input, Pilot};
use crate::error::Result;
use crate::fit::Role;
use crate::fluids::Property;
use crate::physics::GAS_CONSTANT;
use crate::report::Check;
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "expansion",
    title: "Virial polynomial",
    family: Family::Burnett,
    summary: "Z along an isotherm as a polynomial in density or pressure, with a table at round pressures",
    needs: "densities or Z along an isotherm",
    gives: "B, C, and Z at round pressures",
    answers: &[AnswerSpec::B, AnswerSpec::C],
    usually_feeds: Some("virial-summary"),
    equations: &["Z = a₀ + a₁x + a₂x² + …, where x is the density (Leiden) or the pressure (Berlin)"],
    columns: &[&columns::T, &columns::P],
    one_of_columns: STATE_COLUMNS,
    settings: &[&[&FORM, &DEGREE, &CONSTANT, &PRESSURES, &VOLUME_UNIT, &T_TOLERANCE], held::SETTINGS],
    parameters: &TERMS,
    axes: ["a1", "a2"],
    is_per_isotherm: |_| true,
    is_preferred: true,
    fitness: |input| Ok(DataSurvey::of(input)?.unless_gas_isotherms().map_or(Fitness::Possible, Fitness::Unsuited)),
    series_setting: Some(DEGREE.name),
    ..Method::new(series::build)
};

impl Model for ExpansionModel {
    fn parameters(&self) -> Vec<Parameter> {
        let unit = |power: i32| if self.in_pressure { self.units[1].pow(-power) } else { self.units[2].pow(power) };
        let shown = if self.is_series() { SHOWN_DEGREE } else { self.degree };
        let higher = TERMS[1..=shown].iter().zip(1..).map(|(term, power)| term.starting_at(0.0).shown_in(&unit(power)));
        let role = if self.is_series() { Role::Free } else { Role::Fixed };
        let hidden = |power: usize| Parameter {
            is_hidden: true,
            ..term("", "").by_default(role).starting_at(0.0).indexed(power)
        };
        let constant = TERMS[0].by_default(self.constant).starting_at(1.0);
        std::iter::once(constant)
            .chain(self.held.applied_to(higher))
            .chain((shown + 1..=SERIES_DEGREE).map(hidden))
            .collect()
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        if !self.is_series() {
            self.series = self.fit_series(fitted, input, pilot.cancel)?;
        }
        let Some(series) = &self.series else { return Ok(None) };
        self.degrees = self.degrees(series, pilot.cancel);
        Ok(Some(Vec::from_iter((!self.is_series()).then(|| Self::yardstick(series)))))
    }

    fn leads(&self, values: &[Dual64]) -> Vec<Lead> {
        vec![Lead { label: "a1".to_owned(), value: values[1] }]
    }

    fn checks(&self, _: &Evaluation<'_>, _: &Outputs) -> Vec<Check> {
        let point = |&State { origin, pressure, density, .. }: &State| GasPoint {
            origin,
            temperature: self.temperature,
            pressure,
            density,
        };
        let limit = if self.held.values[0].is_some() { DiluteLimit::Known } else { DiluteLimit::Unknown };
        vec![gas_check(doubt_densities(vec![self.fitted().map(point).collect()], limit))]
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
