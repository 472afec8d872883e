//! A dataset beside the reference, before any method has read it.

use std::sync::Arc;

use super::lookup::Reference;
use super::measured::{Measured, MeasuredState, Observed};
use super::phase_diagram::phase_diagram;
use crate::data::Dataset;
use crate::data::columns::{self, ColumnSpec};
use crate::engine::choices::DatasetId;
use crate::engine::input::{Lineage, SelectedRows};
use crate::engine::options::common::{GAS, T_TOLERANCE};
use crate::engine::options::{Entry, Settings};
use crate::error::Result;
use crate::fluids::{Phase, Property, Substance};
use crate::report::{Axis, Figure, Point, Series, Warning};
use crate::units::{Dimension, Unit};

#[derive(Default)]
pub struct DatasetComparison {
    /// The known fluid with its reference, in words.
    pub heading: Option<String>,
    pub molar_mass: Option<f64>,
    pub figures: Vec<Figure>,
    pub warnings: Vec<Warning>,
}

/// `texts` are settings by name, of which a later one outranks an earlier.
pub fn compare_dataset(id: DatasetId, dataset: &Arc<Dataset>, texts: &[(String, String)]) -> Result<DatasetComparison> {
    let mut settings = Settings::default();
    for (name, text) in texts {
        let mut known = GAS.iter().map(|setting| setting.name()).chain([T_TOLERANCE.name]);
        if let Some(name) = known.find(|known| known.eq_ignore_ascii_case(name)) {
            settings.set(name, Entry::typed(text));
        }
    }
    GAS.iter().try_for_each(|setting| settings.check(*setting))?;
    let doubts = settings.composition().components.iter().filter_map(Substance::doubt);
    let mut comparison =
        DatasetComparison { warnings: doubts.map(Warning::note).collect(), ..DatasetComparison::default() };
    let Some((fluid, reference)) = settings.fluid().zip(Reference::of(&settings)) else { return Ok(comparison) };
    comparison.molar_mass = settings.molar_mass();
    let (rows, lineage) = ((0..dataset.rows()).collect(), Lineage::of_dataset(id, dataset));
    let part = SelectedRows {
        index: 0,
        dataset: dataset.clone(),
        rows,
        masked: Default::default(),
        lineage,
        is_calibrated: false,
        noise: Arc::default(),
        settings,
    };

    let mut measured = reference.in_moles(measured_states(Measured::default(), &part)?);
    let mut functions = Vec::new();
    for (spec, property) in [(&columns::B, Property::B), (&columns::C, Property::C)] {
        if let Some(figure) = function_figure(&part, spec)? {
            measured = measured.function(property, figure.id, &figure.y.unit, Vec::new());
            functions.push(figure);
        }
    }
    if let Some(equation) = fluid.equation() {
        let places = if measured.states.is_empty() { bare_states(&part)? } else { Measured::default() };
        let shown = if measured.states.is_empty() { &places } else { &measured };
        comparison.figures.extend((!shown.states.is_empty()).then(|| phase_diagram(equation, shown)));
    }
    comparison.figures.extend(reference.deviation_figures(&measured));
    let deviations: Vec<Figure> =
        measured.functions.iter().filter_map(|own| reference.draw_function(own, &mut functions)).collect();
    comparison.figures.extend(deviations.into_iter().chain(functions));
    comparison.warnings.extend(reference.remarks_on_states(&measured));
    let source = fluid.equation().map(|equation| format!(", with the equation of {}", equation.source().label));
    comparison.heading = Some(format!("{}{}", fluid.name, source.unwrap_or_default()));
    Ok(comparison)
}

/// The column `T`, or else `T90`, in the rows that have it.
fn temperatures(part: &SelectedRows) -> Result<(Vec<Option<f64>>, Option<Unit>)> {
    let spec = if part.has(&columns::T) { &columns::T } else { &columns::T90 };
    Ok((part.sparse_numbers(spec)?, part.unit(spec.name, spec.dimension()).ok()))
}

/// Adds the densities, speeds of sound and saturated states that a part has.
pub fn measured_states(mut measured: Measured, part: &SelectedRows) -> Result<Measured> {
    let ((temperatures, temperature_unit), pressures) = (temperatures(part)?, part.sparse_numbers(&columns::P)?);
    let saturated = [(&columns::RHO_LIQUID, Phase::Liquid), (&columns::RHO_VAPOR, Phase::Gas)];
    let mut add = |spec: &ColumnSpec, observed: &dyn Fn(Option<f64>) -> Option<Observed>| -> Result<()> {
        // A column's uncertainties are only for the error bars, so a fault in them stops nothing.
        let (values, sigmas) = (part.sparse_numbers(spec)?, part.sigmas(spec).unwrap_or_default());
        let state = |index: usize| {
            let (value, sigma) =
                (values[index].filter(|value| *value > 0.0)?, sigmas.get(index).copied().flatten().unwrap_or(0.0));
            let (value, sigma) =
                if *spec == columns::V { (value.recip(), sigma / (value * value)) } else { (value, sigma) };
            let observed = observed(pressures[index].filter(|pressure| *pressure > 0.0))?;
            Some(MeasuredState {
                temperature: temperatures[index]?,
                observed,
                value,
                sigma,
                origin: Some(part.origin(index)),
            })
        };
        measured = std::mem::take(&mut measured).states(if part.has(spec) { values.len() } else { 0 }, state);
        Ok(())
    };
    match [&columns::RHO, &columns::V].into_iter().find(|spec| part.has(spec)) {
        Some(spec) => add(spec, &|pressure| Some(Observed::Density { pressure: pressure? }))?,
        None => add(&columns::Z, &|pressure| Some(Observed::Compressibility { pressure: pressure? }))?,
    }
    add(&columns::U, &|pressure| Some(Observed::SoundSpeed { pressure: pressure? }))?;
    for (spec, phase) in saturated {
        add(spec, &|_| Some(Observed::SaturatedDensity(phase)))?;
    }
    if saturated.iter().any(|(spec, _)| part.has(spec)) {
        add(&columns::P, &|_| Some(Observed::VapourPressure))?;
    }
    let units = [&columns::P, &columns::RHO, &columns::RHO_LIQUID, &columns::RHO_VAPOR]
        .map(|spec| part.unit(spec.name, spec.dimension()).ok());
    Ok(measured.shown_in(units.iter().chain([&temperature_unit]).flatten()))
}

/// Where the rows lie, if they hold nothing that the reference could be asked for.
fn bare_states(part: &SelectedRows) -> Result<Measured> {
    let (spec, observed) = if part.has(&columns::P) {
        (&columns::P, Observed::VapourPressure)
    } else {
        (&columns::RHO, Observed::SaturatedDensity(Phase::Gas))
    };
    let ((temperatures, temperature_unit), values) = (temperatures(part)?, part.sparse_numbers(spec)?);
    let state = |index: usize| {
        Some(MeasuredState {
            temperature: temperatures[index]?,
            observed,
            value: values[index]?,
            sigma: 0.0,
            origin: Some(part.origin(index)),
        })
    };
    let unit = part.unit(spec.name, spec.dimension()).ok();
    Ok(Measured::default().states(values.len(), state).shown_in(unit.iter().chain(&temperature_unit)))
}

/// A column of B or of C against T.
fn function_figure(part: &SelectedRows, spec: &'static ColumnSpec) -> Result<Option<Figure>> {
    let (Ok(unit), (temperatures, temperature_unit)) = (part.unit(spec.name, spec.dimension()), temperatures(part)?)
    else {
        return Ok(None);
    };
    let (values, sigmas) = (part.sparse_numbers(spec)?, part.sigmas(spec).unwrap_or_default());
    let point = |index: usize| {
        let sigma = sigmas.get(index).copied().flatten().unwrap_or(0.0);
        Some(Point { sigma, ..part.origin(index).point(temperatures[index].filter(|own| *own > 0.0)?, values[index]?) })
    };
    let abscissa = Axis::new("T", &temperature_unit.unwrap_or(Unit::si(Dimension::TEMPERATURE)));
    let figure = Figure::new(spec.name, format!("{} against T", spec.name), abscissa, Axis::new(spec.name, &unit));
    Ok(Some(figure.with([Series::markers("data", 0, (0..values.len()).filter_map(point))]))
        .filter(|figure| !figure.series.is_empty()))
}
