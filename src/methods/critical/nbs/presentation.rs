//! The line of G, and the NBS equation beside the Linear Model.

use super::model::{NbsModel, equation};
use crate::engine::{Evaluation, Outputs, Presentation, Varied};
use crate::methods::critical::figures::{scaled_temperature_axis, scaling_curve};
use crate::methods::critical::linear_values::Values;
use crate::methods::critical::potential_outputs::Row;
use crate::methods::critical::power_laws;
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::nbs::Nbs;
use crate::physics::scaling::ScaledEquation;
use crate::report::{Axis, Figure, Mark, Point, Series, Span, Table};

impl NbsModel {
    pub(super) fn present(
        &self,
        at: &Evaluation<'_>,
        rows: &[Row<'_>],
        line: &[[f64; 3]],
        outputs: &Outputs,
    ) -> Presentation {
        let (data, nbs, fluid) = (&self.data, equation(at.values), self.fluid(at.values));
        let abscissa = |y: f64| y.powf(2.0 * nbs.beta);
        let point =
            |(row, [y, ordinate, _]): (&Row<'_>, &[f64; 3])| -> (f64, Point) { row.point(abscissa(*y), *ordinate) };
        let shown = rows.iter().zip(line).filter(|(row, _)| row.measurement.exclusion.is_none());
        let decades =
            Span::of(shown.clone().map(|(_, [y, ..])| y.log10())).into_iter().flat_map(|decades| decades.steps(80));
        let curve = decades.map(|power| 10f64.powf(power)).map(|y| [abscissa(y), nbs.ordinate(y)]);
        let figure = Figure::new("line", "The line of G", Axis::plain("[(x + x₀)/x₀]²ᵝ").log(), Axis::plain("G").log())
            .with([Series::curve("", Mark::Line, None, curve)])
            .with(data.isotherms.markers(shown.map(point)));
        let mut presentation = data.present(&fluid, rows, figure);
        presentation.tables.push(power_laws::table(outputs));
        presentation.warnings.extend(power_laws::note(&fluid.equation));
        self.put_beside_linear_model(at, rows, &mut presentation);
        data.present_laboratory(&mut presentation, &fluid.equation, rows, at);
        presentation
    }

    /// Draws and tabulates the restricted Linear Model that fits the same data at the same Tc, β, δ, x0 and ρc.
    fn put_beside_linear_model(&self, at: &Evaluation<'_>, rows: &[Row<'_>], presentation: &mut Presentation) {
        let (data, own, Nbs { beta, delta, x0, .. }) = (&self.data, self.fluid(at.values), equation(at.values));
        let model = LinearModel { beta, delta, x0, b2: restricted_b2(beta, delta) };
        if !model.is_stable() {
            return;
        }
        let mut values = Values { tc: own.temperature, rho_c: own.density, a: 0.0, model };
        values.a = data.mean_amplitude(&values)[0];
        let linear = values.fluid(data.pressure());
        presentation.figures[0].series.splice(0..0, data.curves(&linear, rows, Mark::Dashed));
        presentation.figures[1].series[0].name = "NBS".to_owned();
        presentation.figures[1].series.insert(1, scaling_curve("Linear Model", Mark::Dashed, &linear.equation, rows));

        let theirs = data.rows(&linear, at, |point| data.linear_residual(&values, point));
        let deviations = |name, style, rows: &[Row<'_>]| {
            Series::markers(
                name,
                style,
                rows.iter().map(|row| row.point(row.scaled.scaled_temperature, row.deviation).1),
            )
        };
        let figure =
            Figure::deviations("beside", "Beside the Linear Model", scaled_temperature_axis(), "(Δμ − Δμ calc)/σ");
        presentation
            .figures
            .insert(3, figure.with([deviations("NBS", 0, rows), deviations("Linear Model", 1, &theirs)]));

        let column = |rows: &[Row<'_>], solved: usize, equation: ScaledEquation<f64>| {
            let chi2: f64 = rows.iter().filter(|row| row.measurement.is_fitted()).map(|row| row.residual.powi(2)).sum();
            let laws = power_laws::laws(&Varied::without_errors(equation.dual()))
                .into_iter()
                .map(|law| (law.name, law.number.value));
            std::iter::once(("reduced_chi2".to_owned(), chi2 / (data.fitted.len() as f64 - solved as f64)))
                .chain(laws)
                .unzip()
        };
        let (names, of_nbs): (Vec<String>, Vec<f64>) = column(rows, 2, own.equation);
        let table = Table::new("beside", "Both equations").plain("name", names).plain("nbs", of_nbs);
        presentation.tables.push(table.plain("linear_model", column(&theirs, 1, linear.equation).1));
    }
}
