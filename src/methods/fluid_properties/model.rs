//! What `fluid-properties` reads, and what it works out.

use crate::engine::options::Entry;
use crate::engine::options::common::MOLAR_MASS;
use crate::uncertainty::Uncertain;
use rayon::prelude::*;

use crate::data::columns;
use crate::engine::input::statistics::distinct;
use crate::engine::options::common::{AT_P, AT_T, VOLUME_UNIT};
use crate::engine::reference::held::known_fluid;
use crate::engine::reference::{Measured, measured_states};
use crate::engine::{Calculation, Input, Isotherms, Model, Origin, Pilot, SelectedRows};
use crate::error::{Result, bail};
use crate::fluids::{Equation, Fluid, Phase, Property, Sourced, State};
use crate::units::{Dimension, Unit, format};

const MOST_STATES: usize = 100_000;

/// What a row of a dataset measured.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub density: Option<f64>,
    pub compressibility: Option<f64>,
    pub sound_speed: Option<f64>,
}

pub struct Row {
    pub origin: Option<Origin>,
    pub temperature: f64,
    pub pressure: f64,
    pub reading: Reading,
    /// `None` where the equation has none.
    pub state: Option<(Phase, State)>,
    /// One for each of [`FluidProperties::dilute`].
    pub dilute: Vec<Option<Sourced<f64>>>,
}

/// A fluid with the molar mass that the user gave, if any.
#[derive(Clone, Copy)]
pub struct Sample {
    pub fluid: &'static Fluid,
    given_molar_mass: Option<f64>,
}

pub struct FluidProperties {
    pub sample: Sample,
    pub rows: Vec<Row>,
    /// The properties that depend on T alone, with their units.
    pub dilute: Vec<(Property, Unit)>,
    pub isotherms: Isotherms,
    pub measured: Measured,
    pub pressure_unit: Unit,
    pub heat_capacity_unit: Unit,
}

impl Sample {
    pub fn equation(self) -> Option<&'static Equation> {
        self.fluid.equation()
    }

    /// An equation's own outranks the tabulated one, so that its published values are reproduced.
    pub fn molar_mass(self) -> f64 {
        self.given_molar_mass.or(self.equation().map(|own| own.molar_mass)).unwrap_or(self.fluid.molar_mass())
    }

    /// Other isotopes change u, as 1/√M, and nothing that is per mole.
    pub fn rescaled(self, state: State) -> State {
        let ratio = self.equation().map_or(1.0, |equation| equation.molar_mass / self.molar_mass());
        State { sound_speed: state.sound_speed * ratio.sqrt(), ..state }
    }

    pub fn state(self, temperature: f64, pressure: f64) -> Option<(Phase, State)> {
        let (phase, state) = self.equation()?.state_at_pressure(temperature, pressure)?;
        // Far beyond its range, an equation's root may be no stable state.
        (state.isochoric > 0.0 && state.sound_speed.is_finite()).then(|| (phase, self.rescaled(state)))
    }
}

impl Row {
    /// Near the vapour pressure a reading may be of either phase, and is set beside the one that it is nearer to.
    fn find_state(&self, sample: Sample) -> Option<(Phase, State)> {
        let (phase, stable) = sample.state(self.temperature, self.pressure)?;
        let Reading { density, compressibility, sound_speed } = self.reading;
        let distance = |state: &State| {
            let pairs =
                [(density, state.density), (compressibility, state.compressibility), (sound_speed, state.sound_speed)];
            pairs.into_iter().find_map(|(read, own)| Some((read? - own).abs()))
        };
        let other = distance(&stable)
            .and(sample.equation())
            .and_then(|equation| equation.metastable_state(self.temperature, self.pressure))
            .map(|state| sample.rescaled(state))
            .filter(|other| distance(other) < distance(&stable));
        let phase_of = |other: &State| if other.density > stable.density { Phase::Liquid } else { Phase::Gas };
        Some(other.map_or((phase, stable), |other| (phase_of(&other), other)))
    }

    fn at(temperature: f64, pressure: f64) -> Self {
        Self { origin: None, temperature, pressure, reading: Reading::default(), state: None, dilute: Vec::new() }
    }
}

fn rows_of(part: &SelectedRows, sample: Sample) -> Result<Vec<Row>> {
    let mut part = part.clone();
    part.settings.set(MOLAR_MASS.name, Entry::taken(Uncertain::exact(sample.molar_mass()), Dimension::MOLAR_MASS));
    let (temperatures, pressures) = (part.positive_numbers(&columns::T)?, part.positive_numbers(&columns::P)?);
    let (densities, volumes) = (part.sparse_numbers(&columns::RHO)?, part.sparse_numbers(&columns::V)?);
    let (factors, speeds) = (part.sparse_numbers(&columns::Z)?, part.sparse_numbers(&columns::U)?);
    let row = |index: usize| {
        let density = densities[index].or(volumes[index].map(f64::recip));
        let reading = Reading { density, compressibility: factors[index], sound_speed: speeds[index] };
        Row { origin: Some(part.origin(index)), reading, ..Row::at(temperatures[index], pressures[index]) }
    };
    Ok((0..part.rows.len()).map(row).collect())
}

/// Room temperature and some to each side of Tc, as far as the equation holds.
fn usual_temperatures(equation: Option<&'static Equation>) -> Vec<f64> {
    let Some(equation) = equation else { return vec![10.0, 100.0, 300.0] };
    let near_critical = [0.8, 0.95, 1.05, 1.3].map(|ratio| format::rounded(ratio * equation.critical.temperature, 2));
    distinct(near_critical.into_iter().chain([300.0]).filter(|own| equation.source().covers(*own)))
}

fn rows_of_grid(input: &Input, sample: Sample) -> Result<Vec<Row>> {
    let given = |list: Vec<f64>| Some(list).filter(|list| !list.is_empty());
    let temperatures = given(input.settings.get(&AT_T)?).unwrap_or_else(|| usual_temperatures(sample.equation()));
    let pressures = given(input.settings.get(&AT_P)?).unwrap_or(vec![1e5, 5e5, 1e6]);
    if temperatures.len() * pressures.len() > MOST_STATES {
        bail!("the table would have more than {MOST_STATES} rows; shorten at_T or at_P");
    }
    Ok(temperatures
        .iter()
        .flat_map(|temperature| pressures.iter().map(|pressure| Row::at(*temperature, *pressure)))
        .collect())
}

fn dilute_properties(volume: &Unit) -> Result<Vec<(Property, Unit)>> {
    let virial = |n: usize| (Property::Virial(n), volume.pow(n as i32 - 1));
    let others = [
        (Property::AcousticVirial, volume.clone()),
        (Property::IdealHeatCapacity, Unit::one()),
        (Property::Viscosity, Unit::parse("µPa s")?),
        (Property::Conductivity, Unit::parse("mW/(m K)")?),
    ];
    Ok((2..=7).map(virial).chain(others).collect())
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    if settings.composition().components.len() > 1 {
        bail!(
            "there are no reference equations for mixtures here, other than air and five refrigerant blends; name one fluid"
        );
    }
    let sample = Sample { fluid: known_fluid(settings, 0)?, given_molar_mass: settings.given_molar_mass() };
    let mut rows = if input.parts.is_empty() {
        rows_of_grid(input, sample)?
    } else {
        input.gather(|part| rows_of(part, sample))?
    };
    let dilute = dilute_properties(&settings.get(&VOLUME_UNIT)?)?;
    let cancel = pilot.cancel;
    rows.par_iter_mut().try_for_each(|row| {
        row.state = row.find_state(sample);
        row.dilute = dilute.iter().map(|(property, _)| sample.fluid.property(*property, row.temperature)).collect();
        cancel.check()
    })?;
    let (temperature_unit, pressure_unit) = if input.parts.is_empty() {
        (Unit::si(Dimension::TEMPERATURE), Unit::parse("MPa")?)
    } else {
        (input.unit(&columns::T)?, input.unit(&columns::P)?)
    };
    Ok(Box::new(Calculation(FluidProperties {
        sample,
        isotherms: Isotherms::new(rows.iter().map(|row| row.temperature), input.tolerance()?, temperature_unit),
        rows,
        dilute,
        measured: input.parts.iter().try_fold(Measured::default(), measured_states)?,
        pressure_unit,
        heat_capacity_unit: Unit::parse("J/(mol K)")?,
    })))
}
