//! How a method describes itself. Sliders, fits, surfaces and exports are written against this.

use super::pilot::Pilot;
use super::{Condition, Fitness, Model};
use crate::data::Dataset;
use crate::data::columns::{self, ColumnSpec};
use crate::engine::choices::Analysis;
use crate::engine::input::Input;
use crate::engine::options::common::{CALIBRATIONS, FITTING, GAS, METHOD};
use crate::engine::options::{AnySetting, STUDIES, SettingSpec, Settings};
use crate::engine::parameter::ParameterInfo;
use crate::error::{Error, Result, bail, unknown_name};
use crate::fit::SurfaceKind;

/// The fields of work, in the order in which they are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Burnett,
    Critical,
    Virial,
    Acoustic,
    Reference,
}

impl Family {
    pub fn title(self) -> &'static str {
        match self {
            Self::Burnett => "Burnett expansions",
            Self::Critical => "The critical region",
            Self::Virial => "Virial equations",
            Self::Acoustic => "Acoustic resonators",
            Self::Reference => "Reference properties",
        }
    }
}

/// Where one of a method's main results is among its outputs.
#[derive(Clone, Copy)]
pub enum AnswerSpec {
    /// The value of this name, or those called `name[…]`.
    Value(&'static str),
    /// A column that depends on temperature.
    Column { table: &'static str, column: &'static str, symbol: &'static str },
}

impl AnswerSpec {
    pub const B: Self = Self::Column { table: "virials", column: "B", symbol: "B" };
    pub const C: Self = Self::Column { table: "virials", column: "C", symbol: "C" };

    pub fn name(self) -> &'static str {
        match self {
            Self::Value(name) | Self::Column { column: name, .. } => name,
        }
    }
}

pub struct Method {
    /// The name on the command line and in projects.
    pub name: &'static str,
    /// What a physicist would call it.
    pub title: &'static str,
    pub family: Family,
    pub summary: &'static str,
    /// What it needs and what it gives, each in a few words.
    pub needs: &'static str,
    pub gives: &'static str,
    /// What its answer is, the most important first. Those that a fit lacks are passed over.
    pub answers: &'static [AnswerSpec],
    /// The figures that the window shows first, if not the surface and then the others in their order.
    pub first_figures: &'static [&'static str],
    /// The method that its results usually go on to.
    pub usually_feeds: Option<&'static str>,
    /// Its equations and their source, a line each, for reports.
    pub equations: &'static [&'static str],
    pub columns: &'static [&'static ColumnSpec],
    /// Columns of which one is needed, the most direct first.
    pub one_of_columns: &'static [&'static ColumnSpec],
    /// Whole sets of columns that it can work from instead.
    pub other_columns: &'static [&'static [&'static ColumnSpec]],
    pub optional_columns: &'static [&'static ColumnSpec],
    /// The methods whose fit it takes whole, as a product, and not as rows of a table.
    pub takes_fits: &'static [&'static str],
    /// Whether it corrects readings on their way down a chain, and so passes on the settings of their file that it has no use for.
    pub passes_settings_on: bool,
    /// Whether it can do without any input.
    pub works_alone: bool,
    /// Whether its data come in halves, so that it wants all the sheets of a workbook that suit it, where none is chosen.
    pub joins_sheets: bool,
    /// Whether a file with its columns, which names no method, gets it though others could read the file too.
    pub is_preferred: bool,
    /// How well the rows of one dataset that has its columns suit it.
    pub fitness: fn(&Input) -> Result<Fitness>,
    /// The setting that takes the value `series`, if it has one.
    pub series_setting: Option<&'static str>,
    /// Groups of settings, beside those that every method has.
    pub settings: &'static [&'static [&'static dyn AnySetting]],
    /// When some of those apply.
    pub conditions: &'static [Condition],
    pub parameters: &'static [ParameterInfo],
    /// Derived results that other analyses can hold a parameter at.
    pub results: &'static [&'static str],
    /// The surface that is shown first.
    pub axes: [&'static str; 2],
    /// Kinds of parameter, as `A0` is for `A0[2]`, whose surface tells more than that of `axes`. The window prefers them.
    pub telling_axes: &'static [[&'static str; 2]],
    pub surface_kind: SurfaceKind,
    /// Whether a file gives one analysis for each isotherm.
    pub is_per_isotherm: fn(&Settings) -> bool,
    pub build: fn(&Input, &Pilot<'_>) -> Result<Box<dyn Model>>,
}

impl Method {
    /// A method with nothing declared, to fill in the fields that a declaration leaves out.
    pub const fn new(build: fn(&Input, &Pilot<'_>) -> Result<Box<dyn Model>>) -> Self {
        Self {
            name: "",
            title: "",
            family: Family::Reference,
            summary: "",
            needs: "",
            gives: "",
            answers: &[],
            first_figures: &[],
            usually_feeds: None,
            equations: &[],
            columns: &[],
            one_of_columns: &[],
            other_columns: &[],
            optional_columns: &[],
            takes_fits: &[],
            passes_settings_on: false,
            works_alone: false,
            joins_sheets: false,
            is_preferred: false,
            fitness: |_| Ok(Fitness::Possible),
            series_setting: None,
            results: &[],
            settings: &[],
            conditions: &[],
            parameters: &[],
            axes: ["", ""],
            telling_axes: &[],
            surface_kind: SurfaceKind::Slice,
            is_per_isotherm: |_| false,
            build,
        }
    }

    pub fn all_settings(&self) -> impl Iterator<Item = &'static dyn AnySetting> {
        self.own_settings().chain(GAS.iter().chain(FITTING).chain(STUDIES).copied()).chain(self.calibrations())
    }

    pub fn own_settings(&self) -> impl Iterator<Item = &'static dyn AnySetting> {
        self.settings.iter().copied().flatten().copied()
    }

    /// Those that may carry an uncertainty.
    pub fn physical_settings(&self) -> impl Iterator<Item = &'static dyn AnySetting> {
        self.own_settings().chain(GAS.iter().copied()).chain(self.calibrations())
    }

    /// Its settings by group, without those of the fit if it fits nothing.
    pub fn shown_settings(&self) -> Vec<SettingSpec> {
        let of_fits = FITTING.iter().copied().filter(|_| !self.parameters.is_empty());
        let shown = self.physical_settings().chain(of_fits).chain(STUDIES.iter().copied());
        let mut specs: Vec<SettingSpec> = shown.map(AnySetting::spec).collect();
        specs.sort_by_key(|spec| (spec.group, GAS.iter().all(|own| own.name() != spec.name)));
        specs
    }

    /// What is wrong with one of its settings, taken alone.
    pub fn fault_in(&self, name: &str, settings: &Settings) -> Option<String> {
        let setting = self.all_settings().find(|setting| settings.is_set(name) && setting.name() == name)?;
        let fault = settings.check(setting).err()?.to_string();
        Some(fault.strip_prefix(&format!("{name}: ")).unwrap_or(&fault).to_owned())
    }

    /// Every column that it may need.
    pub fn needed_columns(&self) -> impl Iterator<Item = &'static ColumnSpec> {
        [self.columns, self.one_of_columns].into_iter().chain(self.other_columns.iter().copied()).flatten().copied()
    }

    /// The corrections to the instruments whose columns it reads.
    pub fn calibrations(&self) -> impl Iterator<Item = &'static dyn AnySetting> {
        let own = CALIBRATIONS.iter().filter(|own| self.needed_columns().any(|spec| own.columns.contains(&spec)));
        own.flat_map(|calibration| calibration.scale.into_iter().chain(calibration.offset))
            .map(|setting| setting as &dyn AnySetting)
    }

    /// The names that `--set` takes. Setting a parameter gives its start value.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.all_settings().map(|setting| setting.name()).chain(self.parameters.iter().map(|parameter| parameter.name))
    }

    /// The method's own spelling of a name in any case, with any `[run]` kept.
    pub fn spelling_of(&self, name: &str) -> Option<String> {
        let (stem, index) = name.split_at(name.find('[').unwrap_or(name.len()));
        let found = self.names().find(|known| *known == stem);
        let found = found.or_else(|| self.names().find(|known| known.eq_ignore_ascii_case(stem)))?;
        let may_be_indexed = self.parameters.iter().any(|parameter| parameter.name == found);
        (index.is_empty() || may_be_indexed).then(|| format!("{found}{index}"))
    }

    /// Whether a dataset has its columns. A volume will do for a density.
    pub fn suits(&self, dataset: &Dataset) -> bool {
        let has = |name: &str| dataset.column(name).is_some();
        let has_volume =
            |name: &str| columns::RECIPROCALS.iter().any(|(density, volume)| density.name == name && has(volume.name));
        self.finds_columns(|name| has(name) || has_volume(name))
    }

    /// Makes an analysis one of its own, with the settings that it knows.
    pub fn adopt(&self, analysis: &mut Analysis) {
        if analysis.method != self.name {
            self.name.clone_into(&mut analysis.method);
            analysis.settings.retain(|name, _| self.spelling_of(name).is_some());
            analysis.parameters.retain(|name, _| self.spelling_of(name).is_some());
            (analysis.sliders, analysis.surface) = Default::default();
        }
    }

    /// Whether another analysis can hold its parameter `name` at a result of this method.
    pub fn offers(&self, name: &str) -> bool {
        self.results.contains(&name) || self.parameters.iter().any(|parameter| parameter.name == name)
    }

    pub fn finds_columns(&self, has: impl Fn(&str) -> bool) -> bool {
        self.finds_main_columns(&has) || self.other_columns.iter().any(|set| set.iter().all(|spec| has(spec.name)))
    }

    pub fn finds_main_columns(&self, has: impl Fn(&str) -> bool) -> bool {
        let has = |spec: &&ColumnSpec| has(spec.name);
        !self.columns.is_empty()
            && self.columns.iter().all(has)
            && (self.one_of_columns.is_empty() || self.one_of_columns.iter().any(has))
    }
}

/// The methods that a project may use.
#[derive(Clone, Copy)]
pub struct Methods(pub &'static [&'static Method]);

impl Methods {
    pub fn iter(self) -> impl Iterator<Item = &'static Method> {
        self.0.iter().copied()
    }

    pub fn find(self, name: &str) -> Result<&'static Method> {
        let found = self.iter().find(|method| method.name.eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| Error::input(unknown_name("method", name, self.iter().map(|method| method.name))))
    }

    /// The method that the files name.
    pub fn named_by(self, datasets: &[&Dataset]) -> Result<Option<&'static Method>> {
        let mut named: Option<&'static Method> = None;
        for dataset in datasets {
            let Some((_, name)) = dataset.settings.iter().find(|(key, _)| key.eq_ignore_ascii_case(METHOD)) else {
                continue;
            };
            let method = self.find(name).map_err(|error| error.at(&dataset.name))?;
            if let Some(other) = named.replace(method).filter(|other| other.name != method.name) {
                bail!(
                    "{}: it names the method {}, but an earlier file names {}; choose one",
                    dataset.name,
                    method.name,
                    other.name
                );
            }
        }
        Ok(named)
    }

    /// The only preferred method that the files' columns allow, or else the only one.
    pub fn only_one_for(self, datasets: &[&Dataset]) -> Option<&'static Method> {
        let only = |is_suited: &dyn Fn(&Method, &Dataset) -> bool| {
            let mut suited = self.iter().filter(|method| datasets.iter().all(|own| is_suited(method, own)));
            suited.next().filter(|_| suited.next().is_none())
        };
        let preferred = only(&|method, dataset| {
            method.is_preferred && method.finds_main_columns(|name| dataset.column(name).is_some())
        });
        preferred.or_else(|| only(&Method::suits))
    }
}
