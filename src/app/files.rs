//! Opening and writing files, without ever replacing one unasked.

use std::path::{Path, PathBuf};

use eframe::egui::Context;

use super::Workbench;
use super::command::{Command, Contents, Departure, Purpose};
use super::document::{Saved, has_changed_on_disk};
use super::import_dialog::{ImportDialog, Origin};
use super::task::{Activity, Done, Task};
use crate::atomic;
use crate::engine::DatasetId;
use crate::error::{Result, bail};
use crate::export::file_stem;
use crate::project::{EXTENSION, examples, is_project_path};

const RECENT_FILES: usize = 8;

impl Workbench {
    pub(super) fn open_paths(&mut self, ctx: &Context, mut paths: Vec<PathBuf>) -> Result<()> {
        if !paths.iter().any(|path| is_project_path(path) || examples::named_by(path).is_some()) {
            self.imports
                .extend(paths.into_iter().map(|path| ImportDialog::new(ctx, Origin::File(path)).skipped_if_clean()));
        } else if paths.len() == 1 {
            self.commands.push(Command::Leave(Departure::Open(paths.remove(0))));
        } else {
            bail!("open one project, or data files, but not both at once");
        }
        Ok(())
    }

    /// Reads a dataset's file again. The dialog appears if there is trouble, or if not `quietly`.
    pub(super) fn reread(&mut self, ctx: &Context, id: DatasetId, quietly: bool) {
        let Some(dataset) = self.document.project.datasets.get(&id) else { return };
        let Some(source) = dataset.source.clone() else { return };
        let dialog = ImportDialog::new(ctx, Origin::File(source.path)).replacing(id, source.options);
        self.imports.push_back(if quietly {
            dialog.skipped_if_clean()
        } else {
            dialog.keeping(dataset.settings.clone())
        });
    }

    pub(super) fn save_project(&mut self, next: Option<Departure>) {
        let contents = Contents::Project(next);
        self.commands.push(match self.document.path.clone() {
            Some(path) => Command::Write { path, contents, confirmed: false },
            None => Command::Choose(Purpose::Write(contents)),
        });
    }

    pub(super) fn write(&mut self, ctx: &Context, mut path: PathBuf, contents: Contents, mut confirmed: bool) {
        let extension = contents.extension();
        if !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(&extension)) {
            // The user has agreed to replace another file, not this one.
            path.add_extension(extension);
            confirmed = false;
        }
        let is_own = matches!(contents, Contents::Project(_)) && self.document.path.as_deref() == Some(&path);
        let (project, fingerprint) = (self.document.project.clone(), self.document.fingerprint);
        self.task = Some(Task::start(ctx, Activity::Writing, move |_| {
            let objection = match is_own {
                _ if confirmed || !path.exists() => None,
                true => has_changed_on_disk(&path, fingerprint)
                    .then_some("has been changed by something else since it was opened or saved"),
                false => Some("exists already"),
            };
            Ok(match (objection, contents) {
                (Some(reason), contents) => Done::WouldReplace { path, contents, reason },
                (None, Contents::Export { bytes, .. }) => atomic::write(&path, &bytes).map(|()| Done::Wrote(path))?,
                (None, Contents::Project(next)) => Done::Saved { saved: Box::new(Saved::write(project, path)?), next },
            })
        }));
    }

    pub(super) fn remember_path(&mut self) {
        if let Some(path) = self.document.path.clone().filter(|path| path.to_str().is_some()) {
            self.recent.retain(|other| *other != path);
            self.recent.insert(0, path);
            self.recent.truncate(RECENT_FILES);
        }
    }

    /// A file to write, or a folder to look in, beside the project or its data.
    pub(super) fn suggested_path(&self, purpose: &Purpose) -> PathBuf {
        let data = self.document.project.datasets.values().find_map(|dataset| Some(&dataset.source.as_ref()?.path));
        let near = self.document.path.as_ref().or(data).and_then(|path| path.parent()).filter(|folder| folder.is_dir());
        let folder = near.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        folder.join(match purpose {
            Purpose::Open | Purpose::Import => String::new(),
            Purpose::Write(Contents::Project(_)) => format!("{}.{EXTENSION}", file_stem(&self.document.name())),
            Purpose::Write(Contents::Export { file_name, .. }) => file_name.clone(),
        })
    }
}

impl Contents {
    pub fn extension(&self) -> String {
        match self {
            Self::Project(_) => EXTENSION.to_owned(),
            Self::Export { file_name, .. } => file_name.rsplit('.').next().unwrap_or_default().to_owned(),
        }
    }
}
