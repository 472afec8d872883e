//! What the shape of a quasi-sphere does to its modes.
//!
//! Mehl, Metrologia 46, 554 (2009), and J. Res. NIST 112, 163 (2007). The semi-axes are a, a (1 + ε₁) and a (1 + ε₂). With
//! a_eq the radius of the sphere of equal volume, and z that sphere's eigenvalue:
//!
//! ```text
//! ⟨k²⟩ a_eq²/z² − 1 = K E,   E = ε₁² − ε₁ε₂ + ε₂²
//! ```

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    /// The acoustic modes (0,n).
    Sound,
    /// The triplets TM1n.
    TransverseMagnetic,
    /// The triplets TE1n.
    TransverseElectric,
}

impl Field {
    /// K.
    pub fn second_order(self, eigenvalue: f64) -> f64 {
        let square = eigenvalue * eigenvalue;
        match self {
            Self::Sound => 8.0 * square / 135.0,
            Self::TransverseMagnetic => {
                2.0 * super::polynomial(&[160.0, -1152.0, 714.0, -245.0, 33.0], square)
                    / (1125.0 * (square - 2.0).powi(3))
            }
            Self::TransverseElectric => 22.0 * square / 375.0 - 2.0 / 225.0,
        }
    }

    /// (k²/⟨k²⟩ − 1)/ln(a_i/a_eq), for the component of a triplet that is symmetric about the semi-axis a_i.
    pub fn splitting(self, eigenvalue: f64) -> f64 {
        match self {
            Self::Sound => 0.0,
            Self::TransverseMagnetic => 0.4 * (1.0 + 6.0 / (eigenvalue * eigenvalue - 2.0)),
            Self::TransverseElectric => 0.4,
        }
    }
}

/// ε₁ and ε₂.
#[derive(Clone, Copy, Debug)]
pub struct Shape(pub [f64; 2]);

impl Shape {
    /// E.
    pub fn ellipticity(self) -> f64 {
        let [first, second] = self.0;
        first * first - first * second + second * second
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::physics::radial_modes::eigenvalue;
    use crate::testing::assert_close;

    #[test]
    fn the_second_order_agrees_with_numerical_solutions_of_the_wave_equation() {
        for (field, root, formula, numerical) in [
            (Field::Sound, 4.493_409, 1.196_488, 1.196_489),
            (Field::Sound, 7.725_252, 3.536_564, 3.536_549),
            (Field::TransverseMagnetic, 2.743_707, 0.351_611, 0.351_612),
            (Field::TransverseMagnetic, 6.116_764, 2.112_970, 2.112_950),
            (Field::TransverseElectric, 4.493_409, 1.175_634, 1.175_632),
            (Field::TransverseElectric, 7.725_252, 3.492_309, 3.492_212),
        ] {
            assert_close(field.second_order(root), formula, 1e-6);
            assert_close(field.second_order(root) / numerical, 1.0, 4e-4);
        }
    }

    #[test]
    fn a_radial_mode_moves_by_half_of_it() {
        for (n, ppm) in [(2, 0.45), (3, 1.33), (4, 2.64), (5, 4.40)] {
            assert_close(
                1e6 * Field::Sound.second_order(eigenvalue(n)) * Shape([1e-3, 5e-4]).ellipticity() / 2.0,
                ppm,
                0.005,
            );
        }
    }
}
