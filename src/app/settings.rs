//! An analysis's settings, and its choice of datasets and rows.

use eframe::egui::{self, Id, Ui};
use indexmap::IndexMap;

use super::widgets::{Field, capitalised, choose, symbol_button};
use crate::analysis::{AnalysisId, Filter, Kind, Method, Setting};
use crate::error::Error;
use crate::project::Project;

pub fn settings_ui(ui: &mut Ui, project: &mut Project, id: AnalysisId, method: &Method) {
    let sources = project.sources_of(id);
    let settings = &mut project.analyses[&id].settings;
    let width = ui.available_width() - 136.0;
    egui::Grid::new("settings").num_columns(2).min_col_width(118.0).show(ui, |ui| {
        for setting in method.all_settings() {
            let from_files = sources.iter().flat_map(|dataset| &dataset.settings);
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
    let origin =
        inherited.map_or_else(|| format!("Default: {}.", setting.default), |text| format!("The dataset has {text}."));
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
            let (response, typed) = Field { name: setting.name, text: own, hint: fallback, width }.show(ui);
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

pub fn data_choices_ui(ui: &mut Ui, project: &mut Project, id: AnalysisId) {
    let sources = project.sources_of(id);
    let analysis = &mut project.analyses[&id];
    for (&dataset_id, dataset) in &project.datasets {
        let position = analysis.inputs.iter().position(|input| input.dataset == dataset_id);
        let is_only = position.is_some() && analysis.inputs.len() == 1;
        if ui.add_enabled(!is_only, egui::Checkbox::new(&mut position.is_some(), &dataset.name)).changed() {
            match position {
                Some(position) => drop(analysis.inputs.remove(position)),
                None => analysis.inputs.push(dataset_id.into()),
            }
        }
    }
    let Some(first) = sources.first() else { return };
    analysis.filters.retain(|filter| {
        let text = filter.describe(first);
        let row = ui.horizontal(|ui| {
            let remove = symbol_button(ui, "×", &format!("Remove the condition {text}"));
            ui.add(egui::Label::new(text).truncate());
            remove.clicked()
        });
        !row.inner
    });
    let refusal_id = Id::unique(("refused condition", id));
    let field = Field {
        name: "New condition",
        text: "",
        hint: "only rows where: run = 2, or P = ..5 MPa",
        width: f32::INFINITY,
    };
    if let (_, Some(text)) = field.show(ui) {
        let pair = text
            .split_once('=')
            .ok_or_else(|| Error::input("a condition has the form COLUMN = VALUE, or COLUMN = LOW..HIGH"));
        let filter = pair.and_then(|(name, value)| Filter::parse(name.trim(), value.trim(), first));
        let refusal = filter.map(|filter| analysis.filters.push(filter)).err();
        ui.data_mut(|data| data.insert_temp(refusal_id, refusal));
    }
    if let Some(error) = ui.data(|data| data.get_temp::<Option<Error>>(refusal_id)).flatten() {
        ui.colored_label(ui.visuals().error_fg_color, capitalised(&error.to_string()));
    }
}
