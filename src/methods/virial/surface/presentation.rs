//! A virial surface's deviations, curves and warnings.

use super::comparison::{IsothermRows, Row};
use super::functions::Function;
use super::model::VirialSurfaceModel;
use crate::engine::{Evaluation, Outputs, Presentation, about_points, point_with_bar};
use crate::fluids::sources;
use crate::report::Mark;
use crate::report::{Axis, Figure, Point, Series, Warning};
use crate::units::Unit;

impl VirialSurfaceModel {
    pub(super) fn present(
        &self,
        at: &Evaluation<'_>,
        rows: &[Row],
        functions: &[Function],
        outputs: &Outputs,
    ) -> Presentation {
        let deviations = [true, false].map(|is_sound| self.deviations_figure(rows, is_sound));
        let groups = self.groups(rows);
        let against_temperature = functions.iter().map(|function| self.function_figure(function, &groups, outputs));
        let figures = deviations
            .into_iter()
            .chain(against_temperature)
            .chain(self.series_figure(at))
            .filter(|figure| !figure.series.is_empty())
            .collect();
        Presentation { figures, tables: Vec::new(), warnings: self.warnings(rows, at) }
    }

    /// This form's B less the series', over the series' own band.
    fn series_figure(&self, at: &Evaluation<'_>) -> Option<Figure> {
        let (series, own) = (self.series.as_ref()?, self.surface.layout.gas(at.values));
        let point = |temperature: f64| {
            let other = series.uncertain(|gas| gas.leading_virial(temperature));
            (
                Point { y: 0.0, ..point_with_bar(temperature, &other) },
                [temperature, own.leading_virial(temperature) - other.value],
            )
        };
        let range = Some(self.measured_temperatures).filter(|range| range.width() > 0.0)?;
        let (band, curve): (Vec<Point>, Vec<[f64; 2]>) = range.steps(40).map(point).unzip();
        let symbol = if self.surface.layout.is_mixture() { "B₁₂" } else { "B" };
        let (across, up) =
            (Axis::new("T", &self.isotherms.unit), Axis::new(format!("{symbol} − {symbol} series"), &self.volume_unit));
        Some(Figure::new("series", format!("{symbol} less the series"), across, up).with([
            Series::band(Some(2), band),
            Series::curve("series", Mark::Line, Some(2), [[range.low, 0.0], [range.high, 0.0]]),
            Series::curve("this fit", Mark::Line, Some(1), curve),
        ]))
    }

    fn deviations_figure(&self, rows: &[Row], is_sound: bool) -> Figure {
        let (id, title, symbol) = if is_sound {
            ("sound", "Deviations in u", "(u − u calc)/u")
        } else {
            ("pressure", "Deviations in P", "(P − P calc)/P")
        };
        let point = |Row { reading, deviation, is_outlier, .. }: &Row| {
            (
                reading.temperature,
                Point {
                    hollow: !reading.is_fitted(),
                    flagged: *is_outlier,
                    ..reading.origin.point(reading.pressure, *deviation)
                },
            )
        };
        let points = rows.iter().filter(|row| row.reading.sound().is_some() == is_sound).map(point);
        Figure::new(id, title, Axis::new("P", &self.pressure_unit), Axis::new(symbol, &Unit::percent()))
            .with_zero_line()
            .with(self.isotherms.markers(points))
    }

    fn function_figure(&self, function: &Function, groups: &[IsothermRows<'_>], outputs: &Outputs) -> Figure {
        let (across, up) = (Axis::new("T", &self.isotherms.unit), Axis::new(function.symbol, &function.unit));
        let figure = Figure::new(function.id, format!("{} against T", function.symbol), across, up)
            .with(outputs.banded_curves(function.id));
        let own = |composition: usize| {
            let found = groups.iter().zip(outputs.column("isotherms", function.id));
            let found = found.filter(|(group, number)| group.composition == composition && number.value.is_finite());
            let points = found.map(|(group, number)| point_with_bar(group.temperature, number));
            Series::markers(if composition == 0 { "each isotherm's" } else { "" }, composition, points)
        };
        figure.with((0..self.drawn_compositions()).map(own))
    }

    fn warnings(&self, rows: &[Row], at: &Evaluation<'_>) -> Vec<Warning> {
        let rootless =
            rows.iter().filter(|row| row.reading.density(&row.isotherm).is_none()).map(|row| row.reading.origin);
        let rootless = about_points(rootless, "where the equation has no gas root, and not drawn").map(Warning::new);
        let range = self.coverage(at.values).temperatures().padded(0.01);
        let beyond = self.temperatures.iter().any(|temperature| !range.contains(*temperature));
        let beyond =
            beyond.then(|| Warning::new("the table of virial coefficients goes beyond the data's temperatures"));
        let [lowest, highest] = sources::HURLY.temperatures;
        let is_near_range = |temperature: f64| (lowest - 1.0..highest + 1.0).contains(&temperature);
        let is_outside = |row: &Row| !is_near_range(row.reading.temperature) && row.reading.is_fitted();
        let outside = rows
            .iter()
            .filter(|row| self.surface.layout.uses_known_functions() && is_outside(row))
            .map(|row| row.reading.origin);
        let outside =
            about_points(outside, &format!("outside {}, where the built-in functions hold", sources::HURLY.range()))
                .map(Warning::new);
        [rootless, beyond, outside].into_iter().flatten().chain(self.notes.iter().cloned()).collect()
    }
}
