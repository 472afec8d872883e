//! The reference's values for one analysis's gas. They are kept, as a slider asks for the same ones again and again.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::measured::{MeasuredState, Observed};
use crate::engine::options::Settings;
use crate::engine::options::common::T_TOLERANCE;
use crate::fluids::{Equation, Fluid, Phase, Property, Sourced, State, Substance};

/// What was asked for, with the bits of its T and of its P or ρ.
type Query = (std::mem::Discriminant<Observed>, [u64; 2]);

/// The gas's place in a mixture, the property, and the bits of T.
type PropertyQuery = (usize, Property, u64);

pub struct Reference {
    /// One for each gas of a mixture.
    components: Vec<Option<&'static Fluid>>,
    /// As the user gave it, for a gas of other isotopes.
    pub(super) given_molar_mass: Option<f64>,
    /// The width of an isotherm.
    pub(super) tolerance: f64,
    /// The value in each of two phases, or NaN.
    states: Mutex<HashMap<Query, [f64; 2]>>,
    properties: Mutex<HashMap<PropertyQuery, Option<Sourced<f64>>>>,
}

impl Reference {
    /// `None` if no gas is known.
    pub fn of(settings: &Settings) -> Option<Self> {
        let components: Vec<_> = settings.composition().components.iter().map(Substance::fluid).collect();
        components.iter().any(Option::is_some).then(|| Self {
            components,
            given_molar_mass: settings.given_molar_mass(),
            tolerance: settings.get(&T_TOLERANCE).unwrap_or_default(),
            states: Mutex::default(),
            properties: Mutex::default(),
        })
    }

    /// The gas, if it is pure.
    pub(super) fn fluid(&self) -> Option<&'static Fluid> {
        if let [only] = self.components[..] { only } else { None }
    }

    pub(super) fn equation(&self) -> Option<&'static Equation> {
        self.fluid()?.equation()
    }

    /// That of the pure gas, or of one `component` of a mixture.
    pub(super) fn property(
        &self,
        component: Option<usize>,
        property: Property,
        temperature: f64,
    ) -> Option<Sourced<f64>> {
        let fluid = component.map_or(self.fluid(), |component| *self.components.get(component)?)?;
        let mut known = self.properties.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (component.unwrap_or(0), property, temperature.to_bits());
        *known.entry(key).or_insert_with(|| fluid.property(property, temperature))
    }

    /// What the reference equation gives for the quantity that was measured.
    pub fn value_at(&self, state: &MeasuredState) -> Option<f64> {
        let (equation, MeasuredState { temperature, observed, value, .. }) = (self.equation()?, *state);
        let other = if let Observed::Pressure { density } = observed { Some(density) } else { observed.pressure() };
        let query = (std::mem::discriminant(&observed), [temperature, other.unwrap_or(0.0)].map(f64::to_bits));
        let mut known = self.states.lock().unwrap_or_else(PoisonError::into_inner);
        let both = *known.entry(query).or_insert_with(|| self.in_both_phases(equation, temperature, observed));
        let found = match observed {
            Observed::SaturatedDensity(phase) => both[usize::from(phase != Phase::Liquid)],
            _ if (both[1] - value).abs() < (both[0] - value).abs() => both[1],
            _ => both[0],
        };
        (found > 0.0 && found.is_finite()).then_some(found)
    }

    /// In the stable phase and in a metastable one, or on saturation in the liquid and in the vapour.
    fn in_both_phases(&self, equation: &Equation, temperature: f64, observed: Observed) -> [f64; 2] {
        let at_pressure = |pressure: f64, value: &dyn Fn(State) -> f64| {
            let stable = equation.state_at_pressure(temperature, pressure).map(|(_, state)| state);
            [stable, equation.metastable_state(temperature, pressure)].map(|state| state.map_or(f64::NAN, value))
        };
        let saturation = || equation.saturation(temperature);
        match observed {
            Observed::Density { pressure } => at_pressure(pressure, &|state| state.density),
            Observed::Compressibility { pressure } => at_pressure(pressure, &|state| state.compressibility),
            Observed::SoundSpeed { pressure } => {
                let heavier = self.given_molar_mass.map_or(1.0, |given| given / equation.molar_mass);
                at_pressure(pressure, &|state| state.sound_speed / heavier.sqrt())
            }
            Observed::Pressure { density } => {
                let two_phase = saturation().filter(|both| (both.vapour..both.liquid).contains(&density));
                [
                    two_phase.map_or_else(|| equation.state(temperature, density).pressure, |both| both.pressure),
                    f64::NAN,
                ]
            }
            Observed::SaturatedDensity(_) => saturation().map_or([f64::NAN; 2], |both| [both.liquid, both.vapour]),
            Observed::VapourPressure => [saturation().map_or(f64::NAN, |both| both.pressure), f64::NAN],
        }
    }
}
