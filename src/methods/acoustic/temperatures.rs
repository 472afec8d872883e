//! T − T90 on each isotherm, as a fit hands it on.

use crate::physics::WATER_TRIPLE_POINT;
use crate::report::{Axis, Figure};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

/// One isotherm other than the reference.
#[derive(Clone)]
pub struct Temperature {
    pub t90: f64,
    /// T − T90.
    pub difference: Uncertain,
    /// The relative standard uncertainties that the acoustic and the microwave fit give to T, and a molar mass that was not typed.
    pub from_sound: f64,
    pub from_radius: f64,
    pub from_molar_mass: f64,
}

/// What a fit hands to a comparison or a budget.
#[derive(Clone)]
pub struct Temperatures {
    pub each: Vec<Temperature>,
    /// The RMS of Δu²/u².
    pub scatter: f64,
}

impl Temperatures {
    pub fn figure() -> Figure {
        let kelvin = Unit::si(Dimension::TEMPERATURE);
        Figure::new(
            "temperatures",
            "T − T₉₀",
            Axis::new("T₉₀", &kelvin).including([WATER_TRIPLE_POINT]),
            Axis::new("T − T₉₀", &Unit::millikelvin()).including([0.0]),
        )
        .with_zero_line()
    }
}
