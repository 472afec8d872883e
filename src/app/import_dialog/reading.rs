//! What the dialog's choices make of a file. It is worked out away from the window's thread.

use std::path::PathBuf;
use std::sync::Arc;

use crate::data::{DataFile, Dataset, Import, ImportOptions, Remark, Weight};
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::{Fitness, Method, isotherm_preview};
use crate::error::{Error, Result};
use crate::methods::{METHODS, find_method};
use crate::project::Project;
use crate::project::intake::{Gases, Offer, by_gas, suggest};
use crate::report::Figure;

#[derive(Clone)]
pub enum Origin {
    File(PathBuf),
    Pasted(Arc<str>),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum MethodChoice {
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
    pub method: MethodChoice,
}

pub struct Reading {
    /// Never empty.
    pub imports: Vec<Import>,
    /// The isotherms of the one that is shown.
    pub plot: Option<Result<Figure>>,
    pub method: Option<&'static Method>,
    /// Why the method was suggested.
    pub reason: Option<&'static str>,

    /// Those whose columns the file has, the best suited first.
    pub methods: Vec<(&'static Method, Fitness)>,
}

impl Reading {
    pub fn of(origin: &Origin, choices: &Choices) -> Self {
        Self::read(origin, choices).unwrap_or_else(Self::failed)
    }

    pub fn failed(error: Error) -> Self {
        Self { imports: vec![Import::failed(error)], plot: None, method: None, reason: None, methods: Vec::new() }
    }

    fn read(origin: &Origin, choices: &Choices) -> Result<Self> {
        let file = match origin {
            Origin::File(path) => DataFile::open(path)?,
            Origin::Pasted(text) => DataFile::in_memory("pasted cells", text.as_bytes()),
        };
        let mut offer = Offer::new(file, choices.options.clone(), &choices.sheets);
        let tolerance =
            (!choices.tolerance.is_empty()).then(|| (T_TOLERANCE.name.to_owned(), choices.tolerance.clone()));
        let project = Project::default();
        let judge = |method, dataset: &Dataset| {
            project.fitness(method, dataset, |_, draft| {
                draft.settings.extend(tolerance.clone().filter(|(name, _)| Method::spelling_of(method, name).is_some()))
            })
        };
        // A file that names a method which does not exist can still be imported.
        let suggested = (choices.method == MethodChoice::Suggested)
            .then(|| suggest(std::slice::from_mut(&mut offer), &judge).ok().flatten())
            .flatten();
        let mut ranked: Vec<(&Method, Fitness)> =
            METHODS.iter().map(|method| (method, offer.best(method, &judge))).collect();
        ranked.retain(|(_, fitness)| *fitness != Fitness::LacksColumns);
        ranked.sort_by_key(|(_, fitness)| (!fitness.is_plain(), !fitness.is_possible()));
        let method = match choices.method {
            MethodChoice::Named(name) => Some(find_method(name)?),
            _ => suggested.map(|own| own.method),
        };
        let method = method.filter(|method| ranked.iter().any(|(other, _)| other.name == method.name));
        // If no part suits the method, the usual one is shown, for the user to tick others.
        let mut imports = offer.take(method, Gases::All, &judge).or_else(|_| offer.take(None, Gases::All, &judge))?;
        for dataset in imports.iter_mut().filter_map(|import| import.dataset.as_mut().ok()) {
            dataset.settings.extend(tolerance.clone());
        }
        let reason = suggested.and_then(|own| own.reason);
        let mut reading = Self { imports, plot: None, method, reason, methods: ranked };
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
