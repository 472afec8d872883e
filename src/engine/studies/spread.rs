//! One result over all the copies of the data.

use crate::engine::input::statistics::deviation;

pub struct Spread {
    pub sorted: Vec<f64>,
    pub mean: f64,
    pub deviation: f64,
}

/// The shares of a normal distribution that lie below one and two standard deviations under and over its mean.
pub const QUANTILES: [(&str, f64); 4] =
    [("low_68", 0.158_655), ("high_68", 0.841_345), ("low_95", 0.022_750), ("high_95", 0.977_250)];

impl Spread {
    /// `None` unless there are some values, and all are numbers.
    pub fn of(mut values: Vec<f64>) -> Option<Self> {
        values.sort_by(f64::total_cmp);
        let (count, median) = (values.len() as f64, *values.get(values.len() / 2)?);
        let mean = median + values.iter().map(|value| value - median).sum::<f64>() / count;
        Some(Self { deviation: deviation(&values, mean)?, mean, sorted: values })
    }

    pub fn quantile(&self, share: f64) -> f64 {
        let place = share * (self.sorted.len() - 1) as f64;
        let [below, above] = [place.floor(), place.ceil()].map(|index| self.sorted[index as usize]);
        below + place.fract() * (above - below)
    }

    /// The test of JCGM 101:2008, 8.2: both ends of the 95 % interval lie where the linear result puts them.
    ///
    /// The tolerance is a fifth of `sigma`, or a tenth of the interval's half-width, and three times the error that the
    /// number of copies leaves in an end, which is 2.8 σ/√copies. Few copies place the ends poorly, so the
    /// standard deviation is held to the same tenth, and three times its own error of σ/√(2 copies).
    pub fn agrees_with(&self, value: f64, sigma: f64) -> bool {
        let copies = self.sorted.len() as f64;
        let tolerance = sigma * (0.2 + 3.0 * 2.8 / copies.sqrt());
        let is_as_wide = (self.deviation - sigma).abs() <= sigma * (0.1 + 3.0 / (2.0 * copies).sqrt());
        let [.., (_, low), (_, high)] = QUANTILES;
        is_as_wide
            && [(low, -2.0), (high, 2.0)]
                .iter()
                .all(|(share, side)| (self.quantile(*share) - (value + side * sigma)).abs() <= tolerance)
    }
}
