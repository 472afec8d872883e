//! The Linear Model at one observation of Δμ, with the point's effective weight.

use super::linear_values::Values;
use super::potential::Potential;
use crate::physics::Real;
use crate::physics::observation::Observation;

/// The model at one observation.
pub struct Prediction<D> {
    /// Δμ/a, which is zero in the two-phase region.
    pub shape: D,
    /// The inverse of the standard uncertainty of Δμ − Δμ_calc.
    pub precision: D,
    pub theta: Option<f64>,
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

    /// `values` are the Linear Model's parameters.
    pub fn linear_residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let values = Values::of(values);
        if !values.model.is_stable() {
            return out.fill(D::from(f64::NAN));
        }
        for (point, out) in self.fitted.iter().zip(out) {
            *out = self.linear_residual(&values, point);
        }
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
