//! The crossover model's isotherms and effective exponents, beside the Linear Model.

use super::beside::LinearFit;
use super::model::CrossoverModel;
use crate::engine::{Evaluation, Outputs, Presentation};
use crate::methods::critical::constants::{OF_1976, Preset};
use crate::methods::critical::fluid::CriticalFluid;
use crate::methods::critical::potential_outputs::Row;
use crate::methods::critical::power_laws;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Table, Warning};

impl CrossoverModel {
    /// Those of β and of γ. The markers show how far from Tc the isotherms are.
    fn effective_exponents(&self, fluid: &CriticalFluid<f64>) -> [Figure; 2] {
        let (equation, isotherms) = (&fluid.equation, &self.data.isotherms);
        let distances = || Span { low: -6.0, high: -0.5 }.steps(80).map(|power| 10f64.powf(power));
        let measured = || {
            isotherms
                .drawn()
                .map(|index| (isotherms.temperature(index) / fluid.temperature - 1.0).abs())
                .filter(|own| *own > 1e-6)
        };
        let level =
            |name: &str, mark: Mark, value: f64| Series::curve(name, mark, None, distances().map(|own| [own, value]));
        let Preset { beta, delta, .. } = OF_1976;
        let figure = |place: usize, id, symbol: &str, ising: f64, effective: f64| {
            let exponent = |distance: f64| equation.effective_exponents(distance)[place];
            Figure::new(
                id,
                format!("Effective {symbol}"),
                Axis::plain("|ΔT|").log(),
                Axis::plain(format!("effective {symbol}")),
            )
            .with([
                Series::curve("this fit", Mark::Line, Some(0), distances().map(|own| [own, exponent(own)])),
                level("Ising", Mark::Dotted, ising),
                level("1976", Mark::Dashed, effective),
                Series::markers("at the isotherms", 1, measured().map(|own| Point::at(own, exponent(own)))),
            ])
        };
        [
            figure(0, "effective_beta", "β", equation.beta(), beta),
            figure(1, "effective_gamma", "γ", equation.gamma(), beta * (delta - 1.0)),
        ]
    }

    fn put_beside(&self, fit: &LinearFit, at: &Evaluation<'_>, rows: &[Row<'_>], presentation: &mut Presentation) {
        let (data, own, linear) = (&self.data, self.fluid(at.values), fit.values.fluid(self.data.pressure()));
        presentation.figures[0].series.splice(0..0, data.curves(&linear, rows, Mark::Dashed));
        let theirs = data.rows(&linear, at, |point| data.linear_residual(&fit.values, point));
        let deviations = |name, style, rows: &[Row<'_>]| {
            Series::markers(name, style, rows.iter().map(|row| row.point(row.delta_rho, row.deviation).1))
        };
        let figure = Figure::deviations("beside", "Beside the Linear Model", Axis::plain("Δρ"), "(Δμ − Δμ calc)/σ");
        presentation
            .figures
            .push(figure.with([deviations("crossover", 0, rows), deviations("Linear Model", 1, &theirs)]));
        let chi2: f64 = rows.iter().filter(|row| row.measurement.is_fitted()).map(|row| row.residual.powi(2)).sum();
        let column = |fluid: &CriticalFluid<f64>, reduced_chi2: f64| {
            [reduced_chi2, fluid.temperature, fluid.equation.beta(), fluid.equation.gamma(), fluid.equation.delta()]
        };
        let table =
            Table::new("beside", "Both equations").plain("name", ["reduced_chi2", "Tc (K)", "beta", "gamma", "delta"]);
        presentation.tables.push(
            table
                .plain("crossover", column(&own, chi2 / at.dof.max(1) as f64))
                .plain("linear_model", column(&linear, fit.reduced_chi2)),
        );
    }

    pub(super) fn present(&self, at: &Evaluation<'_>, rows: &[Row<'_>], outputs: &Outputs) -> Presentation {
        let fluid = self.fluid(at.values);
        let mut presentation = self.data.present_unscaled(&fluid, rows);
        presentation.figures.extend(self.effective_exponents(&fluid));
        presentation.tables.push(power_laws::table(outputs));
        if let Some(fit) = &self.beside {
            self.put_beside(fit, at, rows, &mut presentation);
        }
        let text =
            "these data show no departure from the Ising power laws, so g is held where it has next to no effect";
        presentation.warnings.extend(self.is_asymptotic.then(|| Warning::note(text)));
        self.data.present_laboratory(&mut presentation, &fluid.equation, rows, at);
        presentation
    }
}
