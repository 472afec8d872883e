//! Platinum resistance thermometers on ITS-90, from the triple point of argon to the melting point of gallium.
//!
//! Preston-Thomas, Metrologia 27, 3 (1990). With W = R(T90)/R(273.16 K):
//!
//! ```text
//! below 273.16 K   ln W_r = Σ A_i [(ln(T90/273.16 K) + 1.5)/1.5]^i   W − W_r = a (W − 1) + b (W − 1) ln W
//! above            W_r = Σ C_i [(T90/K − 754.15)/481]^i              W − W_r = a (W − 1)
//! ```

use num_dual::{Dual64, DualNum};

use super::{WATER_TRIPLE_POINT, polynomial};

const A: [f64; 13] = [
    -2.135_347_29,
    3.183_247_20,
    -1.801_435_97,
    0.717_272_04,
    0.503_440_27,
    -0.618_993_95,
    -0.053_323_22,
    0.280_213_62,
    0.107_152_24,
    -0.293_028_65,
    0.044_598_72,
    0.118_686_32,
    -0.052_481_34,
];
const C: [f64; 10] = [
    2.781_572_54,
    1.646_509_16,
    -0.137_143_90,
    -0.006_497_67,
    -0.002_344_44,
    0.005_118_68,
    0.001_879_82,
    -0.002_044_72,
    -0.000_461_22,
    0.000_457_24,
];

/// W_r by the function for below the triple point of water, or by that for above.
fn reference(temperature: Dual64, is_below: bool) -> Dual64 {
    if is_below {
        polynomial(&A, ((temperature / WATER_TRIPLE_POINT).ln() + 1.5) / 1.5).exp()
    } else {
        polynomial(&C, (temperature - 754.15) / 481.0)
    }
}

pub fn reference_ratio(temperature: f64) -> f64 {
    reference(temperature.into(), temperature < WATER_TRIPLE_POINT).re
}

/// The T90 at which the reference function is `ratio`, by Newton's method. It holds for W_r from 0.1 to 2.
fn temperature_of(ratio: f64) -> f64 {
    (0..8).fold(WATER_TRIPLE_POINT + 245.0 * (ratio - 1.0), |temperature, _| {
        let found = reference(Dual64::new(temperature, 1.0), ratio < 1.0);
        temperature - (found.re - ratio) / found.eps
    })
}

/// A thermometer's deviation function in one subrange. Above the triple point of water `b` is zero.
#[derive(Clone, Copy, Debug)]
pub struct Deviation {
    pub a: f64,
    pub b: f64,
}

/// A thermometer's W in a cell of known temperature.
#[derive(Clone, Copy, Debug)]
pub struct FixedPoint {
    pub temperature: f64,
    pub ratio: f64,
}

impl FixedPoint {
    /// (W − W_r)/(W − 1) = a + b ln W.
    fn slope(self) -> f64 {
        (self.ratio - reference_ratio(self.temperature)) / (self.ratio - 1.0)
    }
}

impl Deviation {
    pub fn above(gallium: FixedPoint) -> Self {
        Self { a: gallium.slope(), b: 0.0 }
    }

    pub fn below(argon: FixedPoint, mercury: FixedPoint) -> Self {
        let b = (argon.slope() - mercury.slope()) / (argon.ratio / mercury.ratio).ln();
        Self { a: mercury.slope() - b * mercury.ratio.ln(), b }
    }

    /// W − W_r.
    pub fn at(self, ratio: f64) -> f64 {
        (ratio - 1.0) * (self.a + self.b * ratio.ln())
    }

    pub fn temperature(self, ratio: f64) -> f64 {
        temperature_of(ratio - self.at(ratio))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_fixed_points_have_their_defined_ratios() {
        for (temperature, ratio) in [(83.8058, 0.215_859_75), (234.3156, 0.844_142_11), (302.9146, 1.118_138_89)] {
            assert_close(reference_ratio(temperature), ratio, 5e-9);
        }
    }

    #[test]
    fn the_reference_function_is_inverted_exactly() {
        (80..320)
            .map(f64::from)
            .for_each(|temperature| assert_close(temperature_of(reference_ratio(temperature)), temperature, 1e-10));
    }
}
