//! What the flags ask of the chosen analyses' rows and parameters: `--mask`, `--fix`, `--free` and `--take`.

use super::arguments::{Assignment, Choices};
use super::output::{tell, warn};
use super::selection::Selection;
use crate::data::Dataset;
use crate::engine::options::{COPIES, SEED, Study};
use crate::engine::{AnalysisId, Source, Treatment};
use crate::error::listed_in_full;
use crate::error::{Error, Result, quoted};
use crate::methods::find_method;
use crate::project::Project;

impl Selection {
    pub fn take_values(&mut self, requests: &[Assignment]) -> Result<()> {
        for Assignment { name, value: origin } in requests {
            let from = self.project.analysis_named(origin)?;
            let analyses = &mut self.project.analyses;
            let has_it = |id: &AnalysisId| {
                find_method(&analyses[id].method)
                    .is_ok_and(|method| method.parameters.iter().any(|own| own.name == name))
            };
            let takers: Vec<AnalysisId> = self.chosen.iter().copied().filter(|id| *id != from && has_it(id)).collect();
            if takers.is_empty() {
                return Err(
                    Error::usage(format!("no other chosen analysis has a parameter {}", quoted(name))).at("--take")
                );
            }
            for id in takers {
                let choice = analyses[&id].parameters.entry(name.clone()).or_default();
                if let Some(typed) = &choice.value {
                    warn(format_args!("{name} is taken from {}, in place of {typed}", quoted(origin)));
                }
                choice.from = Some(from);
            }
        }
        Ok(())
    }

    /// Turns the flags for intervals, resampling and comparing into the analyses' own choices.
    pub fn ask_for_studies(&mut self, choices: &Choices) -> Result<()> {
        let asked = [
            choices.intervals.then_some(Study::Intervals),
            choices.monte_carlo.map(|_| Study::MonteCarlo).or(choices.bootstrap.map(|_| Study::Bootstrap)),
        ];
        let sizes = [
            choices.monte_carlo.or(choices.bootstrap).map(|copies| (COPIES.name.to_owned(), copies.to_string())),
            choices.seed.map(|seed| (SEED.name.to_owned(), seed.to_string())),
        ];
        let switches = asked.into_iter().flatten().map(|study| study.switch(true));
        let settings: Vec<(String, String)> = switches.chain(sizes.into_iter().flatten()).collect();
        let other = choices.compare.as_deref().map(|name| self.project.analysis_named(name)).transpose()?;
        for id in &self.chosen {
            let analysis = &mut self.project.analyses[id];
            analysis.settings.extend(settings.clone());
            analysis.pinned = other.filter(|other| other != id).or(analysis.pinned);
        }
        Ok(())
    }

    /// A fit that fails here fails again later, where it is reported.
    pub fn mask_suspects(&mut self) {
        for id in &self.chosen {
            let Ok(fitted) = self.project.graph().fit(*id, &self.context) else {
                continue;
            };
            let suspects = fitted.best_view().report.suspects;
            if suspects.is_empty() {
                tell(format_args!("note: {}: no point is suspect", fitted.name));
            }
            for at in suspects {
                tell(format_args!("note: {}: masked {}", fitted.name, fitted.inputs[at.input].dataset.place(at.row)));
                fitted.set_mask(&mut self.project.analyses[id], at, true);
            }
        }
    }

    pub fn mask_lines(&mut self, masks: &[String]) -> Result<()> {
        let Project { analyses, datasets, .. } = &mut self.project;
        for mask in masks {
            let (file, line) = mask.rsplit_once(':').map_or((None, mask.as_str()), |(file, line)| (Some(file), line));
            let (line, table) = line.split_once('.').map_or((line, None), |(line, table)| (line, Some(table)));
            let number = |text: &str| {
                text.parse::<u32>()
                    .map_err(|_| Error::usage(format!("--mask takes a line number, not {}", quoted(text))))
            };
            let (line, table) = (number(line)?, table.map(number).transpose()?);
            let is_named =
                |dataset: &Dataset| file.is_none_or(|file| std::path::Path::new(file).ends_with(&dataset.name));
            let rows_of = |dataset: &Dataset| -> Vec<usize> {
                let on_line = (0..dataset.rows()).filter(|row| dataset.lines[*row] == line);
                on_line
                    .zip(1..)
                    .filter(|(_, place)| table.is_none_or(|table| table == *place))
                    .map(|(row, _)| row)
                    .collect()
            };
            let found =
                datasets.iter().filter(|(_, dataset)| is_named(dataset)).map(|(id, dataset)| (*id, rows_of(dataset)));
            let found: Vec<_> = found.filter(|(_, rows)| !rows.is_empty()).collect();
            let [(dataset, rows)] = &found[..] else {
                let files = listed_in_full(found.iter().map(|(id, _)| quoted(&datasets[id].name)));
                let cause = if found.is_empty() {
                    "no row of data is on that line".to_owned()
                } else {
                    format!("several files have that line; write FILE:LINE, with one of {files}")
                };
                return Err(Error::usage(cause).at(format!("--mask {mask}")));
            };
            if rows.len() > 1 {
                warn(format_args!(
                    "--mask {mask}: {} tables have a row on that line, and all are masked; --mask {mask}.1 masks only the first",
                    rows.len()
                ));
            }
            for id in &self.chosen {
                for input in analyses[id].inputs.iter_mut().filter(|input| input.source == Source::Dataset(*dataset)) {
                    input.masked.extend(rows);
                }
            }
        }
        Ok(())
    }

    /// Applies `--fix` and `--free` to each analysis that has the parameter.
    pub fn treat_parameters(&mut self, choices: &Choices) -> Result<()> {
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
            let Ok(prepared) = self.project.graph().prepare(&trial, &self.context) else {
                // The fit will meet the same error, and report it with the analysis's name.
                self.project.analyses[id] = trial;
                continue;
            };
            for ((name, value, treatment), refusals) in requests.iter().zip(&mut refusals) {
                match prepared.indices_of(name) {
                    Ok(indices) => {
                        for index in indices {
                            let names: Vec<&str> = prepared.parameters[index].names().collect();
                            self.project.analyses[id].choose(&names, Some(*treatment), value.map(From::from));
                        }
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
}
