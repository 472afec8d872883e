//! The dialog that previews a data file, takes corrections, and offers the methods that suit it.

mod corrections;
mod grid;
mod reading;

use eframe::egui::{
    self, Align, Button, CentralPanel, Context, Frame, Layout, Margin, Panel, RichText, ScrollArea, Ui, UiBuilder, vec2,
};

use self::corrections::{facts_ui, options_ui, parts_ui, trouble};
use self::grid::Grid;
pub use self::reading::Origin;
use self::reading::{Choices, Pick, Reading};
use super::command::{Command, MethodChoice};
use super::gallery::{cards_ui, series_ui};
use super::plot::{Camera, Chart};
use super::widgets::{Field, capitalised, is_entered, main_button, modal, section_title};
use super::worker::Worker;
use crate::data::{CellRange, ImportOptions, Weight, column_letters};
use crate::engine::DatasetId;
use crate::error::counted;
use indexmap::IndexMap;

pub struct ImportDialog {
    origin: Origin,
    choices: Choices,
    replaces: Option<DatasetId>,
    /// Whether to import at once if the file needs no decisions.
    skips_if_clean: bool,
    /// Whether Import has been pressed, and waits for the reading.
    is_accepted: bool,
    wants_analysis: bool,
    wants_series: bool,
    shows_options: bool,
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
            is_accepted: false,
            wants_analysis: true,
            wants_series: true,
            shows_options: false,
            worker: Worker::new(ctx),
            reading: None,
            camera: Camera::default(),
        }
    }

    pub fn skipped_if_clean(self) -> Self {
        Self { skips_if_clean: true, ..self }
    }

    /// The dataset will have these settings, unless the file gives others.
    pub fn keeping(self, kept: IndexMap<String, String>) -> Self {
        Self { choices: Choices { kept, ..self.choices }, ..self }
    }

    pub fn replacing(self, id: DatasetId, options: ImportOptions) -> Self {
        Self { replaces: Some(id), choices: Choices { options, method: Pick::Nothing, ..Choices::default() }, ..self }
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
        let method = reading.method.filter(|_| self.wants_analysis);
        let (choice, reason) =
            (method.map(|method| MethodChoice { method, wants_series: self.wants_series }), reading.reason);
        commands.push(Command::Accept { groups: reading.into_groups(), replaces: self.replaces, choice, reason });
    }

    /// Returns whether the dialog stays open.
    pub fn ui(&mut self, ctx: &Context, commands: &mut Vec<Command>) -> bool {
        self.follow();
        if let Some(reading) = self.reading.as_ref().filter(|_| std::mem::take(&mut self.skips_if_clean))
            && reading.is_clean()
            && (self.replaces.is_some() || reading.is_sure)
        {
            self.accept(commands);
            return false;
        }
        let size = (ctx.content_rect().size() - vec2(70.0, 70.0)).min(vec2(1500.0, 900.0));
        self.is_accepted |= is_entered(ctx);
        let name = if self.reading.is_some() { "import" } else { "reading" };
        let ([is_accepted, is_cancelled], is_escaped) = modal(ctx, name, |ui| {
            let title = match &self.origin {
                Origin::File(path) => format!("Import {}", path.file_name().unwrap_or_default().display()),
                Origin::Pasted(_) => "Import pasted cells".to_owned(),
            };
            if self.reading.is_none() {
                ui.heading(title);
                ui.spinner();
                return [false, ui.button("Cancel").clicked()];
            }
            ui.set_min_size(size);
            ui.set_max_size(size);
            ui.heading(title);
            let bare = |margin: Margin| Frame::new().inner_margin(margin);
            let bottom = Panel::bottom("import buttons").frame(bare(Margin { top: 10, ..Margin::ZERO }));
            let clicks = bottom.show(ui, |ui| self.buttons_ui(ui)).inner;
            let right = Panel::right("import methods").resizable(false).exact_size(340.0);
            right.frame(bare(Margin { left: 10, bottom: 4, ..Margin::ZERO })).show(ui, |ui| self.outcome_ui(ui));
            let centre = CentralPanel::default().frame(bare(Margin { right: 10, top: 4, ..Margin::ZERO }));
            centre.show(ui, |ui| self.sheet_ui(ui));
            clicks
        });
        // The click that ends an edit comes before that edit's reading, which is then waited for.
        self.is_accepted |= is_accepted;
        self.follow();
        if !self.worker.is_busy() && std::mem::take(&mut self.is_accepted) {
            if self.is_ready() {
                self.accept(commands);
                return false;
            }
            self.wants_analysis = true;
        }
        !is_cancelled && !is_escaped
    }

    fn is_ready(&self) -> bool {
        let is_sound =
            |own: &Reading| own.errors().next().is_none() && own.mismatches(&self.choices.options).next().is_none();
        self.reading.as_ref().is_some_and(is_sound)
    }

    fn buttons_ui(&mut self, ui: &mut Ui) -> [bool; 2] {
        let method = self.reading.as_ref().and_then(|reading| reading.method);
        let row =
            ui.allocate_ui_with_layout(vec2(ui.available_width(), 22.0), Layout::right_to_left(Align::Center), |ui| {
                let label = if method.is_some() { "Import and analyse" } else { "Import" };
                let mut is_accepted = ui.add_enabled(self.is_ready(), main_button(label)).clicked();
                if method.is_some() && ui.add_enabled(self.is_ready(), Button::new("Import only")).clicked() {
                    (self.wants_analysis, is_accepted) = (false, true);
                }
                let is_cancelled = ui.button("Cancel").clicked();
                ui.add_space(12.0);
                series_ui(ui, method, &mut self.wants_series);
                if self.worker.is_busy() {
                    ui.spinner();
                }
                [is_accepted, is_cancelled]
            });
        row.inner
    }

    /// The file: its parts, its cells, and what there is to say of them.
    fn sheet_ui(&mut self, ui: &mut Ui) {
        let (Some(reading), choices) = (&self.reading, &mut self.choices) else { return };
        let preview = &reading.shown().preview;
        parts_ui(ui, choices, reading, self.replaces.is_none());
        ui.horizontal(|ui| {
            let cells = choices.options.cells.clone().unwrap_or_default();
            ui.label("Cells");
            let typed = Field { name: "Cells", text: &cells, hint: "all", width: 90.0 }.show(ui).1;
            let is_cleared = !cells.is_empty() && ui.button("Read all").clicked();
            if let Some(typed) = typed.or(is_cleared.then(String::new)) {
                choices.options.cells = Some(typed).filter(|typed| !typed.is_empty());
                choices.options.columns.clear();
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.toggle_value(&mut self.shows_options, "More options");
                let advice =
                    RichText::new("Blue cells are used. To read one table alone, drag over it, headings included.");
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(advice.weak()).truncate())
                });
            });
        });
        if self.shows_options {
            options_ui(ui, &mut choices.options);
        }
        // A correction goes to all the parts, so they must be alike.
        let are_alike = reading.imports.iter().all(|other| other.preview.headings == preview.headings);
        let remarks = Panel::bottom("import remarks")
            .exact_size((0.25 * ui.available_height()).min(110.0))
            .frame(Frame::new().inner_margin(Margin::symmetric(0, 6)));
        remarks.show(ui, |ui| {
            ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| remarks_ui(ui, reading, &choices.options, are_alike));
        });
        let Reading { sheet, width, lines, .. } = reading;
        Grid { sheet, width: *width, columns: &preview.understood, lines, can_be_corrected: are_alike }
            .ui(ui, &mut choices.options);
    }

    /// What the file comes to: its plot, what it does not say of itself, and the methods.
    fn outcome_ui(&mut self, ui: &mut Ui) {
        let (Some(reading), choices) = (&self.reading, &mut self.choices) else { return };
        let Ok(dataset) = &reading.shown().dataset else {
            ui.weak("The plot and the methods will be here once the table can be read. The message under the grid says what is missing.");
            return;
        };
        let figure = reading.plot.as_ref().and_then(|plot| plot.as_ref().ok());
        ui.strong(format!("{}{}", counted(dataset.rows(), "row"), figure.map_or("", |figure| &figure.title)));
        let height = if ui.available_height() < 450.0 { 0.0 } else { 0.27 * ui.available_height() };
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), egui::Sense::hover());
        if let Some(figure) = figure.filter(|_| height > 0.0) {
            Chart::new(figure).show(
                &mut ui.new_child(UiBuilder::new().max_rect(rect)),
                &mut self.camera,
                &mut Vec::new(),
            );
        }
        facts_ui(ui, choices, dataset);
        if self.replaces.is_some() {
            return;
        }
        section_title(ui, "Analyse with");
        if let Some(reason) = reading.reason {
            ui.weak(format!("{}.", capitalised(reason)));
        }
        let cards =
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| cards_ui(ui, &reading.candidates, reading.method));
        if let Some((_, method)) = cards.inner {
            choices.method = Pick::Named(method.name);
        }
    }
}

fn remarks_ui(ui: &mut Ui, reading: &Reading, options: &ImportOptions, are_alike: bool) {
    let (preview, visuals) = (&reading.shown().preview, ui.visuals().clone());
    let plain = |message: &str| with_letters(&without_flags(message), options);
    let mismatches = reading.mismatches(options).filter_map(trouble).map(|(_, text)| text);
    for error in mismatches.chain(reading.errors().map(|error| plain(&capitalised(&error.to_string())))) {
        ui.colored_label(visuals.error_fg_color, error);
    }
    for remark in reading.remarks() {
        let colour = match remark.weight {
            Weight::Warning => visuals.warn_fg_color,
            Weight::Note => visuals.text_color(),
            Weight::Detail => visuals.weak_text_color(),
        };
        ui.colored_label(colour, plain(&remark.text));
    }
    if reading.imports.len() > 1 {
        let (noun, number) = (preview.parts.kind.noun(), preview.chosen_part + 1);
        let advice = if are_alike { "" } else { " To correct a column, import one at a time." };
        ui.weak(format!("The grid shows {noun} {number}, of the {} that are ticked.{advice}", reading.imports.len()));
    }
}

/// A reader's message, with the grid's letters for the numbers of its columns, as in "columns 4, 6".
fn with_letters(message: &str, options: &ImportOptions) -> String {
    let range = options.cells.as_deref().and_then(|text| CellRange::parse(text).ok());
    let (first, mut is_in_list) = (range.map_or(0, |range| *range.columns.start()), false);
    let word = |word: &str| {
        let digits = word.trim_end_matches([',', ':', ';']);
        let index = digits
            .parse::<usize>()
            .ok()
            .filter(|_| is_in_list)
            .and_then(|number| first.checked_add(number.checked_sub(1)?));
        is_in_list = ["column", "columns"].contains(&word) || (index.is_some() && word.ends_with(','));
        index.map_or(word.to_owned(), |index| column_letters(index) + &word[digits.len()..])
    };
    Vec::from_iter(message.split(' ').map(word)).join(" ")
}

/// A reader's message, with its advice on command-line flags turned to the fields of this dialog.
fn without_flags(message: &str) -> String {
    match message.rsplit_once("; ").filter(|(_, advice)| advice.contains("--")) {
        Some((cause, advice)) if advice.contains("--mask") => {
            format!("{cause}; a click on a point of the analysis masks it")
        }
        Some((cause, advice)) if advice.contains("--where") => format!("{cause}; an analysis has a field for its rows"),
        Some((cause, _)) => format!("{cause}; the grid and “More options” can change that"),
        None => message.to_owned(),
    }
}
