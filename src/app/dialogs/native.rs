//! The system's file dialog.

use super::{Answer, question_ui};
use crate::app::Workbench;
use crate::app::command::{Command, Purpose};
use eframe::egui::Context;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

/// The system's file dialog, awaited on another thread.
pub struct NativeDialog {
    purpose: Purpose,
    /// The chosen paths, and how long the choice took.
    answer: Receiver<(Vec<PathBuf>, Duration)>,
}

impl Workbench {
    pub fn open_native_dialog(&mut self, ctx: &Context, purpose: Purpose) {
        let suggestion = self.suggested_path(&purpose);
        let dialog = rfd::AsyncFileDialog::new().set_title(purpose.verb());
        let choice: std::pin::Pin<Box<dyn Future<Output = Vec<rfd::FileHandle>> + Send>> = match &purpose {
            Purpose::Write(contents) => {
                let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
                let dialog = dialog.set_directory(suggestion.parent().unwrap_or(&suggestion)).set_file_name(name);
                let file = dialog.add_filter(contents.extension(), &[contents.extension()]).save_file();
                Box::pin(async { file.await.into_iter().collect() })
            }
            Purpose::Open | Purpose::Import => {
                let files = dialog.set_directory(&suggestion).pick_files();
                Box::pin(async { files.await.unwrap_or_default() })
            }
        };
        let (sender, answer) = channel();
        let ctx = ctx.clone();
        std::thread::spawn(move || {
            let opened = Instant::now();
            let paths = pollster::block_on(choice).iter().map(|file| file.path().to_owned()).collect();
            sender.send((paths, opened.elapsed())).ok();
            ctx.request_repaint();
        });
        self.native_dialog = Some(NativeDialog { purpose, answer });
    }

    pub(super) fn await_native_dialog(&mut self, ctx: &Context, dialog: NativeDialog) {
        match dialog.answer.try_recv() {
            Ok((paths, _)) if !paths.is_empty() => self.commands.extend(dialog.purpose.commands(paths, true)),
            Ok((_, took)) if took > Duration::from_millis(500) => {}
            // With no desktop portal the answer is "cancelled", sooner than a person could give it.
            Ok(_) | Err(TryRecvError::Disconnected) => self.commands.push(Command::TypePath(dialog.purpose)),
            Err(TryRecvError::Empty) => {
                match question_ui(
                    ctx,
                    dialog.purpose.verb(),
                    "Choose a file in the system's dialog.",
                    &["Type a path instead", "Cancel"],
                ) {
                    Answer::Waiting => self.native_dialog = Some(dialog),
                    Answer::Button(0) => self.commands.push(Command::TypePath(dialog.purpose)),
                    Answer::Button(_) => {}
                }
            }
        }
    }
}
