//! One resonance whose mode is known, with its corrections.

use crate::methods::acoustic::cylinder::readings::Reading;
use crate::physics::cylinder::{BoundaryLayers, Mode};
use crate::uncertainty::Uncertain;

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
}
