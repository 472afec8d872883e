//! The table `reference`: each main result beside the reference's value, and what a disagreement means.

use super::lookup::Reference;
use super::measured::{Measured, MeasuredState};
use crate::engine::outputs::NamedValue;
use crate::error::counted;
use crate::fit::Role;
use crate::fluids::{Source, Sourced, sources};
use crate::report::{ReferenceValue, Table, Value, Warning};
use crate::units::{Dimension, Unit, format};

const SIGNIFICANT: f64 = ReferenceValue::SIGNIFICANT;

pub(super) struct Row {
    quantity: String,
    temperature: Option<f64>,
    pressure: Option<f64>,
    value: f64,
    sigma: Option<f64>,
    unit: Unit,
    reference: Sourced<f64>,
}

impl Row {
    fn difference(&self) -> f64 {
        self.value - self.reference.value
    }

    fn in_sigmas(&self) -> Option<f64> {
        Some(self.difference() / self.sigma.filter(|sigma| *sigma > 0.0)?)
    }

    fn is_in_range(&self) -> bool {
        let source = &self.reference.source;
        self.temperature.is_none_or(|temperature| source.covers_state(temperature, self.pressure.unwrap_or(0.0)))
    }

    /// "B at 250 K".
    fn subject(&self, measured: &Measured) -> String {
        let places = [(self.temperature, Dimension::TEMPERATURE), (self.pressure, Dimension::PRESSURE)];
        let places: Vec<String> =
            places.iter().filter_map(|(at, dimension)| Some(measured.unit(*dimension).show((*at)?, 6))).collect();
        if places.is_empty() { self.quantity.clone() } else { format!("{} at {}", self.quantity, places.join(" and ")) }
    }
}

impl Reference {
    /// A value that was held is no result, and has no row.
    pub(super) fn rows(&self, measured: &Measured, values: &[NamedValue]) -> Vec<Row> {
        let found = values.iter().filter(|value| value.role != Role::Fixed);
        let mut rows: Vec<Row> = found.filter_map(|value| self.row_of_constant(value)).collect();
        for function in &measured.functions {
            for (temperature, number) in &function.results {
                let reference = self.property(function.component, function.property, *temperature);
                rows.extend(reference.map(|reference| Row {
                    quantity: function.name.to_owned(),
                    temperature: Some(*temperature),
                    pressure: None,
                    value: number.value,
                    sigma: number.sigma(),
                    unit: function.unit.clone(),
                    reference,
                }));
            }
        }
        let calculated = measured.states.iter().filter(|state| state.origin.is_none());
        rows.extend(calculated.filter_map(|state| self.row_of_state(state)));
        rows.retain(|row| row.difference().abs() > 1e-12 * row.value.abs() || row.sigma.is_none());
        rows.retain(|row| row.value.is_finite());
        rows
    }

    fn row_of_constant(&self, value: &NamedValue) -> Option<Row> {
        let (fluid, stem) = (self.fluid()?, value.name.split('[').next()?);
        let of_equation = |value: f64| Some(Sourced { value, source: fluid.equation()?.source() });
        let critical = || Some(fluid.equation()?.critical);
        let reference = match (stem, value.unit.dimension()) {
            ("M", Dimension::MOLAR_MASS) => Sourced { value: fluid.molar_mass(), source: sources::ATOMIC_WEIGHTS },
            ("Tc", Dimension::TEMPERATURE) => of_equation(critical()?.temperature)?,
            ("Pc", Dimension::PRESSURE) => of_equation(critical()?.pressure)?,
            ("rho_c", Dimension::MOLAR_DENSITY) => of_equation(critical()?.density)?,
            ("rho_c", Dimension::MASS_DENSITY) => of_equation(critical()?.density * fluid.molar_mass())?,
            _ => return None,
        };
        let NamedValue { name, number, unit, .. } = value;
        Some(Row {
            quantity: name.clone(),
            temperature: None,
            pressure: None,
            value: number.value,
            sigma: number.sigma(),
            unit: unit.clone(),
            reference,
        })
    }

    fn row_of_state(&self, state: &MeasuredState) -> Option<Row> {
        Some(Row {
            quantity: state.observed.name().to_owned(),
            temperature: Some(state.temperature),
            pressure: state.observed.pressure(),
            value: state.value,
            sigma: Some(state.sigma).filter(|sigma| *sigma > 0.0),
            unit: Unit::si(state.observed.dimension()),
            reference: Sourced { value: self.value_at(state)?, source: self.equation()?.source() },
        })
    }
}

/// The reference for the result that has this very `value`.
pub(super) fn beside(rows: &[Row], value: f64) -> Option<ReferenceValue> {
    let row = rows.iter().find(|row| row.value == value)?;
    Some(ReferenceValue {
        value: row.reference.value,
        distance: row.in_sigmas(),
        source: row.reference.source.label,
        is_extrapolated: !row.is_in_range(),
    })
}

pub(super) fn table(rows: &[Row], measured: &Measured) -> Option<Table> {
    let mut table = Table::new("reference", "Reference")
        .plain("quantity", rows.iter().map(|row| row.quantity.as_str()))
        .quantity("T", &measured.unit(Dimension::TEMPERATURE), rows.iter().map(|row| row.temperature))
        .quantity("P", &measured.unit(Dimension::PRESSURE), rows.iter().map(|row| row.pressure));
    table.columns.retain(|column| column.values.iter().any(|value| *value != Value::Missing));
    let table = table
        .plain("value", rows.iter().map(|row| Value::of(Some(row.value), &row.unit)))
        .plain("sigma", rows.iter().map(|row| Value::of(row.sigma, &row.unit.difference())))
        .plain("reference", rows.iter().map(|row| Value::of(Some(row.reference.value), &row.unit)))
        .plain("difference", rows.iter().map(|row| Value::of(Some(row.difference()), &row.unit.difference())))
        .plain("unit", rows.iter().map(|row| &row.unit))
        .plain("difference_in_sigmas", rows.iter().map(Row::in_sigmas))
        .plain("source", rows.iter().map(|row| row.reference.source.label))
        .plain("in_range", rows.iter().map(Row::is_in_range));
    (!rows.is_empty()).then_some(table)
}

pub(super) fn remarks(rows: &[Row], measured: &Measured) -> Vec<Warning> {
    let (inside, outside): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| row.is_in_range());
    let extrapolated = outside.first().map(|first| {
        let (source, more): (&Source, _) = (&first.reference.source, outside.len() - 1);
        let subject = first.subject(measured);
        source.extrapolation(&if more == 0 {
            format!("{subject} is")
        } else {
            format!("{subject} and {} are", counted(more, "other result"))
        })
    });
    [finding(&inside, measured), extrapolated].into_iter().flatten().map(Warning::note).collect()
}

fn finding(rows: &[&Row], measured: &Measured) -> Option<String> {
    let sized = rows.iter().filter_map(|row| Some((*row, row.in_sigmas()?.abs())));
    let apart: Vec<(&Row, f64)> = sized.filter(|(_, size)| *size > SIGNIFICANT).collect();
    let (row, size) = apart.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let others = match apart.len() - 1 {
        0 => String::new(),
        count => format!(", and {count} more of the {} results differ by over {SIGNIFICANT}", rows.len()),
    };
    Some(format!(
        "a finding: {} lies {} {} the reference, or {} standard uncertainties{others}. That may be real, or an error that \
         the budget lacks, such as a series cut short. The reference's own error is not counted: {}",
        row.subject(measured),
        row.unit.difference().show(row.difference().abs(), 2),
        if row.difference() > 0.0 { "above" } else { "below" },
        format::significant(*size, 2),
        row.reference.source.label,
    ))
}
