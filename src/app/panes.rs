//! The grid of plots, each of which can show any figure or fill the page.

use std::collections::HashMap;
use std::sync::Arc;

use eframe::egui::{self, Align, Context, Layout, Rect, RichText, Ui, UiBuilder, pos2};

use super::command::Command;
use super::live::Scene;
use super::plot::{Camera, Drawing, Drawn};
use super::surface_view::SurfaceView;
use super::widgets::{name_for_readers, symbol_button};
use crate::analysis::{Analysis, View};
use crate::export::figure_svg;
use crate::report::{Figure, Report, RowRef};

const PANES: usize = 5;

pub struct Panes {
    pub surface: SurfaceView,
    /// For each method, the figures that the user has put in the panes.
    arrangements: HashMap<&'static str, HashMap<usize, &'static str>>,
    maximised: Option<usize>,
    cameras: HashMap<&'static str, Camera>,
    /// The view that the cameras have taken in.
    framed: Option<Arc<View>>,
    study: Arc<Report>,
    /// Where each figure was last drawn.
    pub drawn: HashMap<&'static str, egui_plot::PlotTransform>,
}

impl Panes {
    pub fn new(ctx: &Context) -> Self {
        let surface = SurfaceView::new(ctx);
        Self {
            surface,
            arrangements: HashMap::new(),
            maximised: None,
            cameras: HashMap::new(),
            framed: None,
            study: Arc::default(),
            drawn: HashMap::new(),
        }
    }

    pub fn forget(&mut self) {
        self.surface.forget();
        self.cameras.clear();
        self.framed = None;
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene, analysis: &mut Analysis, commands: &mut Vec<Command>) {
        if self.framed.as_ref().is_none_or(|framed| !Arc::ptr_eq(framed, &scene.view)) {
            for figure in &scene.view.report.figures {
                self.cameras.entry(figure.id).or_default().take_in(figure, scene.is_at_best());
            }
            self.framed = Some(scene.view.clone());
        }
        let blank_surface = scene.landscape.as_ref().map(|landscape| landscape.blank_figure());
        if !Arc::ptr_eq(&self.study, &scene.study) {
            for figure in &scene.study.figures {
                self.cameras.entry(figure.id).insert_entry(Camera::default()).get_mut().take_in(figure, true);
            }
            self.study = scene.study.clone();
        }
        let mut figures: Vec<&Figure> = blank_surface.iter().chain(&scene.view.report.figures).collect();
        // The first two figures of a study take the last panes, since they were just asked for.
        let (first, rest) = scene.study.figures.split_at(scene.study.figures.len().min(2));
        let place = figures.len().min(PANES - first.len());
        figures.splice(place..place, first);
        figures.extend(rest);
        let count = figures.len().min(PANES);
        let room = ui.available_rect_before_wrap();
        let panes: Vec<(usize, Rect)> = match self.maximised.filter(|pane| *pane < count) {
            Some(pane) => vec![(pane, room)],
            None => tiles(room, count).enumerate().collect(),
        };
        // A legend entry that one pane has shown is not repeated in the next.
        let mut in_legends = Vec::new();
        for (pane, rect) in panes {
            let chosen =
                self.arrangements.get(scene.fitted().method.name).and_then(|arrangement| arrangement.get(&pane));
            let figure = figures.iter().find(|figure| Some(&figure.id) == chosen).unwrap_or(&figures[pane]);
            let mut ui = ui.new_child(UiBuilder::new().max_rect(rect.shrink(3.0)).id_salt(pane));
            ui.set_clip_rect(rect);
            let is_surface = blank_surface.as_ref().is_some_and(|surface| surface.id == figure.id);
            if self.header_ui(&mut ui, pane, figure, &figures, scene) {
                let shown = if is_surface { self.surface.figure() } else { Some(*figure) };
                commands.extend(shown.map(|shown| export(shown, scene, analysis)));
            }
            let drawn = if is_surface {
                self.surface.ui(&mut ui, scene, analysis)
            } else {
                let drawn =
                    Drawing::new(figure).show(&mut ui, self.cameras.entry(figure.id).or_default(), &mut in_legends);
                drawn.iter().for_each(|drawn| point_ui(drawn, scene, analysis));
                drawn
            };
            self.drawn.extend(drawn.map(|drawn| (figure.id, drawn.transform)));
        }
    }

    /// The title, which is also the menu of figures. Returns whether an export was asked for.
    fn header_ui(&mut self, ui: &mut Ui, pane: usize, figure: &Figure, figures: &[&Figure], scene: &Scene) -> bool {
        let header = ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 4.0;
            let title =
                egui::Button::new(RichText::new(format!("{} ▾", figure.title)).strong()).frame_when_inactive(false);
            let (button, _) = egui::containers::menu::MenuButton::from_button(title).ui(ui, |ui| {
                for other in
                    figures.iter().filter(|other| ui.selectable_label(other.id == figure.id, &other.title).clicked())
                {
                    self.arrangements.entry(scene.fitted().method.name).or_default().insert(pane, other.id);
                }
            });
            name_for_readers(ui, button.id, &figure.title);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                let (symbol, action) =
                    if self.maximised == Some(pane) { ("❐", "Restore") } else { ("☐", "Maximise") };
                if symbol_button(ui, symbol, &format!("{action} {}", figure.title)).clicked() {
                    self.maximised = Some(pane).filter(|pane| self.maximised != Some(*pane));
                }
                symbol_button(ui, "SVG", &format!("Export {} as SVG", figure.title)).clicked()
            })
        });
        header.inner.inner
    }
}

/// Up to two panes side by side, and the rest in a row below them.
fn tiles(room: Rect, count: usize) -> impl Iterator<Item = Rect> {
    let split = match count {
        ..=2 => room.bottom(),
        3 | 4 => room.center().y,
        _ => room.top() + 0.57 * room.height(),
    };
    let row = move |count: usize, top: f32, bottom: f32| {
        let edge = move |index: usize| room.left() + room.width() * index as f32 / count as f32;
        (0..count).map(move |index| Rect::from_min_max(pos2(edge(index), top), pos2(edge(index + 1), bottom)))
    };
    row(count.min(2), room.top(), split).chain(row(count.saturating_sub(2), split, room.bottom()))
}

fn export(figure: &Figure, scene: &Scene, analysis: &Analysis) -> Command {
    let subject = if scene.is_at_best() { analysis.name.clone() } else { format!("{} at the sliders", analysis.name) };
    Command::export(&subject, &format!("{}.svg", figure.id), figure_svg(figure, &subject))
}

/// Shows the row of the point under the pointer, and masks it on a click.
fn point_ui(drawn: &Drawn, scene: &Scene, analysis: &mut Analysis) {
    let Some(source @ RowRef { input, row }) = drawn.hovered.and_then(|point| point.source) else { return };
    let Some(dataset) = scene.fitted().sources.get(input) else { return };
    if drawn.response.clicked() {
        analysis.toggle_mask(source);
    }
    drawn.response.clone().on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_ui_at_pointer(|ui| {
        ui.strong(dataset.place(row));
        for column in dataset.columns.iter().take(12) {
            ui.label(format!("{} = {}", column.name, column.unit_or_one().after(column.text(row))));
        }
        ui.weak(if analysis.is_masked(source) { "Click to unmask" } else { "Click to mask" });
    });
}
