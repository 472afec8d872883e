//! What `microwave-expansion` reads, and the equations that it fits.

use std::collections::BTreeSet;

use super::options::{DEGREE, RESISTIVITY, RESISTIVITY_SLOPE, VOLUME_AT};
use crate::data::columns;
use crate::data::names;
use crate::engine::{Dependence, Input, Model, Origin, Pilot};
use crate::error::{Result, bail, unknown_name};
use crate::fit::Equations;
use crate::methods::acoustic::columns::{labels, temperature_column, temperatures};
use crate::methods::acoustic::expansion::growth;
use crate::physics::microwave::{MODES, Triplet};
use crate::physics::{Real, WATER_TRIPLE_POINT};
use crate::report::Span;
use crate::units::Unit;

#[derive(Clone, Copy)]
pub struct Reading {
    pub origin: Origin,
    pub temperature: f64,
    /// Its place in [`MODES`].
    pub mode: usize,
    pub triplet: Triplet,
    pub half_width: f64,
    measured_half_width: Option<f64>,
}

impl Reading {
    pub fn radius(&self) -> f64 {
        self.triplet.radius(self.half_width)
    }

    /// (g − g calc)/f.
    pub fn excess_half_width(&self) -> f64 {
        self.measured_half_width.map_or(f64::NAN, |measured| (measured - self.half_width) / self.triplet.frequency())
    }

    /// How (a/a_w)² rests on its two frequencies. Equal weights give every reading an error of 1 in it.
    pub fn dependences(&self) -> [Dependence; 2] {
        let by_mean = -2.0 / self.triplet.frequency();
        let [doublet, singlet] = [2.0 / 3.0 * by_mean, by_mean / 3.0];
        let sigma = doublet.hypot(singlet).recip();
        [
            Dependence::on(self.origin, &columns::F_DOUBLET, doublet, sigma),
            Dependence::on(self.origin, &columns::F_SINGLET, singlet, sigma),
        ]
    }
}

pub fn measured_range(readings: &[Reading]) -> Span {
    let unmasked = readings.iter().filter(|reading| !reading.origin.masked);
    Span::of(unmasked.map(|reading| reading.temperature)).unwrap_or(Span::around(WATER_TRIPLE_POINT, 0.0))
}

pub struct MicrowaveModel {
    pub readings: Vec<Reading>,
    /// For each mode, the index of the reading that the others are taken over.
    pub references: [Option<usize>; 3],
    pub drawn_temperatures: Span,
    pub degree: usize,
    pub volume_at: f64,
    pub temperature_unit: Unit,
    pub frequency_unit: Unit,
    pub length_unit: Unit,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let mut readings = Vec::new();
    for part in &input.parts {
        let (doublets, singlets) =
            (part.positive_numbers(&columns::F_DOUBLET)?, part.positive_numbers(&columns::F_SINGLET)?);
        let (widths, names) = (part.sparse_numbers(&columns::G_MEASURED)?, labels(part, &columns::MODE));
        let (resistivity, slope) = (part.settings.get(&RESISTIVITY)?, part.settings.get(&RESISTIVITY_SLOPE)?);
        for (index, temperature) in temperatures(part)?.into_iter().enumerate() {
            let mode = MODES.iter().position(|(name, _)| names::key(name) == names::key(&names[index]));
            let mode = mode
                .ok_or_else(|| part.fault(index, unknown_name("mode", &names[index], MODES.map(|(name, _)| name))))?;
            let triplet = Triplet { eigenvalue: MODES[mode].1, doublet: doublets[index], singlet: singlets[index] };
            let half_width = triplet.half_width((resistivity * (1.0 + slope * (temperature - 273.15))).max(0.0));
            let reading = Reading {
                origin: part.origin(index),
                temperature,
                mode,
                triplet,
                half_width,
                measured_half_width: widths[index],
            };
            if !reading.origin.masked
                && readings
                    .iter()
                    .find(|first: &&Reading| !first.origin.masked)
                    .is_some_and(|first| (reading.radius() / first.radius() - 1.0).abs() > 0.05)
            {
                return Err(part.fault(
                    index,
                    "its radius is more than 5 % from the first row's; check its mode and its frequencies",
                ));
            }
            readings.push(reading);
        }
    }
    let distance = |index: &usize| (readings[*index].temperature - WATER_TRIPLE_POINT).abs();
    let nearest = |mode: usize| {
        (0..readings.len())
            .filter(|index| readings[*index].mode == mode && !readings[*index].origin.masked)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let degree = input.settings.get(&DEGREE)?;
    let unmasked = readings.iter().filter(|reading| !reading.origin.masked);
    let distinct: BTreeSet<i64> =
        unmasked.map(|reading| (reading.temperature - WATER_TRIPLE_POINT).round() as i64).collect();
    if distinct.len() <= degree {
        bail!(
            "degree {degree} needs {} temperatures a kelvin apart, and there are {}; lower the degree",
            degree + 1,
            distinct.len()
        );
    }
    Ok(Box::new(MicrowaveModel {
        references: pilot.decide(|| Ok([0, 1, 2].map(nearest)))?,
        drawn_temperatures: pilot.decide(|| Ok(measured_range(&readings)))?,
        readings,
        degree,
        volume_at: input.settings.get(&VOLUME_AT)?,
        temperature_unit: input.unit(temperature_column(&input.parts[0]))?,
        frequency_unit: input.unit(&columns::F_DOUBLET)?,
        length_unit: Unit::parse("mm")?,
    }))
}

impl MicrowaveModel {
    pub fn is_fitted(&self, index: usize) -> bool {
        !self.readings[index].origin.masked && !self.references.contains(&Some(index))
    }

    pub fn fitted(&self) -> impl Iterator<Item = &Reading> {
        (0..self.readings.len()).filter(|index| self.is_fitted(*index)).map(|index| &self.readings[index])
    }

    /// A reading's (a/a_w)² − 1.
    pub fn measured<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        let Some(reference) = self.references[reading.mode].map(|index| &self.readings[index]) else {
            return D::from(f64::NAN);
        };
        let gain = (reading.radius() - reference.radius()) * (reading.radius() + reference.radius())
            / reference.radius().powi(2);
        growth(values, reference.temperature) * (1.0 + gain) + gain
    }

    pub fn deviation<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        self.measured(values, reading) - growth(values, reading.temperature)
    }

    /// Each triplet's reference reading, with its radius at 273.16 K.
    pub fn radii(&self, values: &[f64]) -> Vec<(&Reading, f64)> {
        let references = self.references.iter().flatten().map(|index| &self.readings[*index]);
        references
            .map(|reading| (reading, reading.radius() / (1.0 + growth(values, reading.temperature)).sqrt()))
            .collect()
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
