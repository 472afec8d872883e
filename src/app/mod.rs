//! The window. It holds no physics and knows no method by name.
//!
//! Panels change the project directly. Whatever reaches outside it, such as files and dialogs, is
//! asked for as a [`Command`] and carried out after the frame is drawn.

mod analysis_view;
mod command;
mod dataset_plots;
mod dataset_view;
mod dialogs;
mod document;
mod exporting;
mod figure_dialog;
mod files;
mod form;
mod gallery;
mod header;
mod import_dialog;
mod inputs;
mod lettering;
mod live;
mod menu;
mod next_step;
mod panes;
mod parameters;
mod pictures;
mod plot;
mod recovery;
mod results;

mod start_page;
mod statuses;
mod study_view;
mod surface_view;
mod table_view;
mod task;
mod theme;
mod tiling;
mod timing;
mod tree;
mod widgets;
mod worker;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;

use eframe::egui::{self, Context, Panel, Ui, ViewportCommand};

use self::analysis_view::AnalysisView;
use self::command::{Command, Departure, Purpose};
use self::dataset_view::DatasetView;
use self::dialogs::{Choice, Dialog, NativeDialog};
use self::document::Document;
use self::exporting::Exporting;
use self::figure_dialog::{FigureDialog, Print};
use self::gallery::Gallery;
use self::import_dialog::ImportDialog;
use self::recovery::Recovery;
use self::start_page::StartPage;
use self::statuses::Statuses;
use self::task::{Activity, Task};
use crate::engine::{AnalysisId, DatasetId, Source};
use crate::error::{Error, Result};

const APP_NAME: &str = "Isotherm";
const RECENT_KEY: &str = "recent";

pub fn open_window(files: Vec<PathBuf>) -> Result<()> {
    // ISOTHERM_STATE moves the preferences and the recovery files, for tests and portable installs.
    let state = std::env::var_os("ISOTHERM_STATE").map(PathBuf::from).or_else(|| eframe::storage_dir("isotherm"));
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("isotherm")
        .with_icon(eframe::icon_data::from_png_bytes(include_bytes!("../../assets/isotherm.png")).unwrap_or_default())
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([900.0, 480.0]);
    let persistence_path = state.as_ref().map(|folder| folder.join("window.ron"));
    let options = eframe::NativeOptions { viewport, persistence_path, ..Default::default() };
    let create = |creation: &eframe::CreationContext<'_>| {
        let mut workbench = Workbench::new(&creation.egui_ctx, state.map(|folder| folder.join("recovery")));
        workbench.recent =
            creation.storage.and_then(|storage| eframe::get_value(storage, RECENT_KEY)).unwrap_or_default();
        workbench.system_dialog = Some(rfd::AsyncFileDialog::new().set_parent(creation));
        workbench.commands.push(Command::OpenPaths(files));
        Ok(Box::new(workbench) as Box<dyn eframe::App>)
    };
    eframe::run_native(APP_NAME, options, Box::new(create)).map_err(|error| {
        // The windowing library puts its own source path before the cause.
        let text = error.to_string();
        let cause = text.rsplit(": ").next().unwrap_or_default().trim_end_matches('.');
        Error::input(format!("cannot open a window ({cause}); `isotherm --help` lists the commands that need none"))
    })
}

/// What the middle of the window shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Page {
    Start,
    Apparatus,
    Analysis(AnalysisId),
    Dataset(DatasetId),
}

impl Page {
    fn of(source: Source) -> Self {
        match source {
            Source::Dataset(id) => Self::Dataset(id),
            Source::Analysis(id) => Self::Analysis(id),
        }
    }

    fn source(self) -> Option<Source> {
        match self {
            Self::Dataset(id) => Some(Source::Dataset(id)),
            Self::Analysis(id) => Some(Source::Analysis(id)),
            Self::Start | Self::Apparatus => None,
        }
    }
}

struct Workbench {
    document: Document,
    page: Page,
    commands: Vec<Command>,
    /// The first is on show.
    dialogs: VecDeque<Dialog>,
    imports: VecDeque<ImportDialog>,
    native_dialog: Option<NativeDialog>,
    figure_dialog: Option<FigureDialog>,
    gallery: Option<Gallery>,
    /// The format and the size that a figure was last exported in.
    print: Print,
    export: Option<Exporting>,
    task: Option<Task>,
    /// The system's file dialog, set to stay above this window. Without it, paths are typed.
    system_dialog: Option<rfd::AsyncFileDialog>,
    abandoned_dialogs: Vec<Receiver<Choice>>,
    /// What the system's dialog gave no file for. It may have failed, so the menu bar offers a typed path.
    unchosen: Option<Purpose>,
    start_page: StartPage,
    analysis_view: AnalysisView,
    dataset_view: DatasetView,
    statuses: Statuses,
    recovery: Recovery,
    recent: Vec<PathBuf>,
    /// The last thing done, for the menu bar.
    status: String,
    window_title: String,
    may_close: bool,
}

impl Workbench {
    fn new(ctx: &Context, recovery_folder: Option<PathBuf>) -> Self {
        theme::install(ctx);
        let recovery = Recovery::new(ctx, recovery_folder);
        Self {
            document: Document::default(),
            page: Page::Start,
            commands: Vec::new(),
            dialogs: recovery.orphans().into_iter().map(Dialog::Recover).collect(),
            imports: VecDeque::new(),
            native_dialog: None,
            figure_dialog: None,
            gallery: None,
            print: Print::default(),
            export: None,
            task: None,
            system_dialog: None,
            abandoned_dialogs: Vec::new(),
            unchosen: None,
            start_page: StartPage::new(),
            analysis_view: AnalysisView::new(ctx),
            dataset_view: DatasetView::new(ctx),
            statuses: Statuses::new(ctx),
            recovery,
            recent: Vec::new(),
            status: String::new(),
            window_title: String::new(),
            may_close: false,
        }
    }

    fn is_modal(&self) -> bool {
        !self.dialogs.is_empty()
            || !self.imports.is_empty()
            || self.native_dialog.is_some()
            || self.figure_dialog.is_some()
            || self.gallery.is_some()
            || self.export.is_some()
            || self.task.is_some()
    }

    /// Shows the first analysis, or else the first dataset, or else the start page.
    fn show_first(&mut self) {
        let project = &self.document.project;
        let dataset = || project.datasets.keys().next().copied().map(Page::Dataset);
        self.page = project.analyses.keys().next().copied().map(Page::Analysis).or_else(dataset).unwrap_or(Page::Start);
    }

    fn take_input(&mut self, ctx: &Context) {
        let dropped: Vec<PathBuf> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            self.commands.push(Command::OpenPaths(dropped));
        }
        if !self.is_modal() {
            menu::take_shortcuts(ctx, &mut self.commands);
        }
        let must_wait =
            self.document.is_dirty() || self.task.as_ref().is_some_and(|task| task.activity == Activity::Writing);
        if ctx.input(|input| input.viewport().close_requested()) && !self.may_close && must_wait {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            if !self.dialogs.iter().any(|dialog| matches!(dialog, Dialog::Unsaved(Departure::Quit))) {
                self.commands.push(Command::Leave(Departure::Quit));
            }
        }
    }

    fn page_ui(&mut self, ui: &mut Ui) {
        let project = &self.document.project;
        let exists = match self.page {
            Page::Start => project.datasets.is_empty() && project.analyses.is_empty(),
            Page::Apparatus => !project.datasets.is_empty(),
            Page::Analysis(id) => project.analyses.contains_key(&id),
            Page::Dataset(id) => project.datasets.contains_key(&id),
        };
        if !exists {
            self.show_first();
        }
        let (project, commands) = (&mut self.document.project, &mut self.commands);
        let shown = self.page;
        if shown != Page::Start {
            let panel = Panel::left("sidebar").default_size(204.0).size_range(180.0..=400.0);
            panel.show(ui, |ui| tree::tree_ui(ui, project, &self.statuses, &mut self.page, commands));
        }
        // The page that is being left is drawn once more, to finish any edit in it.
        match shown {
            Page::Start => self.start_page.ui(ui, &self.recent, commands),
            Page::Apparatus => form::apparatus_ui(ui, project),
            Page::Analysis(id) => self.analysis_view.ui(ui, project, id, commands),
            Page::Dataset(id) => self.dataset_view.ui(ui, project, id, commands),
        }
    }

    fn update_title(&mut self, ctx: &Context) {
        let mark = if self.document.is_dirty() { "• " } else { "" };
        let title = if self.page == Page::Start {
            APP_NAME.to_owned()
        } else {
            format!("{mark}{} — {APP_NAME}", self.document.name())
        };
        if title != self.window_title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.window_title = title;
        }
    }

    fn frame_ui(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        self.take_input(&ctx);
        Panel::top("menu").show(ui, |ui| self.menu_ui(ui));
        let page = self.page;
        self.page_ui(ui);
        if self.page != page {
            ctx.request_repaint();
        }
        self.dialogs_ui(&ctx);
        while !self.commands.is_empty() && self.task.is_none() {
            let command = self.commands.remove(0);
            if let Err(error) = self.run(&ctx, command) {
                self.dialogs.push_back(Dialog::Error(error));
            }
            ctx.request_repaint();
        }
        // A drag is one step to undo, so a change counts only once the pointer is released.
        if !ctx.input(|input| input.pointer.any_down()) && self.task.is_none() && self.document.commit() {
            (self.status, self.unchosen) = Default::default();
            ctx.request_repaint();
        }
        let live = &self.analysis_view.live;
        self.statuses.follow(
            &self.document,
            &live.context,
            matches!(self.page, Page::Analysis(_)) && live.is_fitting(),
        );
        if let Some(error) = self.recovery.keep_up(&ctx, &self.document) {
            self.status = format!("Autosave failed: {error}");
        }
        self.update_title(&ctx);
    }
}

impl eframe::App for Workbench {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        timing::timed("frame", || self.frame_ui(ui));
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, RECENT_KEY, &self.recent);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        if self.may_close || !self.document.is_dirty() {
            self.recovery.discard();
        }
    }
}

#[cfg(test)]
mod tests;
