//! Picking the main results out of an analysis's outputs, and saying in words what it is about.

use super::fitted::Fitted;
use crate::data::columns;
use crate::engine::method::AnswerSpec;
use crate::engine::outputs::{NamedValue, Outputs, Rows};
use crate::error::counted;
use crate::fit::Role;
use crate::report::Answer;
use crate::units::format;

const MOST_ANSWERS: usize = 4;

/// A column at its lowest and its highest temperature. It is left out if a temperature alone does not say which cell is meant.
fn ends_of_column(rows: &Rows, name: &str, symbol: &str) -> Option<Vec<NamedValue>> {
    let (column, temperatures) = (rows.column(name)?, rows.column(columns::T.name).or(rows.column(columns::T90.name))?);
    let numbers = column.uncertain().iter().enumerate().filter(|(_, number)| number.value.is_finite());
    let mut cells: Vec<_> = numbers.filter_map(|(row, number)| Some((temperatures.number(row)?, number))).collect();
    // A value that was held, or is true by definition, is no result.
    cells.retain(|(_, number)| number.sigma() != Some(0.0));
    cells.sort_by(|a, b| a.0.total_cmp(&b.0));
    cells.dedup_by(|a, b| a.0 == b.0 && a.1.value == b.1.value);
    let is_by_sample = rows.column("sample").is_some_and(|own| own.cell(0) != own.cell(rows.len() - 1));
    if is_by_sample || cells.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let value = |place: usize| {
        let (temperature, number) = cells[place];
        let at = temperatures.unit.show(temperature, 6);
        NamedValue {
            name: name.to_owned(),
            alias: None,
            symbol: match rows.len() {
                1 => symbol.to_owned(),
                _ if symbol.contains([' ', '/']) => format!("{symbol} at {at}"),
                _ => format!("{symbol}({at})"),
            },
            help: "",
            number: number.clone(),
            unit: column.unit.clone(),
            role: Role::Derived,
        }
    };
    let last = cells.len().checked_sub(1)?;
    Some([0, last].into_iter().take(cells.len()).map(value).collect())
}

impl Fitted {
    /// Their uncertainties are taken apart only at the best fit.
    pub(super) fn answers(&self, outputs: &Outputs, is_best: bool) -> Vec<Answer> {
        let found = |spec: &AnswerSpec| match *spec {
            AnswerSpec::Value(name) => {
                let is_named = |value: &&NamedValue| value.name.split('[').next() == Some(name);
                let is_found = |value: &&NamedValue| value.role != Role::Fixed && value.number.value.is_finite();
                outputs.values.iter().filter(is_named).filter(is_found).cloned().collect()
            }
            AnswerSpec::Column { table, column, symbol } => {
                outputs.rows(table).and_then(|rows| ends_of_column(rows, column, symbol)).unwrap_or_default()
            }
        };
        let answer = |value: NamedValue| Answer {
            parts: if is_best { self.uncertainty_parts(&value) } else { Vec::new() },
            estimate: value.to_estimate(),
            reference: None,
        };
        self.method.answers.iter().flat_map(found).take(MOST_ANSWERS).map(answer).collect()
    }

    /// The method, the gas and the temperatures, as far as they are known.
    pub fn subject(&self) -> Vec<String> {
        let temperatures = || {
            self.input.parts.first()?;
            let (isotherms, unit) = (self.input.isotherms().ok()?, self.input.unit(&columns::T).ok()?);
            let [low, high] = [isotherms.first()?.low, isotherms.last()?.high];
            let is_one = low == high || (self.method.is_per_isotherm)(&self.input.settings);
            let range = || format!("{} to {}", format::significant(unit.express(low), 5), unit.show(high, 5));
            Some(if is_one { unit.show(low.midpoint(high), 6) } else { range() })
        };
        let fits = || (self.input.fits.len() > 1).then(|| counted(self.input.fits.len(), "fit"));
        let gas = self.input.settings.fluid_name().filter(|_| fits().is_none()).map(String::from);
        [Some(self.method.title.to_owned()), gas, fits(), temperatures()].into_iter().flatten().collect()
    }
}
