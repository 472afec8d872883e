//! `sprt`: a platinum thermometer's calibration, and its resistances as T90. Nothing is fitted.

mod calibration;
mod outputs;
mod presentation;

use self::calibration::Calibration;
use super::columns::{RowGroup, carry, labels};
use crate::data::columns;
use crate::engine::options::{Group, Measure, Number, OptionalNumber, Setting};
use crate::engine::{
    Calculation, Calculator, Input, Method, Model, Origin, Outputs, Pilot, Presentation, Rows, SelectedRows,
    about_points,
};
use crate::error::{Result, unknown_name};
use crate::fit::{Bounds, Sample, fit_polynomial};
use crate::report::Warning;
use crate::units::{Dimension, Unit};

/// A fixed point, with the settings for its resistance and its cell's temperature.
struct Cell {
    name: &'static str,
    resistance: Setting<OptionalNumber>,
    temperature: Setting<Number>,
}

const fn resistance(name: &'static str, label: &'static str) -> Setting<OptionalNumber> {
    let kind = Measure::positive(Dimension::RESISTANCE).optional("from the column point");
    Setting {
        name,
        label,
        group: Group::Calibration,
        kind,
        help: "The resistance at this fixed point, at zero current.",
    }
}

const fn temperature(name: &'static str, label: &'static str, defined: f64) -> Setting<Number> {
    let kind = Measure::new(Dimension::TEMPERATURE, Bounds::new(defined - 1.05, defined + 1.05)).or(defined, "K");
    Setting { name, label, group: Group::Calibration, kind, help: "The T90 of the cell that was used." }
}

const CELLS: [Cell; 4] = [
    Cell {
        name: "water",
        resistance: resistance("R_water", "R at the water point"),
        temperature: temperature("T_water", "T₉₀ of the water cell", 273.16),
    },
    Cell {
        name: "gallium",
        resistance: resistance("R_gallium", "R at the gallium point"),
        temperature: temperature("T_gallium", "T₉₀ of the gallium cell", 302.9146),
    },
    Cell {
        name: "mercury",
        resistance: resistance("R_mercury", "R at the mercury point"),
        temperature: temperature("T_mercury", "T₉₀ of the mercury cell", 234.3156),
    },
    Cell {
        name: "argon",
        resistance: resistance("R_argon", "R at the argon point"),
        temperature: temperature("T_argon", "T₉₀ of the argon cell", 83.8058),
    },
];

const fn coefficient(name: &'static str, label: &'static str, help: &'static str) -> Setting<OptionalNumber> {
    let kind = Measure::new(Dimension::NONE, Bounds::new(-0.01, 0.01)).optional("from the fixed points");
    Setting { name, label, group: Group::Calibration, kind, help }
}

const COEFFICIENTS: [Setting<OptionalNumber>; 3] = [
    coefficient("a_above", "a above 273.16 K", "a in W − W_r = a (W − 1), from 273.16 K to the gallium point."),
    coefficient(
        "a_below",
        "a below 273.16 K",
        "a in W − W_r = a (W − 1) + b (W − 1) ln W, from the argon point to 273.16 K.",
    ),
    coefficient("b_below", "b below 273.16 K", "b in W − W_r = a (W − 1) + b (W − 1) ln W."),
];

/// How far beyond the end of a subrange a reading is still converted.
const MARGIN: f64 = 0.1;

pub static METHOD: Method = Method {
    name: "sprt",
    summary: "A platinum thermometer's ITS-90 calibration, and its resistances as T90, at zero current",
    equations: &[
        "W = R(T90)/R(273.16 K), at zero current",
        "W − W_r(T90) = a (W − 1) + b (W − 1) ln W, with b = 0 above 273.16 K",
        "After the ITS-90: Preston-Thomas, Metrologia 27, 3 (1990).",
    ],
    columns: &[&columns::R],
    optional_columns: &[&columns::CURRENT, &columns::POINT],
    works_alone: true,
    settings: &[&[
        &CELLS[0].resistance,
        &CELLS[1].resistance,
        &CELLS[2].resistance,
        &CELLS[3].resistance,
        &CELLS[0].temperature,
        &CELLS[1].temperature,
        &CELLS[2].temperature,
        &CELLS[3].temperature,
        &COEFFICIENTS[0],
        &COEFFICIENTS[1],
        &COEFFICIENTS[2],
    ]],
    ..Method::new(build)
};

/// Rows at one temperature and different currents.
struct Reading<'a> {
    group: RowGroup<'a>,
    /// At zero current, if the rows allow.
    resistance: f64,
    /// What the lowest current adds to it; `None` if there is only one current.
    self_heating: Option<f64>,
    /// Its place in [`CELLS`].
    cell: Option<usize>,
}

/// A reading ends where the fixed point changes or a current comes again, unless that closes it, as in 1, √2, 1 mA.
/// R is linear in the current's square.
fn readings(part: &SelectedRows) -> Result<Vec<Reading<'_>>> {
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

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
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
struct Row {
    origin: Origin,
    temperature: f64,
    /// At zero current.
    resistance: f64,
    /// In kelvins.
    self_heating: Option<f64>,
}

struct Thermometer {
    calibration: Calibration,
    rows: Vec<Row>,
    /// The inputs' other columns.
    carried: Rows,
    resistance_unit: Unit,
    warnings: Vec<Warning>,
}

impl Calculator for Thermometer {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
}
