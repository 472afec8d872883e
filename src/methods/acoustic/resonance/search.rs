//! Finding the resonances in a sweep with no help.
//!
//! A Lorentzian of each width is tried at each place, in both sign conventions. The best is fitted, and any
//! further resonance is sought in what is left. Where that leaves room for a cable's delay, it is all done again with one.

use super::options::LINE;
use super::shape::{Response, Shape};
use super::starts::{Pole, background_chi2, strongest_delay, strongest_pole, without_delay};
use super::sweep::{Form, Reading, Sweep};
use crate::error::{Result, bail, counted};
use crate::fit::{Cancel, Equations, Minimum, Objective, Sample, Stop, fit_polynomial, serial_correlation};
use crate::physics::polynomial;

/// The source keeps a term that cuts the scatter by 30 %.
const WORTHWHILE: f64 = 0.7;
/// The least fall in χ², over the variance, that noise will not give at any place and width.
const SIGNIFICANT: f64 = 50.0;
/// The same for the background's slope or a delay, at one chance in a thousand. Leaving a real one out would shift f.
const REAL_TERM: f64 = 13.8;
/// The same for a delay that does with fewer parameters than the slope which it replaces.
const SIMPLER_TERM: f64 = 4.0;

const NOTHING: &str = "there is no resonance in this sweep: nothing stands out of the noise and a sloping background";

/// `None` leaves a choice to the data.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub count: Option<usize>,
    pub has_slope: Option<bool>,
    pub has_delay: Option<bool>,
}

/// A shape, and its best fit to a sweep.
#[derive(Clone)]
pub struct Found {
    pub shape: Shape,
    pub minimum: Minimum,
    /// That of one residual.
    pub variance: f64,
}

impl Found {
    fn poles(&self) -> Vec<Pole> {
        let lines = self.minimum.values.chunks(LINE.len()).take(self.shape.count);
        lines.map(|line| Pole { centre: line[0], width: line[1] }).collect()
    }

    fn delay(&self) -> f64 {
        self.minimum.values.last().copied().filter(|_| self.shape.response == Response::Delayed).unwrap_or(0.0)
    }

    fn is_within(&self, sweep: &Sweep) -> bool {
        let range = sweep.range();
        self.poles().iter().all(|pole| range.padded(0.25).contains(pole.centre) && pole.width < 2.0 * range.width())
    }

    pub fn has_trend(&self, sweep: &Sweep) -> bool {
        let residuals = self.shape.on(sweep).objective().residuals(&self.minimum.values);
        self.variance.sqrt() > 1e-9 * self.shape.peak(&self.minimum.values)
            && residuals.is_some_and(|all| serial_correlation(all.as_slice(), self.shape.parts()).is_some())
    }

    /// The sweep with the weights that this fit gives it, if it has only amplitudes.
    pub fn weighted(&self, sweep: Sweep) -> Sweep {
        let least = 2.0 * self.variance + 1e-6 * self.shape.peak(&self.minimum.values).powi(2);
        let square = |frequency: f64| self.shape.signal(&self.minimum.values, frequency)[0].max(least);
        if sweep.form == Form::AmplitudeOnly { sweep.weighted(square) } else { sweep }
    }

    /// The same shape, fitted again.
    pub fn refitted(&self, sweep: &Sweep, cancel: &Cancel) -> Option<Self> {
        Search { sweep, cancel }.fit(self.shape, self.poles(), self.delay())
    }
}

pub fn find(sweep: &Sweep, wanted: Wanted, cancel: &Cancel) -> Result<Found> {
    let fewest = (3 + 2 * wanted.count.unwrap_or(1)) * if sweep.form == Form::AmplitudeOnly { 2 } else { 1 };
    if sweep.fitted.len() < fewest || sweep.range().width() <= 0.0 {
        bail!("the sweep has {}, and needs {fewest} at different frequencies", counted(sweep.fitted.len(), "reading"));
    }
    let found = if sweep.form == Form::AmplitudeOnly {
        Search { sweep: &weighted_by_neighbours(sweep), cancel }.in_amplitudes(wanted)
    } else {
        Search { sweep, cancel }.with_phases(wanted)
    };
    cancel.check().and(found)
}

/// Until there is a fit, the readings about each one stand for it.
fn weighted_by_neighbours(sweep: &Sweep) -> Sweep {
    let readings = &sweep.fitted;
    let highest = readings.iter().map(|reading| reading.signal[0]).fold(f64::MIN_POSITIVE, f64::max);
    sweep.weighted(|frequency| {
        let place = readings.partition_point(|reading| reading.frequency < frequency);
        let near = &readings[place.saturating_sub(2)..readings.len().min(place + 3)];
        near.iter().map(|reading| reading.signal[0]).sum::<f64>() / near.len() as f64 + 1e-4 * highest
    })
}

fn lowest(trials: impl IntoIterator<Item = Option<Found>>) -> Option<Found> {
    trials.into_iter().flatten().min_by(|a, b| a.minimum.chi2.total_cmp(&b.minimum.chi2))
}

struct Search<'a> {
    sweep: &'a Sweep,
    cancel: &'a Cancel,
}

impl Search<'_> {
    /// Rounding stands in for the noise of data that have none.
    fn floor(&self) -> f64 {
        let size = |reading: &Reading| (reading.weight * reading.signal[0].hypot(reading.signal[1])).powi(2);
        1e-26 * self.sweep.fitted.iter().map(size).sum::<f64>()
    }

    fn fit(&self, shape: Shape, mut poles: Vec<Pole>, delay: f64) -> Option<Found> {
        poles.sort_by(|a, b| a.centre.total_cmp(&b.centre));
        let shape = Shape { count: poles.len(), ..shape };
        let mut start: Vec<f64> = poles.iter().flat_map(|pole| [pole.centre, pole.width, 0.0, 0.0]).collect();
        start.resize(shape.size(), 0.0);
        if shape.response == Response::Delayed {
            start[shape.size() - 1] = delay;
        }
        let signal = shape.on(self.sweep);
        let dof = signal.points().checked_sub(shape.size()).filter(|dof| *dof > 1)?;
        let minimum =
            Objective { problem: &self.cancel.watching(&signal), ..signal.objective() }.minimize(&start, 40)?;
        Some(Found { shape, variance: minimum.chi2 / dof as f64, minimum })
    }

    fn in_amplitudes(&self, wanted: Wanted) -> Result<Found> {
        let (readings, range) = (&self.sweep.fitted, self.sweep.range());
        let shape =
            Shape { response: Response::Square, count: 1, has_slope: wanted.has_slope != Some(false), sign: 1.0 };
        let sample = |own: &Reading| Sample {
            x: (own.frequency - range.low) / range.width(),
            y: own.signal[0],
            sigma: own.weight.recip(),
        };
        let samples: Vec<Sample> = readings.iter().map(sample).collect();
        let parabola = fit_polynomial(&samples, 2);
        let background = samples.iter().map(|own| ((own.y - polynomial(&parabola, own.x)) / own.sigma).powi(2)).sum();
        self.complete(self.fit(shape, vec![strongest_pole(readings, 1.0)], 0.0), wanted, background)
    }

    fn with_phases(&self, wanted: Wanted) -> Result<Found> {
        let (readings, has_slope) = (&self.sweep.fitted, wanted.has_slope != Some(false));
        let direct = || {
            let first = [1.0, -1.0].map(|sign| {
                let shape = Shape { response: Response::Direct, count: 1, has_slope, sign };
                self.fit(shape, vec![strongest_pole(readings, sign)], 0.0)
            });
            self.complete(lowest(first), wanted, background_chi2(readings))
        };
        let direct = match wanted.has_delay.ne(&Some(true)).then(direct) {
            Some(direct) if wanted.has_delay == Some(false) => return direct,
            // A delay would have shown as a slope.
            Some(Ok(found)) if wanted.has_slope.is_none() && !found.shape.has_slope => return Ok(found),
            direct => direct,
        };
        let delay = strongest_delay(readings);
        let background = background_chi2(&without_delay(readings, delay));
        let known = direct.as_ref().and_then(|direct| direct.as_ref().ok());
        match (self.delayed(wanted, delay, background, known), direct) {
            (Ok(delayed), Some(Ok(direct)))
                if !self.shows_delay(&direct, &delayed) || self.is_another_line(&direct, &delayed) =>
            {
                Ok(direct)
            }
            (Ok(delayed), _) => Ok(delayed),
            // The arc of a cable alone may pass for a wide resonance.
            (_, Some(Ok(direct))) if background < direct.minimum.chi2 + REAL_TERM * direct.variance => {
                bail!("{NOTHING}")
            }
            (Err(error), direct) => direct.unwrap_or(Err(error)),
        }
    }

    /// `delay` is the background's, in the instrument's convention, and `direct` any fit without one.
    fn delayed(&self, wanted: Wanted, delay: f64, background: f64, direct: Option<&Found>) -> Result<Found> {
        let (straightened, turn) = (without_delay(&self.sweep.fitted, delay), self.sweep.range().width().recip());
        // A slope takes up a small error in the delay, and so hides the way to it.
        let shape = |sign: f64| Shape { response: Response::Delayed, count: 1, has_slope: false, sign };
        // With little background, the resonance's own delay of up to a turn is in that which was found.
        let starts = [1.0, -1.0].into_iter().flat_map(|sign| {
            let pole = strongest_pole(&straightened, sign);
            [0.0, 0.5, 1.0].map(|turns| self.fit(shape(sign), vec![pole], sign * delay - turns * turn))
        });
        let flat = Wanted { has_slope: Some(false), ..wanted };
        let afresh = self.complete(lowest(starts), flat, background);
        let from_direct = direct.and_then(|own| self.fit(shape(own.shape.sign), own.poles(), 0.0));
        let from_direct = from_direct.filter(|own| own.is_within(self.sweep) && self.stands_out(own, background));
        let flat = match (afresh, from_direct) {
            (Ok(afresh), Some(other)) if afresh.minimum.chi2 < other.minimum.chi2 => afresh,
            (_, Some(other)) => other,
            (afresh, None) => afresh?,
        };
        let sloping = self.fit(Shape { has_slope: true, ..flat.shape }, flat.poles(), flat.delay());
        let is_wanted = |sloping: &Found| wanted.has_slope.unwrap_or_else(|| self.shows_slope(&flat, sloping));
        Ok(self.in_order(sloping.filter(|own| own.is_within(self.sweep) && is_wanted(own)).unwrap_or(flat)))
    }

    /// From the `first` resonance to all of them. `background` is χ² with none.
    fn complete(&self, first: Option<Found>, wanted: Wanted, background: f64) -> Result<Found> {
        let Some(mut best) = first else { bail!("there is no resonance in this sweep") };
        // Other resonances count as scatter here, so the tests wait until they are fitted.
        while best.shape.count < wanted.count.unwrap_or(3) {
            let is_better =
                |next: &Found| best.minimum.chi2 > self.floor() && next.variance < WORTHWHILE.powi(2) * best.variance;
            match self.with_another(&best).filter(|next| wanted.count.is_some() || is_better(next)) {
                Some(next) => best = next,
                None if wanted.count.is_none() => break,
                None => bail!(
                    "only {} can be found in this sweep; lower resonances",
                    counted(best.shape.count, "resonance")
                ),
            }
        }
        if !self.stands_out(&best, background) {
            bail!("{NOTHING}");
        }
        if !best.is_within(self.sweep) {
            bail!(
                "there is no resonance in this sweep: its curve fits only one that lies beyond it, or is far wider; widen the sweep"
            );
        }
        if wanted.has_slope.is_none() {
            let flat = self.fit(Shape { has_slope: false, ..best.shape }, best.poles(), best.delay());
            best = flat.filter(|flat| !self.shows_slope(flat, &best)).unwrap_or(best);
        }
        Ok(self.in_order(best))
    }

    /// The next is elsewhere, or one of these is an unresolved pair.
    fn with_another(&self, best: &Found) -> Option<Found> {
        let (shape, poles) = (best.shape, best.poles());
        let left = |reading: &Reading| {
            let [real, imaginary] = shape.signal(&best.minimum.values, reading.frequency);
            Reading { signal: [reading.signal[0] - real, reading.signal[1] - imaginary], ..*reading }
        };
        let left = without_delay(&Vec::from_iter(self.sweep.fitted.iter().map(left)), shape.sign * best.delay());
        let mut starts = vec![[&poles[..], &[strongest_pole(&left, shape.sign)]].concat()];
        for (index, Pole { centre, width }) in poles.iter().enumerate() {
            let pair = [-0.5, 0.5].map(|side| Pole { centre: centre + side * width, width: 0.7 * width });
            starts.push([&poles[..index], &pair, &poles[index + 1..]].concat());
        }
        lowest(
            starts
                .into_iter()
                .map(|poles| self.fit(shape, poles, best.delay()).filter(|own| own.is_within(self.sweep))),
        )
    }

    /// Two resonances may have crossed during their fit.
    fn in_order(&self, found: Found) -> Found {
        let is_sorted = found.poles().is_sorted_by(|a, b| a.centre <= b.centre);
        (!is_sorted).then(|| found.refitted(self.sweep, self.cancel)).flatten().unwrap_or(found)
    }

    fn stands_out(&self, found: &Found, background: f64) -> bool {
        background - found.minimum.chi2 > SIGNIFICANT * (found.variance + self.floor())
    }

    fn shows_slope(&self, flat: &Found, sloping: &Found) -> bool {
        let variance = sloping.variance + self.floor();
        flat.minimum.stop != Stop::Converged
            || variance <= WORTHWHILE.powi(2) * flat.variance
            || flat.minimum.chi2 - sloping.minimum.chi2 >= REAL_TERM * variance
    }

    /// Whether a delay only stands in for one more resonance, such as the other half of an unresolved pair.
    fn is_another_line(&self, direct: &Found, delayed: &Found) -> bool {
        let next = (direct.shape.count < 3).then(|| self.with_another(direct)).flatten();
        next.is_some_and(|next| delayed.minimum.chi2 - next.minimum.chi2 > SIGNIFICANT * (next.variance + self.floor()))
    }

    /// A delay that leaves a trend may only stand in for something else, so it must then cut the scatter well.
    fn shows_delay(&self, direct: &Found, delayed: &Found) -> bool {
        let variance = delayed.variance + self.floor();
        let needed = if delayed.shape.size() < direct.shape.size() { SIMPLER_TERM } else { REAL_TERM };
        delayed.minimum.stop == Stop::Converged
            && direct.minimum.chi2 - delayed.minimum.chi2 > needed * variance
            && (variance < WORTHWHILE.powi(2) * direct.variance || !delayed.has_trend(self.sweep))
    }
}
