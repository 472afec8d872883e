//! Plain descriptions of results. The window and the exporters draw them; nothing here does.

mod answer;
mod axis;
mod estimate;
mod figure;
mod heat_map;
pub mod palette;
mod span;
mod table;
mod thinning;
pub mod ticks;

pub use answer::{Answer, ReferenceValue, UncertaintyPart};
pub use axis::{Axis, Scale};
pub use estimate::Estimate;
pub use figure::{Figure, Handle, Mark, Point, RowRef, Series};
pub use heat_map::HeatMap;
pub use span::Span;
pub use table::{Table, TableColumn, Value};

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The main results, the most important first.
    pub answers: Vec<Answer>,
    pub estimates: Vec<Estimate>,
    /// Other names for some of those, which only JSON has, for scripts that read them.
    pub synonyms: Vec<Estimate>,
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    pub warnings: Vec<Warning>,
    /// What was checked of the best fit. Each finding is among the warnings too.
    pub verdict: Vec<Check>,
    /// The rows of data that are suspect.
    pub suspects: Vec<RowRef>,
}

#[derive(Clone, Debug)]
pub struct Check {
    /// Its key in JSON.
    pub name: &'static str,
    /// What holds if there is no finding.
    pub claim: &'static str,
    pub finding: Option<Warning>,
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
    pub remedy: Option<Remedy>,
}

/// A setting that would meet a warning, which the window offers as a button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remedy {
    pub label: &'static str,
    pub setting: &'static str,
    pub value: &'static str,
}

impl Warning {
    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    pub fn new(text: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, text: text.into(), remedy: None }
    }

    pub fn note(text: impl Into<String>) -> Self {
        Self { severity: Severity::Note, text: text.into(), remedy: None }
    }
}

impl Report {
    /// The estimate called `name`, by that name or by its alias.
    pub fn estimate(&self, name: &str) -> Option<&Estimate> {
        self.estimates.iter().find(|estimate| estimate.name == name || estimate.alias.as_deref() == Some(name))
    }

    /// Adds the figures, tables and warnings of a study.
    pub fn append(&mut self, study: Self) {
        self.figures.extend(study.figures);
        self.tables.extend(study.tables);
        self.warnings.extend(study.warnings);
    }

    pub fn table(&self, id: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.id == id)
    }

    pub fn messages(&self, severity: Severity) -> impl Iterator<Item = &str> {
        self.warnings.iter().filter(move |warning| warning.severity == severity).map(|warning| warning.text.as_str())
    }
}
