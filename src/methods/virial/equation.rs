//! A virial equation beside its readings, and as a fit hands it on.

use std::sync::Arc;

use num_dual::Dual64;

use super::coverage::Coverage;
use super::layout::Layout;
use super::readings::{Measured, Reading};
use crate::engine::{NuisanceParameters, Varied};
use crate::fit::Equations;
use crate::physics::Real;
use crate::physics::virial::Isotherm;
use crate::physics::virial_functions::Gas;

/// What a fit hands to a mixture or to the calculator.
pub struct FittedGas {
    pub gas: Varied<Gas<Dual64>>,
    pub layout: Arc<Layout>,
    pub coverage: Coverage,
    pub nuisance: NuisanceParameters,
}

/// An equation, and the readings that are fitted.
pub struct Surface {
    pub layout: Layout,
    pub fitted: Vec<Reading>,
}

impl Reading {
    /// The molar density: as measured, or for a speed of sound the gas root.
    pub fn density<D: Real>(&self, isotherm: &Isotherm<D>) -> Option<D> {
        match self.measured {
            Measured::Sound(_) => isotherm.density(self.pressure),
            Measured::MolarDensity(density) => Some(D::from(density)),
            Measured::MassDensity(density) => Some(isotherm.molar_mass.recip() * density),
        }
    }

    /// (measured − calculated)/measured, of u or of P. It is NaN where there is no gas root.
    pub fn deviation<D: Real>(&self, isotherm: &Isotherm<D>) -> D {
        let Some(density) = self.density(isotherm) else { return D::from(f64::NAN) };
        -self.sound().map_or_else(
            || isotherm.pressure(density) / self.pressure,
            |speed| isotherm.properties(density).sound_speed / speed,
        ) + 1.0
    }
}

impl Surface {
    /// Visits each of `readings` with the gas at its temperature and composition, which neighbours mostly share.
    pub fn visit<D: Real>(&self, values: &[D], readings: &[Reading], mut visit: impl FnMut(&Reading, &Isotherm<D>)) {
        let gas = self.layout.fitted_gas(values);
        for run in readings.chunk_by(|a, b| (a.temperature, a.composition) == (b.temperature, b.composition)) {
            let isotherm = gas.at(run[0].temperature, self.layout.fraction(values, run[0].composition));
            for reading in run {
                visit(reading, &isotherm);
            }
        }
    }
}

impl Equations for Surface {
    fn points(&self) -> usize {
        self.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let mut out = out.iter_mut();
        self.visit(values, &self.fitted, |reading, isotherm| {
            if let Some(slot) = out.next() {
                *slot = reading.deviation(isotherm) / reading.sigma;
            }
        });
    }
}
