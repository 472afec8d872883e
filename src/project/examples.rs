//! The projects in `projects/`, which `build.rs` embeds.

use super::Project;
use crate::error::{Error, Result, unknown_name};

pub struct Example {
    /// The file's name without its extension.
    pub name: &'static str,
    text: &'static str,
}

pub static EXAMPLES: &[Example] = &include!(concat!(env!("OUT_DIR"), "/examples.rs"));

impl Example {
    pub fn find(name: &str) -> Result<&'static Self> {
        let found = EXAMPLES.iter().find(|example| example.name == name);
        found.ok_or_else(|| Error::input(unknown_name("example", name, EXAMPLES.iter().map(|example| example.name))))
    }

    /// What to try in it: the lines of its file that begin `// Try:`.
    pub fn tips(&self) -> Vec<&'static str> {
        self.text.lines().filter_map(|line| line.strip_prefix("// Try: ")).collect()
    }

    pub fn open(&self) -> Result<Project> {
        Project::from_bytes(self.text.as_bytes()).map_err(|error| error.at(self.name))
    }
}

/// An example stands in for a file under the name `example:burnett-helium`.
pub const PREFIX: &str = "example:";

/// The example that `path` names, if it has that form.
pub fn named_by(path: &std::path::Path) -> Option<Result<&'static Example>> {
    path.to_str()?.strip_prefix(PREFIX).map(Example::find)
}
