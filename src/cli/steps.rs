//! Aiming `--set` and `--input` at one step of a chain, as `STEP:NAME=VALUE` and `STEP:ANALYSIS`.
//!
//! STEP is the step's number, its method, or the name of an analysis in the project.

use super::arguments::{Assignment, Choices};
use crate::engine::options::common::METHOD;
use crate::engine::{Analysis, AnalysisId, Method, Source};
use crate::error::{Error, Result, quoted, unknown_name};
use crate::methods::find_method;
use crate::project::Project;

/// The step that a flag is aimed at.
#[derive(Clone, Copy)]
struct Aim<'a>(&'a str);

impl Aim<'_> {
    /// `number` counts the command's steps from 1. Other analyses of the project have none.
    fn hits(self, number: Option<usize>, analysis: &Analysis) -> bool {
        self.0.parse().is_ok_and(|own| Some(own) == number)
            || self.0 == analysis.name
            || find_method(self.0).is_ok_and(|method| method.name == analysis.method)
    }

    fn missed(self, steps: &[Step], project: &Project) -> Error {
        let analyses = steps.iter().map(|step| &project.analyses[&step.id]);
        let numbers = steps.iter().filter_map(|step| Some(step.number?.to_string()));
        let names = numbers.chain(analyses.flat_map(|analysis| [analysis.method.clone(), analysis.name.clone()]));
        Error::usage(unknown_name("step", self.0, names.collect::<indexmap::IndexSet<_>>()))
    }
}

/// An analysis that the command runs.
#[derive(Clone, Copy)]
pub struct Step {
    pub id: AnalysisId,
    /// `None` for one that the command's own steps only draw on.
    pub number: Option<usize>,
}

impl Assignment {
    /// Where its step ends. The colon in a name such as `P0_Z0[100 K:2]` is the name's own.
    fn colon(&self) -> Option<usize> {
        let index = self.name.rfind('[').filter(|_| self.name.ends_with(']'));
        self.name[..index.unwrap_or(self.name.len())].rfind(':')
    }

    fn aim(&self) -> Option<Aim<'_>> {
        Some(Aim(self.name[..self.colon()?].trim()))
    }

    fn bare_name(&self) -> &str {
        self.colon().map_or(&self.name, |colon| self.name[colon + 1..].trim())
    }

    fn apply_to(&self, analysis: &mut Analysis, method: &Method) {
        if let Some(name) = method.spelling_of(self.bare_name()) {
            // A value that the project gave to this parameter would otherwise outrank the new one.
            if let Some(choice) = analysis.parameters.get_mut(&name) {
                choice.value = None;
            }
            analysis.settings.insert(name, self.value.clone());
        }
    }
}

/// Gives step `number` the settings that its method knows. One that is aimed at it outranks one that is for all.
pub fn apply_settings(analysis: &mut Analysis, number: usize, settings: &[Assignment]) -> Result<()> {
    let method = find_method(&analysis.method)?;
    let for_all = settings.iter().filter(|setting| setting.aim().is_none());
    let aimed = settings.iter().filter(|setting| setting.aim().is_some_and(|aim| aim.hits(Some(number), analysis)));
    for setting in for_all.chain(aimed).collect::<Vec<_>>() {
        setting.apply_to(analysis, method);
    }
    Ok(())
}

/// A name is a mistake only if none of the methods knows it.
pub fn check_name(methods: &[&Method], setting: &Assignment) -> Result<()> {
    let name = setting.bare_name();
    if name == METHOD || methods.iter().any(|method| method.spelling_of(name).is_some()) {
        return Ok(());
    }
    Err(Error::usage(unknown_name("setting", name, methods.iter().flat_map(|method| method.names()))))
}

/// Once all the steps have their names, sends each setting to those that it is aimed at. One with no aim goes to the
/// earlier analyses of the project only if no step of the command can use it.
pub fn send_settings(project: &mut Project, steps: &[Step], settings: &[Assignment]) -> Result<()> {
    let method_of = |step: &Step| find_method(&project.analyses[&step.id].method);
    let methods: Vec<&Method> = steps.iter().map(method_of).collect::<Result<_>>()?;
    let (aimed, for_all): (Vec<_>, Vec<_>) = settings.iter().partition(|setting| setting.aim().is_some());
    for setting in for_all.into_iter().chain(aimed) {
        let mut reached: Vec<(&Step, &Method)> = steps.iter().zip(methods.iter().copied()).collect();
        if let Some(aim) = setting.aim() {
            reached.retain(|(step, _)| aim.hits(step.number, &project.analyses[&step.id]));
            if reached.is_empty() {
                return Err(aim.missed(steps, project).at(format!("--set {}", setting.name)));
            }
        }
        let checked = check_name(&Vec::from_iter(reached.iter().map(|(_, method)| *method)), setting);
        checked.map_err(|error| match setting.aim() {
            Some(Aim(step)) => error.at(format!("step {}", quoted(step))),
            None => error,
        })?;
        reached.retain(|(_, method)| method.spelling_of(setting.bare_name()).is_some());
        // An instrument's correction can do nothing in a step that reads only results.
        let takes_it = |(step, method): &(&Step, &Method)| {
            let is_correction = method.calibrations().any(|own| own.name().eq_ignore_ascii_case(setting.bare_name()));
            step.number.is_some() && !(is_correction && project.sources_of(step.id).is_empty())
        };
        if setting.aim().is_some() || !reached.iter().any(takes_it) {
            reached.iter().for_each(|(step, method)| setting.apply_to(&mut project.analyses[&step.id], method));
        }
    }
    Ok(())
}

/// One `--input`.
pub struct AddedInput<'a> {
    aim: Aim<'a>,
    from: AnalysisId,
    text: &'a str,
}

impl<'a> AddedInput<'a> {
    /// One with no aim goes to step `first_new`.
    pub fn all(choices: &'a Choices, project: &Project, first_new: &'static str) -> Result<Vec<Self>> {
        let read = |text: &'a String| {
            // An analysis's name may hold a colon.
            let splits = text.match_indices(':').map(|(at, _)| (text[..at].trim(), text[at + 1..].trim()));
            let readings: Vec<(&str, &str)> = std::iter::once((first_new, text.as_str())).chain(splits).collect();
            let known = readings.iter().find(|(_, name)| project.analysis_named(name).is_ok());
            let (step, name) = *known.or(readings.get(1)).unwrap_or(&readings[0]);
            Ok(Self { aim: Aim(step), from: project.analysis_named(name)?, text })
        };
        choices.earlier.iter().map(read).collect()
    }

    /// Adds to step `number` the inputs that are aimed at it.
    pub fn add_to(all: &[Self], analysis: &mut Analysis, number: usize) {
        for added in all {
            if added.aim.hits(Some(number), analysis) {
                added.join(analysis);
            }
        }
    }

    fn join(&self, analysis: &mut Analysis) {
        let source = Source::Analysis(self.from);
        if analysis.inputs.iter().all(|input| input.source != source) {
            analysis.inputs.push(source.into());
        }
    }

    /// Once all the steps have their names, adds it to those that it is aimed at.
    pub fn send(&self, project: &mut Project, steps: &[Step]) -> Result<()> {
        let place = format!("--input {}", self.text);
        let mut reached = steps.to_vec();
        reached.retain(|step| self.aim.hits(step.number, &project.analyses[&step.id]));
        if reached.is_empty() {
            return Err(self.aim.missed(steps, project).at(place));
        }
        for step in reached {
            if project.graph().lineage(self.from).contains(&step.id) {
                let name = quoted(&project.analyses[&step.id].name);
                return Err(Error::usage(format!("{name} would depend on itself")).at(place));
            }
            self.join(&mut project.analyses[&step.id]);
        }
        Ok(())
    }
}
