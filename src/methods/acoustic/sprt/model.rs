//! What `sprt` reads, and what it works out.

use super::calibration::Calibration;
use super::readings::{Reading, readings};
use crate::data::columns;
use crate::engine::{Calculation, Input, Model, Origin, Pilot, Rows, about_points};
use crate::error::Result;
use crate::methods::acoustic::columns::{RowGroup, carry};
use crate::report::Warning;
use crate::units::Unit;

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let all: Vec<Reading<'_>> = input.gather(readings)?;
    let calibration = Calibration::new(&input.settings, &all)?;
    let origin = |reading: &Reading<'_>| reading.group.part.origin(reading.group.indices[0]);
    let own: Vec<&Reading<'_>> = all.iter().filter(|reading| reading.cell.is_none()).collect();
    let row = |reading: &&Reading<'_>| {
        let temperature = calibration.temperature(reading)?;
        let heated = reading.self_heating.map(|heating| (reading.resistance + heating) / calibration.water);
        let self_heating = heated.map(|heated| calibration.deviation(heated).temperature(heated) - temperature);
        Ok(Row { origin: origin(reading), temperature, resistance: reading.resistance, self_heating })
    };
    let rows = own.iter().map(row).collect::<Result<_>>()?;
    let groups: Vec<RowGroup<'_>> = own.iter().map(|reading| reading.group.clone()).collect();
    let carried = carry(&groups, &[&columns::R, &columns::CURRENT, &columns::POINT, &columns::T90]);
    let mut warnings = Vec::new();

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
    pub temperature: f64,
    /// At zero current.
    pub resistance: f64,
    /// In kelvins.
    pub self_heating: Option<f64>,
}

pub struct Thermometer {
    pub calibration: Calibration,
    pub rows: Vec<Row>,
    /// The inputs' other columns.
    pub carried: Rows,
    pub resistance_unit: Unit,
    pub warnings: Vec<Warning>,
}
