//! Conditions on rows: as typed, as applied and as described.

use serde::{Deserialize, Serialize};

use crate::data::columns::{self, ColumnSpec};
use crate::data::names;
use crate::data::{Cells, Column, Dataset};
use crate::error::{Error, Result, quoted, unknown_name};
use crate::units::{Quantity, format};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Filter {
    /// In SI, both ends included.
    Range {
        column: String,
        low: f64,
        high: f64,
    },
    Text {
        column: String,
        equals: String,
    },
}

impl Filter {
    /// Reads `T=100 K`, `run=2` or `P=1 MPa..5 MPa` against the columns of `dataset`.
    pub fn parse(name: &str, value: &str, dataset: &Dataset) -> Result<Self> {
        let known = || dataset.column(ColumnSpec::of(name, None)?.name);
        let alike = || dataset.columns.iter().find(|column| names::key(&column.name) == names::key(name));
        let Some(column) = dataset.column(name).or_else(known).or_else(alike) else {
            let names = dataset.columns.iter().map(|column| &column.name);
            return Err(Error::usage(unknown_name("column", name, names)).at(&dataset.name));
        };
        if matches!(column.cells, Cells::Text(_)) {
            return Ok(Self::Text { column: column.name.clone(), equals: value.to_owned() });
        }
        let end = |text: &str, open: f64| match text.trim() {
            "" => Ok(open),
            text => Quantity::parse(text)?.to_si(column.unit_or_one().dimension(), None),
        };
        let (from, to) = value.split_once("..").unwrap_or((value, value));
        // In "1..5 MPa" the unit serves both ends.
        let unit = Quantity::parse(to).ok().and_then(|to| to.unit).filter(|_| from.trim().parse::<f64>().is_ok());
        let from = unit.map_or_else(|| from.to_owned(), |unit| format!("{from} {}", unit.label()));
        Ok(Self::Range { column: column.name.clone(), low: end(&from, f64::MIN)?, high: end(to, f64::MAX)? })
    }

    /// The temperature, if this filter asks for just one.
    pub fn one_temperature(&self) -> Option<f64> {
        match self {
            Self::Range { column, low, high } if column == columns::T.name && low == high => Some(*low),
            _ => None,
        }
    }

    pub fn column(&self) -> &str {
        let (Self::Range { column, .. } | Self::Text { column, .. }) = self;
        column
    }

    pub fn accepts(&self, column: &Column, row: usize) -> bool {
        match self {
            Self::Text { equals, .. } => column.text(row).eq_ignore_ascii_case(equals),
            Self::Range { low, high, .. } => column.number(row).is_some_and(|number| {
                let si = column.unit.as_ref().map_or(number, |unit| unit.to_si(number));
                // Converting the unit must not push a value out of its own range.
                let slack = 1e-12 * si.abs();
                *low <= si + slack && si - slack <= *high
            }),
        }
    }

    /// `T from 99.95 to 100.05 K`, in the units of `dataset`.
    pub fn describe(&self, dataset: &Dataset) -> String {
        match self {
            Self::Text { column, equals } => format!("{column} = {}", quoted(equals)),
            Self::Range { column, low, high } => {
                let unit = dataset.column(column).map_or_else(crate::units::Unit::one, Column::unit_or_one);
                match (*low, *high) {
                    _ if low == high => format!("{column} = {}", unit.show(*low, 9)),
                    (f64::MIN, _) => format!("{column} up to {}", unit.show(*high, 9)),
                    (_, f64::MAX) => format!("{column} from {}", unit.show(*low, 9)),
                    _ => format!(
                        "{column} from {} to {}",
                        format::significant(unit.express(*low), 9),
                        unit.show(*high, 9)
                    ),
                }
            }
        }
    }
}
