//! The data of a printed figure. Series differ in their markers and dashes too, so that grey print tells them apart.

use super::{Canvas, INK};
use crate::export::drawing::{BLACK, Image, Item, Pen, Rect, Shape, WHITE};
use crate::report::palette::{self, Rgb};
use crate::report::{HeatMap, Mark, Series};

const DASHES: [&[f32]; 7] =
    [&[], &[6.0, 2.0], &[1.2, 1.6], &[6.0, 1.6, 1.2, 1.6], &[3.0, 2.0], &[6.0, 1.5, 1.2, 1.5, 1.2, 1.5], &[11.0, 2.5]];
/// More dots than this only darken a cloud.
const MOST_DOTS: usize = 3000;

fn colour(series: &Series) -> Rgb {
    series.style.map_or(BLACK, |style| palette::colour(style, false))
}

impl Canvas<'_> {
    fn pen(&self, series: &Series) -> Pen {
        // A curve that has markers of its own style is known by them.
        let has_markers =
            self.figure.series.iter().any(|other| other.mark == Mark::Markers && other.style == series.style);
        let dashes = match series.mark {
            Mark::Line if !series.name.is_empty() && !has_markers => DASHES[series.style.unwrap_or(0) % DASHES.len()],
            Mark::Dashed if series.style.is_some_and(|style| style % 2 == 0) => DASHES[3],
            Mark::Dashed => DASHES[4],
            Mark::Dotted => DASHES[2],
            _ => &[],
        };
        Pen { colour: colour(series), width: 0.85, dashes }
    }

    fn polygon(
        &mut self,
        corners: impl IntoIterator<Item = [f64; 2]>,
        fill: Option<Rgb>,
        pen: Option<Pen>,
        opacity: f32,
    ) {
        self.items
            .extend(Shape::through(corners, true).map(|shape| Item::Shape(Shape { fill, pen, opacity, ..shape })));
    }

    fn curve(&mut self, places: &[[f64; 2]], pen: Pen, opacity: f32) {
        let points: Vec<[f64; 2]> = places.iter().map(|place| self.at(*place)).collect();
        self.line(points, pen, opacity);
    }

    fn outline(&self, [x, y]: [f64; 2], style: usize, scale: f64) -> Vec<[f64; 2]> {
        let radius = scale * 0.27 * self.small;
        palette::marker(style)
            .into_iter()
            .map(|[dx, dy]| [x + radius * f64::from(dx), y + radius * f64::from(dy)])
            .collect()
    }

    fn marker(&mut self, [x, y]: [f64; 2], series: &Series, is_hollow: bool) {
        let (style, colour) = (series.style.unwrap_or(0), colour(series));
        match series.mark {
            Mark::Dots => self.polygon(self.outline([x, y], 1, 0.25), Some(colour), None, 0.55),
            Mark::Crosses => {
                for rise in [-1.8, 1.8] {
                    self.line([[x - 1.8, y - rise], [x + 1.8, y + rise]], Pen::new(colour, 0.5), 0.6);
                }
            }
            _ => {
                let fill = if is_hollow { WHITE } else { colour };
                // Once the shapes have come round, a black edge tells them apart, and then a spot.
                let round = style / palette::SHAPES % 3;
                let edge = Pen::new(if round == 1 { BLACK } else { colour }, 0.6);
                self.polygon(self.outline([x, y], style, 1.0), Some(fill), Some(edge), 1.0);
                if round == 2 {
                    self.polygon(self.outline([x, y], 0, 0.36), Some(BLACK), None, 1.0);
                }
            }
        }
    }

    /// A series' sample in the legend, between two `ends`.
    pub(super) fn key(&mut self, series: &Series, ends: [[f64; 2]; 2]) {
        match series.mark {
            Mark::Markers | Mark::Crosses | Mark::Dots => {
                self.marker([(ends[0][0] + ends[1][0]) / 2.0, ends[0][1]], series, false);
            }
            Mark::Bars => self.line(ends, Pen::new(colour(series), 5.0), 1.0),
            Mark::Band => self.line(ends, Pen::new(colour(series), 5.0), 0.2),
            Mark::Line | Mark::Dashed | Mark::Dotted => self.line(ends, self.pen(series), 1.0),
        }
    }

    pub(super) fn content(&mut self) {
        let figure = self.figure;
        figure.heat_map.iter().for_each(|map| self.heat_map(map));
        if figure.zero_line {
            self.curve(&[[self.spans[0].low, 0.0], [self.spans[0].high, 0.0]], Pen::new([150; 3], 0.5), 1.0);
        }
        for series in &figure.series {
            match series.mark {
                Mark::Band => {
                    let edges = figure.band_edges(series);
                    let outline = edges.iter().map(|[low, _]| low).chain(edges.iter().rev().map(|[_, high]| high));
                    let outline: Vec<[f64; 2]> = outline.map(|corner| self.at(*corner)).collect();
                    self.polygon(outline, Some(colour(series)), None, 0.2);
                }
                Mark::Bars => {
                    for corners in figure.bars(series) {
                        self.polygon(
                            corners.map(|corner| self.at(corner)),
                            Some(colour(series)),
                            Some(Pen::new(BLACK, 0.3)),
                            1.0,
                        );
                    }
                }
                Mark::Line | Mark::Dashed | Mark::Dotted => {
                    figure.stretches(series).iter().for_each(|stretch| self.curve(stretch, self.pen(series), 1.0));
                }
                Mark::Markers | Mark::Crosses | Mark::Dots => self.points(series),
            }
        }
    }

    fn points(&mut self, series: &Series) {
        let (figure, most) = (self.figure, if series.mark == Mark::Dots { MOST_DOTS } else { usize::MAX });
        for (point, place) in series.points.iter().take(most).filter_map(|point| Some((point, figure.place(point)?))) {
            if let Some(bar) = figure.error_bar(point) {
                self.curve(&[[place[0], bar.low], [place[0], bar.high]], Pen::new(colour(series), 0.6), 1.0);
            }
            self.marker(self.at(place), series, point.hollow);
            if point.flagged {
                self.polygon(self.outline(self.at(place), 0, 2.1), None, Some(INK), 1.0);
            }
        }
    }

    fn heat_map(&mut self, map: &HeatMap) {
        let [x, y] = map.extent;
        let ([left, top], [right, bottom]) = (self.at([x.low, y.high]), self.at([x.high, y.low]));
        let area = Rect { left, top, width: right - left, height: bottom - top };
        self.items.push(Item::Image(Image { area, size: [map.side; 2], pixels: map.pixels() }));
        for contour in &map.contours {
            let (width, opacity) = if contour.is_confidence { (0.9, 1.0) } else { (0.5, 0.55) };
            self.curve(&contour.path, Pen::new(WHITE, width), opacity);
        }
        let dashed = Pen { colour: palette::ELLIPSE, width: 0.8, dashes: DASHES[4] };
        map.ellipses.iter().for_each(|ellipse| self.curve(ellipse, dashed, 1.0));
        let [x, y] = self.at(map.best);
        for [dx, dy] in [[3.0, 0.0], [0.0, 3.0]] {
            self.line([[x - dx, y - dy], [x + dx, y + dy]], Pen::new(WHITE, 1.0), 1.0);
        }
    }
}
