//! The properties of a gas that follows P = ρRT (1 + Bρ + Cρ² + Dρ³), or a series that goes on to Fρ⁵.
//!
//! With X_t = T dX/dT and X_tt = T² d²X/dT², and heat capacities over R:
//!
//! ```text
//! c_v = c_v⁰ − (2B_t + B_tt) ρ − (2C_t + C_tt) ρ²/2 − (2D_t + D_tt) ρ³/3
//! u² M/RT = 1 + 2Bρ + 3Cρ² + 4Dρ³ + [1 + (B + B_t) ρ + (C + C_t) ρ² + (D + D_t) ρ³]² / c_v
//! ```

use super::{GAS_CONSTANT, Real, polynomial};

/// A virial coefficient X with X_t and X_tt.
#[derive(Clone, Copy, Debug)]
pub struct Coefficient<D> {
    pub value: D,
    pub first: D,
    pub second: D,
}

/// From X with its first two derivatives in T, each times that power of T.
impl From<num_dual::Dual2_64> for Coefficient<f64> {
    fn from(number: num_dual::Dual2_64) -> Self {
        Self { value: number.re, first: number.v1, second: number.v2 }
    }
}

/// β_a = 2B + 2(γ⁰ − 1) B_t + (γ⁰ − 1)² B_tt/γ⁰, where `ideal_isochoric` is c_v⁰/R = 1/(γ⁰ − 1).
pub fn second_acoustic_virial<D: Real>(b: Coefficient<D>, ideal_isochoric: D) -> D {
    let excess = ideal_isochoric.recip();
    b.value * 2.0 + excess * b.first * 2.0 + excess * excess / (excess + 1.0) * b.second
}

impl<D: Real> Coefficient<D> {
    /// The sum of coefficients, each times its weight.
    pub fn blend(parts: impl IntoIterator<Item = (D, Self)>) -> Self {
        let zero = D::from(0.0);
        parts.into_iter().fold(Self { value: zero, first: zero, second: zero }, |sum, (weight, part)| Self {
            value: sum.value + weight * part.value,
            first: sum.first + weight * part.first,
            second: sum.second + weight * part.second,
        })
    }
}

impl<D: Real> std::ops::Add for Coefficient<D> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, first: self.first + other.first, second: self.second + other.second }
    }
}

/// A gas of one composition at one temperature.
#[derive(Clone, Copy, Debug)]
pub struct Isotherm<D> {
    pub temperature: f64,
    pub molar_mass: D,
    /// c_v⁰/R = 1/(γ⁰ − 1).
    pub ideal_heat_capacity: D,
    /// B, C and D.
    pub virials: [Coefficient<D>; 3],
    /// E and F, which only a series has.
    pub higher: Option<[Coefficient<D>; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Properties<D> {
    pub sound_speed: D,
    /// c_v/R.
    pub isochoric: D,
    /// c_p/R.
    pub isobaric: D,
}

impl<D: Real> Isotherm<D> {
    pub fn thermal_energy(&self) -> f64 {
        GAS_CONSTANT * self.temperature
    }

    /// 1 + Σ term(X, n) ρⁿ.
    fn series(&self, density: D, term: impl Fn(Coefficient<D>, f64) -> D) -> D {
        let [b, c, d] = self.virials;
        let mut last = term(d, 3.0);
        if let Some([e, f]) = self.higher {
            last += density * (term(e, 4.0) + density * term(f, 5.0));
        }
        polynomial(&[term(b, 1.0), term(c, 2.0), last], density) * density + 1.0
    }

    pub fn pressure(&self, density: D) -> D {
        density * self.series(density, |x, _| x.value) * self.thermal_energy()
    }

    /// (∂P/∂ρ)/RT.
    fn stiffness(&self, density: D) -> D {
        self.series(density, |x, n| x.value * (n + 1.0))
    }

    /// The gas root: the one that the isotherm rises to from zero density without turning. `None` if there is none.
    pub fn density(&self, pressure: f64) -> Option<D> {
        let [b, c, d] = self.virials.map(|x| x.value.re());
        let [e, f] = self.higher.map_or([0.0; 2], |higher| higher.map(|x| x.value.re()));
        let count = if self.higher.is_some() { 6 } else { 4 };
        let slopes = &[1.0, 2.0 * b, 3.0 * c, 4.0 * d, 5.0 * e, 6.0 * f][..count];
        let stiffness = |density: f64| polynomial(slopes, density);
        let ideal = pressure / self.thermal_energy();
        let mut density = ideal;
        for _ in 0..60 {
            let step = (polynomial(&[-ideal, 1.0, b, c, d, e, f][..=count], density)) / stiffness(density);
            density -= step;
            if step.abs() < 1e-9 * density {
                let is_mild = slopes.iter().rev().fold(0.0, |sum, slope| sum * density + slope.abs()) < 2.0;
                let rises = is_mild || (1..=64).all(|step| stiffness(density * f64::from(step) / 64.0) > 0.0);
                // One more step from the root, now in D, carries the exact first derivatives.
                let root = D::from(density);
                return rises
                    .then(|| root - (self.pressure(root) - pressure) / (self.stiffness(root) * self.thermal_energy()));
            }
        }
        None
    }

    /// They are NaN where c_v is not positive.
    pub fn properties(&self, density: D) -> Properties<D> {
        let isochoric = self.ideal_heat_capacity + 1.0 - self.series(density, |x, n| (x.first * 2.0 + x.second) / n);
        let isochoric = if isochoric.re() > 0.0 { isochoric } else { D::from(f64::NAN) };
        let (stiffness, thermal) = (self.stiffness(density), self.series(density, |x, _| x.value + x.first).powi(2));
        let sound_speed = ((stiffness + thermal / isochoric) * self.thermal_energy() / self.molar_mass).sqrt();
        Properties { sound_speed, isochoric, isobaric: isochoric + thermal / stiffness }
    }

    /// γ⁰RT/M, the square of the speed of sound at zero pressure.
    pub fn ideal_sound_squared(&self) -> D {
        (self.ideal_heat_capacity.recip() + 1.0) * self.thermal_energy() / self.molar_mass
    }

    /// β_a, γ_a and δ_a in u² = (γ⁰RT/M) [1 + (β_a P + γ_a P² + δ_a P³)/RT] (Hurly, Schmidt, Boyes and Moldover,
    /// 1996, Eqs. 6 to 9, with the terms in D added to the last).
    pub fn acoustic_virials(&self) -> [D; 3] {
        let ([b, c, d], excess, energy) = (self.virials, self.ideal_heat_capacity.recip(), self.thermal_energy());
        let ratio = excess + 1.0;
        let beta = second_acoustic_virial(b, self.ideal_heat_capacity);
        let q = b.value + (ratio * 2.0 - 1.0) * b.first + excess * b.second;
        let p = c.value * 2.0 + ratio * c.first * 2.0 + excess * c.second;
        let l = excess * q * q
            + (ratio * 2.0 + 1.0) * c.value
            + (ratio * ratio - 1.0) * c.first
            + excess * excess / 2.0 * c.second;
        let from_d =
            d.value * 4.0 + excess * (d.value + d.first) * 2.0 + excess * excess * (d.first * 2.0 + d.second) / 3.0;
        let m = excess * excess * q * q * (b.first * 2.0 + b.second) + excess * q * p + from_d;
        let gamma = (l / ratio - beta * b.value) / energy;
        [beta, gamma, (m / ratio - beta * c.value - gamma * b.value * (2.0 * energy)) / (energy * energy)]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::fluids::{helium_xenon_cross_virials, helium_xenon_virials};
    use crate::physics::virial_functions::{Component, Function, Gas};
    use crate::testing::{assert_close, seeded};

    /// Helium with xenon, given heat capacities that vary with T, and a D.
    fn gas() -> Gas<f64> {
        let component = |name, molar_mass| {
            let [b, c, _] = helium_xenon_virials(name).unwrap();
            Component {
                molar_mass,
                heat_capacity: Some(Function::Power(vec![3.0, 4e-3])),
                higher: Some([Function::Inverse(vec![1e-17, -9e-15]), Function::Inverse(vec![0.0, 1e-18])]),
                virials: [b, c, Function::Inverse(vec![2e-13, -9e-11])],
            }
        };
        Gas::Binary {
            components: [component("helium", 0.004), component("xenon", 0.131)],
            cross: helium_xenon_cross_virials(["helium", "xenon"]).unwrap(),
            has_quadratic_third: false,
            mixed: None,
        }
    }

    proptest! {
            #![proptest_config(seeded(100))]

            #[test]
            fn sound_and_heat_capacities_are_the_free_energys_derivatives(t in 260.0..400.0f64, rho in 50.0..1200.0f64, x1 in 0.0..1.0f64) {
                // The molar free energy over R, from the coefficients' values alone, and c_v⁰/R = 2 + 0.004 T.
                let gas = gas();
                let free = |t: f64, rho: f64| {
                    let [b, c, d] = gas.at(t, x1).virials.map(|x| x.value);
                    let [e, f] = gas.at(t, x1).higher.unwrap().map(|x| x.value);
    t * (rho.ln() + polynomial(&[0.0, b, c / 2.0, d / 3.0, e / 4.0, f / 5.0], rho) - 2.0 * t.ln()) - 2e-3 * t * t
                };
                let slope = |f: &dyn Fn(f64) -> f64, x: f64| {
                    let h = 3e-3 * x;
                    (8.0 * (f(x + h) - f(x - h)) - f(x + 2.0 * h) + f(x - 2.0 * h)) / (12.0 * h)
                };
                let pressure = |t: f64, rho: f64| rho * rho * slope(&|rho| free(t, rho), rho);
                let isochoric = -t * slope(&|t| slope(&|t| free(t, rho), t), t);
                let (by_density, by_temperature) = (slope(&|rho| pressure(t, rho), rho), slope(&|t| pressure(t, rho), t));
                let adiabatic = by_density + t * (by_temperature / rho).powi(2) / isochoric;

                let isotherm = gas.at(t, x1);
                let ours = isotherm.properties(rho);
                assert_close(ours.sound_speed / (GAS_CONSTANT * adiabatic / isotherm.molar_mass).sqrt(), 1.0, 1e-8);
                assert_close(ours.isochoric, isochoric, 1e-7);
                assert_close(ours.isobaric, isochoric * adiabatic / by_density, 1e-6);
                assert_close(isotherm.density(GAS_CONSTANT * pressure(t, rho)).unwrap() / rho, 1.0, 1e-8);
            }
        }

    #[test]
    fn the_acoustic_series_is_right_to_the_third_power_of_the_pressure() {
        let isotherm = gas().at(280.0, 0.1);
        let error = |pressure: f64| {
            let series =
                1.0 + pressure * polynomial(&isotherm.acoustic_virials(), pressure) / isotherm.thermal_energy();
            isotherm.properties(isotherm.density(pressure).unwrap()).sound_speed.powi(2)
                / isotherm.ideal_sound_squared()
                - series
        };
        assert_close(error(4e4) / error(2e4), 16.0, 0.2);
    }

    #[test]
    fn there_is_no_gas_root_beyond_the_spinodal() {
        let cold = Gas::Pure(Component {
            higher: None,
            molar_mass: 0.131,
            heat_capacity: Some(Function::Power(vec![2.5])),
            virials: helium_xenon_virials("xenon").unwrap(),
        })
        .at(250.0, 1.0);
        let spinodal = (1..10_000).map(|density| cold.pressure(f64::from(density))).take(5000).fold(0.0, f64::max);
        assert!(cold.density(0.999 * spinodal).is_some());
        assert!((1..400).all(|step| cold.density(spinodal * (1.0 + 0.01 * f64::from(step * step))).is_none()));
    }
}
