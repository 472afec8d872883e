//! From the user's choices to a model that is ready to fit.

use std::sync::Arc;

use indexmap::IndexMap;

use super::gas::{check_composition, contradictions, doubts, mixed_compositions, with_suggestion};
use super::hand_on::ResolvedInput;
use super::missing::check_columns;
use crate::data::Dataset;
use crate::engine::choices::{Analysis, AnalysisId, ParameterChoice};
use crate::engine::input::{EarlierFit, Input, SelectedRows, Weighting, select_rows};
use crate::engine::method::{Decisions, Method, Methods, Model, Pilot};
use crate::engine::options::common::{COVERAGE, METHOD, MOLAR_MASS};
use crate::engine::options::{Entry, Settings, Studies};
use crate::engine::parameter::{Parameter, objective_of, start_of};
use crate::error::{Error, Result, bail, listed, unknown_name};
use crate::fit::{Cancel, NoiseSize, Objective, Role};
use crate::report::Warning;
use crate::uncertainty::{ErrorSource, Step, Uncertain};
use crate::units::Dimension;

/// A parameter's value that comes from an earlier analysis.
#[derive(Clone)]
pub struct TakenValue {
    pub(super) name: String,
    pub from: AnalysisId,
    /// Its place among that analysis's values.
    pub(super) place: usize,
    pub(super) number: Uncertain,
    pub(super) dimension: Dimension,
}

/// An analysis's inputs and parameter choices, with all that they take from other analyses filled in.
pub(super) struct Resolved {
    pub(super) method: &'static Method,
    pub(super) methods: Methods,
    pub(super) inputs: Vec<ResolvedInput>,
    pub(super) apparatus: IndexMap<String, String>,
    pub(super) choices: IndexMap<String, ParameterChoice>,
    pub(super) taken: Vec<TakenValue>,
    pub(super) warnings: Vec<Warning>,
}

/// A model with the user's choices applied to its parameters.
pub struct Prepared {
    pub id: AnalysisId,
    pub name: String,
    pub method: &'static Method,
    pub model: Box<dyn Model>,
    pub parameters: Vec<Parameter>,
    pub weighting: Weighting,
    pub inputs: Vec<ResolvedInput>,
    pub taken: Vec<TakenValue>,
    /// What the model was built from.
    pub input: Input,
    pub(super) decisions: Decisions,
    /// The analysis's own settings, as they were typed.
    pub(super) own_settings: IndexMap<String, String>,
    pub warnings: Vec<Warning>,
    /// Whether the stated uncertainties of its readings are scaled to their scatter.
    pub scaled: bool,
    pub noise_size: NoiseSize,
    pub studies: Studies,
    pub coverage_factor: f64,
    pub max_iterations: usize,
}

impl Resolved {
    pub(super) fn prepare(mut self, id: AnalysisId, analysis: &Analysis, cancel: &Cancel) -> Result<Prepared> {
        let mut warnings = std::mem::take(&mut self.warnings);
        let input = self.input(id, analysis, &mut warnings)?;
        warnings.extend(contradictions(&input.settings, self.method));
        let pilot = Pilot::new(cancel, &[]);
        let model = (self.method.build)(&input, &pilot).map_err(|error| with_suggestion(error, &input.settings))?;
        let parameters = input.chosen(model.parameters(), &mut warnings)?;
        let weighting = model.weighting();
        let noise_size = input.noise_size(&weighting)?;

        Ok(Prepared {
            id,
            name: analysis.name.clone(),
            method: self.method,
            model,
            parameters,
            inputs: self.inputs,
            taken: self.taken,
            decisions: pilot.into_decisions(),
            own_settings: analysis.settings.clone(),
            warnings,
            scaled: noise_size != NoiseSize::One,
            noise_size,
            weighting,
            studies: Studies::read(&input.settings)?,
            coverage_factor: input.settings.get(&COVERAGE)?,
            max_iterations: input.max_iterations()?,
            input,
        })
    }

    pub(super) fn input(&self, id: AnalysisId, analysis: &Analysis, warnings: &mut Vec<Warning>) -> Result<Input> {
        let method = self.method;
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
            check_composition(&settings)
                .map_err(|error| if dataset.name.is_empty() { error } else { error.at(&dataset.name) })?;
            for doubt in doubts(&settings) {
                if !warnings.contains(&doubt) {
                    warnings.push(doubt);
                }
            }
            method.all_settings().try_for_each(|setting| settings.check(setting))?;
            Ok(settings)
        };
        for (index, resolved @ ResolvedInput { dataset, masked, lineage, .. }) in self.inputs.iter().enumerate() {
            if let Some(product) = resolved.product() {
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
                warnings.extend(mixed_compositions(dataset, &rows, &settings, method));
                let mut part = SelectedRows {
                    index,
                    dataset: dataset.clone(),
                    rows,
                    masked: masked.clone(),
                    lineage: lineage.clone(),
                    is_calibrated: true,
                    noise: Arc::default(),
                    settings,
                };
                part.adopt_composition();
                if (method.is_per_isotherm)(&part.settings) {
                    warnings.extend(part.wandering_rows(&analysis.filters));
                }
                shared.fill_from(&part.settings);
                parts.push(part);
            }
        }
        if parts.is_empty() {
            if let Some(ResolvedInput { dataset, .. }) =
                self.inputs.iter().find(|resolved| resolved.product().is_none())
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
            if let Some(text) = &choice.value {
                starts.set(name, Entry::typed(text));
            }
        }
        for taken in &self.taken {
            starts.set(&taken.name, Entry::taken(taken.number.clone(), taken.dimension));
        }
        Ok(Input {
            moved: Vec::new(),
            method: method.name,
            step: Step { id: id.0, name: analysis.name.as_str().into() },
            parts,
            fits,
            settings: shared,
            starts,
            choices: self.choices.clone(),
        })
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

impl Prepared {
    pub fn objective(&self) -> Objective<'_> {
        objective_of(self.model.as_ref(), &self.parameters)
    }

    /// The parameters that the user sees. They keep their indices.
    pub fn shown_parameters(&self) -> &[Parameter] {
        &self.parameters[..self.parameters.partition_point(|parameter| !parameter.is_hidden)]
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

    pub fn molar_mass(&self) -> Option<f64> {
        self.input.settings.molar_mass()
    }

    /// The dataset behind each input.
    pub fn sources(&self) -> Vec<Arc<Dataset>> {
        self.inputs.iter().map(|input| input.dataset.clone()).collect()
    }

    /// The fixed parameters whose values came with errors, each with its index.
    pub(super) fn fixed_with_errors(&self) -> Vec<(usize, &Uncertain)> {
        let fixed = self.parameters.iter().enumerate().filter(|(_, parameter)| parameter.variable.role == Role::Fixed);
        fixed
            .filter_map(|(index, parameter)| {
                Some((index, parameter.given.as_ref().filter(|given| given.variance() > 0.0)?))
            })
            .collect()
    }

    /// The sources of the errors of the settings that are in force.
    pub(super) fn uncertain_settings(&self) -> Vec<Arc<ErrorSource>> {
        let of = |setting| self.input.all_settings().flat_map(move |settings| settings.sources(setting));
        self.method.physical_settings().flat_map(of).flatten().collect()
    }

    pub fn start(&self) -> Vec<f64> {
        start_of(&self.parameters)
    }

    /// Whether its method fits nothing.
    pub fn is_calculation(&self) -> bool {
        self.parameters.is_empty()
    }

    pub fn points(&self) -> usize {
        self.model.size() - self.model.prior_count()
    }

    /// The free parameters that the user sees.
    pub fn shown_free(&self) -> Vec<usize> {
        Vec::from_iter(self.objective().free().into_iter().filter(|index| !self.parameters[*index].is_hidden))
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
        quantity.to_si(self.parameters[index].unit.dimension(), self.molar_mass())
    }

    /// The error for values at which the model is undefined.
    pub fn undefined_at(&self, objective: &Objective<'_>, values: &[f64]) -> Error {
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
