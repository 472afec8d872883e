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

/// A point's look, and its square or the nearest one.
struct Slot {
    number: usize,
    is_in_view: bool,
}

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
            let slots = points.filter_map(|(index, point)| Some((index, self.slot(point, series.mark, window)?)));
            slots.filter(|(_, slot)| slot.is_in_view).map(|(index, slot)| (index, slot.number)).collect()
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
        // What lies beyond the view is drawn at its edge, so one such point is kept for each square there.
        is_taken.fill(false);
        for (series, kept) in self.series.iter().zip(&mut kept).filter(|(series, _)| is_scattered(series)) {
            for (index, point) in series.points.iter().enumerate() {
                let slot = self.slot(point, series.mark, window).filter(|slot| !slot.is_in_view);
                if slot.is_some_and(|slot| !std::mem::replace(&mut is_taken[slot.number], true)) {
                    kept.push(index);
                }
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

    fn slot(&self, point: &Point, mark: Mark, window: [Span; 2]) -> Option<Slot> {
        let place = self.place(point)?;
        let step = |axis: usize| ((window[axis].fraction(place[axis]) * SIDE as f64) as usize).min(SIDE - 1);
        let look = usize::from(point.hollow) + 2 * usize::from(point.flagged) + 4 * usize::from(mark == Mark::Crosses);
        let is_in_view = (0..2).all(|axis| window[axis].contains(place[axis]));
        Some(Slot { number: (step(0) * SIDE + step(1)) * LOOKS + look, is_in_view })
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
        let near = Span { low: 500.0, high: 4499.0 };
        let (inside, beyond): (Vec<Point>, Vec<Point>) =
            drawn([near, Span::around(0.0, 10.0)]).into_iter().partition(|point| near.contains(point.x));
        assert_eq!(inside.len(), 4000);
        assert!((2..=2 * SIDE).contains(&beyond.len()));
        assert!(drawn([figure.extent()[0], Span::around(0.0, 6.0)]).iter().any(|point| point.y == 9.0));
        assert!(figure.thinned(figure.extent()).unwrap().thinned(figure.extent()).is_none());
    }
}
