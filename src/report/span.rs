//! An interval of numbers.

/// A range of plot coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub fn around(centre: f64, half_width: f64) -> Self {
        Self { low: centre - half_width, high: centre + half_width }
    }

    /// The least span that holds all the finite `values`.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let spans = values.into_iter().filter(|value| value.is_finite()).map(|value| Self::around(value, 0.0));
        spans.reduce(|a, b| Self { low: a.low.min(b.low), high: a.high.max(b.high) })
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The value `fraction` of the way up.
    pub fn at(self, fraction: f64) -> f64 {
        self.low + fraction * self.width()
    }

    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.width()
    }

    /// `count` evenly spaced values, both ends included.
    pub fn steps(self, count: usize) -> impl Iterator<Item = f64> + Clone {
        (0..count).map(move |step| self.at(step as f64 / (count - 1) as f64))
    }

    /// Wider by `fraction` at each end, and never of no width.
    pub fn padded(self, fraction: f64) -> Self {
        let size = self.low.abs().max(self.high.abs());
        let margin = match self.width() {
            width if width > 1e-13 * size => width * fraction,
            _ if size > 0.0 => size * 1e-3,
            _ => 1.0,
        };
        Self { low: self.low - margin, high: self.high + margin }
    }
}
