//! What `sound-isotherms` reads, and the equations that it fits.

use super::options::{DEGREE, SERIES_DEGREE, SHOWN_DEGREE, TERMS, UNKNOWN, UnknownChoice};
use crate::data::columns;
use crate::engine::input::grouping::group;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::reference::held;
use crate::engine::series::{OrderResult, SeriesFit};
use crate::engine::{Input, Isotherms, Parameter, ParameterInfo};
use crate::error::{Result, bail};
use crate::fit::Equations;
use crate::methods::virial::description::{Species, molar_masses, species, stated_fraction};
use crate::methods::virial::readings::{Reading, Readings};
use crate::physics::virial_functions::KnownFunction;
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::Warning;
use crate::units::{Dimension, Unit};

const MOST_ISOTHERMS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Unknown {
    MolarMass,
    Fraction,
    HeatCapacity,
    /// Too little is known of the gas.
    Nothing,
}

/// One sample of gas. A mixture's datasets are one sample only if they state the same x1.
#[derive(PartialEq)]
pub struct Sample {
    pub stated: Option<f64>,
    pub input: Option<usize>,
}

/// One sample on one isotherm.
#[derive(Clone)]
pub struct Line {
    pub sample: usize,
    pub temperature: f64,
    /// The indices of its parameters. It is empty if there are too few points.
    pub terms: std::ops::Range<usize>,
    /// Those of the series' hidden terms.
    pub higher: std::ops::Range<usize>,
    pub points: usize,
    /// A₁/A₀, where β_a is held. A₁ is then no parameter.
    pub held_slope: Option<f64>,
}

impl Line {
    /// A₀, A₁, …, as many as it has.
    pub fn coefficients<D: Real>(&self, values: &[D]) -> impl DoubleEndedIterator<Item = D> {
        let (first, rest) = values[self.terms.clone()].split_at(self.terms.len().min(1));
        let held = first.first().zip(self.held_slope).map(|(intercept, slope)| *intercept * slope);
        first.iter().copied().chain(held).chain(rest.iter().chain(&values[self.higher.clone()]).copied())
    }

    /// Those of all its parameters.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.terms.clone().chain(self.higher.clone())
    }

    /// β_a for the first power, and γ_a for the second. It is NaN if there is no such term.
    pub fn acoustic_virial<D: Real>(&self, values: &[D], power: usize) -> D {
        self.coefficients(values)
            .nth(power)
            .map_or(f64::NAN.into(), |term| term / values[self.terms.start] * GAS_CONSTANT * self.temperature)
    }

    /// u².
    pub fn square_at<D: Real>(&self, values: &[D], pressure: f64) -> D {
        self.coefficients(values).rev().fold(D::from(0.0), |sum, term| sum * pressure + term)
    }
}

pub struct SoundIsothermsModel {
    pub readings: Readings,
    /// Each reading's line.
    pub places: Vec<usize>,
    pub lines: Vec<Line>,
    pub samples: Vec<Sample>,
    pub species: Vec<Species>,
    pub unknown: Unknown,
    pub isotherms: Isotherms,
    pub parameters: Vec<Parameter>,
    pub pressure_unit: Unit,
    pub volume_unit: Unit,
    pub mass_unit: Unit,
    /// Of what is held at the reference.
    pub notes: Vec<Warning>,
    /// One for each line that is fitted, if this is the series.
    pub series: Option<Vec<SeriesFit>>,
    pub degrees: Option<Degrees>,
}

pub fn read(input: &Input) -> Result<SoundIsothermsModel> {
    let (settings, species) = (&input.settings, species(input)?);
    let (mut readings, mut samples) = (Readings::default(), Vec::new());
    for part in &input.parts {
        let set = stated_fraction(part, &species)?;
        let place = |own: Option<f64>| {
            let stated = own.or(set);
            let sample = Sample { stated, input: (species.len() == 2 && stated.is_none()).then_some(part.index) };
            let index = samples.iter().take(MOST_ISOTHERMS).position(|known| *known == sample).unwrap_or(samples.len());
            samples.extend((index == samples.len()).then_some(sample));
            index
        };
        readings
            .add_sound(part, &part.own_fractions(molar_masses(&species))?.into_iter().map(place).collect::<Vec<_>>())?;
    }
    let isotherms = readings.isotherms(input)?;
    let key = |reading: &Reading| (reading.composition, isotherms.index_of(reading.temperature));
    let mut keys: Vec<(usize, usize)> = readings.all.iter().map(key).collect();
    keys.sort_unstable();
    keys.dedup();
    if keys.len() > MOST_ISOTHERMS {
        bail!("the rows fall into {} isotherms; raise T_tolerance", keys.len());
    }
    let places: Vec<usize> =
        readings.all.iter().map(|reading| keys.partition_point(|known| *known < key(reading))).collect();

    let (degree, pressure_unit) = (settings.get(&DEGREE)?.count_or(2), input.unit(&columns::P)?);
    let held = held::ACOUSTIC_VIRIAL
        .read(settings, &Vec::from_iter(isotherms.indices().map(|index| isotherms.temperature(index))))?;
    let (mut lines, mut parameters, square) = (Vec::new(), Vec::new(), Unit::parse("m2/s2")?);
    for (index, &(sample, isotherm)) in keys.iter().enumerate() {
        let own = readings.all.iter().zip(&places).filter(|(reading, place)| **place == index && reading.is_fitted());
        let pressures: Vec<f64> = own.map(|(reading, _)| reading.pressure).collect();
        let distinct = group(pressures.iter().copied(), 0.0).len();
        let count = match degree {
            _ if distinct < 3 => 0,
            Some(degree) => (degree + 1).min(distinct - 1),
            None => SHOWN_DEGREE + 1,
        };
        let first = parameters.len();
        let parameter = |(info, power): (&ParameterInfo, i32)| {
            info.starting_at(0.0).shown_in(&square.times(&Unit::si(Dimension::PRESSURE), -power)).indexed(index + 1)
        };
        parameters
            .extend(TERMS[..count].iter().zip(0..).filter(|(_, power)| *power != 1 || held.is_none()).map(parameter));
        let temperature = isotherms.temperature(isotherm);
        lines.push(Line {
            sample,
            temperature,
            held_slope: held.as_ref().map(|held| held.at(temperature).value / (GAS_CONSTANT * temperature)),
            terms: first..parameters.len(),
            higher: 0..0,
            points: pressures.len(),
        });
    }
    if parameters.is_empty() {
        bail!("no isotherm has three pressures to fit; check T_tolerance and the range of pressure");
    }
    for line in lines.iter_mut().filter(|line| degree.is_none() && !line.terms.is_empty()) {
        line.higher = parameters.len()..parameters.len() + SERIES_DEGREE - SHOWN_DEGREE;
        parameters.extend(line.higher.clone().map(|_| Parameter { is_hidden: true, ..TERMS[0].starting_at(0.0) }));
    }
    let unknown = unknown(settings.get(&UNKNOWN)?, &species)?;
    if matches!(unknown, Unknown::HeatCapacity) && held::HEAT_CAPACITY.is_on(settings)? {
        bail!("unknown = cp finds the heat capacity, and hold_cp_R holds it; keep one of them");
    }
    let (volume_unit, mass_unit) = (settings.get(&VOLUME_UNIT)?, Unit::grams_per_mole());
    let notes = species
        .iter()
        .map(|own| &own.warnings)
        .chain(held.iter().map(|own| &own.warnings))
        .flatten()
        .cloned()
        .collect();
    Ok(SoundIsothermsModel {
        notes,
        readings,
        places,
        lines,
        samples,
        species,
        unknown,
        isotherms,
        parameters,
        pressure_unit,
        volume_unit,
        mass_unit,
        series: None,
        degrees: None,
    })
}

pub fn unknown(choice: UnknownChoice, species: &[Species]) -> Result<Unknown> {
    let has_masses = species.iter().all(|species| species.molar_mass.is_some());
    let has_heat = species.iter().all(|species| species.heat_capacity.is_some());
    let is_mixture = species.len() == 2;
    use UnknownChoice::{Auto, Fraction, HeatCapacity, MolarMass};
    Ok(match choice {
        Fraction | Auto if is_mixture && has_masses && has_heat => Unknown::Fraction,
        MolarMass | Auto if has_heat => Unknown::MolarMass,
        HeatCapacity | Auto if has_masses => Unknown::HeatCapacity,
        Auto => Unknown::Nothing,
        Fraction => bail!("finding x1 needs fluid = A + B, with both gases' molar masses and heat capacities"),
        MolarMass => bail!("finding M needs the heat capacity: set cp_R, or hold_cp_R"),
        HeatCapacity => bail!("finding the heat capacity needs the molar mass: set M"),
    })
}

impl SoundIsothermsModel {
    pub fn fitted(&self) -> impl Iterator<Item = (&Reading, &Line)> {
        self.all().filter(|(reading, line)| reading.is_fitted() && !line.terms.is_empty())
    }

    pub fn all(&self) -> impl Iterator<Item = (&Reading, &Line)> + Clone {
        self.readings.all.iter().zip(&self.places).map(|(reading, place)| (reading, &self.lines[*place]))
    }

    /// u², brought to the line's temperature.
    pub fn square(reading: &Reading, line: &Line) -> f64 {
        reading.sound().unwrap_or(f64::NAN).powi(2) * line.temperature / reading.temperature
    }

    /// (u − u calc)/u.
    pub fn deviation<D: Real>(values: &[D], reading: &Reading, line: &Line) -> D {
        let calculated =
            if line.terms.is_empty() { D::from(f64::NAN) } else { line.square_at(values, reading.pressure) };
        (-calculated / Self::square(reading, line) + 1.0) / 2.0
    }
}

impl Equations for SoundIsothermsModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.fitted()
            .zip(out)
            .for_each(|((reading, line), out)| *out = Self::deviation(values, reading, line) / reading.sigma);
    }
}

/// β_a of one isotherm at each degree, and by the series with its standard uncertainty.
pub struct Degrees {
    pub temperature: f64,
    pub results: Vec<OrderResult>,
    pub series: [f64; 2],
    pub used: Option<usize>,
}
