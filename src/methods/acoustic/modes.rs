//! `resonator-modes`: the frequencies of radial modes as u/a = 2π (f − Δf)/ν, with each correction listed. Nothing is fitted.

mod cavity;
mod contamination;
mod outputs;
mod presentation;

use self::cavity::{Cavity, Corrected};
use self::contamination::Rates;
use super::columns::{RowGroup, carry, radial_modes, temperature_column, temperatures};
use super::expansion::Expansion;
use super::modes::cavity::Resonance;
use crate::data::columns;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::options::{Flag, Group, List, Measure, Setting};
use crate::engine::{
    Calculation, Calculator, Dependence, Input, Isotherms, Method, Model, Origin, Outputs, Pilot, Presentation, Rows,
    SelectedRows,
};
use crate::error::{Result, bail};
use crate::fit::Bounds;
use crate::methods::virial::description::HEAT_CAPACITY;
use crate::physics::WATER_TRIPLE_POINT;
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

const TO_ISOTHERM: Setting<Flag> = Setting {
    name: "scale_to_isotherm",
    label: "Bring readings to their isotherm",
    group: Group::Model,
    kind: Flag { default: true },
    help: "Whether to bring each reading to its isotherm's temperature, by √(T_isotherm/T).",
};

const NOMINAL: Setting<List> = Setting {
    name: "T_isotherms",
    label: "Nominal temperatures",
    group: Group::Points,
    kind: Measure::positive(Dimension::TEMPERATURE).list("273.16 K, or else mid-range"),
    help: "The isotherms' nominal temperatures. Each takes the readings within T_tolerance of it.",
};

const CONTAMINATION: Setting<List> = Setting {
    name: "contamination",
    label: "Rate of contamination",
    group: Group::Gas,
    kind: Measure::new(Dimension::PRESSURE.per(Dimension::TIME), Bounds::ANY).list("none"),
    help: "k in u₀ = u (1 − Σ k Δt/P), such as 2.39e-6 kPa/h: one value, or one for each run. It needs the column time.",
};

pub static METHOD: Method = Method {
    name: "resonator-modes",
    summary: "The frequencies of a spherical resonator's radial modes as u/a, with each correction listed",
    equations: &[
        "u/a = 2π (f − Δf)/ν,   tan ν = ν",
        "Boundary layer: Δf/f = −(γ − 1) δ_t/2a,   δ_t = √(κ/(π f ρ c_p))",
        "Temperature jump: Δf/f = (γ − 1) (κ/Pa) √(πMT/2R) (2 − h)/h/(c_v/R + 1/2)",
        "Shell: Δf/f = −(γ⁰χP/3)/[1 − (f/f_shell)²].   Contamination: u₀ = u (1 − Σ k Δt/P)",
        super::SOURCE,
    ],
    columns: &[&columns::P, &columns::F],
    one_of_columns: &[&columns::T90, &columns::T],
    other_columns: &[
        &[&columns::T90, &columns::P, &columns::U_OVER_A],
        &[&columns::T, &columns::P, &columns::U_OVER_A],
    ],
    optional_columns: &[&columns::MODE, &columns::G, &columns::RADIUS, &columns::TIME, &columns::RUN],
    takes_fits: &["microwave-expansion", "virial-surface"],
    settings: &[cavity::SETTINGS, &[&HEAT_CAPACITY, &TO_ISOTHERM, &NOMINAL, &T_TOLERANCE, &CONTAMINATION]],
    ..Method::new(build)
};

struct Row {
    origin: Origin,
    temperature: f64,
    pressure: f64,
    corrected: Corrected,
    /// The relative standard uncertainty of f, where it is stated.
    sigma: Option<f64>,
    /// The measured g/f, or NaN.
    width: f64,
    /// The relative rise of u since the filling.
    contamination: f64,
    /// The temperature that it is brought to, and the factor that does that.
    target: f64,
    scaling: f64,
    /// u/a, and the radius at zero pressure, at that temperature.
    speed: Uncertain,
    radius: Uncertain,
}

impl Row {
    fn excess_half_width(&self) -> f64 {
        self.width - self.corrected.widths.iter().sum::<f64>()
    }

    /// The radius follows the temperature too, where the expansion is known.
    fn bring_to(&mut self, target: f64, expansion: Option<&Expansion>) {
        let mut scaling = Uncertain::exact((target / self.temperature).sqrt());
        if let Some(expansion) = expansion {
            let growth = (&expansion.squared_ratio(target) / &expansion.squared_ratio(self.temperature)).powf(0.5);
            (scaling, self.radius) = (&scaling / &growth.known_part(), expansion.radius_at(target));
        }
        (self.target, self.scaling, self.speed) = (target, scaling.value, &self.speed * &scaling);
    }
}

struct ResonatorModes {
    rows: Vec<Row>,
    isotherms: Isotherms,
    /// The inputs' other columns.
    carried: Rows,
    pressure_unit: Unit,
    warnings: Vec<Warning>,
}

fn read(input: &Input, part: &SelectedRows, cavity: &Cavity<'_>, rates: &mut Rates) -> Result<Vec<Row>> {
    let (temperatures, pressures, modes) =
        (temperatures(part)?, part.positive_numbers(&columns::P)?, radial_modes(part)?);
    // Data that are in u/a already get only the last two corrections.
    let measured = if part.has(&columns::F) { &columns::F } else { &columns::U_OVER_A };
    let (values, sigmas) = (part.positive_numbers(measured)?, part.sigmas(measured)?);
    let (widths, radii) = (part.sparse_numbers(&columns::G)?, part.sparse_numbers(&columns::RADIUS)?);
    let (contamination, sources) = (rates.accumulate(part, &pressures)?, input.stated_errors());
    let row = |index: usize| {
        let (origin, temperature, pressure, value) =
            (part.origin(index), temperatures[index], pressures[index], values[index]);
        let corrected = if part.has(&columns::F) && (pressure + value).is_finite() {
            let resonance =
                Resonance { temperature, pressure, frequency: value, mode: modes[index], radius: radii[index] };
            cavity.correct(resonance).map_err(|error| part.fault(index, error))?
        } else {
            Corrected::as_given(value, modes[index], cavity.radius(temperature, radii[index]))
        };
        let mut speed = &corrected.u_over_a * (1.0 - contamination[index]);
        let reading = Dependence::on(origin, measured, speed.value / value, sigmas[index].unwrap_or(0.0));
        speed.add_errors(1.0, &sources.number(value, &reading, 1.0));
        let radius = corrected.radius.filter(|_| part.has(&columns::RADIUS)).unwrap_or(f64::NAN);
        Ok(Row {
            origin,
            temperature,
            pressure,
            corrected,
            sigma: sigmas[index].map(|sigma| sigma / value),
            width: widths[index].map_or(f64::NAN, |width| width / value),
            contamination: contamination[index],
            target: temperature,
            scaling: 1.0,
            speed,
            radius: sources.number(radius, &Dependence::on(origin, &columns::RADIUS, 1.0, 0.0), 1.0),
        })
    };
    (0..part.rows.len()).map(row).collect()
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let Some(first) = input.parts.first() else {
        bail!("the analysis has no frequencies; add a dataset or a resonance analysis as an input")
    };
    let (cavity, mut rates) = (Cavity::read(input)?, Rates::new(settings.get(&CONTAMINATION)?));
    let mut rows: Vec<Row> = input.gather(|part| read(input, part, &cavity, &mut rates))?;
    let tolerance = settings.get(&T_TOLERANCE)?;
    let isotherms =
        Isotherms::new(rows.iter().map(|row| row.temperature), tolerance, input.unit(temperature_column(first))?);
    let (nominal, is_scaled) =
        ([settings.get(&NOMINAL)?, vec![WATER_TRIPLE_POINT]].concat(), settings.get(&TO_ISOTHERM)?);
    let middle = |row: &Row| isotherms.temperature(isotherms.index_of(row.temperature));
    let near = |row: &Row| nominal.iter().position(|nominal| (nominal - middle(row)).abs() <= tolerance);
    let places: Vec<Option<usize>> = pilot.decide(|| Ok(rows.iter().map(near).collect()))?;
    let expansion = input.products::<Expansion>().next().map(|(_, expansion)| expansion);
    for (row, place) in rows.iter_mut().zip(places) {
        let target = if is_scaled { place.map_or(middle(row), |place| nominal[place]) } else { row.temperature };
        row.bring_to(target, expansion);
    }

    let each = input
        .parts
        .iter()
        .flat_map(|part| (0..part.rows.len()).map(move |index| RowGroup { part, indices: vec![index] }));
    let carried = carry(&Vec::from_iter(each), &[&columns::T, &columns::T90, &columns::U_OVER_A, &columns::F]);
    let mut warnings =
        Vec::from_iter(expansion.and_then(|own| own.extrapolation(rows.iter().map(|row| row.temperature))));
    if input.parts.iter().any(|part| part.has(&columns::F)) {
        warnings.extend(cavity.notes());
    }
    Ok(Box::new(Calculation(ResonatorModes {
        rows,
        isotherms,
        carried,
        pressure_unit: input.unit(&columns::P)?,
        warnings,
    })))
}

impl Calculator for ResonatorModes {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, _: &Outputs) -> Presentation {
        presentation::present(self)
    }
}
