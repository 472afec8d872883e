//! The radius and the shape of a nearly spherical cavity from its microwave triplets.
//!
//! Moldover, Boyes, Meyer and Goodwin, J. Res. NIST 104, 11 (1999), Eqs. 10 to 17. Their Eq. 14 is printed upside down.
//! The shape's effects are in [`super::ellipsoid`].

use std::f64::consts::PI;
use std::fmt;

use super::ellipsoid::{Field, Shape};
use super::radial_modes;

const SPEED_OF_LIGHT: f64 = 299_792_458.0;
const MAGNETIC_CONSTANT: f64 = 4e-7 * PI;

/// TM1n or TE1n.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mode {
    field: Field,
    order: usize,
}

impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}1{}", if self.is_magnetic() { "TM" } else { "TE" }, self.order)
    }
}

impl Mode {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let fields = [Field::TransverseMagnetic, Field::TransverseElectric];
        fields.into_iter().flat_map(|field| (1..=9).map(move |order| Self { field, order }))
    }

    fn is_magnetic(self) -> bool {
        self.field == Field::TransverseMagnetic
    }

    /// ν: a zero of [x j₁(x)]′ for TM, and of j₁ for TE.
    pub fn eigenvalue(self) -> f64 {
        let near = self.order as f64 * PI;
        let magnetic = || (0..30).fold(near, |root, _| near - (root / (root * root - 1.0)).atan());
        if self.is_magnetic() { magnetic() } else { radial_modes::eigenvalue(self.order + 1) }
    }
}

/// The frequencies of a triplet.
#[derive(Clone, Copy, Debug)]
pub enum Lines {
    /// Of a cavity with an axis of symmetry.
    Two {
        doublet: f64,
        singlet: f64,
    },
    Three([f64; 3]),
}

#[derive(Clone, Copy, Debug)]
pub struct Triplet {
    pub mode: Mode,
    pub lines: Lines,
    eigenvalue: f64,
}

impl Triplet {
    pub fn new(mode: Mode, lines: Lines) -> Self {
        Self { mode, lines, eigenvalue: mode.eigenvalue() }
    }

    fn components(self) -> [f64; 3] {
        match self.lines {
            Lines::Two { doublet, singlet } => [doublet, doublet, singlet],
            Lines::Three(all) => all,
        }
    }

    /// The mean of the three, which a deformation leaves unchanged to first order.
    pub fn frequency(self) -> f64 {
        self.components().iter().sum::<f64>() / 3.0
    }

    fn mean_square(self) -> f64 {
        self.components().iter().map(|own| own * own).sum::<f64>() / 3.0
    }

    /// g = f δ/2a for TE, and that over 1 − 2/ν² for TM, where δ = √(ρ_e/(π f μ₀)). It is also the fall in frequency.
    pub fn half_width(self, resistivity: f64) -> f64 {
        let penetration = (resistivity / (PI * self.frequency() * MAGNETIC_CONSTANT)).sqrt();
        let factor = if self.mode.is_magnetic() { 1.0 - 2.0 / self.eigenvalue.powi(2) } else { 1.0 };
        let width = |shift: f64| self.frequency() * penetration / (2.0 * self.radius(shift) * factor);
        width(width(0.0))
    }

    /// a = c ν/[2π (f + g)], which is right to first order in the shape.
    pub fn radius(self, half_width: f64) -> f64 {
        SPEED_OF_LIGHT * self.eigenvalue / (2.0 * PI * (self.frequency() + half_width))
    }

    /// With ε₁ ≥ ε₂ ≥ 0. The highest component belongs to the longest axis.
    pub fn shape(self) -> Shape {
        let splitting = self.mode.field.splitting(self.eigenvalue);
        let mut logarithms = self.components().map(|own| (own * own / self.mean_square() - 1.0) / splitting);
        logarithms.sort_by(f64::total_cmp);
        let [short, middle, long] = logarithms;
        Shape([(long - short).exp_m1(), (middle - short).exp_m1()])
    }

    /// What the second order adds to [`Self::radius`], as a fraction. It is k² that must be averaged, and not f.
    pub fn second_order(self) -> f64 {
        let stiffening = 1.0 + self.mode.field.second_order(self.eigenvalue) * self.shape().ellipticity();
        self.frequency() * (stiffening / self.mean_square()).sqrt() - 1.0
    }

    /// εc₂₀ = −(f_singlet − f_doublet)/f · √(20π)/3 / [1/2 + 3/(ν² − 2)] for TM, with 1/2 alone for TE. Three lines have none.
    pub fn deformation(self) -> Option<f64> {
        let Lines::Two { doublet, singlet } = self.lines else { return None };
        let sensitivity = -1.25 * self.mode.field.splitting(self.eigenvalue) * 3.0 / (20.0 * PI).sqrt();
        Some((singlet - doublet) / self.frequency() / sensitivity)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_eigenvalues_are_the_published_ones() {
        for (name, root) in [
            ("TM11", 2.743_707_270),
            ("TM12", 6.116_764_264),
            ("TM13", 9.316_615_629),
            ("TE11", 4.493_409_458),
            ("TE12", 7.725_251_837),
        ] {
            assert_close(Mode::all().find(|mode| mode.to_string() == name).unwrap().eigenvalue(), root, 1e-9);
        }
    }
}
