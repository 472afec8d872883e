//! The cavity's radius, shape and expansion, and each reading beside them.

use num_dual::{Dual64, DualNum};

use super::model::{MicrowaveModel, measured_range};
use super::readings::Reading;
use crate::engine::input::statistics::{deviation, mean};
use crate::engine::{Curve, Evaluation, NamedValue, Outputs, Rows, derived};
use crate::methods::acoustic::expansion::{Expansion, growth};
use crate::physics::microwave::Mode;
use crate::report::Span;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

impl MicrowaveModel {
    fn modes(&self) -> impl Iterator<Item = Mode> {
        self.references.keys().copied()
    }

    /// The mean over the triplets, with their standard deviation as its error.
    fn over_triplets(&self, at: &Evaluation<'_>, what: &str, quantity: impl Fn(Mode) -> f64) -> Uncertain {
        let each: Vec<f64> = self.modes().map(quantity).collect();
        let centre = mean(&each).unwrap_or(f64::NAN);
        Uncertain::with_error(centre, at.input.method_error(what, 0), deviation(&each, centre).unwrap_or(f64::NAN))
    }

    fn eccentricity(&self, mode: Mode, place: usize) -> f64 {
        self.mean_of(mode, |reading| reading.triplet.shape().0[place])
    }

    fn tables(&self, at: &Evaluation<'_>) -> Vec<Rows> {
        let (values, all, ppm, millimetre) = (at.values, || self.readings.iter(), Unit::ppm(), Unit::millimetre());
        let outliers = at.outliers_among((0..self.readings.len()).map(|index| self.is_fitted(index)));
        let mut points = Rows::with_lines("points", "Points", all().map(|reading| reading.origin))
            .quantity("T", &self.temperature_unit, all().map(|reading| reading.temperature))
            .plain("mode", all().map(|reading| reading.triplet.mode.to_string()))
            .quantity("f_mean", &self.frequency_unit, all().map(|reading| reading.triplet.frequency()))
            .quantity("g_calc", &self.frequency_unit, all().map(|reading| reading.calculated_half_width))
            .quantity("excess_half_width", &ppm, all().map(Reading::excess_half_width))
            .quantity("a", &millimetre, all().map(|reading| reading.radius));
        let radius_name = if self.degree == 0 { "a" } else { "a_w" };
        let mut triplets = Rows::new("triplets", "Triplets")
            .plain("mode", self.modes().map(|mode| mode.to_string()))
            .quantity(radius_name, &millimetre, self.modes().map(|mode| self.radius(values, mode)));
        if !all().all(Reading::is_resolved) {
            let references = self.references.values().map(|index| &self.readings[*index]);
            points = points.quantity("deformation", &ppm, all().map(|reading| reading.triplet.deformation()));
            triplets = triplets.quantity("deformation", &ppm, references.map(|reading| reading.triplet.deformation()));
        }
        if self.has_second_order {
            points = points.quantity("second_order", &ppm, all().map(|reading| reading.triplet.second_order()));
            for (place, name) in ["epsilon_1", "epsilon_2"].into_iter().enumerate() {
                triplets = triplets.quantity(name, &ppm, self.modes().map(|mode| self.eccentricity(mode, place)));
            }
        }
        if self.degree > 0 {
            points = points
                .quantity("growth", &ppm, all().map(|reading| self.measured(values, reading)))
                .plain("residual", all().map(|reading| self.deviation(values, reading) / at.scatter))
                .plain("outlier", outliers.iter().copied())
                .plain("fitted", (0..self.readings.len()).map(|index| self.is_fitted(index)));
        }
        vec![points.plain("masked", all().map(|reading| reading.origin.masked)), triplets]
    }

    fn shape(&self, at: &Evaluation<'_>) -> Vec<NamedValue> {
        let help = "The semi-axes are a, a (1 + ε₁) and a (1 + ε₂). The error is the triplets' standard deviation.";
        let infos = [derived("epsilon_1", "ε₁", help), derived("epsilon_2", "ε₂", help)];
        let each = infos.iter().enumerate().filter(|_| self.has_second_order).map(|(place, info)| {
            let what = format!("spread of the triplets' {}", info.symbol);
            info.result(self.over_triplets(at, &what, |mode| self.eccentricity(mode, place)), &Unit::ppm())
        });
        each.collect()
    }

    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let expansion = self.expansion(at, |number| number);
        let help = "The triplets' mean radius, with their standard deviation as its error.";
        let radius = if self.degree == 0 { derived("a", "a", help) } else { derived("a_w", "a at 273.16 K", help) };
        let mut outputs = Outputs {
            values: vec![radius.result(expansion.radius.clone(), &Unit::millimetre())],
            tables: self.tables(at),
            ..Outputs::default()
        };
        if self.degree > 0 {
            let volume = derived("volume_growth", "ΔV/V", "The volume's relative growth from 273.16 K to T_volume.");
            outputs.values.push(
                expansion
                    .coefficients
                    .result(&volume, &Unit::ppm(), |values| (growth(values, self.volume_at) + 1.0).powf(1.5) - 1.0),
            );
            let point = |temperature: f64| {
                (temperature, expansion.coefficients.uncertain(|values| growth(values, temperature)))
            };
            let points = self.drawn_temperatures.steps(60).map(point).collect();
            outputs.curves.push(Curve { figure: "expansion", name: String::new(), style: None, points });
        }
        if let Some(middle) = self.distant_middle() {
            let radius = derived("a", "a", "The radius in the middle of the data.")
                .result(expansion.radius_at(middle), &Unit::millimetre());
            outputs
                .values
                .push(NamedValue { symbol: format!("a at {}", self.temperature_unit.show(middle, 6)), ..radius });
        }
        outputs.values.extend(self.shape(at));
        outputs
    }

    /// `handed` is applied to each number that has an error of this method's own.
    pub(super) fn expansion(&self, at: &Evaluation<'_>, handed: impl Fn(Uncertain) -> Uncertain) -> Expansion {
        let coefficients = at.varied(<[_]>::to_vec);
        let mut radius = handed(self.over_triplets(at, "spread of the triplets", |mode| self.radius(at.values, mode)));
        let total = coefficients.uncertain(|values| self.modes().map(|mode| self.radius(values, mode)).sum::<Dual64>());
        radius.add_errors((self.references.len() as f64).recip(), &total.known_part());
        let of_shape = |mode: Mode| self.mean_of(mode, |reading| reading.triplet.shape().ellipticity());
        let ellipticity = self
            .has_second_order
            .then(|| handed(self.over_triplets(at, "spread of the triplets' shapes", of_shape)).known_part());
        let middle = || self.over_triplets(at, "", |mode| self.mean_of(mode, |reading| reading.temperature)).value;
        let temperatures = if self.degree == 0 { Span::around(middle(), 0.0) } else { measured_range(&self.readings) };
        Expansion { coefficients, radius, ellipticity, temperatures }
    }
}
