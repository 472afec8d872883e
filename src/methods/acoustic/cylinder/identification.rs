//! Which mode each frequency is.
//!
//! Neither the speed of sound nor the dimensions are known exactly, so the frequencies of one state are matched together,
//! under each of many small changes to those. A row is identified only if every likely match gives it the same mode.

use std::collections::BTreeSet;

use super::readings::{Reading, Readings};
use crate::engine::{Pilot, about_points};
use crate::error::{Result, bail};
use crate::physics::cylinder::{Cylinder, Mode};
use crate::report::Warning;

/// How far a real cavity's modes usually lie from an ideal one's, and how far they may.
const USUAL_DEPARTURE: f64 = 4e-4;
const MOST_DEPARTURE: f64 = 2.5e-3;
/// A match is dismissed if another is this many times as likely.
const ODDS: f64 = 30.0;
/// Beyond this k, times the larger of a and L/π, the modes are too crowded.
const HIGHEST: f64 = 30.0;

/// What is not well known.
#[derive(Clone, Copy)]
pub enum Doubt {
    /// L and a, each by up to 1 %.
    Dimensions,
    /// The speed of sound, usually by this fraction.
    Speed(f64),
}

/// Relative changes of L and a. One of u acts as if both changed.
struct Trial {
    changes: [f64; 2],
    /// The odds against it.
    odds: f64,
}

impl Doubt {
    fn reach(self) -> f64 {
        if let Self::Speed(usual) = self { (10.0 * usual).min(0.15) } else { 0.01 }
    }

    fn trials(self) -> Vec<Trial> {
        let count = (self.reach() / USUAL_DEPARTURE) as i32;
        let steps = move || (-count..=count).map(|step| f64::from(step) * USUAL_DEPARTURE);
        let odds = |change: f64, usual: f64| 1.0 + (change / usual).powi(2);
        match self {
            Self::Speed(usual) => {
                steps().map(|change| Trial { changes: [change; 2], odds: odds(change, usual) }).collect()
            }
            Self::Dimensions => {
                let pairs = steps().flat_map(|length| steps().map(move |radius| [length, radius]));
                pairs.map(|changes| Trial { changes, odds: odds(changes[0], 2e-3) * odds(changes[1], 2e-3) }).collect()
            }
        }
    }
}

/// A mode that a row might be.
struct Candidate {
    mode: Mode,
    /// ln(k measured/k expected).
    departure: f64,
    /// The part of k² that is along the axis.
    along: f64,
    odds: f64,
}

impl Candidate {
    /// The odds against it, unless it is out of the question.
    fn odds_in(&self, Trial { changes: [length, radius], .. }: &Trial) -> Option<f64> {
        let departure = self.departure + self.along * length + (1.0 - self.along) * radius;
        (departure.abs() < MOST_DEPARTURE).then(|| self.odds * (1.0 + (departure / USUAL_DEPARTURE).powi(2)))
    }
}

pub struct Search<'a> {
    pub doubt: Doubt,
    /// The cavity at a temperature.
    pub cylinder: &'a dyn Fn(f64) -> Cylinder,
    /// The odds against a mode's being used at all.
    pub rarity: &'a dyn Fn(Mode) -> f64,
}

fn match_state(rows: &[Vec<Candidate>], trials: &[Trial]) -> Vec<Option<Mode>> {
    let unmatched = ODDS * (MOST_DEPARTURE / USUAL_DEPARTURE).powi(2);
    let least =
        |row: &[Candidate], trial: &Trial| row.iter().filter_map(|own| own.odds_in(trial)).fold(unmatched, f64::min);
    let costs: Vec<f64> = trials
        .iter()
        .map(|trial| trial.odds.ln() + rows.iter().map(|row| least(row, trial).ln()).sum::<f64>())
        .collect();
    let limit = costs.iter().copied().fold(f64::INFINITY, f64::min) + ODDS.ln();
    let identify = |row: &Vec<Candidate>| {
        let mut likely = BTreeSet::new();
        for (trial, cost) in trials.iter().zip(&costs).filter(|(_, cost)| **cost <= limit) {
            let most = least(row, trial) * (limit - cost).exp();
            likely.extend(
                row.iter().filter(|own| own.odds_in(trial).is_some_and(|odds| odds <= most)).map(|own| own.mode),
            );
        }
        likely.pop_first().filter(|_| likely.is_empty())
    };
    rows.iter().map(identify).collect()
}

impl Search<'_> {
    fn candidates(&self, reading: &Reading, catalogue: &[Mode]) -> Vec<Candidate> {
        let (cylinder, rough) = ((self.cylinder)(reading.gas.temperature), reading.rough_wavenumber());
        let is_near =
            |mode: &Mode| (rough / cylinder.wavenumber(*mode)).ln().abs() < self.doubt.reach() + 4.0 * MOST_DEPARTURE;
        let modes =
            reading.label.map_or_else(|| catalogue.iter().copied().filter(is_near).collect(), |label| vec![label]);
        let candidate = |mode: Mode| Candidate {
            mode,
            departure: (rough * (1.0 + reading.layers(cylinder, mode).total()) / cylinder.wavenumber(mode)).ln(),
            along: (mode.eigenvalues()[0] / cylinder.length / cylinder.wavenumber(mode)).powi(2),
            odds: (self.rarity)(mode),
        };
        modes.into_iter().map(candidate).collect()
    }

    /// Each row's mode: its label, or else the one that it plainly is.
    pub fn identify(&self, readings: &Readings, pilot: &Pilot<'_>) -> Result<Vec<Option<Mode>>> {
        let mut modes: Vec<Option<Mode>> = readings.all.iter().map(|reading| reading.label).collect();
        let cylinder = (self.cylinder)(readings.all[0].gas.temperature);
        let crowded = HIGHEST / cylinder.radius.max(cylinder.length / std::f64::consts::PI);
        let highest = readings.all.iter().map(Reading::rough_wavenumber).fold(0.0, f64::max).min(crowded);
        let (catalogue, trials) = (Vec::from_iter(cylinder.modes_below(1.25 * highest)), self.doubt.trials());
        for mut state in readings.states() {
            pilot.cancel.check()?;
            state.retain(|index| readings.all[*index].rough_wavenumber() <= crowded);
            if state.iter().any(|index| modes[*index].is_none()) {
                let rows: Vec<_> =
                    state.iter().map(|index| self.candidates(&readings.all[*index], &catalogue)).collect();
                for (index, found) in state.into_iter().zip(match_state(&rows, &trials)) {
                    modes[index] = modes[index].or(found);
                }
            }
        }
        Ok(modes)
    }
}

/// What must be said of an identification. It fails if most rows have no mode, as the rest may then match by chance.
pub fn review(readings: &Readings, modes: &[Option<Mode>]) -> Result<Vec<Warning>> {
    let used = || readings.all.iter().zip(modes).filter(|(reading, _)| !reading.origin.masked);
    let lost = || used().filter(|(_, mode)| mode.is_none()).map(|(reading, _)| reading.origin);
    let found: BTreeSet<Mode> =
        used().filter(|(reading, _)| reading.label.is_none()).filter_map(|(_, mode)| *mode).collect();
    let text = "could be no mode or several";
    if 2 * lost().count() > used().count() {
        bail!(
            "{}; check length, radius and the gas, or name the modes in a column mode",
            about_points(lost(), text).unwrap_or_default()
        );
    }
    let lost =
        about_points(lost(), &format!("{text}, and are left out; name them in the column mode")).map(Warning::new);
    let names = Vec::from_iter(found.iter().map(Mode::to_string)).join(", ");
    let found = (!found.is_empty())
        .then(|| Warning::note(format!("these modes were identified from their frequencies: {names}")));
    Ok(lost.into_iter().chain(found).collect())
}
