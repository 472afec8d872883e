//! What `cylinder-modes` reads, and the speed of sound that each mode gives.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use super::options::PROMPT_HEAT_CAPACITY;
use super::row::Row;
use super::widths::{Widths, is_among};
use crate::data::columns;
use crate::engine::{Dependence, Input, Isotherms, Model, Pilot};
use crate::error::Result;
use crate::fit::Equations;
use crate::methods::acoustic::cylinder::dimensions::Dimensions;
use crate::methods::acoustic::cylinder::identification::{Doubt, Search, review};
use crate::methods::acoustic::cylinder::readings::{Reading, Readings};
use crate::methods::acoustic::gas::CavityGas;
use crate::physics::Real;
use crate::physics::relaxation::RelaxingGas;
use crate::report::{Span, Warning};
use crate::units::Unit;

/// How far u usually lies from that of a reference equation, and from that of an ideal gas.
const DOUBT_OF_SPEED: [f64; 2] = [3e-3, 3e-2];
/// The formulas of the usual gases that have two rotations, and not three.
const LINEAR: [&str; 12] = ["H2", "D2", "N2", "O2", "F2", "Cl2", "CO", "HCl", "CO2", "N2O", "COS", "C2H2"];
/// The odds against using a mode that the calibration lacks.
const RARITY: f64 = 100.0;

pub struct SpeedsModel {
    /// Those whose mode is known.
    pub rows: Vec<Row>,
    /// The unmasked rows of each state.
    pub states: Vec<Vec<usize>>,
    pub widths: Widths,
    pub isotherms: Isotherms,
    pub pressure_unit: Unit,
    pub warnings: Vec<Warning>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let gas = CavityGas::read(input)?.with_whole_equation();
    let (readings, dimensions) = (Readings::read(input, &gas)?, Dimensions::read(input)?);
    let geometry = &dimensions.geometry.central;
    let search = Search {
        doubt: Doubt::Speed(DOUBT_OF_SPEED[usize::from(gas.is_ideal(readings.all[0].gas.temperature))]),
        cylinder: &|temperature| geometry.cylinder(temperature),
        rarity: &|mode| if geometry.wavenumbers.is_empty() || dimensions.has_calibrated(mode) { 1.0 } else { RARITY },
    };
    let modes = pilot.decide(|| search.identify(&readings, pilot))?;
    let mut warnings = review(&readings, &modes)?;

    let prompt = input.settings.get(&PROMPT_HEAT_CAPACITY)?.unwrap_or(if is_among(&input.settings, &LINEAR) {
        3.5
    } else {
        4.0
    });
    let (sources, at_wall) = (input.stated_errors(), input.model_source("jump and slip").error(0));
    let (mut rows, mut places) = (Vec::new(), vec![None; modes.len()]);
    for (index, (reading, mode)) in readings.all.iter().zip(modes).enumerate() {
        let (Some(mode), Reading { origin, frequency, .. }) = (mode, *reading) else { continue };
        let (cylinder, wavenumber) =
            (geometry.cylinder(reading.gas.temperature), dimensions.wavenumber(mode, reading.gas.temperature));
        let corrected = gas.uncertain(reading.conditions, |gas| {
            TAU * frequency * (1.0 + cylinder.boundary_layers(mode, gas, frequency).total())
        })?;
        let (layers, rough_speed) = (reading.layers(cylinder, mode), TAU * frequency / wavenumber.value);
        let on_frequency =
            Dependence::on(origin, &columns::F, rough_speed / frequency, reading.frequency_sigma.unwrap_or(0.0));
        places[index] = (!origin.masked).then_some(rows.len());
        rows.push(Row {
            reading: *reading,
            mode,
            isotherm: readings.isotherm_of(index),
            layers,
            doubt_of_layers: cylinder
                .boundary_layers(mode, &gas.with_doubted_transport(reading.conditions, reading.gas), frequency)
                .total()
                - layers.total(),
            rough_speed,
            speed: (&corrected / &wavenumber).plus_error(at_wall.clone(), rough_speed * layers.jump_and_slip),
            noise: sources.number(0.0, &on_frequency, 1.0),
            temperature: sources.number(reading.gas.temperature, &reading.on_temperature(1.0), 1.0).known_part(),
            relaxing: RelaxingGas {
                isobaric: reading.gas.properties.isobaric,
                isochoric: reading.gas.properties.isochoric,
                vibrational: (reading.gas.ideal_isochoric + 1.0 - prompt).max(0.0),
            },
        });
    }
    let used = |state: Vec<usize>| {
        Some(Vec::from_iter(state.into_iter().filter_map(|index| places[index]))).filter(|own| !own.is_empty())
    };
    let states = pilot.decide(|| Ok(Vec::from_iter(readings.states().into_iter().filter_map(used))))?;
    let unmasked = || rows.iter().filter(|row| !row.reading.origin.masked);
    let temperatures = Span::of(unmasked().map(|row| row.reading.gas.temperature)).unwrap_or(dimensions.temperatures);
    warnings.extend(dimensions.remarks(
        input,
        &Vec::from_iter(BTreeSet::from_iter(unmasked().map(|row| row.mode))),
        temperatures,
    )?);
    let widths = Widths::new(input, &rows, &readings.isotherms, &gas, pilot)?;
    warnings.extend(widths.remarks(&rows, &readings.isotherms));
    if gas.is_ideal(readings.all[0].gas.temperature) {
        warnings.push(Warning::new(
            "the corrections and τ rest on an ideal gas with the given cp⁰, and their uncertainties leave that out; fit a virial-surface to these speeds, and give it as an input to a second cylinder-modes",
        ));
    }
    warnings.extend(gas.remarks(&readings.conditions()));
    Ok(Box::new(SpeedsModel {
        rows,
        states,
        widths,
        isotherms: readings.isotherms,
        pressure_unit: input.unit(&columns::P)?,
        warnings,
    }))
}

impl SpeedsModel {
    /// At zero frequency.
    pub fn speed<D: Real>(&self, values: &[D], row: &Row) -> D {
        -self.widths.relaxation(values, row).shift * row.rough_speed + row.speed.value
    }
}

impl Equations for SpeedsModel {
    fn points(&self) -> usize {
        self.rows.iter().filter(|row| self.widths.is_fitted(row)).count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (row, out) in self.rows.iter().filter(|row| self.widths.is_fitted(row)).zip(out) {
            *out = self.widths.residual(values, row);
        }
    }
}
