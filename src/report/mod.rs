//! Plain descriptions of results. The window and the exporters draw them; nothing here does.

mod estimate;
mod figure;
mod heat_map;
pub mod palette;
mod table;
pub mod ticks;

pub use estimate::Estimate;
pub use figure::{Axis, Figure, Mark, Point, RowRef, Scale, Series, Span};
pub use heat_map::HeatMap;
pub use table::{Table, TableColumn, Value};

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub estimates: Vec<Estimate>,
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Worth knowing, but no reason to distrust the result.
    Note,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub severity: Severity,
    pub text: String,
}

impl Warning {
    pub fn new(text: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, text: text.into() }
    }

    pub fn note(text: impl Into<String>) -> Self {
        Self { severity: Severity::Note, text: text.into() }
    }
}

impl Report {
    /// The estimate called `name`, by that name or by its alias.
    pub fn estimate(&self, name: &str) -> Option<&Estimate> {
        self.estimates.iter().find(|estimate| estimate.name == name || estimate.alias.as_deref() == Some(name))
    }

    pub fn table(&self, id: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.id == id)
    }

    pub fn messages(&self, severity: Severity) -> impl Iterator<Item = &str> {
        self.warnings.iter().filter(move |warning| warning.severity == severity).map(|warning| warning.text.as_str())
    }
}
