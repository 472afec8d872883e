//! The error of one cell of an input: what it inherits from earlier steps, or else its own.

use std::cell::RefCell;
use std::hash::Hash;

use std::sync::Arc;

use super::selected_rows::{Origin, SelectedRows};
use super::whole::Input;
use crate::data::columns::ColumnSpec;
use crate::report::RowRef;
use crate::uncertainty::{Cause, ErrorSource, IndependentError, SourceKey, Uncertain};
use crate::units::Dimension;

/// How something depends on one cell.
#[derive(Clone, Copy)]
pub struct Dependence {
    pub cell: RowRef,
    pub column: &'static ColumnSpec,
    /// Its derivative in the cell's value.
    pub slope: f64,
    /// The cell's standard uncertainty, as stated to this analysis. It counts unless the cell brings its own.
    pub sigma: f64,
    dimension: Dimension,
    /// Whether Monte Carlo may change the cell itself, and not only what depends on it.
    pub may_be_redrawn: bool,
}

impl Dependence {
    /// `slope` and `sigma` are in SI.
    pub fn on(origin: Origin, column: &'static ColumnSpec, slope: f64, sigma: f64) -> Self {
        Self { cell: origin.source, column, slope, sigma, dimension: column.dimension(), may_be_redrawn: true }
    }

    /// For a density that was read by mass.
    pub fn read_as(self, dimension: Dimension) -> Self {
        Self { dimension, ..self }
    }

    /// For a cell whose value also sorts the rows, as T does into isotherms.
    pub fn never_redrawn(self) -> Self {
        Self { may_be_redrawn: false, ..self }
    }
}

/// What a [`Dependence`] comes to, with its slope applied.
pub struct CellErrors {
    /// For a stated uncertainty, unless the cell has brought the whole of its error with it.
    pub own: Option<(IndependentError, f64)>,
    pub inherited: Option<Uncertain>,
}

impl CellErrors {
    pub fn is_wholly_inherited(&self) -> bool {
        self.inherited.as_ref().is_some_and(Uncertain::is_complete)
    }
}

/// The source of the errors of one column of one table.
struct ColumnSource {
    table: SourceKey,
    column: &'static str,
    source: Arc<ErrorSource>,
}

/// Finds the errors of an input's cells.
pub struct ReadingSources<'a> {
    input: &'a Input,
    /// That of the errors which enter here.
    cause: Cause,
    /// Neighbouring cells mostly share theirs, so these are searched from the end.
    sources: RefCell<Vec<ColumnSource>>,
}

impl<'a> ReadingSources<'a> {
    pub fn new(input: &'a Input, cause: Cause) -> Self {
        Self { input, cause, sources: RefCell::default() }
    }

    /// A source that belongs to this analysis alone.
    pub fn private(&self, name: &str) -> Arc<ErrorSource> {
        ErrorSource::new(SourceKey::of((self.input.step.id, name)), self.cause.clone())
    }

    pub fn of_priors(&self) -> Arc<ErrorSource> {
        self.input.model_source("priors")
    }

    pub fn resolve(&self, on: &Dependence) -> CellErrors {
        let Some(part) = self.input.parts.iter().find(|part| part.index == on.cell.input) else {
            return CellErrors { own: None, inherited: None };
        };
        let inherited = inherited(part, on);
        let is_own = on.sigma > 0.0 && !inherited.as_ref().is_some_and(Uncertain::is_complete);
        CellErrors { own: is_own.then(|| (self.error_of(part, on), on.slope * on.sigma)), inherited }
    }

    fn error_of(&self, part: &SelectedRows, on: &Dependence) -> IndependentError {
        let reading = part.lineage.reading(on.cell.row);
        let (table, column) = (reading.table, on.column.name);
        let mut sources = self.sources.borrow_mut();
        let place = sources.iter().rposition(|own| own.table == table && own.column == column).unwrap_or_else(|| {
            let source = ErrorSource::new(SourceKey::of((table, column)), self.cause.clone());
            sources.push(ColumnSource { table, column, source });
            sources.len() - 1
        });
        sources[place].source.error(reading.row)
    }

    /// `value` with its error through `on`. A stated uncertainty is multiplied by `scale`.
    pub fn number(&self, value: f64, on: &Dependence, scale: f64) -> Uncertain {
        match self.resolve(on) {
            CellErrors { own: Some((error, shift)), inherited } => {
                let inherited = inherited.map_or(Uncertain::exact(0.0), Uncertain::known_part);
                inherited.at_value(value).plus_error(error, scale * shift)
            }
            CellErrors { inherited: Some(inherited), .. } => inherited.at_value(value),
            CellErrors { .. } => Uncertain::unknown(value),
        }
    }
}

fn inherited(part: &SelectedRows, on: &Dependence) -> Option<Uncertain> {
    let cell = Some(&part.lineage.inherited(on.column.name)?[on.cell.row]).filter(|cell| cell.has_errors())?;
    let handed = part.dataset.column(on.column.name)?.unit_or_one().difference();
    let conversion = if handed.dimension() == on.dimension {
        1.0
    } else {
        part.unit(on.column.name, on.dimension).ok()?.difference().to_si(1.0) / handed.to_si(1.0)
    };
    Some(Uncertain::from_slopes(0.0, [(on.slope * conversion, cell)]))
}

impl Input {
    /// For a method that passes cells on with their errors, and does not judge those by a fit.
    pub fn stated_errors(&self) -> ReadingSources<'_> {
        ReadingSources::new(self, Cause::Stated { step: self.step.clone() })
    }

    /// An error that the method itself adds to its results. `item` tells apart independent ones of one kind.
    ///
    /// It goes with the readings, so it does not average away over two analyses of the same ones.
    pub fn method_error(&self, what: &str, item: usize) -> IndependentError {
        let cause = Cause::Method { step: self.step.clone(), what: what.to_owned() };
        ErrorSource::new(self.key_of(what), cause).error(item)
    }

    /// The same for what its model leaves uncertain.
    pub fn model_source(&self, what: impl Hash) -> Arc<ErrorSource> {
        ErrorSource::new(self.key_of((self.method, what)), Cause::Model)
    }

    fn key_of(&self, what: impl Hash) -> SourceKey {
        let first = self.parts.iter().find_map(|part| Some(part.lineage.reading(*part.rows.first()?)));
        SourceKey::of((first.map(|reading| (reading.table, reading.row)).ok_or(self.step.id), what))
    }
}
