//! `sound-isotherms`: u² as a polynomial in P on each isotherm,
//!
//! ```text
//! u² = A0 + A1 P + A2 P² + … = (γ⁰RT/M) [1 + (β_a P + γ_a P² + …)/RT]
//! ```
//!
//! The intercept gives whichever is unknown: the molar mass, the composition or the ideal-gas heat capacity.

mod outputs;
mod presentation;

use strum::{VariantArray, VariantNames};

use super::description::{self, Species, species};
use super::layout::FRACTION;
use super::readings::{Reading, Readings, SOUND_SETTINGS};
use crate::data::columns;
use crate::engine::input::grouping::group;
use crate::engine::options::common::{T_TOLERANCE, VOLUME_UNIT};
use crate::engine::options::{Choice, Count, Group, Setting};
use crate::engine::{
    Derived, Evaluation, Input, Isotherms, Method, Model, Parameter, ParameterInfo, Pilot, ReadingErrors, Weighting,
};
use crate::error::{Result, bail};
use crate::fit::Equations;
use crate::physics::{Real, polynomial};
use crate::units::{Dimension, Unit};

const DEGREE: Setting<Count> = Setting {
    name: "degree",
    label: "Degree",
    group: Group::Model,
    kind: Count { range: 1..=4, default: 2 },
    help: "The degree of u² in P. It is lowered on an isotherm with too few points.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum UnknownChoice {
    Auto,
    #[strum(serialize = "M")]
    MolarMass,
    #[strum(serialize = "x1")]
    Fraction,
    #[strum(serialize = "cp")]
    HeatCapacity,
}

const UNKNOWN: Setting<Choice<UnknownChoice>> = Setting {
    name: "unknown",
    label: "Find from the intercepts",
    group: Group::Model,
    kind: Choice { default: UnknownChoice::Auto },
    help: "What the intercepts give. With auto it is a mixture's x1, or else M if the heat capacity is known, or else that.",
};

const MOST_ISOTHERMS: usize = 200;

const fn term(name: &'static str, symbol: &'static str, power: i32) -> ParameterInfo {
    ParameterInfo::linear(name, symbol, "A coefficient of u² in powers of P, on one isotherm.")
        .of(Dimension::SPEED.pow(2).per(Dimension::PRESSURE.pow(power)))
}

const TERMS: [ParameterInfo; 5] =
    [term("A0", "A₀", 0), term("A1", "A₁", 1), term("A2", "A₂", 2), term("A3", "A₃", 3), term("A4", "A₄", 4)];

pub static METHOD: Method = Method {
    name: "sound-isotherms",
    summary: "Acoustic virial coefficients on each isotherm, and the molar mass, composition or heat capacity",
    equations: &["u² = A0 + A1 P + A2 P² + … = (γ⁰RT/M) [1 + (β_a P + γ_a P² + …)/RT]", super::SOURCE],
    columns: &[&columns::T, &columns::P, &columns::U],
    optional_columns: &[&columns::X1],
    settings: &[
        &[&DEGREE, &UNKNOWN],
        SOUND_SETTINGS,
        &[&FRACTION.as_setting("Mole fraction x₁", "none"), &VOLUME_UNIT, &T_TOLERANCE],
        description::SETTINGS,
    ],
    parameters: &TERMS,
    ..Method::new(build)
};

#[derive(Clone, Copy, PartialEq)]
enum Unknown {
    MolarMass,
    Fraction,
    HeatCapacity,
    /// Too little is known of the gas.
    Nothing,
}

/// One sample of gas. A mixture's datasets are one sample only if they state the same x1.
#[derive(PartialEq)]
struct Sample {
    stated: Option<f64>,
    input: Option<usize>,
}

/// One sample on one isotherm.
struct Line {
    sample: usize,
    temperature: f64,
    /// The indices of its parameters. It is empty if there are too few points.
    terms: std::ops::Range<usize>,
    points: usize,
}

struct SoundIsothermsModel {
    readings: Readings,
    /// Each reading's line.
    places: Vec<usize>,
    lines: Vec<Line>,
    samples: Vec<Sample>,
    species: Vec<Species>,
    unknown: Unknown,
    isotherms: Isotherms,
    parameters: Vec<Parameter>,
    pressure_unit: Unit,
    volume_unit: Unit,
    mass_unit: Unit,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let (settings, species) = (&input.settings, species(input)?);
    let (mut readings, mut samples) = (Readings::default(), Vec::new());
    for part in &input.parts {
        let set = part.settings.value(FRACTION.name, FRACTION.dimension, FRACTION.variable.bounds)?;
        let place = |own: Option<f64>| {
            let stated = own.or(set);
            let sample = Sample { stated, input: (species.len() == 2 && stated.is_none()).then_some(part.index) };
            let index = samples.iter().take(MOST_ISOTHERMS).position(|known| *known == sample).unwrap_or(samples.len());
            samples.extend((index == samples.len()).then_some(sample));
            index
        };
        readings.add_sound(part, &part.sparse_numbers(&columns::X1)?.into_iter().map(place).collect::<Vec<_>>())?;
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

    let (degree, pressure_unit) = (settings.get(&DEGREE)?, input.unit(&columns::P)?);
    let (mut lines, mut parameters, square) = (Vec::new(), Vec::new(), Unit::parse("m2/s2")?);
    for (index, &(sample, isotherm)) in keys.iter().enumerate() {
        let own = readings.all.iter().zip(&places).filter(|(reading, place)| **place == index && reading.is_fitted());
        let pressures: Vec<f64> = own.map(|(reading, _)| reading.pressure).collect();
        let distinct = group(pressures.iter().copied(), 0.0).len();
        let (count, first) = (if distinct < 3 { 0 } else { (degree + 1).min(distinct - 1) }, parameters.len());
        let parameter = |(info, power): (&ParameterInfo, i32)| {
            info.starting_at(0.0).shown_in(&square.times(&Unit::si(Dimension::PRESSURE), -power)).indexed(index + 1)
        };
        parameters.extend(TERMS[..count].iter().zip(0..).map(parameter));
        lines.push(Line {
            sample,
            temperature: isotherms.temperature(isotherm),
            terms: first..parameters.len(),
            points: pressures.len(),
        });
    }
    if parameters.is_empty() {
        bail!("no isotherm has three pressures to fit; check T_tolerance and the range of pressure");
    }
    let unknown = unknown(settings.get(&UNKNOWN)?, &species)?;
    let (volume_unit, mass_unit) = (settings.get(&VOLUME_UNIT)?, Unit::grams_per_mole());
    Ok(Box::new(SoundIsothermsModel {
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
    }))
}

fn unknown(choice: UnknownChoice, species: &[Species]) -> Result<Unknown> {
    let has_masses = species.iter().all(|species| species.molar_mass.is_some());
    let has_heat = species.iter().all(|species| !species.heat_capacity.is_empty());
    let is_mixture = species.len() == 2;
    use UnknownChoice::{Auto, Fraction, HeatCapacity, MolarMass};
    Ok(match choice {
        Fraction | Auto if is_mixture && has_masses && has_heat => Unknown::Fraction,
        MolarMass | Auto if has_heat => Unknown::MolarMass,
        HeatCapacity | Auto if has_masses => Unknown::HeatCapacity,
        Auto => Unknown::Nothing,
        Fraction => bail!("finding x1 needs fluid = A + B, with both gases' molar masses and heat capacities"),
        MolarMass => bail!("finding M needs the heat capacity: set cp_R"),
        HeatCapacity => bail!("finding the heat capacity needs the molar mass: set M"),
    })
}

impl SoundIsothermsModel {
    fn fitted(&self) -> impl Iterator<Item = (&Reading, &Line)> {
        self.all().filter(|(reading, line)| reading.is_fitted() && !line.terms.is_empty())
    }

    fn all(&self) -> impl Iterator<Item = (&Reading, &Line)> + Clone {
        self.readings.all.iter().zip(&self.places).map(|(reading, place)| (reading, &self.lines[*place]))
    }

    /// u², brought to the line's temperature.
    fn square(reading: &Reading, line: &Line) -> f64 {
        reading.sound().unwrap_or(f64::NAN).powi(2) * line.temperature / reading.temperature
    }

    /// (u − u calc)/u.
    fn deviation<D: Real>(values: &[D], reading: &Reading, line: &Line) -> D {
        let calculated = if line.terms.is_empty() {
            D::from(f64::NAN)
        } else {
            polynomial(&values[line.terms.clone()], D::from(reading.pressure))
        };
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

impl Model for SoundIsothermsModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.readings.weighting()
    }

    fn reading_errors(&self, _: &[f64]) -> ReadingErrors {
        let fitted =
            self.all().enumerate().filter(|(_, (reading, line))| reading.is_fitted() && !line.terms.is_empty());
        self.readings.reading_errors(fitted.map(|(place, _)| place), |_| 1.0)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        Derived::new(self.outputs(at), |outputs| self.present(at, outputs))
    }
}
