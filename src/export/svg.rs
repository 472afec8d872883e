//! A figure as SVG: black on white, boxed, with the legend above the data. Lengths are in points.

use super::svg_writer::{Anchor, Rect, SvgWriter, escaped, hex, text_width};
use crate::report::ticks::{self, Tick};
use crate::report::{Figure, HeatMap, Mark, Series, Span, palette};

const WIDTH: f64 = 360.0;
const PLOT_HEIGHT: f64 = 216.0;
const MARGIN: f64 = 6.0;
const LABEL_SIZE: f64 = 10.0;
const SMALL_SIZE: f64 = 8.0;
const LEGEND_ROW: f64 = 12.0;
const MARKER_RADIUS: f64 = 2.3;
const INK: &str = r#"fill="none" stroke="black" stroke-width="0.7""#;

/// `subject` names the analysis in the file's title, which is not drawn.
pub fn figure_svg(figure: &Figure, subject: &str) -> String {
    let spans = figure.extent().map(|span| span.padded(if figure.heat_map.is_some() { 0.0 } else { 0.05 }));
    let spans = figure.fitted_to(spans, (WIDTH - 70.0) / PLOT_HEIGHT);
    let y_ticks = ticks::ticks(spans[1], figure.y.scale, 7);
    let tick_width = y_ticks.iter().map(|tick| text_width(&tick.label, SMALL_SIZE)).fold(0.0, f64::max);
    let left = MARGIN + LABEL_SIZE + 9.0 + tick_width;
    let width = WIDTH - left - if figure.heat_map.is_some() { 58.0 } else { 18.0 };

    let mut canvas =
        Canvas { svg: SvgWriter::default(), figure, spans, area: Rect { left, top: 0.0, width, height: PLOT_HEIGHT } };
    canvas.area.top = canvas.legend() + 2.0;
    canvas.svg.line(format_args!(
        r#"<clipPath id="plot"><rect {}/></clipPath><g clip-path="url(#plot)">"#,
        canvas.area.attributes()
    ));
    canvas.content();
    canvas.svg.line(format_args!("</g>"));
    canvas.axes(&y_ticks);
    if let Some(map) = &figure.heat_map {
        canvas.colour_bar(map);
    }

    let height = (canvas.area.bottom() + 36.0).ceil();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{WIDTH}pt" height="{height}pt" viewBox="0 0 {WIDTH} {height}" font-family="'DejaVu Sans', Verdana, sans-serif" stroke-linejoin="round">
<title>{}: {}</title>
<rect width="{WIDTH}" height="{height}" fill="white"/>
{}</svg>
"#,
        escaped(subject),
        escaped(&figure.title),
        canvas.svg.0
    )
}

struct Canvas<'a> {
    svg: SvgWriter,
    figure: &'a Figure,
    spans: [Span; 2],
    area: Rect,
}

fn colour(series: &Series) -> String {
    hex(series.style.map_or([0; 3], |style| palette::colour(style, false)))
}

fn stroke(series: &Series) -> String {
    let dashes = match series.mark {
        Mark::Dashed if series.style.is_some_and(|style| style % 2 == 0) => r#" stroke-dasharray="6 2 1.5 2""#,
        Mark::Dashed => r#" stroke-dasharray="4 2.5""#,
        Mark::Dotted => r#" stroke-dasharray="1.2 2""#,
        Mark::Line | Mark::Markers | Mark::Band | Mark::Dots | Mark::Crosses => "",
        Mark::Bars => return format!(r#"stroke="{}" stroke-width="6""#, colour(series)),
    };
    format!(r#"fill="none" stroke="{}" stroke-width="0.9"{dashes}"#, colour(series))
}

impl Canvas<'_> {
    fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let fraction = |span: Span, value: f64| span.fraction(value).clamp(-1e3, 1e3);
        [
            self.area.left + fraction(self.spans[0], x) * self.area.width,
            self.area.bottom() - fraction(self.spans[1], y) * self.area.height,
        ]
    }

    fn polyline(&mut self, points: &[[f64; 2]], style: &str) {
        let points: Vec<[f64; 2]> = points.iter().map(|point| self.at(*point)).collect();
        self.svg.path(points, false, style);
    }

    fn marker(&mut self, [x, y]: [f64; 2], series: &Series, hollow: bool) {
        let corners = palette::marker(series.style.unwrap_or(0)).into_iter();
        let corners = corners.map(|[dx, dy]| [x + MARKER_RADIUS * f64::from(dx), y + MARKER_RADIUS * f64::from(dy)]);
        let colour = colour(series);
        self.svg.path(
            corners,
            true,
            &format!(r#"fill="{}" stroke="{colour}" stroke-width="0.7""#, if hollow { "white" } else { &colour }),
        );
    }

    /// Draws the legend, or a surface's caption, and returns its lower edge.
    fn legend(&mut self) -> f64 {
        let figure = self.figure;
        if let Some(map) = &figure.heat_map {
            let size =
                SMALL_SIZE.min(SMALL_SIZE * (WIDTH - self.area.left - MARGIN) / text_width(&map.caption, SMALL_SIZE));
            self.svg.text([self.area.left, MARGIN + LEGEND_ROW / 2.0], Anchor::Start, size, &map.caption);
            return MARGIN + LEGEND_ROW;
        }
        let (mut x, mut bottom) = (f64::INFINITY, MARGIN);
        for series in figure.legend() {
            let key = if series.mark == Mark::Markers { 7.0 } else { 16.0 };
            let width = key + 3.0 + text_width(&series.name, SMALL_SIZE);
            if x + width > WIDTH - MARGIN {
                (x, bottom) = (self.area.left, bottom + LEGEND_ROW);
            }
            let y = bottom - LEGEND_ROW / 2.0;
            match series.mark {
                Mark::Markers => self.marker([x + key / 2.0, y], series, false),
                _ => self.svg.path([[x, y], [x + key, y]], false, &stroke(series)),
            }
            self.svg.text([x + key + 3.0, y], Anchor::Start, SMALL_SIZE, &series.name);
            x += width + 9.0;
        }
        bottom
    }

    fn content(&mut self) {
        let figure = self.figure;
        if let Some(map) = &figure.heat_map {
            self.heat_map(map);
        }
        if figure.zero_line {
            self.polyline(
                &[[self.spans[0].low, 0.0], [self.spans[0].high, 0.0]],
                r##"fill="none" stroke="#999" stroke-width="0.5""##,
            );
        }
        for series in &figure.series {
            if series.mark == Mark::Band {
                let edges = figure.band_edges(series);
                let outline = edges.iter().map(|[low, _]| low).chain(edges.iter().rev().map(|[_, high]| high));
                let outline: Vec<[f64; 2]> = outline.map(|corner| self.at(*corner)).collect();
                self.svg.path(outline, true, &format!(r#"fill="{}" fill-opacity="0.2""#, colour(series)));
                continue;
            }
            if series.mark == Mark::Bars {
                for corners in figure.bars(series) {
                    self.svg.path(
                        corners.map(|corner| self.at(corner)),
                        true,
                        &format!(r#"fill="{}""#, colour(series)),
                    );
                }
                continue;
            }
            if series.mark != Mark::Markers {
                figure.stretches(series).iter().for_each(|stretch| self.polyline(stretch, &stroke(series)));
                continue;
            }
            for (point, place) in series.points.iter().filter_map(|point| Some((point, figure.place(point)?))) {
                if let Some(bar) = figure.error_bar(point) {
                    self.polyline(&[[place[0], bar.low], [place[0], bar.high]], &stroke(series));
                }
                let [x, y] = self.at(place);
                self.marker([x, y], series, point.hollow);
                if point.flagged {
                    self.svg
                        .line(format_args!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{}" {INK}/>"#, 2.0 * MARKER_RADIUS));
                }
            }
        }
    }

    fn heat_map(&mut self, map: &HeatMap) {
        self.svg.image(self.area, [map.side; 2], &map.pixels());
        for contour in &map.contours {
            let weight =
                if contour.is_confidence { r#"stroke-width="0.9""# } else { r#"stroke-width="0.5" opacity="0.55""# };
            self.polyline(&contour.path, &format!(r#"fill="none" stroke="white" {weight}"#));
        }
        let [x, y] = self.at(map.best);
        for [dx, dy] in [[3.5, 0.0], [0.0, 3.5]] {
            self.svg.path([[x - dx, y - dy], [x + dx, y + dy]], false, r#"stroke="white" stroke-width="1.1""#);
        }
    }

    fn axes(&mut self, y_ticks: &[Tick]) {
        let (area, figure) = (self.area, self.figure);
        self.svg.line(format_args!("<rect {} {INK}/>", area.attributes()));
        let length = |tick: &Tick| if tick.label.is_empty() { 2.0 } else { 4.0 };
        for tick in
            ticks::fitting(self.spans[0], figure.x.scale, area.width * 1.3, |label| 1.3 * text_width(label, SMALL_SIZE))
        {
            let [x, _] = self.at([tick.at, 0.0]);
            self.svg.path([[x, area.bottom()], [x, area.bottom() - length(&tick)]], false, INK);
            self.svg.path([[x, area.top], [x, area.top + length(&tick)]], false, INK);
            if !tick.label.is_empty() {
                let inside = x.min(WIDTH - 1.0 - text_width(&tick.label, SMALL_SIZE) / 2.0);
                self.svg.text([inside, area.bottom() + 9.0], Anchor::Middle, SMALL_SIZE, &tick.label);
            }
        }
        for tick in y_ticks {
            let [_, y] = self.at([0.0, tick.at]);
            self.svg.path([[area.left, y], [area.left + length(tick), y]], false, INK);
            self.svg.path([[area.right(), y], [area.right() - length(tick), y]], false, INK);
            if !tick.label.is_empty() {
                self.svg.text([area.left - 4.0, y], Anchor::End, SMALL_SIZE, &tick.label);
            }
        }
        self.svg.text(
            [area.left + area.width / 2.0, area.bottom() + 24.0],
            Anchor::Middle,
            LABEL_SIZE,
            &figure.x.label(),
        );
        self.svg.text(
            [MARGIN + LABEL_SIZE / 2.0, area.top + area.height / 2.0],
            Anchor::Upright,
            LABEL_SIZE,
            &figure.y.label(),
        );
    }

    fn colour_bar(&mut self, map: &HeatMap) {
        let bar = Rect { left: self.area.right() + 8.0, width: 9.0, ..self.area };
        let shades: Vec<u8> = Span { low: 1.0, high: 0.0 }.steps(128).flat_map(HeatMap::bar_colour).collect();
        self.svg.image(bar, [1, 128], &shades);
        self.svg.line(format_args!("<rect {} {INK}/>", bar.attributes()));
        for tick in map.bar_ticks() {
            let y = bar.bottom() - tick.at * bar.height;
            self.svg.path([[bar.right(), y], [bar.right() + 2.5, y]], false, INK);
            self.svg.text([bar.right() + 4.0, y], Anchor::Start, SMALL_SIZE, &tick.label);
        }
        self.svg.text(
            [WIDTH - MARGIN - LABEL_SIZE / 2.0, bar.top + bar.height / 2.0],
            Anchor::Upright,
            LABEL_SIZE,
            HeatMap::BAR_LABEL,
        );
    }
}
