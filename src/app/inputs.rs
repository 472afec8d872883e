//! What an analysis uses and feeds: its inputs, its conditions on their rows, and values from other analyses.

use eframe::egui::{self, Ui};

use super::Page;
use super::command::Command;
use super::live::Scene;
use super::widgets::{Field, capitalised, section_title, symbol_button};
use crate::data::Dataset;
use crate::engine::{Analysis, AnalysisId, Filter, Source};
use crate::error::Error;
use crate::methods::find_method;
use crate::project::Project;

pub fn inputs_ui(
    ui: &mut Ui,
    project: &mut Project,
    id: AnalysisId,
    scene: Option<&Scene>,
    commands: &mut Vec<Command>,
) {
    section_title(ui, "Name");
    let name = &mut project.analyses[&id].name;
    let (_, typed) = Field { name: "Name of the analysis", text: name, hint: "", width: f32::INFINITY }.show(ui);
    if let Some(typed) = typed.filter(|typed| !typed.is_empty()) {
        *name = typed;
    }

    section_title(ui, "It uses");
    sources_ui(ui, project, id, commands);

    let handed = scene.and_then(|scene| Some(scene.fitted().inputs.first()?.dataset.clone()));
    if let Some(first) = project.sources_of(id).first().or(handed.as_ref()).filter(|first| first.rows() > 0) {
        section_title(ui, "Only the rows where");
        conditions_ui(ui, &mut project.analyses[&id], first);
    }

    section_title(ui, "It feeds");
    for (user, _) in project.users_of(id) {
        link_ui(ui, project, Source::Analysis(user), commands);
    }
    if ui.button("Pass the results on…").clicked() {
        commands.push(Command::OpenGallery(vec![Source::Analysis(id)]));
    }
}

fn link_ui(ui: &mut Ui, project: &Project, source: Source, commands: &mut Vec<Command>) {
    let text = egui::RichText::new(project.name_of(source)).color(ui.visuals().hyperlink_color);
    let link = ui.add(egui::Button::new(text).frame(false).truncate());
    if link.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
        commands.push(Command::Show(Page::of(source)));
    }
}

/// The analyses that this one may draw on without a loop.
fn earlier_analyses(project: &Project, id: AnalysisId) -> Vec<(AnalysisId, String)> {
    let others = project.analyses.iter().filter(|(other, _)| !project.graph().lineage(**other).contains(&id));
    others.map(|(other, analysis)| (*other, analysis.name.clone())).collect()
}

fn sources_ui(ui: &mut Ui, project: &mut Project, id: AnalysisId, commands: &mut Vec<Command>) {
    let sources: Vec<Source> = project.analyses[&id].inputs.iter().map(|input| input.source).collect();
    let works_alone = find_method(&project.analyses[&id].method).is_ok_and(|method| method.works_alone);
    for &source in &sources {
        ui.horizontal(|ui| {
            let action = format!("Remove {}", project.name_of(source));
            if ui.add_enabled_ui(sources.len() > 1 || works_alone, |ui| symbol_button(ui, "×", &action)).inner.clicked()
            {
                project.analyses[&id].inputs.retain(|input| input.source != source);
            }
            link_ui(ui, project, source, commands);
        });
    }
    for (parameter, choice) in project.analyses[&id].parameters.clone() {
        let Some(from) = choice.from else { continue };
        ui.horizontal(|ui| {
            if symbol_button(ui, "×", &format!("Stop taking {parameter}")).clicked() {
                project.analyses[&id].parameters.shift_remove(&parameter);
            }
            ui.label(format!("{parameter} from"));
            link_ui(ui, project, Source::Analysis(from), commands);
        });
    }
    ui.horizontal(|ui| {
        ui.menu_button("Add an input ▾", |ui| {
            let analyses = earlier_analyses(project, id).into_iter().map(|(other, _)| Source::Analysis(other));
            let offered: Vec<Source> =
                project.datasets.keys().map(|dataset| Source::Dataset(*dataset)).chain(analyses).collect();
            egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
                for source in offered.into_iter().filter(|source| !sources.contains(source)) {
                    let kind = if source.analysis().is_some() { "results of " } else { "" };
                    if ui.button(format!("{kind}{}", project.name_of(source))).clicked() {
                        project.analyses[&id].inputs.push(source.into());
                    }
                }
            });
        });
        let help = "Hold a parameter at another analysis's result, and carry that result's uncertainty along.";
        ui.menu_button("Take a value ▾", |ui| take_value_ui(ui, project, id)).response.on_hover_text(help);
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

/// `first` holds the rows of the first input.
fn conditions_ui(ui: &mut Ui, analysis: &mut Analysis, first: &Dataset) {
    analysis.filters.retain(|filter| !removable_ui(ui, &filter.describe(first)));
    let refusal_id = ui.make_persistent_id("refused condition");
    let field =
        Field { name: "New condition", text: "", hint: "such as run = 2, or P = ..5 MPa", width: f32::INFINITY };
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
