//! What the user can ask of the window as a whole, and the carrying out of it.

use std::path::PathBuf;

use eframe::egui::{Context, ViewportCommand};

use super::dialogs::{Dialog, PathPrompt};
use super::document::Document;
use super::exporting::Export;
use super::figure_dialog::{FigureDialog, Subject};
use super::import_dialog::{ImportDialog, Origin};
use super::recovery::Orphan;
use super::{Page, Workbench};
use crate::data::Dataset;
use crate::engine::{Analysis, DatasetId, Method, Source};
use crate::error::{Result, counted};

/// A way of leaving the project that is open, which unsaved changes must be settled before.
pub enum Departure {
    Quit,
    Close,
    Open(PathBuf),
    Recover(Orphan),
}

/// What a file is being chosen for.
pub enum Purpose {
    Open,
    Import,
    Write(Contents),
}

pub enum Contents {
    /// The project, and what to do once it is saved.
    Project(Option<Departure>),
    Export {
        file_name: String,
        bytes: Vec<u8>,
    },
}

pub enum Command {
    /// Asks about unsaved changes first.
    Leave(Departure),
    Depart(Departure),
    Choose(Purpose),
    TypePath(Purpose),
    /// A project, or data files.
    OpenPaths(Vec<PathBuf>),
    Import(Origin),
    Reload(DatasetId),
    Correct(DatasetId),
    /// Adds a dataset, or replaces one, and may start analyses of it.
    Accept {
        dataset: Box<Dataset>,
        replaces: Option<DatasetId>,
        method: Option<&'static Method>,
    },
    Analyse(Vec<Source>, &'static Method),
    Save(Option<Departure>),
    /// Asks before replacing a file, unless `confirmed`.
    Write {
        path: PathBuf,
        contents: Contents,
        confirmed: bool,
    },
    /// Opens the dialog for a figure of the analysis on show.
    ExportFigure(Box<Subject>),
    /// Makes a file in the background, and then asks where to write it.
    Export(Export),
    ExportReport,
    /// Turns to the next analysis, or to the one before.
    Turn {
        forward: bool,
    },
    Undo,
    Redo,
    Fit,
    BackToBest,
    Help,
}

impl Workbench {
    pub(super) fn run(&mut self, ctx: &Context, command: Command) -> Result<()> {
        match command {
            Command::Leave(departure) if self.document.is_dirty() => {
                self.dialogs.push_front(Dialog::Unsaved(departure))
            }
            Command::Leave(departure) | Command::Depart(departure) => self.depart(ctx, departure)?,
            Command::Choose(purpose) if self.uses_native_dialogs => self.open_native_dialog(ctx, purpose),
            Command::Choose(purpose) | Command::TypePath(purpose) => {
                let path = self.suggested_path(&purpose);
                self.dialogs.push_front(Dialog::Path(PathPrompt::new(purpose, &path)));
            }
            Command::OpenPaths(paths) => self.open_paths(ctx, paths)?,
            Command::Import(origin) => self.imports.push_back(ImportDialog::new(ctx, origin)),
            Command::Reload(id) => self.reread(ctx, id, true),
            Command::Correct(id) => self.reread(ctx, id, false),
            Command::Accept { dataset, replaces, method } => self.accept(*dataset, replaces, method)?,
            Command::Analyse(sources, method) => self.analyse(sources, method)?,
            Command::Save(next) => self.save_project(next),
            Command::Write { path, contents, confirmed } => self.write(path, contents, confirmed)?,
            Command::ExportFigure(subject) => {
                if let Page::Analysis(id) = self.page {
                    self.figure_dialog = Some(FigureDialog::new(ctx, id, *subject, self.print));
                }
            }
            Command::Export(export) => self.export = Some(export.start(ctx)),
            Command::ExportReport => self
                .commands
                .extend(Export::of_report(&self.document, &self.analysis_view.live.context).map(Command::Export)),
            Command::Turn { forward } => self.turn(forward),
            Command::Undo => self.document.undo(),
            Command::Redo => self.document.redo(),
            Command::Fit => self.fit(),
            Command::BackToBest => self.analysis_mut().into_iter().for_each(|analysis| analysis.sliders.moved.clear()),
            Command::Help => self.dialogs.push_back(Dialog::Help),
        }
        Ok(())
    }

    fn analysis_mut(&mut self) -> Option<&mut Analysis> {
        let Page::Analysis(id) = self.page else { return None };
        self.document.project.analyses.get_mut(&id)
    }

    fn turn(&mut self, forward: bool) {
        let analyses = &self.document.project.analyses;
        let shown = analyses.keys().position(|id| self.page == Page::Analysis(*id));
        let next = shown.map_or(0, |index| (index + if forward { 1 } else { analyses.len() - 1 }) % analyses.len());
        self.page = analyses.get_index(next).map_or(self.page, |(id, _)| Page::Analysis(*id));
    }

    fn fit(&mut self) {
        let solved = self.analysis_view.live.solved().cloned();
        let Some((analysis, solved)) = self.analysis_mut().zip(solved) else { return };
        if analysis.sliders.moved.is_empty() {
            "This is the best fit already. Move a slider to start from elsewhere.".clone_into(&mut self.status);
        } else {
            solved.fitted.adopt_sliders(analysis);
        }
    }

    fn depart(&mut self, ctx: &Context, departure: Departure) -> Result<()> {
        self.document = match departure {
            Departure::Quit => {
                self.may_close = true;
                ctx.send_viewport_cmd(ViewportCommand::Close);
                return Ok(());
            }
            Departure::Close => Document::default(),
            Departure::Open(path) => Document::open(&path)?,
            Departure::Recover(orphan) => self.recovery.adopt(orphan),
        };
        self.remember_path();
        self.analysis_view.forget();
        self.figure_dialog = None;
        self.status.clear();
        self.show_first();
        Ok(())
    }

    fn accept(&mut self, dataset: Dataset, replaces: Option<DatasetId>, method: Option<&'static Method>) -> Result<()> {
        let project = &mut self.document.project;
        let Some(id) = replaces else {
            let id = project.add_dataset(dataset);
            self.page = Page::Dataset(id);
            return method.map_or(Ok(()), |method| self.analyse(vec![Source::Dataset(id)], method));
        };
        let lost = project.replace_dataset(id, dataset);
        self.document.commit();
        let masks = if lost > 0 {
            format!("; {} lifted, because the rows changed", counted(lost, "mask"))
        } else {
            String::new()
        };
        self.status = format!("Read again from its file{masks}");
        Ok(())
    }

    fn analyse(&mut self, sources: Vec<Source>, method: &Method) -> Result<()> {
        let inputs = sources.into_iter().map(Into::into).collect();
        let draft = Analysis { method: method.name.to_owned(), inputs, ..Analysis::default() };
        let added = self.document.project.add_analyses(&draft, &self.analysis_view.live.context)?;
        self.page = added.first().copied().map_or(self.page, Page::Analysis);
        Ok(())
    }
}
