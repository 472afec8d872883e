//! What the window shows with no project open.

use std::path::PathBuf;

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, Button, CentralPanel, FontId, Rect, RichText, ScrollArea, Sense, Ui, UiBuilder, vec2};

use super::command::{Command, Purpose};
use super::widgets::{main_button, section_title};
use super::{pictures, theme};
use crate::engine::Family;
use crate::methods::find_method;
use crate::project::examples::{EXAMPLES, PREFIX};

const OWN_WORK_WIDTH: f32 = 250.0;
const LEAST_CARD_WIDTH: f32 = 215.0;
const MOST_COLUMNS: usize = 4;
const GAP: f32 = 12.0;

struct Entry {
    name: &'static str,
    family: Family,
    title: String,
    description: String,
}

impl Entry {
    fn open(&self) -> Command {
        Command::OpenPaths(vec![format!("{PREFIX}{}", self.name).into()])
    }
}

pub struct StartPage {
    /// By family.
    examples: Vec<Entry>,
}

impl StartPage {
    pub fn new() -> Self {
        let entries = EXAMPLES.iter().filter_map(|example| {
            let project = example.open().ok()?;
            let family = find_method(&project.analyses.first()?.1.method).ok()?.family;
            Some(Entry { name: example.name, family, title: project.title, description: project.description })
        });
        let mut examples: Vec<Entry> = entries.collect();
        examples.sort_by_key(|example| example.family);
        Self { examples }
    }

    pub fn examples_menu_ui(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        for family in self.families() {
            section_title(ui, family[0].family.title());
            commands.extend(family.iter().filter(|example| ui.button(&example.title).clicked()).map(Entry::open));
        }
    }

    fn families(&self) -> impl Iterator<Item = &[Entry]> {
        self.examples.chunk_by(|a, b| a.family == b.family)
    }

    pub fn ui(&self, ui: &mut Ui, recent: &[PathBuf], commands: &mut Vec<Command>) {
        CentralPanel::default().show(ui, |ui| {
            let room = ui.available_rect_before_wrap();
            let margins = ((room.size() - vec2(1480.0, 800.0)) / vec2(2.0, 3.0)).max(vec2(18.0, 6.0));
            let page = Rect::from_min_max(room.min + margins, room.max - vec2(margins.x, 0.0));
            let (left, right) = page.split_left_right_at_x(page.left() + OWN_WORK_WIDTH);
            own_work_ui(
                &mut ui.new_child(UiBuilder::new().max_rect(left.with_max_x(left.right() - 26.0))),
                recent,
                commands,
            );
            let mut examples = ui.new_child(UiBuilder::new().max_rect(right));
            ScrollArea::vertical().auto_shrink(false).show(&mut examples, |ui| self.examples_ui(ui, commands));
        });
    }

    /// Small families share a row.
    fn examples_ui(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let columns = ((ui.available_width() / LEAST_CARD_WIDTH) as usize).clamp(1, MOST_COLUMNS);
        let width = (ui.available_width() - GAP * (columns - 1) as f32) / columns as f32;
        let mut rows: Vec<Vec<&Entry>> = Vec::new();
        for family in self.families() {
            match rows.iter_mut().find(|row| row.len() + family.len() <= columns) {
                Some(row) => row.extend(family),
                None => rows.extend(family.chunks(columns).map(|row| row.iter().collect())),
            }
        }
        let mut last = None;
        for row in rows {
            let has_titles = row.iter().any(|example| Some(example.family) != last);
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                for example in row {
                    let is_first = last.replace(example.family) != Some(example.family);
                    ui.vertical(|ui| {
                        ui.add_space(6.0);
                        if has_titles {
                            let title = if is_first { example.family.title() } else { " " };
                            ui.label(RichText::new(title).font(theme::bold(12.0)));
                        }
                        commands.extend(card_ui(ui, example, width).then(|| example.open()));
                    });
                }
            });
        }
    }
}

/// Returns whether it was clicked.
fn card_ui(ui: &mut Ui, example: &Entry, width: f32) -> bool {
    const PADDING: f32 = 8.0;
    let picture = (width - 2.0 * PADDING) * vec2(1.0, 0.45);
    let (rect, response) = ui.allocate_exact_size(vec2(width, picture.y + 94.0), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &example.title));
    let visuals = ui.visuals();
    let is_lit = response.hovered() || response.has_focus();
    let stroke =
        if is_lit { egui::Stroke::new(1.5, visuals.hyperlink_color) } else { visuals.widgets.noninteractive.bg_stroke };
    ui.painter().rect(rect, 6, visuals.extreme_bg_color, stroke, egui::StrokeKind::Inside);
    let picture = Rect::from_min_size(rect.min + vec2(PADDING, PADDING), picture);
    pictures::paint(ui, &pictures::of_example(example.name), picture);

    let paragraph = |text: &str, size: f32, colour, top: f32, rows: usize| {
        let mut job = LayoutJob::simple(text.to_owned(), FontId::proportional(size), colour, picture.width());
        job.wrap.max_rows = rows;
        let galley = ui.painter().layout_job(job);
        ui.painter().galley(egui::pos2(picture.left(), top), galley.clone(), colour);
        (top + galley.size().y + 2.0, galley.rows.len())
    };
    let (below, rows) = paragraph(&example.title, 12.5, visuals.hyperlink_color, picture.bottom() + 6.0, 2);
    paragraph(&example.description, 10.5, visuals.weak_text_color(), below, 5 - rows);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text(&example.description).clicked()
}

fn own_work_ui(ui: &mut Ui, recent: &[PathBuf], commands: &mut Vec<Command>) {
    ui.label(RichText::new("Isotherm").font(theme::bold(28.0)).strong());
    ui.label(RichText::new("A workbench for people who measure the properties of gases").size(13.0).weak());
    ui.add_space(16.0);
    let size = vec2(ui.available_width(), 30.0);
    if ui.add_sized(size, main_button("Open data or a project…")).clicked() {
        commands.push(Command::Choose(Purpose::Open));
    }
    ui.weak("Or drop a file here, or paste cells from a spreadsheet. Text, Excel, ODS, ThermoML, LabVIEW and Touchstone are read.");
    ui.add_space(10.0);
    if ui.add_sized(size, Button::new("Methods and calculators…")).clicked() {
        commands.push(Command::OpenGallery(Vec::new()));
    }
    if !recent.is_empty() {
        ui.add_space(10.0);
        section_title(ui, "Recent");
    }
    for path in recent {
        let name =
            RichText::new(path.file_name().unwrap_or_default().to_string_lossy()).color(ui.visuals().hyperlink_color);
        if ui.add(Button::new(name).frame(false).truncate()).on_hover_text(path.display().to_string()).clicked() {
            commands.push(Command::OpenPaths(vec![path.clone()]));
        }
    }
}
