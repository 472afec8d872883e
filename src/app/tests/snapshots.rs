//! The main screens against stored pictures. `UPDATE_SNAPSHOTS=1 cargo test` renews those; look at them before committing.
//!
//! The triangles are filled here, so that no GPU is needed and every machine gets the same pixels.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use eframe::egui::epaint::{ClippedPrimitive, ImageData, Primitive, Vertex};
use eframe::egui::{Color32, ColorImage, Rect, TextureId, TexturesDelta, Theme, pos2};

use super::*;

const SIZE: [usize; 2] = [1280, 720];

#[derive(Clone, Default)]
struct Textures(Rc<RefCell<HashMap<TextureId, ColorImage>>>);

impl egui_kittest::TestRenderer for Textures {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        for (id, change) in delta.set.iter().flat_map(|(id, changes)| changes.iter().map(move |change| (*id, change))) {
            let (ImageData::Color(patch), mut all) = (&change.image, self.0.borrow_mut());
            let Some([left, top]) = change.pos else {
                all.insert(id, (**patch).clone());
                continue;
            };
            for (index, pixel) in patch.pixels.iter().enumerate() {
                all.get_mut(&id).unwrap()[(left + index % patch.width(), top + index / patch.width())] = *pixel;
            }
        }
        delta.clear();
    }
}

fn fill(screen: &mut ColorImage, clip: Rect, corners: [Vertex; 3], texture: &ColorImage) {
    let [a, b, c] = corners.map(|corner| corner.pos);
    let area = |p: Pos2, q: Pos2, r: Pos2| (q - p).x * (r - p).y - (q - p).y * (r - p).x;
    let bounds = Rect::from_points(&[a, b, c]).intersect(clip);
    for y in bounds.top() as usize..(bounds.bottom().ceil() as usize).min(SIZE[1]) {
        for x in bounds.left() as usize..(bounds.right().ceil() as usize).min(SIZE[0]) {
            // Slightly off centre, so that no pixel lies on an edge that two triangles share.
            let at = pos2(x as f32 + 0.5013, y as f32 + 0.5007);
            let weights = [area(at, b, c), area(a, at, c), area(a, b, at)].map(|part| part / area(a, b, c));
            if weights.iter().all(|weight| *weight >= 0.0) {
                let mix = |of: &dyn Fn(&Vertex) -> f32| {
                    corners.iter().zip(weights).map(|(corner, weight)| weight * of(corner)).sum::<f32>()
                };
                let [u, v] = [0, 1].map(|axis| {
                    ((mix(&|corner| corner.uv[axis]) * texture.size[axis] as f32) as usize).min(texture.size[axis] - 1)
                });
                let [r, g, b, a] =
                    [0, 1, 2, 3].map(|channel| mix(&|corner| corner.color[channel].into()).round() as u8);
                screen[(x, y)] = screen[(x, y)].blend(Color32::from_rgba_premultiplied(r, g, b, a) * texture[(u, v)]);
            }
        }
    }
}

fn check(name: &str, theme: Theme, prepare: impl FnOnce(&mut Window)) {
    let textures = Textures::default();
    let builder = Harness::builder().with_size(SIZE.map(|side| side as f32)).with_step_dt(0.25).with_theme(theme);
    let mut window =
        Window(builder.renderer(textures.clone()).build_eframe(|creation| Workbench::new(&creation.egui_ctx, None)));
    window.settle();
    prepare(&mut window);
    let mut screen = ColorImage::filled(SIZE, Color32::BLACK);
    for ClippedPrimitive { clip_rect, primitive } in window.0.ctx.tessellate(window.0.output().shapes.clone(), 1.0) {
        let Primitive::Mesh(mesh) = primitive else { continue };
        for corners in mesh.triangles() {
            fill(
                &mut screen,
                clip_rect,
                corners.map(|index| mesh.vertices[index as usize]),
                &textures.0.borrow()[&mesh.texture_id],
            );
        }
    }
    let seen: Vec<u8> = screen.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()]).collect();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.png"));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(&path, crate::export::encode_png(SIZE, &seen, None).unwrap()).unwrap();
    }
    let mut stored = vec![0; seen.len()];
    let file = std::io::Cursor::new(std::fs::read(&path).unwrap());
    png::Decoder::new(file).read_info().unwrap().next_frame(&mut stored).unwrap();
    // A processor's rounding may move a contour or a last digit, but not a whole word.
    let changed = seen.iter().zip(&stored).filter(|(seen, stored)| seen.abs_diff(**stored) > 24).count() / 3;
    assert!(changed < 120, "{changed} pixels differ from {}", path.display());
}

#[test]
fn the_start_page() {
    check("start", Theme::Light, |_| ());
}

#[test]
fn a_burnett_isotherm() {
    check("burnett", Theme::Light, |window| window.open("example:burnett-helium"));
}

#[test]
fn a_scaled_equation_in_the_dark() {
    check("critical", Theme::Dark, |window| window.open("example:critical-xenon"));
}

#[test]
fn a_figure_about_to_be_exported() {
    check("export", Theme::Light, |window| {
        window.open("example:critical-helium");
        window.click("Export χ² surface");
    });
}
