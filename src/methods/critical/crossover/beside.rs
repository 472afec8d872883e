//! The restricted Linear Model on the same points, with its own Tc, δ and a.

use crate::engine::parameter::objective_of;
use crate::engine::{Parameter, Pilot};
use crate::error::Result;
use crate::fit::{Equations, Minimum};
use crate::methods::critical::constants::Exponents;
use crate::methods::critical::linear_values::{AMPLITUDE, B2, Values, starting_model};
use crate::methods::critical::potential::Potential;
use crate::physics::Real;

struct OnSamePoints<'a>(&'a Potential);

impl Equations for OnSamePoints<'_> {
    fn points(&self) -> usize {
        self.0.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.0.linear_residuals(values, out);
    }

    fn tied_value<D: Real>(&self, _: usize, values: &[D]) -> D {
        Values::of(values).tied_b2()
    }
}

pub struct LinearFit {
    pub values: Values<f64>,
    pub reduced_chi2: f64,
}

impl LinearFit {
    /// `temperature` is a start for Tc. `None` if it does not converge.
    pub fn of(data: &Potential, temperature: f64, pilot: &Pilot<'_>) -> Result<Option<Self>> {
        let Exponents { beta, delta, x0, .. } = data.exponents.clone();
        let (tc, b2) = (
            Parameter { start: temperature, ..data.critical_temperature.clone() },
            B2.starting_at(starting_model(&data.exponents).b2),
        );
        let parameters = [tc, delta, b2, AMPLITUDE.starting_at(15.0), beta, x0, data.critical_density.clone()];
        let problem = OnSamePoints(data);
        let dof = problem.points().saturating_sub(objective_of(&problem, &parameters).free().len());
        let minimum = pilot.fit(&problem, &parameters, 100)?.filter(Minimum::is_sound);
        Ok(minimum.map(|own| Self { values: Values::of(&own.values), reduced_chi2: own.chi2 / dof as f64 }))
    }
}
