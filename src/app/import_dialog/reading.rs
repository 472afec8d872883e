//! What the dialog's choices make of a file. It is worked out away from the window's thread.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::data::{DataFile, Dataset, Import, ImportOptions, Recognition, Remark, Sheet, UnderstoodColumn, Weight};
use crate::engine::options::common::{FLUID, T_TOLERANCE};
use crate::engine::{Fitness, Method, isotherm_preview};
use crate::error::{Error, Result};
use crate::methods::{METHODS, find_method};
use crate::project::intake::{Gases, Offer, by_gas, suggest};
use crate::project::{Candidate, Project};
use crate::report::Figure;

#[derive(Clone)]
pub enum Origin {
    File(PathBuf),
    Pasted(Arc<str>),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Pick {
    /// Whatever the data plainly suit.
    #[default]
    Suggested,
    Named(&'static str),
    Nothing,
}

#[derive(Clone, Default, PartialEq)]
pub struct Choices {
    pub options: ImportOptions,
    /// The parts that the user ticked; empty for those that the method needs.
    pub sheets: Vec<String>,
    /// As typed; empty for the file's own or the default.
    pub tolerance: String,
    /// As typed; empty for the file's own.
    pub gas: String,
    /// Settings of the dataset that is being replaced.
    pub kept: IndexMap<String, String>,
    pub method: Pick,
}

#[derive(Default)]
pub struct Reading {
    /// Never empty.
    pub imports: Vec<Import>,
    /// The isotherms of the one that is shown.
    pub plot: Option<Result<Figure>>,
    pub method: Option<&'static Method>,
    /// Why the method was suggested.
    pub reason: Option<&'static str>,

    /// Whether the file names the method or plainly suits it, so that the user need not be asked.
    pub is_sure: bool,
    /// The best suited first.
    pub candidates: Vec<Candidate>,
    /// The cells of the one that is shown, and the most columns that a row of them has.
    pub sheet: Sheet,
    pub width: usize,
    /// Its lines that gave rows of data, in order.
    pub lines: Vec<u32>,
}

impl Reading {
    pub fn of(origin: &Origin, choices: &Choices) -> Self {
        Self::read(origin, choices).unwrap_or_else(Self::failed)
    }

    pub fn failed(error: Error) -> Self {
        Self { imports: vec![Import::failed(error)], ..Self::default() }
    }

    fn read(origin: &Origin, choices: &Choices) -> Result<Self> {
        let file = match origin {
            Origin::File(path) => DataFile::open(path)?,
            Origin::Pasted(text) => DataFile::in_memory("pasted cells", text.as_bytes()),
        };
        let mut offer = Offer::new(file, choices.options.clone(), &choices.sheets);
        let typed = [(T_TOLERANCE.name, &choices.tolerance), (FLUID.name, &choices.gas)];
        let typed = || {
            typed.iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| ((*name).to_owned(), (*text).clone()))
        };
        let project = Project::default();
        let judge = |method, dataset: &Dataset| {
            project.fitness(method, dataset, |_, draft| {
                draft.settings.extend(typed().filter(|(name, _)| Method::spelling_of(method, name).is_some()))
            })
        };
        // A file that names a method which does not exist can still be imported.
        let suggested = (choices.method == Pick::Suggested)
            .then(|| suggest(std::slice::from_mut(&mut offer), &judge).ok().flatten())
            .flatten();
        let fitness: Vec<(&Method, Fitness)> =
            METHODS.iter().map(|method| (method, offer.best(method, &judge))).collect();
        let first = offer.all().iter().find_map(|import| import.dataset.as_ref().ok());
        let mut candidates: Vec<Candidate> =
            fitness.into_iter().map(|(method, own)| Candidate::for_dataset(method, own, first)).collect();
        Candidate::sort(&mut candidates);
        let best = candidates.first().filter(|best| best.fitness.is_possible() && !best.method.works_alone);
        let method = match choices.method {
            Pick::Named(name) => Some(find_method(name)?),
            Pick::Suggested => suggested.map(|own| own.method).or(best.map(|own| own.method)),
            Pick::Nothing => None,
        };
        let has_columns =
            |name: &str| candidates.iter().any(|own| own.method.name == name && own.fitness != Fitness::LacksColumns);
        let method = method.filter(|method| has_columns(method.name));
        // If no part suits the method, the usual one is shown, for the user to tick others.
        let mut imports = offer.take(method, Gases::All, &judge).or_else(|_| offer.take(None, Gases::All, &judge))?;
        for dataset in imports.iter_mut().filter_map(|import| import.dataset.as_mut().ok()) {
            for (name, text) in &choices.kept {
                dataset.settings.entry(name.clone()).or_insert_with(|| text.clone());
            }
            for (name, text) in typed() {
                dataset.settings.retain(|own, _| !own.eq_ignore_ascii_case(&name));
                dataset.settings.insert(name, text);
            }
        }
        let reason = suggested.and_then(|own| own.reason);
        let is_sure = suggested.is_some() && method.is_some();
        let mut reading = Self { imports, method, reason, is_sure, candidates, ..Self::default() };
        // Whatever keeps the cells from being shown is the import's error too.
        reading.sheet = offer.file().sheet(&choices.options, reading.shown().preview.chosen_part).unwrap_or_default();
        reading.width = (0..reading.sheet.rows()).map(|row| reading.sheet.row(row).len()).max().unwrap_or(0);
        reading.lines = reading.shown().dataset.as_ref().map(|dataset| dataset.lines.clone()).unwrap_or_default();
        reading.lines.sort_unstable();
        let preview =
            |dataset| isotherm_preview(dataset).map(|figure| figure.thinned(figure.extent()).unwrap_or(figure));
        reading.plot = reading.shown().dataset.as_ref().ok().map(preview);
        Ok(reading)
    }

    /// The first that needs correcting, or else the first.
    pub fn shown(&self) -> &Import {
        self.imports.iter().find(|import| import.dataset.is_err()).unwrap_or(&self.imports[0])
    }

    pub fn remarks(&self) -> impl Iterator<Item = &Remark> {
        self.imports.iter().flat_map(|import| &import.remarks)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        let of_plot = self.plot.iter().filter_map(|plot| plot.as_ref().err());
        self.imports.iter().filter_map(|import| import.dataset.as_ref().err()).chain(of_plot)
    }

    /// The columns that the user has given a meaning and a unit that do not agree.
    pub fn mismatches<'a>(&'a self, options: &'a ImportOptions) -> impl Iterator<Item = &'a UnderstoodColumn> {
        let corrected = options.columns.iter().filter_map(|fix| fix.column.parse::<usize>().ok()?.checked_sub(1));
        let corrected = corrected.filter_map(|index| self.shown().preview.understood.get(index));
        corrected.filter(|column| matches!(column.recognition, Recognition::WrongDimension(_)))
    }

    /// Whether there is nothing that the user should see first.
    pub fn is_clean(&self) -> bool {
        self.errors().next().is_none() && self.remarks().all(|remark| remark.weight == Weight::Detail)
    }

    /// The datasets that belong together.
    pub fn into_groups(self) -> Vec<Vec<Dataset>> {
        let datasets = |group: Vec<Import>| group.into_iter().filter_map(|import| import.dataset.ok()).collect();
        by_gas(vec![self.imports]).into_iter().map(datasets).collect()
    }
}
