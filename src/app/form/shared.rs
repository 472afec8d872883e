//! The settings that several analyses share: those of a dataset, and those of the apparatus.

use std::sync::Arc;

use eframe::egui::{CentralPanel, ScrollArea, Ui};
use indexmap::{IndexMap, IndexSet};

use super::{Form, Inheritance, Layer};
use crate::app::widgets::choose;
use crate::data::Dataset;
use crate::engine::Method;
use crate::methods::METHODS;
use crate::project::Project;

/// The form of one of the methods that `datasets` suit, those in use first. A dataset inherits from the apparatus.
pub fn shared_form_ui(
    ui: &mut Ui,
    project: &Project,
    own: &mut IndexMap<String, String>,
    is_of_dataset: bool,
    datasets: &[Arc<Dataset>],
) {
    let in_use: IndexSet<&str> = project.analyses.values().map(|analysis| analysis.method.as_str()).collect();
    let is_suited = |method: &Method| datasets.iter().any(|dataset| method.suits(dataset));
    let mut methods: Vec<&Method> = METHODS.iter().collect();
    methods.sort_by_key(|method| (!is_suited(method), in_use.get_index_of(method.name).unwrap_or(usize::MAX)));
    let id = ui.make_persistent_id("method of the form");
    let chosen: Option<&str> = ui.data(|data| data.get_temp(id));
    let method = methods.iter().find(|method| Some(method.name) == chosen).unwrap_or(&methods[0]);
    ui.horizontal(|ui| {
        ui.label("As used by");
        let titles = methods.iter().map(|method| method.title);
        if let Some(chosen) = choose(ui, "Method of the form", method.title, ui.available_width(), titles) {
            ui.data_mut(|data| data.insert_temp(id, methods[chosen].name));
        }
    });
    let apparatus = is_of_dataset.then(|| Layer::of_apparatus(method, &project.apparatus));
    Form { method, own, inheritance: Inheritance { apparatus, ..Inheritance::default() }, datasets }.ui(ui);
}

pub fn apparatus_ui(ui: &mut Ui, project: &mut Project) {
    CentralPanel::default().show(ui, |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(ui.available_width().min(440.0));
            ui.add_space(4.0);
            ui.heading("Apparatus");
            ui.weak("Entered once, for every analysis. A dataset's settings, and an analysis's own, outrank these.");
            ui.add_space(6.0);
            let (mut own, datasets) = (project.apparatus.clone(), Vec::from_iter(project.datasets.values().cloned()));
            shared_form_ui(ui, project, &mut own, false, &datasets);
            project.apparatus = own;
        });
    });
}
