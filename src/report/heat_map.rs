//! A χ² surface as a picture: colours, contours and a colour bar.

use super::Span;
use super::palette::Rgb;
use super::ticks::Tick;
use crate::units::format;

#[derive(Clone, Debug)]
pub struct Contour {
    /// Whether it bounds a confidence region, and is drawn boldly.
    pub is_confidence: bool,
    /// In plot coordinates.
    pub path: Vec<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub struct HeatMap {
    /// The outer edges of the cells, in plot coordinates.
    pub extent: [Span; 2],
    /// The cells along each side.
    pub side: usize,
    /// The rise in χ² with y running fastest; NaN where there is none.
    pub rise: Vec<f64>,
    /// The rise at the top of the colour bar.
    pub ceiling: f64,
    pub contours: Vec<Contour>,
    /// The covariance's ellipses, for comparison with the confidence contours.
    pub ellipses: Vec<Vec<[f64; 2]>>,
    /// Says what kind of surface it is and what its contours mean.
    pub caption: String,
    /// The best fit, in plot coordinates.
    pub best: [f64; 2],
}

impl HeatMap {
    pub const BAR_LABEL: &str = "Δχ²";

    /// The plot coordinates of the middle of each cell.
    pub fn centres(&self) -> impl Iterator<Item = [f64; 2]> {
        let along = move |span: Span| (0..self.side).map(move |cell| span.at((cell as f64 + 0.5) / self.side as f64));
        along(self.extent[0]).flat_map(move |x| along(self.extent[1]).map(move |y| [x, y]))
    }

    /// The same map in other plot coordinates.
    pub fn moved(&self, to: impl Fn([f64; 2]) -> [f64; 2]) -> Self {
        let [low, high] = [self.extent.map(|span| span.low), self.extent.map(|span| span.high)].map(&to);
        let mut map = Self {
            extent: [0, 1].map(|axis| Span { low: low[axis], high: high[axis] }),
            best: to(self.best),
            ..self.clone()
        };
        let paths = map.contours.iter_mut().map(|contour| &mut contour.path).chain(&mut map.ellipses);
        paths.flatten().for_each(|place| *place = to(*place));
        map
    }
    const UNDEFINED: Rgb = [150, 150, 150];

    /// The place of a rise on the colour bar, from 0 to 1. The scale is logarithmic above 1, so that
    /// a valley shows however steep its walls.
    fn bar_fraction(&self, rise: f64) -> f64 {
        (rise.max(0.0).ln_1p() / self.ceiling.ln_1p()).min(1.0)
    }

    pub fn bar_colour(fraction: f64) -> Rgb {
        colorous::VIRIDIS.eval_continuous(fraction).as_array()
    }

    pub fn bar_ticks(&self) -> Vec<Tick> {
        let decades = self.ceiling.log10().round() as i32;
        let label =
            |power: i32| if power < 3 { 10i32.pow(power as u32).to_string() } else { format::power_of_ten(power) };
        let powers = (0..=decades).rev().step_by(1 + decades as usize / 7).filter(|power| *power > 0 || decades < 5);
        let ticks = powers.map(|power| Tick { at: self.bar_fraction(10f64.powi(power)), label: label(power) });
        ticks.chain([Tick { at: 0.0, label: "0".to_owned() }]).collect()
    }

    /// The picture's RGB bytes, row by row from the top.
    pub fn pixels(&self) -> Vec<u8> {
        let shades: Vec<Rgb> = (0..=255).map(|shade| Self::bar_colour(f64::from(shade) / 255.0)).collect();
        let colour = |rise: f64| {
            if rise.is_nan() { Self::UNDEFINED } else { shades[(self.bar_fraction(rise) * 255.0).round() as usize] }
        };
        let cells = (0..self.side).rev().flat_map(|y| (0..self.side).map(move |x| x * self.side + y));
        cells.flat_map(|cell| colour(self.rise[cell])).collect()
    }

    /// The rise in the cell under a point.
    pub fn rise_at(&self, place: [f64; 2]) -> Option<f64> {
        let index = |axis: usize| {
            let fraction = self.extent[axis].fraction(place[axis]);
            (0.0..1.0).contains(&fraction).then_some((fraction * self.side as f64) as usize)
        };
        self.rise.get(index(0)? * self.side + index(1)?).copied().filter(|rise| !rise.is_nan())
    }

    /// Traces the contours at `levels` of the rise.
    pub fn trace(&mut self, levels: &[f64], is_confidence: bool) {
        let side = self.side as f64;
        // The square root of the rise is nearly linear across a cell, which the tracer assumes.
        let heights: Vec<f64> =
            self.rise.iter().map(|rise| if rise.is_nan() { 1e30 } else { rise.max(0.0).sqrt() }).collect();
        let levels: Vec<f64> = levels.iter().map(|level| level.sqrt()).collect();
        let lines = contour::ContourBuilder::new(self.side, self.side, true).lines(&heights, &levels);
        for ring in lines.iter().flatten().flat_map(|line| &line.geometry().0) {
            // The tracer closes its rings along the border, where there is no contour.
            let stretches = ring.0.split(|at| at.x.min(at.y) < 0.5 || at.x.max(at.y) > side - 0.5);
            for stretch in stretches.filter(|stretch| stretch.len() > 1) {
                let path = stretch.iter().map(|at| [self.extent[0].at(at.y / side), self.extent[1].at(at.x / side)]);
                self.contours.push(Contour { is_confidence, path: path.collect() });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn contours_of_a_bowl_are_its_ellipses() {
        let extent = [Span::around(0.0, 3.0), Span::around(0.0, 2.0)];
        let bowl = |[x, y]: [f64; 2]| (x - 0.5).powi(2) + 4.0 * y * y;
        let centre = |axis: usize, cell: usize| extent[axis].at((cell as f64 + 0.5) / 64.0);
        let rise = (0..64 * 64).map(|cell| bowl([centre(0, cell / 64), centre(1, cell % 64)])).collect();
        let mut map = HeatMap {
            extent,
            side: 64,
            rise,
            ceiling: 100.0,
            contours: vec![],
            ellipses: vec![],
            caption: String::new(),
            best: [0.5, 0.0],
        };
        map.trace(&[9.0], true);
        assert!(!map.contours.is_empty());
        map.contours.iter().flat_map(|contour| &contour.path).for_each(|at| assert_close(bowl(*at), 9.0, 0.02));
    }
}
