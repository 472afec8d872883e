//! The methods as cards, each with its picture, what it gives and needs, and what the data lack for it.

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, Color32, FontId, Rect, Response, Sense, StrokeKind, Ui, UiBuilder, vec2};

use crate::app::widgets::{capitalised, section_title};
use crate::app::{pictures, theme};
use crate::engine::{Fitness, Method};
use crate::project::Candidate;

const LEAST_WIDTH: f32 = 310.0;
const HEIGHT: f32 = 84.0;
const PICTURE: egui::Vec2 = vec2(90.0, 60.0);

/// The cards of those that can be chosen, and then of the others. Returns the card that was clicked, with its method.
pub fn cards_ui(ui: &mut Ui, candidates: &[Candidate], chosen: Option<&Method>) -> Option<(Response, &'static Method)> {
    let columns = ((ui.available_width() / LEAST_WIDTH) as usize).max(1);
    let width = (ui.available_width() - (columns - 1) as f32 * ui.spacing().item_spacing.x) / columns as f32;
    let mut clicked = None;
    for section in candidates.chunk_by(|a, b| a.fitness.is_possible() == b.fitness.is_possible()) {
        if !section[0].fitness.is_possible() {
            section_title(ui, "These need other data");
        }
        for row in section.chunks(columns) {
            ui.horizontal(|ui| {
                for candidate in row {
                    let is_chosen = chosen.is_some_and(|own| own.name == candidate.method.name);
                    let response = card_ui(ui, candidate, is_chosen, width);
                    if response.clicked() {
                        clicked = Some((response, candidate.method));
                    }
                }
            });
        }
    }
    clicked
}

fn card_ui(ui: &mut Ui, Candidate { method, fitness, lack }: &Candidate, is_chosen: bool, width: f32) -> Response {
    // Data that only look unsuited may be tried all the same.
    let can_be_chosen = *fitness != Fitness::LacksColumns;
    let (rect, response) =
        ui.allocate_exact_size(vec2(width, HEIGHT), if can_be_chosen { Sense::click() } else { Sense::hover() });
    response
        .widget_info(|| egui::WidgetInfo::selected(egui::Role::RadioButton, can_be_chosen, is_chosen, method.title));
    let visuals = ui.visuals().clone();
    let stroke = match () {
        () if is_chosen => egui::Stroke::new(2.0, visuals.hyperlink_color),
        () if can_be_chosen && (response.hovered() || response.has_focus()) => visuals.widgets.hovered.bg_stroke,
        () => visuals.widgets.noninteractive.bg_stroke,
    };
    let fill = if fitness.is_possible() || is_chosen { visuals.extreme_bg_color } else { visuals.panel_fill };
    ui.painter().rect(rect, 6, fill, stroke, StrokeKind::Inside);

    let picture = Rect::from_min_size(rect.left_center() + vec2(8.0, -PICTURE.y / 2.0), PICTURE);
    let mut faded = ui.new_child(UiBuilder::new().max_rect(picture));
    faded.multiply_opacity(if fitness.is_possible() { 1.0 } else { 0.45 });
    pictures::paint(&faded, &pictures::of_method(method.name), picture);

    let text = Rect::from_min_max(egui::pos2(picture.right() + 10.0, rect.top() + 7.0), rect.max - vec2(6.0, 3.0));
    let mut words = ui.new_child(UiBuilder::new().max_rect(text).layout(egui::Layout::top_down(egui::Align::Min)));
    words.spacing_mut().item_spacing.y = 2.0;
    let mut paragraph = |text: String, font: FontId, colour: Color32, rows: usize| {
        let mut job = LayoutJob::simple(text, font, colour, words.available_width());
        job.wrap.max_rows = rows;
        let galley = words.painter().layout_job(job);
        words.add(egui::Label::new(galley).sense(Sense::empty()));
    };
    let (small, weak) = (FontId::proportional(10.5), visuals.weak_text_color());
    let ink = if fitness.is_possible() { visuals.strong_text_color() } else { weak };
    paragraph(format!("{} ", method.title), theme::bold(11.5), ink, 1);
    if lack.is_none() {
        paragraph(format!("Gives {}.", method.gives), small.clone(), visuals.text_color(), 2);
    }
    paragraph(format!("Needs {}.", method.needs), small.clone(), weak, 2);
    if let Some(lack) = lack {
        paragraph(format!("{}.", capitalised(lack)), small, visuals.warn_fg_color, 2);
    }
    let lack = lack.as_ref().map(|lack| format!("\n{}.", capitalised(lack))).unwrap_or_default();
    response.on_hover_text(format!("{}.{lack}\nIn files and commands: {}.", method.summary, method.name))
}

/// The choice between the series and the classical fit, for a method that has both.
pub fn series_ui(ui: &mut Ui, chosen: Option<&Method>, wants_series: &mut bool) {
    if chosen.is_some_and(|method| method.series_setting.is_some()) {
        ui.checkbox(wants_series, "Keep all terms of the series").on_hover_text(
            "Keeps the higher terms, within what a gas can have, so that no cut biases the result. The classical fit is \
             used where the file asks for it, or the data cannot bear a series.",
        );
    }
}
