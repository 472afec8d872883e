//! The command line. It holds no physics and knows no method by name.

mod arguments;
mod export;
mod files;
mod fit;
mod fluids;
mod menu;
mod messages;
mod methods;
mod output;
mod selection;
mod steps;
mod surface;
mod table;
mod treatment;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::CommandFactory;

use self::arguments::{Arguments, Command};
use self::output::report_error;
use crate::error::{Error, Result, catching_panics, unknown_name};

/// Whether every analysis was fitted. What went wrong has been reported already.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Success,
    Failure,
}

pub fn run(arguments: impl IntoIterator<Item = OsString>, open_window: fn(Vec<PathBuf>) -> Result<()>) -> ExitCode {
    let arguments = match Arguments::read(arguments.into_iter().collect()) {
        Ok(arguments) => arguments,
        Err(error) => {
            error.print().ok();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    match catching_panics(|| carry_out(arguments, open_window)).flatten() {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::Failure) => ExitCode::FAILURE,
        Err(error) => {
            report_error(&error);
            ExitCode::from(match error {
                Error::Input(_) | Error::NotConverged(_) | Error::Cancelled => 1,
                Error::Usage(_) => 2,
                // As Rust has it for a panic.
                Error::Internal(_) => 101,
            })
        }
    }
}

fn carry_out(arguments: Arguments, open_window: fn(Vec<PathBuf>) -> Result<()>) -> Result<Outcome> {
    match arguments.command {
        None => check_files(&arguments.files).and_then(|()| open_window(arguments.files)).map(|()| Outcome::Success),
        Some(Command::Fit(arguments)) => fit::run(&arguments),
        Some(Command::Surface(arguments)) => surface::run(&arguments),
        Some(Command::Export(arguments)) => export::run(&arguments),
        Some(Command::Fluids { fluid }) => fluids::run(fluid.as_deref()),
        Some(Command::Methods { method }) => methods::run(method.as_deref()),
        Some(Command::Table(arguments)) => table::run(&arguments),
    }
}

/// A bare word that is no file was meant as a command.
fn check_files(files: &[PathBuf]) -> Result<()> {
    let is_missing =
        |file: &&PathBuf| !file.exists() && !file.to_string_lossy().starts_with(crate::project::examples::PREFIX);
    match files.iter().find(is_missing) {
        None => Ok(()),
        Some(word) if word.extension().is_none() && word.components().count() == 1 => {
            let program = Arguments::command();
            let commands = program.get_subcommands().map(clap::Command::get_name);
            Err(Error::usage(unknown_name("file or command", &word.to_string_lossy(), commands)))
        }
        Some(file) => Err(Error::input("there is no such file").at(file.display())),
    }
}
