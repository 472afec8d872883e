//! What `linear-model-pressure` reads, and the equations that it fits.

use num_dual::Dual64;

use super::options::{OWN, PC_INDEX};
use crate::data::columns;
use crate::engine::parameter::start_of;
use crate::engine::{Dependence, Input, Model, Parameter, Pilot};
use crate::error::Result;
use crate::fit::{Equations, FastPaths};
use crate::methods::critical::constants::{self, Exponents, Shown};
use crate::methods::critical::critical_point::RawIsotherms;
use crate::methods::critical::fluid::CriticalFluid;
use crate::methods::critical::gravity::Gravity;
use crate::methods::critical::linear_values::{self, A_INDEX, Values};
use crate::methods::critical::proportional::{Term, solve_proportional};
use crate::methods::critical::states::{State, Weights};
use crate::physics::observation::ReducedErrors;
use crate::physics::{Real, polynomial};
use crate::report::Warning;

#[derive(Clone, Copy)]
pub struct Reading {
    pub state: State,
    pub errors: ReducedErrors,
    /// The standard uncertainty of P, with those of T and ρ carried into it.
    pub sigma: f64,
}

pub struct PressureModel {
    pub raw: RawIsotherms,
    pub readings: Vec<Reading>,
    pub parameters: Vec<Parameter>,
    pub weights: Weights,
    pub gravity: Option<Gravity>,
    pub note: Option<Warning>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let (raw, exponents, mut weights) = (RawIsotherms::read(input)?, Exponents::read(input)?, Weights::default());
    let reading = |(&state, errors): (&State, ReducedErrors)| Reading {
        state,
        errors,
        sigma: errors.potential / 2.0 * raw.pressure.value,
    };
    let readings = raw.states.iter().zip(raw.errors(input, &mut weights)?).map(reading).collect();
    weights.account.remark("and σ(P)/Pc = σ(Δμ)/2");
    let density = Parameter { is_preset: raw.is_density_found, ..constants::density_parameter(&raw.density) };
    let mut parameters = linear_values::parameters(
        input,
        &exponents,
        constants::temperature_parameter(raw.temperature, &raw.isotherms.unit),
        density,
    )?;
    parameters.push(OWN[0].starting_at(raw.pressure.value).shown_in(&raw.pressure.unit));
    parameters.extend(OWN[1..].iter().zip([6.5, 0.0, 0.0]).map(|(info, start)| info.starting_at(start)));
    let gravity = Gravity::read(&input.settings, Some(&raw.density), Some(&raw.pressure))?;
    let mut fit = PressureModel { raw, readings, parameters, weights, gravity, note: exponents.note };

    let sigmas = pilot.decide(|| fit.find_weights(input, pilot))?;
    for (reading, sigma) in fit.readings.iter_mut().zip(sigmas) {
        reading.sigma = sigma;
    }
    Ok(Box::new(fit))
}

impl Reading {
    pub fn residual(&self, values: &[f64]) -> f64 {
        (self.state.pressure - pressure_at(values, &self.state)) / self.sigma
    }

    /// The slopes of the calculated P in ΔT and in Δρ.
    fn slopes(&self, values: &[Dual64]) -> [f64; 2] {
        let [delta_t, delta_rho] = fluid(values).reduce(self.state.temperature, self.state.density);
        [[1.0, 0.0], [0.0, 1.0]].map(|[by_t, by_rho]| {
            pressure(values, [Dual64::new(delta_t.re, by_t), Dual64::new(delta_rho.re, by_rho)]).eps
        })
    }
}

pub fn fluid<D: Real>(values: &[D]) -> CriticalFluid<D> {
    Values::of(values).fluid(values[PC_INDEX])
}

pub fn pressure<D: Real>(values: &[D], [delta_t, delta_rho]: [D; 2]) -> D {
    let background = delta_t * polynomial(&values[PC_INDEX + 1..], delta_t) + 1.0;
    values[PC_INDEX] * (background + fluid(values).equation.pressure(delta_t, delta_rho))
}

pub fn pressure_at<D: Real>(values: &[D], state: &State) -> D {
    pressure(values, fluid(values).reduce(state.temperature, state.density))
}

impl PressureModel {
    pub fn fitted(&self) -> impl Iterator<Item = &Reading> {
        self.readings.iter().filter(|reading| !reading.state.origin.masked)
    }

    /// The slopes that carry σ(T) and σ(ρ) into P come from the start values, and then from two trial fits.
    fn find_weights(&mut self, input: &Input, pilot: &Pilot<'_>) -> Result<Vec<f64>> {
        let mut values = start_of(&input.chosen(self.parameters.clone(), &mut Vec::new())?);
        for _ in 0..2 {
            self.weigh(&values);
            values =
                pilot.fit_as_chosen(self, self.parameters.clone(), input)?.map_or(values, |minimum| minimum.values);
        }
        self.weigh(&values);
        Ok(self.readings.iter().map(|reading| reading.sigma).collect())
    }

    fn weigh(&mut self, values: &[f64]) {
        let duals: Vec<Dual64> = values.iter().copied().map(Dual64::from).collect();
        for reading in &mut self.readings {
            let ([by_t, by_rho], errors) = (reading.slopes(&duals), reading.errors);
            let carried =
                Some((by_t * errors.temperature).hypot(by_rho * errors.density)).filter(|carried| carried.is_finite());
            reading.sigma = (errors.potential / 2.0 * self.raw.pressure.value).hypot(carried.unwrap_or(0.0));
        }
    }

    pub fn dependences(&self, values: &[Dual64], reading: &Reading) -> [Dependence; 3] {
        let ([by_t, by_rho], Reading { state, errors, .. }) = (reading.slopes(values), reading);
        let (temperature, Shown { value: density, unit }) = (state.temperature, &self.raw.density);
        [
            Dependence::on(state.origin, &columns::P, 1.0, errors.potential / 2.0 * self.raw.pressure.value),
            Dependence::on(state.origin, &columns::T, -by_t / temperature, errors.temperature * temperature)
                .never_redrawn(),
            Dependence::on(state.origin, &columns::RHO, -by_rho / density, errors.density * density)
                .read_as(unit.dimension()),
        ]
    }
}

impl Equations for PressureModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        if !Values::of(values).model.is_stable() {
            return out.fill(D::from(f64::NAN));
        }
        self.fitted().zip(out).for_each(|(reading, out)| {
            *out = (-pressure_at(values, &reading.state) + reading.state.pressure) / reading.sigma
        });
    }

    fn tied_value<D: Real>(&self, _: usize, values: &[D]) -> D {
        Values::of(values).tied_b2()
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for PressureModel {
    fn solve_directly(&self, values: &mut [f64], linear: &[usize]) -> bool {
        let unit_amplitude = Values { a: 1.0, ..Values::of(values) }.fluid(1.0);
        let term = |&Reading { state, sigma, .. }: &Reading| {
            let [delta_t, delta_rho] = unit_amplitude.reduce(state.temperature, state.density);
            let shapes =
                [unit_amplitude.equation.pressure(delta_t, delta_rho), delta_t, delta_t.powi(2), delta_t.powi(3)];
            Term { measured: state.pressure, sigma, shapes }
        };
        let terms: Vec<Term<4>> = self.fitted().map(term).collect();
        solve_proportional(&terms, values, linear, PC_INDEX, [A_INDEX, PC_INDEX + 1, PC_INDEX + 2, PC_INDEX + 3]);
        true
    }
}
