//! Virial coefficients as functions of temperature, for pure gases and binary mixtures.
//!
//! Equation numbers are those of Hurly, Schmidt, Boyes and Moldover, *Virial equation of state of helium, xenon,
//! and helium–xenon mixtures from speed-of-sound and Burnett PρT measurements* (NIST, 1996).

use super::virial::{Coefficient, Isotherm};
use super::{Real, polynomial};

#[derive(Clone, Copy, Debug)]
pub struct SquareWell<D> {
    /// The covolume of the hard core.
    pub b0: D,
    /// The width of the well over that of the core, from 1 to 2.
    pub lambda: D,
    /// The depth, ε/k.
    pub depth: D,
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
}

impl<D: Real> Function<D> {
    pub const ZERO: Self = Self::Inverse(Vec::new());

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
}

#[derive(Clone, Debug)]
pub struct Component<D> {
    pub molar_mass: D,
    /// The ideal gas's c_p/R as a polynomial in T; empty if it is not known.
    pub heat_capacity: Vec<D>,
    /// B, C and D.
    pub virials: [Function<D>; 3],
}

#[derive(Clone, Debug)]
pub enum Gas<D> {
    Pure(Component<D>),
    /// `cross` holds B₁₂, C₁₁₂ and C₁₂₂.
    Binary {
        components: [Component<D>; 2],
        cross: [Function<D>; 3],
    },
}

impl<D: Real> Component<D> {
    fn at(&self, temperature: f64) -> Isotherm<D> {
        let ideal = if self.heat_capacity.is_empty() {
            D::from(f64::NAN)
        } else {
            polynomial(&self.heat_capacity, D::from(temperature)) - 1.0
        };
        let virials = self.virials.each_ref().map(|function| function.at(temperature));
        Isotherm { temperature, molar_mass: self.molar_mass, ideal_heat_capacity: ideal, virials }
    }
}

impl<D: Real> Gas<D> {
    /// The gas at one temperature, and at the mole fraction `x1` if it is a mixture (Eq. 14). D has no cross terms.
    pub fn at(&self, temperature: f64, x1: D) -> Isotherm<D> {
        let (components, cross) = match self {
            Self::Pure(component) => return component.at(temperature),
            Self::Binary { components, cross } => (components, cross),
        };
        let ([one, two], x2) = (components.each_ref().map(|component| component.at(temperature)), -x1 + 1.0);
        let [b12, c112, c122] = cross.each_ref().map(|function| function.at(temperature));
        let pure = |order: usize| {
            [(x1.powi(order as i32 + 2), one.virials[order]), (x2.powi(order as i32 + 2), two.virials[order])]
                .into_iter()
        };
        Isotherm {
            temperature,
            molar_mass: x1 * one.molar_mass + x2 * two.molar_mass,
            ideal_heat_capacity: x1 * one.ideal_heat_capacity + x2 * two.ideal_heat_capacity,
            virials: [
                Coefficient::blend(pure(0).chain([(x1 * x2 * 2.0, b12)])),
                Coefficient::blend(pure(1).chain([(x1 * x1 * x2 * 3.0, c112), (x1 * x2 * x2 * 3.0, c122)])),
                Coefficient::blend(pure(2)),
            ],
        }
    }
}

fn terms<D: Real>(numbers: &[f64], scale: f64) -> Vec<D> {
    numbers.iter().map(|number| D::from(number * scale)).collect()
}

/// B, C and D as the source gives them for 210 to 400 K: helium's from an ab initio potential (Eqs. 10 and 11), and
/// xenon's from its own fit.
pub fn known_virials<D: Real>(fluid: &str) -> Option<[Function<D>; 3]> {
    let well = |[b0, lambda, depth]: [f64; 3]| SquareWell { b0: b0.into(), lambda: lambda.into(), depth: depth.into() };
    let [second, third] = match fluid {
        "helium" => [
            Function::Power(terms(&[11.885_370, 6.650_872_2e-3, -3.205_894e-5, 3.135_469_4e-8], 1e-6)),
            Function::Inverse(terms(&[44.2846, 2.379_099e4, -1.668_966_9e6], 1e-12)),
        ],
        "xenon" => [
            Function::Second(well([5.796_870e-5, 1.693_962, 181.763_86])),
            Function::Third(well([7.573_128e-5, 1.554_699, 200.881_33])),
        ],
        _ => return None,
    };
    Some([second, third, Function::ZERO])
}

/// The source's B₁₂, C₁₁₂ and C₁₂₂ for helium with xenon, in either order.
pub fn known_cross_virials<D: Real>(fluids: [&str; 2]) -> Option<[Function<D>; 3]> {
    let [b12, c112, c122] = [
        &[2.756_941e-5, 4.617_880e-3, -1.741_538, 1.364_453e2][..],
        &[-2.692_605e-10, 1.340_259e-7],
        &[4.984_636e-10, 2.256_122e-7],
    ]
    .map(|numbers| Function::Inverse(terms(numbers, 1.0)));
    match fluids {
        ["helium", "xenon"] => Some([b12, c112, c122]),
        ["xenon", "helium"] => Some([b12, c122, c112]),
        _ => None,
    }
}
