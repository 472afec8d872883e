//! A cavity's radius against temperature, as a microwave fit hands it on.

use num_dual::Dual64;

use crate::engine::{Input, Varied};
use crate::error::{Result, bail};
use crate::physics::{Real, WATER_TRIPLE_POINT, polynomial};
use crate::report::{Span, Warning};
use crate::uncertainty::Uncertain;

/// What the later steps take.
#[derive(Clone)]
pub struct Expansion {
    pub coefficients: Varied<Vec<Dual64>>,
    /// At 273.16 K or, if there are no coefficients, at the one temperature that was measured.
    pub radius: Uncertain,
    /// E, where the radius is corrected for the shape.
    pub ellipticity: Option<Uncertain>,
    pub temperatures: Span,
}

impl Expansion {
    /// The one among an analysis's inputs.
    pub fn among(input: &Input) -> Result<Option<&Self>> {
        let all: Vec<(&str, &Self)> = input.products().collect();
        if all.len() > 1 {
            bail!("it takes one microwave-expansion, not {}", all.len());
        }
        Ok(all.first().map(|(_, own)| *own))
    }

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

    /// A warning if any of `temperatures` lies more than 1 K beyond those measured. A radius with no expansion is refused
    /// there, and warned of from 0.01 K on, in which a metal grows by 0.2 ppm.
    pub fn extrapolation(&self, temperatures: impl Iterator<Item = f64>) -> Result<Option<Warning>> {
        let distance =
            |temperature: &f64| (self.temperatures.low - temperature).max(temperature - self.temperatures.high);
        let Some(farthest) = temperatures.max_by(|a, b| distance(a).total_cmp(&distance(b))) else { return Ok(None) };
        if !self.coefficients.central.is_empty() {
            let text = format!("the radius at {farthest:.2} K is extrapolated beyond the microwave data");
            return Ok((distance(&farthest) > 1.0).then(|| Warning::new(text)));
        }
        let text = format!(
            "the microwaves give the radius at {:.3} K alone, and it is wanted at {farthest:.3} K",
            self.temperatures.low
        );
        if distance(&farthest) > 1.0 {
            bail!("{text}; add triplets at other temperatures");
        }
        Ok((distance(&farthest) > 0.01).then(|| Warning::new(format!("{text}; its expansion is left out"))))
    }
}

/// (a/a_w)² − 1.
pub fn growth<D: Real>(coefficients: &[D], temperature: f64) -> D {
    let below = WATER_TRIPLE_POINT - temperature;
    polynomial(coefficients, D::from(below)) * below
}
