//! A cylinder's resonances as they were measured, and the states of the gas that they fall into.

use std::f64::consts::TAU;

use crate::data::columns::{self, ColumnSpec};
use crate::engine::{Dependence, Input, Isotherms, Origin, SelectedRows};
use crate::error::{Result, bail, quoted};
use crate::methods::acoustic::columns::{labels, temperature_column};
use crate::methods::acoustic::gas::{CavityGas, Conditions};
use crate::physics::cylinder::{BoundaryLayers, Cylinder, Mode};
use crate::physics::ringing::GasState;

/// Rows of one isotherm whose pressures are within this fraction are at one state.
const SAME_PRESSURE: f64 = 0.005;

#[derive(Clone, Copy)]
pub struct Reading {
    pub origin: Origin,
    pub conditions: Conditions,
    pub gas: GasState,
    pub label: Option<Mode>,
    pub frequency: f64,
    /// g/f, or NaN.
    pub width: f64,
    /// The stated uncertainties of f, g and T.
    pub frequency_sigma: Option<f64>,
    pub width_sigma: Option<f64>,
    temperature_sigma: Option<f64>,
    temperature_column: &'static ColumnSpec,
}

impl Reading {
    pub fn layers(&self, cylinder: Cylinder, mode: Mode) -> BoundaryLayers {
        cylinder.boundary_layers(mode, &self.gas, self.frequency)
    }

    /// 2πf/u with the gas's expected u, and with no correction.
    pub fn rough_wavenumber(&self) -> f64 {
        TAU * self.frequency / self.gas.properties.sound_speed
    }

    pub fn on_temperature(&self, slope: f64) -> Dependence {
        Dependence::on(self.origin, self.temperature_column, slope, self.temperature_sigma.unwrap_or(0.0))
            .never_redrawn()
    }
}

/// From (2,0,0), 2-0-0 or 200.
pub fn parse_mode(label: &str) -> Option<Mode> {
    let label = Some(label.trim_matches(|c: char| c.is_whitespace() || "()[]".contains(c)))
        .filter(|own| !own.contains(char::is_alphabetic))?;
    let groups = label.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let mut numbers: Vec<usize> = groups.map(|digits| digits.parse().ok()).collect::<Option<_>>()?;
    if let ([number], 3) = (&numbers[..], label.chars().filter(char::is_ascii_digit).count()) {
        numbers = vec![number / 100, number / 10 % 10, number % 10];
    }
    Mode::new(numbers.try_into().ok()?)
}

/// A masked row is passed over if nothing can be made of it.
fn read_part(part: &SelectedRows, gas: &CavityGas<'_>) -> Result<Vec<Reading>> {
    let (frequencies, frequency_sigmas) = (part.positive_numbers(&columns::F)?, part.sigmas(&columns::F)?);
    let (widths, width_sigmas) = (part.sparse_numbers(&columns::G)?, part.sigmas(&columns::G)?);
    let (labels, temperature_sigmas) = (labels(part, &columns::MODE), part.sigmas(temperature_column(part))?);
    let reading = |index: usize, conditions: Conditions| {
        let (label, frequency, gas) = (parse_mode(&labels[index]), frequencies[index], gas.state(conditions)?);
        if label.is_none() && !labels[index].is_empty() {
            bail!("{} is not a cylinder's mode (l,m,n), such as (2,0,0) or (0,0,1)", quoted(&labels[index]));
        }
        if gas.transport.viscosity.is_nan() {
            bail!("a cylinder's viscous boundary layer needs the viscosity; set it");
        }
        if frequency.is_nan() || widths[index].is_some_and(|width| width <= 0.0 || width > 0.2 * frequency) {
            bail!("g must be positive, and far below f; check its unit");
        }
        Ok(Reading {
            origin: conditions.origin,
            conditions,
            gas,
            label,
            frequency,
            width: widths[index].map_or(f64::NAN, |width| width / frequency),
            frequency_sigma: frequency_sigmas[index],
            width_sigma: width_sigmas[index],
            temperature_sigma: temperature_sigmas[index],
            temperature_column: temperature_column(part),
        })
    };
    let rows = Conditions::of_rows(part)?.into_iter().enumerate().filter_map(|(index, conditions)| {
        let found = reading(index, conditions).map_err(|error| part.fault(index, error));
        (found.is_ok() || !conditions.origin.masked).then_some(found)
    });
    rows.collect()
}

pub struct Readings {
    pub all: Vec<Reading>,
    pub isotherms: Isotherms,
}

impl Readings {
    pub fn read(input: &Input, gas: &CavityGas<'_>) -> Result<Self> {
        let all = input.gather(|part| read_part(part, gas))?;
        if all.iter().all(|reading| reading.origin.masked) {
            bail!("the analysis has no frequencies; add a dataset or a resonance analysis as an input");
        }
        let unit = input.unit(temperature_column(&input.parts[0]))?;
        Ok(Self {
            isotherms: Isotherms::new(all.iter().map(|reading| reading.gas.temperature), input.tolerance()?, unit),
            all,
        })
    }

    pub fn isotherm_of(&self, index: usize) -> usize {
        self.isotherms.index_of(self.all[index].gas.temperature)
    }

    /// The rows of each state, by isotherm and then by pressure.
    pub fn states(&self) -> Vec<Vec<usize>> {
        let pressure = |index: usize| self.all[index].gas.pressure;
        let mut order: Vec<usize> = (0..self.all.len()).collect();
        order.sort_by(|a, b| {
            self.isotherm_of(*a).cmp(&self.isotherm_of(*b)).then(pressure(*a).total_cmp(&pressure(*b)))
        });
        let mut states: Vec<Vec<usize>> = Vec::new();
        for index in order {
            let is_same = |first: usize| {
                self.isotherm_of(first) == self.isotherm_of(index)
                    && pressure(index) < pressure(first) * (1.0 + SAME_PRESSURE)
            };
            match states.last_mut() {
                Some(state) if is_same(state[0]) => state.push(index),
                _ => states.push(vec![index]),
            }
        }
        states
    }

    pub fn conditions(&self) -> Vec<Conditions> {
        self.all.iter().map(|reading| reading.conditions).collect()
    }
}
