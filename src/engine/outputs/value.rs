//! One result with its name.

use crate::engine::parameter::{Parameter, ParameterInfo};
use crate::fit::Role;
use crate::report::Estimate;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

#[derive(Clone, Debug)]
pub struct NamedValue {
    /// The name on the command line and in JSON.
    pub name: String,
    pub alias: Option<String>,
    pub symbol: String,
    pub help: &'static str,
    pub number: Uncertain,
    /// The unit in which to show it.
    pub unit: Unit,
    pub role: Role,
}

impl NamedValue {
    pub fn of_parameter(parameter: &Parameter, number: Uncertain) -> Self {
        let Parameter { name, alias, symbol, help, unit, variable, .. } = parameter.clone();
        Self { name, alias, symbol, help, number, unit, role: variable.role }
    }

    /// One of several of its kind, as `Q[2]`.
    pub fn indexed(self, label: impl std::fmt::Display) -> Self {
        Self { name: format!("{}[{label}]", self.name), symbol: format!("{} [{label}]", self.symbol), ..self }
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.alias.as_deref() == Some(name)
    }

    pub fn to_estimate(&self) -> Estimate {
        let Self { name, alias, symbol, help, number, unit, role } = self.clone();
        Estimate { name, alias, symbol, help, value: number.value, sigma: number.sigma(), unit, role }
    }
}

impl ParameterInfo {
    /// A result that was derived.
    pub fn result(&self, number: Uncertain, unit: &Unit) -> NamedValue {
        let (name, symbol) = (self.name.to_owned(), self.symbol.to_owned());
        NamedValue { name, alias: None, symbol, help: self.help, number, unit: unit.clone(), role: Role::Derived }
    }

    /// A value that was given, and not found.
    pub fn given(&self, value: f64, unit: &Unit) -> NamedValue {
        NamedValue { role: Role::Fixed, ..self.result(Uncertain::exact(value), unit) }
    }
}
