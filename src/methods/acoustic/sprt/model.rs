//! What `sprt` reads, and what it works out.

use super::calibration::Calibration;
use super::options::CELLS;
use crate::data::columns;
use crate::engine::{Calculation, Input, Model, Origin, Pilot, Rows, SelectedRows, about_points};
use crate::error::{Result, unknown_name};
use crate::fit::{Sample, fit_polynomial};
use crate::methods::acoustic::columns::{RowGroup, carry, labels};
use crate::report::Warning;
use crate::units::Unit;

/// How far beyond the end of a subrange a reading is still converted.
pub const MARGIN: f64 = 0.1;

/// Rows at one temperature and different currents.
pub struct Reading<'a> {
    pub group: RowGroup<'a>,
    /// At zero current, if the rows allow.
    pub resistance: f64,
    /// What the lowest current adds to it; `None` if there is only one current.
    pub self_heating: Option<f64>,
    /// Its place in [`CELLS`].
    pub cell: Option<usize>,
}

/// A reading ends where the fixed point changes or a current comes again, unless that closes it, as in 1, √2, 1 mA.
/// R is linear in the current's square.
pub fn readings(part: &SelectedRows) -> Result<Vec<Reading<'_>>> {
    let (resistances, currents, points) =
        (part.positive_numbers(&columns::R)?, part.sparse_numbers(&columns::CURRENT)?, labels(part, &columns::POINT));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in (0..part.rows.len()).filter(|index| !part.origin(*index).masked) {
        let differ = |a: usize, b: usize| {
            let other = currents.get(b).copied().flatten().filter(|_| points[a] == points[b]);
            currents[a].zip(other).is_some_and(|(own, other)| (own / other - 1.0).abs() > 0.05)
        };
        let joins = |group: &[usize]| {
            let is_new = |from: usize| group[from..].iter().all(|other| differ(index, *other));
            let is_same_state = (resistances[index] / resistances[group[0]] - 1.0).abs() < 2e-4;
            is_new(0) || (group.len() > 1 && is_new(1) && is_same_state && !differ(index, index + 1))
        };
        match groups.last_mut().filter(|group| group.len() < 10 && joins(group)) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    let reading = |indices: Vec<usize>| {
        let samples: Vec<Sample> = indices
            .iter()
            .map(|&index| Sample { x: currents[index].unwrap_or(0.0).powi(2), y: resistances[index], sigma: 1.0 })
            .collect();
        let (line, point) = (fit_polynomial(&samples, 1), &points[indices[0]]);
        let self_heating =
            line.get(1).map(|slope| slope * samples.iter().map(|sample| sample.x).fold(f64::INFINITY, f64::min));
        let unknown = || part.fault(indices[0], unknown_name("fixed point", point, CELLS.iter().map(|cell| cell.name)));
        let cell = (!point.is_empty())
            .then(|| CELLS.iter().position(|cell| cell.name.eq_ignore_ascii_case(point)).ok_or_else(unknown))
            .transpose()?;
        Ok(Reading { group: RowGroup { part, indices }, resistance: line[0], self_heating, cell })
    };
    groups.into_iter().map(reading).collect()
}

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
