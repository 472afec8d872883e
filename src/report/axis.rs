//! An axis: its symbol, unit and scale, and where a value falls on it.

use super::Span;
use super::ticks::{self, Tick};
use crate::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    Log,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub symbol: String,
    pub unit: Unit,
    pub scale: Scale,
    /// Values, in SI, that are always in view.
    pub include: Vec<f64>,
    /// Names to put in place of numbers: the first at 0.5, the next at 1.5, and so on.
    pub names: Vec<String>,
    /// The user's label, in place of the symbol and the unit.
    pub caption: Option<String>,
    /// The user's lower and upper end, in SI.
    pub limits: [Option<f64>; 2],
}

impl Axis {
    pub fn new(symbol: impl Into<String>, unit: &Unit) -> Self {
        Self {
            symbol: symbol.into(),
            unit: unit.clone(),
            scale: Scale::Linear,
            include: Vec::new(),
            names: Vec::new(),
            caption: None,
            limits: [None; 2],
        }
    }

    /// The axis of a pure number.
    pub fn plain(symbol: impl Into<String>) -> Self {
        Self::new(symbol, &Unit::one())
    }

    pub fn log(self) -> Self {
        Self { scale: Scale::Log, ..self }
    }

    pub fn including(self, values: impl IntoIterator<Item = f64>) -> Self {
        Self { include: values.into_iter().collect(), ..self }
    }

    /// At most `intervals` apart, or its names.
    pub fn ticks(&self, span: Span, intervals: usize) -> Vec<Tick> {
        self.named_ticks(span).unwrap_or_else(|| ticks::ticks(span, self.scale, intervals))
    }

    /// As many as fit side by side in `length`, given the `width` of a label.
    pub fn fitting_ticks(&self, span: Span, length: f64, width: impl Fn(&str) -> f64) -> Vec<Tick> {
        self.named_ticks(span).unwrap_or_else(|| ticks::fitting(span, self.scale, length, width))
    }

    fn named_ticks(&self, span: Span) -> Option<Vec<Tick>> {
        let ticks =
            self.names.iter().zip(0..).map(|(name, place)| Tick { at: f64::from(place) + 0.5, label: name.clone() });
        (!self.names.is_empty()).then(|| ticks.filter(|tick| span.contains(tick.at)).collect())
    }

    /// `span`, with the ends that the user has chosen.
    pub fn limit(&self, span: Span) -> Span {
        let [low, high] = self.limits.map(|limit| self.place(limit?));
        Span { low: low.unwrap_or(span.low), high: high.unwrap_or(span.high) }
    }

    pub fn label(&self) -> String {
        self.unit.caption(&self.symbol)
    }

    /// The plot coordinate of an SI value: its number of units, or the logarithm of that.
    pub fn place(&self, si: f64) -> Option<f64> {
        let shown = self.unit.express(si);
        let coordinate = if self.scale == Scale::Log { decades(shown) } else { shown };
        // Beyond this, widths and screen positions would overflow.
        (coordinate.abs() < 1e100).then_some(coordinate)
    }
}

/// Without `black_box` the optimiser computes it for every point of a linear axis too, and then throws it away.
fn decades(value: f64) -> f64 {
    std::hint::black_box(value).log10()
}
