//! Questions and messages. All are drawn in the window, and none holds up a frame.

mod native;

use std::path::{Path, PathBuf};

use eframe::egui::{self, Context, Id, Key, Modal, TextEdit, Ui};

pub use self::native::{Choice, NativeDialog};
use super::Workbench;
use super::command::{Command, Contents, Departure, Purpose};
use super::import_dialog::Origin;
use super::recovery::Orphan;
use super::task::{Activity, Task};
use super::widgets::{capitalised, modal, name_for_readers};
use crate::engine::Source;
use crate::error::{Error, counted};

pub enum Dialog {
    Error(Error),
    Unsaved(Departure),
    Replace { path: PathBuf, contents: Contents, reason: &'static str },
    Remove { source: Source, effects: Vec<String> },
    Path(PathPrompt),
    Recover(Orphan),
    Help,
}

/// A typed path, for systems with no file dialog and for those who prefer it.
pub struct PathPrompt {
    purpose: Purpose,
    text: String,
    is_new: bool,
}

impl PathPrompt {
    pub fn new(purpose: Purpose, suggestion: &Path) -> Self {
        Self { purpose, text: suggestion.display().to_string(), is_new: true }
    }

    fn ui(&mut self, ui: &mut Ui) -> bool {
        ui.label("Type or paste the file's path.");
        let field = ui.add(TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY));
        name_for_readers(ui, field.id, "Path");
        if std::mem::take(&mut self.is_new) {
            field.request_focus();
        }
        field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        let in_home = text.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        in_home.unwrap_or_else(|| text.into())
    }
}

impl Purpose {
    fn verb(&self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::Import => "Import",
            Self::Write(Contents::Project(_)) => "Save",
            Self::Write(Contents::Export { .. }) => "Export",
        }
    }

    /// What to do with the chosen files. The system's dialog has `confirmed` any replacement itself.
    fn commands(self, paths: Vec<PathBuf>, confirmed: bool) -> Vec<Command> {
        match self {
            Self::Open => vec![Command::OpenPaths(paths)],
            Self::Import => paths.into_iter().map(|path| Command::Import(Origin::File(path))).collect(),
            Self::Write(contents) => {
                paths.into_iter().next().map(|path| Command::Write { path, contents, confirmed }).into_iter().collect()
            }
        }
    }
}

/// What a dialog's buttons came to, by their place in its row. The last one dismisses it.
enum Answer {
    Waiting,
    Button(usize),
}

fn modal_ui(ctx: &Context, title: &str, buttons: &[&str], body: impl FnOnce(&mut Ui) -> bool) -> Answer {
    let (clicked, is_escaped) = modal(ctx, "dialog", |ui| {
        ui.set_width(480.0);
        ui.heading(title);
        ui.add_space(6.0);
        let is_entered = body(ui);
        ui.add_space(10.0);
        let clicks = ui.horizontal(|ui| buttons.iter().map(|label| ui.button(*label).clicked()).collect::<Vec<_>>());
        clicks.inner.iter().position(|clicked| *clicked).or(is_entered.then_some(0))
    });
    clicked.or(buttons.len().checked_sub(1).filter(|_| is_escaped)).map_or(Answer::Waiting, Answer::Button)
}

fn question_ui(ctx: &Context, title: &str, text: &str, buttons: &[&str]) -> Answer {
    modal_ui(ctx, title, buttons, |ui| {
        ui.add(egui::Label::new(text).selectable(true));
        false
    })
}

/// Keeps the project from being changed while a task runs. A file that is being written is always finished.
fn is_cancelled_ui(ctx: &Context, task: &Task) -> bool {
    if !task.is_slow() {
        let unseen = Modal::new(Id::unique("task")).backdrop_color(egui::Color32::TRANSPARENT).frame(egui::Frame::NONE);
        unseen.show(ctx, |_| {});
        return false;
    }
    let buttons: &[&str] = if task.activity == Activity::Writing { &[] } else { &["Cancel"] };
    let answer = modal_ui(ctx, task.activity.title(), buttons, |ui| {
        ui.spinner();
        false
    });
    matches!(answer, Answer::Button(_))
}

const HELP: [[&str; 2]; 11] = [
    ["Slider", "Drag it, nudge it with the arrow keys, or type a value. − and + change its range."],
    ["Fit", "Starts the fit from the sliders. A moved parameter that is not free stays where it is."],
    ["Follow the valley", "Refits the other free parameters while one is dragged."],
    ["Surface", "Drag to move the marker. Drag with the right button to pan."],
    ["Plot", "Drag to pan, scroll to zoom, and double-click to see everything."],
    ["Pane", "Its title is a menu of figures. Drag ⠿ onto another pane to swap them, and the gaps to resize them."],
    ["Point", "Hover to see its row. Click to mask or unmask it."],
    ["Hollow point", "Masked, or set aside by the method."],
    ["Ringed point", "Suspect. The Checks tab says why."],
    ["Arrowhead", "A point beyond the axes."],
    ["Set-up", "A bare number is in the unit beside its field. Grey is a default, or comes from the file."],
];

impl Workbench {
    pub(super) fn dialogs_ui(&mut self, ctx: &Context) {
        self.watch_abandoned_dialogs();
        if let Some(task) = self.task.take() {
            self.await_task(ctx, task);
        } else if let Some(dialog) = self.native_dialog.take() {
            self.await_native_dialog(ctx, dialog);
        } else if let Some(mut dialog) = self.dialogs.pop_front() {
            match self.ask(ctx, &mut dialog) {
                Answer::Waiting => self.dialogs.push_front(dialog),
                Answer::Button(button) => self.commands.extend(dialog.answered(button)),
            }
        } else if let Some(export) = &mut self.export {
            let answer = modal_ui(ctx, "Exporting", &["Cancel"], |ui| {
                export.progress_ui(ui);
                false
            });
            let outcome = export.outcome();
            if outcome.is_some() || matches!(answer, Answer::Button(_)) {
                self.export = None;
                ctx.request_repaint();
            }
            match outcome {
                Some(Ok(contents)) => self.commands.push(Command::Choose(Purpose::Write(contents))),
                Some(Err(error)) => self.dialogs.push_back(Dialog::Error(error)),
                None => {}
            }
        } else if let Some(dialog) = &mut self.figure_dialog {
            if !dialog.ui(ctx, &mut self.document.project, &mut self.commands) {
                (self.print, self.figure_dialog) = (dialog.print, None);
                ctx.request_repaint();
            }
        } else if let Some(gallery) = &mut self.gallery {
            if !gallery.ui(ctx, &self.document.project, &self.analysis_view.live.context, &mut self.commands) {
                self.gallery = None;
                ctx.request_repaint();
            }
        } else if self.imports.front_mut().is_some_and(|import| !import.ui(ctx, &mut self.commands)) {
            self.imports.pop_front();
            ctx.request_repaint();
        }
    }

    fn await_task(&mut self, ctx: &Context, mut task: Task) {
        match task.outcome() {
            Some(Ok(done)) => self.finish(done),
            Some(Err(error)) => self.dialogs.push_back(Dialog::Error(error)),
            None if is_cancelled_ui(ctx, &task) => {}
            None => return self.task = Some(task),
        }
        ctx.request_repaint();
    }

    fn ask(&self, ctx: &Context, dialog: &mut Dialog) -> Answer {
        match dialog {
            Dialog::Error(error) => question_ui(ctx, "That did not work", &capitalised(&error.to_string()), &["OK"]),
            Dialog::Unsaved(_) => {
                let text = format!("{} has changes that are not saved.", self.document.name());
                question_ui(ctx, "Save your changes?", &text, &["Save", "Discard changes", "Cancel"])
            }
            Dialog::Replace { path, reason, .. } => question_ui(
                ctx,
                "Replace the file?",
                &format!("{} {reason}.", path.display()),
                &["Choose another name", "Replace", "Cancel"],
            ),
            Dialog::Remove { source, effects } => {
                let title = format!("Remove {}?", self.document.project.name_of(*source));
                modal_ui(ctx, &title, &["Remove", "Cancel"], |ui| {
                    ui.label("Other analyses depend on it:");
                    egui::ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                        for effect in effects.iter() {
                            ui.label(format!("•  {effect}"));
                        }
                    });
                    false
                })
            }
            Dialog::Path(prompt) => modal_ui(ctx, prompt.purpose.verb(), &["OK", "Cancel"], |ui| prompt.ui(ui)),
            Dialog::Recover(orphan) => {
                let age = match orphan.age.as_secs() as usize / 60 {
                    minutes @ ..120 => counted(minutes.max(1), "minute"),
                    minutes @ ..2880 => counted(minutes / 60, "hour"),
                    minutes => counted(minutes / 1440, "day"),
                };
                let text = format!(
                    "Isotherm did not close properly. It kept your changes to {}, from {age} ago.",
                    orphan.document.name()
                );
                question_ui(ctx, "Recover unsaved work?", &text, &["Recover", "Discard it", "Ask next time"])
            }
            Dialog::Help => modal_ui(ctx, &format!("Isotherm {}", crate::VERSION), &["Close"], |ui| {
                egui::Grid::new("help").num_columns(2).spacing([12.0, 6.0]).show(ui, |ui| {
                    for [subject, advice] in HELP {
                        ui.strong(subject);
                        ui.add(egui::Label::new(advice).wrap());
                        ui.end_row();
                    }
                });
                false
            }),
        }
    }
}

impl Dialog {
    fn answered(self, button: usize) -> Vec<Command> {
        match (self, button) {
            (Self::Unsaved(next), 0) => vec![Command::Save(Some(next))],
            (Self::Unsaved(next), 1) => vec![Command::Depart(next)],
            (Self::Replace { path, contents, .. }, 1) => vec![Command::Write { path, contents, confirmed: true }],
            (Self::Replace { contents, .. }, 0) => vec![Command::Choose(Purpose::Write(contents))],
            (Self::Remove { source, .. }, 0) => vec![Command::Remove { source, confirmed: true }],
            (Self::Path(prompt), 0) => {
                let path = prompt.path();
                prompt.purpose.commands(vec![path], false)
            }
            (Self::Recover(orphan), 0) => vec![Command::Leave(Departure::Recover(orphan))],
            (Self::Recover(orphan), 1) => {
                orphan.discard();
                Vec::new()
            }
            _ => Vec::new(),
        }
    }
}
