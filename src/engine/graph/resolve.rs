//! Filling in what an analysis takes from datasets and from earlier analyses.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::adapt::adapted;
use super::hand_on::{ResolvedInput, Taken, hand_on};
use super::prepare::{Resolved, TakenValue};
use super::solution::Solution;
use crate::data::Dataset;
use crate::engine::choices::{Analysis, AnalysisId, DatasetId, InputChoice, Source, Treatment};
use crate::engine::input::{HandedRows, Lineage};
use crate::engine::method::{Method, Methods};
use crate::engine::options::common::{FLUID, METHOD, MOLAR_MASS};
use crate::engine::options::common::{FORMULA, GAS};
use crate::error::{Result, bail, counted, quoted};
use crate::report::Warning;

pub(super) fn resolve(
    analysis: &Analysis,
    methods: Methods,
    datasets: &IndexMap<DatasetId, Arc<Dataset>>,
    apparatus: &IndexMap<String, String>,
    upstream: &IndexMap<AnalysisId, Arc<Solution>>,
) -> Result<Resolved> {
    let method = methods.find(&analysis.method)?;
    let (mut inputs, mut warnings) = (Vec::new(), Vec::new());
    for choice in &analysis.inputs {
        let mut input = match choice.source {
            Source::Analysis(id) => results_of(&upstream[&id], method)?,
            Source::Dataset(id) => {
                let Some(dataset) = datasets.get(&id).cloned() else { bail!("dataset {} is not in the project", id.0) };
                let lineage = Lineage::of_dataset(id, &dataset);
                let (dataset, masked) = adapted(dataset, method);
                ResolvedInput { lineage, dataset, masked, from: None }
            }
        };
        warnings.extend(add_masks(&mut input, choice));
        inputs.push(input);
    }
    for earlier in upstream.values().filter(|earlier| earlier.best.errors().is_none()) {
        let name = quoted(&earlier.name);
        warnings
            .push(Warning::new(format!("its input {name} has no uncertainties, so the errors here leave those out")));
    }

    let (mut choices, mut taken) = (analysis.parameters.clone(), Vec::new());
    for (name, choice) in &mut choices {
        if let Some(id) = choice.from {
            taken.push(value_from(&upstream[&id], name)?);
            (choice.treatment, choice.value) = (Some(Treatment::Fixed), None);
        }
    }
    Ok(Resolved { method, methods, inputs, choices, taken, warnings, apparatus: apparatus.clone() })
}

/// It warns of masks whose rows are gone.
fn add_masks(input: &mut ResolvedInput, choice: &InputChoice) -> Option<Warning> {
    input.masked.extend(&choice.masked);
    let Lineage::Results(handed) = &input.lineage else { return None };
    let rows: Vec<usize> =
        (0..handed.ids.len()).filter(|row| choice.masked_results.contains(&handed.ids[*row])).collect();
    input.masked.extend(&rows);
    let lost = choice.masked_results.len().saturating_sub(rows.len());
    let name = quoted(&input.dataset.name);
    (lost > 0).then(|| Warning::note(format!("the results of {name} no longer have {}", counted(lost, "masked row"))))
}

/// An analysis's product if `method` takes that, or else its first rows with the columns that `method` needs.
fn results_of(earlier: &Solution, method: &Method) -> Result<ResolvedInput> {
    // The gas and the apparatus are described once, at the head of the chain.
    let mut settings = earlier.inputs.first().map(|first| first.dataset.settings.clone()).unwrap_or_default();
    let gas = earlier.own_settings.iter().filter(|(name, _)| GAS.iter().any(|own| own.name() == *name));
    settings.extend(gas.map(|(name, text)| (name.clone(), text.clone())));
    settings.retain(|name, _| {
        !name.eq_ignore_ascii_case(METHOD) && (method.passes_settings_on || method.spelling_of(name).is_some())
    });
    let name = earlier.name.clone();

    if let Some(product) = method.takes_fits.contains(&earlier.method.name).then(|| earlier.product()).flatten() {
        settings.retain(|name, _| {
            [FLUID.name, FORMULA.name, MOLAR_MASS.name].iter().any(|kept| name.eq_ignore_ascii_case(kept))
        });
        return Ok(ResolvedInput {
            dataset: Arc::new(Dataset { name, settings, ..Dataset::default() }),
            masked: BTreeSet::new(),
            lineage: Lineage::Results(Arc::new(HandedRows::default())),
            from: Some((earlier.id, Taken::Product(product))),
        });
    }
    let tables = &earlier.handed_outputs().tables;
    let Some(place) = tables.iter().position(|rows| method.finds_columns(|name| rows.column(name).is_some())) else {
        bail!("its input {} has no table with the columns that {} needs", quoted(&name), method.name);
    };
    for (name, text) in tables[place].settings.iter().filter(|(name, _)| method.spelling_of(name).is_some()) {
        settings.entry((*name).to_owned()).or_insert_with(|| text.clone());
    }
    let (dataset, handed) = hand_on(&tables[place], earlier.id, &earlier.inputs);
    Ok(ResolvedInput {
        dataset: Arc::new(Dataset { name, settings, ..dataset }),
        masked: tables[place].flagged("masked").into_iter().collect(),
        lineage: Lineage::Results(Arc::new(handed)),
        from: Some((earlier.id, Taken::Rows(place))),
    })
}

/// A result that has an uncertainty. The combined one is taken where there is one.
fn value_from(earlier: &Solution, name: &str) -> Result<TakenValue> {
    let values = &earlier.handed_outputs().values;
    let place_of = |name: &str| values.iter().position(|value| value.is_called(name) && value.number.value.is_finite());
    let Some(place) = place_of(&format!("{name}_combined")).or_else(|| place_of(name)) else {
        bail!("{name} is to come from {}, which has no such result", quoted(&earlier.name))
    };
    let value = &values[place];
    if value.number.sigma().is_none() {
        bail!("{name} is to come from {}, where it has no uncertainty", quoted(&earlier.name))
    }
    let (number, dimension) = (value.number.clone(), value.unit.dimension());
    Ok(TakenValue { name: name.to_owned(), from: earlier.id, place, number, dimension })
}
