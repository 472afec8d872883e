//! The measured heights and densities, sorted into profiles.

use super::options::SIGMA_HEIGHT;
use crate::data::columns;
use crate::engine::input::densities::densities;
use crate::engine::{Input, Isotherms, Origin};
use crate::error::{Result, bail};
use crate::methods::critical::constants::Shown;
use crate::methods::critical::states::Weights;
use crate::units::Unit;

const MOST_PROFILES: usize = 200;

pub struct Level {
    pub origin: Origin,
    pub profile: usize,
    pub temperature: f64,
    pub density: f64,
    pub height: f64,
    pub sigma_height: f64,
    /// Reduced, as is the next.
    pub sigma_temperature: f64,
    pub sigma_density: f64,
}

/// The levels at one temperature with one filling.
#[derive(PartialEq)]
pub struct Profile {
    pub isotherm: usize,
    pub input: usize,
    pub run: Option<String>,
}

pub struct Readings {
    pub levels: Vec<Level>,
    pub profiles: Vec<Profile>,
    pub isotherms: Isotherms,
    pub weights: Weights,
}

impl Readings {
    /// `density` is the critical one, which reduces the uncertainties.
    pub fn read(input: &Input, density: &Shown, height_unit: &Unit) -> Result<Self> {
        let temperatures: Vec<Vec<f64>> =
            input.parts.iter().map(|part| part.positive_numbers(&columns::T)).collect::<Result<_>>()?;
        let isotherms = Isotherms::new(temperatures.concat(), 1e-6 * temperatures[0][0], input.unit(&columns::T)?);
        let (mut levels, mut profiles, mut weights) = (Vec::new(), Vec::new(), Weights::default());
        for (part, temperatures) in input.parts.iter().zip(temperatures) {
            let (heights, densities, own_sigmas) =
                (part.numbers(&columns::HEIGHT)?, densities(part, &density.unit)?, part.sigmas(&columns::HEIGHT)?);
            let (temperature_sigmas, density_sigmas) =
                (weights.temperature(part)?, weights.density(part, &density.unit, density.value)?);
            let sigma_height = part.settings.get(&SIGMA_HEIGHT)?;
            let is_assumed = !part.settings.is_set(SIGMA_HEIGHT.name) && own_sigmas.contains(&None);
            let shown = if own_sigmas.contains(&None) {
                format!("= {}", height_unit.show(sigma_height, 4))
            } else {
                "from its column".to_owned()
            };
            weights.account.add(format!("σ(h) {shown}{}", if is_assumed { " (assumed)" } else { "" }), is_assumed);
            for (index, temperature) in temperatures.into_iter().enumerate() {
                let run = part.dataset.column(columns::RUN.name).map(|column| column.text(part.rows[index]));
                let own = Profile { isotherm: isotherms.index_of(temperature), input: part.index, run };
                let profile = profiles.iter().position(|known| *known == own).unwrap_or(profiles.len());
                profiles.extend((profile == profiles.len()).then_some(own));
                if profiles.len() > MOST_PROFILES {
                    bail!(
                        "there are more than {MOST_PROFILES} profiles; the rows of one must share their T and their run"
                    );
                }
                levels.push(Level {
                    origin: part.origin(index),
                    profile,
                    temperature,
                    density: densities[index],
                    height: heights[index],
                    sigma_height: own_sigmas[index].unwrap_or(sigma_height),
                    sigma_temperature: temperature_sigmas[index],
                    sigma_density: density_sigmas[index],
                });
            }
        }

        Ok(Self { levels, profiles, isotherms, weights })
    }
}
