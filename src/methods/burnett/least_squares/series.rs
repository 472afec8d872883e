//! The whole virial series of one isotherm.

use super::comparison::{Compared, WithSeries};
use super::corrections::Corrections;
use super::model::LeastSquaresModel;
use super::options::SERIES_TERMS;
use crate::engine::series::{SeriesFit, SeriesProblem, virial_series};
use crate::engine::{Input, Model, Parameter};
use crate::error::Result;
use crate::fit::Cancel;

impl LeastSquaresModel {
    pub fn compared(&self) -> Compared {
        if self.is_series() { Compared::Series } else { Compared::CutOff }
    }

    pub fn series_problem(&self, parameters: Vec<Parameter>) -> SeriesProblem<'_> {
        let values: Vec<f64> = parameters.iter().map(|own| own.start).collect();
        let points = self.reduce(&values, &[]);
        let reach = points.iter().filter(|point| point.is_fitted).map(|point| point.density).fold(0.0, f64::max);
        let series = virial_series((self.first_virial()..).zip(1..=SERIES_TERMS as i32), 1.0, reach, reach);
        SeriesProblem { problem: self, parameters, series }
    }
}

impl WithSeries for LeastSquaresModel {
    fn as_series(&self, frees_zero: bool) -> Self {
        let corrections = Corrections { has_zero: frees_zero || self.corrections.has_zero, ..self.corrections };
        Self { held: self.held.clone(), corrections, ..Self::new(&self.isotherm, SERIES_TERMS, self.start) }
    }

    fn settle(&self, parameters: &[Parameter], input: &Input, cancel: &Cancel) -> Result<Option<SeriesFit>> {
        self.series_problem(parameters.to_vec()).fit(&self.weighting(), input, cancel)
    }
}
