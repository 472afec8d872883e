//! A drawing as SVG. It has no identifiers, so several can stand in one HTML page.

use base64::Engine;
use tiny_skia::{PathSegment, Point};

use super::drawing::{Drawing, Image, Item, Rect, Shape, Words};
use super::markup::escaped;
use super::raster::encode_png;
use crate::report::palette::Rgb;

pub fn svg(Drawing { title, size: [width, height], items }: &Drawing) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width:.2}pt" height="{height:.2}pt" viewBox="0 0 {width:.2} {height:.2}" font-family="'DejaVu Sans', Verdana, sans-serif" stroke-linejoin="round">
<title>{}</title>
<rect width="{width:.2}" height="{height:.2}" fill="white"/>
{}</svg>
"#,
        escaped(title),
        elements(items)
    )
}

fn elements(items: &[Item]) -> String {
    let element = |item: &Item| match item {
        Item::Shape(shape) => path(shape),
        Item::Image(Image { area, size, pixels }) => {
            let file = encode_png(*size, pixels, None).unwrap_or_default();
            let (area, data) = (placing(*area), base64::engine::general_purpose::STANDARD.encode(file));
            format!(r#"<image {area} preserveAspectRatio="none" xlink:href="data:image/png;base64,{data}"/>"#)
        }
        Item::Words(Words { text, start: [x, y], size, is_upright }) => {
            let (turn, text) = (if *is_upright { " rotate(-90)" } else { "" }, escaped(text));
            format!(
                r#"<text transform="translate({x:.2} {y:.2}){turn}" font-size="{size:.1}" fill-opacity="0">{text}</text>"#
            )
        }
        Item::Clipped(area @ Rect { left, top, width, height }, inside) => {
            format!(
                "<svg {} viewBox=\"{left:.2} {top:.2} {width:.2} {height:.2}\">\n{}</svg>",
                placing(*area),
                elements(inside)
            )
        }
    };
    items.iter().map(|item| element(item) + "\n").collect()
}

fn placing(Rect { left, top, width, height }: Rect) -> String {
    format!(r#"x="{left:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}""#)
}

fn hex([r, g, b]: Rgb) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn path(Shape { path, fill, pen, opacity }: &Shape) -> String {
    let step = |letter: &str, points: &[Point]| {
        letter.to_owned() + &points.iter().map(|Point { x, y }| format!("{x:.2} {y:.2}")).collect::<Vec<_>>().join(" ")
    };
    let steps = path.segments().map(|segment| match segment {
        PathSegment::MoveTo(to) => step("M", &[to]),
        PathSegment::LineTo(to) => step("L", &[to]),
        PathSegment::QuadTo(control, to) => step("Q", &[control, to]),
        PathSegment::CubicTo(first, second, to) => step("C", &[first, second, to]),
        PathSegment::Close => step("Z", &[]),
    });
    let mut style = format!(r#"fill="{}""#, fill.map_or("none".to_owned(), hex));
    if let Some(pen) = pen {
        style += &format!(r#" stroke="{}" stroke-width="{}""#, hex(pen.colour), pen.width);
        if !pen.dashes.is_empty() {
            style += &format!(
                r#" stroke-dasharray="{}""#,
                pen.dashes.iter().map(f32::to_string).collect::<Vec<_>>().join(" ")
            );
        }
    }
    if *opacity < 1.0 {
        style += &format!(r#" opacity="{opacity}""#);
    }
    format!(r#"<path d="{}" {style}/>"#, steps.collect::<String>())
}
