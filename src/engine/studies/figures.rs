//! The profiles, the histograms and the corner plot.

use super::spread::Spread;
use crate::engine::Parameter;
use crate::report::{Axis, Figure, Mark, Series, Span};

pub const HISTOGRAMS: [&str; 8] = [
    "histogram-1",
    "histogram-2",
    "histogram-3",
    "histogram-4",
    "histogram-5",
    "histogram-6",
    "histogram-7",
    "histogram-8",
];
/// Histograms and cells reach so many standard deviations to each side of the mean.
const REACH: f64 = 4.0;
const MOST_CELLS: usize = 5;
const MOST_DOTS: usize = 600;

/// Each path is the rise in χ² against the distance from the best fit in standard errors.
pub fn profiles<'a>(paths: impl Iterator<Item = (&'a str, Vec<[f64; 2]>)>) -> Figure {
    let parabola =
        Series::curve("covariance", Mark::Dashed, None, Span::around(0.0, 2.6).steps(60).map(|x| [x, x * x]));
    let near = |path: Vec<[f64; 2]>| path.into_iter().filter(|[x, rise]| x.abs() < 12.0 && *rise < 12.0);
    let curves = paths
        .take(12)
        .enumerate()
        .map(|(style, (symbol, path))| Series::curve(symbol, Mark::Line, Some(style), near(path)));
    Figure::new(
        "profiles-of-chi2",
        "Profiles of χ²",
        Axis::plain("standard errors from the best fit"),
        Axis::plain("Δχ²"),
    )
    .with(curves)
    .with([parabola])
}

impl Spread {
    fn range(&self) -> Span {
        Span::around(self.mean, REACH * self.deviation)
    }

    /// The outline of the counts in `bins` bins, against the fraction of the way across the range.
    fn outline(&self, bins: usize) -> Vec<[f64; 2]> {
        let below = |edge: usize| {
            self.sorted.partition_point(|value| *value < self.range().at(edge as f64 / bins as f64)) as f64
        };
        (0..bins)
            .flat_map(|bin| [bin, bin + 1].map(|edge| [edge as f64 / bins as f64, below(bin + 1) - below(bin)]))
            .collect()
    }
}

/// `normal` is the best value with its standard error, whose distribution is drawn for comparison.
pub fn histogram(id: &'static str, parameter: &Parameter, spread: &Spread, normal: Option<[f64; 2]>) -> Figure {
    const BINS: usize = 40;
    let range = spread.range();
    let counts = Series::curve(
        "copies",
        Mark::Line,
        Some(0),
        spread.outline(BINS).into_iter().map(|[across, count]| [range.at(across), count]),
    );
    let expected = normal.map(|[centre, sigma]| {
        let height = spread.sorted.len() as f64 * range.width() / BINS as f64 / (sigma * std::f64::consts::TAU.sqrt());
        Series::curve(
            "covariance",
            Mark::Dashed,
            None,
            range.steps(100).map(|x| [x, height * (-0.5 * ((x - centre) / sigma).powi(2)).exp()]),
        )
    });
    let title = format!("Histogram of {}", parameter.symbol);
    Figure::new(id, title, Axis::new(&parameter.symbol, &parameter.unit), Axis::plain("copies").including([0.0]))
        .with([counts])
        .with(expected)
}

/// Each pair of parameters in a cell of its own, with their histograms on the diagonal. Each comes with its index in `fits`.
pub fn corner(title: &str, parameters: &[(&Parameter, usize, &Spread)], fits: &[Vec<f64>]) -> Option<Figure> {
    let shown = parameters.get(..parameters.len().min(MOST_CELLS)).filter(|shown| shown.len() > 1)?;
    let mut series = Vec::new();
    for (row, (_, down, vertical)) in shown.iter().enumerate() {
        for (column, (_, across, level)) in shown.iter().enumerate().take(row + 1) {
            let place =
                |[x, y]: [f64; 2]| [column as f64 + 0.02 + 0.96 * x, (shown.len() - 1 - row) as f64 + 0.02 + 0.96 * y];
            series.push(Series::curve(
                "",
                Mark::Line,
                None,
                [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]].map(place),
            ));
            series.push(if row == column {
                let outline = level.outline(24);
                let highest = outline.iter().map(|[_, count]| *count).fold(1.0, f64::max);
                Series::curve(
                    "",
                    Mark::Line,
                    Some(0),
                    outline.into_iter().map(|[x, count]| place([x, 0.9 * count / highest])),
                )
            } else {
                let dots = fits
                    .iter()
                    .take(MOST_DOTS)
                    .map(|values| [level.range().fraction(values[*across]), vertical.range().fraction(values[*down])]);
                Series::curve(
                    "",
                    Mark::Dots,
                    Some(0),
                    dots.filter(|dot| dot.iter().all(|share| (0.0..=1.0).contains(share))).map(place),
                )
            });
        }
    }
    let names = || shown.iter().map(|(parameter, ..)| parameter.symbol.clone());
    let x = Axis { names: names().collect(), ..Axis::plain(format!("each cell spans ± {REACH} σ")) };
    Some(
        Figure::new(
            "corner",
            format!("{title}: corner plot"),
            x,
            Axis { names: names().rev().collect(), ..Axis::plain("") },
        )
        .with(series),
    )
}
