//! `isotherm export`.

use std::collections::HashSet;
use std::path::PathBuf;

use super::Outcome;
use super::arguments::{ExportArguments, Format, Looks};
use super::output::print;
use super::selection::Selection;
use crate::atomic;
use crate::engine::{Analysis, Appearance, ChiSquaredSurface};
use crate::error::{Error, Result, bail, listed, unknown_name};
use crate::export::{FigureFormat, TableFormat, file_stem};
use crate::fit::Cancel;
use crate::project::Finished;

struct Output {
    path: PathBuf,
    bytes: Vec<u8>,
}

pub(super) fn run(arguments: &ExportArguments) -> Result<Outcome> {
    let mut selection = Selection::new(&arguments.choices)?;
    let (finished, outcome) = selection.fit();
    check_names(&finished, &selection, arguments)?;
    let (mut stems, mut outputs) = (HashSet::new(), Vec::new());
    for one in &finished {
        let plain = file_stem(&one.fitted.name);
        let numbered = (2..).map(|number| format!("{plain}-{number}"));
        let stem = std::iter::once(plain.clone())
            .chain(numbered)
            .find(|stem| stems.insert(stem.to_lowercase()))
            .unwrap_or_default();
        let analysis = &mut selection.project.analyses[&one.id];
        arguments.figure.iter().for_each(|id| arguments.looks.apply(analysis.figures.entry(id.clone()).or_default()));
        outputs.extend(files(one, analysis, &stem, arguments).map_err(|error| error.at(&one.fitted.name))?);
    }
    if let Some(first) = finished.first().filter(|_| arguments.format.contains(&Format::Html)) {
        let project = &selection.project;
        let title = if project.title.is_empty() { &first.fitted.name } else { &project.title };
        let page = project.html_report(title, &selection.chosen, &finished, &selection.context)?;
        outputs.push(Output {
            path: arguments.out.join(format!("{}-report.html", file_stem(title))),
            bytes: page.into_bytes(),
        });
    }
    write(&outputs, arguments)?;
    Ok(outcome)
}

/// Each figure or table that is asked for by name must belong to some analysis.
fn check_names(finished: &[Finished], selection: &Selection, arguments: &ExportArguments) -> Result<()> {
    let has_surface = finished
        .iter()
        .any(|one| ChiSquaredSurface::new(&one.fitted, &selection.project.analyses[&one.id].surface).is_some());
    let figures = finished.iter().flat_map(|one| &one.report.figures).map(|figure| figure.id);
    let figures: indexmap::IndexSet<&str> =
        has_surface.then_some(ChiSquaredSurface::ID).into_iter().chain(figures).collect();
    let tables = finished.iter().flat_map(|one| &one.report.tables).map(|table| table.id).collect();
    for (kind, asked, known) in [("figure", &arguments.figure, figures), ("table", &arguments.table, tables)] {
        if let Some(name) = asked.iter().find(|name| !finished.is_empty() && !known.contains(name.as_str())) {
            return Err(Error::usage(unknown_name(kind, name, known)));
        }
    }
    Ok(())
}

impl Looks {
    fn apply(&self, Appearance { title, x, y }: &mut Appearance) {
        let fields = [title, &mut x.label, &mut x.unit, &mut x.range, &mut y.label, &mut y.unit, &mut y.range];
        let flags =
            [&self.title, &self.x_label, &self.x_unit, &self.x_range, &self.y_label, &self.y_unit, &self.y_range];
        fields.into_iter().zip(flags).for_each(|(field, flag)| flag.iter().for_each(|text| field.clone_from(text)));
    }
}

fn files(
    Finished { fitted, report, .. }: &Finished,
    analysis: &Analysis,
    stem: &str,
    arguments: &ExportArguments,
) -> Result<Vec<Output>> {
    let (mut figure_formats, mut table_formats) = (Vec::new(), Vec::new());
    for format in arguments.format.iter().collect::<indexmap::IndexSet<_>>() {
        match format {
            Format::Svg => figure_formats.push(FigureFormat::Svg),
            Format::Pdf => figure_formats.push(FigureFormat::Pdf),
            Format::Png => figure_formats.push(FigureFormat::Png { dots_per_inch: arguments.dpi }),
            Format::Csv => table_formats.push(TableFormat::Csv),
            Format::Xlsx => table_formats.push(TableFormat::Xlsx),
            Format::Md => table_formats.push(TableFormat::Markdown),
            Format::Tex => table_formats.push(TableFormat::Latex),
            Format::Html => {}
        }
    }
    let wants_all = arguments.figure.is_empty() && arguments.table.is_empty();
    let is_among = |names: &[String], id: &str| wants_all || names.iter().any(|name| name == id);
    let is_drawn = |id: &str| is_among(&arguments.figure, id) && (arguments.numbers || !figure_formats.is_empty());
    let mut outputs = Vec::new();
    let mut add = |name: &str, extension: &str, bytes| {
        outputs.push(Output { path: arguments.out.join(format!("{stem}-{name}.{extension}")), bytes })
    };
    for figure in fitted.figures_for_print(analysis, report, is_drawn, &Cancel::default())? {
        for format in &figure_formats {
            add(figure.id, format.extension(), format.write(&figure, &fitted.name, arguments.size)?);
        }
        if arguments.numbers {
            add(figure.id, "numbers.csv", TableFormat::Csv.write(&figure.numbers(), &[])?);
        }
    }
    for table in report.tables.iter().filter(|table| is_among(&arguments.table, table.id)) {
        for format in &table_formats {
            add(table.id, format.extension(), format.write(table, &report.estimates)?);
        }
    }
    Ok(outputs)
}

fn write(outputs: &[Output], arguments: &ExportArguments) -> Result<()> {
    let would_be_lost =
        |output: &&Output| output.path.exists() && std::fs::read(&output.path).map_or(true, |old| old != output.bytes);
    let conflicts: Vec<_> =
        outputs.iter().filter(|_| !arguments.force).filter(would_be_lost).map(|output| output.path.display()).collect();
    if !conflicts.is_empty() {
        bail!("nothing was written, because it would replace {}; --force allows that", listed(conflicts));
    }
    if !outputs.is_empty() {
        std::fs::create_dir_all(&arguments.out)
            .map_err(|error| Error::input(format!("cannot make the folder: {error}")).at(arguments.out.display()))?;
    } else if !(arguments.figure.is_empty() && arguments.table.is_empty()) {
        bail!("nothing was written, because no --format suits what was chosen");
    }
    for Output { path, bytes } in outputs {
        atomic::write(path, bytes)?;
        print(&format!("{}\n", path.display()))?;
    }
    Ok(())
}
