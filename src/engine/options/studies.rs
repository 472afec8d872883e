//! The options that ask for studies.

use strum::{VariantArray, VariantNames};

use super::kinds::{Choice, Count, Flag, Variants};
use super::setting::{AnySetting, Group, Setting};
use super::settings::Settings;
use crate::error::Result;
use crate::fit::{Noise, Resampling};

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
    help: "Refits to simulated copies of the data. Monte Carlo draws every error of the whole chain; the bootstrap draws this fit's own residuals again.",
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

pub const STUDIES: &[&dyn AnySetting] = &[&INTERVALS, &RESAMPLING, &COPIES, &SEED];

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
    pub has_intervals: bool,
    pub resampling: Option<Resampling>,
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

    pub fn read(settings: &Settings) -> Result<Self> {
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
