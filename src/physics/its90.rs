//! Platinum resistance thermometers on ITS-90, from 13.8033 K to 1234.93 K.
//!
//! Preston-Thomas, Metrologia 27, 3 (1990). With W = R(T90)/R(273.16 K):
//!
//! ```text
//! below 273.16 K   ln W_r = Σ A_i [(ln(T90/273.16 K) + 1.5)/1.5]^i
//! above            W_r = Σ C_i [(T90/K − 754.15)/481]^i
//! ```
//!
//! A thermometer departs from W_r by a function of its own W, whose form depends on the [`Subrange`].

use nalgebra::{DMatrix, DVector};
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

/// Where a rising `function` is zero, or the nearer end.
fn bisect([mut low, mut high]: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *(if function(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    (low + high) / 2.0
}

/// The T90 at which the reference function is `ratio`.
fn temperature_of(ratio: f64) -> f64 {
    let range = if ratio < 1.0 { [12.0, 274.0] } else { [272.0, 1240.0] };
    bisect(range, |temperature| reference(temperature.into(), ratio < 1.0).re - ratio)
}

/// dW_r/dT90.
pub fn reference_slope(temperature: f64) -> f64 {
    reference(Dual64::new(temperature, 1.0), temperature < WATER_TRIPLE_POINT).eps
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FixedPoint {
    Hydrogen,
    /// This and the next are set by hydrogen's vapour pressure, or by a gas thermometer.
    Near17,
    Near20,
    Neon,
    Oxygen,
    Argon,
    Mercury,
    Water,
    Gallium,
    Indium,
    Tin,
    Zinc,
    Aluminium,
    Silver,
}

impl FixedPoint {
    pub const fn temperature(self) -> f64 {
        match self {
            Self::Hydrogen => 13.8033,
            Self::Near17 => 17.035,
            Self::Near20 => 20.27,
            Self::Neon => 24.5561,
            Self::Oxygen => 54.3584,
            Self::Argon => 83.8058,
            Self::Mercury => 234.3156,
            Self::Water => WATER_TRIPLE_POINT,
            Self::Gallium => 302.9146,
            Self::Indium => 429.7485,
            Self::Tin => 505.078,
            Self::Zinc => 692.677,
            Self::Aluminium => 933.473,
            Self::Silver => 1234.93,
        }
    }

    /// The least and the most W that the scale accepts of a thermometer here. It must pass at mercury or at gallium, and
    /// at silver if it is used there.
    pub fn accepted_ratios(self) -> [f64; 2] {
        match self {
            Self::Mercury => [0.0, 0.844_235],
            Self::Gallium => [1.118_07, f64::INFINITY],
            Self::Silver => [4.2844, f64::INFINITY],
            _ => [0.0, f64::INFINITY],
        }
    }
}

/// Each reaches from the triple point of water to the point that names it, or else from mercury to gallium.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subrange {
    Hydrogen,
    Neon,
    Oxygen,
    Argon,
    MercuryToGallium,
    Gallium,
    Indium,
    Tin,
    Zinc,
    Aluminium,
    Silver,
}

impl Subrange {
    /// Those beside water, one for each coefficient.
    pub fn points(self) -> &'static [FixedPoint] {
        use FixedPoint::*;
        match self {
            Self::Hydrogen => &[Hydrogen, Near17, Near20, Neon, Oxygen, Argon, Mercury],
            Self::Neon => &[Hydrogen, Neon, Oxygen, Argon, Mercury],
            Self::Oxygen => &[Oxygen, Argon, Mercury],
            Self::Argon => &[Argon, Mercury],
            Self::MercuryToGallium => &[Mercury, Gallium],
            Self::Gallium => &[Gallium],
            Self::Indium => &[Indium],
            Self::Tin => &[Indium, Tin],
            Self::Zinc => &[Tin, Zinc],
            Self::Aluminium => &[Tin, Zinc, Aluminium],
            Self::Silver => &[Tin, Zinc, Aluminium, Silver],
        }
    }

    /// Its lowest point and its highest.
    pub fn ends(self) -> [FixedPoint; 2] {
        let points = self.points();
        match self {
            Self::MercuryToGallium => [points[0], points[1]],
            Self::Neon => [FixedPoint::Neon, FixedPoint::Water],
            Self::Hydrogen | Self::Oxygen | Self::Argon => [points[0], FixedPoint::Water],
            _ => [FixedPoint::Water, points[points.len() - 1]],
        }
    }

    /// W − W_r, with x = W − 1 and L = ln W.
    pub fn formula(self) -> &'static str {
        match self {
            Self::Hydrogen => "a x + b x² + c1 L³ + c2 L⁴ + c3 L⁵ + c4 L⁶ + c5 L⁷",
            Self::Neon => "a x + b x² + c1 L + c2 L² + c3 L³",
            Self::Oxygen => "a x + b x² + c1 L²",
            Self::Argon => "a x + b x L",
            Self::Gallium | Self::Indium => "a x",
            Self::MercuryToGallium | Self::Tin | Self::Zinc => "a x + b x²",
            Self::Aluminium => "a x + b x² + c x³",
            Self::Silver => "a x + b x² + c x³ + d [W − W(Al)]²",
        }
    }

    /// What the coefficient in `place` multiplies in the formula. `aluminium` is W(Al), above which alone d acts.
    fn term(self, place: usize, ratio: f64, aluminium: f64) -> f64 {
        let (x, logarithm, place) = (ratio - 1.0, ratio.ln(), place as i32);
        match (self, place) {
            (Self::Argon, 1) => x * logarithm,
            (Self::Hydrogen, 2..) => logarithm.powi(place + 1),
            (Self::Neon, 2..) => logarithm.powi(place - 1),
            (Self::Oxygen, 2) => logarithm.powi(2),
            (Self::Silver, 3) => (ratio - aluminium).max(0.0).powi(2),
            _ => x.powi(place + 1),
        }
    }
}

/// A thermometer's W in a cell of known temperature.
#[derive(Clone, Copy, Debug)]
pub struct Realisation {
    pub temperature: f64,
    pub ratio: f64,
}

/// A thermometer's deviation function in one subrange.
#[derive(Clone, Debug)]
pub struct Deviation {
    pub subrange: Subrange,
    /// In the order of the subrange's formula.
    pub coefficients: Vec<f64>,
    aluminium: f64,
}

impl Deviation {
    /// From a certificate.
    pub fn new(subrange: Subrange, coefficients: Vec<f64>) -> Self {
        let below_aluminium = Self { subrange, coefficients, aluminium: f64::INFINITY };
        if subrange != Subrange::Silver {
            return below_aluminium;
        }
        Self { aluminium: below_aluminium.ratio(FixedPoint::Aluminium.temperature()), ..below_aluminium }
    }

    /// The one that passes through `points`, which are those of the subrange. `None` if two of them coincide.
    pub fn through(subrange: Subrange, points: &[Realisation]) -> Option<Self> {
        let aluminium = if subrange == Subrange::Silver { points[2].ratio } else { f64::INFINITY };
        let terms = DMatrix::from_fn(points.len(), points.len(), |row, place| {
            subrange.term(place, points[row].ratio, aluminium)
        });
        let deviations = points.iter().map(|point| point.ratio - reference_ratio(point.temperature));
        let coefficients = terms.full_piv_lu().solve(&DVector::from_iterator(points.len(), deviations))?;
        Some(Self { subrange, coefficients: coefficients.data.into(), aluminium })
    }

    /// W − W_r.
    pub fn at(&self, ratio: f64) -> f64 {
        let terms = self.coefficients.iter().enumerate();
        terms.map(|(place, coefficient)| coefficient * self.subrange.term(place, ratio, self.aluminium)).sum()
    }

    pub fn temperature(&self, ratio: f64) -> f64 {
        temperature_of(ratio - self.at(ratio))
    }

    /// W at a temperature, by Newton's method. It is NaN if the coefficients are no thermometer's.
    pub fn ratio(&self, temperature: f64) -> f64 {
        let wanted = reference_ratio(temperature);
        let excess = |ratio: f64| ratio - self.at(ratio) - wanted;
        let ratio = (0..20).fold(wanted, |ratio, _| {
            let step = 1e-6 * ratio;
            (ratio - excess(ratio) * step / (excess(ratio + step) - excess(ratio))).max(ratio / 2.0).min(2.0 * ratio)
        });
        if excess(ratio).abs() < 1e-12 { ratio } else { f64::NAN }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_fixed_points_have_their_defined_ratios() {
        use FixedPoint::*;
        for (point, ratio) in [
            (Hydrogen, 0.001_190_07),
            (Neon, 0.008_449_74),
            (Oxygen, 0.091_718_04),
            (Argon, 0.215_859_75),
            (Mercury, 0.844_142_11),
            (Water, 1.0),
            (Gallium, 1.118_138_89),
            (Indium, 1.609_801_85),
            (Tin, 1.892_797_68),
            (Zinc, 2.568_917_30),
            (Aluminium, 3.376_008_60),
            (Silver, 4.286_420_53),
        ] {
            assert_close(reference_ratio(point.temperature()), ratio, 5e-9);
        }
    }

    #[test]
    fn the_reference_function_is_inverted_exactly() {
        (13..1236)
            .map(f64::from)
            .for_each(|temperature| assert_close(temperature_of(reference_ratio(temperature)), temperature, 1e-10));
    }
}
