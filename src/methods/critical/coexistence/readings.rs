//! The saturated densities, each with its phase.

use crate::data::columns;
use crate::data::columns::ColumnSpec;
use crate::engine::Fitness;
use crate::engine::input::densities::{density_sigmas, sparse_densities};
use crate::engine::options::common::SIGMA_T;
use crate::engine::{Input, Origin};
use crate::error::{Result, bail};
use crate::report::Span;
use crate::units::Unit;

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Liquid,
    Vapour,
}

impl Phase {
    pub fn sign(self) -> f64 {
        if self == Self::Liquid { 1.0 } else { -1.0 }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Liquid { "liquid" } else { "vapour" }
    }
}

#[derive(Clone, Copy)]
pub struct Saturated {
    pub origin: Origin,
    pub phase: Phase,
    pub column: &'static ColumnSpec,
    pub temperature: f64,
    pub density: f64,
    pub sigma_temperature: f64,
    /// 1 if the weights are equal.
    pub sigma_density: f64,
    /// The same, with the temperature's uncertainty carried into it.
    pub sigma: f64,
}

/// A bare column `rho` holds both phases, which the mean of the extremes at the highest temperatures tells apart.
pub fn read(input: &Input, unit: &Unit) -> Result<Vec<Saturated>> {
    let (mut points, mut unsorted) = (Vec::new(), Vec::new());
    for part in &input.parts {
        let (temperatures, temperature_sigmas) = (part.positive_numbers(&columns::T)?, part.sigmas(&columns::T)?);
        let set = part.settings.get(&SIGMA_T)?;
        let is_sorted = part.has(&columns::RHO_LIQUID) || part.has(&columns::RHO_VAPOR);
        let sorted = [(&columns::RHO_LIQUID, Phase::Liquid), (&columns::RHO_VAPOR, Phase::Vapour)];
        for &(spec, phase) in if is_sorted { &sorted[..] } else { &[(&columns::RHO, Phase::Liquid)] } {
            let rows =
                sparse_densities(part, spec, unit)?.into_iter().zip(density_sigmas(part, spec, unit)?).enumerate();
            let own = rows.filter_map(|(index, (density, sigma))| {
                let (sigma_temperature, sigma_density) =
                    (temperature_sigmas[index].or(set).unwrap_or(0.0), sigma.unwrap_or(0.0));
                let (origin, temperature) = (part.origin(index), temperatures[index]);
                Some(Saturated {
                    origin,
                    phase,
                    column: spec,
                    temperature,
                    density: density?,
                    sigma_temperature,
                    sigma_density,
                    sigma: sigma_density,
                })
            });
            if is_sorted { points.extend(own) } else { unsorted.extend(own) }
        }
    }
    let mut warmest = unsorted.clone();
    warmest.sort_by(|a, b| b.temperature.total_cmp(&a.temperature));
    let middle = Span::of(warmest.iter().take(unsorted.len().div_ceil(2)).map(|point| point.density))
        .map_or(0.0, |span| span.at(0.5));
    let sides = [true, false].map(|is_low| {
        Span::of(unsorted.iter().filter(|point| (point.density < middle) == is_low).map(|point| point.temperature))
    });
    // Two phases share temperatures, but one phase cut in two falls into a colder and a warmer part.
    if let [Some(low), Some(high)] = sides
        && (low.low > high.high || high.low > low.high)
    {
        bail!("the column rho seems to hold one phase only; name it rho_liquid or rho_vapor");
    }
    points.extend(
        unsorted.into_iter().map(|point| Saturated {
            phase: if point.density < middle { Phase::Vapour } else { Phase::Liquid },
            ..point
        }),
    );
    if points.is_empty() {
        bail!("no row has a density");
    }
    Ok(points)
}

/// Densities that come with pressures, or that no column calls saturated, may be of any state.
pub fn fitness(input: &Input) -> Result<Fitness> {
    let part = &input.parts[0];
    Ok(match part.has(&columns::RHO_LIQUID) || part.has(&columns::RHO_VAPOR) {
        _ if part.settings.composition().components.len() > 1 => Fitness::Unsuited("it is of a mixture"),
        true => Fitness::Plain("it holds densities of the saturated liquid or vapour"),
        false if part.has(&columns::P) => Fitness::Unsuited("nothing says that its densities are saturated"),
        false => Fitness::Possible,
    })
}
