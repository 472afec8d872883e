//! From data files on a command line to new analyses of them.

use std::path::{Path, PathBuf};

use super::arguments::Choices;
use super::menu::Menu;
use super::output::{tell, tell_remarks};
use super::selection::{Selection, add_apparatus, filters, open_project};
use super::steps::{AddedInput, apply_settings, check_name};
use crate::data::{DataFile, Dataset, Import, ImportOptions, Remark, Weight, constant_column};
use crate::engine::options::common::METHOD;
use crate::engine::{Analysis, AnalysisId, Context, Method, Source};
use crate::error::{Error, Result, listed_in_full, quoted};
use crate::methods::find_method;
use crate::project::Project;
use crate::project::intake::{Gases, Offer, Suggestion, by_gas, suggest};
use crate::report::Warning;

impl Selection {
    pub(super) fn from_files(choices: &Choices) -> Result<Self> {
        let base = |path: &Path| open_project(path).unwrap_or_else(|| Err(Error::usage("--with takes a project")));
        let mut project = choices.with.as_deref().map_or_else(|| Ok(Project::default()), base)?;
        add_apparatus(&mut project, choices)?;

        let offer = |(place, path): (usize, &PathBuf)| {
            Ok(Offer::new(DataFile::open(path)?, options_for(choices, place)?, &choices.reading.sheets))
        };
        let mut offers: Vec<Offer> = choices.inputs.iter().enumerate().map(offer).collect::<Result<_>>()?;
        let judge = |method: &'static Method, dataset: &Dataset| {
            // A mistake in the choices is reported once there is an analysis to make.
            project.fitness(method, dataset, |trial, draft| {
                drop(apply_choices(trial, draft, choices, &Context::default()))
            })
        };
        let menu = Menu { choices, project: &project, judge: &judge };
        let set = choices.settings.iter().find(|setting| setting.name == METHOD).map(|setting| &setting.value);
        let Suggestion { method, reason } = match choices.method.as_ref().or(set) {
            Some(name) => Suggestion { method: find_method(name)?, reason: None },
            None => suggest(&mut offers, &judge)?.ok_or_else(|| menu.ask(&mut offers))?,
        };
        let gases = if reason.is_some() { Gases::All } else { Gases::First };
        let files =
            offers.iter_mut().map(|offer| offer.take(Some(method), gases, &judge)).collect::<Result<Vec<_>>>()?;
        if let Some(reason) = reason {
            let names = listed_in_full(offers.iter().map(Offer::name));
            tell(format_args!(
                "note: {names}: {reason}, so the method {} was chosen; --method chooses another",
                method.name
            ));
        }
        let mut reading_warnings = Vec::new();
        for import in files.iter().flatten() {
            reading_warnings.extend(reported(&import.remarks));
            import.dataset.as_ref().map_err(Clone::clone)?;
        }
        if let ([offer], [taken], Some(_)) = (&mut offers[..], &files[..], reason) {
            menu.mention_the_rest(offer, taken);
        }

        let later = choices.then.iter().map(|name| find_method(name));
        let held = project.analyses.values().filter_map(|analysis| find_method(&analysis.method).ok().map(Ok));
        let methods = std::iter::once(Ok(method)).chain(later).chain(held).collect::<Result<Vec<_>>>()?;
        choices.settings.iter().try_for_each(|setting| check_name(&methods, setting))?;
        let groups = match files.len() {
            0 => vec![Vec::new()],
            _ if choices.separately => files.into_iter().flatten().map(|import| vec![import]).collect(),
            _ => by_gas(files),
        };
        let (context, splitting) =
            (Context::default(), if reason.is_some() { Splitting::ByComposition } else { Splitting::AsTheMethodDoes });
        let chosen = add_analyses(&mut project, choices, method, groups, splitting, &context)?;
        let mut selection = Self { project, chosen, reading_warnings, context };
        selection.keep_named(choices.analysis.as_deref())?;
        Ok(selection)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Splitting {
    AsTheMethodDoes,
    /// A mixture's compositions are kept apart too.
    ByComposition,
}

/// Adds the datasets, and what each group of them comes to under `method`.
pub(super) fn add_analyses(
    project: &mut Project,
    choices: &Choices,
    method: &Method,
    groups: Vec<Vec<Import>>,
    splitting: Splitting,
    context: &Context,
) -> Result<Vec<AnalysisId>> {
    let (added, held, mut chosen) = (AddedInput::all(choices, project, "1")?, project.datasets.clone(), Vec::new());
    for group in groups {
        let name = choices.name.clone().unwrap_or_default();
        let mut draft = Analysis { name, method: method.name.to_owned(), ..Analysis::default() };
        for dataset in group.into_iter().map(|import| import.dataset) {
            let dataset = dataset?;
            // A file that the project holds already is not added again.
            let held = held.iter().find(|(_, held)| ***held == dataset).map(|(id, _)| *id);
            draft.inputs.push(Source::Dataset(held.unwrap_or_else(|| project.add_dataset(dataset))).into());
        }
        AddedInput::add_to(&added, &mut draft, 1);
        if draft.inputs.is_empty() && !method.works_alone {
            return Err(Error::usage(format!("{} needs an input", method.name)));
        }
        apply_choices(project, &mut draft, choices, context)?;
        let analyses = match splitting {
            Splitting::AsTheMethodDoes => project.graph().new_analyses(&draft, context)?,
            Splitting::ByComposition => project.graph().new_analyses_by_composition(&draft, context)?,
        };
        chosen.extend(analyses.into_iter().map(|analysis| project.add_analysis(analysis)));
    }
    Ok(chosen)
}

fn apply_choices(project: &Project, draft: &mut Analysis, choices: &Choices, context: &Context) -> Result<()> {
    apply_settings(draft, 1, &choices.settings)?;
    draft.filters = filters(project, draft, &choices.filters, context)?;
    Ok(())
}

/// Prints a reader's remarks, and returns them for the reports.
pub(super) fn reported(remarks: &[Remark]) -> Vec<Warning> {
    tell_remarks(remarks, Weight::Note);
    let warning = |Remark { weight, text }: &Remark| match weight {
        Weight::Warning => Some(Warning::new(text)),
        Weight::Note => Some(Warning::note(text)),
        Weight::Detail => None,
    };
    remarks.iter().filter_map(warning).collect()
}

/// How the input in `place` is read. A constant that is given more than once for a column goes to the file before it.
fn options_for(choices: &Choices, place: usize) -> Result<ImportOptions> {
    let (all, mut constants) = (&choices.reading.options.constants, Vec::new());
    for (text, &before) in all.iter().zip(&choices.inputs_before_constants) {
        let is_twin =
            |other: &&String| constant_column(other).is_some_and(|column| Some(column) == constant_column(text));
        let twins = || all.iter().zip(&choices.inputs_before_constants).filter(|(other, _)| is_twin(other));
        let is_repeated = twins().count() > 1;
        if is_repeated && (before == 0 || twins().filter(|(_, other)| **other == before).count() > 1) {
            return Err(Error::usage(format!(
                "{} are for one column, so each must follow its own file, \
                     as in: a.csv --constant 'T=300 K' b.csv --constant 'T=320 K'",
                listed_in_full(twins().map(|(text, _)| format!("--constant {}", quoted(text))))
            )));
        }
        constants.extend((!is_repeated || before == place + 1).then(|| text.clone()));
    }
    Ok(ImportOptions { constants, ..choices.reading.options.clone() })
}
