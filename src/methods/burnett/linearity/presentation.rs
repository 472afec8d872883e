//! The figures of the straightened virial plot.

use super::model::LinearityModel;
use crate::engine::{Evaluation, Presentation, Rows};
use crate::methods::burnett::budget::empty_budget;
use crate::methods::burnett::figures::{VirialCurve, constant_errors};
use crate::methods::burnett::isotherm::Constants;
use crate::methods::burnett::reduction::Reduced;
use crate::report::{Figure, Mark, Series, Span, Warning};

impl LinearityModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, points: &[Reduced]) -> Presentation {
        let (isotherm, values) = (&self.isotherm, at.values);
        let constants = |values: &[f64]| Constants { cell: values[0], fill: values[1] };
        let reach =
            points.iter().filter(|point| self.is_in_range(point)).map(|point| point.density).fold(0.0, f64::max);
        let highest = points.iter().map(|point| point.density).fold(0.0, f64::max);
        // The line runs on past its points, to show where the isotherm leaves it.
        let curve = VirialCurve { name: "B + C/v", coefficients: &values[2..], reach: highest.min(3.0 * reach) };
        let heights =
            Span::of(points.iter().map(Reduced::virial_ordinate)).into_iter().flat_map(|span| [span.low, span.high]);
        let limit = self
            .limit
            .filter(|limit| *limit < highest)
            .map(|limit| Series::curve("limit", Mark::Dotted, None, heights.map(|y| [limit, y])));
        let residual = |point: &Reduced| self.is_in_range(point).then(|| point.point(point.density, point.residual));
        let mut figures = vec![
            isotherm.beta_plot(points, constants(values), constants(at.best), constant_errors(at, 1)),
            isotherm.virial_plot(points, &curve).with(limit),
            Figure::deviations("residuals", "Residuals", isotherm.density_axis(), "deviation/scatter")
                .with(isotherm.by_run(points, residual)),
            isotherm.compressibility_plot(points, &curve),
        ];
        figures.extend(isotherm.extrapolation_plots(values[0]));
        let of_run = |run| Constants { cell: values[0], fill: isotherm.tied_fill_constant(run, values[0], values[1]) };
        let (rows, figure) = isotherm.budget(empty_budget(), points, of_run).unzip();
        figures.extend(figure);
        Presentation { figures, tables: Vec::from_iter(rows.map(Rows::into_table)), warnings: self.warnings() }
    }

    fn warnings(&self) -> Vec<Warning> {
        let highest = self.isotherm.main_run().levels[0].pressure;
        let beyond = self.isotherm.runs.iter().filter(|run| run.last().pressure > highest).map(|run| {
            Warning::new(format!(
                "run {} ends above the main run's highest pressure, so its Z rests on an extrapolation",
                run.label
            ))
        });
        let unlimited = self.limit.is_none().then(|| {
            let text = "rho_linear is not set, so every density was taken as linear";
            Warning::new(match self.critical_density {
                Some(density) => format!(
                    "{text}; half the critical density is {}",
                    self.isotherm.volume_unit.pow(-1).show(density / 2.0, 3)
                ),
                None => format!("{text}; half the critical density is a usual limit"),
            })
        });
        self.isotherm
            .warnings
            .iter()
            .cloned()
            .chain(beyond)
            .chain(unlimited)
            .chain(self.held.warnings.iter().cloned())
            .collect()
    }
}
