//! Isotherms of the reduced chemical potential, as given or integrated from P(ρ), which both scaled equations are fitted to.

use super::constants::{self, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, EXPONENTS, Exponents, PRESSURE_SETTING, Shown};
use super::critical_point::{FIND_DENSITY, GROUPING, RawIsotherms};
use super::fluid::Units;
use super::gravity::Gravity;
use super::integration::{Integral, Integration};
use super::linear_values;
use super::states::Weights;
use crate::data::columns::{self, ColumnSpec};
use crate::engine::options::AnySetting;
use crate::engine::{Input, Isotherms, Origin, Parameter};
use crate::error::{Result, bail};
use crate::physics::kernels;
use crate::physics::kernels::linear_model::{Cell, Scan};
use crate::physics::observation::{Observation, ReducedErrors};
use crate::report::Span;
use crate::units::{Unit, format};

pub const COLUMNS: &[&ColumnSpec] = &[&columns::T, &columns::DELTA_RHO, &columns::DELTA_MU];
pub const RAW_COLUMNS: &[&ColumnSpec] = &[&columns::T, &columns::RHO, &columns::P];
pub const SETTINGS: &[&dyn AnySetting] = &[&EXPONENTS, &PRESSURE_SETTING, &FIND_DENSITY, &GROUPING];

/// Why a point that is not masked takes no part in the fit.
#[derive(Clone, Copy, PartialEq)]
pub enum Exclusion {
    /// Δμ is zero there by definition.
    OnIsochore,
    /// It served to give the vapour pressure.
    TwoPhase,
    NotIntegrated,
    /// Δμ is lost in its error or has the sign opposite to Δρ's, which the NBS equation's G cannot express.
    NoOrdinate,
}

pub struct Measurement {
    pub origin: Origin,
    pub observation: Observation,
    pub exclusion: Option<Exclusion>,
}

impl Measurement {
    fn new(origin: Origin, observation: Observation, exclusion: Option<Exclusion>) -> Self {
        let exclusion = exclusion.or((observation.delta_rho == 0.0).then_some(Exclusion::OnIsochore));
        Self { origin, observation, exclusion }
    }

    pub fn is_fitted(&self) -> bool {
        !self.origin.masked && self.exclusion.is_none()
    }
}

pub struct Potential {
    pub measurements: Vec<Measurement>,
    /// The observations that are fitted.
    pub fitted: Vec<Observation>,
    pub isotherms: Isotherms,
    pub exponents: Exponents,
    pub critical_temperature: Parameter,
    /// The critical density that reduced the data, as a parameter that starts there.
    pub critical_density: Parameter,
    pub critical_pressure: Option<Shown>,
    pub weights: Weights,
    pub gravity: Option<Gravity>,
    /// The step from P(ρ), with the stated uncertainties of Δμ.
    pub integration: Option<(Integration, Vec<f64>)>,
}

impl Potential {
    pub fn read(input: &Input) -> Result<Self> {
        let (mut exponents, mut weights) = (Exponents::read(input)?, Weights::default());
        let reduced = input.parts.iter().filter(|part| COLUMNS.iter().all(|spec| part.has(spec))).count();
        let (measurements, integration) = if reduced == input.parts.len() {
            (as_given(input, &mut weights)?, None)
        } else if input.parts.iter().all(|part| RAW_COLUMNS.iter().all(|spec| part.has(spec))) {
            let integration = Integration::new(RawIsotherms::read(input)?, &exponents)?;
            let (measurements, sigmas) = integrated(input, &integration, &mut weights)?;
            (measurements, Some((integration, sigmas)))
        } else {
            bail!("isotherms of Δμ and of P cannot be fitted together")
        };
        let (isotherms, critical_density, critical_pressure) = match &integration {
            Some((Integration { raw, .. }, _)) => {
                let density = Parameter {
                    is_preset: raw.is_density_found,
                    given: raw.found_density(input),
                    shapes_data: true,
                    ..constants::density_parameter(&raw.density)
                };
                (raw.isotherms.clone(), density, Some(raw.pressure.clone()))
            }
            None => {
                let temperatures = || measurements.iter().map(|measurement| measurement.observation.temperature);
                let tolerance = 1e-3 * Span::of(temperatures()).map_or(0.0, Span::width);
                let isotherms = Isotherms::new(temperatures(), tolerance, input.unit(&columns::T)?);
                (isotherms, reducing_density(input)?, constants::critical_pressure(&input.settings)?)
            }
        };
        let fitted: Vec<Observation> = measurements.iter().filter(|m| m.is_fitted()).map(|m| m.observation).collect();
        let temperature =
            input.start(&CRITICAL_TEMPERATURE)?.unwrap_or_else(|| search_critical_temperature(&fitted, &exponents));
        let density = Shown { value: critical_density.start, unit: critical_density.unit.clone() };
        // These place the phase boundaries, where the integrals start.
        let shapes_data = integration.is_some();
        (exponents.beta.shapes_data, exponents.x0.shapes_data) = (shapes_data, shapes_data);
        Ok(Self {
            critical_temperature: Parameter {
                shapes_data,
                ..constants::temperature_parameter(temperature, &isotherms.unit)
            },
            gravity: Gravity::read(&input.settings, Some(&density), critical_pressure.as_ref())?,
            measurements,
            fitted,
            isotherms,
            exponents,
            critical_density,
            critical_pressure,
            weights,
            integration,
        })
    }

    /// Sets aside the fitted points that `is_meant`.
    pub fn exclude(&mut self, exclusion: Exclusion, is_meant: impl Fn(&Observation) -> bool) {
        let meant = self.measurements.iter_mut().filter(|m| m.is_fitted() && is_meant(&m.observation));
        for measurement in meant {
            measurement.exclusion = Some(exclusion);
        }
        self.fitted.retain(|observation| !is_meant(observation));
    }

    pub fn pressure(&self) -> f64 {
        self.critical_pressure.as_ref().map_or(f64::NAN, |pressure| pressure.value)
    }

    pub fn units(&self) -> Units {
        Units { temperature: self.isotherms.unit.clone(), density: self.critical_density.unit.clone() }
    }
}

fn as_given(input: &Input, weights: &mut Weights) -> Result<Vec<Measurement>> {
    let mut measurements = Vec::new();
    for part in &input.parts {
        let temperatures = part.positive_numbers(&columns::T)?;
        let (densities, potentials) = (part.numbers(&columns::DELTA_RHO)?, part.numbers(&columns::DELTA_MU)?);
        let temperature_sigmas = weights.temperature(part)?;
        let density_sigmas =
            weights.reduced(part, &super::states::SIGMA_RHO_REDUCED, "Δρ", part.sigmas(&columns::DELTA_RHO)?)?;
        let potential_sigmas = weights.positive_potential(part, part.sigmas(&columns::DELTA_MU)?)?;
        for (index, &delta_rho) in densities.iter().enumerate() {
            if !(-1.0..=10.0).contains(&delta_rho) && !delta_rho.is_nan() {
                return Err(
                    part.fault(index, format!("delta_rho is ρ/ρc − 1, and cannot be {}", format::exact(delta_rho)))
                );
            }
            let errors = ReducedErrors {
                temperature: temperature_sigmas[index],
                density: density_sigmas[index],
                potential: potential_sigmas[index],
            };
            let observation =
                Observation { temperature: temperatures[index], delta_rho, delta_mu: potentials[index], errors };
            measurements.push(Measurement::new(part.origin(index), observation, None));
        }
    }
    Ok(measurements)
}

/// The measurements, whose σ(Δμ) includes the integration's error, and the stated σ(Δμ) alone.
fn integrated(
    input: &Input,
    Integration { raw, integrals, .. }: &Integration,
    weights: &mut Weights,
) -> Result<(Vec<Measurement>, Vec<f64>)> {
    let stated = raw.errors(input, weights)?;
    weights.account.remark("and the integration's error");
    let measurement = |((state, integral), errors): ((&super::states::State, &Integral), &ReducedErrors)| {
        let (delta_mu, error, exclusion) = match *integral {
            Integral::Found(found) => (found.potential, found.error(), None),
            Integral::TwoPhase => (0.0, 0.0, Some(Exclusion::TwoPhase)),
            Integral::Refused => (f64::NAN, 0.0, Some(Exclusion::NotIntegrated)),
        };
        let errors = ReducedErrors { potential: errors.potential.hypot(error), ..*errors };
        let observation = Observation {
            temperature: state.temperature,
            delta_rho: raw.reduced(state).density - 1.0,
            delta_mu,
            errors,
        };
        Measurement::new(state.origin, observation, exclusion)
    };
    let measurements = raw.states.iter().zip(integrals).zip(&stated).map(measurement).collect();
    Ok((measurements, stated.iter().map(|errors| errors.potential).collect()))
}

/// The ρc that reduced data in Δρ. A value given to --fix is that only where there is no other, and with none it is a ratio.
fn reducing_density(input: &Input) -> Result<Parameter> {
    let has_unit = input.starts.written_unit(CRITICAL_DENSITY.name).is_some();
    let density = match constants::critical_density(&input.settings)? {
        None if has_unit => constants::critical_density(&input.starts)?,
        known => known,
    };
    let ratio = || Parameter {
        symbol: "ρc, relative".to_owned(),
        ..constants::density_parameter(&Shown { value: 1.0, unit: Unit::one() })
    };
    Ok(density.as_ref().map_or_else(ratio, constants::density_parameter))
}

/// The Linear Model's best on a ladder of Tc, from the highest that leaves every point in one phase down by 10 %.
fn search_critical_temperature(points: &[Observation], exponents: &Exponents) -> f64 {
    let model = linear_values::starting_model(exponents);
    let ceiling = |point: &Observation| point.temperature / (1.0 + model.coexistence(point.delta_rho)).max(0.5);
    let highest = points.iter().map(ceiling).reduce(f64::min).unwrap_or(1.0);
    let rung = |power: f64| Cell {
        model,
        critical_temperature: highest * (1.0 - 10f64.powf(power)),
        density_ratio: 1.0,
        amplitude: None,
    };
    let cells: Vec<Cell> = Span { low: -6.0, high: -1.0 }.steps(100).map(rung).collect();
    let mut chi2 = vec![0.0; cells.len()];
    kernels::run(Scan { points, cells: &cells, chi2: &mut chi2 });
    cells
        .into_iter()
        .zip(chi2)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(highest, |(cell, _)| cell.critical_temperature)
}
