//! The coexistence curve with all its corrections: as the fit itself, or as the yardstick of a power law.

use super::corrections::{COUNT, SHOWN};
use super::model::{CoexistenceModel, Densities, read_model, start_values};
use super::options::{BETA_INDEX, CurveForm, DENSITY_INDEX, FORM, SLOPE_INDEX};
use crate::engine::series::{SeriesFit, SeriesProblem, Yardstick, no_series};
use crate::engine::{Input, Model, Parameter, ParameterInfo, Pilot, with_priors};
use crate::error::{Result, bail};
use crate::fit::{Cancel, Role, Series, Term};
use crate::methods::critical::constants::{EXPONENTS, ExponentChoice, ISING};

/// Of the priors. The reduced amplitudes of real fluids are of order one, and that of t^2β is smaller.
const WIDTH: f64 = 2.0;
const WIDTH_OF_LAST: f64 = 0.3;

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let mut fit = read_model(input, pilot)?;
    if input.settings.get(&FORM)? == CurveForm::PowerLaw {
        return Ok(Box::new(fit));
    }
    if input.settings.get(&EXPONENTS)? == ExponentChoice::Of1976 {
        bail!("form = series has the Ising exponents; remove exponents = 1976");
    }
    fit.parameters = parameters(&fit.parameters, &fit.fitted);
    let chosen = input.chosen(fit.parameters.clone(), &mut Vec::new())?;
    let series = pilot.decide(|| fit.fit_series(chosen, input, pilot.cancel)?.ok_or_else(no_series))?;
    series.start(&mut fit.parameters);
    let priors = series.priors.clone();
    Ok(with_priors(CoexistenceModel { series: Some(series), ..fit }, priors))
}

/// The series' parameters, from the power law's. It keeps what the user holds of Tc and ρc.
pub fn parameters(classical: &[Parameter], densities: &Densities) -> Vec<Parameter> {
    let mut parameters = classical[..SHOWN].to_vec();
    for (index, (parameter, start)) in parameters.iter_mut().zip(start_values(densities, ISING.beta)).enumerate() {
        if parameter.variable.role == Role::Free || ![0, DENSITY_INDEX].contains(&index) {
            (parameter.start, parameter.variable.role) = (start, Role::Free);
        }
    }
    let beta = &mut parameters[BETA_INDEX];
    (beta.start, beta.variable.role, beta.is_preset) = (ISING.beta, Role::Fixed, true);
    parameters[DENSITY_INDEX].variable.linear = false;
    let hidden = |index: usize| Parameter {
        is_hidden: true,
        ..ParameterInfo::linear("", "", "").starting_at(0.0).indexed(index)
    };
    parameters.extend((SHOWN..COUNT).map(hidden));
    parameters
}

impl CoexistenceModel {
    pub fn fit_series(&self, parameters: Vec<Parameter>, input: &Input, cancel: &Cancel) -> Result<Option<SeriesFit>> {
        let scale = |parameter: usize| if parameter + 1 == COUNT { WIDTH_OF_LAST } else { WIDTH };
        let term =
            |parameter: usize| Term { parameter, scale: scale(parameter), powers: Vec::new(), is_leading: false };
        let series = Series { rates: Vec::new(), terms: (SLOPE_INDEX..COUNT).map(term).collect() };
        let problem = SeriesProblem { problem: &self.fitted, parameters, series };
        problem.fit(&self.weighting(), input, cancel)
    }
}

/// Only Tc and ρc mean the same in both. The power law's β, B and x0 describe its own range.
pub fn yardstick(series: &SeriesFit, fitted: &[Parameter]) -> Yardstick {
    let free = [0, DENSITY_INDEX].into_iter().filter(|index| fitted[*index].variable.role == Role::Free);
    Yardstick::new(&Vec::from_iter(free.map(|index| (index, index))), &series.values, &series.covariance)
}
