//! The virial coefficients of helium, xenon and their mixtures by Hurly, Schmidt, Boyes and Moldover (NIST, 1996).

use crate::physics::Real;
use crate::physics::virial_functions::{Function, SquareWell};

fn terms<D: Real>(numbers: &[f64], scale: f64) -> Vec<D> {
    numbers.iter().map(|number| D::from(number * scale)).collect()
}

/// B, C and D as the source gives them for 210 to 400 K: helium's from an ab initio potential (Eqs. 10 and 11), and
/// xenon's from its own fit.
pub fn helium_xenon_virials<D: Real>(fluid: &str) -> Option<[Function<D>; 3]> {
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
pub fn helium_xenon_cross_virials<D: Real>(fluids: [&str; 2]) -> Option<[Function<D>; 3]> {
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
