//! The values of (u/a)² on their isotherms, with their weights.

use std::f64::consts::TAU;

use super::options::{DILATION, REFERENCE};
use crate::data::columns;
use crate::engine::input::grouping::group;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::options::{AnySetting, Count, Group, List, Measure, Number, Setting};
use crate::engine::{Dependence, Input, Isotherms, Origin, Pilot, WeightBasis, Weighting};
use crate::error::{Result, bail};
use crate::fit::Bounds;
use crate::methods::acoustic::columns::{radial_modes, temperature_column, temperatures};
use crate::methods::acoustic::expansion::Expansion;
use crate::physics::radial_modes::eigenvalue;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, format};

const OMITTED: Setting<List> = Setting {
    name: "omit_modes",
    label: "Modes to leave out",
    group: Group::Points,
    kind: Measure::new(Dimension::NONE, Bounds::new(2.0, 99.0)).list("none"),
    help: "The n of the modes (0,n) to leave out, such as 6.",
};

const AVERAGED: Setting<Count> = Setting {
    name: "modes_averaged",
    label: "Modes in each mean",
    group: Group::Weights,
    kind: Count { range: 1..=20, default: 5 },
    help: "For a row with no mode: how many modes, from (0,2) up, it is the mean of.",
};

const NOISE_PRESSURE: Setting<Number> = Setting {
    name: "p_noise",
    label: "Noise grows below",
    group: Group::Weights,
    kind: Measure::spread(Dimension::PRESSURE).or(100.0, "kPa"),
    help: "The pressure below which the signal's noise grows, in Eq. 25.",
};

const NOISE: Setting<Number> = Setting {
    name: "sigma_noise",
    label: "σ(u²)/u² from noise",
    group: Group::Weights,
    kind: Measure::spread(Dimension::NONE).or(1.4e-7, ""),
    help: "σ₁/u² = sigma_noise [1 + (p_noise/P)² (6 kHz/f)²]. A column sigma_u_over_a overrides it.",
};

const FLOOR: Setting<Number> = Setting {
    name: "sigma_model",
    label: "σ(u²)/u² from the model",
    group: Group::Weights,
    kind: Measure::spread(Dimension::NONE).or(3.7e-7, ""),
    help: "σ₂/u², for each mode's departure from the model.",
};

pub const SETTINGS: &[&dyn AnySetting] = &[&OMITTED, &AVERAGED, &NOISE_PRESSURE, &NOISE, &FLOOR, &T_TOLERANCE];
const MOST_ISOTHERMS: usize = 100;

pub struct Reading {
    pub origin: Origin,
    pub isotherm: usize,
    pub pressure: f64,
    pub mode: Option<usize>,
    /// (u/a)² − A3 P³, at the isotherm's temperature.
    pub square: f64,
    /// Its relative standard uncertainty.
    pub sigma: f64,
    /// How its relative deviation rests on u/a.
    pub on_speed: Dependence,
    pub on_temperature: Dependence,
    /// The part of `sigma` that is the model's, where a column states the reading's.
    pub floor: f64,
    is_omitted: bool,
}

impl Reading {
    pub fn is_fitted(&self) -> bool {
        !self.origin.masked && !self.is_omitted
    }
}

pub struct Isotherm {
    /// T90, which is exactly the stated one for the reference.
    pub temperature: f64,
    /// For a ratio, in which a stated uncertainty is taken to cancel.
    pub radius: Option<Uncertain>,
    /// With that uncertainty.
    pub stated_radius: Option<Uncertain>,
    /// A3, if a column gives it.
    pub cubic: Option<f64>,
    /// `A1_base`.
    pub base_slope: Option<f64>,
    /// How many different pressures are fitted.
    pub pressures: usize,
}

pub struct Data {
    pub readings: Vec<Reading>,
    pub isotherms: Vec<Isotherm>,
    pub grouping: Isotherms,
    /// The isotherm at `T90_reference`.
    pub reference: Option<usize>,
    pub weighting: Weighting,
}

pub fn read(input: &Input, pilot: &Pilot<'_>) -> Result<Data> {
    let Some(first) = input.parts.first() else {
        bail!("the analysis has no speeds of sound; add a dataset or a resonator-modes analysis as an input")
    };
    let (all, tolerance) =
        (input.parts.iter().map(temperatures).collect::<Result<Vec<_>>>()?, input.settings.get(&T_TOLERANCE)?);
    let grouping = Isotherms::new(all.concat(), tolerance, input.unit(temperature_column(first))?);
    if grouping.indices().len() > MOST_ISOTHERMS {
        bail!("the rows fall into {} isotherms; raise T_tolerance", grouping.indices().len());
    }
    let stated = input.settings.get(&REFERENCE)?;
    let distance = |index: &usize| (grouping.temperature(*index) - stated).abs();
    let nearest = grouping.indices().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let reference = pilot.decide(|| Ok(nearest.filter(|nearest| distance(nearest) <= tolerance)))?;
    let sources = input.stated_errors();
    let expansion = Expansion::among(input)?;
    let temperature = |index: usize| if reference == Some(index) { stated } else { grouping.temperature(index) };
    let mut isotherms: Vec<Isotherm> = grouping
        .indices()
        .map(|index| Isotherm {
            temperature: temperature(index),
            radius: None,
            stated_radius: None,
            cubic: None,
            base_slope: None,
            pressures: 0,
        })
        .collect();

    let (mut readings, mut description, mut is_stated) = (Vec::new(), String::new(), true);
    for (part, temperatures) in input.parts.iter().zip(all) {
        let (settings, omitted) = (&part.settings, part.settings.get(&OMITTED)?);
        let (pressures, speeds, sigmas) = (
            part.positive_numbers(&columns::P)?,
            part.positive_numbers(&columns::U_OVER_A)?,
            part.sigmas(&columns::U_OVER_A)?,
        );
        let (radii, cubics, slopes) = (
            part.sparse_numbers(&columns::RADIUS)?,
            part.sparse_numbers(&columns::A3)?,
            part.sparse_numbers(&columns::A1_BASE)?,
        );
        let (noise, noise_pressure, floor) =
            (settings.get(&NOISE)?, settings.get(&NOISE_PRESSURE)?, settings.get(&FLOOR)?);
        let (averaged, dilation) = (settings.get(&AVERAGED)?, settings.get(&DILATION)?.unwrap_or(0.0));
        let (radius_sigmas, temperature_sigmas) =
            (part.sigmas(&columns::RADIUS)?, part.sigmas(temperature_column(part))?);
        for (index, mode) in radial_modes(part)?.into_iter().enumerate() {
            let (pressure, speed, own) = (pressures[index], speeds[index], grouping.index_of(temperatures[index]));
            if mode.is_none() && !omitted.is_empty() {
                return Err(part.fault(index, "omit_modes needs single-mode data, but this row has no mode"));
            }
            // Eq. 25. The weight of a mean is the sum of its modes'.
            let weight = |n: usize| {
                (floor.hypot(noise * (1.0 + (noise_pressure / pressure * 6e3 * TAU / (eigenvalue(n) * speed)).powi(2))))
                    .powi(-2)
            };
            let modelled = mode.map_or(2..2 + averaged, |n| n..n + 1).map(weight).sum::<f64>().sqrt().recip();
            let shared_floor = floor / mode.map_or(averaged as f64, |_| 1.0).sqrt();
            let sigma = sigmas[index].map_or(modelled, |sigma| shared_floor.hypot(2.0 * sigma / speed));
            if sigma == 0.0 {
                bail!("{}: sigma_noise and sigma_model cannot both be zero", part.dataset.name);
            }
            let isotherm = &mut isotherms[own];
            // A column a0 is the radius as the row had it, so only a microwave fit's needs carrying to the isotherm.
            let growth = expansion.map_or(1.0, |own| own.squared_step(temperatures[index], isotherm.temperature));
            let square =
                (speed * (1.0 + dilation * pressure)).powi(2) * growth * (isotherm.temperature / temperatures[index])
                    - cubics[index].unwrap_or(0.0) * pressure.powi(3);
            if isotherm
                .radius
                .as_ref()
                .zip(radii[index])
                .is_some_and(|(first, own)| (own / first.value - 1.0).abs() > 5e-6)
                || radii[index].is_some_and(|own| own <= 0.0)
            {
                return Err(part.fault(index, "a0 must be positive, and the same in all the rows of an isotherm"));
            }
            let origin = part.origin(index);
            if let (None, Some(radius)) = (&isotherm.radius, radii[index]) {
                let with_sigma =
                    |sigma: f64| sources.number(radius, &Dependence::on(origin, &columns::RADIUS, 1.0, sigma), 1.0);
                isotherm.radius = Some(with_sigma(0.0).known_part());
                isotherm.stated_radius = Some(with_sigma(radius_sigmas[index].unwrap_or(0.0)));
            }
            isotherm.cubic = isotherm.cubic.or(cubics[index]);
            isotherm.base_slope = isotherm.base_slope.or(slopes[index]);
            let is_omitted = mode.is_some_and(|n| omitted.contains(&(n as f64)));
            readings.push(Reading {
                origin,
                isotherm: own,
                pressure,
                mode,
                square,
                sigma,
                on_speed: Dependence::on(
                    origin,
                    &columns::U_OVER_A,
                    2.0 / speed,
                    sigmas[index].unwrap_or(sigma * speed / 2.0),
                ),
                on_temperature: Dependence::on(
                    origin,
                    temperature_column(part),
                    -temperatures[index].recip(),
                    temperature_sigmas[index].unwrap_or(0.0),
                )
                .never_redrawn(),
                floor: sigmas[index].map_or(0.0, |_| shared_floor),
                is_omitted,
            });
        }
        let [noise, floor] = [noise, floor].map(|sigma| format::significant(sigma, 4));
        let own = if sigmas.contains(&None) {
            format!("{noise} [1 + ({} kPa/P)² (6 kHz/f)²]", format::significant(noise_pressure / 1e3, 4))
        } else {
            "the column's".to_owned()
        };
        description = format!("σ(u²)/u² = {own} ⊕ {floor} for each mode");
        is_stated &= !sigmas.contains(&None)
            || [&NOISE, &NOISE_PRESSURE, &FLOOR].iter().any(|setting| settings.is_set(setting.name));
    }
    for (index, isotherm) in isotherms.iter_mut().enumerate() {
        let pressures = readings
            .iter()
            .filter(|reading| reading.isotherm == index && reading.is_fitted())
            .map(|reading| reading.pressure.ln());
        // Readings within 1 % of one pressure cannot tell two coefficients apart.
        isotherm.pressures = group(pressures.map(|logarithm| logarithm.max(0.0)), 0.01)
            .iter()
            .map(|span| 1 + (span.width() / 0.01) as usize)
            .sum();
    }
    let weighting = Weighting { description, basis: WeightBasis::of(is_stated, !is_stated) };
    Ok(Data { readings, isotherms, grouping, reference, weighting })
}
