//! Isotherms of the reduced chemical potential, which every scaled equation is fitted to.

use crate::analysis::input::{Input, Origin, Part};
use crate::analysis::isotherms;
use crate::analysis::method::{Parameter, ParameterInfo, WeightBasis, Weighting};
use crate::analysis::setting::{Kind, Setting};
use crate::data::{Fluid, columns};
use crate::error::{Result, bail};
use crate::fit::{Bounds, Role};
use crate::physics::linear_model::ReducedErrors;
use crate::physics::linear_model_kernel::Observation;
use crate::report::Span;
use crate::units::{Dimension, Unit, format};

const fn reduced_sigma(name: &'static str, default: &'static str, help: &'static str) -> Setting {
    Setting { name, kind: Kind::Spread(Dimension::NONE), default, help }
}

const SIGMA_T: Setting = reduced_sigma("sigma_T_reduced", "2e-5", "The standard uncertainty of T/Tc.");
const SIGMA_RHO: Setting = reduced_sigma("sigma_rho_reduced", "3e-4", "The standard uncertainty of ρ/ρc.");
const SIGMA_MU: Setting = reduced_sigma("sigma_mu_reduced", "1e-4", "The standard uncertainty of Δμ.");
pub const CRITICAL_PRESSURE: Setting = Setting {
    name: "Pc",
    kind: Kind::Quantity(Dimension::PRESSURE, Bounds::POSITIVE),
    default: "the fluid's",
    help: "The critical pressure with which Δμ was reduced.",
};

pub const SETTINGS: &[&Setting] = &[&SIGMA_T, &SIGMA_RHO, &SIGMA_MU, &CRITICAL_PRESSURE];

pub const CRITICAL_TEMPERATURE: ParameterInfo =
    ParameterInfo::new("Tc", "Tc", Bounds::POSITIVE, "The critical temperature.").of(Dimension::TEMPERATURE);
pub const DELTA: ParameterInfo =
    ParameterInfo::new("delta", "δ", Bounds::new(2.0, 8.0), "The exponent of the critical isotherm, Δμ ∝ |Δρ|^δ.");
pub const BETA: ParameterInfo =
    ParameterInfo::new("beta", "β", Bounds::new(0.2, 0.499), "The exponent of the coexistence curve, |Δρ| ∝ |ΔT|^β.")
        .by_default(Role::Fixed);
pub const X0: ParameterInfo =
    ParameterInfo::new("x0", "x₀", Bounds::new(1e-3, 100.0), "The coexistence curve is ΔT = −x₀ |Δρ|^(1/β).")
        .by_default(Role::Fixed);
pub const CRITICAL_DENSITY: ParameterInfo = ParameterInfo::new(
    "rho_c",
    "ρc",
    Bounds::POSITIVE,
    "The critical density. Moving it recentres each Δρ and leaves Δμ as given.",
)
.of(Dimension::MOLAR_DENSITY)
.by_default(Role::Fixed);

pub struct Measurement {
    pub origin: Origin,
    pub observation: Observation,
    /// Its place in [`Potential::isotherms`].
    pub isotherm: usize,
}

impl Measurement {
    /// A point on the critical isochore has Δμ = 0 by definition, and says nothing.
    pub fn is_set_aside(&self) -> bool {
        self.observation.delta_rho == 0.0
    }

    pub fn is_fitted(&self) -> bool {
        !self.origin.masked && !self.is_set_aside()
    }
}

pub struct Potential {
    pub measurements: Vec<Measurement>,
    /// The observations that are fitted.
    pub fitted: Vec<Observation>,
    pub isotherms: Vec<Span>,
    pub temperature_unit: Unit,
    /// The critical density that reduced the data, as a parameter that starts there.
    pub critical_density: Parameter,
    pub critical_pressure: Option<(f64, Unit)>,
    weightings: Vec<String>,
    is_assumed: bool,
}

impl Potential {
    pub fn read(input: &Input) -> Result<Self> {
        let mut measurements = Vec::new();
        let (mut weightings, mut is_assumed) = (Vec::new(), false);
        for part in &input.parts {
            let (errors, description, assumed) = reduced_errors(part)?;
            weightings.push(description);
            is_assumed |= assumed;
            let temperatures = part.positive_numbers(&columns::T)?;
            let (densities, potentials) = (part.numbers(&columns::DELTA_RHO)?, part.numbers(&columns::DELTA_MU)?);
            let (density_sigmas, potential_sigmas) =
                (part.sigmas(&columns::DELTA_RHO)?, part.sigmas(&columns::DELTA_MU)?);
            let temperature_sigmas = part.sigmas(&columns::T)?;
            for (index, &temperature) in temperatures.iter().enumerate() {
                if !(-1.0..=10.0).contains(&densities[index]) {
                    return Err(part.fault(
                        index,
                        format!("delta_rho is ρ/ρc − 1, and cannot be {}", format::exact(densities[index])),
                    ));
                }
                let errors = ReducedErrors {
                    temperature: temperature_sigmas[index].map_or(errors.temperature, |sigma| sigma / temperature),
                    density: density_sigmas[index].unwrap_or(errors.density),
                    potential: potential_sigmas[index].unwrap_or(errors.potential),
                };
                let observation =
                    Observation { temperature, delta_rho: densities[index], delta_mu: potentials[index], errors };
                measurements.push(Measurement { origin: part.origin(index), observation, isotherm: 0 });
            }
        }
        weightings.dedup();
        let temperatures = || measurements.iter().map(|measurement| measurement.observation.temperature);
        let spread = Span::of(temperatures()).map_or(0.0, Span::width);
        let isotherms = isotherms::group(temperatures(), 1e-3 * spread);
        for measurement in &mut measurements {
            measurement.isotherm = isotherms.partition_point(|span| span.high < measurement.observation.temperature);
        }
        let pressure =
            input.settings.number(&CRITICAL_PRESSURE)?.or(input.settings.fluid().map(Fluid::critical_pressure));
        let pressure_unit =
            input.settings.written_unit(CRITICAL_PRESSURE.name).map_or_else(|| Unit::parse("MPa"), Ok)?;
        Ok(Self {
            fitted: measurements.iter().filter(|m| m.is_fitted()).map(|m| m.observation).collect(),
            measurements,
            isotherms,
            temperature_unit: input.unit(&columns::T)?,
            critical_density: critical_density(input)?,
            critical_pressure: pressure.map(|pressure| (pressure, pressure_unit)),
            weightings,
            is_assumed,
        })
    }

    pub fn weighting(&self) -> Weighting {
        let description = format!("effective variance from {}", self.weightings.join("; then "));
        Weighting { description, basis: if self.is_assumed { WeightBasis::Assumed } else { WeightBasis::Stated } }
    }
}

/// A file's uncertainties, their description, and whether any had to be assumed.
fn reduced_errors(part: &Part) -> Result<(ReducedErrors, String, bool)> {
    let mut is_assumed = false;
    let mut descriptions = Vec::new();
    let mut read = |setting: &Setting, symbol: &str, column: &columns::Meaning| -> Result<f64> {
        let given = part.settings.number(setting)?;
        let sigma = given.or(setting.default.parse().ok()).unwrap_or_default();
        let own = part.sigmas(column)?;
        is_assumed |= given.is_none() && own.contains(&None);
        let stated = format!("{}{}", format::significant(sigma, 6), if given.is_none() { " (assumed)" } else { "" });
        descriptions.push(match (own.iter().any(Option::is_some), own.contains(&None)) {
            (false, _) => format!("σ({symbol}) = {stated}"),
            (true, false) => format!("σ({symbol}) from its column"),
            (true, true) => format!("σ({symbol}) from its column or else {stated}"),
        });
        Ok(sigma)
    };
    let errors = ReducedErrors {
        temperature: read(&SIGMA_T, "ΔT", &columns::T)?,
        density: read(&SIGMA_RHO, "Δρ", &columns::DELTA_RHO)?,
        potential: read(&SIGMA_MU, "Δμ", &columns::DELTA_MU)?,
    };
    if errors.potential == 0.0 {
        bail!("{}: {} must be positive", part.dataset.name, SIGMA_MU.name);
    }
    Ok((errors, descriptions.join(", "), is_assumed))
}

/// ρc in moles if the molar mass allows, or else as it was given. With none given, it is a ratio.
fn critical_density(input: &Input) -> Result<Parameter> {
    let name = CRITICAL_DENSITY.name;
    let known = input.settings.fluid().map(Fluid::critical_density);
    // A value given to --fix is the reference only where there is no other.
    let source = if input.settings.text(name).is_some() || known.is_some() { &input.settings } else { &input.starts };
    let written =
        source.written_unit(name).map_or_else(|| Unit::parse(if known.is_some() { "kg/m3" } else { "mol/m3" }), Ok)?;
    let is_mass_density = written.dimension().molar_mass_power_to(CRITICAL_DENSITY.dimension).is_some();
    let unit = match written.measuring(CRITICAL_DENSITY.dimension, source.molar_mass()) {
        Err(_) if is_mass_density => written,
        measured => measured.map_err(|error| error.at(name))?,
    };
    let is_a_ratio = input.settings.text(name).is_none() && known.is_none() && source.written_unit(name).is_none();
    Ok(match source.value(name, unit.dimension(), Bounds::POSITIVE)?.or(known).filter(|_| !is_a_ratio) {
        Some(density) => CRITICAL_DENSITY.starting_at(density).shown_in(&unit).reaching(0.02 * density),
        None => Parameter {
            symbol: "ρc, relative".to_owned(),
            ..CRITICAL_DENSITY.starting_at(1.0).shown_in(&Unit::one()).reaching(0.02)
        },
    })
}
