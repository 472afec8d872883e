//! The system's file dialog.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use eframe::egui::Context;
use rfd::AsyncFileDialog;

use super::{Answer, Dialog, question_ui};
use crate::app::Workbench;
use crate::app::command::{Command, Purpose};
use crate::error::Error;
use crate::project::EXTENSION;

/// With no desktop portal the answer is "cancelled", sooner than a person could give it.
const QUICKEST_PERSON: Duration = Duration::from_millis(500);

const DATA_EXTENSIONS: [&str; 16] =
    ["csv", "tsv", "txt", "dat", "prn", "xlsx", "xlsm", "xls", "ods", "xml", "lvm", "ts", "s1p", "s2p", "s3p", "s4p"];

/// What the system's dialog came to. It gives no paths both when it is cancelled and when it fails.
pub struct Choice {
    pub paths: Vec<PathBuf>,
    pub took: Duration,
}

/// The system's file dialog, awaited on another thread.
pub struct NativeDialog {
    pub purpose: Purpose,
    pub answer: Receiver<Choice>,
}

/// Projects where they can be opened, data files, and all files. Some desktops match an extension by its case.
fn with_filters(dialog: AsyncFileDialog, takes_projects: bool) -> AsyncFileDialog {
    let own = DATA_EXTENSIONS.into_iter().chain(takes_projects.then_some(EXTENSION));
    let extensions: Vec<String> = own.flat_map(|own| [own.to_owned(), own.to_uppercase()]).collect();
    let dialog = if takes_projects {
        dialog.add_filter("Projects and data", &extensions).add_filter("Isotherm projects", &[EXTENSION])
    } else {
        dialog.add_filter("Data files", &extensions)
    };
    dialog.add_filter("All files", &["*"])
}

impl Workbench {
    pub fn open_native_dialog(&mut self, ctx: &Context, dialog: AsyncFileDialog, purpose: Purpose) {
        let (suggestion, dialog) = (self.suggested_path(&purpose), dialog.set_title(purpose.verb()));
        let choice: std::pin::Pin<Box<dyn Future<Output = Vec<rfd::FileHandle>> + Send>> = match &purpose {
            Purpose::Write(contents) => {
                let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
                let dialog = dialog.set_directory(suggestion.parent().unwrap_or(&suggestion)).set_file_name(name);
                let file = dialog.add_filter(contents.extension(), &[contents.extension()]).save_file();
                Box::pin(async { file.await.into_iter().collect() })
            }
            Purpose::Open | Purpose::Import => {
                let dialog = with_filters(dialog, matches!(purpose, Purpose::Open));
                let files = dialog.set_directory(&suggestion).pick_files();
                Box::pin(async { files.await.unwrap_or_default() })
            }
        };
        let (sender, answer) = channel();
        let ctx = ctx.clone();
        std::thread::spawn(move || {
            let opened = Instant::now();
            let paths = pollster::block_on(choice).iter().map(|file| file.path().to_owned()).collect();
            sender.send(Choice { paths, took: opened.elapsed() }).ok();
            ctx.request_repaint();
        });
        self.native_dialog = Some(NativeDialog { purpose, answer });
    }

    pub(super) fn await_native_dialog(&mut self, ctx: &Context, dialog: NativeDialog) {
        match dialog.answer.try_recv() {
            Ok(Choice { paths, .. }) if !paths.is_empty() => self.commands.extend(dialog.purpose.commands(paths, true)),
            Ok(Choice { took, .. }) if took > QUICKEST_PERSON => self.unchosen = Some(dialog.purpose),
            Ok(_) | Err(TryRecvError::Disconnected) => self.commands.push(Command::TypePath(dialog.purpose)),
            Err(TryRecvError::Empty) => {
                let text = "Choose a file in the system's dialog.";
                let Answer::Button(button) =
                    question_ui(ctx, dialog.purpose.verb(), text, &["Type a path instead", "Cancel"])
                else {
                    return self.native_dialog = Some(dialog);
                };
                self.abandoned_dialogs.push(dialog.answer);
                self.commands.extend((button == 0).then_some(Command::TypePath(dialog.purpose)));
            }
        }
        ctx.request_repaint();
    }

    /// The system's dialog cannot be closed from here, so it may yet be confirmed after it was given up.
    pub(super) fn watch_abandoned_dialogs(&mut self) {
        self.abandoned_dialogs.retain(|answer| match answer.try_recv() {
            Ok(Choice { paths, .. }) => {
                let cause = "nothing was done with it, as that dialog had been cancelled in this window";
                self.dialogs.extend(paths.first().map(|path| Dialog::Error(Error::input(cause).at(path.display()))));
                false
            }
            Err(error) => error == TryRecvError::Empty,
        });
    }
}
