//! What the user has chosen for one analysis. This is what a project stores.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Appearance, Method};
use crate::data::columns::{self, Meaning};
use crate::data::{Cells, Column, Dataset};
use crate::error::{Error, Result, quoted, unknown_name};
use crate::report::RowRef;
use crate::units::{Quantity, format};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DatasetId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct AnalysisId(pub u32);

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Analysis {
    pub name: String,
    pub method: String,
    pub inputs: Vec<InputChoice>,
    /// A row is used if it passes them all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,
    /// As typed. They override the datasets' own settings.
    #[serde(default, skip_serializing_if = "is_default")]
    pub settings: IndexMap<String, String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parameters: IndexMap<String, ParameterChoice>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub sliders: Sliders,
    #[serde(default, skip_serializing_if = "is_default")]
    pub surface: SurfaceChoice,
    /// The analysis that is shown beside this one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: Option<AnalysisId>,
    /// How figures look when they are exported, by their names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub figures: IndexMap<String, Appearance>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InputChoice {
    pub source: Source,
    /// Rows, counted from 0, that are shown but not fitted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub masked: BTreeSet<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Source {
    Dataset(DatasetId),
    /// The first of its tables that has the columns needed. It follows when that analysis changes.
    Analysis(AnalysisId),
}

impl Source {
    pub fn dataset(self) -> Option<DatasetId> {
        if let Self::Dataset(id) = self { Some(id) } else { None }
    }

    pub fn analysis(self) -> Option<AnalysisId> {
        if let Self::Analysis(id) = self { Some(id) } else { None }
    }
}

impl From<Source> for InputChoice {
    fn from(source: Source) -> Self {
        Self { source, masked: BTreeSet::new() }
    }
}

impl From<DatasetId> for InputChoice {
    fn from(dataset: DatasetId) -> Self {
        Source::Dataset(dataset).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Treatment {
    Free,
    Fixed,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ParameterChoice {
    /// `None` leaves it as the method has it.
    #[serde(skip_serializing_if = "is_default")]
    pub treatment: Option<Treatment>,
    /// Where it is held, or where its fit starts, as typed.
    #[serde(skip_serializing_if = "is_default")]
    pub value: Option<String>,
    /// An analysis whose result it is held at, with that result's uncertainty. It outranks the other two.
    #[serde(skip_serializing_if = "is_default")]
    pub from: Option<AnalysisId>,
}

/// An excursion from the best fit. It changes the plots and never the fit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sliders {
    /// The parameters that have been moved, in SI.
    #[serde(skip_serializing_if = "is_default")]
    pub moved: IndexMap<String, f64>,
    /// Whether the free parameters that have not been moved are refitted.
    #[serde(skip_serializing_if = "is_default")]
    pub follow_valley: bool,
}

/// How the χ² surface is drawn. `None` leaves a choice to the method and the covariance.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SurfaceChoice {
    #[serde(skip_serializing_if = "is_default")]
    pub axes: Option<[String; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub sheared: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub profile: Option<bool>,
}

impl Analysis {
    /// The analyses that this one takes rows or values from.
    pub fn upstream(&self) -> impl Iterator<Item = AnalysisId> {
        self.inputs
            .iter()
            .filter_map(|input| input.source.analysis())
            .chain(self.parameters.values().filter_map(|choice| choice.from))
    }

    pub fn is_masked(&self, at: RowRef) -> bool {
        self.inputs.get(at.input).is_some_and(|input| input.masked.contains(&at.row))
    }

    pub fn mask(&mut self, rows: &[RowRef]) {
        for at in rows {
            self.inputs.get_mut(at.input).into_iter().for_each(|input| input.masked.extend([at.row]));
        }
    }

    pub fn toggle_mask(&mut self, at: RowRef) {
        if let Some(input) = self.inputs.get_mut(at.input)
            && !input.masked.remove(&at.row)
        {
            input.masked.insert(at.row);
        }
    }

    /// Fixes or frees the parameter that goes by `names`, or gives it a value. `None` changes nothing.
    pub fn choose(&mut self, names: &[&str], treatment: Option<Treatment>, value: Option<String>) {
        let earlier: Vec<ParameterChoice> =
            names.iter().filter_map(|name| self.parameters.shift_remove(*name)).collect();
        let earlier = earlier.into_iter().next().unwrap_or_default();
        let choice =
            ParameterChoice { treatment: treatment.or(earlier.treatment), value: value.or(earlier.value), from: None };
        self.parameters.extend(names.first().map(|name| ((*name).to_owned(), choice)));
    }

    /// Changes the method, and keeps the settings that the new one knows.
    pub fn switch_method(&mut self, method: &Method) {
        if self.method != method.name {
            method.name.clone_into(&mut self.method);
            self.settings.retain(|name, _| method.spelling_of(name).is_some());
            self.parameters.retain(|name, _| method.spelling_of(name).is_some());
            (self.sliders, self.surface) = Default::default();
        }
    }

    /// Only the choices that bear on the best fit.
    pub fn without_views(&self) -> Self {
        Self {
            sliders: Sliders::default(),
            surface: SurfaceChoice::default(),
            figures: IndexMap::new(),
            ..self.clone()
        }
    }
}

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
        let known = || dataset.column(Meaning::of(name, None)?.name);
        let alike = || dataset.columns.iter().find(|column| columns::key(&column.name) == columns::key(name));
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
