//! Making a file's contents in the background, and the menu that exports or copies a table.

use eframe::egui::{Context, ProgressBar, Ui};

use super::command::{Command, Contents};
use super::document::Document;
use super::worker::Worker;
use crate::engine;
use crate::error::Result;
use crate::export::{TableFormat, file_stem, table_tsv};
use crate::fit::{Cancel, Progress};
use crate::report::{Estimate, Table};

type Work = dyn FnOnce(&Progress, &Cancel) -> Result<Vec<u8>> + Send;

pub struct Export {
    file_name: String,
    /// What its progress counts up to.
    steps: usize,
    work: Box<Work>,
}

/// Dropping it cancels the work.
pub struct Exporting {
    file_name: String,
    steps: usize,
    progress: Progress,
    worker: Worker<(), Result<Vec<u8>>>,
}

impl Export {
    /// The file will be offered as `subject-ending`.
    pub fn new(
        subject: &str,
        ending: &str,
        work: impl FnOnce(&Progress, &Cancel) -> Result<Vec<u8>> + Send + 'static,
    ) -> Self {
        Self { file_name: format!("{}-{ending}", file_stem(subject)), steps: 1, work: Box::new(work) }
    }

    /// `None` if there is no analysis to report.
    pub fn of_report(document: &Document, context: &engine::Context) -> Option<Self> {
        let (project, title) = (document.project.clone(), document.name());
        let all: Vec<_> = project.analyses.keys().copied().collect();
        let (steps, context) = (all.len(), context.clone());
        let work = move |progress: &Progress, cancel: &Cancel| {
            Ok(project.html_report(&title, &all, &[], &context.for_job(cancel, progress))?.into_bytes())
        };
        (steps > 0).then(|| Self { steps, ..Self::new(&document.name(), "report.html", work) })
    }

    pub fn start(self, ctx: &Context) -> Exporting {
        let (Self { file_name, steps, work }, progress, mut worker) = (self, Progress::default(), Worker::new(ctx));
        let counter = progress.clone();
        worker.request((), move |(), job| job.deliver(work(&counter, job.cancel)));
        Exporting { file_name, steps, progress, worker }
    }
}

impl Exporting {
    pub fn progress_ui(&self, ui: &mut Ui) {
        ui.add(ProgressBar::new(self.progress.done() as f32 / self.steps as f32).text(&self.file_name).animate(true));
    }

    pub fn outcome(&mut self) -> Option<Result<Contents>> {
        let bytes = self.worker.results().pop()?.outcome.flatten();
        Some(bytes.map(|bytes| Contents::Export { file_name: self.file_name.clone(), bytes }))
    }
}

pub fn table_menu_ui(ui: &mut Ui, table: &Table, estimates: &[Estimate], subject: &str) -> Option<Command> {
    const FORMATS: [(TableFormat, &str); 4] = [
        (TableFormat::Csv, "CSV"),
        (TableFormat::Xlsx, "xlsx"),
        (TableFormat::Markdown, "Markdown"),
        (TableFormat::Latex, "LaTeX"),
    ];
    let chosen = FORMATS
        .into_iter()
        .filter(|(_, name)| ui.button(format!("As {name}…")).clicked())
        .fold(None, |_, (format, _)| Some(format));
    ui.separator();
    if ui.button("Copy for a spreadsheet").clicked() {
        ui.ctx().copy_text(table_tsv(table));
    }
    for (format, name) in &FORMATS[2..] {
        if ui.button(format!("Copy as {name}")).clicked() {
            ui.ctx()
                .copy_text(String::from_utf8_lossy(&format.write(table, estimates).unwrap_or_default()).into_owned());
        }
    }
    let (format, table, estimates) = (chosen?, table.clone(), estimates.to_vec());
    let ending = format!("{}.{}", table.id, format.extension());
    Some(Command::Export(Export::new(subject, &ending, move |_, _| format.write(&table, &estimates))))
}
