//! The triplets as they were measured, each with the radius that it gives.

use super::options::{MEASURED_WIDTHS, RESISTIVITY, RESISTIVITY_SLOPE, SECOND_ORDER};
use crate::data::columns::{self, ColumnSpec};
use crate::data::names;
use crate::engine::{Dependence, Input, Origin, Pilot, SelectedRows, about_points};
use crate::error::{Result, unknown_name};
use crate::methods::acoustic::columns::{labels, temperatures};
use crate::physics::microwave::{Lines, Mode, Triplet};
use crate::report::Warning;
use crate::units::Unit;

/// Above this pressure, argon's refractive index passes for 0.3 ppm of the radius.
const VACUUM: f64 = 100.0;
/// No quasi-sphere is as far out of round, and the second order would not do for it.
const MOST_ECCENTRICITY: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct Reading {
    pub origin: Origin,
    pub temperature: f64,
    pub triplet: Triplet,
    pub calculated_half_width: f64,
    measured_half_width: Option<f64>,
    /// Whether the wall's resistivity was left at its default, and the radius rests on it.
    is_wall_assumed: bool,
    holds_gas: bool,
    pub radius: f64,
}

impl Reading {
    /// (g − g calc)/f.
    pub fn excess_half_width(&self) -> f64 {
        self.measured_half_width
            .map_or(f64::NAN, |measured| (measured - self.calculated_half_width) / self.triplet.frequency())
    }

    pub fn is_resolved(&self) -> bool {
        matches!(self.triplet.lines, Lines::Three(_))
    }

    /// How (a/a_w)² rests on its frequencies. Equal weights give every reading an error of 1 in it.
    pub fn dependences(&self) -> Vec<Dependence> {
        let counts: &[(&ColumnSpec, f64)] = if self.is_resolved() {
            &[(&columns::F_LOW, 1.0), (&columns::F_MIDDLE, 1.0), (&columns::F_HIGH, 1.0)]
        } else {
            &[(&columns::F_DOUBLET, 2.0), (&columns::F_SINGLET, 1.0)]
        };
        let by_component = -2.0 / 3.0 / self.triplet.frequency();
        let sigma = counts.iter().map(|(_, count)| count * by_component).fold(0.0, f64::hypot).recip();
        counts.iter().map(|(column, count)| Dependence::on(self.origin, column, count * by_component, sigma)).collect()
    }
}

pub fn frequency_column(part: &SelectedRows) -> &'static ColumnSpec {
    if part.has(&columns::F_DOUBLET) { &columns::F_DOUBLET } else { &columns::F_LOW }
}

fn lines(part: &SelectedRows) -> Result<Vec<Lines>> {
    let read = |spec| part.positive_numbers(spec);
    if part.has(&columns::F_DOUBLET) {
        let both = read(&columns::F_DOUBLET)?.into_iter().zip(read(&columns::F_SINGLET)?);
        return Ok(both.map(|(doublet, singlet)| Lines::Two { doublet, singlet }).collect());
    }
    let all = [read(&columns::F_LOW)?, read(&columns::F_MIDDLE)?, read(&columns::F_HIGH)?];
    Ok((0..part.rows.len()).map(|index| Lines::Three(all.each_ref().map(|column| column[index]))).collect())
}

fn read_part(part: &SelectedRows) -> Result<Vec<Reading>> {
    let (settings, lines, names) = (&part.settings, lines(part)?, labels(part, &columns::MODE));
    let (widths, pressures) = (part.sparse_numbers(&columns::G_MEASURED)?, part.sparse_numbers(&columns::P)?);
    let (resistivity, slope) = (settings.get(&RESISTIVITY)?, settings.get(&RESISTIVITY_SLOPE)?);
    let is_wall_unstated = !settings.is_set(RESISTIVITY.name);
    let suits_measured = is_wall_unstated && !part.has(&columns::F_DOUBLET) && part.has(&columns::G_MEASURED);
    let uses_measured = settings.get(&MEASURED_WIDTHS)?.chosen().unwrap_or(suits_measured);
    let reading = |(index, temperature): (usize, f64)| {
        let mode = Mode::all().find(|mode| names::key(&mode.to_string()) == names::key(&names[index]));
        let known = || Vec::from_iter(Mode::all().map(|mode| mode.to_string()));
        let mode = mode.ok_or_else(|| {
            part.fault(index, unknown_name("mode", &names[index], known().iter().map(String::as_str)))
        })?;
        let (origin, triplet) = (part.origin(index), Triplet::new(mode, lines[index]));
        if !origin.masked && triplet.shape().0[0] > MOST_ECCENTRICITY {
            return Err(part.fault(index, "its lines are too far apart for one triplet; check its frequencies"));
        }
        let calculated = triplet.half_width((resistivity * (1.0 + slope * (temperature - 273.15))).max(0.0));
        let half_width = match widths[index] {
            _ if !uses_measured => calculated,
            Some(width) if width > 0.0 && width < 0.01 * triplet.frequency() => width,
            _ if origin.masked => calculated,
            _ => return Err(part.fault(index, "g_measured must be positive and under 1 % of f; or set the wall's resistivity, and measured_widths = false")),
        };
        Ok(Reading {
            origin,
            temperature,
            triplet,
            calculated_half_width: calculated,
            measured_half_width: widths[index],
            is_wall_assumed: is_wall_unstated && !uses_measured,
            holds_gas: pressures[index].is_some_and(|pressure| pressure > VACUUM),
            radius: triplet.radius(half_width),
        })
    };
    temperatures(part)?.into_iter().enumerate().map(reading).collect()
}

pub struct Readings {
    pub all: Vec<Reading>,
    pub has_second_order: bool,
    pub warnings: Vec<Warning>,
}

pub fn read(input: &Input, pilot: &Pilot<'_>) -> Result<Readings> {
    let mut all: Vec<Reading> = Vec::new();
    for part in &input.parts {
        for (index, reading) in read_part(part)?.into_iter().enumerate() {
            let first = all.iter().find(|first| !first.origin.masked).filter(|_| !reading.origin.masked);
            if first.is_some_and(|first| (reading.radius / first.radius - 1.0).abs() > 0.05) {
                return Err(part.fault(
                    index,
                    "its radius is more than 5 % from the first row's; check its mode and its frequencies",
                ));
            }
            all.push(reading);
        }
    }
    let used = || all.iter().filter(|reading| !reading.origin.masked);
    let largest = used().map(|reading| reading.triplet.second_order().abs()).fold(0.0, f64::max);
    let chosen = input.settings.get(&SECOND_ORDER)?.chosen();
    let has_second_order = pilot.decide(|| Ok(chosen.unwrap_or(used().any(Reading::is_resolved) || largest > 1e-6)))?;
    let left_out = (chosen.is_none() && !has_second_order && largest > 1e-8).then(|| {
        let size = Unit::ppm().show(largest, 1);
        Warning::note(format!(
            "the second order in the shape, at most {size} of the radius, is left out; second_order = true applies it"
        ))
    });
    let with_gas = about_points(
        used().filter(|reading| reading.holds_gas).map(|reading| reading.origin),
        "with gas in the cavity, whose refractive index is not corrected for and makes the radius too large",
    );
    let warnings =
        [left_out, with_gas.map(Warning::new), used().find_map(doubt_of_wall)].into_iter().flatten().collect();
    for reading in all.iter_mut().filter(|_| has_second_order) {
        reading.radius *= 1.0 + reading.triplet.second_order();
    }
    Ok(Readings { all, has_second_order, warnings })
}

/// Quasi-spheres are mostly of copper, whose skin effect is a seventh of steel's.
fn doubt_of_wall(reading: &Reading) -> Option<Warning> {
    let ratio = reading.measured_half_width.map(|measured| measured / reading.calculated_half_width);
    let is_doubtful = ratio.map_or(reading.is_resolved(), |ratio| !(0.8..1.5).contains(&ratio));
    (reading.is_wall_assumed && is_doubtful).then(|| {
        let size = Unit::ppm().show(reading.calculated_half_width / reading.triplet.frequency(), 2);
        let against = if ratio.is_some() { ", though the half-widths say otherwise" } else { "" };
        Warning::new(format!(
            "the wall is taken for stainless steel{against}, and that takes {size} off the radius; set its resistivity"
        ))
    })
}
