//! A drawing as pixels, and pixels as PNG.

use tiny_skia::{
    Color, FillRule, FilterQuality, IntSize, LineJoin, Mask, Paint, Pattern, Pixmap, SpreadMode, Stroke, StrokeDash,
    Transform,
};

use super::drawing::{Drawing, Image, Item, Shape};
use crate::error::{Error, Result, bail};
use crate::report::palette::Rgb;

const MOST_PIXELS: f64 = 1e8;

/// The columns and rows, and the RGB bytes from the top left.
pub fn pixels(drawing: &Drawing, dots_per_inch: f64) -> Result<([usize; 2], Vec<u8>)> {
    let scale = dots_per_inch / 72.0;
    let [columns, rows] = drawing.size.map(|length| (length * scale).round());
    let Some(mut page) = (columns * rows <= MOST_PIXELS).then(|| Pixmap::new(columns as u32, rows as u32)).flatten()
    else {
        bail!("{columns} × {rows} pixels are too many; lower the resolution or the size")
    };
    page.fill(Color::WHITE);
    draw(&mut page, &drawing.items, Transform::from_scale(scale as f32, scale as f32), None);
    Ok(([columns as usize, rows as usize], page.data().chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect()))
}

fn draw(page: &mut Pixmap, items: &[Item], scale: Transform, mask: Option<&Mask>) {
    for item in items {
        match item {
            Item::Shape(Shape { path, fill, pen, opacity }) => {
                let paint = |[r, g, b]: Rgb| {
                    let mut paint = Paint::default();
                    paint.set_color_rgba8(r, g, b, (255.0 * opacity) as u8);
                    paint
                };
                fill.iter().for_each(|fill| page.fill_path(path, &paint(*fill), FillRule::Winding, scale, mask));
                if let Some(pen) = pen {
                    let dash = StrokeDash::new(pen.dashes.to_vec(), 0.0);
                    let stroke = Stroke { width: pen.width, line_join: LineJoin::Round, dash, ..Stroke::default() };
                    page.stroke_path(path, &paint(pen.colour), &stroke, scale, mask);
                }
            }
            Item::Image(image) => drop(draw_image(page, image, scale, mask)),
            Item::Words(_) => {}
            Item::Clipped(area, inside) => {
                if let Some((mut mask, window)) =
                    Mask::new(page.width(), page.height()).zip(Shape::through(area.corners(), true))
                {
                    mask.fill_path(&window.path, FillRule::Winding, true, scale);
                    draw(page, inside, scale, Some(&mask));
                }
            }
        }
    }
}

fn draw_image(page: &mut Pixmap, image: &Image, scale: Transform, mask: Option<&Mask>) -> Option<()> {
    let Image { area, size: [columns, rows], pixels } = image;
    let opaque = pixels.chunks(3).flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]).collect();
    let source = Pixmap::from_vec(opaque, IntSize::from_wh(*columns as u32, *rows as u32)?)?;
    let placing = Transform::from_scale(area.width as f32 / *columns as f32, area.height as f32 / *rows as f32)
        .post_translate(area.left as f32, area.top as f32);
    let shader = Pattern::new(source.as_ref(), SpreadMode::Pad, FilterQuality::Bilinear, 1.0, placing);
    let outline = Shape::through(area.corners(), true)?.path;
    page.fill_path(&outline, &Paint { shader, ..Paint::default() }, FillRule::Winding, scale, mask);
    Some(())
}

pub fn encode_png([columns, rows]: [usize; 2], pixels: &[u8], dots_per_inch: Option<f64>) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, columns as u32, rows as u32);
    encoder.set_color(png::ColorType::Rgb);
    let per_metre = dots_per_inch.map(|dots| (dots / 0.0254).round() as u32);
    encoder.set_pixel_dims(per_metre.map(|dots| png::PixelDimensions {
        xppu: dots,
        yppu: dots,
        unit: png::Unit::Meter,
    }));
    encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels)).map_err(Error::input)?;
    Ok(file)
}
