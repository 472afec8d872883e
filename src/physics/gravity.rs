//! A fluid near its critical point, compressed by its own weight.
//!
//! Δμ(h₂) − Δμ(h₁) = −ρc g (h₂ − h₁)/Pc (Levelt Sengers, Greer and Sengers, J. Phys. Chem. Ref. Data 5, 1
//! (1976), Eq. 5.17).

use super::quadrature::integrate;
use super::scaling::ScaledEquation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellShape {
    /// The same cross-section at every height.
    Upright,
    HorizontalCylinder,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub shape: CellShape,
    /// The fall of Δμ from bottom to top, ρc g H/Pc.
    pub head: f64,
}

impl Cell {
    /// The mean Δρ, where Δμ at half height is `middle`.
    pub fn mean_density(&self, equation: &ScaledEquation<f64>, delta_t: f64, middle: f64) -> f64 {
        // `level` runs from −1/2 to 1/2. The density jumps, or is steepest, where Δμ is zero.
        let meniscus = (middle / self.head).clamp(-0.5, 0.5);
        let width = |level: f64| match self.shape {
            CellShape::Upright => 1.0,
            CellShape::HorizontalCylinder => 8.0 / std::f64::consts::PI * (0.25 - level * level).max(0.0).sqrt(),
        };
        let layer = |wall: f64| {
            let thickness = wall - meniscus;
            let slice = |level: f64| width(level) * equation.density(delta_t, (middle - self.head * level).abs());
            if thickness == 0.0 { 0.0 } else { -thickness * integrate(|node| slice(meniscus + thickness * node.at)) }
        };
        layer(-0.5) + layer(0.5)
    }

    /// How far the mean Δρ lies from the saturated phase's when the meniscus leaves the cell.
    pub fn coexistence_shift(&self, equation: &ScaledEquation<f64>, delta_t: f64) -> f64 {
        self.mean_density(equation, delta_t, self.head / 2.0) - equation.boundary(delta_t)
    }
}
