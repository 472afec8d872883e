//! The points of Δμ beside a scaled equation, and what both equations put out.

use num_dual::Dual64;

use super::constants::CRITICAL_PRESSURE;
use super::fluid::{CriticalFluid, ScaledPoint};
use super::potential::{Measurement, Potential};
use super::power_laws;
use crate::engine::reference::Measured;
use crate::engine::{Evaluation, NamedValue, Outputs, Rows, Varied};
use crate::physics::observation::Observation;
use crate::physics::scaling::ScaledEquation;
use crate::report::Point;
use crate::units::Unit;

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
    pub is_outlier: bool,
}

impl Row<'_> {
    pub fn is_two_phase(&self) -> bool {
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

    /// Only pressures can be set beside the reference: data in Δμ were reduced with a critical point of their own.
    pub fn measured(&self) -> Measured {
        self.integration.as_ref().map(|(integration, _)| integration.raw.measured()).unwrap_or_default()
    }

    /// `values` are the equation's own results, and `more` adds its columns to the points.
    pub fn outputs(
        &self,
        at: &Evaluation<'_>,
        rows: &[Row<'_>],
        mut values: Vec<NamedValue>,
        equation: &Varied<ScaledEquation<Dual64>>,
        more: impl FnOnce(Rows) -> Rows,
    ) -> Outputs {
        values.extend(
            self.critical_pressure.iter().map(|pressure| CRITICAL_PRESSURE.given(pressure.value, &pressure.unit)),
        );
        values.extend(power_laws::results(equation));
        let mut tables = vec![self.points_rows(at, rows, more)];
        if let Some((integration, _)) = &self.integration {
            values.extend(integration.raw.centre(at.input));
            tables.push(integration.rows());
        }
        Outputs { values, tables, ..Outputs::default() }
    }

    fn points_rows(&self, at: &Evaluation<'_>, rows: &[Row<'_>], more: impl FnOnce(Rows) -> Rows) -> Rows {
        let table = Rows::with_lines("points", "Points", rows.iter().map(|row| row.measurement.origin))
            .quantity("T", &self.isotherms.unit, rows.iter().map(|row| row.measurement.observation.temperature))
            .plain("delta_T", rows.iter().map(|row| row.delta_t))
            .plain("delta_rho", rows.iter().map(|row| row.delta_rho));
        let table = match self.integration {
            Some(_) => table.carried("delta_mu", &Unit::one(), self.potentials(at)),
            None => table.plain("delta_mu", rows.iter().map(|row| row.measurement.observation.delta_mu)),
        };
        let table = table.plain("delta_mu_calc", rows.iter().map(|row| row.calculated));
        more(table)
            .plain("residual", rows.iter().map(|row| row.residual))
            .plain("outlier", rows.iter().map(|row| row.is_outlier))
            .plain("two_phase", rows.iter().map(Row::is_two_phase))
            .plain("fitted", rows.iter().map(|row| row.measurement.is_fitted()))
            .plain("masked", rows.iter().map(|row| row.measurement.origin.masked))
    }
}

pub fn scaled_points(rows: &[Row<'_>]) -> Vec<ScaledPoint> {
    rows.iter().filter(|row| row.measurement.is_fitted() && !row.is_two_phase()).map(|row| row.scaled).collect()
}
