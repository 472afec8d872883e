//! Rows of results, with the errors of their numbers and the identity of each row.

use crate::engine::input::Origin;
use crate::report::{RowRef, Table, TableColumn, Value};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// What a mask, or a reading's error, goes by when the rows are passed on.
#[derive(Clone)]
pub enum RowIdentity {
    /// Each stands for a row of an input.
    Inputs(Vec<RowRef>),
    /// The method has a name for each, which does not depend on its place.
    Keys(Vec<String>),
    Place,
}

/// How the uncertainties of a column are shown.
#[derive(Clone)]
struct SigmaColumn {
    name: String,
    /// Whether it is there even with nothing in it, and leaves a zero blank.
    is_always_shown: bool,
}

#[derive(Clone)]
enum Cells {
    Plain(Vec<Value>),
    Uncertain(Vec<Uncertain>),
}

#[derive(Clone)]
pub struct OutputColumn {
    pub name: String,
    pub unit: Unit,
    cells: Cells,
    sigmas: Option<SigmaColumn>,
    /// What a later fit weights it by, if not by its own uncertainties.
    weights: Option<Vec<Option<f64>>>,
    /// Whether a later step is still to apply its instrument's correction.
    pub is_as_read: bool,
}

impl OutputColumn {
    /// Empty if it has no errors.
    pub fn uncertain(&self) -> &[Uncertain] {
        if let Cells::Uncertain(numbers) = &self.cells { numbers } else { &[] }
    }

    pub fn shows_sigmas(&self) -> bool {
        self.sigmas.is_some()
    }

    pub fn len(&self) -> usize {
        match &self.cells {
            Cells::Plain(values) => values.len(),
            Cells::Uncertain(numbers) => numbers.len(),
        }
    }

    pub fn cell(&self, row: usize) -> Value {
        match &self.cells {
            Cells::Plain(values) => values[row].clone(),
            Cells::Uncertain(numbers) => numbers[row].value.into(),
        }
    }

    /// In SI.
    pub fn number(&self, row: usize) -> Option<f64> {
        match self.cell(row) {
            Value::Number(si) => Some(si),
            Value::Count(count) => Some(count as f64),
            _ => None,
        }
    }

    pub fn has_labels(&self) -> bool {
        let is_label = |value: &Value| matches!(value, Value::Text(_) | Value::Flag(_));
        matches!(&self.cells, Cells::Plain(values) if values.iter().any(is_label))
    }

    /// The standard uncertainties that a later fit weights it by, if there are any.
    pub fn weights(&self) -> Option<Vec<Option<f64>>> {
        let own =
            || self.uncertain().iter().map(|number| number.sigma_for_weights().filter(|sigma| *sigma > 0.0)).collect();
        let weights = self.weights.clone().or_else(|| self.shows_sigmas().then(own))?;
        weights.iter().any(Option::is_some).then_some(weights)
    }

    fn into_shown(self) -> impl Iterator<Item = TableColumn> {
        let sigmas = self.sigmas.as_ref().and_then(|SigmaColumn { name, is_always_shown }| {
            let sigma = |number: &Uncertain| number.sigma().filter(|sigma| *sigma > 0.0 || !is_always_shown).into();
            let values: Vec<Value> = self.uncertain().iter().map(sigma).collect();
            let is_shown = *is_always_shown || self.uncertain().iter().any(Uncertain::is_complete);
            is_shown.then(|| TableColumn { name: name.clone(), unit: self.unit.difference(), values })
        });
        let values = match self.cells {
            Cells::Plain(values) => values,
            Cells::Uncertain(numbers) => numbers.iter().map(|number| number.value.into()).collect(),
        };
        std::iter::once(TableColumn { name: self.name, unit: self.unit, values }).chain(sigmas)
    }
}

/// A later analysis takes the first of an analysis's `Rows` that has the columns it needs.
#[derive(Clone)]
pub struct Rows {
    /// The name of its table in JSON and in file names.
    pub id: &'static str,
    title: &'static str,
    pub identity: RowIdentity,
    pub columns: Vec<OutputColumn>,
    /// What a later step should start from, as the header of a file would give it. The file's own header outranks it.
    pub settings: Vec<(&'static str, String)>,
}

impl Rows {
    pub fn new(id: &'static str, title: &'static str) -> Self {
        Self { id, title, identity: RowIdentity::Place, columns: Vec::new(), settings: Vec::new() }
    }

    /// A row for each of some rows of the inputs. A plain column with the name of an input's keeps that one's errors.
    pub fn of_inputs(id: &'static str, title: &'static str, origins: impl IntoIterator<Item = Origin>) -> Self {
        let identity = RowIdentity::Inputs(origins.into_iter().map(|origin| origin.source).collect());
        Self { identity, ..Self::new(id, title) }
    }

    /// The same, starting with a column of their lines.
    pub fn with_lines(id: &'static str, title: &'static str, origins: impl IntoIterator<Item = Origin>) -> Self {
        let origins: Vec<Origin> = origins.into_iter().collect();
        Self::of_inputs(id, title, origins.iter().copied())
            .plain("line", origins.iter().map(|origin| origin.line as usize))
    }

    pub fn keyed(self, keys: impl IntoIterator<Item = String>) -> Self {
        Self { identity: RowIdentity::Keys(keys.into_iter().collect()), ..self }
    }

    fn with(mut self, name: &str, unit: &Unit, cells: Cells, sigmas: Option<SigmaColumn>) -> Self {
        let (name, unit) = (name.to_owned(), unit.clone());
        self.columns.push(OutputColumn { name, unit, cells, sigmas, weights: None, is_as_read: false });
        self
    }

    fn change_last(mut self, change: impl FnOnce(&mut OutputColumn)) -> Self {
        if let Some(column) = self.columns.last_mut() {
            change(column);
        }
        self
    }

    /// Adds a column of quantities in SI, which this analysis gives no errors.
    pub fn quantity<V: Into<Value>>(self, name: &str, unit: &Unit, values: impl IntoIterator<Item = V>) -> Self {
        self.with(name, unit, Cells::Plain(values.into_iter().map(Into::into).collect()), None)
    }

    /// The same with no unit.
    pub fn plain<V: Into<Value>>(self, name: &str, values: impl IntoIterator<Item = V>) -> Self {
        self.quantity(name, &Unit::one(), values)
    }

    /// Adds a column with errors. They are shown as `sigma_NAME` if any is known, and a later fit is weighted by them.
    pub fn measured(self, name: &str, unit: &Unit, numbers: impl IntoIterator<Item = Uncertain>) -> Self {
        let sigmas = SigmaColumn { name: format!("sigma_{name}"), is_always_shown: false };
        self.with(name, unit, Cells::Uncertain(numbers.into_iter().collect()), Some(sigmas))
    }

    /// Adds a column whose errors go on to later analyses, but are neither shown nor used as weights.
    pub fn carried(self, name: &str, unit: &Unit, numbers: impl IntoIterator<Item = Uncertain>) -> Self {
        self.with(name, unit, Cells::Uncertain(numbers.into_iter().collect()), None)
    }

    /// The last column's uncertainties get their column even if there are none.
    pub fn always_with_sigmas(self) -> Self {
        self.change_last(|column| {
            if let Some(sigmas) = &mut column.sigmas {
                sigmas.is_always_shown = true;
            }
        })
    }

    /// The last column's uncertainties are only a part of its error, and are shown under this name.
    pub fn with_sigmas_called(self, name: &str) -> Self {
        self.change_last(|column| column.sigmas = Some(SigmaColumn { name: name.to_owned(), is_always_shown: false }))
            .weighted_by([])
    }

    /// A later fit weights the last column by these standard uncertainties, or by its own choice if there are none.
    pub fn weighted_by(self, sigmas: impl IntoIterator<Item = Option<f64>>) -> Self {
        self.change_last(|column| column.weights = Some(sigmas.into_iter().collect()))
    }

    /// The last column is an instrument's reading, which a later step is to correct.
    pub fn still_as_read(self) -> Self {
        self.change_last(|column| column.is_as_read = true)
    }

    /// Adds those of `other`'s columns that it lacks, from `other`'s rows in these places.
    pub fn joined(mut self, other: &Self, rows: impl Iterator<Item = usize> + Clone) -> Self {
        for column in &other.columns {
            if self.column(&column.name).is_none() {
                let cells = Cells::Plain(rows.clone().map(|row| column.cell(row)).collect());
                self = self.with(&column.name, &column.unit, cells, None);
                self = self.change_last(|own| own.is_as_read = column.is_as_read);
            }
        }
        self
    }

    /// These rows, and then those of another with the same columns.
    pub fn followed_by(mut self, other: Self) -> Self {
        for (own, other) in self.columns.iter_mut().zip(other.columns) {
            if let Some((own, other)) = own.weights.as_mut().zip(other.weights) {
                own.extend(other);
            }
            match (&mut own.cells, other.cells) {
                (Cells::Plain(own), Cells::Plain(other)) => own.extend(other),
                (Cells::Uncertain(own), Cells::Uncertain(other)) => own.extend(other),
                _ => unreachable!("the column {} is of two kinds", own.name),
            }
        }
        match (&mut self.identity, other.identity) {
            (RowIdentity::Inputs(own), RowIdentity::Inputs(other)) => own.extend(other),
            (RowIdentity::Keys(own), RowIdentity::Keys(other)) => own.extend(other),
            _ => self.identity = RowIdentity::Place,
        }
        self
    }

    pub fn without_empty_columns(mut self) -> Self {
        self.columns.retain(|column| (0..column.len()).any(|row| column.cell(row) != Value::Missing));
        self
    }

    /// What to call a row: its key, or else its number.
    pub(super) fn label(&self, row: usize) -> String {
        if let RowIdentity::Keys(keys) = &self.identity { keys[row].clone() } else { (row + 1).to_string() }
    }

    pub fn len(&self) -> usize {
        self.columns.first().map_or(0, OutputColumn::len)
    }

    pub fn column(&self, name: &str) -> Option<&OutputColumn> {
        self.columns.iter().find(|column| column.name == name)
    }

    /// The rows that are true in a column of flags.
    pub fn flagged(&self, name: &str) -> Vec<usize> {
        let Some(column) = self.column(name) else { return Vec::new() };
        (0..self.len()).filter(|row| column.cell(*row) == Value::Flag(true)).collect()
    }

    pub(super) fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Uncertain> {
        self.columns.iter_mut().flat_map(|column| match &mut column.cells {
            Cells::Uncertain(numbers) => numbers.as_mut_slice(),
            Cells::Plain(_) => &mut [],
        })
    }

    pub fn into_table(self) -> Table {
        let sources = if let RowIdentity::Inputs(sources) = self.identity { sources } else { Vec::new() };
        let columns = self.columns.into_iter().flat_map(OutputColumn::into_shown).collect();
        Table { sources, columns, ..Table::new(self.id, self.title) }
    }
}
