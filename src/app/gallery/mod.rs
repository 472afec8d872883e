//! The dialog that starts an analysis: its inputs on the left, and the gallery of methods beside them.

mod cards;

use eframe::egui::{self, Align, CentralPanel, Context, Frame, Layout, Panel, ScrollArea, Ui, vec2};

pub use self::cards::{cards_ui, series_ui};
use super::command::{Command, MethodChoice};
use super::tree;
use super::widgets::{capitalised, is_entered, main_button, modal, section_title};
use super::worker::Worker;
use crate::engine::{self, Fitness, Method, Source};
use crate::error::Result;
use crate::fit::Progress;
use crate::project::{Candidate, Project};

pub struct Gallery {
    sources: Vec<Source>,
    /// The user's own choice. Without one, the best is chosen.
    picked: Option<&'static Method>,
    wants_series: bool,
    worker: Worker<Vec<Source>, Result<Vec<Candidate>>>,
    candidates: Result<Vec<Candidate>>,
}

impl Gallery {
    pub fn new(ctx: &Context, sources: Vec<Source>) -> Self {
        Self { sources, picked: None, wants_series: true, worker: Worker::new(ctx), candidates: Ok(Vec::new()) }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || !self.worker.is_for(&self.sources)
    }

    pub fn chosen(&self) -> Option<&'static Method> {
        let candidates = self.candidates.as_ref().ok()?;
        let is_picked = |own: &&Candidate| self.picked.is_some_and(|picked| picked.name == own.method.name);
        let picked = candidates.iter().filter(|own| own.fitness != Fitness::LacksColumns).find(is_picked);
        picked.or(candidates.first().filter(|best| best.fitness.is_possible())).map(|own| own.method)
    }

    fn follow(&mut self, project: &Project, context: &engine::Context) {
        if !self.worker.is_for(&self.sources) {
            let (project, context) = (project.clone(), context.clone());
            self.worker.request(self.sources.clone(), move |sources, job| {
                job.deliver(project.candidates(sources, &context.for_job(job.cancel, &Progress::default())))
            });
        }
        for result in self.worker.results().into_iter().filter(|result| result.is_current) {
            self.candidates = result.outcome.flatten();
        }
    }

    /// Returns whether it stays open.
    pub fn ui(
        &mut self,
        ctx: &Context,
        project: &Project,
        context: &engine::Context,
        commands: &mut Vec<Command>,
    ) -> bool {
        self.follow(project, context);
        let is_entered = is_entered(ctx);
        let size = (ctx.content_rect().size() - vec2(90.0, 80.0)).min(vec2(1220.0, 760.0));
        let ([is_started, is_cancelled], is_escaped) = modal(ctx, "gallery", |ui| {
            ui.set_min_size(size);
            ui.set_max_size(size);
            ui.heading("New analysis");
            let bare = |margin: egui::Margin| Frame::new().inner_margin(margin);
            let bottom = Panel::bottom("gallery buttons").frame(bare(egui::Margin { top: 10, ..Default::default() }));
            let [is_started, is_cancelled] = bottom.show(ui, |ui| self.buttons_ui(ui)).inner;
            if !tree::entries(project).is_empty() {
                let left = Panel::left("gallery inputs").resizable(false).exact_size(210.0);
                left.frame(bare(egui::Margin { right: 8, ..Default::default() }))
                    .show(ui, |ui| self.sources_ui(ui, project));
            }
            let cards = CentralPanel::default().frame(bare(8.into())).show(ui, |ui| self.methods_ui(ui));
            [is_started || cards.inner, is_cancelled]
        });
        self.follow(project, context);
        let Some(method) = self.chosen().filter(|_| (is_started || is_entered) && !self.is_busy()) else {
            return !is_cancelled && !is_escaped;
        };
        commands.push(Command::Analyse(self.sources.clone(), MethodChoice { method, wants_series: self.wants_series }));
        false
    }

    fn sources_ui(&mut self, ui: &mut Ui, project: &Project) {
        section_title(ui, "Of these, together");
        ui.horizontal(|ui| {
            if ui.small_button("All data").clicked() {
                self.sources = project.datasets.keys().map(|id| Source::Dataset(*id)).collect();
            }
            if ui.small_button("Nothing").on_hover_text("A calculator needs no input.").clicked() {
                self.sources.clear();
            }
        });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            for source in tree::entries(project).into_iter().map(|entry| entry.source) {
                ui.horizontal(|ui| {
                    ui.add_space(if source.analysis().is_some() { 12.0 } else { 0.0 });
                    let mut is_ticked = self.sources.contains(&source);
                    if ui.checkbox(&mut is_ticked, project.name_of(source)).changed() {
                        self.sources.retain(|other| *other != source);
                        self.sources.extend(is_ticked.then_some(source));
                    }
                });
            }
        });
    }

    /// Returns whether a card was clicked twice.
    fn methods_ui(&mut self, ui: &mut Ui) -> bool {
        let area = ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match &self.candidates {
            Ok(candidates) => cards_ui(ui, candidates, self.chosen()),
            Err(error) => {
                ui.colored_label(ui.visuals().error_fg_color, capitalised(&error.to_string()));
                None
            }
        });
        let Some((response, method)) = area.inner else { return false };
        self.picked = Some(method);
        response.double_clicked()
    }

    fn buttons_ui(&mut self, ui: &mut Ui) -> [bool; 2] {
        let row =
            ui.allocate_ui_with_layout(vec2(ui.available_width(), 22.0), Layout::right_to_left(Align::Center), |ui| {
                let chosen = self.chosen();
                let start = ui.add_enabled(chosen.is_some() && !self.is_busy(), main_button("Start the analysis"));
                let clicks = [start.clicked(), ui.button("Cancel").clicked()];
                ui.add_space(12.0);
                series_ui(ui, chosen, &mut self.wants_series);
                if self.is_busy() {
                    ui.spinner();
                }
                clicks
            });
        row.inner
    }
}
