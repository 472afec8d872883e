//! A table of measurements, in the units and with the digits that the user gave.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::ImportOptions;
use crate::error::{Result, bail, quoted};
use crate::units::{Quantity, Unit, format};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dataset {
    pub name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
    /// Titles, credits and comments.
    #[serde(default)]
    pub notes: Vec<String>,
    /// The file's `# name = value` lines. Every analysis of this dataset inherits them.
    #[serde(default)]
    pub settings: IndexMap<String, String>,
    /// The line of the file that each row came from. It also tells the number of rows.
    pub lines: Vec<u32>,
    pub columns: Vec<Column>,
    /// The empty cells where the file says that the reading was lost. A method that needs one sets its row aside.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lost: Vec<LostReading>,
    /// The lines inside a table that gave it no row, being commented out or empty, in order. In a Burnett run each may have been an expansion.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gaps: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LostReading {
    pub row: usize,
    pub column: String,
}

/// Cells are finite, so equality is total. That lets `Arc<Dataset>` compare by address first.
impl Eq for Dataset {}

/// Where a dataset came from, so that it can be read again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub path: PathBuf,
    #[serde(default, skip_serializing_if = "ImportOptions::is_default")]
    pub options: ImportOptions,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Column {
    pub name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<Unit>,
    pub cells: Cells,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cells {
    Numbers(Vec<Option<f64>>),
    Text(Vec<String>),
}

impl Column {
    pub fn number(&self, row: usize) -> Option<f64> {
        match &self.cells {
            Cells::Numbers(numbers) => numbers.get(row).copied().flatten(),
            Cells::Text(_) => None,
        }
    }

    pub fn text(&self, row: usize) -> String {
        match &self.cells {
            Cells::Numbers(_) => self.number(row).map(format::exact).unwrap_or_default(),
            Cells::Text(texts) => texts.get(row).cloned().unwrap_or_default(),
        }
    }

    /// The unit of the cells. An uncertainty in °C is a difference, and has no offset.
    pub fn unit_or_one(&self) -> Unit {
        match &self.unit {
            Some(unit) if super::columns::uncertain_name(&self.name).is_some() => unit.difference(),
            Some(unit) => unit.clone(),
            None => Unit::one(),
        }
    }

    fn len(&self) -> usize {
        match &self.cells {
            Cells::Numbers(numbers) => numbers.len(),
            Cells::Text(texts) => texts.len(),
        }
    }
}

impl Dataset {
    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    /// A copy with no more than its first `rows`.
    pub fn head(&self, rows: usize) -> Self {
        let rows = rows.min(self.rows());
        let column = |column: &Column| {
            let cells = match &column.cells {
                Cells::Numbers(numbers) => Cells::Numbers(numbers[..rows].to_vec()),
                Cells::Text(texts) => Cells::Text(texts[..rows].to_vec()),
            };
            Column { name: column.name.clone(), unit: column.unit.clone(), cells }
        };
        Self {
            name: self.name.clone(),
            settings: self.settings.clone(),
            lines: self.lines[..rows].to_vec(),
            columns: self.columns.iter().map(column).collect(),
            lost: self.lost.iter().filter(|lost| lost.row < rows).cloned().collect(),
            ..Self::default()
        }
    }

    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    /// `helium.csv, line 17`, for messages.
    pub fn place(&self, row: usize) -> String {
        format!("{}, line {}", self.name, self.lines.get(row).copied().unwrap_or_default())
    }

    /// Checks what a file edited by hand could break.
    pub fn validate(&self) -> Result<()> {
        for column in &self.columns {
            if column.len() != self.rows() {
                bail!("column {} has {} cells for {} rows", quoted(&column.name), column.len(), self.rows());
            }
            if let Some(row) = (0..self.rows()).find(|&row| column.number(row).is_some_and(|x| !x.is_finite())) {
                bail!("cell {} of column {} is not a finite number", row + 1, quoted(&column.name));
            }
        }
        if let Some(lost) = self.lost.iter().find(|lost| lost.row >= self.rows()) {
            bail!("row {} has a lost reading, but there are only {} rows", lost.row, self.rows());
        }
        Ok(())
    }

    /// Types `text` into a cell. A number may carry a unit of its own; a bare one is in the column's.
    pub fn set_cell(&mut self, row: usize, column: usize, text: &str) -> Result<()> {
        let place = format!("{}, column {}", self.place(row), self.columns[column].name);
        let unit = self.columns[column].unit_or_one();
        let number = || -> Result<f64> {
            let typed = Quantity::parse(text)?;
            let typed = if super::columns::uncertain_name(&self.columns[column].name).is_some() {
                typed.difference()
            } else {
                typed
            };
            let si =
                Quantity { unit: typed.unit.clone().or(Some(unit.clone())), ..typed }.to_si(unit.dimension(), None)?;
            Ok(if typed.unit.is_some() { format::rounded(unit.express(si), 13) } else { typed.value })
        };
        let number = (!text.is_empty()).then(number).transpose();
        match &mut self.columns[column].cells {
            Cells::Numbers(numbers) => {
                numbers[row] = number.map_err(|error| error.at(place))?.filter(|number| number.is_finite())
            }
            Cells::Text(texts) => text.clone_into(&mut texts[row]),
        }
        self.lost.retain(|lost| lost.row != row || lost.column != self.columns[column].name);
        Ok(())
    }

    /// Inserts a copy of `row` below it, under a line number of its own.
    pub fn duplicate_row(&mut self, row: usize) {
        self.lines.insert(row + 1, self.lines.iter().max().map_or(1, |last| last.saturating_add(1)));
        let own = self.lost.iter().filter(|lost| lost.row == row);
        let copies: Vec<_> = own.map(|lost| LostReading { row: row + 1, ..lost.clone() }).collect();
        for lost in &mut self.lost {
            lost.row += usize::from(lost.row > row);
        }
        self.lost.extend(copies);
        for column in &mut self.columns {
            match &mut column.cells {
                Cells::Numbers(numbers) => numbers.insert(row + 1, numbers[row]),
                Cells::Text(texts) => texts.insert(row + 1, texts[row].clone()),
            }
        }
    }

    pub fn remove_row(&mut self, row: usize) {
        self.lines.remove(row);
        self.lost.retain(|lost| lost.row != row);
        for lost in &mut self.lost {
            lost.row -= usize::from(lost.row > row);
        }
        for column in &mut self.columns {
            match &mut column.cells {
                Cells::Numbers(numbers) => drop(numbers.remove(row)),
                Cells::Text(texts) => drop(texts.remove(row)),
            }
        }
    }

    /// A hash of a row's cells.
    pub fn fingerprint_of(&self, row: usize) -> u64 {
        let mut hasher = DefaultHasher::new();
        for column in &self.columns {
            match &column.cells {
                Cells::Numbers(numbers) => numbers[row].map(f64::to_bits).hash(&mut hasher),
                Cells::Text(texts) => texts[row].hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    /// Where each of its rows stands in a `newer` reading of its file. A row is known by its cells and, among identical
    /// rows, by its turn. One that has changed has no place.
    pub fn rows_in(&self, newer: &Self) -> Vec<Option<usize>> {
        let shared: Vec<(&Column, &Column)> =
            self.columns.iter().filter_map(|old| Some((old, newer.column(&old.name)?))).collect();
        let mut twins: IndexMap<Vec<String>, Vec<usize>> = IndexMap::new();
        for row in (0..newer.rows()).rev() {
            twins.entry(shared.iter().map(|(_, new)| new.text(row)).collect()).or_default().push(row);
        }
        let moved = |row: usize| {
            let cells: Vec<String> = shared.iter().map(|(old, _)| old.text(row)).collect();
            twins.get_mut(&cells)?.pop()
        };
        (0..self.rows()).map(moved).collect()
    }
}
