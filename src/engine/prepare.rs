//! From the user's choices to a model that is ready to fit.

use std::sync::Arc;

use indexmap::IndexMap;

use super::catalog::{Link, Resolved, ResolvedInput};
use super::input::{EarlierFit, Input};
use super::method::Methods;
use super::options::common::{COVERAGE, FLUID, METHOD, MOLAR_MASS};
use super::options::{Entry, Settings};
use super::parameter::{objective_of, start_of};
use super::part::{SelectedRows, required_column, select_rows};
use super::studies::Studies;
use super::{Analysis, AnalysisGraph, Method, Model, Parameter, WeightBasis, Weighting};
use crate::data::columns::{self, ColumnSpec};
use crate::data::{Dataset, Fluid};
use crate::error::{Error, Result, bail, listed, unknown_name};
use crate::fit::Objective;
use crate::report::{Span, Warning};

/// A model with the user's choices applied to its parameters.
pub struct Prepared {
    pub name: String,
    pub method: &'static Method,
    pub parameters: Vec<Parameter>,
    pub weighting: Weighting,
    /// The dataset behind each input.
    pub sources: Vec<Arc<Dataset>>,
    pub warnings: Vec<Warning>,
    /// Whether the covariance is multiplied by the reduced χ².
    pub scaled: bool,
    pub studies: Studies,
    pub(super) coverage_factor: f64,
    pub(super) links: Vec<Link>,
    pub(super) molar_mass: Option<f64>,
    pub(super) max_iterations: usize,
    pub(super) model: Box<dyn Model>,
}

impl AnalysisGraph<'_> {
    pub fn prepare(self, analysis: &Analysis) -> Result<Prepared> {
        self.resolve(analysis)?.prepare(analysis)
    }
}

impl Resolved {
    pub(super) fn prepare(&self, analysis: &Analysis) -> Result<Prepared> {
        let method = self.methods.find(&analysis.method)?;
        let mut warnings = Vec::new();
        let input = self.input(analysis, method, &mut warnings)?;
        let model = (method.build)(&input)?;

        let parameters = input.chosen(model.parameters(), &mut warnings)?;
        let weighting = model.weighting();
        Ok(Prepared {
            name: analysis.name.clone(),
            method,
            parameters,
            sources: self.inputs.iter().map(|resolved| resolved.dataset.clone()).collect(),
            warnings,
            scaled: input.is_scaled()? || matches!(weighting.basis, WeightBasis::Equal(_)),
            weighting,
            studies: Studies::read(&input.settings)?,
            coverage_factor: input.settings.get(&COVERAGE)?,
            links: self.links.clone(),
            molar_mass: input.settings.molar_mass(),
            max_iterations: input.max_iterations()?,
            model,
        })
    }

    pub(super) fn input(&self, analysis: &Analysis, method: &Method, warnings: &mut Vec<Warning>) -> Result<Input> {
        let (mut parts, mut fits) = (Vec::new(), Vec::new());
        let (mut apparatus, mut shared) = (Settings::default(), Settings::default());
        add_from_file(&mut apparatus, method, self.methods, "the apparatus", &self.apparatus, warnings);
        let settings_for = |dataset: &Dataset, warnings: &mut Vec<Warning>| -> Result<Settings> {
            let mut settings = apparatus.clone();
            add_from_file(&mut settings, method, self.methods, &dataset.name, &dataset.settings, warnings);
            for (name, text) in &analysis.settings {
                let unknown = || Error::usage(unknown_name("setting", name, method.names())).at(method.name);
                settings.set(method.spelling_of(name).ok_or_else(unknown)?, Entry::typed(text));
            }
            settings.check(&MOLAR_MASS)?;
            warnings.extend(misspelt_fluid(&settings));
            method.all_settings().try_for_each(|setting| settings.check(setting))?;
            Ok(settings)
        };
        for (index, ResolvedInput { dataset, masked, is_result, product }) in self.inputs.iter().enumerate() {
            if let Some(product) = product {
                fits.push(EarlierFit { name: dataset.name.clone(), product: product.clone() });
                continue;
            }
            check_columns(method, dataset)?;
            let settings = settings_for(dataset, warnings)?;
            let rows = select_rows(dataset, &analysis.filters)?;
            if !rows.is_empty() {
                if let (Some(first), Some(this)) = (shared.fluid(), settings.fluid())
                    && first.name != this.name
                {
                    bail!("{} holds {}, and cannot be fitted together with {}", dataset.name, this.name, first.name);
                }
                if let Some(twin) = parts.iter().find(|part: &&SelectedRows| part.dataset.columns == dataset.columns) {
                    bail!(
                        "{} holds the same data as {}, which would be counted twice",
                        dataset.name,
                        twin.dataset.name
                    );
                }
                warnings.extend(
                    mixed_compositions(dataset, &rows).filter(|_| !method.optional_columns.contains(&&columns::X1)),
                );
                shared.fill_from(&settings);
                parts.push(SelectedRows {
                    index,
                    dataset: dataset.clone(),
                    rows,
                    masked: masked.clone(),
                    is_result: *is_result,
                    is_calibrated: !is_result,
                    settings,
                });
            }
        }
        if parts.is_empty() {
            if let Some(ResolvedInput { dataset, .. }) = self.inputs.iter().find(|resolved| resolved.product.is_none())
            {
                let filters: Vec<String> = analysis.filters.iter().map(|filter| filter.describe(dataset)).collect();
                bail!("{}: no row has {}", dataset.name, filters.join(" and "));
            }
            if fits.is_empty() && !method.works_alone {
                bail!("the analysis has no data");
            }
            let first = self.inputs.first().map(|resolved| resolved.dataset.clone());
            shared = settings_for(&first.unwrap_or_default(), warnings)?;
        }
        let mut starts = shared.clone();
        for (name, choice) in &self.choices {
            choice.value.iter().for_each(|text| starts.set(name.clone(), Entry::typed(text)));
        }
        Ok(Input { parts, fits, settings: shared, starts, choices: self.choices.clone() })
    }
}

/// Adds a file's settings. Other methods' names are passed over, and unknown ones warned of.
fn add_from_file(
    settings: &mut Settings,
    method: &Method,
    all: Methods,
    origin: &str,
    texts: &IndexMap<String, String>,
    warnings: &mut Vec<Warning>,
) {
    for (name, text) in texts {
        if let Some(name) = method.spelling_of(name) {
            settings.set(name, Entry::from_file(text, origin));
        } else if !name.eq_ignore_ascii_case(METHOD) && all.iter().all(|other| other.spelling_of(name).is_none()) {
            warnings.push(Warning::new(format!("{origin}: {}", unknown_name("setting", name, method.names()))));
        }
    }
}

fn check_columns(method: &Method, dataset: &Dataset) -> Result<()> {
    let names = |set: &[&ColumnSpec]| listed(set.iter().map(|spec| spec.name));
    match method.columns.iter().find_map(|spec| required_column(dataset, spec.name).err()) {
        _ if method.suits(dataset) => Ok(()),
        Some(error) if method.other_columns.is_empty() => Err(error),
        Some(error) => {
            let sets: Vec<String> = method.other_columns.iter().map(|set| names(set)).collect();
            bail!("{error}. {} can also work from {}", method.name, sets.join(", or from "))
        }
        None if method.columns.is_empty() => {
            bail!(
                "{}: {} takes no data, but the results of {}",
                dataset.name,
                method.name,
                method.takes_fits.join(" or ")
            )
        }
        None => bail!("{}: one of the columns {} is needed", dataset.name, names(method.one_of_columns)),
    }
}

/// To a method that describes one gas, rows with different mole fractions `x1`, `x2`, … do not belong together.
fn mixed_compositions(dataset: &Dataset, rows: &[usize]) -> Option<Warning> {
    let is_fraction =
        |name: &str| name.strip_prefix('x').is_some_and(|number| number.parse::<u8>().is_ok_and(|number| number > 0));
    dataset.columns.iter().filter(|column| is_fraction(&column.name)).find_map(|column| {
        let Span { low, high } =
            Span::of(rows.iter().filter_map(|row| column.number(*row))).filter(|span| span.width() > 1e-3)?;
        let range = format!("the mole fraction {} runs from {low} to {high}", column.name);
        Some(Warning::new(format!("{range}, yet the rows are fitted as one gas; choose one composition")))
    })
}

/// An unlisted fluid is allowed, but one a slip of the pen away from a listed one is worth a word.
fn misspelt_fluid(settings: &Settings) -> Option<Warning> {
    let name = settings.fluid_name().filter(|name| name.len() < 40 && settings.molar_mass().is_none())?;
    let near = Fluid::all().iter().find(|fluid| strsim::damerau_levenshtein(&fluid.name, &name.to_lowercase()) == 1)?;
    Some(Warning::new(unknown_name("fluid", name, [&near.name])))
}

impl Prepared {
    pub fn objective(&self) -> Objective<'_> {
        objective_of(self.model.as_ref(), &self.parameters)
    }

    /// The parameters that the user sees. They keep their indices.
    pub fn shown_parameters(&self) -> &[Parameter] {
        &self.parameters[..self.parameters.partition_point(|parameter| parameter.hidden_source.is_none())]
    }

    /// The parameter `name`, or else all those that are called `name[…]`.
    pub fn indices_of(&self, name: &str) -> Result<Vec<usize>> {
        let is_member = |parameter: &Parameter| parameter.name.split_once('[').is_some_and(|(stem, _)| stem == name);
        let family: Vec<usize> =
            (0..self.shown_parameters().len()).filter(|index| is_member(&self.parameters[*index])).collect();
        self.index_of(name)
            .map(|index| vec![index])
            .or_else(|error| if family.is_empty() { Err(error) } else { Ok(family) })
    }

    pub fn start(&self) -> Vec<f64> {
        start_of(&self.parameters)
    }

    /// Whether its method fits nothing.
    pub fn is_calculation(&self) -> bool {
        self.parameters.is_empty()
    }

    pub fn points(&self) -> usize {
        self.model.size()
    }

    pub fn index_of(&self, name: &str) -> Result<usize> {
        let with = |same: fn(&str, &str) -> bool| {
            self.shown_parameters().iter().position(|p| p.names().any(|own| same(own, name)))
        };
        let unknown =
            || Error::usage(unknown_name("parameter", name, self.shown_parameters().iter().flat_map(Parameter::names)));
        with(|a, b| a == b).or_else(|| with(str::eq_ignore_ascii_case)).ok_or_else(unknown)
    }

    /// Reads a typed value of parameter `index` as SI. A bare number is in `bare_unit`, or else SI.
    pub fn parse_value(&self, index: usize, text: &str, bare_unit: Option<&crate::units::Unit>) -> Result<f64> {
        let mut quantity = crate::units::Quantity::parse(text)?;
        quantity.unit = quantity.unit.or_else(|| bare_unit.cloned());
        quantity.to_si(self.parameters[index].unit.dimension(), self.molar_mass)
    }

    /// The error for values at which the model is undefined.
    pub(super) fn undefined_at(&self, objective: &Objective<'_>, values: &[f64]) -> Error {
        let mut values = values.to_vec();
        objective.tie(&mut values);
        let listing = || {
            let held = self.shown_parameters().iter().zip(&values).filter(|(parameter, _)| !parameter.variable.linear);
            let texts =
                held.map(|(parameter, value)| format!("{} = {}", parameter.name, parameter.unit.show(*value, 7)));
            format!("the model cannot be evaluated at {}; check the data and the settings", listed(texts))
        };
        Error::input(self.model.domain_error(&values).unwrap_or_else(listing))
    }
}
