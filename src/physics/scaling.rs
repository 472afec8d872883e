//! The thermodynamics that follows from a scaled equation of any form, in reduced variables.
//!
//! Equation numbers are those of Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1 (1976).
//! Free energy, entropy and heat capacity are per unit volume, and are reduced with Pc and Tc.

mod of_crossover;

use num_dual::Dual64;

use super::Real;
use super::crossover::{self, Crossover, State};
use super::linear_model::{LinearModel, restricted_b2};
use super::nbs::Nbs;

/// A ΔT at which nothing is left of the crossover model but its power laws.
const ASYMPTOTIC: f64 = 1e-30;

#[derive(Clone, Copy, Debug)]
pub enum ScaledEquation<D> {
    Linear { model: LinearModel<D>, a: D },
    Nbs(Nbs<D>),
    Crossover(Crossover<D>),
}

/// Δμ and its partial derivatives.
#[derive(Clone, Copy, Debug)]
pub struct Potential<D> {
    pub value: D,
    /// The inverse of the reduced compressibility ρ*² K_T*.
    pub by_density: D,
    pub by_temperature: D,
}

/// The singular parts of A*, S* and Cv*/T*.
#[derive(Clone, Copy, Debug)]
pub struct Thermal<D> {
    pub free_energy: D,
    pub entropy: D,
    pub heat_capacity: D,
}

impl<D: Real> ScaledEquation<D> {
    /// β, δ and x0, as they are at the critical point itself.
    fn constants(&self) -> [D; 3] {
        match *self {
            Self::Linear { model: LinearModel { beta, delta, x0, .. }, .. }
            | Self::Nbs(Nbs { beta, delta, x0, .. }) => [beta, delta, x0],
            Self::Crossover(_) => {
                let x0 = self.boundary(D::from(-ASYMPTOTIC)).powf(-crossover::BETA.recip()) * ASYMPTOTIC;
                [D::from(crossover::BETA), D::from(crossover::BETA_DELTA / crossover::BETA), x0]
            }
        }
    }

    fn map<E>(&self, change: impl Fn(D) -> E) -> ScaledEquation<E> {
        let [beta, delta, x0] = self.constants().map(&change);
        match *self {
            Self::Linear { model, a } => {
                ScaledEquation::Linear { model: LinearModel { beta, delta, x0, b2: change(model.b2) }, a: change(a) }
            }
            Self::Nbs(nbs) => ScaledEquation::Nbs(Nbs { beta, delta, x0, e1: change(nbs.e1), e2: change(nbs.e2) }),
            Self::Crossover(Crossover { l0, m0, g }) => {
                ScaledEquation::Crossover(Crossover { l0: change(l0), m0: change(m0), g: change(g) })
            }
        }
    }

    /// The equation without any derivatives that it carries.
    pub fn plain(&self) -> ScaledEquation<f64> {
        self.map(|constant| constant.re())
    }

    /// The equation in dual numbers, for derivatives in the state alone.
    pub fn dual(&self) -> ScaledEquation<Dual64> {
        self.map(|constant| constant.re().into())
    }

    pub fn beta(&self) -> D {
        self.constants()[0]
    }

    pub fn delta(&self) -> D {
        self.constants()[1]
    }

    pub fn x0(&self) -> D {
        self.constants()[2]
    }

    pub fn alpha(&self) -> D {
        -self.beta() * (self.delta() + 1.0) + 2.0
    }

    pub fn gamma(&self) -> D {
        self.beta() * (self.delta() - 1.0)
    }

    /// Hyperscaling in three dimensions: 3ν = 2 − α (Eq. 6.5).
    pub fn nu(&self) -> D {
        (-self.alpha() + 2.0) / 3.0
    }

    /// (2 − η)/3 = (δ − 1)/(δ + 1) (Eq. 6.6).
    pub fn eta(&self) -> D {
        -(self.delta() - 1.0) / (self.delta() + 1.0) * 3.0 + 2.0
    }

    /// The saturated liquid's Δρ, which is zero from Tc up.
    pub fn boundary(&self, delta_t: D) -> D {
        match self {
            _ if delta_t.re() >= 0.0 || delta_t.re().is_nan() => D::from(0.0),
            Self::Crossover(model) => model.scales()[0] * model.saturated(delta_t).variables().density,
            _ => (-delta_t / self.x0()).powd(self.beta()),
        }
    }

    /// −ΔT of the coexistence curve.
    pub fn depth(&self, delta_rho: D) -> D {
        match self {
            _ if delta_rho.re() == 0.0 => D::from(0.0),
            Self::Crossover(model) => {
                -model.g * State::saturated_at_density(delta_rho.abs() / model.scales()[0]).variables().temperature
            }
            _ => self.x0() * delta_rho.abs().powd(self.beta().recip()),
        }
    }

    /// (x + x0)/x0, which is negative in the two-phase region.
    pub fn scaled_temperature(&self, delta_t: D, delta_rho: D) -> D {
        delta_t / self.depth(delta_rho) + 1.0
    }

    /// `None` in the two-phase region and at the critical point.
    pub fn one_phase_potential(&self, delta_t: D, delta_rho: D) -> Option<Potential<D>> {
        match self {
            Self::Linear { model, a } => Some(model.potential(*a, model.locate(delta_t, delta_rho)?)),
            Self::Nbs(nbs) => Some(nbs.potential(nbs.locate(delta_t, delta_rho)?)),
            Self::Crossover(model) => Some(model.potential(model.locate(delta_t, delta_rho)?)),
        }
    }

    /// Δμ, which is zero throughout the two-phase region.
    pub fn potential(&self, delta_t: D, delta_rho: D) -> D {
        self.one_phase_potential(delta_t, delta_rho).map_or(D::from(0.0), |potential| potential.value)
    }

    /// h(x) at (x + x0)/x0. At Δρ = 1, ΔT is x and Δμ is h.
    pub fn scaling_function(&self, scaled_temperature: D) -> D {
        self.potential(self.x0() * (scaled_temperature - 1.0), D::from(1.0))
    }

    /// On the liquid side of the coexistence curve, at ΔT < 0.
    pub fn saturated_potential(&self, delta_t: D) -> Potential<D> {
        match self {
            Self::Linear { model, a } => model.potential(*a, model.saturated(delta_t)),
            Self::Nbs(nbs) => nbs.potential(nbs.saturated(delta_t)),
            Self::Crossover(model) => model.potential(model.saturated(delta_t)),
        }
    }

    /// On the one-phase side of the coexistence curve, at ΔT < 0.
    pub fn saturated_thermal(&self, delta_t: D) -> Thermal<D> {
        match self {
            Self::Linear { model, a } => model.thermal(*a, model.saturated(delta_t)),
            Self::Nbs(nbs) => nbs.thermal(nbs.saturated(delta_t)),
            Self::Crossover(model) => model.thermal(model.saturated(delta_t), false),
        }
    }

    /// In one phase or two. At the critical point the heat capacity is infinite.
    pub fn thermal(&self, delta_t: D, delta_rho: D) -> Thermal<D> {
        let one_phase = match self {
            Self::Linear { model, a } => model.locate(delta_t, delta_rho).map(|state| model.thermal(*a, state)),
            Self::Nbs(nbs) => nbs.locate(delta_t, delta_rho).map(|state| nbs.thermal(state)),
            Self::Crossover(model) => model.locate(delta_t, delta_rho).map(|state| model.thermal(state, false)),
        };
        one_phase.unwrap_or_else(|| {
            if delta_t.re() == 0.0 {
                return Thermal {
                    free_energy: D::from(0.0),
                    entropy: D::from(0.0),
                    heat_capacity: D::from(f64::INFINITY),
                };
            }
            if let Self::Crossover(model) = self {
                return model.thermal(model.saturated(delta_t), true);
            }
            // The free energy is that of either phase, and goes as |ΔT|^(2−α) (Eqs. 2.29b, 2.31b and 2.32c).
            let (free_energy, power) = (self.saturated_thermal(delta_t).free_energy, -self.alpha() + 2.0);
            let entropy = -free_energy * power / delta_t;
            Thermal { free_energy, entropy, heat_capacity: entropy * (power - 1.0) / delta_t }
        })
    }

    /// The singular part of P*, ρ*Δμ − A* (Eqs. 2.30 and 3.19).
    pub fn pressure(&self, delta_t: D, delta_rho: D) -> D {
        (delta_rho + 1.0) * self.potential(delta_t, delta_rho) - self.thermal(delta_t, delta_rho).free_energy
    }

    /// The amplitudes of the power laws (Eqs. 2.1 to 2.4). For a pure power law, each is its property at a distance of 1.
    pub fn amplitudes(&self) -> Amplitudes<D> {
        let (distance, background) =
            if let Self::Crossover(model) = self { (ASYMPTOTIC, model.background()) } else { (1.0, D::from(0.0)) };
        let [below, zero, above] = [-distance, 0.0, distance].map(D::from);
        let (width, growth) = (above.powd(self.beta()), above.powd(self.gamma()));
        let stiffness =
            self.one_phase_potential(above, zero).map_or(D::from(f64::NAN), |potential| potential.by_density);
        Amplitudes {
            coexistence: self.boundary(below) / width,
            isotherm: self.potential(zero, width) / (width * growth),
            compressibility: [growth / stiffness, growth / self.saturated_potential(below).by_density],
            heat_capacity: [self.thermal(above, zero), self.saturated_thermal(below), self.thermal(below, zero)]
                .map(|thermal| (thermal.heat_capacity - background) * self.alpha() * above.powd(self.alpha())),
        }
    }

    /// The NBS equation with the same exponents, B, D and Γ (Eqs. 5.3 and 5.4).
    pub fn as_nbs(&self) -> Nbs<D> {
        let (model, a) = match *self {
            Self::Linear { model, a } => (model, a),
            Self::Nbs(nbs) => return nbs,
            Self::Crossover(_) => self.as_linear_model(),
        };
        let LinearModel { beta, delta, b2, x0 } = model;
        let (gamma, e2) = (self.gamma(), equivalent_e2(model));
        let e1 = a * (b2 - 1.0).powd(gamma) / (model.k().powd(delta) * e2.powd((gamma - 1.0) / (beta * 2.0)));
        Nbs { beta, delta, x0, e1, e2 }
    }

    /// The Linear Model with the same exponents, B and D, and with the same Γ too if any has it.
    ///
    /// E2 is greatest at the restricted b². A smaller E2 has a b² on each side of that, and the upper
    /// one is taken. A greater E2 has none, and gets the restricted model.
    pub fn as_linear_model(&self) -> (LinearModel<D>, D) {
        let Nbs { beta, delta, x0, e2, .. } = match *self {
            Self::Linear { model, a } => return (model, a),
            Self::Nbs(nbs) => nbs,
            // An E2 that no Linear Model has stands for the restricted one.
            Self::Crossover(_) => {
                Nbs { beta: self.beta(), delta: self.delta(), x0: self.x0(), e1: D::from(1.0), e2: D::from(1.0) }
            }
        };
        let mut model = LinearModel { beta, delta, x0, b2: restricted_b2(beta, delta) };
        let plain = |b2: Dual64| {
            equivalent_e2(LinearModel { b2, beta: beta.re().into(), delta: delta.re().into(), x0: 1.0.into() })
        };
        let (mut low, mut high) = (model.b2.re(), model.b2_limit());
        if (plain(high.into()).re..plain(low.into()).re).contains(&e2.re()) {
            for _ in 0..60 {
                let middle = (low + high) / 2.0;
                *(if plain(middle.into()).re > e2.re() { &mut low } else { &mut high }) = middle;
            }
            // One Newton step from the root carries the derivatives.
            let miss = equivalent_e2(LinearModel { b2: D::from(low), ..model }) - e2;
            model.b2 = -(miss - miss.re()) / plain(Dual64::new(low, 1.0)).eps + low;
        }
        let [zero, one] = [0.0, 1.0].map(D::from);
        (model, self.amplitudes().isotherm / Self::Linear { model, a: one }.potential(zero, one))
    }
}

/// 1/E2 = [b^((δ−3)/(γ−1)) / (b² − 1)]^(2β) − 1 (Eq. 5.3).
fn equivalent_e2<D: Real>(LinearModel { beta, delta, b2, .. }: LinearModel<D>) -> D {
    let exponent = (delta - 3.0) / (beta * (delta - 1.0) - 1.0) / 2.0;
    ((b2.powd(exponent) / (b2 - 1.0)).powd(beta * 2.0) - 1.0).recip()
}

impl ScaledEquation<f64> {
    /// The local β of the coexistence curve and γ of the critical isochore, at this |ΔT|.
    pub fn effective_exponents(&self, distance: f64) -> [f64; 2] {
        let (own, distance) = (self.dual(), Dual64::new(distance, distance));
        let stiffness = own.one_phase_potential(distance, 0.0.into()).map_or(f64::NAN.into(), |local| local.by_density);
        [own.boundary(-distance), stiffness].map(|law| law.eps / law.re)
    }

    /// The Δρ at which the potential is `delta_mu`. Below Tc, zero gives the saturated liquid.
    pub fn density(&self, delta_t: f64, delta_mu: f64) -> f64 {
        let boundary = self.boundary(delta_t);
        // Δμ is convex in Δρ > 0 and reaches its target before this, so Newton's steps descend to the root.
        let mut density = 2.0 * (boundary + (delta_mu.abs() / self.potential(0.0, 1.0)).powf(self.delta().recip()));
        for _ in 0..200 {
            let Some(potential) = self.one_phase_potential(delta_t, density) else { break };
            let step = (potential.value - delta_mu.abs()) / potential.by_density;
            density = (density - step).max(boundary);
            if step.abs() < 1e-12 || step.is_nan() {
                break;
            }
        }
        density.copysign(delta_mu)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Amplitudes<D> {
    /// B.
    pub coexistence: D,
    /// D.
    pub isotherm: D,
    /// Γ and Γ′.
    pub compressibility: [D; 2],
    /// A⁺, A_I⁻ and A_II⁻.
    pub heat_capacity: [D; 3],
}

#[cfg(test)]
mod tests;
