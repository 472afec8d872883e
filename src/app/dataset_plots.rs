//! A dataset's points on the phase diagram, and their deviations from the reference.

use std::collections::HashMap;
use std::sync::Arc;

use eframe::egui::{self, Align, Context, Layout, Panel, RichText, Ui, UiBuilder, vec2};

use super::command::Command;
use super::figure_dialog::Subject;
use super::live::Same;
use super::plot::{Camera, Chart};
use super::widgets::{capitalised, row_ui, symbol_button};
use super::worker::Worker;
use crate::data::Dataset;
use crate::engine::options::common::{FLUID, MOLAR_MASS};
use crate::engine::reference::{DatasetComparison, compare_dataset};
use crate::engine::{DatasetId, Source};
use crate::error::Result;
use crate::project::Project;
use crate::report::Figure;

/// The least width of a plot. Those that do not fit side by side go in a second row.
const LEAST_WIDTH: f32 = 300.0;

type Request = (DatasetId, Same<Dataset>, Vec<(String, String)>);

pub struct DatasetPlots {
    worker: Worker<Request, Result<DatasetComparison>>,
    shown: Option<(DatasetId, Result<DatasetComparison>)>,
    cameras: HashMap<&'static str, Camera>,
}

/// The settings that reach a dataset, the weakest first. Where it names no gas, its first analysis that does speaks for it.
fn settings_of(project: &Project, id: DatasetId, dataset: &Dataset) -> Vec<(String, String)> {
    let is_gas = |name: &str| [FLUID.name, MOLAR_MASS.name].iter().any(|own| own.eq_ignore_ascii_case(name));
    let mut readers =
        project.analyses.values().filter(|own| own.inputs.iter().any(|input| input.source == Source::Dataset(id)));
    let is_named = dataset.settings.keys().any(|name| name.eq_ignore_ascii_case(FLUID.name));
    let reader = readers.find(|own| !is_named && own.settings.contains_key(FLUID.name));
    let of_reader = reader.into_iter().flat_map(|own| &own.settings).filter(|(name, _)| is_gas(name));
    let all = project.apparatus.iter().chain(&dataset.settings).chain(of_reader);
    all.map(|(name, text)| (name.clone(), text.clone())).collect()
}

impl DatasetPlots {
    pub fn new(ctx: &Context) -> Self {
        Self { worker: Worker::new(ctx), shown: None, cameras: HashMap::new() }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Asks for what the dataset now calls for, and takes in what has been finished.
    pub fn follow(&mut self, project: &Project, id: DatasetId, dataset: &Arc<Dataset>) {
        self.shown.take_if(|(own, _)| *own != id);
        let request = (id, Same(dataset.clone()), settings_of(project, id, dataset));
        self.worker.request(request, |(id, Same(dataset), settings), job| {
            job.deliver(compare_dataset(*id, dataset, settings))
        });
        for result in self.worker.results().into_iter().filter(|result| result.is_current) {
            let comparison = result.outcome.flatten();
            self.cameras.clear();
            for figure in comparison.iter().flat_map(|comparison| &comparison.figures) {
                self.cameras.entry(figure.id).or_default().take_in(figure, figure.extent(), true);
            }
            self.shown = Some((id, comparison));
        }
    }

    /// What the gas was taken to be, and what there is to say of the comparison.
    pub fn remarks_ui(&self, ui: &mut Ui) {
        match self.shown.as_ref().map(|(_, comparison)| comparison) {
            Some(Ok(DatasetComparison { heading: None, warnings, .. })) if warnings.is_empty() => {
                ui.weak("Name a pure fluid below, such as ethane or R134a, to see these points beside its reference.");
            }
            Some(Ok(DatasetComparison { heading, warnings, .. })) => {
                if let Some(heading) = heading {
                    ui.weak(format!("Known as {heading}."));
                }
                for warning in warnings {
                    ui.label(capitalised(&warning.text));
                }
            }
            Some(Err(error)) => drop(ui.colored_label(ui.visuals().error_fg_color, capitalised(&error.to_string()))),
            None => {}
        }
    }

    /// A panel across the top, if there is anything to draw.
    pub fn ui(&mut self, ui: &mut Ui, dataset: &Dataset, commands: &mut Vec<Command>) {
        let Some((_, Ok(comparison))) = &self.shown else { return };
        if comparison.figures.is_empty() {
            return;
        }
        let (height, frame) =
            (ui.available_height(), egui::Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(4));
        let panel = Panel::top("reference")
            .resizable(true)
            .default_size(0.55 * height)
            .size_range(0.2 * height..=0.85 * height);
        panel.frame(frame).show(ui, |ui| {
            let (room, _) = ui.allocate_exact_size(ui.available_size(), egui::Sense::hover());
            let count = comparison.figures.len();
            let rows = count.div_ceil(((room.width() / LEAST_WIDTH) as usize).max(1));
            let across = count.div_ceil(rows);
            let size = room.size() / vec2(across as f32, rows as f32);
            for (index, figure) in comparison.figures.iter().enumerate() {
                let corner = room.min + size * vec2((index % across) as f32, (index / across) as f32);
                let rect = egui::Rect::from_min_size(corner, size);
                let mut ui = ui.new_child(UiBuilder::new().max_rect(rect.shrink(3.0)).id_salt(figure.id));
                ui.set_clip_rect(rect);
                if header_ui(&mut ui, figure) {
                    let (name, molar_mass) = (dataset.name.clone(), comparison.molar_mass);
                    commands.push(Command::ExportFigure(Box::new(Subject {
                        name,
                        molar_mass,
                        figure: figure.clone(),
                        surface: None,
                    })));
                }
                let drawn =
                    Chart::new(figure).show(&mut ui, self.cameras.entry(figure.id).or_default(), &mut Vec::new());
                if let Some(drawn) = drawn
                    && let Some(at) = drawn.hovered.and_then(|point| point.source).filter(|at| at.row < dataset.rows())
                {
                    drawn.response.on_hover_ui_at_pointer(|ui| row_ui(ui, dataset, at.row));
                }
            }
        });
    }
}

/// Returns whether the figure is to be exported.
fn header_ui(ui: &mut Ui, figure: &Figure) -> bool {
    let header =
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 18.0), Layout::right_to_left(Align::Center), |ui| {
            let is_clicked = symbol_button(ui, "Export", &format!("Export {}", figure.title)).clicked();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(RichText::new(&figure.title).strong()).truncate())
            });
            is_clicked
        });
    header.inner
}
