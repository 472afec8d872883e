//! The properties at the chosen states, and along isotherms.

use super::model::{PROPERTIES, State, VirialProperties, properties};
use crate::engine::input::statistics::distinct;
use crate::engine::{Curve, Outputs, Rows};
use crate::report::Span;
use crate::units::{Dimension, Unit, format};

pub fn outputs(calculator: &VirialProperties) -> Outputs {
    let (VirialProperties { states, pressure_unit, .. }, kelvin) = (calculator, Unit::si(Dimension::TEMPERATURE));
    let key = |state: &State| {
        let place = format!("{}, {}", kelvin.show(state.temperature, 6), pressure_unit.show(state.pressure, 6));
        if calculator.is_mixture { format!("{place}, x₁ = {}", format::significant(state.x1, 5)) } else { place }
    };
    let mut rows = Rows::new("properties", "Properties")
        .keyed(states.iter().map(key))
        .quantity("T", &kelvin, states.iter().map(|state| state.temperature))
        .quantity("P", pressure_unit, states.iter().map(|state| state.pressure));
    if calculator.is_mixture {
        rows = rows.plain("x1", states.iter().map(|state| state.x1));
    }
    let mut curves = Vec::new();
    for (index, unit) in &calculator.shown {
        let property = &PROPERTIES[*index];
        rows = rows.measured(property.name, unit, calculator.rows.iter().map(|row| row.uncertain(|own| own[*index])));
        if !property.title.is_empty() {
            curves.extend(curves_of(calculator, *index));
        }
    }
    let tables = vec![rows.plain("in_range", calculator.covered.iter().copied())];
    Outputs { values: Vec::new(), tables, curves, rests_on_settings: true, ..Outputs::default() }
}

/// A pure gas against pressure, or a mixture against composition at the table's highest pressure.
fn curves_of(calculator: &VirialProperties, index: usize) -> Vec<Curve> {
    let highest = calculator.highest_pressure();
    let temperatures = distinct(calculator.states.iter().map(|state| state.temperature));
    let curve = |(style, &temperature): (usize, &f64)| {
        let point = |step: f64| {
            let (x, state) = if calculator.is_mixture {
                (step, State { temperature, pressure: highest, x1: step })
            } else {
                let pressure = highest * step.max(1e-6);
                (pressure, State { temperature, pressure, x1: 1.0 })
            };
            (x, calculator.gas.uncertain(|gas| properties(gas, state)[index]))
        };
        let (name, points) = (
            format!("{} K", format::significant(temperature, 6)),
            Span { low: 0.0, high: 1.0 }.steps(60).map(point).collect(),
        );
        Curve { figure: PROPERTIES[index].name, name, style: Some(style), points }
    };
    temperatures.iter().step_by(temperatures.len().div_ceil(7)).enumerate().map(curve).collect()
}
