//! A figure laid out for print: black on white, boxed, with the legend above the data.

mod marks;

use super::drawing::{BLACK, Drawing, Image, Item, Pen, Rect, Shape};
use super::lettering::{self, Anchor};
use super::markup::typeset;
use super::page::Page;
use crate::report::ticks::Tick;
use crate::report::{Axis, Figure, HeatMap, Mark, Span};

const MARGIN: f64 = 4.0;
const INK: Pen = Pen::new(BLACK, 0.6);

struct Canvas<'a> {
    items: Vec<Item>,
    figure: &'a Figure,
    width: f64,
    /// The sizes of type.
    small: f64,
    large: f64,
    spans: [Span; 2],
    /// Where the data go.
    area: Rect,
}

/// `subject` names the analysis in the file's properties.
pub fn lay_out(figure: &Figure, subject: &str, page: Page) -> Drawing {
    let [small, large] = page.type_sizes();
    let spans = figure.window(if figure.heat_map.is_some() { 0.0 } else { 0.05 });
    let area = Rect { left: 0.0, top: MARGIN, width: 0.8 * page.width, height: (0.6 * page.width).min(240.0) };
    let mut canvas = Canvas { items: Vec::new(), figure, width: page.width, small, large, spans, area };
    let (below, beside) =
        (small + large + 12.0 + MARGIN, figure.heat_map.as_ref().map_or(10.0, |map| canvas.bar_width(map)));

    // The margins depend on the ticks, and the ticks on the room that is left.
    for _ in 0..3 {
        canvas.items.clear();
        canvas.spans = figure.fitted_to(spans, canvas.area.width / canvas.area.height);
        let left = (MARGIN + large + 8.0 + canvas.widest(&canvas.upright_ticks())).min(0.45 * page.width);
        canvas.area = Rect { left, width: page.width - left - beside, ..canvas.area };
        canvas.area.top = canvas.heading(page.height.map_or(f64::INFINITY, |height| 0.45 * height)) + 2.0;
        canvas.area.height = page.height.map_or(area.height, |height| height - canvas.area.top - below);
    }
    canvas.spans = figure.fitted_to(spans, canvas.area.width / canvas.area.height);
    let heading = std::mem::take(&mut canvas.items);
    canvas.content();
    let content = std::mem::replace(&mut canvas.items, heading);
    canvas.items.push(Item::Clipped(canvas.area, content));
    canvas.axes();
    figure.heat_map.iter().for_each(|map| canvas.colour_bar(map));
    let size = [page.width, canvas.area.bottom() + below];
    Drawing { title: format!("{subject}: {}", figure.title), size, items: canvas.items }
}

fn label_of(axis: &Axis) -> String {
    axis.caption.clone().unwrap_or_else(|| axis.unit.caption(&typeset(&axis.symbol)))
}

impl Canvas<'_> {
    fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let fraction = |span: Span, value: f64| span.fraction(value).clamp(-30.0, 30.0);
        [
            self.area.left + fraction(self.spans[0], x) * self.area.width,
            self.area.bottom() - fraction(self.spans[1], y) * self.area.height,
        ]
    }

    fn line(&mut self, points: impl IntoIterator<Item = [f64; 2]>, pen: Pen, opacity: f32) {
        self.items
            .extend(Shape::through(points, false).map(|shape| Item::Shape(Shape { pen: Some(pen), opacity, ..shape })));
    }

    fn frame(&mut self, area: Rect) {
        self.items
            .extend(Shape::through(area.corners(), true).map(|shape| Item::Shape(Shape { pen: Some(INK), ..shape })));
    }

    /// Text that shrinks if it would be longer than `room`.
    fn text(&mut self, text: &str, place: [f64; 2], anchor: Anchor, size: f64, room: f64) {
        self.items.extend(lettering::set(text, place, anchor, size.min(room / lettering::width(text, 1.0))));
    }

    fn widest(&self, ticks: &[Tick]) -> f64 {
        ticks.iter().map(|tick| lettering::width(&tick.label, self.small)).fold(0.0, f64::max)
    }

    fn upright_ticks(&self) -> Vec<Tick> {
        self.figure.y.ticks(self.spans[1], (self.area.height / 20.0).clamp(5.0, 8.0) as usize)
    }

    /// Draws the title, and the legend or a surface's caption, down to `deepest`. Returns their lower edge.
    fn heading(&mut self, deepest: f64) -> f64 {
        let (figure, left, row) = (self.figure, self.area.left, 1.45 * self.small);
        let (room, mut bottom, mut x) = (self.width - MARGIN - left, MARGIN, f64::INFINITY);
        if let Some(title) = &figure.heading {
            self.text(title, [left, bottom + 0.6 * self.large], Anchor::Start, self.large, room);
            bottom += 1.5 * self.large;
        }
        // A caption too long for one line breaks between its clauses.
        if let Some(caption) = figure.heat_map.as_ref().map(|map| typeset(&map.caption)) {
            let fits = |line: &str| lettering::width(line, self.small) <= room;
            let cut =
                caption.rmatch_indices(';').map(|(at, _)| at + 1).find(|at| !fits(&caption) && fits(&caption[..*at]));
            for line in
                <[&str; 2]>::from(caption.split_at(cut.unwrap_or(0))).into_iter().filter(|line| !line.is_empty())
            {
                self.text(line.trim(), [left, bottom + row / 2.0], Anchor::Start, self.small, room);
                bottom += row;
            }
        }
        for series in figure.legend() {
            let key = if matches!(series.mark, Mark::Markers | Mark::Crosses | Mark::Dots) { 7.0 } else { 17.0 };
            let width = key + 2.5 + lettering::width(&series.name, self.small);
            if x + width > self.width - MARGIN {
                if bottom + row > deepest {
                    break;
                }
                (x, bottom) = (left, bottom + row);
            }
            let y = bottom - row / 2.0;
            self.key(series, [[x, y], [x + key, y]]);
            self.text(&series.name, [x + key + 2.5, y], Anchor::Start, self.small, room - key - 2.5);
            x += width + self.small;
        }
        bottom
    }

    fn axes(&mut self) {
        let (area, figure, small, large) = (self.area, self.figure, self.small, self.large);
        self.frame(area);
        let length = |tick: &Tick| if tick.label.is_empty() { 1.8 } else { 3.5 };
        for tick in figure.x.fitting_ticks(self.spans[0], area.width, |label| lettering::width(label, small)) {
            let [x, _] = self.at([tick.at, 0.0]);
            self.line([[x, area.bottom()], [x, area.bottom() - length(&tick)]], INK, 1.0);
            self.line([[x, area.top], [x, area.top + length(&tick)]], INK, 1.0);
            let inside = x.min(self.width - 1.0 - lettering::width(&tick.label, small) / 2.0);
            let room = area.width / figure.x.names.len().max(1) as f64;
            self.text(&tick.label, [inside, area.bottom() + 3.5 + small / 2.0], Anchor::Middle, small, room);
        }
        for tick in self.upright_ticks() {
            let [_, y] = self.at([0.0, tick.at]);
            self.line([[area.left, y], [area.left + length(&tick), y]], INK, 1.0);
            self.line([[area.right(), y], [area.right() - length(&tick), y]], INK, 1.0);
            self.text(&tick.label, [area.left - 3.5, y], Anchor::End, small, area.left - large - MARGIN - 4.0);
        }
        let below = [area.left + area.width / 2.0, area.bottom() + small + 9.0 + large / 2.0];
        self.text(&label_of(&figure.x), below, Anchor::Middle, large, area.width + 10.0);
        let beside = [MARGIN + large / 2.0, area.top + area.height / 2.0];
        self.text(&label_of(&figure.y), beside, Anchor::Upright, large, area.height + 8.0);
    }

    fn bar_width(&self, map: &HeatMap) -> f64 {
        self.widest(&map.bar_ticks()) + self.large + MARGIN + 20.0
    }

    fn colour_bar(&mut self, map: &HeatMap) {
        let bar = Rect { left: self.area.right() + 6.0, width: 7.0, ..self.area };
        let pixels = Span { low: 1.0, high: 0.0 }.steps(128).flat_map(HeatMap::bar_colour).collect();
        self.items.push(Item::Image(Image { area: bar, size: [1, 128], pixels }));
        self.frame(bar);
        for tick in map.bar_ticks() {
            let y = bar.bottom() - tick.at * bar.height;
            self.line([[bar.right(), y], [bar.right() + 2.0, y]], INK, 1.0);
            self.text(&tick.label, [bar.right() + 3.5, y], Anchor::Start, self.small, f64::INFINITY);
        }
        let place = [self.width - MARGIN - self.large / 2.0, bar.top + bar.height / 2.0];
        self.text(HeatMap::BAR_LABEL, place, Anchor::Upright, self.large, bar.height);
    }
}
