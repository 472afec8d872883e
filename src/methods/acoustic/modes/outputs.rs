//! u/a at each state, with every correction listed.

use super::cavity::CORRECTIONS;
use super::model::{ResonatorModes, Row};
use crate::engine::{Outputs, Rows};
use crate::methods::acoustic::columns::mode_name;
use crate::units::{Dimension, Unit};

pub fn outputs(ResonatorModes { rows, isotherms, carried, has_ducts, pressure_unit, .. }: &ResonatorModes) -> Outputs {
    let ppm = Unit::ppm();
    let mut table = Rows::with_lines("speeds", "Speeds of sound", rows.iter().map(|row| row.origin))
        .carried("T90", &isotherms.unit, rows.iter().map(|row| row.target.clone()))
        .quantity("P", pressure_unit, rows.iter().map(|row| row.pressure))
        .plain("mode", rows.iter().map(|row| row.corrected.mode.map(mode_name)))
        .measured("u_over_a", &Unit::si(Dimension::FREQUENCY), rows.iter().map(|row| row.speed.clone()))
        .weighted_by(rows.iter().map(|row| Some(row.speed.value * row.sigma?)))
        .carried("a0", &Unit::millimetre(), rows.iter().map(|row| row.radius.clone()));
    for (index, name) in CORRECTIONS.iter().enumerate().take(CORRECTIONS.len() - usize::from(!has_ducts)) {
        table = table.quantity(name, &ppm, rows.iter().map(|row| row.corrected.shifts[index]));
    }
    let table = table
        .quantity("to_isotherm", &ppm, rows.iter().map(|row| 1.0 - row.scaling))
        .quantity("contamination", &ppm, rows.iter().map(|row| row.contamination))
        .quantity("g_boundary_layer", &ppm, rows.iter().map(|row| row.corrected.widths[0]))
        .quantity("g_bulk", &ppm, rows.iter().map(|row| row.corrected.widths[1]))
        .quantity("g_ducts", &ppm, rows.iter().map(|row| has_ducts.then_some(row.corrected.widths[2])))
        .quantity("excess_half_width", &ppm, rows.iter().map(Row::excess_half_width))
        .joined(carried, 0..rows.len())
        .plain("masked", rows.iter().map(|row| row.origin.masked));
    Outputs { tables: vec![table.without_empty_columns()], ..Outputs::default() }
}
