//! Isochoric mode: expansions are made at T0 alone, and each filling is then read at other temperatures
//! (Hurly, Schmidt, Boyes and Moldover, NIST, 1996, section 2.1).

use std::collections::BTreeSet;

use super::isotherm::Isotherm;
use super::runs::{Reading, fillings, pressure_errors};
use crate::data::columns;
use crate::engine::options::{AnySetting, Group, Measure, Number, OptionalNumber, Setting};
use crate::engine::{Dependence, Evaluation, Input, Outputs, Rows};
use crate::error::{Error, Result, bail};
use crate::fit::Bounds;
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::{Axis, Figure, Series};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

const BASE: Setting<OptionalNumber> = Setting {
    name: "T0",
    label: "Temperature of the expansions",
    group: Group::Apparatus,
    kind: Measure::positive(Dimension::TEMPERATURE).optional("the highest"),
    help: "In isochoric mode, the temperature at which the expansions were made.",
};

const EXPANSION: Setting<Number> = Setting {
    name: "thermal_expansion",
    label: "Expansivity of the cell",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::TEMPERATURE.pow(-1), Bounds::new(-1e-3, 1e-3)).or(0.0, ""),
    help: "In isochoric mode, the cell's volume expansivity: α = thermal_expansion + thermal_slope · T.",
};

const SLOPE: Setting<Number> = Setting {
    name: "thermal_slope",
    label: "Change of the expansivity with T",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::TEMPERATURE.pow(-2), Bounds::new(-1e-5, 1e-5)).or(0.0, ""),
    help: "The change of α with temperature.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&BASE, &EXPANSION, &SLOPE];

pub struct Isochores {
    /// Every reading at every temperature, with its run.
    readings: Vec<(usize, Reading)>,
    expansivity: [f64; 2],
}

/// The place among the isotherms of the one on which the expansions were made.
pub fn base_isotherm(input: &Input) -> Result<usize> {
    let (all, wanted) = (input.isotherms()?, input.settings.get(&BASE)?);
    let found = all.iter().rposition(|span| wanted.is_none_or(|wanted| input.is_on(*span, wanted)));
    found.ok_or_else(|| Error::input("no isotherm lies at T0"))
}

impl Isochores {
    pub fn read(input: &Input, base: &Isotherm) -> Result<Self> {
        let [part] = &input.parts[..] else { bail!("isochoric readings must be in one file") };
        if !part.has(&columns::EXPANSION) || !(part.has(&columns::RUN) || base.runs.len() == 1) {
            bail!(
                "isochoric mode needs the column expansion, and run if there are several, to tell which filling each reading belongs to"
            );
        }
        let mut readings = Vec::new();
        for filling in fillings(part, &pressure_errors(part)?)? {
            let run = if part.has(&columns::RUN) {
                base.runs.iter().position(|run| run.label == filling.label)
            } else {
                Some(0)
            };
            for reading in filling.readings {
                let Some(run) = run.filter(|run| reading.expansion < base.runs[*run].stage_count()) else {
                    bail!("{}: this filling was not read at T0", part.dataset.place(reading.origin.source.row));
                };
                readings.push((run, reading));
            }
        }
        Ok(Self { readings, expansivity: [input.settings.get(&EXPANSION)?, input.settings.get(&SLOPE)?] })
    }

    /// ρ = ρ(T0) (1 − ∫ α dT), after the gas that the dead spaces and the cell's dilation take or give.
    fn densities<D: Real>(&self, base: &Isotherm, values: &[D]) -> Vec<D> {
        let ideal: Vec<Vec<D>> =
            base.runs.iter().zip(&values[1..]).map(|(run, fill)| run.ideal_pressures(values[0], *fill)).collect();
        let density = |&(run, reading): &(usize, Reading)| {
            let (t0, t) = (base.temperature, reading.temperature);
            let growth = (self.expansivity[0] + self.expansivity[1] * (t + t0) / 2.0) * (t - t0);
            base.runs[run].sealed_density(values[0], ideal[run][reading.expansion], t0, &reading) * (1.0 - growth)
        };
        self.readings.iter().map(density).collect()
    }

    /// Every reading, with the errors of the constants and of its own pressure.
    pub fn rows(&self, base: &Isotherm, at: &Evaluation<'_>, zero: Option<&Uncertain>) -> Rows {
        let readings = || self.readings.iter().map(|(_, reading)| reading);
        let densities = at.varied(|values| self.densities(base, values)).each();
        let fitted: BTreeSet<usize> =
            base.runs.iter().flat_map(|run| &run.readings).map(|reading| reading.origin.source.row).collect();
        let pressure = |reading: &Reading| {
            let with = |sigma: f64| Dependence::on(reading.origin, &columns::P, 1.0, sigma);
            if fitted.contains(&reading.origin.source.row) {
                at.reading(reading.pressure, with(reading.sigma))
            } else {
                at.unfitted_reading(reading.pressure, with(at.reading_scale * reading.sigma))
            }
        };
        let pressures: Vec<Uncertain> =
            readings().map(pressure).map(|read| zero.map(|zero| &read - zero).unwrap_or(read)).collect();
        let ideal =
            densities.iter().zip(readings()).map(|(density, reading)| density * (GAS_CONSTANT * reading.temperature));
        let z: Vec<Uncertain> = pressures.iter().zip(ideal).map(|(pressure, ideal)| pressure / &ideal).collect();
        Rows::of_inputs("isochores", "Isochores", readings().map(|reading| reading.origin))
            .quantity("T", &base.temperature_unit, readings().map(|reading| reading.temperature))
            .plain("run", self.readings.iter().map(|(run, _)| base.run_label(*run)))
            .plain("expansion", readings().map(|reading| reading.expansion))
            .carried("P", &base.pressure_unit, pressures)
            .carried("rho", &base.volume_unit.pow(-1), densities.iter().cloned())
            .quantity("sigma_rho_constants", &base.volume_unit.pow(-1), densities.iter().map(Uncertain::sigma))
            .carried("Z", &Unit::one(), z)
            .plain("masked", readings().map(|reading| reading.origin.masked))
    }

    pub fn figure(&self, base: &Isotherm, outputs: &Outputs) -> Figure {
        let rows = || self.readings.iter().map(|(_, reading)| reading).zip(outputs.column("isochores", "Z"));

        let last = rows().map(|(reading, _)| reading.expansion).max().unwrap_or(0);
        let series = (0..=last).map(|j| {
            let point = |(reading, z): (&Reading, &Uncertain)| reading.origin.point(reading.temperature, z.value);
            Series::markers(format!("j = {j}"), j, rows().filter(|(reading, _)| reading.expansion == j).map(point))
        });
        Figure::new("isochores", "Isochores", Axis::new("T", &base.temperature_unit), Axis::plain("Z")).with(series)
    }
}
