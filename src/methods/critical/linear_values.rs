//! The Linear Model's seven parameters, which come first in every method that fits it.

use super::constants::{BETA, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, DELTA, Exponents, X0};
use super::fluid::CriticalFluid;
use crate::engine::options::{Flag, Group, Setting};
use crate::engine::{Input, Parameter, ParameterInfo};
use crate::error::Result;
use crate::fit::{Bounds, Role};
use crate::physics::Real;
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::scaling::ScaledEquation;
use crate::units::format;

pub const RESTRICTED: Setting<Flag> = Setting {
    name: "restricted",
    label: "Restrict b²",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether b² follows δ and β as (δ − 3)/[(δ − 1)(1 − 2β)]. Fixing or freeing b2 also lifts that.",
};

pub const B2: ParameterInfo = ParameterInfo::new(
    "b2",
    "b²",
    Bounds::new(1.0001, 500.0),
    "The critical isotherm lies at θ = 1/b. Stability needs 1 < b² < 1/(1 − 2β).",
)
.by_default(Role::Derived);
pub const AMPLITUDE: ParameterInfo = ParameterInfo::linear("a", "a", "The amplitude of Δμ in the Linear Model.");

pub const PARAMETERS: [ParameterInfo; 7] = [CRITICAL_TEMPERATURE, DELTA, B2, AMPLITUDE, BETA, X0, CRITICAL_DENSITY];
pub const DELTA_INDEX: usize = 1;
pub const A_INDEX: usize = 3;

/// [`PARAMETERS`], and `N` − 7 more after them.
pub const fn followed_by<const N: usize>(more: &[ParameterInfo]) -> [ParameterInfo; N] {
    let (mut all, mut index) = ([AMPLITUDE; N], 0);
    while index < N {
        all[index] = if index < PARAMETERS.len() { PARAMETERS[index] } else { more[index - PARAMETERS.len()] };
        index += 1;
    }
    all
}

/// The parameters by name.
#[derive(Clone, Copy)]
pub struct Values<D> {
    pub tc: D,
    pub a: D,
    pub rho_c: D,
    pub model: LinearModel<D>,
}

impl<D: Real> Values<D> {
    pub fn of(v: &[D]) -> Self {
        Self {
            tc: v[0],
            a: v[A_INDEX],
            rho_c: v[6],
            model: LinearModel { delta: v[DELTA_INDEX], b2: v[2], beta: v[4], x0: v[5] },
        }
    }

    pub fn fluid(self, pressure: impl Into<D>) -> CriticalFluid<D> {
        let equation = ScaledEquation::Linear { model: self.model, a: self.a };
        CriticalFluid { equation, temperature: self.tc, density: self.rho_c, pressure: pressure.into() }
    }

    pub fn tied_b2(self) -> D {
        restricted_b2(self.model.beta, self.model.delta)
    }
}

/// Where the restricted b² is not stable, an unrestricted fit starts in the middle of the stable range.
pub fn starting_model(exponents: &Exponents) -> LinearModel<f64> {
    let [beta, delta, x0] = [&exponents.beta, &exponents.delta, &exponents.x0].map(|parameter| parameter.start);
    let model = LinearModel { beta, delta, x0, b2: restricted_b2(beta, delta) };
    LinearModel { b2: if model.b2 > 1.0 { model.b2 } else { (1.0 + model.b2_limit()) / 2.0 }, ..model }
}

pub fn parameters(
    input: &Input,
    exponents: &Exponents,
    temperature: Parameter,
    density: Parameter,
) -> Result<Vec<Parameter>> {
    let model = starting_model(exponents);
    // At the restricted b², a change of b² mimics one of a, so χ² has a minimum on each side of it.
    let other_starts = vec![(1.0 + model.b2) / 2.0, model.b2 + (model.b2_limit() - model.b2) / 4.0];
    let role = if input.settings.get(&RESTRICTED)? { Role::Derived } else { Role::Free };
    let b2 = Parameter { other_starts, ..B2.by_default(role).starting_at(model.b2).with_half_width(0.3) };
    let Exponents { beta, delta, x0, .. } = exponents.clone();
    Ok(vec![temperature, delta, b2, AMPLITUDE.starting_at(15.0), beta, x0, density])
}

pub fn domain_error(model: LinearModel<f64>) -> Option<String> {
    let [b2, limit] = [model.b2, model.b2_limit()].map(|value| format::significant(value, 5));
    (!model.is_stable())
        .then(|| format!("b² is {b2}, but stability needs 1 < b² < 1/(1 − 2β) = {limit}; change b2, delta or beta"))
}
