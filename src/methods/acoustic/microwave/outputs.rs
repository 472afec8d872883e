//! The cavity's radius and expansion, and each reading beside them.

use num_dual::DualNum;

use super::model::{MicrowaveModel, Reading, measured_range};
use crate::engine::input::statistics::{deviation, mean};
use crate::engine::{Curve, Evaluation, Outputs, Rows, derived};
use crate::methods::acoustic::expansion::{Expansion, growth};
use crate::physics::microwave::MODES;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

impl MicrowaveModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (values, all, ppm, expansion) = (at.values, || self.readings.iter(), Unit::ppm(), self.expansion(at));
        let outliers = at.outliers_among((0..self.readings.len()).map(|index| self.is_fitted(index)));
        let points = Rows::with_lines("points", "Points", all().map(|reading| reading.origin))
            .quantity("T", &self.temperature_unit, all().map(|reading| reading.temperature))
            .plain("mode", all().map(|reading| MODES[reading.mode].0))
            .quantity("f_mean", &self.frequency_unit, all().map(|reading| reading.triplet.frequency()))
            .quantity("g_calc", &self.frequency_unit, all().map(|reading| reading.half_width))
            .quantity("excess_half_width", &ppm, all().map(Reading::excess_half_width))
            .quantity("a", &self.length_unit, all().map(Reading::radius))
            .quantity("deformation", &ppm, all().map(|reading| reading.triplet.deformation()))
            .quantity("growth", &ppm, all().map(|reading| self.measured(values, reading)))
            .plain("residual", all().map(|reading| self.deviation(values, reading) / at.scatter))
            .plain("outlier", outliers.iter().copied())
            .plain("fitted", (0..self.readings.len()).map(|index| self.is_fitted(index)))
            .plain("masked", all().map(|reading| reading.origin.masked));
        let radii = self.radii(values);
        let triplets = Rows::new("triplets", "Triplets")
            .plain("mode", radii.iter().map(|(reading, _)| MODES[reading.mode].0))
            .quantity("a_w", &self.length_unit, radii.iter().map(|(_, radius)| *radius))
            .quantity("deformation", &ppm, radii.iter().map(|(reading, _)| reading.triplet.deformation()));

        let radius =
            derived("a_w", "a at 273.16 K", "The triplets' mean radius, with their standard deviation as its error.");
        let volume = derived("volume_growth", "ΔV/V", "The volume's relative growth from 273.16 K to T_volume.");
        let volume = expansion
            .coefficients
            .result(&volume, &ppm, |values| (growth(values, self.volume_at) + 1.0).powf(1.5) - 1.0);
        let point =
            |temperature: f64| (temperature, expansion.coefficients.uncertain(|values| growth(values, temperature)));
        let curve = Curve {
            figure: "expansion",
            name: String::new(),
            style: None,
            points: self.drawn_temperatures.steps(60).map(point).collect(),
        };
        Outputs {
            values: vec![radius.result(expansion.radius, &self.length_unit), volume],
            tables: vec![points, triplets],
            curves: vec![curve],
            ..Outputs::default()
        }
    }

    pub(super) fn expansion(&self, at: &Evaluation<'_>) -> Expansion {
        let radii: Vec<f64> = self.radii(at.values).into_iter().map(|(_, radius)| radius).collect();
        let radius = mean(&radii).unwrap_or(f64::NAN);
        let (error, spread) = (at.input.method_error("spread of the triplets", 0), deviation(&radii, radius));
        Expansion {
            coefficients: at.varied(<[_]>::to_vec),
            radius: Uncertain::with_error(radius, error, spread.unwrap_or(f64::NAN)),
            temperatures: measured_range(&self.readings),
        }
    }
}
