//! `sprt`: a platinum thermometer's calibration, and its resistances as T90. Nothing is fitted.

mod calibration;

use self::calibration::Calibration;
use super::columns::{RowGroup, carry, labels};
use crate::data::columns;
use crate::engine::options::{Group, Measure, Number, OptionalNumber, Setting};
use crate::engine::{Calculation, Input, Method, Model, SelectedRows, about_points, derived, rows_table};
use crate::error::{Result, unknown_name};
use crate::fit::{Bounds, Sample, fit_polynomial};
use crate::physics::its90::reference_ratio;
use crate::report::{Axis, Figure, Mark, Report, Series, Table, Warning};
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

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let all: Vec<Reading<'_>> = input.gather(readings)?;
    let calibration = Calibration::new(&input.settings, &all)?;
    let (kelvin, ohm, one) = (Unit::si(Dimension::TEMPERATURE), Unit::parse("ohm")?, Unit::one());
    let origin = |reading: &Reading<'_>| reading.group.part.origin(reading.group.indices[0]);
    let own: Vec<&Reading<'_>> = all.iter().filter(|reading| reading.cell.is_none()).collect();
    let temperatures: Vec<f64> = own.iter().map(|reading| calibration.temperature(reading)).collect::<Result<_>>()?;

    let coefficients =
        [calibration.above.map(|own| own.a), calibration.below.map(|own| own.a), calibration.below.map(|own| own.b)];
    let estimate = |(setting, value): (&Setting<OptionalNumber>, Option<f64>)| {
        Some(derived(setting.name, setting.name, setting.help).estimate(value?, &one))
    };
    let mut report =
        Report { estimates: COEFFICIENTS.iter().zip(coefficients).filter_map(estimate).collect(), ..Report::default() };
    report.estimates.push(derived("R_water", "R(273.16 K)", CELLS[0].resistance.help).given(calibration.water, &ohm));
    if !own.is_empty() {
        let heating = |(reading, temperature): (&&Reading<'_>, &f64)| {
            let heated = (reading.resistance + reading.self_heating?) / calibration.water;
            Some(calibration.deviation(heated).temperature(heated) - temperature)
        };
        let table = rows_table("temperatures", "Temperatures", own.iter().map(|reading| origin(reading)))
            .quantity("T90", &kelvin, temperatures.iter().copied())
            .quantity("R_zero_current", &ohm, own.iter().map(|reading| reading.resistance))
            .plain("W", own.iter().map(|reading| reading.resistance / calibration.water))
            .quantity("self_heating", &Unit::millikelvin(), own.iter().zip(&temperatures).map(heating));
        let groups: Vec<RowGroup<'_>> = own.iter().map(|reading| reading.group.clone()).collect();
        report.tables.push(carry(table, &groups, &[&columns::R, &columns::CURRENT, &columns::POINT, &columns::T90]));
        let points = own
            .iter()
            .zip(&temperatures)
            .map(|(reading, temperature)| origin(reading).point(origin(reading).line.into(), *temperature));
        report.figures.push(
            Figure::new("temperatures", "Readings", Axis::plain("line"), Axis::new("T₉₀", &kelvin))
                .with([Series::markers("", 0, points)]),
        );
    }
    let used = || CELLS.iter().zip(calibration.points).filter_map(|(cell, point)| Some((cell.name, point?)));
    report.tables.push(
        Table::new("calibration", "Fixed points")
            .plain("fixed_point", used().map(|(name, _)| name))
            .quantity("T_cell", &kelvin, used().map(|(_, point)| point.temperature))
            .plain("W", used().map(|(_, point)| point.ratio))
            .plain("W_r", used().map(|(_, point)| reference_ratio(point.temperature))),
    );
    let curve = calibration
        .range
        .steps(120)
        .map(|temperature| [temperature, calibration.ratio(temperature) - reference_ratio(temperature)]);
    let points = used().map(|(_, point)| {
        crate::report::Point::at(point.temperature, point.ratio - reference_ratio(point.temperature))
    });
    let figure =
        Figure::new("deviation", "Deviation function", Axis::new("T₉₀", &kelvin), Axis::new("W − Wᵣ", &Unit::ppm()))
            .with_zero_line();
    report
        .figures
        .push(figure.with([Series::curve("", Mark::Line, None, curve), Series::markers("fixed points", 1, points)]));

    let heated = all
        .iter()
        .filter(|reading| reading.group.part.has(&columns::CURRENT) && reading.self_heating.is_none())
        .map(origin);
    report.warnings.extend(
        about_points(heated, "read at one current only, and so not corrected for self-heating").map(Warning::new),
    );
    let is_mixed = |reading: &&Reading<'_>| {
        reading.self_heating.is_some_and(|heating| !(0.0..2e-4).contains(&(heating / reading.resistance)))
    };
    let text = "with a self-heating that is negative or over 50 mK; the rows of one reading must follow one another, at one temperature";
    report.warnings.extend(about_points(all.iter().filter(is_mixed).map(origin), text).map(Warning::new));
    Ok(Box::new(Calculation(report)))
}
