//! What `sprt` reads, and what it works out.

use super::calibration::{AtPoints, Calibration, Evidence};
use super::options::{CELLS, Cell};
use super::readings::{Reading, readings};
use crate::data::columns;
use crate::engine::input::statistics::{deviation, mean};
use crate::engine::{Calculation, Input, Model, Origin, Pilot, Rows, about_points};
use crate::error::Result;
use crate::methods::acoustic::columns::{RowGroup, carry};
use crate::physics::its90::{FixedPoint, reference_slope};
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// The mean of the rows at a fixed point, with their stated errors or else that of their scatter.
fn mean_resistance(input: &Input, cell: &Cell, readings: &[Reading<'_>]) -> Option<Uncertain> {
    let own: Vec<&Reading<'_>> = readings.iter().filter(|reading| reading.point == Some(cell.point)).collect();
    let resistances: Vec<f64> = own.iter().map(|reading| reading.resistance).collect();
    let (centre, count) = (mean(&resistances)?, own.len() as f64);
    let stated = Uncertain::from_slopes(centre, own.iter().map(|reading| (count.recip(), &reading.errors)));
    let unexplained = deviation(&resistances, centre).map_or(0.0, |spread| spread * spread / count - stated.variance());
    Some(
        stated.plus_error(
            input.method_error(&format!("repeats at the {} point", cell.name), 0),
            unexplained.max(0.0).sqrt(),
        ),
    )
}

fn calibrate(input: &Input, readings: &[Reading<'_>], pilot: &Pilot<'_>) -> Result<UncertainCalibration> {
    let (settings, mut from_rows) = (&input.settings, Vec::new());
    let (mut resistances, mut temperatures) = (AtPoints::new(), AtPoints::new());
    for cell in &CELLS {
        let typed = settings.get(&cell.resistance)?;
        let measured = mean_resistance(input, cell, readings).filter(|_| typed.is_none());
        resistances.extend(typed.or(measured.as_ref().map(|own| own.value)).map(|own| (cell.point, own)));
        temperatures.insert(cell.point, settings.get(&cell.temperature)?);
        from_rows.extend(measured.filter(Uncertain::has_errors).map(|own| (cell.point, own)));
    }
    let stated_temperatures = pilot.decide(|| Ok(temperatures.clone()))?;
    let evidence = Evidence { settings, resistances, temperatures, stated_temperatures };
    let moved = |(point, resistance): (FixedPoint, Uncertain)| {
        let (mut evidence, step) = (evidence.clone(), 1e-7 * resistance.value);
        evidence.resistances.insert(point, resistance.value + step);
        Ok((Calibration::new(&evidence)?, &resistance * step.recip()))
    };
    Ok(UncertainCalibration {
        central: Calibration::new(&evidence)?,
        moved: from_rows.into_iter().map(moved).collect::<Result<_>>()?,
    })
}

/// A calibration with the errors of its rows. Those of the settings are added by the engine.
pub struct UncertainCalibration {
    pub central: Calibration,
    /// Each has one resistance moved by a step, and comes with that resistance over the step.
    moved: Vec<(Calibration, Uncertain)>,
}

impl UncertainCalibration {
    pub fn uncertain(&self, function: impl Fn(&Calibration) -> f64) -> Uncertain {
        let value = function(&self.central);
        let number =
            Uncertain::from_slopes(value, self.moved.iter().map(|(own, steps)| (function(own) - value, steps)));
        if self.moved.is_empty() { Uncertain::unknown(value) } else { number }
    }
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let all: Vec<Reading<'_>> = input.gather(|part| readings(input, part))?;
    let calibration = calibrate(input, &all, pilot)?;
    let origin = |reading: &Reading<'_>| reading.group.part.origin(reading.group.indices[0]);
    let own: Vec<&Reading<'_>> = all.iter().filter(|reading| reading.point.is_none()).collect();
    let row = |reading: &&Reading<'_>| {
        let (central, resistance) = (&calibration.central, reading.resistance);
        if !central.covers(resistance) {
            return Err(reading.group.part.fault(reading.group.indices[0], central.refusal(resistance)));
        }
        let mut temperature = calibration.uncertain(|own| own.temperature(resistance));
        if reading.errors.has_errors() {
            temperature = temperature.known_part();
            temperature.add_errors((central.water * reference_slope(temperature.value)).recip(), &reading.errors);
        }
        let self_heating =
            reading.self_heating.map(|heating| central.temperature(resistance + heating) - temperature.value);
        Ok(Row { origin: origin(reading), temperature, resistance, self_heating })
    };
    let rows = own.iter().map(row).collect::<Result<_>>()?;
    let groups: Vec<RowGroup<'_>> = own.iter().map(|reading| reading.group.clone()).collect();
    let carried = carry(&groups, &[&columns::R, &columns::CURRENT, &columns::POINT, &columns::T90]);
    let mut warnings = calibration.central.remarks();

    let heated = all
        .iter()
        .filter(|reading| reading.group.part.has(&columns::CURRENT) && reading.self_heating.is_none())
        .map(origin);
    warnings.extend(
        about_points(heated, "read at one current only, and so not corrected for self-heating").map(Warning::new),
    );
    let is_mixed = |reading: &&Reading<'_>| {
        reading.self_heating.is_some_and(|heating| !(0.0..2e-4).contains(&(heating / reading.resistance)))
    };
    let text = "with a self-heating that is negative or over 50 mK; the rows of one reading must follow one another, at one temperature";
    warnings.extend(about_points(all.iter().filter(is_mixed).map(origin), text).map(Warning::new));

    Ok(Box::new(Calculation(Thermometer {
        calibration,
        rows,
        carried,
        resistance_unit: Unit::parse("ohm")?,
        warnings,
    })))
}

/// A reading that is no fixed point.
pub struct Row {
    pub origin: Origin,
    pub temperature: Uncertain,
    /// At zero current.
    pub resistance: f64,
    /// In kelvins.
    pub self_heating: Option<f64>,
}

pub struct Thermometer {
    pub calibration: UncertainCalibration,
    pub rows: Vec<Row>,
    /// The inputs' other columns.
    pub carried: Rows,
    pub resistance_unit: Unit,
    pub warnings: Vec<Warning>,
}
