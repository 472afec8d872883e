//! The page of one dataset: its points beside the reference, its cells in a grid that can be edited, its notes and its settings.

use std::sync::Arc;

use eframe::egui::{self, Align, Button, CentralPanel, Layout, Panel, RichText, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder};

use super::command::Command;
use super::dataset_plots::DatasetPlots;
use super::exporting::Export;
use super::form::shared_form_ui;
use super::widgets::{Field, capitalised, main_button, scrolled_column, section_title, symbol_button};
use crate::data::Dataset;
use crate::engine::{DatasetId, Source};
use crate::error::{Error, counted};
use crate::export::dataset_csv;
use crate::project::Project;

pub struct DatasetView {
    pub plots: DatasetPlots,
    /// Why the last edit was refused.
    refusal: Option<(DatasetId, Error)>,
}

enum Edit {
    Cell { row: usize, column: usize, text: String },
    Duplicate(usize),
    Remove(usize),
}

impl DatasetView {
    pub fn new(ctx: &egui::Context) -> Self {
        Self { plots: DatasetPlots::new(ctx), refusal: None }
    }

    pub fn ui(&mut self, ui: &mut Ui, project: &mut Project, id: DatasetId, commands: &mut Vec<Command>) {
        let Some(dataset) = project.datasets.get(&id).cloned() else { return };
        self.plots.follow(project, id, &dataset);
        Panel::right("about").default_size(312.0).size_range(300.0..=520.0).show(ui, |ui| {
            scrolled_column(ui, |ui| ui.push_id(id, |ui| self.about_ui(ui, project, id, &dataset, commands)));
        });
        self.plots.ui(ui, &dataset, commands);
        let page = CentralPanel::default().show(ui, |ui| {
            match self.refusal.as_ref().filter(|(own, _)| *own == id) {
                Some((_, error)) => ui.colored_label(ui.visuals().error_fg_color, capitalised(&error.to_string())),
                None => ui.weak(format!(
                    "{}. Edits change the project's copy, never the file.",
                    counted(dataset.rows(), "row")
                )),
            };
            ScrollArea::horizontal()
                .auto_shrink(false)
                .show(ui, |ui| ui.push_id(id, |ui| grid_ui(ui, &dataset)).inner)
                .inner
        });
        for edit in page.inner {
            self.refusal = None;
            match edit {
                Edit::Cell { row, column, text } => {
                    let outcome = project.dataset_mut(id).map(|dataset| dataset.set_cell(row, column, &text));
                    self.refusal = outcome.and_then(Result::err).map(|error| (id, error));
                }
                Edit::Duplicate(row) => project.duplicate_row(id, row),
                Edit::Remove(row) => project.remove_row(id, row),
            }
        }
    }

    fn about_ui(
        &mut self,
        ui: &mut Ui,
        project: &mut Project,
        id: DatasetId,
        dataset: &Arc<Dataset>,
        commands: &mut Vec<Command>,
    ) {
        ui.add_space(6.0);
        let (_, name) =
            Field { name: "Name of the dataset", text: &dataset.name, hint: "", width: f32::INFINITY }.show(ui);
        if let Some(name) = name.filter(|name| !name.is_empty())
            && let Some(dataset) = project.dataset_mut(id)
        {
            dataset.name.clone_from(&name);
        }
        for note in dataset.notes.iter().take(30) {
            ui.add(egui::Label::new(RichText::new(note).weak()).selectable(true));
        }

        section_title(ui, "Reference");
        self.plots.remarks_ui(ui);

        section_title(ui, "File");
        let path = dataset.source.as_ref().map(|source| source.path.display().to_string());
        ui.add(egui::Label::new(path.as_deref().unwrap_or("None: the data live only in the project.")).truncate());
        ui.horizontal(|ui| {
            let mut button = |label: &str, help: &str| {
                ui.add_enabled(path.is_some(), Button::new(label)).on_hover_text(help).clicked()
            };
            commands.extend(
                button("Reload", "Read the file again, in place of these cells and settings.")
                    .then_some(Command::Reload(id)),
            );
            commands.extend(
                button(
                    "Correct…",
                    "Read the file again, with other meanings or units. Settings that the file lacks are kept.",
                )
                .then_some(Command::Correct(id)),
            );
            if ui.button("Export CSV…").on_hover_text("In SI units.").clicked() {
                let text = dataset_csv(dataset);
                commands.push(Command::Export(Export::new(&dataset.name, "si.csv", |_, _| Ok(text.into_bytes()))));
            }
        });

        ui.add_space(8.0);
        if ui.add(main_button("New analysis of these data…")).clicked() {
            commands.push(Command::OpenGallery(vec![Source::Dataset(id)]));
        }

        section_title(ui, "Settings for all its analyses");
        let mut own = dataset.settings.clone();

        shared_form_ui(ui, project, &mut own, true, std::slice::from_ref(dataset));
        if own != dataset.settings
            && let Some(dataset) = project.dataset_mut(id)
        {
            dataset.settings = own;
        }
    }
}

fn grid_ui(ui: &mut Ui, dataset: &Dataset) -> Vec<Edit> {
    let mut edits = Vec::new();
    let builder =
        TableBuilder::new(ui).striped(true).auto_shrink(false).cell_layout(Layout::left_to_right(Align::Center));
    let builder = builder
        .column(Column::exact(52.0))
        .column(Column::exact(50.0))
        .columns(Column::initial(128.0).clip(true).resizable(true), dataset.columns.len());
    let with_header = builder.header(20.0, |mut header| {
        let captions = dataset.columns.iter().map(|column| column.unit_or_one().caption(&column.name));
        for caption in ["line", ""].map(String::from).into_iter().chain(captions) {
            header.col(|ui| drop(ui.strong(caption)));
        }
    });
    with_header.body(|body| {
        body.rows(20.0, dataset.rows(), |mut cells| {
            let row = cells.index();
            let line = dataset.lines[row];
            cells.col(|ui| drop(ui.weak(line.to_string())));
            cells.col(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                edits.extend(
                    symbol_button(ui, "+", &format!("Insert a copy of line {line}"))
                        .clicked()
                        .then_some(Edit::Duplicate(row)),
                );
                edits.extend(
                    symbol_button(ui, "×", &format!("Delete line {line}")).clicked().then_some(Edit::Remove(row)),
                );
            });
            for (column, own) in dataset.columns.iter().enumerate() {
                cells.col(|ui| {
                    let field = Field {
                        name: &format!("{}, line {line}", own.name),
                        text: &own.text(row),
                        hint: "",
                        width: f32::INFINITY,
                    };
                    // Tables that stood side by side share their lines.
                    let typed = ui.push_id(row, |ui| field.show(ui).1).inner;
                    edits.extend(typed.map(|text| Edit::Cell { row, column, text }));
                });
            }
        });
    });
    // A cell's edit refers to rows as they stood, so it goes before any that moves them.
    edits.sort_by_key(|edit| !matches!(edit, Edit::Cell { .. }));
    edits
}
