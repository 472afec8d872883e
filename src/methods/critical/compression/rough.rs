//! A first look at the isotherms, with no fit: their flat stretches, and roughly the amount and the critical volume.

use super::readings::{Data, Reading};
use crate::error::{Result, bail};
use crate::fit::{Sample, fit_polynomial};
use crate::physics::polynomial;
use crate::report::Span;

/// −d ln P/d ln V on a plateau is at most this, even with air in the cell. In a gas that is about to condense it is
/// at least the next.
const FLAT: f64 = 0.07;
const STEEP: f64 = 0.25;
/// An isotherm is thinned to so many volumes.
const MOST_LEVELS: f64 = 80.0;

/// The mean pressure at one volume.
#[derive(Clone, Copy)]
pub struct Level {
    pub volume: f64,
    pub pressure: f64,
}

/// From the largest volume down.
pub fn levels<'a>(readings: impl Iterator<Item = &'a Reading>) -> Vec<Level> {
    let mut sorted: Vec<&Reading> = readings.collect();
    sorted.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    let step = Span::of(sorted.iter().map(|own| own.volume.ln())).map_or(1.0, Span::width).max(1e-9) / MOST_LEVELS;
    let bin = |reading: &Reading| (reading.volume.ln() / step).floor();
    let mean = |own: &[&Reading], quantity: fn(&Reading) -> f64| {
        own.iter().map(|reading| quantity(reading)).sum::<f64>() / own.len() as f64
    };
    let level =
        |own: &[&Reading]| Level { volume: mean(own, |own| own.volume), pressure: mean(own, |own| own.pressure) };
    sorted.chunk_by(|a, b| bin(a) == bin(b)).map(level).collect()
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(0.0)
}

/// The standard deviation of a level, from how far each lies off the line between its neighbours.
fn noise(isotherms: &[Vec<Level>]) -> f64 {
    let kink = |own: &[Level]| {
        let share = (own[1].volume.recip() - own[0].volume.recip()) / (own[2].volume.recip() - own[0].volume.recip());
        (own[1].pressure - own[0].pressure - share * (own[2].pressure - own[0].pressure)).abs()
    };
    median(isotherms.iter().flat_map(|own| own.windows(3)).map(kink)) / (0.6745 * 1.5f64.sqrt())
}

/// A stretch of an isotherm on which the pressure hardly rises.
#[derive(Clone, Copy)]
pub struct Flat {
    pub volumes: Span,
    pub pressure: f64,
}

/// One level in eight may be off, unless it is at an end.
fn as_flat(levels: &[Level], noise: f64) -> Option<Flat> {
    let samples = Vec::from_iter(levels.iter().map(|own| Sample {
        x: (levels[0].volume / own.volume).ln(),
        y: own.pressure,
        sigma: 1.0,
    }));
    let (line, pressure, width) =
        (fit_polynomial(&samples, 1), median(levels.iter().map(|own| own.pressure)), samples[samples.len() - 1].x);
    let is_off = |own: &Sample| (own.y - polynomial(&line, own.x)).abs() > 3.0 * noise + 4e-3 * pressure;
    let is_straight = !is_off(&samples[0])
        && !is_off(&samples[samples.len() - 1])
        && 8 * samples.iter().filter(|own| is_off(own)).count() <= samples.len();
    let is_flat = line[1].abs() < FLAT * pressure && STEEP * pressure * width > 5.0 * noise;
    (is_straight && is_flat)
        .then(|| Flat { volumes: Span { low: levels[levels.len() - 1].volume, high: levels[0].volume }, pressure })
}

/// The widest, of three levels or more.
fn find_flat(levels: &[Level], noise: f64) -> Option<Flat> {
    let from = |first: usize| (first + 3..=levels.len()).rev().find_map(|end| as_flat(&levels[first..end], noise));
    let width = |flat: &Flat| flat.volumes.high / flat.volumes.low;
    (0..levels.len()).filter_map(from).max_by(|a, b| width(a).total_cmp(&width(b)))
}

/// −d ln P/d ln V over the levels whose Z is in `range`, if there are four. `ideal` is nRT.
///
/// In one phase it is at least 0.1 from Z = 0.36 up, and about 0.3 on average from there to Z = 0.6.
pub fn stiffness(levels: &[Level], ideal: f64, range: Span) -> Option<f64> {
    let within = levels.iter().filter(|own| range.contains(own.pressure * own.volume / ideal));
    let samples = Vec::from_iter(within.map(|own| Sample { x: -own.volume.ln(), y: own.pressure.ln(), sigma: 1.0 }));
    (samples.len() >= 4).then(|| fit_polynomial(&samples, 1)[1])
}

#[derive(Clone)]
pub struct Rough {
    /// For each isotherm.
    pub flats: Vec<Option<Flat>>,
    pub amount: f64,
    /// About the sample's critical volume, where Bρ is −1.25 in common fluids.
    pub volume: f64,
    /// In Pa.
    pub noise: f64,
}

impl Rough {
    pub fn of(data: &Data) -> Result<Self> {
        let all: Vec<Vec<Level>> = data.isotherms.indices().map(|index| levels(data.on(index))).collect();
        let noise = noise(&all);
        let flats: Vec<Option<Flat>> = all.iter().map(|own| find_flat(own, noise)).collect();
        let unmasked = || data.readings.iter().filter(|reading| !reading.origin.masked);
        let gas = || unmasked().filter(|own| flats[own.isotherm].is_none_or(|flat| own.volume > flat.volumes.high));
        let mut by_volume = Vec::from_iter(gas());
        // Ties are broken so that the order of the rows does not matter.
        by_volume
            .sort_by(|a, b| b.volume.total_cmp(&a.volume).then(b.apparent_amount().total_cmp(&a.apparent_amount())));
        // Medians, so that one mistyped reading does not decide.
        by_volume.truncate(3);
        let (widest, apparent) =
            (median(by_volume.iter().map(|own| own.volume)), median(by_volume.iter().map(|own| own.apparent_amount())));
        if by_volume.is_empty() {
            bail!(
                "every isotherm is flat from its largest volume on, so there is no gas to find the amount from; measure at larger volumes"
            );
        }
        // A liquid's PV/RT may be large too, but its volume is small.
        let is_dilute =
            |own: &&Reading| (0.65..1.5).contains(&(own.apparent_amount() / apparent)) && own.volume > 0.2 * widest;
        let sample =
            |own: &Reading| Sample { x: widest / own.volume, y: own.apparent_amount(), sigma: own.volume / widest };
        if levels(gas().filter(is_dilute)).len() < 3 {
            bail!(
                "the amount needs the gas at three volumes or more; measure at larger volumes, and check the units of V and P"
            );
        }
        let line = fit_polynomial(&Vec::from_iter(gas().filter(is_dilute).map(sample)), 1);
        if line[0] <= 0.0 || !line[0].is_normal() {
            bail!("PV/RT does not tend to a positive amount as the volume grows; check the columns V and P");
        }
        // A straight line misses the curvature, and so finds less of a slope.
        let volume = (-line[1] / line[0]).clamp(0.02, 1.0) * widest;
        Ok(Self { flats, amount: line[0], volume, noise })
    }
}
