//! `linear-model-pressure`: the Linear Model fitted directly to pressures (Eq. 3.19),
//!
//! ```text
//! P/Pc = 1 + c1 ΔT + c2 ΔT² + c3 ΔT³ + (1 + Δρ) Δμ − r^(2−α) (f0 + f2 θ² + f4 θ⁴)
//! ```
//!
//! It needs no isotherms, and a point in the two-phase region is a vapour pressure.

use num_dual::Dual64;

use super::constants::{self, CRITICAL_PRESSURE, EXPONENTS, Exponents};
use super::critical_point::{FIND_DENSITY, GROUPING, RawIsotherms};
use super::fluid::{CriticalFluid, FittedFluid, Units};
use super::gravity::{self, Gravity, Shift};
use super::linear_values::{self, A_INDEX, RESTRICTED, Values, followed_by};
use super::proportional::{Term, solve_proportional};
use super::states::{self, State, Weights};
use super::{potential, power_laws, properties};
use crate::analysis::{
    Evaluation, Input, Method, Model, Parameter, ParameterInfo, Product, Weighting, about_points, rows_table,
};
use crate::error::Result;
use crate::fit::{Equations, Role, Shortcuts};
use crate::physics::observation::ReducedErrors;
use crate::physics::{Real, polynomial};
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Span, Warning};
use crate::units::Dimension;

const OWN: [ParameterInfo; 4] = [
    ParameterInfo::linear("Pc", "Pc", CRITICAL_PRESSURE.help).of(Dimension::PRESSURE),
    ParameterInfo::linear("c1", "c₁", "The slope of P/Pc against ΔT at the critical point."),
    ParameterInfo::linear("c2", "c₂", "The background's term in ΔT²."),
    ParameterInfo::linear("c3", "c₃", "The background's term in ΔT³.").by_default(Role::Fixed),
];
const PC_INDEX: usize = 7;

pub static METHOD: Method = Method {
    name: "linear-model-pressure",
    summary: "Critical region: the Linear Model fitted directly to pressures, in one phase and two",
    equations: &[
        super::LINEAR_MODEL,
        "P/Pc = 1 + c1 ΔT + c2 ΔT² + c3 ΔT³ + (1 + Δρ) Δμ − r^(2−α) (f0 + f2 θ² + f4 θ⁴)",
        super::SOURCE,
    ],
    columns: potential::RAW_COLUMNS,
    settings: &[&[&RESTRICTED, &EXPONENTS, &FIND_DENSITY, &GROUPING], states::SETTINGS, gravity::SETTINGS],
    parameters: &followed_by::<11>(&OWN),
    axes: ["delta", "Tc"],
    ..Method::new(build)
};

#[derive(Clone, Copy)]
struct Reading {
    state: State,
    errors: ReducedErrors,
    /// The standard uncertainty of P, with those of T and ρ carried into it.
    sigma: f64,
}

struct Fit {
    raw: RawIsotherms,
    readings: Vec<Reading>,
    parameters: Vec<Parameter>,
    weights: Weights,
    gravity: Option<Gravity>,
    note: Option<Warning>,
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let (raw, exponents, mut weights) = (RawIsotherms::read(input)?, Exponents::read(input)?, Weights::default());
    let reading = |(&state, errors): (&State, ReducedErrors)| Reading {
        state,
        errors,
        sigma: errors.potential / 2.0 * raw.pressure.value,
    };
    let readings = raw.states.iter().zip(raw.errors(input, &mut weights)?).map(reading).collect();
    weights.add("and σ(P)/Pc = σ(Δμ)/2".to_owned(), false);
    let density = Parameter { is_preset: raw.is_density_found, ..constants::density_parameter(&raw.density) };
    let mut parameters = linear_values::parameters(
        input,
        &exponents,
        constants::temperature_parameter(raw.temperature, &raw.isotherms.unit),
        density,
    )?;
    parameters.push(OWN[0].starting_at(raw.pressure.value).shown_in(&raw.pressure.unit));
    parameters.extend(OWN[1..].iter().zip([6.5, 0.0, 0.0]).map(|(info, start)| info.starting_at(start)));
    let gravity = Gravity::read(&input.settings, Some(&raw.density), Some(&raw.pressure))?;
    let mut fit = Fit { raw, readings, parameters, weights, gravity, note: exponents.note };

    // The slopes that carry σ(T) and σ(ρ) into P come from the start values, and then from two trial fits.
    let mut values: Vec<f64> =
        input.chosen(fit.parameters(), &mut Vec::new())?.iter().map(|parameter| parameter.start).collect();
    for _ in 0..2 {
        fit.weigh(&values);
        values = input.trial_fit(&fit)?.map_or(values, |minimum| minimum.values);
    }
    fit.weigh(&values);
    Ok(Box::new(fit))
}

fn fluid<D: Real>(values: &[D]) -> CriticalFluid<D> {
    Values::of(values).fluid(values[PC_INDEX])
}

fn pressure<D: Real>(values: &[D], [delta_t, delta_rho]: [D; 2]) -> D {
    let background = delta_t * polynomial(&values[PC_INDEX + 1..], delta_t) + 1.0;
    values[PC_INDEX] * (background + fluid(values).equation.pressure(delta_t, delta_rho))
}

fn pressure_at<D: Real>(values: &[D], state: &State) -> D {
    pressure(values, fluid(values).reduce(state.temperature, state.density))
}

impl Fit {
    fn fitted(&self) -> impl Iterator<Item = &Reading> {
        self.readings.iter().filter(|reading| !reading.state.origin.masked)
    }

    fn weigh(&mut self, values: &[f64]) {
        let duals: Vec<Dual64> = values.iter().copied().map(Dual64::from).collect();
        for Reading { state, errors, sigma } in &mut self.readings {
            let [delta_t, delta_rho] = fluid(values).reduce(state.temperature, state.density);
            let carried = |by_t: f64, by_rho: f64| {
                pressure(&duals, [Dual64::new(delta_t, by_t), Dual64::new(delta_rho, by_rho)]).eps
            };
            let carried = carried(errors.temperature, 0.0).hypot(carried(0.0, errors.density));
            *sigma = (errors.potential / 2.0 * self.raw.pressure.value).hypot(if carried.is_finite() {
                carried
            } else {
                0.0
            });
        }
    }

    /// The isotherms, as `ordinate` makes them of a temperature and a pressure.
    fn isotherms(&self, values: &[f64], outliers: &[bool], ordinate: impl Fn(f64, f64) -> f64) -> Vec<Series> {
        let isotherms = &self.raw.isotherms;
        let sorted = isotherms.sort(&self.raw.states, |state| state.temperature);
        let curve = |index: usize| {
            let temperature = isotherms.temperature(index);
            let steps =
                Span::of(sorted[index].iter().map(|state| state.density)).into_iter().flat_map(|range| range.steps(80));
            let point = |density| {
                [density, ordinate(temperature, pressure(values, fluid(values).reduce(temperature, density)))]
            };
            Series::curve("", Mark::Line, Some(index), steps.map(point))
        };
        let markers = self.markers(outliers, |Reading { state, .. }| ordinate(state.temperature, state.pressure));
        isotherms.drawn().map(curve).chain(markers).collect()
    }

    fn markers(&self, outliers: &[bool], ordinate: impl Fn(&Reading) -> f64) -> Vec<Series> {
        let point = |(reading, &flagged): (&Reading, &bool)| {
            let State { origin, temperature, density, .. } = reading.state;
            (temperature, Point { flagged, ..origin.point(density, ordinate(reading)) })
        };
        self.raw.isotherms.markers(self.readings.iter().zip(outliers).map(point))
    }
}

impl Equations for Fit {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        if !Values::of(values).model.is_stable() {
            return out.fill(D::from(f64::NAN));
        }
        self.fitted().zip(out).for_each(|(reading, out)| {
            *out = (-pressure_at(values, &reading.state) + reading.state.pressure) / reading.sigma
        });
    }

    fn tied_value<D: Real>(&self, _: usize, values: &[D]) -> D {
        Values::of(values).tied_b2()
    }

    fn shortcuts(&self) -> &dyn Shortcuts {
        self
    }
}

impl Shortcuts for Fit {
    fn solve_directly(&self, values: &mut [f64], linear: &[usize]) -> bool {
        let unit_amplitude = Values { a: 1.0, ..Values::of(values) }.fluid(1.0);
        let term = |&Reading { state, sigma, .. }: &Reading| {
            let [delta_t, delta_rho] = unit_amplitude.reduce(state.temperature, state.density);
            let shapes =
                [unit_amplitude.equation.pressure(delta_t, delta_rho), delta_t, delta_t.powi(2), delta_t.powi(3)];
            Term { measured: state.pressure, sigma, shapes }
        };
        let terms: Vec<Term<4>> = self.fitted().map(term).collect();
        solve_proportional(&terms, values, linear, PC_INDEX, [A_INDEX, PC_INDEX + 1, PC_INDEX + 2, PC_INDEX + 3]);
        true
    }
}

impl Model for Fit {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.weights.weighting()
    }

    fn obstacle(&self, values: &[f64]) -> Option<String> {
        linear_values::obstacle(Values::of(values).model)
    }

    fn report(&self, at: &Evaluation<'_>) -> Report {
        let (raw, values, own, states) = (&self.raw, at.values, fluid(at.values), || self.raw.states.iter());
        let outliers = at.outliers_among(states().map(|state| !state.origin.masked));
        let reduced = |state: &State| own.reduce(state.temperature, state.density);
        let residual =
            |reading: &Reading| (reading.state.pressure - pressure_at(values, &reading.state)) / reading.sigma;
        let (density_axis, unit) = (|| Axis::new("ρ", &raw.density.unit), &raw.pressure.unit);
        let above_isochore =
            |temperature: f64, measured: f64| measured - pressure(values, own.reduce(temperature, own.density));
        let figures = vec![
            Figure::new("pressures", "Isotherms", density_axis(), Axis::new("P", unit)).with(self.isotherms(
                values,
                &outliers,
                |_, pressure| pressure,
            )),
            Figure::new("centred", "About the critical isochore", density_axis(), Axis::new("P − P(ρc, T)", unit))
                .with_zero_line()
                .with(self.isotherms(values, &outliers, above_isochore)),
            Figure::deviations("deviations", "Deviations of P", density_axis(), "(P − P calc)/σ")
                .with(self.markers(&outliers, residual)),
        ];
        let points = rows_table("points", "Points", states().map(|state| state.origin))
            .quantity("T", &raw.isotherms.unit, states().map(|state| state.temperature))
            .quantity("rho", &raw.density.unit, states().map(|state| state.density))
            .quantity("P", unit, states().map(|state| state.pressure))
            .quantity("P_calc", unit, states().map(|state| pressure_at(values, state)))
            .plain("residual", self.readings.iter().map(residual))
            .plain("outlier", outliers.iter().copied())
            .plain(
                "two_phase",
                states().map(reduced).map(|[delta_t, delta_rho]| delta_rho.abs() < own.equation.boundary(delta_t)),
            )
            .plain("masked", states().map(|state| state.origin.masked));
        let far = self.fitted().map(|reading| reading.state).filter(|state| !properties::is_in_range(reduced(state)));
        let far = about_points(
            far.map(|state| state.origin),
            &format!("{}; choose rows by T and rho", properties::OUT_OF_RANGE),
        )
        .map(Warning::note);
        let mut report = Report {
            figures,
            tables: vec![points],
            warnings: far.into_iter().chain(self.note.clone()).collect(),
            ..Report::default()
        };
        let laws = power_laws::describe(&at.varied(|values| fluid(values).equation), &mut report);
        report.tables.push(laws);
        report.estimates.extend(raw.centre().filter(|_| raw.is_density_found));
        if let Some(cell) = self.gravity.as_ref().filter(|_| at.is_best) {
            let shift = |Reading { state, errors, .. }: &Reading| {
                let [delta_t, delta_rho] = reduced(state);
                Shift {
                    origin: state.origin,
                    delta_t,
                    delta_rho,
                    shift: cell.shift(&own.equation, delta_t, delta_rho),
                    sigma: errors.density,
                }
            };
            gravity::describe(self.readings.iter().map(shift), &mut report);
        }
        report
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let units = Units { temperature: self.raw.isotherms.unit.clone(), density: self.raw.density.unit.clone() };
        FittedFluid { fluid: at.varied(fluid), units, points: Vec::new() }.into_product()
    }
}
