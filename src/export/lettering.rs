//! Text as the outlines of DejaVu Sans, so that a figure needs no font. `_{…}` lowers text, and `^{…}` raises it.

use std::sync::LazyLock;

use tiny_skia::{PathBuilder, Transform};
use ttf_parser::{Face, OutlineBuilder};

use super::drawing::{BLACK, Item, Shape, Words};
use super::markup::{Level, runs};

static FONT: LazyLock<Option<Face<'static>>> = LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).ok());

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and reading upward.
    Upright,
}

/// Takes a glyph's outline from font units to ems.
struct Outlines {
    path: PathBuilder,
    origin: [f32; 2],
    scale: f32,
}

impl Outlines {
    fn at(&self, x: f32, y: f32) -> [f32; 2] {
        [self.origin[0] + self.scale * x, self.origin[1] - self.scale * y]
    }

    /// A line of text with its baseline's start at the origin. `origin` is left at its end.
    fn of(text: &str) -> Self {
        let mut outlines = Self { path: PathBuilder::new(), origin: [0.0; 2], scale: 0.0 };
        let Some(face) = FONT.as_ref() else { return outlines };
        for (level, run) in runs(text) {
            let (size, drop) = match level {
                Level::Plain => (1.0, 0.0),
                Level::Lowered => (0.7, 0.2),
                Level::Raised => (0.7, -0.36),
            };
            (outlines.scale, outlines.origin[1]) = (size / f32::from(face.units_per_em()), drop);
            for glyph in run.chars().map(|character| face.glyph_index(character).unwrap_or_default()) {
                face.outline_glyph(glyph, &mut outlines);
                outlines.origin[0] += outlines.scale * f32::from(face.glyph_hor_advance(glyph).unwrap_or(0));
            }
        }
        outlines
    }
}

impl OutlineBuilder for Outlines {
    fn move_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.at(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.at(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ([x1, y1], [x, y]) = (self.at(x1, y1), self.at(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ([x1, y1], [x2, y2], [x, y]) = (self.at(x1, y1), self.at(x2, y2), self.at(x, y));
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

pub fn width(text: &str, size: f64) -> f64 {
    f64::from(Outlines::of(text).origin[0]) * size
}

/// Black text with its middle at the height of `place`.
pub fn set(text: &str, [x, y]: [f64; 2], anchor: Anchor, size: f64) -> impl Iterator<Item = Item> + use<> {
    let outlines = Outlines::of(text);
    let (length, drop, is_upright) = (f64::from(outlines.origin[0]) * size, 0.36 * size, anchor == Anchor::Upright);
    let start = match anchor {
        Anchor::Start => [x, y + drop],
        Anchor::Middle => [x - length / 2.0, y + drop],
        Anchor::End => [x - length, y + drop],
        Anchor::Upright => [x + drop, y + length / 2.0],
    };
    let placing = Transform::from_scale(size as f32, size as f32)
        .post_rotate(if is_upright { -90.0 } else { 0.0 })
        .post_translate(start[0] as f32, start[1] as f32);
    let words = Words { text: runs(text).into_iter().map(|(_, run)| run).collect(), start, size, is_upright };
    let path = outlines.path.finish().and_then(|path| path.transform(placing));
    let shape = path.map(|path| Item::Shape(Shape { path, fill: Some(BLACK), pen: None, opacity: 1.0 }));
    shape.map(|shape| [shape, Item::Words(words)]).into_iter().flatten()
}
