//! The plot of one result at each classical order, against the series.

use crate::report::{Axis, Figure, Mark, Point, Series, Span};

/// A result with its standard uncertainty.
#[derive(Clone, Copy)]
pub struct OrderResult {
    pub order: usize,
    pub value: f64,
    pub sigma: f64,
}

/// `used` is the order of this fit, unless it is the series. `series` is a value and its standard uncertainty.
pub fn orders_figure(
    title: String,
    axes: [Axis; 2],
    orders: &[OrderResult],
    used: Option<usize>,
    series: Option<[f64; 2]>,
) -> Figure {
    // Far from the rest, a result is wrong or uncertain by too much to share an axis.
    let reach = |own: &OrderResult| series.map_or(0.0, |[value, _]| (own.value - value).abs()) + own.sigma;
    let closest = orders.iter().map(reach).fold(f64::INFINITY, f64::min);
    let limit = 12.0 * orders.iter().filter(|own| Some(own.order) == used).map(reach).fold(closest, f64::max);
    let shown: Vec<&OrderResult> = orders.iter().filter(|own| reach(own) <= limit).collect();
    let range = Span::of(shown.iter().flat_map(|own| [own.order as f64 - 1.0, own.order as f64 + 1.0]));
    let ends = range.map_or([0.0, 5.0], |range| [range.low, range.high.max(range.low + 4.0)]);
    let points = |is_used: bool| {
        let own = shown.iter().filter(move |own| (Some(own.order) == used) == is_used);
        own.map(|own| Point { sigma: own.sigma, ..Point::at(own.order as f64, own.value) })
    };
    let band = series.into_iter().flat_map(|[value, sigma]| {
        [
            Series::band(Some(2), ends.map(|x| Point { sigma, ..Point::at(x, value) })),
            Series::curve("series", Mark::Line, Some(2), ends.map(|x| [x, value])),
        ]
    });
    let ([across, up], others) = (axes, if used.is_some() { "others" } else { "cut short" });
    Figure::new("orders", title, across.including(ends), up)
        .with(band)
        .with([Series::markers(others, 0, points(false)), Series::markers("this fit", 1, points(true))])
}
