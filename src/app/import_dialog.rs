//! The dialog that previews a data file, takes corrections, and offers the methods that suit it.

mod corrections;
mod reading;

use eframe::egui::{self, Button, Context, ScrollArea, Ui, UiBuilder, vec2};

use self::corrections::{columns_ui, options_ui, parts_ui};
pub use self::reading::Origin;
use self::reading::{Choices, MethodChoice, Reading};
use super::command::Command;
use super::plot::{Camera, Chart};
use super::widgets::{Field, capitalised, modal, section_title};
use super::worker::Worker;
use crate::data::{ImportOptions, Weight, columns};
use crate::engine::options::AnySetting;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::{DatasetId, Fitness};
use crate::error::counted;

pub struct ImportDialog {
    origin: Origin,
    choices: Choices,
    replaces: Option<DatasetId>,
    /// Whether to import at once if the file needs no decisions.
    skips_if_clean: bool,
    worker: Worker<Choices, Reading>,
    reading: Option<Reading>,
    camera: Camera,
}

impl ImportDialog {
    pub fn new(ctx: &Context, origin: Origin) -> Self {
        Self {
            origin,
            choices: Choices::default(),
            replaces: None,
            skips_if_clean: false,
            worker: Worker::new(ctx),
            reading: None,
            camera: Camera::default(),
        }
    }

    pub fn skipped_if_clean(self) -> Self {
        Self { skips_if_clean: true, ..self }
    }

    pub fn replacing(self, id: DatasetId, options: ImportOptions) -> Self {
        Self {
            replaces: Some(id),
            choices: Choices { options, method: MethodChoice::Nothing, ..Choices::default() },
            ..self
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || self.reading.is_none()
    }

    fn follow(&mut self) {
        let origin = self.origin.clone();
        self.worker.request(self.choices.clone(), move |choices, job| job.deliver(Reading::of(&origin, choices)));
        for result in self.worker.results().into_iter().filter(|result| result.is_current) {
            let reading = result.outcome.unwrap_or_else(Reading::failed);
            reading.plot.iter().flatten().for_each(|figure| self.camera.take_in(figure, figure.extent(), true));
            self.reading = Some(reading);
        }
    }

    fn accept(&mut self, commands: &mut Vec<Command>) {
        let Some(reading) = self.reading.take() else { return };
        let (method, reason) = (reading.method, reading.reason);
        commands.push(Command::Accept { groups: reading.into_groups(), replaces: self.replaces, method, reason });
    }

    /// Returns whether the dialog stays open.
    pub fn ui(&mut self, ctx: &Context, commands: &mut Vec<Command>) -> bool {
        self.follow();
        if let Some(reading) = self.reading.as_ref().filter(|_| std::mem::take(&mut self.skips_if_clean))
            && reading.is_clean()
            && (self.replaces.is_some() || reading.method.is_some())
        {
            self.accept(commands);
            return false;
        }
        let room = ctx.content_rect().size() - vec2(80.0, 150.0);
        let ([accepted, cancelled], is_escaped) = modal(ctx, "import", |ui| {
            ui.set_width(if self.reading.is_some() { room.x.min(960.0) } else { 300.0 });
            ui.heading(match &self.origin {
                Origin::File(path) => format!("Import {}", path.file_name().unwrap_or_default().display()),
                Origin::Pasted(_) => "Import pasted cells".to_owned(),
            });
            ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| self.body_ui(ui));
            ui.add_space(6.0);
            let is_ready = self.reading.as_ref().is_some_and(|reading| reading.errors().next().is_none());
            let is_current = !self.worker.is_busy() && self.worker.is_for(&self.choices);
            ui.horizontal(|ui| {
                [ui.add_enabled(is_ready && is_current, Button::new("Import")).clicked(), ui.button("Cancel").clicked()]
            })
            .inner
        });

        if accepted {
            self.accept(commands);
        } else {
            self.follow();
        }
        !(accepted || cancelled || is_escaped)
    }

    fn body_ui(&mut self, ui: &mut Ui) {
        let Some(reading) = &self.reading else { return drop(ui.spinner()) };
        let (import, plot, choices) = (reading.shown(), &reading.plot, &mut self.choices);
        parts_ui(ui, choices, reading, self.replaces.is_none());
        options_ui(ui, &mut choices.options);
        ui.separator();
        // A correction goes to all the parts, so they must be alike.
        let are_alike = reading.imports.iter().all(|other| other.preview.headings == import.preview.headings);
        if reading.imports.len() > 1 {
            let (noun, number) = (import.preview.parts.kind.noun(), import.preview.chosen_part + 1);
            let advice = if are_alike { "" } else { " To correct a column, import one at a time." };
            ui.weak(format!("This is {noun} {number}, one of {}.{advice}", reading.imports.len()));
        }
        ScrollArea::horizontal()
            .show(ui, |ui| ui.add_enabled_ui(are_alike, |ui| columns_ui(ui, &mut choices.options, &import.preview)));
        ui.separator();
        for remark in reading.remarks() {
            let color = match remark.weight {
                Weight::Warning => ui.visuals().warn_fg_color,
                Weight::Note => ui.visuals().text_color(),
                Weight::Detail => ui.visuals().weak_text_color(),
            };
            ui.colored_label(color, without_flags(&remark.text));
        }
        for error in reading.errors() {
            ui.colored_label(ui.visuals().error_fg_color, without_flags(&capitalised(&error.to_string())));
        }
        let Ok(dataset) = &import.dataset else { return };
        ui.columns_const(|[left, right]| {
            let (rect, _) = left.allocate_exact_size(vec2(left.available_width(), 230.0), egui::Sense::hover());
            let figure = plot.as_ref().and_then(|plot| plot.as_ref().ok());
            if let Some(figure) = figure {
                Chart::new(figure).show(
                    &mut left.new_child(UiBuilder::new().max_rect(rect)),
                    &mut self.camera,
                    &mut Vec::new(),
                );
            }
            right.label(format!(
                "{}{}",
                counted(dataset.rows(), "row"),
                figure.map(|figure| figure.title.as_str()).unwrap_or_default()
            ));
            if dataset.column(columns::T.name).is_some() {
                right.horizontal(|ui| {
                    ui.label("One isotherm within").on_hover_text(T_TOLERANCE.help);
                    let default = T_TOLERANCE.spec().default;
                    let hint = dataset.settings.get(T_TOLERANCE.name).map_or(default.as_str(), String::as_str);
                    let (_, typed) =
                        Field { name: "Isotherm tolerance", text: &choices.tolerance, hint, width: 80.0 }.show(ui);
                    if let Some(typed) = typed {
                        choices.tolerance = typed;
                    }
                });
            }
            if self.replaces.is_none() {
                section_title(right, "Analyse with");
                if let Some(reason) = reading.reason {
                    right.weak(format!("{}.", capitalised(reason)));
                }
                for (method, fitness) in &reading.methods {
                    right.horizontal(|ui| {
                        let is_chosen = reading.method.is_some_and(|own| own.name == method.name);
                        if ui.radio(is_chosen, method.name).on_hover_text(method.summary).clicked() {
                            choices.method = MethodChoice::Named(method.name);
                        }
                        if let Fitness::Unsuited(cause) = fitness {
                            ui.add(egui::Label::new(egui::RichText::new(*cause).weak()).truncate());
                        }
                    });
                }
                let radio = right.radio(reading.method.is_none(), "nothing yet");
                if radio.on_hover_text("Only add the data to the project.").clicked() {
                    choices.method = MethodChoice::Nothing;
                }
            }
        });
    }
}

/// A reader's message, with its advice on command-line flags turned to the fields of this dialog.
fn without_flags(message: &str) -> String {
    match message.rsplit_once("; ").filter(|(_, advice)| advice.contains("--")) {
        Some((cause, advice)) if advice.contains("--mask") => {
            format!("{cause}; a click on a point of the analysis masks it")
        }
        Some((cause, advice)) if advice.contains("--where") => format!("{cause}; an analysis has a field for its rows"),
        Some((cause, _)) => format!("{cause}; the choices above can change that"),
        None => message.to_owned(),
    }
}
