//! The isotherms among an input's rows.

use super::grouping::group;
use super::selected_rows::SelectedRows;
use super::whole::Input;
use crate::data::columns;
use crate::engine::choices::Filter;
use crate::engine::options::common::T_TOLERANCE;
use crate::error::{Result, listed};
use crate::report::{Span, Warning};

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

impl SelectedRows {
    /// Rows that stand among the chosen ones, and miss their isotherm only narrowly, most likely belong to it.
    pub fn wandering_rows(&self, filters: &[Filter]) -> Option<Warning> {
        let (column, tolerance) = (self.dataset.column(columns::T.name)?, self.settings.get(&T_TOLERANCE).ok()?);
        let unit = column.unit_or_one();
        let temperature = |row: usize| column.number(row).map(|number| unit.to_si(number));
        let own = Span::of(self.rows.iter().filter_map(|row| temperature(*row)))?;
        let is_within = |row: usize, reach: f64| temperature(row).is_some_and(|other| is_near(own, other, reach));
        // An analysis keeps the range of T that it began with, whatever the tolerance has since become.
        let is_cut_off =
            |row: usize| filters.iter().any(|own| own.column() == columns::T.name && !own.accepts(column, row));
        let is_stray =
            |row: &usize| is_within(*row, 10.0 * tolerance) && (!is_within(*row, tolerance) || is_cut_off(*row));
        let between = self.rows.windows(2).filter(|pair| pair[1] - pair[0] <= 4).flat_map(|pair| pair[0] + 1..pair[1]);
        let strays: Vec<usize> = between.filter(is_stray).collect();
        let advice = if strays.iter().all(|row| is_within(*row, tolerance)) {
            "outside this analysis's condition on T; widen that, or start the analysis anew"
        } else {
            "just too far off for this isotherm; if they belong to it, raise T_tolerance and start the analysis anew"
        };
        let lines = listed(strays.iter().map(|row| self.dataset.lines[*row]));
        (!strays.is_empty())
            .then(|| Warning::new(format!("some rows are left out, as their temperature (line {lines}) is {advice}")))
    }
}

pub fn is_near(isotherm: Span, temperature: f64, tolerance: f64) -> bool {
    (temperature - isotherm.at(0.5)).abs() <= isotherm.width() / 2.0 + tolerance + 1e-9
}
