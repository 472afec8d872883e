//! The page of one analysis: the answer on top, plots in the middle, tables below, and its controls on the right.

use std::sync::Arc;

use eframe::egui::{self, CentralPanel, Context, Frame, Margin, Panel, Ui};

use super::Page;
use super::command::Command;
use super::form::{self, Form, Inheritance, Layer};
use super::header::{self, Request, header_ui};
use super::inputs::inputs_ui;
use super::live::Live;
use super::next_step::{Step, apply_remedy, next_steps};
use super::panes::Panes;
use super::parameters::{ParameterPanel, start_values_ui};
use super::results::{ResultsPanel, Tab};
use super::study_view::{pin_ui, studies_ui};
use super::widgets::{scrolled_column, section_title, symbol_button, tab};
use crate::data::Dataset;
use crate::engine::{AnalysisId, Method, Source};
use crate::methods::find_method;
use crate::project::Project;

/// In a lower window the tables begin folded away.
const HEIGHT_WITH_TABLES: f32 = 800.0;
const DIMMED: f32 = 0.55;

#[derive(Clone, Copy, PartialEq)]
enum Controls {
    Parameters,
    SetUp,
    Inputs,
}

pub struct AnalysisView {
    pub live: Live,
    pub panes: Panes,
    /// What to try in an example, until it is dismissed.
    pub tips: Vec<&'static str>,
    controls: Controls,
    parameters: ParameterPanel,
    results: ResultsPanel,
    shown: Option<AnalysisId>,
}

impl AnalysisView {
    pub fn new(ctx: &Context) -> Self {
        Self {
            live: Live::new(ctx),
            panes: Panes::new(ctx),
            tips: Vec::new(),
            controls: Controls::Parameters,
            parameters: ParameterPanel::default(),
            results: ResultsPanel::default(),
            shown: None,
        }
    }

    /// Drops all that belongs to the analysis on show.
    fn forget(&mut self) {
        self.live.forget();
        self.panes.forget();
        (self.parameters, self.shown) = (ParameterPanel::default(), None);
    }

    /// Begins afresh, for another project.
    pub fn reset(&mut self, tips: Vec<&'static str>) {
        self.forget();
        (self.tips, self.controls, self.results) = (tips, Controls::Parameters, ResultsPanel::default());
    }

    pub fn show_parameters(&mut self) {
        self.controls = Controls::Parameters;
    }

    pub fn ui(&mut self, ui: &mut Ui, project: &mut Project, id: AnalysisId, commands: &mut Vec<Command>) {
        if self.shown != Some(id) {
            self.forget();
            self.shown = Some(id);
        }
        self.live.follow(project, id);
        let Some(analysis) = project.analyses.get(&id) else { return };
        let (method, is_tall) = (find_method(&analysis.method).ok(), ui.available_height() >= HEIGHT_WITH_TABLES);
        Panel::right("controls").default_size(312.0).size_range(300.0..=520.0).show(ui, |ui| {
            ui.push_id(id, |ui| self.controls_ui(ui, project, id, method, commands));
        });

        let frame = Frame::new().fill(ui.visuals().extreme_bg_color);
        let steps = self.live.scene.as_ref().map(|scene| next_steps(scene, project, id)).unwrap_or_default();
        let top = Panel::top("answer").exact_size(header::HEIGHT).frame(frame.inner_margin(Margin::symmetric(12, 8)));
        if let Some(request) = top.show(ui, |ui| header_ui(ui, &self.live, method, steps)).inner {
            self.carry_out(ui, request, project, id, commands);
        }
        self.findings_ui(ui, project, id, is_tall, commands);
        // While a refit runs, the plots on show may still hold a row that has been deleted.
        project.drop_stray_masks(id);
        // Start on this frame's changes now, not a frame later.
        self.live.follow(project, id);
    }

    /// The plots and the tables. After an error they are the last good ones, dimmed and out of reach.
    fn findings_ui(
        &mut self,
        ui: &mut Ui,
        project: &mut Project,
        id: AnalysisId,
        is_tall: bool,
        commands: &mut Vec<Command>,
    ) {
        let plots = CentralPanel::default().frame(Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(4));
        let Some(scene) = &self.live.scene else { return drop(plots.show(ui, |_| ())) };
        let (analysis, results, has_failed) =
            (&mut project.analyses[&id], &mut self.results, self.live.error.is_some());
        let dim = |ui: &mut Ui| {
            if has_failed {
                ui.disable();
                ui.multiply_opacity(DIMMED);
            }
        };
        let has_plots = scene.surface.is_some() || !scene.view.report.figures.is_empty();
        let is_table = scene.solved.best.report.answers.is_empty();
        let is_open = results.is_open.unwrap_or(is_tall || is_table) || !has_plots;
        let tables = |ui: &mut Ui| {
            dim(ui);
            ui.add_space(3.0);
            results.tabs_ui(ui, scene, is_open, commands);
            if is_open {
                ui.add_space(4.0);
                results.body_ui(ui, scene, analysis);
            }
        };
        if !has_plots {
            return drop(CentralPanel::default().show(ui, tables));
        }
        let open =
            Panel::bottom("tables").resizable(true).default_size(190.0).size_range(70.0..=0.8 * ui.available_height());
        if is_open { open } else { Panel::bottom("folded tables").exact_size(31.0) }.show(ui, tables);
        plots.show(ui, |ui| {
            dim(ui);
            self.panes.ui(ui, scene, analysis, commands);
        });
    }

    fn carry_out(
        &mut self,
        ui: &Ui,
        request: Request,
        project: &mut Project,
        id: AnalysisId,
        commands: &mut Vec<Command>,
    ) {
        match request {
            Request::Checks => self.results.open(Tab::Checks),
            Request::Budget => self.results.open(Tab::BUDGET),
            Request::SetUp => self.controls = Controls::SetUp,
            Request::Undo => commands.push(Command::Undo),
            Request::Step(Step::MaskSuspects(_)) => {
                let Some(solved) = self.live.solved() else { return };
                for at in &solved.best.report.suspects {
                    solved.fitted.set_mask(&mut project.analyses[&id], *at, true);
                }
            }
            Request::Step(Step::Remedy(remedy, _)) => apply_remedy(remedy, &mut project.analyses[&id]),
            Request::Step(Step::PassOn(Some(_))) => commands.push(Command::OpenGallery(project.siblings_of(id))),
            Request::Step(Step::PassOn(None)) => commands.push(Command::OpenGallery(vec![Source::Analysis(id)])),
            Request::Step(Step::GoTo(user, _)) => commands.push(Command::Show(Page::Analysis(user))),
            Request::Step(Step::Report) => commands.push(Command::ExportReport),
            Request::Step(step @ (Step::NameTheGas | Step::CorrectForDeadSpace | Step::Calibrate)) => {
                self.controls = Controls::SetUp;
                step.group().into_iter().for_each(|group| form::reveal(ui, group));
            }
        }
        ui.ctx().request_repaint();
    }

    fn controls_ui(
        &mut self,
        ui: &mut Ui,
        project: &mut Project,
        id: AnalysisId,
        method: Option<&'static Method>,
        commands: &mut Vec<Command>,
    ) {
        let has_parameters = method.is_some_and(|method| !method.parameters.is_empty());
        let shown =
            if self.controls == Controls::Parameters && !has_parameters { Controls::SetUp } else { self.controls };
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            let tabs =
                [(Controls::Parameters, "Parameters"), (Controls::SetUp, "Set-up"), (Controls::Inputs, "Inputs")];
            for (own, title) in tabs.into_iter().skip(usize::from(!has_parameters)) {
                if tab(ui, egui::RichText::new(title).size(13.0), shown == own).clicked() {
                    self.controls = own;
                }
            }
        });
        ui.add_space(4.0);
        if shown == Controls::Parameters || !has_parameters {
            self.tips_ui(ui);
        }
        ui.push_id(shown as usize, |ui| {
            scrolled_column(ui, |ui| match (shown, method) {
                (Controls::Parameters, Some(method)) => self.parameters_ui(ui, project, id, method, commands),
                (Controls::SetUp, Some(method)) => self.set_up_ui(ui, project, id, method),
                _ => inputs_ui(ui, project, id, self.live.scene.as_ref(), commands),
            })
        });
    }

    fn tips_ui(&mut self, ui: &mut Ui) {
        if self.tips.is_empty() {
            return;
        }
        let fill = ui.visuals().selection.bg_fill.gamma_multiply(0.35);
        let frame = Frame::new().fill(fill).corner_radius(6).inner_margin(8).outer_margin(Margin::symmetric(0, 6));
        Panel::bottom("tips").resizable(false).show_separator_line(false).frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.strong("Things to try");
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    if symbol_button(ui, "×", "Hide the things to try").clicked() {
                        self.tips.clear();
                    }
                });
            });
            for (number, tip) in (1..).zip(&self.tips) {
                ui.label(egui::RichText::new(format!("{number}. {tip}")).size(11.0));
            }
        });
    }

    fn parameters_ui(
        &mut self,
        ui: &mut Ui,
        project: &mut Project,
        id: AnalysisId,
        method: &Method,
        commands: &mut Vec<Command>,
    ) {
        let analysis = &mut project.analyses[&id];
        match (&self.live.error, &self.live.scene) {
            (Some(_), _) => start_values_ui(ui, method, analysis),
            (None, Some(scene)) => {
                self.parameters.ui(ui, scene, analysis, commands);
                section_title(ui, "Test the fit");
                studies_ui(ui, &self.live, scene, analysis);
                pin_ui(ui, project, id);
            }
            (None, None) => {}
        }
    }

    /// The inputs whose settings count, and how many of those, at the front, are files.
    ///
    /// Only a fit can tell which files have rows in it, and what earlier analyses hand on.
    fn inputs_in_force(&self, project: &Project, id: AnalysisId) -> (Vec<Arc<Dataset>>, usize) {
        let mut datasets = project.sources_of(id);
        let Some(fitted) = self.live.scene.as_ref().map(|scene| scene.fitted()) else {
            return (datasets.clone(), datasets.len());
        };
        let parts = &fitted.input.parts;
        let counts = |place: usize| parts.iter().any(|part| part.index == place) || (parts.is_empty() && place == 0);
        let choices = &project.analyses[&id].inputs;
        if choices.len() == fitted.inputs.len() {
            let counted = choices.iter().enumerate().filter(|(place, _)| counts(*place));
            datasets = counted.filter_map(|(_, own)| project.datasets.get(&own.source.dataset()?).cloned()).collect();
        }
        let files = datasets.len();
        let handed = fitted.inputs.iter().enumerate().filter(|(place, input)| input.is_result() && counts(*place));
        datasets.extend(handed.map(|(_, input)| input.dataset.clone()));
        (datasets, files)
    }

    fn set_up_ui(&self, ui: &mut Ui, project: &mut Project, id: AnalysisId, method: &Method) {
        let (datasets, files) = self.inputs_in_force(project, id);
        let inputs =
            datasets.iter().enumerate().map(|(place, own)| Layer::of_input(method, own, place < files)).collect();
        let inheritance = Inheritance { inputs, apparatus: Some(Layer::of_apparatus(method, &project.apparatus)) };
        let analysis = &mut project.analyses[&id];
        Form { method, own: &mut analysis.settings, inheritance, datasets: &datasets }.ui(ui);
        if let Some(scene) = self.live.scene.as_ref().filter(|_| method.parameters.is_empty()) {
            section_title(ui, "Test the results");
            studies_ui(ui, &self.live, scene, analysis);
        }
    }
}
