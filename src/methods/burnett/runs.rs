//! Sorting a file's rows into runs, and numbering their expansions.

use indexmap::IndexMap;

use crate::data::columns;
use crate::engine::input::weights::ColumnErrors;
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL};
use crate::engine::{Origin, SelectedRows};
use crate::error::Result;
use crate::units::{Dimension, Unit, format};

const MOST_EXPANSIONS: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub origin: Origin,
    pub expansion: usize,
    pub temperature: f64,
    pub pressure: f64,
    pub sigma: f64,
}

/// The readings of one filling.
pub struct Filling {
    pub label: String,
    pub readings: Vec<Reading>,
}

pub fn pressure_errors(part: &SelectedRows) -> Result<ColumnErrors> {
    ColumnErrors::read(part, &columns::P, [&SIGMA_P_REL, &SIGMA_P_ABS])
}

/// How one file's pressures are weighted, in words.
pub fn describe_errors(part: &SelectedRows, errors: &ColumnErrors) -> String {
    let unit = part.settings.written_unit(SIGMA_P_ABS.name).unwrap_or_else(|| Unit::si(Dimension::PRESSURE));
    let formula = match (format::significant(errors.relative, 6), unit.show(errors.absolute, 6)) {
        (relative, _) if errors.is_assumed => format!("σ(P) = {relative} P, assumed because none was given"),
        (relative, _) if errors.absolute == 0.0 => format!("σ(P) = {relative} P"),
        (_, absolute) if errors.relative == 0.0 => format!("σ(P) = {absolute}"),
        (relative, absolute) => format!("σ(P)² = ({relative} P)² + ({absolute})²"),
    };
    match (errors.uses_column(), errors.uses_formula()) {
        (false, _) => formula,
        (true, false) => "σ(P) from the column sigma_P".to_owned(),
        (true, true) => format!("σ(P) from the column sigma_P, and elsewhere {formula}"),
    }
}

/// Splits a file's rows into fillings. Masks play no part, so masking never renumbers a reading.
pub fn fillings(part: &SelectedRows, errors: &ColumnErrors) -> Result<Vec<Filling>> {
    let (temperatures, pressures) = (part.positive_numbers(&columns::T)?, part.positive_numbers(&columns::P)?);
    let expansions = part.has(&columns::EXPANSION).then(|| numbered_expansions(part)).transpose()?;
    let run_column = part.dataset.column(columns::RUN.name);

    let mut fillings: IndexMap<String, Vec<Reading>> = IndexMap::new();
    for (index, (&temperature, &pressure)) in temperatures.iter().zip(&pressures).enumerate() {
        let starts_anew = || match &expansions {
            _ if index == 0 => true,
            Some(numbers) => numbers[index] < numbers[index - 1],
            None => {
                pressures[..index].iter().rfind(|earlier| !earlier.is_nan()).is_some_and(|earlier| pressure > *earlier)
            }
        };
        let label = match run_column.map(|column| column.text(part.rows[index])) {
            Some(label) if label.is_empty() => return Err(part.fault(index, "the run is empty; fill it in")),
            Some(label) => label,
            None => (fillings.len() + usize::from(starts_anew())).to_string(),
        };
        let readings = fillings.entry(label).or_default();
        let expansion = expansions.as_ref().map_or(readings.len(), |numbers| numbers[index]);
        if expansion > MOST_EXPANSIONS {
            return Err(part.fault(index, format!("a run cannot have more than {MOST_EXPANSIONS} expansions")));
        }
        let sigma = errors.sigma(index, pressure);
        readings.push(Reading { origin: part.origin(index), expansion, temperature, pressure, sigma });
    }
    if expansions.is_none() {
        fillings.values_mut().for_each(|readings| count_gaps(readings, &part.dataset.gaps));
    }
    Ok(fillings.into_iter().map(|(label, readings)| Filling { label, readings }).collect())
}

/// A row that was commented out or left empty was an expansion if the pressure falls across it by two steps, and else a repeated reading.
fn count_gaps(readings: &mut [Reading], lines: &[u32]) {
    let before = |reading: &Reading| lines.partition_point(|line| *line < reading.origin.line);
    let gaps: Vec<usize> = readings.windows(2).map(|pair| before(&pair[1]).saturating_sub(before(&pair[0]))).collect();
    let steps: Vec<f64> = readings.windows(2).map(|pair| (pair[0].pressure / pair[1].pressure).ln()).collect();
    let mut skipped = 0;
    for (place, gap) in gaps.iter().enumerate() {
        let whole_steps = (0..steps.len()).filter(|other| *gap > 0 && gaps[*other] == 0 && steps[*other] > 0.0);
        if let Some(nearest) = whole_steps.min_by_key(|other| other.abs_diff(place)) {
            skipped += ((steps[place] / steps[nearest]).round() as usize).saturating_sub(1).min(*gap);
        }
        readings[place + 1].expansion += skipped;
    }
}

fn numbered_expansions(part: &SelectedRows) -> Result<Vec<usize>> {
    let whole = |(index, number): (usize, f64)| match number {
        _ if number >= 0.0 && number.fract() == 0.0 => Ok(number as usize),
        _ => {
            Err(part
                .fault(index, format!("the expansion must be a whole number from 0, but is {}", format::exact(number))))
        }
    };
    part.numbers(&columns::EXPANSION)?.into_iter().enumerate().map(whole).collect()
}
