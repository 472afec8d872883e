//! The whole series of u² on each isotherm: as the fit itself, or as the yardstick of a polynomial.

use super::model::{Degrees, read};
use super::model::{Line, SoundIsothermsModel};
use super::options::SERIES_DEGREE;
use super::options::TERMS;
use crate::engine::series::no_series;
use crate::engine::series::{OrderResult, SeriesFit, SeriesProblem, Yardstick, fit_series, virial_series};
use crate::engine::{Input, Parameter};
use crate::engine::{Model, Pilot, with_priors};
use crate::error::Result;
use crate::error::bail;
use crate::fit::{Cancel, Equations, Role};
use crate::fit::{Covariance, Prior};
use crate::methods::virial::readings::Reading;
use crate::physics::{GAS_CONSTANT, Real};

/// All the isotherms' terms are fitted at once, and the time goes as the cube of their number.
pub const MOST_ISOTHERMS: usize = 60;

/// One isotherm alone, with all its terms.
struct WholeLine<'a> {
    line: Line,
    readings: Vec<&'a Reading>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let model = read(input)?;
    if model.lines.iter().all(|line| line.higher.is_empty()) {
        return Ok(Box::new(model));
    }
    if model.fitted_lines().count() > MOST_ISOTHERMS {
        bail!("degree = series takes at most {} isotherms at once; choose some by T", MOST_ISOTHERMS);
    }
    let parameters = input.chosen(model.parameters.clone(), &mut Vec::new())?;
    let fits = pilot.decide(|| model.fit_series(&parameters, input, pilot.cancel)?.ok_or_else(no_series))?;
    let mut priors = Vec::new();
    for (line, fit) in model.fitted_lines().zip(&fits) {
        let places: Vec<usize> = line.places().collect();
        priors.extend(fit.priors.iter().map(|prior| Prior { parameter: places[prior.parameter], ..*prior }));
    }
    Ok(with_priors(SoundIsothermsModel { series: Some(fits), ..model }, priors))
}

impl Equations for WholeLine<'_> {
    fn points(&self) -> usize {
        self.readings.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (reading, out) in self.readings.iter().zip(out) {
            *out = SoundIsothermsModel::deviation(values, reading, &self.line) / reading.sigma;
        }
    }
}

impl WholeLine<'_> {
    /// `own` are the parameters that the isotherm has in the main fit.
    fn problem(&self, own: impl Iterator<Item = Parameter>) -> SeriesProblem<'_> {
        let parameters = own.chain(std::iter::repeat(TERMS[0].starting_at(0.0))).take(self.line.terms.len()).collect();
        let lowest = self.readings.iter().min_by(|a, b| a.pressure.total_cmp(&b.pressure));
        let size = lowest.map_or(1.0, |reading| SoundIsothermsModel::square(reading, &self.line));
        let reach = self.readings.iter().map(|reading| reading.pressure).fold(0.0, f64::max);
        let powers = (1..=SERIES_DEGREE as i32).skip(usize::from(self.line.held_slope.is_some()));
        let series = virial_series((1..).zip(powers), size, reach, reach / (GAS_CONSTANT * self.line.temperature));
        // A slope that is held tells how fast the series falls, as one that is fitted would.
        let series =
            series.falling_no_faster_than(self.line.held_slope.map_or(0.0, |slope| (slope * reach).abs() / 2.0));
        SeriesProblem { problem: self, parameters, series }
    }
}

impl SoundIsothermsModel {
    pub fn fitted_lines(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| !line.terms.is_empty())
    }

    fn whole_lines(&self) -> Vec<WholeLine<'_>> {
        let whole = |line: &Line| WholeLine {
            line: Line {
                terms: 0..SERIES_DEGREE + usize::from(line.held_slope.is_none()),
                higher: 0..0,
                ..line.clone()
            },
            readings: self.fitted().filter(|(_, own)| own.terms == line.terms).map(|(reading, _)| reading).collect(),
        };
        self.fitted_lines().map(whole).collect()
    }

    /// One for each of [`Self::fitted_lines`]. Each holds what `parameters` hold.
    pub fn fit_series(
        &self,
        parameters: &[Parameter],
        input: &Input,
        cancel: &Cancel,
    ) -> Result<Option<Vec<SeriesFit>>> {
        let wholes = self.whole_lines();
        let problems = wholes.iter().zip(self.fitted_lines());
        let problems: Vec<_> =
            problems.map(|(whole, line)| whole.problem(line.places().map(|place| parameters[place].clone()))).collect();
        fit_series(&problems, &self.readings.weighting(), input, cancel)
    }

    pub fn yardsticks_of(&self, fits: &[SeriesFit], fitted: &[Parameter]) -> Vec<Yardstick> {
        let yardstick = |(line, fit): (&Line, &SeriesFit)| {
            let pairs = line.places().zip(0..).filter(|(own, _)| fitted[*own].variable.role == Role::Free);
            Yardstick::new(&Vec::from_iter(pairs), &fit.values, &fit.covariance)
        };
        self.fitted_lines().zip(fits).map(yardstick).collect()
    }

    /// For the first isotherm, which is the coldest and so the most curved.
    pub fn degrees_of(&self, fits: &[SeriesFit], cancel: &Cancel) -> Option<Degrees> {
        let (whole, fit, line) = (self.whole_lines().into_iter().next()?, fits.first()?, self.fitted_lines().next()?);
        let second = |values: &[_]| whole.line.acoustic_virial(values, 1);
        let result = |values: &[f64], covariance: &Covariance| {
            [whole.line.acoustic_virial(values, 1), covariance.propagate(second)]
        };
        let at_degree = |order: usize| {
            let (values, covariance) = fit.cut_short(&cancel.watching(&whole), order + 1..SERIES_DEGREE + 1)?;
            let [value, sigma] = result(&values, &covariance);
            Some(OrderResult { order, value, sigma })
        };
        line.held_slope.is_none().then(|| Degrees {
            temperature: line.temperature,
            results: (1..TERMS.len()).filter_map(at_degree).collect(),
            series: result(&fit.values, &fit.covariance),
            used: line.higher.is_empty().then(|| line.terms.len() - 1),
        })
    }
}
