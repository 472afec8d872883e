//! How well the modes agree with the calibration, and with an ideal cylinder.

use super::model::{CalibrationModel, Row};
use crate::engine::{Evaluation, Presentation};
use crate::error::listed;
use crate::methods::acoustic::by_mode::{by_mode, half_widths};
use crate::physics::cylinder::Mode;
use crate::report::{Axis, Figure, Point, Warning};
use crate::units::Unit;

/// A machined cavity's modes agree better than this.
const MOST_SPREAD: f64 = 1e-3;

impl CalibrationModel {
    pub(super) fn present(&self, at: &Evaluation<'_>) -> Presentation {
        let (geometry, ppm, name) = (self.geometry(at.values), Unit::ppm(), |mode: Mode| mode.to_string());
        let outliers = at.outliers_among(self.rows.iter().map(|row| !row.reading.origin.masked));
        let against_pressure = |id, title, symbol, ordinate: &dyn Fn(&Row) -> f64| {
            let points = self.rows.iter().zip(&outliers).map(|(row, &flagged)| {
                (row.mode, Point { flagged, ..row.reading.origin.point(row.reading.gas.pressure, ordinate(row)) })
            });
            Figure::new(id, title, Axis::new("P", &self.pressure_unit), Axis::new(symbol, &ppm))
                .with(by_mode(points, name))
                .with_zero_line()
        };
        let mut figures = vec![
            against_pressure("departures", "Departures from an ideal cylinder", "k/k ideal − 1", &|row| {
                Self::departure(&geometry, row)
            }),
            against_pressure("deviations", "Deviations", "Δf/f", &|row| self.deviation(at.values, &geometry, row)),
            half_widths(
                self.rows
                    .iter()
                    .map(|row| (row.mode, row.reading.origin.point(row.calculated_width(), row.reading.width))),
                name,
            ),
            against_pressure("widths", "Excess half-widths", "(g − g calc)/f", &|row| {
                row.reading.width - row.calculated_width()
            }),
        ];
        figures.retain(|figure| !figure.series.is_empty());

        let spread = self.spread(at);
        let labels =
            "In (l,m,n), n counts from 0: the lowest azimuthal mode is (0,1,0), and the lowest radial one (0,0,1)";
        let remarks = [
            (spread > MOST_SPREAD).then(|| {
                Warning::new(format!("the modes lie {} from any ideal cylinder's; check their labels. {labels}", Unit::percent().show(spread, 2)))
            }),
            (!self.ideal.unchecked.is_empty()).then(|| {
                let modes = listed(self.ideal.unchecked.iter().map(Mode::to_string));
                Warning::note(format!("no other mode checks {modes}, so the dimensions rest on the label, and lack the modes' disagreement"))
            }),
        ];
        Presentation {
            figures,
            tables: Vec::new(),
            warnings: remarks.into_iter().flatten().chain(self.warnings.iter().cloned()).collect(),
        }
    }
}
