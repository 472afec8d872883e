//! A function of temperature as a sum of Chebyshev polynomials, in T or in ln T.

use num_dual::Dual2_64;

use super::Real;
use super::virial::Coefficient;

/// The variable x, which runs from −1 at the first of `temperatures` to 1 at the second.
#[derive(Clone, Copy, Debug)]
pub struct ChebyshevRange {
    pub temperatures: [f64; 2],
    /// Whether x is linear in ln T, and not in T.
    pub is_logarithmic: bool,
}

impl ChebyshevRange {
    fn scaled<D: Real>(self, temperature: D) -> D {
        if self.is_logarithmic { temperature.ln() } else { temperature }
    }

    fn middle_and_reach(self) -> [f64; 2] {
        let [first, last] = self.temperatures.map(|end| self.scaled(end));
        [(first + last) / 2.0, (last - first) / 2.0]
    }

    /// Σ termⱼ Tⱼ(x), by T₀ = 1, T₁ = x and Tⱼ₊₁ = 2x Tⱼ − Tⱼ₋₁.
    pub fn sum<D: Real>(self, terms: &[D], temperature: f64) -> Coefficient<D> {
        let [middle, reach] = self.middle_and_reach();
        let x = (self.scaled(Dual2_64::new(temperature, temperature, 0.0)) - middle) / reach;
        let (mut own, mut next, zero) = (Dual2_64::from(1.0), x, D::from(0.0));
        let mut sum = Coefficient { value: zero, first: zero, second: zero };
        for term in terms {
            sum.value += *term * own.re;
            sum.first += *term * own.v1;
            sum.second += *term * own.v2;
            (own, next) = (next, x * next * 2.0 - own);
        }
        sum
    }

    /// The `count` terms whose sum meets `function` at the zeros of the next polynomial.
    pub fn terms_of<D: Real>(self, count: usize, function: impl Fn(f64) -> D) -> Vec<D> {
        let [middle, reach] = self.middle_and_reach();
        let angles = (0..count).map(|node| std::f64::consts::PI * (node as f64 + 0.5) / count as f64);
        let temperature = |scaled: f64| if self.is_logarithmic { scaled.exp() } else { scaled };
        let nodes: Vec<(f64, D)> =
            angles.map(|angle| (angle, function(temperature(middle + reach * angle.cos())))).collect();
        let term = |order: usize| {
            let sum: D = nodes.iter().map(|(angle, value)| *value * (order as f64 * angle).cos()).sum();
            sum * (if order == 0 { 1.0 } else { 2.0 } / count as f64)
        };
        (0..count).map(term).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_power_and_its_derivatives_are_met() {
        for (is_logarithmic, power) in [(true, -3), (false, 3)] {
            let range = ChebyshevRange { temperatures: [200.0, 450.0], is_logarithmic };
            let function = |temperature: f64| (temperature / 300.0).powi(power);
            let (found, value) = (range.sum(&range.terms_of(16, function), 237.0), function(237.0));
            assert_close(found.value, value, 1e-13);
            assert_close(found.first, f64::from(power) * value, 1e-11);
            assert_close(found.second, f64::from(power * (power - 1)) * value, 1e-9);
        }
    }
}
