//! Tables of results.

use nalgebra::DMatrix;

use crate::units::{Unit, format};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Missing,
    /// Finite, and in SI.
    Number(f64),
    Count(usize),
    Flag(bool),
    Text(String),
    /// A number in SI that is shown in a unit of its own, and not the column's.
    Quantity(f64, Box<Unit>),
    /// The unit of the quantities in its row.
    Unit(Box<Unit>),
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Missing }
    }
}

impl Value {
    pub fn of(si: Option<f64>, unit: &Unit) -> Self {
        si.filter(|si| si.is_finite()).map_or(Self::Missing, |si| Self::Quantity(si, Box::new(unit.clone())))
    }
}

impl From<&Unit> for Value {
    fn from(unit: &Unit) -> Self {
        Self::Unit(Box::new(unit.clone()))
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

#[derive(Clone, Debug)]
pub struct TableColumn {
    pub name: String,
    /// The unit in which to show its numbers.
    pub unit: Unit,
    pub values: Vec<Value>,
}

impl TableColumn {
    /// A cell's number, in the unit in which it is shown.
    pub fn shown(&self, row: usize) -> Option<f64> {
        match self.values.get(row)? {
            Value::Number(si) => Some(format::tidy(self.unit.express(*si))),
            Value::Quantity(si, unit) => Some(format::tidy(unit.express(*si))),
            _ => None,
        }
    }

    /// A cell as it is shown: to `digits` significant digits, or else in full.
    pub fn text(&self, row: usize, digits: Option<usize>) -> String {
        match (self.shown(row), self.values.get(row)) {
            (Some(number), _) => {
                digits.map_or_else(|| format::exact(number), |digits| format::significant(number, digits))
            }
            (_, Some(Value::Count(count))) => count.to_string(),
            (_, Some(Value::Flag(flag))) => flag.to_string(),
            (_, Some(Value::Text(text))) => text.clone(),
            (_, Some(Value::Unit(unit))) => unit.label().to_owned(),
            _ => String::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Table {
    /// The name in JSON and in file names.
    pub id: &'static str,
    pub title: String,
    pub columns: Vec<TableColumn>,
    /// The row of data behind each row, where there is one for each.
    pub sources: Vec<super::RowRef>,
}

impl Table {
    pub fn new(id: &'static str, title: impl Into<String>) -> Self {
        Self { id, title: title.into(), columns: Vec::new(), sources: Vec::new() }
    }

    /// Adds a column of quantities given in SI.
    pub fn quantity<V: Into<Value>>(mut self, name: &str, unit: &Unit, values: impl IntoIterator<Item = V>) -> Self {
        let values = values.into_iter().map(Into::into).collect();
        self.columns.push(TableColumn { name: name.to_owned(), unit: unit.clone(), values });
        self
    }

    /// The correlations of some results, from their covariances.
    pub fn of_correlations(names: &[impl AsRef<str>], covariances: &DMatrix<f64>) -> Self {
        let sigmas = covariances.diagonal().map(f64::sqrt);
        let mut table = Self::new("correlations", "Correlations").plain("parameter", names.iter().map(AsRef::as_ref));
        for (b, name) in names.iter().enumerate() {
            let column = (0..names.len()).map(|a| (covariances[(a, b)] / (sigmas[a] * sigmas[b])).clamp(-1.0, 1.0));
            table = table.plain(name.as_ref(), column);
        }
        table
    }

    /// Adds a column with no unit.
    pub fn plain<V: Into<Value>>(self, name: &str, values: impl IntoIterator<Item = V>) -> Self {
        self.quantity(name, &Unit::one(), values)
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }

    pub fn column(&self, name: &str) -> Option<&TableColumn> {
        self.columns.iter().find(|column| column.name == name)
    }
}
