//! The Linear Model's errors as if Tc, ρc, x0, β, δ and b² had all been free (section 4.6).
//!
//! They come from the derivatives of a_i/σ_a. `a` is left out, because at the restricted b² it cannot be
//! told from b²; its part is put down to b².

use super::linear_values::{A_INDEX, Values};
use super::potential::Potential;
use super::power_laws;
use crate::engine::{Evaluation, NamedValue, Parameter, ParameterErrors, Presentation, Varied, derived};
use crate::fit::{Bounds, Equations, Objective, Role, Variable};
use crate::physics::Real;
use crate::physics::observation::Observation;
use crate::report::{Table, Value, Warning};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// The places of the six among the parameters, in the source's order.
const ORDER: [usize; 6] = [0, 6, 5, 4, 1, 2];

/// Each point's own a_i over its σ_a, which is held.
struct OwnAmplitudes<'a> {
    data: &'a Potential,
    /// The points in one phase, each with 1/σ_a.
    points: Vec<(&'a Observation, f64)>,
}

impl Equations for OwnAmplitudes<'_> {
    fn points(&self) -> usize {
        self.points.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for ((point, precision), out) in self.points.iter().zip(out) {
            *out = self.data.predict(&Values::of(values), point).shape.recip() * (point.delta_mu * precision);
        }
    }
}

pub fn scatter_of_amplitudes(data: &Potential, values: &Values<f64>) -> NamedValue {
    let count = data.fitted.len() as f64;
    let chi2: f64 = data.fitted.iter().map(|point| data.linear_residual(values, point).powi(2)).sum();
    let scatter = (chi2 * count / (count - 1.0) / data.mean_amplitude(values)[1]).sqrt();
    derived("a_scatter", "a, scatter", "The weighted standard deviation of the points' own a (Eq. 4.37).")
        .result(Uncertain::unknown(scatter), &Unit::one())
}

/// Adds the errors and their correlations, and `laws` with a column of their errors too.
pub fn present(
    data: &Potential,
    parameters: &[Parameter],
    at: &Evaluation<'_>,
    laws: Table,
    presentation: &mut Presentation,
) {
    let (values, scale) = (Values::of(at.values), if at.is_scaled { at.scatter.powi(2) } else { 1.0 });

    let weighed = data.fitted.iter().map(|point| {
        let prediction = data.predict(&values, point);
        (point, prediction.precision * prediction.shape.abs())
    });
    let problem = OwnAmplitudes { data, points: weighed.filter(|(_, precision)| *precision > 0.0).collect() };
    let objective = Objective {
        problem: &problem,
        variables: vec![Variable { role: Role::Free, bounds: Bounds::ANY, linear: false }; 7],
    };
    let Ok(covariance) = objective.with_role(&[A_INDEX], Role::Fixed).covariance(at.values, scale) else {
        presentation.tables.push(laws);
        return presentation
            .warnings
            .push(Warning::note("these data cannot give the errors as if all six parameters were free"));
    };
    let equation = Varied::new(at.values, Some(&ParameterErrors::untraced(covariance.clone())), |values| {
        Values::of(values).fluid(0.0).equation
    });
    presentation
        .tables
        .push(laws.plain("sigma_all_free", power_laws::laws(&equation).into_iter().map(|law| law.number.sigma())));

    let table = Table::new("all_free", "All six free")
        .plain("parameter", ORDER.map(|index| parameters[index].name.as_str()))
        .plain("value", ORDER.map(|index| Value::of(Some(at.values[index]), &parameters[index].unit)))
        .plain(
            "sigma",
            ORDER.map(|index| Value::of(Some(covariance.sigma(index)), &parameters[index].unit.difference())),
        )
        .plain("unit", ORDER.map(|index| &parameters[index].unit));
    let correlations =
        |table: Table, b: usize| table.plain(&parameters[b].name, ORDER.map(|a| covariance.correlation(a, b)));
    presentation.tables.push(ORDER.into_iter().fold(table, correlations));
}
