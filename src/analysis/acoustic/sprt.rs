//! `sprt`: a platinum thermometer's calibration, and its resistances as T90. Nothing is fitted.

use super::columns::{Group, carry, labels};
use crate::analysis::{
    Calculation, Input, Kind, Method, Model, Part, Setting, Settings, about_points, derived, rows_table,
};
use crate::data::columns;
use crate::error::{Error, Result, bail, unknown_name};
use crate::fit::{Bounds, Sample, fit_polynomial};
use crate::physics::WATER_TRIPLE_POINT;
use crate::physics::its90::{Deviation, FixedPoint, reference_ratio};
use crate::report::{Axis, Figure, Mark, Report, Series, Span, Table, Warning};
use crate::units::{Dimension, Unit, format};

/// A fixed point, with the settings for its resistance and its cell's temperature.
struct Cell {
    name: &'static str,
    resistance: Setting,
    temperature: Setting,
}

const fn cell(
    name: &'static str,
    [resistance, temperature]: [&'static str; 2],
    defined: &'static str,
    near: f64,
) -> Cell {
    let kind = Kind::Quantity(Dimension::TEMPERATURE, Bounds::new(near - 1.0, near + 1.0));
    Cell {
        name,
        resistance: Setting::positive(
            resistance,
            Dimension::RESISTANCE,
            "from the column point",
            "The resistance at this fixed point, at zero current.",
        ),
        temperature: Setting::new(temperature, kind, defined, "The T90 of the cell that was used."),
    }
}

const CELLS: [Cell; 4] = [
    cell("water", ["R_water", "T_water"], "273.16 K", 273.16),
    cell("gallium", ["R_gallium", "T_gallium"], "302.9146 K", 302.9),
    cell("mercury", ["R_mercury", "T_mercury"], "234.3156 K", 234.3),
    cell("argon", ["R_argon", "T_argon"], "83.8058 K", 83.8),
];

const fn coefficient(name: &'static str, help: &'static str) -> Setting {
    Setting::new(name, Kind::Quantity(Dimension::NONE, Bounds::new(-0.01, 0.01)), "from the fixed points", help)
}

const COEFFICIENTS: [Setting; 3] = [
    coefficient("a_above", "a in W − W_r = a (W − 1), from 273.16 K to the gallium point."),
    coefficient("a_below", "a in W − W_r = a (W − 1) + b (W − 1) ln W, from the argon point to 273.16 K."),
    coefficient("b_below", "b in W − W_r = a (W − 1) + b (W − 1) ln W."),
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
    group: Group<'a>,
    /// At zero current, if the rows allow.
    resistance: f64,
    /// What the lowest current adds to it; `None` if there is only one current.
    self_heating: Option<f64>,
    /// Its place in [`CELLS`].
    cell: Option<usize>,
}

/// A reading ends where the fixed point changes or a current comes again, unless that closes it, as in 1, √2, 1 mA.
/// R is linear in the current's square.
fn readings(part: &Part) -> Result<Vec<Reading<'_>>> {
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
        Ok(Reading { group: Group { part, indices }, resistance: line[0], self_heating, cell })
    };
    groups.into_iter().map(reading).collect()
}

struct Calibration {
    /// R(273.16 K).
    water: f64,
    above: Option<Deviation>,
    below: Option<Deviation>,
    /// The fixed points that were used, in the order of [`CELLS`].
    points: [Option<FixedPoint>; 4],
    /// The temperatures that it covers.
    range: Span,
}

impl Calibration {
    fn new(settings: &Settings, readings: &[Reading<'_>]) -> Result<Self> {
        let mut found = [None; 4];
        for (index, cell) in CELLS.iter().enumerate() {
            let own: Vec<f64> = readings
                .iter()
                .filter(|reading| reading.cell == Some(index))
                .map(|reading| reading.resistance)
                .collect();
            let mean = (!own.is_empty()).then(|| own.iter().sum::<f64>() / own.len() as f64);
            found[index] =
                settings.number(&cell.resistance)?.or(mean).zip(Some(settings.number_or_default(&cell.temperature)?));
        }
        let (resistance, temperature) = found[0]
            .ok_or_else(|| Error::input("the resistance at the triple point of water is needed: set R_water"))?;
        let water =
            if temperature == WATER_TRIPLE_POINT { resistance } else { resistance / reference_ratio(temperature) };
        let points = found
            .map(|found| found.map(|(resistance, temperature)| FixedPoint { temperature, ratio: resistance / water }));
        for (cell, point) in CELLS.iter().zip(points).filter_map(|(cell, point)| Some((cell, point?))) {
            let [own, usual] = [point.ratio, reference_ratio(point.temperature)];
            if (own - usual).abs() > 0.01 * (usual - 1.0).abs() + 1e-7 {
                let [own, usual] = [own, usual].map(|ratio| format::significant(ratio, 6));
                bail!(
                    "W is {own} at the {} point, where platinum has {usual}; check its resistance and R_water",
                    cell.name
                );
            }
        }
        let [a_above, a_below, b_below] = [
            settings.number(&COEFFICIENTS[0])?,
            settings.number(&COEFFICIENTS[1])?,
            settings.number(&COEFFICIENTS[2])?,
        ];
        let above = a_above.map(|a| Deviation { a, b: 0.0 }).or(points[1].map(Deviation::above));
        let below = match (a_below, b_below, points[3], points[2]) {
            (Some(a), Some(b), ..) => Some(Deviation { a, b }),
            (None, None, Some(argon), Some(mercury)) => Some(Deviation::below(argon, mercury)),
            (None, None, None, None) => None,
            _ => bail!("below 273.16 K a calibration needs both R_argon and R_mercury, or both a_below and b_below"),
        };
        if above.or(below).is_none() {
            bail!(
                "there is no calibration: set R_gallium for above 273.16 K, or R_mercury and R_argon for below, or the coefficients"
            );
        }
        let end = |deviation: Option<Deviation>, cell: &Cell| {
            deviation.map_or(Ok(WATER_TRIPLE_POINT), |_| settings.number_or_default(&cell.temperature))
        };
        Ok(Self {
            water,
            above,
            below,
            points,
            range: Span { low: end(below, &CELLS[3])?, high: end(above, &CELLS[1])? },
        })
    }

    fn deviation(&self, ratio: f64) -> Deviation {
        let (own, other) = if ratio < 1.0 { (self.below, self.above) } else { (self.above, self.below) };
        own.or(other).unwrap_or(Deviation { a: 0.0, b: 0.0 })
    }

    /// W at a temperature.
    fn ratio(&self, temperature: f64) -> f64 {
        (0..4).fold(reference_ratio(temperature), |ratio, _| {
            reference_ratio(temperature) + self.deviation(ratio).at(ratio)
        })
    }

    fn temperature(&self, reading: &Reading<'_>) -> Result<f64> {
        let ratio = reading.resistance / self.water;
        if !(self.ratio(self.range.low - MARGIN)..=self.ratio(self.range.high + MARGIN)).contains(&ratio) {
            let [own, low, high] = [ratio, self.ratio(self.range.low), self.ratio(self.range.high)]
                .map(|ratio| format::significant(ratio * self.water, 6));
            let cause = format!(
                "{own} Ω is outside the calibrated range, {low} to {high} Ω ({} to {} K); mask the row, or add the other subrange",
                self.range.low, self.range.high
            );
            return Err(reading.group.part.fault(reading.group.indices[0], cause));
        }
        Ok(self.deviation(ratio).temperature(ratio))
    }
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let all: Vec<Reading<'_>> =
        input.parts.iter().map(readings).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    let calibration = Calibration::new(&input.settings, &all)?;
    let (kelvin, ohm, one) = (Unit::si(Dimension::TEMPERATURE), Unit::parse("ohm")?, Unit::one());
    let origin = |reading: &Reading<'_>| reading.group.part.origin(reading.group.indices[0]);
    let own: Vec<&Reading<'_>> = all.iter().filter(|reading| reading.cell.is_none()).collect();
    let temperatures: Vec<f64> = own.iter().map(|reading| calibration.temperature(reading)).collect::<Result<_>>()?;

    let coefficients =
        [calibration.above.map(|own| own.a), calibration.below.map(|own| own.a), calibration.below.map(|own| own.b)];
    let estimate = |(setting, value): (&Setting, Option<f64>)| {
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
        let groups: Vec<Group<'_>> = own.iter().map(|reading| reading.group.clone()).collect();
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
