//! How a method describes itself. Sliders, fits, surfaces and exports are written against this.

use num_dual::Dual64;

use super::input::Input;
use super::setting::{COMMON, Setting};
use super::settings::Settings;
use crate::data::Dataset;
use crate::data::columns::Meaning;
use crate::error::Result;
use crate::fit::{Bounds, Covariance, Equations, Problem, Role, SurfaceKind, Variable};
use crate::physics::Real;
use crate::report::{Estimate, Report, Table};
use crate::units::{Dimension, Unit};

pub struct Method {
    /// The name on the command line and in projects.
    pub name: &'static str,
    pub summary: &'static str,
    pub columns: &'static [&'static Meaning],
    /// Columns of which one is needed, the most direct first.
    pub one_of_columns: &'static [&'static Meaning],
    pub optional_columns: &'static [&'static Meaning],
    /// Groups of settings, beside those that every method has.
    pub settings: &'static [&'static [&'static Setting]],
    pub parameters: &'static [ParameterInfo],
    /// The surface that is shown first.
    pub axes: [&'static str; 2],
    pub surface_kind: SurfaceKind,
    /// Whether a file gives one analysis for each isotherm.
    pub(super) is_per_isotherm: fn(&Settings) -> bool,
    pub(super) build: fn(&Input) -> Result<Box<dyn Model>>,
}

impl Method {
    /// A method with nothing declared, to fill in the fields that a declaration leaves out.
    pub(super) const fn new(build: fn(&Input) -> Result<Box<dyn Model>>) -> Self {
        Self {
            name: "",
            summary: "",
            columns: &[],
            one_of_columns: &[],
            optional_columns: &[],
            settings: &[],
            parameters: &[],
            axes: ["", ""],
            surface_kind: SurfaceKind::Slice,
            is_per_isotherm: |_| false,
            build,
        }
    }

    pub fn all_settings(&self) -> impl Iterator<Item = &'static Setting> {
        self.settings.iter().copied().chain([COMMON]).flatten().copied()
    }

    /// The names that `--set` takes. Setting a parameter gives its start value.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.all_settings().map(|setting| setting.name).chain(self.parameters.iter().map(|parameter| parameter.name))
    }

    /// The method's own spelling of a name in any case, with any `[run]` kept.
    pub fn spelling_of(&self, name: &str) -> Option<String> {
        let (stem, index) = name.split_at(name.find('[').unwrap_or(name.len()));
        let found = self.names().find(|known| *known == stem);
        let found = found.or_else(|| self.names().find(|known| known.eq_ignore_ascii_case(stem)))?;
        let may_be_indexed = self.parameters.iter().any(|parameter| parameter.name == found);
        (index.is_empty() || may_be_indexed).then(|| format!("{found}{index}"))
    }

    pub fn suits(&self, dataset: &Dataset) -> bool {
        self.finds_columns(|name| dataset.column(name).is_some())
    }

    pub fn suits_table(&self, table: &Table) -> bool {
        self.finds_columns(|name| table.column(name).is_some())
    }

    fn finds_columns(&self, has: impl Fn(&str) -> bool) -> bool {
        let has = |meaning: &&Meaning| has(meaning.name);
        self.columns.iter().all(has) && (self.one_of_columns.is_empty() || self.one_of_columns.iter().any(has))
    }
}

/// A parameter as its method declares it.
#[derive(Clone, Copy, Debug)]
pub struct ParameterInfo {
    pub name: &'static str,
    pub symbol: &'static str,
    pub dimension: Dimension,
    pub variable: Variable,
    pub help: &'static str,
}

impl ParameterInfo {
    /// A pure number that is free between `bounds`.
    pub const fn new(name: &'static str, symbol: &'static str, bounds: Bounds, help: &'static str) -> Self {
        Self {
            name,
            symbol,
            dimension: Dimension::NONE,
            variable: Variable { role: Role::Free, bounds, linear: false },
            help,
        }
    }

    /// A free parameter in which the residuals are linear.
    pub const fn linear(name: &'static str, symbol: &'static str, help: &'static str) -> Self {
        let variable = Variable { role: Role::Free, bounds: Bounds::ANY, linear: true };
        Self { variable, ..Self::new(name, symbol, Bounds::ANY, help) }
    }

    pub const fn of(self, dimension: Dimension) -> Self {
        Self { dimension, ..self }
    }

    pub const fn by_default(self, role: Role) -> Self {
        Self { variable: Variable { role, ..self.variable }, ..self }
    }

    /// The parameter of a model, with the start value that the data suggest.
    pub fn starting_at(&self, start: f64) -> Parameter {
        Parameter {
            name: self.name.to_owned(),
            alias: None,
            symbol: self.symbol.to_owned(),
            help: self.help,
            unit: Unit::si(self.dimension),
            variable: self.variable,
            can_be_tied: self.variable.role == Role::Derived,
            start,
            carried_sigma: None,
            other_starts: Vec::new(),
            reach: f64::INFINITY,
        }
    }
}

/// A parameter of one model of one set of data.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub alias: Option<String>,
    pub symbol: String,
    pub help: &'static str,
    /// The unit in which to show it.
    pub unit: Unit,
    pub variable: Variable,
    /// Whether it follows the other parameters unless it is fixed or freed.
    pub can_be_tied: bool,
    pub start: f64,
    /// The uncertainty that came with its value. If it is fixed, that reaches every result.
    pub carried_sigma: Option<f64>,
    /// More start values to try when it is free and the user gave none, where χ² has several minima.
    pub other_starts: Vec<f64>,
    /// The most that a slider or a surface spans at first, to each side, however loose the fit.
    pub reach: f64,
}

impl Parameter {
    pub fn shown_in(self, unit: &Unit) -> Self {
        Self { unit: unit.clone(), ..self }
    }

    pub fn reaching(self, reach: f64) -> Self {
        Self { reach, ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.name.as_str()).chain(self.alias.as_deref())
    }
}

/// How a model weights its points.
pub struct Weighting {
    /// The weighting in force, in words.
    pub description: String,
    pub basis: WeightBasis,
}

pub enum WeightBasis {
    /// The user stated the uncertainties.
    Stated,
    /// None were stated, so only a very large χ² says anything.
    Assumed,
    /// The residuals are plain differences in this unit, and χ² is a sum of squares.
    Equal(Unit),
}

/// A method applied to data.
pub trait Model: Problem {
    fn parameters(&self) -> Vec<Parameter>;

    fn weighting(&self) -> Weighting;

    /// The model's own figures, tables, derived values and warnings.
    fn report(&self, at: &Evaluation<'_>) -> Report;

    /// Why the model is undefined at `values`, if it knows.
    fn obstacle(&self, _values: &[f64]) -> Option<String> {
        None
    }

    /// What to try when there are no more points than free parameters.
    fn advice_on_few_points(&self) -> &'static str {
        "add points or fix a parameter"
    }
}

/// A model that fits nothing, and has its report ready.
pub struct Calculation(pub Report);

impl Equations for Calculation {
    fn points(&self) -> usize {
        0
    }

    fn residuals<D: Real>(&self, _: &[D], _: &mut [D]) {}
}

impl Model for Calculation {
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    fn weighting(&self) -> Weighting {
        Weighting { description: "none, as nothing is fitted".to_owned(), basis: WeightBasis::Assumed }
    }

    fn report(&self, _: &Evaluation<'_>) -> Report {
        self.0.clone()
    }
}

/// A value with its standard error, which is NaN if there is none.
#[derive(Clone, Copy)]
pub struct Uncertain {
    pub value: f64,
    pub sigma: f64,
}

/// A set of parameter values to report on, beside the best fit.
pub struct Evaluation<'a> {
    pub values: &'a [f64],
    pub best: &'a [f64],
    /// The best fit's.
    pub covariance: Option<&'a Covariance>,
    /// Whether `values` are the best fit's. Only then do results carry uncertainties.
    pub is_best: bool,
    /// For each residual, whether it is suspect in the best fit.
    pub outliers: &'a [bool],
    /// The square root of the best fit's reduced χ².
    pub scatter: f64,
}

impl Evaluation<'_> {
    /// A function of the parameters, with its error from the full covariance.
    pub fn derive(&self, info: &ParameterInfo, unit: &Unit, function: impl Fn(&[Dual64]) -> Dual64) -> Estimate {
        let values: Vec<Dual64> = self.values.iter().map(|value| Dual64::from(*value)).collect();
        let sigma = self.covariance.filter(|_| self.is_best).map(|covariance| covariance.propagate(&function));
        Estimate {
            name: info.name.to_owned(),
            alias: None,
            symbol: info.symbol.to_owned(),
            help: info.help,
            value: function(&values).re,
            sigma: sigma.filter(|sigma| sigma.is_finite()),
            unit: unit.clone(),
            role: Role::Derived,
        }
    }

    pub fn uncertain(&self, index: usize) -> Uncertain {
        Uncertain { value: self.values[index], sigma: self.sigmas(1, |values| vec![values[index]])[0] }
    }

    /// The outlier flags spread over all points, given which of them are fitted.
    pub fn outliers_among(&self, is_fitted: impl Iterator<Item = bool>) -> Vec<bool> {
        let mut flags = self.outliers.iter();
        is_fitted.map(|is_fitted| is_fitted && flags.next() == Some(&true)).collect()
    }

    /// The errors of `count` functions of the parameters, or NaN where there are none.
    pub fn sigmas(&self, count: usize, functions: impl Fn(&[Dual64]) -> Vec<Dual64>) -> Vec<f64> {
        let covariance = self.covariance.filter(|_| self.is_best);
        covariance.map_or_else(|| vec![f64::NAN; count], |covariance| covariance.propagate_all(count, functions))
    }
}

/// Names a value that is computed from the parameters.
pub const fn derived(name: &'static str, symbol: &'static str, help: &'static str) -> ParameterInfo {
    ParameterInfo::new(name, symbol, Bounds::ANY, help).by_default(Role::Derived)
}
