//! `isotherm export`.

use std::collections::HashSet;
use std::path::PathBuf;

use super::Outcome;
use super::arguments::{ExportArguments, Format};
use super::output::print;
use super::selection::{Finished, Selection};
use crate::analysis::{Analysis, Landscape};
use crate::atomic;
use crate::error::{Error, Result, bail, listed};
use crate::export::{figure_svg, file_stem, table_csv};
use crate::fit::Cancel;

struct Output {
    path: PathBuf,
    text: String,
}

pub(super) fn run(arguments: &ExportArguments) -> Result<Outcome> {
    let selection = Selection::new(&arguments.choices)?;
    let (finished, outcome) = selection.fit();
    let mut stems = HashSet::new();
    let mut outputs = Vec::new();
    for one in &finished {
        let plain = file_stem(&one.fitted.name);
        let numbered = (2..).map(|number| format!("{plain}-{number}"));
        let stem = std::iter::once(plain.clone())
            .chain(numbered)
            .find(|stem| stems.insert(stem.to_lowercase()))
            .unwrap_or_default();
        let files = files(one, &selection.project.analyses[&one.id], &arguments.format);
        outputs.extend(
            files.into_iter().map(|(name, text)| Output { path: arguments.out.join(format!("{stem}-{name}")), text }),
        );
    }

    let would_be_lost = |output: &&Output| {
        output.path.exists() && std::fs::read(&output.path).map_or(true, |old| old != output.text.as_bytes())
    };
    let conflicts: Vec<_> =
        outputs.iter().filter(|_| !arguments.force).filter(would_be_lost).map(|output| output.path.display()).collect();
    if !conflicts.is_empty() {
        bail!("nothing was written, because it would replace {}; --force allows that", listed(conflicts));
    }
    if !outputs.is_empty() {
        std::fs::create_dir_all(&arguments.out)
            .map_err(|error| Error::input(format!("cannot make the folder: {error}")).at(arguments.out.display()))?;
    }
    for Output { path, text } in &outputs {
        atomic::write(path, text.as_bytes())?;
        print(&format!("{}\n", path.display()))?;
    }
    Ok(outcome)
}

/// The ends of the names, and the contents, of one analysis's files.
fn files(Finished { fitted, report, .. }: &Finished, analysis: &Analysis, formats: &[Format]) -> Vec<(String, String)> {
    let mut files = Vec::new();
    if formats.contains(&Format::Svg) {
        let surface = Landscape::new(fitted, &analysis.surface)
            .and_then(|frame| frame.figure(fitted, &[], frame.home, frame.sharp_side(fitted), &Cancel::default()));
        files.extend(
            surface
                .iter()
                .chain(&report.figures)
                .map(|figure| (format!("{}.svg", figure.id), figure_svg(figure, &fitted.name))),
        );
    }
    if formats.contains(&Format::Csv) {
        files.extend(report.tables.iter().map(|table| (format!("{}.csv", table.id), table_csv(table))));
    }
    files
}
