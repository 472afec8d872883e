//! The settings of one analysis, and those that all analyses share.

use std::sync::Arc;

use eframe::egui::{self, Ui};
use indexmap::IndexMap;

use super::widgets::{Field, choose};
use crate::data::Dataset;
use crate::engine::options::{AnySetting, Group, Kind, SettingSpec};
use crate::engine::{AnalysisId, Method};
use crate::methods::METHODS;
use crate::project::Project;

const LABEL_WIDTH: f32 = 140.0;

pub fn settings_ui(
    ui: &mut Ui,
    project: &mut Project,
    id: AnalysisId,
    method: &Method,
    fitted_rows: Option<Vec<Arc<Dataset>>>,
) {
    // A fit's rows include those of earlier analyses, with the settings that they pass on.
    let sources = fitted_rows.unwrap_or_else(|| project.sources_of(id));
    let Project { analyses, apparatus, .. } = project;
    let settings = &mut analyses[&id].settings;
    let width = ui.available_width() - LABEL_WIDTH - 18.0;
    for group in method.shown_settings().chunk_by(|a, b| a.group == b.group) {
        group_heading_ui(ui, group[0].group);
        for setting in group {
            let mut from_files = sources.iter().flat_map(|dataset| &dataset.settings).chain(&*apparatus);
            let inherited = from_files.find(|(name, _)| method.spelling_of(name).as_deref() == Some(setting.name));
            ui.horizontal(|ui| {
                setting_ui(ui, setting, settings, inherited.map(|(_, text)| text.as_str()), [LABEL_WIDTH, width])
            });
        }
    }
}

fn group_heading_ui(ui: &mut Ui, group: Group) {
    ui.add_space(8.0);
    ui.label(egui::RichText::new(group.title().to_uppercase()).small().weak());
}

/// Where the analysis has no value of its own, the dataset's or the default shows in grey.
fn setting_ui(
    ui: &mut Ui,
    setting: &SettingSpec,
    settings: &mut IndexMap<String, String>,
    inherited: Option<&str>,
    [label_width, width]: [f32; 2],
) {
    let origin = inherited.map_or_else(
        || format!("Default: {}.", setting.default),
        |text| format!("The dataset or the apparatus has {text}."),
    );
    let help = format!("{}\n{} takes {}. {origin}", setting.help, setting.name, setting.kind.describe());
    let height = ui.spacing().interact_size.y;
    ui.allocate_ui_with_layout(egui::vec2(label_width, height), egui::Layout::top_down(egui::Align::Min), |ui| {
        ui.set_width(label_width);
        ui.add_space((height - ui.text_style_height(&egui::TextStyle::Body)) / 2.0);
        ui.add(egui::Label::new(setting.label).wrap()).on_hover_text(&help);
    });
    let own = settings.get(setting.name).map_or("", String::as_str);
    let fallback = inherited.unwrap_or(&setting.default);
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
    const ADVICE: &str =
        "Entered once, for every analysis in the project. A dataset's settings, and an analysis's own, override these.";
    egui::CentralPanel::default().show(ui, |ui| {
        ui.heading("Apparatus");
        ui.weak(ADVICE);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut listed = std::collections::HashSet::new();
            for method in METHODS.iter() {
                let unlisted = method.all_settings().filter(|setting| listed.insert(setting.name()));
                let mut own: Vec<SettingSpec> = unlisted.map(AnySetting::spec).collect();
                own.sort_by_key(|setting| setting.group);
                let is_used = project.analyses.values().any(|analysis| analysis.method == method.name);
                if own.is_empty() {
                    continue;
                }
                egui::CollapsingHeader::new(method.name).default_open(is_used).show(ui, |ui| {
                    for group in own.chunk_by(|a, b| a.group == b.group) {
                        group_heading_ui(ui, group[0].group);
                        for setting in group {
                            shared_setting_ui(ui, setting, &mut project.apparatus);
                        }
                    }
                });
            }
        });
    });
}

fn shared_setting_ui(ui: &mut Ui, setting: &SettingSpec, apparatus: &mut IndexMap<String, String>) {
    ui.horizontal(|ui| {
        setting_ui(ui, setting, apparatus, None, [220.0, 200.0]);
        ui.add(egui::Label::new(egui::RichText::new(setting.help).weak()).truncate());
    });
}
