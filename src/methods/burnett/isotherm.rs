//! The runs of one isotherm, ready for `burnett` or `burnett-linearity`.

use std::collections::BTreeMap;

use super::limits::Limits;
use super::runs::{Filling, Reading, describe_errors, fillings, pressure_errors};
use super::{FILL_CONSTANT, apparatus};
use crate::data::columns;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::{Input, Parameter, SelectedRows, WeightBasis, Weighting};
use crate::error::{Result, bail};
use crate::physics::burnett::{Apparatus, Stage, StepLimits, ideal_pressures, sealed_ideal_pressure, step_errors};
use crate::physics::kernels::burnett::{Expansions, Observation};
use crate::physics::{GAS_CONSTANT, Real, interpolate};
use crate::report::Warning;
use crate::units::Unit;

const MOST_RUNS: usize = 200;

/// N0 and the main run's P0/Z0.
#[derive(Clone, Copy, PartialEq)]
pub struct Constants {
    pub cell: f64,
    pub fill: f64,
}

/// The mean of the unmasked readings at one expansion.
#[derive(Clone, Copy)]
pub struct Level {
    pub expansion: usize,
    pub pressure: f64,
    pub sigma: f64,
}

pub struct Run {
    pub label: String,
    pub readings: Vec<Reading>,
    /// In order of expansion; never empty.
    pub levels: Vec<Level>,
    pub apparatus: Apparatus,
    /// One for each expansion from 0, read or not.
    stages: Vec<Stage>,
}

pub struct Isotherm {
    pub temperature: f64,
    pub runs: Vec<Run>,
    /// The run that reaches the lowest pressure.
    pub main: usize,
    pub temperature_unit: Unit,
    pub pressure_unit: Unit,
    pub volume_unit: Unit,
    pub warnings: Vec<Warning>,
    /// For the error budget, if one is asked for.
    pub limits: Option<Limits>,
    weighting: Weighting,
}

impl Isotherm {
    pub fn read(input: &Input) -> Result<Self> {
        let spans = input.isotherms()?;
        let [span] = spans[..] else {
            bail!("the rows lie on {} isotherms; choose one, or raise T_tolerance", spans.len());
        };
        let mut found: Vec<(&SelectedRows, Filling)> = Vec::new();
        let (mut descriptions, mut are_assumed) = (Vec::new(), Vec::new());
        for part in &input.parts {
            let errors = pressure_errors(part)?;
            descriptions.push(describe_errors(part, &errors));
            are_assumed.push(errors.is_assumed);
            found.extend(fillings(part, &errors)?.into_iter().map(|filling| (part, filling)));
        }
        // They are told in the files' order, so only neighbours are merged.
        descriptions.dedup();
        let weighting = Weighting {
            description: descriptions.join("; then "),
            basis: WeightBasis::of(are_assumed.contains(&false), are_assumed.contains(&true)),
        };
        if found.len() > MOST_RUNS {
            bail!(
                "the rows fall into {} runs, and {MOST_RUNS} is the most; are they in the order of expansion?",
                found.len()
            );
        }
        let has_twins = (1..found.len()).any(|i| found[..i].iter().any(|(_, other)| other.label == found[i].1.label));
        if has_twins {
            found.iter_mut().zip(1..).for_each(|((_, filling), number)| filling.label = format!("{number}"));
        }
        found.retain(|(_, filling)| filling.readings.iter().any(|reading| !reading.origin.masked));

        let used = || found.iter().flat_map(|(_, filling)| &filling.readings).filter(|reading| !reading.origin.masked);
        let temperature =
            span.low + used().map(|reading| reading.temperature - span.low).sum::<f64>() / used().count() as f64;
        let mut warnings = Vec::new();
        let runs = found.into_iter().map(|(part, filling)| Run::new(part, filling, temperature, &mut warnings));
        let runs: Vec<Run> = runs.collect::<Result<_>>()?;
        // A lone reading cannot be extrapolated, so it cannot lead.
        let candidates = (0..runs.len()).filter(|&run| runs[run].levels.len() > 1);
        let Some(main) = candidates.min_by(|&a, &b| runs[a].last().pressure.total_cmp(&runs[b].last().pressure)) else {
            bail!(
                "too few points: no run has two pressures; rows must be in the order of expansion, with the pressure falling"
            );
        };
        let (volume_unit, limits) = (input.settings.get(&VOLUME_UNIT)?, Limits::read(&input.settings)?);
        let (temperature_unit, pressure_unit) = (input.unit(&columns::T)?, input.unit(&columns::P)?);
        Ok(Self { temperature, runs, main, temperature_unit, pressure_unit, volume_unit, warnings, limits, weighting })
    }

    pub fn main_run(&self) -> &Run {
        &self.runs[self.main]
    }

    /// RT, which turns an ideal pressure into a density.
    pub fn thermal_energy(&self) -> f64 {
        GAS_CONSTANT * self.temperature
    }

    /// A reading's pressure at the isotherm's mean temperature and the same density, taking Z as unchanged.
    pub fn pressure(&self, reading: &Reading) -> f64 {
        reading.pressure * (self.temperature / reading.temperature)
    }

    pub fn weighting(&self) -> Weighting {
        self.weighting.clone()
    }

    /// A run's unmasked readings from expansion `first` on, for the kernel.
    pub fn expansions<'a>(&self, run: &'a Run, first: usize) -> Expansions<'a> {
        let fitted = run.readings.iter().filter(|reading| !reading.origin.masked && reading.expansion >= first);
        let observation = |reading: &Reading| Observation {
            expansion: reading.expansion,
            pressure: self.pressure(reading),
            sigma: reading.sigma,
        };
        Expansions { stages: &run.stages, observations: fitted.map(observation).collect() }
    }

    /// The fill constant of a run. The bare name belongs to the main run.
    pub fn fill_parameter(&self, run: usize, start: f64) -> Parameter {
        let mut parameter = FILL_CONSTANT.starting_at(start).shown_in(&self.pressure_unit).with_half_width(0.2 * start);
        let indexed = format!("{}[{}]", parameter.name, self.runs[run].label);
        if run == self.main {
            parameter.alias = Some(indexed);
        } else {
            parameter.name = indexed;
        }
        if self.runs.len() > 1 {
            parameter.symbol = format!("{} [{}]", parameter.symbol, self.runs[run].label);
        }
        parameter
    }

    /// The fill constant that puts a run's last Z on the main run's isotherm (Eq. 19).
    pub fn tied_fill_constant<D: Real>(&self, run: usize, cell_constant: D, main_fill: D) -> D {
        if run == self.main {
            return main_fill;
        }
        let (run, main) = (&self.runs[run], self.main_run());
        let ideal = main.ideal_pressures(cell_constant, main_fill);
        let nodes: Vec<(f64, D)> =
            main.levels.iter().rev().map(|at| (at.pressure, ideal[at.expansion].recip() * at.pressure)).collect();
        let last = run.last();
        let wanted = interpolate(&nodes, last.pressure).recip() * last.pressure;
        // The ideal pressures are linear in the fill constant, so two trials settle it.
        let reached = |fill: f64| run.ideal_pressures(cell_constant, D::from(fill))[last.expansion];
        let (from_none, trial) = (reached(0.0), run.levels[0].pressure);
        (wanted - from_none) / (reached(trial) - from_none) * trial
    }
}

impl Run {
    fn new(part: &SelectedRows, filling: Filling, temperature: f64, warnings: &mut Vec<Warning>) -> Result<Self> {
        let Filling { label, readings } = filling;
        let mut groups: BTreeMap<usize, Vec<&Reading>> = BTreeMap::new();
        for reading in readings.iter().filter(|reading| !reading.origin.masked) {
            groups.entry(reading.expansion).or_default().push(reading);
        }
        let level = |(&expansion, group): (&usize, &Vec<&Reading>)| {
            let sum: f64 = group.iter().map(|reading| reading.pressure * (temperature / reading.temperature)).sum();
            Level { expansion, pressure: sum / group.len() as f64, sigma: group[0].sigma }
        };
        let levels: Vec<Level> = groups.iter().map(level).collect();
        let place = |level: &Level| part.dataset.place(groups[&level.expansion][0].origin.source.row);
        warnings.extend(irregular_step(&levels).map(|level| {
            Warning::new(format!(
                "{}: the pressure falls out of step here; check the reading, or add a column \"expansion\" if one was skipped or repeated",
                place(level)
            ))
        }));

        // The corrections need a pressure at every expansion. Where none was read, or it is masked,
        // ln P is interpolated: the corrections are small enough for that.
        let nodes: Vec<(f64, f64)> = levels.iter().map(|level| (level.expansion as f64, level.pressure.ln())).collect();
        let apparatus = apparatus::read(&part.settings).map_err(|error| error.at(&part.dataset.name))?;
        for doubt in apparatus::doubts(&part.settings, temperature)? {
            if !warnings.contains(&doubt) {
                warnings.push(doubt);
            }
        }
        let last = readings.iter().map(|reading| reading.expansion).max().unwrap_or(0);
        let stage = |expansion: usize| {
            let read =
                levels.binary_search_by_key(&expansion, |level| level.expansion).map(|index| levels[index].pressure);
            apparatus.stage(read.unwrap_or_else(|_| interpolate(&nodes, expansion as f64).exp()), temperature)
        };
        let stages = (0..=last).map(stage).collect();
        Ok(Self { label, readings, levels, apparatus, stages })
    }

    pub fn last(&self) -> Level {
        self.levels[self.levels.len() - 1]
    }

    pub fn stage_count(&self) -> usize {
        self.stages.len()
    }

    pub fn step_errors(&self, constants: Constants, limits: StepLimits) -> Vec<f64> {
        step_errors(&self.stages, constants.cell, constants.fill, limits)
    }

    /// The density at `reading` of a filling that had ρRT = `ideal` at `base_temperature`, in a cell that does not expand with heat.
    pub fn sealed_density<D: Real>(&self, cell_constant: D, ideal: D, base_temperature: f64, reading: &Reading) -> D {
        let (from, to) = (self.stages[reading.expansion], self.apparatus.stage(reading.pressure, reading.temperature));
        sealed_ideal_pressure(cell_constant, ideal, from, to, reading.temperature / base_temperature)
            / (GAS_CONSTANT * reading.temperature)
    }

    /// ρRT at each expansion from 0.
    pub fn ideal_pressures<D: Real>(&self, cell_constant: D, fill_constant: D) -> Vec<D> {
        ideal_pressures(&self.stages, cell_constant, fill_constant).collect()
    }
}

/// The first level whose fall in ln P is unlike both of its neighbours', or is no fall at all.
fn irregular_step(levels: &[Level]) -> Option<&Level> {
    let fall =
        |pair: &[Level]| (pair[0].pressure / pair[1].pressure).ln() / (pair[1].expansion - pair[0].expansion) as f64;
    let falls: Vec<f64> = levels.windows(2).map(fall).collect();
    let is_irregular = |step: &usize| {
        // The first fall can be far the largest in a dense gas, so it is judged only if it is too small.
        let (before, after) = (step.checked_sub(1).map(|before| falls[before]), falls.get(step + 1).copied());
        let neighbours = || before.into_iter().chain(after);
        let is_large = before.is_some() && neighbours().all(|other| falls[*step] > 1.6 * other);
        let is_small = neighbours().next().is_some()
            && neighbours().all(|other| falls[*step] < other * if neighbours().count() == 2 { 0.6 } else { 0.3 });
        falls[*step] <= 0.0 || is_large || is_small
    };
    (0..falls.len()).find(is_irregular).map(|step| &levels[step + 1])
}
