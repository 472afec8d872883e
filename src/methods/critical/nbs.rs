//! `nbs`: the NBS equation fitted to isotherms of Δμ.
//!
//! G = [|Δμ|/(|Δρ|^δ y)]^p is a straight line in y^(2β), whose intercept and slope give E1 and E2 (section 4.7).

use super::constants::{BETA, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, DELTA, Exponents, X0};
use super::figures::{Row, scaled_points, scaling_curve};
use super::fluid::{CriticalFluid, FittedFluid};
use super::linear_values::Values;
use super::potential::{self, Exclusion, Potential};
use super::proportional::{Term, solve_proportional};
use super::{gravity, power_laws, states};
use crate::engine::{
    Evaluation, Input, Method, Model, Parameter, ParameterInfo, Product, Varied, WeightBasis, Weighting,
};
use crate::error::Result;
use crate::fit::{Equations, FastPaths};
use crate::physics::kernels::nbs::{Cell, Scan};
use crate::physics::linear_model::{LinearModel, restricted_b2};
use crate::physics::nbs::Nbs;
use crate::physics::observation::Observation;
use crate::physics::scaling::ScaledEquation;
use crate::physics::{Real, kernels};
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Span, Table};
use crate::units::format;

pub const E1: ParameterInfo =
    ParameterInfo::linear("E1", "E₁", "The NBS equation's amplitude: h = E₁ y (1 + E₂ y^2β)^((γ − 1)/2β).");
pub const E2: ParameterInfo =
    ParameterInfo::linear("E2", "E₂", "The NBS equation's shape constant, which is nearly universal.");
const DELTA_INDEX: usize = 1;
const E_INDICES: [usize; 2] = [2, 3];

pub static METHOD: Method = Method {
    name: "nbs",
    summary: "Critical region: the NBS scaled equation, fitted to isotherms of Δμ or of P, beside the Linear Model",
    equations: &[super::NBS, super::SOURCE],
    columns: potential::COLUMNS,
    other_columns: &[potential::RAW_COLUMNS],
    settings: &[potential::SETTINGS, states::SETTINGS, gravity::SETTINGS],
    parameters: &[CRITICAL_TEMPERATURE, DELTA, E1, E2, BETA, X0, CRITICAL_DENSITY],
    axes: ["delta", "Tc"],
    ..Method::new(build)
};

struct NbsModel {
    data: Potential,
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let mut data = Potential::read(input)?;
    // σ(G) is proportional to a high power of the measured Δμ, so one that is low by chance would outweigh all the rest.
    // A table of Δμ is taken whole, as in the source.
    let is_stated = matches!(data.weights.weighting().basis, WeightBasis::Stated);
    let least = if data.integration.is_some() && is_stated { 10.0 } else { 0.0 };
    data.exclude(Exclusion::NoOrdinate, |point| {
        point.delta_mu * point.delta_rho.signum() <= least * point.errors.potential
    });
    Ok(Box::new(NbsModel { data }))
}

fn equation<D: Real>(v: &[D]) -> Nbs<D> {
    Nbs { delta: v[DELTA_INDEX], e1: v[2], e2: v[3], beta: v[4], x0: v[5] }
}

impl NbsModel {
    fn fluid<D: Real>(&self, v: &[D]) -> CriticalFluid<D> {
        CriticalFluid {
            equation: ScaledEquation::Nbs(equation(v)),
            temperature: v[0],
            density: v[6],
            pressure: D::from(self.data.pressure()),
        }
    }

    /// y, G and σ_G; `None` in the two-phase region.
    fn on_line<D: Real>(&self, values: &[D], point: &Observation) -> Option<[D; 3]> {
        let [delta_t, delta_rho] = self.fluid(values).place(point, self.data.critical_density.start);
        let state = equation(values).locate(delta_t, delta_rho)?;
        let [ordinate, sigma] = equation(values).measured_ordinate(state, point.delta_mu, point.errors);
        Some([state.y, ordinate, sigma])
    }

    /// A point in the two-phase region counts its whole distance from Δμ = 0.
    fn residual<D: Real>(&self, values: &[D], point: &Observation) -> D {
        let two_phase = D::from(point.delta_mu.abs() / point.errors.potential);
        self.on_line(values, point)
            .map_or(two_phase, |[y, ordinate, sigma]| (ordinate - equation(values).ordinate(y)) / sigma)
    }

    fn rows(&self, at: &Evaluation<'_>) -> Vec<Row<'_>> {
        self.data.rows(&self.fluid(at.values), at, |point| self.residual(at.values, point))
    }

    /// Draws and tabulates the restricted Linear Model that fits the same data at the same Tc, β, δ, x0 and ρc.
    fn put_beside_linear_model(&self, at: &Evaluation<'_>, rows: &[Row<'_>], report: &mut Report) {
        let (data, own, Nbs { beta, delta, x0, .. }) = (&self.data, self.fluid(at.values), equation(at.values));
        let model = LinearModel { beta, delta, x0, b2: restricted_b2(beta, delta) };
        if !model.is_stable() {
            return;
        }
        let mut values = Values { tc: own.temperature, rho_c: own.density, a: 0.0, model };
        values.a = data.mean_amplitude(&values)[0];
        let linear = values.fluid(data.pressure());
        report.figures[0].series.splice(0..0, data.curves(&linear, rows, Mark::Dashed));
        report.figures[1].series[0].name = "NBS".to_owned();
        report.figures[1].series.insert(1, scaling_curve("Linear Model", Mark::Dashed, &linear.equation, rows));

        let theirs = data.rows(&linear, at, |point| data.linear_residual(&values, point));
        let deviations = |name, style, rows: &[Row<'_>]| {
            Series::markers(
                name,
                style,
                rows.iter().map(|row| row.point(row.scaled.scaled_temperature, row.deviation).1),
            )
        };
        let figure = Figure::deviations(
            "beside",
            "Beside the Linear Model",
            super::figures::scaled_temperature_axis(),
            "(Δμ − Δμ calc)/σ",
        );
        report.figures.insert(3, figure.with([deviations("NBS", 0, rows), deviations("Linear Model", 1, &theirs)]));

        let column = |rows: &[Row<'_>], solved: usize, equation: ScaledEquation<f64>| {
            let chi2: f64 = rows.iter().filter(|row| row.measurement.is_fitted()).map(|row| row.residual.powi(2)).sum();
            let laws =
                power_laws::laws(&Varied::without_errors(equation.dual())).into_iter().map(|law| (law.name, law.value));
            std::iter::once(("reduced_chi2".to_owned(), chi2 / (data.fitted.len() as f64 - solved as f64)))
                .chain(laws)
                .unzip()
        };
        let (names, of_nbs): (Vec<String>, Vec<f64>) = column(rows, 2, own.equation);
        let table = Table::new("beside", "Both equations").plain("name", names).plain("nbs", of_nbs);
        report.tables.push(table.plain("linear_model", column(&theirs, 1, linear.equation).1));
    }
}

impl Equations for NbsModel {
    fn points(&self) -> usize {
        self.data.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        if equation(values).gamma().re() <= 1.0 {
            return out.fill(D::from(f64::NAN));
        }
        self.data.fitted.iter().zip(out).for_each(|(point, out)| *out = self.residual(values, point));
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for NbsModel {
    /// G is proportional to E1^p.
    fn solve_directly(&self, values: &mut [f64], linear: &[usize]) -> bool {
        let nbs = equation(values);
        let term =
            |[y, ordinate, sigma]: [f64; 3]| Term { measured: ordinate, sigma, shapes: [y.powf(2.0 * nbs.beta)] };
        let terms: Vec<Term<1>> =
            self.data.fitted.iter().filter_map(|point| self.on_line(values, point)).map(term).collect();
        let [scale, slope] = E_INDICES;
        values[scale] = nbs.e1.powf(nbs.power());
        solve_proportional(&terms, values, linear, scale, [slope]);
        values[scale] = if linear.contains(&scale) { values[scale].powf(nbs.power().recip()) } else { nbs.e1 };
        true
    }

    fn scan(&self, cells: &[f64], linear: &[usize], chi2: &mut [f64]) -> bool {
        if linear != E_INDICES {
            return false;
        }
        let cell = |values: &[f64]| {
            let (Nbs { beta, delta, x0, .. }, fluid) = (equation(values), self.fluid(values));
            Cell {
                beta,
                delta,
                x0,
                critical_temperature: fluid.temperature,
                density_ratio: self.data.critical_density.start / fluid.density,
            }
        };
        let cells: Vec<Cell> = cells.chunks(METHOD.parameters.len()).map(cell).collect();
        kernels::run(Scan { points: &self.data.fitted, cells: &cells, chi2 });
        true
    }

    fn quickest_axis(&self) -> Option<usize> {
        Some(DELTA_INDEX)
    }
}

impl Model for NbsModel {
    fn parameters(&self) -> Vec<Parameter> {
        let (data, Exponents { beta, delta, x0, .. }) = (&self.data, self.data.exponents.clone());
        vec![
            data.critical_temperature.clone(),
            delta,
            E1.starting_at(2.3),
            E2.starting_at(0.287),
            beta,
            x0,
            data.critical_density.clone(),
        ]
    }

    fn weighting(&self) -> Weighting {
        self.data.weights.weighting()
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        let gamma = equation(values).gamma();
        Some(if gamma <= 1.0 {
            format!(
                "γ = β(δ − 1) is {}, but the NBS equation needs γ > 1; raise delta or beta",
                format::significant(gamma, 5)
            )
        } else {
            "G has no line with a positive intercept E1^p here; change Tc, delta or x0, or mask the points whose Δμ is lost in its error".to_owned()
        })
    }

    fn report(&self, at: &Evaluation<'_>) -> Report {
        let (data, nbs, fluid, rows) = (&self.data, equation(at.values), self.fluid(at.values), self.rows(at));
        let line: Vec<[f64; 3]> = rows
            .iter()
            .map(|row| self.on_line(at.values, &row.measurement.observation).unwrap_or([f64::NAN; 3]))
            .collect();
        let abscissa = |y: f64| y.powf(2.0 * nbs.beta);
        let point =
            |(row, [y, ordinate, _]): (&Row<'_>, &[f64; 3])| -> (f64, Point) { row.point(abscissa(*y), *ordinate) };
        let shown = rows.iter().zip(&line).filter(|(row, _)| row.measurement.exclusion.is_none());
        let decades =
            Span::of(shown.clone().map(|(_, [y, ..])| y.log10())).into_iter().flat_map(|decades| decades.steps(80));
        let curve = decades.map(|power| 10f64.powf(power)).map(|y| [abscissa(y), nbs.ordinate(y)]);
        let figure = Figure::new("line", "The line of G", Axis::plain("[(x + x₀)/x₀]²ᵝ").log(), Axis::plain("G").log())
            .with([Series::curve("", Mark::Line, None, curve)])
            .with(data.isotherms.markers(shown.map(point)));
        let mut report =
            data.report(&fluid, &rows, figure, |table| table.plain("G", line.iter().map(|[_, ordinate, _]| *ordinate)));
        let laws = power_laws::describe(&at.varied(|values| self.fluid(values).equation), &mut report);
        report.tables.push(laws);
        self.put_beside_linear_model(at, &rows, &mut report);
        data.describe_laboratory(&mut report, &fluid.equation, &rows, at);
        report
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let fluid = at.varied(|values| self.fluid(values));
        FittedFluid { fluid, units: self.data.units(), points: scaled_points(&self.rows(at)) }.into_product()
    }
}
