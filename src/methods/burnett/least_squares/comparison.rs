//! A Burnett fit beside the whole virial series, which is its yardstick and the means to try the gauge's zero.

use crate::uncertainty::Uncertain;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::corrections::{Corrections, FREE_ZERO, ZERO};
use crate::engine::options::common::P_OFFSET;
use crate::engine::plausibility::{DiluteLimit, GasPoint, doubt_densities, gas_check};
use crate::engine::series::{SeriesFit, Yardstick};
use crate::engine::{Input, Model, Parameter};
use crate::error::Result;
use crate::fit::{Cancel, Role};
use crate::report::{Check, Remedy, Warning};
use crate::units::format;

/// How often a right zero of the gauge, or a right held value, is doubted.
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
    /// `None` if nothing is held.
    held: Option<Check>,
}

impl Comparison {
    /// That needs mending before the choice of a series matters.
    pub fn has_finding(&self) -> bool {
        self.zero.iter().chain(&self.held).any(|check| check.finding.is_some())
    }

    pub fn checks(&self, isotherms: Vec<Vec<GasPoint>>) -> Vec<Check> {
        std::iter::once(gas_check(doubt_densities(isotherms, DiluteLimit::Assumed)))
            .chain(self.zero.clone())
            .chain(self.held.clone())
            .collect()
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

    /// Whether its result `name` differs from `expected`, which has this `variance`, by more than chance allows.
    fn differs(&self, name: &str, expected: f64, variance: f64) -> Option<[f64; 2]> {
        let [value, sigma] = self.result(name)?;
        let dof = if self.fit.noise == 1.0 { f64::INFINITY } else { self.fit.dof };
        let size =
            Some((value - expected).abs() / (sigma * sigma + variance).sqrt()).filter(|size| size.is_finite())?;
        (2.0 * StudentsT::new(0.0, 1.0, dof).ok()?.sf(size) < FALSE_ALARM).then_some([value, sigma])
    }

    /// For a series in which the `held` parameters were free.
    fn held_finding(&self, held: &[&Parameter]) -> Option<Warning> {
        held.iter().find_map(|Parameter { name, start, given, unit, .. }| {
            let [value, sigma] = self.differs(name, *start, given.as_ref().map_or(0.0, Uncertain::variance))?;
            let found = unit.after(format::with_uncertainty(unit.express(value), unit.difference().express(sigma)));
            Some(Warning::new(format!(
                "{name} is held at {}, but the data alone give {found}; check that value and the gas. \
                 The other uncertainties allow for the conflict",
                unit.show(*start, 7)
            )))
        })
    }

    /// An uncertainty of P_offset is in the budget already, so a zero of that size is no finding.
    fn zero_finding(&self, input: &Input, can_be_freed: bool) -> Result<Option<Warning>> {
        let declared = input.settings.uncertain(P_OFFSET.name, ZERO.dimension, ZERO.variable.bounds)?;
        let Some([zero, sigma]) = self.differs(ZERO.name, 0.0, declared.map_or(0.0, |own| own.variance())) else {
            return Ok(None);
        };
        let warning = Warning::new(format!(
            "the pressures fit significantly better with a zero of {} Pa: the gauge's zero is off, or the walls adsorb. \
             The uncertainties allow for that; {}free_zero = true corrects for it",
            format::with_uncertainty(zero, sigma),
            if can_be_freed { "" } else { "burnett with " }
        ));
        let remedy = Remedy { label: "Fit the zero", setting: FREE_ZERO.name, value: "true" };
        Ok(Some(if can_be_freed { warning.with_remedy(remedy) } else { warning }))
    }
}

/// Which fit is compared with the series.
#[derive(Clone, Copy, PartialEq)]
pub enum Compared {
    CutOff,
    Series,
    Line,
}

/// The series that holds what `fitted` hold, with the zero free if that is significant, and the check of that.
/// With no `needs_plain`, there is a series only if it is.
fn best_trial(
    model: &impl WithSeries,
    compared: Compared,
    needs_plain: bool,
    fitted: &[Parameter],
    input: &Input,
    cancel: &Cancel,
) -> Result<(Option<Trial>, Option<Check>)> {
    let trial = |frees_zero: bool| Trial::of(model.as_series(frees_zero), fitted, input, cancel);
    let has_correction = Corrections::read(input)?.count() > 0;
    let (plain, with_zero) = rayon::join(
        || if needs_plain { trial(false) } else { Ok(None) },
        || if has_correction { Ok(None) } else { trial(true) },
    );
    let with_zero = with_zero?;
    let finding = with_zero.as_ref().map(|own| own.zero_finding(input, compared != Compared::Line)).transpose()?;
    let chosen = if matches!(finding, Some(Some(_))) { with_zero } else { plain? };
    Ok((
        chosen,
        finding.map(|finding| Check { name: "gauge_zero", claim: "The gauge's zero is not significant.", finding }),
    ))
}

/// Sets the fit with the parameters `fitted` beside the series of `model`. A series can bend to a wrong held value with
/// no rise in χ², so it is tried with those free too. If they conflict with the data, that one is the yardstick.
pub fn compare(
    model: &impl WithSeries,
    compared: Compared,
    fitted: &[Parameter],
    input: &Input,
    cancel: &Cancel,
) -> Result<(Comparison, Option<Vec<Yardstick>>)> {
    let held: Vec<&Parameter> = fitted.iter().filter(|own| own.variable.role == Role::Fixed).collect();
    let freed: Vec<Parameter> = fitted.iter().map(|own| own.clone().with_role(Role::Free)).collect();
    let (mut chosen, mut zero) =
        if held.is_empty() { (None, None) } else { best_trial(model, compared, true, &freed, input, cancel)? };
    let conflict = chosen.as_ref().map(|trial| trial.held_finding(&held));
    if !matches!(conflict, Some(Some(_))) {
        (chosen, zero) = best_trial(model, compared, compared != Compared::Series, fitted, input, cancel)?;
    }
    let yardsticks =
        chosen.as_ref().map(|trial| vec![trial.yardstick(fitted)]).or((compared == Compared::Series).then(Vec::new));
    let held = conflict.map(|finding| Check { name: "held", claim: "No held value conflicts with the data.", finding });
    Ok((Comparison { second_virial: chosen.and_then(|trial| trial.result("B")), zero, held }, yardsticks))
}
