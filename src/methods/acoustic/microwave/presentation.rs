//! The figures of a cavity's expansion.

use super::model::{MicrowaveModel, Reading};
use crate::engine::{Evaluation, Outputs, Presentation};
use crate::physics::WATER_TRIPLE_POINT;
use crate::physics::microwave::MODES;
use crate::report::{Axis, Figure, Point, Series};
use crate::units::Unit;

impl MicrowaveModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (values, all, ppm, expansion) = (at.values, || self.readings.iter(), Unit::ppm(), self.expansion(at));
        let outliers = at.outliers_among((0..self.readings.len()).map(|index| self.is_fitted(index)));

        let figure = |id, title, symbol, ordinate: &dyn Fn(&Reading) -> f64| {
            let series = MODES.iter().enumerate().map(|(mode, (name, _))| {
                let own =
                    all().zip(&outliers).filter(|(reading, _)| reading.mode == mode && ordinate(reading).is_finite());
                Series::markers(
                    *name,
                    mode,
                    own.map(|(reading, &flagged)| Point {
                        flagged,
                        ..reading.origin.point(reading.temperature, ordinate(reading))
                    }),
                )
            });
            Figure::new(id, title, Axis::new("T", &self.temperature_unit), Axis::new(symbol, &ppm)).with(series)
        };

        let mut figures = vec![
            figure("expansion", "Thermal expansion", "(a/a_w)² − 1", &|reading| self.measured(values, reading))
                .with(outputs.banded_curves("expansion")),
            figure("deviations", "Deviations", "(a/a_w)² − fit", &|reading| self.deviation(values, reading))
                .with_zero_line(),
            figure("deformation", "Deformation", "εc₂₀", &|reading| reading.triplet.deformation()),
            figure("widths", "Excess half-widths", "(g − g calc)/f", &Reading::excess_half_width),
        ];
        figures.retain(|figure| !figure.series.is_empty());

        let warnings = Vec::from_iter(expansion.extrapolation([WATER_TRIPLE_POINT, self.volume_at].into_iter()));
        Presentation { figures, tables: Vec::new(), warnings }
    }
}
