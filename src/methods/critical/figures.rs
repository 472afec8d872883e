//! Figures, tables and warnings for a scaled equation fitted to Δμ.

use super::constants::CRITICAL_PRESSURE;
use super::fluid::{CriticalFluid, ScaledPoint};
use super::gravity::{self, Shift};
use super::potential::{Exclusion, Measurement, Potential};
use crate::engine::{Evaluation, about_points, rows_table};
use crate::physics::observation::Observation;
use crate::physics::scaling::ScaledEquation;
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Span, Table, Warning};

pub fn scaled_temperature_axis() -> Axis {
    Axis::plain("(x + x₀)/x₀").log()
}

/// One observation beside the equation.
pub struct Row<'a> {
    pub measurement: &'a Measurement,
    pub delta_t: f64,
    pub delta_rho: f64,
    /// Its scaled temperature is negative in the two-phase region.
    pub scaled: ScaledPoint,
    pub calculated: f64,
    /// In standard deviations; the squares make χ².
    pub residual: f64,
    /// (Δμ − Δμ_calc)/σ, with the errors in T and ρ acting on the calculated Δμ (Eq. 5.2).
    pub deviation: f64,
    is_outlier: bool,
}

impl Row<'_> {
    fn is_two_phase(&self) -> bool {
        self.scaled.scaled_temperature < 0.0
    }

    /// Its point in a figure, with its temperature.
    pub fn point(&self, x: f64, y: f64) -> (f64, Point) {
        let flagged = self.is_outlier || (self.is_two_phase() && self.measurement.is_fitted());
        let point = Point { hollow: !self.measurement.is_fitted(), flagged, ..self.measurement.origin.point(x, y) };
        (self.measurement.observation.temperature, point)
    }
}

impl Potential {
    pub fn rows(
        &self,
        fluid: &CriticalFluid<f64>,
        at: &Evaluation<'_>,
        residual: impl Fn(&Observation) -> f64,
    ) -> Vec<Row<'_>> {
        let outliers = at.outliers_among(self.measurements.iter().map(Measurement::is_fitted));
        let rows = self.measurements.iter().zip(outliers).map(|(measurement, is_outlier)| {
            let (point, equation) = (&measurement.observation, &fluid.equation);
            let [delta_t, delta_rho] = fluid.place(point, self.critical_density.start);
            let local = equation.one_phase_potential(delta_t, delta_rho);
            let propagated = local.map_or(0.0, |own| {
                (own.by_temperature * point.errors.temperature).hypot(own.by_density * point.errors.density)
            });
            let (calculated, sigma) = (local.map_or(0.0, |own| own.value), propagated.hypot(point.errors.potential));
            let scale = delta_rho.abs().powf(equation.delta());
            let scaled = ScaledPoint {
                scaled_temperature: equation.scaled_temperature(delta_t, delta_rho),
                value: point.delta_mu * delta_rho.signum() / scale,
                sigma: sigma / scale,
            };
            let deviation = (point.delta_mu - calculated) / sigma;
            Row {
                measurement,
                delta_t,
                delta_rho,
                scaled,
                calculated,
                residual: residual(point),
                deviation,
                is_outlier,
            }
        });
        rows.collect()
    }

    /// What both equations report. `own` is the equation's own figure, and `more` adds its columns to the points.
    pub fn report(
        &self,
        fluid: &CriticalFluid<f64>,
        rows: &[Row<'_>],
        own: Figure,
        more: impl FnOnce(Table) -> Table,
    ) -> Report {
        let [isotherms, scaled, deviations] = self.figures(fluid, rows);
        let given =
            self.critical_pressure.iter().map(|pressure| CRITICAL_PRESSURE.given(pressure.value, &pressure.unit));
        Report {
            estimates: given.collect(),
            figures: vec![isotherms, scaled, own, deviations],
            tables: vec![self.points_table(rows, more)],
            warnings: warnings(rows).into_iter().chain(self.exponents.note.clone()).collect(),
            ..Report::default()
        }
    }

    /// Adds the step from P(ρ) and, for the best fit, the effect of gravity.
    pub fn describe_laboratory(
        &self,
        report: &mut Report,
        equation: &ScaledEquation<f64>,
        rows: &[Row<'_>],
        at: &Evaluation<'_>,
    ) {
        if let Some((integration, sigmas)) = &self.integration {
            integration.describe(report, sigmas);
        }
        if let Some(cell) = self.gravity.as_ref().filter(|_| at.is_best) {
            let shift = |&Row { measurement, delta_t, delta_rho, .. }: &Row<'_>| {
                let shift = cell.shift(equation, delta_t, delta_rho);
                Shift {
                    origin: measurement.origin,
                    delta_t,
                    delta_rho,
                    shift,
                    sigma: measurement.observation.errors.density,
                }
            };
            gravity::describe(rows.iter().map(shift), report);
        }
    }

    /// The equation's isotherms, over the densities of the points.
    pub fn curves(&self, fluid: &CriticalFluid<f64>, rows: &[Row<'_>], mark: Mark) -> Vec<Series> {
        let sorted = self.isotherms.sort(rows, |row| row.measurement.observation.temperature);
        let curve = |index: usize| {
            let delta_t = self.isotherms.temperature(index) / fluid.temperature - 1.0;
            let range = Span::of(sorted[index].iter().map(|row| row.delta_rho).chain([0.0]));
            let steps = range.into_iter().flat_map(|range| range.steps(80));
            Series::curve(
                "",
                mark,
                Some(index),
                steps.map(|density| [density, fluid.equation.potential(delta_t, density)]),
            )
        };
        self.isotherms.drawn().map(curve).collect()
    }

    fn figures(&self, fluid: &CriticalFluid<f64>, rows: &[Row<'_>]) -> [Figure; 3] {
        let markers = |place: fn(&Row<'_>) -> [f64; 2]| {
            self.isotherms.markers(rows.iter().map(|row| row.point(place(row)[0], place(row)[1])))
        };
        [
            Figure::new("isotherms", "Δμ isotherms", Axis::plain("Δρ"), Axis::plain("Δμ"))
                .with_zero_line()
                .with(self.curves(fluid, rows, Mark::Line))
                .with(markers(|row| [row.delta_rho, row.measurement.observation.delta_mu])),
            Figure::new("scaled", "Scaled plot", scaled_temperature_axis(), Axis::plain("|Δμ|/|Δρ|ᵟ").log())
                .with([scaling_curve("h(x)", Mark::Line, &fluid.equation, rows)])
                .with(markers(|row| [row.scaled.scaled_temperature, row.scaled.value])),
            Figure::deviations("deviations", "Deviations of Δμ", Axis::plain("Δρ"), "(Δμ − Δμ calc)/σ")
                .with(markers(|row| [row.delta_rho, row.deviation])),
        ]
    }

    fn points_table(&self, rows: &[Row<'_>], more: impl FnOnce(Table) -> Table) -> Table {
        let table = rows_table("points", "Points", rows.iter().map(|row| row.measurement.origin))
            .quantity("T", &self.isotherms.unit, rows.iter().map(|row| row.measurement.observation.temperature))
            .plain("delta_T", rows.iter().map(|row| row.delta_t))
            .plain("delta_rho", rows.iter().map(|row| row.delta_rho))
            .plain("delta_mu", rows.iter().map(|row| row.measurement.observation.delta_mu))
            .plain("delta_mu_calc", rows.iter().map(|row| row.calculated));
        more(table)
            .plain("residual", rows.iter().map(|row| row.residual))
            .plain("outlier", rows.iter().map(|row| row.is_outlier))
            .plain("two_phase", rows.iter().map(Row::is_two_phase))
            .plain("fitted", rows.iter().map(|row| row.measurement.is_fitted()))
            .plain("masked", rows.iter().map(|row| row.measurement.origin.masked))
    }
}

/// h(x) over the range of the points.
pub fn scaling_curve(name: &str, mark: Mark, equation: &ScaledEquation<f64>, rows: &[Row<'_>]) -> Series {
    let decades = Span::of(rows.iter().map(|row| row.scaled.scaled_temperature.log10()));
    let steps = decades.into_iter().flat_map(|decades| decades.steps(120)).map(|power| 10f64.powf(power));
    Series::curve(name, mark, None, steps.map(|y| [y, equation.scaling_function(y)]))
}

pub fn scaled_points(rows: &[Row<'_>]) -> Vec<ScaledPoint> {
    rows.iter().filter(|row| row.measurement.is_fitted() && !row.is_two_phase()).map(|row| row.scaled).collect()
}

fn warnings(rows: &[Row<'_>]) -> Vec<Warning> {
    let about = |is_meant: &dyn Fn(&Row<'_>) -> bool, text: &str| {
        about_points(rows.iter().filter(|row| is_meant(row)).map(|row| row.measurement.origin), text)
    };
    let excluded = |cause: Exclusion, text: &str| about(&|row| row.measurement.exclusion == Some(cause), text);
    let two_phase =
        "in the two-phase region at this Tc, each counted by its distance from Δμ = 0; lower Tc or check x0";
    let warnings = [
        about(&|row| row.is_two_phase() && row.measurement.is_fitted(), two_phase).map(Warning::new),
        excluded(Exclusion::OnIsochore, "set aside, because Δρ = 0 says nothing about the equation").map(Warning::new),
        excluded(Exclusion::NoOrdinate, "set aside, because G needs a Δμ with the sign of Δρ, and clear of its error")
            .map(Warning::new),
        excluded(Exclusion::TwoPhase, "in the two-phase region, and used only for the vapour pressure")
            .map(Warning::note),
    ];
    warnings.into_iter().flatten().collect()
}
