//! A cavity's radius against temperature, as a microwave fit hands it on.

use num_dual::Dual64;

use crate::engine::Varied;
use crate::physics::{Real, WATER_TRIPLE_POINT, polynomial};
use crate::report::{Span, Warning};
use crate::uncertainty::Uncertain;

/// What the later steps take.
#[derive(Clone)]
pub struct Expansion {
    pub coefficients: Varied<Vec<Dual64>>,
    /// At 273.16 K.
    pub radius: Uncertain,
    pub temperatures: Span,
}

impl Expansion {
    /// [a(T)/a(273.16 K)]².
    pub fn squared_ratio(&self, temperature: f64) -> Uncertain {
        self.coefficients.uncertain(|values| growth(values, temperature) + 1.0)
    }

    /// [a(from)/a(to)]², which carries a (u/a)² from one temperature to another close by.
    pub fn squared_step(&self, from: f64, to: f64) -> f64 {
        let [from, to] = [from, to].map(|temperature| 1.0 + growth(&self.coefficients.central, temperature).re);
        from / to
    }

    pub fn radius_at(&self, temperature: f64) -> Uncertain {
        &self.radius * &self.squared_ratio(temperature).powf(0.5)
    }

    /// A warning if any of `temperatures` lies more than 1 K beyond those measured.
    pub fn extrapolation(&self, mut temperatures: impl Iterator<Item = f64>) -> Option<Warning> {
        let beyond = temperatures
            .find(|temperature| !(self.temperatures.low - 1.0..=self.temperatures.high + 1.0).contains(temperature))?;
        Some(Warning::new(format!("the radius at {beyond:.2} K is extrapolated beyond the microwave data")))
    }
}

/// (a/a_w)² − 1.
pub fn growth<D: Real>(coefficients: &[D], temperature: f64) -> D {
    let below = WATER_TRIPLE_POINT - temperature;
    polynomial(coefficients, D::from(below)) * below
}
