//! `dead-weight-gauge`: absolute pressures from the masses on a piston. Nothing is fitted.

mod outputs;
mod presentation;

use crate::data::columns::{self, ColumnSpec};
use crate::engine::options::{DisplayUnit, Group, List, Measure, Number, OptionalNumber, Setting, Text};
use crate::engine::{
    Calculation, Calculator, Input, Method, Model, Origin, Outputs, Pilot, Presentation, SelectedRows,
};
use crate::error::{Result, bail, unknown_name};
use crate::fit::Bounds;
use crate::physics::dead_weight::{Gauge, Piston};
use crate::report::{Value, Warning};
use crate::units::{Dimension as D, Unit};

const PISTONS: Setting<Text> = Setting {
    name: "pistons",
    label: "Names of the pistons",
    group: Group::Apparatus,
    kind: Text { otherwise: "1, 2, …" },
    help: "The names in the column piston, in the order of the lists below: high, low.",
};

const AREA: Setting<List> = Setting {
    name: "piston_area",
    label: "Piston area",
    group: Group::Apparatus,
    kind: Measure::new(D::LENGTH.pow(2), Bounds::new(1e-9, 0.1)).list("none"),
    help: "Each piston's effective area at zero pressure and T_reference.",
};

const DISTORTION: Setting<List> = Setting {
    name: "piston_distortion",
    label: "Piston distortion",
    group: Group::Apparatus,
    kind: Measure::new(D::PRESSURE.pow(-1), Bounds::new(-1e-9, 1e-9)).list("0"),
    help: "b, each piston's relative change of area with pressure.",
};

const OIL_HEAD: Setting<List> = Setting {
    name: "oil_head",
    label: "Head of oil",
    group: Group::Apparatus,
    kind: Measure::new(D::LENGTH, Bounds::new(-10.0, 10.0)).list("0"),
    help: "The height of each piston's reference mark above the null indicator.",
};

const GRAVITY: Setting<OptionalNumber> = Setting {
    name: "gravity",
    label: "Local gravity",
    group: Group::Apparatus,
    kind: Measure::new(D::SPEED.per(D::TIME), Bounds::new(9.7, 9.9)).optional("none"),
    help: "The local acceleration of free fall.",
};

const EXPANSION: Setting<Number> = Setting {
    name: "piston_expansion",
    label: "Thermal expansion of the area",
    group: Group::Apparatus,
    kind: Measure::new(D::TEMPERATURE.pow(-1), Bounds::new(0.0, 1e-3)).or(0.0, "1/K"),
    help: "C, the relative change of area with temperature.",
};

const REFERENCE: Setting<Number> = Setting {
    name: "T_reference",
    label: "Temperature of the areas",
    group: Group::Apparatus,
    kind: Measure::new(D::TEMPERATURE, Bounds::new(200.0, 400.0)).or(25.0, "°C"),
    help: "The temperature at which the areas hold.",
};

const AIR: Setting<Number> = Setting {
    name: "rho_air",
    label: "Density of air",
    group: Group::Apparatus,
    kind: Measure::new(D::MASS_DENSITY, Bounds::new(0.0, 2.0)).or(1.2, "kg/m3"),
    help: "The density of the air.",
};

const WEIGHTS: Setting<Number> = Setting {
    name: "rho_weights",
    label: "Density of the weights",
    group: Group::Apparatus,
    kind: Measure::new(D::MASS_DENSITY, Bounds::new(1e3, 3e4)).or(8400.0, "kg/m3"),
    help: "The density to which the masses refer: brass for apparent masses.",
};

const OIL: Setting<Number> = Setting {
    name: "rho_oil",
    label: "Density of the oil",
    group: Group::Apparatus,
    kind: Measure::new(D::MASS_DENSITY, Bounds::new(0.0, 2e4)).or(850.0, "kg/m3"),
    help: "The density of the oil.",
};

const NULL: Setting<Number> = Setting {
    name: "null_offset",
    label: "Offset of the null indicator",
    group: Group::Apparatus,
    kind: Measure::new(D::NONE, Bounds::new(-0.01, 0.01)).or(0.0, ""),
    help: "The fraction by which the gas's pressure exceeds the oil's at null.",
};

const PRESSURE_UNIT: Setting<DisplayUnit> = Setting {
    name: "pressure_unit",
    label: "Unit of pressure",
    group: Group::Tables,
    kind: DisplayUnit { dimension: D::PRESSURE, default: "kPa" },
    help: "The unit in which pressures are shown.",
};

pub static METHOD: Method = Method {
    name: "dead-weight-gauge",
    summary: "Absolute pressures from the masses on a dead-weight gauge, ready for a Burnett reduction",
    equations: &[
        "P = {m g (1 − ρ_air/ρ_weights)/[A₀ (1 + bP)(1 + CΔT)] + ρ_oil g h + trim + barometer} (1 + null_offset)",
        super::SOURCE,
    ],
    columns: &[&columns::T, &columns::MASS],
    optional_columns: &[
        &columns::PISTON,
        &columns::T_GAUGE,
        &columns::BAROMETER,
        &columns::BAROMETER_HEIGHT,
        &columns::TRIM,
        &columns::RUN,
        &columns::EXPANSION,
    ],
    settings: &[&[
        &GRAVITY,
        &PISTONS,
        &AREA,
        &DISTORTION,
        &EXPANSION,
        &REFERENCE,
        &OIL_HEAD,
        &OIL,
        &AIR,
        &WEIGHTS,
        &NULL,
        &PRESSURE_UNIT,
    ]],
    is_preferred: true,
    ..Method::new(build)
};

struct GaugeReadings {
    origins: Vec<Origin>,
    temperatures: Vec<f64>,
    /// The columns that say what each reading is, for the next step.
    labels: Vec<(String, Vec<Value>)>,
    pressures: Vec<f64>,
    /// Each reading's place among `piston_names`.
    pistons: Vec<usize>,
    piston_names: Vec<String>,
    temperature_unit: Unit,
    pressure_unit: Unit,
    warnings: Vec<Warning>,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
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

impl Calculator for GaugeReadings {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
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

fn piston_names(part: &SelectedRows) -> Result<Vec<String>> {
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
fn pressures(part: &SelectedRows) -> Result<(Vec<f64>, Vec<usize>)> {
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
