//! The readings, the fixed points and the deviation function.

use super::model::Thermometer;
use super::options::CELLS;
use crate::engine::Presentation;
use crate::physics::its90::reference_ratio;
use crate::report::{Axis, Figure, Mark, Point, Series, Table};
use crate::units::{Dimension, Unit};

pub fn present(Thermometer { calibration, rows, warnings, .. }: &Thermometer) -> Presentation {
    let calibration = &calibration.central;
    let (mut report, kelvin) =
        (Presentation { warnings: warnings.clone(), ..Presentation::default() }, Unit::si(Dimension::TEMPERATURE));
    if !rows.is_empty() {
        let points = rows.iter().map(|row| row.origin.point(row.origin.line.into(), row.temperature.value));
        let figure = Figure::new("temperatures", "Readings", Axis::plain("line"), Axis::new("T₉₀", &kelvin));
        report.figures.push(figure.with([Series::markers("", 0, points)]));
    }
    let used = || CELLS.iter().filter_map(|cell| Some((cell, *calibration.points.get(&cell.point)?)));
    let mut table = Table::new("calibration", "Fixed points")
        .plain("fixed_point", used().map(|(cell, _)| cell.name))
        .quantity("T_cell", &kelvin, used().map(|(_, point)| point.temperature))
        .plain("W", used().map(|(_, point)| point.ratio))
        .plain("W_r", used().map(|(_, point)| reference_ratio(point.temperature)));
    let disagreements: Vec<Option<f64>> = used().map(|(cell, _)| calibration.disagreement(cell.point)).collect();
    if disagreements.iter().any(Option::is_some) {
        table = table.quantity("reads_off", &Unit::millikelvin(), disagreements);
    }
    report.tables.push(table);
    let curve = calibration
        .range
        .steps(400)
        .map(|temperature| [temperature, calibration.ratio(temperature) - reference_ratio(temperature)]);
    let points =
        used().map(|(_, point)| Point::at(point.temperature, point.ratio - reference_ratio(point.temperature)));
    let figure =
        Figure::new("deviation", "Deviation function", Axis::new("T₉₀", &kelvin), Axis::new("W − Wᵣ", &Unit::ppm()))
            .with_zero_line();
    report
        .figures
        .push(figure.with([Series::curve("", Mark::Line, None, curve), Series::markers("fixed points", 1, points)]));
    report
}
