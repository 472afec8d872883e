//! B and C against T, and the correlations of the B.

use super::model::Summary;
use crate::engine::{Outputs, Presentation};
use crate::report::{Axis, Figure, Point, Series, Table};
use crate::uncertainty::Uncertain;

/// A larger matrix could not be read.
const MOST_CORRELATED: usize = 60;

pub fn present(summary: &Summary, outputs: &Outputs) -> Presentation {
    let mut figures = Vec::new();
    for (unit, [id, title, name]) in
        summary.units.iter().zip([["second", "B against T", "B"], ["third", "C against T", "C"]])
    {
        let mut numbers = outputs.column("virials", name).iter().chain(outputs.column("literature", name));
        let mut figure = Figure::new(id, title, Axis::new("T", &summary.temperature_unit), Axis::new(name, unit));
        for (style, group) in summary.groups.iter().enumerate() {
            let known = group.rows.iter().zip(numbers.by_ref()).filter(|(_, number)| number.value.is_finite());
            let points = known.map(|(row, number)| Point {
                sigma: number.sigma().unwrap_or(0.0),
                ..row.entry.origin.point(row.entry.temperature, number.value)
            });
            figure = figure.with([Series::markers(&group.name, style, points)]);
        }
        figures.extend((!figure.series.is_empty()).then_some(figure));
    }
    Presentation { figures, tables: Vec::from_iter(correlations(summary, outputs)), warnings: Vec::new() }
}

/// `None` unless some of the B share an error.
fn correlations(summary: &Summary, outputs: &Outputs) -> Option<Table> {
    let rows = summary.groups.iter().flat_map(|group| &group.rows).zip(outputs.column("virials", "B"));
    let (mut names, mut numbers) = (Vec::new(), Vec::new());
    for (row, number) in
        rows.filter(|(_, number)| number.sigma().is_some_and(|sigma| sigma > 0.0)).take(MOST_CORRELATED + 1)
    {
        let name = format!("B[{}]", summary.temperature_unit.show(row.entry.temperature, 6));
        names.push(if names.contains(&name) { format!("{name} ({})", names.len() + 1) } else { name });
        numbers.push(number);
    }
    let covariances = Uncertain::covariances(&numbers);
    let is_shared = covariances.upper_triangle() != covariances.lower_triangle();
    (is_shared && numbers.len() <= MOST_CORRELATED).then(|| Table::of_correlations(&names, &covariances))
}
