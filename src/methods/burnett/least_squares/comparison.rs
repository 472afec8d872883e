//! A Burnett fit beside the whole virial series, which is its yardstick and the means to try the gauge's zero.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::corrections::{Corrections, FREE_ZERO, ZERO};
use crate::engine::options::common::P_OFFSET;
use crate::engine::plausibility::{GasPoint, doubt_densities, gas_check};
use crate::engine::series::{SeriesFit, Yardstick};
use crate::engine::{Input, Model, Parameter};
use crate::error::Result;
use crate::fit::{Cancel, Role};
use crate::report::{Check, Remedy, Warning};
use crate::units::format;

/// How often a gauge with no error of its zero is suspected of one.
const FALSE_ALARM: f64 = 0.001;

/// One isotherm, or several that share N0.
pub trait WithSeries: Model + Sized {
    fn as_series(&self, frees_zero: bool) -> Self;

    /// For a model from `as_series`.
    fn settle(&self, parameters: &[Parameter], input: &Input, cancel: &Cancel) -> Result<Option<SeriesFit>>;
}

/// A series that was fitted beside another fit.
struct Trial {
    parameters: Vec<Parameter>,
    fit: SeriesFit,
}

/// What the series says of a fit.
#[derive(Default)]
pub struct Comparison {
    /// B and its standard uncertainty, for a single isotherm.
    pub second_virial: Option<[f64; 2]>,
    /// `None` if the zero was not tried.
    zero: Option<Check>,
}

impl Comparison {
    /// That needs mending before the choice of a series matters.
    pub fn has_found_zero(&self) -> bool {
        self.zero.as_ref().is_some_and(|check| check.finding.is_some())
    }

    pub fn checks(&self, isotherms: Vec<Vec<GasPoint>>) -> Vec<Check> {
        std::iter::once(gas_check(doubt_densities(isotherms, false))).chain(self.zero.clone()).collect()
    }
}

impl Trial {
    /// It starts where `fitted` stand, and holds what they hold.
    fn of(series: impl WithSeries, fitted: &[Parameter], input: &Input, cancel: &Cancel) -> Result<Option<Self>> {
        let mut parameters = series.parameters();
        for parameter in &mut parameters {
            if let Some(own) = fitted.iter().find(|own| own.name == parameter.name) {
                (parameter.start, parameter.variable.role) = (own.start, own.variable.role);
            }
        }
        Ok(series.settle(&parameters, input, cancel)?.map(|fit| Self { parameters, fit }))
    }

    fn place_of(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|own| own.name == name)
    }

    fn result(&self, name: &str) -> Option<[f64; 2]> {
        self.place_of(name).map(|place| [self.fit.values[place], self.fit.covariance.sigma(place)])
    }

    fn yardstick(&self, fitted: &[Parameter]) -> Yardstick {
        let free = fitted.iter().enumerate().filter(|(_, own)| own.variable.role == Role::Free);
        let pairs: Vec<(usize, usize)> =
            free.filter_map(|(own, parameter)| Some((own, self.place_of(&parameter.name)?))).collect();
        Yardstick::new(&pairs, &self.fit.values, &self.fit.covariance)
    }

    /// An uncertainty of P_offset is in the budget already, so a zero of that size is no finding.
    fn zero_finding(&self, input: &Input, can_be_freed: bool) -> Result<Option<Warning>> {
        let declared = input.settings.uncertain(P_OFFSET.name, ZERO.dimension, ZERO.variable.bounds)?;
        let Some([zero, sigma]) = self.result(ZERO.name) else { return Ok(None) };
        let dof = if self.fit.noise == 1.0 { f64::INFINITY } else { self.fit.dof };
        let size = zero.abs() / (sigma * sigma + declared.map_or(0.0, |own| own.variance())).sqrt();

        let is_found =
            StudentsT::new(0.0, 1.0, dof).is_ok_and(|student| size > 1.0 && 2.0 * student.sf(size) < FALSE_ALARM);
        let warning = Warning::new(format!(
            "the pressures fit significantly better with a zero of {} Pa: the gauge's zero is off, or the walls adsorb. \
             The uncertainties allow for that; {}free_zero = true corrects for it",
            format::with_uncertainty(zero, sigma),
            if can_be_freed { "" } else { "burnett with " }
        ));
        let remedy = Remedy { label: "Fit the zero", setting: FREE_ZERO.name, value: "true" };
        Ok(is_found.then(|| if can_be_freed { warning.with_remedy(remedy) } else { warning }))
    }
}

/// Which fit is compared with the series.
#[derive(Clone, Copy, PartialEq)]
pub enum Compared {
    CutOff,
    Series,
    Line,
}

/// Sets the fit with the parameters `fitted` beside the series of `model`. If the zero is significant, the series that
/// has it free is the yardstick.
pub fn compare(
    model: &impl WithSeries,
    compared: Compared,
    fitted: &[Parameter],
    input: &Input,
    cancel: &Cancel,
) -> Result<(Comparison, Option<Vec<Yardstick>>)> {
    let trial = |frees_zero: bool| Trial::of(model.as_series(frees_zero), fitted, input, cancel);
    let has_correction = Corrections::read(input)?.count() > 0;
    let (plain, with_zero) = rayon::join(
        || if compared == Compared::Series { Ok(None) } else { trial(false) },
        || if has_correction { Ok(None) } else { trial(true) },
    );
    let (plain, with_zero) = (plain?, with_zero?);
    let finding = with_zero.as_ref().map(|own| own.zero_finding(input, compared != Compared::Line)).transpose()?;
    let chosen = if matches!(finding, Some(Some(_))) { with_zero.as_ref() } else { plain.as_ref() };
    let yardsticks =
        chosen.map(|trial| vec![trial.yardstick(fitted)]).or((compared == Compared::Series).then(Vec::new));
    let zero =
        finding.map(|finding| Check { name: "gauge_zero", claim: "The gauge's zero is not significant.", finding });
    Ok((Comparison { second_virial: chosen.and_then(|trial| trial.result("B")), zero }, yardsticks))
}
