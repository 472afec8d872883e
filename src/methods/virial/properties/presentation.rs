//! A figure for each of the main properties.

use super::model::{PROPERTIES, VirialProperties};
use crate::engine::{Outputs, Presentation};
use crate::report::{Axis, Figure};

pub fn present(calculator: &VirialProperties, outputs: &Outputs) -> Presentation {
    let along = if calculator.is_mixture {
        Axis::plain(format!("x₁, at {}", calculator.pressure_unit.show(calculator.highest_pressure(), 5)))
    } else {
        Axis::new("P", &calculator.pressure_unit)
    };
    let shown = calculator.shown.iter().map(|(index, unit)| (&PROPERTIES[*index], unit));
    let figures = shown.filter(|(property, _)| !property.title.is_empty()).map(|(property, unit)| {
        Figure::new(property.name, property.title, along.clone(), Axis::new(property.symbol, unit))
            .with(outputs.banded_curves(property.name))
    });
    Presentation { figures: figures.collect(), tables: Vec::new(), warnings: calculator.warnings.clone() }
}
