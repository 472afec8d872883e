//! A parameter, as its method declares it and as one model has it.

use crate::engine::options::{Group, Measure, OptionalNumber, Setting};
use crate::fit::{Bounds, Objective, Problem, Role, Variable};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

/// A parameter as its method declares it.
#[derive(Clone, Copy, Debug)]
pub struct ParameterInfo {
    pub name: &'static str,
    pub symbol: &'static str,
    pub dimension: Dimension,
    pub variable: Variable,
    pub help: &'static str,
}

impl ParameterInfo {
    /// A pure number that is free between `bounds`.
    pub const fn new(name: &'static str, symbol: &'static str, bounds: Bounds, help: &'static str) -> Self {
        Self {
            name,
            symbol,
            dimension: Dimension::NONE,
            variable: Variable { role: Role::Free, bounds, linear: false },
            help,
        }
    }

    /// A free parameter in which the residuals are linear.
    pub const fn linear(name: &'static str, symbol: &'static str, help: &'static str) -> Self {
        let variable = Variable { role: Role::Free, bounds: Bounds::ANY, linear: true };
        Self { variable, ..Self::new(name, symbol, Bounds::ANY, help) }
    }

    pub const fn of(self, dimension: Dimension) -> Self {
        Self { dimension, ..self }
    }

    pub const fn by_default(self, role: Role) -> Self {
        Self { variable: Variable { role, ..self.variable }, ..self }
    }

    /// The same quantity, for a method that only takes it as given.
    pub const fn as_setting(&self, label: &'static str, otherwise: &'static str) -> Setting<OptionalNumber> {
        let kind = Measure::new(self.dimension, self.variable.bounds).optional(otherwise);
        Setting { name: self.name, label, group: Group::Gas, kind, help: self.help }
    }

    /// The parameter of a model, with the start value that the data suggest.
    pub fn starting_at(&self, start: f64) -> Parameter {
        Parameter {
            name: self.name.to_owned(),
            alias: None,
            symbol: self.symbol.to_owned(),
            help: self.help,
            unit: Unit::si(self.dimension),
            variable: self.variable,
            can_be_tied: self.variable.role == Role::Derived,
            start,
            given: None,
            is_hidden: false,
            is_preset: false,
            shapes_data: false,
            other_starts: Vec::new(),
            half_width: f64::INFINITY,
            is_for_trying: false,
        }
    }
}

/// A parameter of one model of one set of data.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub alias: Option<String>,
    pub symbol: String,
    pub help: &'static str,
    /// The unit in which to show it.
    pub unit: Unit,
    pub variable: Variable,
    /// Whether it follows the other parameters unless it is fixed or freed.
    pub can_be_tied: bool,
    pub start: f64,
    /// The value that it was given, with its errors. If it is fixed, those reach every result.
    pub given: Option<Uncertain>,
    /// Whether it only carries an earlier analysis's error. These come last.
    pub is_hidden: bool,
    /// Whether a preset gave `start`, which then yields only to a value given to the parameter itself.
    pub is_preset: bool,
    /// Whether `build` has used its start to reduce the data. Its error is then carried by building the model again.
    pub shapes_data: bool,
    /// More start values to try when it is free and the user gave none, where χ² has several minima.
    pub other_starts: Vec<f64>,
    /// The most that a slider or a surface spans at first, to each side, however loose the fit.
    pub half_width: f64,
    /// Whether it only moves a drawing, so that its slider spans all of `half_width`.
    pub is_for_trying: bool,
}

impl Parameter {
    /// One that is hidden and fixed, and only brings the errors of `number` into a fit. `place` is its place among them all.
    pub fn carrying(number: Uncertain, place: usize) -> Self {
        let fixed = derived("", "", "").by_default(Role::Fixed).starting_at(number.value).indexed(place);
        Self { given: Some(number), is_hidden: true, ..fixed }
    }

    pub fn shown_in(self, unit: &Unit) -> Self {
        Self { unit: unit.clone(), ..self }
    }

    pub fn with_half_width(self, half_width: f64) -> Self {
        Self { half_width, ..self }
    }

    pub fn with_role(self, role: Role) -> Self {
        Self { variable: Variable { role, ..self.variable }, ..self }
    }

    /// One of several of its kind, as `h0[2]`.
    pub fn indexed(self, label: impl std::fmt::Display) -> Self {
        Self { name: format!("{}[{label}]", self.name), symbol: format!("{} [{label}]", self.symbol), ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.name.as_str()).chain(self.alias.as_deref())
    }
}

/// Names a value that is computed from the parameters.
pub const fn derived(name: &'static str, symbol: &'static str, help: &'static str) -> ParameterInfo {
    ParameterInfo::new(name, symbol, Bounds::ANY, help).by_default(Role::Derived)
}

pub fn objective_of<'a>(problem: &'a dyn Problem, parameters: &[Parameter]) -> Objective<'a> {
    Objective { problem, variables: parameters.iter().map(|parameter| parameter.variable).collect() }
}

pub fn start_of(parameters: &[Parameter]) -> Vec<f64> {
    parameters.iter().map(|parameter| parameter.start).collect()
}
