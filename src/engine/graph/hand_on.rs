//! One input as rows of data, and how an analysis's output rows become that.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use crate::data::columns::sigma_name;
use crate::data::{Cells, Column, Dataset};
use crate::engine::choices::{AnalysisId, RowId};
use crate::engine::input::{HandedRows, Lineage, Product, ReadingId};
use crate::engine::outputs::{OutputColumn, RowIdentity, Rows};
use crate::report::{RowRef, Value};
use crate::uncertainty::{SourceKey, Uncertain};
use crate::units::{Unit, format};

/// What is taken from an earlier analysis.
#[derive(Clone)]
pub(super) enum Taken {
    /// The table in this place among its outputs.
    Rows(usize),
    /// The fit as a whole. The dataset then has its name and settings, and no rows.
    Product(Product),
}

#[derive(Clone)]
pub struct ResolvedInput {
    pub dataset: Arc<Dataset>,
    /// The analysis's own masks, and those that the rows bring with them.
    pub masked: BTreeSet<usize>,
    pub lineage: Lineage,
    pub(super) from: Option<(AnalysisId, Taken)>,
}

impl ResolvedInput {
    /// Whether it comes from an earlier analysis.
    pub fn is_result(&self) -> bool {
        self.from.is_some()
    }

    pub(super) fn product(&self) -> Option<&Product> {
        if let Some((_, Taken::Product(product))) = &self.from { Some(product) } else { None }
    }
}

/// `rows` as numbers for a method to read, with what goes with them. They come from the analysis `id`, which had `inputs`.
pub(super) fn hand_on(rows: &Rows, id: AnalysisId, inputs: &[ResolvedInput]) -> (Dataset, HandedRows) {
    let mut handed = HandedRows::default();
    let mut lines: Vec<u32> = (1..=rows.len() as u32).collect();
    match &rows.identity {
        RowIdentity::Inputs(sources) => {
            identify_as_inputs(sources, inputs, &mut handed);
            // A row keeps the line of its file all down the chain, so that a warning names the line to mask.
            let own: Vec<u32> = sources.iter().map(|at| inputs[at.input].dataset.lines[at.row]).collect();
            if own.iter().collect::<BTreeSet<_>>().len() == own.len() {
                lines = own;
            }
        }
        RowIdentity::Keys(keys) => identify_as_results(keys.iter().cloned(), id, &mut handed),
        RowIdentity::Place => identify_as_results(lines.iter().map(u32::to_string), id, &mut handed),
    }

    let mut columns = Vec::new();
    for column in &rows.columns {
        columns.push(data_column(column));
        if let Some(weights) = column.weights() {
            columns.push(numbers_in(sigma_name(&column.name), &column.unit.difference(), weights));
        }
        let errors = match (column.uncertain(), &rows.identity) {
            ([], RowIdentity::Inputs(sources)) => passed_through(column, sources, inputs),
            (numbers, _) => numbers.to_vec(),
        };
        if errors.iter().any(Uncertain::has_errors) {
            handed.errors.insert(column.name.clone(), errors);
        }
        if column.is_as_read {
            handed.as_read.insert(column.name.clone());
        }
    }
    (Dataset { lines, columns, ..Dataset::default() }, handed)
}

fn identify_as_inputs(sources: &[RowRef], inputs: &[ResolvedInput], handed: &mut HandedRows) {
    let mut met: HashMap<(usize, usize), usize> = HashMap::new();
    for at in sources {
        let lineage = &inputs[at.input].lineage;
        let Some(mut id) = lineage.id_of(at.row) else { continue };
        let mut reading = lineage.reading(at.row);
        let earlier = met.entry((at.input, at.row)).and_modify(|count| *count += 1).or_default();
        if let RowId::Reading { item, .. } = &mut id
            && *earlier > 0
        {
            *item += *earlier;
            reading.table = SourceKey::of((reading.table, *item));
        }
        handed.ids.push(id);
        handed.readings.push(reading);
    }
}

fn identify_as_results(keys: impl Iterator<Item = String>, analysis: AnalysisId, handed: &mut HandedRows) {
    let mut met: HashMap<String, usize> = HashMap::new();
    for (row, key) in keys.enumerate() {
        let count = met.entry(key.clone()).and_modify(|count| *count += 1).or_insert(1);
        handed.ids.push(RowId::Result { analysis, key: if *count > 1 { format!("{key} ({count})") } else { key } });
        handed.readings.push(ReadingId { table: SourceKey::of(analysis), row });
    }
}

/// The errors of the inputs' column of the same name, where that has any.
fn passed_through(column: &OutputColumn, sources: &[RowRef], inputs: &[ResolvedInput]) -> Vec<Uncertain> {
    if inputs.iter().all(|input| input.lineage.inherited(&column.name).is_none()) {
        return Vec::new();
    }
    let cell = |(row, at): (usize, &RowRef)| {
        let value = column.number(row).unwrap_or(f64::NAN);
        let Some(given) = inputs[at.input].lineage.inherited(&column.name).map(|errors| &errors[at.row]) else {
            return Uncertain::unknown(value);
        };
        // It may have gone from mass to moles on the way.
        Uncertain::from_slopes(value, [(if given.value == 0.0 { 1.0 } else { value / given.value }, given)])
    };
    sources.iter().enumerate().map(cell).collect()
}

pub(super) fn numbers_in(name: String, unit: &Unit, numbers: impl IntoIterator<Item = Option<f64>>) -> Column {
    let cells = Cells::Numbers(numbers.into_iter().map(|si| si.map(|si| unit.express(si))).collect());
    Column { name, unit: Some(unit.clone()).filter(|unit| !unit.is_one()), cells }
}

fn data_column(column: &OutputColumn) -> Column {
    if !column.has_labels() {
        return numbers_in(column.name.clone(), &column.unit, (0..column.len()).map(|row| column.number(row)));
    }
    let label = |row: usize| match column.cell(row) {
        Value::Text(text) => text,
        Value::Flag(flag) => flag.to_string(),
        _ => column.number(row).map(format::exact).unwrap_or_default(),
    };
    Column { name: column.name.clone(), unit: None, cells: Cells::Text((0..column.len()).map(label).collect()) }
}
