//! A drawing as a PDF of one page, in vectors. Only a surface's colours are a picture.

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};
use tiny_skia::{PathSegment, Point};

use super::drawing::{Drawing, Image, Item, Shape};

/// What a page's content refers to, by the names `I0`, `I1`, … and `A0`, `A1`, ….
#[derive(Default)]
struct Resources<'a> {
    images: Vec<&'a Image>,
    opacities: Vec<f32>,
}

pub fn pdf(drawing: &Drawing) -> Vec<u8> {
    let [width, height] = drawing.size.map(|length| length as f32);
    let (mut content, mut used) = (Content::new(), Resources::default());
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]).set_line_join(LineJoinStyle::RoundJoin);
    draw(&mut content, &drawing.items, &mut used);

    let mut file = Pdf::new();
    let [catalog, tree, page_id, stream, properties] = [1, 2, 3, 4, 5].map(Ref::new);
    let image_id = |index: usize| Ref::new(6 + index as i32);
    file.catalog(catalog).pages(tree);
    file.pages(tree).kids([page_id]).count(1);
    file.document_info(properties).title(TextStr(&drawing.title)).producer(TextStr("Isotherm"));
    let mut page = file.page(page_id);
    page.media_box(Rect::new(0.0, 0.0, width, height)).parent(tree).contents(stream);
    let mut resources = page.resources();
    let mut images = resources.x_objects();
    for index in 0..used.images.len() {
        images.pair(Name(format!("I{index}").as_bytes()), image_id(index));
    }
    images.finish();
    let mut states = resources.ext_g_states();
    for (index, opacity) in used.opacities.iter().enumerate() {
        let mut state = states.insert(Name(format!("A{index}").as_bytes())).dict();
        state.pair(Name(b"CA"), *opacity).pair(Name(b"ca"), *opacity);
    }
    states.finish();
    resources.finish();
    page.finish();
    file.stream(stream, &compress_to_vec_zlib(&content.finish(), 6)).filter(Filter::FlateDecode);
    for (index, Image { size: [columns, rows], pixels, .. }) in used.images.into_iter().enumerate() {
        let packed = compress_to_vec_zlib(pixels, 6);
        let mut image = file.image_xobject(image_id(index), &packed);
        image.width(*columns as i32).height(*rows as i32).bits_per_component(8).filter(Filter::FlateDecode);
        image.color_space().device_rgb();
    }
    file.finish()
}

fn draw<'a>(content: &mut Content, items: &'a [Item], used: &mut Resources<'a>) {
    for item in items.iter().filter(|item| !matches!(item, Item::Words(_))) {
        content.save_state();
        match item {
            Item::Shape(shape) => draw_shape(content, shape, &mut used.opacities),
            Item::Image(image @ Image { area, .. }) => {
                content.transform(
                    [area.width, 0.0, 0.0, -area.height, area.left, area.bottom()].map(|entry| entry as f32),
                );
                content.x_object(Name(format!("I{}", used.images.len()).as_bytes()));
                used.images.push(image);
            }
            Item::Clipped(area, inside) => {
                content.rect(area.left as f32, area.top as f32, area.width as f32, area.height as f32);
                content.clip_nonzero().end_path();
                draw(content, inside, used);
            }
            Item::Words(_) => {}
        }
        content.restore_state();
    }
}

fn draw_shape(content: &mut Content, Shape { path, fill, pen, opacity }: &Shape, opacities: &mut Vec<f32>) {
    if *opacity < 1.0 {
        let index = opacities.iter().position(|known| known == opacity).unwrap_or(opacities.len());
        opacities.extend((index == opacities.len()).then_some(opacity));
        content.set_parameters(Name(format!("A{index}").as_bytes()));
    }
    let shares = |colour: [u8; 3]| colour.map(|level| f32::from(level) / 255.0);
    if let Some([r, g, b]) = fill.map(shares) {
        content.set_fill_rgb(r, g, b);
    }
    if let Some(pen) = pen {
        let [r, g, b] = shares(pen.colour);
        content.set_stroke_rgb(r, g, b).set_line_width(pen.width).set_dash_pattern(pen.dashes.iter().copied(), 0.0);
    }
    let mut last = Point::zero();
    for segment in path.segments() {
        let ([first, second], to) = match segment {
            PathSegment::MoveTo(to) => {
                content.move_to(to.x, to.y);
                last = to;
                continue;
            }
            PathSegment::LineTo(to) => {
                content.line_to(to.x, to.y);
                last = to;
                continue;
            }
            PathSegment::Close => {
                content.close_path();
                continue;
            }
            // PDF has only cubics. A quadratic is the one whose controls lie two thirds of the way to its own.
            PathSegment::QuadTo(control, to) => {
                let toward =
                    |end: Point| Point::from_xy((end.x + 2.0 * control.x) / 3.0, (end.y + 2.0 * control.y) / 3.0);
                ([last, to].map(toward), to)
            }
            PathSegment::CubicTo(first, second, to) => ([first, second], to),
        };
        content.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
        last = to;
    }
    match (fill, pen) {
        (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
        (Some(_), None) => content.fill_nonzero(),
        (None, _) => content.stroke(),
    };
}
