//! Each result's uncertainty, source by source, as in the GUM (JCGM 100:2008).

use indexmap::IndexMap;

use super::fitted::Fitted;
use crate::engine::outputs::NamedValue;
use crate::engine::outputs::{Outputs, QuotedNumber};
use crate::report::{Table, UncertaintyPart, Value, Warning};
use crate::uncertainty::{Cause, ErrorMatrix, ErrorSource};
use crate::units::format;

/// A budget of a table's cells stops after this many.
const MOST_CELLS: usize = 300;

/// A line of a budget. They are shown in this order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Line {
    Statistical {
        dof: Option<usize>,
    },
    /// The error of the models, here and in earlier analyses.
    Model,
    /// The scatter of the readings that an earlier analysis read.
    Earlier {
        id: u32,
        name: String,
        dof: Option<usize>,
    },
    /// What an earlier analysis's method added.
    EarlierMethod {
        id: u32,
        label: String,
    },
    Constant(String),
    /// What this method adds itself.
    Other,
}

impl Line {
    fn of(source: &ErrorSource, own_id: u32) -> Self {
        let dof = if let Cause::Scatter { dof, .. } = source.cause { dof } else { None };
        match &source.cause {
            Cause::Scatter { step, .. } | Cause::Stated { step } if step.id == own_id => Self::Statistical { dof },
            Cause::Scatter { step, .. } | Cause::Stated { step } => {
                Self::Earlier { id: step.id, name: step.name.to_string(), dof }
            }
            Cause::Method { step, .. } if step.id == own_id => Self::Other,
            Cause::Method { step, what } => {
                Self::EarlierMethod { id: step.id, label: format!("{what} in {}", step.name) }
            }
            Cause::Model => Self::Model,
            Cause::Constant { label } => Self::Constant(label.clone()),
        }
    }

    fn heading(&self) -> String {
        match self {
            Self::Statistical { .. } => "statistical".to_owned(),
            Self::Earlier { name, .. } => format!("the results of {name}"),
            Self::EarlierMethod { label, .. } | Self::Constant(label) => label.clone(),
            Self::Model => "model".to_owned(),
            Self::Other => "other".to_owned(),
        }
    }

    /// In a word or two, with all earlier analyses as one.
    fn cause(&self) -> &str {
        match self {
            Self::Statistical { dof: Some(_) } => "scatter",
            Self::Statistical { dof: None } => "readings",
            Self::Earlier { .. } | Self::EarlierMethod { .. } => "earlier steps",
            Self::Constant(label) => label,
            Self::Model => UncertaintyPart::MODEL,
            Self::Other => "the method",
        }
    }

    fn dof(&self) -> Option<usize> {
        if let Self::Statistical { dof } | Self::Earlier { dof, .. } = self { *dof } else { None }
    }
}

/// The standard uncertainty that each line gives to each of some numbers.
struct Budget<'a> {
    numbers: Vec<QuotedNumber<'a>>,
    lines: IndexMap<Line, Vec<f64>>,
}

impl<'a> Budget<'a> {
    fn new(numbers: Vec<QuotedNumber<'a>>, own_id: u32) -> Self {
        let matrix = ErrorMatrix::of(&Vec::from_iter(numbers.iter().map(|quoted| quoted.number)));
        let mut lines = matrix.budget(|source| Line::of(source, own_id));
        lines.retain(|_, sizes| sizes.iter().any(|size| *size > 0.0));
        Self { numbers, lines }
    }

    /// Welch–Satterthwaite (G.4.1). Only an uncertainty that was scaled by a scatter has few degrees of freedom.
    fn effective_dof(&self, row: usize, sigma: f64) -> Option<f64> {
        let terms =
            self.lines.iter().filter_map(|(line, sizes)| Some((sizes[row] / sigma).powi(4) / line.dof()? as f64));
        Some(format::rounded(terms.sum::<f64>().recip(), 3)).filter(|dof| (0.0..1e6).contains(dof))
    }

    fn into_table(mut self, table: Table, coverage_factor: f64) -> Table {
        self.lines.sort_keys();
        let mut columns: IndexMap<String, Vec<f64>> = IndexMap::new();
        for (line, sizes) in &self.lines {
            let column = columns.entry(line.heading()).or_insert_with(|| vec![0.0; sizes.len()]);
            for (sum, size) in column.iter_mut().zip(sizes) {
                *sum = sum.hypot(*size);
            }
        }
        let rows = || self.numbers.iter();
        let sigmas: Vec<f64> = rows().map(|quoted| quoted.number.variance().sqrt()).collect();
        let in_units = |sizes: &[f64], factor: f64| -> Vec<Value> {
            rows().zip(sizes).map(|(quoted, size)| Value::of(Some(factor * size), &quoted.unit.difference())).collect()
        };
        let mut table = table
            .plain("name", rows().map(|quoted| quoted.name.as_str()))
            .plain("value", rows().map(|quoted| Value::of(Some(quoted.number.value), quoted.unit)))
            .plain("unit", rows().map(|quoted| quoted.unit));
        for (heading, sizes) in &columns {
            table = table.plain(heading, in_units(sizes, 1.0));
        }
        table
            .plain("combined", in_units(&sigmas, 1.0))
            .plain("k", rows().map(|_| coverage_factor))
            .plain("expanded", in_units(&sigmas, coverage_factor))
            .plain("dof_effective", sigmas.iter().enumerate().map(|(row, sigma)| self.effective_dof(row, *sigma)))
    }
}

impl Fitted {
    pub(super) fn uncertainty_parts(&self, value: &NamedValue) -> Vec<UncertaintyPart> {
        if value.number.sigma().is_none() {
            return Vec::new();
        }
        let quoted = QuotedNumber { place: 0, name: String::new(), number: &value.number, unit: &value.unit };
        let mut sizes: IndexMap<String, f64> = IndexMap::new();
        for (line, size) in &Budget::new(vec![quoted], self.id.0).lines {
            let sum = sizes.entry(line.cause().to_owned()).or_default();
            *sum = sum.hypot(size[0]);
        }
        sizes.sort_by(|_, a, _, b| b.total_cmp(a));
        sizes.into_iter().map(|(cause, size)| UncertaintyPart { cause, size }).collect()
    }

    /// The budget of the named results, and that of the tables' cells if anything reaches them from outside this fit.
    pub(super) fn budgets(
        &self,
        outputs: &Outputs,
        headlines: &[NamedValue],
        warnings: &mut Vec<Warning>,
    ) -> Vec<Table> {
        let (id, mut tables) = (self.id.0, Vec::new());
        let mut quoted =
            outputs.quoted().filter(|quoted| quoted.number.sigma().is_some_and(|sigma| sigma > 0.0)).peekable();
        let values = std::iter::from_fn(|| quoted.next_if(|quoted| quoted.place < outputs.values.len()));
        let first = headlines.iter().filter(|own| own.number.sigma().is_some_and(|sigma| sigma > 0.0));
        let first =
            first.map(|own| QuotedNumber { place: 0, name: own.name.clone(), number: &own.number, unit: &own.unit });
        let mut budget = Budget::new(first.chain(values).collect(), id);
        if !budget.numbers.is_empty() {
            // These are listed even where their readings are counted on another line.
            let own = (!self.objective().free().is_empty()).then_some(Line::Statistical { dof: None });
            let lenders = self.taken.iter().map(|taken| &self.upstream[&taken.from]);
            let lenders = lenders.map(|lender| Line::Earlier { id: lender.id.0, name: lender.name.clone(), dof: None });
            for line in own.into_iter().chain(self.has_model_error().then_some(Line::Model)).chain(lenders) {
                budget.lines.entry(line).or_insert_with(|| vec![0.0; budget.numbers.len()]);
            }
            tables.push(budget.into_table(Table::new("uncertainties", "Budget"), self.coverage_factor));
        }

        if self.has_shared_errors() || self.has_model_error() {
            let budget = Budget::new(quoted.by_ref().take(MOST_CELLS).collect(), id);
            if budget.lines.keys().any(|line| !matches!(line, Line::Statistical { .. } | Line::Other)) {
                tables
                    .push(budget.into_table(Table::new("table_uncertainties", "Tables' budget"), self.coverage_factor));
                if quoted.next().is_some() {
                    warnings.push(Warning::note(format!("the tables' budget stops after {MOST_CELLS} cells")));
                }
            }
        }
        tables
    }
}
