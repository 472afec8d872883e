//! Isochoric mode: expansions are made at T0 alone, and each filling is then read at other temperatures
//! (Hurly, Schmidt, Boyes and Moldover, NIST, 1996, section 2.1).

use super::isotherm::Isotherm;
use super::runs::{Reading, fillings, pressure_errors};
use crate::data::columns;
use crate::engine::options::{AnySetting, Group, Measure, Number, OptionalNumber, Setting};
use crate::engine::{Evaluation, Input};
use crate::error::{Result, bail};
use crate::fit::Bounds;
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::{Axis, Figure, Report, Series, Span, Table};
use crate::units::Dimension;

const BASE: Setting<OptionalNumber> = Setting {
    name: "T0",
    label: "Isochores: T of the expansions",
    group: Group::Apparatus,
    kind: Measure::positive(Dimension::TEMPERATURE).optional("the highest"),
    help: "In isochoric mode, the temperature at which the expansions were made.",
};

const EXPANSION: Setting<Number> = Setting {
    name: "thermal_expansion",
    label: "Isochores: cell's expansivity",
    group: Group::Apparatus,
    kind: Measure::new(Dimension::TEMPERATURE.pow(-1), Bounds::new(-1e-3, 1e-3)).or(0.0, ""),
    help: "In isochoric mode, the cell's volume expansivity: α = thermal_expansion + thermal_slope · T.",
};

const SLOPE: Setting<Number> = Setting {
    name: "thermal_slope",
    label: "Isochores: its change with T",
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

/// The isotherm on which the expansions were made.
pub fn base_isotherm(input: &Input) -> Result<Span> {
    let (all, wanted) = (input.isotherms()?, input.settings.get(&BASE)?);
    let found = all.iter().rfind(|span| wanted.is_none_or(|wanted| input.is_on(**span, wanted)));
    found.copied().ok_or_else(|| crate::error::Error::input("no isotherm lies at T0"))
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

    pub fn add_to(&self, report: &mut Report, base: &Isotherm, at: &Evaluation<'_>) {
        let densities = self.densities(base, at.values);
        let rows = || self.readings.iter().map(|(_, reading)| reading).zip(densities.iter().copied());
        let z = |(reading, density): (&Reading, f64)| reading.pressure / (density * GAS_CONSTANT * reading.temperature);
        let table = Table {
            sources: rows().map(|(reading, _)| reading.origin.source).collect(),
            ..Table::new("isochores", "Isochores")
        }
        .quantity("T", &base.temperature_unit, rows().map(|(reading, _)| reading.temperature))
        .plain("run", self.readings.iter().map(|(run, _)| base.run_label(*run)))
        .plain("expansion", rows().map(|(reading, _)| reading.expansion))
        .quantity("P", &base.pressure_unit, rows().map(|(reading, _)| reading.pressure))
        .quantity("rho", &base.volume_unit.pow(-1), densities.iter().copied())
        .quantity(
            "sigma_rho_constants",
            &base.volume_unit.pow(-1),
            at.sigmas(densities.len(), |values| self.densities(base, values)),
        )
        .plain("Z", rows().map(z))
        .plain("masked", rows().map(|(reading, _)| reading.origin.masked));
        // First, so that a later analysis takes every temperature and not T0 alone.
        report.tables.insert(0, table);

        let last = rows().map(|(reading, _)| reading.expansion).max().unwrap_or(0);
        let series = (0..=last).map(|j| {
            let point = |row: (&Reading, f64)| row.0.origin.point(row.0.temperature, z(row));
            Series::markers(format!("j = {j}"), j, rows().filter(|(reading, _)| reading.expansion == j).map(point))
        });
        report.figures.insert(
            2,
            Figure::new("isochores", "Isochores", Axis::new("T", &base.temperature_unit), Axis::plain("Z"))
                .with(series),
        );
    }
}
