//! The series of a virial surface: as the fit itself, or as the yardstick of a classical form.

use super::model::VirialSurfaceModel;
use super::model::read_model;
use crate::engine::parameter::start_of;
use crate::engine::series::no_series;
use crate::engine::series::{SeriesFit, SeriesProblem, Yardstick};
use crate::engine::{Input, Parameter, ParameterErrors, Varied};
use crate::engine::{Model, Pilot, with_priors};
use crate::error::Result;
use crate::fit::{Cancel, Role};
use crate::methods::virial::choices::{FORM, FormChoice};
use crate::methods::virial::equation::Surface;
use crate::methods::virial::layout::{Form, Layout};
use crate::methods::virial::series_terms::SeriesTerms;
use crate::physics::GAS_CONSTANT;
use crate::physics::virial_functions::Gas;
use num_dual::Dual64;

/// An equation that is all series, with its parameters.
pub struct WholeSeries {
    pub surface: Surface,
    pub terms: SeriesTerms,
    pub parameters: Vec<Parameter>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let (classical, survey) = read_model(input, pilot)?;
    if input.settings.get(&FORM)? != FormChoice::Series {
        return Ok(Box::new(classical));
    }
    let start =
        survey.map_or_else(|| classical.surface.layout.gas(&start_of(&classical.parameters)), |survey| survey.gas);
    let mut whole = classical.as_series(&classical.parameters, start);
    let mut parameters = whole.parameters.clone();
    whole.parameters = input.chosen(whole.parameters, &mut Vec::new())?;
    let fit = pilot.decide(|| classical.fit_series(&whole, input, pilot.cancel)?.ok_or_else(no_series))?;
    fit.start(&mut parameters);
    Ok(with_priors(VirialSurfaceModel { surface: whole.surface, parameters, ..classical }, fit.priors))
}

impl VirialSurfaceModel {
    /// `classical` are this model's parameters. The series keeps those that are no function's, and starts as `start`.
    pub fn as_series(&self, classical: &[Parameter], start: Gas<f64>) -> WholeSeries {
        let own = &self.surface.layout;
        let kept =
            classical[own.end_of_functions() + own.heat_capacity_terms..].iter().take_while(|own| !own.is_hidden);
        let mut parameters: Vec<Parameter> = kept.cloned().collect();
        let terms =
            SeriesTerms::join(own.series_parts(), self.measured_temperatures, true, &self.volume_unit, &mut parameters);
        for (place, start) in terms.places().zip(terms.describing(start)) {
            parameters[place].start = start;
        }
        let layout =
            Layout { forms: [Form::Terms(0); 3], heat_capacity_terms: 0, series: Some(terms.clone()), ..own.clone() };
        let surface = Surface { layout: layout.joined_to(&mut parameters), fitted: self.surface.fitted.clone() };
        WholeSeries { surface, terms, parameters }
    }

    pub fn fit_series(&self, series: &WholeSeries, input: &Input, cancel: &Cancel) -> Result<Option<SeriesFit>> {
        let (values, mut highest) = (Vec::from_iter(series.parameters.iter().map(|own| own.start)), 0.0);
        series.surface.visit(&values, &series.surface.fitted, |reading, isotherm| {
            let ideal = reading.pressure / (GAS_CONSTANT * reading.temperature);
            highest = reading.density(isotherm).unwrap_or(ideal).max(highest);
        });
        let problem = SeriesProblem {
            problem: &series.surface,
            parameters: series.parameters.clone(),
            series: series.terms.priors(highest),
        };
        problem.fit(&self.readings.weighting(), input, cancel)
    }

    /// The yardstick of the classical fit at `fitted`, and the series' own equation.
    pub fn yardstick(
        &self,
        fitted: &[Parameter],
        input: &Input,
        cancel: &Cancel,
    ) -> Result<Option<(Yardstick, Varied<Gas<Dual64>>)>> {
        let (layout, values) = (self.surface.layout.clone(), Vec::from_iter(fitted.iter().map(|own| own.start)));
        let series = self.as_series(fitted, layout.gas(&values));
        let Some((hidden, fit)) = layout.series.clone().zip(self.fit_series(&series, input, cancel)?) else {
            return Ok(None);
        };
        // M or the mole fractions, where they are free.
        let first = layout.end_of_functions() + layout.heat_capacity_terms;
        let others = (first..).zip(0..).take_while(|(own, _)| !fitted[*own].is_hidden);
        let others: Vec<(usize, usize)> = others.filter(|(own, _)| fitted[*own].variable.role == Role::Free).collect();
        let pairs: Vec<(usize, usize)> =
            hidden.places().zip(series.terms.places()).chain(others.iter().copied()).collect();
        let yardstick = Yardstick::new(&pairs, &fit.values, &fit.covariance).of_form(move |values| {
            let mut terms = hidden.describing(layout.fitted_gas(values));
            terms.extend(others.iter().map(|(own, _)| values[*own]));
            terms
        });
        let errors = ParameterErrors::untraced(fit.covariance);
        Ok(Some((yardstick, Varied::new(&fit.values, Some(&errors), |values| series.surface.layout.gas(values)))))
    }
}
