//! `linear-model`: the Linear Model fitted to isotherms of Δμ.
//!
//! Each point gives its own a_i = Δμ / [r^(βδ) θ (1 − θ²)], and χ² = Σ (a_i − a)²/σ_a². Multiplied
//! through by the bracket, which can vanish, the residual is (Δμ − Δμ_calc) / √(σ_μ² + Δμ² · relative
//! variance from T and ρ).

mod outputs;
mod presentation;

use super::fluid::FittedFluid;
use super::linear_prediction::Prediction;
use super::linear_values::{self, A_INDEX, DELTA_INDEX, PARAMETERS, RESTRICTED, Values};
use super::potential::{self, Potential};
use super::potential_outputs::{Row, scaled_points};
use super::{gravity, states};
use crate::engine::{Derived, Evaluation, Input, Method, Model, Parameter, Pilot, Product, ReadingErrors, Weighting};
use crate::error::Result;
use crate::fit::{Equations, FastPaths};
use crate::physics::kernels::linear_model::{Cell, Scan};
use crate::physics::{Real, kernels};

pub static METHOD: Method = Method {
    name: "linear-model",
    summary: "Critical region: the Linear Model's parametric scaled equation, fitted to isotherms of Δμ or of P",
    equations: &[
        super::LINEAR_MODEL,
        "Given pressures, Δμ = ∫ dP/ρ along each isotherm, reduced by Pc/ρc",
        super::SOURCE,
    ],
    columns: potential::COLUMNS,
    other_columns: &[potential::RAW_COLUMNS],
    settings: &[&[&RESTRICTED], potential::SETTINGS, states::SETTINGS, gravity::SETTINGS],
    parameters: &PARAMETERS,
    axes: ["delta", "Tc"],
    is_preferred: true,
    ..Method::new(build)
};

struct PotentialModel {
    data: Potential,
    parameters: Vec<Parameter>,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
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
        let values = Values::of(values);
        if !values.model.is_stable() {
            return out.fill(D::from(f64::NAN));
        }
        self.data.fitted.iter().zip(out).for_each(|(point, out)| *out = self.data.linear_residual(&values, point));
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
    fn rows(&self, at: &Evaluation<'_>) -> Vec<Row<'_>> {
        let values = Values::of(at.values);
        let mut rows =
            self.data.rows(&values.fluid(self.data.pressure()), at, |point| self.data.linear_residual(&values, point));
        rows.iter_mut().for_each(|row| row.residual *= row.delta_rho.signum());
        rows
    }
}

impl Model for PotentialModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.data.weights.weighting()
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        linear_values::domain_error(Values::of(values).model)
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        self.data.reading_errors(&Values::of(values).fluid(self.data.pressure()), |_| 1.0)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let (values, rows) = (Values::of(at.values), self.rows(at));
        let predictions: Vec<Prediction<f64>> =
            rows.iter().map(|row| self.data.predict(&values, &row.measurement.observation)).collect();
        Derived::new(self.outputs(at, &rows, &predictions), move |outputs| {
            self.present(at, &rows, &predictions, outputs)
        })
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let fluid = at.varied(|values| Values::of(values).fluid(self.data.pressure()));
        FittedFluid { fluid, units: self.data.units(), points: scaled_points(&self.rows(at)) }.into_product()
    }
}
