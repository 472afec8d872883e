//! The list of the project's datasets and analyses.

use eframe::egui::{Align, Button, Layout, ScrollArea, Ui};

use super::Page;
use super::command::{Command, Purpose};
use super::widgets::section_title;
use crate::data::Dataset;
use crate::engine::{AnalysisId, DatasetId, Source};
use crate::methods::METHODS;
use crate::project::Project;

pub fn sidebar_ui(ui: &mut Ui, project: &mut Project, page: &mut Page, commands: &mut Vec<Command>) {
    let entry = |ui: &mut Ui, page: &mut Page, own: Page, name: &str| {
        let response = ui.add(Button::selectable(*page == own, name).truncate());
        if response.clicked() {
            *page = own;
        }
        response
    };
    ScrollArea::vertical().show(ui, |ui| {
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            section_title(ui, "Data");
            for (id, dataset) in project.datasets.clone() {
                entry(ui, page, Page::Dataset(id), &dataset.name).context_menu(|ui| {
                    if ui.button("Remove").clicked() {
                        commands.push(Command::Remove { source: Source::Dataset(id), confirmed: false });
                    }
                });
            }
            entry(ui, page, Page::Apparatus, "Apparatus").on_hover_text("Settings that all analyses share.");
            section_title(ui, "Analyses");
            for id in project.analyses.keys().copied().collect::<Vec<_>>() {
                // A removal from this list may have taken later entries with it.
                let Some(analysis) = project.analyses.get(&id) else { continue };
                let response = entry(ui, page, Page::Analysis(id), &analysis.name).on_hover_text(&analysis.method);
                response.context_menu(|ui| analysis_actions_ui(ui, project, id, page, commands));
            }
        });
        ui.add_space(8.0);
        ui.menu_button("New analysis", |ui| new_analysis_ui(ui, project, commands));
        if ui.button("Import data…").clicked() {
            commands.push(Command::Choose(Purpose::Import));
        }
    });
}

pub fn new_analysis_ui(ui: &mut Ui, project: &Project, commands: &mut Vec<Command>) {
    ScrollArea::vertical().max_height(560.0).show(ui, |ui| {
        for (id, dataset) in &project.datasets {
            ui.menu_button(format!("Of {}", dataset.name), |ui| methods_ui(ui, *id, dataset, commands));
        }
        if project.datasets.len() > 1 {
            ui.menu_button("Of all the data that a method can read", |ui| joint_methods_ui(ui, project, commands));
        }
        ui.weak("With no data");
        calculators_ui(ui, commands);
    });
}

/// A button for each method that can read several of the datasets together.
fn joint_methods_ui(ui: &mut Ui, project: &Project, commands: &mut Vec<Command>) {
    for method in METHODS.iter() {
        let suited = project.datasets.iter().filter(|(_, dataset)| method.suits(dataset));
        let sources: Vec<Source> = suited.map(|(id, _)| Source::Dataset(*id)).collect();
        let label = format!("{} ({} datasets)", method.name, sources.len());
        if sources.len() > 1 && ui.button(label).on_hover_text(method.summary).clicked() {
            commands.push(Command::Analyse(sources, method));
        }
    }
}

/// A button for each method that needs no data.
pub fn calculators_ui(ui: &mut Ui, commands: &mut Vec<Command>) {
    for method in METHODS.iter().filter(|method| method.works_alone) {
        if ui.button(method.name).on_hover_text(method.summary).clicked() {
            commands.push(Command::Analyse(Vec::new(), method));
        }
    }
}

/// A button for each method that the dataset's columns allow.
pub fn methods_ui(ui: &mut Ui, id: DatasetId, dataset: &Dataset, commands: &mut Vec<Command>) {
    if !METHODS.iter().any(|method| method.suits(dataset)) {
        ui.label("No method has the columns it needs.");
    }
    for method in METHODS.iter().filter(|method| method.suits(dataset)) {
        if ui.button(method.name).on_hover_text(method.summary).clicked() {
            commands.push(Command::Analyse(vec![Source::Dataset(id)], method));
        }
    }
}

pub fn analysis_actions_ui(
    ui: &mut Ui,
    project: &mut Project,
    id: AnalysisId,
    page: &mut Page,
    commands: &mut Vec<Command>,
) {
    let Some(analysis) = project.analyses.get_mut(&id) else { return };
    let has_masks = analysis.inputs.iter().any(|input| !input.masked.is_empty());
    if ui.add_enabled(has_masks, Button::new("Unmask all points")).clicked() {
        analysis.inputs.iter_mut().for_each(|input| input.masked.clear());
    }
    if ui.add_enabled(!analysis.parameters.is_empty(), Button::new("Reset the parameters")).clicked() {
        analysis.parameters.clear();
        analysis.sliders.moved.clear();
    }
    if ui.button("Duplicate").clicked() {
        let copy = analysis.clone();
        *page = Page::Analysis(project.add_analysis(copy));
    }
    if ui.button("Remove").clicked() {
        commands.push(Command::Remove { source: Source::Analysis(id), confirmed: false });
    }
}
