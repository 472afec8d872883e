//! Fewer markers for a crowded figure on screen. All points are still fitted and exported.
//!
//! An even sample keeps the look of the crowd. The view is then cut into squares, and any that the sample left empty gets
//! one of its points back. So a stray point is seen, and so is one masked and one suspect point in each square.

use super::{Figure, Mark, Point, Series, Span};

/// A figure with more markers than this is crowded.
const CROWDED: usize = 5000;
const SAMPLE: usize = 1500;
/// The squares along each side of the view.
const SIDE: usize = 48;
/// Each square is kept apart for points that are or are not hollow, flagged, and crosses.
const LOOKS: usize = 8;

fn is_scattered(series: &Series) -> bool {
    matches!(series.mark, Mark::Markers | Mark::Crosses)
}

impl Figure {
    /// The figure with enough of its markers to show `window`. `None` if it is not crowded.
    pub fn thinned(&self, window: [Span; 2]) -> Option<Self> {
        let scattered = || self.series.iter().filter(|series| is_scattered(series));
        if scattered().map(|series| series.points.len()).sum::<usize>() <= CROWDED {
            return None;
        }
        let slots = |series: &Series| -> Vec<(usize, usize)> {
            let points = series.points.iter().enumerate().take_while(|_| is_scattered(series));
            points.filter_map(|(index, point)| Some((index, self.slot(point, series.mark, window)?))).collect()
        };
        let in_view: Vec<_> = self.series.iter().map(slots).collect();
        let count: usize = in_view.iter().map(Vec::len).sum();
        let stride = if count <= CROWDED { 1 } else { count.div_ceil(SAMPLE) };

        let (mut is_taken, mut kept) = (vec![false; SIDE * SIDE * LOOKS], vec![Vec::new(); self.series.len()]);
        // Round 0 is the sample. Going by strides keeps sorted data from lining up along the squares' edges.
        for round in 0..stride {
            for (in_view, kept) in in_view.iter().zip(&mut kept) {
                let own = in_view.iter().skip(round).step_by(stride);
                let wanted = own.filter(|(_, slot)| !std::mem::replace(&mut is_taken[*slot], true) || round == 0);
                kept.extend(wanted.map(|(index, _)| *index));
            }
        }
        let thin = |(series, kept): (&Series, Vec<usize>)| {
            if is_scattered(series) {
                Series {
                    name: series.name.clone(),
                    points: kept.iter().map(|index| series.points[*index]).collect(),
                    ..*series
                }
            } else {
                series.clone()
            }
        };
        Some(Self {
            series: self.series.iter().zip(kept).map(thin).collect(),
            zero_line: self.zero_line,
            has_equal_scales: self.has_equal_scales,
            ..Self::new(self.id, &self.title, self.x.clone(), self.y.clone())
        })
    }

    /// The number of a point's square and look, if it lies in `window`.
    fn slot(&self, point: &Point, mark: Mark, window: [Span; 2]) -> Option<usize> {
        let place = self.place(point)?;
        let step = |axis: usize| {
            let step = (window[axis].fraction(place[axis]) * SIDE as f64) as usize;
            window[axis].contains(place[axis]).then_some(step.min(SIDE - 1))
        };
        let look = usize::from(point.hollow) + 2 * usize::from(point.flagged) + 4 * usize::from(mark == Mark::Crosses);
        Some((step(0)? * SIDE + step(1)?) * LOOKS + look)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Axis;
    use crate::testing::normal;

    #[test]
    fn a_crowd_keeps_its_stray_masked_and_suspect_points_and_zooming_brings_back_the_rest() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut points: Vec<Point> = (0..100_000).map(|x| Point::at(f64::from(x), normal(&mut random))).collect();
        (points[1001].y, points[2002].hollow, points[3003].flagged) = (9.0, true, true);
        let figure = Figure::new("", "", Axis::plain("x"), Axis::plain("y")).with([Series::markers("", 0, points)]);
        let drawn = |window| figure.thinned(window).unwrap().series.remove(0).points;

        let whole = drawn(figure.extent());
        assert!((SAMPLE..2 * SAMPLE).contains(&whole.len()), "{}", whole.len());
        assert!([1001.0, 2002.0, 3003.0].iter().all(|x| whole.iter().any(|point| point.x == *x)));
        assert_eq!(drawn([Span { low: 500.0, high: 4499.0 }, Span::around(0.0, 10.0)]).len(), 4000);
        assert!(figure.thinned(figure.extent()).unwrap().thinned(figure.extent()).is_none());
    }
}
