//! The equations that are fitted: one virial series for the gas on all the isotherms, and a pressure for each plateau.

use super::options::{AMOUNT, PRESSURE_ZERO, SERIES, VAPOUR_PRESSURE, VOLUME_ZERO};
use super::readings::{Data, Reading};
use super::rough::Rough;
use crate::engine::Parameter;
use crate::fit::{Equations, Prior};
use crate::physics::{GAS_CONSTANT, Real, polynomial};
use crate::report::Span;
use crate::units::{Unit, format};

/// The priors' widths, for B to E and for each power of the temperature. They are two to four times what common fluids have.
const WIDTHS: [&[f64]; 4] = [&[3.0, 0.8, 0.15, 0.03], &[1.2, 0.5, 0.15], &[0.8, 0.4], &[0.5, 0.25]];
const FIRST_TERM: usize = 3;
pub const FIRST_PLATEAU: usize = FIRST_TERM + WIDTHS[0].len() + WIDTHS[1].len() + WIDTHS[2].len() + WIDTHS[3].len();

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Gas,
    /// With the place of its plateau.
    Two(usize),
    /// Too dense for the series, or liquid. It is not fitted.
    Dense,
}

/// The parameter in this place, or zero.
pub fn optional<D: Real>(values: &[D], place: Option<usize>) -> D {
    place.map_or(D::from(0.0), |place| values[place])
}

#[derive(Clone)]
pub struct Branches {
    pub fitted: Vec<(Reading, Phase)>,
    /// What the volume and the temperature are reduced with.
    volume: f64,
    temperature: f64,
    /// The places of each isotherm's relative change of amount, and of each plateau's offset.
    pub drifts: Vec<Option<usize>>,
    pub offsets: Vec<Option<usize>>,
}

impl Branches {
    /// `phases` has one for each reading.
    pub fn new(data: &Data, rough: &Rough, phases: &[Phase]) -> Self {
        let fitted = data
            .readings
            .iter()
            .copied()
            .zip(phases.iter().copied())
            .filter(|(own, phase)| !own.origin.masked && *phase != Phase::Dense);
        let temperatures = Span::of(data.readings.iter().map(|own| own.temperature));
        let none = vec![None; data.isotherms.indices().len()];
        Self {
            fitted: fitted.collect(),
            volume: rough.volume,
            temperature: temperatures.map_or(1.0, |span| span.at(0.5)),
            drifts: none.clone(),
            offsets: none,
        }
    }

    /// n, the two zeros, the series, and then the pressure of the plateau on each of `isotherms`.
    pub fn parameters(data: &Data, rough: &Rough, isotherms: impl Iterator<Item = usize>) -> Vec<Parameter> {
        let mut parameters = vec![
            AMOUNT.starting_at(rough.amount).shown_in(&Unit::millimole()).with_half_width(0.3 * rough.amount),
            VOLUME_ZERO.starting_at(0.0).shown_in(&data.volume_unit).with_half_width(0.5 * rough.volume),
            PRESSURE_ZERO.starting_at(0.0).shown_in(&data.pressure_unit.difference()).with_half_width(2e5),
        ];
        for (info, widths) in SERIES.iter().zip(WIDTHS) {
            parameters.extend((0..widths.len()).map(|power| info.starting_at(0.0).indexed(power)));
        }
        let plateau = |index: usize| {
            VAPOUR_PRESSURE
                .starting_at(0.0)
                .shown_in(&data.pressure_unit)
                .indexed(format::significant(data.isotherms.temperature(index), 6))
        };
        parameters.into_iter().chain(isotherms.map(plateau)).collect()
    }

    pub fn priors(noise: f64) -> Vec<Prior> {
        WIDTHS
            .iter()
            .copied()
            .flatten()
            .zip(FIRST_TERM..)
            .map(|(&width, parameter)| Prior { parameter, width, noise })
            .collect()
    }

    pub fn amount<D: Real>(&self, values: &[D], isotherm: usize) -> D {
        values[0] * (optional(values, self.drifts[isotherm]) + 1.0)
    }

    /// With the zero of its scale, as is the next.
    pub fn true_volume<D: Real>(values: &[D], read: f64) -> D {
        values[1] + read
    }

    pub fn true_pressure<D: Real>(values: &[D], read: f64) -> D {
        values[2] + read
    }

    /// The coefficients of Z in the reduced density, from the first power up.
    fn series<D: Real>(&self, values: &[D], temperature: f64) -> [D; 4] {
        let (coldness, mut first) = (D::from(10.0 * (self.temperature / temperature - 1.0)), FIRST_TERM);
        WIDTHS.map(|own| {
            first += own.len();
            polynomial(&values[first - own.len()..first], coldness)
        })
    }

    pub fn second_virial<D: Real>(&self, values: &[D], temperature: f64) -> D {
        self.series(values, temperature)[0] * self.volume / values[0]
    }

    /// PV/RT of the gas, at the true 1/V.
    pub fn apparent_amount<D: Real>(&self, values: &[D], isotherm: usize, temperature: f64, inverse_volume: D) -> D {
        let amount = self.amount(values, isotherm);
        let density = inverse_volume * self.volume * amount / values[0];
        amount * (polynomial(&self.series(values, temperature), density) * density + 1.0)
    }

    /// Both are true ones.
    pub fn gas_pressure<D: Real>(&self, values: &[D], isotherm: usize, temperature: f64, volume: D) -> D {
        self.apparent_amount(values, isotherm, temperature, volume.recip()) * (GAS_CONSTANT * temperature) / volume
    }

    /// P less that of its branch. It is NaN where it has none.
    pub fn deviation<D: Real>(&self, values: &[D], reading: &Reading, phase: Phase) -> D {
        Self::true_pressure(values, reading.pressure)
            - match phase {
                Phase::Gas => self.gas_pressure(
                    values,
                    reading.isotherm,
                    reading.temperature,
                    Self::true_volume(values, reading.volume),
                ),
                Phase::Two(plateau) => values[FIRST_PLATEAU + plateau] + optional(values, self.offsets[plateau]),
                Phase::Dense => D::from(f64::NAN),
            }
    }
}

impl Equations for Branches {
    fn points(&self) -> usize {
        self.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for ((reading, phase), out) in self.fitted.iter().zip(out) {
            *out = self.deviation(values, reading, *phase) / reading.sigma;
        }
    }
}
