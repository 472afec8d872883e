//! The isotherms, their deviations, and what they give against T.

use super::model::Degrees;
use super::model::{Line, SoundIsothermsModel, Unknown};
use crate::engine::series::orders_figure;
use crate::engine::{Evaluation, Outputs, Presentation, about_points, point_with_bar};
use crate::methods::virial::readings::Reading;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

impl SoundIsothermsModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (values, (info, unit)) = (at.values, self.unknown_info());
        let is_fitted = |(reading, line): (&Reading, &Line)| reading.is_fitted() && !line.terms.is_empty();
        let outliers = at.outliers_among(self.all().map(is_fitted));
        let lines: Vec<&Line> = self.fitted_lines().collect();

        let markers = |ordinate: &dyn Fn(&Reading, &Line) -> f64| {
            let point = |(pair @ (reading, line), &flagged): ((&Reading, &Line), &bool)| {
                (
                    reading.temperature,
                    Point {
                        flagged,
                        hollow: !is_fitted(pair),
                        ..reading.origin.point(reading.pressure, ordinate(reading, line))
                    },
                )
            };
            self.isotherms.markers(self.all().zip(&outliers).filter(|((_, line), _)| !line.terms.is_empty()).map(point))
        };
        let curve = |line: &&Line| {
            let own = self.fitted().filter(|(_, own)| own.terms == line.terms).map(|(reading, _)| reading.pressure);
            let pressures = Span::of(own.chain([0.0])).into_iter().flat_map(|range| range.steps(40));
            let point = |pressure: f64| [pressure, line.square_at(values, pressure) / values[line.terms.start] - 1.0];
            Series::curve("", Mark::Line, Some(self.isotherms.index_of(line.temperature)), pressures.map(point))
        };
        let against_temperature = |id, symbol: &str, unit: &Unit, found: &[Uncertain]| {
            let series = (0..self.samples.len()).map(|sample| {
                let points =
                    lines.iter().zip(found).filter(|(line, found)| line.sample == sample && found.value.is_finite());
                let name = if self.samples.len() > 1 { format!("sample {}", sample + 1) } else { String::new() };
                Series::markers(name, sample, points.map(|(line, found)| point_with_bar(line.temperature, found)))
            });
            Figure::new(
                id,
                format!("{symbol} against T"),
                Axis::new("T", &self.isotherms.unit),
                Axis::new(symbol, unit),
            )
            .with(series)
        };
        let pressure_axis = || Axis::new("P", &self.pressure_unit);
        let mut figures = vec![
            Figure::new("isotherms", "Isotherms", pressure_axis(), Axis::new("u²/A₀ − 1", &Unit::percent()))
                .with(lines.iter().map(curve))
                .with(markers(&|reading, line| Self::square(reading, line) / values[line.terms.start] - 1.0)),
            Figure::new("deviations", "Deviations", pressure_axis(), Axis::new("(u − u calc)/u", &Unit::ppm()))
                .with_zero_line()
                .with(markers(&|reading, line| Self::deviation(values, reading, line))),
            against_temperature("beta_a", "βₐ", &self.volume_unit, outputs.column("isotherms", "beta_a")),
            against_temperature("intercepts", info.symbol, &unit, outputs.column("isotherms", info.name)),
        ];
        figures.extend(self.degrees.as_ref().map(|Degrees { temperature, results, series, used }| {
            let title = format!("βₐ against degree, {}", self.isotherms.unit.show(*temperature, 6));
            orders_figure(
                title,
                [Axis::plain("degree"), Axis::new("βₐ", &self.volume_unit)],
                results,
                *used,
                Some(*series),
            )
        }));
        figures.retain(|figure| !figure.series.is_empty());

        let few = self
            .all()
            .filter(|(reading, line)| reading.is_fitted() && line.terms.is_empty())
            .map(|(reading, _)| reading.origin);
        let is_impossible = self.unknown == Unknown::Fraction
            && outputs
                .values
                .iter()
                .any(|x1| x1.name.starts_with(info.name) && !(-0.01..1.01).contains(&x1.number.value));
        let warnings = [
            about_points(few, "set aside, on isotherms with fewer than three pressures").map(Warning::new),
            (self.unknown == Unknown::Nothing).then(|| {
                Warning::note("the intercepts give only γ⁰/M: set M to find the heat capacity, or cp_R to find M")
            }),
            is_impossible.then(|| Warning::new("x1 lies outside 0 to 1, so the gas is not a mixture of these two")),
        ];
        Presentation {
            figures,
            tables: Vec::new(),
            warnings: warnings.into_iter().flatten().chain(self.notes.iter().cloned()).collect(),
        }
    }
}
