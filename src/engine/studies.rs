//! Checks on the covariance that take many refits: profile intervals, Monte Carlo and the bootstrap.

mod figures;
mod intervals;
mod resampling;

use strum::{VariantArray, VariantNames};

use super::Fitted;
use super::options::{AnySetting, Choice, Count, Flag, Group, Setting, Settings, Variants};
use crate::error::Result;
use crate::fit::{Cancel, Noise, Progress, Resampling};
use crate::report::{Report, Table, Value};

const INTERVALS: Setting<Flag> = Setting {
    name: "profile_intervals",
    label: "Profile intervals",
    group: Group::Studies,
    kind: Flag { default: false },
    help: "Whether to find each free parameter's interval from the profile of χ², which may be lopsided.",
};

#[derive(Clone, Copy, PartialEq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum ResamplingChoice {
    None,
    MonteCarlo,
    Bootstrap,
}

const RESAMPLING: Setting<Choice<ResamplingChoice>> = Setting {
    name: "resampling",
    label: "Resampling",
    group: Group::Studies,
    kind: Choice { default: ResamplingChoice::None },
    help: "Refits to simulated copies of the data: with normal noise, or with the fit's own residuals drawn again.",
};

pub const COPIES: Setting<Count> = Setting {
    name: "copies",
    label: "Copies of the data",
    group: Group::Studies,
    kind: Count { range: 20..=1_000_000, default: 2000 },
    help: "How many copies of the data are refitted.",
};

pub const SEED: Setting<Count> = Setting {
    name: "seed",
    label: "Random seed",
    group: Group::Studies,
    kind: Count { range: 0..=u32::MAX as usize, default: 1 },
    help: "The same seed gives the same copies, on any number of cores.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&INTERVALS, &RESAMPLING, &COPIES, &SEED];

/// About how many refits the two sides of one interval take.
const REFITS_PER_INTERVAL: usize = 40;

#[derive(Clone, Copy)]
pub enum Study {
    Intervals,
    MonteCarlo,
    Bootstrap,
}

impl Study {
    /// The name of the setting that asks for it, and the text that turns it on or off.
    pub fn switch(self, is_on: bool) -> (String, String) {
        let (name, text) = match self {
            Self::Intervals => (INTERVALS.name, if is_on { "true" } else { "false" }),
            _ if !is_on => (RESAMPLING.name, ResamplingChoice::None.name()),
            Self::MonteCarlo => (RESAMPLING.name, ResamplingChoice::MonteCarlo.name()),
            Self::Bootstrap => (RESAMPLING.name, ResamplingChoice::Bootstrap.name()),
        };
        (name.to_owned(), text.to_owned())
    }
}

/// What the settings ask for.
#[derive(Clone, Copy, PartialEq)]
pub struct Studies {
    has_intervals: bool,
    resampling: Option<Resampling>,
}

impl Studies {
    pub fn includes(self, study: Study) -> bool {
        let noise = self.resampling.map(|plan| plan.noise);
        match study {
            Study::Intervals => self.has_intervals,
            Study::MonteCarlo => matches!(noise, Some(Noise::Normal(_))),
            Study::Bootstrap => noise == Some(Noise::Residuals),
        }
    }

    pub(super) fn read(settings: &Settings) -> Result<Self> {
        let (copies, seed) = (settings.get(&COPIES)?, settings.get(&SEED)? as u64);
        let noise = match settings.get(&RESAMPLING)? {
            ResamplingChoice::MonteCarlo => Some(Noise::Normal(1.0)),
            ResamplingChoice::Bootstrap => Some(Noise::Residuals),
            ResamplingChoice::None => None,
        };
        Ok(Self {
            has_intervals: settings.get(&INTERVALS)?,
            resampling: noise.map(|noise| Resampling { noise, copies, seed }),
        })
    }
}

impl Fitted {
    /// The refits that its studies will take; none if there are none to do.
    pub fn study_steps(&self) -> usize {
        let (free, Studies { has_intervals, resampling }) = (self.objective().free().len(), self.studies);
        let steps = usize::from(has_intervals) * free * REFITS_PER_INTERVAL + resampling.map_or(0, |plan| plan.copies);
        if self.converged() && free > 0 { steps } else { 0 }
    }

    /// The figures, tables and warnings of its studies. `None` if cancelled.
    pub fn study(&self, progress: &Progress, cancel: &Cancel) -> Option<Report> {
        let (mut report, can_refit) = (Report::default(), self.study_steps() > 0);
        if self.studies.has_intervals && can_refit {
            self.add_intervals(&mut report, progress, cancel);
        }
        if let Some(mut plan) = self.studies.resampling.filter(|_| can_refit) {
            if plan.noise != Noise::Residuals {
                plan.noise = Noise::Normal(self.chi2_unit().sqrt());
            }
            self.add_resampling(
                &mut report,
                plan,
                &self.objective().resample(&self.minimum.values, plan, progress, cancel)?,
            );
        }
        (!cancel.is_requested()).then_some(report)
    }

    /// A parameter's standard error from the scatter alone, which is all that the studies see.
    fn statistical_sigma(&self, index: usize) -> Option<f64> {
        let covariance = self.covariance()?;
        Some(
            covariance
                .displacements()
                .zip(covariance.sources())
                .filter(|(_, source)| source.is_none())
                .map(|(values, _)| values[index].eps)
                .fold(0.0, f64::hypot),
        )
    }

    /// A table with a row for each of the parameters `indices`.
    fn study_table(&self, id: &'static str, title: &str, indices: &[usize]) -> Table {
        let rows = || indices.iter().map(|index| (*index, &self.parameters[*index]));
        Table::new(id, title)
            .plain("name", rows().map(|(_, parameter)| parameter.name.as_str()))
            .plain("unit", rows().map(|(_, parameter)| &parameter.unit))
            .plain(
                "value",
                rows().map(|(index, parameter)| Value::of(Some(self.minimum.values[index]), &parameter.unit)),
            )
            .plain(
                "statistical",
                rows().map(|(index, parameter)| Value::of(self.statistical_sigma(index), &parameter.unit.difference())),
            )
    }
}
