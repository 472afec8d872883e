//! The figures of one isotherm, its orders and its worst-case errors.

use super::corrections::doubt_adsorption;
use super::model::LeastSquaresModel;
use crate::engine::series::SeriesFit;
use crate::engine::{Evaluation, Outputs, Presentation, Rows};
use crate::methods::burnett::budget::empty_budget;
use crate::methods::burnett::figures::{VirialCurve, constant_errors};
use crate::methods::burnett::isotherm::Constants;
use crate::methods::burnett::reduction::Reduced;
use crate::report::{Axis, Figure};

impl LeastSquaresModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, points: &[Reduced], outputs: &Outputs) -> Presentation {
        let (isotherm, values) = (&self.isotherm, at.values);

        let reach = points.iter().map(|point| point.density).fold(0.0, f64::max);
        let curve = VirialCurve { name: "virial series", coefficients: &values[self.first_virial()..], reach };
        let mut figures = vec![
            self.beta_plot(points, at, |index| index),
            isotherm.virial_plot(points, &curve),
            Figure::deviations(
                "residuals",
                "Residuals",
                Axis::new("P", &isotherm.pressure_unit).log(),
                "(P − P calc)/σ",
            )
            .with(isotherm.by_run(points, |point| Some(point.point(point.reading.pressure, point.residual)))),
            isotherm.compressibility_plot(points, &curve),
        ];
        figures.extend(isotherm.extrapolation_plots(values[0]));
        if let Some(isochores) = &self.isochores {
            figures.insert(2, isochores.figure(isotherm, outputs));
        }
        let warnings = isotherm
            .warnings
            .iter()
            .chain(&self.remark)
            .chain(&self.held.warnings)
            .cloned()
            .chain(doubt_adsorption(outputs))
            .collect();
        let mut presentation = Presentation { figures, tables: Vec::new(), warnings };
        let own = |fit: &SeriesFit| [fit.values[self.first_virial()], fit.covariance.sigma(self.first_virial())];
        let series = self.series.as_ref().map(own).or(self.comparison.second_virial);
        self.orders.present(&mut presentation, self.order, series, &isotherm.volume_unit);
        if let Some((rows, figure)) = self.budget(empty_budget(), points, values) {
            presentation.tables.push(rows.into_table());
            presentation.figures.push(figure);
        }
        presentation
    }

    /// `place_of` says where each of its own parameters is among those of `at`.
    pub fn beta_plot(&self, points: &[Reduced], at: &Evaluation<'_>, place_of: impl Fn(usize) -> usize) -> Figure {
        let fill = place_of(1 + self.isotherm.main);
        let constants = |values: &[f64]| Constants { cell: values[0], fill: values[fill] };
        self.isotherm.beta_plot(points, constants(at.values), constants(at.best), constant_errors(at, fill))
    }

    pub fn budget(&self, rows: Rows, points: &[Reduced], values: &[f64]) -> Option<(Rows, Figure)> {
        self.isotherm.budget(rows, points, |run| Constants { cell: values[0], fill: values[1 + run] })
    }
}
