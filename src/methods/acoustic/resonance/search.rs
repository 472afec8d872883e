//! Finding the resonances in a sweep with no help.
//!
//! A Lorentzian of each width is tried at each place, in both sign conventions. The best is fitted, and any
//! further resonance is sought in what is left.

use nalgebra::Complex;

use super::options::LINE;
use super::sweep::{Reading, Shape, Sweep};
use crate::engine::parameter::objective_of;
use crate::error::{Result, bail, counted};
use crate::fit::{Cancel, Minimum, Objective, Stop};
use crate::units::Unit;

/// The source keeps a term that cuts the scatter by 30 %.
const WORTHWHILE: f64 = 0.7;
/// The least fall in χ², over the variance, that noise will not give at any place and width.
const SIGNIFICANT: f64 = 50.0;

/// The same for the background's slope, at one chance in a thousand. Leaving a real one out would shift f.
const REAL_SLOPE: f64 = 13.8;

/// `None` leaves a choice to the data.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub count: Option<usize>,
    pub has_slope: Option<bool>,
    /// Which of a triplet's two lines, counted upward from 0, is the singlet.
    pub singlet: usize,
}

#[derive(Clone)]
pub struct Found {
    pub shape: Shape,
    pub minimum: Minimum,
}

struct Trial {
    shape: Shape,
    minimum: Minimum,
}

impl Trial {
    /// Each resonance's f and g.
    fn poles(&self) -> Vec<[f64; 2]> {
        self.minimum.values.chunks(LINE.len()).take(self.shape.count).map(|line| [line[0], line[1]]).collect()
    }

    fn variance(&self, sweep: &Sweep) -> f64 {
        self.minimum.chi2 / (2 * sweep.fitted.len() - self.shape.size()) as f64
    }

    fn is_within(&self, sweep: &Sweep) -> bool {
        self.poles()
            .iter()
            .all(|[centre, width]| sweep.range().padded(0.25).contains(*centre) && *width < 2.0 * sweep.range().width())
    }
}

pub fn objective<'a>(problem: &'a super::sweep::Signal<'a>) -> Objective<'a> {
    let parameters = problem.shape.parameters(&vec![0.0; problem.shape.size()], &Unit::one());
    objective_of(problem, &parameters)
}

fn fit(sweep: &Sweep, mut poles: Vec<[f64; 2]>, has_slope: bool, sign: f64, cancel: &Cancel) -> Option<Trial> {
    poles.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let shape = Shape { count: poles.len(), has_slope, sign };
    let mut start: Vec<f64> = poles.iter().flat_map(|&[centre, width]| [centre, width, 0.0, 0.0]).collect();
    start.resize(shape.size(), 0.0);
    let signal = sweep.with(shape);
    let watched = Objective { problem: &cancel.watching(&signal), ..objective(&signal) };
    let minimum = (2 * sweep.fitted.len() > shape.size() + 1).then(|| watched.minimize(&start, 40))??;
    Some(Trial { shape, minimum })
}

pub fn find(sweep: &Sweep, wanted: Wanted, cancel: &Cancel) -> Result<Found> {
    let found = search(sweep, wanted, cancel);
    cancel.check().and(found)
}

fn search(sweep: &Sweep, wanted: Wanted, cancel: &Cancel) -> Result<Found> {
    let fewest = 3 + 2 * wanted.count.unwrap_or(1);
    if sweep.fitted.len() < fewest || sweep.range().width() <= 0.0 {
        bail!("the sweep has {}, and needs {fewest} at different frequencies", counted(sweep.fitted.len(), "reading"));
    }
    let has_slope = wanted.has_slope != Some(false);
    let lowest = |trials: Vec<Option<Trial>>| {
        trials.into_iter().flatten().min_by(|a, b| a.minimum.chi2.total_cmp(&b.minimum.chi2))
    };
    let first = [1.0, -1.0].map(|sign| fit(sweep, vec![strongest_pole(&sweep.fitted, sign)], has_slope, sign, cancel));
    let background = project_out_line(&sweep.fitted, signal).iter().map(Complex::norm_sqr).sum::<f64>();
    // Rounding stands in for the noise of data that have none.
    let floor = 1e-26 * sweep.fitted.iter().map(|reading| signal(reading).norm_sqr()).sum::<f64>();
    let Some(mut best) = lowest(first.into()) else { bail!("there is no resonance in this sweep") };
    // Other resonances count as scatter here, so the test waits until they are fitted.
    while best.shape.count < wanted.count.unwrap_or(3) {
        let (sign, poles) = (best.shape.sign, best.poles());
        let left = |reading: &Reading| {
            let [real, imaginary] = best.shape.signal(&best.minimum.values, reading.frequency);
            Reading { signal: [reading.signal[0] - real, reading.signal[1] - imaginary], ..*reading }
        };
        // The next is elsewhere, or one of these is an unresolved pair.
        let mut starts =
            vec![[&poles[..], &[strongest_pole(&sweep.fitted.iter().map(left).collect::<Vec<_>>(), sign)]].concat()];
        starts.extend(poles.iter().enumerate().map(|(index, &[centre, width])| {
            [
                &poles[..index],
                &[[centre - 0.5 * width, 0.7 * width], [centre + 0.5 * width, 0.7 * width]],
                &poles[index + 1..],
            ]
            .concat()
        }));
        let next = lowest(
            starts
                .into_iter()
                .map(|poles| fit(sweep, poles, has_slope, sign, cancel).filter(|trial| trial.is_within(sweep)))
                .collect(),
        );
        let is_better = |next: &Trial| {
            best.minimum.chi2 > floor && next.variance(sweep) < WORTHWHILE.powi(2) * best.variance(sweep)
        };
        match next.filter(|next| wanted.count.is_some() || is_better(next)) {
            Some(next) => best = next,
            None if wanted.count.is_none() => break,
            None => {
                bail!("only {} can be found in this sweep; lower resonances", counted(best.shape.count, "resonance"))
            }
        }
    }
    if background - best.minimum.chi2 <= SIGNIFICANT * (best.variance(sweep) + floor) {
        bail!("there is no resonance in this sweep: nothing stands out of the noise and a sloping background");
    }
    if !best.is_within(sweep) {
        bail!(
            "there is no resonance in this sweep: its curve fits only one that lies beyond it, or is far wider; widen the sweep"
        );
    }
    if wanted.has_slope.is_none() {
        let is_enough = |flat: &Trial| {
            flat.minimum.stop == Stop::Converged
                && best.variance(sweep) + floor > WORTHWHILE.powi(2) * flat.variance(sweep)
                && flat.minimum.chi2 - best.minimum.chi2 < REAL_SLOPE * (best.variance(sweep) + floor)
        };
        best = fit(sweep, best.poles(), false, best.shape.sign, cancel).filter(is_enough).unwrap_or(best);
    }
    // Two resonances may have crossed during their fit.
    if !best.poles().is_sorted_by(|a, b| a[0] <= b[0]) {
        best = fit(sweep, best.poles(), best.shape.has_slope, best.shape.sign, cancel).unwrap_or(best);
    }
    Ok(Found { shape: best.shape, minimum: best.minimum })
}

fn signal(reading: &Reading) -> Complex<f64> {
    Complex::new(reading.signal[0], reading.signal[1])
}

/// What is left of `function` after its best straight line in the frequency.
fn project_out_line(readings: &[Reading], function: impl Fn(&Reading) -> Complex<f64>) -> Vec<Complex<f64>> {
    let (values, count): (Vec<Complex<f64>>, f64) = (readings.iter().map(function).collect(), readings.len() as f64);
    let middle = readings.iter().map(|reading| reading.frequency).sum::<f64>() / count;
    let offsets = || readings.iter().map(|reading| reading.frequency - middle);
    let mean = values.iter().sum::<Complex<f64>>() / count;
    let slope = values.iter().zip(offsets()).map(|(value, offset)| value * offset).sum::<Complex<f64>>()
        / offsets().map(|offset| offset * offset).sum::<f64>();
    values.iter().zip(offsets()).map(|(value, offset)| value - mean - slope * offset).collect()
}

/// The f and g of the Lorentzian that takes the most from χ², over a line through the readings near it.
fn strongest_pole(readings: &[Reading], sign: f64) -> [f64; 2] {
    let (first, last) = (readings[0].frequency, readings[readings.len() - 1].frequency);
    let mut best = (0.0, [(first + last) / 2.0, (last - first) / 4.0]);
    let mut width = (last - first) / 2.0;
    while width > 0.3 * (last - first) / readings.len() as f64 {
        for centre in (0..=((last - first) / width).ceil() as usize).map(|step| first + width * step as f64) {
            let [from, to] = [-12.0, 12.0]
                .map(|reach| readings.partition_point(|reading| reading.frequency < centre + reach * width));
            let near = &readings[from..to];
            let shape = project_out_line(near, |reading| Complex::new(reading.frequency - centre, -sign * width).inv());
            let overlap =
                shape.iter().zip(near).map(|(shape, reading)| shape.conj() * signal(reading)).sum::<Complex<f64>>();
            let gain = overlap.norm_sqr() / shape.iter().map(Complex::norm_sqr).sum::<f64>();
            if near.len() > 3 && gain > best.0 {
                best = (gain, [centre, width]);
            }
        }
        width /= 2.0;
    }
    best.1
}
