//! `linear-model`: the Linear Model fitted to isotherms of Δμ.
//!
//! Each point gives its own a_i = Δμ / [r^(βδ) θ (1 − θ²)], and χ² = Σ (a_i − a)²/σ_a². Multiplied
//! through by the bracket, which can vanish, the residual is (Δμ − Δμ_calc) / √(σ_μ² + Δμ² · relative
//! variance from T and ρ).

use super::figures::{Row, scaled_points};
use super::fluid::FittedFluid;
use super::linear_values::{self, A_INDEX, DELTA_INDEX, PARAMETERS, RESTRICTED, Values};
use super::potential::{self, Potential};
use super::{all_free, gravity, power_laws, states};
use crate::engine::{Evaluation, Input, Method, Model, Parameter, Product, Weighting, derived};
use crate::error::Result;
use crate::fit::{Equations, FastPaths};
use crate::physics::kernels::linear_model::{Cell, Scan};
use crate::physics::observation::Observation;
use crate::physics::{Real, kernels};
use crate::report::{Axis, Figure, Report};
use crate::units::Unit;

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

/// The model at one observation.
pub struct Prediction<D> {
    /// Δμ/a, which is zero in the two-phase region.
    pub shape: D,
    /// The inverse of the standard uncertainty of Δμ − Δμ_calc.
    pub precision: D,
    theta: Option<f64>,
}

impl Potential {
    pub fn predict<D: Real>(&self, values: &Values<D>, point: &Observation) -> Prediction<D> {
        let [delta_t, delta_rho] = values.fluid(0.0).place(point, self.critical_density.start);
        let Some(state) = values.model.locate(delta_t, delta_rho) else {
            // Δμ is zero throughout the two-phase region, so the point counts its whole distance from that.
            return Prediction { shape: D::from(0.0), precision: D::from(point.errors.potential.recip()), theta: None };
        };
        let damping = -state.theta * state.theta + 1.0;
        let propagated = values.model.damped_relative_variance(state, delta_rho, point.errors) * point.delta_mu.powi(2);
        Prediction {
            shape: values.model.potential_shape(state),
            precision: damping / ((damping * point.errors.potential).powi(2) + propagated).sqrt(),
            theta: Some(state.theta.re()),
        }
    }

    pub fn linear_residual<D: Real>(&self, values: &Values<D>, point: &Observation) -> D {
        let Prediction { shape, precision, .. } = self.predict(values, point);
        (-values.a * shape + point.delta_mu) * precision
    }

    /// The weighted mean of the a_i, and the sum of their weights.
    pub fn mean_amplitude(&self, values: &Values<f64>) -> [f64; 2] {
        let [mut sum, mut weight] = [0.0; 2];
        for point in &self.fitted {
            let Prediction { shape, precision, .. } = self.predict(values, point);
            sum += precision * precision * shape * point.delta_mu;
            weight += (precision * shape).powi(2);
        }
        [sum / weight, weight]
    }
}

struct PotentialModel {
    data: Potential,
    parameters: Vec<Parameter>,
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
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

    fn report(&self, at: &Evaluation<'_>) -> Report {
        let (data, values, rows) = (&self.data, Values::of(at.values), self.rows(at));
        let fluid = values.fluid(data.pressure());
        let predictions: Vec<Prediction<f64>> =
            rows.iter().map(|row| data.predict(&values, &row.measurement.observation)).collect();
        let both = || rows.iter().zip(&predictions);
        // A two-phase point lies beyond the end of the θ axis, and is drawn at that end.
        let points = both().map(|(row, own)| row.point(own.theta.unwrap_or(row.delta_rho.signum()), row.residual));
        let figure = Figure::deviations(
            "amplitude",
            "Deviations of a(θ)",
            Axis::plain("θ").including([-1.0, 1.0]),
            "(aᵢ − a)/σ",
        );
        let mut report = data.report(&fluid, &rows, figure.with(data.isotherms.markers(points)), |table| {
            let amplitudes = both().map(|(row, own)| row.measurement.observation.delta_mu / own.shape);
            table.plain("theta", predictions.iter().map(|own| own.theta)).plain("a", amplitudes)
        });
        let k = derived("k", "k", "The amplitude of Δρ: k = [(b² − 1)/x₀]^β.");
        report.estimates.insert(0, at.derive(&k, &Unit::one(), |values| Values::of(values).model.k()));
        let laws = power_laws::describe(&at.varied(|values| Values::of(values).fluid(0.0).equation), &mut report);
        if at.is_best {
            all_free::describe(data, &self.parameters, at, laws, &mut report);
        }
        data.describe_laboratory(&mut report, &fluid.equation, &rows, at);
        report
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let fluid = at.varied(|values| Values::of(values).fluid(self.data.pressure()));
        FittedFluid { fluid, units: self.data.units(), points: scaled_points(&self.rows(at)) }.into_product()
    }
}
