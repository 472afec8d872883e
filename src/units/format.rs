//! Printing numbers. Nothing here prints a NaN or an infinity.

/// Stands for a value that does not exist.
pub const MISSING: &str = "—";

const PLAIN_DIGITS: &str = "0123456789-+";
const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

pub fn superscript(c: char) -> char {
    PLAIN_DIGITS.find(c).and_then(|at| RAISED_DIGITS.chars().nth(at)).unwrap_or(c)
}

/// The plain form of a raised digit or sign.
pub fn lowered(c: char) -> Option<char> {
    RAISED_DIGITS.chars().zip(PLAIN_DIGITS.chars()).find(|(raised, _)| *raised == c).map(|(_, plain)| plain)
}

/// `10⁻³`.
pub fn power_of_ten(exponent: i32) -> String {
    format!("10{}", exponent.to_string().chars().map(superscript).collect::<String>())
}

/// The shortest text that reads back as exactly `value`; empty if it is not finite.
pub fn exact(value: f64) -> String {
    match value.abs() {
        size if !size.is_finite() => String::new(),
        0.0 => "0".to_owned(),
        size if (1e-4..1e15).contains(&size) => format!("{value}"),
        _ => format!("{value:e}"),
    }
}

/// Removes the last-place noise of a unit conversion, so that 0.30000000000000004 is 0.3.
/// A value that is not within two units in the last place of a short decimal is left alone.
pub fn tidy(value: f64) -> f64 {
    let short = rounded(value, 14);
    if (short - value).abs() <= 2.0 * f64::EPSILON * value.abs() { short } else { value }
}

pub fn rounded(value: f64, digits: usize) -> f64 {
    let short = format!("{value:.*e}", digits.saturating_sub(1)).parse().ok();
    short.filter(|short: &f64| short.is_finite()).unwrap_or(value)
}

/// At most `digits` significant digits, with no trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    let value = rounded(value, digits);
    match value.abs() {
        size if !size.is_finite() => MISSING.to_owned(),
        size if size >= 10f64.powi(digits.max(6) as i32) => format!("{value:e}"),
        _ => exact(value),
    }
}

/// The power of ten of the leading digit.
pub fn magnitude(value: f64) -> i32 {
    format!("{value:e}").split_once('e').and_then(|(_, exponent)| exponent.parse().ok()).unwrap_or(0)
}

/// A value to the precision of its uncertainty, which keeps two digits: `1.194531(48)`
/// (JCGM 100:2008, 7.2.2).
pub fn with_uncertainty(value: f64, sigma: f64) -> String {
    let resolvable = sigma.is_normal() && sigma > value.abs() * 1e-15;
    if !resolvable || !value.is_finite() {
        return significant(value, 10);
    }
    let sigma = rounded(sigma, 2);
    let (last, leading) = (magnitude(sigma) - 1, magnitude(value.abs().max(sigma)));
    let exponent = if last > 0 || leading < -4 { leading } else { 0 };
    let decimals = (exponent - last) as usize;
    let scale = 10f64.powi(exponent);
    let bracket =
        if decimals == 1 { format!("{:.1}", sigma / scale) } else { format!("{:.0}", sigma / 10f64.powi(last)) };
    let suffix = if exponent == 0 { String::new() } else { format!("e{exponent}") };
    format!("{}({bracket}){suffix}", fixed(value / scale, decimals))
}

/// The same written out: `−60.21 ± 0.21`, `3030 ± 230` or `(1.52 ± 0.11) × 10⁻⁷`.
pub fn plus_minus(value: f64, sigma: f64) -> String {
    if !sigma.is_normal() || sigma <= value.abs() * 1e-15 || !value.is_finite() {
        return significant(value, 10).replace('-', "−");
    }
    let sigma = rounded(sigma, 2);
    let (last, leading) = (magnitude(sigma) - 1, magnitude(value.abs().max(sigma)));
    let exponent = if last > 2 || leading < -3 { leading } else { 0 };
    let (step, scale) = (10f64.powi(last), 10f64.powi(exponent));
    let [value, sigma] = [value, sigma].map(|number| {
        fixed((number / step).round() * step / scale, (exponent - last).max(0) as usize).replace('-', "−")
    });
    if exponent == 0 {
        format!("{value} ± {sigma}")
    } else {
        format!("({value} ± {sigma}) × {}", power_of_ten(exponent))
    }
}

/// A fixed number of decimals, with no minus sign on zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return MISSING.to_owned();
    }
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(size) if size.chars().all(|c| matches!(c, '0' | '.')) => size.to_owned(),
        _ => text,
    }
}
