//! `microwave-expansion`: a cavity's radius and thermal expansion from its TM1n triplets (Eqs. 10 to 18),
//!
//! ```text
//! (a/a_w)² − 1 = c1 t + c2 t² + c3 t³,   t = 273.16 K − T
//! ```
//!
//! Each triplet's radii are taken over its own at the temperature nearest 273.16 K, so that its constant errors cancel.

mod report;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::columns::{labels, temperature_column, temperatures};
use crate::data::columns;
use crate::engine::options::{Count, Group, Measure, Number, Setting};
use crate::engine::{
    Evaluation, Input, Method, Model, NuisanceParameters, Origin, Parameter, ParameterInfo, Product, Weighting,
};
use crate::error::{Result, bail, unknown_name};
use crate::fit::{Bounds, Equations};
use crate::physics::microwave::{MODES, Triplet};
use crate::physics::{Real, WATER_TRIPLE_POINT, polynomial};
use crate::report::{Report, Span, Warning};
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

/// What the later steps take.
#[derive(Clone)]
pub struct Expansion {
    pub coefficients: NuisanceParameters,
    /// At 273.16 K.
    pub radius: f64,
    pub temperatures: Span,
}

impl Expansion {
    pub fn radius_at(&self, temperature: f64) -> f64 {
        self.radius * (1.0 + growth(self.coefficients.central(), temperature)).sqrt()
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
}

struct MicrowaveModel {
    readings: Vec<Reading>,
    /// For each mode, the index of the reading that the others are taken over.
    references: [Option<usize>; 3],
    degree: usize,
    volume_at: f64,
    temperature_unit: Unit,
    frequency_unit: Unit,
    length_unit: Unit,
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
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
        references: [0, 1, 2].map(nearest),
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

    fn expansion(&self, at: &Evaluation<'_>) -> Expansion {
        let radii = self.radii(at.values);
        let unmasked = self.readings.iter().filter(|reading| !reading.origin.masked);
        Expansion {
            coefficients: NuisanceParameters::of(at),
            radius: radii.iter().map(|(_, radius)| radius).sum::<f64>() / radii.len() as f64,
            temperatures: Span::of(unmasked.map(|reading| reading.temperature))
                .unwrap_or(Span::around(WATER_TRIPLE_POINT, 0.0)),
        }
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

    fn report(&self, at: &Evaluation<'_>) -> Report {
        self.describe(at)
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        Some(Arc::new(self.expansion(at)))
    }
}
