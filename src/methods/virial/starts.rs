//! Start values for a virial equation, from the data alone.
//!
//! A low polynomial is fitted first, from the ideal gas. Any square well is then matched to that.

use super::equation::Surface;
use super::layout::{Form, Layout};
use super::readings::Reading;
use crate::engine::parameter::objective_of;
use crate::engine::{Parameter, ParameterErrors, Pilot, Varied};
use crate::error::Result;
use crate::fit::{Role, Sample, fit_polynomial};
use crate::physics::GAS_CONSTANT;
use crate::physics::virial_functions::{Function, Gas, SquareWell};
use crate::report::Span;
use crate::units::Unit;

/// γ⁰/M = u²/RT at each isotherm's lowest pressure.
pub fn ideal_ratios(isotherms: &[Vec<&Reading>]) -> Vec<Sample> {
    let lowest = |readings: &Vec<&Reading>| {
        let reading = readings
            .iter()
            .filter(|reading| reading.sound().is_some())
            .min_by(|a, b| a.pressure.total_cmp(&b.pressure))?;
        Some(Sample {
            x: reading.temperature,
            y: reading.sound()?.powi(2) / (GAS_CONSTANT * reading.temperature),
            sigma: 1.0,
        })
    };
    isotherms.iter().filter_map(lowest).collect()
}

/// The first fit: B and C, or B₁₂ and C₁₁₂, at the data's temperatures, and the parameters that follow the functions'.
#[derive(Clone)]
pub struct Survey {
    samples: [Vec<Sample>; 2],
    rest: Vec<f64>,
    pub gas: Gas<f64>,
}

impl Survey {
    /// `tail` are the parameters that follow the functions', at their first guesses.
    pub fn of(surface: &Surface, tail: &[Parameter], temperatures: &[f64], pilot: &Pilot<'_>) -> Result<Option<Self>> {
        let terms = |most: usize| Form::Terms(most.min(temperatures.len()));
        let mut forms = if surface.layout.is_mixture() {
            [terms(3), terms(1), terms(1)]
        } else {
            [terms(4), terms(3), Form::Terms(0)]
        };
        surface.layout.leave_out_given(&mut forms);
        let layout = Layout { forms, ..surface.layout.clone() };
        let mut parameters = layout.parameters(&Unit::one(), &Unit::one());
        parameters.truncate(layout.end_of_functions());
        parameters.extend_from_slice(tail);
        let trial = Surface { layout: layout.joined_to(&mut parameters), fitted: surface.fitted.clone() };
        let Some(minimum) = pilot.fit(&trial, &parameters, 20)? else { return Ok(None) };
        let errors =
            objective_of(&trial, &parameters).covariance(&minimum.values, 1.0).ok().map(ParameterErrors::untraced);
        let functions = Varied::new(&minimum.values, errors.as_ref(), |values| match trial.layout.gas(values) {
            Gas::Pure(component) => component.virials,
            Gas::Binary { cross, .. } => cross,
        });
        let sample = |index: usize, temperature: f64| {
            let found = functions.uncertain(|functions| functions[index].at(temperature).value);
            Sample { x: temperature, y: found.value, sigma: found.sigma().filter(|sigma| *sigma > 0.0).unwrap_or(1.0) }
        };
        let samples = [0, 1].map(|index| temperatures.iter().map(|temperature| sample(index, *temperature)).collect());
        let tail_starts = trial.layout.end_of_functions();
        Ok(Some(Self {
            samples,
            gas: trial.layout.gas(&minimum.values),
            rest: minimum.values[tail_starts..][..tail.len()].to_vec(),
        }))
    }

    /// A square well's B rises with T. It cannot follow a gas as warm as helium.
    pub fn suits_square_well(&self) -> bool {
        matches!(&self.samples[0][..], [cold, _, .., warm] if cold.y < warm.y)
    }

    /// Gives `parameters` their start values.
    pub fn start(&self, layout: &Layout, parameters: &mut [Parameter]) {
        let starts = |(index, form): (usize, &Form)| match *form {
            Form::SquareWell => (if index == 0 { self.second_well() } else { self.third_well() }).to_vec(),
            // A polynomial converges from the ideal gas.
            Form::Terms(count) => vec![0.0; count],
            Form::Known => Vec::new(),
        };
        let mut starts: Vec<f64> = layout.forms.iter().enumerate().flat_map(starts).collect();
        starts.resize(layout.end_of_functions(), 0.0);
        starts.extend(&self.rest);
        for (parameter, start) in
            parameters.iter_mut().zip(starts).filter(|(parameter, _)| parameter.variable.role == Role::Free)
        {
            parameter.start = parameter.variable.bounds.clamp(start);
        }
    }

    /// Depths from a fiftieth of the lowest temperature to five times it.
    fn depths(&self, count: usize) -> impl Iterator<Item = f64> + Clone {
        let coldest = self.samples[0].first().map_or(300.0, |sample| sample.x);
        Span { low: -1.7, high: 0.7 }.steps(count).map(move |power| coldest * 10f64.powf(power))
    }

    /// At a given depth, B is a straight line in Δ.
    fn second_well(&self) -> [f64; 3] {
        let rung = |depth: f64| {
            let samples: Vec<Sample> =
                self.samples[0].iter().map(|sample| Sample { x: (depth / sample.x).exp_m1(), ..*sample }).collect();
            let [b0, slope] = fit_polynomial(&samples, 1)[..] else { return None };
            let misfit =
                samples.iter().map(|sample| ((sample.y - b0 - slope * sample.x) / sample.sigma).powi(2)).sum::<f64>();
            (b0 > 0.0 && slope < 0.0).then(|| (misfit, [b0, (1.0 - slope / b0).cbrt(), depth]))
        };
        best(self.depths(200).filter_map(rung))
    }

    /// At a given width and depth, C is proportional to b0².
    fn third_well(&self) -> [f64; 3] {
        let rung = |lambda: f64, depth: f64| {
            let shape = Function::Third(SquareWell { b0: 1.0, lambda, depth });
            let pairs = || {
                self.samples[1].iter().map(|sample| [shape.at(sample.x).value / sample.sigma, sample.y / sample.sigma])
            };
            let square =
                pairs().map(|[shape, y]| shape * y).sum::<f64>() / pairs().map(|[shape, _]| shape * shape).sum::<f64>();
            (square > 0.0)
                .then(|| (pairs().map(|[shape, y]| (y - square * shape).powi(2)).sum(), [square.sqrt(), lambda, depth]))
        };
        let widths = Span { low: 1.1, high: 1.95 }.steps(18);
        best(widths.flat_map(|lambda| self.depths(120).filter_map(move |depth| rung(lambda, depth))))
    }
}

fn best(candidates: impl Iterator<Item = (f64, [f64; 3])>) -> [f64; 3] {
    candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map_or([5e-5, 1.5, 100.0], |(_, well)| well)
}
