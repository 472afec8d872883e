//! One dataset's chosen rows, read as numbers in SI.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::absence::why_missing;
use super::lineage::Lineage;
use crate::data::columns::{self, ColumnSpec};
use crate::data::{Cells, Column, Dataset};
use crate::engine::choices::Filter;
use crate::engine::options::common::CALIBRATIONS;
use crate::engine::options::{Number, Setting, Settings};
use crate::error::{Error, Result, bail, quoted};
use crate::report::{Point, RowRef};
use crate::units::{Dimension, Unit};

/// The chosen rows of one dataset.
#[derive(Clone)]
pub struct SelectedRows {
    /// Its place among the analysis's inputs.
    pub index: usize,
    pub dataset: Arc<Dataset>,
    pub rows: Vec<usize>,
    pub masked: BTreeSet<usize>,
    pub lineage: Lineage,
    /// Whether the instruments' corrections apply, to the columns that no earlier step has corrected.
    pub is_calibrated: bool,
    /// In a Monte Carlo trial, what is added to each row of some columns, in SI.
    pub noise: Arc<HashMap<&'static str, Vec<f64>>>,
    /// The dataset's own settings, under the analysis's.
    pub settings: Settings,
}

/// Where a point came from.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub source: RowRef,
    pub line: u32,
    pub masked: bool,
}

impl Origin {
    /// Its point in a figure.
    pub fn point(self, x: f64, y: f64) -> Point {
        Point { source: Some(self.source), hollow: self.masked, ..Point::at(x, y) }
    }
}

/// The rows of `dataset` that pass all `filters`.
pub fn select_rows(dataset: &Dataset, filters: &[Filter]) -> Result<Vec<usize>> {
    let mut rows: Vec<usize> = (0..dataset.rows()).collect();
    for filter in filters {
        let column = required_column(dataset, filter.column())?;
        if let Some(&row) = rows.iter().find(|&&row| column.name == columns::T.name && column.number(row).is_none()) {
            return Err(empty_cell(dataset, column, row));
        }
        rows.retain(|&row| filter.accepts(column, row));
    }
    Ok(rows)
}

fn required_column<'a>(dataset: &'a Dataset, name: &str) -> Result<&'a Column> {
    dataset.column(name).ok_or_else(|| {
        let spec = ColumnSpec::named(name);
        let (help, cause) =
            (spec.map(|spec| format!(" ({})", spec.help)).unwrap_or_default(), why_missing(dataset, spec.as_slice()));
        Error::input(format!("the column {name}{help} is missing; {cause}")).at(&dataset.name)
    })
}

fn empty_cell(dataset: &Dataset, column: &Column, row: usize) -> Error {
    let cause = match &column.cells {
        Cells::Text(texts) => format!("{} is not a number", quoted(&texts[row])),
        // A masked row is still drawn on its isotherm.
        Cells::Numbers(_) if column.name == columns::T.name => {
            "the cell is empty; fill it in, or delete the row".to_owned()
        }
        Cells::Numbers(_) => "the cell is empty; fill it in, or mask or delete the row".to_owned(),
    };
    Error::input(cause).at(format!("{}, column {}", dataset.place(row), column.name))
}

impl SelectedRows {
    /// The origin of the chosen row number `index`.
    pub fn origin(&self, index: usize) -> Origin {
        let row = self.rows[index];
        Origin {
            source: RowRef { input: self.index, row },
            line: self.dataset.lines[row],
            masked: self.masked.contains(&row),
        }
    }

    /// Whether the rows are another analysis's results.
    pub fn is_result(&self) -> bool {
        matches!(self.lineage, Lineage::Results(_))
    }

    /// Only the chosen rows with these numbers.
    pub fn narrowed(&self, indices: &[usize]) -> Self {
        Self {
            rows: indices.iter().map(|index| self.rows[*index]).collect(),
            dataset: self.dataset.clone(),
            masked: self.masked.clone(),
            lineage: self.lineage.clone(),
            noise: self.noise.clone(),
            settings: self.settings.clone(),
            ..*self
        }
    }

    /// An error about the chosen row number `index`.
    pub fn fault(&self, index: usize, cause: impl std::fmt::Display) -> Error {
        Error::input(cause).at(self.dataset.place(self.rows[index]))
    }

    pub fn has(&self, spec: &ColumnSpec) -> bool {
        self.dataset.column(spec.name).is_some()
    }

    pub fn unit(&self, name: &str, dimension: Dimension) -> Result<Unit> {
        let column = required_column(&self.dataset, name)?;
        let place = || format!("{}, column {name}", self.dataset.name);
        if column.unit.is_none() && dimension != Dimension::NONE {
            bail!("{}: it has no unit", place());
        }
        column.unit_or_one().measuring(dimension, self.settings.molar_mass()).map_err(|error| error.at(place()))
    }

    /// A column's chosen rows in SI. Only a masked row may be empty, and not in temperature; it gives NaN.
    pub fn numbers(&self, spec: &ColumnSpec) -> Result<Vec<f64>> {
        self.numbers_in(spec, spec.dimension())
    }

    fn numbers_in(&self, spec: &ColumnSpec, dimension: Dimension) -> Result<Vec<f64>> {
        let (column, unit) = (required_column(&self.dataset, spec.name)?, self.unit(spec.name, dimension)?);
        let corrected = self.correction(spec.name)?;
        let number = |&row: &usize| {
            column
                .number(row)
                .map(|value| corrected(row, unit.to_si(value)))
                .or((self.masked.contains(&row) && *spec != columns::T).then_some(f64::NAN))
                .ok_or_else(|| empty_cell(&self.dataset, column, row))
        };
        self.rows.iter().map(number).collect()
    }

    /// The unit of a column of densities: as a measure of moles if the molar mass allows, or else of mass.
    pub fn density_unit(&self, spec: &ColumnSpec) -> Result<Unit> {
        let by_mass = || self.unit(spec.name, Dimension::MASS_DENSITY);
        let written = required_column(&self.dataset, spec.name)?.unit_or_one().dimension();
        if written == Dimension::MASS_DENSITY && self.settings.molar_mass_for_densities().is_none() {
            return by_mass();
        }
        self.unit(spec.name, spec.dimension()).or_else(|error| by_mass().map_err(|_| error))
    }

    /// [`Self::numbers`], for a quantity that is positive by nature.
    pub fn positive_numbers(&self, spec: &ColumnSpec) -> Result<Vec<f64>> {
        self.positive_numbers_in(spec, spec.dimension())
    }

    pub fn positive_numbers_in(&self, spec: &ColumnSpec, dimension: Dimension) -> Result<Vec<f64>> {
        let numbers = self.numbers_in(spec, dimension)?;
        let Some(index) = numbers.iter().position(|number| *number <= 0.0) else { return Ok(numbers) };
        let value = self.unit(spec.name, dimension)?.show(numbers[index], 9);
        let floor = if spec.dimension() == Dimension::TEMPERATURE { "above absolute zero" } else { "positive" };
        Err(self.fault(index, format!("the {} {} must be {floor}, but is {value}", spec.help, spec.name)))
    }

    /// A column in SI, in the rows where the file has it at all.
    pub fn sparse_numbers(&self, spec: &ColumnSpec) -> Result<Vec<Option<f64>>> {
        self.sparse(spec.name, spec.dimension())
    }

    pub fn sparse(&self, name: &str, dimension: Dimension) -> Result<Vec<Option<f64>>> {
        let Some(column) = self.dataset.column(name) else { return Ok(vec![None; self.rows.len()]) };
        let (unit, corrected) = (self.unit(name, dimension)?, self.correction(name)?);
        Ok(self.rows.iter().map(|&row| column.number(row).map(|number| corrected(row, unit.to_si(number)))).collect())
    }

    /// What becomes of a row's number in SI: reading × scale + offset.
    fn correction(&self, name: &str) -> Result<impl Fn(usize, f64) -> f64> {
        let is_corrected = self.is_calibrated && self.lineage.is_as_read(name);
        // A volume is corrected as its density is.
        let density =
            columns::RECIPROCALS.iter().find(|(_, volume)| volume.name == name).map(|(density, _)| density.name);
        let own = CALIBRATIONS
            .iter()
            .find(|own| is_corrected && own.columns.iter().any(|spec| spec.name == density.unwrap_or(name)));
        let read = |setting: Option<&Setting<Number>>, default: f64| -> Result<f64> {
            Ok(setting.map(|setting| self.settings.get(setting)).transpose()?.unwrap_or(default))
        };
        let (scale, offset) = (read(own.and_then(|own| own.scale), 1.0)?, read(own.and_then(|own| own.offset), 0.0)?);
        let (scale, noise) = (if density.is_some() { scale.recip() } else { scale }, self.noise.get(name));
        Ok(move |row: usize, reading: f64| reading * scale + offset + noise.map_or(0.0, |noise| noise[row]))
    }

    /// The standard uncertainties of a column in SI, in the rows where the file gives them.
    pub fn sigmas(&self, spec: &ColumnSpec) -> Result<Vec<Option<f64>>> {
        self.sigmas_in(spec, spec.dimension())
    }

    pub fn sigmas_in(&self, spec: &ColumnSpec, dimension: Dimension) -> Result<Vec<Option<f64>>> {
        let name = columns::sigma_name(spec.name);
        let sigmas = self.sparse(&name, dimension)?;
        match sigmas.iter().position(|sigma| sigma.is_some_and(|sigma| sigma <= 0.0)) {
            Some(index) => Err(self.fault(index, format!("{name} must be positive"))),
            None => Ok(sigmas),
        }
    }
}
