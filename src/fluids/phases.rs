//! The phases of a reference equation: where liquid and vapour coexist, and the density at a given pressure.

use serde::Deserialize;

use super::equation::{CriticalPoint, Equation, State};

/// Within this share of the published Tc, the equation's own critical point is needed.
const CRITICAL_REGION: f64 = 0.01;
/// Nearer than this to the top of the dome, rounding hides the difference between the phases.
const CLOSEST: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Gas,
    Liquid,
    /// Above both Tc and Pc.
    Supercritical,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gas => "gas",
            Self::Liquid => "liquid",
            Self::Supercritical => "supercritical",
        }
    }
}

/// The vapour pressure, and the two densities.
#[derive(Clone, Copy, Debug)]
pub struct Saturation {
    pub pressure: f64,
    pub liquid: f64,
    pub vapour: f64,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
enum AncillaryForm {
    Sum,
    Exp,
    ExpTau,
}

/// An approximate saturated density, from S = Σ n (1 − T/T₀)^t.
#[derive(Debug, Deserialize)]
struct Ancillary {
    n: Vec<f64>,
    t: Vec<f64>,
    #[serde(rename = "T")]
    top: f64,
    scale: f64,
    form: AncillaryForm,
}

#[derive(Debug, Deserialize)]
pub(super) struct Ancillaries {
    #[serde(rename = "rhoL")]
    liquid: Ancillary,
    #[serde(rename = "rhoV")]
    vapour: Ancillary,
}

impl Ancillary {
    fn at(&self, temperature: f64) -> f64 {
        let sum: f64 = self.n.iter().zip(&self.t).map(|(n, t)| n * (1.0 - temperature / self.top).powf(*t)).sum();
        self.scale
            * match self.form {
                AncillaryForm::Sum => 1.0 + sum,
                AncillaryForm::Exp => sum.exp(),
                AncillaryForm::ExpTau => (sum * self.top / temperature).exp(),
            }
    }
}

impl Equation {
    /// Where its own two phases merge: the highest temperature at which ∂P/∂ρ reaches zero.
    pub fn top_of_dome(&self) -> CriticalPoint {
        *self.top_of_dome.get_or_init(|| {
            let [mut cold, mut warm] =
                [-1.0, 1.0].map(|side| self.critical.temperature * (1.0 + side * CRITICAL_REGION));
            for _ in 0..30 {
                let middle = (cold + warm) / 2.0;
                let is_unstable = self.mechanics(middle, self.softest_density(middle)).stiffness < 0.0;
                *(if is_unstable { &mut cold } else { &mut warm }) = middle;
            }
            let density = self.softest_density(cold);
            CriticalPoint { temperature: cold, pressure: self.mechanics(cold, density).pressure, density }
        })
    }

    /// Where a near-critical isotherm is flattest, from ever finer grids.
    fn softest_density(&self, temperature: f64) -> f64 {
        let finer = |centre: f64, round: i32| {
            let step = 0.05 * self.critical.density * 0.2f64.powi(round);
            let grid = (-5..=5).map(|place| centre + f64::from(place) * step);
            let sampled = grid.map(|density| (self.mechanics(temperature, density).stiffness, density));
            sampled.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(centre, |(_, density)| density)
        };
        (0..6).fold(self.critical.density, finer)
    }

    /// `None` from the critical point up, and so far below the triple point that the equation has no liquid.
    pub fn saturation(&self, temperature: f64) -> Option<Saturation> {
        let distance = 1.0 - temperature / self.critical.temperature;
        if temperature < self.start_of_range() {
            return self.saturation_below_range(temperature);
        }
        if distance > CRITICAL_REGION {
            let Ancillaries { liquid, vapour } = &self.ancillaries;
            return self.equilibrate(temperature, [liquid.at(temperature), vapour.at(temperature)]);
        }
        let top = (distance > -CRITICAL_REGION).then(|| self.top_of_dome())?;
        let wanted = Some(1.0 - temperature / top.temperature).filter(|wanted| *wanted > CLOSEST)?;
        // The ancillaries fail here, so the dome is climbed in steps. Its width goes nearly as a square root.
        let mut reached = 3.0 * CRITICAL_REGION;
        let mut found = self.saturation(top.temperature * (1.0 - reached))?;
        while reached > wanted {
            let next = wanted.max(reached / 3.0);
            let narrowed = |density: f64| top.density + (density - top.density) * (next / reached).powf(0.4);
            let at = if next == wanted { temperature } else { top.temperature * (1.0 - next) };
            (found, reached) = (self.equilibrate(at, [found.liquid, found.vapour].map(narrowed))?, next);
        }
        Some(found)
    }

    /// The ancillaries end with the equation's range, so the curve is followed down from there.
    fn saturation_below_range(&self, temperature: f64) -> Option<Saturation> {
        if temperature < 0.8 * self.lowest_temperature {
            return None;
        }
        let mut reached = self.start_of_range();
        let mut found = self.saturation(reached)?;
        while reached > temperature {
            reached = temperature.max(0.97 * reached);
            found = self.equilibrate(reached, [found.liquid, found.vapour])?;
        }
        Some(found)
    }

    /// Makes P and g equal in the two phases by Newton's method (Akasaka, J. Therm. Sci. Technol. 3, 442 (2008)).
    fn equilibrate(&self, temperature: f64, [mut liquid, mut vapour]: [f64; 2]) -> Option<Saturation> {
        let mut last_size = f64::INFINITY;
        for _ in 0..60 {
            let [dense, dilute] = [liquid, vapour].map(|density| self.mechanics(temperature, density));
            if !(dense.stiffness > 0.0 && dilute.stiffness > 0.0 && liquid > vapour && vapour > 0.0) {
                return None;
            }
            // As dg = dP/ρ in each phase, this is the pressure at which their g meet, to first order.
            let pressure = dilute.pressure
                + (dense.gibbs - dilute.gibbs + (dilute.pressure - dense.pressure) / liquid)
                    / (vapour.recip() - liquid.recip());
            let steps = [
                (pressure - dense.pressure) / dense.stiffness / liquid,
                (pressure - dilute.pressure) / dilute.stiffness / vapour,
            ];
            let (size, gap) = (steps[0].abs().max(steps[1].abs()), 1.0 - vapour / liquid);
            // Near Tc, rounding stops the steps from shrinking any further.
            if size < 1e-12 || (size > last_size / 2.0 && size < 1e-4 * gap.min(1e-5 / gap)) {
                return Some(Saturation { pressure: dilute.pressure, liquid, vapour });
            }
            liquid *= steps[0].clamp(-0.1 * gap, 0.1 * gap).exp();
            vapour *= steps[1].clamp(-2.0, 0.2 * (liquid / vapour).ln()).exp();
            last_size = size;
        }
        None
    }

    /// The stable phase at a pressure. The solid is not known.
    pub fn state_at_pressure(&self, temperature: f64, pressure: f64) -> Option<(Phase, State)> {
        let (phase, density) = match self.saturation(temperature) {
            Some(both) if pressure > both.pressure => {
                (Phase::Liquid, self.denser_root(temperature, pressure, both.liquid))
            }
            Some(both) => (Phase::Gas, self.root(temperature, pressure, [0.0, both.vapour])),
            None if temperature < self.start_of_range() => (Phase::Gas, self.followed_root(temperature, pressure, 0.0)),
            None => {
                let phase = if pressure > self.critical.pressure { Phase::Supercritical } else { Phase::Gas };
                (phase, self.denser_root(temperature, pressure, 0.0))
            }
        };
        Some((phase, self.state(temperature, density?)))
    }

    /// The other phase at a pressure within 5 % of saturation, where a measurement may be of either.
    pub fn metastable_state(&self, temperature: f64, pressure: f64) -> Option<State> {
        let both = self.saturation(temperature).filter(|both| (pressure / both.pressure).ln().abs() < 0.05)?;
        let start = if pressure > both.pressure { both.vapour } else { both.liquid };
        Some(self.state(temperature, self.followed_root(temperature, pressure, start)?))
    }

    /// A blend's dew pressure, below which it is all gas.
    pub fn dew_pressure(&self, temperature: f64) -> Option<f64> {
        let pressure =
            self.is_blend.then(|| self.mechanics(temperature, self.ancillaries.vapour.at(temperature)).pressure);
        pressure.filter(|pressure| *pressure > 0.0)
    }

    /// The first root above the density `low`.
    fn denser_root(&self, temperature: f64, pressure: f64, mut low: f64) -> Option<f64> {
        for _ in 0..60 {
            let high = (1.1 * low).max(low + 0.3 * self.critical.density);
            let there = self.mechanics(temperature, high);
            if there.pressure >= pressure {
                return self.root(temperature, pressure, [low, high]);
            }
            // Far beyond its range an equation turns over, and any later root is meaningless.
            if there.stiffness < 0.0 && high > 2.0 * self.critical.density {
                return None;
            }
            low = high;
        }
        None
    }

    /// Newton's method, which bisects where it would leave the bracket.
    fn root(&self, temperature: f64, pressure: f64, [mut low, mut high]: [f64; 2]) -> Option<f64> {
        let mut density = (pressure / (self.gas_constant * temperature)).clamp(low, high);
        for _ in 0..200 {
            let here = self.mechanics(temperature, density);
            *(if here.pressure < pressure { &mut low } else { &mut high }) = density;
            let next = density + (pressure - here.pressure) / here.stiffness;
            let next = if (low..=high).contains(&next) { next } else { (low + high) / 2.0 };
            if (next - density).abs() <= 1e-13 * density {
                return Some(next);
            }
            density = next;
        }
        // On a flat isotherm, rounding keeps the steps from settling.
        (high - low < 1e-6 * high).then_some(density)
    }

    /// The root that the isotherm reaches from `density` without turning.
    fn followed_root(&self, temperature: f64, pressure: f64, mut density: f64) -> Option<f64> {
        for _ in 0..60 {
            let here = Some(self.mechanics(temperature, density)).filter(|here| here.stiffness > 0.0)?;
            let step = (pressure - here.pressure) / here.stiffness;
            density += step.clamp(-0.02 * self.critical.density, 0.02 * self.critical.density);
            if step.abs() <= 1e-12 * density {
                return Some(density);
            }
        }
        None
    }
}
