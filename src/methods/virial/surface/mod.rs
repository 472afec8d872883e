//! `virial-surface`: one virial equation fitted to any number of datasets of sound speeds and of densities.

mod comparison;
mod functions;
mod model;
mod outputs;
mod presentation;
mod series;

use std::sync::Arc;

use num_dual::Dual64;

use self::comparison::{IsothermRows, Row};
use self::model::VirialSurfaceModel;
use super::equation::FittedGas;
use super::layout::PARAMETERS;
use super::readings::{DENSITY_SETTINGS, SOUND_SETTINGS};
use super::readings::{Reading, doubt_speeds};
use super::{choices, description};
use crate::data::columns;
use crate::engine::Condition;
use crate::engine::Fitness;
use crate::engine::input::survey::DataSurvey;
use crate::engine::options::common::{AT_T, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::plausibility::{DiluteLimit, GasPoint, doubt_densities, doubt_heat_capacities, gas_check};
use crate::engine::reference::Measured;
use crate::engine::series::{Lead, Yardstick};
use crate::engine::{
    AnswerSpec, Derived, Evaluation, Family, Method, Model, Outputs, Parameter, Product, ReadingErrors, Weighting,
};
use crate::engine::{Input, Pilot};
use crate::error::Result;
use crate::fit::SurfaceKind;
use crate::fluids::Property;
use crate::report::Check;

pub static METHOD: Method = Method {
    name: "virial-surface",
    title: "Virial equation of state",
    family: Family::Virial,
    summary: "One virial equation of state from speeds of sound and densities, for a pure gas or a binary mixture",
    needs: "speeds of sound or densities at several T",
    gives: "B(T), C(T) and cp⁰(T), for a gas or a mixture",
    answers: &[
        AnswerSpec::Column { table: "virials", column: "B12", symbol: "B₁₂" },
        AnswerSpec::B,
        AnswerSpec::Column { table: "virials", column: "cp_R", symbol: "cp⁰/R" },
    ],
    first_figures: &["B12", "B", "cp_R", "surface", "sound", "pressure"],
    usually_feeds: Some("virial-properties"),
    equations: &[
        super::PRESSURE,
        super::SOUND,
        super::HEAT_CAPACITY,
        super::MIXING,
        "Square well: B = b0 [1 − (λ³ − 1)(exp(ε/kT) − 1)]. Polynomial: B = Σ B[i]/Tⁱ",
        super::SOURCE,
    ],
    columns: &[&columns::T, &columns::P],
    one_of_columns: &[&columns::U, &columns::RHO, &columns::V, &columns::Z],
    optional_columns: &[&columns::X1],
    takes_fits: &["virial-surface"],
    settings: &[
        choices::SETTINGS,
        SOUND_SETTINGS,
        DENSITY_SETTINGS,
        &[&AT_T, &VOLUME_UNIT, &T_TOLERANCE],
        description::SETTINGS,
    ],
    parameters: PARAMETERS,
    axes: ["lambda_B", "epsilon_B"],
    surface_kind: SurfaceKind::Profile,
    series_setting: Some(choices::FORM.name),
    fitness,
    conditions: &[
        choices::CONDITIONS[0],
        choices::CONDITIONS[1],
        description::CONDITION,
        super::readings::SOUND_CONDITION,
        Condition { settings: DENSITY_SETTINGS, holds: |now| now.has_any(&[&columns::RHO, &columns::V, &columns::Z]) },
    ],
    telling_axes: &[["lambda_B", "epsilon_B"], ["B12", "x1"], ["B12", "C112"], ["B", "C"]],
    ..Method::new(series::build)
};

/// Plain for a gas, unless the data could as well be taken one isotherm at a time.
fn fitness(input: &Input) -> Result<Fitness> {
    let data = DataSurvey::of(input)?;
    if let Some(cause) = data.unless_gas() {
        return Ok(Fitness::Unsuited(cause));
    }
    Ok(match (data.has_densities(), data.has_speeds()) {
        _ if !data.is_phase_certain() || data.is_near_critical() || data.isotherms.len() < 2 => Fitness::Possible,
        (true, true) => Fitness::Plain("it holds densities and speeds of sound of a gas"),
        (true, false) if data.compositions > 2 => {
            Fitness::Plain("it holds a gas mixture's densities at several compositions")
        }
        _ if !data.is_on_isotherms() => Fitness::Plain("it holds data of a gas that do not all lie on isotherms"),
        _ => Fitness::Possible,
    })
}

impl Model for VirialSurfaceModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.readings.weighting()
    }

    fn advice_on_few_points(&self) -> &'static str {
        "widen the range of pressure, lower the degrees, or fix a parameter"
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        if self.surface.layout.series.as_ref().is_none_or(|series| series.is_whole) {
            return Ok(Some(Vec::new()));
        }
        let yardstick;
        (yardstick, self.series) = self.yardstick(fitted, input, pilot.cancel)?.unzip();
        Ok(yardstick.map(|own| vec![own]))
    }

    fn leads(&self, values: &[Dual64]) -> Vec<Lead> {
        let gas = self.surface.layout.gas(values);
        let lead = |temperature: &f64| {
            let symbol = if self.surface.layout.is_mixture() { "B₁₂" } else { "B" };
            Lead {
                label: format!("{symbol} at {}", self.isotherms.unit.show(*temperature, 6)),
                value: gas.leading_virial(*temperature),
            }
        };
        self.temperatures.iter().take(100).map(lead).collect()
    }

    fn checks(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Vec<Check> {
        let rows = self.rows(at);
        let (sounds, densities): (Vec<_>, Vec<_>) = self.groups(&rows).into_iter().partition(|group| group.is_sound);
        let point = |Row { reading, isotherm, .. }: &Row| {
            let Reading { origin, temperature, pressure, .. } = *reading;
            Some(GasPoint { origin, temperature, pressure, density: reading.density(isotherm)? })
        };
        let points = densities.iter().map(|group| group.rows.iter().filter_map(|row| point(row)).collect()).collect();
        let of_sound = |group: &IsothermRows<'_>| {
            doubt_speeds(group.rows.iter().map(|row| &row.reading), group.rows[0].isotherm.molar_mass)
        };
        let is_known = !sounds.is_empty() || self.surface.layout.held[0].is_some();
        let limit = if is_known { DiluteLimit::Known } else { DiluteLimit::Unknown };
        let finding = doubt_densities(points, limit).or_else(|| sounds.iter().find_map(of_sound));
        vec![gas_check(finding.or_else(|| doubt_heat_capacities(outputs.column("virials", "cp_R"))))]
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        let mut domain_error = None;
        self.surface.visit(values, &self.surface.fitted, |reading, isotherm| {
            if domain_error.is_none() && !reading.deviation(isotherm).is_finite() {
                let lack = if reading.density(isotherm).is_none() { "gas root" } else { "positive heat capacity" };
                let temperature = self.isotherms.unit.show(reading.temperature, 6);
                let pressure = self.pressure_unit.show(reading.pressure, 6);
                let place = format!("at {temperature} and {pressure} (line {})", reading.origin.line);
                domain_error =
                    Some(format!("{place} this equation has no {lack}; change its parameters, or lower P_max_sound"));
            }
        });
        domain_error
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let (duals, mut stiffnesses) = (Vec::from_iter(values.iter().copied().map(Dual64::from)), Vec::new());
        self.surface.visit(&duals, &self.surface.fitted, |reading, isotherm| {
            let density = reading.sound().is_none().then(|| reading.density(isotherm)).flatten();
            let rise = density.map(|density| isotherm.pressure(Dual64::new(density.re, density.re)).eps);
            stiffnesses.push(rise.map_or(1.0, |rise| rise / reading.pressure));
        });
        let fitted = (0..self.readings.all.len()).filter(|place| self.readings.all[*place].is_fitted());
        self.readings.reading_errors(fitted, |residual| stiffnesses[residual])
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        let layout = &self.surface.layout;
        if layout.is_mixture() {
            let columns =
                [("B11", Property::B, 0), ("B22", Property::B, 1), ("C111", Property::C, 0), ("C222", Property::C, 1)];
            let add = |measured: Measured, (name, property, gas)| {
                measured.column_of_component(outputs, "virials", name, property, gas)
            };
            return columns.into_iter().fold(Measured::default(), add);
        }
        let measured = self.readings.for_reference(at.input);
        let add =
            |measured: Measured, property: Property| measured.column(outputs, "virials", property, property.name());
        [Property::B, Property::C, Property::AcousticVirial, Property::IdealHeatCapacity]
            .into_iter()
            .fold(measured.shown_in([&self.isotherms.unit, &self.pressure_unit]), add)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let (layout, rows) = (&self.surface.layout, self.rows(at));
        let equation = at.varied(|values| {
            (layout.gas(values), (0..layout.compositions.len()).map(|index| layout.fraction(values, index)).collect())
        });
        let functions = self.functions(&equation.central.0);
        Derived::new(self.outputs(at, &rows, &functions, &equation), move |outputs| {
            self.present(at, &rows, &functions, outputs)
        })
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let layout = Arc::new(self.surface.layout.clone());
        Some(Arc::new(FittedGas {
            gas: at.varied(|values| layout.gas(values)),
            layout,
            coverage: self.coverage(at.values),
            nuisance: at.nuisance_parameters(),
        }))
    }
}
