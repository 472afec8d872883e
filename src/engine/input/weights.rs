//! The stated uncertainties of readings, and the account that a report gives of them.

use super::selected_rows::SelectedRows;
use crate::data::columns::ColumnSpec;
use crate::engine::options::{OptionalNumber, Setting};
use crate::error::{Result, bail};
use crate::units::Unit;

/// How a model weights its points.
#[derive(Clone)]
pub struct Weighting {
    /// The weighting in force, in words.
    pub description: String,
    pub basis: WeightBasis,
}

#[derive(Clone)]
pub enum WeightBasis {
    /// The user stated the uncertainties.
    Stated,
    /// Some are stated, and others are assumed.
    PartlyStated,
    /// None were stated, so only a very large χ² says anything.
    Assumed,
    /// The residuals are plain differences in this unit, and χ² is a sum of squares.
    Equal(Unit),
}

impl Weighting {
    /// Equal weights on `quantity`, whose residuals are in `unit`.
    pub fn equal(quantity: &str, unit: &Unit) -> Self {
        Self { description: format!("equal weights on {quantity}"), basis: WeightBasis::Equal(unit.clone()) }
    }
}

impl WeightBasis {
    /// From whether any uncertainty is stated, and whether any is assumed.
    pub fn of(is_stated: bool, is_assumed: bool) -> Self {
        match (is_stated, is_assumed) {
            (true, true) => Self::PartlyStated,
            (false, true) => Self::Assumed,
            (_, false) => Self::Stated,
        }
    }
}

/// The relative uncertainty that is assumed where none is given.
const ASSUMED: f64 = 1e-4;

/// The uncertainties of one file's column: σ² = (relative · value)² + absolute², unless a row has its own.
pub struct ColumnErrors {
    pub relative: f64,
    pub absolute: f64,
    pub is_assumed: bool,
    own: Vec<Option<f64>>,
}

impl ColumnErrors {
    /// `settings` are those of the relative and of the absolute part.
    pub fn read(part: &SelectedRows, spec: &ColumnSpec, settings: [&Setting<OptionalNumber>; 2]) -> Result<Self> {
        let (relative, absolute) = (part.settings.get(settings[0])?, part.settings.get(settings[1])?);
        let own = part.sigmas(spec)?;
        let is_assumed = own.contains(&None) && relative.or(absolute).is_none();
        let relative = relative.unwrap_or(if is_assumed { ASSUMED } else { 0.0 });
        let errors = Self { relative, absolute: absolute.unwrap_or(0.0), is_assumed, own };
        if errors.uses_formula() && errors.relative == 0.0 && errors.absolute == 0.0 {
            bail!("{}: {} and {} cannot both be zero", part.dataset.name, settings[0].name, settings[1].name);
        }
        Ok(errors)
    }

    pub fn uses_formula(&self) -> bool {
        self.own.contains(&None)
    }

    pub fn uses_column(&self) -> bool {
        self.own.iter().any(Option::is_some)
    }

    /// That of the chosen row number `index`, which holds `value`.
    pub fn sigma(&self, index: usize, value: f64) -> f64 {
        self.own[index].unwrap_or_else(|| (self.relative * value).hypot(self.absolute))
    }

    /// The same over `value`.
    pub fn relative_sigma(&self, index: usize, value: f64) -> f64 {
        self.own[index].map_or(self.relative.hypot(self.absolute / value), |sigma| sigma / value)
    }
}

/// Where a model's weights came from, in words.
#[derive(Clone, Default)]
pub struct Account {
    sources: Vec<String>,
    is_assumed: bool,
    is_stated: bool,
}

impl Account {
    pub fn add(&mut self, source: impl Into<String>, is_assumed: bool) {
        self.is_assumed |= is_assumed;
        self.is_stated |= !is_assumed;
        self.remark(source);
    }

    /// Adds words that say neither.
    pub fn remark(&mut self, source: impl Into<String>) {
        let source = source.into();
        if !self.sources.contains(&source) {
            self.sources.push(source);
        }
    }

    pub fn is_assumed(&self) -> bool {
        self.is_assumed
    }

    pub fn weighting(&self, describe: impl FnOnce(&[String]) -> String) -> Weighting {
        Weighting { description: describe(&self.sources), basis: WeightBasis::of(self.is_stated, self.is_assumed) }
    }
}
