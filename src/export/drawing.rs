//! A picture as a list of shapes, which every format draws alike. Lengths are in points, and y runs downward.

use tiny_skia::{Path, PathBuilder};

use crate::report::palette::Rgb;

pub const BLACK: Rgb = [0; 3];
pub const WHITE: Rgb = [255; 3];

#[derive(Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn corners(self) -> [[f64; 2]; 4] {
        [[self.left, self.top], [self.right(), self.top], [self.right(), self.bottom()], [self.left, self.bottom()]]
    }
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Rgb,
    pub width: f32,
    /// The lengths of dashes and gaps in turn; none for a solid line.
    pub dashes: &'static [f32],
}

impl Pen {
    pub const fn new(colour: Rgb, width: f32) -> Self {
        Self { colour, width, dashes: &[] }
    }
}

pub struct Shape {
    pub path: Path,
    pub fill: Option<Rgb>,
    pub pen: Option<Pen>,
    pub opacity: f32,
}

pub struct Image {
    pub area: Rect,
    /// Columns and rows.
    pub size: [usize; 2],
    /// RGB, from the top left.
    pub pixels: Vec<u8>,
}

/// The words of some outlined text, for formats that can keep them to be searched.
pub struct Words {
    pub text: String,
    /// The start of the baseline.
    pub start: [f64; 2],
    pub size: f64,
    pub is_upright: bool,
}

pub enum Item {
    Shape(Shape),
    Image(Image),
    Words(Words),
    /// Items that show only inside a rectangle.
    Clipped(Rect, Vec<Item>),
}

pub struct Drawing {
    /// For the file's properties. It is not drawn.
    pub title: String,
    pub size: [f64; 2],
    pub items: Vec<Item>,
}

impl Shape {
    /// `None` if there are too few points to see.
    pub fn through(points: impl IntoIterator<Item = [f64; 2]>, is_closed: bool) -> Option<Self> {
        let mut builder = PathBuilder::new();
        for [x, y] in points {
            if builder.is_empty() { builder.move_to(x as f32, y as f32) } else { builder.line_to(x as f32, y as f32) }
        }
        if is_closed {
            builder.close();
        }
        Some(Self { path: builder.finish()?, fill: None, pen: None, opacity: 1.0 })
    }
}
