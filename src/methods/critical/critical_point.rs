//! The critical point with which isotherms of P(ρ) are reduced: as given, from the fluid table, or from the data.

use super::constants::{CRITICAL_DENSITY, CRITICAL_PRESSURE, CRITICAL_TEMPERATURE, Shown};
use super::states::{State, Weights, read_states};
use crate::data::columns;
use crate::engine::input::statistics::{deviation, mean};
use crate::engine::options::{Flag, Group, Measure, OptionalNumber, Setting};
use crate::engine::reference::Measured;
use crate::engine::reference::{MeasuredState, Observed};
use crate::engine::{Input, Isotherms, NamedValue, derived};
use crate::error::{Error, Result, bail};
use crate::fit::{Bounds, Sample, fit_polynomial};
use crate::fluids::CriticalConstants;
use crate::physics::observation::ReducedErrors;
use crate::physics::pressure_curve::PressureCurve;
use crate::report::Warning;
use crate::uncertainty::{Cause, ErrorSource, SourceKey, Uncertain};
use crate::units::{Dimension, Unit, format};

pub const FIND_DENSITY: Setting<Flag> = Setting {
    name: "find_rho_c",
    label: "Find ρc from antisymmetry",
    group: Group::Model,
    kind: Flag { default: false },
    help: "With columns rho and P: take ρc from the centre of antisymmetry of μ(ρ), even if one is known.",
};

pub const GROUPING: Setting<OptionalNumber> = Setting {
    name: "T_tolerance",
    label: "Width of an isotherm",
    group: Group::Points,
    kind: Measure::spread(Dimension::TEMPERATURE).optional("2e-5 of T"),
    help: "With columns rho and P: rows whose temperatures are this close belong to one isotherm.",
};

/// The degree of the interpolating polynomials, plus one.
pub const MOST_TERMS: usize = 6;
pub const FEWEST_NODES: usize = 5;

/// A typical ∂P*/∂T* on the critical isochore.
pub const ISOCHORE_SLOPE: f64 = 6.5;

/// Isotherms of P(ρ), with a first critical point.
pub struct RawIsotherms {
    pub states: Vec<State>,
    pub isotherms: Isotherms,
    pub temperature: f64,
    pub density: Shown,
    pub pressure: Shown,
    /// Whether ρc is the centre of antisymmetry.
    pub is_density_found: bool,
    /// Each isotherm's centre of antisymmetry.
    pub centres: Vec<Option<f64>>,
    pub notes: Vec<Warning>,
}

/// Densities and pressures in order, without those so near the last that noise would bend the curve.
pub fn nodes<'a>(states: impl IntoIterator<Item = &'a State>) -> Vec<(f64, f64)> {
    let unmasked = states.into_iter().filter(|state| !state.origin.masked);
    let mut nodes: Vec<(f64, f64)> = unmasked.map(|state| (state.density, state.pressure)).collect();
    nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Half the range lies in steps at least this wide, however often each density was repeated.
    let mut steps: Vec<f64> = nodes.windows(2).map(|pair| pair[1].0 - pair[0].0).collect();
    steps.sort_by(f64::total_cmp);
    let mut left = steps.iter().sum::<f64>() / 2.0;
    let passes_half = |step: &f64| {
        left -= step;
        left <= 0.0
    };
    let spacing =
        steps.into_iter().find(passes_half).unwrap_or(0.0).min(0.1 * nodes.first().map_or(0.0, |first| first.0));
    nodes.dedup_by(|next, kept| next.0 - kept.0 <= 0.2 * spacing);
    nodes
}

impl RawIsotherms {
    pub fn read(input: &Input) -> Result<Self> {
        let ((states, density_unit), fluid) = (read_states(input)?, input.settings.critical_constants());
        let tolerance = input.settings.get(&GROUPING)?.unwrap_or(2e-5 * states[0].temperature);
        let isotherms =
            Isotherms::new(states.iter().map(|state| state.temperature), tolerance, input.unit(&columns::T)?);
        let known_temperature = input.start(&CRITICAL_TEMPERATURE)?.or(fluid.map(|fluid| fluid.tc));
        let sorted: Vec<Vec<(f64, f64)>> =
            isotherms.sort(&states, |state| state.temperature).into_iter().map(nodes).collect();
        let is_one_phase =
            |index: usize| known_temperature.is_none_or(|critical| isotherms.temperature(index) >= critical);
        let curve = |(index, nodes): (usize, &Vec<(f64, f64)>)| {
            let is_usable = nodes.len() >= FEWEST_NODES
                && is_one_phase(index)
                && !nodes.windows(2).any(|pair| pair[1].0 > 1.25 * pair[0].0);
            is_usable.then(|| PressureCurve::new(nodes, nodes.len().min(MOST_TERMS)))
        };
        let curves: Vec<Option<PressureCurve>> = sorted.iter().enumerate().map(curve).collect();
        let centres: Vec<Option<f64>> = curves.iter().map(|curve| curve.as_ref()?.centre_of_antisymmetry()).collect();

        let given = input.starts.value(CRITICAL_DENSITY.name, density_unit.dimension(), Bounds::POSITIVE)?;
        let is_sought = input.settings.get(&FIND_DENSITY)?;
        let known_density =
            given.or(fluid.map(CriticalConstants::density)).filter(|_| !is_sought || input.is_moved(&CRITICAL_DENSITY));
        let centre = mean(&near_centres(&isotherms, &centres)).map(|centre| rounded(centre, &density_unit));
        let Some(density) = known_density.or(centre) else {
            bail!(
                "no isotherm has a centre of antisymmetry: that needs five points above Tc, \
                 reaching 8 % to each side of ρc; set rho_c"
            )
        };
        let brackets = |index: &usize| {
            sorted[*index].first().zip(sorted[*index].last()).is_some_and(|(a, b)| a.0 <= density && density <= b.0)
        };
        let isochore = |index: usize| Some((isotherms.temperature(index), curves[index].as_ref()?));
        let isochore: Vec<(f64, &PressureCurve)> = isotherms.indices().filter(brackets).filter_map(isochore).collect();
        let temperature = known_temperature.or_else(|| vanishing_slope(&isochore, density));
        let temperature = temperature.ok_or_else(|| {
            Error::input("Tc cannot be estimated from fewer than two isotherms that cross ρc above it; set Tc")
        })?;
        let pressure_unit = input.unit(&columns::P)?;
        let known_pressure = input.start(&CRITICAL_PRESSURE)?.or(fluid.map(CriticalConstants::pressure));
        let pressure = known_pressure
            .or_else(|| pressure_at(&isochore, density, temperature).map(|found| rounded(found, &pressure_unit)));
        let pressure = pressure
            .ok_or_else(|| Error::input("Pc cannot be estimated, as no isotherm above Tc crosses ρc; set Pc"))?;

        let (density, pressure) =
            (Shown { value: density, unit: density_unit }, Shown { value: pressure, unit: pressure_unit });
        let note = |text: &str, found: &Shown| Warning::note(format!("{text} {}", found.unit.show(found.value, 5)));
        let notes = [
            known_density.is_none().then(|| note("ρc is the isotherms' centre of antisymmetry,", &density)),
            known_pressure.is_none().then(|| note("Pc is extrapolated along the critical isochore, to", &pressure)),
        ];
        let notes = notes.into_iter().flatten().collect();
        Ok(Self {
            states,
            isotherms,
            temperature,
            density,
            pressure,
            is_density_found: known_density.is_none(),
            centres,
            notes,
        })
    }

    /// The pressures, for the reference.
    pub fn measured(&self) -> Measured {
        let state = |index: usize| {
            let State { origin, temperature, density, pressure } = self.states[index];
            Some(MeasuredState {
                temperature,
                observed: Observed::Pressure { density },
                value: pressure,
                sigma: 0.0,
                origin: Some(origin),
            })
        };
        Measured::default().states(self.states.len(), state).shown_in([
            &self.isotherms.unit,
            &self.density.unit,
            &self.pressure.unit,
        ])
    }

    /// The reduced uncertainties of each state.
    pub fn errors(&self, input: &Input, weights: &mut Weights) -> Result<Vec<ReducedErrors>> {
        let mut errors = Vec::new();
        for part in &input.parts {
            let (temperatures, densities) =
                (weights.temperature(part)?, weights.density(part, &self.density.unit, self.density.value)?);
            let rows = temperatures.into_iter().zip(densities).zip(weights.potential(part, self.pressure.value)?);
            errors.extend(rows.map(|((temperature, density), potential)| ReducedErrors {
                temperature,
                density,
                potential,
            }));
        }
        Ok(errors)
    }

    /// ρc with the error of the centre of antisymmetry, where it is that.
    pub fn found_density(&self, input: &Input) -> Option<Uncertain> {
        let sigma = self.centre(input).filter(|_| self.is_density_found)?.number.sigma()?;
        let key = SourceKey::of(input.method_error(CRITICAL_DENSITY.name, 0).id());
        let source = ErrorSource::new(key, Cause::Constant { label: CRITICAL_DENSITY.name.to_owned() });
        Some(Uncertain::with_error(self.density.value, source.error(0), sigma))
    }

    /// The mean centre of antisymmetry. The centre drifts with T, so its error is the isotherms' whole scatter.
    pub fn centre(&self, input: &Input) -> Option<NamedValue> {
        let centres = near_centres(&self.isotherms, &self.centres);
        let centre = mean(&centres)?;
        let info = derived(
            "rho_antisymmetry",
            "ρ, antisymmetry",
            "The centre of antisymmetry of μ(ρ), with the isotherms' scatter as its error.",
        );
        let (error, scatter) = (input.method_error("drift of the centre", 0), deviation(&centres, centre));
        Some(info.result(Uncertain::with_error(centre, error, scatter.unwrap_or(f64::NAN)), &self.density.unit))
    }
}

/// An estimate to the five digits that are shown, so that it can be typed in again.
fn rounded(si: f64, unit: &Unit) -> f64 {
    unit.to_si(format::rounded(unit.express(si), 5))
}

/// The centres of the isotherms within 3 % of the coldest that has one.
fn near_centres(isotherms: &Isotherms, centres: &[Option<f64>]) -> Vec<f64> {
    let found: Vec<(f64, f64)> =
        isotherms.indices().filter_map(|index| Some((isotherms.temperature(index), centres[index]?))).collect();
    found.iter().filter(|(temperature, _)| *temperature < 1.03 * found[0].0).map(|(_, centre)| *centre).collect()
}

/// Where ∂P/∂ρ at ρc extrapolates to zero, as (T − Tc)^γ, from the three coldest isotherms that are not flat.
fn vanishing_slope(isochore: &[(f64, &PressureCurve)], density: f64) -> Option<f64> {
    let sample = |(temperature, curve): &(f64, &PressureCurve)| {
        let slope =
            (curve.pressure(1.03 * density) - curve.pressure(0.97 * density)) / (0.06 * curve.pressure(density));
        (slope > 1e-3).then(|| Sample { x: slope.powf(1.0 / 1.19), y: *temperature, sigma: 1.0 })
    };
    let samples: Vec<Sample> = isochore.iter().filter_map(sample).take(3).collect();
    (samples.len() > 1).then(|| fit_polynomial(&samples, 1)[0].clamp(0.9 * samples[0].y, samples[0].y))
}

/// P(ρc, Tc), from the three nearest isotherms above Tc. A lone one gets a typical slope.
fn pressure_at(isochore: &[(f64, &PressureCurve)], density: f64, critical: f64) -> Option<f64> {
    let sample = |(temperature, curve): &(f64, &PressureCurve)| Sample {
        x: temperature / critical - 1.0,
        y: curve.pressure(density),
        sigma: 1.0,
    };
    let samples: Vec<Sample> = isochore.iter().map(sample).filter(|sample| sample.x >= 0.0).take(3).collect();
    let pressure = match samples[..] {
        [] => return None,
        [only] => only.y / (1.0 + ISOCHORE_SLOPE * only.x),
        _ => fit_polynomial(&samples, 1)[0],
    };
    Some(pressure).filter(|pressure| *pressure > 0.0)
}
