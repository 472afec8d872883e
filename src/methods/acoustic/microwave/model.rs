//! What `microwave-expansion` reads, and the equations that it fits.

use std::collections::{BTreeMap, BTreeSet};

use super::options::{DEGREE, VOLUME_AT};
use super::readings::{self, Reading, Readings, frequency_column};
use crate::engine::input::statistics::mean;
use crate::engine::{Input, Model, Pilot};
use crate::error::{Result, bail};
use crate::fit::Equations;
use crate::methods::acoustic::columns::temperature_column;
use crate::methods::acoustic::expansion::growth;
use crate::physics::microwave::Mode;
use crate::physics::{Real, WATER_TRIPLE_POINT};
use crate::report::{Span, Warning};
use crate::units::Unit;

pub fn measured_range(readings: &[Reading]) -> Span {
    let unmasked = readings.iter().filter(|reading| !reading.origin.masked);
    Span::of(unmasked.map(|reading| reading.temperature)).unwrap_or(Span::around(WATER_TRIPLE_POINT, 0.0))
}

pub struct MicrowaveModel {
    pub readings: Vec<Reading>,
    /// For each mode, the index of the reading that the others are taken over.
    pub references: BTreeMap<Mode, usize>,
    pub has_second_order: bool,
    pub drawn_temperatures: Span,
    pub degree: usize,
    pub volume_at: f64,
    pub temperature_unit: Unit,
    pub frequency_unit: Unit,
    pub warnings: Vec<Warning>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let Readings { all: readings, has_second_order, mut warnings } = readings::read(input, pilot)?;
    let distance = |index: &usize| (readings[*index].temperature - WATER_TRIPLE_POINT).abs();
    let nearest = |mode: Mode| {
        let own = (0..readings.len())
            .filter(|index| readings[*index].triplet.mode == mode && !readings[*index].origin.masked);
        Some((mode, own.min_by(|a, b| distance(a).total_cmp(&distance(b)))?))
    };
    let is_one_temperature = measured_range(&readings).width() < 1.0;
    let unmasked = readings.iter().filter(|reading| !reading.origin.masked);
    let distinct: BTreeSet<i64> =
        unmasked.map(|reading| (reading.temperature - WATER_TRIPLE_POINT).round() as i64).collect();
    let (asked, most) = (input.settings.get(&DEGREE)?, if is_one_temperature { 0 } else { distinct.len().max(2) - 1 });
    let degree = if input.settings.is_set(DEGREE.name) { asked } else { pilot.decide(|| Ok(asked.min(most)))? };
    if (1..asked).contains(&degree) {
        warnings.push(Warning::new(format!(
            "with {} temperatures the degree is {degree}, so the radius holds at those, and is uncertain between them by more than is stated",
            distinct.len()
        )));
    }
    if degree == 0 && !is_one_temperature {
        bail!("degree 0 is for readings within 1 K of one another; raise it");
    }
    if distinct.len() <= degree {
        bail!(
            "degree {degree} needs {} temperatures a kelvin apart, and there are {}; lower the degree",
            degree + 1,
            distinct.len()
        );
    }
    Ok(Box::new(MicrowaveModel {
        references: pilot.decide(|| Ok(Mode::all().filter_map(nearest).collect()))?,
        has_second_order,
        drawn_temperatures: pilot.decide(|| Ok(measured_range(&readings)))?,
        readings,
        degree,
        volume_at: input.settings.get(&VOLUME_AT)?,
        temperature_unit: input.unit(temperature_column(&input.parts[0]))?,
        frequency_unit: input.unit(frequency_column(&input.parts[0]))?,
        warnings,
    }))
}

impl MicrowaveModel {
    /// The middle of the data, if they are all far from 273.16 K.
    pub fn distant_middle(&self) -> Option<f64> {
        let range = self.drawn_temperatures;
        (self.degree > 0 && (range.low > WATER_TRIPLE_POINT + 1.0 || range.high < WATER_TRIPLE_POINT - 1.0))
            .then(|| range.at(0.5))
    }

    pub fn is_fitted(&self, index: usize) -> bool {
        let reading = &self.readings[index];
        self.degree > 0 && !reading.origin.masked && self.references.get(&reading.triplet.mode) != Some(&index)
    }

    pub fn fitted(&self) -> impl Iterator<Item = &Reading> {
        (0..self.readings.len()).filter(|index| self.is_fitted(*index)).map(|index| &self.readings[index])
    }

    /// A reading's (a/a_w)² − 1.
    pub fn measured<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        let Some(reference) = self.references.get(&reading.triplet.mode).map(|index| &self.readings[*index]) else {
            return D::from(f64::NAN);
        };
        let gain = (reading.radius - reference.radius) * (reading.radius + reference.radius) / reference.radius.powi(2);
        growth(values, reference.temperature) * (1.0 + gain) + gain
    }

    pub fn deviation<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        self.measured(values, reading) - growth(values, reading.temperature)
    }

    /// The mean of something over a triplet's readings.
    pub fn mean_of(&self, mode: Mode, quantity: impl Fn(&Reading) -> f64) -> f64 {
        let own = self.readings.iter().filter(|reading| reading.triplet.mode == mode && !reading.origin.masked);
        mean(&Vec::from_iter(own.map(quantity))).unwrap_or(f64::NAN)
    }

    /// A triplet's radius at 273.16 K or, with no expansion, at its own temperature.
    pub fn radius<D: Real>(&self, values: &[D], mode: Mode) -> D {
        if self.degree == 0 {
            return D::from(self.mean_of(mode, |reading| reading.radius));
        }
        let reference = &self.readings[self.references[&mode]];
        (growth(values, reference.temperature) + 1.0).sqrt().recip() * reference.radius
    }
}

impl Equations for MicrowaveModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (reading, out) in self.fitted().zip(out) {
            *out = self.deviation(values, reading);
        }
    }
}
