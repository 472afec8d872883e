//! The page of one analysis: plots in the middle, sliders on the right, tables below.

use eframe::egui::{self, CentralPanel, Context, Panel, RichText, Ui};

use super::command::Command;
use super::form::{Form, Layer};
use super::inputs::data_choices_ui;
use super::live::Live;
use super::panes::Panes;
use super::parameters::{ParameterPanel, start_values_ui};
use super::results::ResultsPanel;
use super::study_view::{pin_ui, studies_ui};
use super::widgets::{Field, capitalised, scrolled_column};
use crate::engine::{AnalysisId, Method, Source};
use crate::error::Error;
use crate::methods::{METHODS, find_method};
use crate::project::Project;

pub struct AnalysisView {
    pub live: Live,
    pub panes: Panes,
    parameters: ParameterPanel,
    results: ResultsPanel,
    shown: Option<AnalysisId>,
}

impl AnalysisView {
    pub fn new(ctx: &Context) -> Self {
        Self {
            live: Live::new(ctx),
            panes: Panes::new(ctx),
            parameters: ParameterPanel::default(),
            results: ResultsPanel::default(),
            shown: None,
        }
    }

    /// Drops all that belongs to the analysis on show.
    pub fn forget(&mut self) {
        self.live.forget();
        self.panes.forget();
        (self.parameters, self.shown) = (ParameterPanel::default(), None);
    }

    pub fn ui(&mut self, ui: &mut Ui, project: &mut Project, id: AnalysisId, commands: &mut Vec<Command>) {
        if self.shown != Some(id) {
            self.forget();
            self.shown = Some(id);
        }
        self.live.follow(project, id);
        if !project.analyses.contains_key(&id) {
            return;
        }
        Panel::right("controls").default_size(304.0).size_range(290.0..=520.0).show(ui, |ui| {
            scrolled_column(ui, |ui| ui.push_id(id, |ui| self.controls_ui(ui, project, id, commands)));
        });
        let analysis = &mut project.analyses[&id];
        if let Some(scene) = &self.live.scene {
            let panel = Panel::bottom("results")
                .resizable(true)
                .default_size(158.0)
                .size_range(60.0..=0.8 * ui.available_height());
            panel.show(ui, |ui| self.results.ui(ui, scene, analysis, commands));
        }
        let frame = egui::Frame::central_panel(ui.style()).fill(ui.visuals().extreme_bg_color).inner_margin(4);
        CentralPanel::default().frame(frame).show(ui, |ui| match (&self.live.scene, &self.live.error) {
            (Some(scene), _) => self.panes.ui(ui, scene, analysis, commands),
            (None, error) => {
                ui.vertical_centered(|ui| {
                    ui.add_space(0.3 * ui.available_height());
                    ui.set_max_width(520.0f32.min(ui.available_width()));
                    let Some(error) = error else { return drop(ui.spinner()) };
                    let is_fault = matches!(error, Error::Internal(_));
                    ui.heading(if is_fault { "Isotherm met a fault" } else { "This analysis cannot be fitted" });
                    ui.add_space(6.0);
                    ui.add(
                        egui::Label::new(
                            RichText::new(capitalised(&error.to_string())).color(ui.visuals().error_fg_color),
                        )
                        .selectable(true),
                    );
                    ui.add_space(6.0);
                    ui.weak(if is_fault {
                        "Save the project, and send it with your report of this fault."
                    } else {
                        "Change its settings on the right, edit its data from the list on the left, or undo."
                    });
                });
            }
        });
        // While a refit runs, the plots on show may still hold a row that has been deleted.
        project.drop_stray_masks(id);
        // Start on this frame's changes now, not a frame later.
        self.live.follow(project, id);
    }

    fn controls_ui(&mut self, ui: &mut Ui, project: &mut Project, id: AnalysisId, commands: &mut Vec<Command>) {
        let analysis = &mut project.analyses[&id];
        let method = find_method(&analysis.method).ok();
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            ui.add(egui::Label::new(RichText::new(&analysis.name).size(14.0).strong()).truncate());
            if self.live.is_fitting() && self.live.scene.is_some() {
                ui.add(egui::Spinner::new().size(12.0));
            }
        });
        match (&self.live.scene, method) {
            (Some(scene), _) if scene.fitted().is_calculation() => {
                ui.weak(scene.fitted().method.summary);
                studies_ui(ui, &self.live, scene, analysis);
            }
            (Some(scene), _) => {
                self.parameters.ui(ui, scene, analysis, commands);
                ui.separator();
                studies_ui(ui, &self.live, scene, analysis);
                pin_ui(ui, project, id);
            }
            (None, Some(method)) if self.live.error.is_some() => start_values_ui(ui, method, analysis),
            _ => {}
        }
        ui.separator();
        egui::CollapsingHeader::new("Name and data").default_open(true).show_unindented(ui, |ui| {
            let name = &mut project.analyses[&id].name;
            let (_, typed) =
                Field { name: "Name of the analysis", text: name, hint: "", width: f32::INFINITY }.show(ui);
            if let Some(typed) = typed.filter(|typed| !typed.is_empty()) {
                *name = typed;
            }
            let solved = self.live.solved();
            data_choices_ui(ui, project, id, solved.and_then(|solved| Some(&solved.fitted.inputs.first()?.dataset)));
            ui.add_enabled_ui(solved.is_some(), |ui| {
                ui.menu_button("Pass the results on to", |ui| {
                    let follows =
                        |method: &Method| solved.is_some_and(|solved| solved.fitted.can_feed(method, &solved.best));
                    for method in METHODS.iter().filter(|method| follows(method)) {
                        if ui.button(method.name).on_hover_text(method.summary).clicked() {
                            commands.push(Command::Analyse(vec![Source::Analysis(id)], method));
                        }
                    }
                });
            });
        });
        if let Some(method) = method {
            egui::CollapsingHeader::new("Settings").default_open(true).show_unindented(ui, |ui| {
                let datasets =
                    self.live.solved().map_or_else(|| project.sources_of(id), |solved| solved.fitted.sources());
                let mut layers = Vec::from_iter(datasets.iter().map(|own| Layer {
                    tag: "from the file",
                    name: &own.name,
                    settings: &own.settings,
                }));
                layers.push(Layer { tag: "apparatus", name: "the apparatus", settings: &project.apparatus });
                Form { method, own: &mut project.analyses[&id].settings, layers, datasets: &datasets }.ui(ui);
            });
        }
    }
}
