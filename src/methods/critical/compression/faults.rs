//! What usually goes wrong in a teaching cell: air, haste and leaks. Each gets a message, and becomes an uncertainty.

use super::branches::{Branches, Phase};
use super::readings::{Data, Reading};
use super::rough::{levels, median, stiffness};
use super::sorting::{Plateau, Sorting};
use crate::engine::input::statistics::{deviation, distinct, mean};
use crate::engine::{Input, Pilot, about_points, derived};
use crate::error::{Result, listed};
use crate::fit::{Role, Sample, WithPriors, fit_line};
use crate::physics::GAS_CONSTANT;
use crate::report::{Span, Warning};
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// An effect is reported from this many standard errors, if it is also this fraction of the pressure or the amount.
const SIGNIFICANT: f64 = 4.0;
const LEAST: f64 = 3e-3;

#[derive(Clone)]
pub struct Faults {
    /// For each plateau, the standard uncertainty that they add to its pressure.
    pub offsets: Vec<f64>,
    /// For each plateau, whether it rises so much that the liquid's own rise cannot be told from that.
    pub hides_liquid: Vec<bool>,
    /// The relative standard deviation of the isotherms' amounts, or zero.
    pub drift: f64,
    pub warnings: Vec<Warning>,
}

struct Trial<'a> {
    data: &'a Data,
    sorting: &'a Sorting,
    branches: Branches,
}

impl Trial<'_> {
    /// The readings of one branch of one isotherm, with their deviations.
    fn deviations(&self, isotherm: usize, phase: Phase) -> Vec<(&Reading, f64)> {
        let own = self.branches.fitted.iter().filter(|(reading, own)| reading.isotherm == isotherm && *own == phase);
        own.map(|(reading, _)| (reading, self.branches.deviation(&self.sorting.values, reading, phase))).collect()
    }

    /// How much lower the pressure is on the way back, if that is significant.
    fn lag(&self, isotherm: usize, phase: Phase) -> Option<f64> {
        let own = self.deviations(isotherm, phase);
        let samples = Vec::from_iter(own.iter().map(|(reading, off)| Sample {
            x: f64::from(!reading.is_expanding),
            y: *off,
            sigma: reading.sigma,
        }));
        let has =
            |is_expanding: bool| own.iter().filter(|(reading, _)| reading.is_expanding == is_expanding).count() >= 3;
        let [lag, sigma] = (has(true) && has(false)).then(|| fit_line(&samples))??;
        (lag.abs() > SIGNIFICANT * sigma && lag.abs() > LEAST * own[0].0.pressure).then_some(lag)
    }

    /// How much a plateau rises from end to end, if that is significant.
    fn rise(&self, isotherm: usize, phase: Phase) -> Option<f64> {
        let (own, lag) = (self.deviations(isotherm, phase), self.lag(isotherm, phase).unwrap_or(0.0));
        let sample = |(reading, off): &(&Reading, f64)| Sample {
            x: -reading.volume.ln(),
            y: off + lag * f64::from(reading.is_expanding),
            sigma: reading.sigma,
        };
        let samples = Vec::from_iter(own.iter().map(sample));
        let [slope, sigma] = fit_line(&samples).filter(|_| samples.len() >= 5)?;
        // A few readings may happen to scatter far less than the rest.
        let (rise, noise) =
            (slope * Span::of(samples.iter().map(|own| own.x))?.width(), self.sorting.noise * own[0].0.sigma);
        (slope > SIGNIFICANT * sigma && rise > (LEAST * own[0].0.pressure).max(2.0 * noise)).then_some(rise)
    }

    /// A gauge that is read in steps larger than its noise gives a plateau one rounding error, which no mean removes.
    fn rounding(&self, isotherm: usize, phase: Phase) -> f64 {
        let own = Vec::from_iter(self.deviations(isotherm, phase).iter().map(|(reading, _)| reading.pressure));
        let (middle, all) = (median(own.iter().copied()), distinct(self.data.readings.iter().map(|own| own.pressure)));
        let mut steps = Vec::from_iter(all.windows(2).map(|pair| pair[1] - pair[0]));
        steps.sort_by(f64::total_cmp);
        let is_repeated = 5 * own.iter().filter(|pressure| **pressure == middle).count() > 3 * own.len();
        steps.get(steps.len() / 4).filter(|_| is_repeated).map_or(0.0, |step| step / 12f64.sqrt())
    }

    /// Whether an isotherm with no plateau is too soft for a gas, as a plateau with much air is.
    fn sags(&self, isotherm: usize) -> bool {
        let ideal = self.sorting.values[0] * GAS_CONSTANT * self.data.isotherms.temperature(isotherm);
        let levels = levels(self.data.on(isotherm).filter(|own| own.volume > 0.7 * self.sorting.rough.volume));
        let reaches = levels.iter().any(|own| (0.52..0.6).contains(&(own.pressure * own.volume / ideal)));
        reaches
            && self.sorting.plateaus.iter().all(|own| own.isotherm != isotherm)
            && stiffness(&levels, ideal, Span { low: 0.36, high: 0.6 }).is_some_and(|own| own < 0.18)
    }

    /// The amount that the readings give, if n is held at one that they contradict.
    fn other_amount(&self, input: &Input, pilot: &Pilot<'_>) -> Result<Option<f64>> {
        let mut parameters = input.chosen(self.sorting.parameters(input, self.data), &mut Vec::new())?;
        if parameters[0].variable.role != Role::Fixed {
            return Ok(None);
        }
        let priors = Branches::priors(self.sorting.noise);
        let problem = WithPriors { data: &self.branches, priors: &priors };
        let held = pilot.fit(&problem, &parameters, 50)?;
        parameters[0].variable.role = Role::Free;
        let Some((held, free)) = held.zip(pilot.fit(&problem, &parameters, 50)?) else { return Ok(None) };
        let difference = (free.values[0] - held.values[0]).abs();
        let of_readings = difference * self.sorting.noise / (held.chi2 - free.chi2).sqrt();
        let stated = parameters[0].given.as_ref().and_then(Uncertain::sigma).unwrap_or(0.0);
        Ok((difference > 3.0 * of_readings.hypot(stated)).then_some(free.values[0]))
    }

    /// Each isotherm's amount over the first one's, less 1, if letting them differ fits far better.
    fn drifts(&self, input: &Input, pilot: &Pilot<'_>) -> Result<Option<Vec<f64>>> {
        let has_gas = |index: &usize| self.deviations(*index, Phase::Gas).len() >= 3;
        let isotherms: Vec<usize> = self.data.isotherms.indices().filter(has_gas).collect();
        let (mut parameters, mut loose) =
            (input.chosen(self.sorting.parameters(input, self.data), &mut Vec::new())?, self.branches.clone());
        // A wrong n that is held must not pass for a leak.
        parameters[0].variable.role = Role::Free;
        let (first, priors) = (parameters.len(), Branches::priors(self.sorting.noise));
        let tight = pilot.fit(&WithPriors { data: &self.branches, priors: &priors }, &parameters, 50)?;
        for isotherm in isotherms.iter().skip(1) {
            loose.drifts[*isotherm] = Some(parameters.len());
            parameters.push(derived("", "", "").by_default(Role::Free).starting_at(0.0));
        }
        let (added, loose) =
            (parameters.len() - first, pilot.fit(&WithPriors { data: &loose, priors: &priors }, &parameters, 50)?);
        let Some((tight, loose)) =
            tight.zip(loose).filter(|_| added > 0 && self.branches.fitted.len() > 2 * added + 10)
        else {
            return Ok(None);
        };
        let variance = loose.chi2 / (self.branches.fitted.len() - added - self.sorting.plateaus.len()) as f64;
        let is_significant = (tight.chi2 - loose.chi2) / variance > (SIGNIFICANT + (added as f64).sqrt()).powi(2);
        Ok(is_significant.then(|| [&[0.0], &loose.values[first..]].concat()))
    }
}

impl Faults {
    pub fn find(input: &Input, data: &Data, sorting: &Sorting, pilot: &Pilot<'_>) -> Result<Self> {
        let trial = Trial { data, sorting, branches: sorting.branches(data) };
        let plateaus = || sorting.plateaus.iter().enumerate().map(|(place, own)| (own.isotherm, Phase::Two(place)));
        let summary = |found: Vec<(usize, f64)>| {
            let largest = found.iter().map(|(_, size)| size.abs()).reduce(f64::max)?;
            let mut isotherms = Vec::from_iter(found.iter().map(|(isotherm, _)| *isotherm));
            isotherms.sort_unstable();
            isotherms.dedup();
            Some((
                listed(isotherms.iter().map(|index| data.isotherms.label(*index))),
                data.pressure_unit.difference().show(largest, 2),
            ))
        };
        let rises = plateaus().filter_map(|(isotherm, phase)| Some((isotherm, trial.rise(isotherm, phase)?)));
        let branches = plateaus().chain(data.isotherms.indices().map(|index| (index, Phase::Gas)));
        let lags = branches.filter_map(|(isotherm, phase)| Some((isotherm, trial.lag(isotherm, phase)?)));
        let drifts = trial.drifts(input, pilot)?.unwrap_or_default();
        let range = Span::of(drifts.iter().copied()).map(Span::width).filter(|range| *range > LEAST);
        // One level plateau shows that there is no air.
        let may_hold_air = plateaus().all(|(isotherm, phase)| trial.rise(isotherm, phase).is_some());
        let sagging = data.isotherms.indices().filter(|index| may_hold_air && trial.sags(*index));
        let sagging = Vec::from_iter(sagging.map(|index| data.isotherms.label(index)));
        let is_stray = |(reading, phase): &(&Reading, &Phase)| {
            let is_within = |own: &Plateau| {
                own.isotherm == reading.isotherm && own.spans(reading) && reading.volume > 0.7 * sorting.rough.volume
            };
            **phase == Phase::Dense
                && !reading.origin.masked
                && (sorting.plateaus.iter().any(is_within) || data.on(reading.isotherm).count() == 1)
        };
        let texts = [
            trial.other_amount(input, pilot)?.map(|amount| {
                format!("the readings give n = {}, which is at odds with the n that is set, and every result rests on that", Unit::millimole().show(amount, 3))
            }),
            (!sagging.is_empty()).then(|| {
                format!("at {} the pressure rises too slowly for a gas and too fast for a plateau, so n and B are not to be trusted. The likely cause is much air in the sample", listed(&sagging))
            }),
            about_points(data.readings.iter().zip(&sorting.phases).filter(is_stray).map(|(reading, _)| reading.origin), "far above the plateau or on no isotherm, and left out; check for a slip"),
            summary(rises.collect()).map(|(place, size)| {
                format!("at {place} the plateau rises by up to {size}, where a pure fluid's is level. The likely cause is air in the sample, or compressing it too fast")
            }),
            summary(lags.collect()).map(|(place, size)| {
                format!("at {place} the two strokes differ by up to {size}. The likely cause is haste: compressing warms the sample and expanding cools it, so wait longer at each volume")
            }),
            range.map(|range| {
                format!("the amount differs by {} between the isotherms. The likely cause is a leak, or a sample that had not reached the bath's temperature", Unit::percent().show(range, 2))
            }),
        ];
        let rise = |(isotherm, phase)| trial.rise(isotherm, phase).unwrap_or(0.0);
        let offset = |(isotherm, phase)| {
            (rise((isotherm, phase)).hypot(trial.lag(isotherm, phase).unwrap_or(0.0)) / 2.0)
                .hypot(trial.rounding(isotherm, phase))
        };
        Ok(Self {
            hides_liquid: plateaus()
                .zip(&sorting.plateaus)
                .map(|(place, own)| rise(place) > 0.02 * own.pressure)
                .collect(),
            offsets: plateaus().map(offset).collect(),
            drift: range.and(mean(&drifts)).and_then(|centre| deviation(&drifts, centre)).unwrap_or(0.0),
            warnings: texts.into_iter().flatten().map(Warning::new).collect(),
        })
    }
}
