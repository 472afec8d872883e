//! What the uncertainty of a setting does to the results.
//!
//! The whole chain of analyses is run again with the setting one standard uncertainty up and one down. Half the
//! difference is its effect (JCGM 100:2008, 5.1.3, note 2). The same text for the same setting, wherever it stands
//! in the chain, is one and the same error.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;

use super::options::Kind;
use super::options::common::GAS;
use super::{Analysis, AnalysisGraph, Fitted, Method};
use crate::error::{Result, bail};
use crate::report::{Report, Value, Warning};
use crate::units::{Quantity, format};

/// One uncertain number in a setting.
#[derive(Clone, PartialEq)]
struct Source {
    name: &'static str,
    text: String,
    /// Its place, where the setting is a list.
    item: usize,
}

pub struct Effect {
    pub source: String,
    estimates: HashMap<String, f64>,
    /// By table and column, for each column that has one of uncertainties.
    columns: HashMap<(&'static str, String), Vec<f64>>,
}

fn items(text: &str) -> Vec<&str> {
    text.split(';').flat_map(|part| part.split(", ")).collect()
}

impl Source {
    fn label(&self) -> String {
        if items(&self.text).len() > 1 { format!("{}[{}]", self.name, self.item + 1) } else { self.name.to_owned() }
    }

    /// Moves the number by `sigmas` standard uncertainties, wherever it is among `settings`.
    fn shift(&self, settings: &mut IndexMap<String, String>, sigmas: f64) {
        let moved = |(index, item): (usize, &str)| match Quantity::parse(item)
            .ok()
            .zip(Quantity::uncertainty(item))
            .filter(|_| index == self.item)
        {
            Some((own, sigma)) => format!(
                "{} {}",
                format::exact(own.value + sigmas * sigma.value),
                own.unit.as_ref().map_or("", |unit| unit.label())
            ),
            None => item.to_owned(),
        };
        let own =
            settings.iter_mut().filter(|(name, text)| name.eq_ignore_ascii_case(self.name) && **text == self.text);
        own.for_each(|(_, text)| {
            *text = items(&self.text).into_iter().enumerate().map(moved).collect::<Vec<_>>().join("; ")
        });
    }
}

/// The setting that `name` means, unless it is a parameter, whose uncertainty the fit carries itself.
fn numeric_setting(method: &Method, name: &str) -> Option<&'static str> {
    let name = method.spelling_of(name)?;
    let is_parameter = method.parameters.iter().any(|parameter| parameter.name == name);
    let mut candidates =
        method.own_settings().chain(method.calibrations()).chain(GAS.iter().copied().filter(|_| !is_parameter));
    candidates
        .find(|setting| setting.name() == name && matches!(setting.kind(), Kind::Quantity(..) | Kind::List(..)))
        .map(|setting| setting.name())
}

impl AnalysisGraph<'_> {
    fn uncertain_settings(self, analysis: &Analysis) -> Vec<Source> {
        let earlier = analysis.upstream().flat_map(|id| self.lineage(id)).map(|id| &self.analyses[&id]);
        let chain: Vec<&Analysis> = std::iter::once(analysis).chain(earlier).collect();
        // A dataset's settings go down the chain with its rows.
        let datasets: Vec<_> = chain.iter().flat_map(|step| self.datasets_of(step)).collect();
        let mut sources = Vec::new();
        for (step, method) in chain.iter().filter_map(|step| Some((step, self.methods.find(&step.method).ok()?))) {
            for (name, text) in
                step.settings.iter().chain(datasets.iter().flat_map(|dataset| &dataset.settings)).chain(self.apparatus)
            {
                let uncertain = items(text)
                    .into_iter()
                    .enumerate()
                    .filter(|(_, item)| Quantity::uncertainty(item).is_some_and(|sigma| sigma.value > 0.0));
                for source in uncertain.filter_map(|(item, _)| {
                    Some(Source { name: numeric_setting(method, name)?, text: text.clone(), item })
                }) {
                    sources.extend((!sources.contains(&source)).then_some(source));
                }
            }
        }
        sources
    }

    fn shifted_report(self, analysis: &Analysis, source: &Source, sigmas: f64) -> Result<Report> {
        let (mut datasets, mut analyses, mut apparatus, mut analysis) =
            (self.datasets.clone(), self.analyses.clone(), self.apparatus.clone(), analysis.clone());
        for dataset in
            datasets.values_mut().filter(|dataset| dataset.settings.values().any(|text| *text == source.text))
        {
            source.shift(&mut Arc::make_mut(dataset).settings, sigmas);
        }
        analyses.values_mut().chain([&mut analysis]).for_each(|step| source.shift(&mut step.settings, sigmas));
        source.shift(&mut apparatus, sigmas);
        let fitted = AnalysisGraph { datasets: &datasets, analyses: &analyses, apparatus: &apparatus, ..self }
            .prepare(&analysis)?
            .solve(false)?;
        if !fitted.converged() {
            bail!("the fit does not converge there");
        }
        Ok(fitted.best_view().report)
    }

    pub(super) fn add_effects(self, analysis: &Analysis, fitted: &mut Fitted) {
        let sources = if fitted.converged() && !fitted.method.has_own_budget {
            self.uncertain_settings(analysis)
        } else {
            Vec::new()
        };
        let Some(central) = sources.first().map(|_| fitted.best_view().report) else { return };
        let effect = |source: &Source| match [1.0, -1.0].map(|sigmas| self.shifted_report(analysis, source, sigmas)) {
            [Ok(up), Ok(down)] => Ok(Effect::between(source, &up, &down, 0.5)),
            // At the end of its range a setting can move only one way.
            [Ok(up), Err(_)] => Ok(Effect::between(source, &up, &central, 1.0)),
            [Err(_), Ok(down)] => Ok(Effect::between(source, &central, &down, 1.0)),
            [Err(error), _] => {
                Err(Warning::new(format!("the uncertainty of {} is left out of the results: {error}", source.label())))
            }
        };
        for effect in sources.par_iter().map(effect).collect::<Vec<_>>() {
            match effect {
                Ok(effect) => fitted.effects.extend(
                    effect
                        .estimates
                        .values()
                        .chain(effect.columns.values().flatten())
                        .any(|shift| *shift != 0.0)
                        .then_some(effect),
                ),
                Err(warning) => fitted.warn(warning),
            }
        }
    }
}

impl Effect {
    fn between(source: &Source, up: &Report, down: &Report, share: f64) -> Self {
        let estimates = up
            .estimates
            .iter()
            .filter_map(|high| Some((high.name.clone(), share * (high.value - down.estimate(&high.name)?.value))));
        let mut columns = HashMap::new();
        // The uncertainties of measured points stay their own.
        for (high, low) in up
            .tables
            .iter()
            .filter(|table| table.id != "points")
            .filter_map(|table| Some((table, down.table(table.id)?)))
            .filter(|(a, b)| a.rows() == b.rows())
        {
            for column in high.columns.iter().filter(|column| high.column(&format!("sigma_{}", column.name)).is_some())
            {
                let pairs = column.values.iter().zip(low.column(&column.name).into_iter().flat_map(|low| &low.values));
                let shifts = pairs.map(|pair| {
                    if let (Value::Number(high), Value::Number(low)) = pair { share * (high - low) } else { 0.0 }
                });
                columns.insert((high.id, format!("sigma_{}", column.name)), shifts.collect());
            }
        }
        Self { source: source.label(), estimates: estimates.collect(), columns }
    }

    /// Adds itself to the uncertainties of the results and of the tables. Each estimate gets one more shift.
    pub fn apply(&self, report: &mut Report, is_calculation: bool) {
        for estimate in &mut report.estimates {
            let shift = self.estimates.get(&estimate.name).copied().unwrap_or(0.0);
            estimate.shifts.push(shift);
            estimate.sigma =
                estimate.sigma.or((is_calculation && shift != 0.0).then_some(0.0)).map(|sigma| sigma.hypot(shift));
        }
        for table in &mut report.tables {
            for column in &mut table.columns {
                for (value, shift) in column
                    .values
                    .iter_mut()
                    .zip(self.columns.get(&(table.id, column.name.clone())).into_iter().flatten())
                {
                    if let Value::Number(sigma) = value {
                        *sigma = sigma.hypot(*shift);
                    }
                }
            }
        }
    }
}
