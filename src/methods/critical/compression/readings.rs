//! The pressures at each volume, on their isotherms, and the ends of plateaus that the user has set.

use std::collections::HashMap;

use super::options::{LIQUID_ENDS, TOLERANCE, VAPOUR_ENDS, VOLUME_SIGMA};
use crate::data::columns::{self, ColumnSpec};
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL};
use crate::engine::options::{Setting, Text};
use crate::engine::{Dependence, Input, Isotherms, Origin, SelectedRows, WeightBasis, Weighting};
use crate::error::{Error, Result, bail, quoted};
use crate::physics::GAS_CONSTANT;
use crate::units::{Dimension, Quantity, Unit};

/// The σ(P) that is assumed, in Pa. The scatter then gives its size.
const ASSUMED: f64 = 1e4;
const MOST_ISOTHERMS: usize = 60;

#[derive(Clone, Copy)]
pub struct Reading {
    pub origin: Origin,
    column: &'static ColumnSpec,
    pub isotherm: usize,
    pub temperature: f64,
    pub volume: f64,
    pub pressure: f64,
    pub sigma: f64,
    is_stated: bool,
    /// Whether the volume was growing.
    pub is_expanding: bool,
}

impl Reading {
    pub fn on_pressure(&self, slope: f64) -> Dependence {
        Dependence::on(self.origin, self.column, slope, self.sigma)
    }

    /// PV/RT, which is nZ.
    pub fn apparent_amount(&self) -> f64 {
        self.pressure * self.volume / (GAS_CONSTANT * self.temperature)
    }
}

/// One end of a plateau, as the user has set it.
#[derive(Clone, Copy, PartialEq)]
pub enum TypedEnd {
    Absent,
    At(f64),
}

pub struct Data {
    pub readings: Vec<Reading>,
    pub isotherms: Isotherms,
    /// By isotherm.
    pub vapour_ends: HashMap<usize, TypedEnd>,
    pub liquid_ends: HashMap<usize, TypedEnd>,
    pub volume_sigma: f64,
    pub weighting: Weighting,
    pub volume_unit: Unit,
    pub pressure_unit: Unit,
}

fn read_part(part: &SelectedRows) -> Result<Vec<Reading>> {
    let (temperatures, volumes) = (part.positive_numbers(&columns::T)?, part.positive_numbers(&columns::TOTAL_VOLUME)?);
    let (absolute, relative) = (part.settings.get(&SIGMA_P_ABS)?, part.settings.get(&SIGMA_P_REL)?);
    let is_expanding = |index: usize| {
        let is_same_run = |other: &usize| {
            (temperatures[*other] - temperatures[index]).abs() < 1.0 && volumes[*other] != volumes[index]
        };
        let before = index.checked_sub(1).filter(is_same_run).map(|other| volumes[index] > volumes[other]);
        before
            .or(Some(index + 1)
                .filter(|next| *next < volumes.len())
                .filter(is_same_run)
                .map(|next| volumes[next] > volumes[index]))
            .unwrap_or(false)
    };
    let mut readings = Vec::new();
    for column in [&columns::P, &columns::P_RETURN] {
        for (index, (pressure, own)) in part.sparse_numbers(column)?.into_iter().zip(part.sigmas(column)?).enumerate() {
            let (origin, Some(pressure)) = (part.origin(index), pressure.filter(|_| volumes[index].is_finite())) else {
                continue;
            };
            let stated = own
                .or(absolute.or(relative).map(|_| absolute.unwrap_or(0.0).hypot(relative.unwrap_or(0.0) * pressure)));
            if !origin.masked && (pressure <= 0.0 || stated == Some(0.0)) {
                return Err(part.fault(index, "a pressure and its uncertainty must be positive; for a gauge that reads above the atmosphere, set P_offset"));
            }
            readings.push(Reading {
                origin,
                column,
                isotherm: 0,
                temperature: temperatures[index],
                volume: volumes[index],
                pressure,
                sigma: stated.unwrap_or(ASSUMED),
                is_stated: stated.is_some(),
                is_expanding: is_expanding(index) != (column == &columns::P_RETURN),
            });
        }
    }
    Ok(readings)
}

fn typed_ends(input: &Input, setting: &Setting<Text>, isotherms: &Isotherms) -> Result<HashMap<usize, TypedEnd>> {
    let in_si = |text: &str, dimension: Dimension| match Quantity::parse(text)? {
        Quantity { value, unit: Some(unit) } if unit.dimension() == dimension && unit.to_si(value) > 0.0 => {
            Ok(unit.to_si(value))
        }
        _ => Err(Error::input(format!(
            "{} should be positive, with a unit such as {}",
            quoted(text.trim()),
            if dimension == Dimension::VOLUME { "mL" } else { "K" }
        ))),
    };
    let entry = |text: &str| {
        let Some((temperature, volume)) = text.split_once(':') else {
            bail!("{} is not of the form \"30 °C: 1.7 mL\"", quoted(text.trim()))
        };
        let wanted = in_si(temperature, Dimension::TEMPERATURE)?;
        let distance = |index: &usize| (isotherms.temperature(*index) - wanted).abs();
        let nearest = isotherms
            .indices()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|index| distance(index) < 1.0);
        let end = if volume.trim().eq_ignore_ascii_case("none") {
            TypedEnd::Absent
        } else {
            TypedEnd::At(in_si(volume, Dimension::VOLUME)?)
        };
        Ok((nearest.ok_or_else(|| Error::input(format!("there is no isotherm at {}", temperature.trim())))?, end))
    };
    let text = input.settings.get(setting)?.unwrap_or_default();
    text.split(';')
        .filter(|own| !own.trim().is_empty())
        .map(entry)
        .collect::<Result<_>>()
        .map_err(|error| error.at(setting.name))
}

/// `unit` under the `name` that it has, if it is that one. Students write Grad Celsius and 10^5 Pa.
fn by_usual_name(unit: Unit, name: &str) -> Result<Unit> {
    let usual = Unit::parse(name)?;
    Ok(if [0.0, 1.0].iter().all(|own| usual.to_si(*own) == unit.to_si(*own)) { usual } else { unit })
}

impl Data {
    pub fn read(input: &Input) -> Result<Self> {
        let mut readings = input.gather(read_part)?;
        if readings.iter().all(|reading| reading.origin.masked) {
            bail!("the analysis has no pressures; add a dataset of T, V and P as an input");
        }
        let isotherms = Isotherms::new(
            readings.iter().map(|own| own.temperature),
            input.settings.get(&TOLERANCE)?,
            by_usual_name(input.unit(&columns::T)?, "°C")?,
        );
        if isotherms.indices().len() > MOST_ISOTHERMS {
            bail!("the rows fall into {} isotherms; raise T_tolerance", isotherms.indices().len());
        }
        for reading in &mut readings {
            reading.isotherm = isotherms.index_of(reading.temperature);
        }
        let (is_stated, is_assumed) =
            (readings.iter().any(|own| own.is_stated), readings.iter().any(|own| !own.is_stated));
        let description =
            if is_stated { "σ(P) as stated" } else { "σ(P) = 0.1 bar, to be scaled by the scatter" }.to_owned();
        let largest = readings.iter().map(|own| own.volume).fold(0.0, f64::max);
        Ok(Self {
            volume_sigma: input.settings.get(&VOLUME_SIGMA)?.unwrap_or(2.5e-3 * largest),
            vapour_ends: typed_ends(input, &VAPOUR_ENDS, &isotherms)?,
            liquid_ends: typed_ends(input, &LIQUID_ENDS, &isotherms)?,
            readings,
            isotherms,
            weighting: Weighting { description, basis: WeightBasis::of(is_stated, is_assumed) },
            volume_unit: input.unit(&columns::TOTAL_VOLUME)?,
            pressure_unit: by_usual_name(input.unit(&columns::P)?, "bar")?,
        })
    }

    /// Those of one isotherm that are not masked.
    pub fn on(&self, isotherm: usize) -> impl Iterator<Item = &Reading> + Clone {
        self.readings.iter().filter(move |reading| reading.isotherm == isotherm && !reading.origin.masked)
    }
}
