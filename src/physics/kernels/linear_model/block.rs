//! The Linear Model's equations for one pack of points.

use std::f64::consts::{LN_2, LOG2_E};

use pulp::Simd;

use super::Cell;
use crate::physics::kernels::pack::Pack;
use crate::physics::linear_model::LinearModel;
use crate::physics::observation::Observation;

/// What all points share in one cell.
pub struct Constants {
    beta: f64,
    delta: f64,
    gamma: f64,
    b2: f64,
    /// q = 1 + `bend` θ².
    bend: f64,
    inverse_tc: f64,
    /// ln r on the coexistence curve, less (ln |Δρ|)/β.
    pub edge_offset: f64,
}

impl Constants {
    pub fn of(cell: &Cell) -> Self {
        let LinearModel { beta, delta, b2, x0 } = cell.model;
        let (bend, edge_offset) = (b2 * (2.0 * beta - 1.0), (x0 / (b2 - 1.0)).ln());
        Self {
            beta,
            delta,
            gamma: beta * (delta - 1.0),
            b2,
            bend,
            inverse_tc: cell.critical_temperature.recip(),
            edge_offset,
        }
    }
}

/// Points folded onto Δρ > 0. A spare lane lies in the two-phase region, at Δμ = 0.
pub struct Block<S: Simd> {
    temperature: Pack<S>,
    density: Pack<S>,
    pub potential: Pack<S>,
    /// (ln |Δρ|)/β.
    ln_scale: Pack<S>,
    /// ΔT on the coexistence curve.
    edge: Pack<S>,
    /// Δμ β σ_T and Δμ σ_ρ/Δρ.
    from_temperature: Pack<S>,
    from_density: Pack<S>,
    potential_variance: Pack<S>,

    /// ln r in the last four cells. Cell number n of a line has the place n mod 4.
    pub roots: [Pack<S>; 4],
    /// The last Newton step.
    step: Pack<S>,
    /// ln r before that step, with 1/r, θ² and r^γ there.
    ln_r: Pack<S>,
    inverse_r: Pack<S>,
    theta2: Pack<S>,
    power: Pack<S>,
    /// Δμ k/a.
    pub shape: Pack<S>,
    pub weight: Pack<S>,
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    pub fn load(simd: S, points: &[Observation], cell: &Cell) -> Self {
        let (each, LinearModel { beta, x0, .. }, zero) = (|| points.iter(), cell.model, Pack::splat(simd, 0.0));
        let delta_rho = |point: &Observation| point.recentred(cell.density_ratio);
        // Keeps the logarithm finite when ρc lands exactly on a point.
        let density = Pack::gather(simd, each().map(|point| delta_rho(point).abs()), 1.0).max(1e-30);
        let potential = Pack::gather(simd, each().map(|point| point.delta_mu * delta_rho(point).signum()), 0.0);
        let log2_scale = density.log2() / beta;
        Self {
            temperature: Pack::gather(simd, each().map(|point| point.temperature), f64::NEG_INFINITY),
            density,
            potential,
            ln_scale: log2_scale * LN_2,
            edge: log2_scale.exp2() * -x0,
            from_temperature: potential * beta * Pack::gather(simd, each().map(|point| point.errors.temperature), 0.0),
            from_density: potential * Pack::gather(simd, each().map(|point| point.errors.density), 0.0) / density,
            potential_variance: Pack::gather(simd, each().map(|point| point.errors.potential.powi(2)), 1.0),
            roots: [zero; 4],
            step: zero,
            ln_r: zero,
            inverse_r: zero,
            theta2: zero,
            power: zero,
            shape: zero,
            weight: zero,
        }
    }

    /// A point in the two-phase region is solved on the coexistence curve, and overruled later.
    #[inline(always)]
    fn delta_t(&self, c: &Constants) -> Pack<S> {
        self.temperature.mul_add(c.inverse_tc, -1.0).max(self.edge)
    }

    /// A start with r ≥ 2ΔT and b²θ² ≤ 1/2, from which Newton's steps descend to the root without passing it.
    #[inline(always)]
    pub fn above_root(&self, c: &Constants) -> Pack<S> {
        let from_density = self.ln_scale + (c.edge_offset + (2.0 * c.b2).ln() / (2.0 * c.beta));
        from_density.max((self.delta_t(c) * 2.0).max(f64::MIN_POSITIVE).log2() * LN_2)
    }

    /// The sum of the last four roots, each times its weight.
    #[inline(always)]
    pub fn guess(&self, weights: [f64; 4]) -> Pack<S> {
        let [a, b, c, d] = self.roots;
        a.mul_add(weights[0], b * weights[1]) + c.mul_add(weights[2], d * weights[3])
    }

    /// Goes to `ln_r`, or to the coexistence curve if that is higher.
    #[inline(always)]
    pub fn jump_to(&mut self, ln_r: Pack<S>, c: &Constants) {
        let lowest = self.ln_scale + c.edge_offset;
        self.ln_r = ln_r.max(lowest);
        self.inverse_r = (self.ln_r * -LOG2_E).exp2();
        self.theta2 = ((lowest - self.ln_r) * (2.0 * c.beta * LOG2_E)).exp2();
        self.power = (self.ln_r * (c.gamma * LOG2_E)).exp2();
    }

    /// The same from the cell `before`, by short series. It returns the square of how far they had to reach.
    #[inline(always)]
    pub fn creep_to(&mut self, ln_r: Pack<S>, c: &Constants, before: &Constants) -> Pack<S> {
        let ln_r = ln_r.max(self.ln_scale + c.edge_offset);
        let (fall, growth) = (self.ln_r - ln_r, (ln_r * c.gamma).less_product(self.ln_r, before.gamma));
        self.ln_r = ln_r;
        self.inverse_r = self.inverse_r * fall.exp_of_small();
        self.theta2 = self.theta2
            * fall.mul_add(2.0 * c.beta, 2.0 * c.beta * (c.edge_offset - before.edge_offset)).exp_of_small();
        self.power = self.power * growth.exp_of_small();
        fall.mul_add(fall, growth * growth)
    }

    /// Newton's step for r (1 − b²θ²) = ΔT. The result goes to `roots[place]`.
    #[inline(always)]
    pub fn step(&mut self, c: &Constants, place: usize) -> Pack<S> {
        let excess = self.theta2.mul_add(-c.b2, 1.0).less_product(self.delta_t(c), self.inverse_r);
        self.step = excess / self.theta2.mul_add(c.bend, 1.0);
        self.roots[place] = self.ln_r - self.step;
        self.step
    }

    #[inline(always)]
    pub fn has_settled(&self, limit: f64) -> bool {
        (self.step * self.step).sum() < limit * limit
    }

    /// Fills `shape` and `weight`.
    #[inline(always)]
    pub fn weigh(&mut self, c: &Constants) {
        // The last step was tiny, so the powers of r follow it to first order.
        let inverse_r = self.inverse_r.mul_add(self.step, self.inverse_r);
        let theta2 = self.theta2 * self.step.mul_add(2.0 * c.beta, 1.0);
        let power = self.power * self.step.mul_add(-c.gamma, 1.0);
        // `LinearModel::damped_relative_variance` with its denominators multiplied out, which leaves one division.
        let (gap, numerator) = (1.0 - theta2, theta2.mul_add(3.0 - c.delta, c.delta - 1.0));
        let denominator = theta2.mul_add(c.bend, 1.0) * gap;
        let from_temperature = self.from_temperature * inverse_r * numerator;
        let from_density =
            self.from_density * (denominator * c.delta).less_product(numerator, theta2.mul_add(-c.b2, 1.0));
        let propagated = from_temperature.mul_add(from_temperature, from_density * from_density);

        let two_phase = self.temperature.mul_add(c.inverse_tc, -1.0).is_below(self.edge);
        let scale = two_phase.choose(1.0, denominator * denominator);
        self.weight = scale / self.potential_variance.mul_add(scale, two_phase.choose(0.0, propagated));
        self.shape = two_phase.choose(0.0, power * self.density * gap);
    }
}
