//! The live χ² surface: its choice of axes, its picture, and the marker that can be dragged.

use std::sync::Arc;
use std::time::Instant;

use eframe::egui::text::LayoutJob;
use eframe::egui::{
    self, Color32, ColorImage, Context, FontId, PointerButton, Stroke, TextureHandle, TextureOptions, Ui, vec2,
};
use egui_plot::PlotPoint;

use super::live::{Same, Scene, Solved};
use super::plot::{Camera, Chart, Drawn};
use super::timing::timed;
use super::widgets::choose;
use super::worker::Worker;
use crate::engine::{Analysis, ChiSquaredSurface, Detail};
use crate::error::Error;
use crate::fit::{Cancel, SurfaceKind};
use crate::report::{Figure, Span};
use crate::units::format;

/// All that a surface depends on.
#[derive(PartialEq)]
struct Request {
    frame: Frame,
    moves: Vec<(usize, f64)>,
    window: [Span; 2],
}

/// Surfaces in the same frame can stand in for one another until the right one is ready.
#[derive(PartialEq)]
struct Frame {
    solved: Same<Solved>,
    parameters: [usize; 2],
    kind: SurfaceKind,
    sheared: bool,
}

struct Picture {
    request: Arc<Request>,
    figure: Figure,
    texture: TextureHandle,
    cell_seconds: Option<f64>,
}

/// One of the pictures that a request gets, each finer than the last.
struct Pass {
    figure: Figure,
    image: ColorImage,
    /// What a cell takes in this frame, once any has been computed.
    cell_seconds: Option<f64>,
}

/// The pictures on the way to a `sharp` one. The first has as many cells as there is time for, or is a sketch.
fn passes(sharp: usize, cell_seconds: Option<f64>) -> Vec<Detail> {
    const FIRST_SECONDS: f64 = 0.005;
    const FEWEST: usize = 20;
    match cell_seconds.map_or(0, |seconds| (FIRST_SECONDS / seconds).sqrt() as usize) {
        ..FEWEST if sharp >= 3 * FEWEST => {
            vec![Detail::Sketch, Detail::Cells((sharp / 5).max(FEWEST)), Detail::Cells(sharp)]
        }
        ..FEWEST => vec![Detail::Sketch, Detail::Cells(sharp)],
        side if side < sharp => vec![Detail::Cells(side), Detail::Cells(sharp)],
        _ => vec![Detail::Cells(sharp)],
    }
}

pub struct SurfaceView {
    worker: Worker<Request, Pass>,
    camera: Camera,
    picture: Option<Picture>,
    error: Option<Error>,
}

impl SurfaceView {
    pub fn new(ctx: &Context) -> Self {
        Self { worker: Worker::new(ctx), camera: Camera::default(), picture: None, error: None }
    }

    pub fn forget(&mut self) {
        self.worker.forget();
        (self.camera, self.picture, self.error) = (Camera::default(), None, None);
    }

    pub fn figure(&self) -> Option<&Figure> {
        self.picture.as_ref().map(|picture| &picture.figure)
    }

    /// The plot coordinates that are in view.
    pub fn window(&self) -> [Span; 2] {
        self.camera.window()
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene, analysis: &mut Analysis) -> Option<Drawn> {
        let surface = scene.surface.as_ref()?;
        choices_ui(ui, scene, surface, analysis);
        self.camera.frame(surface.home);
        self.follow(ui.ctx(), scene, surface);

        let map = self.figure().and_then(|figure| figure.heat_map.as_ref());
        let caption = self.error.as_ref().map(Error::to_string).or(map.map(|map| map.caption.clone()));
        caption_ui(ui, caption.unwrap_or_else(|| "Computing…".to_owned()));
        let blank = surface.blank_figure();
        let picture = self.picture.as_ref();
        let chart = Chart::of_surface(
            picture.map_or(&blank, |picture| &picture.figure),
            picture.map(|picture| picture.texture.id()),
        );
        let drawn = chart.show(ui, &mut self.camera, &mut Vec::new())?;
        self.marker_ui(ui, &drawn, scene, surface, analysis);
        Some(drawn)
    }

    /// Asks for the passes of the surface in view, and takes in whichever has come.
    fn follow(&mut self, ctx: &Context, scene: &Scene, surface: &ChiSquaredSurface) {
        let ChiSquaredSurface { parameters, kind, sheared, .. } = *surface;
        let frame = || Frame { solved: Same(scene.solved.clone()), parameters, kind, sheared };
        let moves = surface.held_moves(scene.fitted(), &scene.sliders, &scene.view.values);
        self.picture.take_if(|picture| picture.request.frame != frame());
        self.error.take_if(|_| self.worker.is_busy());
        let (surface, cell_seconds) = (surface.clone(), self.picture.as_ref().and_then(|picture| picture.cell_seconds));
        self.worker.request(Request { frame: frame(), moves, window: self.camera.window() }, move |request, job| {
            let fitted = &request.frame.solved.0.fitted;
            let passes = passes(surface.sharp_side(fitted), cell_seconds);
            for (pass, &detail) in passes.iter().enumerate() {
                // The first pass always finishes, so that a steady drag still gets pictures.
                let (cancel, started) = (if pass == 0 { &Cancel::default() } else { job.cancel }, Instant::now());
                let draw = || surface.figure(fitted, &request.moves, request.window, detail, cancel);
                let Some(figure) = timed(format_args!("surface-{}-of-{}", pass + 1, passes.len()), draw) else {
                    return;
                };
                let Some(map) = &figure.heat_map else { return };
                let measured =
                    (detail != Detail::Sketch).then(|| started.elapsed().as_secs_f64() / map.rise.len() as f64);
                let image = ColorImage::from_rgb([map.side; 2], &map.pixels());
                job.deliver(Pass { figure, image, cell_seconds: measured.or(cell_seconds) });
            }
        });
        let Some(result) = self.worker.results().into_iter().rfind(|result| result.key.frame == frame()) else {
            return;
        };
        match result.outcome {
            Ok(Pass { figure, image, cell_seconds }) => {
                let texture = ctx.load_texture("surface", image, TextureOptions::LINEAR);
                (self.picture, self.error) =
                    (Some(Picture { request: result.key, figure, texture, cell_seconds }), None);
            }
            Err(error) => (self.picture, self.error) = (None, Some(error)),
        }
    }

    fn marker_ui(&self, ui: &Ui, drawn: &Drawn, scene: &Scene, surface: &ChiSquaredSurface, analysis: &mut Analysis) {
        let (area, response) = (*drawn.transform.frame(), &drawn.response);
        let place_at = |position: egui::Pos2| {
            let point = drawn.transform.value_from_position(area.clamp(position));
            [point.x, point.y]
        };
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged_by(PointerButton::Primary)) {
            let shown = scene.shown_values(&analysis.sliders);
            scene.fitted().move_sliders(&mut analysis.sliders, &shown, &surface.values_at(place_at(pointer)));
        } else if let Some((pointer, figure)) = response.hover_pos().zip(self.figure()) {
            let rise = figure.heat_map.as_ref().and_then(|map| map.rise_at(place_at(pointer)));
            response.clone().on_hover_ui_at_pointer(|ui| {
                for (index, value) in surface.values_at(place_at(pointer)) {
                    let parameter = &scene.fitted().parameters[index];
                    ui.label(format!("{} = {}", parameter.symbol, parameter.unit.show(value, 8)));
                }
                ui.label(rise.map_or("The model is undefined here".to_owned(), |rise| {
                    format!("Δχ² = {}", format::significant(rise, 3))
                }));
                ui.weak("Drag to move the sliders here");
            });
        }

        let on_screen = |values: &[f64]| drawn.transform.position_from_point(&PlotPoint::from(surface.place(values)));
        let painter = ui.painter_at(area);
        let marker = on_screen(&scene.shown_values(&analysis.sliders));
        // A marker that has left the picture waits at its edge, and points the way.
        let held = area.shrink(7.0).clamp(marker);
        painter.circle(held, 5.5, Color32::from_rgb(240, 90, 40), Stroke::new(1.5, Color32::WHITE));
        if !area.contains(marker) {
            let way = (marker - held).normalized();
            painter.arrow(held - 22.0 * way, 14.0 * way, Stroke::new(1.5, Color32::WHITE));
        }
        let best = on_screen(&scene.solved.best.values);
        for arm in [vec2(4.0, 0.0), vec2(0.0, 4.0)] {
            painter.line_segment([best - arm, best + arm], Stroke::new(1.4, Color32::WHITE));
        }
    }
}

fn choices_ui(ui: &mut Ui, scene: &Scene, surface: &ChiSquaredSurface, analysis: &mut Analysis) {
    let parameters = scene.fitted().shown_parameters();
    ui.horizontal(|ui| {
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            ui.weak(name);
            let symbols = parameters.iter().map(|parameter| &parameter.symbol);
            if let Some(chosen) =
                choose(ui, &format!("{name} axis"), &parameters[surface.parameters[axis]].symbol, 48.0, symbols)
            {
                let mut axes = surface.parameters;
                if axes[1 - axis] == chosen {
                    axes[1 - axis] = axes[axis];
                }
                axes[axis] = chosen;
                analysis.surface.axes = Some(axes.map(|index| parameters[index].name.clone()));
                analysis.surface.sheared = None;
            }
        }
        ui.menu_button("Options ▾", |ui| options_ui(ui, scene, surface, analysis));
    });
}

fn options_ui(ui: &mut Ui, scene: &Scene, surface: &ChiSquaredSurface, analysis: &mut Analysis) {
    let mut is_flattened = surface.sheared;
    let help = "Measures y from the line of the valley, which opens up a thin one.";
    if ui.checkbox(&mut is_flattened, "Lay the valley flat").on_hover_text(help).changed() {
        analysis.surface.sheared = Some(is_flattened);
    }
    let has_choice = surface.has_parameters_to_refit(scene.fitted());
    let mut refits = surface.kind == SurfaceKind::Profile || !has_choice;
    let tick = ui
        .add_enabled(has_choice, egui::Checkbox::new(&mut refits, "Refit the other parameters"))
        .on_hover_text("Refits them in each cell, which gives the profile of χ². Otherwise they stay at their sliders.")
        .on_disabled_hover_text("Any others are linear, and are always refitted.");
    if tick.changed() {
        analysis.surface.profile = Some(refits);
    }
}

/// Two lines, whatever the text, so that the picture below keeps still.
fn caption_ui(ui: &mut Ui, caption: String) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), egui::Sense::hover());
    let colour = ui.visuals().weak_text_color();
    let mut job = LayoutJob::simple(caption.clone(), FontId::proportional(10.0), colour, rect.width());
    job.wrap.max_rows = 2;
    ui.painter().galley(rect.min, ui.painter().layout_job(job), colour);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &caption));
    response.on_hover_text(caption);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_picture_is_a_sketch_unless_enough_cells_are_known_to_be_quick() {
        let (sketch, cells) = (Detail::Sketch, Detail::Cells);
        assert_eq!(passes(320, None), [sketch, cells(64), cells(320)]);
        assert_eq!(passes(31, Some(1e-3)), [sketch, cells(31)]);
        assert_eq!(passes(320, Some(1e-6)), [cells(70), cells(320)]);
        assert_eq!(passes(320, Some(0.0)), [cells(320)]);
    }
}
