//! The project as a tree, with each analysis under its first input.

use std::collections::HashSet;

use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{
    self, Align2, Button, Color32, FontId, Panel, Pos2, Rect, Response, ScrollArea, Sense, Shape, Ui, pos2, vec2,
};

use super::Page;
use super::command::{Command, Purpose};
use super::statuses::{Status, Statuses};
use super::theme;
use super::widgets::capitalised;
use crate::engine::{AnalysisId, Source};
use crate::error::{counted, listed};
use crate::methods::find_method;
use crate::project::Project;

const INDENT: f32 = 12.0;
/// Deeper entries are indented no further.
const DEEPEST: usize = 4;

#[derive(Clone, Copy)]
pub struct Entry {
    pub source: Source,
    depth: usize,
}

/// Every dataset and analysis, in the order of the tree.
pub fn entries(project: &Project) -> Vec<Entry> {
    let parent = |id: &AnalysisId| project.analyses[id].inputs.first().map(|input| input.source);
    let analyses = || project.analyses.keys();
    let datasets = project.datasets.keys().map(|id| Source::Dataset(*id));
    // All analyses come once more at the end, for any that a loop has cut off from the roots.
    let roots =
        datasets.chain(analyses().filter(|id| parent(id).is_none()).chain(analyses()).map(|id| Source::Analysis(*id)));
    let mut waiting: Vec<Entry> = roots.rev().map(|source| Entry { source, depth: 0 }).collect();
    let links: Vec<_> = analyses().map(|id| (parent(id), Source::Analysis(*id))).collect();
    let (mut listed, mut seen) = (Vec::new(), HashSet::new());
    while let Some(entry) = waiting.pop() {
        if seen.insert(entry.source) {
            let children = links.iter().rev().filter(|(parent, _)| *parent == Some(entry.source));
            waiting.extend(children.map(|(_, source)| Entry { source: *source, depth: entry.depth + 1 }));
            listed.push(entry);
        }
    }
    listed
}

/// The sources of an analysis's rows and values.
fn used_by(project: &Project, source: Source) -> Vec<Source> {
    let Some(analysis) = source.analysis().and_then(|id| project.analyses.get(&id)) else { return Vec::new() };
    let lenders = analysis.parameters.values().filter_map(|choice| choice.from).map(Source::Analysis);
    let all: indexmap::IndexSet<Source> = analysis.inputs.iter().map(|input| input.source).chain(lenders).collect();
    all.into_iter().collect()
}

pub fn tree_ui(ui: &mut Ui, project: &mut Project, statuses: &Statuses, page: &mut Page, commands: &mut Vec<Command>) {
    Panel::bottom("additions").frame(egui::Frame::new().inner_margin(egui::Margin::symmetric(0, 6))).show(ui, |ui| {
        let apparatus = Button::selectable(*page == Page::Apparatus, "⚙ Apparatus");
        let apparatus =
            ui.add_enabled(!project.datasets.is_empty(), apparatus.min_size(vec2(ui.available_width(), 0.0)));
        if apparatus.on_hover_text("Settings that all analyses share.").clicked() {
            *page = Page::Apparatus;
        }
        ui.horizontal(|ui| {
            if ui.button("+ Analysis").on_hover_text("Choose a method.").clicked() {
                commands.push(Command::NewAnalysis);
            }
            if ui.button("+ Data").on_hover_text("Import a file.").clicked() {
                commands.push(Command::Choose(Purpose::Import));
            }
        });
    });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.add_space(6.0);
        for entry in entries(project) {
            let response = entry_ui(ui, project, &entry, statuses, page.source());
            if response.clicked() {
                *page = Page::of(entry.source);
            }
            response.context_menu(|ui| actions_ui(ui, project, entry.source, commands));
        }
    });
}

fn entry_ui(ui: &mut Ui, project: &Project, entry: &Entry, statuses: &Statuses, shown: Option<Source>) -> Response {
    let (Entry { source, depth }, name) = (*entry, project.name_of(entry.source));
    let analysis = source.analysis().map(|id| (statuses.of(id), &project.analyses[&id]));
    let size = vec2(ui.available_width(), if analysis.is_some() { 31.0 } else { 23.0 });
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, shown == Some(source), name));
    if !ui.is_rect_visible(rect) {
        return response;
    }
    let (painter, visuals) = (ui.painter(), ui.visuals());
    if shown == Some(source) {
        painter.rect_filled(rect, 4, visuals.selection.bg_fill);
    } else if response.hovered() || response.has_focus() {
        painter.rect_filled(rect, 4, visuals.widgets.inactive.weak_bg_fill);
    }
    let weak = if shown == Some(source) { visuals.text_color() } else { visuals.weak_text_color() };
    let column = |depth: usize| rect.left() + 9.0 + INDENT * depth.min(DEEPEST) as f32;
    for level in 0..depth.min(DEEPEST) {
        painter.vline(column(level), rect.y_range(), (1.0, visuals.text_color().gamma_multiply(0.18)));
    }
    let used = used_by(project, source);
    let relation = match shown {
        Some(shown) if used_by(project, shown).contains(&source) => "input",
        Some(shown @ Source::Analysis(_)) if used.contains(&shown) => "next",
        _ => "",
    };
    let small = FontId::proportional(9.5);
    let mark = painter.text(
        rect.right_bottom() - vec2(4.0, 3.0),
        Align2::RIGHT_BOTTOM,
        relation,
        small,
        visuals.hyperlink_color,
    );
    let line = |text: String, font: FontId, colour: Color32, top: f32, right: f32| {
        let (mut job, left) = (LayoutJob::simple_singleline(text, font, colour), column(depth) + 9.0);
        job.wrap = TextWrapping::truncate_at_width(right - left - 2.0);
        painter.galley(pos2(left, rect.top() + top), painter.layout_job(job), colour);
    };
    let mut help = vec![name.to_owned()];
    if let Some((status, analysis)) = analysis {
        let title = find_method(&analysis.method).map_or(analysis.method.as_str(), |method| method.title);
        let inputs = if used.len() > 1 { format!(", {}", counted(used.len(), "input")) } else { String::new() };
        line(name.to_owned(), FontId::proportional(12.0), visuals.strong_text_color(), 2.0, rect.right());
        line(format!("{title}{inputs}"), FontId::proportional(10.0), weak, 16.5, mark.left());
        painter.add(status_shape(ui, pos2(column(depth), rect.top() + 9.5), status));
        help.extend(
            (!used.is_empty()).then(|| format!("It uses {}.", listed(used.iter().map(|own| project.name_of(*own))))),
        );
        help.push(match status {
            None => "It is being fitted.".to_owned(),
            Some(Status::Good) => "It has no warnings.".to_owned(),
            Some(Status::Warnings(text) | Status::Failed(text)) => capitalised(text),
        });
    } else {
        painter.text(
            pos2(column(depth), rect.center().y),
            Align2::CENTER_CENTER,
            "▦",
            FontId::proportional(11.0),
            visuals.weak_text_color(),
        );
        line(name.to_owned(), FontId::proportional(12.0), visuals.text_color(), 4.5, mark.left());
    }
    response.on_hover_text(help.join("\n"))
}

/// Each has a shape of its own, as well as a colour.
fn status_shape(ui: &Ui, centre: Pos2, status: Option<&Status>) -> Shape {
    match status {
        None => Shape::circle_stroke(centre, 3.2, (1.0, ui.visuals().weak_text_color())),
        Some(Status::Good) => Shape::circle_filled(centre, 3.8, theme::good_colour(ui)),
        Some(Status::Warnings(_)) => {
            let corners = [vec2(0.0, -4.5), vec2(4.6, 3.8), vec2(-4.6, 3.8)].map(|corner| centre + corner);
            Shape::convex_polygon(corners.to_vec(), ui.visuals().warn_fg_color, egui::Stroke::NONE)
        }
        Some(Status::Failed(_)) => {
            Shape::rect_filled(Rect::from_center_size(centre, vec2(7.5, 7.5)), 1, ui.visuals().error_fg_color)
        }
    }
}

/// What can be done with a dataset or an analysis, as entries of a menu.
pub fn actions_ui(ui: &mut Ui, project: &mut Project, source: Source, commands: &mut Vec<Command>) {
    let onward = if source.analysis().is_some() { "Pass the results on…" } else { "New analysis…" };
    if ui.button(onward).clicked() {
        commands.push(Command::OpenGallery(vec![source]));
    }
    if let Some(analysis) = source.analysis().and_then(|id| project.analyses.get_mut(&id)) {
        let has_masks =
            analysis.inputs.iter().any(|input| !input.masked.is_empty() || !input.masked_results.is_empty());
        if ui.add_enabled(has_masks, Button::new("Unmask all points")).clicked() {
            analysis.inputs.iter_mut().for_each(|input| *input = input.source.into());
        }
        if ui.add_enabled(!analysis.parameters.is_empty(), Button::new("Reset the parameters")).clicked() {
            analysis.parameters.clear();
            analysis.sliders.moved.clear();
        }
        if ui.button("Duplicate").clicked() {
            let copy = analysis.clone();
            commands.push(Command::Show(Page::Analysis(project.add_analysis(copy))));
        }
    }
    if ui.button("Remove").clicked() {
        commands.push(Command::Remove { source, confirmed: false });
    }
}
