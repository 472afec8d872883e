//! Virial coefficients as functions of temperature, for pure gases and binary mixtures.
//!
//! Equation numbers are those of Hurly, Schmidt, Boyes and Moldover, *Virial equation of state of helium, xenon,
//! and helium–xenon mixtures from speed-of-sound and Burnett PρT measurements* (NIST, 1996).

use super::chebyshev::ChebyshevRange;
use super::virial::{Coefficient, Isotherm};
use super::{Real, polynomial};
use std::sync::Arc;

#[derive(Clone, Copy, Debug)]
pub struct SquareWell<D> {
    /// The covolume of the hard core.
    pub b0: D,
    /// The width of the well over that of the core, from 1 to 2.
    pub lambda: D,
    /// The depth, ε/k.
    pub depth: D,
}

/// A function of temperature that has no parameters, and is worked out elsewhere.
pub trait KnownFunction: std::fmt::Debug + Send + Sync {
    fn at(&self, temperature: f64) -> Coefficient<f64>;
}

#[derive(Clone, Debug)]
pub enum Function<D> {
    /// Σ A_i/T^i (Eq. 15). With no terms it is zero.
    Inverse(Vec<D>),
    /// Σ A_i T^i.
    Power(Vec<D>),
    /// B = b0 [1 − (λ³ − 1) Δ], with Δ = e^(ε/kT) − 1 (Eq. 12).
    Second(SquareWell<D>),
    /// C = b0² (5 − c1 Δ − c2 Δ² − c3 Δ³)/8 (Eq. 13).
    Third(SquareWell<D>),
    Known(Arc<dyn KnownFunction>),
    /// Another function, and a sum of Chebyshev polynomials.
    Plus {
        base: Box<Self>,
        range: ChebyshevRange,
        terms: Vec<D>,
    },
}

impl<D: Real> Function<D> {
    pub const ZERO: Self = Self::Inverse(Vec::new());

    /// The value alone.
    pub fn value(&self, temperature: f64) -> D {
        match self {
            Self::Power(terms) => polynomial(terms, D::from(temperature)),
            _ => self.at(temperature).value,
        }
    }

    pub fn at(&self, temperature: f64) -> Coefficient<D> {
        // A term in Tⁿ has X_t = nX and X_tt = n(n − 1)X.
        let series = |terms: &[D], sign: i32| {
            let term = |(term, n): (&D, i32)| {
                let (value, power) = (*term * temperature.powi(sign * n), f64::from(sign * n));
                Coefficient { value, first: value * power, second: value * (power * (power - 1.0)) }
            };
            Coefficient::blend(terms.iter().zip(0..).map(term).map(|term| (D::from(1.0), term)))
        };
        // A cubic in Δ, by the chain rule.
        let cubic = |depth: D, [k0, k1, k2, k3]: [D; 4]| {
            let y = depth / temperature;
            let growth = y.exp();
            let (delta, rate) = (growth - 1.0, -y * growth);
            let slope = polynomial(&[k1, k2 * 2.0, k3 * 3.0], delta);
            let second = (k2 * 2.0 + k3 * delta * 6.0) * rate * rate - slope * rate * (y + 2.0);
            Coefficient { value: polynomial(&[k0, k1, k2, k3], delta), first: slope * rate, second }
        };
        match *self {
            Self::Inverse(ref terms) => series(terms, -1),
            Self::Power(ref terms) => series(terms, 1),
            Self::Plus { ref base, range, ref terms } => base.at(temperature) + range.sum(terms, temperature),
            Self::Known(ref known) => {
                let Coefficient { value, first, second } = known.at(temperature);
                Coefficient { value: value.into(), first: first.into(), second: second.into() }
            }
            Self::Second(SquareWell { b0, lambda, depth }) => {
                cubic(depth, [b0, -b0 * (lambda.powi(3) - 1.0), D::from(0.0), D::from(0.0)])
            }
            Self::Third(SquareWell { b0, lambda, depth }) => {
                let c1 = polynomial(&[-15.0, 0.0, 0.0, 32.0, -18.0, 0.0, 1.0], lambda);
                let c2 = polynomial(&[-16.0, 0.0, 18.0, 32.0, -36.0, 0.0, 2.0], lambda);
                let c3 = (lambda * lambda - 1.0).powi(3) * 6.0;
                cubic(depth, [D::from(5.0), -c1, -c2, -c3].map(|term| term * b0 * b0 / 8.0))
            }
        }
    }

    /// The same function in another kind of number.
    pub fn map<E>(&self, change: impl Fn(D) -> E + Copy) -> Function<E> {
        let terms = |terms: &[D]| terms.iter().copied().map(change).collect();
        let well = |own: &SquareWell<D>| SquareWell {
            b0: change(own.b0),
            lambda: change(own.lambda),
            depth: change(own.depth),
        };
        match self {
            Self::Inverse(own) => Function::Inverse(terms(own)),
            Self::Power(own) => Function::Power(terms(own)),
            Self::Second(own) => Function::Second(well(own)),
            Self::Third(own) => Function::Third(well(own)),
            Self::Known(own) => Function::Known(own.clone()),
            Self::Plus { base, range, terms: own } => {
                Function::Plus { base: Box::new(base.map(change)), range: *range, terms: terms(own) }
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Component<D> {
    pub molar_mass: D,
    /// The ideal gas's c_p/R, if it is known.
    pub heat_capacity: Option<Function<D>>,
    /// B, C and D.
    pub virials: [Function<D>; 3],
    /// E and F.
    pub higher: Option<[Function<D>; 2]>,
}

#[derive(Clone, Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "one is built for each evaluation, and a box would be allocated each time"
)]
pub enum Gas<D> {
    Pure(Component<D>),
    /// `cross` holds B₁₂, C₁₁₂ and C₁₂₂.
    Binary {
        components: [Component<D>; 2],
        cross: [Function<D>; 3],
        /// Whether C₁₂₂ is instead C₁₁₂ − (C₁₁₁ − C₂₂₂)/3, which makes C quadratic in x₁.
        has_quadratic_third: bool,
        /// What mixing adds to D, E and F of the equimolar gas. It goes as x₁x₂.
        mixed: Option<[Function<D>; 3]>,
    },
}

impl<D: Real> Component<D> {
    /// The coefficient of ρ to this power, from 1 to 5.
    pub fn virial_mut(&mut self, power: usize) -> &mut Function<D> {
        match power {
            ..=3 => &mut self.virials[power - 1],
            _ => &mut self.higher.get_or_insert([Function::ZERO; 2])[power - 4],
        }
    }

    fn at(&self, temperature: f64) -> Isotherm<D> {
        let ideal = self.heat_capacity.as_ref().map_or(D::from(f64::NAN), |own| own.value(temperature) - 1.0);
        let virials = self.virials.each_ref().map(|function| function.at(temperature));
        let higher = self.higher.as_ref().map(|own| own.each_ref().map(|function| function.at(temperature)));
        Isotherm { temperature, molar_mass: self.molar_mass, ideal_heat_capacity: ideal, virials, higher }
    }
}

impl<D: Real> Gas<D> {
    /// B, or a mixture's B₁₂.
    pub fn leading_virial(&self, temperature: f64) -> D {
        let (Self::Pure(Component { virials: functions, .. }) | Self::Binary { cross: functions, .. }) = self;
        functions[0].at(temperature).value
    }

    /// The gas at one temperature, and at the mole fraction `x1` if it is a mixture (Eq. 14).
    pub fn at(&self, temperature: f64, x1: D) -> Isotherm<D> {
        let (components, cross, has_quadratic_third, mixed) = match self {
            Self::Pure(component) => return component.at(temperature),
            Self::Binary { components, cross, has_quadratic_third, mixed } => {
                (components, cross, *has_quadratic_third, mixed)
            }
        };
        let ([one, two], x2) = (components.each_ref().map(|component| component.at(temperature)), -x1 + 1.0);
        let [b12, c112, mut c122] = cross.each_ref().map(|function| function.at(temperature));
        if has_quadratic_third {
            let third = D::from(1.0 / 3.0);
            c122 = Coefficient::blend([(D::from(1.0), c112), (-third, one.virials[1]), (third, two.virials[1])]);
        }
        let pure = |order: usize| {
            [(x1.powi(order as i32 + 2), one.virials[order]), (x2.powi(order as i32 + 2), two.virials[order])]
                .into_iter()
        };
        let of_mixing = |index: usize| mixed.as_ref().map(|mixed| (x1 * x2 * 4.0, mixed[index].at(temperature)));
        let higher = |index: usize| {
            let own = [(x1, one.higher), (x2, two.higher)]
                .map(|(x, own)| own.map(|own| (x.powi(index as i32 + 5), own[index])));
            Coefficient::blend(own.into_iter().chain([of_mixing(index + 1)]).flatten())
        };
        let has_higher = mixed.is_some() || one.higher.or(two.higher).is_some();
        Isotherm {
            temperature,
            higher: has_higher.then(|| [0, 1].map(higher)),
            molar_mass: x1 * one.molar_mass + x2 * two.molar_mass,
            ideal_heat_capacity: x1 * one.ideal_heat_capacity + x2 * two.ideal_heat_capacity,
            virials: [
                Coefficient::blend(pure(0).chain([(x1 * x2 * 2.0, b12)])),
                Coefficient::blend(pure(1).chain([(x1 * x1 * x2 * 3.0, c112), (x1 * x2 * x2 * 3.0, c122)])),
                Coefficient::blend(pure(2).chain(of_mixing(0))),
            ],
        }
    }
}
