//! What is done about each isotherm's terms beyond P²: which are fitted, and how uncertain the others are.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

use super::options::HIGHER;
use super::readings::Reading;
use crate::fit::{LinearSystem, Sample, fit_polynomial};
use crate::fluids::{Equation, Phase};

/// A term is fitted if it then differs from zero by this many standard errors.
const RESOLVED: f64 = 3.0;
/// The relative uncertainty of a reference's term. Equations of state are not fitted for these.
const REFERENCE_DOUBT: f64 = 0.5;
/// A term is left out if it cannot change (u/a)² by this fraction.
const NEGLIGIBLE: f64 = 1e-9;
const LOWEST_POWER: usize = 3;

#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    pub sigma: f64,
}

#[derive(Clone, Copy)]
pub struct Term {
    pub power: usize,
    /// `None` if it is fitted.
    pub held: Option<Estimate>,
}

impl Term {
    pub fn is_fitted(&self) -> bool {
        self.held.is_none()
    }

    pub fn place(&self) -> usize {
        self.power - LOWEST_POWER
    }
}

/// One isotherm. Its A1 and A2 are taken as free here, so that no higher term bends to make up for a held one.
pub struct Series<'a> {
    pub readings: Vec<&'a Reading>,
    pub temperature: f64,
    /// How many different ones.
    pub pressures: usize,
    pub has_inverse: bool,

    /// Whether a column gives A3.
    pub has_cubic: bool,
}

/// That of the term in this power of P, where `scale` is the larger of the linear term and the root of the quadratic one.
///
/// In the noble gases' equations, from their triple points up, the nth root of the term is mostly 1 to 1.5 times `scale`
/// for the cube, and 1 to 2 times for the higher powers.
fn likely_size(power: usize, scale: f64) -> f64 {
    (scale * if power == LOWEST_POWER { 1.5 } else { 2.0 }).powi(power as i32)
}

/// The equation's u²/u₀² as a polynomial in P/`top`. `None` if it has no gas there.
fn reference_polynomial(equation: &Equation, temperature: f64, top: f64) -> Option<Vec<f64>> {
    let dilute = equation.state(temperature, 1e-9).sound_speed;
    let sample = |node: u32| {
        let x = (1.0 - (PI * (f64::from(node) + 0.5) / 12.0).cos()) / 2.0;
        let (_, state) =
            equation.state_at_pressure(temperature, x * top).filter(|(phase, _)| *phase != Phase::Liquid)?;
        Some(Sample { x, y: ((state.sound_speed / dilute).powi(2) - 1.0) / x, sigma: 1.0 })
            .filter(|own| own.y.is_finite())
    };
    let samples: Vec<Sample> = (0..12).map(sample).collect::<Option<_>>()?;
    Some([vec![1.0], fit_polynomial(&samples, HIGHER.len() + 1)].concat())
}

impl Series<'_> {
    fn top(&self) -> f64 {
        self.readings.iter().map(|reading| reading.pressure).fold(0.0, f64::max)
    }

    /// The last of `powers`, in a fit that has them all. It is a fraction of `intercept`, at the highest pressure. `None`
    /// if the data leave nothing to judge it by.
    fn trial(&self, powers: &[usize], intercept: f64) -> Option<Estimate> {
        let (top, count) = (self.top(), self.readings.len());
        let all: Vec<i32> =
            (-i32::from(self.has_inverse)..=2).chain(powers.iter().map(|power| *power as i32)).collect();
        if self.pressures < all.len() || count < all.len() + 2 {
            return None;
        }
        let slopes = DMatrix::from_fn(count, all.len(), |row, column| {
            (self.readings[row].pressure / top).powi(all[column]) / self.readings[row].sigma
        });
        let data = DVector::from_iterator(count, self.readings.iter().map(|own| own.square / intercept / own.sigma));
        let mut system = LinearSystem::of(-&data, slopes.clone());
        let (found, last) = (DVector::from_column_slice(system.solve()), all.len() - 1);
        let scatter = ((&slopes * &found - data).norm_squared() / (count - all.len()) as f64).sqrt();
        let variance = system.leverages_of(&DMatrix::from_fn(1, all.len(), |_, column| f64::from(column == last)))[0];
        Some(Estimate { value: found[last], sigma: variance.sqrt() * scatter.max(1.0) })
            .filter(|own| own.sigma.is_normal())
    }

    /// `None` for each of `powers` that the data resolve, and zero with its likely size for the rest.
    fn by_series(&self, powers: &[usize], intercept: f64, scale: f64) -> Vec<Option<Estimate>> {
        let (mut terms, mut is_open) = (Vec::<Option<Estimate>>::new(), true);
        for (place, power) in powers.iter().enumerate() {
            let trial = is_open.then(|| self.trial(&powers[..=place], intercept)).flatten();
            is_open = trial.is_some_and(|own| own.value.abs() > RESOLVED * own.sigma);
            // What bounds one term bounds those after it, as the trial would have seen them too.
            let bound = terms.last().copied().flatten().map_or(f64::INFINITY, |before| before.sigma / 2.0);
            let expected = likely_size(*power, scale).min(bound);
            // The root mean square of the term, given both what was expected and what the trial found.
            let narrowed = |own: Estimate| {
                let share = expected.powi(2) / (expected.powi(2) + own.sigma.powi(2));
                (share * own.value).hypot(share.sqrt() * own.sigma)
            };
            terms.push((!is_open).then(|| Estimate { value: 0.0, sigma: trial.map_or(expected, narrowed) }));
        }
        // A column A3 is the user's own account of the higher terms. It stands unless the data show more.
        if self.has_cubic && terms[0].is_some() { Vec::new() } else { terms }
    }

    /// With no `equation`, they are the series' own. `None` if the equation has no gas at these states.
    pub fn terms(&self, equation: Option<&Equation>) -> Option<Vec<Term>> {
        let top = self.top();
        let samples = self.readings.iter().map(|own| Sample { x: own.pressure / top, y: own.square, sigma: own.sigma });
        let parabola = fit_polynomial(&Vec::from_iter(samples), self.pressures.clamp(1, 3) - 1);
        let intercept = parabola[0];

        let roots = parabola
            .iter()
            .zip(0..)
            .skip(1)
            .map(|(term, power)| (term / intercept).abs().powf(f64::from(power).recip()));
        let scale = roots.fold(0.0, f64::max);
        let powers: Vec<usize> = (LOWEST_POWER + usize::from(self.has_cubic)..LOWEST_POWER + HIGHER.len()).collect();
        let held = match equation {
            None => self.by_series(&powers, intercept, scale),
            Some(equation) => {
                let own = reference_polynomial(equation, self.temperature, top)?;
                // A term that happens to pass through zero is not the better known for that.
                let sigma = |power: usize| (REFERENCE_DOUBT * own[power]).hypot(likely_size(power, scale / 2.0));
                powers.iter().map(|&power| Some(Estimate { value: own[power], sigma: sigma(power) })).collect()
            }
        };
        let term = |(power, held): (usize, Option<Estimate>)| {
            let to_coefficient = intercept / top.powi(power as i32);
            let scaled =
                held.map(|own| Estimate { value: own.value * to_coefficient, sigma: own.sigma * to_coefficient });
            held.is_none_or(|own| own.sigma > NEGLIGIBLE).then_some(Term { power, held: scaled })
        };
        Some(powers.into_iter().zip(held).filter_map(term).collect())
    }
}
