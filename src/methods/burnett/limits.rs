//! The largest errors of the apparatus, from which the worst-case budget is made.

use crate::engine::options::{AnySetting, Group, Measure, Number, OptionalNumber, Setting, Settings};
use crate::error::Result;
use crate::fit::Bounds;
use crate::physics::burnett::StepLimits;
use crate::units::Dimension;

const PRESSURE_RELATIVE: Setting<Number> = Setting {
    name: "limit_P_rel",
    label: "Limit of P, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of a pressure.",
};

const PRESSURE: Setting<Number> = Setting {
    name: "limit_P",
    label: "Limit of P, constant",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::PRESSURE).or(0.0, ""),
    help: "The largest constant error of a pressure.",
};

const STEP: Setting<Number> = Setting {
    name: "limit_N_rel",
    label: "Limit of the cell constant, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of N0, or of each N_j as a whole.",
};

const DEAD: Setting<Number> = Setting {
    name: "limit_dead_rel",
    label: "Limit of the dead space, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of a dead-space correction.",
};

const VOLUME: Setting<Number> = Setting {
    name: "limit_V_total_rel",
    label: "Limit of the volume, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of V_total.",
};

const FILL: Setting<Number> = Setting {
    name: "limit_P0_Z0",
    label: "Limit of the fill constant",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::PRESSURE).or(0.0, ""),
    help: "The largest error of a fill constant.",
};

const TEMPERATURE: Setting<Number> = Setting {
    name: "limit_T",
    label: "Limit of T",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::TEMPERATURE).or(0.0, ""),
    help: "The largest error of the temperature.",
};

const RESIDUAL: Setting<Number> = Setting {
    name: "P_residual",
    label: "Pressure left after evacuation",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::PRESSURE).or(0.0, ""),
    help: "The pressure left in the second cell after evacuation.",
};

const SLOPE: Setting<OptionalNumber> = Setting {
    name: "dZ_dT",
    label: "∂Z/∂T",
    group: Group::WorstCase,
    kind: Measure::new(Dimension::TEMPERATURE.pow(-1), Bounds::new(-1.0, 1.0)).optional("(1 − Z)/T"),
    help: "The change of Z with temperature at constant pressure.",
};

pub const SETTINGS: &[&dyn AnySetting] =
    &[&PRESSURE_RELATIVE, &PRESSURE, &STEP, &DEAD, &VOLUME, &FILL, &TEMPERATURE, &SLOPE, &RESIDUAL];

pub struct Limits {
    pub pressure_relative: f64,
    pub pressure: f64,
    pub step: StepLimits,
    pub fill: f64,
    pub temperature: f64,
    pub slope: Option<f64>,
    pub residual: f64,
}

impl Limits {
    /// `None` unless some limit is set.
    pub fn read(settings: &Settings) -> Result<Option<Self>> {
        let get = |setting: &Setting<Number>| settings.get(setting);
        let limits = Self {
            pressure_relative: get(&PRESSURE_RELATIVE)?,
            pressure: get(&PRESSURE)?,
            step: StepLimits { cell: get(&STEP)?, dead: get(&DEAD)?, volume: get(&VOLUME)? },
            fill: get(&FILL)?,
            temperature: get(&TEMPERATURE)?,
            slope: settings.get(&SLOPE)?,
            residual: get(&RESIDUAL)?,
        };
        Ok(SETTINGS.iter().any(|setting| settings.is_set(setting.name())).then_some(limits))
    }
}
