//! Which methods can take some inputs, what the others lack, and the analyses that a choice comes to.

use rayon::prelude::*;

use super::Project;
use crate::data::Dataset;
use crate::data::columns::{self, ColumnSpec};
use crate::engine::{Analysis, AnalysisId, Context, Filter, Fitness, Method, Source};
use crate::error::{Result, listed_in_full};
use crate::methods::METHODS;
use crate::report::Span;

#[derive(Clone)]
pub struct Candidate {
    pub method: &'static Method,
    pub fitness: Fitness,
    /// Why it cannot take the inputs, as a clause. It is `None` too if there are no inputs.
    pub lack: Option<String>,
}

/// What a method needs that a dataset does not have.
fn missing_columns(method: &Method, dataset: &Dataset) -> String {
    if method.columns.is_empty() {
        return "it takes the results of other analyses".to_owned();
    }
    let lacks = |spec: &&ColumnSpec| dataset.column(spec.name).is_none();
    let one_of = method.one_of_columns.first().filter(|_| method.one_of_columns.iter().all(lacks));
    let main: Vec<&ColumnSpec> = method.columns.iter().chain(one_of).copied().filter(lacks).collect();
    let others = method.other_columns.iter().map(|set| Vec::from_iter(set.iter().copied().filter(lacks)));
    let fewest = std::iter::once(main).chain(others).min_by_key(Vec::len).unwrap_or_default();
    let names = fewest.iter().map(|spec| spec.help.split(", ").next().unwrap_or_default());
    format!("the data lack: {}", listed_in_full(names))
}

/// Whether two analyses take ranges of temperature that do not overlap, and are alike in composition.
fn are_apart(first: &Analysis, second: &Analysis) -> bool {
    let range = |analysis: &Analysis, name: &str| {
        analysis.filters.iter().find_map(|filter| match filter {
            Filter::Range { column, low, high } if column == name => Some(Span { low: *low, high: *high }),
            _ => None,
        })
    };
    let ranges = range(first, columns::T.name).zip(range(second, columns::T.name));
    let is_same = |name: &str| range(first, name) == range(second, name);
    ranges.is_some_and(|(a, b)| a.high < b.low || b.high < a.low)
        && is_same(columns::X1.name)
        && is_same(columns::W1.name)
}

fn draft(sources: &[Source], method: &Method) -> Analysis {
    Analysis {
        method: method.name.to_owned(),
        inputs: sources.iter().copied().map(Into::into).collect(),
        ..Analysis::default()
    }
}

impl Candidate {
    pub fn for_dataset(method: &'static Method, fitness: Fitness, dataset: Option<&Dataset>) -> Self {
        let lack = match (fitness, dataset) {
            (Fitness::LacksColumns, Some(dataset)) => Some(missing_columns(method, dataset)),

            (Fitness::Unsuited(cause), _) => Some(cause.to_owned()),
            _ => None,
        };
        Self { method, fitness, lack }
    }

    /// The best first. A calculator would only tabulate the data's states, so it comes after the fits.
    pub fn sort(candidates: &mut [Self]) {
        candidates.sort_by_key(|Self { method, fitness, .. }| {
            (!fitness.is_plain(), !fitness.is_possible(), *fitness == Fitness::LacksColumns, method.works_alone)
        });
    }
}

impl Project {
    /// Every method, the best for `sources` first. It fits those that are analyses.
    pub fn candidates(&self, sources: &[Source], context: &Context) -> Result<Vec<Candidate>> {
        let mut earlier = Vec::new();
        for id in sources.iter().filter_map(|source| source.analysis()) {
            let fitted = self.graph().fit(id, context).map_err(|error| error.at(self.name_of(Source::Analysis(id))))?;
            earlier.push((fitted.best_view(), fitted));
        }
        let datasets = || sources.iter().filter_map(|source| self.datasets.get(&source.dataset()?));
        let candidate = |method: &'static Method| {
            if let Some((_, unfit)) = earlier.iter().find(|(view, fitted)| !fitted.can_feed(method, view)) {
                let lack = Some(format!("the results of {} do not hold that", unfit.name));
                return Candidate { method, fitness: Fitness::LacksColumns, lack };
            }
            let judged = datasets().map(|dataset| (self.fitness(method, dataset, |_, _| ()), dataset));
            match judged.min_by_key(|(fitness, _)| *fitness) {
                Some((fitness, dataset)) => Candidate::for_dataset(method, fitness, Some(dataset)),
                None if sources.is_empty() && !method.works_alone => {
                    Candidate::for_dataset(method, Fitness::LacksColumns, None)
                }
                None if sources.is_empty() => Candidate::for_dataset(method, Fitness::Possible, None),
                None => Candidate::for_dataset(method, self.graph().fitness(&draft(sources, method), context), None),
            }
        };
        let mut candidates: Vec<Candidate> = METHODS.iter().map(candidate).collect();
        Candidate::sort(&mut candidates);
        // Results go on to their usual next step, and hardly ever back to the method that gave them.
        candidates.sort_by_key(|Candidate { method, fitness, .. }| {
            let is_usual = earlier.iter().any(|(_, fitted)| fitted.method.usually_feeds == Some(method.name));
            let is_again = earlier.iter().any(|(_, fitted)| fitted.method.needs == method.needs);
            (!fitness.is_possible(), !(is_usual && fitness.is_possible()), is_again)
        });
        Ok(candidates)
    }

    /// An analysis, with those of the same data's other isotherms if its results are usually taken together with theirs.
    pub fn siblings_of(&self, id: AnalysisId) -> Vec<Source> {
        let own = &self.analyses[&id];
        let sources = |analysis: &Analysis| Vec::from_iter(analysis.inputs.iter().map(|input| input.source));
        let mut others: Vec<_> = self
            .analyses
            .iter()
            .filter(|(_, other)| other.method == own.method && sources(other) == sources(own))
            .collect();
        // Of two fits of one isotherm, that which is set up like this one, and then the nearer in the list.
        others.sort_by_key(|(other_id, other)| (other.settings != own.settings, other_id.0.abs_diff(id.0)));
        let mut kept = vec![(id, own)];
        for (other_id, other) in others {
            if kept.iter().all(|(_, kept)| are_apart(kept, other)) {
                kept.push((*other_id, other));
            }
        }
        kept.sort_by_key(|(id, _)| self.analyses.get_index_of(id));
        kept.into_iter().map(|(id, _)| Source::Analysis(id)).collect()
    }

    /// The analyses of `sources`, not yet added. Each is the series if that is wanted, if no file or apparatus says
    /// otherwise, and if its data bear one.
    pub fn drafts(
        &self,
        sources: &[Source],
        method: &Method,
        wants_series: bool,
        context: &Context,
    ) -> Result<Vec<Analysis>> {
        let draft = draft(sources, method);
        let (mut drafts, datasets) =
            (self.graph().new_analyses_by_composition(&draft, context)?, self.graph().datasets_of(&draft));
        // The name of one isotherm's analysis has its temperature already.
        if let ([only], [source @ Source::Analysis(_)]) = (&mut drafts[..], sources)
            && only.name.starts_with(self.name_of(*source))
        {
            self.name_of(*source).clone_into(&mut only.name);
        }
        let mut given = datasets.iter().flat_map(|dataset| dataset.settings.keys()).chain(self.apparatus.keys());
        let setting =
            method.series_setting.filter(|own| wants_series && !given.any(|name| name.eq_ignore_ascii_case(own)));
        let Some(setting) = setting else { return Ok(drafts) };
        let as_series = |classical: Analysis| {
            let mut series = classical.clone();
            series.settings.insert(setting.to_owned(), "series".to_owned());
            if self.graph().prepare(&series, context).is_ok() { series } else { classical }
        };
        Ok(drafts.into_par_iter().map(as_series).collect())
    }
}
