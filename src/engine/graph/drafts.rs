//! From data to new analyses: under which name, and one for each isotherm.

use super::AnalysisGraph;
use super::analysis_graph::DRAFT;
use super::context::Context;
use crate::data::{Dataset, columns};
use crate::engine::choices::{Analysis, Filter};
use crate::engine::input::survey::fraction_column;
use crate::engine::input::{is_near, select_rows};
use crate::engine::method::Fitness;
use crate::error::{Result, bail, listed_in_full};
use crate::report::Span;
use crate::units::format;

const MOST_ISOTHERMS: usize = 1000;
const MOST_COMPOSITIONS: usize = 100;

impl AnalysisGraph<'_> {
    /// Names a draft that has no name, and splits it if its method treats isotherms separately.
    pub fn new_analyses(self, draft: &Analysis, context: &Context) -> Result<Vec<Analysis>> {
        let method = self.methods.find(&draft.method)?;
        let mut draft = Analysis { method: method.name.to_owned(), ..draft.clone() };
        // One temperature picks the whole isotherm that it lies in.
        let (points, ranges): (Vec<Filter>, Vec<Filter>) =
            draft.filters.iter().cloned().partition(|filter| filter.one_temperature().is_some());
        let picked: Vec<f64> = points.iter().filter_map(Filter::one_temperature).collect();
        let whole = Analysis { filters: ranges, ..draft.clone() };

        let input = self.resolve(&whole, context)?.input(DRAFT, &whole, &mut Vec::new())?.as_read();
        let first = input.parts.first();
        let file = first
            .map(|part| &part.dataset.name)
            .or(input.fits.first().map(|fit| &fit.name))
            .map_or(method.name, String::as_str);
        let stem = file
            .rsplit_once('.')
            .filter(|_| first.is_some_and(|part| !part.is_result()))
            .map_or(file, |(stem, _)| stem);
        let is_about_several = input.parts.is_empty() && input.fits.len() > 1;
        if draft.name.is_empty() {
            draft.name =
                if is_about_several { method.name } else { input.settings.fluid_name().unwrap_or(stem) }.to_owned();
        }
        if !(method.is_per_isotherm)(&input.settings) {
            return Ok(vec![draft]);
        }
        draft.filters = whole.filters;

        let (tolerance, unit, all) = (input.tolerance()?, input.unit(&columns::T)?, input.isotherms()?);
        let label = |span: &Span| unit.show(span.at(0.5), if span.width() > 0.0 { 6 } else { 9 });
        let is_picked = |span: &&Span| picked.iter().all(|temperature| is_near(**span, *temperature, tolerance));
        let analysis = |span: &Span| {
            let mut analysis = Analysis { name: format!("{} {}", draft.name, label(span)), ..draft.clone() };
            let [low, high] = [span.low - tolerance / 2.0, span.high + tolerance / 2.0].map(format::tidy);
            analysis.filters.push(Filter::Range { column: columns::T.name.to_owned(), low, high });
            analysis
        };
        match all.iter().filter(is_picked).count() {
            0 => bail!(
                "{file}: no isotherm lies at that temperature; there are {}",
                listed_in_full(all.iter().map(label))
            ),
            count if count > 2 && count == input.parts.iter().map(|part| part.rows.len()).sum::<usize>() => bail!(
                "{file}: each of its {count} isotherms has one point, and {} treats them one by one; if the temperatures \
                 only wander, raise T_tolerance, and otherwise choose a method that takes them all at once",
                method.name
            ),
            count if count > MOST_ISOTHERMS => bail!("{file}: the rows fall into {count} isotherms; raise T_tolerance"),
            _ => Ok(all.iter().filter(is_picked).map(analysis).collect()),
        }
    }

    /// The same, and split by composition too if the method describes one gas.
    pub fn new_analyses_by_composition(self, draft: &Analysis, context: &Context) -> Result<Vec<Analysis>> {
        let (method, datasets) = (self.methods.find(&draft.method)?, self.datasets_of(draft));
        let name = datasets.first().and_then(|dataset| fraction_column(dataset)).map(|column| column.name.clone());
        let Some(name) = name.filter(|_| !method.optional_columns.contains(&&columns::X1)) else {
            return self.new_analyses(draft, context);
        };
        let mut fractions = Vec::new();
        for dataset in &datasets {
            let Some(column) = dataset.column(&name) else { return self.new_analyses(draft, context) };
            let is_chosen = |row: &usize| {
                draft
                    .filters
                    .iter()
                    .all(|filter| dataset.column(filter.column()).is_some_and(|own| filter.accepts(own, *row)))
            };
            let own = (0..dataset.rows()).filter(is_chosen).filter_map(|row| column.number(row));
            fractions.extend(own.map(|fraction| column.unit_or_one().to_si(fraction)));
        }
        fractions.sort_by(f64::total_cmp);
        fractions.dedup();
        if !(2..=MOST_COMPOSITIONS).contains(&fractions.len()) {
            return self.new_analyses(draft, context);
        }
        let mut analyses = Vec::new();
        for fraction in fractions {
            let mut own = draft.clone();
            own.filters.push(Filter::Range { column: name.clone(), low: fraction, high: fraction });
            let named = |analysis: Analysis| Analysis {
                name: format!("{}, {name} = {}", analysis.name, format::significant(fraction, 9)),
                ..analysis
            };
            analyses.extend(self.new_analyses(&own, context)?.into_iter().map(named));
        }
        Ok(analyses)
    }

    /// How well a draft's one dataset suits its method. If that cannot be told, the fit will say what is wrong.
    pub fn fitness(self, draft: &Analysis, context: &Context) -> Fitness {
        let judged = || {
            let resolved = self.resolve(draft, context)?;
            (resolved.method.fitness)(&resolved.input(DRAFT, draft, &mut Vec::new())?)
        };
        judged().unwrap_or(Fitness::Possible)
    }

    /// An analysis with more filters, unless they leave it no rows.
    pub fn narrowed(self, analysis: &Analysis, filters: Vec<Filter>, context: &Context) -> Option<Analysis> {
        let mut narrowed = analysis.clone();
        let input = self.methods.find(&analysis.method).ok().and_then(|method| {
            let input = self.resolve(analysis, context).ok()?.input(DRAFT, analysis, &mut Vec::new()).ok()?.as_read();
            (method.is_per_isotherm)(&input.settings).then_some(input)
        });
        let isotherm = input.and_then(|input| Some((*input.isotherms().ok()?.first()?, input.tolerance().ok()?)));
        for filter in filters {
            match filter.one_temperature().zip(isotherm) {
                Some((temperature, (span, tolerance))) if is_near(span, temperature, tolerance) => {}
                _ => narrowed.filters.push(filter),
            }
        }
        let has_rows =
            |dataset: &Dataset| select_rows(dataset, &narrowed.filters).map_or(true, |rows| !rows.is_empty());
        let is_unchanged = narrowed.filters.len() == analysis.filters.len();
        (is_unchanged || self.inputs(analysis, context).ok()?.iter().any(|input| has_rows(&input.dataset)))
            .then_some(narrowed)
    }
}
