//! The speeds, the corrections and the excess half-widths against pressure.

use super::model::{ResonatorModes, Row};
use crate::engine::{Presentation, about_points};
use crate::methods::acoustic::by_mode::{by_mode, half_widths};
use crate::methods::acoustic::columns::mode_name;
use crate::report::{Axis, Figure, Warning};
use crate::units::{Dimension, Unit};

pub fn present(ResonatorModes { rows, isotherms, pressure_unit, warnings, .. }: &ResonatorModes) -> Presentation {
    let ppm = Unit::ppm();
    let name = |mode: Option<usize>| mode.map(mode_name).unwrap_or_default();
    let pressure_axis = Axis::new("P", pressure_unit);
    let against_pressure = |id, title, axis: Axis, ordinate: &dyn Fn(&Row) -> f64| {
        let points = rows.iter().map(|row| (row.corrected.mode, row.origin.point(row.pressure, ordinate(row))));
        Figure::new(id, title, pressure_axis.clone(), axis).with(by_mode(points, name))
    };
    let speeds = rows.iter().map(|row| (row.temperature, row.origin.point(row.pressure, row.speed.value)));
    let mut figures = vec![
        against_pressure("widths", "Excess half-widths", Axis::new("(g − g calc)/f", &ppm), &Row::excess_half_width)
            .with_zero_line(),
        Figure::new(
            "speeds",
            "Speeds of sound",
            pressure_axis.clone(),
            Axis::new("u/a", &Unit::si(Dimension::FREQUENCY)),
        )
        .with(isotherms.markers(speeds)),
        against_pressure("corrections", "Sum of the corrections", Axis::new("Δf/f", &ppm), &|row| {
            row.corrected.shifts.iter().sum::<f64>() + row.contamination
        }),
        half_widths(
            rows.iter().map(|row| (row.corrected.mode, row.origin.point(row.calculated_width(), row.width))),
            name,
        ),
    ];
    figures.retain(|figure| !figure.series.is_empty());
    let about = |is_meant: &dyn Fn(&Row) -> bool, text: &str| {
        about_points(rows.iter().filter(|row| !row.origin.masked && is_meant(row)).map(|row| row.origin), text)
            .map(Warning::new)
    };
    let of_rows = [
        about(
            &|row| row.corrected.mismatch.abs() > 0.02,
            "more than 2 % from where that mode of this gas should ring; check mode, radius and fluid",
        ),
        about(
            &|row| row.corrected.is_near_shell,
            "within 10 % of the shell's own resonance, where its correction fails",
        ),
        about(
            &|row| row.corrected.doubt_of_ducts > 5e-7,
            "near a resonance of a duct, where its correction is uncertain by over 0.5 ppm",
        ),
    ];
    Presentation {
        figures,
        tables: Vec::new(),
        warnings: of_rows.into_iter().flatten().chain(warnings.iter().cloned()).collect(),
    }
}
