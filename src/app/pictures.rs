//! The pictures of the methods and the examples, which `build.rs` embeds from `assets/pictures/`.

use eframe::egui::{ColorImage, Context, Id, Image, Rect, TextureHandle, TextureOptions, Ui};

/// Each file's name without its extension, and its bytes.
static PICTURES: &[(&str, &[u8])] = &include!(concat!(env!("OUT_DIR"), "/pictures.rs"));

pub fn of_method(name: &str) -> String {
    format!("method-{name}")
}

pub fn of_example(name: &str) -> String {
    format!("example-{name}")
}

fn texture(ctx: &Context, name: &str) -> Option<TextureHandle> {
    let id = Id::unique(("picture", name));
    ctx.data(|data| data.get_temp(id)).or_else(|| {
        let (_, bytes) = PICTURES.iter().find(|(own, _)| *own == name)?;
        let image = ColorImage::from(eframe::icon_data::from_png_bytes(bytes).ok()?);
        let texture = ctx.load_texture(name, image, TextureOptions::LINEAR);
        ctx.data_mut(|data| data.insert_temp(id, texture.clone()));
        Some(texture)
    })
}

/// Without a picture of that name, the place is left empty.
pub fn paint(ui: &Ui, name: &str, rect: Rect) {
    if let Some(texture) = ui.is_rect_visible(rect).then(|| texture(ui.ctx(), name)).flatten() {
        Image::new(&texture).corner_radius(3).paint_at(ui, rect);
    }
}
