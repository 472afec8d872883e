//! What the user can ask of the window as a whole, and the carrying out of it.

use std::path::PathBuf;

use eframe::egui::{Context, ViewportCommand};

use super::dialogs::{Dialog, PathPrompt};
use super::document::Document;
use super::exporting::Export;
use super::figure_dialog::{FigureDialog, Subject};
use super::gallery::Gallery;
use super::import_dialog::{ImportDialog, Origin};
use super::recovery::Orphan;
use super::task::{Activity, Done, Task};
use super::{Page, Workbench, tree};
use crate::data::Dataset;
use crate::engine::{self, Analysis, DatasetId, Method, Source};
use crate::error::{Result, counted, listed};
use crate::fit::Progress;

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

#[derive(Clone, Copy)]
pub struct MethodChoice {
    pub method: &'static Method,
    pub wants_series: bool,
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
    /// Adds datasets, or replaces one, and may start analyses of each group.
    Accept {
        groups: Vec<Vec<Dataset>>,
        replaces: Option<DatasetId>,
        choice: Option<MethodChoice>,
        /// Why the method was chosen, if not by the user or the file.
        reason: Option<&'static str>,
    },
    Analyse(Vec<Source>, MethodChoice),
    /// Asks first if that would change other analyses, unless `confirmed`.
    Remove {
        source: Source,
        confirmed: bool,
    },
    Save(Option<Departure>),
    /// Asks before replacing a file, unless `confirmed`.
    Write {
        path: PathBuf,
        contents: Contents,
        confirmed: bool,
    },
    /// Opens the dialog for a figure of the page on show.
    ExportFigure(Box<Subject>),
    /// Makes a file in the background, and then asks where to write it.
    Export(Export),
    ExportReport,
    /// Turns to the next analysis, or to the one before.
    Turn {
        forward: bool,
    },
    Show(Page),
    /// Offers the methods for the data of the page on show.
    NewAnalysis,
    /// Offers the methods for these inputs.
    OpenGallery(Vec<Source>),
    Undo,
    Redo,
    Fit,
    BackToBest,
    Help,
}

impl Workbench {
    pub(super) fn run(&mut self, ctx: &Context, command: Command) -> Result<()> {
        self.unchosen = None;
        match command {
            Command::Leave(departure) if self.document.is_dirty() => {
                self.dialogs.push_front(Dialog::Unsaved(departure))
            }
            Command::Leave(departure) | Command::Depart(departure) => self.depart(ctx, departure),
            Command::Choose(purpose) if let Some(dialog) = self.system_dialog.clone() => {
                self.open_native_dialog(ctx, dialog, purpose)
            }
            Command::Choose(purpose) | Command::TypePath(purpose) => {
                let path = self.suggested_path(&purpose);
                self.dialogs.push_front(Dialog::Path(PathPrompt::new(purpose, &path)));
            }
            Command::OpenPaths(paths) => self.open_paths(ctx, paths)?,
            Command::Import(origin) => self.imports.push_back(ImportDialog::new(ctx, origin)),
            Command::Reload(id) => self.reread(ctx, id, true),
            Command::Correct(id) => self.reread(ctx, id, false),
            Command::Accept { groups, replaces, choice, reason } => {
                self.accept(ctx, groups, replaces, choice);
                if let Some((choice, reason)) = choice.zip(reason) {
                    self.status = format!("{} was chosen for the file, as {reason}", choice.method.title);
                }
            }
            Command::Analyse(sources, choice) => self.analyse(ctx, vec![sources], choice),
            Command::Remove { source, confirmed } => self.remove(source, confirmed),
            Command::Save(next) => self.save_project(next),
            Command::Write { path, contents, confirmed } => self.write(ctx, path, contents, confirmed),
            Command::ExportFigure(subject) => {
                let analysis = if let Page::Analysis(id) = self.page { Some(id) } else { None };
                self.figure_dialog = Some(FigureDialog::new(ctx, analysis, *subject, self.print));
            }
            Command::Export(export) => self.export = Some(export.start(ctx)),
            Command::ExportReport => self
                .commands
                .extend(Export::of_report(&self.document, &self.analysis_view.live.context).map(Command::Export)),
            Command::Turn { forward } => self.turn(forward),
            Command::Show(page) => self.page = page,
            Command::OpenGallery(sources) => self.gallery = Some(Gallery::new(ctx, sources)),
            Command::NewAnalysis => self.commands.push(Command::OpenGallery(self.data_on_show())),
            Command::Undo => {
                self.document.commit();
                self.status = self.document.next_undo().map(|change| format!("Undid {change}")).unwrap_or_default();
                self.document.undo();
            }
            Command::Redo => {
                self.document.commit();
                self.status = self.document.next_redo().map(|change| format!("Redid {change}")).unwrap_or_default();
                self.document.redo();
            }
            Command::Fit => self.fit(),
            Command::BackToBest => {
                if let Some(analysis) = self.analysis_mut() {
                    analysis.sliders.moved.clear();
                }
            }
            Command::Help => self.dialogs.push_back(Dialog::Help),
        }
        Ok(())
    }

    fn analysis_mut(&mut self) -> Option<&mut Analysis> {
        let Page::Analysis(id) = self.page else { return None };
        self.document.project.analyses.get_mut(&id)
    }

    fn remove(&mut self, source: Source, confirmed: bool) {
        let effects = self.document.project.effects_of_removing(source);
        if confirmed || effects.is_empty() {
            self.document.project.remove(source);
        } else {
            self.dialogs.push_front(Dialog::Remove { source, effects });
        }
    }

    /// The dataset on show, or the inputs of the analysis on show.
    fn data_on_show(&self) -> Vec<Source> {
        let project = &self.document.project;
        match self.page {
            Page::Dataset(id) => vec![Source::Dataset(id)],
            Page::Analysis(id) => {
                project.analyses.get(&id).iter().flat_map(|own| &own.inputs).map(|input| input.source).collect()
            }
            Page::Start | Page::Apparatus => project.datasets.keys().take(1).map(|id| Source::Dataset(*id)).collect(),
        }
    }

    fn turn(&mut self, forward: bool) {
        let entries = tree::entries(&self.document.project);
        let pages: Vec<Page> = entries.iter().filter_map(|entry| entry.source.analysis()).map(Page::Analysis).collect();
        let shown = pages.iter().position(|page| *page == self.page);
        let next = shown.map_or(0, |index| (index + if forward { 1 } else { pages.len() - 1 }) % pages.len());
        self.page = pages.get(next).copied().unwrap_or(self.page);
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

    fn depart(&mut self, ctx: &Context, departure: Departure) {
        match departure {
            Departure::Quit => {
                self.may_close = true;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
            Departure::Close => self.show(Document::default()),
            Departure::Open(path) => {
                self.task = Some(Task::start(ctx, Activity::Opening, move |cancel| {
                    let context = engine::Context::default().for_job(cancel, &Progress::default());
                    Ok(Done::Opened(Box::new(Document::open(&path, &context)?)))
                }));
            }
            Departure::Recover(orphan) => {
                let document = self.recovery.adopt(orphan);
                self.show(document);
            }
        }
    }

    pub(super) fn finish(&mut self, done: Done) {
        match done {
            Done::Opened(document) => self.show(*document),
            Done::Saved { saved, next } => {
                self.document.commit();
                self.status = format!("Wrote {}", saved.path.display());
                self.document.mark_saved(*saved);
                self.remember_path();
                self.commands.extend(next.map(Command::Leave));
            }
            Done::Wrote(path) => self.status = format!("Wrote {}", path.display()),
            Done::WouldReplace { path, contents, reason } => {
                self.dialogs.push_front(Dialog::Replace { path, contents, reason });
            }
            Done::Drafted(analyses) => {
                let added: Vec<_> = analyses.into_iter().map(|new| self.document.project.add_analysis(new)).collect();
                self.page = added.first().copied().map_or(self.page, Page::Analysis);
                self.analysis_view.show_parameters();
                // The status says why the method was chosen, and a change that is finished later would clear it.
                self.document.commit();
            }
        }
    }

    fn show(&mut self, document: Document) {
        self.document = document;
        self.remember_path();
        self.analysis_view.reset(self.document.tips.clone());
        self.statuses.forget();
        (self.figure_dialog, self.gallery) = (None, None);
        self.status.clear();
        self.show_first();
    }

    fn accept(
        &mut self,
        ctx: &Context,
        groups: Vec<Vec<Dataset>>,
        replaces: Option<DatasetId>,
        choice: Option<MethodChoice>,
    ) {
        let project = &mut self.document.project;
        let Some(id) = replaces else {
            let mut add = |group: Vec<Dataset>| {
                Vec::from_iter(group.into_iter().map(|own| Source::Dataset(project.add_dataset(own))))
            };
            let groups: Vec<Vec<Source>> = groups.into_iter().map(&mut add).collect();
            self.page = groups.iter().flatten().find_map(|source| source.dataset()).map_or(self.page, Page::Dataset);
            if let Some(choice) = choice {
                self.analyse(ctx, groups, choice);
            }
            return;
        };
        let Some(dataset) = groups.into_iter().flatten().next() else { return };
        let before = project.datasets.get(&id).into_iter().flat_map(|older| &older.settings);
        let changed: Vec<String> = before
            .filter(|(name, text)| dataset.settings.get(*name) != Some(text))
            .map(|(name, _)| name.clone())
            .collect();
        let settings =
            if changed.is_empty() { String::new() } else { format!("; it changed or dropped {}", listed(changed)) };
        let lost = project.replace_dataset(id, dataset);
        self.document.commit();
        let masks = if lost > 0 {
            format!("; {} lifted, because the rows changed", counted(lost, "mask"))
        } else {
            String::new()
        };
        self.status = format!("Read again from its file{settings}{masks}");
    }

    /// Starts analyses of each group of sources.
    fn analyse(
        &mut self,
        ctx: &Context,
        groups: Vec<Vec<Source>>,
        MethodChoice { method, wants_series }: MethodChoice,
    ) {
        let (project, context) = (self.document.project.clone(), self.analysis_view.live.context.clone());
        self.task = Some(Task::start(ctx, Activity::Analysing, move |cancel| {
            let context = context.for_job(cancel, &Progress::default());
            let analyses = groups.iter().map(|sources| project.drafts(sources, method, wants_series, &context));
            Ok(Done::Drafted(analyses.collect::<Result<Vec<_>>>()?.concat()))
        }));
    }
}
