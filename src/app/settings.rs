//! The settings of one analysis, and those that all analyses share.

use std::sync::Arc;

use crate::data::Dataset;
use eframe::egui::{self, Ui};
use indexmap::IndexMap;

use super::widgets::{Field, choose};
use crate::engine::{AnalysisId, Kind, Method, Setting};
use crate::methods::METHODS;
use crate::project::Project;

pub fn settings_ui(
    ui: &mut Ui,
    project: &mut Project,
    id: AnalysisId,
    method: &Method,
    fitted_rows: Option<&[Arc<Dataset>]>,
) {
    // A fit's rows include those of earlier analyses, with the settings that they pass on.
    let sources = fitted_rows.map_or_else(|| project.sources_of(id), <[_]>::to_vec);
    let Project { analyses, apparatus, .. } = project;
    let settings = &mut analyses[&id].settings;
    let width = ui.available_width() - 136.0;
    egui::Grid::new("settings").num_columns(2).min_col_width(118.0).show(ui, |ui| {
        for setting in method.shown_settings() {
            let from_files = sources.iter().flat_map(|dataset| &dataset.settings).chain(&*apparatus);
            let inherited =
                from_files.into_iter().find(|(name, _)| method.spelling_of(name).as_deref() == Some(setting.name));
            setting_ui(ui, setting, settings, inherited.map(|(_, text)| text.as_str()), width);
            ui.end_row();
        }
    });
}

/// Where the analysis has no value of its own, the dataset's or the default shows in grey.
fn setting_ui(
    ui: &mut Ui,
    setting: &Setting,
    settings: &mut IndexMap<String, String>,
    inherited: Option<&str>,
    width: f32,
) {
    let origin = inherited.map_or_else(
        || format!("Default: {}.", setting.default),
        |text| format!("The dataset or the apparatus has {text}."),
    );
    let help = format!("{}\nTakes {}. {origin}", setting.help, setting.kind.describe());
    ui.label(setting.name).on_hover_text(&help);
    let own = settings.get(setting.name).map_or("", String::as_str);
    let fallback = inherited.unwrap_or(setting.default);
    let mut pick = |choices: &[&str]| {
        let chosen = choose(ui, setting.name, if own.is_empty() { fallback } else { own }, width, choices)?;
        Some(if choices[chosen] == fallback { String::new() } else { choices[chosen].to_owned() })
    };
    let typed = match setting.kind {
        Kind::Flag => pick(&["true", "false"]),
        Kind::Choice(choices) => pick(choices),
        _ => {
            let field = Field { name: setting.name, text: own, hint: fallback, width };
            let (response, typed) = ui
                .scope(|ui| {
                    ui.set_min_width(width);
                    field.show(ui)
                })
                .inner;
            response.on_hover_text(help);
            typed
        }
    };
    match typed {
        Some(text) if text.is_empty() => drop(settings.shift_remove(setting.name)),
        Some(text) => drop(settings.insert(setting.name.to_owned(), text)),
        None => {}
    }
}

/// The page of the settings that all analyses share, under the first method that has each.
pub fn apparatus_ui(ui: &mut Ui, project: &mut Project) {
    egui::CentralPanel::default().show(ui, |ui| {
        ui.heading("Apparatus");
        ui.weak("Entered once, for every analysis in the project. A dataset's settings, and an analysis's own, override these.");
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut listed = std::collections::HashSet::new();
            for method in METHODS.iter() {
                let own: Vec<&Setting> = method.all_settings().filter(|setting| listed.insert(setting.name)).collect();
                let is_used = project.analyses.values().any(|analysis| analysis.method == method.name);
                if own.is_empty() {
                    continue;
                }
                egui::CollapsingHeader::new(method.name).default_open(is_used).show(ui, |ui| {
                    egui::Grid::new(method.name).num_columns(3).min_col_width(140.0).show(ui, |ui| {
                        for setting in own {
                            setting_ui(ui, setting, &mut project.apparatus, None, 200.0);
                            ui.add(egui::Label::new(egui::RichText::new(setting.help).weak()).truncate());
                            ui.end_row();
                        }
                    });
                });
            }
        });
    });
}
