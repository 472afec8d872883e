//! The figures and tables of a cavity's expansion.

use super::{MicrowaveModel, Reading, growth};
use crate::engine::{Evaluation, banded_curve, derived, rows_table, statistics};
use crate::physics::WATER_TRIPLE_POINT;
use crate::physics::microwave::MODES;
use crate::report::{Axis, Figure, Point, Report, Series, Table};
use crate::units::Unit;
use num_dual::DualNum;

impl MicrowaveModel {
    pub(super) fn describe(&self, at: &Evaluation<'_>) -> Report {
        let (values, all, ppm, expansion) = (at.values, || self.readings.iter(), Unit::ppm(), self.expansion(at));
        let outliers = at.outliers_among((0..self.readings.len()).map(|index| self.is_fitted(index)));
        let excess = |reading: &Reading| {
            reading
                .measured_half_width
                .map_or(f64::NAN, |measured| (measured - reading.half_width) / reading.triplet.frequency())
        };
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
        let coefficients = at.varied(<[_]>::to_vec);
        let curve = expansion
            .temperatures
            .steps(60)
            .map(|temperature| coefficients.uncertain(|values| growth(values, temperature)).at(temperature));
        let mut figures = vec![
            figure("expansion", "Thermal expansion", "(a/a_w)² − 1", &|reading| self.measured(values, reading))
                .with(banded_curve("", None, curve)),
            figure("deviations", "Deviations", "(a/a_w)² − fit", &|reading| self.deviation(values, reading))
                .with_zero_line(),
            figure("deformation", "Deformation", "εc₂₀", &|reading| reading.triplet.deformation()),
            figure("widths", "Excess half-widths", "(g − g calc)/f", &excess),
        ];
        figures.retain(|figure| !figure.series.is_empty());

        let points = rows_table("points", "Points", all().map(|reading| reading.origin))
            .quantity("T", &self.temperature_unit, all().map(|reading| reading.temperature))
            .plain("mode", all().map(|reading| MODES[reading.mode].0))
            .quantity("f_mean", &self.frequency_unit, all().map(|reading| reading.triplet.frequency()))
            .quantity("g_calc", &self.frequency_unit, all().map(|reading| reading.half_width))
            .quantity("excess_half_width", &ppm, all().map(excess))
            .quantity("a", &self.length_unit, all().map(Reading::radius))
            .quantity("deformation", &ppm, all().map(|reading| reading.triplet.deformation()))
            .quantity("growth", &ppm, all().map(|reading| self.measured(values, reading)))
            .plain("residual", all().map(|reading| self.deviation(values, reading) / at.scatter))
            .plain("outlier", outliers.iter().copied())
            .plain("fitted", (0..self.readings.len()).map(|index| self.is_fitted(index)))
            .plain("masked", all().map(|reading| reading.origin.masked));
        let radii = self.radii(values);
        let triplets = Table::new("triplets", "Triplets")
            .plain("mode", radii.iter().map(|(reading, _)| MODES[reading.mode].0))
            .quantity("a_w", &self.length_unit, radii.iter().map(|(_, radius)| *radius))
            .quantity("deformation", &ppm, radii.iter().map(|(reading, _)| reading.triplet.deformation()));

        let mut radius =
            derived("a_w", "a at 273.16 K", "The triplets' mean radius, with their standard deviation as its error.")
                .estimate(expansion.radius, &self.length_unit);
        radius.sigma = statistics::deviation(&radii.iter().map(|(_, own)| *own).collect::<Vec<_>>(), expansion.radius);
        let volume = derived("volume_growth", "ΔV/V", "The volume's relative growth from 273.16 K to T_volume.");
        let volume =
            coefficients.estimate(&volume, &ppm, |values| (growth(values, self.volume_at) + 1.0).powf(1.5) - 1.0);
        let warnings = expansion.extrapolation([WATER_TRIPLE_POINT, self.volume_at].into_iter()).into_iter().collect();
        Report {
            estimates: vec![radius, volume],
            figures,
            tables: vec![points, triplets],
            warnings,
            ..Report::default()
        }
    }
}
