//! One result with its uncertainty.

use crate::fit::Role;
use crate::units::{Unit, format};

#[derive(Clone, Debug)]
pub struct Estimate {
    /// The name on the command line and in JSON.
    pub name: String,
    pub alias: Option<String>,
    pub symbol: String,
    pub help: &'static str,
    /// In SI, as is `sigma`.
    pub value: f64,
    /// The standard uncertainty: zero if the value is fixed, `None` if there is no covariance.
    pub sigma: Option<f64>,

    /// The unit in which to show it.
    pub unit: Unit,
    pub role: Role,
}

impl Estimate {
    pub fn shown_value(&self) -> f64 {
        format::tidy(self.unit.express(self.value))
    }

    pub fn shown_sigma(&self) -> Option<f64> {
        self.sigma.map(|sigma| self.unit.difference().express(sigma))
    }

    /// `1.194531(48)`, in the unit shown.
    pub fn concise(&self) -> String {
        match (self.shown_sigma(), self.role) {
            (Some(sigma), _) if sigma > 0.0 => format::with_uncertainty(self.shown_value(), sigma),
            (_, Role::Derived) => format::significant(self.shown_value(), 6),
            _ => format::significant(self.shown_value(), 10),
        }
    }
}
