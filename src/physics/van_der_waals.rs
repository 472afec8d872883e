//! P = RT/(v − b) − a/v², with Maxwell's construction.

use super::GAS_CONSTANT;

#[derive(Clone, Copy, Debug)]
pub struct VanDerWaals {
    pub a: f64,
    pub b: f64,
}

/// The level line that cuts equal areas from an isotherm, and its two ends.
pub struct Tie {
    pub temperature: f64,
    pub pressure: f64,
    /// Molar volumes.
    pub liquid: f64,
    pub vapour: f64,
}

impl VanDerWaals {
    /// NaN at or below b.
    pub fn pressure(self, temperature: f64, volume: f64) -> f64 {
        if volume > self.b {
            GAS_CONSTANT * temperature / (volume - self.b) - self.a / (volume * volume)
        } else {
            f64::NAN
        }
    }

    pub fn critical_temperature(self) -> f64 {
        8.0 * self.a / (27.0 * self.b * GAS_CONSTANT)
    }

    /// The exact solution of Lekner, Am. J. Phys. 50, 161 (1982), in y, half the entropy of vaporisation over R.
    pub fn tie_at(self, y: f64) -> Tie {
        let f = (y * y.cosh() - y.sinh()) / (y.sinh() * y.cosh() - y);
        let g = 1.0 + 2.0 * f * y.cosh() + f * f;
        let [liquid, vapour] = [y, -y].map(|own| self.b * g / (f * (own.exp() + f)));
        Tie {
            temperature: self.critical_temperature() * 27.0 * f * (f + y.cosh()) / (4.0 * g * g),
            pressure: self.a / self.b.powi(2) * f * f * (1.0 - f * f) / (g * g),
            liquid,
            vapour,
        }
    }

    /// `None` from the critical temperature up.
    pub fn tie(self, temperature: f64) -> Option<Tie> {
        let halve = |[low, high]: [f64; 2], _| {
            let middle = (low + high) / 2.0;
            if self.tie_at(middle).temperature > temperature { [middle, high] } else { [low, middle] }
        };
        (self.b > 0.0 && temperature < self.critical_temperature())
            .then(|| self.tie_at((0..50).fold([1e-3, 20.0], halve)[0]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_tie_cuts_equal_areas_and_has_the_textbook_ends() {
        let gas = VanDerWaals { a: 0.786, b: 8.8e-5 };
        let temperature = 0.9 * gas.critical_temperature();
        let Tie { pressure, liquid, vapour, .. } = gas.tie(temperature).unwrap();
        assert_close(pressure * 27.0 * gas.b.powi(2) / gas.a, 0.6470, 5e-5);
        assert_close(3.0 * gas.b / liquid, 1.6573, 5e-5);
        assert_close(3.0 * gas.b / vapour, 0.4257, 5e-5);
        let area =
            GAS_CONSTANT * temperature * ((vapour - gas.b) / (liquid - gas.b)).ln() + gas.a / vapour - gas.a / liquid;
        assert_close(area / (pressure * (vapour - liquid)), 1.0, 1e-10);
        assert!(gas.tie(1.01 * gas.critical_temperature()).is_none());
    }
}
