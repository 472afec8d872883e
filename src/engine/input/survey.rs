//! What kind of data an input holds, from its numbers alone. A file's word for its phase is not trusted.

use indexmap::{IndexMap, IndexSet};

use super::grouping::Isotherms;
use super::{Input, SelectedRows};
use crate::data::columns::{self, ColumnSpec};
use crate::data::{Column, Dataset};
use crate::error::Result;
use crate::physics::GAS_CONSTANT;
use crate::report::Span;
use crate::units::{Dimension, Unit};

/// No fluid's Z falls this low on an isotherm that has no liquid: at the critical point it is 0.2 to 0.3.
pub const LEAST_GAS_Z: f64 = 0.18;
/// u²M/RT is γ⁰ for an ideal gas, so at most 5/3.
pub const MOST_SOUND_RATIO: f64 = 2.5;

/// A row's state, with whatever else was measured there.
#[derive(Clone, Copy)]
pub struct SurveyedRow {
    pub temperature: f64,
    pub pressure: f64,
    /// By moles, or by mass if the molar mass is not known.
    pub density: Option<f64>,
    pub speed: Option<f64>,
    /// Its place among the rows, counting those that are left out.
    pub place: usize,
}

/// The rows of an input's first dataset, by isotherm and composition, each in the order of the file.
pub struct DataSurvey {
    pub isotherms: Vec<Vec<SurveyedRow>>,
    pub compositions: usize,
    /// Of a mixture, that of its lightest gas and of its heaviest.
    molar_masses: Option<Span>,
    is_by_mass: bool,
}

/// The column of a mixture's fractions, if it has one.
pub fn fraction_column(dataset: &Dataset) -> Option<&Column> {
    [columns::X1.name, "x2", columns::W1.name, "w2"].into_iter().find_map(|name| dataset.column(name))
}

impl DataSurvey {
    pub fn of(input: &Input) -> Result<Self> {
        let part = &input.parts[0];
        let (temperatures, pressures) = (part.sparse_numbers(&columns::T)?, part.sparse_numbers(&columns::P)?);
        let (speeds, (densities, is_by_mass)) =
            (part.sparse_numbers(&columns::U)?, densities(part, &temperatures, &pressures)?);
        let fractions = fraction_column(&part.dataset);
        let sorted = Isotherms::new(temperatures.iter().flatten().copied(), input.tolerance()?, Unit::one());
        let mut groups = IndexMap::<(usize, Option<u64>), Vec<SurveyedRow>>::new();
        for place in (0..part.rows.len()).filter(|place| !part.origin(*place).masked) {
            let state = temperatures[place].zip(pressures[place]).filter(|(t, p)| *t > 0.0 && *p > 0.0);
            let Some((temperature, pressure)) = state else { continue };
            let fraction = fractions.and_then(|column| column.number(part.rows[place])).map(f64::to_bits);
            let row = SurveyedRow { temperature, pressure, density: densities[place], speed: speeds[place], place };
            groups.entry((sorted.index_of(temperature), fraction)).or_default().push(row);
        }
        let compositions = IndexSet::<_>::from_iter(groups.keys().map(|(_, fraction)| *fraction)).len();
        let of_names =
            part.settings.composition().components.iter().map(|gas| gas.molar_mass()).collect::<Option<Vec<f64>>>();
        let molar_masses = Span::of(part.settings.molar_mass().map(|mass| vec![mass]).or(of_names).unwrap_or_default());
        Ok(Self { isotherms: groups.into_values().collect(), compositions, molar_masses, is_by_mass })
    }

    fn rows(&self) -> impl Iterator<Item = &SurveyedRow> {
        self.isotherms.iter().flatten()
    }

    pub fn has_densities(&self) -> bool {
        self.rows().any(|row| row.density.is_some())
    }

    pub fn has_speeds(&self) -> bool {
        self.rows().any(|row| row.speed.is_some())
    }

    /// What keeps the rows from being isotherms of a gas.
    pub fn unless_gas_isotherms(&self) -> Option<&'static str> {
        self.unless_gas()
            .or((!self.is_on_isotherms()).then_some("some of its isotherms have fewer than three pressures"))
    }

    pub fn is_on_isotherms(&self) -> bool {
        let is_long = |rows: &Vec<SurveyedRow>| {
            IndexSet::<u64>::from_iter(rows.iter().map(|row| row.pressure.to_bits())).len() >= 3
        };
        !self.isotherms.is_empty() && self.isotherms.iter().all(is_long)
    }

    /// Says so if a density is a liquid's, or an isotherm's sound does not start as a gas's.
    pub fn unless_gas(&self) -> Option<&'static str> {
        // With no name, any gas from hydrogen to one of 400 g/mol will do.
        let Span { low: lightest, high: heaviest } = self.molar_masses.unwrap_or(Span { low: 0.002, high: 0.4 });
        let is_gas_density = |row: &SurveyedRow| {
            let molar = row.density.map(|density| if self.is_by_mass { density / heaviest } else { density });
            molar.is_none_or(|density| row.pressure / (density * GAS_CONSTANT * row.temperature) > LEAST_GAS_Z)
        };
        // Hydrogen's 1.4 is the most that a nameless gas is allowed, since liquid water has 1.8.
        let most_ratio = if self.molar_masses.is_some() { MOST_SOUND_RATIO } else { 1.55 };
        let is_gas_sound =
            |&(temperature, speed): &(f64, f64)| speed * speed * lightest / (GAS_CONSTANT * temperature) < most_ratio;
        let is_gas = self.rows().all(is_gas_density)
            && self.dilute_speeds().iter().all(is_gas_sound)
            && (self.molar_masses.is_some() || self.sound_rises_with_temperature() != Some(false));
        (!is_gas || self.isotherms.is_empty()).then_some("its numbers are not all those of a gas")
    }

    /// With no molar mass, only a second temperature tells a liquid's sound from a light gas's.
    pub fn is_phase_certain(&self) -> bool {
        self.molar_masses.is_some() || self.has_densities() || self.sound_rises_with_temperature().is_some()
    }

    /// Each isotherm's temperature, and its speed of sound at the lowest pressure.
    fn dilute_speeds(&self) -> Vec<(f64, f64)> {
        let lowest = |rows: &Vec<SurveyedRow>| {
            let row = rows.iter().filter(|row| row.speed.is_some()).min_by(|a, b| a.pressure.total_cmp(&b.pressure))?;
            Some((row.temperature, row.speed?))
        };
        self.isotherms.iter().filter_map(lowest).collect()
    }

    /// It does in a gas, and falls in nearly every liquid.
    fn sound_rises_with_temperature(&self) -> Option<bool> {
        let mut speeds = self.dilute_speeds();
        speeds.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [(cold, slow), .., (warm, fast)] = speeds[..] else { return None };
        (self.compositions == 1 && warm > 1.02 * cold).then_some(fast > slow)
    }

    /// Whether an isotherm has a stretch where the density changes five times as fast as the pressure, and no liquid's jump.
    pub fn is_near_critical(&self) -> bool {
        self.isotherms.iter().any(|rows| {
            let mut states: Vec<(f64, f64)> =
                rows.iter().filter_map(|row| Some((row.density?.ln(), row.pressure.ln()))).collect();
            states.sort_by(|a, b| a.0.total_cmp(&b.0));
            let is_flat = |from: &[(f64, f64)]| {
                let to = from.iter().take(1000).find(|other| other.0 - from[0].0 > 0.05);
                to.is_some_and(|to| to.0 - from[0].0 < 0.7 && 5.0 * (to.1 - from[0].1).abs() < to.0 - from[0].0)
            };
            (0..states.len()).any(|start| is_flat(&states[start..]))
        })
    }
}

/// Each row's density in SI from ρ, v or Z, and whether it is by mass.
fn densities(
    part: &SelectedRows,
    temperatures: &[Option<f64>],
    pressures: &[Option<f64>],
) -> Result<(Vec<Option<f64>>, bool)> {
    let as_written = |spec: &ColumnSpec| Some(part.dataset.column(spec.name)?.unit_or_one().dimension());
    if let Some(dimension) = as_written(&columns::RHO) {
        return Ok((part.sparse(columns::RHO.name, dimension)?, dimension == Dimension::MASS_DENSITY));
    }
    if let Some(dimension) = as_written(&columns::V) {
        let densities = part.sparse(columns::V.name, dimension)?.into_iter().map(|volume| volume.map(f64::recip));
        return Ok((densities.collect(), dimension.pow(-1) == Dimension::MASS_DENSITY));
    }
    let density =
        |(place, z): (usize, Option<f64>)| Some(pressures[place]? / (z? * GAS_CONSTANT * temperatures[place]?));
    Ok((part.sparse_numbers(&columns::Z)?.into_iter().enumerate().map(density).collect(), false))
}
