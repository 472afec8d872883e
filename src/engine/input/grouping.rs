//! Points gathered into isotherms, and the warnings that refer to their rows.

use super::Origin;
use crate::error::{counted, listed};
use crate::report::{Point, Series, Span};
use crate::units::{Unit, format};

/// More series than this cannot be told apart.
const MOST_SERIES: usize = 24;

/// The ranges of temperature that gaps wider than `tolerance` separate, from the coldest up.
pub fn group(temperatures: impl IntoIterator<Item = f64>, tolerance: f64) -> Vec<Span> {
    let mut sorted: Vec<f64> = temperatures.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    let groups = sorted.chunk_by(|a, b| b - a <= tolerance + 1e-12 * b);
    groups.filter_map(|group| Span::of(group.iter().copied())).collect()
}

#[derive(Clone)]
pub struct Isotherms {
    spans: Vec<Span>,
    pub unit: Unit,
}

impl Isotherms {
    pub fn new(temperatures: impl IntoIterator<Item = f64>, tolerance: f64, unit: Unit) -> Self {
        Self { spans: group(temperatures, tolerance), unit }
    }

    pub fn indices(&self) -> std::ops::Range<usize> {
        0..self.spans.len()
    }

    /// The isotherms that get a curve: all, or none if there are too many.
    pub fn drawn(&self) -> std::ops::Range<usize> {
        if self.spans.len() > MOST_SERIES { 0..0 } else { self.indices() }
    }

    /// The isotherm of one of the temperatures that they were made from.
    pub fn index_of(&self, temperature: f64) -> usize {
        self.spans.partition_point(|span| span.high < temperature)
    }

    pub fn temperature(&self, index: usize) -> f64 {
        self.spans[index].at(0.5)
    }

    pub fn label(&self, index: usize) -> String {
        self.unit.show(self.temperature(index), if self.spans[index].width() > 0.0 { 6 } else { 8 })
    }

    /// `items` sorted into their isotherms.
    pub fn sort<T>(&self, items: impl IntoIterator<Item = T>, temperature: impl Fn(&T) -> f64) -> Vec<Vec<T>> {
        let mut sorted: Vec<Vec<T>> = self.indices().map(|_| Vec::new()).collect();
        for item in items {
            sorted[self.index_of(temperature(&item))].push(item);
        }
        sorted
    }

    /// Points, each with its temperature, as a series for each isotherm, or as one if there are too many.
    pub fn markers(&self, points: impl IntoIterator<Item = (f64, Point)>) -> Vec<Series> {
        let bare = |(_, point): (f64, Point)| point;
        if self.drawn().is_empty() {
            return vec![Series::markers("", 0, points.into_iter().map(bare))];
        }
        let sorted = self.sort(points, |(temperature, _)| *temperature).into_iter().enumerate();
        sorted.map(|(index, points)| Series::markers(self.label(index), index, points.into_iter().map(bare))).collect()
    }
}

/// "2 points (lines 14, 20) `text`", unless there are none.
pub fn about_points(origins: impl IntoIterator<Item = Origin>, text: &str) -> Option<String> {
    let mut lines: Vec<u32> = origins.into_iter().map(|origin| origin.line).collect();
    let points = counted(lines.len(), "point");
    lines.dedup();
    let word = if lines.len() == 1 { "line" } else { "lines" };
    (!lines.is_empty()).then(|| format!("{points} ({word} {}) {text}", listed(&lines)))
}

/// What to call the row of results for an isotherm. It stays the same when a mask moves the isotherm's mean.
pub fn temperature_key(temperature: f64) -> String {
    format!("{} K", format::significant(temperature, 4))
}
