//! From data files on a command line to new analyses of them.

use std::path::Path;

use super::arguments::Choices;
use super::output::warn;
use super::selection::{Selection, add_apparatus, filters, open_project};
use super::steps::{AddedInput, apply_settings, check_name};
use crate::data::{Dataset, Import, ImportOptions, import_file};
use crate::engine::options::common::METHOD;
use crate::engine::{Analysis, Context, Method, Source};
use crate::error::{Error, Result, listed};
use crate::methods::{METHODS, find_method};
use crate::project::Project;
use crate::report::Warning;

impl Selection {
    pub(super) fn from_files(choices: &Choices) -> Result<Self> {
        let base = |path: &Path| open_project(path).unwrap_or_else(|| Err(Error::usage("--with takes a project")));
        let mut project = choices.with.as_deref().map_or_else(|| Ok(Project::default()), base)?;
        add_apparatus(&mut project, choices)?;

        let mut imports: Vec<Import> = choices.inputs.iter().map(|path| import_file(path, &choices.reading)).collect();
        let method = method_for(choices, &imports);
        if let Ok(method) = method
            && method.joins_sheets
            && choices.reading.sheet.is_none()
        {
            let files = choices.inputs.iter().zip(imports);
            imports = files.flat_map(|(path, first)| all_sheets(path, first, &choices.reading, method)).collect();
        }
        let (mut files, mut reading_warnings) = (Vec::new(), Vec::new());
        // A file that the project holds already is not added again.
        let held = project.datasets.clone();
        for import in imports {
            import.warnings.iter().for_each(warn);
            reading_warnings.extend(import.warnings.into_iter().map(Warning::new));
            let dataset = import.dataset?;
            let held = held.iter().find(|(_, held)| ***held == dataset).map(|(id, _)| *id);
            files.push(Source::Dataset(held.unwrap_or_else(|| project.add_dataset(dataset))));
        }
        let method = method?;
        let later = choices.then.iter().map(|name| find_method(name));
        let held = project.analyses.values().filter_map(|analysis| find_method(&analysis.method).ok().map(Ok));
        let methods = std::iter::once(Ok(method)).chain(later).chain(held).collect::<Result<Vec<_>>>()?;
        choices.settings.iter().try_for_each(|setting| check_name(&methods, setting))?;
        let added = AddedInput::all(choices, &project, "1")?;

        let (mut chosen, context) = (Vec::new(), Context::default());
        let groups: Vec<&[Source]> =
            if choices.separately && !files.is_empty() { files.chunks(1).collect() } else { vec![&files] };
        for group in groups {
            let inputs = group.iter().map(|source| (*source).into()).collect();
            let name = choices.name.clone().unwrap_or_default();
            let mut draft = Analysis { name, method: method.name.to_owned(), inputs, ..Analysis::default() };
            AddedInput::add_to(&added, &mut draft, 1);
            if draft.inputs.is_empty() && !method.works_alone {
                return Err(Error::usage(format!("{} needs an input", method.name)));
            }
            apply_settings(&mut draft, 1, &choices.settings)?;
            draft.filters = filters(&project, &draft, &choices.filters, &context)?;
            chosen.extend(project.add_analyses(&draft, &context)?);
        }
        let mut selection = Self { project, chosen, reading_warnings, context };
        selection.keep_named(choices.analysis.as_deref())?;
        Ok(selection)
    }
}

/// The method that is asked for, or else the one that the files suggest.
fn method_for(choices: &Choices, imports: &[Import]) -> Result<&'static Method> {
    let set = choices.settings.iter().find(|setting| setting.name == METHOD).map(|setting| &setting.value);
    if let Some(name) = choices.method.as_ref().or(set) {
        return find_method(name);
    }
    let datasets: Vec<&Dataset> =
        imports.iter().map(|import| import.dataset.as_ref().map_err(Clone::clone)).collect::<Result<_>>()?;
    METHODS.suggested(&datasets)?.ok_or_else(|| {
        let suited: Vec<_> =
            METHODS.iter().filter(|method| method.suits(datasets[0])).map(|method| method.name).collect();
        let advice = if suited.is_empty() {
            "`isotherm methods` lists them".to_owned()
        } else {
            format!("these columns allow {}", listed(suited))
        };
        Error::usage(format!("choose a method with --method; {advice}")).at(&datasets[0].name)
    })
}

/// The sheets of a file that `method` can read, or else its `first` reading.
fn all_sheets(path: &Path, first: Import, options: &ImportOptions, method: &Method) -> Vec<Import> {
    let sheet = |number: usize| {
        let mut import = import_file(path, &ImportOptions { sheet: Some(number.to_string()), ..options.clone() });
        let dataset = import.dataset.as_mut().ok().filter(|dataset| method.suits(dataset))?;
        dataset.name = format!("{} #{number}", dataset.name);
        Some(import)
    };
    let count = first.preview.parts.len();
    let sheets: Vec<Import> = (1..=count).filter(|_| (2..=20).contains(&count)).filter_map(sheet).collect();
    if sheets.is_empty() { vec![first] } else { sheets }
}
