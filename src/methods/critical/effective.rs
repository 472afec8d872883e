//! What it costs that a scaled equation's exponents are effective ones.
//!
//! Over a real range, β and δ stand in for the corrections to scaling, and pull Tc with them. The same equation with the
//! Ising exponents, and x0 free to go with them, is the yardstick of Tc.

use super::constants::{BETA, CRITICAL_TEMPERATURE, DELTA, ISING, X0};
use crate::engine::parameter::objective_of;
use crate::engine::series::Yardstick;
use crate::engine::{Input, Model, Outputs, Parameter, Pilot, Presentation};
use crate::error::Result;
use crate::fit::{Minimum, Role};
use crate::report::Warning;

/// Exponents that are this near to the Ising class's, relative to their size, are those.
const SAME_EXPONENT: f64 = 2e-3;

fn is_ising(beta: f64, delta: Option<f64>) -> bool {
    let is_near = |own: f64, ising: f64| (own / ising - 1.0).abs() < SAME_EXPONENT;
    is_near(beta, ISING.beta) && delta.is_none_or(|delta| is_near(delta, ISING.delta))
}

/// As [`Model::yardsticks`].
pub fn yardsticks(
    model: &impl Model,
    input: &Input,
    fitted: &[Parameter],
    pilot: &Pilot<'_>,
) -> Result<Option<Vec<Yardstick>>> {
    let places =
        [CRITICAL_TEMPERATURE, BETA, DELTA, X0].map(|info| fitted.iter().position(|own| own.name == info.name));
    let [Some(tc), Some(beta), Some(delta), Some(x0)] = places else { return Ok(None) };
    if fitted[tc].variable.role != Role::Free || is_ising(fitted[beta].start, Some(fitted[delta].start)) {
        return Ok(Some(Vec::new()));
    }
    let mut parameters = fitted.to_vec();
    // b² belongs to the exponents.
    for parameter in parameters.iter_mut().filter(|own| own.can_be_tied || own.name == "b2") {
        parameter.variable.role = Role::Derived;
    }
    let changes = [
        (beta, ISING.beta, Role::Fixed),
        (delta, ISING.delta, Role::Fixed),
        (x0, ISING.x0_like(fitted[x0].start, fitted[beta].start), Role::Free),
    ];
    for (place, start, role) in changes {
        (parameters[place].start, parameters[place].variable.role) = (start, role);
    }
    let Some(Minimum { values, chi2, .. }) = pilot.fit(model, &parameters, 100)?.filter(Minimum::is_sound) else {
        return Ok(None);
    };
    let objective = objective_of(model, &parameters);
    let scale = input.noise_size(&model.weighting())?.variance(chi2 / (model.size() - objective.free().len()) as f64);
    Ok(objective
        .covariance(&values, scale)
        .ok()
        .map(|covariance| vec![Yardstick::new(&[(tc, tc)], &values, &covariance)]))
}

/// `presentation`, with a note if the exponents among `outputs` are not the Ising class's.
pub fn with_note(mut presentation: Presentation, outputs: &Outputs) -> Presentation {
    let [beta, delta] = [BETA, DELTA].map(|info| outputs.value(info.name).map(|own| own.number.value));
    let (subject, limit) = match delta {
        Some(_) => ("β and δ are effective exponents", "they tend to 0.3264 and 4.790"),
        None => ("β is an effective exponent", "it tends to 0.3264"),
    };
    let is_fitted = outputs.value(CRITICAL_TEMPERATURE.name).is_some_and(|own| own.role == Role::Free);
    let text = format!(
        "{subject} for this range, and so are the amplitudes: at the critical point itself {limit}{}",
        if is_fitted { ". The model's line in the budget of Tc is the error of that" } else { "" }
    );
    presentation.warnings.extend(beta.filter(|beta| !is_ising(*beta, delta)).map(|_| Warning::note(text)));
    presentation
}
