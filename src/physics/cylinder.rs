//! The acoustic modes of a gas in a cylinder, and its two boundary layers.
//!
//! Trusler, Physical Acoustics and Metrology of Fluids (1991); Gillis, Int. J. Thermophys. 15, 821 (1994). With χ a zero
//! of J_m′, k_z = lπ/L, S = 1/(1 − m²/χ²), and e = 1 for l = 0 and 2 otherwise:
//!
//! ```text
//! k² = k_z² + χ²/a²,   f = u k/2π − g_t − g_v
//! g_t/f = (γ − 1) (δ_t/2) (S/a + e/L)
//! g_v/f = (δ_v/2k²) [S (k_z² + m²/a²)/a + e χ²/(a² L)]
//! ```

use std::f64::consts::PI;
use std::fmt;
use std::sync::LazyLock;

use super::Real;
use super::ringing::GasState;

/// The most that m or n may be.
pub const HIGHEST_ORDER: usize = 20;

/// For each m, the zeros of J_m′ from the lowest up. That at the origin counts only for m = 0.
static ZEROS: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| (0..=HIGHEST_ORDER as i32).map(zeros_of_slope).collect());

fn zeros_of_slope(order: i32) -> Vec<f64> {
    let rises = |x: f64| libm::jn(order - 1, x) > libm::jn(order + 1, x);
    // The first lies above m, and neighbours are more than π apart.
    let brackets = (order..).map(|start| f64::from(start) + 0.5).filter(|low| rises(*low) != rises(low + 1.0));
    let refined = brackets.map(|start| {
        let halve = |low: f64, step: i32| {
            Some(low + 0.5f64.powi(step)).filter(|own| rises(*own) == rises(start)).unwrap_or(low)
        };
        (1..=50).fold(start, halve)
    });
    (order == 0).then_some(0.0).into_iter().chain(refined).take(HIGHEST_ORDER + 1).collect()
}

/// (l,m,n). Each counts nodes, from 0: across the axis, through it, and around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mode {
    pub longitudinal: usize,
    pub azimuthal: usize,
    pub radial: usize,
}

impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({},{},{})", self.longitudinal, self.azimuthal, self.radial)
    }
}

impl Mode {
    /// `None` for (0,0,0), and beyond [`HIGHEST_ORDER`].
    pub fn new([longitudinal, azimuthal, radial]: [usize; 3]) -> Option<Self> {
        let exists =
            longitudinal < 1000 && azimuthal.max(radial) <= HIGHEST_ORDER && longitudinal + azimuthal + radial > 0;
        exists.then_some(Self { longitudinal, azimuthal, radial })
    }

    /// lπ and χ, which go over L and over a.
    pub fn eigenvalues(self) -> [f64; 2] {
        [self.longitudinal as f64 * PI, ZEROS[self.azimuthal][self.radial]]
    }

    /// k, where `size` is L and a.
    pub fn wavenumber<D: Real>(self, [length, radius]: [D; 2]) -> D {
        let [along, across] = self.eigenvalues();
        ((length.recip() * along).powi(2) + (radius.recip() * across).powi(2)).sqrt()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cylinder {
    pub length: f64,
    pub radius: f64,
}

/// Each is a g/f, and as much a fall of the frequency.
#[derive(Clone, Copy, Debug)]
pub struct BoundaryLayers {
    pub thermal: f64,
    pub viscous: f64,
    /// The Δf/f that the temperature jump and the slip would give, with full accommodation.
    pub jump_and_slip: f64,
}

impl BoundaryLayers {
    pub fn total(self) -> f64 {
        self.thermal + self.viscous
    }
}

impl Cylinder {
    pub fn wavenumber(self, mode: Mode) -> f64 {
        mode.wavenumber([self.length, self.radius])
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { length: self.length * factor, radius: self.radius * factor }
    }

    /// Every mode whose k is under `highest`.
    pub fn modes_below(self, highest: f64) -> impl Iterator<Item = Mode> {
        let across = (0..=HIGHEST_ORDER).flat_map(|m| (0..=HIGHEST_ORDER).map(move |n| [m, n]));
        across.flat_map(move |[m, n]| {
            let along = (0..1000).filter_map(move |l| Mode::new([l, m, n]));
            along.take_while(move |mode| self.wavenumber(*mode) < highest)
        })
    }

    /// g_t/f over (γ − 1) δ_t, and g_v/f over δ_v.
    fn wall_factors(self, mode: Mode) -> [f64; 2] {
        let (Self { length, radius }, [along, root], order) = (self, mode.eigenvalues(), mode.azimuthal as f64);
        let side = if mode.azimuthal == 0 { 1.0 } else { (1.0 - (order / root).powi(2)).recip() } / radius;
        let ends = if mode.longitudinal == 0 { 1.0 } else { 2.0 } / length;
        let shear = side * ((along / length).powi(2) + (order / radius).powi(2)) + ends * (root / radius).powi(2);
        [(side + ends) / 2.0, shear / (2.0 * self.wavenumber(mode).powi(2))]
    }

    pub fn boundary_layers(self, mode: Mode, gas: &GasState, frequency: f64) -> BoundaryLayers {
        let [thermal, viscous] = self.wall_factors(mode);
        let thermal = thermal * gas.excess_ratio();
        BoundaryLayers {
            thermal: thermal * gas.thermal_length(frequency),
            viscous: viscous * gas.viscous_length(frequency),
            jump_and_slip: 2.0 * (thermal * gas.jump_length(1.0) + viscous * gas.slip_length()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::physics::duct::propagation_constant;
    use crate::physics::ringing::argon;
    use crate::testing::assert_close;

    fn mode(numbers: [usize; 3]) -> Mode {
        Mode::new(numbers).unwrap()
    }

    /// Abramowitz and Stegun, Table 9.5.
    #[test]
    fn the_zeros_are_those_of_the_tables() {
        for (m, n, zero) in [
            (0, 0, 0.0),
            (0, 1, 3.831_71),
            (0, 2, 7.015_59),
            (1, 0, 1.841_18),
            (1, 1, 5.331_44),
            (2, 0, 3.054_24),
            (8, 0, 9.647_42),
            (3, 4, 17.788_75),
        ] {
            assert_close(mode([1, m, n]).eigenvalues()[1], zero, 6e-6);
        }
    }

    #[test]
    fn a_mixed_mode_has_the_factors_that_quadrature_gives() {
        let [thermal, viscous] = Cylinder { length: 2.3, radius: 1.0 }.wall_factors(mode([1, 1, 0]));
        assert_close(thermal, 1.143_991, 1e-6);
        assert_close(viscous, 0.667_143, 1e-6);
    }

    #[test]
    fn the_side_wall_damps_as_an_exact_tube_does() {
        let (gas, tube) = (argon(), Cylinder { length: 1e6, radius: 0.04 });
        let exact = propagation_constant(&gas, tube.radius, 2e3) * gas.properties.sound_speed / (TAU * 2e3);
        let found = tube.boundary_layers(mode([1, 0, 0]), &gas, 2e3).total();
        assert_close(found / (exact.im - 1.0), 1.0, 1e-4);
        assert_close(found / exact.re, 1.0, 2e-3);
    }
}
