//! The worst-case error of each Z, term by term (Sullivan's Eqs. 105, 118 and 119):
//!
//! ```text
//! ΔZ/Z = ΔP/P + Σ ΔN_i/N_i + Δ(P0/Z0)/(P0/Z0) + |∂Z/∂T| ΔT + P_r (N_1 ⋯ N_j − 1)/(P0/Z0)
//! ```

use super::classical::Constants;
use super::isotherm::Isotherm;
use super::reduction::Reduced;
use crate::engine::Rows;
use crate::engine::options::{AnySetting, Group, Measure, Number, OptionalNumber, Setting, Settings};
use crate::error::Result;
use crate::fit::Bounds;
use crate::physics::burnett::StepLimits;
use crate::report::{Axis, Figure, Mark, Point, Series};
use crate::units::Dimension;

const PRESSURE_RELATIVE: Setting<Number> = Setting {
    name: "limit_P_rel",
    label: "Pressure, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of a pressure.",
};

const PRESSURE: Setting<Number> = Setting {
    name: "limit_P",
    label: "Pressure, constant",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::PRESSURE).or(0.0, ""),
    help: "The largest constant error of a pressure.",
};

const STEP: Setting<Number> = Setting {
    name: "limit_N_rel",
    label: "Cell constant, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of N0, or of each N_j as a whole.",
};

const DEAD: Setting<Number> = Setting {
    name: "limit_dead_rel",
    label: "Dead space, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of a dead-space correction.",
};

const VOLUME: Setting<Number> = Setting {
    name: "limit_V_total_rel",
    label: "Volume, relative",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::NONE).or(0.0, ""),
    help: "The largest relative error of V_total.",
};

const FILL: Setting<Number> = Setting {
    name: "limit_P0_Z0",
    label: "Fill constant",
    group: Group::WorstCase,
    kind: Measure::spread(Dimension::PRESSURE).or(0.0, ""),
    help: "The largest error of a fill constant.",
};

const TEMPERATURE: Setting<Number> = Setting {
    name: "limit_T",
    label: "Temperature",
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

/// Each term's column, and its name in the legend.
const TERMS: [[&str; 2]; 5] = [
    ["pressure", "pressure"],
    ["fill_constant", "P₀/Z₀"],
    ["temperature", "temperature"],
    ["evacuation", "evacuation"],
    ["N_j", "Nⱼ"],
];

pub fn empty_budget() -> Rows {
    Rows::new("budget", "Error budget")
}

pub struct Limits {
    pressure_relative: f64,
    pressure: f64,
    step: StepLimits,
    fill: f64,
    temperature: f64,
    slope: Option<f64>,
    residual: f64,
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

impl Isotherm {
    /// `rows` with the budget's columns, and the main run's budget as stacked bars. `None` unless some limit is set.
    pub fn budget(
        &self,
        rows: Rows,
        points: &[Reduced],
        constants: impl Fn(usize) -> Constants,
    ) -> Option<(Rows, Figure)> {
        let limits = self.limits.as_ref()?;
        let steps: Vec<Vec<f64>> =
            self.runs.iter().enumerate().map(|(index, run)| run.step_errors(constants(index), limits.step)).collect();
        let terms_of = |point: &Reduced| {
            let fill = constants(point.run).fill;
            let slope = limits.slope.unwrap_or((1.0 - point.z) / self.temperature);
            [
                limits.pressure_relative + limits.pressure / point.reading.pressure,
                limits.fill / fill,
                slope.abs() * limits.temperature,
                limits.residual * ((point.density * self.thermal_energy()).recip() - fill.recip()),
                steps[point.run][..point.reading.expansion].iter().sum(),
            ]
        };
        let terms: Vec<[f64; 5]> = points.iter().map(terms_of).collect();
        let table = rows
            .plain("run", points.iter().map(|point| self.run_label(point.run)))
            .plain("expansion", points.iter().map(|point| point.reading.expansion))
            .plain("Z", points.iter().map(|point| point.z));
        let table = TERMS
            .iter()
            .enumerate()
            .fold(table, |table, (index, [name, _])| table.plain(name, terms.iter().map(|own| own[index])));
        let table = table.plain("worst_case", terms.iter().map(|own| own.iter().sum::<f64>()));

        let layer = |(index, [_, name]): (usize, &[&str; 2])| {
            let bar = |(point, own): (&Reduced, &[f64; 5])| {
                let half = own[index] / 2.0;
                Point {
                    sigma: half,
                    ..Point::at(point.reading.expansion as f64, own[..index].iter().sum::<f64>() + half)
                }
            };
            let main = points.iter().zip(&terms).filter(|(point, _)| point.run == self.main);
            Series { mark: Mark::Bars, ..Series::markers(*name, index, main.map(bar)) }
        };
        let figure = Figure::new(
            "budget",
            "Error budget of Z",
            Axis::plain("expansion j").including([-0.5]),
            Axis::plain("worst-case ΔZ/Z").including([0.0]),
        );
        Some((table, figure.with(TERMS.iter().enumerate().map(layer))))
    }
}
