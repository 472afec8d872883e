//! What `crossover` reads, and the equations that it fits.

use super::beside::LinearFit;
use super::scan;
use crate::engine::{Evaluation, Input, Model, Parameter, ParameterInfo, Pilot};
use crate::error::Result;
use crate::fit::{Equations, FastPaths, Role};
use crate::methods::critical::constants::{CRITICAL_DENSITY, CRITICAL_TEMPERATURE, CROSSOVER};
use crate::methods::critical::fluid::CriticalFluid;
use crate::methods::critical::potential::Potential;
use crate::methods::critical::potential_outputs::Row;
use crate::physics::Real;
use crate::physics::crossover::Crossover;
use crate::physics::observation::Observation;
use crate::physics::scaling::ScaledEquation;

pub const PARAMETERS: [ParameterInfo; 5] =
    [CRITICAL_TEMPERATURE, CROSSOVER[0], CROSSOVER[1], CROSSOVER[2], CRITICAL_DENSITY];
const AMPLITUDE_INDEX: usize = 1;
const SCALE_INDEX: usize = 3;
/// Beyond this g, nothing is left of the crossover that any data could show.
const LARGEST_SCALE: f64 = 100.0;

pub struct CrossoverModel {
    pub data: Potential,
    pub parameters: Vec<Parameter>,
    /// For each fitted point, that of Δμ with the errors of T and ρ. The slopes that carry those come from a trial fit.
    sigmas: Vec<f64>,
    pub beside: Option<LinearFit>,
    /// Whether g is held because the data do not bound it.
    pub is_asymptotic: bool,
}

fn constants<D: Real>(values: &[D]) -> Crossover<D> {
    Crossover { l0: values[AMPLITUDE_INDEX], m0: values[2], g: values[SCALE_INDEX] }
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let data = Potential::read(input)?;
    // m₀ starts where the coexistence curve crosses the Linear Model's at |ΔT| = 0.01.
    let m0 = data.exponents.boundary(-0.01)
        / ScaledEquation::Crossover(Crossover { l0: 1.0, m0: 1.0, g: 1.0 }).boundary(-0.01);
    let [l0, m0, g] = [
        CROSSOVER[0].starting_at(25.0),
        CROSSOVER[1].starting_at(m0).with_half_width(0.3 * m0),
        CROSSOVER[2].starting_at(1.0),
    ];
    let parameters = vec![data.critical_temperature.clone(), l0, m0, g, data.critical_density.clone()];
    let mut model = CrossoverModel { data, parameters, sigmas: Vec::new(), beside: None, is_asymptotic: false };
    let trial = pilot.decide(|| model.trial_values(input, pilot))?;
    model.weigh_at(&trial);
    // Tc keeps its start, which has placed the phase boundaries of any integration.
    for (parameter, start) in model.parameters.iter_mut().zip(&trial).skip(1).take(3) {
        parameter.start = *start;
    }
    model.is_asymptotic = trial[SCALE_INDEX] >= LARGEST_SCALE && !input.is_chosen(&CROSSOVER[2]);
    let scale = &mut model.parameters[SCALE_INDEX];
    scale.half_width = 0.9 * scale.start;
    if model.is_asymptotic {
        (scale.start, scale.variable.role) = (LARGEST_SCALE, Role::Fixed);
    }
    Ok(Box::new(model))
}

impl CrossoverModel {
    /// Fits a few times, each with the weights of the fit before. g is held at first, as it is the least determined.
    fn trial_values(&mut self, input: &Input, pilot: &Pilot<'_>) -> Result<Vec<f64>> {
        let mut parameters = input.chosen(self.parameters.clone(), &mut Vec::new())?;
        let role = parameters[SCALE_INDEX].variable.role;
        for round in 0..4 {
            parameters[SCALE_INDEX].variable.role = if round == 0 { Role::Fixed } else { role };
            self.weigh_at(&Vec::from_iter(parameters.iter().map(|own| own.start)));
            let Some(minimum) = pilot.fit(self, &parameters, 40)?.filter(|own| own.chi2.is_finite()) else { break };
            parameters.iter_mut().zip(minimum.values).for_each(|(parameter, value)| parameter.start = value);
        }
        Ok(parameters.iter().map(|own| own.start).collect())
    }

    fn weigh_at(&mut self, values: &[f64]) {
        let fluid = self.fluid(values);
        self.sigmas = self.data.fitted.iter().map(|point| self.sigma(&fluid, point)).collect();
    }

    /// A point in the two-phase region takes the slopes of the saturated phase, so its weight does not jump at the boundary.
    fn sigma(&self, fluid: &CriticalFluid<f64>, point: &Observation) -> f64 {
        let [delta_t, delta_rho] = fluid.place(point, self.data.critical_density.start);
        let local = fluid
            .equation
            .one_phase_potential(delta_t, delta_rho)
            .unwrap_or_else(|| fluid.equation.saturated_potential(delta_t));
        let carried = (local.by_temperature * point.errors.temperature).hypot(local.by_density * point.errors.density);
        point.errors.potential.hypot(if carried.is_finite() { carried } else { 0.0 })
    }

    pub fn fluid<D: Real>(&self, values: &[D]) -> CriticalFluid<D> {
        CriticalFluid {
            equation: ScaledEquation::Crossover(constants(values)),
            temperature: values[0],
            density: values[4],
            pressure: D::from(self.data.pressure()),
        }
    }

    fn potential<D: Real>(&self, values: &[D], point: &Observation) -> D {
        let (model, [delta_t, delta_rho]) =
            (constants(values), self.fluid(values).place(point, self.data.critical_density.start));
        model.locate(delta_t, delta_rho).map_or(D::from(0.0), |state| state.potential() * model.scales()[1])
    }

    pub fn rows(&self, at: &Evaluation<'_>) -> Vec<Row<'_>> {
        let mut rows = self.data.rows(&self.fluid(at.values), at, |_| f64::NAN);
        let mut sigmas = self.sigmas.iter();
        for row in &mut rows {
            let sigma = row.measurement.is_fitted().then(|| sigmas.next()).flatten();
            row.residual =
                sigma.map_or(row.deviation, |sigma| (row.measurement.observation.delta_mu - row.calculated) / sigma);
        }
        rows
    }
}

impl Equations for CrossoverModel {
    fn points(&self) -> usize {
        self.data.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for ((point, sigma), out) in self.data.fitted.iter().zip(&self.sigmas).zip(out) {
            *out = (-self.potential(values, point) + point.delta_mu) / *sigma;
        }
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for CrossoverModel {
    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        let cell = |values: &[f64]| scan::Cell {
            model: constants(values),
            temperature: values[0],
            density_ratio: self.data.critical_density.start / values[4],
        };
        let cells: Vec<scan::Cell> = cells.chunks(PARAMETERS.len()).map(cell).collect();
        scan::scan(&self.data.fitted, &self.sigmas, &cells, linear == [AMPLITUDE_INDEX], chi2);
        true
    }

    fn quickest_axis(&self) -> Option<usize> {
        Some(0)
    }
}
