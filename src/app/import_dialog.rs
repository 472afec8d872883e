//! The dialog that previews a data file, takes corrections, and offers the methods that suit it.

mod corrections;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, Button, Context, Id, Modal, ScrollArea, Ui, UiBuilder, vec2};

use self::corrections::{columns_ui, options_ui};
use super::command::Command;
use super::plot::{Camera, Chart};
use super::widgets::{Field, capitalised, section_title};
use super::worker::Worker;
use crate::data::{Import, ImportOptions, Preview, columns, import_bytes, import_file};
use crate::engine::options::AnySetting;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::{DatasetId, Method, isotherm_preview};
use crate::error::{Result, counted};
use crate::methods::METHODS;
use crate::report::Figure;

#[derive(Clone)]
pub enum Origin {
    File(PathBuf),
    Pasted(Arc<str>),
}

/// A reading of the file, with a plot of it that shows its isotherms.
struct Reading {
    import: Import,
    plot: Option<Result<Figure>>,
}

pub struct ImportDialog {
    origin: Origin,
    options: ImportOptions,
    /// As typed; empty for the file's own or the default.
    tolerance: String,
    replaces: Option<DatasetId>,
    /// Whether to import at once if the file needs no decisions.
    skips_if_clean: bool,
    /// `None` until the user chooses; then a method, or none.
    method: Option<Option<&'static Method>>,
    worker: Worker<(ImportOptions, String), Reading>,
    reading: Option<Reading>,
    camera: Camera,
}

impl ImportDialog {
    pub fn new(ctx: &Context, origin: Origin) -> Self {
        Self {
            origin,
            options: ImportOptions::default(),
            tolerance: String::new(),
            replaces: None,
            skips_if_clean: false,
            method: None,
            worker: Worker::new(ctx),
            reading: None,
            camera: Camera::default(),
        }
    }

    pub fn skipped_if_clean(self) -> Self {
        Self { skips_if_clean: true, ..self }
    }

    pub fn replacing(self, id: DatasetId, options: ImportOptions) -> Self {
        Self { replaces: Some(id), options, ..self }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || self.reading.is_none()
    }

    fn follow(&mut self) {
        let origin = self.origin.clone();
        self.worker.request((self.options.clone(), self.tolerance.clone()), move |(options, tolerance), job| {
            let mut import = match &origin {
                Origin::File(path) => import_file(path, options),
                Origin::Pasted(text) => import_bytes("pasted cells", text.as_bytes(), options),
            };
            if let Some(dataset) = import.dataset.as_mut().ok().filter(|_| !tolerance.is_empty()) {
                dataset.settings.insert(T_TOLERANCE.name.to_owned(), tolerance.clone());
            }
            let preview =
                |dataset| isotherm_preview(dataset).map(|figure| figure.thinned(figure.extent()).unwrap_or(figure));
            job.deliver(Reading { plot: import.dataset.as_ref().ok().map(preview), import });
        });
        for result in self.worker.results().into_iter().filter(|result| result.is_current) {
            let failed = |error| Import { preview: Preview::default(), dataset: Err(error), warnings: Vec::new() };
            let reading = result.outcome.unwrap_or_else(|error| Reading { import: failed(error), plot: None });
            reading.plot.iter().flatten().for_each(|figure| self.camera.take_in(figure, figure.extent(), true));
            self.reading = Some(reading);
        }
    }

    /// The method that the user chose or the file names, if the columns allow it.
    fn method(&self) -> Option<&'static Method> {
        let dataset = self.reading.as_ref()?.import.dataset.as_ref().ok()?;
        self.method
            .unwrap_or_else(|| METHODS.suggested(&[dataset]).ok().flatten())
            .filter(|method| method.suits(dataset))
    }

    fn accept(&mut self, commands: &mut Vec<Command>) {
        let (method, replaces) = (self.method(), self.replaces);
        let dataset = self.reading.take().and_then(|reading| reading.import.dataset.ok());
        commands.extend(dataset.map(|dataset| Command::Accept { dataset: Box::new(dataset), replaces, method }));
    }

    /// Returns whether the dialog stays open.
    pub fn ui(&mut self, ctx: &Context, commands: &mut Vec<Command>) -> bool {
        self.follow();
        if let Some(Reading { import, .. }) = self.reading.as_ref().filter(|_| std::mem::take(&mut self.skips_if_clean))
            && import.dataset.is_ok()
            && import.warnings.is_empty()
            && (self.replaces.is_some() || self.method().is_some())
        {
            self.accept(commands);
            return false;
        }
        let room = ctx.content_rect().size() - vec2(80.0, 150.0);
        let modal = Modal::new(Id::unique("import"))
            .frame(egui::Frame::popup(&ctx.global_style()).inner_margin(16))
            .show(ctx, |ui| {
                ui.set_width(if self.reading.is_some() { room.x.min(960.0) } else { 300.0 });
                ui.heading(match &self.origin {
                    Origin::File(path) => format!("Import {}", path.file_name().unwrap_or_default().display()),
                    Origin::Pasted(_) => "Import pasted cells".to_owned(),
                });
                ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| self.body_ui(ui));
                ui.add_space(6.0);
                let is_ready = self
                    .reading
                    .as_ref()
                    .is_some_and(|reading| reading.import.dataset.is_ok() && !matches!(reading.plot, Some(Err(_))));
                let is_current =
                    !self.worker.is_busy() && self.worker.is_for(&(self.options.clone(), self.tolerance.clone()));
                ui.horizontal(|ui| {
                    [
                        ui.add_enabled(is_ready && is_current, Button::new("Import")).clicked(),
                        ui.button("Cancel").clicked(),
                    ]
                })
                .inner
            });
        let [accepted, cancelled] = modal.inner;
        if accepted {
            self.accept(commands);
        } else {
            self.follow();
        }
        !(accepted || cancelled || modal.should_close())
    }

    fn body_ui(&mut self, ui: &mut Ui) {
        let method = self.method();
        let Some(Reading { import, plot }) = &self.reading else { return drop(ui.spinner()) };
        options_ui(ui, &mut self.options, &import.preview);
        ui.separator();
        ScrollArea::horizontal().show(ui, |ui| columns_ui(ui, &mut self.options, &import.preview));
        ui.separator();
        for warning in &import.warnings {
            ui.colored_label(ui.visuals().warn_fg_color, without_flags(warning));
        }
        for error in import.dataset.as_ref().err().into_iter().chain(plot.iter().filter_map(|plot| plot.as_ref().err()))
        {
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
                        Field { name: "Isotherm tolerance", text: &self.tolerance, hint, width: 80.0 }.show(ui);
                    if let Some(typed) = typed {
                        self.tolerance = typed;
                    }
                });
            }
            if self.replaces.is_none() {
                section_title(right, "Analyse with");
                for own in METHODS.iter().filter(|own| own.suits(dataset)).map(Some).chain([None]) {
                    let radio = right.radio(
                        own.map(|own| own.name) == method.map(|method| method.name),
                        own.map_or("nothing yet", |own| own.name),
                    );
                    if radio.on_hover_text(own.map_or("Only add the data to the project.", |own| own.summary)).clicked()
                    {
                        self.method = Some(own);
                    }
                }
            }
        });
    }
}

/// A reader's message, with its advice on command-line flags turned to the fields of this dialog.
fn without_flags(message: &str) -> String {
    match message.rsplit_once("; ").filter(|(_, advice)| advice.contains("--")) {
        Some((cause, _)) => format!("{cause}; the choices above can change that"),
        None => message.to_owned(),
    }
}
