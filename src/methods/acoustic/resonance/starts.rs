//! Start values from a sweep's readings alone: its strongest resonance, and the delay of its background.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::sweep::Reading;

/// The most turns of phase across a sweep that are looked for.
const MOST_TURNS: f64 = 100.0;
/// The search for a delay looks at no more readings than this.
const MOST_READINGS: usize = 1000;

/// A resonance's frequency and half-width.
#[derive(Clone, Copy)]
pub struct Pole {
    pub centre: f64,
    pub width: f64,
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
pub fn strongest_pole(readings: &[Reading], sign: f64) -> Pole {
    let (first, last) = (readings[0].frequency, readings[readings.len() - 1].frequency);
    let mut best = (0.0, Pole { centre: (first + last) / 2.0, width: (last - first) / 4.0 });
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
                best = (gain, Pole { centre, width });
            }
        }
        width /= 2.0;
    }
    best.1
}

/// χ² of the best straight line, with no resonance.
pub fn background_chi2(readings: &[Reading]) -> f64 {
    project_out_line(readings, signal).iter().map(Complex::norm_sqr).sum()
}

/// The readings with a delay taken out. It is in the instrument's convention, as is the next.
pub fn without_delay(readings: &[Reading], delay: f64) -> Vec<Reading> {
    let turned = |reading: &Reading| {
        let signal = signal(reading) * Complex::cis(TAU * (reading.frequency - readings[0].frequency) * delay);
        Reading { signal: [signal.re, signal.im], ..*reading }
    };
    readings.iter().map(turned).collect()
}

/// The delay that leaves the signal most nearly constant: the peak of its Fourier transform.
pub fn strongest_delay(readings: &[Reading]) -> f64 {
    let readings: Vec<Reading> = readings.iter().step_by(readings.len().div_ceil(MOST_READINGS)).copied().collect();
    let span = readings[readings.len() - 1].frequency - readings[0].frequency;
    let strength = |turns: f64| without_delay(&readings, turns / span).iter().map(signal).sum::<Complex<f64>>().norm();
    let best_about = |middle: f64, step: f64, count: i32| {
        let trials = (-count..=count).map(|index| middle + step * f64::from(index));
        trials.map(|turns| (turns, strength(turns))).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(middle, |best| best.0)
    };
    // More than half a turn between readings cannot be told from less.
    let reach = MOST_TURNS.min(0.45 * readings.len() as f64);
    let coarse = best_about(0.0, 0.25, (4.0 * reach) as i32);
    (1..=7).fold(coarse, |turns, level| best_about(turns, 0.25f64.powi(level + 1), 3)) / span
}
