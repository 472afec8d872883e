//! Tables of results.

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

    /// Adds a column of values and, if any has an uncertainty, a column `sigma_NAME` of those.
    pub fn measured(self, name: &str, unit: &Unit, pairs: impl IntoIterator<Item = impl Into<[f64; 2]>>) -> Self {
        let (values, sigmas): (Vec<f64>, Vec<f64>) =
            pairs.into_iter().map(|pair| <(f64, f64)>::from(pair.into())).unzip();
        let table = self.quantity(name, unit, values);
        if sigmas.iter().any(|sigma| sigma.is_finite()) {
            table.quantity(&format!("sigma_{name}"), &unit.difference(), sigmas)
        } else {
            table
        }
    }

    /// Adds a column with no unit.
    pub fn plain<V: Into<Value>>(self, name: &str, values: impl IntoIterator<Item = V>) -> Self {
        self.quantity(name, &Unit::one(), values)
    }

    /// This table with the rows of another that has the same columns.
    pub fn followed_by(mut self, other: Self) -> Self {
        self.columns.iter_mut().zip(other.columns).for_each(|(own, other)| own.values.extend(other.values));
        self.sources.extend(other.sources);
        self
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }

    pub fn column(&self, name: &str) -> Option<&TableColumn> {
        self.columns.iter().find(|column| column.name == name)
    }
}
