//! One resonance whose mode is known, with its corrections.

use std::f64::consts::TAU;

use crate::methods::acoustic::cylinder::readings::Reading;
use crate::physics::Real;
use crate::physics::cylinder::{BoundaryLayers, Mode};
use crate::physics::relaxation::{Relaxation, RelaxingGas};
use crate::uncertainty::Uncertain;

/// The relative uncertainty that weights a half-width, beside any that is stated.
pub const ASSUMED: f64 = 0.01;

pub struct Row {
    pub reading: Reading,
    pub mode: Mode,
    pub isotherm: usize,
    pub layers: BoundaryLayers,
    /// What the doubt of κ and η at this density adds to their loss.
    pub doubt_of_layers: f64,
    /// 2πf/k.
    pub rough_speed: f64,
    /// u before relaxation is corrected for, with the errors of the cavity and of the gas's properties.
    pub speed: Uncertain,
    /// What the error of f does to u.
    pub noise: Uncertain,
    pub temperature: Uncertain,
    pub relaxing: RelaxingGas,
}

impl Row {
    pub fn has_width(&self) -> bool {
        !self.reading.origin.masked && self.reading.width.is_finite()
    }

    /// g/f of the boundary layers and the bulk.
    pub fn classical_width(&self) -> f64 {
        self.layers.total() + self.reading.gas.bulk_width(self.reading.frequency)
    }

    pub fn width_sigma(&self) -> f64 {
        (ASSUMED * self.reading.width).hypot(self.reading.width_sigma.unwrap_or(0.0) / self.reading.frequency)
    }

    /// `product` is τρ.
    pub fn relaxation<D: Real>(&self, product: D) -> Relaxation<D> {
        self.relaxing.relaxation(product * (TAU * self.reading.frequency / self.reading.gas.density))
    }

    /// Δf/f if the vibrations do not follow at all.
    pub fn frozen_shift(&self) -> f64 {
        self.relaxing.relaxation(1e12).shift
    }
}
