//! Pure equations in SI. They know no files, fits or screens.

pub mod burnett;
pub mod chebyshev;
pub mod crossover;
pub mod cylinder;
pub mod dead_weight;
pub mod duct;
pub mod ellipsoid;
pub mod gravity;
pub mod its90;
pub mod kernels;
pub mod lennard_jones;
pub mod linear_model;
pub mod microwave;
pub mod nbs;
pub mod observation;
pub mod pressure_curve;
mod quadrature;
pub mod radial_modes;
pub mod relaxation;
pub mod resonance;
pub mod ringing;
pub mod scaling;
pub mod van_der_waals;
pub mod virial;
pub mod virial_functions;

/// The molar gas constant in J/(mol K), exact in the SI.
pub const GAS_CONSTANT: f64 = 8.314_462_618_153_24;

pub const STANDARD_GRAVITY: f64 = 9.806_65;
/// The triple point of water on ITS-90, in K.
pub const WATER_TRIPLE_POINT: f64 = 273.16;
const AVOGADRO: f64 = 6.022_140_76e23;
const PLANCK: f64 = 6.626_070_15e-34;

/// The weights of the last few of some evenly spaced values, the latest first, in the polynomial that gives the next.
pub const EXTRAPOLATION: [&[f64]; 5] = [&[], &[1.0], &[2.0, -1.0], &[3.0, -3.0, 1.0], &[4.0, -6.0, 4.0, -1.0]];

/// A number that may carry a derivative. An equation written for `Real` gives exact Jacobians.
pub trait Real: num_dual::DualNum<f64> + Copy + Send + Sync {}

impl<D: num_dual::DualNum<f64> + Copy + Send + Sync> Real for D {}

/// c₀ + c₁x + c₂x² + …
pub fn polynomial<D: Real + std::ops::Add<C, Output = D>, C: Copy>(coefficients: &[C], x: D) -> D {
    coefficients.iter().rev().fold(D::from(0.0), |sum, c| sum * x + *c)
}

/// The cubic through the four `nodes` around `x`, which must rise in their first entry. Beyond
/// the ends it is a parabola for the length of one interval, and further out a line.
pub fn interpolate<D: Real>(nodes: &[(f64, D)], x: f64) -> D {
    let count = nodes.len();
    let above = nodes.partition_point(|(at, _)| *at < x);
    let is_near = |end: usize, next: usize| (x - nodes[end].0).abs() <= (nodes[next].0 - nodes[end].0).abs();
    let terms = match above {
        _ if count < 3 => count,
        0 => 2 + usize::from(is_near(0, 1)),
        _ if above == count => 2 + usize::from(is_near(count - 1, count - 2)),
        _ => count.min(4),
    };
    local_polynomial(nodes, terms, x)
}

/// The polynomial through the `terms` nodes around `x`, which must rise in their first entry.
fn local_polynomial<D: Real>(nodes: &[(f64, D)], terms: usize, x: f64) -> D {
    local_weights(nodes, terms, x).map(|(node, weight)| nodes[node].1 * weight).sum()
}

/// The places of those nodes, each with its weight in Lagrange's formula.
fn local_weights<D>(nodes: &[(f64, D)], terms: usize, x: f64) -> impl Iterator<Item = (usize, f64)> {
    let above = nodes.partition_point(|(at, _)| *at < x);
    let first = above.saturating_sub(terms / 2).min(nodes.len() - terms);
    let near = &nodes[first..][..terms];
    let weight = move |at: f64| {
        near.iter().filter(|(other, _)| *other != at).map(|(other, _)| (x - other) / (at - other)).product::<f64>()
    };
    (first..).zip(near.iter().map(move |(at, _)| weight(*at)))
}
