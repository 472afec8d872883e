//! `resonator-modes`: the frequencies of radial modes as u/a = 2π (f − Δf)/ν, with each correction listed. Nothing is fitted.

mod cavity;
mod contamination;

use self::cavity::{CORRECTIONS, Cavity, Corrected};
use self::contamination::Rates;
use super::columns::{RowGroup, carry, mode_name, radial_modes, temperature_column, temperatures};
use super::microwave::Expansion;
use crate::data::columns;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::options::{Flag, Group, List, Measure, Setting};
use crate::engine::{Calculation, Input, Isotherms, Method, Model, Origin, SelectedRows, about_points, rows_table};
use crate::error::{Result, bail};
use crate::fit::Bounds;
use crate::methods::virial::description::HEAT_CAPACITY;
use crate::physics::WATER_TRIPLE_POINT;
use crate::report::{Axis, Figure, Report, Series, Warning};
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

struct Row<'a> {
    group: RowGroup<'a>,
    origin: Origin,
    temperature: f64,
    pressure: f64,
    corrected: Corrected,
    /// The relative standard uncertainty of f, or NaN.
    sigma: f64,
    /// The measured g/f, or NaN.
    width: f64,
    /// The relative rise of u since the filling.
    contamination: f64,
}

fn read<'a>(part: &'a SelectedRows, cavity: &Cavity<'_>, rates: &mut Rates) -> Result<Vec<Row<'a>>> {
    let (temperatures, pressures, modes) =
        (temperatures(part)?, part.positive_numbers(&columns::P)?, radial_modes(part)?);
    // Data that are in u/a already get only the last two corrections.
    let measured = if part.has(&columns::F) { &columns::F } else { &columns::U_OVER_A };
    let (values, sigmas, widths, radii) = (
        part.positive_numbers(measured)?,
        part.sigmas(measured)?,
        part.sparse_numbers(&columns::G)?,
        part.sparse_numbers(&columns::RADIUS)?,
    );
    let contamination = rates.accumulate(part, &pressures)?;
    let row = |index: usize| {
        let (temperature, pressure, value) = (temperatures[index], pressures[index], values[index]);
        let corrected = if part.has(&columns::F) && (pressure + value).is_finite() {
            cavity
                .correct(temperature, pressure, value, modes[index], radii[index])
                .map_err(|error| part.fault(index, error))?
        } else {
            Corrected::as_given(value, modes[index], cavity.radius(temperature, radii[index]))
        };
        let [sigma, width] = [sigmas[index], widths[index]].map(|own| own.map_or(f64::NAN, |own| own / value));
        Ok(Row {
            group: RowGroup { part, indices: vec![index] },
            origin: part.origin(index),
            temperature,
            pressure,
            corrected,
            sigma,
            width,
            contamination: contamination[index],
        })
    };
    (0..part.rows.len()).map(row).collect()
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let (settings, ppm) = (&input.settings, Unit::ppm());
    let Some(first) = input.parts.first() else {
        bail!("the analysis has no frequencies; add a dataset or a resonance analysis as an input")
    };
    let (cavity, mut rates) = (Cavity::read(input)?, Rates::new(settings.get(&CONTAMINATION)?));
    let rows: Vec<Row<'_>> = input.gather(|part| read(part, &cavity, &mut rates))?;
    let tolerance = settings.get(&T_TOLERANCE)?;
    let isotherms =
        Isotherms::new(rows.iter().map(|row| row.temperature), tolerance, input.unit(temperature_column(first))?);
    let (nominal, is_scaled) =
        ([settings.get(&NOMINAL)?, vec![WATER_TRIPLE_POINT]].concat(), settings.get(&TO_ISOTHERM)?);
    let target = |row: &Row<'_>| {
        let middle = isotherms.temperature(isotherms.index_of(row.temperature));
        if is_scaled {
            nominal.iter().copied().find(|nominal| (nominal - middle).abs() <= tolerance).unwrap_or(middle)
        } else {
            row.temperature
        }
    };
    let expansion = input.products::<Expansion>().next().map(|(_, expansion)| expansion);
    // The radius follows the temperature too, where the expansion is known.
    let growth =
        |row: &Row<'_>| expansion.map_or(1.0, |own| own.radius_at(target(row)) / own.radius_at(row.temperature));
    let scaling = |row: &Row<'_>| (target(row) / row.temperature).sqrt() / growth(row);
    let speed = |row: &Row<'_>| row.corrected.u_over_a * scaling(row) * (1.0 - row.contamination);
    let excess = |row: &Row<'_>| row.width - row.corrected.widths.iter().sum::<f64>();

    let mut table = rows_table("speeds", "Speeds of sound", rows.iter().map(|row| row.origin))
        .quantity("T90", &isotherms.unit, rows.iter().map(target))
        .quantity("P", &input.unit(&columns::P)?, rows.iter().map(|row| row.pressure))
        .plain("mode", rows.iter().map(|row| row.corrected.mode.map(mode_name)))
        .measured(
            "u_over_a",
            &Unit::si(Dimension::FREQUENCY),
            rows.iter().map(|row| [speed(row), speed(row) * row.sigma]),
        )
        .quantity(
            "a0",
            &Unit::parse("mm")?,
            rows.iter().map(|row| {
                row.corrected
                    .radius
                    .filter(|_| expansion.is_some() || row.group.part.has(&columns::RADIUS))
                    .map(|own| own * growth(row))
            }),
        );
    for (index, name) in CORRECTIONS.iter().enumerate() {
        table = table.quantity(name, &ppm, rows.iter().map(|row| row.corrected.shifts[index]));
    }
    let table = table
        .quantity("to_isotherm", &ppm, rows.iter().map(|row| 1.0 - scaling(row)))
        .quantity("contamination", &ppm, rows.iter().map(|row| row.contamination))
        .quantity("g_boundary_layer", &ppm, rows.iter().map(|row| row.corrected.widths[0]))
        .quantity("g_bulk", &ppm, rows.iter().map(|row| row.corrected.widths[1]))
        .quantity("excess_half_width", &ppm, rows.iter().map(excess));
    let groups: Vec<RowGroup<'_>> = rows.iter().map(|row| row.group.clone()).collect();
    let mut table = carry(table, &groups, &[&columns::T, &columns::T90, &columns::U_OVER_A, &columns::F])
        .plain("masked", rows.iter().map(|row| row.origin.masked));
    table.columns.retain(|column| column.values.iter().any(|value| *value != crate::report::Value::Missing));

    let mut modes: Vec<Option<usize>> = rows.iter().map(|row| row.corrected.mode).collect();
    modes.sort_unstable();
    modes.dedup();
    let pressure_axis = Axis::new("P", &input.unit(&columns::P)?);
    let by_mode = |id, title, axis: Axis, ordinate: &dyn Fn(&Row<'_>) -> f64| {
        let series = modes.iter().enumerate().map(|(style, mode)| {
            let own = rows.iter().filter(|row| row.corrected.mode == *mode && ordinate(row).is_finite());
            Series::markers(
                mode.map(mode_name).unwrap_or_default(),
                style,
                own.map(|row| row.origin.point(row.pressure, ordinate(row))),
            )
        });
        Figure::new(id, title, pressure_axis.clone(), axis).with(series)
    };
    let speeds = rows.iter().map(|row| (row.temperature, row.origin.point(row.pressure, speed(row))));
    let mut figures = vec![
        by_mode("widths", "Excess half-widths", Axis::new("(g − g calc)/f", &ppm), &excess).with_zero_line(),
        Figure::new(
            "speeds",
            "Speeds of sound",
            pressure_axis.clone(),
            Axis::new("u/a", &Unit::si(Dimension::FREQUENCY)),
        )
        .with(isotherms.markers(speeds)),
        by_mode("corrections", "Sum of the corrections", Axis::new("Δf/f", &ppm), &|row| {
            row.corrected.shifts.iter().sum::<f64>() + row.contamination
        }),
    ];
    figures.retain(|figure| !figure.series.is_empty());

    let about = |is_meant: &dyn Fn(&Row<'_>) -> bool, text: &str| {
        about_points(rows.iter().filter(|row| !row.origin.masked && is_meant(row)).map(|row| row.origin), text)
            .map(Warning::new)
    };
    let warnings = [
        about(
            &|row| row.corrected.mismatch.abs() > 0.02,
            "more than 2 % from where that mode of this gas should ring; check mode, radius and fluid",
        ),
        about(
            &|row| row.corrected.is_near_shell,
            "within 10 % of the shell's own resonance, where its correction fails",
        ),
        expansion.and_then(|own| own.extrapolation(rows.iter().map(|row| row.temperature))),
    ];
    let notes = cavity.notes().into_iter().filter(|_| input.parts.iter().any(|part| part.has(&columns::F)));
    Ok(Box::new(Calculation(Report {
        figures,
        tables: vec![table],
        warnings: warnings.into_iter().flatten().chain(notes).collect(),
        ..Report::default()
    })))
}
