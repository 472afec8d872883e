//! What `dead-weight-gauge` reads, and what it works out.

use super::options::{
    AIR, AREA, DISTORTION, EXPANSION, GRAVITY, NULL, OIL, OIL_HEAD, PISTONS, PRESSURE_UNIT, REFERENCE, WEIGHTS,
};
use crate::data::columns::{self, ColumnSpec};
use crate::engine::options::{List, Setting};
use crate::engine::{Calculation, Input, Model, Origin, Pilot, SelectedRows};
use crate::error::{Result, bail, unknown_name};
use crate::physics::dead_weight::{Gauge, Piston};
use crate::report::{Value, Warning};
use crate::units::Unit;

pub struct GaugeReadings {
    pub origins: Vec<Origin>,
    pub temperatures: Vec<f64>,
    /// The columns that say what each reading is, for the next step.
    pub labels: Vec<(String, Vec<Value>)>,
    pub pressures: Vec<f64>,
    /// Each reading's place among `piston_names`.
    pub pistons: Vec<usize>,
    pub piston_names: Vec<String>,
    pub temperature_unit: Unit,
    pub pressure_unit: Unit,
    pub warnings: Vec<Warning>,
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let [part] = &input.parts[..] else { bail!("a gauge's readings must be in one file") };
    let (pressures, pistons) = pressures(part)?;
    let labelling = [&columns::RUN, &columns::EXPANSION, &columns::PISTON]
        .into_iter()
        .filter_map(|spec| part.dataset.column(spec.name));
    let labels = labelling.map(|column| {
        let cells =
            part.rows.iter().map(|&row| column.number(row).map_or_else(|| column.text(row).into(), Value::from));
        (column.name.clone(), cells.collect())
    });
    let unheated = (part.settings.is_set(EXPANSION.name) != part.has(&columns::T_GAUGE)).then(|| {
        Warning::new(
            "the area is not corrected for temperature, which needs both piston_expansion and a column T_gauge",
        )
    });
    Ok(Box::new(Calculation(GaugeReadings {
        origins: (0..part.rows.len()).map(|index| part.origin(index)).collect(),
        temperatures: part.positive_numbers(&columns::T)?,
        labels: labels.collect(),
        pressures,
        pistons,
        piston_names: piston_names(part)?,
        temperature_unit: input.unit(&columns::T)?,
        pressure_unit: part.settings.get(&PRESSURE_UNIT)?,
        warnings: unheated.into_iter().chain(odd_barometer(part)?).collect(),
    })))
}

/// A barometer far from one atmosphere is a slip in its unit, unless the piston works under a vacuum.
fn odd_barometer(part: &SelectedRows) -> Result<Option<Warning>> {
    let (spec, usual) = if part.has(&columns::BAROMETER) {
        (&columns::BAROMETER, 50e3..110e3)
    } else {
        (&columns::BAROMETER_HEIGHT, 0.375..0.825)
    };
    let odd = part.numbers(spec)?.iter().position(|reading| *reading > 0.0 && !usual.contains(reading));
    Ok(odd.map(|index| {
        Warning::new(part.fault(index, "the barometer is far from one atmosphere; check its unit").to_string())
    }))
}

pub fn piston_names(part: &SelectedRows) -> Result<Vec<String>> {
    let count = part.settings.get(&AREA)?.len();
    let names: Vec<String> = match part.settings.get(&PISTONS)? {
        Some(text) => text.split([',', ';']).map(|name| name.trim().to_owned()).collect(),
        None => (1..=count).map(|number| number.to_string()).collect(),
    };
    let is_whole = |setting: &Setting<List>| Ok([0, count].contains(&part.settings.get(setting)?.len()));
    if count == 0 || names.len() != count || !is_whole(&DISTORTION)? || !is_whole(&OIL_HEAD)? {
        bail!("piston_area must be set, and pistons, piston_distortion and oil_head must list one value for each area");
    }
    Ok(names)
}

/// Each row's pressure, and the place of its piston in the lists.
pub fn pressures(part: &SelectedRows) -> Result<(Vec<f64>, Vec<usize>)> {
    let (settings, names) = (&part.settings, piston_names(part)?);
    let Some(gravity) = settings.get(&GRAVITY)? else {
        bail!("gravity must be set: it varies by 0.5 % over the Earth")
    };
    let gauge = Gauge {
        gravity,
        buoyancy: settings.get(&AIR)? / settings.get(&WEIGHTS)?,
        expansion: settings.get(&EXPANSION)?,
        oil_density: settings.get(&OIL)?,
        null_offset: settings.get(&NULL)?,
    };
    let (areas, distortions, heads) = (settings.get(&AREA)?, settings.get(&DISTORTION)?, settings.get(&OIL_HEAD)?);
    let or_zero = |list: &[f64], index: usize| list.get(index).copied().unwrap_or(0.0);
    let piston = |index: usize| Piston {
        area: areas[index],
        distortion: or_zero(&distortions, index),
        oil_head: or_zero(&heads, index),
    };

    if part.has(&columns::BAROMETER) == part.has(&columns::BAROMETER_HEIGHT) {
        bail!(
            "an absolute pressure needs one column for the barometer: barometer as a pressure, or barometer_height as mercury at 0 °C"
        );
    }
    let reference = settings.get(&REFERENCE)?;
    let or_all = |spec: &ColumnSpec, absent: f64| {
        if part.has(spec) { part.numbers(spec) } else { Ok(vec![absent; part.rows.len()]) }
    };
    let (masses, temperatures) = (part.positive_numbers(&columns::MASS)?, or_all(&columns::T_GAUGE, reference)?);
    let (barometer, heights, trim) =
        (or_all(&columns::BAROMETER, 0.0)?, or_all(&columns::BAROMETER_HEIGHT, 0.0)?, or_all(&columns::TRIM, 0.0)?);
    let reading = |index: usize| {
        let own = match part.dataset.column(columns::PISTON.name).map(|column| column.text(part.rows[index])) {
            None if names.len() == 1 => 0,
            None => bail!("there are several pistons, so a column piston must say which was used"),
            Some(name) => {
                let found = names.iter().position(|known| known.eq_ignore_ascii_case(&name));
                found.ok_or_else(|| part.fault(index, unknown_name("piston", &name, &names)))?
            }
        };
        let added = barometer[index] + gauge.barometer(heights[index]) + trim[index];
        let pressure = gauge.pressure(piston(own), masses[index], temperatures[index] - reference, added);
        if pressure <= 0.0 || pressure.is_infinite() || barometer[index] < 0.0 || heights[index] < 0.0 {
            return Err(part.fault(index, "the barometer is negative, or the pressure does not come out positive"));
        }
        Ok((pressure, own))
    };
    (0..part.rows.len()).map(reading).collect()
}
