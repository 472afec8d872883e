//! Where an axis has its ticks, and what they say.

use super::{Scale, Span};
use crate::units::format;

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// In plot coordinates.
    pub at: f64,
    /// Empty for a minor tick.
    pub label: String,
}

/// Round ticks for a level axis `length` long, as many as fit when `width` measures a label.
pub fn fitting(span: Span, scale: Scale, length: f64, width: impl Fn(&str) -> f64) -> Vec<Tick> {
    let is_roomy = |ticks: &Vec<Tick>| {
        let labelled: Vec<&Tick> = ticks.iter().filter(|tick| !tick.label.is_empty()).collect();
        labelled.windows(2).all(|pair| {
            (pair[1].at - pair[0].at) / span.width() * length
                > (width(&pair[0].label) + width(&pair[1].label)) / 2.0 + 12.0
        })
    };
    let most = (length / 45.0).clamp(6.0, 10.0) as usize;
    (2..=most).rev().map(|count| ticks(span, scale, count)).find(is_roomy).unwrap_or_else(|| ticks(span, scale, 1))
}

/// Round ticks that cut `span` into at most `intervals` labelled steps.
pub fn ticks(span: Span, scale: Scale, intervals: usize) -> Vec<Tick> {
    match scale {
        _ if !span.width().is_normal() || span.width() < 0.0 => Vec::new(),
        Scale::Linear => linear(span, intervals),
        Scale::Log if span.low < -300.0 || span.high > 300.0 => Vec::new(),
        Scale::Log if span.width() < 1.0 => {
            let values = Span { low: 10f64.powf(span.low), high: 10f64.powf(span.high) };
            linear(values, intervals).into_iter().map(|tick| Tick { at: tick.at.log10(), ..tick }).collect()
        }
        Scale::Log => logarithmic(span, intervals),
    }
}

fn linear(span: Span, intervals: usize) -> Vec<Tick> {
    let least = span.width() / intervals.max(1) as f64;
    let power = least.log10().floor() as i32;
    let is_enough = |(digit, power): &(f64, i32)| digit * 10f64.powi(*power) >= least * (1.0 - 1e-9);
    let (digit, power) =
        [(1.0, power), (2.0, power), (5.0, power)].into_iter().find(is_enough).unwrap_or((1.0, power + 1));
    let step = digit * 10f64.powi(power);
    let leading = format::magnitude(span.low.abs().max(span.high.abs()));
    let label = |value: f64| {
        let text = if (-4..6).contains(&leading) || ((6..12).contains(&leading) && power <= 3) || value == 0.0 {
            format::fixed(value, if value == 0.0 { 0 } else { (-power).max(0) as usize })
        } else {
            let mantissa = format::fixed(value / 10f64.powi(leading), (leading - power).max(0) as usize);
            format!("{mantissa}×{}", format::power_of_ten(leading))
        };
        text.replace('-', "−")
    };
    let first = (span.low / step - 1e-9).ceil();
    let values = (0..=intervals + 1).map(|index| (first + index as f64) * step);
    values.take_while(|value| *value <= span.high + 1e-9 * step).map(|at| Tick { at, label: label(at) }).collect()
}

fn logarithmic(span: Span, intervals: usize) -> Vec<Tick> {
    let stride = (span.width() / intervals.max(1) as f64).ceil() as i32;
    let is_short = span.width() < 2.0 && span.low > -4.0 && span.high < 5.0;
    let mut ticks = Vec::new();
    for power in span.low.floor() as i32..=span.high.ceil() as i32 {
        for digit in 1..=(if span.width() <= 8.0 { 9 } else { 1 }) {
            let label = match digit {
                1 | 3 if is_short => format::significant(f64::from(digit) * 10f64.powi(power), 1),
                1 if power % stride == 0 => format::power_of_ten(power),
                _ => String::new(),
            };
            ticks.push(Tick { at: f64::from(power) + f64::from(digit).log10(), label });
        }
    }
    ticks.retain(|tick| span.contains(tick.at));
    ticks
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(low: f64, high: f64, scale: Scale) -> Vec<String> {
        ticks(Span { low, high }, scale, 4)
            .into_iter()
            .map(|tick| tick.label)
            .filter(|label| !label.is_empty())
            .collect()
    }

    #[test]
    fn labels_are_round_and_distinct() {
        assert_eq!(labels(1.194_40, 1.194_56, Scale::Linear), ["1.19440", "1.19445", "1.19450", "1.19455"]);
        assert_eq!(labels(-3.3, 3.3, Scale::Linear), ["−2", "0", "2"]);
        assert_eq!(labels(0.0, 3e-9, Scale::Linear), ["0", "1×10⁻⁹", "2×10⁻⁹", "3×10⁻⁹"]);
        assert_eq!(labels(-1.2, 5.5, Scale::Log), ["10⁰", "10²", "10⁴"]);
        assert_eq!(labels(-0.1, 1.2, Scale::Log), ["1", "3", "10"]);
        assert!(labels(1.0, 1.0, Scale::Linear).is_empty());
    }
}
