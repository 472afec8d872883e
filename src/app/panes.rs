//! The grid of plots, each of which can show any figure or fill the page.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use eframe::egui::{self, Align, Context, CursorIcon, Layout, Rect, RichText, Sense, Ui, UiBuilder, vec2};

use super::command::Command;
use super::figure_dialog::Subject;
use super::live::Scene;
use super::next_step::set_and_refit;
use super::plot::{Camera, Chart, Drawn, handles_ui};
use super::surface_view::SurfaceView;
use super::tiling::Tiling;
use super::widgets::row_ui;
use super::widgets::{name_for_readers, symbol_button};
use crate::engine::{Analysis, View};
use crate::report::{Figure, Report, RowRef};

pub struct Panes {
    pub surface: SurfaceView,
    maximised: Option<usize>,
    cameras: HashMap<&'static str, Camera>,
    /// The view that the cameras have taken in.
    framed: Weak<View>,
    study: Arc<Report>,
    /// Where each figure was last drawn.
    pub drawn: HashMap<&'static str, egui_plot::PlotTransform>,
}

impl Panes {
    pub fn new(ctx: &Context) -> Self {
        let surface = SurfaceView::new(ctx);
        Self {
            surface,

            maximised: None,
            cameras: HashMap::new(),
            framed: Weak::new(),
            study: Arc::default(),
            drawn: HashMap::new(),
        }
    }

    pub fn forget(&mut self) {
        self.surface.forget();
        self.cameras.clear();
        self.framed = Weak::new();
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene, analysis: &mut Analysis, commands: &mut Vec<Command>) {
        if self.framed.as_ptr() != Arc::as_ptr(&scene.view) {
            for (figure, overview) in scene.view.report.figures.iter().zip(&scene.overviews) {
                self.cameras.entry(figure.id).or_default().take_in(figure, overview.extent, scene.is_at_best());
            }
            self.framed = Arc::downgrade(&scene.view);
        }
        let blank_surface = scene.surface.as_ref().map(|surface| surface.blank_figure());
        if !Arc::ptr_eq(&self.study, &scene.study) {
            for figure in &scene.study.figures {
                self.cameras.entry(figure.id).insert_entry(Camera::default()).get_mut().take_in(
                    figure,
                    figure.extent(),
                    true,
                );
            }
            self.study = scene.study.clone();
        }
        let room = ui.available_rect_before_wrap();
        let most: usize = match (room.width(), room.height()) {
            (..560.0, _) => 1,
            (_, ..420.0) => 2,
            (..1150.0, _) => 4,
            _ => 6,
        };
        let mut figures: Vec<&Figure> = blank_surface.iter().chain(&scene.view.report.figures).collect();
        let leading = scene.fitted().method.first_figures;
        figures.sort_by_key(|figure| leading.iter().position(|id| *id == figure.id).unwrap_or(usize::MAX));
        // The first two figures of a study take the last panes, since they were just asked for.
        let (first, rest) = scene.study.figures.split_at(scene.study.figures.len().min(2));
        let place = figures.len().min(most.saturating_sub(first.len()));
        figures.splice(place..place, first);
        figures.extend(rest);
        let mut tiling = Tiling::recall(ui.ctx(), scene.fitted().method.name);
        let ids: Vec<&str> = figures.iter().map(|figure| figure.id).collect();
        let shown = tiling.shown(&ids, most);
        let panes: Vec<(usize, Rect)> = match self.maximised.filter(|pane| *pane < shown.len()) {
            Some(pane) => vec![(pane, room)],
            None => tiling.tiles_ui(ui, room, shown.len()).into_iter().enumerate().collect(),
        };

        // A legend entry that one pane has shown is not repeated in the next.
        let mut in_legends = Vec::new();
        for (pane, rect) in panes {
            let figure = figures[shown[pane]];
            let mut ui = ui.new_child(UiBuilder::new().max_rect(rect.shrink(3.0)).id_salt(pane));
            ui.set_clip_rect(rect);
            let is_surface = blank_surface.as_ref().is_some_and(|surface| surface.id == figure.id);
            let asked = self.header_ui(&mut ui, pane, figure, &figures);
            if let Some(Asked::Export) = asked {
                let surface = is_surface.then(|| self.surface.window());
                let sharp = self.surface.figure().filter(|_| is_surface && !self.surface.is_busy());
                commands.push(Command::ExportFigure(Box::new(Subject::of_scene(
                    scene,
                    sharp.unwrap_or(figure).clone(),
                    surface,
                ))));
            }
            let chosen = if let Some(Asked::Figure(index)) = asked { Some(index) } else { None };
            if let Some(index) = chosen.or(dropped_pane(&ui, rect).and_then(|other| shown.get(other).copied())) {
                tiling.put(&ids, &shown, pane, index);
            }
            let drawn = if is_surface {
                self.surface.ui(&mut ui, scene, analysis)
            } else {
                let camera = self.cameras.entry(figure.id).or_default();
                let chart = Chart::new(if camera.zoomed.is_some() { figure } else { scene.overview_of(figure) });
                let drawn = chart.show(&mut ui, camera, &mut in_legends);
                drawn.iter().for_each(|drawn| point_ui(drawn, scene, analysis));
                if let Some((setting, text)) =
                    drawn.as_ref().and_then(|drawn| handles_ui(&ui, figure, &drawn.transform))
                {
                    set_and_refit(analysis, setting, text);
                }
                drawn
            };
            self.drawn.extend(drawn.map(|drawn| (figure.id, drawn.transform)));
        }
        tiling.remember(ui.ctx());
    }

    /// The title, which is also the menu of figures, and the pane's buttons.
    fn header_ui(&mut self, ui: &mut Ui, pane: usize, figure: &Figure, figures: &[&Figure]) -> Option<Asked> {
        let mut asked = None;
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 18.0), Layout::right_to_left(Align::Center), |ui| {
            (ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.x) = (4.0, 0.0);
            let (symbol, action) = if self.maximised == Some(pane) { ("❐", "Restore") } else { ("☐", "Maximise") };
            if symbol_button(ui, symbol, &format!("{action} {}", figure.title)).clicked() {
                self.maximised = Some(pane).filter(|pane| self.maximised != Some(*pane));
            }
            if symbol_button(ui, "Export", &format!("Export {}", figure.title)).clicked() {
                asked = Some(Asked::Export);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let grip = ui.add(egui::Button::new(RichText::new("⠿").weak()).frame(false).sense(Sense::DRAG));
                name_for_readers(ui, grip.id, &format!("Move {}", figure.title));
                grip.on_hover_cursor(CursorIcon::Grab)
                    .on_hover_text("Drag onto another pane to swap them.")
                    .dnd_set_drag_payload(Moving(pane));
                let title = egui::Button::new(RichText::new(format!("{} ▾", figure.title)).strong());
                let (button, _) = egui::containers::menu::MenuButton::from_button(
                    title.frame_when_inactive(false).truncate(),
                )
                .ui(ui, |ui| {
                    for (index, other) in figures.iter().enumerate() {
                        if ui.selectable_label(other.id == figure.id, &other.title).clicked() {
                            asked = Some(Asked::Figure(index));
                        }
                    }
                });
                name_for_readers(ui, button.id, &figure.title);
            });
        });
        asked
    }
}

#[derive(Clone, Copy)]
enum Asked {
    Export,
    /// To show the figure at this place in the list.
    Figure(usize),
}

/// The pane whose grip is being dragged.
struct Moving(usize);

/// Lights up `rect` while another pane is held over it, and returns that pane when it is let go.
fn dropped_pane(ui: &Ui, rect: Rect) -> Option<usize> {
    let moving = egui::DragAndDrop::payload::<Moving>(ui.ctx())?;
    ui.input(|input| input.pointer.latest_pos()).filter(|pointer| rect.contains(*pointer))?;
    ui.painter().rect_filled(rect, 4, ui.visuals().selection.bg_fill.gamma_multiply(0.35));
    ui.input(|input| input.pointer.any_released()).then_some(moving.0)
}

/// Shows the row of the point under the pointer, and masks it on a click.
fn point_ui(drawn: &Drawn, scene: &Scene, analysis: &mut Analysis) {
    let Some(source @ RowRef { input, row }) = drawn.hovered.and_then(|point| point.source) else { return };
    let Some(dataset) = scene.fitted().inputs.get(input).map(|input| &input.dataset) else { return };
    if drawn.response.clicked() {
        scene.fitted().toggle_mask(analysis, source);
    }
    drawn.response.clone().on_hover_cursor(CursorIcon::PointingHand).on_hover_ui_at_pointer(|ui| {
        row_ui(ui, dataset, row);
        ui.weak(if scene.fitted().is_masked(analysis, source) { "Click to unmask" } else { "Click to mask" });
    });
}
