//! Figures, tables and warnings for a scaled equation fitted to Δμ.

use super::potential::{CRITICAL_PRESSURE, Measurement, Potential};
use crate::analysis::method::Evaluation;
use crate::error::{counted, listed};
use crate::fit::Role;
use crate::physics::linear_model_kernel::Observation;
use crate::report::{Axis, Estimate, Figure, Mark, Point, Report, Series, Span, Table, Warning};

const SCALED_TEMPERATURE: &str = "(x + x₀)/x₀";

/// One observation beside the equation.
pub struct Compared {
    pub delta_t: f64,
    pub delta_rho: f64,
    /// (x + x0)/x0, which is negative in the two-phase region.
    pub scaled_temperature: f64,
    /// |Δμ|/|Δρ|^δ.
    pub scaled_potential: f64,
    pub theta: Option<f64>,
    /// The point's own a.
    pub amplitude: f64,
    pub calculated: f64,
    /// (a_i − a)/σ_a, whose squares make χ².
    pub residual: f64,
    /// (Δμ − Δμ_calc)/σ, with the errors in T and ρ acting on the calculated Δμ.
    pub potential_residual: f64,
}

pub trait ScaledEquation {
    fn compare(&self, point: &Observation) -> Compared;

    /// Δμ.
    fn potential(&self, temperature: f64, delta_rho: f64) -> f64;

    /// h(x) at (x + x0)/x0.
    fn scaling_function(&self, scaled_temperature: f64) -> f64;
}

struct Row<'a> {
    measurement: &'a Measurement,
    compared: Compared,
    is_outlier: bool,
}

impl Row<'_> {
    fn is_two_phase(&self) -> bool {
        self.compared.scaled_temperature < 0.0
    }

    fn point(&self, x: f64, y: f64) -> Point {
        let flagged = self.is_outlier || (self.is_two_phase() && self.measurement.is_fitted());
        Point {
            source: Some(self.measurement.origin.source),
            hollow: !self.measurement.is_fitted(),
            flagged,
            ..Point::at(x, y)
        }
    }
}

impl Potential {
    pub fn report(&self, equation: &impl ScaledEquation, at: &Evaluation<'_>) -> Report {
        let outliers = at.outliers_among(self.measurements.iter().map(Measurement::is_fitted));
        let row = |(measurement, is_outlier)| Row {
            measurement,
            is_outlier,
            compared: equation.compare(&measurement.observation),
        };
        let rows: Vec<Row<'_>> = self.measurements.iter().zip(outliers).map(row).collect();
        let reducing_pressure = self.critical_pressure.iter().map(|(value, unit)| Estimate {
            name: CRITICAL_PRESSURE.name.to_owned(),
            alias: None,
            symbol: CRITICAL_PRESSURE.name.to_owned(),
            help: CRITICAL_PRESSURE.help,
            value: *value,
            sigma: Some(0.0),
            unit: unit.clone(),
            role: Role::Fixed,
        });
        Report {
            estimates: reducing_pressure.collect(),
            figures: self.figures(equation, &rows),
            tables: vec![self.points_table(&rows)],
            warnings: warnings(&rows),
        }
    }

    /// One series of markers for each isotherm, or one for all if there are too many to tell apart.
    fn by_isotherm(&self, rows: &[Row<'_>], place: impl Fn(&Row<'_>) -> Point) -> Vec<Series> {
        if self.isotherms.len() > 24 {
            return vec![Series::markers("", 0, rows.iter().map(place))];
        }
        let series = |(index, span): (usize, &Span)| {
            let points = rows.iter().filter(|row| row.measurement.isotherm == index).map(&place);
            Series::markers(self.temperature_unit.show(span.at(0.5), 7), index, points)
        };
        self.isotherms.iter().enumerate().map(series).collect()
    }

    fn figures(&self, equation: &impl ScaledEquation, rows: &[Row<'_>]) -> Vec<Figure> {
        let isotherm_curve = |(index, span): (usize, &Span)| {
            let densities =
                rows.iter().filter(|row| row.measurement.isotherm == index).map(|row| row.compared.delta_rho);
            let steps = Span::of(densities.chain([0.0])).into_iter().flat_map(|range| range.steps(80));
            Series::curve(
                "",
                Mark::Line,
                Some(index),
                steps.map(|density| [density, equation.potential(span.at(0.5), density)]),
            )
        };
        let decades = Span::of(rows.iter().map(|row| row.compared.scaled_temperature.log10()));
        let scaled = decades.into_iter().flat_map(|decades| decades.steps(120)).map(|power| 10f64.powf(power));
        let scaled_axis = || Axis::plain(SCALED_TEMPERATURE).log();
        // A two-phase point lies beyond the end of the θ axis, and is drawn at that end.
        let theta = |row: &Row<'_>| row.compared.theta.unwrap_or(row.compared.delta_rho.signum());
        vec![
            Figure::new("isotherms", "Δμ isotherms", Axis::plain("Δρ"), Axis::plain("Δμ"))
                .with_zero_line()
                .with(self.isotherms.iter().enumerate().filter(|_| self.isotherms.len() <= 24).map(isotherm_curve))
                .with(
                    self.by_isotherm(rows, |row| {
                        row.point(row.compared.delta_rho, row.measurement.observation.delta_mu)
                    }),
                ),
            Figure::new("scaled", "Scaled plot", scaled_axis(), Axis::plain("|Δμ|/|Δρ|ᵟ").log())
                .with([Series::curve("h(x)", Mark::Line, None, scaled.map(|y| [y, equation.scaling_function(y)]))])
                .with(self.by_isotherm(rows, |row| {
                    row.point(row.compared.scaled_temperature, row.compared.scaled_potential)
                })),
            Figure::deviations(
                "amplitude",
                "Deviations of a(θ)",
                Axis::plain("θ").including([-1.0, 1.0]),
                "(aᵢ − a)/σ",
            )
            .with(self.by_isotherm(rows, |row| row.point(theta(row), row.compared.residual))),
            Figure::deviations("deviations", "Deviations of Δμ", Axis::plain("Δρ"), "(Δμ − Δμ calc)/σ")
                .with(self.by_isotherm(rows, |row| row.point(row.compared.delta_rho, row.compared.potential_residual))),
        ]
    }

    fn points_table(&self, rows: &[Row<'_>]) -> Table {
        let table = Table {
            sources: rows.iter().map(|row| row.measurement.origin.source).collect(),
            ..Table::new("points", "Points")
        };
        table
            .plain("line", rows.iter().map(|row| row.measurement.origin.line as usize))
            .quantity("T", &self.temperature_unit, rows.iter().map(|row| row.measurement.observation.temperature))
            .plain("delta_T", rows.iter().map(|row| row.compared.delta_t))
            .plain("delta_rho", rows.iter().map(|row| row.compared.delta_rho))
            .plain("delta_mu", rows.iter().map(|row| row.measurement.observation.delta_mu))
            .plain("delta_mu_calc", rows.iter().map(|row| row.compared.calculated))
            .plain("theta", rows.iter().map(|row| row.compared.theta))
            .plain("a", rows.iter().map(|row| row.compared.amplitude))
            .plain("residual", rows.iter().map(|row| row.compared.residual))
            .plain("outlier", rows.iter().map(|row| row.is_outlier))
            .plain("two_phase", rows.iter().map(Row::is_two_phase))
            .plain("fitted", rows.iter().map(|row| row.measurement.is_fitted()))
            .plain("masked", rows.iter().map(|row| row.measurement.origin.masked))
    }
}

fn warnings(rows: &[Row<'_>]) -> Vec<Warning> {
    let about = |is_meant: fn(&Row<'_>) -> bool, text: &str| {
        let lines: Vec<u32> = rows.iter().filter(|row| is_meant(row)).map(|row| row.measurement.origin.line).collect();
        let word = if lines.len() == 1 { "line" } else { "lines" };
        (!lines.is_empty())
            .then(|| Warning::new(format!("{} ({word} {}) {text}", counted(lines.len(), "point"), listed(&lines))))
    };
    let two_phase = about(
        |row| row.is_two_phase() && row.measurement.is_fitted(),
        "in the two-phase region at this Tc, each counted by its distance from Δμ = 0; lower Tc or check x0",
    );
    let set_aside =
        about(|row| row.measurement.is_set_aside(), "set aside, because Δρ = 0 says nothing about the equation");
    two_phase.into_iter().chain(set_aside).collect()
}
