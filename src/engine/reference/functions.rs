//! The reference on a plot of B, C, β_a or c_p⁰ against T, and that plot less the reference.

use super::lookup::Reference;
use super::measured::MeasuredFunction;
use crate::fluids::Property;
use crate::report::{Axis, Figure, Mark, Point, Series, Span};

const CURVE_POINTS: usize = 80;
/// Of a larger series, an even sample is compared.
const MOST_POINTS: usize = 2000;

fn figure_id(property: Property) -> &'static str {
    match property {
        Property::B => "B_reference",
        Property::C => "C_reference",
        Property::AcousticVirial => "beta_a_reference",
        _ => "cp_R_reference",
    }
}

impl Reference {
    /// Draws the reference on the function's figure. For a pure gas, it returns the figure of the deviations.
    pub(super) fn draw_function(&self, function: &MeasuredFunction, figures: &mut [Figure]) -> Option<Figure> {
        let figure = figures.iter_mut().find(|figure| figure.id == function.figure)?;
        let at = |temperature: f64| self.property(function.component, function.property, temperature);
        let range = Span::of(figure.series.iter().flat_map(|series| &series.points).map(|point| point.x))?;
        let range = if range.width() > 0.0 { range } else { Span::around(range.low, 0.02 * range.low) };
        let known: Vec<_> =
            range.steps(CURVE_POINTS).filter_map(|temperature| Some((temperature, at(temperature)?))).collect();
        // Each source has its own stretch, and its own entry in the legend.
        let curves = |mark: Mark, height: f64| {
            known.chunk_by(|a, b| a.1.source == b.1.source).map(move |stretch| {
                let points = stretch.iter().map(|(temperature, own)| [*temperature, height * own.value]);
                Series::curve(stretch[0].1.source.label, mark, None, points)
            })
        };
        // Beside the reference, a lone curve or set of points needs a name too.
        if let Some(own) =
            figure.series.iter_mut().find(|series| series.mark != Mark::Band).filter(|own| own.name.is_empty())
        {
            "this work".clone_into(&mut own.name);
        }
        let less_reference = |series: &Series| {
            let sample = series.points.iter().step_by(series.points.len().div_ceil(MOST_POINTS).max(1));
            let points = sample.filter_map(|point| Some(Point { y: point.y - at(point.x)?.value, ..*point })).collect();
            Series { name: series.name.clone(), points, ..*series }
        };
        let symbol = function.property.symbol();
        let (head, tail) =
            symbol.split_once('/').map_or((symbol, String::new()), |(head, tail)| (head, format!(")/{tail}")));
        let ordinate = format!("{}{head} − {head} ref{tail}", if tail.is_empty() { "" } else { "(" });
        let deviations = Figure::new(
            figure_id(function.property),
            format!("{symbol} less the reference"),
            figure.x.clone(),
            Axis::new(ordinate, &figure.y.unit),
        )
        .with(curves(Mark::Dotted, 0.0))
        .with(figure.series.iter().map(less_reference));
        figure.series.extend(curves(Mark::Dotted, 1.0));
        (function.component.is_none() && !known.is_empty()).then_some(deviations)
    }
}
