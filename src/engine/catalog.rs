//! What analyses draw on: the project's datasets, and one another's results.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::choices::ParameterChoice;
use super::options::common::{FLUID, METHOD, MOLAR_MASS};
use super::{Analysis, AnalysisId, DatasetId, Fitted, Method, Methods, Product, Source, Treatment};
use crate::data::{Cells, Column, Dataset};
use crate::error::{Error, Result, bail, listed, quoted};
use crate::report::{Estimate, Report, Table, TableColumn, Value};
use crate::units::{Unit, format};

const LONGEST_CHAIN: usize = 16;

#[derive(Clone, Copy)]
pub struct AnalysisGraph<'a> {
    pub methods: Methods,
    pub datasets: &'a IndexMap<DatasetId, Arc<Dataset>>,
    pub analyses: &'a IndexMap<AnalysisId, Analysis>,
    /// Settings for every analysis, which a dataset's or its own override.
    pub apparatus: &'a IndexMap<String, String>,
}

/// One input as rows of data.
pub struct ResolvedInput {
    pub dataset: Arc<Dataset>,
    /// The analysis's own masks, and those of the analysis that the rows came from.
    pub masked: BTreeSet<usize>,
    pub is_result: bool,
    /// An earlier fit that is taken whole. The dataset then has its name and settings, and no rows.
    pub product: Option<Product>,
}

/// One independent error of an earlier analysis, and what it does to the values taken from that.
#[derive(Clone)]
pub struct Link {
    pub source: String,
    pub shifts: Vec<(String, f64)>,
}

/// An analysis's inputs and parameter choices, with all that they take from other analyses filled in.
pub struct Resolved {
    pub methods: Methods,
    pub inputs: Vec<ResolvedInput>,
    pub apparatus: IndexMap<String, String>,
    pub choices: IndexMap<String, ParameterChoice>,
    pub links: Vec<Link>,
}

/// Fits each earlier analysis once, however many later ones use it.
struct Resolver<'a> {
    graph: AnalysisGraph<'a>,
    finished: HashMap<AnalysisId, Rc<(Fitted, Report)>>,
    pending: Vec<AnalysisId>,
}

impl AnalysisGraph<'_> {
    pub(super) fn resolve(self, analysis: &Analysis) -> Result<Resolved> {
        Resolver { graph: self, finished: HashMap::new(), pending: Vec::new() }.resolve(analysis)
    }

    /// The best fit, with the effects of uncertain settings, beside any fit that is pinned to it.
    pub fn fit(self, analysis: &Analysis) -> Result<Fitted> {
        let mut fitted = self.prepare(analysis)?.fit()?;
        self.add_effects(analysis, &mut fitted);
        self.add_pinned(analysis, &mut fitted);
        Ok(fitted)
    }

    /// The rows behind each input. It fits any earlier analyses.
    pub fn sources(self, analysis: &Analysis) -> Result<Vec<Arc<Dataset>>> {
        Ok(self.resolve(analysis)?.inputs.into_iter().map(|resolved| resolved.dataset).collect())
    }

    /// The inputs that are datasets. It fits nothing.
    pub fn datasets_of(self, analysis: &Analysis) -> Vec<Arc<Dataset>> {
        analysis.inputs.iter().filter_map(|input| self.datasets.get(&input.source.dataset()?).cloned()).collect()
    }

    /// An analysis, and all that it depends on.
    pub fn lineage(self, id: AnalysisId) -> BTreeSet<AnalysisId> {
        let (mut found, mut queue) = (BTreeSet::new(), vec![id]);
        while let Some(id) = queue.pop() {
            if let Some(analysis) = self.analyses.get(&id).filter(|_| found.insert(id)) {
                queue.extend(analysis.upstream());
            }
        }
        found
    }

    /// Adds the analysis to an error, and its files unless the error names one already.
    pub fn locate(self, error: Error, analysis: &Analysis) -> Error {
        let files = self.datasets_of(analysis);
        let is_placed = files.is_empty() || files.iter().any(|dataset| error.to_string().contains(&dataset.name));
        if is_placed { error } else { error.at(listed(files.iter().map(|dataset| &dataset.name))) }.at(&analysis.name)
    }
}

impl Resolver<'_> {
    fn resolve(&mut self, analysis: &Analysis) -> Result<Resolved> {
        let method = self.graph.methods.find(&analysis.method)?;
        let mut inputs = Vec::new();
        for input in &analysis.inputs {
            let mut resolved = match input.source {
                Source::Analysis(id) => self.results_of(id, method)?,
                Source::Dataset(id) => {
                    let Some(dataset) = self.graph.datasets.get(&id) else {
                        bail!("dataset {} is not in the project", id.0)
                    };
                    ResolvedInput { dataset: dataset.clone(), masked: BTreeSet::new(), is_result: false, product: None }
                }
            };
            resolved.masked.extend(&input.masked);
            inputs.push(resolved);
        }
        let mut choices = analysis.parameters.clone();
        // Values from one analysis share its errors, and so keep their correlations.
        let mut shared: IndexMap<(AnalysisId, usize), Link> = IndexMap::new();
        let mut links = Vec::new();
        for (name, choice) in &mut choices {
            let Some(id) = choice.from else { continue };
            let (estimate, source) = (self.value_from(id, name)?, &self.graph.analyses[&id].name);
            let link = |shifts| Link { source: format!("the results of {source}"), shifts };
            for (index, shift) in estimate.shifts.iter().enumerate() {
                shared.entry((id, index)).or_insert_with(|| link(Vec::new())).shifts.push((name.clone(), *shift));
            }
            links.extend(
                Some(estimate.unshared_sigma()).filter(|rest| *rest > 0.0).map(|rest| link(vec![(name.clone(), rest)])),
            );
            (choice.treatment, choice.value) = (Some(Treatment::Fixed), Some(as_typed(&estimate)));
        }
        links.extend(shared.into_values());
        Ok(Resolved { methods: self.graph.methods, inputs, choices, links, apparatus: self.graph.apparatus.clone() })
    }

    fn finish(&mut self, id: AnalysisId) -> Result<Rc<(Fitted, Report)>> {
        if let Some(finished) = self.finished.get(&id) {
            return Ok(finished.clone());
        }
        let Some(analysis) = self.graph.analyses.get(&id) else { bail!("analysis {} is not in the project", id.0) };
        if self.pending.contains(&id) || self.pending.len() >= LONGEST_CHAIN {
            bail!("{} depends on itself, or on a chain of more than {LONGEST_CHAIN} analyses", quoted(&analysis.name));
        }
        self.pending.push(id);
        let fitted = self.resolve(analysis).and_then(|resolved| resolved.prepare(analysis)?.solve(false));
        self.pending.pop();
        let fitted = fitted.map_err(|error| error.at(format!("its input {}", quoted(&analysis.name))))?;
        if !fitted.converged() {
            return Err(Error::not_converged(format!("its input {} did not converge", quoted(&analysis.name))));
        }
        let report = fitted.best_view().report;
        Ok(self.finished.entry(id).or_insert(Rc::new((fitted, report))).clone())
    }

    /// An analysis's product if `method` takes that, or else its first table with the columns that `method` needs.
    fn results_of(&mut self, id: AnalysisId, method: &Method) -> Result<ResolvedInput> {
        let (fitted, report) = &*self.finish(id)?;
        // The gas and the apparatus are described once, at the head of the chain.
        let mut settings = fitted.sources.first().map(|first| first.settings.clone()).unwrap_or_default();
        let own = self.graph.analyses[&id]
            .settings
            .iter()
            .filter(|(name, _)| [FLUID.name, MOLAR_MASS.name].contains(&name.as_str()));
        settings.extend(own.map(|(name, text)| (name.clone(), text.clone())));
        settings.retain(|name, _| !name.eq_ignore_ascii_case(METHOD) && method.spelling_of(name).is_some());
        if let Some(product) = method.takes_fits.contains(&fitted.method.name).then(|| fitted.product()).flatten() {
            settings.retain(|name, _| [FLUID.name, MOLAR_MASS.name].iter().any(|kept| name.eq_ignore_ascii_case(kept)));
            let dataset = Arc::new(Dataset { name: fitted.name.clone(), settings, ..Dataset::default() });
            return Ok(ResolvedInput { dataset, masked: BTreeSet::new(), is_result: true, product: Some(product) });
        }
        let Some(table) = report.tables.iter().find(|table| method.suits_table(table)) else {
            bail!("its input {} has no table with the columns that {} needs", quoted(&fitted.name), method.name);
        };
        let is_masked =
            |row: &usize| table.column("masked").is_some_and(|column| column.values[*row] == Value::Flag(true));
        let mut dataset = Dataset { name: fitted.name.clone(), settings, ..dataset_of(table) };
        // A row keeps the line of its file all down the chain, so that a warning names the line to mask.
        let lines: Vec<u32> = table.sources.iter().map(|at| fitted.sources[at.input].lines[at.row]).collect();
        if lines.iter().collect::<BTreeSet<_>>().len() == table.rows() {
            dataset.lines = lines;
        }
        Ok(ResolvedInput {
            dataset: Arc::new(dataset),
            masked: (0..table.rows()).filter(is_masked).collect(),
            is_result: true,
            product: None,
        })
    }

    /// A result that has an uncertainty. The combined one is taken where there is one.
    fn value_from(&mut self, id: AnalysisId, name: &str) -> Result<Estimate> {
        let (fitted, report) = &*self.finish(id)?;
        match report.estimate(&format!("{name}_combined")).or(report.estimate(name)) {
            None => bail!("{name} is to come from {}, which has no such result", quoted(&fitted.name)),
            Some(Estimate { sigma: None, .. }) => {
                bail!("{name} is to come from {}, where it has no uncertainty", quoted(&fitted.name))
            }
            Some(estimate) => Ok(estimate.clone()),
        }
    }
}

/// A result with its uncertainty, as it would be typed.
fn as_typed(estimate: &Estimate) -> String {
    let [value, sigma] = [estimate.value, estimate.sigma.unwrap_or(0.0)].map(format::exact);
    let unit = Unit::si(estimate.unit.dimension());
    format!("{value} ± {sigma} {}", if unit.is_one() { "" } else { unit.label() })
}

/// A table of results as data, with its rows numbered from 1.
fn dataset_of(table: &Table) -> Dataset {
    let column = |column: &TableColumn| {
        let number = |value: &Value| match value {
            Value::Number(si) => Some(column.unit.express(*si)),
            Value::Quantity(si, _) => Some(*si),
            Value::Count(count) => Some(*count as f64),
            _ => None,
        };
        let cells = if column.values.iter().any(|value| matches!(value, Value::Text(_) | Value::Flag(_))) {
            Cells::Text((0..table.rows()).map(|row| column.text(row, None)).collect())
        } else {
            Cells::Numbers(column.values.iter().map(number).collect())
        };
        Column { name: column.name.clone(), unit: Some(column.unit.clone()).filter(|unit| !unit.is_one()), cells }
    };
    Dataset {
        lines: (1..=table.rows() as u32).collect(),
        columns: table.columns.iter().map(column).collect(),
        ..Dataset::default()
    }
}
