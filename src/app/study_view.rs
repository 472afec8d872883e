//! The controls that put a fit to the test: its studies, and a pinned fit to compare it with.

use eframe::egui::{ProgressBar, Ui};

use super::live::{Live, Scene};
use super::widgets::choose;
use crate::engine::options::Study;
use crate::engine::{Analysis, AnalysisId};
use crate::project::Project;

const STUDIES: [(Study, &str, &str); 3] = [
    (
        Study::Intervals,
        "Intervals",
        "Follows the profile of χ² to each free parameter's interval, which may be lopsided.",
    ),
    (
        Study::MonteCarlo,
        "Monte Carlo",
        "Draws every error anew, runs the whole chain of analyses on each copy, and checks the linear uncertainties.",
    ),
    (Study::Bootstrap, "Bootstrap", "Refits copies of the data with the fit's own residuals drawn again."),
];

pub fn studies_ui(ui: &mut Ui, live: &Live, scene: &Scene, analysis: &mut Analysis) {
    // A dataset may ask for a study, so turning one off is a choice of its own.
    let mut set = |study: Study, is_on: bool| {
        analysis.settings.extend([study.switch(is_on)]);
    };
    ui.horizontal(|ui| {
        for (study, label, help) in STUDIES.into_iter().filter(|(study, ..)| scene.fitted().allows(*study)) {
            let mut is_on = scene.fitted().studies.includes(study);
            if ui.checkbox(&mut is_on, label).on_hover_text(help).changed() {
                set(study, is_on);
            }
        }
    });
    if let Some([done, steps]) = live.study_progress() {
        ui.horizontal(|ui| {
            if ui.button("Cancel").clicked() {
                STUDIES.iter().for_each(|(study, ..)| set(*study, false));
            }
            ui.add(ProgressBar::new(done as f32 / steps as f32).text(format!("{done} of {steps} refits")));
        });
        ui.ctx().request_repaint_after_secs(0.1);
    }
}

pub fn pin_ui(ui: &mut Ui, project: &mut Project, id: AnalysisId) {
    const NONE: &str = "nothing";
    ui.horizontal(|ui| {
        let help = "Keeps a copy of this fit, and shows it beside whatever you change next.";
        if ui.button("Pin a copy").on_hover_text(help).clicked() {
            project.pin(id);
        }
        ui.label("Compare with");
        let others = || project.analyses.iter().filter(|(other, _)| **other != id);
        let pinned = project.analyses[&id].pinned.and_then(|pinned| project.analyses.get(&pinned));
        let names = std::iter::once(NONE).chain(others().map(|(_, other)| other.name.as_str()));
        ui.style_mut().wrap_mode = Some(eframe::egui::TextWrapMode::Truncate);
        let shown = pinned.map_or(NONE, |pinned| &pinned.name);
        if let Some(chosen) = choose(ui, "Pinned fit", shown, ui.available_width(), names) {
            let pinned = chosen.checked_sub(1).and_then(|index| others().nth(index)).map(|(other, _)| *other);
            project.analyses[&id].pinned = pinned;
        }
    });
}
