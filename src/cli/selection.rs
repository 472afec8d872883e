//! From the inputs and choices on a command line to a project and the analyses to run.

use rayon::prelude::*;

use super::Outcome;
use super::arguments::{Assignment, Choices};
use super::output::{report_error, tell, warn};
use crate::analysis::{Analysis, AnalysisId, Filter, Fitted, METHODS, Treatment, find_method, suggested_method};
use crate::data::import_file;
use crate::error::{Error, Result, listed, quoted, unknown_name};
use crate::project::{Project, examples, is_project_path};
use crate::report::{Report, Severity, Warning};

pub struct Selection {
    pub project: Project,
    /// Never empty.
    pub chosen: Vec<AnalysisId>,
    /// The readers' warnings, which have been printed, to go into each report as well.
    reading_warnings: Vec<Warning>,
}

/// One analysis, fitted.
pub struct Finished {
    pub id: AnalysisId,
    pub fitted: Fitted,
    pub report: Report,
}

impl Selection {
    pub fn new(choices: &Choices) -> Result<Self> {
        if let Some(name) = &choices.method {
            find_method(name).map_err(Error::usage)?;
        }
        let project = |path: &std::path::PathBuf| {
            examples::named_by(path).or_else(|| is_project_path(path).then(|| Project::open(path)))
        };
        let mut selection = match choices.inputs.iter().find_map(project) {
            Some(_) if choices.inputs.len() > 1 => {
                return Err(Error::usage("give one project, or data files, but not both"));
            }
            Some(_) if !choices.reading.is_default() => {
                return Err(Error::usage("a project holds its own data, so the flags for reading files do not apply"));
            }
            Some(project) => Self::from_project(project?, choices)?,
            None => Self::from_files(choices)?,
        };
        selection.mask_lines(&choices.mask)?;
        selection.treat_parameters(choices)?;
        Ok(selection)
    }

    fn from_files(choices: &Choices) -> Result<Self> {
        let mut project = Project::default();
        let mut draft = Analysis::default();
        let mut reading_warnings = Vec::new();
        for path in &choices.inputs {
            let import = import_file(path, &choices.reading);
            import.warnings.iter().for_each(warn);
            reading_warnings.extend(import.warnings.into_iter().map(Warning::new));
            draft.inputs.push(project.add_dataset(import.dataset?).into());
        }
        let datasets: Vec<_> = project.datasets.values().map(AsRef::as_ref).collect();
        let set = choices
            .settings
            .iter()
            .find(|setting| setting.name == crate::analysis::METHOD)
            .map(|setting| &setting.value);
        draft.method = match choices.method.as_ref().or(set) {
            Some(name) => name.clone(),
            None => suggested_method(&datasets)?.map(|method| method.name.to_owned()).ok_or_else(|| {
                let suited: Vec<_> =
                    METHODS.iter().filter(|method| method.suits(datasets[0])).map(|method| method.name).collect();
                let advice = if suited.is_empty() {
                    "`isotherm methods` lists them".to_owned()
                } else {
                    format!("these columns allow {}", listed(suited))
                };
                Error::usage(format!("choose a method with --method; {advice}")).at(&datasets[0].name)
            })?,
        };
        apply_settings(&mut draft, &choices.settings)?;
        draft.filters = filters(&project, &draft, &choices.filters)?;
        let chosen = project.add_analyses(&draft)?;
        let mut selection = Self { project, chosen, reading_warnings };
        selection.keep_named(choices.analysis.as_deref())?;
        Ok(selection)
    }

    fn from_project(project: Project, choices: &Choices) -> Result<Self> {
        let mut selection =
            Self { chosen: project.analyses.keys().copied().collect(), project, reading_warnings: Vec::new() };
        if selection.chosen.is_empty() {
            return Err(Error::input("the project has no analyses").at(choices.inputs[0].display()));
        }
        selection.keep_named(choices.analysis.as_deref())?;
        let Self { project, chosen, .. } = &mut selection;
        // --method picks the analyses that use it. If there are none, it changes their method.
        if let Some(method) = choices.method.as_deref().map(find_method).transpose()? {
            if chosen.iter().any(|id| project.analyses[id].method == method.name) {
                chosen.retain(|id| project.analyses[id].method == method.name);
            }
            chosen.iter().for_each(|id| project.analyses[id].switch_method(method));
        }
        let mut kept = Vec::new();
        for id in chosen.iter() {
            let analysis = &project.analyses[id];
            if let Some(narrowed) = project.catalog().narrowed(analysis, filters(project, analysis, &choices.filters)?)
            {
                project.analyses[id] = narrowed;
                kept.push(*id);
            }
        }
        if kept.is_empty() {
            return Err(Error::input("no analysis has rows that pass --where").at(choices.inputs[0].display()));
        }
        *chosen = kept;
        // A setting goes to the analyses whose method knows it. It is a mistake only if none does.
        for setting in &choices.settings {
            let mut outcomes: Vec<Result<()>> = chosen
                .iter()
                .map(|id| apply_settings(&mut project.analyses[id], std::slice::from_ref(setting)))
                .collect();
            if outcomes.iter().all(Result::is_err) {
                outcomes.swap_remove(0)?;
            }
        }
        Ok(selection)
    }

    fn keep_named(&mut self, name: Option<&str>) -> Result<()> {
        let Some(name) = name else { return Ok(()) };
        let analyses = &self.project.analyses;
        self.chosen.retain(|id| analyses[id].name == name);
        if self.chosen.is_empty() {
            return Err(Error::usage(unknown_name("analysis", name, analyses.values().map(|analysis| &analysis.name))));
        }
        Ok(())
    }

    fn mask_lines(&mut self, masks: &[String]) -> Result<()> {
        let Project { analyses, datasets, .. } = &mut self.project;
        for mask in masks {
            let (file, line) = mask.rsplit_once(':').map_or((None, mask.as_str()), |(file, line)| (Some(file), line));
            let line: u32 =
                line.parse().map_err(|_| Error::usage(format!("--mask takes a line number, not {}", quoted(line))))?;
            let matches = datasets
                .iter()
                .filter(|(_, dataset)| file.is_none_or(|file| std::path::Path::new(file).ends_with(&dataset.name)));
            let rows: Vec<_> = matches
                .filter_map(|(id, dataset)| Some((*id, dataset.lines.iter().position(|own| *own == line)?)))
                .collect();
            let [(dataset, row)] = rows[..] else {
                let cause = if rows.is_empty() {
                    "no row of data is on that line"
                } else {
                    "several files have that line; write FILE:LINE"
                };
                return Err(Error::usage(cause).at(format!("--mask {mask}")));
            };
            for id in &self.chosen {
                analyses[id]
                    .inputs
                    .iter_mut()
                    .filter(|input| input.dataset == dataset)
                    .for_each(|input| input.masked.extend([row]));
            }
        }
        Ok(())
    }

    /// Applies `--fix` and `--free` to each analysis that has the parameter.
    fn treat_parameters(&mut self, choices: &Choices) -> Result<()> {
        let fixes = choices.fix.iter().map(|text| (text, Treatment::Fixed));
        let requests: Vec<(&str, Option<&str>, Treatment)> = (fixes
            .chain(choices.free.iter().map(|text| (text, Treatment::Free))))
        .map(|(text, treatment)| match text.split_once('=') {
            Some((name, value)) => (name.trim(), Some(value.trim()), treatment),
            None => (text.trim(), None, treatment),
        })
        .collect();
        for (index, (name, _, treatment)) in requests.iter().enumerate() {
            if requests[..index].iter().any(|(other, _, earlier)| other == name && earlier != treatment) {
                return Err(Error::usage(format!("{name} cannot be both fixed and free")));
            }
        }
        let mut refusals: Vec<Vec<Error>> = vec![Vec::new(); requests.len()];
        for id in self.chosen.iter().filter(|_| !requests.is_empty()) {
            // A model may need a value, such as x0, before it can list its parameters at all.
            let mut trial = self.project.analyses[id].clone();
            let method = find_method(&trial.method)?;
            for (name, value, treatment) in &requests {
                trial.choose(&[&method.spelling_of(name).unwrap_or_default()], Some(*treatment), value.map(From::from));
            }
            let Ok(prepared) = self.project.catalog().prepare(&trial) else {
                // The fit will meet the same error, and report it with the analysis's name.
                self.project.analyses[id] = trial;
                continue;
            };
            for ((name, value, treatment), refusals) in requests.iter().zip(&mut refusals) {
                match prepared.index_of(name) {
                    Ok(index) => {
                        let names: Vec<&str> = prepared.parameters[index].names().collect();
                        self.project.analyses[id].choose(&names, Some(*treatment), value.map(From::from));
                    }
                    Err(error) => refusals.push(error),
                }
            }
        }
        refusals
            .into_iter()
            .find(|refusals| refusals.len() == self.chosen.len())
            .and_then(|mut all| all.pop())
            .map_or(Ok(()), Err)
    }

    /// Fits the chosen analyses, and reports their warnings and errors.
    pub(super) fn fit(&self) -> (Vec<Finished>, Outcome) {
        let fit = |id: &AnalysisId| -> Result<Finished> {
            let fitted = self.project.catalog().prepare(&self.project.analyses[id])?.fit()?;
            Ok(Finished { id: *id, report: fitted.best_view().report, fitted })
        };
        let results: Vec<Result<Finished>> = self.chosen.par_iter().map(fit).collect();
        let (mut finished, mut outcome) = (Vec::new(), Outcome::Success);
        for (id, result) in self.chosen.iter().zip(results) {
            let name = &self.project.analyses[id].name;
            if !result.as_ref().is_ok_and(|one| one.fitted.converged()) {
                outcome = Outcome::Failure;
            }
            match result {
                Ok(mut one) => {
                    one.report.messages(Severity::Warning).for_each(|text| warn(format_args!("{name}: {text}")));
                    one.report.messages(Severity::Note).for_each(|text| tell(format_args!("note: {name}: {text}")));
                    one.report.warnings.extend_from_slice(&self.reading_warnings);
                    finished.push(one);
                }
                Err(error) => report_error(&self.project.catalog().locate(error, &self.project.analyses[id])),
            }
        }
        (finished, outcome)
    }
}

fn apply_settings(analysis: &mut Analysis, settings: &[Assignment]) -> Result<()> {
    let method = find_method(&analysis.method)?;
    for Assignment { name, value } in settings.iter().filter(|setting| setting.name != crate::analysis::METHOD) {
        let unknown = || Error::usage(unknown_name("setting", name, method.names())).at(method.name);
        let name = method.spelling_of(name).ok_or_else(unknown)?;
        // A value that the project gave to this parameter would otherwise outrank the new one.
        analysis.parameters.get_mut(&name).into_iter().for_each(|choice| choice.value = None);
        analysis.settings.insert(name, value.clone());
    }
    Ok(())
}

fn filters(project: &Project, analysis: &Analysis, conditions: &[Assignment]) -> Result<Vec<Filter>> {
    let sources = project.catalog().sources(analysis)?;
    let Some(dataset) = sources.first() else { return Ok(Vec::new()) };
    let filter = |Assignment { name, value }: &Assignment| {
        Filter::parse(name, value, dataset).map_err(|error| error.at(format!("--where {name}")))
    };
    conditions.iter().map(filter).collect()
}
