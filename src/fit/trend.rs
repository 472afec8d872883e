//! Whether neighbouring residuals are more alike than chance allows.

/// The correlation of each residual with the one `lag` places on, if it is above 0.5 and independent errors would give
/// one so large less than once in a thousand times.
pub fn serial_correlation(residuals: &[f64], lag: usize) -> Option<f64> {
    let products: Vec<f64> = residuals.iter().zip(residuals.get(lag..)?).map(|(a, b)| a * b).collect();
    let correlation = products.iter().sum::<f64>() / residuals.iter().map(|residual| residual * residual).sum::<f64>();
    // Its standard deviation is at most 1/√n, and the normal's 99.9 % point is 3.09.
    (correlation > 0.5 && correlation * (products.len() as f64).sqrt() > 3.09).then_some(correlation)
}
