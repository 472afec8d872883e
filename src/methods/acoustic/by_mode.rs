//! Figures that have a series for each mode of a resonator.

use std::collections::BTreeSet;

use crate::report::{Axis, Figure, Mark, Point, Series, Span};
use crate::units::Unit;

/// A series for each mode, in their order. A mode keeps its style where its points are missing.
pub fn by_mode<Mode: Ord + Copy>(
    points: impl IntoIterator<Item = (Mode, Point)>,
    name: impl Fn(Mode) -> String,
) -> Vec<Series> {
    let points = Vec::from_iter(points);
    let series = |(style, mode): (usize, Mode)| {
        let own = points.iter().filter(|(own, point)| *own == mode && (point.x + point.y).is_finite());
        Series::markers(name(mode), style, own.map(|(_, point)| *point))
    };
    BTreeSet::from_iter(points.iter().map(|(mode, _)| *mode)).into_iter().enumerate().map(series).collect()
}

/// The measured g/f against the calculated, which are the points' y and x. A perfect resonator lies on the diagonal.
pub fn half_widths<Mode: Ord + Copy>(
    points: impl IntoIterator<Item = (Mode, Point)>,
    name: impl Fn(Mode) -> String,
) -> Figure {
    let points = Vec::from_iter(points);
    let calculated =
        Span::of(points.iter().filter(|(_, point)| (point.x + point.y).is_finite()).map(|(_, point)| point.x));
    let diagonal = calculated.map(|span| Series::curve("equal", Mark::Line, None, [[span.low; 2], [span.high; 2]]));
    let [x, y] = ["calculated g/f", "measured g/f"].map(|symbol| Axis::new(symbol, &Unit::ppm()));
    Figure::new("half_widths", "Measured and calculated half-widths", x, y).with(by_mode(points, name)).with(diagonal)
}
