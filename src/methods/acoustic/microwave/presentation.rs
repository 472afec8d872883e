//! The figures of a cavity's expansion.

use super::model::MicrowaveModel;
use super::readings::Reading;
use crate::engine::{Evaluation, Outputs, Presentation};
use crate::methods::acoustic::by_mode::by_mode;
use crate::physics::microwave::Mode;
use crate::report::{Axis, Figure, Point, Warning};
use crate::units::Unit;

impl MicrowaveModel {
    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (values, ppm, expansion) = (at.values, Unit::ppm(), self.expansion(at, |number| number));
        let outliers = at.outliers_among((0..self.readings.len()).map(|index| self.is_fitted(index)));
        let series = |place: &dyn Fn(&Reading) -> [f64; 2]| {
            let points = self.readings.iter().zip(&outliers).map(|(reading, &flagged)| {
                let [x, y] = place(reading);
                (reading.triplet.mode, Point { flagged, ..reading.origin.point(x, y) })
            });
            by_mode(points, |mode: Mode| mode.to_string())
        };
        let figure = |id, title, symbol, ordinate: &dyn Fn(&Reading) -> f64| {
            Figure::new(id, title, Axis::new("T", &self.temperature_unit), Axis::new(symbol, &ppm))
                .with(series(&|reading| [reading.temperature, ordinate(reading)]))
        };

        let (mut figures, mut warnings) = (Vec::new(), self.warnings.clone());
        if self.degree > 0 {
            let growth =
                figure("expansion", "Thermal expansion", "(a/a_w)² − 1", &|reading| self.measured(values, reading));
            figures.push(growth.with(outputs.banded_curves("expansion")));
            figures.push(
                figure("deviations", "Deviations", "(a/a_w)² − fit", &|reading| self.deviation(values, reading))
                    .with_zero_line(),
            );
            let distant = self.distant_middle().map(|_| {
                Warning::new("a_w and ΔV/V are extrapolated to 273.16 K, beyond the microwave data, and may be far off; later steps use the radius at their own temperatures")
            });
            warnings.extend(distant.or(expansion.extrapolation(std::iter::once(self.volume_at)).ok().flatten()));
        }
        figures.push(figure("deformation", "Deformation", "εc₂₀", &|reading| {
            reading.triplet.deformation().unwrap_or(f64::NAN)
        }));
        figures.push(figure("widths", "Excess half-widths", "(g − g calc)/f", &Reading::excess_half_width));
        let departure = |reading: &Reading| reading.radius / expansion.radius_at(reading.temperature).value - 1.0;
        figures.push(
            Figure::new(
                "radii",
                "Agreement of the triplets",
                Axis::new("f", &self.frequency_unit),
                Axis::new("a/mean a − 1", &ppm),
            )
            .with(series(&|reading| [reading.triplet.frequency(), departure(reading)]))
            .with_zero_line(),
        );
        figures.retain(|figure| !figure.series.is_empty());
        Presentation { figures, tables: Vec::new(), warnings }
    }
}
