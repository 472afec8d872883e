//! The figures and tables of a fit to pressures.

use super::model::{PressureModel, Reading, fluid, pressure};
use crate::engine::{Evaluation, Outputs, Presentation, about_points};
use crate::methods::critical::fluid::{OUT_OF_RANGE, is_in_range};
use crate::methods::critical::gravity::{self, Shift};
use crate::methods::critical::power_laws;
use crate::methods::critical::states::State;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};

impl PressureModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (raw, values, own, states) = (&self.raw, at.values, fluid(at.values), || self.raw.states.iter());
        let outliers = at.outliers_among(states().map(|state| !state.origin.masked));
        let reduced = |state: &State| own.reduce(state.temperature, state.density);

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
                .with(self.markers(&outliers, |reading| reading.residual(values))),
        ];

        let far = self.fitted().map(|reading| reading.state).filter(|state| !is_in_range(reduced(state)));
        let far = about_points(far.map(|state| state.origin), &format!("{}; choose rows by T and rho", OUT_OF_RANGE))
            .map(Warning::note);
        let warnings = far.into_iter().chain(self.note.clone()).collect();
        let mut presentation = Presentation { figures, tables: vec![power_laws::table(outputs)], warnings };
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
            gravity::describe(cell, self.readings.iter().map(shift), &mut presentation);
        }
        presentation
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
