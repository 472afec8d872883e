//! What the user has chosen for one analysis. This is what a project stores.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::appearance::Appearance;
use super::filter::Filter;
use super::identity::{AnalysisId, DatasetId, RowId};
use super::is_default;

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
    /// The same for an analysis's results, whose rows may move.
    #[serde(default, skip_serializing_if = "is_default")]
    pub masked_results: BTreeSet<RowId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
        Self { source, masked: BTreeSet::new(), masked_results: BTreeSet::new() }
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

impl ParameterChoice {
    pub fn has_value(&self) -> bool {
        self.value.is_some() || self.from.is_some()
    }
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

    /// Fixes or frees the parameter that goes by `names`, or gives it a value. `None` changes nothing.
    pub fn choose(&mut self, names: &[&str], treatment: Option<Treatment>, value: Option<String>) {
        let earlier: Vec<ParameterChoice> =
            names.iter().filter_map(|name| self.parameters.shift_remove(*name)).collect();
        let earlier = earlier.into_iter().next().unwrap_or_default();
        let choice =
            ParameterChoice { treatment: treatment.or(earlier.treatment), value: value.or(earlier.value), from: None };
        self.parameters.extend(names.first().map(|name| ((*name).to_owned(), choice)));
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
