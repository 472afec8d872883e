//! The isotherms among an input's rows.

use super::grouping::group;
use super::selected_rows::SelectedRows;
use super::whole::Input;
use crate::data::columns;
use crate::engine::options::common::T_TOLERANCE;
use crate::error::Result;
use crate::report::Span;

impl Input {
    pub fn tolerance(&self) -> Result<f64> {
        self.settings.get(&T_TOLERANCE)
    }

    /// Without the instruments' corrections, since conditions on rows apply to the numbers in the file.
    pub fn as_read(&self) -> Self {
        Self {
            parts: self.parts.iter().map(|part| SelectedRows { is_calibrated: false, ..part.clone() }).collect(),
            ..self.clone()
        }
    }

    pub fn is_on(&self, isotherm: Span, temperature: f64) -> bool {
        self.tolerance().is_ok_and(|tolerance| is_near(isotherm, temperature, tolerance))
    }

    /// The rows of one of its isotherms.
    pub fn within(&self, isotherm: Span) -> Result<Self> {
        let mut narrowed = self.clone();
        for part in &mut narrowed.parts {
            let mut temperatures = part.numbers(&columns::T)?.into_iter();
            part.rows.retain(|_| temperatures.next().is_some_and(|temperature| isotherm.contains(temperature)));
        }
        narrowed.parts.retain(|part| !part.rows.is_empty());
        Ok(narrowed)
    }

    pub fn isotherms(&self) -> Result<Vec<Span>> {
        Ok(group(self.gather(|part| part.positive_numbers(&columns::T))?, self.tolerance()?))
    }
}

pub fn is_near(isotherm: Span, temperature: f64, tolerance: f64) -> bool {
    (temperature - isotherm.at(0.5)).abs() <= isotherm.width() / 2.0 + tolerance + 1e-9
}
