//! `microwave-expansion`: a cavity's radius and thermal expansion from its TM1n triplets (Eqs. 10 to 18),
//!
//! ```text
//! (a/a_w)² − 1 = c1 t + c2 t² + c3 t³,   t = 273.16 K − T
//! ```
//!
//! Each triplet's radii are taken over its own at the temperature nearest 273.16 K, so that its constant errors cancel.

mod outputs;
mod presentation;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::columns::{labels, temperature_column, temperatures};
use super::expansion::{Expansion, growth};
use crate::data::columns;
use crate::engine::options::{Count, Group, Measure, Number, Setting};
use crate::engine::{
    Dependence, Derived, Evaluation, Input, Method, Model, Origin, Parameter, ParameterInfo, Pilot, Product,
    ReadingErrors, Weighting,
};
use crate::error::{Result, bail, unknown_name};
use crate::fit::{Bounds, Equations};
use crate::physics::microwave::{MODES, Triplet};
use crate::physics::{Real, WATER_TRIPLE_POINT};
use crate::report::Span;
use crate::units::{Dimension, Unit};

const DEGREE: Setting<Count> = Setting {
    name: "degree",
    label: "Degree",
    group: Group::Model,
    kind: Count { range: 1..=5, default: 3 },
    help: "The degree of (a/a_w)² in t = 273.16 K − T.",
};

const RESISTIVITY: Setting<Number> = Setting {
    name: "resistivity",
    label: "Resistivity of the wall",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::RESISTANCE.times(Dimension::LENGTH), Bounds::new(0.0, 1e-3)).or(7.522e-7, "ohm m"),
    help: "The wall's electrical resistivity at 273.15 K. The default is that of 316 stainless steel.",
};

const RESISTIVITY_SLOPE: Setting<Number> = Setting {
    name: "resistivity_slope",
    label: "Its change with T",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::TEMPERATURE.pow(-1), Bounds::new(-0.1, 0.1)).or(1.26e-3, "1/K"),
    help: "The resistivity's relative change with temperature.",
};

const VOLUME_AT: Setting<Number> = Setting {
    name: "T_volume",
    label: "Report ΔV/V up to",
    group: Group::Tables,
    kind: Measure::positive(Dimension::TEMPERATURE).or(302.9166, "K"),
    help: "The temperature up to which the volume's growth from 273.16 K is reported.",
};

const fn term(name: &'static str, symbol: &'static str, power: i32) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, "A coefficient of (a/a_w)² − 1 in powers of t = 273.16 K − T.")
        .of(Dimension::TEMPERATURE.pow(-power))
}

const TERMS: [ParameterInfo; 5] =
    [term("c1", "c₁", 1), term("c2", "c₂", 2), term("c3", "c₃", 3), term("c4", "c₄", 4), term("c5", "c₅", 5)];

pub static METHOD: Method = Method {
    name: "microwave-expansion",
    summary: "A spherical cavity's radius, deformation and thermal expansion, from its microwave triplets",
    equations: &[
        "f = (2 f_doublet + f_singlet)/3,   g = f δ/[2a (1 − 2/ν²)],   δ = √(ρ_e/(π f μ₀)),   a = c ν/[2π (f + g)]",
        "(a/a_w)² − 1 = c1 t + c2 t² + c3 t³,   t = 273.16 K − T",
        super::SOURCE,
    ],
    columns: &[&columns::MODE, &columns::F_DOUBLET, &columns::F_SINGLET],
    one_of_columns: &[&columns::T, &columns::T90],
    optional_columns: &[&columns::G_MEASURED],
    settings: &[&[&DEGREE, &RESISTIVITY, &RESISTIVITY_SLOPE, &VOLUME_AT]],
    parameters: &TERMS,
    axes: ["c1", "c2"],
    ..Method::new(build)
};

#[derive(Clone, Copy)]
struct Reading {
    origin: Origin,
    temperature: f64,
    /// Its place in [`MODES`].
    mode: usize,
    triplet: Triplet,
    half_width: f64,
    measured_half_width: Option<f64>,
}

impl Reading {
    fn radius(&self) -> f64 {
        self.triplet.radius(self.half_width)
    }

    /// (g − g calc)/f.
    fn excess_half_width(&self) -> f64 {
        self.measured_half_width.map_or(f64::NAN, |measured| (measured - self.half_width) / self.triplet.frequency())
    }

    /// How (a/a_w)² rests on its two frequencies. Equal weights give every reading an error of 1 in it.
    fn dependences(&self) -> [Dependence; 2] {
        let by_mean = -2.0 / self.triplet.frequency();
        let [doublet, singlet] = [2.0 / 3.0 * by_mean, by_mean / 3.0];
        let sigma = doublet.hypot(singlet).recip();
        [
            Dependence::on(self.origin, &columns::F_DOUBLET, doublet, sigma),
            Dependence::on(self.origin, &columns::F_SINGLET, singlet, sigma),
        ]
    }
}

fn measured_range(readings: &[Reading]) -> Span {
    let unmasked = readings.iter().filter(|reading| !reading.origin.masked);
    Span::of(unmasked.map(|reading| reading.temperature)).unwrap_or(Span::around(WATER_TRIPLE_POINT, 0.0))
}

struct MicrowaveModel {
    readings: Vec<Reading>,
    /// For each mode, the index of the reading that the others are taken over.
    references: [Option<usize>; 3],
    drawn_temperatures: Span,
    degree: usize,
    volume_at: f64,
    temperature_unit: Unit,
    frequency_unit: Unit,
    length_unit: Unit,
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let mut readings = Vec::new();
    for part in &input.parts {
        let (doublets, singlets) =
            (part.positive_numbers(&columns::F_DOUBLET)?, part.positive_numbers(&columns::F_SINGLET)?);
        let (widths, names) = (part.sparse_numbers(&columns::G_MEASURED)?, labels(part, &columns::MODE));
        let (resistivity, slope) = (part.settings.get(&RESISTIVITY)?, part.settings.get(&RESISTIVITY_SLOPE)?);
        for (index, temperature) in temperatures(part)?.into_iter().enumerate() {
            let mode = MODES.iter().position(|(name, _)| columns::key(name) == columns::key(&names[index]));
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
    fn is_fitted(&self, index: usize) -> bool {
        !self.readings[index].origin.masked && !self.references.contains(&Some(index))
    }

    fn fitted(&self) -> impl Iterator<Item = &Reading> {
        (0..self.readings.len()).filter(|index| self.is_fitted(*index)).map(|index| &self.readings[index])
    }

    /// A reading's (a/a_w)² − 1.
    fn measured<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        let Some(reference) = self.references[reading.mode].map(|index| &self.readings[index]) else {
            return D::from(f64::NAN);
        };
        let gain = (reading.radius() - reference.radius()) * (reading.radius() + reference.radius())
            / reference.radius().powi(2);
        growth(values, reference.temperature) * (1.0 + gain) + gain
    }

    fn deviation<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        self.measured(values, reading) - growth(values, reading.temperature)
    }

    /// Each triplet's reference reading, with its radius at 273.16 K.
    fn radii(&self, values: &[f64]) -> Vec<(&Reading, f64)> {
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
        self.fitted().zip(out).for_each(|(reading, out)| *out = self.deviation(values, reading));
    }
}

impl Model for MicrowaveModel {
    fn parameters(&self) -> Vec<Parameter> {
        let unit = |power: i32| Unit::ppm().times(&Unit::si(Dimension::TEMPERATURE), -power);
        TERMS
            .iter()
            .zip(1..)
            .take(self.degree)
            .map(|(info, power)| info.starting_at(0.0).shown_in(&unit(power)))
            .collect()
    }

    fn weighting(&self) -> Weighting {
        Weighting::equal("(a/a_w)²", &Unit::ppm())
    }

    fn advice_on_few_points(&self) -> &'static str {
        "each triplet's reading nearest 273.16 K is only its reference; lower the degree"
    }

    /// Every reading of a triplet is taken over its reference, and so shares that one's error.
    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (index, reading) in self.fitted().enumerate() {
            for cell in reading.dependences() {
                errors.add(index, cell);
            }
        }
        for reference in self.references.iter().flatten().map(|index| &self.readings[*index]) {
            let users = self.fitted().enumerate().filter(|(_, reading)| reading.mode == reference.mode);
            errors.add_shared(reference.dependences().to_vec(), users.map(|(index, _)| (index, -1.0)).collect());
        }
        errors
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let expansion = self.expansion(at);
        Some(Arc::new(Expansion { radius: at.for_product(expansion.radius), ..expansion }))
    }
}
