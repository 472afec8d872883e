//! The NBS equation's χ², with E1 and E2 solved for. Each lane holds one point.
//!
//! y, the exponent p and the ordinate G, which is a straight line in y^(2β), are those of [`crate::physics::nbs`].

use std::f64::consts::{LN_2, LOG2_E};

use pulp::{Simd, WithSimd};

use super::UNDECIDED;
use super::pack::{Pack, SMALL};
use crate::physics::observation::Observation;

/// The parameters in one cell of a surface.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub beta: f64,
    pub delta: f64,
    pub x0: f64,
    pub critical_temperature: f64,
    /// The critical density that reduced the data, over this cell's.
    pub density_ratio: f64,
}

/// Fills `chi2` for each of `cells`; with NaN where γ ≤ 1 or the line's intercept is not positive, or with [`UNDECIDED`].
pub struct Scan<'a> {
    pub points: &'a [Observation],
    pub cells: &'a [Cell],
    pub chi2: &'a mut [f64],
}

impl WithSimd for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let zero = Pack::splat(simd, 0.0);
        let (mut measured, mut line) =
            (Vec::new(), Line { points: Vec::new(), penalty: 0.0, reach: 0.0, power: f64::NAN });
        let (mut loaded_for, mut placed_for) = (None, None);
        for (cell, chi2) in self.cells.iter().zip(self.chi2) {
            let geometry = [cell.beta, cell.x0, cell.density_ratio];
            if loaded_for.replace(geometry) != Some(geometry) {
                measured.clear();
                for points in self.points.chunks(Pack::<S>::LANES) {
                    measured.push(Measured::load(simd, points, cell));
                }
                placed_for = None;
            }
            if placed_for.replace(cell.critical_temperature) != Some(cell.critical_temperature) {
                line.place(&measured, cell, zero);
            }
            *chi2 = line.chi2(cell, zero);
        }
    }
}

/// What depends on neither Tc nor δ. A spare lane lies in the two-phase region, at Δμ = 0.
struct Measured<S: Simd> {
    temperature: Pack<S>,
    density: Pack<S>,
    /// log₂ (|Δμ|/|Δρ|^(1 + 1/β)).
    log2_ratio: Pack<S>,
    /// 1/(x0 |Δρ|^(1/β)).
    inverse_width: Pack<S>,
    sigma_temperature: Pack<S>,
    relative_sigma_density: Pack<S>,
    /// (Δμ/σ_μ)².
    significance: Pack<S>,
}

/// What depends on Tc but not on δ.
struct Placed<S: Simd> {
    /// Since pδ = 2 + p (1 + 1/β), 1/G = Δρ² exp(p · `rate`). [`Measured::place`] leaves it NaN in two phases.
    rate: Pack<S>,
    density: Pack<S>,
    /// 1/G in the latest cell, but for a factor that all points share.
    inverse: Pack<S>,
    /// (pG/σ_G)² in the latest cell.
    weight: Pack<S>,
    relative_sigma_density: Pack<S>,
    /// That, times (y − 1)/(βy).
    steepness: Pack<S>,
    /// The relative variance from T and μ. It is infinite in two phases, which takes the point off the line.
    variance: Pack<S>,
    /// y^(2β).
    abscissa: Pack<S>,
}

impl<S: Simd> Measured<S> {
    #[inline(always)]
    fn load(simd: S, points: &[Observation], cell: &Cell) -> Self {
        let each = || points.iter();
        let density = each().map(|point| point.recentred(cell.density_ratio).abs());
        let density = Pack::gather(simd, density, 1.0).max(1e-12);
        let log2_density = density.log2();
        let log2_potential = Pack::gather(simd, each().map(|point| point.delta_mu.abs()), 1.0).log2();
        Self {
            temperature: Pack::gather(simd, each().map(|point| point.temperature), f64::NEG_INFINITY),
            density,
            log2_ratio: log2_potential.less_product(log2_density, 1.0 + cell.beta.recip()),
            inverse_width: (log2_density / -cell.beta).exp2() / cell.x0,
            sigma_temperature: Pack::gather(simd, each().map(|point| point.errors.temperature), 0.0),
            relative_sigma_density: Pack::gather(simd, each().map(|point| point.errors.density), 0.0) / density,
            significance: Pack::gather(
                simd,
                each().map(|point| (point.delta_mu / point.errors.potential).powi(2)),
                0.0,
            ),
        }
    }

    /// A point in two phases adds its whole distance from Δμ = 0 to `penalties`.
    #[inline(always)]
    fn place(&self, cell: &Cell, penalties: &mut Pack<S>) -> Placed<S> {
        let delta_t = (self.temperature - cell.critical_temperature) * cell.critical_temperature.recip();
        let y = delta_t.mul_add(self.inverse_width, 1.0);
        let two_phase = y.is_below(f64::MIN_POSITIVE);
        *penalties = *penalties + two_phase.choose(self.significance, 0.0);
        let y = two_phase.choose(1.0, y);
        let (log2_y, inverse_y) = (y.log2(), 1.0 / y);
        let from_temperature = self.sigma_temperature * self.inverse_width * inverse_y;
        Placed {
            rate: two_phase.choose(f64::NAN, (log2_y - self.log2_ratio) * LN_2),
            density: self.density,
            // These two are only filled in by `Line::chi2`.
            inverse: self.density,
            weight: self.density,
            relative_sigma_density: self.relative_sigma_density,
            steepness: self.relative_sigma_density * (1.0 - inverse_y) * cell.beta.recip(),
            variance: two_phase
                .choose(f64::INFINITY, from_temperature.mul_add(from_temperature, 1.0 / self.significance)),
            abscissa: (log2_y * (2.0 * cell.beta)).exp2(),
        }
    }
}

impl<S: Simd> Placed<S> {
    #[inline(always)]
    fn weigh(&mut self, delta: f64) {
        let from_density = self.steepness.less_product(self.relative_sigma_density, delta);
        self.weight = 1.0 / from_density.mul_add(from_density, self.variance);
    }
}

/// The points of the line of G, at one Tc.
struct Line<S: Simd> {
    points: Vec<Placed<S>>,
    /// What the points in two phases add to χ².
    penalty: f64,
    /// The largest size of a `rate`.
    reach: f64,
    /// p in the latest cell.
    power: f64,
}

impl<S: Simd> Line<S> {
    #[inline(always)]
    fn place(&mut self, measured: &[Measured<S>], cell: &Cell, zero: Pack<S>) {
        let (mut penalties, mut highest, mut lowest) = (zero, zero - f64::MAX, zero - f64::MAX);
        self.points.clear();
        for points in measured {
            let placed = points.place(cell, &mut penalties);
            let is_known = placed.rate.is_below(f64::MAX);
            (highest, lowest) = (
                highest.max(is_known.choose(placed.rate, highest)),
                lowest.max(is_known.choose(0.0 - placed.rate, lowest)),
            );
            self.points.push(placed);
        }
        // χ² is blind to a common factor, so the rates are centred on zero.
        let [highest, lowest] = [highest.largest(), -lowest.largest()];
        for points in &mut self.points {
            points.rate = points.rate.is_below(f64::MAX).choose(points.rate - highest.midpoint(lowest), 0.0);
        }
        (self.penalty, self.reach, self.power) = (penalties.sum(), (highest - lowest) / 2.0, f64::NAN);
    }

    /// Each residual is (1 − (A + B y^(2β))/G) G/σ_G, which is linear in the line's A and B.
    #[inline(always)]
    fn chi2(&mut self, cell: &Cell, zero: Pack<S>) -> f64 {
        let power = 2.0 * cell.beta / (cell.beta * (cell.delta - 1.0) - 1.0);
        if power <= 0.0 {
            return f64::NAN;
        }
        // Beyond this the sums would overflow.
        if !(0.0..150.0).contains(&(power * self.reach)) {
            return UNDECIDED;
        }
        let change = power - std::mem::replace(&mut self.power, power);
        // A small change in p is made by a short series.
        if change.abs() * self.reach <= SMALL {
            for points in &mut self.points {
                points.inverse = points.inverse * (points.rate * change).exp_of_small();
                points.weigh(cell.delta);
            }
        } else {
            for points in &mut self.points {
                points.inverse = (points.rate * (power * LOG2_E)).exp2() * points.density * points.density;
                points.weigh(cell.delta);
            }
        }

        let [mut total, mut a, mut b, mut aa, mut ab, mut bb] = [zero; 6];
        for points in &self.points {
            let (weight, slope) = (points.weight, points.inverse * points.abscissa);
            let (first, second) = (weight * points.inverse, weight * slope);
            (total, a, b) = (total + weight, a + first, b + second);
            (aa, ab, bb) = (first.mul_add(points.inverse, aa), first.mul_add(slope, ab), second.mul_add(slope, bb));
        }
        let [total, a, b, aa, ab, bb] = [total.sum(), a.sum(), b.sum(), aa.sum(), ab.sum(), bb.sum()];
        let per_determinant = (aa * bb - ab * ab).recip();
        // As γ nears 1, or with hardly a point in one phase, one point can outweigh the rest by more than these sums resolve.
        let condition = aa * bb * per_determinant;
        if !(0.5..1e5).contains(&condition) {
            return UNDECIDED;
        }
        let [intercept, slope] = [(a * bb - b * ab) * per_determinant, (b * aa - a * ab) * per_determinant];
        let mut misfit = total - intercept * a - slope * b;
        // Where over five digits have cancelled, the residuals themselves are summed.
        if misfit < 1e-5 * condition * total {
            let mut squares = zero;
            for points in &self.points {
                let deviation = points.abscissa.mul_add(slope, intercept).mul_add(points.inverse, -1.0);
                squares = (points.weight * deviation).mul_add(deviation, squares);
            }
            misfit = squares.sum();
        }
        if intercept > 0.0 { self.penalty + misfit / (power * power) } else { f64::NAN }
    }
}
