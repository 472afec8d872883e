//! The plot that shows a dataset before any method has read it.

use crate::data::{Cells, Column, Dataset, columns};
use crate::engine::input::grouping::group;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::options::{Entry, Settings};
use crate::error::{Result, counted};
use crate::report::{Axis, Figure, Point, Series, Span};

/// A first look at a dataset, with a series for each isotherm. The title says how many there are.
pub fn isotherm_preview(dataset: &Dataset) -> Result<Figure> {
    let mut settings = Settings::default();
    if let Some(text) = dataset.settings.get(T_TOLERANCE.name) {
        settings.set(T_TOLERANCE.name, Entry::typed(text));
    }
    let si = |column: &Column, row: usize| {
        column.number(row).map(|number| column.unit.as_ref().map_or(number, |unit| unit.to_si(number)))
    };
    let temperature = dataset.column(columns::T.name).filter(|column| column.unit.is_some());
    let temperatures =
        temperature.into_iter().flat_map(|column| (0..dataset.rows()).filter_map(move |row| si(column, row)));
    let isotherms = group(temperatures, settings.get(&T_TOLERANCE)?);
    let is_grouped = (1..=24.min(dataset.rows() / 2)).contains(&isotherms.len());

    let is_plotted = |column: &&Column| {
        let is_key = [columns::RUN.name, columns::EXPANSION.name].contains(&column.name.as_str())
            || (is_grouped && column.name == columns::T.name);
        !is_key && columns::uncertain_name(&column.name).is_none() && matches!(column.cells, Cells::Numbers(_))
    };
    let mut plotted = dataset.columns.iter().filter(is_plotted);
    let (first, second) = (plotted.next(), plotted.next());
    let (x, y) = if second.is_some() { (first, second) } else { (None, first) };
    let axis = |column: Option<&Column>| {
        column.map_or(Axis::plain("line"), |column| Axis::new(&column.name, &column.unit_or_one()))
    };
    let value =
        |column: Option<&Column>, row: usize| column.map_or(Some(dataset.lines[row].into()), |column| si(column, row));
    let points = |isotherm: Option<Span>| {
        let is_on =
            move |row: &usize| isotherm.is_none_or(|span| value(temperature, *row).is_some_and(|t| span.contains(t)));
        (0..dataset.rows()).filter(is_on).filter_map(|row| Some(Point::at(value(x, row)?, value(y, row)?)))
    };
    let title =
        if isotherms.is_empty() { String::new() } else { format!(" on {}", counted(isotherms.len(), "isotherm")) };
    let figure = Figure::new("preview", title, axis(x), axis(y));
    Ok(match temperature.filter(|_| is_grouped).map(Column::unit_or_one) {
        Some(unit) => figure.with(
            isotherms
                .iter()
                .zip(0..)
                .map(|(span, style)| Series::markers(unit.show(span.at(0.5), 6), style, points(Some(*span)))),
        ),
        None => figure.with([Series::markers("", 0, points(None))]),
    })
}
