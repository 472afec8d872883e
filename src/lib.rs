//! Isotherm, a workbench for people who measure the properties of gases.
//!
//! The supported interfaces are the command line, its JSON and the project format. This library
//! exposes only the program's entry point. `docs/architecture.md` explains the layers.

// Without the window, what only the window uses is left over.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

#[cfg(feature = "gui")]
mod app;
mod atomic;
mod cli;
mod data;
mod engine;
mod error;
mod export;
mod fit;
mod fluids;
mod methods;
mod physics;
mod project;
mod report;
#[cfg(test)]
mod testing;
mod uncertainty;
mod units;

use std::ffi::OsString;
use std::process::ExitCode;

/// The package's version, and the commit where it is known.
const VERSION: &str = env!("ISOTHERM_VERSION");

/// Runs a command or opens the window. The first of `arguments` is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    #[cfg(feature = "gui")]
    let open_window = app::open_window;
    #[cfg(not(feature = "gui"))]
    let open_window = |_| Err(error::Error::usage("this build has no window; see `isotherm --help` for the commands"));
    cli::run(arguments, open_window)
}
