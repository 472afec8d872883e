//! From the inputs and choices on a command line to a project and the analyses to run.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use rayon::prelude::*;

use super::Outcome;
use super::arguments::{Assignment, Choices};
use super::files::reported;
use super::messages::Messages;
use super::output::study;
use super::steps::{AddedInput, Step, apply_settings, send_settings};
use crate::data::{DataFile, Dataset, ImportOptions, read_settings};
use crate::engine::{Analysis, AnalysisId, Context, Filter, Source};
use crate::error::{Error, Result, unknown_name};
use crate::methods::find_method;
use crate::project::intake::{Gases, Offer};
use crate::project::{Finished, Project, examples, is_project_path};
use crate::report::{Severity, Warning};

pub struct Selection {
    pub project: Project,
    /// Never empty.
    pub chosen: Vec<AnalysisId>,
    /// The readers' warnings, which have been printed, to go into each report as well.
    pub(super) reading_warnings: Vec<Warning>,
    pub(super) context: Context,
}

impl Selection {
    pub fn new(choices: &Choices) -> Result<Self> {
        for name in choices.method.iter().chain(&choices.then) {
            find_method(name).map_err(Error::usage)?;
        }
        let mut selection = match choices.inputs.iter().find_map(|path| open_project(path)) {
            Some(_) if choices.with.is_some() || choices.separately || choices.name.is_some() => {
                return Err(Error::usage("--with, --separately and --name apply to data files, not to a project"));
            }
            Some(_) if choices.inputs.len() > 1 => {
                return Err(Error::usage("give one project, or data files, but not both"));
            }
            Some(_) if !choices.reading.options.is_default() || !choices.reading.sheets.is_empty() => {
                return Err(Error::usage("a project holds its own data, so the flags for reading files do not apply"));
            }
            Some(project) => Self::from_project(project?, choices)?,
            None if choices.with.is_none() && !choices.earlier.is_empty() => {
                return Err(Error::usage("--input names an analysis of a project; give that with --with"));
            }
            None if choices.pin => return Err(Error::usage("--pin needs a project; save the first fit with --save")),
            None => Self::from_files(choices)?,
        };
        selection.mask_lines(&choices.mask)?;
        selection.build_chain(choices)?;
        selection.treat_parameters(choices)?;
        selection.take_values(&choices.take)?;
        selection.ask_for_studies(choices)?;
        if choices.mask_suspects {
            selection.mask_suspects();
        }
        Ok(selection)
    }

    /// Adds the later steps, and then what is aimed at any step.
    fn build_chain(&mut self, choices: &Choices) -> Result<()> {
        let starts_in_project = choices.with.is_none() && !choices.then.is_empty();
        let added = AddedInput::all(choices, &self.project, if starts_in_project { "2" } else { "1" })?;
        let mut steps = self.pass_on(choices, &added)?;
        let earlier: BTreeSet<_> = self.chosen.iter().flat_map(|id| self.project.graph().lineage(*id)).collect();
        steps.extend(earlier.into_iter().filter(|id| !self.chosen.contains(id)).map(|id| Step { id, number: None }));
        added.iter().try_for_each(|input| input.send(&mut self.project, &steps))?;
        send_settings(&mut self.project, &steps, &choices.settings)
    }

    /// Adds the analyses of each `--then`, which take the results of the step before. It returns all the steps.
    fn pass_on(&mut self, choices: &Choices, added: &[AddedInput<'_>]) -> Result<Vec<Step>> {
        let mut last_step = self.chosen.clone();
        let mut steps: Vec<Step> = last_step.iter().map(|id| Step { id: *id, number: Some(1) }).collect();
        let mut waiting = Vec::new();
        for path in &choices.beside {
            let mut offer = Offer::new(DataFile::open(path)?, ImportOptions::default(), &[]);
            let judge = |method, dataset: &Dataset| self.project.fitness(method, dataset, |_, _| ());
            let mut readers = choices.then.iter().filter_map(|name| find_method(name).ok());
            let reader = readers.find(|method| !offer.suited(method, &judge).is_empty());
            for import in offer.take(reader, Gases::First, &judge)? {
                self.reading_warnings.extend(reported(&import.remarks));
                waiting.push(self.project.add_dataset(import.dataset?));
            }
        }
        for (number, method) in (2..).zip(&choices.then) {
            let reader = find_method(method)?;
            let joining = waiting.extract_if(.., |id| reader.suits(&self.project.datasets[&*id])).map(Source::Dataset);
            let inputs = last_step.iter().map(|id| Source::Analysis(*id)).chain(joining).map(Into::into).collect();
            let mut draft = Analysis { method: reader.name.to_owned(), inputs, ..Analysis::default() };
            AddedInput::add_to(added, &mut draft, number);
            apply_settings(&mut draft, number, &choices.settings)?;
            last_step = self
                .project
                .add_analyses(&draft, &self.context)
                .map_err(|error| error.at(format!("--then {method}")))?;
            self.chosen.extend(&last_step);
            steps.extend(last_step.iter().map(|id| Step { id: *id, number: Some(number) }));
        }
        waiting.first().map_or(Ok(steps), |id| {
            Err(Error::input("no --then step can read its columns").at(&self.project.datasets[id].name))
        })
    }

    fn from_project(mut project: Project, choices: &Choices) -> Result<Self> {
        add_apparatus(&mut project, choices)?;
        let mut selection = Self {
            chosen: project.analyses.keys().copied().collect(),
            project,
            reading_warnings: Vec::new(),
            context: Context::default(),
        };
        if selection.chosen.is_empty() {
            return Err(Error::input("the project has no analyses").at(choices.inputs[0].display()));
        }
        selection.keep_named(choices.analysis.as_deref())?;
        let Self { project, chosen, context, .. } = &mut selection;
        // A pinned fit is a reference, which flags must not change unless it is asked for by name.
        let is_pinned = |id: &AnalysisId| project.analyses.values().any(|other| other.pinned == Some(*id));
        let changes = choices.settings.len()
            + choices.fix.len()
            + choices.free.len()
            + choices.mask.len()
            + choices.take.len()
            + choices.earlier.len();
        if (changes > 0 || choices.pin || choices.mask_suspects) && !chosen.iter().all(is_pinned) {
            chosen.retain(|id| !is_pinned(id));
        }
        chosen.iter().filter(|_| choices.pin).for_each(|id| project.pin(*id));
        // --method picks the analyses that use it. If there are none, it changes their method.
        if let Some(method) = choices.method.as_deref().map(find_method).transpose()? {
            if chosen.iter().any(|id| project.analyses[id].method == method.name) {
                chosen.retain(|id| project.analyses[id].method == method.name);
            }
            for id in chosen.iter() {
                method.adopt(&mut project.analyses[id]);
            }
        }
        // --where picks rows of data. It reaches an analysis of other analyses only if that was asked for by name.
        if !choices.filters.is_empty() && choices.analysis.is_none() && choices.method.is_none() {
            chosen.retain(|id| project.analyses[id].inputs.iter().all(|input| input.source.dataset().is_some()));
        }
        let mut kept = Vec::new();
        for id in chosen.iter() {
            let analysis = &project.analyses[id];
            if let Some(narrowed) =
                project.graph().narrowed(analysis, filters(project, analysis, &choices.filters, context)?, context)
            {
                project.analyses[id] = narrowed;
                kept.push(*id);
            }
        }
        if kept.is_empty() {
            return Err(Error::input("no analysis has rows that pass --where").at(choices.inputs[0].display()));
        }
        *chosen = kept;
        chosen.iter().try_for_each(|id| apply_settings(&mut project.analyses[id], 1, &choices.settings))?;
        Ok(selection)
    }

    pub(super) fn keep_named(&mut self, name: Option<&str>) -> Result<()> {
        let Some(name) = name else { return Ok(()) };
        let analyses = &self.project.analyses;
        self.chosen.retain(|id| analyses[id].name == name);
        if self.chosen.is_empty() {
            return Err(Error::usage(unknown_name("analysis", name, analyses.values().map(|analysis| &analysis.name))));
        }
        Ok(())
    }

    /// Fits the chosen analyses, and reports their warnings and errors.
    pub(super) fn fit(&self) -> (Vec<Finished>, Outcome) {
        // Analyses with as many steps behind them cannot draw on one another, and find those steps in the cache.
        let mut waves: BTreeMap<usize, Vec<AnalysisId>> = BTreeMap::new();
        for id in &self.chosen {
            waves.entry(self.project.graph().lineage(*id).len()).or_default().push(*id);
        }
        let finish =
            |id: AnalysisId| (id, self.project.finish(id, &self.context, |fitted| study(fitted, &self.context)));
        let mut results: HashMap<AnalysisId, Result<Finished>> = HashMap::new();
        for wave in waves.into_values() {
            results.par_extend(wave.into_par_iter().map(finish));
        }
        let (mut finished, mut outcome) = (Vec::new(), Outcome::Success);
        let mut messages = Messages::default();
        for (id, result) in self.chosen.iter().filter_map(|id| Some((id, results.remove(id)?))) {
            let name = &self.project.analyses[id].name;
            if !result.as_ref().is_ok_and(|one| one.fitted.converged()) {
                outcome = Outcome::Failure;
            }
            match result {
                Ok(mut one) => {
                    one.report.messages(Severity::Warning).for_each(|text| messages.add("warning", name, text));
                    one.report.messages(Severity::Note).for_each(|text| messages.add("note", name, text));
                    one.report.warnings.extend_from_slice(&self.reading_warnings);
                    finished.push(one);
                }
                Err(error) => {
                    let error = self.project.graph().with_files(error, &self.project.analyses[id]);
                    messages.add("error", name, &error.to_string());
                }
            }
        }
        messages.print();
        (finished, outcome)
    }
}

/// The project that `path` names, if it is a project or an example.
pub(super) fn open_project(path: &Path) -> Option<Result<Project>> {
    examples::named_by(path)
        .map(|example| example?.open())
        .or_else(|| is_project_path(path).then(|| Project::open(path)))
}

pub(super) fn add_apparatus(project: &mut Project, choices: &Choices) -> Result<()> {
    project.apparatus.extend(choices.apparatus.as_deref().map(read_settings).transpose()?.unwrap_or_default());
    Ok(())
}

pub(super) fn filters(
    project: &Project,
    analysis: &Analysis,
    conditions: &[Assignment],
    context: &Context,
) -> Result<Vec<Filter>> {
    let sources = if conditions.is_empty() { Vec::new() } else { project.graph().inputs(analysis, context)? };
    let Some(dataset) = sources.iter().map(|input| &input.dataset).find(|dataset| dataset.rows() > 0) else {
        return Ok(Vec::new());
    };
    let filter = |Assignment { name, value }: &Assignment| {
        Filter::parse(name, value, dataset).map_err(|error| error.at(format!("--where {name}")))
    };
    conditions.iter().map(filter).collect()
}
