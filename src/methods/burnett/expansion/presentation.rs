//! The figures of an expansion in density or pressure.

use super::model::{ExpansionModel, State};
use crate::engine::series::orders_figure;
use crate::engine::{Evaluation, Presentation};
use crate::fit::Role;
use crate::physics::polynomial;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Warning};
use crate::units::Unit;

impl ExpansionModel {
    pub(super) fn present(&self, at: &Evaluation<'_>) -> Presentation {
        let [_, pressure_unit, volume_unit] = &self.units;
        let deviation = |state: &State| self.deviation(at.values, state);
        let outliers = at.outliers_among(self.states.iter().map(|state| !state.origin.masked));
        let markers = |y: &dyn Fn(&State) -> f64| {
            Series::markers(
                "",
                0,
                self.states.iter().zip(&outliers).map(|(state, flagged)| Point {
                    flagged: *flagged,
                    ..state.origin.point(self.abscissa(state), y(state))
                }),
            )
        };
        let axis =
            || if self.in_pressure { Axis::new("P", pressure_unit) } else { Axis::new("ρ", &volume_unit.pow(-1)) };
        let reach = Span { low: 0.0, high: self.states.iter().map(|state| self.abscissa(state)).fold(0.0, f64::max) };
        let curve =
            Series::curve("polynomial", Mark::Line, None, reach.steps(120).map(|x| [x, polynomial(at.values, x)]));
        let percent = Unit::percent();
        let mut figures = vec![
            Figure::new("compressibility", "Z and its polynomial", axis(), Axis::plain("Z"))
                .with([curve, markers(&|state| state.z)]),
            Figure::new("deviations", "Deviations", axis(), Axis::new("(Z − Z calc)/Z", &percent))
                .with_zero_line()
                .with([markers(&deviation)]),
        ];

        if let Some(series) = self.series.as_ref().filter(|_| at.roles[1] == Role::Free) {
            let unit = if self.in_pressure { pressure_unit.pow(-1) } else { volume_unit.clone() };
            let (axes, whole) =
                ([Axis::plain("degree"), Axis::new("a₁", &unit)], [series.values[1], series.covariance.sigma(1)]);
            let used = (!self.is_series()).then_some(self.degree);
            figures.push(orders_figure("a₁ against degree".to_owned(), axes, &self.degrees, used, Some(whole)));
        }
        let highest = self.fitted().map(|state| state.pressure).fold(0.0, f64::max);
        let beyond = self.pressures.iter().any(|pressure| *pressure > highest * (1.0 + 1e-12));
        let beyond = beyond
            .then(|| Warning::new("the table of pressures goes above the data, where a polynomial cannot be trusted"));
        Presentation {
            figures,
            tables: Vec::new(),
            warnings: beyond.into_iter().chain(self.held.warnings.iter().cloned()).collect(),
        }
    }
}
