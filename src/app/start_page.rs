//! What the window shows with no project open.

use std::path::PathBuf;

use eframe::egui::{self, Button, CentralPanel, RichText, ScrollArea, Ui, UiBuilder, vec2};

use super::command::{Command, Purpose};
use super::widgets::section_title;
use crate::project::examples::{EXAMPLES, PREFIX};

struct Entry {
    path: PathBuf,
    title: String,
    description: String,
}

pub struct StartPage {
    examples: Vec<Entry>,
}

impl StartPage {
    pub fn new() -> Self {
        let entries = EXAMPLES.iter().filter_map(|example| {
            let project = example.open().ok()?;
            Some(Entry {
                path: format!("{PREFIX}{}", example.name).into(),
                title: project.title,
                description: project.description,
            })
        });
        Self { examples: entries.collect() }
    }

    pub fn examples_menu_ui(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let chosen = self.examples.iter().filter(|example| ui.button(&example.title).clicked());
        commands.extend(chosen.map(|example| Command::OpenPaths(vec![example.path.clone()])));
    }

    pub fn ui(&self, ui: &mut Ui, recent: &[PathBuf], commands: &mut Vec<Command>) {
        CentralPanel::default().show(ui, |ui| {
            let room = ui.available_rect_before_wrap();
            let column = room.shrink2(vec2(((room.width() - 860.0) / 2.0).max(0.0), 0.0));
            ui.scope_builder(UiBuilder::new().max_rect(column), |ui| {
                ScrollArea::vertical().show(ui, |ui| {
                    ui.add_space((room.height() * 0.07).min(70.0));
                    ui.label(RichText::new("Isotherm").size(32.0).strong());
                    ui.label(
                        RichText::new("A workbench for people who measure the properties of gases").size(14.0).weak(),
                    );
                    ui.add_space(18.0);
                    own_work_ui(ui, recent, commands);
                    ui.add_space(14.0);
                    self.examples_ui(ui, commands);
                });
            });
        });
    }

    fn examples_ui(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        section_title(ui, "Examples");
        for pair in self.examples.chunks(2) {
            ui.columns(2, |columns| {
                for (ui, example) in columns.iter_mut().zip(pair) {
                    let card = egui::Frame::group(ui.style())
                        .fill(ui.visuals().extreme_bg_color)
                        .inner_margin(10)
                        .corner_radius(6);
                    let shown = card.show(ui, |ui| {
                        ui.set_min_size(vec2(ui.available_width(), 52.0));
                        ui.vertical(|ui| {
                            let link = ui.link(RichText::new(&example.title).size(14.0));
                            let text = ui.add(
                                egui::Label::new(RichText::new(&example.description).weak()).sense(egui::Sense::CLICK),
                            );
                            link.clicked() || text.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
                        })
                    });
                    if shown.inner.inner {
                        commands.push(Command::OpenPaths(vec![example.path.clone()]));
                    }
                }
            });
            ui.add_space(2.0);
        }
    }
}

fn own_work_ui(ui: &mut Ui, recent: &[PathBuf], commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        for (label, purpose) in [("Open…", Purpose::Open), ("Import data…", Purpose::Import)] {
            if ui.add(Button::new(RichText::new(label).size(13.5)).min_size(vec2(0.0, 30.0))).clicked() {
                commands.push(Command::Choose(purpose));
            }
        }
        ui.weak("or drop a file here, or paste cells from a spreadsheet. Text, xlsx, ods and ThermoML are read.");
    });
    ui.horizontal(|ui| {
        ui.weak("Calculators, which need no data:");
        super::sidebar::calculators_ui(ui, commands);
    });
    if !recent.is_empty() {
        ui.add_space(10.0);
        section_title(ui, "Recent");
    }
    for path in recent {
        ui.horizontal(|ui| {
            if ui.link(path.file_name().unwrap_or_default().to_string_lossy()).clicked() {
                commands.push(Command::OpenPaths(vec![path.clone()]));
            }
            ui.add(
                egui::Label::new(RichText::new(path.parent().unwrap_or(path).display().to_string()).weak()).truncate(),
            );
        });
    }
}
