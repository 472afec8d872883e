//! The few SVG elements that figures are made of.

use std::fmt::Write;
use std::sync::LazyLock;

use base64::Engine;

use crate::report::palette::Rgb;

static FONT: LazyLock<Option<ttf_parser::Face<'static>>> =
    LazyLock::new(|| ttf_parser::Face::parse(dejavu::sans::regular(), 0).ok());

/// The width of `text` in DejaVu Sans, which is as wide as any font that may stand in for it.
pub fn text_width(text: &str, size: f64) -> f64 {
    let ems = |c: char| {
        let face = FONT.as_ref()?;
        Some(f64::from(face.glyph_hor_advance(face.glyph_index(c)?)?) / f64::from(face.units_per_em()))
    };
    text.chars().map(|c| ems(c).unwrap_or(1.0)).sum::<f64>() * size
}

pub fn escaped(text: &str) -> String {
    let printable = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn hex([r, g, b]: Rgb) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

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

    pub fn attributes(self) -> String {
        format!(r#"x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}""#, self.left, self.top, self.width, self.height)
    }
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and reading upward.
    Upright,
}

#[derive(Default)]
pub struct SvgWriter(pub String);

impl SvgWriter {
    pub fn line(&mut self, markup: std::fmt::Arguments<'_>) {
        writeln!(self.0, "{markup}").ok();
    }

    /// Text with its middle at height `y`.
    pub fn text(&mut self, [x, y]: [f64; 2], anchor: Anchor, size: f64, text: &str) {
        let drop = 0.36 * size;
        let placing = match anchor {
            Anchor::Start => format!(r#"x="{x:.2}" y="{:.2}""#, y + drop),
            Anchor::Middle => format!(r#"x="{x:.2}" y="{:.2}" text-anchor="middle""#, y + drop),
            Anchor::End => format!(r#"x="{x:.2}" y="{:.2}" text-anchor="end""#, y + drop),
            Anchor::Upright => {
                format!(r#"transform="translate({:.2} {y:.2}) rotate(-90)" text-anchor="middle""#, x + drop)
            }
        };
        self.line(format_args!(r#"<text {placing} font-size="{size}">{}</text>"#, escaped(text)));
    }

    /// An open or closed path. `style` is SVG attributes.
    pub fn path(&mut self, points: impl IntoIterator<Item = [f64; 2]>, closed: bool, style: &str) {
        let steps: Vec<String> = points.into_iter().map(|[x, y]| format!("{x:.2} {y:.2}")).collect();
        if !steps.is_empty() {
            self.line(format_args!(r#"<path d="M{}{}" {style}/>"#, steps.join("L"), if closed { "Z" } else { "" }));
        }
    }

    /// A picture from RGB bytes, stretched over `area`.
    pub fn image(&mut self, area: Rect, [columns, rows]: [usize; 2], pixels: &[u8]) {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, columns as u32, rows as u32);
        encoder.set_color(png::ColorType::Rgb);
        if encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels)).is_ok() {
            let data = base64::engine::general_purpose::STANDARD.encode(bytes);
            let area = area.attributes();
            self.line(format_args!(
                r#"<image {area} preserveAspectRatio="none" xlink:href="data:image/png;base64,{data}"/>"#
            ));
        }
    }
}
