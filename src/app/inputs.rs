//! What an analysis draws on: its inputs, its conditions on their rows, and values from other analyses.

use std::sync::Arc;

use eframe::egui::{self, Id, Ui};

use super::widgets::{Field, capitalised, symbol_button};
use crate::data::Dataset;
use crate::engine::{AnalysisId, Filter, Source};
use crate::error::Error;
use crate::methods::find_method;
use crate::project::Project;

/// The analyses that this one may draw on without a loop.
fn earlier_analyses(project: &Project, id: AnalysisId) -> Vec<(AnalysisId, String)> {
    let others = project.analyses.iter().filter(|(other, _)| !project.graph().lineage(**other).contains(&id));
    others.map(|(other, analysis)| (*other, analysis.name.clone())).collect()
}

fn inputs_ui(ui: &mut Ui, project: &mut Project, id: AnalysisId) {
    let name = |project: &Project, source: Source| match source {
        Source::Dataset(own) => project.datasets.get(&own).map(|dataset| dataset.name.clone()),
        Source::Analysis(own) => project.analyses.get(&own).map(|analysis| format!("results of {}", analysis.name)),
    };
    let sources: Vec<Source> = project.analyses[&id].inputs.iter().map(|input| input.source).collect();
    let works_alone = find_method(&project.analyses[&id].method).is_ok_and(|method| method.works_alone);
    for &source in &sources {
        let text = name(project, source).unwrap_or_default();
        if ui.add_enabled_ui(sources.len() > 1 || works_alone, |ui| removable_ui(ui, &text)).inner {
            project.analyses[&id].inputs.retain(|input| input.source != source);
        }
    }
    let links: Vec<(String, AnalysisId)> = project.analyses[&id]
        .parameters
        .iter()
        .filter_map(|(name, choice)| Some((name.clone(), choice.from?)))
        .collect();
    for (parameter, from) in links {
        if removable_ui(
            ui,
            &format!("{parameter} from the {}", name(project, Source::Analysis(from)).unwrap_or_default()),
        ) {
            project.analyses[&id].parameters.shift_remove(&parameter);
        }
    }
    ui.horizontal(|ui| {
        ui.menu_button("Add an input", |ui| {
            let analyses = earlier_analyses(project, id).into_iter().map(|(other, _)| Source::Analysis(other));
            let offered: Vec<Source> =
                project.datasets.keys().map(|dataset| Source::Dataset(*dataset)).chain(analyses).collect();
            egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
                for source in offered.into_iter().filter(|source| !sources.contains(source)) {
                    if ui.button(name(project, source).unwrap_or_default()).clicked() {
                        project.analyses[&id].inputs.push(source.into());
                    }
                }
            });
        });
        let help = "Hold a parameter at another analysis's result, and carry that result's uncertainty along.";
        ui.menu_button("Take a value", |ui| take_value_ui(ui, project, id)).response.on_hover_text(help);
    });
}

fn take_value_ui(ui: &mut Ui, project: &mut Project, id: AnalysisId) {
    let parameters =
        |id: AnalysisId| find_method(&project.analyses[&id].method).map_or(&[][..], |method| method.parameters);
    let mut chosen = None;
    for parameter in parameters(id).iter().filter(|parameter| !parameter.variable.linear) {
        ui.menu_button(format!("{} from", parameter.symbol), |ui| {
            let mut offered = earlier_analyses(project, id);
            offered.retain(|(other, _)| {
                find_method(&project.analyses[other].method).is_ok_and(|method| method.offers(parameter.name))
            });
            if offered.is_empty() {
                ui.weak("No other analysis has it.");
            }
            offered
                .iter()
                .filter(|(_, name)| ui.button(name).clicked())
                .for_each(|(other, _)| chosen = Some((parameter.name, *other)));
        });
    }
    if let Some((name, from)) = chosen {
        project.analyses[&id].parameters.entry(name.to_owned()).or_default().from = Some(from);
    }
}

/// A line with a button that removes it. Returns whether that was clicked.
fn removable_ui(ui: &mut Ui, text: &str) -> bool {
    let row = ui.horizontal(|ui| {
        let remove = symbol_button(ui, "×", &format!("Remove {text}"));
        ui.add(egui::Label::new(text).truncate());
        remove.clicked()
    });
    row.inner
}

/// `rows` are those of the first input, where a fit has worked them out.
pub fn data_choices_ui(ui: &mut Ui, project: &mut Project, id: AnalysisId, rows: Option<&Arc<Dataset>>) {
    let sources = project.sources_of(id);
    inputs_ui(ui, project, id);
    let analysis = &mut project.analyses[&id];
    let Some(first) = sources.first().or(rows).filter(|first| first.rows() > 0) else { return };
    analysis.filters.retain(|filter| !removable_ui(ui, &filter.describe(first)));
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
