//! A cylinder's size and its modes' wavenumbers against temperature, from a calibration or as typed.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_dual::Dual64;

use super::options::{EXPANSION, LENGTH, MEASURED_AT, RADIUS};
use crate::engine::{Input, Varied};
use crate::error::{Result, bail, listed};
use crate::fit::Bounds;
use crate::physics::Real;
use crate::physics::cylinder::{Cylinder, Mode};
use crate::report::{Span, Warning};
use crate::uncertainty::{ErrorSource, Uncertain};
use crate::units::{Dimension, format};

/// The standard uncertainties of α and α₂ where they are not known. They are a little over those of steel.
const UNKNOWN_GROWTH: [f64; 2] = [2e-5, 1e-8];
const ROOM_TEMPERATURE: f64 = 293.15;

#[derive(Clone)]
pub struct Geometry<D> {
    /// At which the next two hold.
    pub temperature: f64,
    /// L and a.
    pub size: [D; 2],
    /// Those of the modes that were calibrated, with whatever the ports and the end plates do to each.
    pub wavenumbers: BTreeMap<Mode, D>,
    /// α and α₂.
    pub growth: [D; 2],
}

impl<D: Real> Geometry<D> {
    /// 1 + α t + α₂ t².
    pub fn scale(&self, temperature: f64) -> D {
        let above = temperature - self.temperature;
        (self.growth[0] + self.growth[1] * above) * above + 1.0
    }

    pub fn wavenumber(&self, mode: Mode, temperature: f64) -> D {
        self.wavenumbers.get(&mode).copied().unwrap_or_else(|| mode.wavenumber(self.size)) / self.scale(temperature)
    }

    pub fn cylinder(&self, temperature: f64) -> Cylinder {
        Cylinder { length: self.size[0].re(), radius: self.size[1].re() }.scaled(self.scale(temperature).re())
    }
}

#[derive(Clone)]
pub struct Dimensions {
    pub geometry: Varied<Geometry<Dual64>>,
    /// How many of α and α₂ are known.
    pub growth_terms: usize,
    /// Those at which the dimensions were measured.
    pub temperatures: Span,
    /// How far the calibrated modes lie from an ideal cylinder's, as a relative standard deviation, or 0.
    pub spread: f64,
    /// Whether L and a were each found by the calibration.
    pub is_calibrated: [bool; 2],
    pub errors: Arc<ErrorSource>,
}

impl Dimensions {
    /// The calibration among the inputs, or else the settings'.
    pub fn read(input: &Input) -> Result<Self> {
        let (settings, expansion) = (&input.settings, input.settings.get(&EXPANSION)?);
        let own = match input.products::<Self>().collect::<Vec<_>>()[..] {
            [(_, calibration)] => calibration.clone(),
            [] => {
                let (Some(length), Some(radius)) = (settings.get(&LENGTH)?, settings.get(&RADIUS)?) else {
                    bail!(
                        "the cavity's size is needed: add a cylinder-calibration as an input, or set length and radius"
                    )
                };
                let temperature = settings.get(&MEASURED_AT)?.unwrap_or(ROOM_TEMPERATURE);
                let geometry = Geometry {
                    temperature,
                    size: [length.into(), radius.into()],
                    wavenumbers: BTreeMap::new(),
                    growth: [0.0.into(); 2],
                };
                Self {
                    geometry: Varied::without_errors(geometry),
                    growth_terms: 0,
                    temperatures: Span::around(temperature, 0.0),
                    spread: 0.0,
                    is_calibrated: [false; 2],
                    errors: input.model_source("dimensions"),
                }
            }
            _ => bail!("it takes one cylinder-calibration; calibrate with all the data together"),
        };
        let Some(expansion) = expansion.filter(|_| own.growth_terms == 0) else { return Ok(own) };
        let geometry = own.geometry.map(|own| Geometry { growth: [expansion.into(), 0.0.into()], ..own.clone() });
        Ok(Self { geometry, growth_terms: 1, ..own })
    }

    pub fn has_calibrated(&self, mode: Mode) -> bool {
        self.geometry.central.wavenumbers.contains_key(&mode)
    }

    /// The relative uncertainty that the first unknown term of the expansion gives.
    fn doubt_of_growth(&self, temperature: f64) -> f64 {
        let Span { low, high } = self.temperatures;
        match self.growth_terms {
            0 => UNKNOWN_GROWTH[0] * (temperature - self.geometry.central.temperature),
            1 => UNKNOWN_GROWTH[1] * (temperature - low) * (temperature - high),
            _ => UNKNOWN_GROWTH[1] * (temperature - temperature.clamp(low, high)).powi(2),
        }
    }

    /// A mode that was not calibrated departs as the others do, and has that error from L and a as well.
    pub fn wavenumber(&self, mode: Mode, temperature: f64) -> Uncertain {
        let found = self.geometry.uncertain(|own| own.wavenumber(mode, temperature)).known_part();
        let (value, departure) = (found.value, if self.has_calibrated(mode) { 0.0 } else { self.spread });
        let place = 2 + mode.longitudinal + 1000 * (mode.azimuthal + 100 * mode.radial);
        found
            .plus_error(self.errors.error(0), value * self.doubt_of_growth(temperature))
            .plus_error(self.errors.error(1), value * departure)
            .plus_error(self.errors.error(place), value * departure)
    }

    /// About using it for these modes at these temperatures.
    pub fn remarks(&self, input: &Input, modes: &[Mode], temperatures: Span) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        let [cold, hot] = [self.temperatures.low - temperatures.low, temperatures.high - self.temperatures.high];
        let farthest = format::significant(if cold > hot { temperatures.low } else { temperatures.high }, 5);
        if self.growth_terms == 0 && cold.max(hot) > 1.0 {
            warnings.push(Warning::new(format!(
                "the cavity's size is known at {} K alone, and is wanted at {farthest} K. Its expansion is left out, and carried as an uncertainty; set thermal_expansion",
                format::significant(self.geometry.central.temperature, 5)
            )));
        } else if self.temperatures.width() > 1.0 && cold.max(hot) > 10.0 {
            warnings.push(Warning::new(format!(
                "the cavity's size at {farthest} K is extrapolated beyond the calibration"
            )));
        }
        let others = || modes.iter().filter(|mode| !self.has_calibrated(**mode));
        for (place, setting) in [&LENGTH, &RADIUS].into_iter().enumerate() {
            let typed = input.settings.uncertain(setting.name, Dimension::LENGTH, Bounds::ANY)?;
            if !self.is_calibrated[place]
                && others().any(|mode| mode.eigenvalues()[place] > 0.0)
                && !typed.is_some_and(|own| own.has_errors())
            {
                warnings.push(Warning::new(format!(
                    "u rests on a {} that was typed with no uncertainty; give it one, or calibrate it",
                    setting.name
                )));
            }
        }
        if self.is_calibrated.contains(&true) && others().count() > 0 {
            let names = listed(others().map(Mode::to_string));
            warnings.push(Warning::note(format!(
                "the calibration lacks {names}, whose k is therefore that of an ideal cylinder"
            )));
        }
        Ok(warnings)
    }
}
