//! The whole series of an expansion: as the fit itself, or as the yardstick of a polynomial.

use super::model::{ExpansionModel, read};
use super::options::SERIES_DEGREE;
use crate::engine::series::no_series;
use crate::engine::series::{OrderResult, SeriesFit, SeriesProblem, Yardstick, virial_series};
use crate::engine::{Input, Model, Parameter};
use crate::engine::{Pilot, with_priors};
use crate::error::Result;
use crate::fit::{Cancel, Role};
use rayon::prelude::*;

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let model = read(input, pilot)?;
    if !model.is_series() {
        return Ok(Box::new(model));
    }
    let parameters = input.chosen(model.parameters(), &mut Vec::new())?;
    let series = pilot.decide(|| model.fit_series(&parameters, input, pilot.cancel)?.ok_or_else(no_series))?;
    let priors = series.priors.clone();
    Ok(with_priors(ExpansionModel { series: Some(series), ..model }, priors))
}

impl ExpansionModel {
    fn as_series(&self) -> Self {
        Self { degree: SERIES_DEGREE, ..self.clone() }
    }

    /// `parameters` are this fit's. The series holds those that are shown and held.
    pub fn fit_series(&self, parameters: &[Parameter], input: &Input, cancel: &Cancel) -> Result<Option<SeriesFit>> {
        let role = |own: &Parameter| if own.is_hidden { Role::Free } else { own.variable.role };
        let parameters = parameters.iter().map(|own| own.clone().with_role(role(own))).collect();
        let reach = self.fitted().map(|state| self.abscissa(state)).fold(0.0, f64::max);
        let density = self.fitted().map(|state| state.density).fold(0.0, f64::max);
        let series = virial_series((1..).zip(1..=SERIES_DEGREE as i32), 1.0, reach, density);
        let problem = SeriesProblem { problem: &self.as_series(), parameters, series };
        problem.fit(&self.weighting(), input, cancel)
    }

    /// The hidden terms carry what the higher powers do to Z.
    pub fn yardstick(series: &SeriesFit) -> Yardstick {
        Yardstick::new(&Vec::from_iter((0..=SERIES_DEGREE).zip(0..)), &series.values, &series.covariance)
    }

    /// a₁ at each degree.
    pub fn degrees(&self, series: &SeriesFit, cancel: &Cancel) -> Vec<OrderResult> {
        let at_degree = |order: usize| {
            let cut = Self { degree: order, ..self.clone() };
            let (values, covariance) = series.cut_short(&cancel.watching(&cut), order + 1..SERIES_DEGREE + 1)?;
            Some(OrderResult { order, value: values[1], sigma: covariance.sigma(1) })
        };
        (self.held.least_order()..=8).into_par_iter().filter_map(at_degree).collect()
    }
}
