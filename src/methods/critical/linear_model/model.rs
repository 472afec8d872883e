//! What `linear-model` reads, and the equations that it fits.

use crate::engine::{Evaluation, Input, Model, Parameter, Pilot};
use crate::error::Result;
use crate::fit::{Equations, FastPaths};
use crate::methods::critical::linear_values::{self, A_INDEX, DELTA_INDEX, PARAMETERS, Values};
use crate::methods::critical::potential::Potential;
use crate::methods::critical::potential_outputs::Row;
use crate::physics::kernels::linear_model::{Cell, Scan};
use crate::physics::{Real, kernels};

pub struct PotentialModel {
    pub data: Potential,
    pub parameters: Vec<Parameter>,
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let data = Potential::read(input)?;
    let parameters = linear_values::parameters(
        input,
        &data.exponents,
        data.critical_temperature.clone(),
        data.critical_density.clone(),
    )?;
    Ok(Box::new(PotentialModel { data, parameters }))
}

impl Equations for PotentialModel {
    fn points(&self) -> usize {
        self.data.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.data.linear_residuals(values, out);
    }

    fn tied_value<D: Real>(&self, _: usize, values: &[D]) -> D {
        Values::of(values).tied_b2()
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for PotentialModel {
    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        let cell = |Values { tc, a, rho_c, model }| Cell {
            model,
            critical_temperature: tc,
            density_ratio: self.data.critical_density.start / rho_c,
            amplitude: (linear != [A_INDEX]).then_some(a),
        };
        let cells: Vec<Cell> = cells.chunks(PARAMETERS.len()).map(Values::of).map(cell).collect();
        kernels::run(Scan { points: &self.data.fitted, cells: &cells, chi2 });
        true
    }

    fn quickest_axis(&self) -> Option<usize> {
        Some(DELTA_INDEX)
    }
}

impl PotentialModel {
    /// Its residuals are (a_i − a)/σ_a.
    pub fn rows(&self, at: &Evaluation<'_>) -> Vec<Row<'_>> {
        let values = Values::of(at.values);
        let mut rows =
            self.data.rows(&values.fluid(self.data.pressure()), at, |point| self.data.linear_residual(&values, point));
        for row in &mut rows {
            row.residual *= row.delta_rho.signum();
        }
        rows
    }
}
