//! `linear-model`: the Linear Model fitted to isotherms of Δμ.
//!
//! Each point gives its own a_i = Δμ / [r^(βδ) θ (1 − θ²)], and χ² = Σ (a_i − a)²/σ_a². Multiplied
//! through by the bracket, which can vanish, the residual is (Δμ − Δμ_calc) / √(σ_μ² + Δμ² · relative
//! variance from T and ρ).

use super::figures::{Compared, ScaledEquation};
use super::potential::{self, BETA, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, DELTA, Potential, X0};
use crate::analysis::input::Input;
use crate::analysis::method::{Evaluation, Method, Model, Parameter, ParameterInfo, Weighting, derived};
use crate::analysis::setting::{Kind, Setting};
use crate::data::columns;
use crate::error::{Error, Result};
use crate::fit::{Bounds, Equations, Role};
use crate::physics::Real;
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::linear_model_kernel::{self as kernel, Cell, Observation};
use crate::report::{Report, Span};
use crate::units::{Unit, format};

const RESTRICTED: Setting = Setting {
    name: "restricted",
    kind: Kind::Flag,
    default: "true",
    help: "Whether b² follows δ and β as (δ − 3)/[(δ − 1)(1 − 2β)]. Fixing or freeing b2 also lifts that.",
};

const B2: ParameterInfo = ParameterInfo::new(
    "b2",
    "b²",
    Bounds::new(1.0001, 500.0),
    "The critical isotherm lies at θ = 1/b. Stability needs 1 < b² < 1/(1 − 2β).",
)
.by_default(Role::Derived);
const AMPLITUDE: ParameterInfo =
    ParameterInfo::linear("a", "a", "The amplitude of Δμ: the weighted mean of each point's own a.");

pub static METHOD: Method = Method {
    name: "linear-model",
    summary: "Critical region: the Linear Model's parametric scaled equation, fitted to isotherms of Δμ",
    columns: &[&columns::T, &columns::DELTA_RHO, &columns::DELTA_MU],
    settings: &[&[&RESTRICTED], potential::SETTINGS],
    parameters: &[CRITICAL_TEMPERATURE, DELTA, B2, AMPLITUDE, BETA, X0, CRITICAL_DENSITY],
    axes: ["delta", "Tc"],
    ..Method::new(build)
};

/// The parameters by name, in the order of `METHOD.parameters`.
#[derive(Clone, Copy)]
struct Values<D> {
    tc: D,
    a: D,
    rho_c: D,
    model: LinearModel<D>,
}

const A_INDEX: usize = 3;

impl<D: Real> Values<D> {
    fn of(v: &[D]) -> Self {
        Self {
            tc: v[0],
            a: v[A_INDEX],
            rho_c: v[6],
            model: LinearModel { delta: v[1], b2: v[2], beta: v[4], x0: v[5] },
        }
    }
}

/// The model at one observation.
struct Prediction<D> {
    /// Δμ/a, which is zero in the two-phase region.
    shape: D,
    /// The relative variance from T and ρ, times `damping`².
    damped_variance: D,
    damping: D,
}

impl<D: Real> Prediction<D> {
    /// `deviation` in standard deviations, when errors in T and ρ act on a potential of size `potential`.
    fn standardize(&self, deviation: D, potential: D, sigma_mu: f64) -> D {
        let own = self.damping * sigma_mu;
        deviation * self.damping / (own * own + potential * potential * self.damped_variance).sqrt()
    }
}

struct Fit {
    data: Potential,
    is_restricted: bool,
    start: [f64; 7],
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let data = Potential::read(input)?;
    let x0 = input.start(&X0)?.or(input.settings.fluid().and_then(|fluid| fluid.x0));
    let x0 =
        x0.ok_or_else(|| Error::input("x0 is needed: set it from the coexistence curve, or set a fluid that has one"))?;
    let (beta, delta) = (input.start(&BETA)?.unwrap_or(0.355), input.start(&DELTA)?.unwrap_or(4.352));
    // Where the restricted b² is not stable, an unrestricted fit starts in the middle of the stable range.
    let limit = 1.0 / (1.0 - 2.0 * beta);
    let b2 = Some(restricted_b2(beta, delta)).filter(|b2| *b2 > 1.0).unwrap_or((1.0 + limit) / 2.0);
    let start = [0.0, delta, b2, 0.0, beta, x0, data.critical_density.start];
    let mut fit = Fit { data, is_restricted: input.settings.flag(&RESTRICTED)?.unwrap_or(true), start };
    fit.start[0] = input.start(&CRITICAL_TEMPERATURE)?.unwrap_or_else(|| fit.search_critical_temperature());
    Ok(Box::new(fit))
}

impl Fit {
    /// The best of a ladder of Tc, from the highest that leaves every point in one phase down by 10 %.
    fn search_critical_temperature(&self) -> f64 {
        let values = Values::of(&self.start);
        let ceiling =
            |point: &Observation| point.temperature / (1.0 + values.model.coexistence(point.delta_rho)).max(0.5);
        let highest = self.data.fitted.iter().map(ceiling).reduce(f64::min).unwrap_or(1.0);
        let ladder: Vec<f64> =
            Span { low: -6.0, high: -1.0 }.steps(100).map(|power| highest * (1.0 - 10f64.powf(power))).collect();
        let cells: Vec<Cell> = ladder.iter().map(|&tc| self.cell(&Values { tc, ..values }, true)).collect();
        let mut chi2 = vec![0.0; cells.len()];
        kernel::scan(pulp::Arch::new(), &self.data.fitted, &cells, &mut chi2);
        ladder.into_iter().zip(chi2).min_by(|a, b| a.1.total_cmp(&b.1)).map_or(highest, |(tc, _)| tc)
    }

    fn cell(&self, values: &Values<f64>, solves_amplitude: bool) -> Cell {
        let (model, density_ratio) = (values.model, self.data.critical_density.start / values.rho_c);
        Cell {
            model,
            critical_temperature: values.tc,
            density_ratio,
            amplitude: (!solves_amplitude).then_some(values.a),
        }
    }

    /// ΔT and Δρ.
    fn reduced<D: Real>(&self, values: &Values<D>, point: &Observation) -> [D; 2] {
        [
            (-values.tc + point.temperature) / values.tc,
            point.recentred(values.rho_c.recip() * self.data.critical_density.start),
        ]
    }

    fn predict<D: Real>(&self, values: &Values<D>, point: &Observation) -> Prediction<D> {
        let [delta_t, delta_rho] = self.reduced(values, point);
        match values.model.locate(delta_t, delta_rho) {
            Some(state) => Prediction {
                shape: values.model.potential_shape(state),
                damped_variance: values.model.damped_relative_variance(state, delta_rho, point.errors),
                damping: -state.theta * state.theta + 1.0,
            },
            // Δμ is zero throughout the two-phase region, so the point counts its whole distance from that.
            None => Prediction { shape: D::from(0.0), damped_variance: D::from(0.0), damping: D::from(1.0) },
        }
    }
}

impl Equations for Fit {
    fn points(&self) -> usize {
        self.data.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let values = Values::of(values);
        if !values.model.is_stable() {
            return out.fill(D::from(f64::NAN));
        }
        for (point, out) in self.data.fitted.iter().zip(out) {
            let prediction = self.predict(&values, point);
            let deviation = -values.a * prediction.shape + point.delta_mu;
            *out = prediction.standardize(deviation, D::from(point.delta_mu), point.errors.potential);
        }
    }

    fn tied_value<D: Real>(&self, _: usize, values: &[D]) -> D {
        let LinearModel { beta, delta, .. } = Values::of(values).model;
        restricted_b2(beta, delta)
    }

    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        let cells: Vec<Cell> =
            cells.chunks(self.start.len()).map(|cell| self.cell(&Values::of(cell), linear == [A_INDEX])).collect();
        kernel::scan(pulp::Arch::new(), &self.data.fitted, &cells, chi2);
        true
    }
}

impl Model for Fit {
    fn parameters(&self) -> Vec<Parameter> {
        let [tc, delta, b2, a, beta, x0, _] = self.start;
        // At the restricted b², a change of b² mimics one of a, so χ² has a minimum on each side of it.
        let other_starts = vec![(1.0 + b2) / 2.0, b2 + (Values::of(&self.start).model.b2_limit() - b2) / 4.0];
        let b2_role = if self.is_restricted { Role::Derived } else { Role::Free };
        vec![
            CRITICAL_TEMPERATURE.starting_at(tc).shown_in(&self.data.temperature_unit).reaching(0.01 * tc),
            DELTA.starting_at(delta).reaching(0.5),
            Parameter { other_starts, ..B2.by_default(b2_role).starting_at(b2).reaching(0.3) },
            AMPLITUDE.starting_at(a),
            BETA.starting_at(beta).reaching(0.03),
            X0.starting_at(x0).reaching(0.3 * x0),
            self.data.critical_density.clone(),
        ]
    }

    fn weighting(&self) -> Weighting {
        self.data.weighting()
    }

    fn obstacle(&self, values: &[f64]) -> Option<String> {
        let model = Values::of(values).model;
        let [b2, limit] = [model.b2, model.b2_limit()].map(|value| format::significant(value, 5));
        (!model.is_stable())
            .then(|| format!("b² is {b2}, but stability needs 1 < b² < 1/(1 − 2β) = {limit}; change b2, delta or beta"))
    }

    fn report(&self, at: &Evaluation<'_>) -> Report {
        let equation = Equation { fit: self, values: Values::of(at.values) };
        let mut report = self.data.report(&equation, at);
        let k = derived("k", "k", "The amplitude of Δρ: k = [(b² − 1)/x₀]^β.");
        report.estimates.insert(0, at.derive(&k, &Unit::one(), |values| Values::of(values).model.k()));
        report
    }
}

/// The model at one set of values, for drawing.
struct Equation<'a> {
    fit: &'a Fit,
    values: Values<f64>,
}

impl ScaledEquation for Equation<'_> {
    fn compare(&self, point: &Observation) -> Compared {
        let Values { a, model, .. } = self.values;
        let [delta_t, delta_rho] = self.fit.reduced(&self.values, point);
        let prediction = self.fit.predict(&self.values, point);
        let calculated = a * prediction.shape;
        let standardize =
            |potential| prediction.standardize(point.delta_mu - calculated, potential, point.errors.potential);
        Compared {
            delta_t,
            delta_rho,
            scaled_temperature: 1.0 - delta_t / model.coexistence(delta_rho),
            scaled_potential: point.delta_mu * delta_rho.signum() / delta_rho.abs().powf(model.delta),
            theta: model.locate(delta_t, delta_rho).map(|state| state.theta),
            amplitude: point.delta_mu / prediction.shape,
            calculated,
            residual: standardize(point.delta_mu) * delta_rho.signum(),
            potential_residual: standardize(calculated),
        }
    }

    fn potential(&self, temperature: f64, delta_rho: f64) -> f64 {
        let Values { tc, a, model, .. } = self.values;
        model.locate(temperature / tc - 1.0, delta_rho).map_or(0.0, |state| a * model.potential_shape(state))
    }

    fn scaling_function(&self, scaled_temperature: f64) -> f64 {
        // At Δρ = 1, ΔT is x and Δμ is h(x).
        self.potential(self.values.tc * (1.0 + self.values.model.x0 * (scaled_temperature - 1.0)), 1.0)
    }
}
